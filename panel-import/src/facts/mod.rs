//! Reads what a datasheet says beside its timing.

use panel_spec::{Diagnostic, Error};

use crate::document::Document;
use crate::table::{self, Known};
use crate::{Candidate, Content, Import, Options};

pub(crate) fn import(
    content: &Content,
    document: Document,
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    let known = Known {
        resolution: options.resolution,
        clock_hz: options.clock_hz,
        ..Known::default()
    };
    let mut draft =
        table::read_document(&content.name(), &document, &known, warnings).map_err(Error::input)?;
    draft.part = content.stem();
    let candidate = Candidate {
        name: content.file_name(),
        compatible: None,
        draft: Ok(draft),
    };
    Ok(Import {
        candidates: vec![candidate],
        is_table: true,
        document: Some(document),
    })
}
