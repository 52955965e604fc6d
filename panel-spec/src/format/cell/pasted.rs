//! The forms in which a PDF gives characters that have a plain one.

use std::borrow::Cow;

/// Units that Japanese and Korean sheets print as one character.
const SQUARED: [(char, &str); 12] = [
    ('㎐', "Hz"),
    ('㎑', "kHz"),
    ('㎒', "MHz"),
    ('㎓', "GHz"),
    ('㎰', "ps"),
    ('㎱', "ns"),
    ('㎲', "µs"),
    ('㎳', "ms"),
    ('㎂', "µA"),
    ('㎃', "mA"),
    ('㎷', "mV"),
    ('℃', "°C"),
];

/// The text with `-` for every dash, ASCII for full-width forms, and units spelt out.
pub fn plain(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        match (c, SQUARED.iter().find(|(squared, _)| *squared == c)) {
            (_, Some((_, unit))) => plain.push_str(unit),
            ('‐'..='―' | '−', _) => plain.push('-'),
            ('！'..='～', _) => plain.extend(char::from_u32(u32::from(c) - 0xfee0)),
            ('μ', _) => plain.push('µ'),
            _ => plain.push(c),
        }
    }
    plain.into()
}
