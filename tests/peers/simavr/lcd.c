/* simavr's HD44780 behind the usual backpack. Each line of the input is a time in microseconds and the pins in hex.
 * simavr prints every byte that it puts together, and says if one comes while it is busy. */
#include <stdio.h>
#include <stdlib.h>

#include <sim_avr.h>

#include <parts/hd44780.h>

static void run_until(avr_t *avr, avr_cycle_count_t microseconds) {
    while (avr->cycle < microseconds) {
        avr->cycle++;
        avr_cycle_timer_process(avr);
    }
}

int main(void) {
    static avr_t *avr;
    static hd44780_t lcd;
    avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    avr->frequency = 1000000;
    hd44780_init(avr, &lcd, 20, 4);
    for (char line[64]; fgets(line, sizeof line, stdin);) {
        char *hex = NULL;
        run_until(avr, strtoull(line, &hex, 10));
        unsigned long pins = strtoul(hex, NULL, 16);
        for (int bit = 0; bit < 4; bit++)
            avr_raise_irq(lcd.irq + IRQ_HD44780_D4 + bit, pins >> (4 + bit) & 1);
        avr_raise_irq(lcd.irq + IRQ_HD44780_RS, pins & 1);
        avr_raise_irq(lcd.irq + IRQ_HD44780_RW, pins >> 1 & 1);
        avr_raise_irq(lcd.irq + IRQ_HD44780_E, pins >> 2 & 1);
    }
    run_until(avr, avr->cycle + 10000);
    return 0;
}
