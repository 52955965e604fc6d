//! The kinds of file that can be generated. A target is one function and one template: it
//! translates a resolved panel into its consumer's convention, and never chooses a value.

mod c;
mod constants;
mod hal;
mod hdl;
mod html;
mod linux;

use panel_spec::{Diagnostic, Error, suggest};

use crate::page::Page;

pub(crate) const DEFAULT: [&str; 3] = ["c", "dts", "verilog"];

pub(crate) struct Target {
    /// As written after `--target`.
    pub name: &'static str,
    /// What follows the part in the file's name.
    pub ending: &'static str,
    /// One line for `--help`.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub about: &'static str,
    /// An error says why the target cannot express the panel.
    pub render: fn(&mut Page<'_>) -> Result<String, Diagnostic>,
}

pub(crate) fn all() -> impl Iterator<Item = &'static Target> {
    [
        c::TARGETS,
        hal::TARGETS,
        linux::TARGETS,
        hdl::TARGETS,
        html::TARGETS,
    ]
    .into_iter()
    .flatten()
}

pub(crate) fn find(name: &str) -> Result<&'static Target, Error> {
    all().find(|target| target.name == name).ok_or_else(|| {
        let names: Vec<&str> = all().map(|target| target.name).collect();
        Error::input(
            Diagnostic::error(format!("there is no target `{name}`")).hint(suggest(name, &names)),
        )
    })
}
