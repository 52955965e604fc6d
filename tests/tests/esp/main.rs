//! The targets for ESP32 software, and the built-in boards that have an ESP32.

mod boards;
mod circuitpython;
mod compiled;
mod dsi;
mod full;
mod limits;
mod refusals;
mod tasmota;

use panel_gen_tests::{Run, Sandbox, root};

const LIBRARIES: [&str; 3] = ["esphome", "arduino-gfx", "lovyangfx"];

/// Red and blue are swapped, so the bus has 1 to 16 from its least significant bit.
const PINS: &str = "wiring: Rgb565, color_order: Bgr, gpio: (
    clock: 21, hsync: 38, vsync: 39, de: 40, reset: 41, enable: 42, backlight: 0,
    red: [1, 2, 3, 4, 5], green: [6, 7, 8, 9, 10, 11], blue: [12, 13, 14, 15, 16],
    init_select: 17, init_clock: 18, init_data: 47)";

/// The delays lie on each side of what one byte holds, and 255 means 500 to LovyanGFX.
const COMMANDS: &str = "
    (command: 0xF0, data: [1, 2, 3, 4, 5, 6, 7, 8, 9], delay_ms: 254),
    (command: 0x3A, data: [0x55], delay_ms: 255),
    (command: 0x36, data: [0x40]), (command: 0xFF, data: [0xFF, 0]), (command: 0x21),
    (command: 0x11, delay_ms: 600), (command: 0x29)";

/// `COMMANDS` on the wire: `C` is a command, `D` a byte of data, and `W` a wait in milliseconds.
const SENT: &str = "CF0 D01 D02 D03 D04 D05 D06 D07 D08 D09 W254 C3A D55 W255 C36 D40 \
                    CFF DFF D00 C21 C11 W600 C29";

fn init(bus: &str, commands: &str) -> String {
    format!("init: (bus: {bus}, source: \"a test\", wait_ms: 7, commands: [{commands}])")
}

/// A folder with `board.ron`, whose panel has a typical timing in which no two parts are equal.
fn board(interface: &str, fields: &str) -> Sandbox {
    let folder = Sandbox::new();
    let panel = format!(
        "(format: 1, part: \"OWN\", resolution: (480, 270), interface: ({interface}),
          timing: [(modes: [SyncDe, De], rows: [
            (of: Clock, min: 1, typ: 10, max: 30, unit: \"MHz\"),
            (of: HFrontPorch, exactly: 5, unit: \"pixel\"),
            (of: HSync, exactly: 7, unit: \"pixel\"),
            (of: HBackPorch, exactly: 127, unit: \"pixel\"),
            (of: VFrontPorch, exactly: 13, unit: \"line\"),
            (of: VSync, exactly: 3, unit: \"line\"),
            (of: VBackPorch, exactly: 17, unit: \"line\")])])"
    );
    let board = format!("(format: 1, name: \"lcd\", panel: \"own.ron\", {fields})");
    folder.write("own.ron", panel).write("board.ron", board);
    folder
}

/// The interface that ESPHome can drive, on a bus.
fn usual(bus: &str) -> String {
    format!("bus: {bus}, hsync: ActiveLow, vsync: ActiveLow, de: ActiveHigh, sample_edge: Falling")
}

/// A folder with a built-in board as `board.ron`, under the name `lcd`.
fn example(name: &str) -> Sandbox {
    let path = root().join(format!("datasheets/boards/{name}.ron"));
    let text = std::fs::read_to_string(path).unwrap();
    let folder = Sandbox::new();
    folder.write(
        "board.ron",
        text.replace(&format!("name: \"{name}\""), "name: \"lcd\""),
    );
    folder
}

/// The built-in boards with an ESP32-S3.
fn esp32_boards() -> Vec<String> {
    let arguments = ["list", "--boards", "--json", "esp32s3"];
    let listed = Sandbox::new().panel_gen(&arguments).json();
    let name = |entry: &serde_json::Value| entry["board"].as_str().unwrap().to_owned();
    let names: Vec<String> = listed.as_array().unwrap().iter().map(name).collect();
    assert!(names.len() >= 20);
    names
}

/// A generated file as one line, without the marks that continue a comment.
fn flowed(text: &str) -> String {
    let words = text.split_whitespace();
    let words = words.filter(|word| !["#", "*", "//"].contains(word));
    words.collect::<Vec<_>>().join(" ")
}

fn generate(folder: &Sandbox, target: &str) -> Run {
    folder.panel_gen(&["generate", "board.ron", "--target", target, "-o", "-"])
}

/// The words of a trace, with waits that follow each other added up.
fn joined_waits(trace: &str) -> String {
    let wait = |word: &str| word.strip_prefix('W')?.parse::<u32>().ok();
    let mut words: Vec<String> = Vec::new();
    for word in trace.split_whitespace() {
        match (words.last().and_then(|last| wait(last)), wait(word)) {
            (Some(before), Some(ms)) => *words.last_mut().unwrap() = format!("W{}", before + ms),
            _ => words.push(word.to_owned()),
        }
    }
    words.join(" ")
}

/// The sequence of Guition's demo, as `SENT` writes one.
fn guition_sent() -> String {
    let commands = "01 W120; FF 77 01 00 00 10; C0 3B 00; C1 0D 02; C2 31 05; CD 00;
        B0 00 11 18 0E 11 06 07 08 07 22 04 12 0F AA 31 18;
        B1 00 11 19 0E 12 07 08 08 08 22 04 11 11 A9 32 18; FF 77 01 00 00 11;
        B0 60; B1 32; B2 07; B3 80; B5 49; B7 85; B8 21; C1 78; C2 78; E0 00 1B 02;
        E1 08 A0 00 00 07 A0 00 00 00 44 44; E2 11 11 44 44 ED A0 00 00 EC A0 00 00;
        E3 00 00 11 11; E4 44 44; E5 0A E9 D8 A0 0C EB D8 A0 0E ED D8 A0 10 EF D8 A0;
        E6 00 00 11 11; E7 44 44; E8 09 E8 D8 A0 0B EA D8 A0 0D EC D8 A0 0F EE D8 A0;
        EB 02 00 E4 E4 88 00 40; EC 3C 00; ED AB 89 76 54 02 FF FF FF FF FF FF 20 45 67 98 BA;
        FF 77 01 00 00 13; E5 E4; FF 77 01 00 00 00; 3A 60 W10; 11 W120; 29";
    let word = |(index, word): (usize, &str)| match index {
        0 => format!("C{word}"),
        _ if word.starts_with('W') => word.to_owned(),
        _ => format!("D{word}"),
    };
    let words = commands.split(';');
    let words = words.flat_map(|command| command.split_whitespace().enumerate().map(word));
    words.collect::<Vec<_>>().join(" ")
}
