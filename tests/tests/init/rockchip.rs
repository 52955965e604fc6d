//! The target `rockchip`.

use panel_gen_tests::Sandbox;

use crate::trees::{ROCKCHIP, TIMING};
use crate::{link, listing, resolved, steps};

/// A folder with `a.ron`, in which `from` has become `to`.
fn with_panel(from: &str, to: &str) -> Sandbox {
    let folder = Sandbox::new();
    let tree = format!("&dsi {{ panel@0 {{ {ROCKCHIP} display-timings {{ {TIMING} }}; }}; }};");
    // Rockchip's host has no packed format.
    folder.write("a.dtsi", tree.replace("RGB666_PACKED", "RGB666"));
    folder.panel_gen(&["import", "a.dtsi", "-o", "a.ron"]).ok();
    let text = folder.read("a.ron");
    assert!(text.contains(from), "{text}");
    folder.write("a.ron", text.replacen(from, to, 1));
    folder
}

fn with_board(device_tree: &str) -> Sandbox {
    let folder = with_panel("", "");
    let board = format!(r#"(format: 1, panel: "a.ron", device_tree: ({device_tree}))"#);
    folder.write("board.ron", board);
    folder
}

/// The overlay, which is also in `out.dtso`, on one line.
fn generate(folder: &Sandbox, input: &str) -> String {
    let words = ["generate", input, "-t", "rockchip", "-o", "out.dtso"];
    folder.panel_gen(&words).ok();
    let text = folder.read("out.dtso");
    let words = text.split_whitespace().filter(|word| *word != "*");
    words.collect::<Vec<_>>().join(" ")
}

fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in {text}");
    }
}

#[test]
fn a_tree_comes_back_with_the_same_numbers_and_rows() {
    let folder = with_panel("", "");
    let overlay = generate(&folder, "a.ron");
    assert_has(
        &overlay,
        &[
            "dsi,flags = <0xa01>; dsi,format = <1>;",
            "dsi,lanes = <2>; prepare-delay-ms = <2>; reset-delay-ms = <10>; init-delay-ms = <30>; \
             enable-delay-ms = <40>; disable-delay-ms = <50>; unprepare-delay-ms = <60>;",
            "init-sequence = [ 29 00 03 b9 f1 12 23 00 02 cc 0b 15 00 02 36 00 05 fa 01 11 05 32 01 29 ];",
            "exit-sequence = [ 05 14 01 28 05 78 01 10 ];",
        ],
    );
    assert!(!overlay.contains("Not kept"), "{overlay}");

    folder
        .panel_gen(&["import", "out.dtso", "-o", "b.ron"])
        .ok();
    let [before, after] = ["a.ron", "b.ron"].map(|file| resolved(&folder, file));
    assert_eq!(before["timing"], after["timing"]);
    assert_eq!(link(&before), link(&after));
    for (sequence, phase) in [("commands", "on"), ("exit", "off")] {
        let told = |panel: &serde_json::Value| {
            (
                listing(&panel["init"][sequence]),
                steps(&panel["power"][phase]),
            )
        };
        assert_eq!(told(&before), told(&after));
    }
    folder.panel_gen(&["check", "a.ron", "out.dtso"]).ok();
}

#[test]
fn a_wait_that_no_byte_holds_goes_on_over_rows_that_do_nothing() {
    let overlay = generate(&with_panel("delay_ms: 250", "delay_ms: 600"), "a.ron");
    assert_has(
        &overlay,
        &["05 ff 01 11 05 ff 01 00 05 5a 01 00 05 32 01 29"],
    );
}

#[test]
fn the_board_s_wiring_gets_the_driver_s_names() {
    let folder = with_board(
        r#"attach: "dsi1", supply: "vcc_lcd", reset_gpio: (controller: "gpio3", line: 5),
           enable_gpio: (controller: "gpio1", line: 2)"#,
    );
    assert_has(
        &generate(&folder, "board.ron"),
        &[
            "&dsi1 {",
            "power-supply = <&vcc_lcd>;",
            "enable-gpios = <&gpio1 2 0>;",
            "reset-gpios = <&gpio3 5 1>;",
        ],
    );
}

#[test]
fn an_order_that_the_driver_cannot_keep_is_named_and_loses_no_wait() {
    let folder = with_panel("Init, Signals", "Signals, Init");
    let text = folder.read("a.ron");
    folder.write(
        "a.ron",
        text.replace("(Signals, Backlight)", "(Init, Backlight)"),
    );
    assert_has(
        &generate(&folder, "a.ron"),
        &[
            "simple-panel-dsi has one order of steps",
            "init-delay-ms = <30>; enable-delay-ms = <40>;",
        ],
    );
}

#[test]
fn what_the_driver_cannot_send_is_refused() {
    let refused = |folder: &Sandbox, input| {
        folder
            .panel_gen(&["generate", input, "-t", "rockchip", "-o", "-"])
            .exits(1)
    };
    generate(&with_panel("0xF1, 0x12", &"0, ".repeat(254)), "a.ron");
    let folder = with_panel("0xF1, 0x12", &"0, ".repeat(255));
    refused(&folder, "a.ron").says("255 bytes of data");
    refused(&with_panel("Rgb666", "Rgb666Packed"), "a.ron").says("rockchip-dsi");
    refused(&folder, "ST7262").says("DSI");
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn the_overlay_merges_onto_a_host_and_is_read_back_from_the_blob() {
    let folder = with_board(r#"reset_gpio: (controller: "gpio3", line: 5)"#);
    generate(&folder, "board.ron");
    folder.write(
        "base.dts",
        r#"/dts-v1/; / { gpio3: gpio { gpio-controller; #gpio-cells = <2>; };
           dsi0: dsi { status = "disabled"; ports { }; }; };"#,
    );
    for (source, blob) in [("base.dts", "base.dtb"), ("out.dtso", "out.dtbo")] {
        folder
            .run("dtc", &["-@", "-I", "dts", "-o", blob, source])
            .ok();
    }
    folder
        .run(
            "fdtoverlay",
            &["-i", "base.dtb", "-o", "all.dtb", "out.dtbo"],
        )
        .ok();
    let rows = folder.run(
        "fdtget",
        &["-tbx", "all.dtb", "/dsi/panel@0", "panel-exit-sequence"],
    );
    assert_eq!(rows.ok(), "5 14 1 28 5 78 1 10\n");
    folder.panel_gen(&["check", "a.ron", "all.dtb"]).ok();
}
