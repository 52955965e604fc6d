//! Reads one timing as its driver does, and writes it back in that driver's properties.

use panel_import::Options;
use panel_import::display::notation::{ClockUnit, named_figures};
use panel_import::display::videomode::PROPERTIES;
use panel_import::display::{FoundAxis, FoundTiming, Level, Levels, Notation, Signal, Triplet};
use panel_import::syntax::devicetree::{MAX_NAME, Node};
use panel_import::syntax::place::{Fault, excerpt};

use super::driver::{Figures, Reads, TreeDriver};
use super::site::Site;
use super::{allwinner, link};

/// In the order of [`Signal::ALL`].
pub(super) const POLARITIES: [&str; 4] = [
    "hsync-active",
    "vsync-active",
    "de-active",
    "pixelclk-active",
];

pub(super) const SCAN_FLAGS: [&str; 3] = ["interlaced", "doublescan", "doubleclk"];

const PCR: &str = "fsl,pcr";
/// For each signal, the bit of the LCDC's register that makes it active low or, for the clock,
/// drives the data on the falling edge (`imx-lcdc.c`).
const PCR_BITS: [u32; 4] = [22, 23, 20, 21];

const RENESAS_DE: &str = "output-data-signal-polarity";

impl TreeDriver {
    fn reads(&self, signal: Signal) -> Reads {
        match signal {
            Signal::HSync | Signal::VSync => self.syncs,
            Signal::De => self.de,
            Signal::ClockEdge => self.edge,
        }
    }

    fn property_names(&self) -> [&'static str; 9] {
        PROPERTIES.map(|name| match (name, self.figures) {
            ("hactive", Figures::Zephyr | Figures::ZephyrFromPulse) => "width",
            ("vactive", Figures::Zephyr | Figures::ZephyrFromPulse) => "height",
            _ => name,
        })
    }

    pub fn read(&self, site: &Site, options: &Options) -> Result<FoundTiming, Fault> {
        let mut timing = match self.figures {
            Figures::Allwinner => allwinner::figures(site.timing, options)?,
            _ => self.plain_figures(site, options)?,
        };
        if self.figures == Figures::ZephyrFromPulse {
            timing.h = counted_from_pulse(timing.h, 'h', site.timing)?;
            timing.v = counted_from_pulse(timing.v, 'v', site.timing)?;
        }
        for flag in SCAN_FLAGS {
            if site.timing.known(flag)?.is_some() {
                timing.scan_flags.push(flag);
            }
        }
        timing.levels = Levels::new(|signal| self.level(site, signal));
        (self.link.read)(site, &mut timing);
        if site.holder.parent.is_some() {
            let shorten = |name: &str| name.chars().take(MAX_NAME).collect();
            timing.compatible = site.holder.strings("compatible").map(shorten).collect();
        }
        timing.software = self.software;
        timing.caveats.extend(self.caveat.map(str::to_owned));
        timing.omitted.extend(unread_properties(site));
        Ok(timing)
    }

    fn plain_figures(&self, site: &Site, options: &Options) -> Result<FoundTiming, Fault> {
        let names = self.property_names();
        let owner = |name: &str| match name {
            "width" | "height" if !site.timing.has(name) => site.holder,
            _ => site.timing,
        };
        let lacks = |names: &[&str]| {
            let (node, names) = (excerpt(&site.timing.name), names.join("`, `"));
            let fault = site
                .timing
                .place
                .fault(format!("the timing `{node}` has no `{names}`"));
            fault.hint("if another file sets the rest, give the board's .dts or its compiled .dtb")
        };
        let read = |name: &str| triplet(owner(name), name)?.ok_or_else(|| lacks(&[name]));
        let missing: Vec<&str> = names
            .into_iter()
            .filter(|name| !owner(name).has(name))
            .collect();
        let [
            clock,
            width,
            h_front,
            h_sync,
            h_back,
            height,
            v_front,
            v_sync,
            v_back,
        ] = names;
        if missing
            .iter()
            .any(|name| ![clock, width, height].contains(name))
        {
            return Err(lacks(&missing));
        }
        let (width, height) = options.supply_size(read(width), read(height))?;
        let axis = |active, front_porch, sync, back_porch| {
            Ok::<_, Fault>(FoundAxis {
                active,
                front_porch: read(front_porch)?,
                sync: read(sync)?,
                back_porch: read(back_porch)?,
            })
        };
        Ok(FoundTiming {
            h: axis(width, h_front, h_sync, h_back)?,
            v: axis(height, v_front, v_sync, v_back)?,
            clock_hz: options.supply_clock(read(clock))?,
            size_mm: site
                .holder
                .cell("width-mm")
                .zip(site.holder.cell("height-mm")),
            ..FoundTiming::default()
        })
    }

