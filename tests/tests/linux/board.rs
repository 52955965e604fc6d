//! Faults in a board file's `device_tree` block.

use panel_gen_tests::{Sandbox, assert_snapshot, root};

use crate::{board, generate};

#[test]
fn every_fault_is_reported_at_its_place_in_one_run() {
    let names = r#"        attach: "&ltdc",
        port: "port@01",
        even_link: (attach: "/soc/../x", port: "endpoint"),
        pinctrl: (default: ["good", "1st"], sleep: ["a b"]),
        supply: "/regulators/v3v3",
        enable_gpio: (controller: "gpio>; evil", line: 1),
        enable: ["/", "/a//b", "/a/*/b"],
        backlight: (pwm: "timers2/pwm@1", frequency: "1 kHz", replace: "/backlight", supply: ""),"#;
    let conflicts = r#"        replace: "/panel",
        port: "port",
        even_link: (),
        pinctrl: (sleep: ["asleep"]),
        backlight: (pwm: "pwm1", frequency: "20 MHz", pwm_cells: 2, inverted: true),"#;
    let cells = r#"        backlight: (pwm: "pwm1", frequency: "1 kHz", pwm_cells: 4),"#;
    let sandbox = Sandbox::new();
    let errors = [names, conflicts, cells].map(|block| {
        sandbox
            .write("board.ron", board("N156HGE", block))
            .panel_gen(&["lint", "board.ron"])
            .exits(1)
            .stderr
    });
    assert_snapshot(
        &root().join("tests/tests/linux/board.stderr"),
        &errors.join("\n"),
    );
}

#[test]
fn a_misspelt_field_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "board.ron",
        board(
            "AT070TN92",
            r#"enable_gpio: (controller: "gpio", line: 1, active_lo: true)"#,
        ),
    );
    assert_ne!(
        sandbox
            .panel_gen(&["lint", "board.ron"])
            .says("board.ron:5:")
            .says("active_low")
            .code,
        0
    );
}

#[test]
fn a_bad_attach_flag_is_wrong_usage() {
    for attach in ["&ltdc", "", "lcd-0", "/soc/", "a {}; &b", "/soc/lcd}"] {
        generate(&Sandbox::new(), "dts", &["AT070TN92", "--attach", attach])
            .exits(2)
            .says("not a label or a path");
    }
}

#[test]
fn a_block_that_does_not_suit_the_panel_is_refused() {
    let sandbox = Sandbox::new();
    let run = |panel, block: &str| {
        generate(
            sandbox.write("board.ron", board(panel, block)),
            "dts",
            &["board.ron"],
        )
    };
    run("AT070TN92", r#"attach: "a", even_link: (attach: "b")"#)
        .exits(1)
        .says("not dual-link");
    run("AT070TN92", r#"pinctrl: (default: ["pins"])"#)
        .exits(1)
        .says("--attach");
    generate(&sandbox, "dts", &["board.ron", "--attach", "lcdc"]).ok();

    // N156HGE dims at 190 to 2000 Hz.
    let dimming = |hz| {
        run(
            "N156HGE",
            &format!(r#"backlight: (pwm: "pwm", frequency: "{hz} Hz")"#),
        )
    };
    dimming(189).exits(1).says("minimum of 190 Hz");
    dimming(190).ok();
    dimming(2000).ok();
    dimming(2001).exits(1).says("maximum of 2000 Hz");
}

#[test]
fn the_flag_cannot_put_both_links_on_one_port() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "board.ron",
        board(
            "N156HGE",
            r#"attach: "lvds0", even_link: (attach: "lvds1")"#,
        ),
    );
    generate(&sandbox, "dts", &["board.ron", "--attach", "lvds1"])
        .exits(1)
        .says("both links come from one port");
}

#[test]
fn the_manuals_board_and_modeline_are_right() {
    let page = std::fs::read_to_string(root().join("docs/linux.md")).unwrap();
    let block = |language: &str| {
        page.split(&format!("```{language}\n"))
            .nth(1)
            .unwrap()
            .split("```")
            .next()
            .unwrap()
    };
    let sandbox = Sandbox::new();
    assert!(
        generate(
            sandbox.write("board.ron", block("ron")),
            "dts",
            &["board.ron"]
        )
        .clean()
        .contains("&timers2 {")
    );
    assert!(
        generate(&sandbox, "modeline", &["TCG104VGLABANN"])
            .clean()
            .contains(block("text"))
    );
}
