//! Reads a PDF as a [`Document`](crate::document::Document), and that as a datasheet.
//!
//! `ink` collects what a page draws, `words` joins its glyphs, and `layout` rebuilds its tables.
//! If the text holds no timing table, `pictures` chooses the pictures to read by their shapes.

#[cfg(feature = "pdf")]
mod file;
#[cfg(feature = "pdf")]
mod ink;
#[cfg(feature = "pdf")]
mod limits;
#[cfg(feature = "pdf")]
mod page;
#[cfg(feature = "pdf")]
mod pictures;
#[cfg(feature = "pdf")]
mod words;

use panel_spec::{Diagnostic, Error};

#[cfg(feature = "pdf")]
pub use self::file::{crops, read};
use crate::{Content, Import, Options};

/// A viewer finds the signature on any line of the first kilobyte.
pub fn recognises(content: &Content) -> bool {
    let start = content.bytes().get(..1024).unwrap_or(content.bytes());
    let start = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(start);
    let mut lines = start.split(|&byte| byte == b'\n');
    let is_empty_pdf = start.is_empty() && content.has_extension(&["pdf"]);
    is_empty_pdf || lines.any(|line| line.trim_ascii_start().starts_with(b"%PDF-"))
}

#[cfg(feature = "pdf")]
pub(crate) fn import(
    content: &Content,
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    let document = read(&content.name(), content.bytes(), options).map_err(Error::input)?;
    crate::facts::import(content, document, options, warnings)
}

#[cfg(not(feature = "pdf"))]
pub(crate) fn import(
    content: &Content,
    _: &Options,
    _: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    Err(crate::picture::not_built_in(content, "a PDF"))
}
