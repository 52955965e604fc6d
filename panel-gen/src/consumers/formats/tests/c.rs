//! The structures and constructors of microcontroller libraries.

use super::*;

const WQVGA: [u32; 9] = [9_000_000, 480, 8, 5, 43, 272, 7, 3, 12];

/// `MORE` is in the timing's initialiser, and `AFTER` follows it.
const ESP_IDF: &str = "void start(void) {
    esp_lcd_rgb_panel_config_t config = {
        .data_width = 16,
        .timings = {
            .pclk_hz = 9 * 1000 * 1000, .h_res = 480, .v_res = 272,
            .hsync_back_porch = 43, .hsync_front_porch = 8, .hsync_pulse_width = 5,
            .vsync_back_porch = 12, .vsync_front_porch = 7, .vsync_pulse_width = 3,
            MORE
        },
    };
    AFTER
}";

fn esp_idf(before: &str, more: &str, after: &str) -> Result<Displays, Diagnostic> {
    let body = ESP_IDF.replace("MORE", more).replace("AFTER", after);
    read_text(&format!("{before}\n{body}"))
}

fn width(before: &str, more: &str, after: &str) -> Result<u32, Diagnostic> {
    only(esp_idf(before, more, after)).map(|timing| timing.h.active.typ)
}

#[test]
fn esp_idf_gives_idle_levels() {
    assert_reads(esp_idf("", "", ""), WQVGA, "LLHL");
    assert_reads(
        esp_idf("", ".flags.pclk_active_neg = true", ""),
        WQVGA,
        "LLHH",
    );
    let flags = ".flags = { .hsync_idle_low = 1, .de_idle_high = 1 }";
    assert_reads(esp_idf("", flags, ""), WQVGA, "HLLL");
    assert_reads(
        esp_idf("", "", "config.timings.flags.vsync_idle_low = 1;"),
        WQVGA,
        "LHHL",
    );
    assert_reads(esp_idf("", ".flags = { 1, 1 }", ""), WQVGA, "----");
    assert_reads(esp_idf("", ".flags_pclk_active_neg = 1", ""), WQVGA, "????");
    assert_eq!(
        advice(esp_idf("", "", ""), Signal::ClockEdge),
        [".hsync_back_porch = 4,", ".flags.pclk_active_neg = 1,"]
    );
}

#[test]
fn esp_idf_counts_the_clocks_of_a_serial_bus() {
    let serial = ".hsync_back_porch = 30, .hsync_front_porch = 60, .hsync_pulse_width = 3";
    let found = || {
        esp_idf(
            "",
            serial,
            "config.data_width = 8; config.bits_per_pixel = 24;",
        )
    };
    assert_reads(found(), [3_000_000, 480, 20, 1, 10, 272, 7, 3, 12], "LLHL");
    assert_eq!(advice(found(), Signal::De)[0], ".hsync_back_porch = 12,");
}

#[test]
fn the_files_own_macros_and_constants_are_evaluated() {
    for before in [
        "#define W (2 * HALF)\n#define HALF 400U",
        "static const uint16_t W = 800;",
        "constexpr int HALF = 4e2; constexpr auto W = static_cast<int>(HALF * 2);",
        "#define W (uint32_t)(80'000 / 100)",
        "#define BIG 1\n#if BIG\n#define W 800\n#else\n#define W 480\n#endif",
    ] {
        assert_eq!(width(before, ".h_res = W", "").unwrap(), 800, "{before}");
    }
    let wrapped = format!("#if SOC_HAS_RGB\n#define MORE\n#define AFTER\n{ESP_IDF}\n#endif");
    assert_reads(read_text(&wrapped), WQVGA, "LLHL");
}

