//! `check` judges the whole display.

use panel_gen_tests::Run;

use super::*;

fn check(panel: &str, name: &str, text: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    let folder = Sandbox::new();
    folder.write(name, text);
    let words = panel.split_whitespace().chain([name]);
    let arguments: Vec<&str> = ["check"]
        .into_iter()
        .chain(words)
        .chain(flags.iter().copied())
        .collect();
    let run = folder.panel_gen(&arguments);
    let words: Vec<&str> = run
        .stdout
        .split_whitespace()
        .chain(run.stderr.split_whitespace())
        .collect();
    Run {
        stderr: words.join(" "),
        ..run
    }
}

#[test]
fn a_sketch_must_wake_a_chip_that_needs_it() {
    let whole = format!("{TABLE}\n{}", sketch());
    check("ST7701S", "a.ino", &whole, &[]).ok();
    let asleep = whole.replace("WRITE_COMMAND_8, 0x11,", "");
    check("ST7701S", "a.ino", asleep, &[]).exits(1).says("0x11");
    let silent = format!("{PANEL} auto *gfx = new Arduino_RGB_Display(480, 480, rgb);");
    check("ST7701S", "a.ino", &silent, &[])
        .exits(1)
        .says("the sketch sends no commands");
    check("ST7701S", "a.ino", &silent, &["--init-elsewhere"]).ok();
}

/// Section 12.3.2 of the ST7701S's sheet: 0xC0 gives (n + 1) x 8 lines, and bit 1 of 0xC3 the edge.
#[test]
fn the_files_own_sequence_is_held_against_its_timing() {
    let with = |commands: &str| {
        let keys = format!("init_sequence: [[0xFF, 0x77, 1, 0, 0, 0x10], {commands}]");
        check("ST7701S", "a.yaml", esphome("st7701s", &keys), &[])
    };
    with("[0xC0, 0x3B, 0]").ok();
    with("[0xC0, 0x4F, 0]").exits(1).says("640 lines");
    with("[0xC0, 0x3B, 0], [0xC3, 0x02, 0, 0]")
        .exits(1)
        .says("pclk_inverted: true");
}

#[test]
fn a_rate_that_no_row_bounds_is_named() {
    let slow = format!("{TABLE}\n{}", sketch().replace("16000000", "2000000"));
    check("ST7701S", "a.ino", slow, &[]).says("far from the usual 60 Hz");
    let line = "64 320 340 370 408 240 244 247 262";
    let text = Sandbox::new()
        .panel_gen(&["check", "WXCAT35", "--modeline", line])
        .ok();
    assert!(
        text.starts_with("No limit is broken") && text.contains("10.0 times"),
        "{text}"
    );
}

fn rpi(size: &str, clock: &str, across: [u32; 3], down: [u32; 3]) -> String {
    let ([hf, hs, hb], [vf, vs, vb]) = (across, down);
    format!(
        "display:\n- {{platform: mipi_rgb, model: RPI, dimensions: {size}, pclk_frequency: {clock},
   hsync_front_porch: {hf}, hsync_pulse_width: {hs}, hsync_back_porch: {hb},
   vsync_front_porch: {vf}, vsync_pulse_width: {vs}, vsync_back_porch: {vb}}}\n"
    )
}

/// mipi_rgb.cpp asks for a bounce buffer of ten lines, and ESP-IDF wants it to divide the frame.
#[test]
fn esphome_needs_a_height_that_ten_divides() {
    let own = rpi("480x272", "9MHz", [8, 4, 39], [8, 4, 8]);
    check("JC4827B043N", "a.yaml", own, &[])
        .exits(1)
        .says("height: 280");
    let higher = check(
        "JC4827B043N",
        "a.yaml",
        rpi("480x280", "9MHz", [8, 4, 39], [2, 4, 6]),
        &[],
    );
    assert!(!higher.ok().contains("height: 272"));
}

#[test]
fn advice_keeps_to_what_the_files_chip_and_memory_feed() {
    let display = rpi("800x480", "15MHz", [210, 30, 16], [22, 13, 10]);
    let host = "esp32: {variant: esp32s3}\npsram: {mode: octal}\n";
    let run = check("JC8048B070N", "a.yaml", format!("{host}{display}"), &[]);
    let run = run.exits(1).says("only with --waive 1/tCLK");
    assert!(!run.stdout.contains("pclk_frequency"), "{}", run.stdout);
}

#[test]
fn what_esphome_would_refuse_or_hide_is_named() {
    let display = rpi("800x480", "33MHz", [210, 30, 16], [22, 13, 10]);
    let misspelt = display.replace("vsync_front_porch", "vsync_frontporch");
    check("AT070TN92", "a.yaml", misspelt, &[])
        .exits(2)
        .says("did you mean `vsync_front_porch`");
    let model = "display:\n- {platform: mipi_rgb, model: T-RGB-2.1}";
    check("", "a.yaml", model, &[])
        .exits(2)
        .says("esphome config");
}

/// RM0385: 25 MHz / PLLM x PLLSAIN / PLLSAIR / PLLSAIDIVR.
#[test]
fn cubes_dividers_give_the_clock() {
    let source =
        "void f(void) { osc.PLL.PLLM = 25; clk.PLLSAI.PLLSAIN = 192; clk.PLLSAI.PLLSAIR = 5;
        clk.PLLSAIDivR = RCC_PLLSAIDIVR_4; h.Init.HorizontalSync = 40; h.Init.VerticalSync = 9;
        h.Init.AccumulatedHBP = 53; h.Init.AccumulatedVBP = 11; h.Init.AccumulatedActiveW = 533;
        h.Init.AccumulatedActiveH = 283; h.Init.TotalWidth = 565; h.Init.TotalHeigh = 285; }";
    check("", "a.c", source, &[])
        .exits(2)
        .says("--source-clock");
    check("", "a.c", source, &["--source-clock", "25MHz"])
        .says("9.6 MHz, H 480/32/41/13")
        .ok();
}

#[test]
fn an_overlay_may_have_the_size_beside_its_timing() {
    let overlay = "&own { width = <480>; height = <640>; display-timings { compatible = \"zephyr,panel-timing\";
        clock-frequency = <20000000>; hsync-len = <4>; hfront-porch = <6>; hback-porch = <8>;
        vsync-len = <2>; vfront-porch = <9>; vback-porch = <7>; }; };";
    check("", "a.overlay", overlay, &[])
        .says("H 480/6/4/8, V 640/9/2/7")
        .ok();
}
