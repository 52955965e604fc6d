//! What `generate` writes is legal to `check`, and `import` gives it back.

use panel_gen_tests::root;

use super::*;

const SYNCS: &[&str] = &["hsync", "vsync"];
const ALL: &[&str] = &["hsync", "vsync", "de", "sample_edge"];

/// Every built-in panel, and one with each polarity the other way round.
fn panels(folder: &Sandbox) -> Vec<String> {
    let listed = folder.panel_gen(&["list", "--json"]).json();
    let parts = listed
        .as_array()
        .unwrap()
        .iter()
        .map(|panel| panel["part"].as_str().unwrap());
    let inverted = root().join("tests/data/inverted.ron").display().to_string();
    parts.map(str::to_owned).chain([inverted]).collect()
}

fn resolved(folder: &Sandbox, arguments: &[&str]) -> Value {
    folder
        .panel_gen(&[&["show", "--json"], arguments].concat())
        .json()["resolved"]
        .take()
}

/// `signals` are the polarities that the target's file carries. A panel that the target cannot
/// drive is passed over.
#[track_caller]
fn assert_round_trip(target: &str, choices: &[&str], signals: &[&str]) {
    let folder = Sandbox::new();
    let mut count = 0;
    for panel in panels(&folder) {
        let chosen = [&[panel.as_str()], choices].concat();
        let generate = [&["generate", "-t", target, "-o", "out"], &chosen[..]].concat();
        let run = folder.panel_gen(&generate);
        if run.code == 1 {
            continue;
        }
        run.ok();
        let expected = resolved(&folder, &chosen);
        let verdict = verdict(
            &folder,
            &[&chosen[..1], &["out", "--init-elsewhere"], choices].concat(),
        );
        assert_eq!(verdict["legal"], true, "{panel}: {verdict:#}");
        folder
            .panel_gen(&["import", "out", "-o", "back.ron", "--force"])
            .ok();
        let back = resolved(&folder, &["back.ron"]);
        assert_eq!(back["timing"], verdict["timing"], "{panel}");

        // A Pi's clock is written in whole kilohertz, and Tasmota's in whole megahertz.
        let [written, wanted] = [&back, &expected].map(|each| &each["timing"]);
        let clock = |timing: &Value| timing["pixel_clock_hz"].as_u64().unwrap();
        let slack = match target {
            "raspberry-pi" => 1000,
            "tasmota" => 999_999,
            _ => 0,
        };
        assert!(
            clock(written).abs_diff(clock(wanted)) <= slack,
            "{panel}: {written} for {wanted}"
        );
        assert_eq!(written["h"], wanted["h"], "{panel}");
        let height = |timing: &Value| timing["v"]["active"].as_u64().unwrap();
        if target == "esphome" && height(wanted) % 10 != 0 {
            assert_eq!(height(written) % 10, 0, "{panel}");
        } else {
            assert_eq!(written["v"], wanted["v"], "{panel}");
        }

        let bus = expected["bus"].to_string();
        let is_packetized = bus.contains("Dsi") || bus.contains("Edp");
        let is_on_a_wire =
            |signal: &str| !(is_packetized || signal == "sample_edge" && bus.contains("Lvds"));
        for signal in signals.iter().filter(|signal| is_on_a_wire(signal)) {
            assert_eq!(
                back["polarity"][signal], expected["polarity"][signal],
                "{panel}: {signal}"
            );
        }
        if target == "dts" && bus.contains("Lvds") {
            // An overlay that is attached to nothing has no ports to count the links.
            let mapping = |bus: &Value| bus.as_object().unwrap().values().next().cloned();
            assert_eq!(mapping(&back["bus"]), mapping(&expected["bus"]), "{panel}");
        }
        count += 1;
    }
    assert!(count >= 5, "only {count} panels");
}

#[test]
fn dts() {
    assert_round_trip("dts", &[], ALL);
}

#[test]
fn linux_panel_simple() {
    assert_round_trip("linux-panel-simple", &[], ALL);
}

#[test]
fn modeline() {
    assert_round_trip("modeline", &[], SYNCS);
}

#[test]
fn raspberry_pi() {
    assert_round_trip("raspberry-pi", &["--controller=raspberry-pi"], ALL);
}

#[test]
fn zephyr_ltdc() {
    assert_round_trip(
        "zephyr",
        &[
            "--controller=stm32h7-ltdc",
            "--source-clock=25MHz",
            "--zephyr=4.4",
        ],
        ALL,
    );
}

#[test]
fn zephyr_elcdif() {
    assert_round_trip(
        "zephyr",
        &["--controller=imxrt-elcdif", "--zephyr=4.4"],
        ALL,
    );
}

#[test]
fn stm32cube() {
    assert_round_trip("stm32cube", &[], ALL);
}

#[test]
fn esp_idf() {
    assert_round_trip("esp-idf", &["--controller=esp32s3"], ALL);
}

#[test]
fn nxp_elcdif() {
    assert_round_trip("nxp-elcdif", &[], ALL);
}

#[test]
fn esphome() {
    assert_round_trip("esphome", &["--controller=esp32s3"], ALL);
}

#[test]
fn arduino_gfx() {
    assert_round_trip("arduino-gfx", &["--controller=esp32s3"], ALL);
}

#[test]
fn lovyangfx() {
    assert_round_trip("lovyangfx", &[], ALL);
}

#[test]
fn circuitpython() {
    assert_round_trip("circuitpython", &[], ALL);
}

#[test]
fn tasmota() {
    assert_round_trip("tasmota", &[], ALL);
}
