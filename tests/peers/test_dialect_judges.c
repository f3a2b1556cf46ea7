/* The dialects against other programs: what LCDd and lcd4linux send for a display must read, on our emulator of it, as
 * the text that they were given. All the programs of a test run at once, since each takes a while to start. */
#include "support/lcdproc.h"

#include <unistd.h>

#define LATIN_1 "\xE4\xF6\xFC\xC4\xD6\xDC\xE9\xE8\xE0\xE7\xF1\xE5\xA3"
#define LEFT_COLUMNS "##... ##... ##... ##... ##... ##... ##..."

/* What a driver can be the judge of. One whose positions are wrong judges nothing, and only its bytes are counted. */
enum { NOTHING = 0, TEXT = 1, ACCENTS = 2, GLYPHS = 4, DIMMING = 8, ALL = 15 };

struct judge {
    const char *driver, *settings; /* of LCDd */
    const char *model, *variant;
    const char *entries; /* for the dialect: what the driver sends that vfdd never does */
    int judges;
};

#define ORBITAL_EXTRAS "ignored = { 'FE 43', 'FE 35', 'FE 36', 'FE 37', 'FE 56 any', 'FE 50 any' }"

static const struct judge judges[] = {
    {"NoritakeVFD", "OffBrightness=0", "NORITAKE-CU", NULL, "ignored = '1B 4C FF'", ALL},
    {"serialVFD", "Type=2\nCustom-Characters=8\nOffBrightness=0", "NORITAKE-CU", NULL, "ignored = { '1B 4C FF', '14' }",
     ALL},
    {"serialVFD", "Type=3\nOffBrightness=0", "M204SD01A", NULL, "ignored = '14'", TEXT | ACCENTS | DIMMING},
    {"serialVFD", "Type=7\nOffBrightness=0", "M204SD01A", "20S207DA4", "codes = 'CD CE CF EE FF 05 06 07 00'", ALL},
    /* LCDd's driver for Logic Controls is wrong, but Futaba's commands are the same. */
    {"serialVFD", "Type=3\nCustom-Characters=0\nOffBrightness=0", "LD9000", NULL, "tab = '09', wraps = true",
     TEXT | DIMMING},
    {"serialVFD", "Type=8", "BA63", NULL, "pages = { cp437 = '1B 52 00' }", TEXT | ACCENTS},
    {"MtxOrb", "Type=vkd\nOffBrightness=0", "MATRIX-ORBITAL", "reversed", ORBITAL_EXTRAS, TEXT | GLYPHS | DIMMING},
    {"MtxOrb", "Type=lkd\nOffBrightness=126", "MATRIX-ORBITAL", "lcd", ORBITAL_EXTRAS, TEXT | GLYPHS | DIMMING},
    {"serialVFD", "Type=0\nOffBrightness=0", "../nec.lua", NULL, "tab = '09', wraps = true", TEXT | DIMMING},
    {"serialPOS", "Type=Epson", "DM-D110", NULL, "", NOTHING},
    {"serialPOS", "Type=LogicControls", "LD9000", NULL, "", NOTHING},
};

/* An LCDd, with a client and a display. */
struct lcdd {
    const struct judge *judge;
    struct rig *rig;
    int client;
};

static struct rig *plug(int number, const char *model, const char *variant, const char *entries) {
    const char *path = format("%d/panel.lua", number);
    const char *variant_field = variant ? format("variant = '%s',", variant) : "";
    write_file(path,
               format("return { extends = '%s', size = '20x2', %s dialect = { %s } }", model, variant_field, entries));
    struct rig *rig = rig_create(path);
    rig->device = format("%d/port", number);
    rig_plug(rig);
    return rig;
}

static struct lcdd start_lcdd(int number) {
    const struct judge *judge = &judges[number];
    struct rig *rig = plug(number, judge->model, judge->variant, judge->entries);
    int port = free_port();
    write_file(format("%d/LCDd.conf", number),
               format("[server]\nDriverPath=drivers/\nDriver=%1$s\nBind=127.0.0.1\nPort=%2$d\nUser=%3$s"
                      "ServerScreen=blank\nHeartbeat=off\n[%1$s]\nDevice=%4$s\nSize=20x2\nBrightness=1000\n%5$s\n",
                      judge->driver, port, shell("id -un"), rig->device, judge->settings));
    start("'" PEERS "/usr/sbin/LCDd' -f -s 0 -c %d/LCDd.conf", number);
    return (struct lcdd){judge, rig, dial_port(port)};
}

