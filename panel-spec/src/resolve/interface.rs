//! Chooses the bus, the polarities, the scan direction and the straps that give them.

use panel_core::LvdsMapping::{Jeida18, Jeida24, Unknown};
use panel_core::{Active, Basis, Bus, Edge, Level, Link, Polarity, Scan};

use super::Request;
use super::remarks::Remarks;
use crate::Error;
use crate::cell::{Fact, FromRaw};
use crate::names::Named;
use crate::sheet::{Datasheet, Interface, Setting};
use crate::timing::Remark;
use crate::timing::Setup;

/// The level that one pin needs for one setting.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub struct Strap {
    pub selects: Setting,
    pub pin: String,
    pub level: Level,
    /// Whether the panel was resolved for that setting.
    pub chosen: bool,
}

pub(super) struct Chosen {
    pub bus: Option<Bus>,
    pub polarity: Polarity,
    pub scan: Scan,
    pub straps: Vec<Strap>,
}

/// A stated value, or the usual one. `describe` gives `None` where the value does not matter.
pub(super) fn stated<T: FromRaw + Copy>(
    fact: &Option<Fact<T>>,
    usual: T,
    remarks: &mut Remarks,
    describe: impl Fn(T) -> Option<String>,
) -> T {
    let value = fact.as_ref().map_or(usual, |fact| fact.value);
    match (fact, describe(value)) {
        (Some(fact), Some(subject)) => remarks.fact(&subject, fact),
        (None, Some(subject)) => remarks.push(Remark::new(
            Basis::Assumed,
            subject,
            "the file does not say, and this is the usual choice",
        )),
        (_, None) => {}
    }
    value
}

fn has_strap(sheet: &Datasheet, setting: Setting) -> bool {
    sheet.straps.iter().any(|strap| strap.selects == setting)
}

/// Whether a controller that puts out `wiring` can feed a bus. Parallel RGB of any width feeds any
/// other, and through a serializer or a bridge it feeds LVDS, eDP and DSI.
fn feeds(wiring: Bus, bus: Bus) -> bool {
    let is_rgb = |bus: Bus| {
        matches!(
            bus,
            Bus::Rgb565 | Bus::Rgb666 | Bus::Rgb666Padded | Bus::Rgb888
        )
    };
    let takes_rgb = match bus.link() {
        Link::Parallel | Link::Lvds | Link::DualLvds | Link::Edp | Link::Dsi => true,
        Link::SerialRgb => false,
    };
    let same_links =
        wiring.lvds_mapping().is_some() && wiring.pixels_per_clock() == bus.pixels_per_clock();
    // JEIDA's first three lanes are the same at either depth.
    let lanes_match = matches!(
        (wiring.lvds_mapping(), bus.lvds_mapping()),
        (_, Some(Unknown)) | (Some(Jeida24), Some(Jeida18))
    );
    wiring == bus || (is_rgb(wiring) && takes_rgb) || (same_links && lanes_match)
}

/// Whether a sheet's bus has the same LVDS links as `wanted`, and does not say their mapping.
fn leaves_open(own: Bus, wanted: Bus) -> bool {
    own.lvds_mapping() == Some(panel_core::LvdsMapping::Unknown) && own.link() == wanted.link()
}

fn bus(
    request: &Request<'_>,
    printed: &Interface,
    remarks: &mut Remarks,
) -> Result<Option<Bus>, Error> {
    let (board, sheet) = (&request.board, &request.sheet.data);
    let bus = board.bus.or(printed.bus());
    if let Some(wanted) = bus.filter(|_| bus != printed.bus()) {
        let ratio = |bus: Option<Bus>| {
            bus.map_or((1, 1), |bus| {
                (bus.pixels_per_clock(), bus.clocks_per_pixel())
            })
        };
        if let Some(own) = sheet
            .bus()
            .filter(|own| !leaves_open(*own, wanted) && !has_strap(sheet, Setting::Bus(wanted)))
        {
            let message = format!(
                "{} has the bus {}, and no strap selects {}",
                sheet.part,
                own.name(),
                wanted.name()
            );
            return Err(request.refuse(
                "bus",
                message,
                "`wiring` says what the controller drives, such as rgb565 into an 18-bit panel",
            ));
        }
        if ratio(bus) != ratio(printed.bus()) {
            let message = format!(
                "the timing of {} is not printed for {}, which has another number of pixels a \
                 clock",
                sheet.part,
                wanted.name()
            );
            return Err(request.refuse(
                "bus",
                message,
                "transcribe the timing table for that bus, and name the bus in its `interface`",
            ));
        }
    } else if let Some(fact) = &printed.bus {
        remarks.fact(&format!("the bus is {}", fact.value.name()), fact);
    }
    if let Some((wiring, bus)) = board
        .wiring
        .zip(bus)
        .filter(|&(wiring, bus)| !feeds(wiring, bus))
    {
        let message = format!(
            "{} has the bus {}, which {} cannot drive",
            sheet.part,
            bus.name(),
            wiring.name()
        );
        let hint = match (wiring.link(), bus.link()) {
            (Link::Dsi, Link::Dsi) => "leave `wiring` out, and give the lanes in use as `lanes`",
            (Link::Dsi, _) => {
                "that takes a bridge chip, and bridge chips from DSI are not supported"
            }
            _ => "`wiring` is what the controller puts out",
        };
        return Err(request.refuse("wiring", message, hint));
    }
    Ok(bus)
}

