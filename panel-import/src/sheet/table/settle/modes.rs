//! Decides in which modes each row holds, where its table does not say.

use panel_core::{Bus, Link, Mode};

use super::Sheet;
use crate::draft::Question;
use crate::sheet::table::alternatives::Alternative;
use crate::sheet::table::entry::Entry;
use crate::sheet::table::grid::{Passage, Piece};
use crate::sheet::table::meaning::{Axis, Role};
use crate::sheet::table::wording::{has_any, outside_brackets, words};
use crate::sheet::table::{Remarks, titles};

/// The sections beside a table's own are at most this many pages from it.
const SECTION_PAGES: u32 = 6;

/// `has_own_porches` is false if the porches are only those of an EDID.
pub(super) fn assign(timing: &mut Alternative, sheet: &Sheet<'_>, has_own_porches: bool) {
    let de_blankings: Vec<Axis> = Axis::BOTH
        .into_iter()
        .filter(|&axis| has_de_blanking(timing, axis))
        .collect();
    match timing.modes()[..] {
        [None] if !has_own_porches && is_de_only(timing, sheet) => {
            give_all_rows_to(timing, Mode::De);
        }
        [None] => {
            let offered = offered(timing, sheet);
            if !offered.is_empty() {
                share_rows(timing, &offered);
            }
        }
        [None, Some(named)] => {
            let mut others = offered(timing, sheet);
            let may_need_syncs = |mode| mode == Mode::De && !names_sync_de(sheet);
            let noted = timing.modes_in_notes.iter();
            others.extend(noted.filter(|mode| !may_need_syncs(**mode)));
            others.push(named);
            share_rows(timing, &others);
        }
        _ => {}
    }
    for axis in Axis::BOTH {
        free_de_mode(timing, axis, de_blankings.contains(&axis));
    }
    if timing.modes() == [Some(Mode::De)] && notes_demand_syncs(timing, sheet) {
        give_all_rows_to(timing, Mode::SyncDe);
    }
}

/// A panel that has both syncs and no DE pin is in sync mode, where the porches place the picture.
pub(super) fn do_without_de(timing: &mut Alternative, remarks: &mut Remarks) {
    if timing.modes().contains(&Some(Mode::Sync)) {
        for entry in &mut timing.entries {
            entry.modes.sort_by_key(|mode| *mode != Mode::Sync);
        }
        timing.default_mode = Some(Mode::Sync);
    } else if timing.modes() == [None] {
        if !places_the_picture(timing) && !timing.entries.iter().any(Entry::is_open) {
            remarks.ask(Question {
                what: "the connector has no DE pin, and no typical back porch places the picture"
                    .to_owned(),
                edit: "add the back porches from the sheet's drawing, then delete this line"
                    .to_owned(),
                place: None,
            });
        }
        give_all_rows_to(timing, Mode::Sync);
    }
}

fn give_all_rows_to(timing: &mut Alternative, mode: Mode) {
    for entry in &mut timing.entries {
        entry.modes = vec![mode];
    }
}

fn places_the_picture(timing: &Alternative) -> bool {
    Axis::BOTH.into_iter().all(|axis| {
        [Role::Back, Role::PulsePlusBack]
            .into_iter()
            .any(|role| timing.typical(None, axis, role).is_some())
    })
}

/// Gives the rows that name no mode to `others`, and to the default, which drives every wire.
fn share_rows(timing: &mut Alternative, others: &[Mode]) {
    let mut all = vec![Mode::SyncDe, Mode::Sync, Mode::De];
    all.retain(|mode| *mode == Mode::SyncDe || others.contains(mode));
    for entry in &mut timing.entries {
        match entry.modes[..] {
            [] => entry.modes.clone_from(&all),
            // A panel that is given every wire may well follow DE.
            [Mode::De] => entry.modes.insert(0, Mode::SyncDe),
            _ => {}
        }
    }
    timing.default_mode = Some(Mode::SyncDe);
}

fn is_bounded(entry: &Entry) -> bool {
    let values = [entry.min(), entry.typical(), entry.max()];
    entry.is_sure() && values.iter().all(Option::is_some)
}

/// Whether the sheet bounds the blanking for DE mode alone.
fn has_de_blanking(timing: &Alternative, axis: Axis) -> bool {
    timing.entries.iter().any(|entry| {
        entry.count() == Some((axis, Role::Blank)) && entry.modes == [Mode::De] && is_bounded(entry)
    })
}

/// A panel in DE mode sees no pulse and no porch, so the rows that it shares with other modes bind
/// only those. They stay if nothing else bounds the total.
fn free_de_mode(timing: &mut Alternative, axis: Axis, has_de_blanking: bool) {
    let role = |entry: &Entry| entry.count().filter(|(own, _)| *own == axis);
    let rows = timing
        .entries
        .iter()
        .filter(|entry| entry.holds_in(Some(Mode::De)));
    let has_total = rows.clone().any(|entry| {
        matches!(role(entry), Some((_, Role::Period | Role::Blank))) && is_bounded(entry)
    });
    // A formula needs the rows whose symbols it uses.
    let has_formula = rows.clone().any(Entry::has_formula);
    if !has_total || has_formula {
        return;
    }
    for entry in &mut timing.entries {
        let needs_syncs = match role(entry) {
            Some((_, Role::Front | Role::Pulse | Role::Back | Role::PulsePlusBack)) => true,
            Some((_, Role::Period)) => has_de_blanking,
            _ => false,
        };
        if needs_syncs && entry.modes.len() > 1 {
            entry.modes.retain(|mode| *mode != Mode::De);
        }
    }
}

