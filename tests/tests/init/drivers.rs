//! Linux's panel drivers and Espressif's components, which are read by running them.

use panel_gen_tests::Sandbox;

use crate::{link, listing, resolved, steps};

/// Two glasses on one IC. The first has a table, and the second a function with the driver's macro.
const DRIVER: &str = r#"
#define PAGE(ctx, page, rest...) do { const u8 d[] = { 0xFF, page, ##rest }; \
    mipi_dsi_generic_write((ctx)->dsi, d, ARRAY_SIZE(d)); } while (0)
struct row { u8 data[2]; };
struct glass { const struct drm_display_mode *mode; const struct row *rows; size_t count;
               void (*more)(struct acme *); unsigned int lanes; unsigned long flags; };
struct acme { struct drm_panel panel; struct mipi_dsi_device *dsi; const struct glass *glass;
              struct gpio_desc *reset; struct regulator_bulk_data supplies[2]; };
static const struct row rows[] = { {{0xB0, 0x01}}, {{0xB1, BIT(2) | 1}} };
static void more(struct acme *ctx) {
    PAGE(ctx, 1); PAGE(ctx, 2, 0x33);
    mipi_dsi_dcs_set_column_address(ctx->dsi, 0, ctx->glass->mode->hdisplay - 1);
    mipi_dsi_dcs_set_display_brightness(ctx->dsi, 0x0102);
    PAGE(ctx, 0);
}
static const struct drm_display_mode tall = { .clock = 30000, .hdisplay = 480, .hsync_start = 500,
    .hsync_end = 504, .htotal = 540, .vdisplay = 800, .vsync_start = 816, .vsync_end = 820, .vtotal = 840 };
static const struct drm_display_mode square = { .clock = 36000, .hdisplay = 720, .hsync_start = 740,
    .hsync_end = 744, .htotal = 780, .vdisplay = 720, .vsync_start = 736, .vsync_end = 740, .vtotal = 760 };
static const struct glass a = { &tall, rows, ARRAY_SIZE(rows), NULL, 2, MIPI_DSI_MODE_VIDEO_BURST };
static const struct glass b = { .mode = &square, .more = more, .lanes = 4,
    .flags = MIPI_DSI_MODE_VIDEO_SYNC_PULSE | MIPI_DSI_MODE_NO_EOT_PACKET | MIPI_DSI_CLOCK_NON_CONTINUOUS };
static int prepare(struct drm_panel *panel) {
    struct acme *ctx = container_of(panel, struct acme, panel);
    int ret = regulator_bulk_enable(ARRAY_SIZE(ctx->supplies), ctx->supplies);
    if (ret < 0) return ret;
    mipi_dsi_dcs_nop(ctx->dsi);
    gpiod_set_value_cansleep(ctx->reset, 1); usleep_range(50, 100);
    gpiod_set_value_cansleep(ctx->reset, 0); msleep(20);
    for (size_t i = 0; i < ctx->glass->count; i++) {
        ret = mipi_dsi_dcs_write_buffer(ctx->dsi, ctx->glass->rows[i].data, 2);
        if (ret < 0) goto fail;
    }
    if (ctx->glass->more) ctx->glass->more(ctx);
    mipi_dsi_dcs_exit_sleep_mode(ctx->dsi); msleep(120);
    return 0;
fail:
    mipi_dsi_dcs_soft_reset(ctx->dsi);
    return ret;
}
static int enable(struct drm_panel *panel) { return mipi_dsi_dcs_set_display_on(to_mipi_dsi_device(panel->dev)); }
static int disable(struct drm_panel *panel) { return mipi_dsi_dcs_set_display_off(to_mipi_dsi_device(panel->dev)); }
static int unprepare(struct drm_panel *panel) {
    struct acme *ctx = container_of(panel, struct acme, panel);
    mipi_dsi_dcs_enter_sleep_mode(ctx->dsi); msleep(60);
    gpiod_set_value_cansleep(ctx->reset, 1); msleep(5);
    return regulator_bulk_disable(2, ctx->supplies);
}
static int get_modes(struct drm_panel *panel, struct drm_connector *connector) {
    return drm_connector_helper_get_modes_fixed(connector, container_of(panel, struct acme, panel)->glass->mode);
}
static const struct drm_panel_funcs funcs = { .prepare = prepare, .enable = enable,
    .disable = disable, .unprepare = unprepare, .get_modes = get_modes };
