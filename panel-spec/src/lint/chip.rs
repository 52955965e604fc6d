//! Holds what an init sequence leaves in a driver IC's registers against the resolved panel.

use panel_core::{Axis, Bus, Edge, InitBus, Link, Mode};

use crate::format::chip::{Chip, Register, Setting, Subject};
use crate::init::Init;
use crate::{At, Diagnostic, Error, LintLog, Resolved, Source};

/// Adds the warnings to the panel, or refuses it.
pub(crate) fn run(mut panel: Resolved, board: Option<&Source>) -> Result<Resolved, Error> {
    let Some(init) = &panel.init else {
        return Ok(panel);
    };
    let board = board.filter(|_| panel.board.init.is_some());
    let mut report = LintLog::new(board.unwrap_or(&panel.sheet.source));
    if let Some(chip) = Chip::of(init)? {
        registers(&chip, init, &panel, &mut report);
    }
    super::init::of_panel(init, panel.bus, &mut report);
    let warnings = report.finish()?;
    panel.warnings.extend(warnings);
    Ok(panel)
}

fn registers(chip: &Chip, init: &Init, panel: &Resolved, report: &mut LintLog<'_>) {
    let commands = At::top("init").field("commands");
    // Files from before the bus `Dsi` give a DSI panel's sequence another bus, and must still open.
    let is_older = panel.link() == Link::Dsi && init.bus != InitBus::Dsi;
    for fault in faults(chip, init, panel) {
        let at = fault
            .command
            .map_or(commands, |index| commands.index(index));
        let diagnostic = Diagnostic {
            is_error: fault.is_fatal && !is_older,
            ..Diagnostic::error(fault.message)
        };
        report.push(diagnostic.located(report.locate(at)).hint(fault.hint));
    }
}

/// A register that a sequence leaves at odds with a panel.
pub struct RegisterFault {
    pub message: String,
    pub hint: String,
    pub is_fatal: bool,
    /// The index of the command that sets it. Without one, it has its value after a reset.
    pub command: Option<usize>,
    pub is_about_edge: bool,
    pub is_about_depth: bool,
}

/// A polarity that a command selects.
pub struct SelectedLevel {
    /// Active high or, for the clock, sampled on the falling edge.
    pub level: bool,
    /// `0xC3 (RGBCTRL)`.
    pub command: String,
}

impl Init {
    /// The number of DSI lanes that the sequence selects, and the command that does.
    pub fn selected_lanes(&self) -> Option<(u8, String)> {
        let chip = Chip::of(self).ok()??;
        chip.registers.iter().find_map(|register| {
            let (bytes, writers) = replay(&chip, register, self);
            let mut settings = register.settings.iter();
            let setting = settings
                .find(|it| matches!(it.of, Subject::Lanes) && writer(it, &writers).is_some())?;
            // A code may stand for several counts.
            let [lanes] = setting.values(&bytes)[..] else {
                return None;
            };
            Some((u8::try_from(lanes).ok()?, name(register)))
        })
    }

    /// What it sets in its driver IC against a panel. Nothing, if the IC is not known.
    pub fn register_faults(&self, panel: &Resolved) -> Vec<RegisterFault> {
        let chip = Chip::of(self).ok().flatten();
        chip.map(|chip| faults(&chip, self, panel))
            .unwrap_or_default()
    }

    /// Those of HSYNC, VSYNC, DE and the clock that its own commands select.
    pub fn selected_levels(&self) -> [Option<SelectedLevel>; 4] {
        let mut levels = [const { None }; 4];
        let Ok(Some(chip)) = Chip::of(self) else {
            return levels;
        };
        for register in &chip.registers {
            let (bytes, writers) = replay(&chip, register, self);
            for setting in register
                .settings
                .iter()
                .filter(|it| writer(it, &writers).is_some())
            {
                let (index, set_level) = match setting.of {
                    Subject::HsyncHigh => (0, true),
                    Subject::VsyncHigh => (1, true),
                    Subject::DeLow => (2, false),
                    Subject::FallingEdge => (3, true),
                    _ => continue,
                };
                levels[index] = setting.value(&bytes).map(|value| SelectedLevel {
                    level: (value != 0) == set_level,
                    command: name(register),
                });
            }
        }
        levels
    }
}

fn name(register: &Register) -> String {
    format!("0x{:02X} ({})", register.command, register.name)
}

fn writer(setting: &Setting, writers: &[Option<usize>]) -> Option<usize> {
    setting
        .fields
        .iter()
        .find_map(|field| *writers.get(field.byte)?)
}

fn faults(chip: &Chip, init: &Init, panel: &Resolved) -> Vec<RegisterFault> {
    let chip_name = chip.names.first().map_or("chip", String::as_str);
    let mut faults = Vec::new();
    for register in &chip.registers {
        let (bytes, writers) = replay(chip, register, init);
        for setting in &register.settings {
            let Some(fault) = contradiction(setting, &bytes, panel) else {
                continue;
            };
            let command = writer(setting, &writers);
            if command.is_none() && register.reset.is_empty() {
                continue;
            }
            let cause = match command {
                Some(_) => format!("command {} sets", name(register)),
                None => format!("without command {}, reset sets", name(register)),
            };
            faults.push(RegisterFault {
                message: format!("{cause} the {chip_name} to {}", fault.text),
                hint: setting.hint.clone(),
                is_fatal: fault.is_fatal,
                command,
                is_about_edge: matches!(setting.of, Subject::FallingEdge),
                is_about_depth: matches!(setting.of, Subject::BitsPerPixel),
            });
        }
    }
    faults
}