#[test]
fn a_hidden_value_is_never_guessed() {
    let two_ways = "#ifdef BIG\n#define W 800\n#else\n#define W 480\n#endif";
    for (before, more, after, cause) in [
        ("", ".h_res = W", "", "`W` is not a macro or a constant"),
        (
            "int W = 800;",
            ".h_res = W",
            "",
            "`W` is not a macro or a constant",
        ),
        (
            "const int W = 800; void f(int W);",
            ".h_res = W",
            "",
            "`W` is not a macro",
        ),
        (
            "void f(const int W = 800);",
            ".h_res = W",
            "",
            "`W` is not a macro",
        ),
        (
            two_ways,
            ".h_res = W",
            "",
            "`#ifdef BIG` cannot be evaluated",
        ),
        (
            "",
            "\n#if BIG\n.h_res = 800\n#endif\n",
            "",
            "`#if BIG` cannot be evaluated",
        ),
        (
            "",
            ".h_res =\n#if BIG\n8\n#else\n4\n#endif\n",
            "",
            "`#if BIG` cannot be evaluated",
        ),
        ("", "OTHER_FIELDS", "", "`OTHER_FIELDS` may set"),
        (
            "",
            "",
            "if (big) config.timings.h_res = 800;",
            "may or may not run",
        ),
        (
            "",
            "",
            "if (big) { config.timings.h_res = 800; }",
            "may or may not run",
        ),
        ("", "", "config.timings.h_res += 8;", "is computed here"),
        ("", "", "config.timings = other;", "`other` may set"),
        (
            "",
            ".h_res = (uint8_t)800",
            "",
            "this cast changes the value",
        ),
        ("", ".h_res = (4 - 8) / 2", "", "an operand is negative"),
        ("", ".h_res = -4", "", "is negative"),
    ] {
        assert_refused(width(before, more, after), cause);
    }
}

#[test]
fn each_branch_and_each_case_is_a_timing_of_its_own() {
    let set = |width| {
        format!(
            "t.pclk_hz = 9000000; t.h_res = {width}; t.hsync_pulse_width = {};",
            width / 10
        )
    };
    let common = "esp_lcd_rgb_timing_t t = { .v_res = 272 };";
    let (small, big) = (set(480), set(800));
    for body in [
        format!("\n#if defined(SMALL)\n{small}\n#else\n{big}\n#endif\n"),
        format!("if (small) {{ {small} }} else {{ {big} }}"),
        format!("switch (kind) {{ case 1: {small} break; default: {big} }}"),
    ] {
        let displays = read_text(&format!("void f() {{ {common} {body} }}"))
            .unwrap()
            .displays;
        let axis = |display: FoundDisplay| display.timing.unwrap().h;
        let axes: Vec<FoundAxis> = displays.into_iter().map(axis).collect();
        assert_eq!(
            axes,
            [FoundAxis::new(480, 0, 48, 0), FoundAxis::new(800, 0, 80, 0)],
            "{body}"
        );
    }
}

#[test]
fn a_header_may_offer_a_timing_as_a_macro() {
    let header = "#define PANEL(hz) { .pclk_hz = hz, .h_res = 480, .v_res = 272, \\
        .hsync_back_porch = 43, .hsync_front_porch = 8, .hsync_pulse_width = 5, \\
        .vsync_back_porch = 12, .vsync_front_porch = 7, .vsync_pulse_width = 3 }\n";
    assert_refused(
        only(read_text(&format!("const int hz = 1;\n{header}"))),
        "is a parameter",
    );
    assert_reads(read_at_9_mhz(header), WQVGA, "LLHL");
    assert_reads(
        read_text(&format!("{header}T t = PANEL(9000000);")),
        WQVGA,
        "LLHL",
    );
}

const PINS: &str = "40, 41, 39, 42, 45, 48, 47, 21, 14, 5, 6, 7, 15, 16, 4, 8, 3, 46, 9, 1";

fn arduino(timing: &str, display: &str) -> Result<Displays, Diagnostic> {
    read_text(&format!(
        "Arduino_ESP32RGBPanel *rgb = new Arduino_ESP32RGBPanel({PINS}, {timing});
         Arduino_RGB_Display *other = new Arduino_RGB_Display(1, 1, second);
         Arduino_RGB_Display gfx({display});"
    ))
}

