//! `panel-gen import`.

use std::path::{Path, PathBuf};

use panel_spec::{Diagnostic, Error, Resolved, names, suggest, timing};

use super::{Outcome, console};
use crate::write;
use panel_import::{self as import, Candidate, Draft, Import};

const EXAMPLES: &str = "\
Examples:
  panel-gen import linux/drivers/gpu/drm/panel/panel-simple.c --out-dir panels
  panel-gen import panel-simple.c --compatible innolux,at043tn24
  panel-gen import board.dts --out-dir panels
  panel-gen import --modeline '25.175 640 656 752 800 480 490 492 525 -hsync -vsync' --part VGA
  panel-gen import table.tsv --part MY070 --resolution 800x480";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Linux's panel-simple.c, a device tree, a file of modelines, or a timing table as tab-separated text, CSV or Markdown
    #[arg(required_unless_present = "modeline")]
    file: Option<PathBuf>,
    /// Import this modeline, in place of a file
    #[arg(long, value_name = "TEXT", conflicts_with_all = ["file", "compatible", "resolution"])]
    modeline: Option<String>,
    /// Import only the panel with this compatible
    #[arg(long, value_name = "VENDOR,PART")]
    compatible: Option<String>,
    /// Give the one imported panel this name
    #[arg(long, value_name = "NAME", value_parser = part)]
    part: Option<String>,
    /// The resolution, for a table that gives none, or the default of several
    #[arg(long, value_name = "WxH", value_parser = resolution)]
    resolution: Option<(u32, u32)>,
    /// The folder to write to [default: the current one]
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Write the one imported panel to this file, or with - to standard output
    #[arg(short, long, value_name = "FILE", conflicts_with = "out_dir")]
    output: Option<PathBuf>,
    /// Overwrite files that exist
    #[arg(long)]
    force: bool,
}

/// One datasheet, ready to be written.
struct File {
    path: PathBuf,
    text: String,
    linted: Result<Resolved, Error>,
}

fn part(text: &str) -> Result<String, &'static str> {
    let is_name =
        !names::stem(text).is_empty() && text.len() <= 64 && !text.contains(char::is_control);
    is_name
        .then(|| text.to_owned())
        .ok_or("a part has a letter or a digit, and at most 64 characters")
}

fn resolution(text: &str) -> Result<(u32, u32), &'static str> {
    import::resolution(text).ok_or("write it as in 800x480")
}

