//! `panel-gen import --init` and `--into`, and the flags that say how to read a sequence.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use panel_core::InitBus;
use panel_import::vendor::{Explanation, Selection};
use panel_spec::{Diagnostic, Error};

use super::import::standard_input;
use super::{Outcome, console};
use crate::import::{Importer, InitImporter};

/// The arguments that say where a new panel's files go.
const DESTINATIONS: [&str; 4] = ["review", "part", "out_dir", "output"];
/// The others that are for importing a panel.
const PANEL_ARGUMENTS: [&str; 6] = [
    "file",
    "modeline",
    "pages",
    "compatible",
    "resolution",
    "clock",
];

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Init sequences")]
pub(super) struct Args {
    /// Import only the init sequence of this file. With -, standard input
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = PANEL_ARGUMENTS, conflicts_with_all = DESTINATIONS)]
    pub init: Option<PathBuf>,
    /// Add the sequence to this datasheet or board file, and the timing too if it has none
    #[arg(long, value_name = "FILE.ron", conflicts_with_all = DESTINATIONS)]
    pub into: Option<PathBuf>,
    /// The bus of the sequence: 3-wire, 4-wire, dsi or i2c:ADDRESS [default: what the file shows,
    /// or else the likeliest, marked as assumed]
    #[arg(long, value_name = "BUS", value_parser = bus)]
    init_bus: Option<InitBus>,
    /// The driver IC, such as ST7701S
    #[arg(long, value_name = "NAME")]
    chip: Option<String>,
    /// The function or table to read. Repeat it for parts that are sent one after another
    #[arg(long, value_name = "NAME")]
    sequence: Vec<String>,
    /// The function or table that is sent at power-off. It may be repeated too
    #[arg(long, value_name = "NAME")]
    exit_sequence: Vec<String>,
    /// What a function means, such as Send=count,command,data, Pause=ms or Power=nothing. The
    /// words are command, data, count, type, wait and skip. The name `rows` stands for a table
    #[arg(long, value_name = "NAME=MEANING", value_parser = call)]
    call: Vec<String>,
    /// Read only these lines, such as 40-310
    #[arg(long, value_name = "FIRST-LAST", value_parser = lines)]
    lines: Option<RangeInclusive<usize>>,
}

fn bus(text: &str) -> Result<InitBus, &'static str> {
    let text = text.to_ascii_lowercase();
    let Some(address) = text.strip_prefix("i2c:") else {
        return match text.as_str() {
            "3-wire" => Ok(InitBus::Spi3Wire),
            "4-wire" => Ok(InitBus::Spi4Wire),
            "dsi" => Ok(InitBus::Dsi),
            _ => Err("write 3-wire, 4-wire, dsi, or i2c with its address, as in i2c:0x3C"),
        };
    };
    let digits = address.strip_prefix("0x").unwrap_or_default();
    match u8::from_str_radix(digits, 16) {
        Ok(address @ ..0x80) => Ok(InitBus::I2c(address)),
        _ => Err("write the 7-bit address in hexadecimal, as in i2c:0x3C"),
    }
}

fn call(text: &str) -> Result<String, &'static str> {
    text.parse::<Explanation>().map(|_| text.to_owned())
}

fn lines(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if (1..=last).contains(&first) => Ok(first..=last),
        _ => Err("write lines from 1, as in 40-310"),
    }
}

pub(super) fn run(args: &Args, file: &Path, may_replace: bool) -> Result<Outcome, Error> {
    let is_dash = file == Path::new("-");
    if let Some(path) = args.into.as_deref().filter(|it| Importer::can_complete(it)) {
        let importer = match is_dash {
            true => Importer::from_bytes("stdin", standard_input()?),
            false => Importer::from_file(file),
        };
        return run_into(&args.apply(importer), path, may_replace);
    }
    let importer = match is_dash {
        true => InitImporter::from_bytes("stdin", standard_input()?),
        false => InitImporter::from_file(file),
    };
    let imported = args
        .apply_to_init(importer)
        .run()
        .map_err(|error| error.0)?;
    let Some(path) = &args.into else {
        console::report(imported.warnings().iter().map(|warning| &warning.0));
        return console::print(imported.text()).map(|()| Outcome::Done);
    };
    let imported = imported.suited_to(path);
    let written = match may_replace {
        true => imported.replace_in(path),
        false => imported.add_to(path),
    };
    let linted = written.map_err(|error| error.0)?.into_iter().map(|it| it.0);
    let diagnostics: Vec<_> = imported.own_warnings().into_iter().chain(linted).collect();
    wrote(path, &imported.block.init.to_string(), &diagnostics)
}

pub(super) fn run_into(
    importer: &Importer,
    path: &Path,
    may_replace: bool,
) -> Result<Outcome, Error> {
    let added = importer.add_to(path, may_replace)?;
    wrote(path, &added.what.join("; "), &added.diagnostics)
}

fn wrote(path: &Path, what: &str, diagnostics: &[Diagnostic]) -> Result<Outcome, Error> {
    console::report(diagnostics);
    console::print(&format!("Wrote {}: {what}\n", path.display()))?;
    Ok(match diagnostics.iter().any(|it| it.is_error) {
        true => Outcome::Finding,
        false => Outcome::Done,
    })
}

impl Args {
    pub fn apply(&self, importer: Importer) -> Importer {
        let selection = Selection {
            names: self.sequence.clone(),
            exit_names: self.exit_sequence.clone(),
            lines: self.lines.clone(),
            calls: self.call.iter().filter_map(|it| it.parse().ok()).collect(),
        };
        importer.with_sequence(selection, self.init_bus, self.chip.clone())
    }

    fn apply_to_init(&self, mut importer: InitImporter) -> InitImporter {
        importer = self.init_bus.into_iter().fold(importer, InitImporter::bus);
        importer = self.chip.iter().fold(importer, InitImporter::chip);
        importer = self.sequence.iter().fold(importer, InitImporter::sequence);
        importer = self
            .exit_sequence
            .iter()
            .fold(importer, InitImporter::exit_sequence);
        importer = self.call.iter().fold(importer, InitImporter::call);
        self.lines
            .iter()
            .cloned()
            .fold(importer, InitImporter::lines)
    }
}
