//! How each language writes a comment of several lines.

use crate::text::{comment, wrap};

/// The lines leave room for a comment mark within 80 columns.
const WIDTH: usize = 76;

#[derive(Clone, Copy)]
pub(super) enum Style {
    /// As in C.
    Block,
    /// Each line starts with this mark.
    Line(&'static str),
}

impl Style {
    /// The style for a template such as `header.h.tera`.
    pub fn of(template: &str) -> Option<Self> {
        let name = template.strip_suffix(".tera")?;
        Some(match name.rsplit(['.', '/']).next()? {
            "c" | "h" | "dtsi" | "dtso" | "overlay" => Self::Block,
            "rs" | "sv" | "v" | "vh" => Self::Line("//"),
            "ini" => Self::Line(";"),
            "vhd" => Self::Line("--"),
            "modeline" | "py" | "sdc" | "txt" | "yaml" => Self::Line("#"),
            _ => return None,
        })
    }

    pub fn comment(self, lines: &[String]) -> String {
        let (first, mark, last) = match self {
            Self::Block => ("/*\n", " *", " */\n"),
            Self::Line(mark) => ("", mark, ""),
        };
        let mut text = first.to_owned();
        for line in lines {
            let space = if line.is_empty() { "" } else { " " };
            text.extend([mark, space, line, "\n"]);
        }
        text + last
    }
}

/// A sentence as lines that are safe in any comment.
pub(super) fn lines(sentence: &str) -> Vec<String> {
    wrap(&comment(sentence), WIDTH, "  ")
}
