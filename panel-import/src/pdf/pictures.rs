use super::page::Scan;
use crate::Options;
use crate::document::Document;
use hayro::hayro_syntax::Pdf;
pub(super) fn read(_: &Pdf, _: Vec<Scan>, _: &mut Document, _: &Options) -> Result<(), String> {
    Ok(())
}
