//! What goes to the user beside the rows: questions, warnings, and the text kept as comments.

use panel_spec::{Diagnostic, Source};

use super::entry::Entry;
use super::grid::{Kind, Passage, Piece};
use super::meaning::Meaning;
use super::survey::Table;
use super::titles;
use crate::draft::{Question, ToDo};

/// What the user has to hear, besides the questions on rows.
#[derive(Default)]
pub(super) struct Remarks {
    pub questions: Vec<Question>,
    pub omitted: Vec<String>,
    pub to_do: Vec<ToDo>,
    warnings: Vec<(Passage, String)>,
    pub unread_notes: Vec<Passage>,
}

impl Remarks {
    pub fn ask(&mut self, question: Question) {
        if !self.questions.contains(&question) {
            self.questions.push(question);
        }
    }

    pub fn leave_out(&mut self, passage: &Passage, why: &str) {
        self.omitted.push(format!(
            "{}: `{}`, since {why}",
            passage.place, passage.text
        ));
        self.warnings.push((
            passage.clone(),
            format!("this row is left out, since {why}"),
        ));
    }
}

/// Every line of pasted text that is not in the file already.
pub(super) fn unused_text<'a>(pieces: &'a [Piece], entries: &[&Entry]) -> Vec<&'a Passage> {
    let is_used = |piece: &Piece| {
        matches!(piece.kind, Kind::Row(_))
            && entries
                .iter()
                .any(|entry| entry.passage.place == piece.passage.place)
    };
    let unused = pieces
        .iter()
        .filter(|piece| !is_used(piece) && !matches!(piece.kind, Kind::Heading));
    unused.map(|piece| &piece.passage).collect()
}

/// The notes under the timing tables of a whole datasheet, without the labels of its drawings.
pub(super) fn notes<'a>(
    pieces: &'a [Piece],
    tables: &[Table],
    entries: &[&Entry],
) -> Vec<&'a Passage> {
    let gives_counts = |index: usize| {
        entries
            .iter()
            .any(|entry| entry.table == index && entry.count().is_some())
    };
    let used = tables
        .iter()
        .enumerate()
        .filter(|(index, table)| gives_counts(*index) && table.gives_timing());
    let mut notes = Vec::new();
    for (_, table) in used {
        let text = pieces[table.pieces.clone()]
            .iter()
            .filter(|piece| matches!(piece.kind, Kind::Text));
        let mut last: Option<&Passage> = None;
        for passage in text.map(|piece| &piece.passage) {
            let goes_on = last.is_some_and(|last| {
                let (above, own) = (last.place.area, passage.place.area);
                last.place.page == passage.place.page
                    && own.top - above.bottom < own.bottom - own.top
            });
            last = (goes_on || titles::is_footnote(&passage.text)).then_some(passage);
            notes.extend(last);
        }
    }
    notes
}

pub(super) fn to_warnings(
    remarks: &Remarks,
    entries: &[&Entry],
    source: Option<&Source>,
) -> Vec<Diagnostic> {
    let placed = |passage: &Passage, message: &str| match source.zip(passage.place.span.clone()) {
        Some((source, span)) => Diagnostic::warning(message).at(source, span),
        None => Diagnostic::warning(format!("{}: `{}`: {message}", passage.place, passage.text)),
    };
    let mut warnings: Vec<Diagnostic> = remarks
        .warnings
        .iter()
        .map(|(passage, message)| placed(passage, message))
        .collect();
    for entry in entries
        .iter()
        .filter(|entry| entry.meaning != Meaning::Unrelated && !entry.is_open())
    {
        if let Some(why) = &entry.row.assumed {
            warnings.push(placed(
                &entry.passage,
                &format!("this row is marked as assumed: {why}"),
            ));
        }
    }
    for entry in entries.iter().filter(|entry| entry.is_unread_time) {
        let message = "this time was not understood, and is kept as a comment";
        warnings.push(placed(&entry.passage, message));
    }
    if let Some(first) = remarks.unread_notes.first() {
        let hint = "only sums and values such as `Thb + Thp = 46` are taken from notes: read them \
            for further rules";
        warnings
            .push(placed(first, "the notes of the timing table are kept as comments").hint(hint));
    }
    warnings
}
