//! What the words of a row's name say about it.

use super::{Axis, Role, Subject, symbols};
use crate::sheet::table::wording::{has_any, is_in, is_one_letter_off, outside_brackets, words};
use crate::sheet::vocabulary::timing::*;

/// The words of a name, in English and outside brackets.
#[derive(Clone, Debug, Default)]
pub(super) struct Name(Vec<String>);

fn is_known(word: &str) -> bool {
    KNOWN.iter().any(|list| is_in(list, word))
}

/// `horizontalactive` as two words, if both are known.
fn unglued(word: String) -> Vec<String> {
    let splits = (4..word.len().saturating_sub(3)).filter_map(|at| word.split_at_checked(at));
    let mut splits = splits.filter(|(first, second)| is_known(first) && is_known(second));
    match splits.next() {
        Some((first, second)) if !is_known(&word) => vec![first.to_owned(), second.to_owned()],
        _ => vec![word],
    }
}

impl Name {
    /// Whatever follows an `@` is a condition.
    pub fn new(text: &str) -> Self {
        let mut text = outside_brackets(text.split('@').next().unwrap_or_default());
        if !text.is_ascii() {
            for (terms, english) in TRANSLATIONS {
                for term in terms.split(' ') {
                    text = text.replace(term, &format!(" {english} "));
                }
            }
        }
        let words = words(&text).into_iter().filter(|word| word != "note");
        Self(words.flat_map(unglued).collect())
    }

    /// Mends a long word that is one letter off a known one, as a picture's words often are.
    pub fn with_spelling_mended(mut self) -> Self {
        for word in self
            .0
            .iter_mut()
            .filter(|word| word.len() >= 4 && !is_known(word))
        {
            let mut known = KNOWN.iter().flat_map(|list| list.split(' '));
            let near = known.find(|known| known.len() >= 4 && is_one_letter_off(known, word));
            // `hsync` and `vsync` are one letter off each other.
            if let Some(near) =
                near.filter(|near| !near.ends_with("sync") && !is_in(UNRELATED, word))
            {
                near.clone_into(word);
            }
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, list: &str) -> bool {
        has_any(&self.0, list)
    }

    pub fn is_all_known(&self) -> bool {
        let is_mark =
            |word: &str| word.len() == 1 && word.starts_with(|c: char| c.is_ascii_digit());
        self.0
            .iter()
            .all(|word| is_known(word) || is_mark(word) || symbols::meaning(word).is_some())
    }

    pub fn is_unrelated(&self) -> bool {
        self.has(UNRELATED)
    }

    pub fn names_both_syncs(&self) -> bool {
        self.has(HORIZONTAL) && self.has("vs vsync vsd")
    }

    pub fn subject(&self) -> Option<Subject> {
        match (self.has(HORIZONTAL), self.has(VERTICAL)) {
            (true, true) => None,
            (true, false) => Some(Subject::Scan(Axis::H)),
            (false, true) => Some(Subject::Scan(Axis::V)),
            _ if self.has(CLOCK) => Some(Subject::Clock),
            _ if self.has(DE) => Some(Subject::De),
            _ => self.has("data").then_some(Subject::Data),
        }
    }

    /// Whether it is `Hsync` or `Vertical synchronization`, with nothing more.
    pub fn is_bare_sync(&self) -> bool {
        let is_other = self.has(DE) || self.has(CLOCK) || self.has("data phase difference to");
        self.has(SYNC) && !is_other && self.is_all_known()
    }

    /// Whether it is `Hsync active` or `Width-Active`, which is the pulse in some sheets and the
    /// active size in others.
    pub fn is_pulse_or_active(&self) -> bool {
        self.has("active")
            && self.has("sync hsync vsync hs vs width")
            && !self.has("area display pulse")
    }

    pub fn role(&self) -> Option<Role> {
        let setup = self.has("setup") || self.has("set") && self.has("up");
        let (front, back) = (self.has("front frontporch"), self.has("back backporch"));
        let pulse = self.has("pulse pulsewidth");
        let is_to_picture =
            self.has("hs hsync hsd vs vsync vsd sync") && (self.has(DE) || self.has("data"));
        Some(match () {
            () if setup && self.has("hold") => Role::SetupAndHold,
            () if setup => Role::Setup,
            () if self.has("hold") => Role::Hold,
            () if self.has("duty") => Role::Duty,
            () if self.has("start") && self.has("position point") => Role::Start,
            () if front && back => Role::Blank,
            () if front && pulse => return None,
            () if front => Role::Front,
            () if back && pulse => Role::PulsePlusBack,
            () if back => Role::Back,
            () if self.has(BLANK) => Role::Blank,
            () if is_to_picture && !self.has(ACTIVE) && !self.has(PERIOD) && !pulse => {
                Role::SyncToDe
            }
            () if self.has("phase difference start position to") => return None,
            () if self.has("high") => Role::High,
            () if self.has("low") => Role::Low,
            () if pulse => Role::Pulse,
            () if self.has("total") => Role::Period,
            () if self.has(ACTIVE) => Role::Active,
            () if self.has("width len") => Role::Pulse,
            () if self.has(PERIOD) => Role::Period,
            () if self.has(RATE) => Role::Rate,
            () if self.has("one 1 per") && self.has("line lines field frame") => Role::Period,
            () if self.has("1h") || self.has(HORIZONTAL) && self.has("line") => Role::Period,
            () => return None,
        })
    }
}

/// Whether a back porch's name adds the pulse to it, as `Back porch (incl. pulse)` does.
pub(super) fn adds_the_pulse(name: &str) -> bool {
    let words = words(name);
    let names_pulse = has_any(&words, "pulse width sync hsync vsync hs vs hpw vpw hsw vsw");
    names_pulse && (name.contains('+') || has_any(&words, INCLUDING)) && !has_any(&words, "not")
}
