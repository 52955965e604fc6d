//! Modes, resolutions and the straps that choose them, and parts that need more than a timing.

use panel_gen_tests::{all_targets, flags_needed_by};

use crate::{ST5623, ST7701S, Sheet, assert_has};

#[test]
fn a_part_with_one_mode_refuses_the_others() {
    for (part, own, name, other) in [
        ("N156HGE", "de", "De", "sync"),
        ("LQ043T3DX02", "sync", "Sync", "de"),
        ("UE070WV", "sync-de", "SyncDe", "de"),
    ] {
        let sheet = Sheet::part(part);
        assert_eq!(sheet.resolved(&[])["mode"], name);
        assert_eq!(sheet.timing(&["--mode", own]), sheet.timing(&[]));
        let refusal = sheet.run("generate", &["--mode", other]).says(own);
        assert_ne!(refusal.code, 0);
        assert!(sheet.folder.list("").is_empty());
    }
}

#[test]
fn a_mode_gives_its_strap_and_the_levels_of_its_unused_pins() {
    let innolux = Sheet::part("AT070TN92");
    assert_eq!(
        innolux.straps(&[]),
        "MODE=High HS=High VS=High U/D=Low L/R=High"
    );
    assert_eq!(
        innolux.straps(&["--mode", "sync"]),
        "MODE=Low DE=Low U/D=Low L/R=High"
    );
    assert_eq!(
        innolux.straps(&["--mode", "sync", "--scan", "rotate-180"]),
        "MODE=Low DE=Low U/D=High L/R=Low"
    );
    assert_has(
        &innolux.prose("c", &["--mode", "sync"]),
        "Straps: MODE low, DE low",
    );

    let sitronix = Sheet::part("ST7262");
    for (mode, grounded) in [
        ("sync-de", ""),
        ("sync", "DE=Low "),
        ("de", "HSYNC=Low VSYNC=Low "),
    ] {
        assert!(
            sitronix
                .straps(&["--mode", mode])
                .starts_with(&format!("{grounded}INTF=Low")),
            "{mode}"
        );
        assert_eq!(
            sitronix.timing(&["--mode", mode]),
            (25_000_000, [8, 4, 4], [8, 4, 4])
        );
    }
}

#[test]
fn each_mode_keeps_to_its_own_table() {
    let sheet = Sheet::text(
        r#"(format: 1, part: "TWO", resolution: (320, 240), timing: [
            (rows: [(of: Clock, typ: "6.4", unit: "MHz"), (of: VTotal, typ: 261, unit: "line")]),
            (modes: [Sync], rows: [(of: HTotal, exactly: 408, unit: "clock"), (of: HSync, typ: 30, unit: "clock"),
                                   (of: HSyncPlusBack, exactly: 68, unit: "clock")]),
            (modes: [De], rows: [(of: HBlanking, min: 100, typ: 120, unit: "clock")]),
        ])"#,
    );
    assert_eq!(sheet.timing(&[]).1, [20, 30, 38]);
    // The split of the sync mode, with the longer blanking in the front porch.
    assert_eq!(sheet.timing(&["--mode", "de"]).1, [52, 30, 38]);
}

#[test]
fn st5623_has_three_resolutions() {
    let sheet = Sheet::text(ST5623);
    for (resolution, hz, front_porches, totals, straps) in [
        (
            "800x480",
            33_300_000,
            (210, 22),
            [1056, 525],
            "RES1=Low RES0=Low",
        ),
        (
            "800x600",
            40_000_000,
            (210, 12),
            [1056, 635],
            "RES1=Low RES0=High",
        ),
        (
            "640x480",
            24_000_000,
            (74, 22),
            [760, 525],
            "RES1=High RES0=Low",
        ),
    ] {
        let flags = ["--resolution", resolution, "--mode", "sync"];
        let (clock, h, v) = sheet.timing(&flags);
        assert_eq!(
            (clock, (h[0], v[0]), h[1] + h[2], v[1] + v[2]),
            (hz, front_porches, 46, 23)
        );
        assert_eq!(
            ["h", "v"].map(|axis| sheet.resolved(&flags)["timing"][axis]["total"].take()),
            totals
        );
        assert_eq!(
            sheet.straps(&flags),
            format!("{straps} MODE=Low CLKPOL=Low")
        );
    }
    assert_ne!(
        sheet
            .run("show", &["--resolution", "1024x600"])
            .says("800x600")
            .code,
        0
    );
}

#[test]
fn a_strap_lets_a_board_choose_the_clock_edge() {
    let sheet = Sheet::text(ST5623);
    assert_eq!(
        sheet.resolved(&["--sample-edge", "rising"])["polarity"]["sample_edge"],
        "Rising"
    );
    assert_has(&sheet.straps(&["--sample-edge", "rising"]), "CLKPOL=High");
    assert_ne!(
        Sheet::part("AT070TN92")
            .run("show", &["--sample-edge", "rising"])
            .says("falling")
            .code,
        0
    );
}

#[test]
fn every_output_repeats_that_a_part_needs_an_init_sequence() {
    let sheet = Sheet::text(ST7701S);
    // `sdc` refuses this sheet, which has no set-up or hold time, and `linux-driver` for that very need.
    let refusing = ["sdc", "linux-driver"];
    for target in all_targets()
        .into_iter()
        .filter(|it| !refusing.contains(&it.as_str()))
    {
        let flags = flags_needed_by(&target);
        // The sheet's own words stand in the foot, which a binary file does not have.
        let words = if target == "edid" {
            "init sequence"
        } else {
            "set up the IC over SPI first"
        };
        assert_has(&sheet.prose(&target, flags), words);
    }
    assert_has(&sheet.run("show", &[]).ok(), "init sequence");
}
