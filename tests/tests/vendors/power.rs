//! Ordered rails, and the delays between them.

use panel_core::Action::{self, Backlight, High, Low, Signals, Supply};
use panel_core::{Panel, Step};
use panel_macros::panel;
use serde_json::json;

use crate::{CLOCK, FRAME, LINE, Sheet, assert_has};

/// Each step, with the least time in µs that has passed since the first.
fn schedule(steps: &[Step]) -> Vec<(Action, u32)> {
    let timed = steps.iter().scan(0, |time, step| {
        *time += step.min_wait.map_or(0, |wait| wait.us());
        Some((step.action, *time))
    });
    timed.collect()
}

#[test]
fn at070tn92_orders_four_rails_of_which_one_is_negative() {
    const LCD: Panel = panel!(AT070TN92);
    let (dvdd, vgl, avdd, vgh) = (Supply("DVDD"), Supply("VGL"), Supply("AVDD"), Supply("VGH"));
    // AVDD and VGH both count from VGL.
    assert_eq!(
        schedule(LCD.power.on),
        [
            (dvdd, 0),
            (vgl, 20_000),
            (avdd, 25_000),
            (vgh, 30_000),
            (Signals, 40_000),
            (Backlight, 40_000)
        ]
    );
    assert_eq!(
        schedule(LCD.power.off),
        [
            (Backlight, 0),
            (Signals, 0),
            (vgh, 10_000),
            (avdd, 10_000),
            (vgl, 20_000),
            (dvdd, 40_000)
        ]
    );
    let volts = |name: &str| {
        LCD.supplies
            .iter()
            .find(|supply| supply.name == name)
            .unwrap()
            .voltage
    };
    let gate_off = volts("VGL");
    assert_eq!(
        [gate_off.min, gate_off.typ, gate_off.max].map(|volts| volts.unwrap().mv()),
        [-7700, -7000, -6300]
    );
    assert_eq!(volts("VCOM").typ, None, "it is TBD");
    assert_has(
        &Sheet::part("AT070TN92").prose("c", &[]),
        "#define AT070TN92_SUPPLY_VGL_TYP_MV (-7000)",
    );
}

#[test]
fn lq043t3dx02_waits_ten_frames_of_the_chosen_timing() {
    // 10 × 525 × 286 clocks, at 9 MHz and at 8 MHz, rounded up.
    for (power, wait) in [
        (panel!(LQ043T3DX02).power, 166_834),
        (panel!(LQ043T3DX02, clock = "8MHz").power, 187_688),
    ] {
        assert_eq!(
            schedule(power.off),
            [
                (Backlight, 0),
                (Low("DISP"), 0),
                (Signals, wait),
                (Supply("AVDD"), wait),
                (Supply("VCC"), wait)
            ]
        );
        assert_eq!(power.off[2].min_frames, Some(10));
        assert_eq!(
            schedule(power.on)[2..4],
            [(Signals, 50_000), (High("DISP"), 50_500)]
        );
    }
}

#[test]
fn n156hge_has_maxima_and_a_backlight_sequence_inside_the_panel_s() {
    const LCD: Panel = panel!(N156HGE);
    let (on, off) = (LCD.power.on, LCD.power.off);
    assert_eq!(
        (on[1].action, on[1].max_wait.unwrap().us()),
        (Signals, 50_000)
    );
    assert_eq!(
        (off[4].action, off[4].max_wait.unwrap().us()),
        (Supply("VCCS"), 50_000)
    );
    assert_eq!(
        schedule(on)[2..],
        [
            (Supply("LED_VCCS"), 0),
            (High("LED_PWM"), 10_000),
            (Backlight, 200_000)
        ]
    );
    assert_eq!(
        schedule(off)[1..4],
        [
            (Low("LED_PWM"), 10_000),
            (Supply("LED_VCCS"), 20_000),
            (Signals, 200_000)
        ]
    );
    assert_eq!(LCD.power.off_time.unwrap().us(), 500_000);
    let rise = LCD.supplies[0].rise;
    assert_eq!(
        [rise.min, rise.max].map(|time| time.unwrap().us()),
        [500, 10_000]
    );
}

#[test]
fn st7262_and_ue070wv_keep_their_signals_until_they_have_discharged() {
    for (power, signals_off) in [
        (panel!(ST7262).power, 105_000),
        (panel!(UE070WV).power, 85_000),
    ] {
        assert_eq!(
            schedule(power.off)[..3],
            [(Backlight, 0), (Low("DISP"), 5000), (Signals, signals_off)]
        );
        assert!(schedule(power.on).ends_with(&[
            (High("DISP"), 10_000),
            (Signals, 10_000),
            (Backlight, 260_000)
        ]));
    }
}

fn sequence(rows: &str) -> Sheet {
    let more = format!(
        r#"electrical: [(rows: [(of: Supply, symbol: "VDD", typ: "3.3", unit: "V"), (of: Supply, symbol: "VEE", typ: "−12", unit: "V")])],
           power: (on: [Supply("VDD"), Supply("VEE"), Signals, Backlight], off: [Backlight, Signals, Supply("VEE"), Supply("VDD")], rows: [{rows}])"#
    );
    Sheet::on_bus("Rgb888", &[CLOCK, LINE, FRAME], &more)
}

#[test]
fn a_maximum_across_two_steps_is_what_the_first_leaves() {
    let sheet = sequence(
        r#"(of: OnDelay(Supply("VDD"), Supply("VEE")), min: 15, unit: "ms"),
           (of: OnDelay(Supply("VDD"), Signals), max: 40, unit: "ms"),
           (of: OnDelay(Signals, Backlight), min: 2, max: 4, unit: "frame"),"#,
    );
    let resolved = sheet.resolved(&[]);
    let waits = [1, 2, 3]
        .map(|at| &resolved["power"]["on"][at])
        .map(|step| json!([step["min_wait_us"], step["max_wait_us"]]));
    // A frame is 408 × 262 / 6.4 MHz = 16 702.5 µs.
    assert_eq!(
        waits,
        [
            json!([15_000, 40_000]),
            json!([null, 25_000]),
            json!([33_405, 66_810])
        ]
    );
    assert_eq!(resolved["supplies"][1]["voltage_mv"]["typ"], -12_000);
}

#[test]
fn delays_that_cannot_all_hold_are_named() {
    let rows = r#"(of: OnDelay(Supply("VEE"), Signals), symbol: "t2", min: 3, unit: "frame"),
                  (of: OnDelay(Supply("VDD"), Signals), symbol: "t3", max: 45, unit: "ms"),"#;
    sequence(rows)
        .run("lint", &[])
        .exits(1)
        .says("t2")
        .says("t3");
}