/* Sends lines to those that judge all of these things. */
static void tell(const struct lcdd *all, int things, const char *lines) {
    for (int i = 0; i < LENGTH(judges); i++)
        if ((judges[i].judges & things) == things)
            send_text(all[i].client, lines);
}

static void start_all(struct lcdd *all) {
    shell("ln -s '" PEERS "'/usr/lib/*/lcdproc drivers");
    shell("sed -n '/^-- nec.lua/,/^}/p' \"$top/docs/dialects.md\" >nec.lua");
    for (int i = 0; i < LENGTH(judges); i++)
        all[i] = start_lcdd(i);
    tell(all, NOTHING,
         "hello\nscreen_add s\nscreen_set s -priority foreground -heartbeat off\n"
         "widget_add s top string\nwidget_add s low string\n");
}

static void end_all(const struct lcdd *all) {
    for (int i = 0; i < LENGTH(judges); i++) {
        close(all[i].client);
        rig_unplug(all[i].rig);
        if (judges[i].judges && all[i].rig->emulator.faults)
            FAIL("%s, %s: %s", judges[i].driver, judges[i].settings, all[i].rig->emulator.first_fault);
    }
}

/* A fault ends the wait at once, and says which judge it was. */
static const struct emulator *read_lcdd(const struct lcdd *lcdd) {
    const struct emulator *emulator = &lcdd->rig->emulator;
    rig_drain(lcdd->rig);
    if (lcdd->judge->judges && emulator->faults)
        FAIL("%s, %s: %s in\n%s", lcdd->judge->driver, lcdd->judge->settings, emulator->first_fault, lcdd->rig->hex);
    return emulator;
}

static void await_text(const struct lcdd *lcdd, const char *text) {
    if (lcdd->judge->judges) {
        AWAIT(strstr(glass_text(read_lcdd(lcdd)), text));
        return;
    }
    const char *hex = "";
    for (; *text; text++)
        hex = format("%s %02X", hex, *text);
    AWAIT(read_lcdd(lcdd) && strstr(lcdd->rig->hex, hex));
}

TEST(lcdds_text_accents_glyphs_and_dimming_read_as_they_were_meant) {
    struct lcdd all[LENGTH(judges)];
    start_all(all);
    tell(all, TEXT, "widget_set s top 3 1 {Hello, (1+2)=3}\nwidget_set s low 16 2 World\n");
    for (int i = 0; i < LENGTH(judges); i++) {
        if (judges[i].judges & TEXT) {
            await_text(&all[i], "  Hello, (1+2)=3    \n               World");
            assert_int_equal(glass_of(read_lcdd(&all[i]))->brightness, 100);
        }
    }
    tell(all, ACCENTS, "widget_set s top 1 1 " LATIN_1 "\n");
    tell(all, GLYPHS, "widget_add s bar hbar\nwidget_set s bar 1 2 2\n");
    tell(all, DIMMING, "screen_set s -backlight off\n");
    for (int i = 0; i < LENGTH(judges); i++) {
        int dimmest = 100 / (all[i].rig->panel->highest_level + 1);
        if (judges[i].judges & ACCENTS)
            await_text(&all[i], "äöüÄÖÜéèàçñå£       \n");
        if (judges[i].judges & GLYPHS)
            AWAIT(glass_of(read_lcdd(&all[i]))->cells[20].shape == shape_of(GLASS_DOTS, LEFT_COLUMNS));
        if (judges[i].judges & DIMMING)
            AWAIT(glass_of(read_lcdd(&all[i]))->brightness == dimmest);
    }
    end_all(all);
}

/* Some of LCDd's drivers send settings with every frame, which only adds to their count. Those that send nothing but
 * the change are the ones to match. */
