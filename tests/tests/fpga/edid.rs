//! The EDID block, and a binary file's ways out of the program.

use std::fs;

use panel_gen::Generator;
use panel_gen_tests::{Sandbox, binary};

use crate::{generate, with_panel};

/// A panel whose typical timing is these front porches, syncs and back porches.
fn panel(resolution: &str, polarities: &str, clock: &str, counts: [u16; 6]) -> Sandbox {
    let mut rows = format!("(of: Clock, {clock}, unit: \"MHz\"),");
    let kinds = [
        "HFrontPorch",
        "HSync",
        "HBackPorch",
        "VFrontPorch",
        "VSync",
        "VBackPorch",
    ];
    for (of, count) in kinds.iter().zip(counts) {
        let unit = if of.starts_with('H') { "clock" } else { "line" };
        rows += &format!("(of: {of}, min: 0, typ: {count}, max: 4000, unit: \"{unit}\"),");
    }
    let interface = format!("bus: Rgb888, {polarities}, de: ActiveHigh, sample_edge: Rising");
    with_panel(resolution, &interface, &rows)
}

fn vga(clock: &str, counts: [u16; 6]) -> Sandbox {
    let polarities = "hsync: ActiveLow, vsync: ActiveLow";
    panel("(640, 480)", polarities, clock, counts)
}

const VGA: [u16; 6] = [16, 96, 48, 10, 2, 33];

#[test]
fn a_file_a_pipe_and_the_library_give_the_same_bytes() {
    let sandbox = Sandbox::new();
    let generator = Generator::new().panel("AT070TN92").target("edid");
    let output = generator.render().unwrap();
    output.write_to(sandbox.path("library")).unwrap();
    generate(&sandbox, "AT070TN92 -o named.bin").ok();
    generate(&sandbox, "AT070TN92 --target edid --out-dir folder").ok();
    let piped = "\"$0\" generate AT070TN92 --target edid -o - > piped.bin";
    let program = binary();
    sandbox
        .run("sh", &["-c", piped, program.to_str().unwrap()])
        .ok();

    let block = &output.files()[0];
    assert_eq!(block.bytes().len(), 128);
    for file in [
        "library/at070tn92.bin",
        "folder/at070tn92.bin",
        "named.bin",
        "piped.bin",
    ] {
        assert_eq!(
            fs::read(sandbox.path(file)).unwrap(),
            block.bytes(),
            "{file}"
        );
    }
    let digits = block.text().split_whitespace();
    let from_text = digits.map(|byte| u8::from_str_radix(byte, 16).unwrap());
    assert_eq!(from_text.collect::<Vec<_>>(), block.bytes());
    assert!(
        output
            .warnings()
            .concat()
            .contains("elsewhere that DE is active high")
    );
}

#[test]
fn check_compares_every_byte() {
    let sandbox = Sandbox::new();
    let check = || generate(&sandbox, "AT070TN92 -o lcd.bin --check");
    check().exits(1).says("lcd.bin is missing");
    generate(&sandbox, "AT070TN92 -o lcd.bin").ok();
    check().ok();

    // Read as text, each of these would equal the block.
    let block = fs::read(sandbox.path("lcd.bin")).unwrap();
    let (mut other_byte, mut other_line_end) = (block.clone(), block.clone());
    other_byte[1] = 0xFE;
    other_line_end.insert(block.iter().position(|&byte| byte == b'\n').unwrap(), b'\r');
    for stale in [other_byte, other_line_end] {
        sandbox.write("lcd.bin", stale);
        let diff = check().exits(1).says("lcd.bin is stale").stdout;
        assert!(diff.contains("0f 50 54 00 00 00 01 01"), "{diff}");
        generate(&sandbox, "AT070TN92 -o lcd.bin").ok();
        assert_eq!(fs::read(sandbox.path("lcd.bin")).unwrap(), block);
    }
}

#[test]
fn a_slow_clock_is_refused_with_the_least_that_fits() {
    let sandbox = vga("typ: 9, max: 12", VGA);
    let run = generate(&sandbox, "panel.ron -o lcd.bin").exits(1);
    run.says("`--clock 10MHz` would fit, and the datasheet allows it");
    assert_eq!(sandbox.list("."), ["panel.ron"]);
    generate(&sandbox, "panel.ron --clock 10MHz -o lcd.bin").ok();
    // Its section 7-1 allows at most 9.26 MHz.
    let run = generate(&sandbox, "LQ043T3DX02 -o lcd.bin").exits(1);
    run.says("would fit, but breaks 1/Tc");
}

