//! Whether the panel needs an init sequence, and the one that its sheet prints.
//!
//! A file with no `needs_init` says that the panel needs none. The sheet shows that only if its
//! connector has no pins that could carry commands, or if its link is one that never does.

use std::collections::HashMap;

use panel_core::Link;

use super::drawings::pages_headed;
use super::flat::{Part, Row, each_row, mentions};
use super::pattern::Pattern;
use crate::draft::{Draft, ToDo};
use crate::sheet::vocabulary::sections::INIT;

/// A line with two bytes in hexadecimal, or with one that says so.
static BYTES: Pattern = Pattern::new(r"0[xX][0-9A-Fa-f]{2}|\b[0-9A-F]{2}h?[ ,]+[0-9A-F]{2}h?\b");
const MOST_PAGES: u32 = 12;

/// `is_whole_sheet` is false for a picture of one table, which says nothing either way.
pub(super) fn add(draft: &mut Draft, parts: &[Part], name: &str, is_whole_sheet: bool) {
    let link = draft.interface.bus.map(|bus| bus.link());
    let takes_none = matches!(link, Some(Link::Lvds | Link::DualLvds | Link::Edp));
    let serial = draft.serial_pin();
    let demand = demand(parts);
    let reason = match (&demand, serial) {
        (Some((sentence, page)), _) => format!("The datasheet says{page}: {sentence}"),
        _ if link == Some(Link::Dsi) => {
            "A DSI module's driver IC takes its settings as commands, which the vendor gives".to_owned()
        }
        (_, Some(pin)) if !takes_none => format!(
            "The connector has a serial port ({}), through which the driver IC takes its settings",
            pin.name
        ),
        _ if draft.connectors.is_empty() && is_whole_sheet && !takes_none => {
            "Perhaps none: no pin table was read, so delete `needs_init` if the panel has no serial port".to_owned()
        }
        _ => return,
    };
    draft.notes.extend(demand.map(|_| reason.clone()));
    draft.needs_init = Some(reason);
    // A driver IC's sheet has examples, and only a module's has the sequence for its glass.
    if !draft.connectors.is_empty() {
        add_listing(draft, parts, name);
    }
}

/// A sentence that demands a command, with ` on page 9`.
fn demand(parts: &[Part]) -> Option<(String, String)> {
    static DEMAND: Pattern = Pattern::new(
        r"commands?(?:isneeded|areneeded|isrequired|arerequired|(?:must|shall|should)be(?:issued|sent))",
    );
    let mut rows = each_row(parts).filter(|(_, row)| row.key.contains("command"));
    let (_, row) =
        rows.find(|(_, row)| DEMAND.matches(&row.key) && mentions(&row.key, "panel display lcd"))?;
    Some((row.text.clone(), format!(" on {}", row.place)))
}

/// Reads the listing under a heading such as "Initial code", or else names its page.
fn add_listing(draft: &mut Draft, parts: &[Part], name: &str) {
    let headed = pages_headed(parts, &|heading| mentions(heading, INIT));
    let rows_on = |page: u32| {
        each_row(parts)
            .filter(move |(part, _)| part.page == Some(page))
            .map(|it| it.1)
    };
    let has_bytes = |page: &u32| {
        rows_on(*page)
            .filter(|row| BYTES.matches(&row.text))
            .count()
            >= 3
    };
    let Some(first) = headed.iter().copied().find(has_bytes) else {
        draft.leads.init = headed.into_iter().take(2).collect();
        return;
    };
    let mut pages: Vec<u32> = (first..first + MOST_PAGES).take_while(has_bytes).collect();
    // The last page may hold only the two commands that wake the panel.
    let next = first + pages.len() as u32;
    pages.extend(
        rows_on(next)
            .any(|row| row.key.contains("0x"))
            .then_some(next),
    );
    draft.leads.init.clone_from(&pages);
    let rows: Vec<&Row> = pages.iter().flat_map(|page| rows_on(*page)).collect();
    // No sum confirms a byte from a picture.
    if rows
        .iter()
        .any(|row| row.is_from_picture && BYTES.matches(&row.text))
    {
        return;
    }
    let frames = running_lines(parts);
    let lines = rows.iter().filter(|row| !frames.contains(&shape(row)));
    let text: String = lines.map(|row| row.text.clone() + "\n").collect();
    let source = format!("{name}, {}", ToDo::name_pages(&pages).unwrap_or_default());
    let sequence = crate::vendor::from_text(&source, &text).ok().flatten();
    // A listing that does not end by waking the panel was not read to its end.
    let is_whole = |it: &crate::vendor::Sequence| {
        it.warnings.is_empty() && panel_spec::dcs::Outcome::of(&it.commands).wakes()
    };
    let block = sequence
        .filter(is_whole)
        .and_then(|it| it.block(source, None, None).ok());
    if block.is_some() {
        (draft.init, draft.needs_init) = (block, None);
        draft.suit_init();
    }
}

/// A line without its figures, which differ from page to page.
fn shape(row: &Row) -> String {
    row.key.replace(char::is_numeric, "")
}

/// The headers and footers, which stand on most pages.
fn running_lines(parts: &[Part]) -> Vec<String> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    let pages = parts.chunk_by(|a, b| a.page == b.page);
    for page in pages.clone() {
        let rows = each_row(page).filter(|(_, row)| !row.key.contains("0x"));
        let mut shapes: Vec<String> = rows.map(|(_, row)| shape(row)).collect();
        shapes.sort_unstable();
        shapes.dedup();
        shapes
            .into_iter()
            .for_each(|it| *counts.entry(it).or_default() += 1);
    }
    let least = (pages.count() * 2 / 3).max(3);
    counts.retain(|shape, count| *count >= least && shape.len() > 1);
    counts.into_keys().collect()
}
