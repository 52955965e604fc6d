//! Writes an expression on one line for the compiler, or on many for people.

use std::fmt;

use super::Expression;

/// Braces and the like have a space inside them, and parentheses do not.
fn padding(open: &str) -> &'static str {
    if open.ends_with('{') { " " } else { "" }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(word) => f.write_str(word),
            Self::Blank(word) => f.write_str(word),
            Self::Group { open, items, close } => {
                write!(f, "{open}{}", padding(open))?;
                for (index, (name, item)) in items.iter().enumerate() {
                    f.write_str(if index == 0 { "" } else { ", " })?;
                    name.iter().try_for_each(|name| write!(f, "{name}: "))?;
                    item.fmt(f)?;
                }
                write!(f, "{}{close}", padding(open))
            }
        }
    }
}

#[cfg(feature = "generator")]
impl Expression {
    /// Lines of at most `width` columns, as far as its words allow. A group that is too long for
    /// one line gets a line for each item.
    pub fn lines(&self, width: usize) -> Vec<String> {
        self.between(String::new(), String::new(), width)
    }

    fn between(&self, before: String, after: String, width: usize) -> Vec<String> {
        const INDENT: &str = "    ";
        let whole = format!("{before}{self}{after}");
        let Self::Group { open, items, close } = self else {
            return vec![whole];
        };
        match &items[..] {
            _ if whole.len() <= width => return vec![whole],
            // As in `Some(..)`, which needs no lines of its own.
            [(None, only)] if *close == ")" => {
                return only.between(before + open, format!("{close}{after}"), width);
            }
            _ => {}
        }
        let mut lines = vec![before + open];
        lines.extend(
            item_lines(items, width.saturating_sub(INDENT.len()))
                .map(|line| format!("{INDENT}{line}")),
        );
        lines.push(format!("{close}{after}"));
        lines
    }
}

/// A line or more for each item. Numbers in a list share their lines.
#[cfg(feature = "generator")]
fn item_lines(items: &[super::Item], width: usize) -> impl Iterator<Item = String> {
    const NUMBERS_IN_A_LINE: usize = 8;
    let is_number = |item: &super::Item| matches!(item, (None, Expression::Word(word)) if word.starts_with(|c: char| c.is_ascii_digit()));
    let is_numbers = items.iter().all(is_number);
    let rows = items.chunks(if is_numbers { NUMBERS_IN_A_LINE } else { 1 });
    rows.flat_map(move |row| match row {
        [(name, item)] => {
            let label = name.map(|name| format!("{name}: ")).unwrap_or_default();
            item.between(label, ",".to_owned(), width)
        }
        numbers => {
            let words = numbers.iter().map(|(_, number)| format!("{number},"));
            vec![words.collect::<Vec<_>>().join(" ")]
        }
    })
}
