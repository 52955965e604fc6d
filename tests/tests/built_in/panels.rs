//! What the built-in panels' sheets say beside their timing tables. Pages are counted as a PDF
//! viewer counts them.

use panel_core::{Action, Level, Microseconds, Panel, Rule};
use panel_macros::panel;

use super::*;

fn order(steps: &[panel_core::Step]) -> Vec<Action> {
    steps.iter().map(|step| step.action).collect()
}

fn shown(arguments: &[&str]) -> String {
    let text = Sandbox::new()
        .panel_gen(&[&["show"], arguments].concat())
        .ok();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The pins that the chosen settings hold, with their levels.
fn held(panel: Panel) -> Vec<(&'static str, Level)> {
    let chosen = panel.straps.iter().filter(|strap| strap.chosen);
    chosen.map(|strap| (strap.pin, strap.level)).collect()
}

/// Pages 192, 163, 255, 218 and 41.
#[test]
fn needs_init_names_the_register_that_switches_the_rgb_input_on() {
    for (part, register) in [
        ("ILI9341", "RGB input in F6h"),
        ("GC9A01A", "RGB input in F6h"),
        ("ST7789V", "RGB input in B0h"),
        ("ST7796S", "RM set in B6h"),
        ("SSD1289", "DMode = 01 in R11h"),
    ] {
        assert!(shown(&[part]).contains(register), "{part}");
    }
}

/// Pages 113, 76 and 83.
#[test]
fn sync_mode_holds_de_high_on_sitronix_ics() {
    assert_eq!(
        held(panel!(ST7789V, mode = "sync")),
        [("ENABLE", Level::High)]
    );
    assert_eq!(held(panel!(ST7701S, mode = "sync")), [("DE", Level::High)]);
    assert_eq!(
        held(panel!(ST7796S, mode = "sync")),
        [("ENABLE", Level::High)]
    );
    assert_eq!(held(panel!(ST7789V)), []);
}

/// Pages 45, 105 and 38.
#[test]
fn rgb565_leaves_the_right_pads_unused() {
    let pins = |panel| {
        held(panel)
            .into_iter()
            .map(|(pin, _)| pin)
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(pins(panel!(ILI9341, bus = "rgb565")), "D12 D0");
    assert_eq!(pins(panel!(ST7789V, bus = "rgb565")), "DB12 DB0");
    assert_eq!(
        pins(panel!(ST7701S, bus = "rgb565")),
        "DB23 DB22 DB21 DB15 DB14 DB7 DB6 DB5"
    );
    assert!(shown(&["ILI9341"]).contains("red is on D17 to D13"));
}

#[test]
fn the_rk043fn48h_has_its_driver_ics_rule_and_needs_de() {
    let is_discharge =
        |rule: &Rule| matches!(rule, Rule::Other(text) if text.contains("discharge"));
    let rules = panel!(RK043FN48H).rules;
    assert!(rules.len() == 3 && rules.iter().any(is_discharge));
    let run = Sandbox::new().panel_gen(&["solve", "RK043FN48H", "--mode", "sync"]);
    run.exits(1).says("has no mode `sync`");
}

/// Pages 8 and 11 of the DV430FHM's sheet, and page 14 of the LTI400HN01's.
#[test]
fn backlight_converters_have_their_inrush_and_their_lowest_input_limit() {
    let converter = panel!(DV430FHM).backlight.unwrap();
    assert_eq!(converter.input_high.max.unwrap().mv(), 3300);
    assert!(shown(&["DV430FHM"]).contains("9.0"));
    assert!(shown(&["LTI400HN01"]).contains("4.94"));
}

/// Page 156 of the GC9A01A's sheet, and page 162 of the ILI9341's.
#[test]
fn the_porch_register_takes_no_vertical_back_porch_below_2() {
    let folder = Sandbox::new();
    for part in ["GC9A01A", "ILI9341"] {
        let board = format!("(format: 1, panel: \"{part}\", pinned: (v_back_porch: 1))");
        let run = folder.write("b.ron", board).panel_gen(&["solve", "b.ron"]);
        run.exits(1).says("B5h VBP");
    }
}

/// Its shortest clock period is 33 ns, and C1h resets to a back porch of 4 and a front porch of 2.
#[test]
fn the_st7701s_runs_at_60_hz_below_its_highest_clock() {
    let timing = panel!(ST7701S).timing;
    assert_eq!(
        (timing.v.sync + timing.v.back_porch, timing.v.front_porch),
        (4, 2)
    );
    assert_eq!(timing.pixel_clock.hz(), (480 + 3 * 24) * 870 * 60);
}

#[test]
fn driver_ics_switch_every_rail_and_are_reset_before_their_commands() {
    for (panel, rails, reset) in [
        (panel!(ST7701S), &["VDDI", "VDD"][..], "RESX"),
        (panel!(ST7796S), &["VDDI", "VDD"], "RESX"),
        (panel!(GC9A01A), &["VCI", "IOVCC"], "RESX"),
        (panel!(SSD1289), &["VCI", "VDDIO", "VDDEXT"], "/RES"),
    ] {
        let mut wanted: Vec<Action> = rails.iter().copied().map(Action::Supply).collect();
        wanted.extend([Action::Low(reset), Action::High(reset), Action::Init]);
        wanted.extend([Action::Signals, Action::Backlight]);
        assert_eq!(order(panel.power.on), wanted);
    }
    // Page 73.
    assert_eq!(
        order(panel!(SSD1289).power.off).last(),
        Some(&Action::Supply("VDDIO"))
    );
}

/// Page 20 of the WXCAT35's sheet, page 8 of the LQ043T3DX03A's and page 22 of the LS029B3SX02's.
#[test]
fn modules_wait_for_their_commands_and_their_picture() {
    let step = |panel: Panel, action| {
        *panel
            .power
            .on
            .iter()
            .find(|it| it.action == action)
            .unwrap()
    };
    assert_eq!(
        step(panel!(WXCAT35), Action::Init).min_wait,
        Some(Microseconds::new(10))
    );
    assert_eq!(
        step(panel!(WXCAT35), Action::Backlight).min_frames,
        Some(14)
    );
    assert_eq!(
        step(panel!(LQ043T3DX03A), Action::Backlight).min_frames,
        Some(10)
    );
    assert_eq!(
        step(panel!(LS029B3SX02), Action::Init).min_wait,
        Some(Microseconds::new(10_000))
    );
}

/// Page 12.
#[test]
fn the_kd50g21_switches_disp_off_before_its_backlight() {
    assert_eq!(
        order(panel!(KD50G21).power.off)[..2],
        [Action::Low("DISP"), Action::Backlight]
    );
    assert_eq!(panel!(KD50G21).power.off[2].min_frames, Some(9));
}
