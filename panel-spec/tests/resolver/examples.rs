//! Each step of the rule in docs/resolving.md. Expected values are worked out from the rows.

use panel_core::{Axis, Quantity};
use panel_spec::{Choices, Error, Files, Input, Resolved, Source, library};

fn choose(input: Input, choices: &[(&str, &str)]) -> Result<Resolved, Error> {
    let mut made = Choices::default();
    choices
        .iter()
        .for_each(|(name, value)| made.set(name, value).unwrap());
    input.resolve(&made)
}

fn built_in(part: &str, choices: &[(&str, &str)]) -> Result<Resolved, Error> {
    choose(Input::load(part, Files::default())?, choices)
}

fn own(text: &str, choices: &[(&str, &str)]) -> Resolved {
    let input = Input::from_source(Source::new("own.ron", text), Files::default());
    input
        .and_then(|input| choose(input, choices))
        .unwrap_or_else(|error| panic!("{error}"))
}

fn with_rows(rows: &str, rest: &str) -> String {
    format!("(format: 1, part: \"P\", resolution: (800, 480), timing: [(rows: [{rows}])], {rest})")
}

fn parts(axis: Axis) -> [u16; 3] {
    [axis.front_porch, axis.sync, axis.back_porch]
}

#[test]
fn a_faster_clock_lengthens_the_line_in_its_front_porch() {
    // 30.0 µs × 27.69 MHz = 830.7 clocks.
    let timing = built_in("TCG104VGLABANN", &[("clock", "27.69MHz")])
        .unwrap()
        .timing;
    assert_eq!(
        (timing.h.total(), parts(timing.h), timing.v.total()),
        (831, [47, 96, 48], 525)
    );
}

#[test]
fn a_clock_outside_the_sheet_is_refused_with_its_row() {
    let error = built_in("TCG104VGLABANN", &[("clock", "20MHz")]).unwrap_err();
    assert!(error.is_finding);
    assert!(
        error
            .to_string()
            .contains("1/Tc (section 8-1): the pixel clock must be at least 22.66 MHz"),
        "{error}"
    );
    assert!(built_in("TCG104VGLABANN", &[("clock", "22659999Hz")]).is_err());
    assert!(built_in("TCG104VGLABANN", &[("clock", "22660000Hz")]).is_ok());
}

#[test]
fn the_refresh_row_limits_the_clock_in_one_mode_only() {
    // SYNC mode needs 1017 × 628 clocks 50 times a second, which is 31.9338 MHz. DE mode needs fewer.
    let error = built_in("TCG121SVLPBANN", &[("mode", "sync"), ("clock", "30MHz")])
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("fv") && error.contains("from 31.9338 MHz to 48 MHz"),
        "{error}"
    );
    let timing = built_in("TCG121SVLPBANN", &[("clock", "30MHz")])
        .unwrap()
        .timing;
    assert!(
        timing.clocks_per_frame() <= 600_000 && timing.h.sync > 30,
        "{timing:?}"
    );
}

#[test]
fn de_mode_keeps_to_the_sync_table_where_it_can() {
    for clock in ["32MHz", "33MHz", "44MHz", "48MHz"] {
        let de = built_in("TCG121SVLPBANN", &[("clock", clock)])
            .unwrap()
            .timing;
        assert!(
            de.h.total() < 1017 || de.h.sync + de.h.back_porch == 216,
            "{de:?}"
        );
    }
}

#[test]
fn the_defaults_follow_the_rows() {
    let text = library::find("TCG104VGLABANN")
        .unwrap()
        .source
        .text
        .replace("\"(96)\"", "\"(90)\"")
        .replace("exactly: \"(34)\"", "exactly: \"30\"");
    let timing = own(&text, &[]).timing;
    assert_eq!(
        (parts(timing.h), parts(timing.v)),
        ([16, 90, 54], [15, 2, 28])
    );
}

#[test]
fn a_wanted_refresh_rate_moves_the_clock_first() {
    let timing = built_in("TCG121SVLPBANN", &[("refresh", "50Hz")])
        .unwrap()
        .timing;
    assert_eq!(
        (timing.pixel_clock.hz(), timing.h.total(), timing.v.total()),
        (1056 * 628 * 50, 1056, 628)
    );
    // 30 µs × 515 lines allow no more than 64.725 Hz.
    let panel = built_in("TCG104VGLABANN", &[("refresh", "75Hz")]).unwrap();
    assert_eq!(panel.timing.refresh_rate().millihertz(), 64_725);
    assert!(panel.warnings[0].message.contains("75 Hz"));
}

