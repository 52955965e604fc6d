//! Reads datasheets and configurations in foreign formats.
//!
//! [`read`] gives drafts of datasheet files, and [`timings`] gives what a configuration sends to
//! its panel. Both choose the reader from one table, by the input's content.
//!
//! This crate is internal to `panel-gen`, which pins its exact version.
#![doc(hidden)]

pub mod config;
mod content;
pub mod draft;
mod readers;
pub mod sheet;
pub mod syntax;
pub mod vendor;

use std::collections::HashSet;

use panel_spec::{Choices, Diagnostic, Error, Files, Input, Resolved, Source, names};

pub use self::content::{Content, DOCUMENT_MIB, Options};
pub use self::draft::Draft;
pub use self::sheet::table::resolution;
use crate::config::{drafts, videomode};
use crate::readers::{Read, ReadConfiguration};

/// More than any real file holds.
const MAX_PANELS: usize = 1000;

/// One panel that a source describes, or why it cannot be imported.
pub struct Candidate {
    /// What the source calls it.
    pub name: String,
    pub compatible: Option<String>,
    pub draft: Result<Draft, Diagnostic>,
}

/// All that one source holds.
pub struct Import {
    pub candidates: Vec<Candidate>,
    /// A pasted table is the user's to correct, so it is written even if its rows contradict each
    /// other.
    pub is_table: bool,
    /// What a PDF or a picture was read as.
    pub document: Option<sheet::document::Document>,
}

/// The panels of an input in any format.
pub fn read(
    content: &Content,
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    let import = match *readers::find(content, Some)? {
        Read::Datasheet(read) => read(content, options, warnings)?,
        Read::Configuration(read) => {
            let mut found = configuration(read, content, options)?;
            warnings.append(&mut found.warnings);
            let candidates = drafts::candidates(found, &content.stem(), options);
            Import {
                candidates: candidates.map_err(Error::input)?,
                is_table: false,
                document: None,
            }
        }
    };
    Ok(Import {
        candidates: named(import.candidates, &content.file_name()),
        ..import
    })
}

/// The timings of a configuration in any format. One with no timing is an error.
pub fn timings(content: &Content, options: &Options) -> Result<config::Found, Error> {
    let read = readers::find(content, |read| match *read {
        Read::Configuration(read) => Some(read),
        Read::Datasheet(_) => None,
    })?;
    configuration(read, content, options)
}

/// Runs a reader, and applies what the user gives in place of the configuration's values.
fn configuration(
    read: ReadConfiguration,
    content: &Content,
    options: &Options,
) -> Result<config::Found, Error> {
    let found = read(content, options).map_err(Error::input)?;
    let overridden = |entry: config::Entry| config::Entry {
        timing: entry.timing.and_then(|timing| timing.overridden(options)),
        ..entry
    };
    Ok(config::Found {
        entries: found.entries.into_iter().map(overridden).collect(),
        ..found
    })
}

/// The panel of one modeline.
pub fn modeline(text: &str, options: &Options) -> Result<Import, Error> {
    let timing = config::read_modeline(text).and_then(|timing| timing.overridden(options));
    let timing = timing.map_err(Error::input)?;
    let draft = videomode::draft(&timing)
        .map_err(Diagnostic::error)
        .map(|draft| Draft {
            part: format!("{}x{}", draft.resolution.0, draft.resolution.1),
            location: Some(text.trim().to_owned()),
            ..draft
        });
    let candidate = Candidate {
        name: "the modeline".to_owned(),
        compatible: None,
        draft,
    };
    Ok(Import {
        candidates: named(vec![candidate], "a modeline"),
        is_table: false,
        document: None,
    })
}

/// Gives each draft its origin, and a part whose file name and prefix no other has.
fn named(mut candidates: Vec<Candidate>, document: &str) -> Vec<Candidate> {
    let mut taken = HashSet::new();
    for Candidate {
        compatible, draft, ..
    } in &mut candidates
    {
        let Ok(draft) = draft else { continue };
        let (vendor, model) = compatible
            .as_deref()
            .and_then(|compatible| compatible.split_once(','))
            .unzip();
        let part: String = model
            .unwrap_or(&draft.part)
            .to_uppercase()
            .chars()
            .filter(|c| !c.is_control())
            .take(56)
            .collect();
        let part = if names::stem(&part).is_empty() {
            "PANEL"
        } else {
            part.trim()
        };
        let mut numbered = (1..).map(|n| {
            if n == 1 {
                part.to_owned()
            } else {
                format!("{part}-{n}")
            }
        });
        draft.part = numbered
            .find(|part| taken.insert(names::prefix(part)))
            .unwrap_or_default();
        draft.vendor_prefix = vendor.map(str::to_owned);
        document.clone_into(&mut draft.document);
    }
    candidates
}

/// Lints the text that will be saved as `name`, and resolves its default timing.
pub fn lint(name: &str, text: &str) -> Result<Resolved, Error> {
    let source = Source::decode(name, text.as_bytes().to_vec())?;
    Input::from_source(source, Files::default())?.resolve(&Choices::default())
}
