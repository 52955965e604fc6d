//! Reads every input, and joins several into one panel.

use std::path::Path;

use panel_import::display::board::BoardDraft;
use panel_import::display::{Displays, FoundDisplay, FoundInit, drafts};
use panel_import::sheet::document::Document;
use panel_import::{Candidate, Content, Import, Options, Reading, draft, vendor};
use panel_spec::{Diagnostic, Error, suggest};

use super::{Importer, Source, usage};
use crate::consumers::{formats, modeline};

/// One panel of the inputs.
pub(super) struct Gathered {
    pub candidate: Candidate,
    /// The displays that it comes from, each with the name of its file.
    pub displays: Vec<(String, FoundDisplay)>,
    /// Whether its file is the user's to correct, and so is written even if it does not pass lint.
    pub is_kept: bool,
}

pub(super) struct Gathering {
    pub panels: Vec<Gathered>,
    /// What a PDF or a picture was read as, with the index of that input.
    pub document: Option<(usize, Document)>,
}

impl Gathered {
    /// The board of a panel that can be imported. Its disagreements become the panel's questions.
    pub fn board(&mut self) -> Option<BoardDraft> {
        Some(BoardDraft::new(
            self.candidate.draft.as_mut().ok()?,
            &self.displays,
        ))
    }

    /// What was doubtful in its displays.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for (_, display) in &self.displays {
            warnings.extend(display.warnings.iter().cloned());
            warnings.extend(display.refusals.iter().map(Diagnostic::warning));
            if let Some(sequence) = display.init.sequence() {
                warnings.extend(sequence.visible.warnings.iter().cloned());
                let fault = sequence
                    .unseen
                    .iter()
                    .filter_map(|unseen| unseen.fault.clone());
                warnings.extend(fault.map(|fault| Diagnostic {
                    is_error: false,
                    ..fault
                }));
            }
        }
        if let Ok(draft) = &self.candidate.draft {
            warnings.extend(draft.init.iter().flat_map(vendor::Block::warnings));
            let mut sequences = self
                .displays
                .iter()
                .filter_map(|(_, it)| it.init.sequence());
            let unseen = sequences
                .find_map(|it| it.unseen.as_ref())
                .filter(|it| it.fault.is_none() && draft.init.is_none());
            warnings.extend(unseen.map(|unseen| {
                let warning =
                    Diagnostic::warning(format!("the init sequence is missing: {}", unseen.what));
                unseen.table.iter().fold(warning, |warning, _| {
                    warning.hint("give the file that has it too, after this one")
                })
            }));
        }
        warnings
    }
}

impl Importer {
    pub(super) fn contents(&self) -> Result<Vec<Content>, Error> {
        let content = |source: &Source| match source {
            Source::File(path) => Some(Content::from_file(path)),
            Source::Bytes(name, bytes) => Some(Ok(Content::from_bytes(name, bytes.clone()))),
            Source::Modeline(_) => None,
        };
        Error::collect(self.sources.iter().filter_map(content))
    }

