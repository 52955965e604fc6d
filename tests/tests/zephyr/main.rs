//! `--target zephyr`: the clock that it is solved for, what it says, and what it refuses.

mod full;

use panel_gen_tests::{Run, Sandbox, root};
use panel_spec::library;
use regex::Regex;

const H7: &str = "--controller stm32h7-ltdc --source-clock 25MHz";
const F7: &str = "--controller stm32f7-ltdc --source-clock 25MHz";
const ELCDIF: &str = "--controller imxrt-elcdif";

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

fn generate(sandbox: &Sandbox, arguments: &str) -> Run {
    sandbox.panel_gen(&words(&format!(
        "generate --target zephyr -o - {arguments}"
    )))
}

/// A panel for 8 to 10 MHz. The four say whether HSYNC, VSYNC and DE are active high, and whether
/// it samples on the falling edge.
fn sheet(bus: &str, [hsync, vsync, de, falling]: [bool; 4]) -> String {
    let [hsync, vsync, de] = [hsync, vsync, de].map(|high| if high { "High" } else { "Low" });
    let edge = if falling { "Falling" } else { "Rising" };
    format!(
        r#"(format: 1, part: "MINE", resolution: (480, 272),
            interface: (bus: {bus}, hsync: Active{hsync}, vsync: Active{vsync}, de: Active{de},
                        sample_edge: {edge}),
            timing: [(rows: [(of: Clock, min: 8, typ: 9, max: 10, unit: "MHz")])])"#
    )
}

fn board(panel: &str, device_tree: &str) -> String {
    format!(r#"(format: 1, panel: "{panel}", device_tree: ({device_tree}))"#)
}

/// A file's comments as running text.
fn unwrapped(file: &str) -> String {
    let line_break = Regex::new(r"\n \*\s+").unwrap();
    line_break.replace_all(file, " ").into_owned()
}

fn number(overlay: &str, property: &str) -> u64 {
    let found = Regex::new(&format!(r"\t{property} = <(\d+)>")).unwrap();
    found.captures(overlay).unwrap()[1].parse().unwrap()
}

#[test]
fn on_an_imxrt_each_panel_is_legal_at_zephyrs_clock_or_is_refused() {
    let sandbox = Sandbox::new();
    let mut written = Vec::new();
    for part in library::parts() {
        let run = generate(&sandbox, &format!("{part} {ELCDIF} --wiring rgb565"));
        if run.stderr.contains("a DSI panel takes packets") {
            continue;
        }
        if run.code != 0 {
            run.exits(1).says("Zephyr fixes the video PLL");
            continue;
        }
        let number = |property| number(&run.stdout, property);
        // This is `clock_init` in Zephyr's soc.c.
        let made = 46_500_000 / (46_500_000 / number("clock-frequency"));
        let axis = |size, porches: [&'static str; 3]| {
            let [front, sync, back] = porches.map(number);
            format!("{}/{front}/{sync}/{back}", number(size))
        };
        let h = axis("width", ["hfront-porch", "hsync-len", "hback-porch"]);
        let v = axis("height", ["vfront-porch", "vsync-len", "vback-porch"]);
        let check = format!("check {part} --clock {made} --horizontal {h} --vertical {v}");
        sandbox.panel_gen(&words(&check)).ok();
        written.push(part);
    }
    assert!(written.len() >= 6, "{written:?}");
}

#[test]
fn a_timing_that_differs_from_the_other_targets_says_so() {
    let sandbox = Sandbox::new();
    let released_copy = root().join("datasheets/controllers/imxrt-elcdif.ron");
    let released_copy = std::fs::read_to_string(released_copy).unwrap();
    sandbox.write("copy.ron", released_copy.replace("driver: Elcdif,", ""));
    for controller in [ELCDIF, "--controller copy.ron"] {
        let overlay = generate(&sandbox, &format!("TCG104VGLABANN {controller}"))
            .says("`--zephyr 4.4` gives every target this timing")
            .ok();
        assert_eq!(number(&overlay, "clock-frequency"), 23_250_000);
        assert!(
            overlay.contains("Warning: the timing for Zephyr differs"),
            "{overlay}"
        );
    }
    let both = format!("generate TCG104VGLABANN {ELCDIF} --zephyr 4.4 -t c,zephyr --out-dir .");
    let run = sandbox.panel_gen(&words(&both)).exits(0);
    assert!(!run.stderr.contains("differs"), "{}", run.stderr);
    assert!(sandbox.read("tcg104vglabann.h").contains("23250000"));
}

#[test]
fn an_f7_before_4_3_is_refused_where_its_fixed_clock_is_illegal() {
    let sandbox = Sandbox::new();
    generate(&sandbox, &format!("TCG104VGLABANN {F7} --zephyr 3.7"))
        .exits(1)
        .says("9.6 MHz")
        .says("4.3 and later take PLLSAI from the device tree");
    generate(
        &sandbox,
        "TCG104VGLABANN --controller stm32f7-ltdc --clock 25MHz --zephyr 3.7",
    )
    .exits(1)
    .says("--source-clock");
}

#[test]
fn what_the_boards_own_tree_must_give_is_a_warning_in_the_file() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "other.ron",
        r#"(format: 1, controller: "rt1170", driver: Elcdif)"#,
    );
    for (arguments, warning) in [
        (
            "--controller stm32h7-ltdc --clock 25MHz",
            "the overlay sets no PLL",
        ),
        (
            F7,
            "the pixel clock is right only if the system PLL's PLLM is",
        ),
        (
            "--controller imxrt-elcdif --zephyr 4.1",
            "Zephyr 4.1 requires",
        ),
        (
            "--controller other.ron",
            "the clock that Zephyr makes on rt1170 is not known",
        ),
    ] {
        let overlay = generate(&sandbox, &format!("TCG104VGLABANN {arguments}")).ok();
        assert!(
            unwrapped(&overlay).contains(&format!("Warning: {warning}")),
            "{overlay}"
        );
    }
}

