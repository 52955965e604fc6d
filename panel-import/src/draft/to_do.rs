//! What is left for the user after an import: facts that only a person can read from the sheet,
//! and that do not stop the file from being used.

use std::fmt;

use panel_core::{Bus, Link, LvdsMapping, Mode, PinRole};

use super::{Draft, Mark};

/// The pages that show what a datasheet's text does not give.
#[derive(Clone, Debug, Default)]
pub struct Leads {
    /// The polarities and the clock edge.
    pub waveforms: Vec<u32>,
    pub lvds_mapping: Vec<u32>,
    pub power: Vec<u32>,
    pub init: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ToDo {
    /// The top-level field of the file that it is about.
    pub field: &'static str,
    /// An order, in lower case and with no full stop.
    pub what: String,
    pub pages: Vec<u32>,
}

/// `read the LVDS mapping (page 9)`.
impl fmt::Display for ToDo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match ToDo::name_pages(&self.pages) {
            Some(pages) => write!(f, "{} ({pages})", self.what),
            None => f.write_str(&self.what),
        }
    }
}

impl ToDo {
    /// `page 9`, or `pages 9, 10`.
    pub fn name_pages(pages: &[u32]) -> Option<String> {
        let numbers: Vec<String> = pages.iter().map(u32::to_string).collect();
        let word = if pages.len() == 1 { "page" } else { "pages" };
        (!pages.is_empty()).then(|| format!("{word} {}", numbers.join(", ")))
    }
}

/// The fields of `interface` for the clock edge and the polarities that a panel really reads. No
/// modes is the default mode, and pins without a pixel clock show nothing.
pub fn levels_read(bus: Option<Bus>, modes: &[Mode], pins: &[PinRole]) -> Vec<&'static str> {
    let link = Link::of(bus);
    let reads = |uses: fn(Mode) -> bool, role| {
        let is_wired = !pins.contains(&PinRole::Clock) || pins.contains(&role);
        let is_used = modes.is_empty() || modes.iter().copied().any(uses);
        !link.is_packetized() && is_used && is_wired
    };
    let all = [
        ("sample_edge", link.has_clock_edge()),
        ("hsync", reads(Mode::uses_syncs, PinRole::HSync)),
        ("vsync", reads(Mode::uses_syncs, PinRole::VSync)),
        ("de", reads(Mode::uses_de, PinRole::De)),
    ];
    all.into_iter().filter(|it| it.1).map(|it| it.0).collect()
}

/// One of the polarities, or the clock edge, that the panel reads and the file is not sure of.
struct Level {
    field: &'static str,
    noun: &'static str,
    choices: &'static str,
    is_written: bool,
}

impl Draft {
    /// In the order in which they keep a panel dark.
    pub fn to_do(&self) -> Vec<ToDo> {
        let items = [
            self.init_item(),
            self.levels_item(),
            self.mapping_item(),
            self.power_item(),
        ];
        let items = items.into_iter().flatten();
        items.chain(self.doubts.iter().cloned()).collect()
    }

    fn open_levels(&self) -> Vec<Level> {
        const ACTIVE: &str = "ActiveLow or ActiveHigh";
        let modes: Vec<Mode> = self.tables.iter().flat_map(|it| it.modes.clone()).collect();
        let pins: Vec<PinRole> = self.pins().map(|pin| pin.role).collect();
        let read = levels_read(self.interface.bus, &modes, &pins);
        let (values, marks) = (self.interface, &self.interface_marks);
        let all = [
            (
                ("sample_edge", "the clock edge", "Rising or Falling"),
                (values.sample_on_falling_edge, &marks.sample_edge),
            ),
            (
                ("hsync", "HSYNC's polarity", ACTIVE),
                (values.hsync_active_high, &marks.hsync),
            ),
            (
                ("vsync", "VSYNC's polarity", ACTIVE),
                (values.vsync_active_high, &marks.vsync),
            ),
            (
                ("de", "DE's polarity", ACTIVE),
                (values.de_active_high, &marks.de),
            ),
        ];
        let mut levels = Vec::new();
        for ((field, noun, choices), (value, mark)) in all {
            let is_unsure = matches!(mark, Some(Mark::Assumed(_) | Mark::Unverified(_)));
            if self.is_datasheet && read.contains(&field) && (value.is_none() || is_unsure) {
                levels.push(Level {
                    field,
                    noun,
                    choices,
                    is_written: value.is_some(),
                });
            }
        }
        levels
    }