    pub(super) fn gather(
        &self,
        contents: &[Content],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Gathering, Error> {
        let mut inputs: Vec<(String, Vec<Gathered>)> = Vec::new();
        let mut document = None;
        if let [Source::Modeline(text), ..] = &self.sources[..] {
            let timing =
                modeline::read::single(text).map_err(|fault| Error::input(fault.into()))?;
            let import = panel_import::modeline(text, timing, &self.options)?;
            inputs.push((
                "the modeline".to_owned(),
                of_sheets(import.candidates, false),
            ));
        }
        let mut readings = self.read_each(contents, warnings)?;
        self.pick_timing(&mut readings, contents)?;
        for (index, reading) in readings {
            let content = &contents[index];
            let panels = match reading {
                Reading::Sheets(Import {
                    candidates,
                    is_table,
                    document: own,
                }) => {
                    document = document.or(own.map(|own| (index, own)));
                    of_sheets(candidates, is_table)
                }
                Reading::Displays(found) => self.of_displays(found, content, warnings)?,
            };
            inputs.push((content.name(), panels));
        }
        if !self.options.pages.is_empty() && document.is_none() {
            return Err(usage("--pages is for a PDF", "this input has no pages"));
        }
        self.pick_compatible(&mut inputs)?;
        let panels = match inputs.len() {
            1 => inputs.remove(0).1,
            _ => Vec::from_iter(joined(inputs)?),
        };
        Ok(Gathering { panels, document })
    }

    /// Reads each input that is not a part of another: a header that one includes, or the file with
    /// a table that one sends.
    fn read_each(
        &self,
        contents: &[Content],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<(usize, Reading)>, Error> {
        let formats = formats::all();
        let mut is_part: Vec<bool> = contents
            .iter()
            .map(|content| contents.iter().any(|other| includes(other, content)))
            .collect();
        if is_part.iter().all(|&is_part| is_part) {
            is_part.fill(false);
        }
        let options = Options {
            companions: contents
                .iter()
                .zip(&is_part)
                .filter(|(_, is_part)| **is_part)
                .filter_map(|(it, _)| Some(it.source().ok()?.as_ref().clone()))
                .collect(),
            ..self.options.clone()
        };
        let mut readings = Vec::new();
        for (index, content) in contents
            .iter()
            .enumerate()
            .filter(|(index, _)| !is_part[*index])
        {
            let mut own_warnings = Vec::new();
            let reading = panel_import::read(content, &formats, &options, &mut own_warnings);
            readings.push((index, reading, own_warnings));
        }
        for (index, reading, _) in &mut readings {
            let Ok(Reading::Displays(found)) = reading else {
                continue;
            };
            for display in &mut found.displays {
                if let Some(donor) = fill_table(display, contents, *index)? {
                    is_part[donor] = true;
                }
            }
        }
        readings.retain(|(index, ..)| !is_part[*index]);
        let with_warnings =
            |(index, reading, mut own): (usize, Result<Reading, Error>, Vec<Diagnostic>)| {
                warnings.append(&mut own);
                reading.map(|reading| (index, reading))
            };
        Error::collect(readings.into_iter().map(with_warnings))
    }

    /// Applies `--timing` to each input that has a timing of that name.
    fn pick_timing(
        &self,
        readings: &mut [(usize, Reading)],
        contents: &[Content],
    ) -> Result<(), Error> {
        let Some(wanted) = &self.timing else {
            return Ok(());
        };
        let mut results = Vec::new();
        for (index, reading) in readings {
            let file = contents[*index].name();
            results.push(match reading {
                Reading::Displays(found) => found.pick(wanted, &file),
                Reading::Sheets(import)
                    if import.candidates.iter().any(|it| it.name == *wanted) =>
                {
                    import.candidates.retain(|it| it.name == *wanted);
                    Ok(())
                }
                Reading::Sheets(_) => Err(Diagnostic::error(format!(
                    "{file} has no timing `{wanted}`"
                ))),
            });
        }
        match results.iter().any(Result::is_ok) {
            true => Ok(()),
            false => Error::collect(
                results
                    .into_iter()
                    .map(|result| result.map_err(Error::input)),
            )
            .map(drop),
        }
    }

    fn pick_compatible(&self, inputs: &mut [(String, Vec<Gathered>)]) -> Result<(), Error> {
        let Some(wanted) = &self.compatible else {
            return Ok(());
        };
        let is_wanted = |panel: &Gathered| {
            panel
                .candidate
                .compatible
                .as_ref()
                .is_some_and(|own| own.eq_ignore_ascii_case(wanted))
        };
        let all = inputs.iter().flat_map(|(_, panels)| panels);
        if !all.clone().any(is_wanted) {
            let known: Vec<&str> = all
                .filter_map(|panel| panel.candidate.compatible.as_deref())
                .collect();
            let message = format!("no panel in this file has the compatible `{wanted}`");
            return Err(usage(message, nearest_compatible(wanted, &known)));
        }
        for (_, panels) in inputs
            .iter_mut()
            .filter(|(_, panels)| panels.iter().any(is_wanted))
        {
            panels.retain(is_wanted);
        }
        Ok(())
    }

    fn of_displays(
        &self,
        mut found: Displays,
        content: &Content,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Gathered>, Error> {
        warnings.append(&mut found.warnings);
        let displays = drafts::distinct(found.displays, &self.options).map_err(Error::input)?;
        let candidates = panel_import::candidates(&displays, content, &self.options);
        let gathered = |(candidate, display): (Candidate, FoundDisplay)| Gathered {
            candidate,
            is_kept: display.init.sequence().is_some(),
            displays: vec![(content.file_name(), display)],
        };
        Ok(candidates.into_iter().zip(displays).map(gathered).collect())
    }
}

fn of_sheets(candidates: Vec<Candidate>, is_kept: bool) -> Vec<Gathered> {
    let gathered = |candidate| Gathered {
        candidate,
        displays: Vec::new(),
        is_kept,
    };
    candidates.into_iter().map(gathered).collect()
}

/// Whether a file has an `#include` of another's file name.
fn includes(file: &Content, header: &Content) -> bool {
    let name = header.file_name();
    let included = file.text().lines().filter_map(|line| {
        let rest = line
            .trim_start()
            .strip_prefix('#')?
            .trim_start()
            .strip_prefix("include")?;
        rest.split(['"', '<', '>']).nth(1)
    });
    !std::ptr::eq(file, header)
        && included
            .into_iter()
            .any(|path| Path::new(path).file_name().is_some_and(|own| *own == *name))
}

/// Takes a table that a display sends from another input, and gives that one's index.
fn fill_table(
    display: &mut FoundDisplay,
    contents: &[Content],
    own: usize,
) -> Result<Option<usize>, Error> {
    let FoundInit::Sent(sequence) = &mut display.init else {
        return Ok(None);
    };
    let Some(table) = sequence
        .unseen
        .as_ref()
        .and_then(|unseen| unseen.table.clone())
    else {
        return Ok(None);
    };
    let first_name = table.split("::").next().unwrap_or_default();
    for (index, other) in contents
        .iter()
        .enumerate()
        .filter(|(index, it)| *index != own && it.text().contains(first_name))
    {
        if let Some(part) = vendor::named(other, &table)? {
            sequence.fill(part);
            sequence.source += &format!(", with {}", other.file_name());
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// The one panel of several inputs.
fn joined(inputs: Vec<(String, Vec<Gathered>)>) -> Result<Option<Gathered>, Error> {
    let mut whole: Option<Gathered> = None;
    for (file, mut panels) in inputs {
        if panels.len() > 1 {
            let message = format!(
                "files are joined into one panel, and {file} has {}",
                panels.len()
            );
            return Err(usage(message, how_to_choose(&panels)));
        }
        let Some(mut panel) = panels.pop() else {
            continue;
        };
        let theirs = panel.candidate.draft.map_err(Error::input)?;
        panel.candidate.draft = Ok(theirs.clone());
        let Some(own) = &mut whole else {
            whole = Some(Gathered {
                is_kept: true,
                ..panel
            });
            continue;
        };
        if let Ok(draft) = &mut own.candidate.draft {
            *draft = draft::join(std::mem::take(draft), theirs);
        }
        own.displays.append(&mut panel.displays);
    }
    Ok(whole)
}

pub(super) fn how_to_choose(panels: &[Gathered]) -> String {
    let candidates = || panels.iter().map(|panel| &panel.candidate);
    if candidates().all(|candidate| candidate.compatible.is_some()) {
        return "choose one with --compatible".to_owned();
    }
    let names: Vec<String> = candidates()
        .take(12)
        .map(|it| crate::text::shell_word(&it.name).to_string())
        .collect();
    format!("choose one with --timing NAME ({})", names.join(", "))
}

fn nearest_compatible(wanted: &str, known: &[&str]) -> String {
    let has_part = |known: &&&str| {
        let part = known.split_once(',').map(|(_, part)| part);
        part.is_some_and(|part| part.eq_ignore_ascii_case(wanted))
    };
    match known.iter().find(has_part) {
        Some(known) => format!("did you mean `{known}`?"),
        None => suggest(wanted, known),
    }
}
