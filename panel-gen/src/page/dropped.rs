//! The rules of a datasheet that one generated file does not keep.
//!
//! Every file keeps the timing. Every other rule counts as dropped until its target says otherwise,
//! so a new target or a new kind of row is named by default, and never lost in silence.

use panel_core::ColorOrder;
use panel_spec::Resolved;
use panel_spec::board::Duty;
use panel_spec::cell::Cell;
use panel_spec::names::Named;
use panel_spec::sheet::{Block, Of, Phase, Placed, Step};

use crate::text::listed;

/// A sentence names this many rules, and counts the rest.
const MAX_NAMED: usize = 24;

/// How much of one row a file keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kept {
    Nothing,
    Minimum,
    All,
}

/// What a board or a panel may have besides rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extra {
    InitSequence,
    /// The panel needs a sequence, and the files give none.
    MissingInit,
    ExitSequence,
    ColorOrder,
    Gpio,
    Dsi,
    Board(Duty),
}

impl Extra {
    /// All but a board's duties.
    const PLAIN: [Self; 6] = [
        Self::InitSequence,
        Self::MissingInit,
        Self::ExitSequence,
        Self::ColorOrder,
        Self::Gpio,
        Self::Dsi,
    ];

    /// What the reader must do, if the panel has this and shows no proper picture without it.
    fn duty(self, panel: &Resolved) -> Option<String> {
        match (self, &panel.init) {
            (Self::InitSequence, Some(_)) => Some(
                "Send the init sequence yourself, or the panel stays dark. The target `c` has it."
                    .to_owned(),
            ),
            (Self::MissingInit, None) if panel.needs_init() => Some(
                "Get the panel's init sequence and send it, or the panel stays dark.".to_owned(),
            ),
            (Self::ColorOrder, _) if panel.color_order != ColorOrder::Rgb => Some(format!(
                "Set the colour order ({}) elsewhere.",
                panel.color_order.name()
            )),
            (Self::Dsi, _) => {
                let link = panel.dsi.as_ref();
                link.map(|link| format!("Set the DSI link up yourself: {link}."))
            }
            (Self::Board(duty), _) => duty.sentence(&panel.board),
            _ => None,
        }
    }

    /// Its name, if the panel has this and can do without it at power-up.
    fn name(self, panel: &Resolved) -> Option<&'static str> {
        let has_exit = panel
            .init
            .as_ref()
            .is_some_and(|init| !init.exit.is_empty());
        match self {
            Self::ExitSequence if has_exit => Some("the commands to send at power-off"),
            Self::Gpio if panel.gpio.is_some() => Some("the board's `gpio`"),
            _ => None,
        }
    }
}

/// Rules are named in these groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Group {
    Sequence(Phase),
    Signals,
    Electrical,
    Backlight,
    AbsoluteMaxima,
}

struct DroppedRow<'a> {
    row: Placed<'a>,
    group: Group,
    kept: Kept,
}

pub(crate) struct DroppedRules<'a> {
    panel: &'a Resolved,
    rows: Vec<DroppedRow<'a>>,
    /// The sequences whose order of steps is dropped.
    orders: Vec<Phase>,
    /// What the consumer does in place of a sequence.
    reasons: Vec<(Phase, &'static str)>,
    extras: Vec<Extra>,
    keeps_ratings: bool,
}

/// `None` for a row that the timing keeps, or that only says what the part does.
fn group(row: &Placed<'_>) -> Option<Group> {
    use Of::*;
    // A delay with only a typical value is waited in full, so it is a rule too.
    let is_wait = row.of.is_power() && row.overruled.is_none() && !row.typical().is_absent();
    // A wait of at least 0 only restates the order of the steps.
    let is_no_wait = row.of.is_power() && is_zero(row.lower()) && row.upper().is_absent();
    if !(row.is_limit() || is_wait) || is_no_wait || row.of.quantity().is_some() {
        return None;
    }
    Some(match (row.block, &row.of) {
        (_, SupplyCurrent(_) | LedVoltage | LampVoltage | Lifetime | Brightness) => return None,
        (_, OperatingTemperature | StorageTemperature | OperatingHumidity | StorageHumidity) => {
            return None;
        }
        (Block::Environment | Block::Optics | Block::Mounting | Block::Inspection, _) => {
            return None;
        }
        (Block::Power, OffDelay(..) | Fall(_) | OffTime) => Group::Sequence(Phase::Off),
        (Block::Power, _) => Group::Sequence(Phase::On),
        (Block::Timing, _) => Group::Signals,
        (Block::Electrical, _) => Group::Electrical,
        (Block::Backlight, _) => Group::Backlight,
        (Block::AbsoluteMaxima, _) => Group::AbsoluteMaxima,
    })
}

