//! Reads a picture of a table, with tesseract.

use panel_spec::{Diagnostic, Error};

use crate::{Content, Import, Options};

#[cfg(feature = "pdf")]
pub(crate) const MAX_MEGAPIXELS: u64 = 80;

pub(crate) fn recognises(content: &Content) -> bool {
    let signatures = [&b"\x89PNG\r\n\x1a\n"[..], b"\xff\xd8\xff"];
    signatures
        .iter()
        .any(|start| content.bytes().starts_with(start))
}

pub(crate) fn import(
    content: &Content,
    _: &Options,
    _: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    Err(not_built_in(content, "a picture"))
}

pub(crate) fn not_built_in(content: &Content, kind: &str) -> Error {
    let message = format!(
        "{} is {kind}, and this build cannot read one",
        content.name()
    );
    Error::input(Diagnostic::error(message).hint("build panel-gen with its feature `pdf`"))
}

#[cfg(feature = "pdf")]
pub(crate) fn png(picture: image::DynamicImage) -> Result<Vec<u8>, String> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    match picture.write_to(&mut bytes, image::ImageFormat::Png) {
        Ok(()) => Ok(bytes.into_inner()),
        Err(error) => Err(format!("cannot be drawn: {error}")),
    }
}