pub(super) fn choose(
    request: &mut Request<'_>,
    setup: &Setup,
    printed: &Interface,
    remarks: &mut Remarks,
) -> Result<Chosen, Error> {
    let bus = bus(request, printed, remarks)?;
    let bus = super::dsi::bus(request, printed, bus, remarks)?;
    let sheet = &request.sheet.data;
    let board = &request.board;
    let link = Link::of(bus);
    let edge = |edge: Edge| {
        link.has_clock_edge()
            .then(|| format!("the panel samples on the {} edge", edge.name()))
    };
    let sample_edge = match (board.sample_edge, &printed.sample_edge) {
        (None, fact) => stated(fact, Edge::Falling, remarks, edge),
        (Some(wanted), _) if has_strap(sheet, Setting::SampleEdge(wanted)) => wanted,
        (Some(wanted), Some(fact)) if fact.basis() != Basis::Assumed && fact.value != wanted => {
            let message = format!(
                "{} samples on the {} edge, and no strap changes that",
                sheet.part,
                fact.value.name()
            );
            return Err(request.refuse(
                "sample_edge",
                message,
                "only an assumed edge can be overridden; this is the edge on which the panel \
                 samples, not the one that drives",
            ));
        }
        (Some(wanted), Some(fact)) if fact.basis() != Basis::Assumed => wanted,
        (Some(wanted), _) => {
            edge(wanted).into_iter().for_each(|subject| {
                remarks.push(Remark::new(Basis::Assumed, subject, "the board says so"))
            });
            wanted
        }
    };
    let mut level = |name: &str, fact: &Option<Fact<Active>>, usual: Active, used: bool| {
        stated(fact, usual, remarks, |active| {
            (used && !link.is_packetized()).then(|| {
                format!(
                    "{name} is active {}",
                    if active.is_high() { "high" } else { "low" }
                )
            })
        })
    };
    let hsync = level(
        "HSYNC",
        &printed.hsync,
        Active::Low,
        setup.mode.uses_syncs(),
    );
    let vsync = level(
        "VSYNC",
        &printed.vsync,
        Active::Low,
        setup.mode.uses_syncs(),
    );
    let de = level("DE", &printed.de, Active::High, setup.mode.uses_de());

    let scan = board.scan.unwrap_or(Scan::Normal);
    if scan != Scan::Normal && !has_strap(sheet, Setting::Scan(scan)) {
        let known: Vec<&str> = Scan::NAMES
            .iter()
            .filter(|(_, scan)| *scan == Scan::Normal || has_strap(sheet, Setting::Scan(*scan)))
            .map(|(name, _)| *name)
            .collect();
        return Err(request.refuse(
            "scan",
            format!(
                "no strap of {} selects the scan direction {}",
                sheet.part,
                scan.name()
            ),
            format!("it has: {}", known.join(", ")),
        ));
    }

    let (width, height) = setup.resolution;
    let mut wanted = vec![
        Setting::Scan(scan),
        Setting::Mode(setup.mode),
        Setting::Resolution(width, height),
        Setting::SampleEdge(sample_edge),
    ];
    wanted.extend(
        [
            Setting::HSync(hsync),
            Setting::VSync(vsync),
            Setting::De(de),
        ]
        .into_iter()
        .chain(bus.map(Setting::Bus)),
    );
    let mut straps: Vec<Strap> = Vec::new();
    for strap in &sheet.straps {
        let chosen = wanted
            .iter()
            .position(|setting| *setting == strap.selects)
            .map(|at| wanted.remove(at))
            .is_some();
        for (pin, level) in &strap.pins {
            if let Some(why) = strap.assumed.as_ref().filter(|_| chosen) {
                remarks.push(Remark::new(
                    Basis::Assumed,
                    format!("{pin} is tied {}", level.name()),
                    why,
                ));
            }
            straps.push(Strap {
                selects: strap.selects.clone(),
                pin: pin.clone(),
                level: *level,
                chosen,
            });
        }
    }
    Ok(Chosen {
        bus,
        polarity: Polarity::__new(hsync, vsync, de, sample_edge),
        scan,
        straps,
    })
}