static int probe(struct mipi_dsi_device *dsi) {
    struct acme *ctx = devm_kzalloc(&dsi->dev, sizeof(*ctx), GFP_KERNEL);
    if (!ctx) return -ENOMEM;
    ctx->dsi = dsi; ctx->glass = of_device_get_match_data(&dsi->dev);
    ctx->supplies[0].supply = "iovcc"; ctx->supplies[1].supply = "vci";
    devm_regulator_bulk_get(&dsi->dev, 2, ctx->supplies);
    ctx->reset = devm_gpiod_get(&dsi->dev, "reset", GPIOD_OUT_HIGH);
    if (IS_ERR(ctx->reset)) return dev_err_probe(&dsi->dev, PTR_ERR(ctx->reset), "no reset\n");
    dsi->lanes = ctx->glass->lanes; dsi->format = MIPI_DSI_FMT_RGB565;
    dsi->mode_flags = MIPI_DSI_MODE_VIDEO | MIPI_DSI_MODE_LPM | ctx->glass->flags;
    drm_panel_init(&ctx->panel, &dsi->dev, &funcs, DRM_MODE_CONNECTOR_DSI);
    return mipi_dsi_attach(dsi);
}
static const struct of_device_id matches[] = {
    { .compatible = "acme,tall", .data = &a }, { .compatible = "acme,square", .data = &b }, { } };
static struct mipi_dsi_driver driver = { .probe = probe, .driver = { .of_match_table = matches } };
"#;

#[test]
fn each_compatible_of_a_linux_driver_gets_its_own_link_commands_and_power_steps() {
    let folder = Sandbox::new();
    folder.write("panel-acme.c", DRIVER);
    folder.panel_gen(&["import", "panel-acme.c"]).ok();
    let [tall, square] = ["tall.ron", "square.ron"].map(|file| resolved(&folder, file));
    assert_eq!(link(&tall), "2 Rgb565 Burst true true true");
    assert_eq!(link(&square), "4 Rgb565 SyncPulses false false true");
    assert_eq!(
        listing(&tall["init"]["commands"]),
        "B0 01, B1 05, 11 +120, 29"
    );
    assert_eq!(
        listing(&square["init"]["commands"]),
        "FF 01g, FF 02 33g, 2A 00 00 02 CF, 51 02 01, FF 00g, 11 +120, 29"
    );
    assert_eq!(listing(&square["init"]["exit"]), "28, 10 +60");
    assert_eq!(
        steps(&tall["power"]["on"]),
        "Supply IOVCC, Supply VCI, Low RESET, +50 High RESET, +20000 Init"
    );
    assert_eq!(
        steps(&tall["power"]["off"]),
        "Low RESET, +5000 Supply VCI, Supply IOVCC"
    );
}

#[test]
fn a_driver_that_cannot_be_followed_keeps_its_timing_and_says_why_it_has_no_commands() {
    for (call, why) in [
        (
            "acme_common_init(ctx);",
            "what `acme_common_init` does is not known",
        ),
        ("mipi_dsi_dcs_write_seq(ctx->dsi, 0xB0, GAMMA);", "`GAMMA`"),
        (
            "mipi_dsi_dcs_write_buffer(ctx->dsi, rows[0].data, 3);",
            "this sends 3 bytes",
        ),
        ("mipi_dsi_compression_mode(ctx->dsi, true);", "DSC"),
        (
            "mipi_dsi_dcs_soft_reset(ctx->dsi); gpiod_set_value(ctx->reset, 1);",
            "between two commands",
        ),
    ] {
        let folder = Sandbox::new();
        folder.write(
            "a.c",
            DRIVER.replace("if (ctx->glass->more)", &format!("{call} if (0)")),
        );
        folder
            .panel_gen(&["import", "a.c", "--timing", "tall", "-o", "a.ron"])
            .says(why)
            .ok();
        assert!(folder.read("a.ron").contains("needs_init"));
        let panel = resolved(&folder, "a.ron");
        assert!(panel["init"].is_null() && panel["timing"]["v"]["active"] == 800);
    }
}

const COMPONENT_HEADER: &str = r#"
#ifdef __cplusplus
extern "C" {
#endif
typedef struct { int cmd; const void *data; size_t data_bytes; unsigned int delay_ms; } acme_cmd_t;
typedef struct { const acme_cmd_t *init_cmds; struct { uint8_t lane_num; } mipi_config; } acme_vendor_config_t;
#define ACME_BUS_CONFIG() { .bus_id = 0, .num_data_lanes = 2, .lane_bit_rate_mbps = 900, }
#define ACME_DPI_CONFIG() { .dpi_clock_freq_mhz = 48, .pixel_format = LCD_COLOR_PIXEL_FORMAT_RGB565, \
    .video_timing = { .h_size = 1024, .v_size = 600, .hsync_pulse_width = 10, .hsync_back_porch = 120, \
    .hsync_front_porch = 120, .vsync_pulse_width = 1, .vsync_back_porch = 20, .vsync_front_porch = 10 } }
