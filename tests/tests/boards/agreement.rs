//! The macro, `solve` and every target read one board file and agree.

use std::fs;

use panel_core::{Axis, Bus, Edge, Level, Panel, Scan};
use panel_gen_tests::{Sandbox, all_targets, root};
use panel_macros::panel;
use regex::Regex;

/// The clock, then active, front porch, sync and back porch across and down.
type Numbers = [u64; 9];

/// The sheet fixes the vertical sync + back porch at 34.
const EVERY_FIELD: Numbers = [24_000_000, 640, 37, 70, 50, 480, 7, 3, 31];
/// 25 MHz / 25 x 144 / 3 / 2.
const DIVIDERS: [(&str, u32); 4] = [
    ("PLLM", 25),
    ("PLLSAIN", 144),
    ("PLLSAIR", 3),
    ("PLLSAIDIVR", 2),
];

fn numbers(panel: &Panel) -> Vec<u64> {
    let parts =
        |axis: Axis| [axis.active, axis.front_porch, axis.sync, axis.back_porch].map(u64::from);
    [
        &[panel.timing.pixel_clock.hz().into()][..],
        &parts(panel.timing.h),
        &parts(panel.timing.v),
    ]
    .concat()
}

fn solved(sandbox: &Sandbox, arguments: &[&str]) -> Vec<u64> {
    let timing = &sandbox
        .panel_gen(&[&["solve", "--json"], arguments].concat())
        .json()["timing"];
    let parts = |axis: &str| {
        ["active", "front_porch", "sync", "back_porch"].map(|part| &timing[axis][part])
    };
    [&[&timing["pixel_clock_hz"]][..], &parts("h"), &parts("v")]
        .concat()
        .iter()
        .map(|value| value.as_u64().unwrap())
        .collect()
}

fn parse(text: &str) -> Vec<u64> {
    text.split_whitespace()
        .map(|word| word.parse().unwrap())
        .collect()
}

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("board.ron", include_str!("every-field.ron"));
    sandbox
}

#[test]
fn the_macro_holds_every_choice() {
    const LCD: Panel = panel!("tests/boards/every-field.ron");
    assert_eq!(numbers(&LCD), EVERY_FIELD);
    assert_eq!(solved(&sandbox(), &["board.ron"]), EVERY_FIELD);
    assert_eq!(
        (LCD.polarity.sample_edge, LCD.wiring, LCD.scan),
        (Edge::Rising, Some(Bus::Rgb565), Scan::Rotate180)
    );
    let straps: Vec<(&str, Level)> = LCD
        .straps
        .iter()
        .filter(|strap| strap.chosen)
        .map(|strap| (strap.pin, strap.level))
        .collect();
    assert_eq!(straps, [("R/L", Level::High), ("U/D", Level::Low)]);
    let clocking = LCD.clocking.unwrap();
    assert_eq!(
        (clocking.controller, clocking.source.unwrap().hz()),
        ("stm32f7-ltdc", 25_000_000)
    );
    assert_eq!(
        clocking
            .settings
            .iter()
            .map(|setting| (setting.name, setting.value))
            .collect::<Vec<_>>(),
        DIVIDERS
    );
}

#[test]
fn arguments_and_flags_override_the_file_alike() {
    const LCD: Panel = panel!("tests/boards/every-field.ron", clock = "25MHz");
    let expected = [&[25_000_000], &EVERY_FIELD[1..]].concat();
    assert_eq!(numbers(&LCD), expected);
    assert_eq!(
        solved(&sandbox(), &["board.ron", "--clock", "25MHz"]),
        expected
    );
    const ICE40: Panel = panel!(TCG104VGLABANN, controller = "ice40", source_clock = "12MHz");
    assert_eq!(
        numbers(&ICE40),
        numbers(&panel!("../examples/boards/ice40-vga.ron"))
    );
}