    fn levels_item(&self) -> Option<ToDo> {
        let levels = self.open_levels();
        let nouns: Vec<&str> = levels.iter().map(|level| level.noun).collect();
        let nouns = match nouns.split_last()? {
            (only, []) => (*only).to_owned(),
            (last, others) => format!("{} and {last}", others.join(", ")),
        };
        let verb = match levels.iter().all(|level| level.is_written) {
            true => "confirm",
            false => "read",
        };
        Some(ToDo {
            field: "interface",
            what: format!("{verb} {nouns} from the timing drawing"),
            pages: self.leads.waveforms.clone(),
        })
    }

    fn mapping_item(&self) -> Option<ToDo> {
        let mapping = self.interface.bus.and_then(Bus::lvds_mapping);
        (mapping == Some(LvdsMapping::Unknown)).then(|| ToDo {
            field: "interface",
            what: "read the LVDS mapping, VESA or JEIDA, and write it in `bus` or give --bus"
                .to_owned(),
            pages: self.leads.lvds_mapping.clone(),
        })
    }

    pub(super) fn power_item(&self) -> Option<ToDo> {
        let power = &self.power;
        let symbols: Vec<&str> = power.unplaced.iter().map(|row| &*row.symbol).collect();
        let what = match (&symbols[..], power.on.is_empty()) {
            ([], false) => "read the waits of the power sequence".to_owned(),
            ([], true) => "read the order and the waits of the power sequence".to_owned(),
            _ => format!(
                "say what each wait of the power sequence spans: {}",
                symbols.join(", ")
            ),
        };
        power.unknown.is_some().then(|| ToDo {
            field: "power",
            what,
            pages: self.leads.power.clone(),
        })
    }

    fn init_item(&self) -> Option<ToDo> {
        let what = match self.leads.init[..] {
            [] => "add the init sequence, from the vendor's init code",
            _ => "add the init sequence, from the sheet or the vendor's init code",
        };
        (self.needs_init.is_some() && self.init.is_none()).then(|| ToDo {
            field: "init",
            what: what.to_owned(),
            pages: self.leads.init.clone(),
        })
    }

    /// The comments that end `interface`.
    pub(super) fn interface_skeleton(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if let Some(item) = self.mapping_item() {
            let bus = format!("{:?}", Link::of(self.interface.bus));
            lines.push(format!("To do: {item}."));
            lines.push(format!("bus: {bus}(Vesa24) or {bus}(Jeida24),"));
        }
        lines.extend(self.levels_item().map(|item| format!("To do: {item}.")));
        let blank = self.open_levels().into_iter().filter(|it| !it.is_written);
        lines.extend(blank.map(|level| format!("{}: {},", level.field, level.choices)));
        lines
    }

    /// The comments that stand in for `init`.
    pub(super) fn init_skeleton(&self) -> Vec<String> {
        let Some(item) = self.init_item() else {
            return Vec::new();
        };
        let bus = match Link::of(self.interface.bus) {
            Link::Dsi => "Dsi",
            _ => "Spi3Wire",
        };
        vec![
            format!("To do: {item}."),
            "`panel-gen import INIT-FILE --into THIS-FILE` does that. Or type it in:".to_owned(),
            format!(
                "init: (bus: {bus}, source: \"..\", commands: [(command: 0x.., data: [0x..], \
                 delay_ms: ..)]),"
            ),
        ]
    }
}
