//! Finds statements such as `Thb + Thp = 216` in a note's text.

use crate::sheet::table::cells;
use crate::sheet::table::meaning::symbols;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Relation {
    Is,
    AtLeast,
    AtMost,
}

/// `Thb + Thp = 216`, or `HBP > 4`.
#[derive(Debug)]
pub(super) struct Statement {
    pub terms: Vec<String>,
    pub relation: Relation,
    pub value: u32,
}

/// Words, numbers and signs.
pub(super) fn tokens(text: &str) -> Vec<String> {
    let mut text = text
        .replace(">=", "≥")
        .replace("<=", "≤")
        .replace('﹥', ">")
        .replace('﹤', "<")
        .replace('≧', "≥")
        .replace('≦', "≤");
    for sign in ["+", "=", "≥", "≤", ">", "<", "*", "×", "/", "~", "-"] {
        text = text.replace(sign, &format!(" {sign} "));
    }
    let text = text
        .replace(", ", " , ")
        .replace([';', ':', '(', ')', '"', '|', '、', '。'], " , ");
    let mut tokens: Vec<String> = Vec::new();
    for token in text
        .split_whitespace()
        .map(|token| token.trim_end_matches('.'))
    {
        // A picture loses some of the signs in `keep Tvbp = 12, Tvfp = 8`.
        let follows_symbol = tokens
            .last()
            .is_some_and(|last| last.starts_with(['T', 't']) && symbols::term(last).is_some());
        if follows_symbol && token.parse::<u32>().is_ok() && text.contains('=') {
            tokens.push("=".to_owned());
        }
        tokens.push(token.to_owned());
    }
    tokens
}

/// The symbols of a sum that ends just before token `end`. Empty if it is part of a longer formula.
pub(super) fn terms_before(tokens: &[String], end: usize) -> Vec<String> {
    let mut terms = Vec::new();
    let mut rest = &tokens[..end];
    while let [before @ .., term] = rest {
        terms.insert(0, term.clone());
        match before {
            [earlier @ .., sign] if sign == "+" => rest = earlier,
            [_, .., sign] if "-*×/".contains(sign.as_str()) => return Vec::new(),
            _ => break,
        }
    }
    terms
}

pub(super) fn statements(text: &str) -> Vec<Statement> {
    let tokens = tokens(text);
    let statement = |at: usize| {
        let figure = tokens.get(at + 1)?.trim_end_matches(char::is_alphabetic);
        let value: u32 = figure.parse().ok()?;
        let after = match &tokens[at + 1][figure.len()..] {
            "" => tokens.get(at + 2).map_or("", String::as_str),
            unit => unit,
        };
        let unit = cells::unit(after);
        let is_count =
            unit.dimension.is_none() || ["clock", "line", "pixel"].contains(&unit.name.as_str());
        let goes_on =
            ["+", "-", "*", "×", "x", "/", "~", "to", "or", "min", "max"].contains(&after);
        let (relation, value) = match tokens[at].as_str() {
            "=" => (Relation::Is, value),
            "≥" => (Relation::AtLeast, value),
            ">" => (Relation::AtLeast, value.checked_add(1)?),
            "≤" => (Relation::AtMost, value),
            "<" => (Relation::AtMost, value.checked_sub(1)?),
            _ => return None,
        };
        let terms = terms_before(&tokens, at);
        (is_count && !goes_on && !terms.is_empty()).then_some(Statement {
            terms,
            relation,
            value,
        })
    };
    (0..tokens.len()).filter_map(statement).take(16).collect()
}