fn usage(message: String, hint: impl Into<String>) -> Error {
    Error::input(Diagnostic::error(message).hint(hint))
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let mut warnings = Vec::new();
    let import = match &args.file {
        Some(file) => import::file(file, args.resolution, &mut warnings),
        None => import::modeline(args.modeline.as_deref().unwrap_or_default()),
    };
    let Import {
        candidates,
        is_table,
        ..
    } = import.map_err(|error| Error {
        diagnostics: [warnings.clone(), error.diagnostics].concat(),
        ..error
    })?;
    if args.resolution.is_some() && !is_table {
        return Err(usage(
            "--resolution is for tables".to_owned(),
            "this file gives its own",
        ));
    }

    let mut files = Vec::new();
    let mut left_out = Vec::new();
    for Candidate { name, draft, .. } in args.select(candidates)? {
        match draft.and_then(|draft| args.file(draft, is_table)) {
            Ok(file) => files.push(file),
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
    let mut printed = args.save(&files)?;
    if files.len() + left_out.len() > 1 && !args.is_to_stdout() {
        printed += &format!("{} imported, {} left out\n", files.len(), left_out.len());
    }
    warnings.extend(left_out.into_iter().map(|why| Diagnostic {
        is_error: false,
        ..why
    }));
    let mut outcome = Outcome::Done;
    // Of many files, each says in a comment what it lacks.
    match &files[..] {
        [
            File {
                linted: Ok(panel), ..
            },
        ] => {
            warnings.extend(panel.warnings.iter().cloned());
        }
        [
            File {
                linted: Err(error), ..
            },
        ] => {
            let failed =
                Diagnostic::error("the table was imported as printed, and does not pass lint");
            warnings.extend(error.diagnostics.iter().cloned());
            warnings.push(failed.hint(
                "settle the rows named above in the new file, then run `panel-gen lint` on it",
            ));
            outcome = Outcome::Finding;
        }
        _ => {}
    }
    console::report(&warnings);
    console::print(&printed).map(|()| outcome)
}

impl Args {
    fn select(&self, mut candidates: Vec<Candidate>) -> Result<Vec<Candidate>, Error> {
        if let Some(wanted) = &self.compatible {
            let known: Vec<&str> = candidates
                .iter()
                .filter_map(|candidate| candidate.compatible.as_deref())
                .collect();
            let same_part = known.iter().find(|known| {
                known
                    .split_once(',')
                    .is_some_and(|(_, part)| part.eq_ignore_ascii_case(wanted))
            });
            let hint = same_part.map_or_else(
                || suggest(wanted, &known),
                |known| format!("did you mean `{known}`?"),
            );
            candidates.retain(|candidate| {
                candidate
                    .compatible
                    .as_ref()
                    .is_some_and(|own| own.eq_ignore_ascii_case(wanted))
            });
            if candidates.is_empty() {
                return Err(usage(
                    format!("no panel in this file has the compatible `{wanted}`"),
                    hint,
                ));
            }
        }
        let count = candidates
            .iter()
            .filter(|candidate| candidate.draft.is_ok())
            .count();
        match self
            .output
            .as_ref()
            .map(|_| "-o")
            .or(self.part.as_ref().map(|_| "--part"))
        {
            Some(flag) if count > 1 => Err(usage(
                format!("{flag} takes one panel, and there are {count}"),
                "choose one with --compatible, or import all into --out-dir",
            )),
            _ => Ok(candidates),
        }
    }

    /// Lays a draft out and lints it. Only a table is kept if that fails.
    fn file(&self, mut draft: Draft, is_table: bool) -> Result<File, Diagnostic> {
        draft.part = self.part.clone().unwrap_or(draft.part);
        let folder = self.out_dir.as_deref().unwrap_or(Path::new(""));
        let path = self
            .output
            .clone()
            .unwrap_or_else(|| folder.join(format!("{}.ron", names::stem(&draft.part))));
        let text = draft.to_string();
        let name = if self.is_to_stdout() {
            "<output>".to_owned()
        } else {
            path.display().to_string()
        };
        match import::lint(&name, &text) {
            Err(error) if !is_table => {
                // Lint's positions and hints are about a file that is not written.
                let errors = error
                    .diagnostics
                    .into_iter()
                    .filter(|diagnostic| diagnostic.is_error);
                Err(Diagnostic::error(
                    errors
                        .map(|error| error.message)
                        .collect::<Vec<_>>()
                        .join("; "),
                ))
            }
            linted => Ok(File { path, text, linted }),
        }
    }

    fn is_to_stdout(&self) -> bool {
        self.output.as_deref() == Some(Path::new("-"))
    }

    /// Writes the files, or none if one is in the way, and gives what to print.
    fn save(&self, files: &[File]) -> Result<String, Error> {
        if self.is_to_stdout() {
            return Ok(files.iter().map(|file| file.text.as_str()).collect());
        }
        let mut present = files
            .iter()
            .filter(|file| file.path.symlink_metadata().is_ok());
        if self.force {
            let files: Vec<_> = files
                .iter()
                .map(|file| (file.path.clone(), file.text.as_str()))
                .collect();
            write::all(&files, self.file.as_slice())?;
        } else if let Some(first) = present.next() {
            let others = match present.count() {
                0 => String::new(),
                count => format!(", as do {count} more"),
            };
            let hint = "nothing was written; choose another place, or overwrite with --force";
            return Err(usage(
                format!("{} already exists{others}", first.path.display()),
                hint,
            ));
        } else {
            files
                .iter()
                .try_for_each(|file| write::new(&file.path, &file.text))?;
        }
        let line = |file: &File| {
            let timing = file
                .linted
                .as_ref()
                .map(|panel| timing::summary(&panel.timing));
            vec![
                format!("Wrote {}", file.path.display()),
                timing.unwrap_or_default(),
            ]
        };
        Ok(crate::report::columns(
            &files.iter().map(line).collect::<Vec<_>>(),
        ))
    }
}
