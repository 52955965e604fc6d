//! What `panel-gen generate` does with rendered files: it writes them, checks them or prints one.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use panel_spec::{Diagnostic, Error};

use super::depfile::Depfile;
use super::{Placed, write_placed};
use crate::text::listed;
use crate::write::Content;
use crate::{File, Generator, Output, consumers};

/// Where the files go.
#[derive(Clone, Copy)]
pub(crate) enum Destination<'a> {
    /// Each file goes into this folder, under its own name.
    Folder(&'a Path),
    /// The only file gets this path.
    File(&'a Path),
    StandardOutput,
}

pub(crate) struct Delivery<'a> {
    pub destination: Destination<'a>,
    /// Whether to compare the files with those on disk, and write nothing.
    pub check_only: bool,
    pub depfile: Option<&'a Path>,
}

/// What came of a delivery.
#[derive(Default)]
pub(crate) struct Receipt {
    pub warnings: Vec<Diagnostic>,
    /// For standard output: the file itself, or the diffs of the stale files.
    pub printed: Vec<u8>,
    /// A line for each file, which says whether it was written or was already up to date.
    pub log: String,
    /// Why the files could not be delivered, or which of them a check found stale or missing.
    pub failure: Option<Error>,
}

fn usage(message: &str, hint: &str) -> Error {
    Error::input(Diagnostic::error(message).hint(hint))
}

impl Delivery<'_> {
    /// Renders the files and delivers them. Once they have rendered there is a receipt, so that
    /// their warnings are shown even if they cannot be written.
    pub fn run(&self, mut generator: Generator) -> Result<Receipt, Error> {
        let needs_a_file = self.check_only || self.depfile.is_some();
        if matches!(self.destination, Destination::StandardOutput) && needs_a_file {
            return Err(usage(
                "--check and --depfile need an output file",
                "give -o a file in place of -",
            ));
        }
        if generator.has_default_targets()
            && let Some(target) = self.implied_target()?
        {
            generator = generator.target(target);
        }
        let output = generator.render().map_err(|error| error.0)?;
        let mut receipt = Receipt {
            warnings: output.warnings.clone(),
            ..Receipt::default()
        };
        receipt.failure = self.deliver(&output, &mut receipt).err();
        Ok(receipt)
    }

    /// The target that the extension after `-o` stands for. `None` if there is no `-o`.
    fn implied_target(&self) -> Result<Option<&'static str>, Error> {
        let name = match self.destination {
            Destination::Folder(_) => return Ok(None),
            Destination::File(file) => file.to_string_lossy(),
            Destination::StandardOutput => "".into(),
        };
        let mut with_extension = consumers::all().filter(|target| target.ending.starts_with('.'));
        match with_extension.find(|target| name.ends_with(target.ending)) {
            Some(target) => Ok(Some(target.name)),
            None => Err(usage(
                "-o takes one output, and its name does not say which",
                "add a --target, such as --target c",
            )),
        }
    }

    fn deliver(&self, output: &Output, receipt: &mut Receipt) -> Result<(), Error> {
        let (extras, main): (Vec<&File>, Vec<&File>) =
            output.files().iter().partition(|file| file.is_extra);
        if !matches!(self.destination, Destination::Folder(_)) && main.len() == 1 {
            receipt.warnings.extend(left_out(&extras));
        }
        let mut files = match (self.destination, &main[..]) {
            (Destination::Folder(folder), _) => output.placed(folder),
            (Destination::File(path), [file]) => vec![file.placed(path.to_owned())],
            (Destination::StandardOutput, [file]) => {
                if matches!(file.content(), Content::Binary(_)) && io::stdout().is_terminal() {
                    return Err(usage(
                        "the output is binary, and standard output is a terminal",
                        "give -o a file, or pipe the output to a program",
                    ));
                }
                receipt.printed = file.bytes().to_owned();
                return Ok(());
            }
            (_, files) => {
                return Err(usage(
                    &format!("-o takes one output, and there are {}", files.len()),
                    "name one panel and one target, or use --out-dir",
                ));
            }
        };
        if self.check_only {
            return check(&files, &mut receipt.printed);
        }
        let depfile: Depfile;
        if let Some(path) = self.depfile {
            if files.iter().any(|file| file.path == path) {
                return Err(usage(
                    "--depfile names an output file",
                    "give it a name of its own, such as panel.d",
                ));
            }
            depfile = Depfile::new(files.iter().map(|file| &file.path), output.inputs())?;
            receipt.warnings.extend(depfile.warning);
            files.push(Placed {
                path: path.to_owned(),
                content: Content::Text(&depfile.text),
                is_ours: Depfile::is_one,
            });
        }
        update(files, output.inputs(), receipt)
    }
}

/// The warning for the files that go with the one that `-o` takes.
fn left_out(extras: &[&File]) -> Option<Diagnostic> {
    let names: Vec<String> = extras.iter().map(|file| file.name().to_owned()).collect();
    (!names.is_empty()).then(|| {
        Diagnostic::warning(format!(
            "-o takes one file, so it leaves out {}",
            listed(&names)
        ))
        .hint("--out-dir writes them all")
    })
}

/// Writes the files that have changed, and says of each file what became of it.
fn update(
    mut files: Vec<Placed<'_>>,
    inputs: &[PathBuf],
    receipt: &mut Receipt,
) -> Result<(), Error> {
    let mut log = String::new();
    files.retain(|Placed { path, content, .. }| {
        let is_current = content.is_at(path);
        let verb = if is_current { "Unchanged" } else { "Wrote" };
        let name = path.to_string_lossy().replace(char::is_control, " ");
        log += &format!("{verb} {name}\n");
        !is_current
    });
    receipt.warnings.extend(write_placed(&files, inputs)?);
    receipt.log = log;
    Ok(())
}

/// Fails if a file is stale or missing, and adds the diff of each stale one to `diffs`.
fn check(files: &[Placed<'_>], diffs: &mut Vec<u8>) -> Result<(), Error> {
    let mut errors: Vec<Diagnostic> = Vec::new();
    for Placed { path, content, .. } in files {
        let name = path.display().to_string();
        let new = content.lines();
        match content.lines_on_disk(path) {
            None => errors.push(Diagnostic::error(format!("{name} is missing"))),
            Some(old) if old == new => {}
            Some(old) => {
                let diff = similar::TextDiff::from_lines(old.as_str(), &*new);
                let unified = diff.unified_diff().header(&name, &name).to_string();
                diffs.extend(unified.bytes());
                errors.push(Diagnostic::error(format!("{name} is stale")));
            }
        }
    }
    let Some(last) = errors.pop() else {
        return Ok(());
    };
    errors.push(last.hint("run the same command without --check"));
    Err(Error {
        is_finding: true,
        diagnostics: errors,
    })
}
