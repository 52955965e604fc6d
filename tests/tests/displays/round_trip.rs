//! Every built-in board goes through each consumer that can hold it, and comes back the same.

use super::*;

/// What a consumer's file has beside the timing and the polarities.
#[derive(Clone, Copy)]
enum Holds {
    Timing,
    /// The pins, with the colour order applied, and the sequence. The library adds these commands
    /// before and after it.
    Display(&'static [u64], &'static [u64]),
}

#[track_caller]
fn assert_round_trip(target: &str, controller: &str, holds: Holds, least: usize) {
    let folder = Sandbox::new();
    let listed = folder
        .panel_gen(&["list", "--boards", "--json", controller])
        .json();
    let mut count = 0;
    for name in listed
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["board"].as_str().unwrap())
    {
        let wanted = resolved(&folder, name);
        if !wanted["dsi"].is_null() {
            continue;
        }
        let run = folder.panel_gen(&["generate", name, "-t", target, "-o", "out"]);
        if run.code == 1 {
            run.says("cannot express");
            continue;
        }
        run.ok();
        folder
            .panel_gen(&["import", "out", "--board", "-o", "back.ron", "--force"])
            .ok();
        let back = resolved(&folder, "back-board.ron");
        assert_same_timing(name, target, &back["timing"], &wanted["timing"]);
        assert_eq!(back["polarity"], wanted["polarity"], "{name}");
        if let Holds::Display(before, after) = holds {
            assert_eq!(back["gpio"], wanted["gpio"], "{name}");
            assert_same_commands(name, &commands(&back), &commands(&wanted), [before, after]);
        }
        count += 1;
    }
    assert!(count >= least, "only {count} boards");
}

#[track_caller]
fn assert_same_timing(name: &str, target: &str, back: &Value, wanted: &Value) {
    let clock = |timing: &Value| timing["pixel_clock_hz"].as_u64().unwrap();
    let slack = if target == "tasmota" { 999_999 } else { 0 };
    assert!(
        clock(back).abs_diff(clock(wanted)) <= slack,
        "{name}: {back}"
    );
    assert_eq!(back["h"], wanted["h"], "{name}");
    let height = wanted["v"]["active"].as_u64().unwrap();
    match target == "esphome" && !height.is_multiple_of(10) {
        true => assert_eq!(back["v"]["active"], height.next_multiple_of(10), "{name}"),
        false => assert_eq!(back["v"], wanted["v"], "{name}"),
    }
}

/// The same bytes in the same order, and no shorter delays.
#[track_caller]
fn assert_same_commands(
    name: &str,
    back: &[(Vec<u64>, u64)],
    wanted: &[(Vec<u64>, u64)],
    [before, after]: [&[u64]; 2],
) {
    let is_same = |part: &[(Vec<u64>, u64)]| {
        part.iter()
            .zip(wanted)
            .all(|(back, wanted)| back.0 == wanted.0 && back.1 >= wanted.1)
    };
    if wanted.is_empty() {
        return assert!(back.is_empty(), "{name}");
    }
    let start = back.windows(wanted.len()).position(is_same);
    let start = start.unwrap_or_else(|| panic!("{name}: {back:02X?} lacks {wanted:02X?}"));
    for (added, known) in [
        (&back[..start], before),
        (&back[start + wanted.len()..], after),
    ] {
        assert!(
            added.iter().all(|(bytes, _)| known.contains(&bytes[0])),
            "{name}: {added:02X?}"
        );
    }
}

const AS_IT_IS: Holds = Holds::Display(&[], &[]);

#[test]
fn esphome() {
    let appended = &[0x3A, 0x36, 0x20, 0x21, 0x11, 0x29];
    assert_round_trip("esphome", "esp32s3", Holds::Display(&[], appended), 26);
}

#[test]
fn arduino_gfx() {
    assert_round_trip("arduino-gfx", "esp32s3", Holds::Display(&[0x01], &[]), 26);
}

#[test]
fn lovyangfx() {
    assert_round_trip("lovyangfx", "esp32s3", AS_IT_IS, 19);
}

#[test]
fn esp_idf() {
    assert_round_trip("esp-idf", "esp32s3", AS_IT_IS, 26);
}

#[test]
fn circuitpython() {
    assert_round_trip("circuitpython", "esp32s3", AS_IT_IS, 26);
}

#[test]
fn tasmota() {
    assert_round_trip("tasmota", "esp32s3", AS_IT_IS, 21);
}

#[test]
fn stm32cube() {
    assert_round_trip("stm32cube", "ltdc", Holds::Timing, 3);
}

#[test]
fn zephyr() {
    assert_round_trip("zephyr", "ltdc", Holds::Timing, 3);
}

#[test]
fn dts() {
    assert_round_trip("dts", "esp32s3", Holds::Timing, 15);
}
