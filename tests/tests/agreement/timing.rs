//! The timing of each panel and mode. The values come from the datasheets and the rule in
//! docs/resolving.md.

use panel_core::Panel;
use panel_gen_tests::Sandbox;
use panel_macros::panel;

const NAMES: [&str; 15] = [
    "PIXEL_CLOCK_HZ",
    "H_ACTIVE",
    "H_FRONT_PORCH",
    "H_SYNC",
    "H_BACK_PORCH",
    "H_TOTAL",
    "V_ACTIVE",
    "V_FRONT_PORCH",
    "V_SYNC",
    "V_BACK_PORCH",
    "V_TOTAL",
    "HSYNC_ACTIVE_HIGH",
    "VSYNC_ACTIVE_HIGH",
    "DE_ACTIVE_HIGH",
    "SAMPLE_ON_FALLING_EDGE",
];

struct Case {
    part: &'static str,
    /// The part, or a file of the repository.
    input: &'static str,
    flags: &'static [&'static str],
    panel: Panel,
    /// In the order of `NAMES`.
    values: [u32; 15],
}

macro_rules! cases {
    ($($part:ident $(from $file:tt)? $(, $key:ident = $value:tt)* => $values:expr;)*) => {
        const CASES: &[Case] = &[$(Case {
            part: stringify!($part),
            input: cases!(@input $part $($file)?),
            flags: &[$(concat!("--", stringify!($key), "=", $value)),*],
            panel: cases!(@panel [$part $($file)?] $(, $key = $value)*),
            values: $values,
        }),*];
    };
    (@input $part:ident) => { stringify!($part) };
    (@input $part:ident $file:tt) => { concat!(env!("CARGO_MANIFEST_DIR"), "/", $file) };
    (@panel [$part:ident] $($rest:tt)*) => { panel!($part $($rest)*) };
    (@panel [$part:ident $file:tt] $($rest:tt)*) => { panel!($file $($rest)*) };
}

const VGA: [u32; 15] = [
    25_180_000, 640, 16, 96, 48, 800, 480, 11, 2, 32, 525, 0, 0, 1, 1,
];
const VGA_ENAB_LOW: [u32; 15] = [
    25_180_000, 640, 16, 40, 104, 800, 480, 11, 2, 32, 525, 0, 0, 1, 1,
];
const SVGA: [u32; 15] = [
    40_000_000, 800, 40, 128, 88, 1056, 600, 1, 4, 23, 628, 0, 0, 1, 1,
];
const AT070: [u32; 15] = [
    33_300_000, 800, 210, 23, 23, 1056, 480, 22, 11, 12, 525, 0, 0, 1, 1,
];
const JC8048: [u32; 15] = [
    33_000_000, 800, 210, 30, 16, 1056, 480, 22, 13, 10, 525, 0, 0, 1, 1,
];
const ST7262: [u32; 15] = [25_000_000, 800, 8, 4, 4, 816, 480, 8, 4, 4, 496, 0, 0, 1, 1];
/// The sheet has no typical values, so each part of a line's blanking is a twentieth of the width.
/// The frame has the porches of its register C1h after a reset.
const ST7701S: [u32; 15] = [
    30_000_000, 480, 24, 24, 24, 552, 864, 2, 2, 2, 870, 0, 0, 1, 0,
];

cases! {
    TCG104VGLABANN => VGA;
    TCG104VGLABANN, mode = "sync-de" => VGA;
    TCG104VGLABANN, mode = "sync" => VGA_ENAB_LOW;
    TCG104VGLABANN, clock = "27.69MHz" => [27_690_000, 640, 47, 96, 48, 831, 480, 11, 2, 32, 525, 0, 0, 1, 1];
    TCG075VGLDA => VGA;
    TCG075VGLDA, mode = "sync" => VGA_ENAB_LOW;
    THG057VG1AC => VGA;
    THG057VG1AC, mode = "sync" => VGA_ENAB_LOW;
    TCG121SVLPBANN => SVGA;
    TCG121SVLPBANN, mode = "sync" => SVGA;
    AT070TN92 => AT070;
    AT070TN92, mode = "sync" => AT070;
    JC8048B070N => JC8048;
    JC8048B070N, mode = "sync" => JC8048;
    LQ043T3DX02 => [9_000_000, 480, 2, 41, 2, 525, 272, 2, 10, 2, 286, 0, 0, 1, 1];
    UE070WV => [33_300_000, 800, 40, 48, 40, 928, 480, 13, 1, 31, 525, 0, 0, 1, 1];
    ST7262 => ST7262;
    ST7262, mode = "sync" => ST7262;
    ST7262, mode = "de" => ST7262;
    ST7701S, clock = "30MHz" => ST7701S;
    ST7701S, mode = "sync", clock = "30MHz" => ST7701S;
    N156HGE => [152_540_000, 1920, 90, 60, 156, 2226, 1080, 6, 9, 47, 1142, 0, 0, 1, 1];
    INVERTED from "data/inverted.ron" => [9_000_000, 480, 8, 4, 39, 531, 272, 5, 2, 10, 289, 1, 0, 0, 0];
}

