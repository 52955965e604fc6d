//! The rails and the control lines that a driver switches, each with what the board ties it to.

use panel_core::{Active, Link};
use panel_spec::board::device_tree::{DeviceTree, Gpio};
use panel_spec::sheet::Step;
use panel_spec::{Diagnostic, Resolved, names, suggest};

use super::super::limits::common_voltage;
use super::names::property;
use crate::text::listed;

/// The properties of a rail and of two lines that the files do not name.
const POWER: &str = "power";
const RESET: &str = "reset";
const ENABLE: &str = "enable";
/// The property of the D/C wire, which no power step switches.
const DATA_OR_COMMAND: &str = "dc";

pub(crate) struct Rail {
    /// As in the power steps.
    pub name: String,
    /// What stands before `-supply`.
    pub property: String,
    pub regulator: Option<String>,
}

impl Rail {
    /// Its name in a sentence.
    pub fn words(&self) -> String {
        if self.name == POWER {
            "the panel's supply".to_owned()
        } else {
            self.name.clone()
        }
    }
}

pub(crate) struct Line {
    /// As in the power steps.
    pub name: String,
    /// What stands before `-gpios`.
    pub property: String,
    /// The level that holds the panel in reset, or that any other pin has while the panel runs.
    pub active: Active,
    pub gpio: Option<Gpio>,
}

impl Line {
    pub fn is_reset(&self) -> bool {
        self.property == RESET
    }

    /// The step that gives the pin the level that it has while the panel runs, or the other one.
    pub fn step(&self, is_running: bool) -> Step {
        let is_active = is_running != self.is_reset();
        if is_active == self.active.is_high() {
            Step::High(self.name.clone())
        } else {
            Step::Low(self.name.clone())
        }
    }
}

/// The pin of a step, and whether it goes high.
pub(super) fn pin(step: &Step) -> Option<(&str, bool)> {
    match step {
        Step::High(pin) => Some((pin, true)),
        Step::Low(pin) => Some((pin, false)),
        Step::Supply(_) | Step::Signals | Step::Backlight | Step::Init => None,
    }
}

fn all_steps(panel: &Resolved) -> impl Iterator<Item = &Step> {
    let waits = panel.power.on.iter().chain(&panel.power.off);
    waits.map(|wait| &wait.action)
}

/// Those of the power steps in their order, and then the others.
pub(super) fn rails(panel: &Resolved) -> Result<Vec<Rail>, Diagnostic> {
    let tree = &panel.device_tree;
    let ordered = all_steps(panel).filter_map(|step| match step {
        Step::Supply(rail) => Some(rail.as_str()),
        _ => None,
    });
    let mut all: Vec<&str> = ordered.collect();
    all.extend(panel.supplies.iter().map(|rail| rail.name.as_str()));
    if all.is_empty() {
        // An imported file may name no rail, and the board then knows best.
        all.extend(tree.supplies.0.iter().map(|(name, _)| name.as_str()));
    }
    if all.is_empty() {
        all.push(POWER);
    }
    refuse_unknown("supplies", "rail", &tree.supplies.0, &all)?;
    let mut rails: Vec<Rail> = Vec::new();
    for name in all {
        if rails.iter().all(|rail| rail.name != name) {
            rails.push(Rail {
                name: name.to_owned(),
                property: property(name, |it| rails.iter().any(|rail| rail.property == it)),
                regulator: tree.supplies.get(name).cloned(),
            });
        }
    }
    if let Some(supply) = &tree.supply {
        feed_the_others(panel, supply, &mut rails)?;
    }
    Ok(rails)
}

/// The board's `supply` feeds the rails that have no regulator of their own, if one voltage can.
fn feed_the_others(panel: &Resolved, supply: &str, rails: &mut [Rail]) -> Result<(), Diagnostic> {
    let others = rails.iter_mut().filter(|rail| rail.regulator.is_none());
    let others: Vec<&mut Rail> = others.collect();
    let names: Vec<String> = others.iter().map(|rail| rail.name.clone()).collect();
    let is_rated = |name: &String| panel.supplies.iter().any(|rail| rail.name == *name);
    if names.len() > 1 && !(names.iter().all(is_rated) && common_voltage(panel).is_some()) {
        let message = format!(
            "the board's `supply` would feed {}, which may need different voltages",
            listed(&names)
        );
        return Err(Diagnostic::error(message).hint("give each rail its regulator in `supplies`"));
    }
    for rail in others {
        rail.regulator = Some(supply.to_owned());
    }
    Ok(())
}