#[test]
fn the_example_boards() {
    let boards: [(&str, Panel, Numbers); 6] = [
        (
            "esp32s3-wvga",
            panel!("../examples/boards/esp32s3-wvga.ron"),
            [25_000_000, 800, 8, 4, 4, 480, 8, 4, 4],
        ),
        (
            "fixed-clock-vga",
            panel!("../examples/boards/fixed-clock-vga.ron"),
            [24_000_000, 640, 48, 64, 48, 480, 11, 2, 32],
        ),
        (
            "ice40-vga",
            panel!("../examples/boards/ice40-vga.ron"),
            [25_125_000, 640, 16, 96, 48, 480, 11, 2, 32],
        ),
        (
            "imxrt-vga",
            panel!("../examples/boards/imxrt-vga.ron"),
            [25_180_000, 640, 16, 40, 104, 480, 11, 2, 32],
        ),
        (
            "stm32f7-wqvga",
            panel!("../examples/boards/stm32f7-wqvga.ron"),
            [9_000_000, 480, 2, 41, 2, 272, 2, 10, 2],
        ),
        // 55 Hz x 1056 x 628 is 36.47424 MHz, and 25 MHz / 23 x 302 / 9 comes nearest.
        (
            "stm32h7-svga",
            panel!("../examples/boards/stm32h7-svga.ron"),
            [36_473_430, 800, 40, 128, 88, 600, 1, 4, 23],
        ),
    ];
    for (name, panel, expected) in boards {
        let path = root().join(format!("examples/boards/{name}.ron"));
        assert_eq!(numbers(&panel), expected, "{name}");
        assert_eq!(
            solved(&Sandbox::new(), &[path.to_str().unwrap()]),
            expected,
            "{name}"
        );
        Sandbox::new()
            .panel_gen(&["lint", path.to_str().unwrap()])
            .clean();
    }
}

/// What each target must hold for `every-field.ron` in its consumer's convention, without spaces.
const TARGETS: &[(&str, &[&str])] = &[
    (
        "c",
        &[
            "PIXEL_CLOCK_HZ24000000",
            "H_SYNC70",
            "V_FRONT_PORCH7",
            "SAMPLE_ON_FALLING_EDGE0",
        ],
    ),
    (
        "stm32cube",
        &[
            "PIXEL_CLOCK_HZ24000000",
            "HorizontalSync=69,",
            "AccumulatedHBP=119,",
            "TotalHeigh=520,",
            "PCPOLARITY_IIPC",
        ],
    ),
    (
        "esp-idf",
        &[
            "pclk_hz=24000000,",
            "hsync_pulse_width=70,",
            "vsync_front_porch=7,",
            "pclk_active_neg=0,",
        ],
    ),
    (
        "esphome",
        &[
            "pclk_frequency:24000000Hz",
            "hsync_pulse_width:70",
            "vsync_front_porch:7",
            "pclk_inverted:false",
        ],
    ),
    (
        "arduino-gfx",
        &[
            "24000000/*prefer_speed",
            "70/*hsync_pulse_width",
            "7/*vsync_front_porch",
            "0/*pclk_active_neg",
        ],
    ),
    (
        "lovyangfx",
        &[
            "freq_write=24000000;",
            "hsync_pulse_width=70;",
            "vsync_front_porch=7;",
            "pclk_idle_high=0;",
        ],
    ),
    (
        "circuitpython",
        &[
            "\"frequency\":24000000,",
            "\"hsync_pulse_width\":70,",
            "\"vsync_front_porch\":7,",
            "\"pclk_active_high\":True,",
        ],
    ),
    ("tasmota", &["R4,24:V,1,37,70,50,1,7,3,31,0"]),
    (
        "nxp-elcdif",
        &[
            "PIXEL_CLOCK_HZ24000000",
            ".hsw=70,",
            ".vfp=7,",
            "DriveDataOnFallingClkEdge",
            "DataBus16Bit",
        ],
    ),
    (
        "dts",
        &[
            "clock-frequency=<24000000>",
            "hsync-len=<70>",
            "vfront-porch=<7>",
            "pixelclk-active=<0>",
            "<&ltdc_pins>",
        ],
    ),
    (
        "linux-panel-simple",
        &[
            "pixelclock={24000000,",
            "hsync_len={70,",
            "vfront_porch={7,",
            "PIXDATA_SAMPLE_POSEDGE",
        ],
    ),
    (
        "linux-driver",
        &[
            ".clock=24000,",
            ".htotal=640+37+70+50,",
            ".vtotal=480+7+3+31,",
            "PIXDATA_SAMPLE_POSEDGE",
        ],
    ),
    (
        "zephyr",
        &[
            "clock-frequency=<24000000>",
            "hsync-len=<70>",
            "vfront-porch=<7>",
            "pixelclk-active=<1>",
        ],
    ),
    (
        "raspberry-pi",
        &[
            "clock-frequency=24000000",
            "hfp=37,hsync=70,hbp=50",
            "vfp=7,vsync=3,vbp=31",
            "pixclk-invert",
        ],
    ),
    (
        "rust",
        &[
            "Hertz::new(24000000)",
            "front_porch:37,sync:70,",
            "sample_edge:Edge::Rising",
        ],
    ),
    ("modeline", &["640677747797480487490521"]),
    (
        "verilog",
        &[
            "PIXEL_CLOCK_HZ=24000000;",
            "H_SYNC=70;",
            "V_FRONT_PORCH=7;",
            "SAMPLE_ON_FALLING_EDGE=0;",
        ],
    ),
    (
        "systemverilog",
        &[
            "PIXEL_CLOCK_HZ=24000000;",
            "H_SYNC=70;",
            "V_FRONT_PORCH=7;",
            "SAMPLE_ON_FALLING_EDGE=1'b0;",
        ],
    ),
    (
        "vhdl",
        &[
            "PIXEL_CLOCK_HZ:natural:=24000000;",
            "H_SYNC:natural:=70;",
            "SAMPLE_ON_FALLING_EDGE:boolean:=false;",
        ],
    ),
    // It judges by the datasheet's limits, so of the timing it takes only the edge.
    ("verilog-monitor", &["samplesontherisingedge"]),
    (
        "litex",
        &[
            "\"pix_clk\":24000000,",
            "\"h_blanking\":157,",
            "\"h_sync_width\":70,",
            "\"v_sync_offset\":7,",
        ],
    ),
    ("sdc", &["-period41.666", "-clocklcd_pin-max5["]),
    // These are its notes. The suite `fpga` decodes the block.
    ("edid", &["24MHz,H640/37/70/50,V480/7/3/31"]),
    ("html", &["24MHz", "797", "521", "risingedge"]),
];

