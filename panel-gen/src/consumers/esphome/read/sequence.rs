//! The `init_sequence` of a display, and the commands that each platform adds to it.

use std::rc::Rc;

use panel_core::{InitBus, Packet};
use panel_import::display::{FoundInit, FoundSequence, Unseen};
use panel_import::syntax::place::{Fault, Place, excerpt};
use panel_import::syntax::yaml::{self, Yaml};
use panel_import::vendor::{Selection, Sequence};
use panel_spec::dcs::{BGR_BIT, Dcs};
use panel_spec::init::InitCommand;
use panel_spec::{Diagnostic, Source};

use super::component::Component;
use super::configuration::{Configuration, count};
use crate::consumers::esphome::settings::{Mirror, Settings};
use crate::consumers::read::esp32;

const KEY: &str = "init_sequence";
/// More than any real sequence has. Aliases could make one of any length.
const MAX_STEPS: usize = 4096;
const MAX_DATA_BYTES: usize = 254;
/// In the place of a command, this marks a delay in what `esphome config` prints for `mipi_rgb`.
const DELAY_MARK: u32 = 0xFFF;
/// The same for `st7701s`, in the place of a count.
const DELAY_COUNT: u32 = 0xFF;

pub(super) enum Step {
    Command(InitCommand),
    Wait(u16),
    /// One of the sequences that the platform `st7701s` has built in.
    BuiltIn(u32, Place),
}

/// A list of steps that a file has, with its name.
pub(super) struct List {
    pub name: String,
    pub place: Place,
    pub steps: Result<Vec<Step>, Fault>,
}

fn built_in(number: u32) -> String {
    format!(
        "ESPHome sends a sequence of its own, number {number} of components/st7701s/init_sequences.py"
    )
}

const PRINT_IT: &str = "`esphome config FILE > full.yaml` prints its bytes: give that file";

impl Configuration<'_> {
    /// The steps of a display's sequence that start on a wanted line.
    fn steps(
        &self,
        display: &Yaml,
        list: &Yaml,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Result<Vec<Step>, Fault> {
        // `esphome config` prints the clock as a float, and the commands of `st7701s` with counts.
        let has_counts = display.own("platform").and_then(|it| it.text()) == Some("st7701s")
            && display
                .own("pclk_frequency")
                .and_then(|it| it.text())
                .is_some_and(|it| it.ends_with(".0"));
        let mut steps = Vec::new();
        for item in list
            .items()
            .into_iter()
            .filter(|item| is_wanted(item.start.line()))
        {
            let words = item.items();
            if steps.len() > MAX_STEPS || words.len() > MAX_STEPS {
                return Err(self
                    .place(item)
                    .fault(format!("a sequence has at most {MAX_STEPS} steps")));
            }
            match (item.is_list(), has_counts) {
                (true, true) => steps.extend(self.counted(item)?),
                (true, false) => steps.push(self.command(item)?),
                (false, _) => steps.push(self.single(display, item)?),
            }
        }
        Ok(steps)
    }

    fn value(&self, node: &Yaml) -> Result<u32, Fault> {
        let text = self.text(node)?;
        let wrong = || {
            self.place(node)
                .fault(format!("`{}` is not a number", excerpt(&text)))
        };
        count(text.trim_end_matches("ms")).ok_or_else(wrong)
    }

    fn bytes(&self, nodes: &[&Yaml]) -> Result<Vec<u8>, Fault> {
        let byte = |node: &&Yaml| {
            u8::try_from(self.value(node)?)
                .map_err(|_| self.place(node).fault("this is wider than a byte"))
        };
        nodes.iter().map(byte).collect()
    }

    fn command(&self, item: &Yaml) -> Result<Step, Fault> {
        let nodes = item.items();
        if let [mark, ms] = nodes[..]
            && self.value(mark)? == DELAY_MARK
        {
            return Ok(Step::Wait(self.bytes(&[ms])?[0].into()));
        }
        match &self.bytes(&nodes)?[..] {
            [command, data @ ..] if data.len() < MAX_DATA_BYTES => {
                Ok(Step::Command(InitCommand::new(*command, data)))
            }
            _ => Err(self
                .place(item)
                .fault(format!("a command has 1 to {MAX_DATA_BYTES} bytes"))),
        }
    }

    fn counted(&self, item: &Yaml) -> Result<Vec<Step>, Fault> {
        let bytes = self.bytes(&item.items())?;
        let (mut rest, mut steps) = (&bytes[..], Vec::new());
        let miscounted = || {
            self.place(item)
                .fault("a count in this list disagrees with its data")
        };
        while !rest.is_empty() {
            let (&[first, count], after) = rest.split_first_chunk().ok_or_else(miscounted)?;
            rest = if u32::from(count) == DELAY_COUNT {
                steps.push(Step::Wait(first.into()));
                after
            } else {
                let (data, after) = after
                    .split_at_checked(count.into())
                    .ok_or_else(miscounted)?;
                steps.push(Step::Command(InitCommand::new(first, data)));
                after
            };
        }
        Ok(steps)
    }

    /// A delay, or a number. That is a command with no data, except on the platform `st7701s`.
    fn single(&self, display: &Yaml, item: &Yaml) -> Result<Step, Fault> {
        let text = self.text(item)?.to_lowercase().replace(' ', "");
        if let Some(time) = text.strip_prefix("delay") {
            let units = [("ms", 1), ("s", 1000)].into_iter();
            let ms = units
                .filter_map(|(unit, factor)| {
                    time.strip_suffix(unit)?
                        .parse::<u16>()
                        .ok()?
                        .checked_mul(factor)
                })
                .next();
            return ms.map(Step::Wait).ok_or_else(|| {
                self.place(item)
                    .fault("a delay is written as in `delay 120ms`")
            });
        }
        match display.own("platform").and_then(|it| it.text()) {
            Some(platform) if platform != "st7701s" => self.command(item),
            _ => Ok(Step::BuiltIn(self.value(item)?, self.place(item))),
        }
    }
}

