//! `panel-gen generate`.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser};
use panel_spec::{Diagnostic, Error};

use super::choices::ChoiceArgs;
use super::{Outcome, console, depfile};
use crate::{Generator, targets, write};

const EXAMPLES: &str = "\
Examples:
  panel-gen generate TCG104VGLABANN --out-dir out
  panel-gen generate board.ron --target c -o lcd.h --prefix LCD --depfile lcd.d
  panel-gen generate TCG121SVLPBANN --mode sync --target dts --attach ltdc -o -
  panel-gen generate panels/ --out-dir generated --check";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Built-in parts, datasheet or board files, or folders of them
    #[arg(value_name = "PANEL", required_unless_present = "all")]
    panels: Vec<PathBuf>,
    /// Every built-in panel
    #[arg(long)]
    all: bool,
    /// What to write, separated by commas [default: c,dts,verilog]
    #[arg(long, short, value_delimiter = ',', value_parser = PossibleValuesParser::new(targets::all().map(|target| PossibleValue::new(target.name).help(target.about))))]
    target: Vec<String>,
    /// Render a tera template of your own, with the data of `show --json`
    #[arg(long, value_name = "FILE")]
    template: Vec<PathBuf>,
    /// The folder to write to [default: the current one]
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Write the one output to this file, or with - to standard output
    #[arg(short, long, value_name = "FILE", conflicts_with = "out_dir")]
    output: Option<PathBuf>,
    /// Write nothing, and exit with 1 and a diff if a file is stale or missing
    #[arg(long)]
    check: bool,
    /// Also write what was read, as a rule for Make and Ninja
    #[arg(long, value_name = "FILE")]
    depfile: Option<PathBuf>,
    /// Start generated names with this, in place of the part
    #[arg(long, value_name = "NAME")]
    prefix: Option<String>,
    #[command(flatten)]
    choices: ChoiceArgs,
}

fn usage(message: &str, hint: &str) -> Error {
    Error::input(Diagnostic::error(message).hint(hint))
}

impl Args {
    fn generator(&self) -> Result<Generator, Error> {
        let mut generator = self.panels.iter().fold(Generator::new(), Generator::panel);
        generator.all = self.all;
        generator = self.target.iter().fold(generator, Generator::target);
        generator = self.template.iter().fold(generator, Generator::template);
        generator = self.prefix.iter().fold(generator, Generator::prefix);
        generator = self
            .choices
            .given()
            .fold(generator, |generator, (name, value)| {
                generator.choice(name, value)
            });
        let Some(file) = self
            .output
            .as_ref()
            .filter(|_| self.target.is_empty() && self.template.is_empty())
        else {
            return Ok(generator);
        };
        let by_extension = targets::all().find(|target| {
            target.ending.starts_with('.') && file.to_string_lossy().ends_with(target.ending)
        });
        let target = by_extension.ok_or_else(|| {
            usage(
                "-o takes one output, and its name does not say which",
                "add a --target, such as --target c",
            )
        })?;
        Ok(generator.target(target.name))
    }
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let to_stdout = args.output.as_deref() == Some(Path::new("-"));
    if to_stdout && (args.check || args.depfile.is_some()) {
        return Err(usage(
            "--check and --depfile need an output file",
            "give -o a file in place of -",
        ));
    }
    let output = args.generator()?.render().map_err(|error| error.0)?;
    console::report(&output.warnings);
    let mut files = output.placed(args.out_dir.as_deref().unwrap_or(Path::new("")));
    match (&args.output, &mut files[..]) {
        (None, _) => {}
        (Some(_), [(_, text)]) if to_stdout => return console::print(text).map(|()| Outcome::Done),
        (Some(file), [(path, _)]) => path.clone_from(file),
        (Some(_), files) => {
            return Err(usage(
                &format!("-o takes one output, and there are {}", files.len()),
                "name one panel and one target, or use --out-dir",
            ));
        }
    }
    if args.check {
        return check(&files);
    }
    let rule: String;
    if let Some(depfile) = &args.depfile {
        if files.iter().any(|(path, _)| path == depfile) {
            return Err(usage(
                "--depfile names an output file",
                "give it a name of its own, such as panel.d",
            ));
        }
        rule = depfile::rule(files.iter().map(|(path, _)| path), output.inputs())?;
        files.push((depfile.clone(), &rule));
    }
    write::all(&files, output.inputs()).map(|()| Outcome::Done)
}

fn check(files: &[(PathBuf, &str)]) -> Result<Outcome, Error> {
    let mut findings: Vec<Diagnostic> = Vec::new();
    for (path, text) in files {
        let old = write::existing(path, text.len());
        if old.as_deref() != Some(text) {
            let name = path.display().to_string();
            let diff = similar::TextDiff::from_lines(old.as_deref().unwrap_or_default(), *text);
            console::print(
                &diff
                    .unified_diff()
                    .header(if old.is_some() { &name } else { "/dev/null" }, &name)
                    .to_string(),
            )?;
            findings.push(Diagnostic::error(format!(
                "{name} is {}",
                if old.is_some() { "stale" } else { "missing" }
            )));
        }
    }
    let Some(last) = findings.pop() else {
        return Ok(Outcome::Done);
    };
    findings.push(last.hint("run the same command without --check"));
    Err(Error {
        is_finding: true,
        diagnostics: findings,
    })
}
