//! Polarities and buses that differ from table to table, and links that carry packets.

use crate::{CLOCK, FRAME, LINE, Sheet, assert_has};

/// A VGA panel that tells 480, 400 and 350 lines apart by the polarities of its syncs.
const MULTISYNC: &str = r#"(
    format: 1, part: "MULTI", resolution: (640, 480),
    interface: (bus: Rgb666, hsync: ActiveLow, vsync: ActiveLow, de: ActiveHigh, sample_edge: Falling),
    timing: [
        (rows: [(of: Clock, typ: "25.175", unit: "MHz"), (of: HTotal, typ: 800, unit: "clock")]),
        (resolution: (640, 480), rows: [(of: VTotal, typ: 525, unit: "line")]),
        (resolution: (640, 400), interface: (vsync: ActiveHigh), rows: [(of: VTotal, typ: 449, unit: "line")]),
        (resolution: (640, 350), interface: (hsync: ActiveHigh), rows: [(of: VTotal, typ: 449, unit: "line")]),
    ],
)"#;

#[test]
fn each_resolution_has_its_own_polarities() {
    let sheet = Sheet::text(MULTISYNC);
    for (resolution, flags) in [
        ("640x480", "-hsync -vsync"),
        ("640x400", "-hsync +vsync"),
        ("640x350", "+hsync -vsync"),
    ] {
        let modeline = sheet.prose("modeline", &["--resolution", resolution]);
        assert!(modeline.contains(flags), "{modeline}");
    }
}

#[test]
fn tables_that_apply_together_must_agree() {
    let both = MULTISYNC.replace(
        "(rows: [(of: Clock",
        "(interface: (vsync: ActiveLow), rows: [(of: Clock",
    );
    Sheet::text(&both)
        .run("lint", &[])
        .exits(1)
        .says("another `vsync` for 640x400");
}

fn two_buses(parallel: &str) -> Sheet {
    Sheet::text(&format!(
        r#"(format: 1, part: "QVGA", resolution: (320, 240),
            interface: (bus: Rgb888, hsync: ActiveLow, vsync: ActiveLow, de: ActiveHigh, sample_edge: Rising),
            timing: [
                (rows: [{FRAME}]),
                (interface: (bus: SerialRgb888), rows: [(of: Clock, typ: 27, unit: "MHz"), (of: HTotal, typ: 1716, unit: "clock")]),
                ({parallel} rows: [{CLOCK} {LINE}]),
            ])"#
    ))
}

#[test]
fn the_bus_chooses_its_table() {
    let sheet = two_buses("interface: (bus: Rgb888),");
    assert_eq!(sheet.timing(&[]), (6_400_000, [20, 30, 38], [4, 3, 15]));
    // Three clocks a pixel: 27 MHz and 1716 clocks are 9 MHz and 572 pixels.
    let serial = sheet.resolved(&["--bus", "serial-rgb888"]);
    assert_eq!(serial["timing"]["pixel_clock_hz"], 9_000_000);
    assert_eq!(serial["timing"]["h"]["total"], 572);
    assert_eq!(serial["bus"], "SerialRgb888");
}

#[test]
fn the_files_own_bus_needs_a_table() {
    two_buses("")
        .run("lint", &[])
        .exits(1)
        .says("no timing table is for the bus rgb888");
}

#[test]
fn edp_and_dsi_panels_are_held_and_refused_where_they_cannot_be_driven() {
    for (bus, name) in [("Edp(2)", "edp-2"), ("Dsi(4)", "dsi-4")] {
        let sheet = Sheet::on_bus(bus, &[CLOCK, LINE, FRAME], "");
        assert_has(&sheet.prose("modeline", &[]), "6.4 320 340 370 408");
        let refused = |target| sheet.run("generate", &["--target", target]).exits(1);
        refused("linux-panel-simple").says(name);
        refused("dts").says(if name == "dsi-4" { "a DSI host" } else { name });
    }
    Sheet::on_bus("Edp(3)", &[CLOCK, LINE, FRAME], "")
        .run("lint", &[])
        .exits(1)
        .says("data lanes");
}

#[test]
fn a_conflict_in_one_mode_names_that_mode() {
    let sheet = Sheet::text(&format!(
        r#"(format: 1, part: "QVGA", resolution: (320, 240), timing: [
            (modes: [De, Sync], rows: [{CLOCK} {FRAME} (of: HTotal, typ: 400, unit: "clock")]),
            (modes: [Sync], rows: [{LINE}]),
        ])"#
    ));
    sheet
        .run("lint", &[])
        .exits(1)
        .says("add up to 408, for 320x240 in sync mode");
}
