//! One panel with every choice made: what the macro and every target start from.

mod controller;
mod interface;
mod job;
mod power;
mod ratings;
mod remarks;

use std::path::PathBuf;
use std::sync::Arc;

use panel_core::{Bus, Celsius, Microseconds, Mode, Polarity, Rating, Scan, Size, Timing};
use serde::Serialize;

pub use controller::{Clocking, Guide};
pub use interface::Strap;
pub(crate) use job::Job;
pub use power::{Power, Wait};
pub use ratings::{Backlight, Supply};

use crate::board::DeviceTree;
use crate::format::controller::Controller;
use crate::sheet::{Of, Placed};
use crate::timing::{Limit, Remark, Rules, Setup, TimingView};
use crate::{Board, Diagnostic, Error, Sheet, names};

/// Its serialized form is the `resolved` object of `show --json` and of templates.
#[derive(Clone, Debug, Serialize)]
pub struct Resolved {
    /// The built-in part, or the input file's name without its folder.
    pub input: String,
    /// The choices that were made outside the input, as command-line words.
    pub flags: Vec<String>,
    /// Output files are named this, plus an extension.
    pub stem: String,
    /// Generated names start with this and `_`.
    pub prefix: String,
    pub mode: Mode,
    pub variant: Option<String>,
    #[serde(serialize_with = "TimingView::of")]
    pub timing: Timing,
    /// The datasheet's limits, and its typical values.
    #[serde(rename = "limits", serialize_with = "limits")]
    pub rules: Rules,
    /// The limits of the controller and the board.
    pub board_limits: Vec<Limit>,
    pub polarity: Polarity,
    pub bus: Option<Bus>,
    pub wiring: Option<Bus>,
    pub scan: Scan,
    #[serde(rename = "active_area_um")]
    pub active_area: Option<Size>,
    #[serde(rename = "outline_um")]
    pub outline: Option<Size>,
    pub supplies: Vec<Supply>,
    #[serde(rename = "operating_celsius")]
    pub operating_temperature: Rating<Celsius>,
    #[serde(rename = "storage_celsius")]
    pub storage_temperature: Rating<Celsius>,
    pub power: Power,
    pub backlight: Option<Backlight>,
    pub straps: Vec<Strap>,
    pub clocking: Option<Clocking>,
    pub device_tree: DeviceTree,
    pub assumptions: Vec<Remark>,
    #[serde(skip)]
    pub sheet: Arc<Sheet>,
    /// The board file's fields, with the flags applied.
    #[serde(skip)]
    pub board: Board,
    /// Every file that was read.
    #[serde(skip)]
    pub files: Vec<PathBuf>,
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

fn limits<S: serde::Serializer>(rules: &Rules, serializer: S) -> Result<S::Ok, S::Error> {
    rules.limits.serialize(serializer)
}

impl Resolved {
    pub fn setup(&self) -> Setup {
        Setup {
            resolution: (self.timing.h.active, self.timing.v.active),
            variant: self.variant.clone(),
            mode: self.mode,
        }
    }

    /// The timing rows that apply, the ones about signal quality included.
    pub fn timing_rows(&self) -> Vec<Placed<'_>> {
        self.setup()
            .rows(&self.sheet.data)
            .into_iter()
            .filter(|row| row.overruled.is_none())
            .collect()
    }

    /// The datasheet's symbol for a kind of timing row.
    pub fn symbol(&self, of: &Of) -> Option<&str> {
        self.timing_rows()
            .into_iter()
            .filter(|row| row.of == *of)
            .find_map(|row| row.row.symbol.as_deref())
    }

    /// Pixel clocks in a delay, rounded up.
    pub fn clocks_in(&self, delay: Microseconds) -> u64 {
        (u64::from(delay.us()) * u64::from(self.timing.pixel_clock.hz())).div_ceil(1_000_000)
    }
}

impl Resolved {
    /// Makes every choice. `files` are those that were read.
    pub(crate) fn new(
        mut job: Job<'_>,
        controller: Option<Controller>,
        files: Vec<PathBuf>,
    ) -> Result<Self, Error> {
        let sheet = job.sheet;
        let mut remarks = remarks::Remarks::default();
        let (setup, interface) = job.setup().and_then(|setup| {
            Ok((
                setup.clone(),
                interface::choose(&job, &setup, &mut remarks)?,
            ))
        })?;
        let rules = Rules::new(sheet, &setup);
        remarks.rows(&setup.rows(&sheet.data));
        let mut problem = job.problem(&setup, &rules, &mut remarks);
        let (timing, limits, clocking) = match controller {
            Some(controller) => {
                controller::fit(&mut job, controller, &setup, interface.bus, problem)
                    .map(|fit| (fit.timing, fit.limits, Some(fit.clocking)))?
            }
            None => (
                job.solve_without_controller(&setup, &mut problem)?,
                problem.limits,
                None,
            ),
        };
        job.warn_of_risks(&rules, &timing);

        let power = Power::new(sheet, &timing).map_err(Error::finding)?;
        let ratings = ratings::Ratings::new(&sheet.data, &timing, &mut remarks);
        let name = job.board.name.as_ref().unwrap_or(&sheet.data.part);
        Ok(Self {
            input: job.name.to_owned(),
            flags: job.choices.flags(),
            stem: names::stem(name),
            prefix: names::prefix(name),
            mode: setup.mode,
            variant: setup.variant,
            timing,
            board_limits: limits
                .into_iter()
                .filter(|limit| limit.owner != crate::timing::Owner::Datasheet)
                .collect(),
            rules,
            polarity: interface.polarity,
            bus: interface.bus,
            wiring: job.board.wiring,
            scan: interface.scan,
            active_area: ratings.active_area,
            outline: ratings.outline,
            supplies: ratings.supplies,
            operating_temperature: ratings.operating_temperature,
            storage_temperature: ratings.storage_temperature,
            power,
            backlight: ratings.backlight,
            straps: interface.straps,
            clocking,
            device_tree: job.board.device_tree.clone(),
            assumptions: remarks.finish(),
            sheet: Arc::clone(sheet),
            board: job.board,
            files,
            warnings: job.warnings,
        })
    }
}
