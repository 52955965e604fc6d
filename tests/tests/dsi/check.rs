//! `check` holds what a host makes of a configuration against the panel.

use serde_json::Value;

use crate::{Panel, WAVESHARE, run};

/// Judges the panel's own porches at a clock, and gives the verdict.
#[track_caller]
fn verdict(panel: Panel, megahertz: &str, flags: &str, exit: i32) -> Value {
    let axis = |active: u16, [front, sync, back]: [u16; 3]| {
        let start = active + front;
        format!("{active} {start} {} {}", start + sync, start + sync + back)
    };
    let (h, v) = (axis(panel.size.0, panel.h), axis(panel.size.1, panel.v));
    let folder = panel.folder();
    folder.write("mode.txt", format!("Modeline \"m\" {megahertz} {h} {v}\n"));
    let run = run(&folder, &format!("check a.ron mode.txt --json {flags}")).exits(exit);
    serde_json::from_str::<Value>(&run.stdout).unwrap()["timings"][0].take()
}

#[track_caller]
fn assert_has(list: &Value, texts: &[&str]) {
    let all = list.to_string();
    for text in texts {
        assert!(all.contains(text), "no `{text}` in {all}");
    }
}

/// A line of 880 pixels, as in the runs of ESP-IDF's own HAL that these figures are from.
const TOTAL_880: Panel = Panel {
    size: (800, 1280),
    megahertz: "70",
    h: [40, 20, 20],
    ..WAVESHARE
};

#[test]
fn both_behaviours_of_esp_idf_are_named() {
    let found = verdict(WAVESHARE, "52", "--controller esp32p4", 0);
    let newer = "from 5.5.3, the panel gets 48 MHz, H 1024/56/10/160";
    let older = "up to 5.5.2, the panel gets 60 MHz, H 1024/160/10/160";
    assert_has(&found["cautions"], &[newer, older]);
    let found = verdict(TOTAL_880, "70", "--controller esp32p4", 0);
    assert_has(
        &found["cautions"],
        &["80 MHz, H 800/166/", "80 MHz, H 800/40/"],
    );
    let found = verdict(WAVESHARE, "48", "--controller esp32p4", 0);
    assert_eq!(found["cautions"].to_string(), "[]");
    assert_has(&found["not_judged"], &["at least 576 Mbps"]);
}

#[test]
fn a_negative_porch_is_a_violation_with_a_clock_that_fits() {
    let found = verdict(TOTAL_880, "68", "--controller esp32p4", 1);
    assert_has(&found["violations"], &["a front porch of -64"]);
    assert_eq!(found["nearest"]["pixel_clock_hz"], 60_000_000);
    verdict(TOTAL_880, "60", "--controller esp32p4", 0);
}

#[test]
fn what_the_host_makes_is_held_against_the_rows() {
    let rows = "(of: Clock, min: 40, max: 55, unit: \"MHz\"), (of: HFrontPorch, min: 100, unit: \"pixel\")";
    let panel = Panel { rows, ..WAVESHARE };
    let found = verdict(panel, "52", "--controller esp32p4", 1);
    let broken = [
        "the pixel clock is 60 MHz",
        "the horizontal front porch is 56",
    ];
    assert_has(&found["violations"], &broken);
    assert_eq!(found["nearest"]["pixel_clock_hz"], 48_000_000);
    // The Pi 4 goes up to 3000 / 4 / 12, and the Pi 5 has a step close by.
    let found = verdict(panel, "52", "--controller raspberry-pi", 1);
    assert_has(&found["violations"], &["the pixel clock is 62.5 MHz"]);
    verdict(panel, "52", "--controller raspberry-pi-5", 0);
    assert_has(
        &verdict(panel, "52", "", 0)["not_judged"],
        &["`--controller` judges"],
    );
}

#[test]
fn what_solve_chooses_is_left_alone() {
    for controller in ["esp32p4", "raspberry-pi", "raspberry-pi-5"] {
        for megahertz in ["11.3", "27.5", "41.4", "62.6", "68", "77.77"] {
            let flags = format!("--controller {controller}");
            let mut panel = Panel {
                megahertz,
                ..TOTAL_880
            };
            let timing = panel.solved(&flags)["timing"].take();
            panel.h[0] = timing["h"]["front_porch"].as_u64().unwrap() as u16;
            let hz = timing["pixel_clock_hz"].as_u64().unwrap();
            let clock = format!("{}.{:06}", hz / 1_000_000, hz % 1_000_000);
            let found = verdict(panel, &clock, &flags, 0);
            assert_eq!(
                found["cautions"].to_string(),
                "[]",
                "{flags} at {megahertz}"
            );
        }
    }
}

#[test]
fn a_rate_is_held_against_the_clock_that_is_really_made() {
    // 630 Mbps carry 52 MHz, and not the 60 MHz of the older HAL.
    let found = verdict(
        WAVESHARE,
        "52",
        "--controller esp32p4 --lane-rate 630Mbps",
        1,
    );
    assert_has(
        &found["violations"],
        &["cannot carry 60 MHz", "at least 720 Mbps"],
    );
    // At 20 MHz the PLL's M would be 5, 11, 17 or 23, and none is even.
    let slow = Panel {
        megahertz: "8",
        size: (240, 240),
        ..WAVESHARE
    };
    let found = verdict(slow, "8", "--controller esp32p4 --lane-rate 115Mbps", 1);
    assert_has(&found["violations"], &["no PLL setting for 115 Mbps"]);
    let rows = "(of: LaneRate, max: 650, unit: \"Mbps\")";
    let found = verdict(Panel { rows, ..WAVESHARE }, "60", "", 1);
    assert_has(&found["violations"], &["at most 650 Mbps"]);
}
