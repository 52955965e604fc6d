//! Overlays built as Zephyr builds them: the preprocessor first, and then its `devicetree` library.
//!
//! Zephyr's own bindings come only with its source. Those here stand in for them, with the
//! properties that each release declares and requires. The library refuses any other property.

use panel_gen_tests::{Sandbox, tools_dir};
use serde_json::{Value, json};

use crate::{ELCDIF, F7, H7, board, generate, sheet, words};

const RELEASES: [&str; 4] = ["3.7", "4.2", "4.3", "4.4"];

/// The bits of `PANEL_PIXEL_FORMAT_`.
const RGB_888: u64 = 1;
const ARGB_8888: u64 = 1 << 3;
const RGB_565: u64 = 1 << 4;
const BGR_565: u64 = 1 << 5;

fn write_bindings(sandbox: &Sandbox, release: &str) {
    let int = |required: bool| json!({"type": "int", "required": required});
    let one_of = |values: &[u64]| json!({"type": "int", "required": true, "enum": values});
    let specifier = |required: bool| json!({"type": "phandle-array", "required": required});
    // JSON is YAML too.
    let write = |compatible: &str, properties: Value, more: Value| {
        let mut binding = json!({"compatible": compatible, "description": "A stand-in"});
        binding["properties"] = properties;
        binding["properties"]["status"] = json!({"type": "string"});
        for (key, value) in more.as_object().into_iter().flatten() {
            binding[key] = value.clone();
        }
        sandbox.write(format!("bindings/{compatible}.yaml"), binding.to_string());
    };
    write("test,clock", json!({}), json!({"clock-cells": []}));
    write(
        "test,gpio",
        json!({}),
        json!({"gpio-cells": ["pin", "flags"]}),
    );

    let pll = json!({"clocks": specifier(true), "div-m": int(true), "mul-n": int(true)});
    let (mut pll3, mut pllsai) = (pll.clone(), pll);
    pll3["div-r"] = int(false);
    if release > "3.7" {
        pll3["fracn"] = int(false);
    }
    pllsai["div-r"] = one_of(&[2, 3, 4, 5, 6, 7]);
    let post_divider = if release < "4.4" {
        "div-divr"
    } else {
        "post-div-r"
    };
    pllsai[post_divider] = one_of(&[2, 4, 8, 16]);
    write("test,pll3", pll3, Value::Null);
    write("test,pllsai", pllsai, Value::Null);

    let mut timing = json!({"clock-frequency": int(false)});
    PORCHES.iter().for_each(|name| timing[name] = int(true));
    POLARITIES
        .iter()
        .for_each(|name| timing[name] = one_of(&[0, 1]));
    write("zephyr,panel-timing", timing, Value::Null);

    let display = json!({
        "width": int(true), "height": int(true),
        "pinctrl-0": {"type": "phandles"}, "pinctrl-names": {"type": "string-array"},
    });
    let (mut ltdc, mut elcdif) = (display.clone(), display);
    ltdc["pixel-format"] = one_of(&[RGB_888]);
    ltdc["disp-on-gpios"] = specifier(false);
    ltdc["bl-ctrl-gpios"] = specifier(false);
    write("st,stm32-ltdc", ltdc, Value::Null);
    // These are the driver's `supported_fmts`, which the real binding does not check.
    elcdif["pixel-format"] = match release {
        "3.7" => one_of(&[BGR_565, ARGB_8888]),
        "4.2" => one_of(&[BGR_565, ARGB_8888, RGB_888]),
        _ => one_of(&[RGB_565, RGB_888]),
    };
    elcdif["backlight-gpios"] = specifier(release < "4.2");
    elcdif["data-bus-width"] = json!({"type": "string", "enum": ["16-bit", "18-bit", "24-bit"]});
    write("nxp,imx-elcdif", elcdif, Value::Null);
}

