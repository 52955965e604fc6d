//! Reads an input, chooses among its panels, and lays each out as a file.

use std::path::PathBuf;

use panel_import::{Candidate, Content, Draft, Import};
use panel_spec::{Diagnostic, Error, names, suggest};

use super::{Destination, Imported, Importer, PanelFile, Source, review};
use crate::consumers::{formats, modeline};

pub(super) fn usage(message: impl Into<String>, hint: impl Into<String>) -> Error {
    Error::input(Diagnostic::error(message).hint(hint))
}

pub(super) fn run(importer: &Importer) -> Result<Imported, Error> {
    check_part(importer.part.as_deref())?;
    let from_file;
    let formats = formats::all();
    let mut warnings = Vec::new();
    let mut read =
        |content| panel_import::read(content, &formats, &importer.options, &mut warnings);
    let (content, import) = match &importer.source {
        Source::Modeline(text) => {
            let timing =
                modeline::read::single(text).map_err(|fault| Error::input(fault.into()))?;
            (
                None,
                panel_import::modeline(text, timing, &importer.options),
            )
        }
        Source::Bytes(content) => (Some(content), read(content)),
        Source::File(path) => {
            from_file = Content::from_file(path)?;
            (Some(&from_file), read(&from_file))
        }
    };
    let Import {
        candidates,
        is_table,
        document,
    } = import.map_err(|error| Error {
        diagnostics: [warnings.clone(), error.diagnostics].concat(),
        ..error
    })?;
    if !importer.options.pages.is_empty() && document.is_none() {
        return Err(usage("--pages is for a PDF", "this input has no pages"));
    }

    let (mut files, mut left_out, mut review) = (Vec::new(), Vec::new(), None);
    for Candidate { name, draft, .. } in importer.select(candidates)? {
        let laid_out = draft.and_then(|mut draft| {
            draft.part = importer.part.clone().unwrap_or(draft.part);
            Ok((importer.lay_out(&draft, is_table)?, draft))
        });
        match laid_out {
            Ok((file, draft)) => {
                if importer.wants_review {
                    let pages = content.map(Content::bytes).zip(document.as_ref());
                    review = Some(review::page(&draft, &file, pages)?);
                }
                files.push(file);
            }
            Err(why) => left_out.push(Diagnostic {
                message: format!("left out {name}: {}", why.message),
                ..why
            }),
        }
    }
    if files.is_empty() {
        return Err(Error {
            is_finding: true,
            diagnostics: [warnings, left_out].concat(),
        });
    }
    for why in &mut left_out {
        why.is_error = false;
    }
    Ok(Imported {
        files,
        warnings,
        left_out,
        review,
    })
}

fn check_part(part: Option<&str>) -> Result<(), Error> {
    let is_name = |part: &str| {
        !names::stem(part).is_empty() && part.len() <= 64 && !part.contains(char::is_control)
    };
    if part.is_none_or(is_name) {
        return Ok(());
    }
    Err(usage(
        "--part is not a usable name",
        "a part has a letter or a digit, and at most 64 characters",
    ))
}

impl Importer {
    fn select(&self, mut candidates: Vec<Candidate>) -> Result<Vec<Candidate>, Error> {
        if let Some(wanted) = &self.compatible {
            let hint = nearest_compatible(wanted, &candidates);
            candidates.retain(|candidate| {
                let own = candidate.compatible.as_ref();
                own.is_some_and(|own| own.eq_ignore_ascii_case(wanted))
            });
            if candidates.is_empty() {
                let message = format!("no panel in this file has the compatible `{wanted}`");
                return Err(usage(message, hint));
            }
        }
        let readable = candidates.iter().filter(|each| each.draft.is_ok());
        let count = readable.count();
        let for_one_panel = [
            ("-o", !matches!(self.destination, Destination::Folder(_))),
            ("--part", self.part.is_some()),
            ("--review", self.wants_review),
        ];
        match for_one_panel.iter().find(|(_, is_given)| *is_given) {
            Some((flag, _)) if count > 1 => Err(usage(
                format!("{flag} takes one panel, and there are {count}"),
                "choose one with --compatible, or import all into --out-dir",
            )),
            _ => Ok(candidates),
        }
    }

    /// Writes a draft as RON and lints it. Only a datasheet is kept if that fails, since only a
    /// datasheet is the user's to correct.
    fn lay_out(&self, draft: &Draft, is_datasheet: bool) -> Result<PanelFile, Diagnostic> {
        let name = format!("{}.ron", names::stem(&draft.part));
        let text = draft.to_string();
        let path = self.destination.path(&name).display().to_string();
        match panel_import::lint(&path, &text) {
            Err(error) if !is_datasheet => {
                // Lint's positions and hints are about a file that is not written.
                let errors = error.diagnostics.into_iter().filter(|each| each.is_error);
                let messages: Vec<String> = errors.map(|error| error.message).collect();
                Err(Diagnostic::error(messages.join("; ")))
            }
            linted => Ok(PanelFile { name, text, linted }),
        }
    }
}

fn nearest_compatible(wanted: &str, candidates: &[Candidate]) -> String {
    let known = candidates
        .iter()
        .filter_map(|each| each.compatible.as_deref());
    let known: Vec<&str> = known.collect();
    let has_part = |known: &&&str| {
        let part = known.split_once(',').map(|(_, part)| part);
        part.is_some_and(|part| part.eq_ignore_ascii_case(wanted))
    };
    match known.iter().find(has_part) {
        Some(known) => format!("did you mean `{known}`?"),
        None => suggest(wanted, &known),
    }
}

impl Destination {
    /// Where the file of this name goes.
    pub(super) fn path(&self, name: &str) -> PathBuf {
        match self {
            Self::Folder(folder) => folder.join(name),
            Self::File(path) => path.clone(),
            Self::StandardOutput => "<output>".into(),
        }
    }
}
