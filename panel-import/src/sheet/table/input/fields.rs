//! Splits one line of a table that has no rules into its label, values, unit and note.

use std::ops::Range;

use panel_spec::cell::{Content, Entry};

use crate::sheet::document::Text;
use crate::sheet::table::cells;
use crate::sheet::table::wording::{is_east_asian, plain};

pub(super) fn centre(word: &Text) -> f32 {
    (word.area.left + word.area.right) / 2.0
}

/// Whether more than a space parts two words.
pub(super) fn is_wide_gap(left: &Text, right: &Text) -> bool {
    let height = left.area.bottom - left.area.top;
    let is_text_file = left.span.is_some();
    right.area.left - left.area.right > if is_text_file { 1.5 } else { 0.7 * height }
}

fn join(words: &[Text], glue: &str) -> Text {
    let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
    let (first, last) = (&words[0], &words[words.len() - 1]);
    let ends = first.span.as_ref().zip(last.span.as_ref());
    Text {
        text: texts.join(glue),
        area: first.area.union(last.area),
        span: ends.map(|(first, last)| first.start..last.end),
        is_from_picture: first.is_from_picture,
    }
}

/// The words of a line, with each formula, bracket and spaced-out Chinese word made one.
pub(super) fn tokens(line: &[Text]) -> Vec<Text> {
    let words: Vec<Text> = line
        .iter()
        .map(|word| Text {
            text: plain(&word.text),
            ..word.clone()
        })
        .collect();
    let has_columns = words.windows(2).any(|pair| is_wide_gap(&pair[0], &pair[1]));
    let mut tokens = Vec::new();
    for phrase in words.chunk_by(|left, right| !is_wide_gap(left, right)) {
        let mut rest = phrase;
        while !rest.is_empty() {
            let (length, glue) = first_token(rest, has_columns);
            tokens.push(join(&rest[..length], glue));
            rest = &rest[length..];
        }
    }
    tokens
}

/// How many words belong together at the start of a phrase, and what joins them.
fn first_token(words: &[Text], has_columns: bool) -> (usize, &'static str) {
    let text = |at: usize| words.get(at).map_or("", |word| word.text.as_str());
    let is_character = |text: &str| text.chars().count() == 1 && text.starts_with(is_east_asian);
    if is_character(text(0)) && is_character(text(1)) || text(0) == "µ" && text(1) == "s" {
        return (2, "");
    }
    if text(0).contains('(') && !text(0).contains(')') {
        let closing = (1..4).find(|&at| text(at).contains(')'));
        return (closing.map_or(1, |at| at + 1), " ");
    }
    let is_name = |text: &str| text.starts_with(|c: char| c.is_ascii_alphabetic()) && text != "TBD";
    let mut length = 1;
    while is_name(text(0)) {
        let (sign, term) = (text(length), text(length + 1));
        // In `thd - 800 -` and `tw - DCLK` the dash is an empty cell.
        let is_last = length + 2 == words.len();
        let is_unit = cells::unit(term).dimension.is_some();
        let subtracts = sign == "-"
            && (is_name(term) && !is_unit
                || has_columns && is_last && cells::is_number(term) && words.len() == 3);
        if term.is_empty() || !(subtracts || sign == "+" || sign == "=") {
            break;
        }
        length += 2;
    }
    (length, " ")
}

/// Whether a word can only be a value, though perhaps a faulty one such as `58,7`.
pub(super) fn is_figure(word: &str) -> bool {
    let is_faulty_number = word.starts_with(|c: char| c.is_ascii_digit())
        && !word.contains(char::is_alphabetic)
        && !word.ends_with(['.', ')', ',', '、']);
    let is_missing = || matches!(Entry::parse(word).content, Content::Tbd);
    let has_no_unit = || cells::value(word).1.is_none();
    cells::is_dash(word) && word != "."
        || cells::is_number(word) && has_no_unit() && !word.ends_with('.')
        || is_faulty_number
        || word.contains(['B', 'b']) && is_missing()
}

/// Whether a word is a formula, which may be a value or a symbol.
pub(super) fn is_formula(word: &str) -> bool {
    let has_operator = word.contains(['-', '+', '*'])
        || word
            .trim_start_matches('(')
            .starts_with(|c: char| c.is_ascii_digit());
    let is_symbol = |term: &str| crate::sheet::table::meaning::looks_like_a_symbol(term);
    let is_equation = word.contains('+') && word.contains('=');
    is_equation
        || has_operator
            && match Entry::parse(word).content {
                Content::Formula(formula) => formula.terms.iter().all(|(_, term)| is_symbol(term)),
                _ => false,
            }
}

/// A line's tokens, and which of them may be its values.
pub(super) struct Fields {
    pub tokens: Vec<Text>,
    pub values: Range<usize>,
}

impl Fields {
    /// The values are the longest run of figures and formulas, where one before a unit wins a tie.
    pub fn find(tokens: Vec<Text>) -> Self {
        let figures: Vec<bool> = tokens.iter().map(|token| is_figure(&token.text)).collect();
        let is_value = |at: usize| figures[at] || is_formula(&tokens[at].text);
        let mut runs = Vec::new();
        let mut start = 0;
        for end in 0..=tokens.len() {
            if end == tokens.len() || !is_value(end) {
                runs.extend(Some(start..end).filter(|run| !run.is_empty()));
                start = end + 1;
            }
        }
        let weight = |run: &Range<usize>| {
            let has_unit = tokens.get(run.end).is_some_and(|next| is_unit(&next.text));
            let is_filled = tokens[run.clone()]
                .iter()
                .any(|token| !cells::is_dash(&token.text));
            (
                is_filled,
                2 * run.len() + 3 * usize::from(has_unit),
                std::cmp::Reverse(run.start),
            )
        };
        let values = runs.into_iter().max_by_key(weight).unwrap_or(0..0);
        Self { tokens, values }
    }

    pub fn values(&self) -> &[Text] {
        &self.tokens[self.values.clone()]
    }

    pub fn label(&self) -> &[Text] {
        &self.tokens[..self.values.start]
    }

    pub fn after_values(&self) -> &[Text] {
        &self.tokens[self.values.end..]
    }

    pub fn has_unit(&self) -> bool {
        self.after_values()
            .first()
            .is_some_and(|next| is_unit(&next.text))
    }
}

pub(super) fn is_unit(word: &str) -> bool {
    cells::unit(word).dimension.is_some() || cells::is_unrelated_unit(word)
}

pub(super) fn joined(words: &[Text]) -> String {
    let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
    texts.join(" ")
}
