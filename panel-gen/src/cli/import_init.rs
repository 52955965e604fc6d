//! `panel-gen import --init`.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use panel_core::InitBus;
use panel_import::vendor::Explanation;
use panel_spec::Error;

use super::import::standard_input;
use super::{Outcome, console};
use crate::import::InitImporter;

/// The arguments that are for importing a panel.
const PANEL_ARGUMENTS: [&str; 10] = [
    "file",
    "modeline",
    "pages",
    "review",
    "compatible",
    "part",
    "resolution",
    "clock",
    "out_dir",
    "output",
];

#[derive(clap::Args)]
#[group(id = "init_sequence", conflicts_with_all = PANEL_ARGUMENTS, requires = "init")]
#[command(next_help_heading = "Init sequences")]
pub(super) struct Args {
    /// Import the init sequence of this vendor's code or library's table. With -, standard input
    #[arg(long, value_name = "FILE")]
    pub init: Option<PathBuf>,
    /// Add the sequence to this datasheet or board file [default: print it]
    #[arg(long, value_name = "FILE.ron")]
    into: Option<PathBuf>,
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
    let imported = args.importer(file)?.run().map_err(|error| error.0)?;
    let mut warnings = imported.warnings();
    let printed = match &args.into {
        None => imported.text().to_owned(),
        Some(path) => {
            let written = if may_replace {
                imported.replace_in(path)
            } else {
                imported.add_to(path)
            };
            warnings.extend(written.map_err(|error| error.0)?);
            format!("Wrote {}: {}\n", path.display(), imported.init)
        }
    };
    console::report(warnings.iter().map(|warning| &warning.0));
    console::print(&printed)?;
    Ok(Outcome::Done)
}

impl Args {
    fn importer(&self, file: &Path) -> Result<InitImporter, Error> {
        let mut importer = if file == Path::new("-") {
            InitImporter::from_bytes("stdin", standard_input()?)
        } else {
            InitImporter::from_file(file)
        };
        importer = self.init_bus.into_iter().fold(importer, InitImporter::bus);
        importer = self.chip.iter().fold(importer, InitImporter::chip);
        importer = self.sequence.iter().fold(importer, InitImporter::sequence);
        importer = self
            .exit_sequence
            .iter()
            .fold(importer, InitImporter::exit_sequence);
        importer = self.call.iter().fold(importer, InitImporter::call);
        Ok(self
            .lines
            .iter()
            .cloned()
            .fold(importer, InitImporter::lines))
    }
}
