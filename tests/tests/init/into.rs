//! A vendor's file as a whole panel, and as what completes a sheet with no timing.

use panel_gen_tests::Sandbox;
use serde_json::{Value, json};

use crate::{panel_with, resolved};

const CODE: &str =
    "#define Width 480\n#define Height 800\n#define HFP 30\n#define HSA 10\n#define HBP 20
#define VFP 16\n#define VSA 4\n#define VBP 12\n#define PCLK 27.5\nLanes(2);
RST = 0; Delay(15); RST = 1; Delay(50);
Put(0x03, 0xB9, 0xF1, 0x12); Put(0x02, 0xCC, 0x0B); Put(0x01, 0x11); Delay(120); Put(0x01, 0x29);";

/// As `import` writes the file of a sheet that prints no timing, with a note of the user's.
const SHEET: &str = r#"// Bought in März.
(
    format: 1,
    part: "MY043",
    questions: [
        "the datasheet prints no timing, which usually comes with the vendor's init code; ask for it",
    ],
    resolution: (480, 800), // from the drawing
    interface: (bus: Dsi(4), needs_init: "the vendor's commands"),
    timing: [],
    // To do: add the init sequence, from the vendor's init code.
    // `panel-gen import INIT-FILE --into THIS-FILE` does that. Or type it in:
    // init: (bus: Dsi, source: "..", commands: [(command: 0x.., data: [0x..], delay_ms: ..)]),
    connectors: [(name: "CN1", pins: [(pin: 1, name: "LCD_RST", is: Other)])],
)
"#;

#[track_caller]
fn assert_is_the_code_s(panel: &Value) {
    let timing = &panel["timing"];
    let parts = |axis: &str| {
        ["active", "front_porch", "sync", "back_porch"].map(|part| timing[axis][part].clone())
    };
    assert_eq!(
        json!([parts("h"), parts("v")]),
        json!([[480, 30, 10, 20], [800, 16, 4, 12]])
    );
    assert_eq!(timing["pixel_clock_hz"], 27_500_000);
    assert_eq!(panel["bus"], json!({"Dsi": 2}));
    assert_eq!(panel["init"]["bus"], "Dsi");
    assert_eq!(panel["init"]["commands"][0]["data"], json!([0xF1, 0x12]));
    let waits: Vec<_> = panel["power"]["on"]
        .as_array()
        .unwrap()
        .iter()
        .filter_map(|it| it["min_wait_us"].as_u64())
        .collect();
    assert_eq!(waits, [15_000, 50_000]);
}

#[test]
fn a_plain_import_takes_the_head_and_the_sequence() {
    let folder = Sandbox::new();
    folder.write("code.txt", CODE);
    folder.panel_gen(&["import", "code.txt"]).ok();
    assert_is_the_code_s(&resolved(&folder, "code.ron"));
}

#[test]
fn init_code_settles_the_question_and_every_other_line_stays() {
    for (source, line_end) in [(&["code.txt"][..], "\n"), (&["--init", "code.txt"], "\r\n")] {
        let folder = Sandbox::new();
        folder
            .write("code.txt", CODE)
            .write("a.ron", SHEET.replace('\n', line_end));
        folder
            .panel_gen(&["lint", "a.ron"])
            .exits(1)
            .says("prints no timing");
        folder
            .panel_gen(&[&["import", "--into", "a.ron"], source].concat())
            .ok();
        assert_is_the_code_s(&resolved(&folder, "a.ron"));

        let text = folder.read("a.ron");
        assert_eq!(text.matches('\n').count(), text.matches(line_end).count());
        assert!(text.contains("High(\"LCD_RST\")"), "{text}");
        let lines = SHEET.lines().enumerate();
        let gone: Vec<usize> = lines
            .filter(|(_, line)| !text.lines().any(|it| it == *line))
            .map(|(at, _)| at + 1)
            .collect();
        assert_eq!(gone, [5, 6, 9, 10, 11, 12, 13], "{text}");
    }
}

