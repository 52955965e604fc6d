//! The modes that a sheet has, and the rows that bind each.

use panel_core::Mode::{De, Sync, SyncDe};
use panel_core::{Bus, LvdsMapping, Mode};
use panel_spec::sheet::Of;

use super::documents::{CLOCK, HEADING, TIMING, assert_asks, read, read_as, row, sheet, with_edid};
use super::{Known, document, import_document, timing};
use crate::Draft;

const TOTALS: &str = "H total|<|TH|900|1000|1200|Tc\nV total|<|TV|505|530|600|TH";

/// The modes of each row of this kind.
fn modes<'a>(draft: &'a Draft, of: &Of) -> Vec<&'a [Mode]> {
    let mut found = Vec::new();
    for table in &draft.tables {
        let rows = table.rows().filter(|row| row.of == *of);
        found.extend(rows.map(|_| &table.modes[..]));
    }
    found
}

#[test]
fn a_blanking_for_de_mode_stands_in_for_the_total_and_the_porches() {
    let draft = read(&format!(
        "{}\nDE mode blanking|<|th-thd|60|200|500|DCLK\nDE mode blanking|<|tv-tvd|6|50|200|TH",
        sheet()
    ));
    assert_eq!(timing(&draft), TIMING);
    for of in [Of::HTotal, Of::HSyncPlusBack, Of::VTotal, Of::VFrontPorch] {
        assert_eq!(modes(&draft, &of), [[SyncDe]], "{of:?}");
    }
    for of in [Of::Clock, Of::HBlanking, Of::VBlanking] {
        assert_eq!(modes(&draft, &of), [[SyncDe, De]], "{of:?}");
    }
}

#[test]
fn porches_bind_de_mode_only_where_the_total_has_no_limits() {
    let text = format!(
        "{}\nNote: keep thbp = 70 in SYNC mode. DE mode is free.\n=== SYNC-DE mode",
        sheet()
    );
    let draft = read(&text.replace("505|530|600", "-|530|-"));
    assert_eq!(modes(&draft, &Of::HTotal), [[SyncDe, Sync, De]]);
    assert_eq!(modes(&draft, &Of::HFrontPorch), [[SyncDe, Sync]]);
    assert_eq!(modes(&draft, &Of::VFrontPorch), [[SyncDe, Sync, De]]);
}

#[test]
fn the_sections_beside_a_table_or_a_mode_pin_name_its_modes() {
    let cases: [(&str, &[Mode]); 4] = [
        (
            "5.2 SYNC mode\n5.3 SYNC-DE mode\n5.4 DE mode",
            &[SyncDe, Sync, De],
        ),
        // This DE mode may need the syncs.
        ("5.2 SYNC mode\n5.3 DE mode", &[SyncDe, Sync]),
        ("6.2 SYNC mode", &[]),
        (
            "=== 12|MODE|High for DE mode, low for HV mode",
            &[SyncDe, Sync, De],
        ),
    ];
    for (text, expected) in cases {
        let draft = read(&format!("{}\n{text}", sheet()));
        assert_eq!(timing(&draft), TIMING);
        assert_eq!(modes(&draft, &Of::HTotal), [expected], "{text}");
    }
}

#[test]
fn an_lvds_panel_that_names_de_mode_and_no_other_has_no_other() {
    let text = format!("Data enable signal mode\n=== 5. Timing\n{HEADING}\n{CLOCK}\n{TOTALS}");
    let lvds = read_as(&text, Some(Bus::Lvds(LvdsMapping::Unknown)), false);
    assert_eq!(lvds.tables[0].modes, [De]);
    assert_eq!(read(&text).tables[0].modes, []);
}

#[test]
fn so_has_an_edp_panel_whose_totals_are_those_of_de() {
    let text = with_edid(|at, byte| format!("{at:02X}h {byte:02X} {byte} a field"));
    let of_de = text
        .replace("total|<|", "total|")
        .replace("\nH total", "\nDE|H total")
        .replace("\nV total", "\n^|V total");
    for (text, expected) in [(of_de, &[De][..]), (text, &[])] {
        let draft = read_as(&text, Some(Bus::Edp(2)), false);
        assert_eq!(modes(&draft, &Of::HFrontPorch), [expected]);
    }
}