/// The properties of each node, by its path.
#[track_caller]
fn build(sandbox: &Sandbox, release: &str, arguments: &str) -> Value {
    let overlay = generate(sandbox, &format!("{arguments} --zephyr {release}")).ok();
    let swapped = if release < "4.4" {
        "BGR_565"
    } else {
        "RGB_565X"
    };
    let formats = [
        ("RGB_888", RGB_888),
        ("ARGB_8888", ARGB_8888),
        ("RGB_565", RGB_565),
        (swapped, BGR_565),
    ];
    let formats = formats.map(|(name, bit)| format!("#define PANEL_PIXEL_FORMAT_{name} {bit}\n"));
    let fracn = if release > "3.7" {
        "#define HAS_FRACN"
    } else {
        ""
    };
    write_bindings(sandbox, release);
    sandbox
        .write("zephyr/dt-bindings/display/panel.h", formats.concat())
        .write(
            "all.dts",
            format!("{fracn}\n{}\n{overlay}", include_str!("board.dts")),
        )
        .write("read_tree.py", include_str!("read_tree.py"));
    let preprocess = "-E -P -nostdinc -undef -I. -xassembler-with-cpp all.dts -o zephyr.dts";
    sandbox.run("gcc", &words(preprocess)).clean();
    sandbox.run("dtc", &words("-o zephyr.dtb zephyr.dts")).ok();
    let python = tools_dir().join("devicetree/bin/python");
    sandbox.run(python, &["read_tree.py"]).json()
}

const PORCHES: [&str; 6] = [
    "hfront-porch",
    "hsync-len",
    "hback-porch",
    "vfront-porch",
    "vsync-len",
    "vback-porch",
];
const POLARITIES: [&str; 4] = [
    "hsync-active",
    "vsync-active",
    "de-active",
    "pixelclk-active",
];

#[track_caller]
fn numbers<const N: usize>(node: &Value, names: [&str; N]) -> [u64; N] {
    names.map(|name| {
        node[name]
            .as_u64()
            .unwrap_or_else(|| panic!("no {name} in {node}"))
    })
}

const LIT: &str = r#"backlight: (pwm: "pwm1", frequency: "1 kHz",
    enable_gpio: (controller: "gpio", line: 31, active_low: true))"#;

#[test]
#[ignore = "needs Zephyr's devicetree library: run tests/run --full"]
fn pll3_makes_the_clock_of_the_timing_in_every_release() {
    let sandbox = Sandbox::new();
    for release in RELEASES {
        let tree = build(&sandbox, release, &format!("TCG121SVLPBANN {H7}"));
        let (pll, timing) = (&tree["/pll3"], &tree["/ltdc/display-timings"]);
        let [m, n, r] = numbers(pll, ["div-m", "mul-n", "div-r"]);
        assert_eq!(25_000_000 * n, 40_000_000 * m * r);
        assert_eq!(
            (&pll["status"], &pll["fracn"]),
            (&json!("okay"), &Value::Null)
        );
        assert_eq!(pll["clocks"], json!([["/hse"]]));
        assert_eq!(tree["display"], "/ltdc");
        assert_eq!(numbers(&tree["/ltdc"], ["width", "height"]), [800, 600]);
        assert_eq!(timing["clock-frequency"], 40_000_000);
        assert_eq!(numbers(timing, PORCHES), [40, 128, 88, 1, 4, 23]);
    }
    let internal = "TCG121SVLPBANN --controller stm32h7-ltdc --source-clock 64MHz";
    assert_eq!(
        build(&sandbox, "4.4", internal)["/pll3"]["clocks"],
        json!([["/hsi"]])
    );
}

