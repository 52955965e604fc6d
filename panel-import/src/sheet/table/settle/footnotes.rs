//! Hands the text of a timing's tables to the readers of notes.

use super::{Sheet, notes};
use crate::sheet::table::alternatives::Alternative;
use crate::sheet::table::entry::Entry;
use crate::sheet::table::grid::{Kind, Passage};
use crate::sheet::table::{Remarks, titles};

/// Reads the text among and under the rows of each of the timing's tables.
pub(super) fn read(timing: &mut Alternative, sheet: &Sheet<'_>, remarks: &mut Remarks) {
    let mut tables: Vec<usize> = timing.entries.iter().map(|entry| entry.table).collect();
    tables.dedup();
    let mut in_rows: Vec<Entry> = Vec::new();
    for entry in timing
        .entries
        .iter()
        .filter(|entry| entry.count().is_some() && !entry.row.note.is_empty())
    {
        let passage = Passage {
            text: entry.row.note.clone(),
            ..entry.passage.clone()
        };
        if in_rows
            .iter()
            .all(|other| other.passage.text != passage.text)
        {
            in_rows.push(Entry {
                modes: entry.modes.clone(),
                ..Entry::comment(entry.table, &passage)
            });
        }
    }
    for note in &in_rows {
        notes::read_convention(timing, &note.passage);
        notes::read_rules(timing, note, "");
    }
    for table in tables {
        let rows = timing.entries.iter().filter(|entry| entry.table == table);
        let modes: Vec<_> = rows.map(|entry| entry.modes.clone()).collect();
        let pieces = &sheet.pieces[sheet.tables[table].pieces.clone()];
        for (at, piece) in pieces
            .iter()
            .enumerate()
            .filter(|(_, piece)| matches!(piece.kind, Kind::Text))
        {
            let mut note = Entry::comment(table, &piece.passage);
            if modes.windows(2).all(|pair| pair[0] == pair[1]) {
                note.modes = modes.first().cloned().unwrap_or_default();
            } else {
                note.modes = notes::modes_of_its_symbols(timing, &piece.passage.text);
            }
            notes::read_convention(timing, &piece.passage);
            notes::read_all_fixed(timing, &note);
            let next_line = pieces.get(at + 1).map_or("", |next| &next.passage.text);
            let has_rule = notes::read_rules(timing, &note, next_line);
            if has_rule {
                timing
                    .modes_in_notes
                    .extend(titles::modes(&piece.passage.text));
            } else if titles::is_footnote(&piece.passage.text) {
                remarks.unread_notes.push(piece.passage.clone());
            }
        }
    }
}
