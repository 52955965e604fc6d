//! What the first pages say: the part, its vendor, the revision and the sizes.

use super::{import, import_as};

#[test]
fn a_suffix_on_a_line_of_its_own_belongs_to_the_part() {
    for cover in [
        "Model No.: AC070WV\nSuffix: LB2",
        "Model|AC070WV\nExtension code|-LB2",
        "Model No.: AC070WV-LB2\nSuffix: LB2",
    ] {
        import(cover).has(&["part: \"AC070WV-LB2\""]);
    }
}

#[test]
fn a_label_may_be_in_two_languages() {
    import("Part No. 产品型号|AC070WV").has(&["part: \"AC070WV\""]);
}

#[test]
fn a_part_that_is_named_after_the_file_says_so() {
    import("Specification").has(&["//", "name for the part was not found"]);
}

#[test]
fn the_vendor_is_in_latin_letters_or_else_owns_the_copyright() {
    import("示例显示有限公司\nAcme Display Co., Ltd.").has(&["vendor: \"Acme Display Co., Ltd.\""]);
    import("All copyright belongs to Acme. Do not copy.").has(&["vendor: \"Acme\""]);
}

#[test]
fn the_revision_is_the_sheets_own_and_its_latest() {
    import("Suffix: LB2 Rev. B1\nVersion 2.4").has(&["revision: \"2.4\""]);
    import("A dealer's cover === Version: 03").has(&["revision: \"03\""]);
    import("Cover === Revision history\nVer. 0.1 first draft").lacks(&["revision:"]);
}

#[test]
fn long_contents_do_not_hide_the_resolution() {
    let contents = "1. Overview ........ 13 ===".repeat(11);
    import(&format!("{contents} Resolution: 800*RGB (H) *480(V)"))
        .has(&["The resolution is stated on page 12"]);
}

#[test]
fn the_depth_may_have_a_row_of_its_own() {
    import(
        "Active area|154.08 x 85.92|mm
         Outside dimensions|165.0 x 104.0|mm
         ===
         Item|Side|Min.|Typ.|Max.|Unit
         Module size|Thickness|5.2|5.5|5.8|mm",
    )
    .has(&["outline_mm: (\"165.0\", \"104.0\")"])
    .has(&["depth_mm: \"5.5\""]);
}

#[test]
fn the_power_sequence_is_where_its_section_is() {
    import(
        "Built-in power on/off sequence === 7.1 Power sequence control (B1h)
         === 8. Power on/off sequence",
    )
    .has(&["drawn on page 3 of"]);
}

#[test]
fn the_latest_entry_of_the_history_is_the_revision() {
    for entries in ["9|May|First\n10|June|Pins", "10|June|Pins\n9|May|First"] {
        import(&format!(
            "Cover === Revision history\nRev.|Date|Change\n{entries}"
        ))
        .has(&["revision: \"10\""]);
    }
    import("Cover === Revision history\nRev.|Date|Change\nP1|May|First\n0|June|Final")
        .lacks(&["revision:"]);
}

#[test]
fn a_running_head_names_the_part() {
    import(&format!("Driver ==={}", "AC 7010\nText ===".repeat(3))).has(&["part: \"AC7010\""]);
    import("Driver === Text === AC 7010").lacks(&["AC7010"]);
}

#[test]
fn a_pitch_is_of_what_its_figures_fit() {
    let sheet = |pitch| {
        import(&format!(
            "Active area|154.08 x 85.92|mm\nDot pitch|{pitch}|mm"
        ))
    };
    sheet("0.1926 x 0.179").has(&["pixel_pitch_mm: (\"0.1926\", \"0.179\")"]);
    sheet("0.0642 x 0.179").has(&["dot_pitch_mm: (\"0.0642\", \"0.179\")"]);
    sheet("0.25 x 0.25").lacks(&["pitch_mm"]);
}

#[test]
fn an_outline_may_include_the_touch_panel() {
    import(
        "Active area|154.08 x 85.92|mm\nCTP outline|170 x 110|mm
         Outline|165.0 x 104.0 x 5.5|With CTP",
    )
    .has(&["outline_mm: (\"165.0\", \"104.0\")"]);
}

#[test]
fn the_power_sequence_goes_on_in_its_subsections() {
    import(
        "8. Power on/off sequence === 8.2 Reset held low at power on
         === 9. Modes\nPower on sequence",
    )
    .has(&["drawn on pages 1, 2 of"]);
}

#[test]
fn a_quoted_title_is_no_drawing() {
    import("Power sequence === “Power sequence”.").has(&["drawn on page 1 of"]);
}

#[test]
fn the_files_name_may_lack_a_sign_that_the_part_has() {
    import_as("AC070-T.pdf", "Cover === Text === Label AC070#-T").has(&["part: \"AC070#-T\""]);
}