    fn level(&self, site: &Site, signal: Signal) -> Level {
        let written = is_set(site.timing, POLARITIES[signal as usize]);
        match self.reads(signal) {
            Reads::Binding => written.into(),
            Reads::Register(flags) => {
                let read = |is_set| signal.read(flags, is_set);
                written.map(|is_set| is_set.map(read)).into()
            }
            Reads::InvertPxlClk => {
                let inverted = site
                    .child("panel-info")
                    .map(|info| info.known("invert-pxl-clk"));
                let inverted = inverted.transpose();
                inverted
                    .map(|found| found.map(|flag| flag.is_none()))
                    .into()
            }
            Reads::RenesasDe => {
                let word = site
                    .holder
                    .known(RENESAS_DE)
                    .map(|_| site.holder.string(RENESAS_DE));
                word.map(|word| Some(word != Some("LOACTIVE"))).into()
            }
            Reads::AllwinnerSyncs => allwinner::sync_level(site.timing, signal).into(),
            Reads::Pcr => {
                let bit = PCR_BITS[signal as usize];
                site.holder
                    .number(PCR)
                    .map(|bits| bits.map(|bits| bits >> bit & 1 == 0))
                    .into()
            }
            Reads::Not(what) => Level::Undecided(format!("{} {what} ({})", self.name, self.source)),
            Reads::Unknown => match written {
                Ok(None) => Level::NotGiven,
                Ok(Some(level)) if self.figures == Figures::Linux => Level::Unconfirmed(level),
                _ => Level::Undecided(format!(
                    "drivers differ on `{}`, and no compatible here says which one reads it",
                    POLARITIES[signal as usize]
                )),
            },
        }
    }

    pub fn notation(&'static self) -> Notation {
        let mut notation = Notation::new("device tree", |timing| self.settings(timing));
        notation.limits = self.limits;
        match self.figures {
            Figures::Allwinner => notation.with_clock_in(ClockUnit::Hertz(allwinner::MHZ)),
            _ => notation,
        }
    }

    fn settings(&self, timing: &FoundTiming) -> Vec<String> {
        let mut written = timing.clone();
        if self.figures == Figures::ZephyrFromPulse {
            for axis in [&mut written.h, &mut written.v] {
                let sync = axis.sync.typ;
                axis.back_porch.typ = axis.back_porch.typ.saturating_add(sync);
                axis.front_porch.typ = axis.front_porch.typ.saturating_sub(sync);
            }
        }
        let mut settings = match self.figures {
            Figures::Allwinner => allwinner::settings(timing),
            _ => named_figures(self.property_names(), &written, cell_property),
        };
        for signal in Signal::ALL {
            settings.extend(self.level_setting(&timing.levels, signal));
        }
        settings.dedup();
        let absent = SCAN_FLAGS
            .iter()
            .filter(|flag| !timing.scan_flags.contains(flag));
        settings.extend(absent.map(|flag| format!("/delete-property/ {flag};")));
        settings.extend((self.link.settings)(timing));
        settings
    }

