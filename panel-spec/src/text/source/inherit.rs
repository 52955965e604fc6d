//! Joins the fields of one file to another, and keeps track of where each came from.

use std::ops::Range;
use std::sync::Arc;

use super::Source;
use crate::text::outline;

/// A piece of a text that was copied from another file.
#[derive(Clone, Debug)]
pub(super) struct Inherited {
    span: Range<usize>,
    base: Arc<Source>,
    start_in_base: usize,
}

impl Source {
    /// The text of a top-level field that holds a plain string, without its quotes.
    pub fn string_field(&self, name: &str) -> Option<&str> {
        // Most files lack the field, and a search is much quicker than the outline.
        if !self.text.contains(name) {
            return None;
        }
        let field = outline::field(&self.text, outline::root(&self.text), name)?;
        self.text[field.value].strip_prefix('"')?.strip_suffix('"')
    }

    /// The text without a top-level field, and without its line if it stood alone.
    pub fn without_field(&self, name: &str) -> String {
        let Some(field) = outline::field(&self.text, outline::root(&self.text), name) else {
            return self.text.clone();
        };
        let (before, after) = (
            &self.text[..field.whole.start],
            &self.text[field.whole.end..],
        );
        match before.trim_end_matches(' ').strip_suffix('\n') {
            Some(before) if after.starts_with('\n') => [before, after].concat(),
            _ => [before, after].concat(),
        }
    }

    /// Adds the top-level fields of `base` that this file lacks, apart from the `excluded`. They go
    /// after its own, whose places do not move.
    pub(crate) fn inherit(&mut self, base: &Arc<Source>, excluded: &[&str]) {
        let own: Vec<String> = outline::top_level_keys(&self.text)
            .map(str::to_owned)
            .collect();
        let Some(last) = outline::children(&self.text, outline::root(&self.text)).last() else {
            return;
        };
        let ending = self.text.split_off(last.whole.end);
        if !self.text.ends_with(',') {
            self.text.push(',');
        }
        for field in outline::children(&base.text, outline::root(&base.text)) {
            let Some(key) = field.key else { continue };
            let name = &base.text[key.clone()];
            if excluded.contains(&name) || own.iter().any(|own| own == name) {
                continue;
            }
            self.text.push_str("\n    ");
            self.copy(base, key.start..field.value.end);
            self.text.push(',');
        }
        self.text.push_str(&ending);
    }

    /// Turns this file's list `added` into the list `joined`, which starts with the items that
    /// `base` has there.
    pub(crate) fn join_list(&mut self, base: &Arc<Source>, added: &str, joined: &str) {
        let list = |source: &Source, name: &str| {
            let field = outline::field(&source.text, outline::root(&source.text), name)?;
            source.text[field.value.clone()]
                .starts_with('[')
                .then_some(field)
        };
        let Some(own) = list(self, added) else { return };
        let before = Arc::new(self.clone());
        self.text.truncate(own.whole.start);
        self.text.push_str(&format!("{joined}: ["));
        self.inherited.clear();
        if let Some(theirs) = list(base, joined)
            && let Some(last) = outline::children(&base.text, theirs.value.clone()).last()
        {
            self.copy(base, theirs.value.start + 1..last.value.end);
            self.text.push(',');
        }
        self.copy(&before, own.value.start + 1..before.text.len());
    }

    /// Adds a piece of another text to the end of this one.
    fn copy(&mut self, base: &Arc<Source>, piece: Range<usize>) {
        let start = self.text.len();
        self.text.push_str(&base.text[piece.clone()]);
        self.inherited.push(Inherited {
            span: start..self.text.len(),
            base: Arc::clone(base),
            start_in_base: piece.start,
        });
    }

    /// The file in which a range of this text was written, and its range there.
    pub(in crate::text) fn origin(&self, span: Range<usize>) -> (&Self, Range<usize>) {
        let mut pieces = self.inherited.iter();
        match pieces.find(|piece| piece.span.contains(&span.start)) {
            Some(piece) => {
                let start = piece.start_in_base + (span.start - piece.span.start);
                piece.base.origin(start..start + span.len())
            }
            None => (self, span),
        }
    }
}
