//! `panel-gen import`.

use std::io::{self, Read};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use panel_spec::{Diagnostic, Error, cell};

use super::{Outcome, console, import_init};
use crate::import::{Destination, Importer};

const EXAMPLES: &str = "\
Examples:
  panel-gen import AT070TN83.pdf --review review.html
  panel-gen import ST7262.pdf --pages 52-53 --resolution 800x480
  panel-gen import module.pdf vendor-init.txt
  panel-gen import sketch.ino --board
  panel-gen import table.tsv --part MY070 --resolution 800x480
  panel-gen import linux/drivers/gpu/drm/panel/panel-simple.c --out-dir panels
  panel-gen import panel-simple.c --compatible innolux,at043tn24
  panel-gen import board.dts --out-dir panels
  panel-gen import vendor-init.txt --into my040.ron --init-bus 3-wire
  panel-gen import --modeline '25.175 640 656 752 800 480 490 492 525 -hsync -vsync' --part VGA";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A datasheet (PDF, screenshot, spreadsheet or pasted table), a configuration such as a sketch
    /// or a device tree, or a vendor's init code. Several are joined into one panel. With -, standard
    /// input
    #[arg(required_unless_present_any = ["modeline", "init"])]
    file: Vec<PathBuf>,
    /// Import this modeline, in place of a file
    #[arg(long, value_name = "TEXT")]
    #[arg(conflicts_with_all = ["file", "compatible", "resolution", "clock", "pages"])]
    modeline: Option<String>,
    /// Take the timing only from these pages of a PDF, such as 9-11 or 3,9-11
    #[arg(long, value_name = "PAGES", value_delimiter = ',', value_parser = pages)]
    pages: Vec<RangeInclusive<u32>>,
    /// Also write a page that shows each table beside the rows read from it
    #[arg(long, value_name = "FILE.html")]
    review: Option<PathBuf>,
    /// Import only the panel with this compatible
    #[arg(long, value_name = "VENDOR,PART")]
    compatible: Option<String>,
    /// Import only the timing with this label, name or path
    #[arg(long, value_name = "NAME", conflicts_with_all = ["modeline", "init"])]
    timing: Option<String>,
    /// Also write PART-board.ron, with the pins, the colour order, the chip and the memory
    #[arg(long, conflicts_with_all = ["init", "into"])]
    board: bool,
    /// Give the one imported panel this name
    #[arg(long, value_name = "NAME")]
    part: Option<String>,
    /// The resolution, for a source that gives none, or the default of several
    #[arg(long, value_name = "WxH", value_parser = resolution)]
    resolution: Option<(u32, u32)>,
    /// The pixel clock, such as 9MHz, for a source that gives none
    #[arg(long, value_name = "FREQUENCY", value_parser = clock)]
    clock: Option<u32>,
    /// The source of an STM32's PLLs, such as 25MHz, for a file that gives only their dividers
    #[arg(long, value_name = "FREQUENCY", value_parser = clock, conflicts_with = "init")]
    source_clock: Option<u32>,
    /// The folder to write to [default: the current one]
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Write the one imported panel to this file, or with - to standard output
    #[arg(short, long, value_name = "FILE", conflicts_with = "out_dir")]
    output: Option<PathBuf>,
    /// Overwrite files that exist, or with --into the file's init sequence
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    init_sequence: import_init::Args,
}

fn resolution(text: &str) -> Result<(u32, u32), &'static str> {
    panel_import::resolution(text).ok_or("write it as in 800x480")
}

fn clock(text: &str) -> Result<u32, String> {
    cell::parse_frequency(text, 0).map_err(|fault| format!("{}; {}", fault.message, fault.hint))
}

fn pages(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if (1..=last).contains(&first) => Ok(first..=last),
        _ => Err("write pages from 1, as in 9, 9-11 or 3,9-11"),
    }
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    if let Some(file) = &args.init_sequence.init {
        return import_init::run(&args.init_sequence, file, args.force);
    }
    let importer = args.init_sequence.apply(args.importer()?);
    if let Some(path) = &args.init_sequence.into {
        return import_init::run_into(&importer, path, args.force);
    }
    let imported = importer.run().map_err(|error| error.0)?;
    let printed = imported.save(&importer, args.review.as_deref(), args.force)?;
    console::report(&imported.messages());
    let next_steps = imported.next_steps(&importer);
    match importer.destination {
        Destination::StandardOutput => {
            console::print(&printed)?;
            console::tell_a_person(&next_steps);
        }
        Destination::File(_) | Destination::Folder(_) => console::print(&(printed + &next_steps))?,
    }
    Ok(if imported.is_usable() {
        Outcome::Done
    } else {
        Outcome::Finding
    })
}

impl Args {
    fn importer(&self) -> Result<Importer, Error> {
        let is_dash = |path: &Path| path == Path::new("-");
        let mut importer = match self.file.first() {
            Some(path) if is_dash(path) => Importer::from_bytes("stdin", standard_input()?),
            Some(path) => Importer::from_file(path),
            None => Importer::from_modeline(self.modeline.clone().unwrap_or_default()),
        };
        for path in self.file.iter().skip(1) {
            importer = match is_dash(path) {
                true => importer.and_bytes("stdin", standard_input()?),
                false => importer.and_file(path),
            };
        }
        if self.board {
            importer = importer.with_board();
        }
        importer = self.timing.iter().fold(importer, Importer::timing);
        importer = self
            .source_clock
            .into_iter()
            .fold(importer, Importer::source_clock_hz);
        importer = importer.progress(|step| console::tell_a_person(&format!("{step}\n")));
        importer = self.pages.iter().cloned().fold(importer, Importer::pages);
        importer = self.part.iter().fold(importer, Importer::part);
        importer = self.compatible.iter().fold(importer, Importer::compatible);
        importer = self.clock.into_iter().fold(importer, Importer::clock_hz);
        if let Some((width, height)) = self.resolution {
            importer = importer.resolution(width, height);
        }
        if self.review.is_some() {
            importer = importer.with_review();
        }
        importer.destination = match &self.output {
            Some(path) if is_dash(path) => Destination::StandardOutput,
            Some(path) => Destination::File(path.clone()),
            None => Destination::Folder(self.out_dir.clone().unwrap_or_default()),
        };
        Ok(importer)
    }
}

/// One byte more than any reader takes is enough to have an endless input refused.
pub(super) fn standard_input() -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let most = (panel_import::DOCUMENT_MIB << 20) as u64 + 1;
    match io::stdin().take(most).read_to_end(&mut bytes) {
        Ok(_) => Ok(bytes),
        Err(error) => Err(Error::input(Diagnostic::error(format!(
            "cannot read standard input: {error}"
        )))),
    }
}