    fn level_setting(&self, levels: &Levels, signal: Signal) -> Option<String> {
        let level = levels[signal].known()?;
        let property = |is_set: bool| cell_property(POLARITIES[signal as usize], is_set.into());
        Some(match self.reads(signal) {
            Reads::Binding => property(level),
            Reads::Register(flags) => property(signal.read(flags, true) == level),
            Reads::InvertPxlClk if level => {
                "/delete-property/ invert-pxl-clk; /* in panel-info */".to_owned()
            }
            Reads::InvertPxlClk => "invert-pxl-clk = <1>; /* in panel-info */".to_owned(),
            Reads::RenesasDe if level => format!("{RENESAS_DE} = \"HIACTIVE\";"),
            Reads::RenesasDe => format!("{RENESAS_DE} = \"LOACTIVE\";"),
            Reads::AllwinnerSyncs => allwinner::sync_setting(levels),
            Reads::Pcr => {
                let verb = if level { "clear" } else { "set" };
                format!("/* {verb} bit {} of {PCR} */", PCR_BITS[signal as usize])
            }
            Reads::Not(_) | Reads::Unknown => return None,
        })
    }
}

fn cell_property(name: &str, value: u32) -> String {
    format!("{name} = <{value}>;")
}

/// What reaches the wire when the driver keeps the total, but starts the picture a pulse early.
fn counted_from_pulse(axis: FoundAxis, letter: char, node: &Node) -> Result<FoundAxis, Fault> {
    let sync = axis.sync.typ;
    let back_porch = axis.back_porch.typ.checked_sub(sync).ok_or_else(|| {
        node.place.fault(format!(
            "this driver counts `{letter}back-porch` from the start of the pulse, so with less \
             than `{letter}sync-len` the picture starts within the pulse"
        ))
    })?;
    let front_porch = axis.front_porch.typ.saturating_add(sync);
    Ok(FoundAxis::new(
        axis.active.typ,
        front_porch,
        sync,
        back_porch,
    ))
}

fn triplet(node: &Node, name: &str) -> Result<Option<Triplet>, Fault> {
    let Some(property) = node.known(name)? else {
        return Ok(None);
    };
    match property.cells().as_deref() {
        Some(&[value]) => Ok(Some(value.into())),
        Some(&[min, typ, max]) => Ok(Some(Triplet { min, typ, max })),
        _ => {
            let message = format!("`{name}` must be one number, or three: <min typ max>");
            Err(property.place.fault(message))
        }
    }
}

fn is_set(node: &Node, name: &str) -> Result<Option<bool>, Fault> {
    let Some(property) = node.known(name)? else {
        return Ok(None);
    };
    match property.cell() {
        Some(level) => Ok(Some(level != 0)),
        None => Err(property.place.fault(format!("`{name}` must be <0> or <1>"))),
    }
}

/// The properties of the timing and its panel that a datasheet file has no field for.
fn unread_properties(site: &Site) -> Option<String> {
    let nodes = [site.timing, site.holder]
        .into_iter()
        .chain(site.child("panel-info"));
    let names = nodes.flat_map(|node| node.properties.keys().map(String::as_str));
    let is_size = |name: &str| matches!(name, "lcd_width" | "lcd_height");
    let mut unread: Vec<&str> = names
        .filter(|name| !is_read(name) && !is_size(name) && !name.starts_with('#'))
        .collect();
    unread.sort_unstable();
    unread.dedup();
    (!unread.is_empty()).then(|| format!("the properties {}", unread.join(", ")))
}

/// Whether some driver takes a part of the timing, or of how it is sent, from this property.
pub(super) fn is_read(name: &str) -> bool {
    const OTHERS: [&str; 13] = [
        PCR,
        "compatible",
        "status",
        "native-mode",
        "width",
        "height",
        "width-mm",
        "height-mm",
        "invert-pxl-clk",
        "output-data-signal-polarity",
        "phandle",
        "linux,phandle",
        "reg",
    ];
    let lists: [&[&str]; 6] = [
        &PROPERTIES,
        &POLARITIES,
        &SCAN_FLAGS,
        &link::PROPERTIES,
        &allwinner::PROPERTIES,
        &OTHERS,
    ];
    lists.iter().any(|list| list.contains(&name))
}