#[test]
fn the_longest_part_gives_way_when_the_front_porch_cannot() {
    let rows = r#"(of: Clock, typ: 30, unit: "MHz"), (of: HTotal, max: 878, unit: "clock"), (of: HFrontPorch, typ: 40, unit: "clock"),
        (of: HSync, typ: 48, unit: "clock"), (of: HBackPorch, typ: 40, unit: "clock"), (of: VTotal, typ: 525, unit: "line")"#;
    let panel = own(&with_rows(rows, ""), &[]);
    assert_eq!(parts(panel.timing.h), [26, 26, 26]);
    assert!(
        panel
            .warnings
            .iter()
            .any(|warning| warning.to_string().contains("gives no minimum"))
    );
    assert_eq!(
        parts(
            own(&with_rows(&rows.replace("878", "918"), ""), &[])
                .timing
                .h
        ),
        [30, 48, 40]
    );
}

#[test]
fn a_total_without_a_typical_value_gives_the_typical_rate() {
    let rows = r#"(of: Clock, typ: 33, unit: "MHz"), (of: LineRate, typ: "31.25", unit: "kHz"), (of: FramePeriod, typ: 16, unit: "ms")"#;
    let timing = own(&with_rows(rows, ""), &[]).timing;
    assert_eq!((timing.h.total(), timing.v.total()), (1056, 500));
}

#[test]
fn a_typical_formula_is_worked_out() {
    let rows = r#"(of: HTotal, symbol: "TH", typ: 1000, unit: "clock"), (of: HSync, symbol: "Tp", typ: 20, unit: "clock"),
        (of: HBackPorch, typ: "TH-Tp-830", unit: "clock")"#;
    assert_eq!(
        parts(own(&with_rows(rows, ""), &[]).timing.h),
        [30, 20, 150]
    );
}

#[test]
fn a_fixed_period_allows_for_its_rounding() {
    let rows = r#"(of: Clock, exactly: "33.3", unit: "MHz"), (of: LinePeriod, exactly: "31.7", unit: "us"), (of: HTotal, exactly: 1056, unit: "clock")"#;
    assert_eq!(
        own(&with_rows(rows, ""), &[])
            .rules
            .range(Quantity::LinePeriod),
        (Some(31_650_000), Some(31_750_000))
    );
}

#[test]
fn a_delay_from_an_earlier_step_counts_the_steps_between() {
    let power = r#"power: (on: [Supply("A"), Supply("B"), Signals, Backlight], rows: [
        (of: OnDelay(Supply("A"), Supply("B")), min: 5, unit: "ms"),
        (of: OnDelay(Supply("A"), Signals), min: 100, unit: "ms"),
        (of: OnDelay(Supply("B"), Signals), max: 10, unit: "ms"),
        (of: OnDelay(Signals, Backlight), min: 2, max: 6, unit: "frame")])"#;
    let rows = r#"(of: HTotal, typ: 1000, unit: "clock"), (of: VTotal, typ: 500, unit: "line")"#;
    let steps = own(&with_rows(rows, power), &[]).power.on;
    let waits: Vec<_> = steps
        .iter()
        .map(|step| {
            (
                step.min_wait.map(|wait| wait.us()),
                step.max_wait.map(|wait| wait.us()),
                step.min_frames,
            )
        })
        .collect();
    // B must wait for 90 ms, or the signals could not be both 100 ms after A and within 10 ms of B.
    assert_eq!(
        waits,
        [
            (None, None, None),
            (Some(90_000), None, None),
            (Some(10_000), Some(10_000), None),
            (Some(33_334), Some(100_000), Some(2))
        ]
    );
}

#[test]
fn every_built_in_file_is_named_after_its_part_and_passes_the_lints() {
    for part in library::parts() {
        let (sheet, warnings) =
            panel_spec::Sheet::read(library::find(&part).unwrap().source.as_ref().clone())
                .unwrap_or_else(|error| panic!("{error}"));
        assert_eq!((sheet.data.part.to_uppercase(), warnings), (part, vec![]));
    }
}
