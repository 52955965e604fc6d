//! Init sequences: importing one, the lint, and what firmware gets.

mod drivers;
mod dsi;
mod firmware;
mod import;
mod into;
mod lint;
mod rockchip;
mod trees;

use panel_gen_tests::Sandbox;
use serde_json::Value;

/// A panel of 480 by 480 that agrees with [`COMMANDS`]. `@` stands for further fields.
const PANEL: &str = r#"// A made-up module (with a bracket in this comment.
(
    format: 1,
    part: "MY040",
    resolution: (480, 480), interface: (
        bus: Rgb666, hsync: ActiveLow, vsync: ActiveLow, de: ActiveHigh, sample_edge: Rising),
    timing: [(
        modes: [SyncDe],
        rows: [
            (of: Clock,       typ: "16", unit: "MHz"),
            (of: HSync,       typ: "8",  unit: "clock"),
            (of: HBackPorch,  typ: "30", unit: "clock"),
            (of: HFrontPorch, typ: "10", unit: "clock"),
            (of: VSync,       typ: "4",  unit: "line"),
            (of: VBackPorch,  typ: "12", unit: "line"),
            (of: VFrontPorch, typ: "6",  unit: "line"),
        ],
    )],
@)
"#;

/// One to a line, from line 20 of the panel's file.
const COMMANDS: &str = "\
(command: 0xFF, data: [0x77, 0x01, 0x00, 0x00, 0x10]),
(command: 0xC0, data: [0x3B, 0x00]),
(command: 0xC1, data: [0x0C, 0x06]),
(command: 0xC3, data: [0x00]),
(command: 0x3A, data: [0x60]),
(command: 0x11, delay_ms: 300),
(command: 0x29),
";

fn block(commands: &str) -> String {
    format!("init: (bus: Spi3Wire, source: \"made up\", commands: [\n{commands}]),\n")
}

fn panel_with(fields: &str) -> String {
    PANEL.replace('@', fields)
}

/// What `show --json` says of the resolved panel.
fn resolved(folder: &Sandbox, file: &str) -> Value {
    let shown = folder.panel_gen(&["show", file, "--json"]).ok();
    serde_json::from_str::<Value>(&shown).unwrap()["resolved"].take()
}

/// `B9 F1 12g, 11 +120`, with `g` after a generic packet.
fn listing(commands: &Value) -> String {
    let line = |command: &Value| {
        let bytes = [&command["command"]]
            .into_iter()
            .chain(command["data"].as_array().unwrap());
        let bytes: Vec<String> = bytes
            .map(|it| format!("{:02X}", it.as_u64().unwrap()))
            .collect();
        let kind = if command["packet"] == "Generic" {
            "g"
        } else {
            ""
        };
        let wait = command["delay_ms"].as_u64().filter(|&ms| ms > 0);
        bytes.join(" ") + kind + &wait.map(|ms| format!(" +{ms}")).unwrap_or_default()
    };
    let lines: Vec<String> = commands
        .as_array()
        .into_iter()
        .flatten()
        .map(line)
        .collect();
    lines.join(", ")
}

/// `Supply VDD, +10000 Low RESET`, with the microseconds before each step.
fn steps(waits: &Value) -> String {
    let step = |wait: &Value| {
        let action = wait["action"]
            .to_string()
            .replace(['{', '}', '"'], "")
            .replace(':', " ");
        wait["min_wait_us"]
            .as_u64()
            .map_or(action.clone(), |us| format!("+{us} {action}"))
    };
    let steps: Vec<String> = waits.as_array().unwrap().iter().map(step).collect();
    steps.join(", ")
}

/// The lanes, the format, the mode, and whether there is EoT, a continuous clock and low power.
fn link(panel: &Value) -> String {
    let keys = [
        "lanes",
        "format",
        "mode",
        "eot",
        "continuous_clock",
        "low_power_commands",
    ];
    keys.map(|key| panel["dsi"][key].to_string().replace('"', ""))
        .join(" ")
}
