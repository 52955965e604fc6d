//! One panel with every choice made: what the macro and every target start from.

mod backlight;
mod controller;
mod dsi;
mod gpio;
mod interface;
mod power;
mod ratings;
mod remarks;
mod request;
mod signals;
mod sizes;
mod supplies;
mod waivers;

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use panel_core::{
    Bus, Celsius, ColorOrder, Link, Microseconds, Mode, Polarity, Rating, Scan, Size, Timing,
};

pub use backlight::{BacklightRatings, DeratingPoint};
pub use controller::{Clocking, Guide};
pub use dsi::{Dsi, DsiHost, LinkFault};
pub use interface::Strap;
pub use power::{PowerSchedule, Wait};
pub use remarks::{Remarks, Topic};
pub(crate) use request::Request;
pub use signals::{Signals, Wire};
pub use supplies::Supply;
pub use waivers::Waiver;

use self::ratings::{RowReader, WHOLE, typed};
use self::signals::EdgeRows;
use crate::board::{DeviceTree, Gpio};
use crate::format::controller::Controller;
use crate::init::Init;
use crate::names::Named;
use crate::sheet::{Block, Interface, Of, Placed};
use crate::timing::{Limit, Owner, Problem, Remark, Rules, Setup};
use crate::{At, Board, Diagnostic, Error, Sheet, names};

/// Its serialized form is the `resolved` object of `show --json` and of templates.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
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
    #[cfg_attr(
        feature = "generator",
        serde(serialize_with = "crate::timing::TimingView::of")
    )]
    pub timing: Timing,
    /// The datasheet's limits, apart from the waived ones, and its typical values.
    #[cfg_attr(
        feature = "generator",
        serde(rename = "limits", serialize_with = "limits")
    )]
    pub rules: Rules,
    /// The limits of the controller and the board.
    pub board_limits: Vec<Limit>,
    pub waivers: Vec<Waiver>,
    pub polarity: Polarity,
    pub bus: Option<Bus>,
    pub wiring: Option<Bus>,
    /// [`dsi_link`](Self::dsi_link) says why a panel has none.
    pub dsi: Option<Dsi>,
    pub color_order: ColorOrder,
    /// The colour order is applied already.
    pub gpio: Option<Gpio>,
    /// The board's, or else the panel's own.
    pub init: Option<Init>,
    pub scan: Scan,
    #[cfg_attr(feature = "generator", serde(rename = "active_area_um"))]
    pub active_area: Option<Size>,
    #[cfg_attr(feature = "generator", serde(rename = "outline_um"))]
    pub outline: Option<Size>,
    pub supplies: Vec<Supply>,
    #[cfg_attr(feature = "generator", serde(rename = "operating_celsius"))]
    pub operating_temperature: Rating<Celsius>,
    #[cfg_attr(feature = "generator", serde(rename = "storage_celsius"))]
    pub storage_temperature: Rating<Celsius>,
    pub power: PowerSchedule,
    pub backlight: Option<BacklightRatings>,
    pub signals: Signals,
    pub straps: Vec<Strap>,
    pub clocking: Option<Clocking>,
    pub device_tree: DeviceTree,
    pub assumptions: Vec<Remark>,
    /// The same one by one, for a file that needs only some.
    #[cfg_attr(feature = "generator", serde(skip))]
    pub remarks: Remarks,
    #[cfg_attr(feature = "generator", serde(skip))]
    setup: Setup,
    /// The sheet's interface, with what the tables of this setup say otherwise.
    #[cfg_attr(feature = "generator", serde(skip))]
    pub interface: Interface,
    /// The rows whose limits the supplies, the backlight and the signals hold in full.
    #[cfg_attr(feature = "generator", serde(skip))]
    pub rated_rows: Vec<At>,
    #[cfg_attr(feature = "generator", serde(skip))]
    pub sheet: Arc<Sheet>,
    /// The board file's fields, with the flags applied.
    #[cfg_attr(feature = "generator", serde(skip))]
    pub board: Board,
    /// Every file that was read.
    #[cfg_attr(feature = "generator", serde(skip))]
    pub files: Vec<PathBuf>,
    #[cfg_attr(feature = "generator", serde(serialize_with = "messages"))]
    pub warnings: Vec<Diagnostic>,
}

#[cfg(feature = "generator")]
fn limits<S: serde::Serializer>(rules: &Rules, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(&rules.limits)
}

#[cfg(feature = "generator")]
fn messages<S: serde::Serializer>(all: &[Diagnostic], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(all.iter().map(|warning| &warning.message))
}

impl Resolved {
    pub fn setup(&self) -> Setup {
        self.setup.clone()
    }

