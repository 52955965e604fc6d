//! Takes the porches from an EDID appendix, for a timing table that has only totals.

use std::collections::BTreeMap;

use panel_spec::cell::Unit;

use crate::draft::{Mark, Question, Value};
use crate::sheet::table::Remarks;
use crate::sheet::table::alternatives::Alternative;
use crate::sheet::table::entry::{Entry, Proof};
use crate::sheet::table::grid::{Passage, Piece};
use crate::sheet::table::meaning::{Axis, Meaning, Role};
use crate::sheet::table::wording::{has_any, words};

/// The bytes of the first detailed timing that hold its clock and counts.
const ADDRESSES: std::ops::RangeInclusive<u8> = 0x36..=0x41;

/// One axis of a detailed timing.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Counts {
    active: u32,
    blanking: u32,
    front: u32,
    pulse: u32,
}

/// Picks a row's byte from the words after its address.
type Picker = fn(&[&str]) -> Option<u8>;

fn hex(word: &str) -> Option<u8> {
    let digits = word.trim_start_matches("0x").trim_end_matches(['h', 'H']);
    u8::from_str_radix(digits, 16)
        .ok()
        .filter(|_| digits.len() == 2)
}

fn binary(words: &[&str]) -> Option<u8> {
    let mut bytes = words.iter().filter(|word| word.len() == 8);
    bytes.find_map(|word| u8::from_str_radix(word, 2).ok())
}

/// Appendices differ in their columns, so each of these is tried. The right one gives the
/// panel's resolution.
const PICKERS: [Picker; 3] = [
    binary,
    |words| words.iter().find_map(|word| hex(word)),
    |words| words.iter().rev().find_map(|word| hex(word)),
];

/// The rows of the first detailed timing, each with the words after its address.
fn rows(pieces: &[Piece]) -> Option<BTreeMap<u8, (&Passage, Vec<&str>)>> {
    /// Wrapped descriptions and a page's footer may stand between two rows.
    const MAX_GAP: usize = 16;
    fn after_address(piece: &Piece, address: u8) -> Option<Vec<&str>> {
        let words = || {
            piece
                .passage
                .text
                .split([' ', '|'])
                .filter(|word| !word.is_empty())
        };
        // A decimal address may come first, and the name of the block before that.
        let at = words()
            .take(6)
            .position(|word| hex(word) == Some(address))?;
        Some(words().skip(at + 1).collect())
    }
    (0..pieces.len()).find_map(|start| {
        let mut rows = BTreeMap::new();
        let mut next = start;
        for address in ADDRESSES {
            let reach = if next == start { 1 } else { MAX_GAP };
            let mut near = pieces.iter().enumerate().skip(next).take(reach);
            let (at, words) =
                near.find_map(|(at, piece)| Some((at, after_address(piece, address)?)))?;
            rows.insert(address, (&pieces[at].passage, words));
            next = at + 1;
        }
        Some(rows)
    })
}

fn decode(bytes: &[u8]) -> Option<(Counts, Counts)> {
    let bytes: Vec<u32> = bytes.iter().map(|&byte| byte.into()).collect();
    let [
        _,
        _,
        h_active,
        h_blanking,
        h_high,
        v_active,
        v_blanking,
        v_high,
        h_front,
        h_pulse,
        v_low,
        high,
    ] = bytes[..]
    else {
        return None;
    };
    let h = Counts {
        active: h_active | (h_high >> 4) << 8,
        blanking: h_blanking | (h_high & 15) << 8,
        front: h_front | (high >> 6) << 8,
        pulse: h_pulse | (high >> 4 & 3) << 8,
    };
    let v = Counts {
        active: v_active | (v_high >> 4) << 8,
        blanking: v_blanking | (v_high & 15) << 8,
        front: v_low >> 4 | (high >> 2 & 3) << 4,
        pulse: v_low & 15 | (high & 3) << 4,
    };
    let fits = |axis: Counts| axis.pulse > 0 && axis.front + axis.pulse <= axis.blanking;
    (fits(h) && fits(v)).then_some((h, v))
}

pub(super) fn take_porches(timing: &mut Alternative, pieces: &[Piece], remarks: &mut Remarks) {
    let modes = timing.modes();
    if modes.iter().any(|mode| timing.has_porches(*mode)) {
        return;
    }
    let rows = rows(pieces).unwrap_or_default();
    let read = |picker: &Picker| {
        let bytes: Option<Vec<u8>> = rows.values().map(|(_, words)| picker(words)).collect();
        decode(&bytes?).filter(|(h, v)| (h.active, v.active) == timing.resolution)
    };
    let mut readings: Vec<(Counts, Counts)> = PICKERS.iter().filter_map(read).collect();
    readings.dedup();
    let is_binary = read(&PICKERS[0]).is_some();
    let (Some(&(h, v)), Some((passage, _))) = (
        readings
            .first()
            .filter(|_| is_binary || readings.len() == 1),
        rows.get(&0x3e),
    ) else {
        return ask_if_unread(pieces, remarks);
    };
    for (axis, counts) in [(Axis::H, h), (Axis::V, v)] {
        let per_pixel = if axis == Axis::H {
            timing.counts.per_pixel()
        } else {
            1.0
        };
        let total = f64::from(counts.active + counts.blanking) * per_pixel;
        if timing.total(modes[0], axis).is_some_and(|own| own != total) {
            let why = format!(
                "the EDID's {} porches are for another total than the timing table's",
                axis.name()
            );
            remarks.leave_out(passage, &why);
            continue;
        }
        let back = counts.blanking - counts.front - counts.pulse;
        for (role, name, count) in [
            (Role::Front, "sync offset", counts.front),
            (Role::Pulse, "sync pulse width", counts.pulse),
            (Role::Back, "rest of the blanking", back),
        ] {
            if timing.typical(modes[0], axis, role).is_some() {
                continue;
            }
            let mut entry = Entry::comment(usize::MAX, passage);
            entry.meaning = Meaning::Count(axis, Some(role));
            entry.unit = Unit::parse(if axis == Axis::H { "pixel" } else { "line" });
            entry.row.name = format!("EDID {name}");
            entry.row.typ = Value::marked(
                &count.to_string(),
                Mark::Derived("from the EDID's first detailed timing".to_owned()),
            );
            entry.confirm(Proof::Plausible);
            timing.entries.push(entry);
        }
    }
}

/// An appendix that prints a sync offset and cannot be decoded must not pass for a sheet that has
/// none.
fn ask_if_unread(pieces: &[Piece], remarks: &mut Remarks) {
    let prints_an_offset = |passage: &&Passage| {
        let words = words(&passage.text);
        has_any(&words, "offset")
            && has_any(&words, "sync hsync")
            && has_any(&words, "3e 3eh")
            && !has_any(&words, "tbd")
    };
    let passages = pieces.iter().map(|piece| &piece.passage);
    if let Some(passage) = passages
        .filter(|passage| passage.text.contains("ffset"))
        .find(prints_an_offset)
    {
        remarks.questions.push(Question {
            what: format!(
                "`{}`: the EDID's porches could not be decoded",
                passage.text
            ),
            edit:
                "add them as rows of HFrontPorch, HSync, VFrontPorch and VSync if you need them, \
                then delete this line"
                    .to_owned(),
            place: Some(passage.place.clone()),
        });
    }
}
