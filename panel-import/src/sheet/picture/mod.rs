//! Reads a picture of a table: a screenshot, or part of a PDF's page.
//!
//! `rules` finds the table's cells, `phrases` cuts out their text, `tesseract` reads it, and
//! `vote` compares several readings of each number.

#[cfg(feature = "pdf")]
mod blobs;
#[cfg(feature = "pdf")]
mod phrases;
#[cfg(feature = "pdf")]
mod reading;
#[cfg(feature = "pdf")]
mod rules;
#[cfg(feature = "pdf")]
mod screenshot;
#[cfg(feature = "pdf")]
mod tesseract;
#[cfg(feature = "pdf")]
mod vote;
#[cfg(feature = "pdf")]
mod watermark;

use panel_spec::{Diagnostic, Error};

#[cfg(feature = "pdf")]
pub(crate) use self::{
    reading::{Picture, Reading},
    screenshot::{crops, png},
    tesseract::{HOW_TO_INSTALL, is_installed},
};
use crate::{Content, Import, Options};

#[cfg(feature = "pdf")]
pub(crate) const MAX_MEGAPIXELS: u64 = 80;
/// Pixels to a point in what is read, which is close to 300 dpi.
#[cfg(feature = "pdf")]
pub(crate) const SCALE: f32 = 4.0;

pub(crate) fn recognises(content: &Content) -> bool {
    has_signature(content.bytes())
}

pub(crate) fn has_signature(bytes: &[u8]) -> bool {
    let signatures = [&b"\x89PNG\r\n\x1a\n"[..], b"\xff\xd8\xff"];
    signatures.iter().any(|start| bytes.starts_with(start))
}

#[cfg(feature = "pdf")]
pub(crate) fn import(
    content: &Content,
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    let document =
        screenshot::read(&content.name(), content.bytes(), options).map_err(Error::input)?;
    crate::sheet::facts::Attempt::new(content, &document, options, false)
        .finish(content, document, warnings)
}

#[cfg(not(feature = "pdf"))]
pub(crate) fn import(
    content: &Content,
    _: &Options,
    _: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    Err(not_built_in(content, "a picture"))
}

#[cfg(not(feature = "pdf"))]
pub(crate) fn not_built_in(content: &Content, kind: &str) -> Error {
    let message = format!(
        "{} is {kind}, and this build cannot read one",
        content.name()
    );
    Error::input(Diagnostic::error(message).hint("build panel-gen with its feature `pdf`"))
}
