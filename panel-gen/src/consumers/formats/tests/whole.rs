//! What the ESP32's libraries add to a sequence, and where they put each pin.

use super::*;

const PANEL: &str = "Arduino_ESP32RGBPanel *p = new Arduino_ESP32RGBPanel(40, 41, 42, 39,
    1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 1, 5, 7, 9, 1, 11, 3, 13, 0, 9000000);";

/// Arduino_RGB_Display::begin sends a software reset where it has no pin.
#[test]
fn arduino_gfx() {
    let sketch = |reset: &str, table: &str| {
        display(&format!(
            "static const uint8_t ops[] = {{ BEGIN_WRITE, WRITE_C8_D8, 0x3A, 0x55,
             WRITE_COMMAND_8, 0x11, END_WRITE, DELAY, 90 }};
             Arduino_DataBus *bus = new Arduino_SWSPI(GFX_NOT_DEFINED, 21, 48, 47); {PANEL}
             auto *g = new Arduino_RGB_Display(320, 820, p, 0, true, bus, {reset}, {table}, sizeof({table}));"
        ))
    };
    let own = sketch("GFX_NOT_DEFINED", "ops");
    assert_eq!(sent(&own), "01 W120; 3A 55; 11 W90");
    let pins = gpio(&own);
    assert_eq!((&pins.red[..], pins.blue[0]), (&[1, 2, 3, 4, 5][..], 12));
    assert_eq!(
        [pins.de, pins.init_select, pins.init_clock, pins.init_data],
        [40, 21, 48, 47].map(Some)
    );
    let with_pin = sketch("17", "ops");
    assert!(sent(&with_pin).starts_with("reset ") && sent(&with_pin).ends_with("; 3A 55; 11 W90"));
    assert_eq!(gpio(&with_pin).reset, Some(17));
    assert!(
        unseen(&sketch("17", "st7701_type5_init_operations"))
            .contains("st7701_type5_init_operations")
    );
}

/// mipi/__init__.py appends five commands, and mipi_rgb.cpp waits around the one that wakes.
#[test]
fn esphome() {
    let found = display(
        "esp32: {variant: esp32s3}\npsram: {mode: quad}
.own: &own [[0xC0, 0x3B, 0], delay 5ms]
display:
- {platform: mipi_rgb, model: CUSTOM, dimensions: 320x820, hsync_front_porch: 5, hsync_pulse_width: 7,
   hsync_back_porch: 9, vsync_front_porch: 11, vsync_pulse_width: 3, vsync_back_porch: 13,
   pixel_mode: 18bit, color_order: BGR, invert_colors: true, init_sequence: *own, pclk_pin: GPIO39,
   data_pins: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]}",
    );
    assert_eq!(
        sent(&found),
        "C0 3B 00 W5; 3A 66; 36 08; 21 W120; 11 W10; 29 W10"
    );
    assert_eq!(gpio(&found).blue, [9, 10, 11, 12, 13]);
    assert_eq!(
        (found.host.controller, found.host.memory),
        (Some("esp32s3"), Some("quad-psram"))
    );
}

/// esp_lcd_st7701_rgb.c selects bank 0 and sets 0x36 and 0x3A before the table.
#[test]
fn esp_idf() {
    let found = display(
        "static const st7701_lcd_init_cmd_t cmds[] = {{0x11, NULL, 0, 120}, {0x29, NULL, 0, 0}};
         void f(void) { esp_lcd_rgb_panel_config_t rgb = { .timings = { .pclk_hz = 9000000, .h_res = 320,
         .v_res = 820, .hsync_pulse_width = 7, .vsync_pulse_width = 3 }, .data_width = 16,
         .pclk_gpio_num = 39, .de_gpio_num = 40, .hsync_gpio_num = -1, .vsync_gpio_num = -1,
         .disp_gpio_num = -1, .data_gpio_nums = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16} };
         st7701_vendor_config_t vendor = { .init_cmds = cmds, .rgb_config = &rgb };
         esp_lcd_panel_dev_config_t dev = { .reset_gpio_num = -1, .bits_per_pixel = 18,
         .rgb_ele_order = LCD_RGB_ELEMENT_ORDER_BGR, .vendor_config = &vendor };
         esp_lcd_new_panel_st7701(io, &dev, &panel); }",
    );
    assert_eq!(
        sent(&found),
        "01 W120; FF 77 01 00 00 00; 36 08; 3A 60; 11 W120; 29"
    );
    assert_eq!(
        (gpio(&found).blue, gpio(&found).hsync),
        (vec![1, 2, 3, 4, 5], None)
    );
}

/// mipi_dsi/display.py has 2 lanes and 16 bits unless it is told otherwise, and mipi_dsi.cpp resets by
/// a command where it has no pin.
#[test]
fn esphome_on_dsi() {
    let found = display(
        "display:
- {platform: mipi_dsi, model: CUSTOM, dimensions: 720x1280, lane_bit_rate: 1.2Gbps, pclk_frequency: 60MHz,
   hsync_front_porch: 5, hsync_pulse_width: 7, hsync_back_porch: 9, vsync_front_porch: 11,
   vsync_pulse_width: 3, vsync_back_porch: 13, pixel_mode: 24bit, init_sequence: [[0xB2, 0x10]]}",
    );
    assert_eq!(sent(&found), "01; B2 10; 3A 77; 36 08; 20 W120; 11 W10; 29");
    assert_eq!(found.host.controller, Some("esp32p4"));
    let timing = found.timing.unwrap();
    assert_eq!(
        timing.figures(),
        [60_000_000, 720, 5, 7, 9, 1280, 11, 3, 13]
    );
    assert_eq!(timing.bus, Some(Bus::Dsi(2)));
    assert_eq!(timing.dsi.format, Some(panel_core::DsiFormat::Rgb565));
    assert_eq!(timing.dsi.lane_rate.unwrap().bps(), 1_200_000_000);
}
