//! Reads datasheets and configurations in foreign formats.
//!
//! [`read`] gives drafts of datasheet files, and [`displays`] gives what a configuration sends to
//! its panel. Both choose the reader by the input's content. The consumers' readers are in
//! `panel-gen`, beside their writers.
//!
//! This crate is internal to `panel-gen`, which pins its exact version.
#![doc(hidden)]

mod content;
pub mod display;
pub mod draft;
mod options;
pub mod readers;
pub mod sheet;
pub mod syntax;
pub mod vendor;

use std::collections::HashSet;

use panel_spec::{Choices, Diagnostic, Error, Files, Input, Resolved, Source, names};

pub use self::content::{Content, DOCUMENT_MIB, TEXT_MIB};
pub use self::draft::Draft;
pub use self::options::Options;
pub use self::sheet::table::resolution;
use crate::display::{Displays, FoundDisplay, FoundTiming, drafts, videomode};
use crate::readers::{Format, Read, ReadDisplays};

/// More than any real file holds.
pub const MAX_PANELS: usize = 1000;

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

/// What an input holds.
pub enum Reading {
    Sheets(Import),
    Displays(Displays),
}

/// Reads an input in one of our formats, or in one of the consumers'.
pub fn read(
    content: &Content,
    consumers: &[&Format],
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Reading, Error> {
    Ok(match readers::find(content, consumers, Some)? {
        Read::Datasheet(read) => {
            let import = read(content, options, warnings)?;
            Reading::Sheets(Import {
                candidates: named(import.candidates, &content.file_name()),
                ..import
            })
        }
        Read::Displays(read) => Reading::Displays(configuration(read, content, options)?),
    })
}

/// The panel of each of an input's displays.
pub fn candidates(
    displays: &[FoundDisplay],
    content: &Content,
    options: &Options,
) -> Vec<Candidate> {
    let candidate =
        |display| drafts::candidate(display, &content.stem(), displays.len() == 1, options);
    named(
        displays.iter().map(candidate).collect(),
        &content.file_name(),
    )
}

/// The displays of a configuration. One with none is an error.
pub fn displays(
    content: &Content,
    consumers: &[&Format],
    options: &Options,
) -> Result<Displays, Error> {
    let read = readers::find(content, consumers, |read| match read {
        Read::Displays(read) => Some(read),
        Read::Datasheet(_) => None,
    })?;
    configuration(read, content, options)
}

/// Runs a reader, and applies what the user gives in place of the configuration's values.
fn configuration(
    read: ReadDisplays,
    content: &Content,
    options: &Options,
) -> Result<Displays, Error> {
    let found = read(content, options).map_err(Error::input)?;
    let overridden = |display: FoundDisplay| FoundDisplay {
        timing: display.timing.and_then(|timing| timing.overridden(options)),
        ..display
    };
    Ok(Displays {
        displays: found.displays.into_iter().map(overridden).collect(),
        ..found
    })
}

/// The panel of one modeline.
pub fn modeline(text: &str, timing: FoundTiming, options: &Options) -> Result<Import, Error> {
    let timing = timing.overridden(options).map_err(Error::input)?;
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