/// `RESX`, `/RES`, `LCD_NRST`, and Sitronix's global reset `GRB`, but not a touch sensor's reset.
fn is_reset_name(name: &str) -> bool {
    let is_reset = |word: &str| {
        let core = word
            .trim_start_matches("LCD")
            .trim_start_matches(['N', 'X']);
        let core = core.trim_end_matches(['N', 'X', 'B', 'L']);
        ["RES", "RESET", "RST"].contains(&core) || word == "GRB"
    };
    let name = names::word(name);
    let is_of_touch = |word: &str| ["TP", "CTP", "TS", "TOUCH"].contains(&word);
    name.split('_').any(is_reset) && !name.split('_').any(is_of_touch)
}

/// Those of the power steps, and a reset and an enable line that the files may have left out.
pub(super) fn lines(panel: &Resolved) -> Result<Vec<Line>, Diagnostic> {
    let tree = &panel.device_tree;
    let mut lines: Vec<Line> = Vec::new();
    for (name, first_level) in all_steps(panel).filter_map(pin) {
        if lines.iter().any(|line| line.name == name) {
            continue;
        }
        let mut on = panel.power.on.iter().filter_map(|wait| pin(&wait.action));
        let last_on = on.rfind(|(pin, _)| *pin == name);
        let runs_high = last_on.map_or(!first_level, |(_, is_high)| is_high);
        let is_reset = is_reset_name(name) && !lines.iter().any(Line::is_reset);
        let is_taken = |it: &str| {
            [RESET, DATA_OR_COMMAND].contains(&it) || lines.iter().any(|line| line.property == it)
        };
        let active = if runs_high == is_reset {
            Active::Low
        } else {
            Active::High
        };
        lines.push(Line {
            name: name.to_owned(),
            property: if is_reset {
                RESET.to_owned()
            } else {
                property(name, is_taken)
            },
            active,
            gpio: tree.gpios.get(name).map(|line| line.driving(active)),
        });
    }
    let known: Vec<&str> = lines.iter().map(|line| line.name.as_str()).collect();
    refuse_unknown("gpios", "pin in its power steps", &tree.gpios.0, &known)?;

    let unnamed = |name: &str, active| Line {
        name: name.to_owned(),
        property: name.to_owned(),
        active,
        gpio: None,
    };
    let has_reset = panel.needs_init() || panel.link() == Link::Dsi || tree.reset_gpio.is_some();
    if has_reset && !lines.iter().any(Line::is_reset) {
        lines.push(unnamed(RESET, Active::Low));
    }
    if tree.enable_gpio.is_some() && lines.iter().all(Line::is_reset) {
        lines.insert(0, unnamed(ENABLE, Active::High));
    }
    tie_named_fields(tree, &mut lines)?;
    Ok(lines)
}

/// Finds the pins that `reset_gpio` and `enable_gpio` stand for.
fn tie_named_fields(tree: &DeviceTree, lines: &mut [Line]) -> Result<(), Diagnostic> {
    for (field, is_reset) in [("reset_gpio", true), ("enable_gpio", false)] {
        let is_free = |line: &&mut Line| line.is_reset() == is_reset && line.gpio.is_none();
        let mut free: Vec<&mut Line> = lines.iter_mut().filter(is_free).collect();
        match (is_reset, &tree.reset_gpio, &tree.enable_gpio, &mut free[..]) {
            (true, None, ..) | (false, _, None, _) => {}
            (true, Some(given), _, [line]) => line.gpio = Some(given.driving(line.active)),
            (false, _, Some(given), [line]) => line.gpio = Some(given.clone()),
            _ => {
                let message = format!("the board's `{field}` does not stand for one free pin");
                let hint = "leave it out, and give each pin its line in `gpios`";
                return Err(Diagnostic::error(message).hint(hint));
            }
        }
    }
    Ok(())
}

fn refuse_unknown<T>(
    field: &str,
    what: &str,
    given: &[(String, T)],
    known: &[&str],
) -> Result<(), Diagnostic> {
    match given
        .iter()
        .find(|(name, _)| !known.contains(&name.as_str()))
    {
        Some((name, _)) => Err(Diagnostic::error(format!(
            "the board's `{field}` has `{name}`, and the panel has no such {what}"
        ))
        .hint(suggest(name, known))),
        None => Ok(()),
    }
}