TEST(a_clocks_second_costs_no_more_bytes_than_lcdds) {
    static const char *const times[] = {"12:59:57", "12:59:58", "12:59:59", "13:00:00", "13:00:01"};
    struct lcdd all[LENGTH(judges)];
    struct harness *ours[LENGTH(judges)];
    start_all(all);
    for (int i = 0; i < LENGTH(judges); i++)
        ours[i] = harness_create(format("%d/panel.lua", i));
    for (int step = 0; step < LENGTH(times); step++) {
        tell(all, NOTHING, format("widget_set s top 7 1 %s\n", times[step]));
        for (int i = 0; i < LENGTH(judges); i++) {
            int before = all[i].rig->bytes;
            await_text(&all[i], times[step]);
            int theirs = all[i].rig->bytes - before;
            harness_write(ours[i], format("      %s", times[step]));
            harness_send(ours[i], step ? COMMIT_UPDATE : COMMIT_START);
            if (step == 0)
                continue;
            print_message("%s on the %s: %d bytes, and %d from %s\n", times[step], judges[i].model, ours[i]->batch.size,
                          theirs, judges[i].driver);
            assert_true(ours[i]->batch.size <= theirs);
        }
    }
    end_all(all);
}

/* LCDd only ever sends a BA63's cursor home, so this is what proves its positions. */
TEST(lcd4linuxs_text_reads_as_it_was_meant) {
    static const char *const cases[][4] = {
        {"WincorNixdorf", "BA63", "BA63", ""},
        {"MatrixOrbital", "LK202-25", "MATRIX-ORBITAL",
         "ignored = { 'FE 35', 'FE 36', 'FE 37', 'FE 44', 'FE 56 any' }"},
    };
    struct rig *rigs[LENGTH(cases)];
    for (int i = 0; i < LENGTH(cases); i++) {
        rigs[i] = plug(i, cases[i][2], NULL, cases[i][3]);
        write_file(format("%d/conf", i),
                   format("Display D {\nDriver '%s'\nModel '%s'\nPort '%s'\nSpeed 9600\nSelfTest 0\n}\n"
                          "Widget A {\nclass 'Text'\nexpression 'Hello'\nwidth 5\n}\n"
                          "Widget B {\nclass 'Text'\nexpression 'World'\nwidth 5\n}\n"
                          "Layout L {\nRow1 {\nCol3 'A'\n}\nRow2 {\nCol16 'B'\n}\n}\nDisplay 'D'\nLayout 'L'\n",
                          cases[i][0], cases[i][1], ttyname(rigs[i]->slave)));
        shell("chmod 600 %d/conf", i);
        /* It looks for a D-Bus by itself, and must not find the machine's. */
        start("env DBUS_SYSTEM_BUS_ADDRESS=unix:path=none DBUS_SESSION_BUS_ADDRESS=unix:path=none "
              "'" PEERS "/usr/sbin/lcd4linux' -F -q -f %d/conf",
              i);
    }
    for (int i = 0; i < LENGTH(cases); i++) {
        await_glass(rigs[i], "  Hello             \n               World");
        assert_string_equal(rigs[i]->emulator.first_fault, "");
    }
}

TEST(the_code_pages_agree_with_iconv) {
    static const char *const pages[] = {"437", "850", "852", "858", "860", "863", "865", "866", "1252"};
    for (int i = 0; i < LENGTH(pages); i++) {
        const struct panel *panel = load_panel(format("DM-D110,rom=cp%s", pages[i]));
        char codes[256] = "";
        char characters[256 * TEXT_CHARACTER_MAX] = "";
        for (int code = 0; code < 256; code++) {
            if (!panel->rom.characters[code])
                continue;
            codes[strlen(codes)] = (char)code;
            text_encode(panel->rom.characters[code], characters + strlen(characters));
        }
        assert_true(strlen(codes) > 160);
        write_file("codes", codes);
        assert_string_equal(shell("iconv -f CP%s -t UTF-8 codes", pages[i]), characters);
    }
}

RUN_TESTS(CASE(lcdds_text_accents_glyphs_and_dimming_read_as_they_were_meant),
          CASE(a_clocks_second_costs_no_more_bytes_than_lcdds), CASE(lcd4linuxs_text_reads_as_it_was_meant),
          CASE(the_code_pages_agree_with_iconv))
