//! Reads what a datasheet says beside its timing.

use panel_spec::{Diagnostic, Error};

use crate::document::Document;
use crate::table::{self, Known};
use crate::{Candidate, Content, Draft, Import, Options};

/// What a document gives as it stands. Reading its pictures may give more.
pub(crate) struct Attempt {
    draft: Result<Draft, Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Attempt {
    pub fn new(content: &Content, document: &Document, options: &Options) -> Self {
        let known = Known {
            resolution: options.resolution,
            clock_hz: options.clock_hz,
            ..Known::default()
        };
        let mut warnings = Vec::new();
        let draft = table::read_document(&content.name(), document, &known, &mut warnings);
        let draft = draft.map(|draft| Draft {
            part: content.stem(),
            ..draft
        });
        Self { draft, warnings }
    }

    pub fn has_timing(&self) -> bool {
        self.draft.is_ok()
    }

    pub fn finish(
        self,
        content: &Content,
        document: Document,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Import, Error> {
        warnings.extend(self.warnings);
        let candidate = Candidate {
            name: content.file_name(),
            compatible: None,
            draft: Ok(self.draft.map_err(Error::input)?),
        };
        Ok(Import {
            candidates: vec![candidate],
            is_table: true,
            document: Some(document),
        })
    }
}