#[test]
#[ignore = "needs Zephyr's devicetree library: run tests/run --full"]
fn pllsai_is_set_where_the_tree_can_set_it() {
    let sandbox = Sandbox::new();
    for (release, post_divider) in [("4.3", "div-divr"), ("4.4", "post-div-r")] {
        let tree = build(&sandbox, release, &format!("TCG121SVLPBANN {F7}"));
        let [m, n, r, post] = numbers(&tree["/pllsai"], ["div-m", "mul-n", "div-r", post_divider]);
        assert_eq!(25_000_000 * n, 40_000_000 * m * r * post);
    }
    sandbox.write("mine.ron", sheet("Rgb888", [false; 4]));
    let tree = build(&sandbox, "3.7", &format!("mine.ron {F7}"));
    assert_eq!(tree["/pllsai"]["status"], "disabled");
    assert_eq!(tree["/ltdc/display-timings"]["clock-frequency"], 9_600_000);
}

#[test]
#[ignore = "needs Zephyr's devicetree library: run tests/run --full"]
fn elcdif_gets_a_format_that_each_release_takes() {
    let sandbox = Sandbox::new();
    sandbox.write("board.ron", board("TCG104VGLABANN", LIT));
    for (release, deep, narrow) in [
        ("3.7", ARGB_8888, BGR_565),
        ("4.2", ARGB_8888, BGR_565),
        ("4.3", RGB_888, RGB_565),
        ("4.4", RGB_888, RGB_565),
    ] {
        for (wiring, width, format) in [("rgb666", "18-bit", deep), ("rgb565", "16-bit", narrow)] {
            let tree = build(
                &sandbox,
                release,
                &format!("board.ron {ELCDIF} --wiring {wiring}"),
            );
            assert_eq!(tree["/lcdif"]["data-bus-width"], width);
            assert_eq!(tree["/lcdif"]["pixel-format"], format);
            assert_eq!(tree["/lcdif"]["backlight-gpios"], json!([["/gpio", 31, 1]]));
            assert_eq!(
                tree["/lcdif/display-timings"]["clock-frequency"],
                23_250_000
            );
        }
    }
}

/// The eLCDIF driver follows the binding. The LTDC driver copies the four properties into HSPOL,
/// VSPOL, DEPOL and PCPOL, of which the last two mean DE low and driving on the falling edge.
#[test]
#[ignore = "needs Zephyr's devicetree library: run tests/run --full"]
fn ltdc_reads_de_and_the_clock_the_other_way() {
    let sandbox = Sandbox::new();
    // With none set and then each in turn, neither an inverted flag nor a swapped pair can pass.
    for only in 0..5 {
        let wire @ [hsync, vsync, de, falling] = [0, 1, 2, 3].map(|index| index == only);
        sandbox.write("mine.ron", sheet("Rgb888", wire));
        let read = |controller: &str, node: &str| {
            let tree = build(&sandbox, "4.4", &format!("mine.ron {controller}"));
            numbers(&tree[format!("{node}/display-timings")], POLARITIES)
        };
        assert_eq!(read(ELCDIF, "/lcdif"), wire.map(u64::from));
        assert_eq!(
            read(H7, "/ltdc"),
            [hsync, vsync, !de, !falling].map(u64::from)
        );
    }
}

#[test]
#[ignore = "needs Zephyr's devicetree library: run tests/run --full"]
fn a_board_names_the_node_its_pins_and_its_lines() {
    let sandbox = Sandbox::new();
    let block = format!(
        r#"attach: "other", pinctrl: (default: ["pins"]),
           enable_gpio: (controller: "gpio", line: 12), {LIT}"#
    );
    sandbox.write("board.ron", board("TCG104VGLABANN", &block));
    let tree = build(&sandbox, "3.7", &format!("board.ron {H7}"));
    assert_eq!(tree["display"], "/other");
    assert_eq!(tree["/other"]["pinctrl-0"], json!(["/pins"]));
    assert_eq!(tree["/other"]["disp-on-gpios"], json!([["/gpio", 12, 0]]));
    assert_eq!(tree["/other"]["bl-ctrl-gpios"], json!([["/gpio", 31, 1]]));
}
