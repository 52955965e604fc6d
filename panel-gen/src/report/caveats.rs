//! What a reader should know before trusting the figures: warnings, rules and assumptions.

use std::collections::HashSet;

use panel_core::Basis;
use panel_spec::Resolved;

use super::rows::OVERRULED;
use super::table::Footnote;
use super::{Section, Table, Value, cells, join};

const COLUMNS: [&str; 4] = ["Kind", "Where", "What", "Why"];

fn line(basis: Basis, topic: &str, subject: &str, why: &str) -> Vec<Value> {
    cells![format!("{basis:?}"), topic, subject, why]
}

/// The footnotes of the transcribed sections, each with its section's title.
fn footnotes(sections: &[Section]) -> impl Iterator<Item = (&'static str, &Footnote)> {
    sections.iter().flat_map(|section| {
        let footnotes = section.tables.iter().flat_map(|table| &table.footnotes);
        footnotes.map(|footnote| (section.topic.title(), footnote))
    })
}

/// What can harm the panel or waste a day: waivers, the board's duties, warnings, the datasheet's rules in words, a
/// power sequence that is not known, and every value that nobody has verified.
pub(super) fn warnings(panel: &Resolved, transcribed: &[Section]) -> Vec<Table> {
    let sheet = &panel.sheet.data;
    let mut notes: Vec<String> = panel.waived().map(|it| format!("Waived: {it}")).collect();
    notes.extend(panel.board.duties());
    for warning in &panel.warnings {
        let parts = [std::slice::from_ref(&warning.message), &warning.hints];
        notes.push(parts.concat().join("; "));
    }
    if let Some(why) = &sheet.power.unknown {
        notes.push(format!("the power sequence is not known: {why}"));
    }
    let rules = sheet.rules.iter().map(ToString::to_string);
    let unverified = footnotes(transcribed)
        .filter(|(_, footnote)| footnote.mark.basis == Basis::Unverified)
        .map(|(topic, footnote)| cells![topic, &*footnote.subject, &*footnote.mark.why]);
    vec![
        Table::remarks("", notes),
        Table::remarks("Rules of the datasheet", rules),
        Table::new(
            "Unverified values: check each against the datasheet",
            &["Where", "What", "Why"],
            unverified,
        )
        .with_remarks(),
    ]
}

/// The assumptions and corrections that the resolved values rest on.
pub(super) fn relied_on(panel: &Resolved) -> Table {
    let remarks = panel.assumptions.iter();
    let lines = remarks.map(|remark| line(remark.basis, "", &remark.subject, &remark.why));
    Table::new("The resolved values rest on these", &COLUMNS, lines)
}

/// The other assumptions and corrections of the transcription, each reason once.
pub(super) fn elsewhere(panel: &Resolved, transcribed: &[Section]) -> Table {
    let remarks = panel.assumptions.iter();
    let mut reasons: HashSet<&str> = remarks.map(|remark| remark.why.as_str()).collect();
    let mut lines: Vec<Vec<Value>> = Vec::new();
    for (topic, Footnote { mark, subject, .. }) in footnotes(transcribed) {
        let is_wanted = matches!(mark.basis, Basis::Assumed | Basis::Corrected);
        if is_wanted && reasons.insert(mark.why.trim_start_matches(OVERRULED)) {
            let printed = mark
                .printed
                .as_ref()
                .map(|text| format!("printed as \"{text}\""));
            let subject = join([Some(subject.clone()), printed], ", ");
            lines.push(line(mark.basis, topic, &subject, &mark.why));
        }
    }
    Table::new("No resolved value rests on these", &COLUMNS, lines)
}
