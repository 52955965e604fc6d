//! Power sequences with a reset pulse, or without the steps that Linux expects.

use crate::{CLOCK, FRAME, LINE, Sheet, assert_has};

fn with_power(power: &str) -> Sheet {
    let supply = r#"electrical: [(rows: [(of: Supply, symbol: "VCC", typ: "3.3", unit: "V")])]"#;
    Sheet::on_bus(
        "Rgb888",
        &[CLOCK, LINE, FRAME],
        &format!("{supply}, power: ({power})"),
    )
}

#[test]
fn each_edge_of_a_reset_pulse_has_its_own_wait() {
    let header = with_power(
        r#"on: [Supply("VCC"), High("RST"), Low("RST"), High("RST"), Signals], rows: [
            (of: OnDelay(Supply("VCC"), High("RST")), min: 1, unit: "ms"),
            (of: OnDelay(High("RST"), Low("RST")), min: 2, unit: "ms"),
            (of: OnDelay(Low("RST"), High("RST")), min: 10, unit: "us"),
            (of: OnDelay(High("RST"), Signals), min: 120, unit: "ms"),
        ]"#,
    )
    .prose("c", &[]);
    for wait in [
        "RST_HIGH_MIN_US 1000 ",
        "RST_LOW_MIN_US 2000 ",
        "RST_HIGH_2_MIN_US 10 ",
        "SIGNALS_MIN_US 120000 ",
    ] {
        assert_has(&header, &format!("QVGA_POWER_ON_{wait}"));
    }
}

#[test]
fn a_step_that_changes_nothing_is_a_mistake() {
    let sheet = with_power(r#"on: [High("RST"), Low("EN"), High("RST")]"#);
    sheet
        .run("lint", &[])
        .exits(1)
        .says("`RST high` is listed twice");
}

#[test]
fn waits_between_the_rail_and_the_backlight_reach_the_kernel() {
    let rows = r#"rows: [
        (of: Rise("VCC"), max: 5, unit: "ms"),
        (of: OnDelay(Supply("VCC"), Backlight), symbol: "Ta", min: 300, unit: "ms"),
        (of: OffDelay(Backlight, Supply("VCC")), symbol: "Tb", min: 70, unit: "ms"),
    ]"#;
    for signals in ["", "Signals,"] {
        let order = format!(
            r#"on: [Supply("VCC"), {signals} Backlight], off: [Backlight, {signals} Supply("VCC")]"#
        );
        let entry = with_power(&format!("{order}, {rows}")).prose("linux-panel-simple", &[]);
        assert_has(
            &entry,
            ".delay = { .prepare = 5, .enable = 300, .disable = 70, }",
        );
        assert!(
            !entry.contains("'Ta'") && !entry.contains("'Tb'"),
            "{entry}"
        );
    }
}

#[test]
fn a_sequence_that_is_not_known_is_not_taken_for_none() {
    let header = Sheet::part("TCG104VGLABANN").prose("c", &[]);
    assert_has(
        &header,
        "Not known: the power sequence (the sheet has turn-on conditions",
    );
    assert!(
        !Sheet::part("TCG121SVLPBANN")
            .prose("c", &[])
            .contains("Not known")
    );
}

#[test]
fn a_printed_order_is_not_called_assumed() {
    let header = Sheet::part("TCG075VGLDA").prose("c", &[]);
    assert_has(
        &header,
        "the order of the power steps, apart from VINB on before backlight",
    );
}
