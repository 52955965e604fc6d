//! The readers of tables in text and in workbooks.

use std::rc::Rc;

use panel_spec::{Diagnostic, Error, Source};

pub(crate) use super::input::has_heading as recognises_text;
pub(crate) use super::input::workbook::is_workbook as recognises_workbook;
use super::{Known, input, read};
use crate::sheet::document::Document;
use crate::{Candidate, Content, Draft, Import, Options};

/// Pasted text, CSV or Markdown.
pub(crate) fn import_text(
    content: &Content,
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    let source = decoded(content, warnings)?;
    let document = input::text_document(&source).map_err(Error::input)?;
    import(content, Some(&source), &document, options, warnings)
}

pub(crate) fn import_workbook(
    content: &Content,
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    let document =
        input::workbook::document(&content.name(), content.bytes()).map_err(Error::input)?;
    import(content, None, &document, options, warnings)
}

/// A spreadsheet saves CSV in the system's code page, and does not say which that is.
fn decoded(content: &Content, warnings: &mut Vec<Diagnostic>) -> Result<Rc<Source>, Error> {
    let label = Source::suspected_encoding(content.bytes());
    let encoding = label.and_then(|label| encoding_rs::Encoding::for_label(label.as_bytes()));
    let Some(encoding) = encoding else {
        return content.source();
    };
    let (name, (text, ..)) = (content.name(), encoding.decode(content.bytes()));
    let warning = Diagnostic::warning(format!("{name} is read as {}", encoding.name()));
    warnings.push(warning.hint("if its names come out garbled, save it as UTF-8"));
    Source::decode(&name, text.into_owned().into_bytes()).map(Rc::new)
}

fn import(
    content: &Content,
    source: Option<&Source>,
    document: &Document,
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    let known = Known {
        resolution: options.resolution,
        clock_hz: options.clock_hz,
        ..Known::default()
    };
    let pieces = super::grid::pieces(document);
    let draft = read(
        &content.name(),
        source,
        (document, &pieces),
        &known,
        warnings,
    );
    let draft = draft.map_err(|stop| Error::input(stop.into()))?;
    let candidate = Candidate {
        name: content.file_name(),
        compatible: None,
        draft: Ok(Draft {
            part: content.stem(),
            ..draft
        }),
    };
    Ok(Import {
        candidates: vec![candidate],
        is_table: true,
        document: None,
    })
}