impl Component<'_> {
    pub fn sends_commands(&self) -> bool {
        let has_list = !matches!(self.document.get(self.map, KEY), Ok(None));
        self.platform == "st7701s"
            || self.is_dsi()
            || (self.platform == "mipi_rgb" && (has_list || self.built_in_model().is_some()))
    }

    pub fn init(&self, file: &str) -> FoundInit {
        if !self.sends_commands() {
            return FoundInit::NoCommands("this display has ESPHome send no commands".to_owned());
        }
        // A model with no commands gets no SPI bus, whose rate `esphome config` would print.
        let is_printed =
            self.map.own("byte_order").is_some() && self.map.own("draw_rounding").is_some();
        if is_printed
            && !self.is_dsi()
            && self.built_in_model().is_some()
            && self.map.own("data_rate").is_none()
        {
            return FoundInit::NoCommands("this model has ESPHome send no commands".to_owned());
        }
        let bus = match self.is_dsi() {
            true => Some(InitBus::Dsi),
            false => self.pin(self.map, "dc_pin").ok().map(esp32::spi_bus),
        };
        let mut sequence = FoundSequence::new(format!("{file}, as ESPHome sends it"), bus);
        if let Err(fault) = self.send(&mut sequence) {
            sequence.send_unseen(Unseen {
                what: format!("`{KEY}` or a key that adds to it cannot be read"),
                fault: Some(fault.into()),
                ..Unseen::default()
            });
        }
        FoundInit::Sent(sequence)
    }

    fn send(&self, sequence: &mut FoundSequence) -> Result<(), Fault> {
        let is_mipi = self.is_mipi();
        let mut steps = match self.document.get(self.map, KEY)? {
            Some(list) => self.document.steps(self.map, list, |_| true)?,
            None if is_mipi => Vec::new(),
            None => vec![Step::BuiltIn(1, self.document.place(self.map))],
        };
        let has_reset = self.document.get(self.map, "reset_pin")?.is_some();
        if self.is_dsi() && !has_reset {
            sequence.send(Dcs::SoftReset.with(&[]));
        }
        if let Some(model) = self.built_in_model() {
            let what = format!(
                "ESPHome sends a sequence of its own, that of the model {model} in components/{}/models",
                self.platform
            );
            sequence.send_unseen(Unseen {
                what,
                ..Unseen::default()
            });
        }
        // The platform `st7701s` takes a reset pin, and never drives it.
        if is_mipi && has_reset {
            sequence.pulse_reset(5, 0);
        }
        steps.extend(self.added()?);
        for step in steps {
            match step {
                Step::Wait(ms) => sequence.wait(ms),
                Step::BuiltIn(number, _) => {
                    let what = format!("{} ({PRINT_IT})", built_in(number));
                    sequence.send_unseen(Unseen {
                        what,
                        ..Unseen::default()
                    });
                }
                Step::Command(command) => {
                    let (before, after) = match Dcs::of(command.command) {
                        Some(Dcs::SleepOut) if is_mipi => (120, 10),
                        Some(Dcs::SoftReset) if !is_mipi => (0, 6),
                        _ => (0, 0),
                    };
                    sequence.wait(before);
                    sequence.send(command.then_wait(after));
                }
            }
        }
        if self.is_dsi() {
            let commands = sequence.visible.commands.iter_mut();
            commands.for_each(|command| command.packet = Some(Packet::Dcs));
        } else {
            sequence.wait(10);
        }
        Ok(())
    }

    /// What follows the listed commands.
    fn added(&self) -> Result<Vec<Step>, Fault> {
        let flag = |key| self.document.flag(self.map, key);
        let transform = self.document.get(self.map, "transform")?;
        let of_transform = |key| {
            Ok::<_, Fault>(
                transform
                    .map(|it| self.document.flag(it, key))
                    .transpose()?
                    .flatten()
                    == Some(true),
            )
        };
        let pixel_mode = self.document.word(self.map, "pixel_mode")?;
        let mirror = Mirror {
            x: of_transform("mirror_x")?,
            y: of_transform("mirror_y")?,
            swap_xy: of_transform("swap_xy")?,
            use_axis_flips: flag("use_axis_flips")?.unwrap_or(true),
        };
        let settings = Settings {
            pixel_bits: match pixel_mode.as_deref().and_then(|mode| mode.get(..2)) {
                Some("18") => 18,
                Some("24") => 24,
                _ => 16,
            },
            is_bgr: self.is_bgr()?,
            is_inverted: flag("invert_colors")? == Some(true),
            mirror: Some(mirror),
        };
        let inversion = if settings.is_inverted {
            Dcs::InversionOn
        } else {
            Dcs::InversionOff
        };
        let mut commands = if self.is_mipi() {
            let format = match settings.pixel_bits {
                18 => 0x66,
                24 => 0x77,
                _ => 0x55,
            };
            vec![
                Dcs::PixelFormat.with(&[format]),
                Dcs::AddressMode.with(&[settings.address_mode()]),
                inversion.with(&[]),
            ]
        } else {
            let bit = |is_set: bool, bit: u8| if is_set { bit } else { 0 };
            vec![
                esp32::st7701_bank(0x10),
                InitCommand::new(0xC7, [bit(mirror.x, 0x04)]),
                Dcs::AddressMode.with(&[bit(settings.is_bgr, BGR_BIT) | bit(mirror.y, 0x10)]),
                inversion.with(&[]),
            ]
        };
        let wait = (!self.is_mipi()).then_some(Step::Wait(120));
        let wake = [Dcs::SleepOut, Dcs::DisplayOn].map(|command| Step::Command(command.with(&[])));
        Ok(commands
            .drain(..)
            .map(Step::Command)
            .chain(wait)
            .chain(wake)
            .collect())
    }
}