#[test]
fn arduino_gfx_gives_idle_levels() {
    let usual = "1, 8, 5, 43, 1, 7, 3, 12, 1, 9000000L";
    assert_reads(arduino(usual, "480, 272, rgb"), WQVGA, "LLHH");
    let turned = "0, 8, 5, 43, 1, 7, 3, 12, 0, 9000000, false, 1";
    assert_reads(arduino(turned, "480, 272, rgb"), WQVGA, "HLLL");
    let offsets = "400, 272, rgb, 0, true, bus, -1, init, sizeof(init), 50, 0, 30";
    assert_reads(arduino(usual, offsets), WQVGA, "LLHH");
    assert_refused(
        only(arduino("1, 8, 5, 43, 1, 7, 3, 12", "480, 272, rgb")),
        "--clock",
    );
    assert_refused(only(arduino(usual, "480, 272, third")), "--resolution");
    assert_refused(only(arduino("TIMING", "480, 272, rgb")), "has 21 arguments");
    assert_eq!(
        advice(arduino(usual, "480, 272, rgb"), Signal::VSync),
        [
            "4 /* hsync_back_porch, argument 24 */",
            "0 /* vsync_polarity, argument 25 */"
        ]
    );
}

#[test]
fn older_arduino_gfx_has_the_timing_in_the_displays_constructor() {
    let bus = format!("auto *bus = new Arduino_ESP32RGBPanel(-1, -1, -1, {PINS});");
    let dpi = "Arduino_RPi_DPI_RGBPanel(bus, 480, 0, 8, 5, 43, 272, 1, 7, 3, 12, 1, 9000000, true)";
    assert_reads(
        read_text(&format!("{bus} auto *gfx = new {dpi};")),
        WQVGA,
        "HLHH",
    );
    let st7701 = "Arduino_ST7701_RGBPanel(bus, -1, 0, true, 480, 272, a, sizeof(a), true, 8, 5, \
        43, 7, 3, 12)";
    assert_reads(
        read_at_9_mhz(&format!("{bus} auto *gfx = new {st7701};")),
        WQVGA,
        "LLHL",
    );
}

fn lovyan(more: &str) -> Result<Displays, Diagnostic> {
    read_text(&format!(
        "class LGFX : public lgfx::LGFX_Device {{ lgfx::Bus_RGB _bus; public: LGFX(void) {{
            {{ auto cfg = _panel.config(); cfg.memory_width = cfg.panel_width = 480;
               cfg.panel_height = 272; _panel.config(cfg); }}
            {{ auto cfg = _bus.config(); cfg.panel = &_panel; cfg.freq_write = 9000000;
               cfg.hsync_front_porch = 8; cfg.hsync_pulse_width = 5; cfg.hsync_back_porch = 43;
               cfg.vsync_front_porch = 7; cfg.vsync_pulse_width = 3; cfg.vsync_back_porch = 12;
               {more} _bus.config(cfg); }}
        }} }};"
    ))
}

#[test]
fn lovyan_gfx_takes_the_edge_from_pclk_idle_high() {
    assert_reads(lovyan("cfg.pclk_active_neg = 1;"), WQVGA, "HHHL");
    let usual = "cfg.hsync_polarity = 1; cfg.vsync_polarity = 1; cfg.pclk_idle_high = 1;";
    assert_reads(lovyan(usual), WQVGA, "LLHH");
    assert_eq!(
        only(lovyan("cfg.freq_write = 50000000;"))
            .unwrap()
            .clock_hz
            .typ,
        40_000_000
    );
    assert_refused(
        only(lovyan("cfg.hsync_front_porch = 210;")),
        "210 becomes -46",
    );
    assert_eq!(
        advice(lovyan(""), Signal::ClockEdge),
        ["cfg.hsync_back_porch = 4;", "cfg.pclk_idle_high = 1;"]
    );
}

