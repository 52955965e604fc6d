//! Controller files that users write.

use panel_gen_tests::{Run, Sandbox};

use crate::words;

fn solve(fields: &str, arguments: &str) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write(
        "mine.ron",
        format!("(format: 1, controller: \"mine\", {fields})"),
    );
    sandbox.write("serial.ron", SERIAL);
    sandbox.panel_gen(&words(&format!("solve {arguments} --controller mine.ron")))
}

const DIVIDER: &str = r#"clock: (stages: [(name: "DIV", divide: "1..255", source: "manual")]),"#;
const SERIAL: &str = r#"(format: 1, part: "SERIAL", resolution: (320, 240),
    interface: (bus: SerialRgb888), timing: [(rows: [
    (of: Clock, min: "20", typ: "24", max: "30", unit: "MHz"),
    (of: HSync, min: "3", typ: "90", unit: "clock"),
])])"#;

#[test]
fn an_exact_ceiling_refuses_and_an_approximate_one_warns() {
    let ceiling = |approximate: bool| {
        format!(
            r#"limits: [(of: PixelClock, max: "11 MHz", memory: "slow",
                approximate: {approximate}, source: "manual")]"#
        )
    };
    solve(&ceiling(true), "TCG104VGLABANN --memory slow")
        .exits(0)
        .says("is below the panel's minimum clock");
    solve(&ceiling(false), "TCG104VGLABANN --memory slow")
        .exits(1)
        .says("these 2 limits conflict")
        .says("mine with slow: the pixel clock must be at most 11 MHz")
        .says("allows a pixel clock of 22.66 MHz");
    solve(&ceiling(false), "TCG104VGLABANN").clean();
}

#[test]
fn an_exact_ceiling_within_the_panels_range_moves_the_clock() {
    let fields =
        format!(r#"{DIVIDER} limits: [(of: PixelClock, max: "24.5 MHz", source: "manual")]"#);
    // 600 MHz / 24 is nearer to the typical clock, but above the ceiling.
    let report = solve(&fields, "TCG104VGLABANN --source-clock 600MHz --json").json();
    assert_eq!(report["timing"]["pixel_clock_hz"], 24_000_000);
}

#[test]
fn an_approximate_ceiling_says_what_would_keep_within_it() {
    let fields = format!(
        r#"{DIVIDER} limits: [(of: PixelClock, max: "24.5 MHz", approximate: true,
                source: "a test")]"#
    );
    let run = solve(&fields, "TCG104VGLABANN --source-clock 600MHz --json")
        .says("can ask for it: 24 MHz, H 640/16/96/48");
    assert_eq!(run.json()["timing"]["pixel_clock_hz"], 25_000_000);
}

#[test]
fn a_serial_bus_takes_three_of_the_controllers_clocks_a_pixel() {
    let fields = |serial: bool| {
        format!(
            r#"{DIVIDER} data_pins: (max: 8, serial: {serial}, source: "manual"),
                limits: [(of: HSync, max: 64, source: "manual")]"#
        )
    };
    let report = solve(&fields(true), "serial.ron --source-clock 120MHz --json").json();
    assert_eq!(report["clocking"]["settings"][0]["value"], 5);
    assert_eq!(report["timing"]["pixel_clock_hz"], 8_000_000);
    assert_eq!(report["timing"]["h"]["sync"], 21);
    solve(&fields(false), "serial.ron --source-clock 120MHz")
        .exits(1)
        .says("mine cannot send serial-rgb888");
}

#[test]
fn files_as_windows_saves_them_give_the_same_result() {
    let text = format!("\u{feff}(format: 1,\r\ncontroller: \"mine\",\r\n{DIVIDER})\r\n");
    let sandbox = Sandbox::new();
    sandbox.write(
        "mine.ron",
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>(),
    );
    let report = sandbox
        .panel_gen(&words(
            "solve TCG104VGLABANN --controller mine.ron --source-clock 72MHz --json",
        ))
        .json();
    assert_eq!(report["timing"]["pixel_clock_hz"], 24_000_000);
}

#[test]
fn text_from_the_file_does_not_reach_the_terminal_raw() {
    let fields = r#"description: "a\u{1b}[2J\nb", clock: (stages: [], notes: ["c\u{1b}[2J\nd"])"#;
    let text = solve(fields, "TCG104VGLABANN --source-clock 25MHz").clean();
    assert!(
        text.contains("a [2J b") && text.contains("c [2J d"),
        "{text}"
    );
}

#[test]
fn a_tree_that_is_too_large_to_search_is_refused() {
    let stage = |name: &str, kind: &str| {
        format!(r#"(name: "{name}", {kind}: "1..30000", source: "manual"),"#)
    };
    let stages = [
        stage("A", "multiply"),
        stage("B", "divide"),
        stage("C", "multiply"),
        stage("D", "divide"),
    ]
    .concat();
    solve(
        &format!("clock: (stages: [{stages}])"),
        "TCG104VGLABANN --source-clock 25MHz",
    )
    .exits(1)
    .says("more than 2000000 settings");
}

#[test]
fn a_file_takes_the_limits_of_the_driver_that_it_names() {
    let arguments = "TCG121SVLPBANN --clock 48MHz";
    solve("", arguments).ok();
    solve("driver: Esp32s3", arguments)
        .exits(1)
        .says("mine: the pixel clock must be at most 40 MHz")
        .says("--> mine.ron:1:");
}

#[test]
fn the_driver_and_the_board_cannot_both_choose_the_source() {
    let tree = |more: &str| {
        let input = format!(r#"driver_picks: ["50 MHz", "72 MHz"], {more} source: "manual""#);
        DIVIDER.replace("(stages", &format!("(input: ({input}), stages"))
    };
    let report = solve(&tree(""), "TCG104VGLABANN --clock 24MHz --json").json();
    assert_eq!(report["clocking"]["source_hz"], 72_000_000);
    solve(&tree(""), "TCG104VGLABANN --source-clock 50MHz")
        .exits(2)
        .says("chooses its source clock itself");
    solve(&tree(r#"default: "50 MHz","#), "TCG104VGLABANN")
        .exits(1)
        .says("cannot both choose");
}
