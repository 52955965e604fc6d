//! The built-in DSI panels and boards against `dsi.txt`, and against their sheets. Pages are
//! counted as a PDF viewer counts them.

use panel_core::{Action, Panel};
use panel_macros::panel;

use super::*;

fn text(value: &Value) -> String {
    value.to_string().replace('"', "").replace("null", "-")
}

/// The count of commands and of their data, the sum of their waits, and a checksum of their bytes.
fn summary(init: &Value) -> String {
    let commands = init["commands"].as_array().unwrap();
    let (mut data, mut waits, mut sum) = (0, 0, 0_u64);
    for step in commands {
        let bytes = step["data"].as_array().unwrap();
        data += bytes.len();
        waits += step["delay_ms"].as_u64().unwrap();
        for byte in [&step["command"]].into_iter().chain(bytes) {
            sum = (sum * 257 + byte.as_u64().unwrap()) % 65_521;
        }
    }
    format!("{}/{data}/{waits}/{sum}", commands.len())
}

/// A panel or a board in the form of a line of `dsi.txt`.
fn line(name: &str, resolved: &Value) -> String {
    let (link, gpio) = (&resolved["dsi"], &resolved["gpio"]);
    let line = format!("{name} {} {}", link["lanes"], summary(&resolved["init"]));
    if link["host"].is_null() {
        return line;
    }
    let mbps = (link["lane_rate_bps"].as_u64().unwrap() + 500_000) / 1_000_000;
    let [format, reset, light] = [&link["format"], &gpio["reset"], &gpio["backlight"]].map(text);
    let sign = match gpio["backlight_active_low"].as_bool() {
        Some(true) => "!",
        _ => "",
    };
    let timing = timing_words(&resolved["timing"]);
    format!("{line} {timing} {mbps} {format} {reset} {sign}{light}")
}

/// What `list` finds on a DSI link.
fn listed(flags: &[&str], key: &str) -> Vec<String> {
    let arguments = [&["list", "--json", "--bus", "dsi"], flags].concat();
    let found = Sandbox::new().panel_gen(&arguments).json();
    found
        .as_array()
        .unwrap()
        .iter()
        .map(|it| text(&it[key]))
        .collect()
}

#[test]
fn each_has_its_makers_link_and_sequence_and_resolves_without_a_warning() {
    let folder = Sandbox::new();
    let mut found = Vec::new();
    for name in [listed(&[], "part"), listed(&["--boards"], "board")].concat() {
        let resolved = resolved(&folder, &[&name]);
        if !resolved["init"].is_null() {
            folder.panel_gen(&["solve", &name]).clean();
            found.push(line(&name, &resolved));
        }
    }
    assert_eq!(found, expected_lines(include_str!("dsi.txt")));
}

#[test]
fn other_lanes_contradict_the_sequence_of_a_known_chip() {
    for name in ["AML070JGI50", "HT070IBC", "JC1060M070N", "YDP400BT001"] {
        let run = Sandbox::new().panel_gen(&["solve", name, "--lanes", "4"]);
        run.exits(1).says("to 2 lanes");
    }
}

#[test]
fn the_touch_display_2_keeps_its_timing_on_a_raspberry_pi_5() {
    let flags = ["--controller", "raspberry-pi-5-dsi"];
    let arguments = [&["rpi-touch-display-2-7"][..], &flags].concat();
    let board = resolved(&Sandbox::new(), &arguments);
    assert_eq!(
        timing_words(&board["timing"]),
        "83333 720/239/33/50 1280/20/2/30"
    );
}

/// The script of the YDP342B001 has the data type 0x29 for its registers, and 0x05 for the rest.
#[test]
fn a_vendors_packet_kinds_are_kept() {
    let init = resolved(&Sandbox::new(), &["YDP342B001"])["init"].take();
    let commands = init["commands"].as_array().unwrap().iter();
    let kinds: Vec<String> = commands.map(|step| text(&step["packet"])).collect();
    assert_eq!(kinds, [vec!["Generic"; 29], vec!["Dcs"; 2]].concat());
}

/// Page 27 of the EK79007's datasheet, and pages 9, 7 and 9, 9, and 7 of the modules' own.
#[test]
fn the_reset_rises_and_the_commands_follow_after_the_printed_waits() {
    let waits = |panel: Panel| {
        let steps = panel.power.on;
        let at = steps
            .iter()
            .position(|it| it.action == Action::Init)
            .unwrap();
        assert!(matches!(steps[at - 1].action, Action::High(_)));
        [at - 1, at].map(|at| steps[at].min_wait.unwrap().us())
    };
    assert_eq!(waits(panel!(AML070JGI50)), [30_000, 55_000]);
    assert_eq!(waits(panel!(H0405S002T002)), [5_000, 5_000]);
    assert_eq!(waits(panel!(YDP400BT001)), [10, 5_000]);
    assert_eq!(waits(panel!(YDP342B001)), [1_000, 10_000]);
    assert_eq!(waits(panel!(YDP395B007)), [10_000, 120_000]);
}

#[test]
fn a_timing_that_no_sheet_prints_is_named_as_assumed() {
    for part in listed(&["osptek"], "part") {
        let report = Sandbox::new().panel_gen(&["solve", &part]).clean();
        let (_, assumed) = report.split_once("Assumed:").unwrap();
        assert!(assumed.contains("clock typ"), "{part}: {assumed}");
    }
}