#[test]
fn a_modeline_gives_the_timing_after_code_that_had_none() {
    let folder = Sandbox::new();
    let sheet = SHEET.replace("(480, 800)", "(0, 0)");
    folder
        .write("code.txt", "W_C(0x11); W_C(0x29);")
        .write("a.ron", sheet);
    let into =
        |source: &[&str]| folder.panel_gen(&[&["import", "--into", "a.ron"], source].concat());
    into(&["code.txt"]).exits(1).says("prints no timing");
    into(&["code.txt"]).exits(2).says("--force");
    into(&["--modeline", "27.5 480 510 520 540 800 816 820 832"]).ok();
    let panel = resolved(&folder, "a.ron");
    assert_eq!(panel["timing"]["v"]["active"], 800);
    assert_eq!(panel["init"]["commands"][1]["command"], 0x29);
}

#[test]
fn a_source_for_another_panel_leaves_an_open_question() {
    let folder = Sandbox::new();
    folder
        .write("code.txt", CODE.replace("800", "854"))
        .write("a.ron", SHEET);
    let run = folder.panel_gen(&["import", "code.txt", "--into", "a.ron"]);
    run.exits(1).says("480x800, and code.txt as 480x854");
}

#[test]
fn a_file_that_has_a_timing_keeps_it() {
    let folder = Sandbox::new();
    folder
        .write("code.txt", CODE)
        .write("a.ron", panel_with(""));
    let run = folder.panel_gen(&["import", "code.txt", "--into", "a.ron"]);
    run.exits(0).says("keeps its own timing");
    let panel = resolved(&folder, "a.ron");
    assert_eq!(
        (&panel["timing"]["v"]["active"], &panel["init"]["bus"]),
        (&json!(480), &json!("Spi3Wire"))
    );
}

#[test]
fn the_hint_s_flag_settles_a_call_with_either_command() {
    let folder = Sandbox::new();
    folder.write(
        "code.txt",
        CODE.replace("Delay(120);", "Delay(120); Blink();"),
    );
    for source in [&["code.txt"][..], &["--init", "code.txt"]] {
        let import = |more: &[&str]| folder.panel_gen(&[&["import"], source, more].concat());
        import(&[]).exits(2).says("--call Blink=");
        import(&["--call", "Blink=often"])
            .exits(2)
            .says("write NAME=MEANING");
        import(&["--call", "Blink=nothing"]).ok();
    }
}

#[test]
fn a_spreadsheet_saved_as_csv_in_gbk_is_read() {
    // The title is 初始化, and the comma after 0x11 is a full-width one.
    let text = b"\xB3\xF5\xCA\xBC\xBB\xAF\r\nRegister;Parameter\r\n0x44;\"0x01,0x02\"\r\n;0x03\r\n0x11\xA3\xAC0x00\r\ndelay 100ms;\r\n0x29;\r\n";
    let folder = Sandbox::new();
    folder.write("code.csv", text);
    let block = folder.panel_gen(&["import", "--init", "code.csv"]).ok();
    let commands = "(command: 0x44, data: [0x01, 0x02, 0x03]),(command: 0x11, data: [0x00], delay_ms: 100),(command: 0x29),";
    assert!(
        block
            .lines()
            .map(str::trim)
            .collect::<String>()
            .contains(commands),
        "{block}"
    );
}

#[test]
fn the_bus_that_is_assumed_in_the_end_is_named_once() {
    let folder = Sandbox::new();
    // Pins with no serial line among them would settle the bus.
    folder
        .write("code.txt", CODE.replace("Lanes(2);", ""))
        .write("a.ron", SHEET.replace("connectors:", "// connectors:"));
    let run = folder.panel_gen(&["import", "code.txt", "--into", "a.ron"]);
    let run = run.exits(0).says("assumed to be MIPI DSI");
    assert_eq!(run.stderr.matches("the bus is assumed").count(), 1);
}

#[test]
fn a_library_s_file_with_no_timing_still_gives_its_commands() {
    let folder = Sandbox::new();
    let code = "void make() { esp_lcd_new_panel_dpi(bus, config, out); }
                void start() { WriteComm(0xCC); WriteData(0x0B); \
                WriteComm(0x11); Delay(120); WriteComm(0x29); }";
    folder.write("code.c", code).write("a.ron", panel_with(""));
    let run = folder.panel_gen(&["import", "code.c", "--into", "a.ron"]);
    run.exits(0).says("no timing found");
    assert_eq!(folder.read("a.ron").matches("(command:").count(), 3);
}