#[test]
fn every_target_holds_the_timing_and_names_the_dividers() {
    let sandbox = sandbox();
    // This board has no FPGA, whose PLL `verilog-pll` could set.
    let mut targets = all_targets();
    targets.retain(|target| target != "verilog-pll");
    assert_eq!(targets.len(), TARGETS.len(), "each target needs a row here");
    let comment_marks = Regex::new(r"(?m)^\s*(\*|//|#\s|--|;)|\s").unwrap();
    for (target, expected) in TARGETS {
        let text = sandbox
            .panel_gen(&["generate", "board.ron", "--target", target, "-o", "-"])
            .generated();
        let text: String = text
            .lines()
            .map(|line| comment_marks.replace_all(line, ""))
            .collect();
        let dividers = DIVIDERS.map(|(name, value)| format!("{name}={value}"));
        // They stand in the foot, which a binary file does not have.
        let dividers = dividers.iter().filter(|_| *target != "edid");
        for wanted in expected.iter().copied().chain(dividers.map(String::as_str)) {
            assert!(text.contains(wanted), "{target} lacks {wanted}");
        }
    }
}

#[test]
#[ignore = "needs gcc, iverilog and dtc: run tests/run"]
fn the_real_tools_read_the_same_board() {
    let sandbox = sandbox();
    sandbox
        .panel_gen(&["generate", "board.ron", "--out-dir", "."])
        .ok();
    let axis = |axis: &str| {
        ["ACTIVE", "FRONT_PORCH", "SYNC", "BACK_PORCH"].map(|part| format!("{axis}_{part}"))
    };
    let names = [
        &["PIXEL_CLOCK_HZ".to_owned()][..],
        &axis("H"),
        &axis("V"),
        &DIVIDERS.map(|(name, _)| format!("CLOCK_{name}")),
    ]
    .concat();
    let expected = [&EVERY_FIELD[..], &DIVIDERS.map(|(_, value)| value.into())].concat();

    let prints: Vec<String> = names
        .iter()
        .map(|name| format!("printf(\"%ld \", (long)LCD_{name});"))
        .collect();
    sandbox.write(
        "main.c",
        format!(
            "#include <stdio.h>\n#include \"lcd.h\"\nint main(void) {{ {} }}\n",
            prints.concat()
        ),
    );
    sandbox
        .run("gcc", &["-Wall", "-Werror", "main.c", "-o", "main"])
        .clean();
    assert_eq!(
        parse(&sandbox.run(sandbox.path("main"), &[]).ok()),
        expected
    );

    let prints: Vec<String> = names
        .iter()
        .map(|name| format!("$display(LCD_{name});"))
        .collect();
    sandbox.write(
        "top.v",
        format!(
            "module top;\n`include \"lcd.vh\"\ninitial begin {} end\nendmodule\n",
            prints.concat()
        ),
    );
    sandbox.run("iverilog", &["-o", "top", "top.v"]).clean();
    assert_eq!(parse(&sandbox.run("vvp", &["top"]).ok()), expected);

    sandbox.write(
        "base.dts",
        "/dts-v1/; / { ltdc: ltdc { status = \"disabled\"; }; ltdc_pins: pins {}; };",
    );
    sandbox
        .run("dtc", &["-@", "base.dts", "-o", "base.dtb"])
        .clean();
    sandbox
        .run("dtc", &["-@", "lcd.dtso", "-o", "lcd.dtbo"])
        .clean();
    sandbox
        .run(
            "fdtoverlay",
            &["-i", "base.dtb", "-o", "merged.dtb", "lcd.dtbo"],
        )
        .clean();
    let properties = [
        "clock-frequency",
        "hactive",
        "hfront-porch",
        "hsync-len",
        "hback-porch",
        "vactive",
        "vfront-porch",
        "vsync-len",
        "vback-porch",
    ];
    let read = |property: &str| {
        sandbox
            .run("fdtget", &["merged.dtb", "/panel/panel-timing", property])
            .ok()
    };
    assert_eq!(parse(&properties.map(read).concat()), EVERY_FIELD);
    assert_eq!(
        sandbox
            .run("fdtget", &["merged.dtb", "/ltdc", "status"])
            .ok(),
        "okay\n"
    );
}