#ifdef __cplusplus
}
#endif
"#;

const COMPONENT: &str = r#"
#if SOC_MIPI_DSI_SUPPORTED
#include "esp_lcd_acme.h"
typedef struct { esp_lcd_panel_io_handle_t io; int pin; uint8_t lanes, format; esp_err_t (*init)(esp_lcd_panel_t *); } acme_t;
static const acme_cmd_t table[] = { {0x80, (uint8_t []){0x8B}, 1, 0}, {0x11, (uint8_t []){0x00}, 0, 120}, {0x29, NULL, 0, 0} };
static esp_err_t init(esp_lcd_panel_t *panel) {
    acme_t *acme = (acme_t *)panel->user_data;
    ESP_RETURN_ON_ERROR(esp_lcd_panel_io_tx_param(acme->io, 0xB2, (uint8_t[]){acme->lanes << 3}, 1), TAG, "failed");
    esp_lcd_panel_io_tx_param(acme->io, LCD_CMD_COLMOD, &acme->format, 1);
    for (int i = 0; i < sizeof(table) / sizeof(acme_cmd_t); i++) {
        esp_lcd_panel_io_tx_param(acme->io, table[i].cmd, table[i].data, table[i].data_bytes);
        vTaskDelay(pdMS_TO_TICKS(table[i].delay_ms));
    }
    return acme->init(panel);
}
static esp_err_t reset(esp_lcd_panel_t *panel) {
    acme_t *acme = (acme_t *)panel->user_data;
    gpio_set_level(acme->pin, 0); vTaskDelay(pdMS_TO_TICKS(10)); gpio_set_level(acme->pin, 1); vTaskDelay(pdMS_TO_TICKS(20));
    return ESP_OK;
}
esp_err_t esp_lcd_new_panel_acme(const esp_lcd_panel_io_handle_t io, const esp_lcd_panel_dev_config_t *config, esp_lcd_panel_handle_t *panel) {
    acme_vendor_config_t *vendor = (acme_vendor_config_t *)config->vendor_config;
    acme_t *acme = (acme_t *)calloc(1, sizeof(acme_t));
    acme->io = io; acme->pin = config->reset_gpio_num; acme->lanes = vendor->mipi_config.lane_num;
    acme->format = config->bits_per_pixel == 16 ? 0x55 : 0x77;
    esp_lcd_new_panel_dpi(NULL, NULL, panel);
    acme->init = (*panel)->init;
    (*panel)->init = init; (*panel)->reset = reset; (*panel)->user_data = acme;
    return ESP_OK;
}
#endif
"#;

#[test]
fn an_espressif_component_gives_its_link_and_the_commands_around_its_table() {
    let folder = Sandbox::new();
    folder
        .write("esp_lcd_acme.h", COMPONENT_HEADER)
        .write("esp_lcd_acme.c", COMPONENT);
    folder
        .panel_gen(&["import", "esp_lcd_acme.c", "-o", "a.ron"])
        .ok();
    let panel = resolved(&folder, "a.ron");
    assert!(link(&panel).starts_with("2 Rgb565 Burst true"));
    assert_eq!(panel["dsi"]["lane_rate_bps"], 900_000_000);
    assert_eq!(
        listing(&panel["init"]["commands"]),
        "B2 10, 3A 55, 80 8B, 11 +120, 29"
    );
    assert_eq!(
        steps(&panel["power"]["on"]),
        "Low RESET, +10000 High RESET, +20000 Init"
    );
}

mod full {
    use panel_gen_tests::{Sandbox, tools_dir};

    use crate::{link, resolved};

    /// The first count is of what the driver sent to a logging host under QEMU. The second is of its
    /// source: a table of 185, four calls after it, and two at power-off.
    #[test]
    #[ignore = "needs the Linux source: run tests/run --full"]
    fn the_kernel_s_own_drivers_give_all_their_packets() {
        for (driver, compatible, packets, lanes) in [
            (
                "elida-kd35t133",
                "elida,kd35t133",
                18,
                "1 Rgb888 Burst false false true",
            ),
            ("ilitek-ili9881c", "bananapi,lhr050h41", 191, "4 Rgb888"),
        ] {
            let folder = Sandbox::new();
            let path = tools_dir().join(format!("linux/drivers/gpu/drm/panel/panel-{driver}.c"));
            let path = path.to_str().unwrap();
            folder
                .panel_gen(&["import", path, "--compatible", compatible, "-o", "a.ron"])
                .ok();
            let text = folder.read("a.ron");
            assert_eq!(text.matches("(command:").count(), packets);
            assert!(link(&resolved(&folder, "a.ron")).starts_with(lanes));
        }
    }
}