/// Each `init_sequence` of a file, whatever its platform.
pub(super) fn lists(source: &Rc<Source>, selection: &Selection) -> Result<Vec<List>, Fault> {
    let maps = yaml::maps(source)?;
    let configuration = Configuration::new(source, maps.last().map(AsRef::as_ref));
    let is_wanted = |line| {
        selection
            .lines
            .as_ref()
            .is_none_or(|lines| lines.contains(&line))
    };
    let list = |map: &Rc<Yaml>| {
        let list = map.own(KEY)?;
        let id = map.own("id").and_then(|id| configuration.text(id).ok());
        Some(List {
            name: id.unwrap_or_else(|| KEY.to_owned()),
            place: configuration.place(list),
            steps: configuration.steps(map, list, is_wanted),
        })
    };
    Ok(maps.iter().filter_map(list).take(256).collect())
}

/// The lists that the user names, or else the only one, as one sequence.
pub(super) fn chosen(
    mut lists: Vec<List>,
    selection: &Selection,
    file: &str,
) -> Result<Sequence, Diagnostic> {
    lists.retain(|list| !list.steps.as_ref().is_ok_and(Vec::is_empty));
    let listing = |message: String| {
        let note = |error: Diagnostic, list: &List| {
            error.note(format!("`{}` at {}", excerpt(&list.name), list.place), None)
        };
        let error = lists.iter().take(40).fold(Diagnostic::error(message), note);
        error.hint("choose with --sequence NAME, or with --lines FIRST-LAST")
    };
    let named = |name: &String| {
        let mut found = lists
            .iter()
            .filter(|list| list.name == *name || (name == KEY && lists.len() == 1));
        found
            .next()
            .filter(|_| found.next().is_none())
            .ok_or_else(|| listing(format!("{file} has no one sequence `{name}`")))
    };
    let chosen: Vec<&List> = match (&lists[..], &selection.names[..]) {
        ([], _) => {
            return Err(Diagnostic::error(format!(
                "no init sequence was found in {file}"
            )));
        }
        ([only], []) => vec![only],
        (_, []) => return Err(listing(format!("{file} has {} sequences", lists.len()))),
        (_, names) => names.iter().map(named).collect::<Result<_, _>>()?,
    };
    let mut sequence = FoundSequence::new(file, None);
    for list in &chosen {
        for step in list.steps.as_ref().map_err(Fault::clone)? {
            match step {
                Step::Command(command) => sequence.send(command.clone()),
                Step::Wait(ms) => sequence.wait(*ms),
                Step::BuiltIn(number, place) => {
                    return Err(place
                        .fault(format!("here {}", built_in(*number)))
                        .hint(PRINT_IT)
                        .into());
                }
            }
        }
    }
    let added = chosen[0]
        .place
        .fault("ESPHome sends commands of its own besides these, such as 0x3A and 0x36");
    Ok(Sequence {
        names: chosen.iter().map(|list| list.name.clone()).collect(),
        warnings: vec![
            added
                .hint("`panel-gen import FILE`, with no --init, includes them")
                .warning(),
        ],
        ..sequence.visible
    })
}