fn is_zero(cell: &Cell) -> bool {
    cell.number().is_some_and(|number| number.billionths() == 0)
}

impl<'a> DroppedRules<'a> {
    pub fn all(panel: &'a Resolved) -> Self {
        let sheet = &panel.sheet.data;
        let others = sheet
            .rows()
            .into_iter()
            .filter(|row| row.block != Block::Timing);
        let dropped = |row: Placed<'a>| {
            Some(DroppedRow {
                group: group(&row)?,
                row,
                kept: Kept::Nothing,
            })
        };
        let has_order = |phase: &Phase| sheet.power.steps(*phase).len() > 1;
        Self {
            panel,
            rows: panel
                .timing_rows()
                .into_iter()
                .chain(others)
                .filter_map(dropped)
                .collect(),
            orders: Phase::BOTH.into_iter().filter(has_order).collect(),
            reasons: Vec::new(),
            extras: [&Extra::PLAIN[..], &Duty::ALL.map(Extra::Board)].concat(),
            keeps_ratings: false,
        }
    }

    /// For a file that shows the whole datasheet, or whose content is not ours.
    pub fn keep_all(&mut self) {
        self.keep_constants();
        self.rows.clear();
    }

    pub fn keep_extra(&mut self, extra: Extra) {
        self.extras.retain(|&dropped| dropped != extra);
    }

    /// For a file that sets the DSI link up, or states it.
    pub fn keep_dsi(&mut self) {
        self.keep_extra(Extra::Dsi);
        if self.panel.dsi.is_some() {
            self.rows.retain(|dropped| dropped.row.of != Of::LaneRate);
        }
    }

    /// For a file that states the power sequence and every rating of the resolved panel.
    pub fn keep_resolved(&mut self) {
        let rated = &self.panel.rated_rows;
        self.keeps_ratings = true;
        self.orders.clear();
        self.rows.retain(|DroppedRow { row, .. }| {
            let is_wait = row.of.delay().is_some() || row.of == Of::OffTime;
            !is_wait && !rated.contains(&row.at)
        });
    }

    /// For a file that holds the whole resolved panel, with the board's extras.
    pub fn keep_constants(&mut self) {
        self.keep_resolved();
        self.keep_dsi();
        self.extras.retain(|&extra| extra == Extra::MissingInit);
    }

    /// Asks how much of each row the file keeps.
    pub fn keep(&mut self, how_much: impl Fn(&Placed<'_>) -> Kept) {
        self.rows
            .retain_mut(|dropped| match how_much(&dropped.row) {
                Kept::Nothing => true,
                Kept::Minimum => {
                    dropped.kept = Kept::Minimum;
                    !dropped.row.upper().is_absent()
                }
                Kept::All => false,
            });
    }

    pub fn keep_order(&mut self, phase: Phase) {
        self.orders.retain(|&dropped| dropped != phase);
    }

    /// Says what the consumer does, should any rule of this sequence be dropped.
    pub fn explain(&mut self, phase: Phase, reason: &'static str) {
        self.reasons.push((phase, reason));
    }

    pub(super) fn keeps_ratings(&self) -> bool {
        self.keeps_ratings
    }

    /// For the head: what the reader must do in place of the extras that are dropped.
    pub(super) fn duties(&self) -> Vec<String> {
        let duties = self.extras.iter().map(|extra| extra.duty(self.panel));
        duties.flatten().collect()
    }

    /// For the head: the orders of power steps that are dropped.
    pub(super) fn order(&self) -> Option<String> {
        let power = &self.panel.sheet.data.power;
        let reversed_on = power.steps(Phase::On).iter().rev().map(undone);
        let is_reverse = reversed_on
            .flatten()
            .eq(power.steps(Phase::Off).iter().cloned());
        let describe = |&phase: &Phase| {
            if phase == Phase::Off && is_reverse && self.orders.contains(&Phase::On) {
                return "Off: the reverse.".to_owned();
            }
            let steps: Vec<String> = power.steps(phase).iter().map(Step::to_string).collect();
            let when = if phase == Phase::On { "On" } else { "Off" };
            format!("{when}: {}.", steps.join(", "))
        };
        let orders: Vec<String> = self.orders.iter().map(describe).collect();
        (!orders.is_empty()).then(|| format!("Keep the power order yourself. {}", orders.join(" ")))
    }

    /// For the foot: a sentence for each other extra and each power sequence's waits, and one for
    /// all the limits.
    pub(super) fn sentences(&self) -> Vec<String> {
        let extras = self.extras.iter().map(|extra| extra.name(self.panel));
        let extras = extras.map(|name| name.map(str::to_owned));
        let sequences = Phase::BOTH.map(|phase| self.sequence(phase));
        let mut sentences: Vec<String> = extras.chain(sequences).flatten().collect();
        let mut limits: Vec<String> = Vec::new();
        for (group, title) in [
            (Group::Signals, "signal limits"),
            (Group::Electrical, "electrical limits"),
            (Group::Backlight, "backlight limits"),
            (Group::AbsoluteMaxima, "absolute maxima"),
        ] {
            let names = self.names(group);
            if !names.is_empty() {
                limits.push(format!("{title} ({})", names.join(", ")));
            }
        }
        if !limits.is_empty() {
            sentences.push(limits.join("; "));
        }
        sentences
    }

    fn sequence(&self, phase: Phase) -> Option<String> {
        let rules = self.names(Group::Sequence(phase));
        if rules.is_empty() {
            return None;
        }
        let mut sentence = format!("at power-{}, {}", phase.name(), listed(&rules));
        for (_, reason) in self.reasons.iter().filter(|(own, _)| *own == phase) {
            sentence += &format!(". {reason}.");
        }
        Some(sentence)
    }

    fn names(&self, group: Group) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        let mut rows = self.rows.iter().filter(|dropped| dropped.group == group);
        for dropped in rows.by_ref() {
            let name = match group {
                Group::Sequence(_) => format!("{} ({})", name(&dropped.row), dropped.bounds()),
                _ => name(&dropped.row),
            };
            if !names.contains(&name) {
                names.push(name);
            }
            if names.len() == MAX_NAMED {
                break;
            }
        }
        let more = rows.count();
        if more > 0 {
            names.push(format!("{more} more"));
        }
        names
    }
}