#[test]
fn a_boards_paths_start_from_its_own_folder_and_reach_the_depfile() {
    let sandbox = Sandbox::new();
    let read = |path: &str| fs::read(root().join(path)).unwrap();
    sandbox.write(
        "hw/parts/panel.ron",
        read("tests/tests/boards/cases/parts/panel.ron"),
    );
    sandbox.write("hw/soc.ron", read("datasheets/controllers/divider.ron"));
    sandbox.write(
        "hw/board.ron",
        r#"(format: 1, panel: "parts/panel.ron", controller: "soc.ron", source_clock: "100 MHz")"#,
    );
    sandbox
        .panel_gen(&[
            "generate",
            "hw/board.ron",
            "--target",
            "c",
            "-o",
            "lcd.h",
            "--depfile",
            "lcd.d",
        ])
        .ok();
    assert!(
        sandbox
            .read("lcd.h")
            .contains("DEMO_PIXEL_CLOCK_HZ  9090909")
    );
    for file in ["hw/board.ron", "hw/parts/panel.ron", "hw/soc.ron"] {
        assert!(sandbox.read("lcd.d").contains(file), "{file}");
    }
}

#[test]
fn a_split_that_the_board_pins_is_not_called_derived() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "board.ron",
        r#"(format: 1, panel: "AT070TN92", mode: Sync,
            pinned: (h_front_porch: 210, h_sync: 20, h_back_porch: 26))"#,
    );
    let report = sandbox.panel_gen(&["solve", "board.ron"]).ok();
    assert!(report.contains("the vertical split"), "{report}");
    assert!(!report.contains("the horizontal split"), "{report}");
}
