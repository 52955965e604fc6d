//! `--target zephyr`, built into a tree as Zephyr does it: the preprocessor first, then one source.

use panel_gen_tests::Sandbox;

use crate::tree::{POLARITIES, PORCHES, Tree};
use crate::{KYOCERA, board, generate, sheet, wires, with_sheet};

const LTDC: [&str; 2] = ["--controller", "stm32h7-ltdc"];
const ELCDIF: [&str; 2] = ["--controller", "imxrt-elcdif"];
const RGB_888: u32 = 1;
const RGB_565: u32 = 16;

#[track_caller]
fn build<'a>(sandbox: &'a Sandbox, arguments: &[&str]) -> Tree<'a> {
    let overlay = generate(sandbox, "zephyr", arguments).ok();
    let base = "/dts-v1/; / { ltdc: ltdc {}; lcdif: lcdif {}; other: other {}; gpio: gpio { #gpio-cells = <2>; }; pins: pins {}; };";
    let formats = format!(
        "#define PANEL_PIXEL_FORMAT_RGB_888 {RGB_888}\n#define PANEL_PIXEL_FORMAT_RGB_565 {RGB_565}\n"
    );
    sandbox
        .write("zephyr/dt-bindings/display/panel.h", formats)
        .write("all.dts", format!("{base}\n{overlay}"));
    let source = sandbox
        .run(
            "gcc",
            &[
                "-E",
                "-nostdinc",
                "-undef",
                "-I.",
                "-xassembler-with-cpp",
                "all.dts",
            ],
        )
        .clean();
    sandbox
        .write("zephyr.dts", source)
        .run("dtc", &["-@", "-o", "zephyr.dtb", "zephyr.dts"])
        .clean();
    Tree {
        sandbox,
        file: "zephyr.dtb",
    }
}

#[test]
#[ignore = "needs dtc and gcc: run tests/run"]
fn the_controller_has_the_size_and_its_child_the_timing() {
    let sandbox = Sandbox::new();
    for (controller, node) in [
        (LTDC, "/ltdc"),
        (["--controller", "stm32f7-ltdc"], "/ltdc"),
        (ELCDIF, "/lcdif"),
    ] {
        let tree = build(
            &sandbox,
            &[&["TCG121SVLPBANN", "--clock", "40MHz"], &controller[..]].concat(),
        );
        let timing = format!("{node}/display-timings");
        assert_eq!(tree.text("/chosen", "zephyr,display"), node);
        assert_eq!(tree.text(node, "status"), "okay");
        assert_eq!(
            tree.all(node, &["width", "height", "pixel-format"]),
            [800, 600, RGB_888]
        );
        assert_eq!(tree.text(&timing, "compatible"), "zephyr,panel-timing");
        assert_eq!(tree.cells(&timing, "clock-frequency"), [40_000_000]);
        assert_eq!(tree.all(&timing, &PORCHES), [40, 128, 88, 1, 4, 23]);
        assert!(!tree.has(&timing, "hactive") && !tree.has(&timing, "vactive"));
        assert_eq!(tree.has(node, "data-bus-width"), controller == ELCDIF);
    }
}

/// The eLCDIF driver follows the binding. The LTDC driver copies the four into HSPOL, VSPOL, DEPOL and PCPOL,
/// of which Linux's ltdc.c sets the last two for `DE_LOW` and `PIXDATA_DRIVE_NEGEDGE`.
#[test]
#[ignore = "needs dtc and gcc: run tests/run"]
fn ltdc_reads_de_and_the_clock_the_other_way() {
    for wire @ [hsync, vsync, de, falling] in wires() {
        let sandbox = Sandbox::new();
        sandbox.write(
            "mine.ron",
            sheet("MINE", "Rgb888", wire).replace("9.009", "9"),
        );
        let read = |controller: [&str; 2], node| {
            build(
                &sandbox,
                &[&["mine.ron", "--clock", "9MHz"], &controller[..]].concat(),
            )
            .all(node, &POLARITIES)
        };
        assert_eq!(read(ELCDIF, "/lcdif/display-timings"), wire.map(u32::from));
        assert_eq!(
            read(LTDC, "/ltdc/display-timings"),
            [hsync, vsync, !de, !falling].map(u32::from)
        );
    }
}

#[test]
#[ignore = "needs dtc and gcc: run tests/run"]
fn elcdif_has_the_width_of_the_wiring() {
    let sandbox = Sandbox::new();
    for (flags, width, format) in [
        (&["TCG104VGLABANN"][..], "18-bit", RGB_888),
        (&["TCG104VGLABANN", "--wiring", "rgb565"], "16-bit", RGB_565),
        (&["AT070TN92"], "24-bit", RGB_888),
    ] {
        let tree = build(&sandbox, &[flags, &ELCDIF].concat());
        assert_eq!(tree.text("/lcdif", "data-bus-width"), width);
        assert_eq!(tree.cells("/lcdif", "pixel-format"), [format]);
    }
}

#[test]
#[ignore = "needs dtc and gcc: run tests/run"]
fn a_board_names_the_node_its_pins_and_the_enable_line() {
    let sandbox = Sandbox::new();
    let block = r#"attach: "other", pinctrl: (default: ["pins"]), enable_gpio: (controller: "gpio", line: 12), supply: "vcc""#;
    sandbox.write("board.ron", board("TCG104VGLABANN", block));
    let arguments = [&["board.ron", "--clock", "25MHz"], &LTDC[..]].concat();
    let tree = build(&sandbox, &arguments);
    assert_eq!(
        tree.all("/other", &["pinctrl-0", "disp-on-gpios"]),
        [tree.handle("pins"), tree.handle("gpio"), 12, 0]
    );
    generate(&sandbox, "zephyr", &arguments).says("leaves out the board's `supply`");
}

#[test]
fn it_needs_a_controller_with_a_known_driver_and_a_parallel_bus() {
    let sandbox = with_sheet("", KYOCERA);
    generate(&sandbox, "zephyr", &["TCG104VGLABANN"])
        .exits(1)
        .says("needs a controller");
    generate(
        &sandbox,
        "zephyr",
        &[
            "TCG104VGLABANN",
            "--controller",
            "divider",
            "--source-clock",
            "72MHz",
        ],
    )
    .exits(1)
    .says("no Zephyr driver is known for divider");
    sandbox.write("my-elcdif.ron", r#"(format: 1, controller: "my-elcdif")"#);
    let run = |panel| {
        generate(
            &sandbox,
            "zephyr",
            &[panel, "--controller", "my-elcdif.ron"],
        )
        .exits(1)
    };
    run("mine.ron").says("width of the bus");
    run("N156HGE").says("cannot put out dual-lvds");
}

#[test]
fn a_value_that_the_driver_would_truncate_is_refused() {
    let sandbox = Sandbox::new();
    for (controller, back_porch, message) in [("my-elcdif", 256, "256"), ("my-ltdc", 3605, "4097")]
    {
        sandbox.write(
            "controller.ron",
            format!(r#"(format: 1, controller: "{controller}")"#),
        );
        let run = |porch: u32| {
            sandbox.write(
                "mine.ron",
                sheet("MINE", "Rgb888", KYOCERA).replace(": 39,", &format!(": {porch},")),
            );
            generate(
                &sandbox,
                "zephyr",
                &["mine.ron", "--controller", "controller.ron"],
            )
        };
        run(back_porch - 1).ok();
        run(back_porch).exits(1).says(message);
    }
}