/// The step of the power-off sequence that undoes this one, if it takes any.
fn undone(step: &Step) -> Option<Step> {
    match step {
        Step::High(pin) => Some(Step::Low(pin.clone())),
        Step::Low(pin) => Some(Step::High(pin.clone())),
        Step::Init => None,
        Step::Supply(_) | Step::Signals | Step::Backlight => Some(step.clone()),
    }
}

/// The row's symbol in quotes, or else what it bounds.
fn name(row: &Placed<'_>) -> String {
    match (&row.symbol, &row.of, row.of.delay()) {
        (Some(symbol), ..) => format!("`{symbol}`"),
        (None, _, Some((_, from, to))) => format!("{from} to {to}"),
        (None, Of::Rise(rail), _) => format!("the rise of {rail}"),
        (None, Of::Fall(rail), _) => format!("the fall of {rail}"),
        (None, Of::OffTime, _) => "the off time".to_owned(),
        (None, Of::LowestEvenCurrent, _) => "the lowest even current".to_owned(),
        (None, ..) => format!("`{}`", row.label()),
    }
}

impl DroppedRow<'_> {
    /// The limits that are dropped: `0.1 to 10 ms`, `at most 50 ms`.
    fn bounds(&self) -> String {
        let row = &self.row;
        let [min, typ, max] = [row.lower(), row.typical(), row.upper()]
            .map(|cell| Some(&cell.value.text).filter(|_| !cell.is_absent()));
        let is_min_dropped = self.kept == Kept::Nothing && !is_zero(row.lower());
        let figures = match (min.filter(|_| is_min_dropped), max) {
            (Some(min), Some(max)) if min == max => min.clone(),
            (Some(min), Some(max)) => format!("{min} to {max}"),
            (Some(min), None) => format!("at least {min}"),
            (None, Some(max)) => format!("at most {max}"),
            (None, None) => format!("typically {}", typ.map_or("", String::as_str)),
        };
        let unit = &row.unit.value.name;
        let plural = if unit == "frame" && !figures.ends_with(" 1") {
            "s"
        } else {
            ""
        };
        format!("{figures} {unit}{plural}").trim_end().to_owned()
    }
}
