//! `panel-gen generate`.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use panel_spec::Error;

use super::choices::ChoiceArgs;
use super::{Outcome, console};
use crate::output::delivery::{Delivery, Destination};
use crate::{Generator, consumers};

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
    #[arg(long, short, value_delimiter = ',', value_parser = TargetName)]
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
    /// Write nothing, and exit with 1 if a file is missing or stale. A stale one gets a diff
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

/// Lists the targets in help and completions. It accepts any name, since the library has the better
/// message for a wrong one.
#[derive(Clone)]
struct TargetName;

impl TypedValueParser for TargetName {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue>>> {
        let values = consumers::all().map(|each| PossibleValue::new(each.name).help(each.about));
        Some(Box::new(values))
    }
}

impl Args {
    fn generator(&self) -> Generator {
        let mut generator = self.panels.iter().fold(Generator::new(), Generator::panel);
        generator.all = self.all;
        generator = self.target.iter().fold(generator, Generator::target);
        generator = self.template.iter().fold(generator, Generator::template);
        generator = self.prefix.iter().fold(generator, Generator::prefix);
        for (name, value) in self.choices.given() {
            generator = generator.choice(name, value);
        }
        generator
    }

    fn delivery(&self) -> Delivery<'_> {
        let destination = match self.output.as_deref() {
            Some(file) if file == Path::new("-") => Destination::StandardOutput,
            Some(file) => Destination::File(file),
            None => Destination::Folder(self.out_dir.as_deref().unwrap_or(Path::new(""))),
        };
        Delivery {
            destination,
            check_only: self.check,
            depfile: self.depfile.as_deref(),
        }
    }
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let receipt = args.delivery().run(args.generator())?;
    console::report(&receipt.warnings);
    console::print_bytes(&receipt.printed)?;
    console::tell_a_person(&receipt.log);
    receipt.failure.map_or(Ok(Outcome::Done), Err)
}
