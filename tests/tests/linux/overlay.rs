//! `--target dts`, read back through dtc, fdtoverlay and fdtget.

use panel_gen_tests::Sandbox;

use crate::tree::{POLARITIES, PORCHES, Tree};
use crate::{KYOCERA, board, generate, sheet, wires, with_sheet};

const TIMING: &str = "/panel/panel-timing";

fn empty(sandbox: &Sandbox) -> Tree<'_> {
    Tree::compile(sandbox, "/dts-v1/; / {};")
}

fn base(sandbox: &Sandbox) -> Tree<'_> {
    Tree::compile(sandbox, include_str!("base.dts"))
}

/// `base.dts` with the overlay of a board.
#[track_caller]
fn on_board<'a>(sandbox: &'a Sandbox, panel: &str, device_tree: &str) -> Tree<'a> {
    base(sandbox.write("board.ron", board(panel, device_tree))).with_generated(&["board.ron"])
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn the_default_overlay_applies_to_an_empty_tree() {
    let sandbox = Sandbox::new();
    let tree = empty(&sandbox).with(&generate(&sandbox, "dts", &["TCG104VGLABANN"]).clean());
    assert_eq!(
        tree.text("/panel", "compatible"),
        "kyo,tcg104vglabann panel-dpi"
    );
    assert_eq!(tree.all("/panel", &["width-mm", "height-mm"]), [211, 158]);
    assert_eq!(
        tree.all(TIMING, &["clock-frequency", "hactive", "vactive"]),
        [25_180_000, 640, 480]
    );
    assert_eq!(tree.all(TIMING, &PORCHES), [16, 96, 48, 11, 2, 32]);
    assert_eq!(tree.all(TIMING, &POLARITIES), [0, 0, 1, 1]);
    assert_eq!(
        tree.cells("/panel", "power-supply"),
        [tree.handle("/regulator-panel")]
    );
    assert_eq!(
        tree.all(
            "/regulator-panel",
            &["regulator-min-microvolt", "regulator-max-microvolt"]
        ),
        [3_300_000; 2]
    );
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn no_built_in_panel_draws_a_warning_from_dtc() {
    let sandbox = Sandbox::new();
    for attach in [
        &[][..],
        &["--attach", "lcdc"],
        &["--attach", "/soc/lcd@1000"],
    ] {
        sandbox
            .panel_gen(
                &[
                    &["generate", "--all", "--target", "dts", "--out-dir", "out"],
                    attach,
                ]
                .concat(),
            )
            .ok();
        let files = sandbox.list("out");
        assert!(files.len() >= 10, "{files:?}");
        for file in files {
            base(&sandbox).with(&sandbox.read(format!("out/{file}")));
        }
    }
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn polarities_follow_the_binding() {
    for wire in wires() {
        let sandbox = with_sheet("Rgb888", wire);
        assert_eq!(
            empty(&sandbox)
                .with_generated(&["mine.ron"])
                .all(TIMING, &POLARITIES),
            wire.map(u32::from)
        );
    }
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn attach_links_and_enables_a_controller_and_warns_about_its_pins() {
    let sandbox = Sandbox::new();
    for (attach, path) in [("lcdc", "/lcdc"), ("/soc/lcd@1000", "/soc/lcd@1000")] {
        let run = generate(&sandbox, "dts", &["TCG104VGLABANN", "--attach", attach])
            .says("pins may not be driven");
        let tree = base(&sandbox).with(&run.ok());
        assert_eq!(tree.text(path, "status"), "okay");
        tree.assert_linked("/panel/port", &format!("{path}/port"));
    }
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn a_board_gives_pins_supply_enable_line_and_backlight() {
    let sandbox = Sandbox::new();
    let tree = on_board(
        &sandbox,
        "TCG121SVLPBANN",
        r#"attach: "lcdc", pinctrl: (default: ["pins_a", "pins_b"], sleep: ["pins_off"]), supply: "vcc",
        enable_gpio: (controller: "gpio", line: 7, active_low: true), enable: ["/soc"],
        backlight: (
            pwm: "timer/pwm", channel: 3, frequency: "300 Hz", inverted: true, supply: "vled",
            pinctrl: (default: ["pins_b"]), enable_gpio: (controller: "gpio", bank: 2, line: 8),
        )"#,
    );
    generate(&sandbox, "dts", &["board.ron"]).clean();
    let [a, b, off, vcc, vled, gpio, pwm, backlight] = [
        "pins_a",
        "pins_b",
        "pins_off",
        "vcc",
        "vled",
        "gpio",
        "/timer/pwm",
        "/backlight-panel",
    ]
    .map(|node| tree.handle(node));
    assert_eq!(tree.text("/lcdc", "pinctrl-names"), "default sleep");
    assert_eq!(
        [
            tree.cells("/lcdc", "pinctrl-0"),
            tree.cells("/lcdc", "pinctrl-1")
        ],
        [vec![a, b], vec![off]]
    );
    assert_eq!(
        tree.all("/panel", &["power-supply", "backlight", "enable-gpios"]),
        [vcc, backlight, gpio, 7, 1]
    );
    assert!(!tree.has("/regulator-panel", "compatible"));
    assert_eq!(
        tree.cells("/backlight-panel", "pwms"),
        [pwm, 3, 3_333_333, 1]
    );
    assert_eq!(
        tree.all("/backlight-panel", &["power-supply", "enable-gpios"]),
        [vled, gpio, 2, 8, 0]
    );
    // The datasheet's t5 and t6.
    assert_eq!(
        tree.all(
            "/backlight-panel",
            &["post-pwm-on-delay-ms", "pwm-off-delay-ms"]
        ),
        [200, 200]
    );
    assert_eq!(tree.cells("/timer/pwm", "pinctrl-0"), [b]);
    for node in ["/lcdc", "/timer", "/timer/pwm", "/soc"] {
        assert_eq!(tree.text(node, "status"), "okay", "{node}");
    }
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn a_pwm_may_have_two_cells() {
    let sandbox = Sandbox::new();
    let tree = on_board(
        &sandbox,
        "TCG121SVLPBANN",
        r#"backlight: (pwm: "pwm", frequency: "1 kHz", pwm_cells: 2)"#,
    );
    assert_eq!(
        tree.cells("/backlight-panel", "pwms"),
        [tree.handle("pwm"), 0, 1_000_000]
    );
    assert_eq!(tree.text("/pwm", "status"), "okay");
    assert!(!tree.has("/backlight-panel", "post-pwm-on-delay-ms"));
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn a_replaced_panel_keeps_its_link_supply_and_backlight() {
    let sandbox = Sandbox::new();
    for replace in [
        r#"replace: "old_panel""#,
        r#"replace: "/old-panel", attach: "old_lcdc""#,
    ] {
        let tree = on_board(&sandbox, "TCG104VGLABANN", replace);
        generate(&sandbox, "dts", &["board.ron"]).clean();
        assert_eq!(
            tree.text("/old-panel", "compatible"),
            "kyo,tcg104vglabann panel-dpi"
        );
        assert_eq!(
            tree.all(
                "/old-panel/panel-timing",
                &["hsync-len", "pixelclk-active", "syncclk-active"]
            ),
            [96, 1, 1]
        );
        assert_eq!(
            tree.all("/old-panel", &["power-supply", "backlight"]),
            ["vcc", "/backlight"].map(|n| tree.handle(n))
        );
        tree.assert_linked("/old-panel/port", "/old-lcdc/port");
        assert!(!tree.has("/panel", "compatible"));
    }
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn a_replaced_panel_takes_a_new_or_an_overridden_backlight_and_loses_its_size() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "mine.ron",
        sheet("MINE", "Rgb888", KYOCERA).replace("mechanics", "// mechanics"),
    );
    for (replace, node) in [
        ("", "/backlight-panel"),
        (r#"replace: "old_backlight""#, "/backlight"),
    ] {
        let block = format!(
            r#"replace: "old_panel", backlight: (pwm: "pwm", frequency: "2 kHz", {replace})"#
        );
        let tree = on_board(&sandbox, "mine.ron", &block);
        assert_eq!(
            tree.all("/old-panel", &["backlight", "width-mm", "height-mm"]),
            [tree.handle(node), 0, 0]
        );
        assert_eq!(
            tree.cells(node, "pwms"),
            [tree.handle("pwm"), 0, 500_000, 0]
        );
    }
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn an_lvds_panel_has_its_mapping_and_any_form_of_port() {
    let cases = [
        ("Vesa24", "vesa-24", "port@a"),
        ("Jeida24", "jeida-24", "ports/port@1"),
        ("Jeida18", "jeida-18", "ports/port"),
    ];
    for (mapping, name, port) in cases {
        let sandbox = with_sheet(&format!("Lvds({mapping})"), KYOCERA);
        let tree = on_board(
            &sandbox,
            "mine.ron",
            &format!(r#"attach: "lvds", port: "{port}""#),
        );
        assert_eq!(
            tree.text("/panel", "compatible"),
            "mine-panel-gen panel-lvds"
        );
        assert_eq!(tree.text("/panel", "data-mapping"), name);
        assert!(!tree.has(TIMING, "pixelclk-active"));
        tree.assert_linked("/panel/port", &format!("/lvds/{port}"));
        if let Some((_, address)) = port.split_once('@') {
            assert_eq!(
                tree.cells(&format!("/lvds/{port}"), "reg"),
                [u32::from_str_radix(address, 16).unwrap()]
            );
        }
    }
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn a_dual_link_has_twice_the_clock_and_odd_pixels_first() {
    let sandbox = Sandbox::new();
    let block = r#"attach: "lvds", port: "ports/port@2", even_link: (port: "ports/port@3")"#;
    let tree = on_board(&sandbox, "N156HGE", block);
    assert_eq!(
        tree.all(TIMING, &["clock-frequency", "hactive", "vactive"]),
        [152_540_000, 1920, 1080]
    );
    assert_eq!(tree.text("/panel", "data-mapping"), "jeida-18");
    for (input, pixels, output) in [(0, "odd", 2), (1, "even", 3)] {
        let input = format!("/panel/ports/port@{input}");
        assert!(tree.has(&input, &format!("dual-lvds-{pixels}-pixels")));
        tree.assert_linked(&input, &format!("/lvds/ports/port@{output}"));
    }
    let tree = on_board(
        &sandbox,
        "N156HGE",
        r#"attach: "lvds", even_link: (attach: "/soc/lcd@1000")"#,
    );
    tree.assert_linked("/panel/ports/port@1", "/soc/lcd@1000/port");
    assert_eq!(tree.text("/soc/lcd@1000", "status"), "okay");

    let one_port = generate(&sandbox, "dts", &["N156HGE", "--attach", "lvds"])
        .says("even_link")
        .ok();
    base(&sandbox)
        .with(&one_port)
        .assert_linked("/panel/port", "/lvds/port");
}

#[test]
fn what_the_bindings_cannot_state_is_refused() {
    let refused = |sheet: String, why: &str| {
        let sandbox = Sandbox::new();
        let run = generate(sandbox.write("mine.ron", sheet), "dts", &["mine.ron"])
            .exits(1)
            .says(why);
        assert_eq!(run.stdout, "");
    };
    refused(sheet("MINE", "SerialRgb888", KYOCERA), "serial RGB");
    refused(sheet("MINE", "Lvds(Unknown)", KYOCERA), "data mapping");
    refused(
        sheet("MINE", "Lvds(Vesa24)", KYOCERA).replace("mechanics", "// mechanics"),
        "size",
    );
}

#[test]
fn the_first_compatible_is_never_one_that_linux_may_have() {
    let sandbox = Sandbox::new();
    for (fields, part, compatible) in [
        (
            r#"vendor_prefix: "edt","#,
            "ETM043080DH6-GP",
            "edt,etm043080dh6-gp-panel-gen",
        ),
        (
            r#"vendor: "Sharp Corporation","#,
            "LQ035Q7DB03",
            "sharp,lq035q7db03-panel-gen",
        ),
        (
            r#"vendor: "Kyocera", vendor_prefix: "kyo","#,
            "TCG070WVLQ",
            "kyo,tcg070wvlq-panel-gen",
        ),
        (
            r#"vendor_prefix: "kyo", kernel_compatible: "kyo,new","#,
            "NEW",
            "kyo,new-panel-gen",
        ),
        (r#"vendor: "\"*/ \\","#, "7 \\\"X", "7-x-panel-gen"),
    ] {
        sandbox.write(
            "mine.ron",
            sheet(part, "", KYOCERA).replace("resolution", &format!("{fields} resolution")),
        );
        let overlay = generate(&sandbox, "dts", &["mine.ron"]).ok();
        assert!(
            overlay.contains(&format!("compatible = \"{compatible}\", \"panel-dpi\";")),
            "{overlay}"
        );
    }
}
