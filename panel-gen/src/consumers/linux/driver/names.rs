//! What the driver, its files and its properties are called. No name holds more of a user's text
//! than ASCII letters and digits.

use panel_spec::{Resolved, names};
use serde::Serialize;

use super::super::compatible;
use crate::text::comment;

/// It keeps the `compatible` apart from those of Linux's own drivers, and from that of the overlay
/// for its generic ones.
const MODEL_ENDING: &str = "-gen";
/// An SPI device is matched by its model, of which Linux keeps 31 characters.
const MAX_MODEL: usize = 31 - MODEL_ENDING.len();
/// With that, a module's name stays within Linux's 55 characters.
const MAX_VENDOR: usize = 17;
/// Linux looks a property such as `NAME-supply` up in a buffer of 32 bytes.
const MAX_PROPERTY: usize = 20;
const MAX_IDENTIFIER: usize = 20;
const MAX_TITLE: usize = 56;

#[derive(Serialize)]
pub(crate) struct Names {
    pub compatible: String,
    /// The `compatible` without its vendor.
    pub model: String,
    pub module: String,
    /// The start of the names in C.
    pub id: String,
    /// Printable ASCII with no quotation mark or backslash, so safe in a string of C or YAML.
    pub title: String,
}

impl Names {
    /// Boards that share a driver IC have sequences of their own, so a named board gives the names.
    pub fn of(panel: &Resolved) -> Self {
        let (sheet, board) = (&panel.sheet.data, &panel.board);
        let (maker, prefix) = match board.vendor.as_ref().filter(|_| board.name.is_some()) {
            Some(maker) => (Some(maker), compatible::vendor_prefix(maker)),
            None => (sheet.vendor.as_ref(), compatible::vendor_of(sheet)),
        };
        let whole = panel.stem.replace('_', "-");
        let own_name = prefix
            .as_ref()
            .and_then(|it| whole.strip_prefix(&format!("{it}-")));
        let model = shortened(own_name.unwrap_or(&whole), MAX_MODEL);
        let vendor = prefix.map(|it| shortened(&dashed(&it), MAX_VENDOR));
        let name = board.name.clone().unwrap_or_else(|| sheet.full_name());
        let title = match maker.filter(|_| own_name.is_none()) {
            Some(maker) => format!("{maker} {name}"),
            None => name,
        };
        Self {
            compatible: format!(
                "{},{model}{MODEL_ENDING}",
                vendor.as_deref().unwrap_or("panel-gen")
            ),
            module: match vendor {
                Some(vendor) => format!("panel-gen-{vendor}-{model}"),
                None => format!("panel-gen-{model}"),
            },
            model: model + MODEL_ENDING,
            id: identifier(&panel.prefix),
            title: start(&comment(&title).replace('"', "'"), MAX_TITLE).to_owned(),
        }
    }
}

fn dashed(text: &str) -> String {
    names::stem(text).replace('_', "-")
}

/// The first characters of an ASCII text, without a separator at their end.
fn start(text: &str, most: usize) -> &str {
    text.get(..most)
        .unwrap_or(text)
        .trim_end_matches([' ', '-', '_'])
}

/// A name that is too long ends in a hash of the whole, so that two such names still differ.
fn shortened(name: &str, most: usize) -> String {
    if name.len() <= most {
        return name.to_owned();
    }
    let mix = |hash: u16, byte: u8| hash.wrapping_mul(251).wrapping_add(byte.into());
    format!(
        "{}-{:04x}",
        start(name, most - 5),
        name.bytes().fold(0, mix)
    )
}

/// A plain word, such as `device` or `drm_panel`, may be the kernel's own, so it gets an ending.
fn identifier(prefix: &str) -> String {
    let word = start(prefix, MAX_IDENTIFIER).to_ascii_lowercase();
    if word.matches(|c: char| c.is_ascii_digit()).count() >= 3 {
        word
    } else {
        word + "_lcd"
    }
}

/// What stands before `-supply` or `-gpios` for a rail or a pin: `vddi` for `VDDI`.
pub(super) fn property(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut word = dashed(name);
    if !word.starts_with(|c: char| c.is_ascii_alphabetic()) {
        word.insert(0, 'p');
    }
    let word = start(&word, MAX_PROPERTY);
    let mut candidate = word.to_owned();
    let mut number = 1;
    while is_taken(&candidate) {
        number += 1;
        candidate = format!("{word}{number}");
    }
    candidate
}