#[test]
fn a_de_mode_whose_note_demands_the_syncs_has_them() {
    for (note, mode) in [
        ("Hsync and Vsync must be supplied too.", SyncDe),
        ("Hsync and Vsync input must be held high.", De),
        ("Hsync and Vsync are not required.", De),
    ] {
        let text = format!("5. Timing in DE mode\n{HEADING}\n{CLOCK}\n{TOTALS}\nNote: {note}");
        assert_eq!(read(&text).tables[0].modes, [mode], "{note}");
    }
}

#[test]
fn a_notes_back_porch_includes_the_pulse_if_the_tables_does() {
    let text = sheet().replace("tvbp|20|<|<", "tvbp|10|20|30");
    let draft = read(&format!("{text}\nNote: keep tvbp = 12 in SYNC mode."));
    assert_eq!(
        modes(&draft, &Of::VSyncPlusBack),
        [&[SyncDe, Sync][..], &[Sync]]
    );
    assert!(modes(&draft, &Of::VBackPorch).is_empty());
}

#[test]
fn a_misread_note_keeps_its_mode_and_all_of_its_values() {
    let noted = |symbol| {
        let note = format!("Note: keep tvfp = 30. thw = 20, {symbol} = 130 in sync mode");
        read_as(&format!("{}\n{note}", sheet()), None, true)
    };
    for of in [Of::VFrontPorch, Of::HSync, Of::HFrontPorch] {
        assert_eq!(modes(&noted("thtp"), &of), [&[SyncDe, Sync][..], &[Sync]]);
    }
    assert_asks(&noted("tmq"), "was not understood");
}

#[test]
fn a_note_may_fix_the_whole_timing() {
    let typicals = "H total|<|TH|-|1000|-|Tc\nV total|<|TV|-|530|-|TH";
    let with_limit = typicals.replace("-|530", "505|530");
    for (rows, note, is_fixed) in [
        (typicals, "Note: this timing is fixed.", true),
        (typicals, "Note: this timing is not fixed.", false),
        (&with_limit, "Note: this timing is fixed.", false),
    ] {
        let draft = read(&format!("{HEADING}\n{CLOCK}\n{rows}\n{note}"));
        assert_eq!(row(&draft, &Of::HTotal).is_exact, is_fixed, "{rows} {note}");
    }
}

#[test]
fn a_de_mode_that_only_a_note_names_may_need_the_syncs() {
    let note = "Note: keep thbp = 70 in SYNC mode. DE mode is free.";
    let draft = read(&format!("{}\n{note}", sheet()));
    assert_eq!(modes(&draft, &Of::HTotal), [[SyncDe, Sync]]);
}

#[test]
fn prose_that_offers_both_modes_gives_sync_mode() {
    let cases: [(&str, &[Mode]); 6] = [
        ("It works in DE mode or in HV mode.", &[SyncDe, Sync]),
        (
            "One value selects DE mode.\nThe other selects SYNC mode.",
            &[SyncDe, Sync],
        ),
        ("DE (one wire) mode, SYNC (two wires) mode", &[SyncDe, Sync]),
        (
            "It has DE mode and SYNC mode.\n=== HV mode is not supported.",
            &[],
        ),
        (
            "The IC has DE mode and SYNC mode.\n=== This module is DE only.",
            &[],
        ),
        ("The backlight has a sync mode.", &[]),
    ];
    for (text, expected) in cases {
        let draft = read(&format!("{text}\n=== {}", sheet()));
        assert_eq!(modes(&draft, &Of::HTotal), [expected], "{text}");
    }
}

#[test]
fn a_panel_without_a_de_pin_is_in_sync_mode() {
    let read = |text: &str| {
        let known = Known {
            resolution: Some((800, 480)),
            has_de_pin: Some(false),
            ..Known::default()
        };
        let text = text.replace("\n^|^|^|Min.", "\n^||^|Min.");
        import_document(&document(&text, false), &known).unwrap()
    };
    let draft = read(&sheet());
    assert_eq!(modes(&draft, &Of::HTotal), [[Sync]]);
    assert_eq!(timing(&draft), TIMING);
    let noted = read(&format!("{}\nNote: keep thbp = 70 in SYNC mode.", sheet()));
    assert_eq!(noted.tables[0].modes[0], Sync);
    assert_asks(&read(&format!("{HEADING}\n{CLOCK}\n{TOTALS}")), "no DE pin");
}