const CUBE: &str = "LTDC_HandleTypeDef hltdc;
static void MX_LTDC_Init(void) {
  LTDC_LayerCfgTypeDef pLayerCfg = {0};
  hltdc.Instance = LTDC;
  hltdc.Init.HSPolarity = LTDC_HSPOLARITY_AL;
  hltdc.Init.VSPolarity = LTDC_VSPOLARITY_AH;
  hltdc.Init.DEPolarity = LTDC_DEPOLARITY_AL;
  hltdc.Init.PCPolarity = LTDC_PCPOLARITY_IPC;
  hltdc.Init.HorizontalSync = 4;
  hltdc.Init.VerticalSync = 2;
  hltdc.Init.AccumulatedHBP = 47;
  hltdc.Init.AccumulatedVBP = 14;
  hltdc.Init.AccumulatedActiveW = 527;
  hltdc.Init.AccumulatedActiveH = 286;
  hltdc.Init.TotalWidth = 535;
  hltdc.Init.TotalHeigh = 293;
  if (HAL_LTDC_Init(&hltdc) != HAL_OK) { Error_Handler(); }
}";

#[test]
fn stm32cube_gives_running_sums_minus_one() {
    assert_reads(read_at_9_mhz(CUBE), WQVGA, "LHHH");
    let turned = CUBE
        .replace("DEPOLARITY_AL", "DEPOLARITY_AH")
        .replace("_IPC", "_IIPC");
    assert_reads(read_at_9_mhz(&turned), WQVGA, "LHLL");
    assert_refused(only(read_text(CUBE)), "--clock");
    assert_refused(
        only(read_at_9_mhz(&CUBE.replace("535", "8"))),
        "running sums",
    );
    assert_eq!(
        advice(read_at_9_mhz(CUBE), Signal::De),
        [
            "hltdc.Init.AccumulatedHBP = 8;",
            "hltdc.Init.AccumulatedActiveW = 488;",
            "hltdc.Init.TotalWidth = 496;",
            "hltdc.Init.DEPolarity = LTDC_DEPOLARITY_AH;",
        ]
    );
}

#[test]
fn nxp_gives_one_word_of_flags() {
    let config = |flags: &str| {
        read_at_9_mhz(&format!(
            "#define FLAGS ({flags})
             const elcdif_rgb_mode_config_t config = {{ .panelWidth = 480, .panelHeight = 272,
                .hsw = 5, .hfp = 8, .hbp = 43, .vsw = 3, .vfp = 7, .vbp = 12, .polarityFlags = \
                FLAGS,
                .bufferAddr = (uint32_t)frame[0], .dataBus = BUS }};"
        ))
    };
    let usual =
        "kELCDIF_DataEnableActiveHigh | kELCDIF_VsyncActiveLow | kELCDIF_DriveDataOnRisingClkEdge";
    assert_reads(config(usual), WQVGA, "LLHH");
    assert_reads(config("kELCDIF_HsyncActiveHigh"), WQVGA, "HLLL");
    assert_reads(config("1 << 27"), WQVGA, "LHLL");
    assert_refused(only(config("BOARD_FLAGS")), "`BOARD_FLAGS` is not a macro");
}

#[test]
fn a_header_beside_the_file_is_read_once() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    write(
        "panel.h",
        &format!("#pragma once\n#include \"empty.h\"\n#define MORE\n#define AFTER\n{ESP_IDF}"),
    );
    write("empty.h", "");
    write(
        "main.cpp",
        "#include <stdio.h>\n#include \"panel.h\"\n#include \"panel.h\"\n",
    );
    assert_reads(read_file(&folder.path().join("main.cpp")), WQVGA, "LLHL");
    let from_memory = read_bytes(&folder.path().join("main.cpp"), b"#include \"panel.h\"");
    assert_refused(from_memory, "no timing found");
}

#[test]
fn esp_idf_gives_a_dsi_clock_in_megahertz() {
    let text = "esp_lcd_dpi_panel_config_t c = { .dpi_clock_freq_mhz = 9, .video_timing = {
        .h_size = 480, .hsync_back_porch = 43, .hsync_front_porch = 8, .hsync_pulse_width = 5,
        .v_size = 272, .vsync_back_porch = 12, .vsync_front_porch = 7, .vsync_pulse_width = 3 } };";
    assert_reads(read_text(text), WQVGA, "----");
    assert_eq!(only(read_text(text)).unwrap().bus, Some(Bus::Dsi(0)));
}
