//! The clock that each consumer makes, and the settings that it is given for it.

use panel_gen_tests::{Run, Sandbox};

use crate::{H, V, own_panel, read_back};

fn generate(folder: &Sandbox, target: &str, arguments: &str) -> Run {
    let command = format!("generate -t {target} -o - {arguments}");
    folder.panel_gen(&command.split(' ').collect::<Vec<_>>())
}

/// A folder with `board.ron`.
fn board(panel: &str, fields: &str) -> Sandbox {
    let folder = Sandbox::new();
    folder.write(
        "board.ron",
        format!(r#"(format: 1, panel: "{panel}", {fields})"#),
    );
    folder
}

#[track_caller]
fn assert_holds(file: &str, text: &str) {
    let words = file
        .split_whitespace()
        .filter(|word| !["*", "#"].contains(word));
    let running_text = words.collect::<Vec<_>>().join(" ");
    assert!(running_text.contains(text), "no `{text}` in:\n{file}");
}

const RCC: &str = "RCC_PeriphCLKInitTypeDef it = LCD_LTDC_PERIPH_CLK_INIT";

#[test]
#[ignore = "needs gcc: run tests/run"]
fn the_h7s_pll3_is_in_the_hals_own_constants() {
    let fields = "it.PeriphClockSelection, it.PLL3.PLL3M, it.PLL3.PLL3N, it.PLL3.PLL3R,
        it.PLL3.PLL3P, it.PLL3.PLL3Q, it.PLL3.PLL3FRACN, it.PLL3.PLL3RGE | it.PLL3.PLL3VCOSEL";
    // In RCC_PLLCFGR, PLL3VCOSEL is bit 9 and PLL3RGE bits 10 and 11.
    for (m, n, r, pllcfgr) in [(5, 64, 8, 2 << 10), (25, 160, 4, 1 << 9)] {
        let fields_of_board = format!(
            r#"controller: "stm32h7-ltdc", source_clock: "25 MHz",
               dividers: {{"PLL3M": {m}, "PLL3R": {r}}}"#
        );
        let folder = board("TCG121SVLPBANN", &fields_of_board);
        assert_eq!(
            read_back(&folder, "board.ron", "stm32cube", RCC, fields),
            [1 << 29, m, n, r, 2, 2, 0, pllcfgr]
        );
    }
}

#[test]
#[ignore = "needs gcc: run tests/run"]
fn the_f7s_pllsai_is_in_the_hals_own_constants() {
    let folder = board(
        "TCG121SVLPBANN",
        r#"controller: "stm32f7-ltdc", source_clock: "8 MHz",
           dividers: {"PLLM": 8, "PLLSAIDIVR": 4}"#,
    );
    let fields = "LCD_LTDC_PLLM, it.PLLSAI.PLLSAIN, it.PLLSAI.PLLSAIR, it.PLLSAIDivR";
    assert_eq!(
        read_back(&folder, "board.ron", "stm32cube", RCC, fields),
        [8, 320, 2, 1 << 16]
    );
    generate(&folder, "stm32cube", "board.ron").clean();
}

#[test]
#[ignore = "needs gcc: run tests/run"]
fn the_imxrts_video_pll_and_dividers_give_the_pixel_clock() {
    let folder = board(
        "TCG104VGLABANN",
        r#"controller: "imxrt-elcdif", clock: "25 MHz""#,
    );
    let pll = "clock_video_pll_config_t it = LCD_ELCDIF_VIDEO_PLL";
    let values = "LCD_ELCDIF_PRE_MUX,
        24000000ull * (it.loopDivider * it.denominator + it.numerator) / it.denominator
            / it.postDivider / (LCD_ELCDIF_PRE_DIV + 1) / (LCD_ELCDIF_DIV + 1)";
    let found = read_back(&folder, "board.ron", "nxp-elcdif", pll, values);
    assert_eq!(found, [2, 25_000_000]);
}

#[test]
fn a_header_that_cannot_set_the_clock_says_so() {
    let folder = Sandbox::new();
    for target in ["stm32cube", "nxp-elcdif"] {
        let header = generate(&folder, target, "TCG104VGLABANN").clean();
        assert_holds(&header, "PLL for the pixel clock");
    }
    let free_pllm = "TCG104VGLABANN --controller stm32f7-ltdc --source-clock 25MHz";
    let header = generate(&folder, "stm32cube", free_pllm).ok();
    assert_holds(
        &header,
        "Warning: the pixel clock is right only if the system PLL's PLLM",
    );
}

#[test]
fn esp_idf_is_told_the_source_that_was_solved_for() {
    let folder = Sandbox::new();
    for (source, name) in [
        ("40MHz", "XTAL"),
        ("160MHz", "PLL160M"),
        ("240MHz", "PLL240M"),
    ] {
        let arguments = format!("LQ043T3DX02 --controller esp32s3 --source-clock {source}");
        let header = generate(&folder, "esp-idf", &arguments).ok();
        assert_holds(&header, &format!("_RGB_CLK_SRC LCD_CLK_SRC_{name} "));
    }
}

#[test]
fn esp_idf_keeps_the_common_timing_only_if_its_own_clock_is_legal() {
    let folder = Sandbox::new();
    // 160 MHz / (3 + 11/62) / 2
    let header = generate(&folder, "esp-idf", "TCG104VGLABANN").ok();
    assert_holds(&header, "ESP-IDF makes a pixel clock of 25.177665 MHz");

    // Of the panel's highest clock it would make 27.709 MHz.
    let header = generate(&folder, "esp-idf", "TCG104VGLABANN --clock 27.69MHz").ok();
    assert_holds(&header, "Warning: the timing for ESP-IDF differs");
    assert_holds(&header, "ESP-IDF makes a pixel clock of 27.5 MHz");
    assert_holds(&header, ".pclk_hz = 27500000,");

    let another = "TCG104VGLABANN --controller divider --source-clock 55.38MHz";
    generate(&folder, "esp-idf", another)
        .exits(1)
        .says("ESP-IDF makes 27.709497 MHz of 27.69 MHz")
        .says("at most 27.69 MHz");
}

#[test]
fn esp_idf_is_refused_above_40_mhz() {
    generate(&Sandbox::new(), "esp-idf", "TCG121SVLPBANN --clock 48MHz")
        .exits(1)
        .says("1 to 40000000, not 48000000");
}

#[test]
fn a_pi_is_judged_on_every_model_unless_one_is_named() {
    let folder = Sandbox::new();
    let config = generate(&folder, "raspberry-pi", "TCG104VGLABANN").ok();
    assert_holds(&config, "clock-frequency=25180000");
    assert_holds(
        &config,
        "Warning: not for a Pi Zero to 3, which makes 19.2 MHz",
    );
    assert_holds(&config, "25.180328 MHz on a Pi 4 25.18 MHz on a Pi 5");
    generate(
        &folder,
        "raspberry-pi",
        "TCG104VGLABANN --controller raspberry-pi",
    )
    .clean();
    generate(
        &folder,
        "raspberry-pi",
        "TCG104VGLABANN --controller raspberry-pi-3",
    )
    .exits(1);
}

#[test]
fn a_pi_4_gets_a_request_that_does_not_round_up_past_the_limit() {
    // Asked for 27.69 MHz, Linux divides 54 MHz by 499/256. By 500/256, it gives 27.648 MHz.
    let config = generate(
        &Sandbox::new(),
        "raspberry-pi",
        "TCG104VGLABANN --clock 27.69MHz",
    )
    .ok();
    assert_holds(&config, "clock-frequency=27648000");
    assert_holds(&config, "Warning: the timing for a Raspberry Pi 4 differs");
    assert_holds(&config, "gives single periods of 54 MHz");
}

#[test]
fn edp_and_dsi_are_refused_with_the_reason() {
    let all = ["nxp-elcdif", "raspberry-pi", "stm32cube", "esp-idf"];
    for (bus, targets, reason) in [
        ("Edp(2)", &all[..], "an eDP panel takes"),
        ("Dsi(4)", &all[..2], "a DSI panel takes"),
    ] {
        let folder = own_panel(&format!("bus: {bus}"), H, V);
        for target in targets {
            generate(&folder, target, "own.ron").exits(1).says(reason);
        }
    }
}

#[test]
fn a_boards_supply_is_named_where_it_is_dropped() {
    let folder = board("TCG121SVLPBANN", r#"device_tree: (supply: "vcc")"#);
    for target in ["stm32cube", "esp-idf", "nxp-elcdif", "raspberry-pi"] {
        let file = generate(&folder, target, "board.ron").ok();
        assert_holds(&file, "Not kept: the board's 'supply'");
    }
}

#[test]
fn the_c_header_names_the_hals_constant_beside_a_plain_value() {
    let arguments = "TCG121SVLPBANN --controller stm32h7-ltdc --source-clock 25MHz";
    let header = generate(&Sandbox::new(), "c", arguments).ok();
    let line = header.lines().find(|line| line.contains("_CLOCK_PLL3RGE"));
    assert_holds(
        line.unwrap(),
        "not for STM32Cube, which takes RCC_PLL3VCIRANGE_3",
    );
}