    pub fn link(&self) -> Link {
        Link::of(self.bus)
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

    /// Whether the panel shows nothing until it is sent an init sequence.
    pub fn needs_init(&self) -> bool {
        self.init.is_some() || self.interface.needs_init.is_some()
    }

    /// The levels to tie pins to, such as `MODE high`. Two settings may ask for the same.
    pub fn chosen_straps(&self) -> Vec<String> {
        let chosen = self.straps.iter().filter(|strap| strap.chosen);
        let levels = chosen.map(|strap| format!("{} {}", strap.pin, strap.level.name()));
        let mut seen: HashSet<String> = HashSet::new();
        levels.filter(|level| seen.insert(level.clone())).collect()
    }

    /// Each waiver, with its limit and the timing's value.
    pub fn waived(&self) -> impl Iterator<Item = String> {
        let waivers = self.waivers.iter();
        waivers.map(|waiver| waiver.describe(&self.timing))
    }

    /// Pixel clocks in a delay, rounded up.
    pub fn clocks_in(&self, delay: Microseconds) -> u64 {
        (u64::from(delay.us()) * u64::from(self.timing.pixel_clock.hz())).div_ceil(1_000_000)
    }
}

impl Resolved {
    /// Makes every choice. `files` are those that were read.
    pub(crate) fn new(
        mut request: Request<'_>,
        controller: Option<Controller>,
        files: Vec<PathBuf>,
    ) -> Result<Self, Error> {
        let sheet = request.sheet;
        let mut remarks = Remarks::default();
        let setup = request.setup()?;
        let interface = setup.interface(&sheet.data);
        let chosen = interface::choose(
            &mut request,
            &setup,
            &interface,
            remarks.on(Topic::Interface),
        )?;
        let printed = Rules::new(sheet, &setup);
        let (waivers, rules) = waivers::apply(&request, &setup, &printed)?;
        let init = request
            .board
            .init
            .clone()
            .or_else(|| sheet.data.init.clone());
        let needs = gpio::Needs {
            bus: request.board.wiring.or(chosen.bus),
            mode: setup.mode,
            init: init.as_ref(),
            controller: controller.as_ref(),
        };
        let color_order = gpio::color_order(&request, needs.bus)?;
        let gpio = gpio::resolve(&mut request, color_order, &needs)?;
        let timing_rows = setup.rows(&sheet.data);
        remarks.packets(init.as_ref());
        remarks.rows(&timing_rows);
        let host = controller
            .as_ref()
            .and_then(|it| Some(it.data.dsi.as_ref()?.host));
        let on_link = remarks.on(Topic::Interface);
        let mut dsi = dsi::choose(
            &request,
            &interface,
            chosen.bus,
            host,
            &timing_rows,
            on_link,
        )?;
        dsi::attach(&mut request, dsi.as_mut(), chosen.bus, controller.as_ref())?;

        let mut problem = request.problem(&setup, &printed, &rules, remarks.on(Topic::Timing));
        if let Some(dsi) = &dsi {
            dsi.narrow(&request, &mut problem)?;
        }
        let (aims, refresh) = (problem.aims.clone(), problem.refresh);
        let (mut timing, limits, clocking) = match controller {
            Some(controller) => {
                let fit = controller::fit(&mut request, controller, &setup, chosen.bus, problem)?;
                (fit.timing, fit.limits, Some(fit.clocking))
            }
            None => (
                request.solve_without_controller(&setup, &mut problem)?,
                problem.limits,
                None,
            ),
        };
        if let Some(dsi) = &mut dsi {
            let problem = Problem {
                limits: limits.clone(),
                aims,
                refresh,
            };
            timing = dsi.fit(&mut request, &setup, &problem, timing)?;
        }
        request.warn_of_risks(&printed, &timing);
        let (within_limits, doubtful) =
            printed.missed_rates(&timing, request.board.refresh.is_some());
        within_limits
            .into_iter()
            .for_each(|remark| remarks.push(remark));
        request.warnings.extend(doubtful);

        let power = PowerSchedule::new(sheet, &timing).map_err(Error::finding)?;
        let mut power_rows = sheet.data.rows();
        power_rows.retain(|row| row.block == Block::Power);
        remarks.rows(&power_rows);
        remarks.power_order(&sheet.data.power);

        let mut reader = RowReader::new(&sheet.data, &timing, remarks.on(Topic::Ratings));
        supplies::choose_ranges(&request, &mut reader)?;
        let mut rails = reader.rails.clone();
        let driver = rails
            .iter()
            .position(|(block, _)| *block == Block::Backlight);
        let driver = driver.map(|index| rails.remove(index).1);
        let supplies = rails
            .into_iter()
            .map(|(_, rail)| Supply::read(&mut reader, rail))
            .collect();
        let backlight = sheet
            .data
            .backlight
            .as_ref()
            .map(|block| BacklightRatings::read(&mut reader, block, driver));
        let edges = EdgeRows::new(&reader, timing_rows, setup.mode, chosen.bus);
        let signals = Signals::read(&mut reader, &edges);
        let [operating_temperature, storage_temperature] =
            [Of::OperatingTemperature, Of::StorageTemperature]
                .map(|of| typed(reader.tightest(&reader.all(of, None), WHOLE), Celsius::new));
        let rated_rows = reader.used;
        request.warnings.extend(edges.overrun_warning(&signals));
        request.warnings.extend(
            backlight
                .as_ref()
                .and_then(BacklightRatings::derating_warning),
        );

        let name = request.board.name.as_ref().unwrap_or(&sheet.data.part);
        Ok(Self {
            input: request.name.to_owned(),
            flags: request.choices.flags(),
            stem: names::stem(name),
            prefix: names::prefix(name),
            mode: setup.mode,
            variant: setup.variant.clone(),
            timing,
            board_limits: limits
                .into_iter()
                .filter(|limit| limit.owner != Owner::Datasheet)
                .collect(),
            rules,
            waivers,
            polarity: chosen.polarity,
            bus: chosen.bus,
            wiring: request.board.wiring,
            dsi,
            color_order,
            gpio,
            init,
            scan: chosen.scan,
            active_area: sizes::active_area(&sheet.data, remarks.on(Topic::Size)),
            outline: sizes::outline(&sheet.data, remarks.on(Topic::Ratings)),
            supplies,
            operating_temperature,
            storage_temperature,
            power,
            backlight,
            signals,
            straps: chosen.straps,
            clocking,
            device_tree: request.board.device_tree.clone(),
            assumptions: remarks.merged(|_, _| true),
            remarks,
            setup,
            interface,
            rated_rows,
            sheet: Arc::clone(sheet),
            board: request.board,
            files,
            warnings: request.warnings,
        })
    }
}