/// The modes that the sheet offers for a table which names none. Many driver ICs need the syncs in
/// what they call DE mode, so that name counts only beside `SYNC-DE mode` or on a pin.
fn offered(timing: &Alternative, sheet: &Sheet<'_>) -> Vec<Mode> {
    if !places_the_picture(timing) {
        return Vec::new();
    }
    if sheet.pieces.iter().any(is_mode_pin) {
        return vec![Mode::Sync, Mode::De];
    }
    let mut modes = of_neighbouring_sections(timing, sheet);
    if !modes.contains(&Mode::SyncDe) {
        modes.retain(|mode| *mode != Mode::De);
    }
    if modes.is_empty() && prose_offers_sync_mode(sheet) {
        modes.push(Mode::Sync);
    }
    modes
}

/// The lines that name a mode, with the modes that they name.
fn mentions<'a>(sheet: &'a Sheet<'_>) -> impl Iterator<Item = (&'a Passage, Vec<Mode>)> {
    const NAMES: [&str; 7] = ["DE", "HV", "H/V", "SYNC", "Sync", "sync", "nable"];
    let passages = sheet.pieces.iter().map(|piece| &piece.passage);
    let likely = passages.filter(|passage| {
        let has = |word: &&str| passage.text.contains(word);
        ["ode", "ODE", "nly", "ONLY"].iter().any(has) && NAMES.iter().any(has)
    });
    likely.map(|passage| {
        let mut modes = titles::modes(&passage.text);
        modes.extend(titles::modes(&outside_brackets(&passage.text)));
        (passage, modes)
    })
}

fn names_sync_de(sheet: &Sheet<'_>) -> bool {
    mentions(sheet).any(|(_, modes)| modes.contains(&Mode::SyncDe))
}

/// Whether one page names both DE mode and sync mode, and no line rules a mode out.
fn prose_offers_sync_mode(sheet: &Sheet<'_>) -> bool {
    if Link::of(sheet.bus) != Link::Parallel {
        return false;
    }
    let mentions: Vec<_> = mentions(sheet).collect();
    let rules_out = |(passage, modes): &(&Passage, Vec<Mode>)| {
        let words = words(&passage.text);
        let has = |list| has_any(&words, list);
        let is_denied = has("not no") && has("support supported supports available used allowed");
        !modes.is_empty() && (is_denied || has("only unsupported cannot"))
    };
    let pages_with = |mode| {
        let naming = mentions.iter().filter(move |(_, own)| own.contains(&mode));
        naming.map(|(passage, _)| passage.place.page)
    };
    !mentions.iter().any(rules_out)
        && pages_with(Mode::Sync).any(|page| pages_with(Mode::De).any(|other| other == page))
}

/// Whether this is a row such as `8 | MODE | DE/SYNC mode select`.
fn is_mode_pin(piece: &Piece) -> bool {
    let text = &piece.passage.text;
    if !text.starts_with(|c: char| c.is_ascii_digit()) || !text.contains("MODE") {
        return false;
    }
    let (words, modes) = (words(text), titles::modes(text));
    let is_named_mode = words.get(1).is_some_and(|name| name == "mode");
    is_named_mode && modes.contains(&Mode::De) && modes.contains(&Mode::Sync)
}

/// The modes in titles such as `7.3.1 SYNC mode`, for a table in section 7.3.4.
fn of_neighbouring_sections(timing: &Alternative, sheet: &Sheet<'_>) -> Vec<Mode> {
    let Some(table) = sheet.tables_of(timing).next() else {
        return Vec::new();
    };
    let Some((_, chapter @ [_, ..])) = table.section.split_last() else {
        return Vec::new();
    };
    let is_near = |piece: &&Piece| {
        let pages = piece.passage.place.page.zip(table.place.page);
        pages.is_none_or(|(page, own)| page.abs_diff(own) <= SECTION_PAGES)
    };
    let is_beside = |title: &&str| {
        titles::section_number(title).is_some_and(|number| number.starts_with(chapter))
    };
    let near = sheet.pieces.iter().filter(is_near);
    let texts = near.map(|piece| piece.passage.text.as_str());
    texts.filter(is_beside).flat_map(titles::modes).collect()
}

/// Whether the sheet says that DE mode is the only one, and nowhere names another. With LVDS or
/// eDP it is enough that it names DE mode, or gives the totals as those of DE.
fn is_de_only(timing: &Alternative, sheet: &Sheet<'_>) -> bool {
    let texts = || sheet.pieces.iter().map(|piece| piece.passage.text.as_str());
    let named = || texts().flat_map(titles::modes);
    let is_total_of_de = |entry: &Entry| {
        matches!(entry.count(), Some((_, Role::Period))) && entry.passage.text.starts_with("DE | ")
    };
    let is_serial = |bus: Bus| bus.lvds_mapping().is_some() || matches!(bus, Bus::Edp(_));
    let is_implied = || timing.entries.iter().any(is_total_of_de) || named().next().is_some();
    let is_said =
        texts().any(titles::says_de_only) || sheet.bus.is_some_and(is_serial) && is_implied();
    is_said && named().all(|mode| mode == Mode::De)
}

/// Whether a note says that the syncs must be sent, although the panel follows DE.
fn notes_demand_syncs(timing: &Alternative, sheet: &Sheet<'_>) -> bool {
    let demands_syncs = |note: &Passage| {
        let words = words(&note.text);
        let has = |list| has_any(&words, list);
        has("hsync hs")
            && has("vsync vs")
            && has("must shall should required")
            && has("input inputted supplied provided applied sent required")
            && !has("not no low high ground grounded")
    };
    let mut notes = sheet
        .tables_of(timing)
        .flat_map(|table| sheet.notes_of(table));
    notes.any(demands_syncs)
}