pub(super) fn has_case(part: &str) -> bool {
    CASES.iter().any(|case| case.part == part)
}

/// Generates one target for each case, and compares what `read` gets back from it.
fn agree(target: &str, file: &str, read: impl Fn(&Sandbox, &Case) -> String) {
    for case in CASES {
        let sandbox = Sandbox::new();
        sandbox
            .panel_gen(
                &[
                    &["generate", case.input, "--target", target, "-o", file],
                    case.flags,
                ]
                .concat(),
            )
            .ok();
        let values: Vec<u32> = read(&sandbox, case)
            .split_whitespace()
            .map(|word| word.parse().unwrap())
            .collect();
        assert_eq!(values, case.values, "{} {:?}", case.part, case.flags);
    }
}

#[test]
fn rustc() {
    for Case {
        part,
        flags,
        panel: Panel {
            timing, polarity, ..
        },
        values,
        ..
    } in CASES
    {
        let axes = [timing.h, timing.v].map(|axis| {
            [
                axis.active.into(),
                axis.front_porch.into(),
                axis.sync.into(),
                axis.back_porch.into(),
                axis.total(),
            ]
        });
        let levels = [
            polarity.hsync.is_high(),
            polarity.vsync.is_high(),
            polarity.de.is_high(),
            polarity.samples_on_falling_edge(),
        ];
        assert_eq!(
            [
                &[timing.pixel_clock.hz()][..],
                &axes[0],
                &axes[1],
                &levels.map(u32::from)
            ]
            .concat(),
            values,
            "{part} {flags:?}"
        );
    }
    assert!(
        CASES
            .iter()
            .all(|case| case.panel.accepts(&case.panel.timing))
    );
}

#[test]
#[ignore = "needs gcc: run tests/run"]
fn gcc() {
    agree("c", "lcd.h", |sandbox, case| {
        let prints = NAMES
            .map(|name| format!("printf(\"%ld \", (long){}_{name});", case.part))
            .concat();
        sandbox.write(
            "main.c",
            format!(
                "#include <stdio.h>\n#include \"lcd.h\"\nint main(void) {{ {prints} return 0; }}\n"
            ),
        );
        sandbox
            .run(
                "gcc",
                &[
                    "-std=c99",
                    "-Wall",
                    "-Wextra",
                    "-Werror",
                    "-pedantic",
                    "main.c",
                    "-o",
                    "main",
                ],
            )
            .clean();
        sandbox.run(sandbox.path("main"), &[]).clean()
    });
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn dtc_and_fdtoverlay() {
    agree("dts", "lcd.dtso", |sandbox, case| {
        sandbox.write("base.dts", "/dts-v1/;\n/ { };\n");
        sandbox
            .run("dtc", &["-@", "-o", "base.dtb", "base.dts"])
            .clean();
        sandbox
            .run(
                "dtc",
                &["-@", "-I", "dts", "-O", "dtb", "-o", "lcd.dtbo", "lcd.dtso"],
            )
            .clean();
        sandbox
            .run(
                "fdtoverlay",
                &["-i", "base.dtb", "-o", "merged.dtb", "lcd.dtbo"],
            )
            .clean();
        let get = |name: &str| -> u32 {
            sandbox
                .run("fdtget", &["merged.dtb", "/panel/panel-timing", name])
                .clean()
                .trim()
                .parse()
                .unwrap()
        };
        let axis = |letter: &str| {
            let parts = ["active", "front-porch", "sync-len", "back-porch"]
                .map(|part| get(&format!("{letter}{part}")));
            [&parts[..], &[parts.iter().sum()]].concat()
        };
        // `pixelclk-active = <1>` drives on the rising edge, so the panel samples on the falling one.
        // An LVDS link has no such edge.
        let edge = if case.panel.bus.unwrap().lvds_mapping().is_some() {
            case.values[14]
        } else {
            get("pixelclk-active")
        };
        let levels = vec![
            get("hsync-active"),
            get("vsync-active"),
            get("de-active"),
            edge,
        ];
        [vec![get("clock-frequency")], axis("h"), axis("v"), levels]
            .concat()
            .iter()
            .map(|value| format!("{value} "))
            .collect()
    });
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn icarus() {
    agree("verilog", "lcd.vh", |sandbox, case| {
        let prints = NAMES
            .map(|name| format!("$display(\"%0d\", {}_{name});", case.part))
            .concat();
        sandbox.write(
            "top.v",
            format!("module top;\n`include \"lcd.vh\"\ninitial begin {prints} end\nendmodule\n"),
        );
        sandbox
            .run("iverilog", &["-g2001", "-Wall", "-o", "top", "top.v"])
            .clean();
        sandbox.run("vvp", &["top"]).clean()
    });
}
