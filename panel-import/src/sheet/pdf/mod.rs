//! Reads a PDF as a [`Document`](crate::sheet::document::Document), and that as a datasheet.
//!
//! `ink` collects what a page draws, `words` joins its glyphs, and `layout` rebuilds its tables.
//! If the text lacks the timing, the pins or the ratings, `pictures` chooses the pictures to read.

#[cfg(feature = "pdf")]
mod file;
#[cfg(feature = "pdf")]
mod ink;
#[cfg(feature = "pdf")]
mod limits;
#[cfg(feature = "pdf")]
mod meanings;
#[cfg(feature = "pdf")]
mod page;
#[cfg(feature = "pdf")]
mod pictures;
#[cfg(feature = "pdf")]
mod two_up;
#[cfg(feature = "pdf")]
mod words;

use panel_spec::{Diagnostic, Error};

#[cfg(feature = "pdf")]
pub use self::file::{crops, page_count, read};
use crate::{Content, Import, Options};

pub(crate) fn recognises(content: &Content) -> bool {
    has_signature(content.bytes())
        || (content.bytes().is_empty() && content.has_extension(&["pdf"]))
}

/// A viewer finds the signature on any line of the first kilobyte.
fn has_signature(bytes: &[u8]) -> bool {
    let start = bytes.get(..1024).unwrap_or(bytes);
    let start = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(start);
    let mut lines = start.split(|&byte| byte == b'\n');
    lines.any(|line| line.trim_ascii_start().starts_with(b"%PDF-"))
}

#[cfg(feature = "pdf")]
pub(crate) fn import(
    content: &Content,
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    use crate::sheet::facts::{Attempt, Lack};

    let (mut last, mut timing_is_text) = (None, false);
    let document = read(&content.name(), content.bytes(), options, &mut |document| {
        let attempt = Attempt::new(content, document, options, timing_is_text);
        let wanted = attempt.wanted();
        timing_is_text |= last.replace(attempt).is_none() && wanted.timing == Lack::Nothing;
        wanted
    });
    let document = document.map_err(Error::input)?;
    let attempt = last.unwrap_or_else(|| Attempt::new(content, &document, options, false));
    attempt.finish(content, document, warnings)
}

#[cfg(not(feature = "pdf"))]
pub(crate) fn import(
    content: &Content,
    _: &Options,
    _: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    Err(crate::sheet::picture::not_built_in(content, "a PDF"))
}

#[cfg(not(feature = "pdf"))]
pub fn crops(
    _: &[u8],
    _: &[(u32, Option<crate::sheet::document::Area>)],
) -> Result<Vec<String>, String> {
    Err("cannot be drawn without the feature `pdf`".to_owned())
}

#[cfg(not(feature = "pdf"))]
pub fn page_count(_: &[u8]) -> Option<u32> {
    None
}
