//! A resolved panel as a Rust expression of the type `panel_core::Panel`.
//!
//! `panel!` expands to it, and the target `rust` writes it into a file.

mod layout;
mod values;

use self::values::Constant;
use crate::Resolved;

/// What the expression needs in scope.
pub const IMPORTS: [&str; 2] = [
    "use ::core::option::Option::{None, Some};",
    "use ::panel_core::{__record as record, *};",
];

/// A piece of Rust.
pub enum Expression {
    /// A literal or a path.
    Word(String),
    /// What a field holds when it is not set, such as `None`.
    Blank(&'static str),
    /// Items between two marks, such as the arguments of a call.
    Group {
        open: String,
        items: Vec<Item>,
        close: &'static str,
    },
}

/// A value, with its name if it is a field.
type Item = (Option<&'static str>, Expression);

impl Expression {
    pub fn of(panel: &Resolved) -> Self {
        panel.constant()
    }
}