#[test]
fn a_count_that_does_not_fit_is_refused_with_porches_that_do() {
    for (counts, fault, pinned) in [
        (
            [16, 96, 48, 64, 2, 33],
            "vertical front porch is 64 lines, and EDID holds 1 to 63",
            "v_front_porch: 63, v_sync: 2, v_back_porch: 34",
        ),
        (
            [16, 96, 48, 10, 70, 33],
            "vertical sync is 70 lines",
            "v_front_porch: 10, v_sync: 63, v_back_porch: 40",
        ),
        (
            [1024, 96, 48, 10, 2, 33],
            "horizontal front porch is 1024 clocks",
            "h_front_porch: 1023, h_sync: 96, h_back_porch: 49",
        ),
        (
            [16, 96, 0, 10, 2, 33],
            "horizontal back porch is 0 clocks",
            "h_front_porch: 15, h_sync: 96, h_back_porch: 1",
        ),
    ] {
        let sandbox = vga("typ: 25", counts);
        let run = generate(&sandbox, "panel.ron -o lcd.bin").exits(1);
        run.says(fault)
            .says(&format!("`pinned: ({pinned})` would fit, and"));
        let board = format!("(format: 1, panel: \"panel.ron\", pinned: ({pinned}))");
        generate(sandbox.write("board.ron", board), "board.ron -o lcd.bin").ok();
    }
}

#[test]
fn the_clock_goes_to_the_nearest_legal_step() {
    let run = |clock: &str| generate(&vga(clock, VGA), "panel.ron -o lcd.bin");
    run("typ: 25.177")
        .exits(0)
        .says("25.177 MHz becomes 25.18 MHz");
    run("typ: 25.177, max: 25.178")
        .exits(0)
        .says("becomes 25.17 MHz");
    run("min: 25.171, typ: 25.177, max: 25.178")
        .exits(1)
        .says("neither step");
}

mod full {
    use super::*;

    /// What `edid-decode --check` prints of a block that it passes, with single spaces.
    fn decoded(sandbox: &Sandbox, file: &str) -> String {
        let report = sandbox.run("edid-decode", &["--check", file]).ok();
        assert!(report.contains("EDID conformity: PASS"), "{report}");
        report.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[test]
    #[ignore = "needs edid-decode: run tests/run --full"]
    fn edid_decode_reads_the_high_bits_and_each_polarity() {
        for (polarities, [h, v]) in [
            ("hsync: ActiveHigh, vsync: ActiveLow", ["P", "N"]),
            ("hsync: ActiveLow, vsync: ActiveHigh", ["N", "P"]),
        ] {
            let counts = [1023, 300, 700, 63, 21, 500];
            let sandbox = panel("(4095, 1200)", polarities, "typ: 655.35", counts);
            generate(&sandbox, "panel.ron -o lcd.bin").ok();
            let report = decoded(&sandbox, "lcd.bin");
            for wanted in [
                "DTD 1: 4095x1200",
                "655.350000 MHz",
                &format!("Hfront 1023 Hsync 300 Hback 700 Hpol {h}"),
                &format!("Vfront 63 Vsync 21 Vback 500 Vpol {v}"),
                "Name: 'MADEUP'",
            ] {
                assert!(report.contains(wanted), "{wanted}: {report}");
            }
        }
    }

    #[test]
    #[ignore = "needs edid-decode: run tests/run --full"]
    fn edid_decode_reads_each_built_in_panel_back() {
        let sandbox = Sandbox::new();
        generate(&sandbox, "--all --target edid").ok();
        let files = sandbox.list(".");
        assert!(files.len() >= 9, "{files:?}");
        let parts = sandbox.panel_gen(&["list", "--json"]).json();
        for entry in parts.as_array().unwrap() {
            let part = entry["part"].as_str().unwrap();
            if generate(&sandbox, &format!("{part} -o lcd.bin")).code == 1 {
                continue;
            }
            let report = decoded(&sandbox, "lcd.bin");
            let timing = &sandbox.panel_gen(&["solve", part, "--json"]).json()["timing"];
            for (name, axis) in [("H", &timing["h"]), ("V", &timing["v"])] {
                let [front, sync, back] = ["front_porch", "sync", "back_porch"].map(|it| &axis[it]);
                let wanted = format!("{name}front {front} {name}sync {sync} {name}back {back} ");
                assert!(report.contains(&wanted), "{wanted}: {report}");
            }
        }
        // The sheet gives 25.18 MHz, and an active area of 211.2 by 158.4 mm.
        let report = decoded(&sandbox, "tcg104vglabann.bin");
        assert!(
            report.contains("25.180000 MHz (211 mm x 158 mm)"),
            "{report}"
        );
        assert!(report.contains("21 cm x 16 cm"), "{report}");
    }
}
