//! `panel-gen list`.

use panel_core::{Bus, Mode};
use panel_spec::names::Named;
use panel_spec::sheet::{Datasheet, Transcription};
use panel_spec::timing::Setup;
use panel_spec::{Error, library};
use serde::Serialize;

use super::{Outcome, console};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  panel-gen list\n  panel-gen list --json")]
pub(super) struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Entry {
    part: String,
    suffix: Option<String>,
    vendor: Option<String>,
    description: Option<String>,
    resolution: (u16, u16),
    bus: Option<Bus>,
    /// The default comes first.
    modes: Vec<Mode>,
    transcription: Transcription,
}

impl Entry {
    fn new(sheet: Datasheet) -> Self {
        let setups = Setup::all(&sheet);
        let modes = setups
            .iter()
            .filter(|setup| {
                Setup {
                    mode: setups[0].mode,
                    ..(*setup).clone()
                } == setups[0]
            })
            .map(|setup| setup.mode)
            .collect();
        let (bus, transcription) = (sheet.bus(), sheet.source.transcription);
        let Datasheet {
            part,
            suffix,
            vendor,
            description,
            resolution,
            ..
        } = sheet;
        Self {
            part,
            suffix,
            vendor,
            description,
            resolution,
            bus,
            modes,
            transcription,
        }
    }

    fn row(&self) -> Vec<String> {
        vec![
            self.part.clone(),
            self.suffix.clone().unwrap_or_default(),
            self.vendor.clone().unwrap_or_default(),
            format!("{}x{}", self.resolution.0, self.resolution.1),
            self.bus.map(Named::name).unwrap_or_default().to_owned(),
            self.modes
                .iter()
                .map(|mode| mode.name())
                .collect::<Vec<_>>()
                .join(", "),
            format!("{:?}", self.transcription).to_lowercase(),
        ]
    }
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let entries = Error::collect(
        library::parts().map(|part| library::find(&part).map(|sheet| Entry::new(sheet.data))),
    )?;
    if args.json {
        console::print_json(&entries)?;
    } else {
        let titles = [
            "PART",
            "SUFFIX",
            "VENDOR",
            "PIXELS",
            "BUS",
            "MODES",
            "TRANSCRIPTION",
        ]
        .map(str::to_owned)
        .to_vec();
        console::print(&crate::report::columns(
            &[titles]
                .into_iter()
                .chain(entries.iter().map(Entry::row))
                .collect::<Vec<_>>(),
        ))?;
    }
    Ok(Outcome::Done)
}
