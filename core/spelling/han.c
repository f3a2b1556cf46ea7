/* Han by pinyin, without tones. Each character gets its most usual reading in Mandarin. */
#include "core/spelling/romanise.h"
#include "core/util.h"

#include <stdint.h>

#include "core/spelling/pinyin.inc"

/* Words that are common in the names of channels, and in which a character has another reading. */
static const char words[] =
    " 重庆=ChongQing 重慶=ChongQing 长沙=ChangSha 長沙=ChangSha 长春=ChangChun 長春=ChangChun 长城=ChangCheng"
    " 長城=ChangCheng 长江=ChangJiang 長江=ChangJiang 长安=ChangAn 長安=ChangAn 长治=ChangZhi 长影=ChangYing "
    "厦门=XiaMen"
    " 廈門=XiaMen 成都=ChengDu 都市=DuShi 首都=ShouDu 西藏=XiZang 藏语=ZangYu 蚌埠=BengBu 六安=LuAn 番禺=PanYu "
    "丽水=LiShui"
    " 朝鲜=ChaoXian 音乐=YinYue 音樂=YinYue 乐队=YueDui 樂隊=YueDui 银行=YinHang 銀行=YinHang 调频=TiaoPin 调解=TiaoJie"
    " 重播=ChongBo 重温=ChongWen 会计=KuaiJi 传记=ZhuanJi 地理=DiLi 地方=DiFang 地球=DiQiu 天地=TianDi 大地=DaDi";

static const char *reading_of(char32_t character) {
    bool is_listed = character >= PINYIN_FIRST && character < PINYIN_FIRST + LENGTH(pinyin_readings);
    return pinyin_syllables[is_listed ? pinyin_readings[character - PINYIN_FIRST] : 0];
}

void romanise_han(const char32_t *word, struct latin *latin) {
    while (*word) {
        struct table_value value;
        if (table_find_several(words, word, 2, &value)) {
            latin_add(latin, value.text);
            word += 2;
            continue;
        }
        int start = latin->length;
        latin_add(latin, reading_of(*word == U'々' ? word[-1] : *word)); /* That sign repeats the one before it. */
        latin_capitalise(latin, start, false);
        word++;
    }
}
