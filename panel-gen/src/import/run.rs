//! Lays each panel of the inputs out as a file, with its board.

use std::path::PathBuf;

use panel_import::Draft;
use panel_import::display::board::BoardDraft;
use panel_import::draft::Question;
use panel_spec::{Choices, Diagnostic, Error, Files, Input, Source, names};

use super::gather::{Gathered, Gathering, how_to_choose};
use super::{Destination, Imported, Importer, PanelFile, ToDo, review, usage};
use crate::text::listed;

pub(super) fn run(importer: &Importer) -> Result<Imported, Error> {
    check_part(importer.part.as_deref())?;
    let contents = importer.contents()?;
    let mut warnings = Vec::new();
    let gathering = importer.gather(&contents, &mut warnings);
    let Gathering { panels, document } = gathering.map_err(|error| after(&warnings, error))?;
    importer.check_count(&panels)?;

    let (mut files, mut left_out, mut review) = (Vec::new(), Vec::new(), None);
    for mut panel in panels {
        let board = panel.board();
        let mut own_warnings = panel.warnings();
        own_warnings.extend(
            board
                .as_ref()
                .and_then(|board| importer.board_warning(board)),
        );
        let Gathered {
            candidate, is_kept, ..
        } = panel;
        let laid_out = candidate.draft.and_then(|mut draft| {
            draft.part = importer.part.clone().unwrap_or(draft.part);
            Ok((importer.lay_out(&draft, is_kept)?, draft))
        });
        match laid_out {
            Ok((mut file, draft)) => {
                if importer.wants_review {
                    let pages = document
                        .as_ref()
                        .map(|(index, document)| (contents[*index].bytes(), document));
                    review = Some(review::page(&draft, &file, pages)?);
                }
                file.board = board
                    .filter(|_| importer.wants_board)
                    .map(|board| Box::new(importer.lay_out_board(board, &file)));
                own_warnings.retain(|warning| !warnings.contains(warning));
                warnings.append(&mut own_warnings);
                files.push(file);
            }
            Err(why) => left_out.push(Diagnostic {
                message: format!("left out {}: {}", candidate.name, why.message),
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

/// An error, after the warnings that came before it.
fn after(warnings: &[Diagnostic], error: Error) -> Error {
    Error {
        diagnostics: [warnings, &error.diagnostics].concat(),
        ..error
    }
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
    /// All inputs as one panel that has not been linted, with the warnings of reading them.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) fn one_draft(&self) -> Result<(Draft, Vec<Diagnostic>), Error> {
        let mut warnings = Vec::new();
        let gathering = self.gather(&self.contents()?, &mut warnings);
        let mut panels = gathering.map_err(|error| after(&warnings, error))?.panels;
        let count = panels.len();
        let hint = how_to_choose(&panels);
        let only = panels.pop().filter(|_| count == 1);
        let only = only.ok_or_else(|| {
            usage(
                format!("--into takes one panel, and there are {count}"),
                hint,
            )
        })?;
        warnings.extend(only.warnings());
        let draft = only
            .candidate
            .draft
            .map_err(|why| after(&warnings, Error::input(why)))?;
        Ok((draft, warnings))
    }

    fn check_count(&self, panels: &[Gathered]) -> Result<(), Error> {
        if self.wants_board && matches!(self.destination, Destination::StandardOutput) {
            return Err(usage(
                "--board writes two files, so it cannot go with `-o -`",
                "name a file or a folder",
            ));
        }
        let count = panels
            .iter()
            .filter(|it| it.candidate.draft.is_ok())
            .count();
        let for_one_panel = [
            ("-o", !matches!(self.destination, Destination::Folder(_))),
            ("--part", self.part.is_some()),
            ("--review", self.wants_review),
        ];
        match for_one_panel.iter().find(|(_, is_given)| *is_given) {
            Some((flag, _)) if count > 1 => Err(usage(
                format!("{flag} takes one panel, and there are {count}"),
                format!("{}, or import all into --out-dir", how_to_choose(panels)),
            )),
            _ => Ok(()),
        }
    }

    /// Says what is not written of a board.
    fn board_warning(&self, board: &BoardDraft) -> Option<Diagnostic> {
        if self.wants_board {
            let why = board.host().gpio.clone()?.err()?;
            let message = format!("the pins are left out: {}", why.message);
            return Some(Diagnostic {
                is_error: false,
                message,
                ..why
            });
        }
        let facts: Vec<String> = board.facts().into_iter().map(str::to_owned).collect();
        (!facts.is_empty()).then(|| {
            let message = format!(
                "the source also gives {}, which a panel's file does not hold",
                listed(&facts)
            );
            Diagnostic::warning(message).hint("--board writes the rest into a board file")
        })
    }

    /// Writes a draft as RON and lints it. If that fails, it is kept only if it is the user's to
    /// correct.
    fn lay_out(&self, draft: &Draft, is_kept: bool) -> Result<PanelFile, Diagnostic> {
        let name = format!("{}.ron", names::stem(&draft.part));
        let text = draft.to_string();
        let path = self.destination.path(&name).display().to_string();
        match panel_import::lint(&path, &text) {
            Err(error) if !is_kept => {
                // Lint's positions and hints are about a file that is not written.
                let errors = error.diagnostics.into_iter().filter(|each| each.is_error);
                let messages: Vec<String> = errors.map(|error| error.message).collect();
                Err(Diagnostic::error(messages.join("; ")))
            }
            linted => Ok(PanelFile {
                name,
                text,
                linted,
                to_do: draft.to_do().into_iter().map(ToDo).collect(),
                lacks_timing: draft.questions.iter().any(Question::is_no_timing),
                board: None,
                #[cfg(feature = "edit")]
                draft: Some(Box::new(draft.clone())),
            }),
        }
    }

    fn lay_out_board(&self, mut board: BoardDraft, panel: &PanelFile) -> PanelFile {
        let panel_path = self.destination.path(&panel.name);
        let file_name = panel_path.file_name().unwrap_or_default().to_string_lossy();
        // Without this, a name that does not end in `.ron` would be taken for a built-in part.
        board.panel = if Files::is_path(&file_name) {
            file_name.into_owned()
        } else {
            format!("./{file_name}")
        };
        let name = format!(
            "{}-board.ron",
            panel_path.file_stem().unwrap_or_default().to_string_lossy()
        );
        let text = board.to_string();
        let path = panel_path.with_file_name(&name);
        let sheet = Source::new(
            path.with_file_name(&board.panel).display().to_string(),
            &panel.text,
        );
        let input = Input::from_source(
            Source::new(path.display().to_string(), &text),
            Files::with_pending(sheet),
        );
        PanelFile {
            name,
            text,
            linted: input.and_then(|input| input.resolve(&Choices::default())),
            to_do: Vec::new(),
            lacks_timing: false,
            board: None,
            #[cfg(feature = "edit")]
            draft: None,
        }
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