/// A register's bytes after the sequence, and the index of the command that last wrote each.
fn replay(chip: &Chip, register: &Register, init: &Init) -> (Vec<u8>, Vec<Option<usize>>) {
    let after_reset = || (register.reset.clone(), vec![None; register.reset.len()]);
    let (mut bytes, mut writers) = after_reset();
    let mut bank = None;
    for (index, command) in init.commands.iter().enumerate() {
        bank = chip.bank(command).or(bank);
        let is_in_bank = register.bank.is_none() || register.bank == bank;
        // In a bank, the same byte with data is a register.
        let is_plain = command.data.is_empty() || bank.is_none_or(|bank| bank == 0);
        if command.command == chip.software_reset && is_plain {
            (bytes, writers) = after_reset();
            bank = None;
        } else if command.command == register.command && is_in_bank {
            let length = command.data.len();
            bytes.resize(length.max(bytes.len()), 0);
            writers.resize(bytes.len(), None);
            bytes[..length].copy_from_slice(&command.data);
            writers[..length].fill(Some(index));
        }
    }
    (bytes, writers)
}

struct Contradiction {
    /// `480 lines, but the panel has 272 lines`.
    text: String,
    is_fatal: bool,
}

fn contradiction(setting: &Setting, bytes: &[u8], panel: &Resolved) -> Option<Contradiction> {
    if setting.when.is_some_and(|when| !when.holds(bytes)) {
        return None;
    }
    let (own, also_right) = panel_value(setting.of, panel)?;
    let Some(value) = setting.value(bytes) else {
        return Some(Contradiction {
            text: "a value that its datasheet does not define".to_owned(),
            is_fatal: true,
        });
    };
    let is_tolerated = (own..=own + setting.tolerated_excess).contains(&value);
    let in_steps = own - own % setting.step.unwrap_or(1).max(1);
    let is_right = |value: u32| value == own || value == in_steps || Some(value) == also_right;
    (!setting.values(bytes).into_iter().any(is_right)).then(|| Contradiction {
        text: format!(
            "{}, but the panel has {}",
            describe(setting.of, value),
            describe(setting.of, own)
        ),
        is_fatal: setting.fatal && !is_tolerated,
    })
}

/// The panel's own value, and another that is as good. `None` where the subject does not matter.
fn panel_value(subject: Subject, panel: &Resolved) -> Option<(u32, Option<u32>)> {
    let (timing, polarity) = (&panel.timing, &panel.polarity);
    let only = |value: u16| Some((value.into(), None));
    // Datasheets differ on whether a back porch includes the sync pulse.
    let back_porch = |axis: &Axis| {
        let porch = u32::from(axis.back_porch);
        Some((porch, Some(porch + u32::from(axis.sync))))
    };
    match subject {
        Subject::Lines => only(timing.v.active),
        Subject::Lanes => only(panel.dsi.as_ref()?.lanes.into()),
        Subject::VBackPorch => back_porch(&timing.v),
        Subject::VFrontPorch => only(timing.v.front_porch),
        _ if panel.link() != Link::Parallel => None,
        Subject::HBackPorch => back_porch(&timing.h),
        Subject::SyncMode if panel.mode == Mode::SyncDe => None,
        Subject::SyncMode => only(panel.mode.uses_syncs().into()),
        Subject::HsyncHigh => only(polarity.hsync.is_high().into()),
        Subject::VsyncHigh => only(polarity.vsync.is_high().into()),
        Subject::DeLow if !panel.mode.uses_de() => None,
        Subject::DeLow => only((!polarity.de.is_high()).into()),
        Subject::FallingEdge => only((polarity.sample_edge == Edge::Falling).into()),
        Subject::BitsPerPixel => only(panel.bus.map(Bus::bits_per_pixel)?.into()),
    }
}

fn describe(subject: Subject, value: u32) -> String {
    let either = |no: &str, yes: &str| if value == 0 { no } else { yes }.to_owned();
    match subject {
        Subject::Lines => format!("{value} lines"),
        Subject::Lanes => format!("{value} {}", if value == 1 { "lane" } else { "lanes" }),
        Subject::VBackPorch => format!("a vertical back porch of {value}"),
        Subject::VFrontPorch => format!("a vertical front porch of {value}"),
        Subject::HBackPorch => format!("a horizontal back porch of {value}"),
        Subject::SyncMode => either("DE mode", "sync mode"),
        Subject::HsyncHigh => either("HSYNC active low", "HSYNC active high"),
        Subject::VsyncHigh => either("VSYNC active low", "VSYNC active high"),
        Subject::DeLow => either("DE active high", "DE active low"),
        Subject::FallingEdge => either("rising-edge sampling", "falling-edge sampling"),
        Subject::BitsPerPixel => format!("{value} bits a pixel"),
    }
}
