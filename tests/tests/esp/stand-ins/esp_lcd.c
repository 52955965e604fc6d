/* Puts the macros of lcd.h into stand-ins for ESP-IDF's structures, and prints those. */
#include <stdint.h>
#include <stdio.h>

#include "gpio_num.h"
#include "lcd.h"

static const struct {
    size_t data_width;
    gpio_num_t hsync_gpio_num, vsync_gpio_num, de_gpio_num, pclk_gpio_num, disp_gpio_num;
    gpio_num_t data_gpio_nums[24];
} config = {.data_width = LCD_RGB_DATA_WIDTH, LCD_RGB_PINS};

static const struct {
    int cmd;
    const void *data;
    size_t data_bytes;
    unsigned int delay_ms;
} commands[] = LCD_LCD_INIT_CMDS;

int main(void) {
    printf("pins %d %d %d %d enable %d ", config.pclk_gpio_num, config.hsync_gpio_num,
           config.vsync_gpio_num, config.de_gpio_num, config.disp_gpio_num);
    printf("reset %d light %d data ", LCD_LCD_RESET_GPIO, LCD_LCD_BACKLIGHT_GPIO);
    for (size_t line = 0; line < config.data_width; line++) {
        printf("%d ", config.data_gpio_nums[line]);
    }
    printf("bits %d W%d ", LCD_LCD_BITS_PER_PIXEL, LCD_LCD_INIT_WAIT_MS);
    for (size_t row = 0; row < sizeof commands / sizeof *commands; row++) {
        printf("C%02X ", commands[row].cmd);
        for (size_t byte = 0; byte < commands[row].data_bytes; byte++) {
            printf("D%02X ", ((const uint8_t *)commands[row].data)[byte]);
        }
        if (commands[row].delay_ms) printf("W%u ", commands[row].delay_ms);
    }
    return 0;
}