#[test]
fn what_it_leaves_out_of_a_board_is_named() {
    let sandbox = Sandbox::new();
    let block = r#"supply: "vcc", enable_gpio: (controller: "gpio", line: 1),
        backlight: (pwm: "pwm1", frequency: "1 kHz", enable_gpio: (controller: "gpio", line: 2))"#;
    sandbox.write("board.ron", board("TCG121SVLPBANN", block));
    for (controller, dropped) in [
        (H7, "'supply' and 'backlight.pwm'"),
        (ELCDIF, "'supply', 'enable_gpio' and 'backlight.pwm'"),
    ] {
        let overlay = unwrapped(&generate(&sandbox, &format!("board.ron {controller}")).ok());
        assert!(
            overlay.contains(&format!("Not kept: the board's {dropped}")),
            "{overlay}"
        );
        assert!(
            overlay.contains("switches the backlight on before the signals start"),
            "{overlay}"
        );
    }
}

#[test]
fn it_needs_a_known_driver_a_known_release_and_a_parallel_bus() {
    let sandbox = Sandbox::new();
    sandbox.write("bare.ron", r#"(format: 1, controller: "my-elcdif")"#);
    let no_bus = sheet("Rgb888", [false; 4]).replace("bus: Rgb888,", "");
    sandbox.write("no-bus.ron", no_bus);
    sandbox.write("dsi.ron", sheet("Dsi(2)", [false; 4]));
    for (arguments, status, message) in [
        ("TCG104VGLABANN", 1, "needs a controller"),
        (
            "ST7262 --controller esp32s3",
            1,
            "no Zephyr driver is known for esp32s3",
        ),
        (
            "ST7262 --controller bare.ron --zephyr 3.5",
            2,
            "Zephyr 3.5 are not known",
        ),
        (
            "ST7262 --controller bare.ron --zephyr lts",
            2,
            "write it like 3.7",
        ),
        ("no-bus.ron --controller bare.ron", 1, "width of the bus"),
        (
            "N156HGE --controller bare.ron",
            1,
            "cannot put out dual-lvds",
        ),
        (
            "dsi.ron --controller bare.ron",
            1,
            "a DSI panel takes packets",
        ),
    ] {
        generate(&sandbox, arguments).exits(status).says(message);
    }
}

#[test]
fn a_value_that_the_driver_would_truncate_is_refused() {
    let sandbox = Sandbox::new();
    for (controller, quantity, most) in [
        ("my-elcdif", "HBackPorch", 255),
        ("my-ltdc", "HTotal", 4096),
    ] {
        sandbox.write(
            "bare.ron",
            format!(r#"(format: 1, controller: "{controller}")"#),
        );
        let run = |value: u32| {
            let rows = format!(r#"rows: [(of: {quantity}, exactly: {value}, unit: "clock"),"#);
            sandbox.write(
                "mine.ron",
                sheet("Rgb888", [false; 4]).replace("rows: [", &rows),
            );
            generate(&sandbox, "mine.ron --controller bare.ron")
        };
        run(most).ok();
        run(most + 1)
            .exits(1)
            .says(&format!("at most {most} clocks"));
    }
}
