//! The files of the target `linux-driver`, and the overlay that goes with them.

use super::tree::Tree;
use super::*;

const FILES: [&str; 5] = [
    "Makefile",
    "acme,dsi720-gen.yaml",
    "dkms.conf",
    "panel-compat.h",
    "panel-gen-acme-dsi720.c",
];

fn with_dsi() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("dsi.ron", DSI);
    sandbox
}

fn with_board(fields: &str, device_tree: &str) -> Sandbox {
    let sandbox = with_dsi();
    sandbox.write("board.ron", board_of(fields, device_tree));
    sandbox
}

/// The comments of a C file or an overlay, on one line.
fn prose(file: &str) -> String {
    let words = file.split_whitespace().filter(|word| *word != "*");
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn its_files_are_written_checked_and_depended_on_together() {
    let sandbox = with_dsi();
    let run = |more: &[&str]| {
        let words = [
            "generate",
            "dsi.ron",
            "-t",
            "linux-driver",
            "--out-dir",
            "out",
        ];
        sandbox.panel_gen(&[&words, more].concat())
    };
    run(&["--depfile", "out.d"]).clean();
    assert_eq!(sandbox.list("out"), FILES);
    let rule = sandbox.read("out.d");
    assert!(
        FILES
            .iter()
            .all(|file| rule.contains(&format!("out/{file}"))),
        "{rule}"
    );
    run(&["--check"]).clean();

    for file in FILES {
        let path = format!("out/{file}");
        sandbox.write(&path, sandbox.read(&path) + "\n");
        run(&["--check"]).exits(1).says(&format!("{path} is stale"));
        // Each has our mark, so it is replaced with no copy kept.
        run(&[]).clean();
    }
    assert_eq!(sandbox.list("out"), FILES);

    let alone = generate(&sandbox, "linux-driver", &["dsi.ron"]).says("leaves out panel-compat.h");
    assert_eq!(alone.ok(), sandbox.read("out/panel-gen-acme-dsi720.c"));
}

#[test]
fn several_panels_get_a_folder_each() {
    let sandbox = with_dsi();
    let words = [
        "generate",
        "dsi.ron",
        "AT070TN92",
        "-t",
        "linux-driver",
        "--out-dir",
        "out",
    ];
    sandbox.panel_gen(&words).ok();
    assert_eq!(sandbox.list("out"), ["at070tn92", "dsi720"]);
    assert_eq!(sandbox.list("out/dsi720"), FILES);
}

#[test]
fn what_it_cannot_light_is_refused_by_name() {
    let sandbox = with_dsi();
    let refused = |panel| generate(&sandbox, "linux-driver", &[panel]).exits(1);
    refused("ST7789V")
        .says("the files give none")
        .says("--init");
    refused("N116BGE").says("edp");
    let on_spi = DSI.replace("bus: Dsi,", "bus: Spi3Wire,");
    sandbox.write(
        "dsi.ron",
        on_spi
            .replace(", packet: Dcs", "")
            .replace(", packet: Generic", ""),
    );
    refused("dsi.ron").says("these are for 3-wire SPI");
}

#[test]
fn wiring_that_fits_neither_the_panel_nor_its_bus_is_refused() {
    let (dsi, line) = (r#"panel: "dsi.ron""#, r#"(controller: "gpio", line: 1)"#);
    let (three, four) = (st7701s("Spi3Wire"), st7701s("Spi4Wire"));
    for (fields, tree, why) in [
        (dsi, "", "below a DSI host"),
        (dsi, r#"supplies: {"VCl": "vcc"}"#, "`VCI`"),
        (dsi, r#"supplies: {"VCI": "&vcc"}"#, "is not a label"),
        (
            dsi,
            r#"supply: "vcc""#,
            "IOVCC, VCI and AVDD, which may need different voltages",
        ),
        (dsi, &format!(r#"gpios: {{"TE": {line}}}"#), "has `TE`"),
        (
            dsi,
            &format!(r#"gpios: {{"RESX": {line}}}, reset_gpio: {line}"#),
            "one free pin",
        ),
        (
            dsi,
            r#"attach: "lcdc", i2c: "i2c1""#,
            "takes no commands there",
        ),
        (&three, &format!("reset_gpio: {line}"), "below an SPI bus"),
        (
            &three,
            &format!("spi: (clock_gpio: {line})"),
            "a controller or three lines",
        ),
        (
            &three,
            &format!(r#"spi: (attach: "spi0", dc_gpio: {line})"#),
            "is for 3-wire SPI",
        ),
        (&four, r#"spi: (attach: "spi0")"#, "no `dc_gpio`"),
        (
            &four,
            r#"spi: (attach: "spi0"), replace: "old""#,
            "no use beside `replace`",
        ),
    ] {
        generate(&with_board(fields, tree), "dts", &["board.ron"])
            .exits(1)
            .says(why);
    }
}

#[test]
fn an_spi_panel_keeps_the_generic_overlay_until_its_board_has_a_bus() {
    let sandbox = with_board(&st7701s("Spi3Wire"), r#"attach: "lcdc""#);
    let generic = generate(&sandbox, "dts", &["board.ron"])
        .says("linux-driver")
        .ok();
    assert!(generic.contains("\"panel-dpi\""), "{generic}");
    let source = prose(&generate(&sandbox, "linux-driver", &["board.ron"]).ok());
    assert!(
        source.contains("Add 'spi' to the 'device_tree'"),
        "{source}"
    );

    let sandbox = with_board(
        &st7701s("Spi3Wire"),
        r#"attach: "lcdc", spi: (attach: "spi0")"#,
    );
    let own = generate(&sandbox, "dts", &["board.ron"]).ok();
    assert!(
        own.contains("\"sitronix,st7701s-gen\";") && !own.contains("cannot light"),
        "{own}"
    );
    for duty in [
        "Have VDDI and VDD on",
        "Have the board drive the RESX pin",
        "Light the backlight",
    ] {
        assert!(prose(&own).contains(duty), "{own}");
    }
    let other = prose(
        &generate(&sandbox, "raspberry-pi", &["board.ron"])
            .ok()
            .replace('#', " "),
    );
    assert!(other.contains("Not kept: the board's 'spi'"), "{other}");
}

#[test]
fn what_linux_cannot_keep_and_what_is_assumed_is_named() {
    let sandbox = with_dsi();
    let source = |sheet: String| {
        sandbox.write("dsi.ron", sheet);
        prose(&generate(&sandbox, "linux-driver", &["dsi.ron"]).ok())
    };
    let whole = source(DSI.to_owned());
    assert!(whole.contains("'t7' (at most 900 ms)"), "{whole}");
    assert!(
        !whole.contains("Assumed: a pulse") && !whole.contains("power order"),
        "{whole}"
    );

    let untimed = DSI.lines().filter(|line| !line.contains("OnDelay"));
    let untimed = source(
        untimed
            .collect::<Vec<_>>()
            .join("\n")
            .replace("wait_ms: 25,", ""),
    );
    let assumed = "Assumed: a pulse of 10 ms and 120 ms from its end to the first command.";
    assert!(untimed.contains(assumed), "{untimed}");

    let late_light = source(DSI.replace(
        r#"[Backlight, Low("STBYB"),"#,
        r#"[Low("STBYB"), Backlight,"#,
    ));
    assert!(
        late_light.contains("Keep the power order yourself. Off: STBYB low"),
        "{late_light}"
    );
}

#[test]
fn the_reset_is_the_panels_own_whatever_its_name() {
    for name in ["/RES", "XRES", "LCD_NRST", "RSTB", "RESET#", "GRB"] {
        let sandbox = Sandbox::new();
        let others = r#"on: [High("TP_RST"), High("RESOLUTION"), "#;
        sandbox.write(
            "dsi.ron",
            DSI.replace("RESX", name).replace("on: [", others),
        );
        sandbox
            .panel_gen(&["generate", "dsi.ron", "-t", "linux-driver"])
            .ok();
        let binding = sandbox.read("acme,dsi720-gen.yaml");
        let reset = format!("reset-gpios:\n    description: \"The {name} pin, which is active low");
        assert!(binding.contains(&reset), "{binding}");
    }
}

#[test]
fn long_names_stay_apart_and_within_the_kernels_limits() {
    let compatible = |end: &str| {
        let name = format!("a-board-whose-name-goes-on-and-on-{end}");
        let sandbox = with_board(&format!("name: \"{name}\", {}", st7701s("Spi3Wire")), "");
        let source = generate(&sandbox, "linux-driver", &["board.ron"]).ok();
        let model = source.split("\"sitronix,").nth(1).unwrap();
        model.split('"').next().unwrap().to_owned()
    };
    let [one, other] = ["1", "2"].map(compatible);
    assert!(one != other && one.len() <= 31, "{one} {other}");
}

/// The suite's full part compiles these files, and hands the binding to the schema tools.
#[test]
fn a_files_text_stays_in_comments_and_strings() {
    let sandbox = Sandbox::new();
    sandbox.write("in.ron", hostile_sheet());
    sandbox
        .panel_gen(&[
            "generate",
            "in.ron",
            "-t",
            "linux-driver",
            "--out-dir",
            "out",
        ])
        .ok();
    assert_eq!(sandbox.list("."), ["in.ron", "out"]);
    let quoted = regex::Regex::new(r#"(?s)/\*.*?\*/|"[^"\n]*""#).unwrap();
    for file in sandbox.list("out") {
        assert!(
            file.chars()
                .all(|c| c.is_ascii_alphanumeric() || "-,.".contains(c)),
            "{file}"
        );
        let text = sandbox.read(format!("out/{file}"));
        // A shell and Make would expand it even in a string.
        let is_quoting_enough = file.ends_with(".c") || file.ends_with(".yaml");
        assert_eq!(text.contains("INJECTED"), is_quoting_enough, "{text}");
        assert!(
            !quoted.replace_all(&text, "").contains("INJECTED"),
            "{text}"
        );
    }
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn a_line_has_the_datasheets_level_unless_the_board_inverts_it() {
    for (inverted, [reset, standby]) in [(false, [1, 0]), (true, [0, 1])] {
        let line =
            |number| format!(r#"(controller: "gpio", line: {number}, inverted: {inverted})"#);
        let tree = format!(
            r#"replace: "old_panel", supplies: {{"VCI": "vcc"}}, reset_gpio: {}, gpios: {{"STBYB": {}}}"#,
            line(4),
            line(5)
        );
        let sandbox = with_board(r#"panel: "dsi.ron""#, &tree);
        let tree = Tree::compile(&sandbox, include_str!("base.dts")).with_generated(&["board.ron"]);
        let gpio = tree.handle("gpio");
        assert_eq!(tree.text("/old-panel", "compatible"), "acme,dsi720-gen");
        assert_eq!(
            tree.all("/old-panel", &["reset-gpios", "stbyb-gpios", "vci-supply"]),
            [gpio, 4, reset, gpio, 5, standby, tree.handle("vcc")]
        );
        let unswitched = "/regulator-dsi720-avdd";
        assert_eq!(
            tree.cells("/old-panel", "avdd-supply"),
            [tree.handle(unswitched)]
        );
        assert_eq!(
            tree.cells(unswitched, "regulator-max-microvolt"),
            [5_500_000]
        );
    }
}
