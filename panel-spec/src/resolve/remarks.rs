//! What a resolved panel rests on that its datasheet does not plainly print.

use std::collections::HashMap;

use panel_core::Basis;

use crate::cell::{DOUBTFUL_BASES, Fact, FromRaw};
use crate::init::Init;
use crate::sheet::{Block, Of, Phase, Placed, Power};
use crate::timing::{Remark, noun};

/// A reason names this many subjects, and counts the rest.
const MAX_SUBJECTS: usize = 24;

/// What a remark is about. A file has no use for remarks on values that it does not state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Topic {
    /// The bus, the polarities and the sampling edge.
    Interface,
    #[default]
    Timing,
    /// A unit that the sheet misprints, which matters only where its row is quoted.
    Misprint,
    /// Set-up and hold times, and the shape of the clock.
    Signals,
    Power,
    Supplies,
    /// The other electrical ratings, the backlight and the temperatures.
    Ratings,
    Size,
}

/// Gathers remarks, each with its topic.
#[derive(Clone, Debug, Default)]
pub struct Remarks {
    all: Vec<(Topic, Remark)>,
    /// That of the remarks to come.
    topic: Topic,
}

impl Remarks {
    /// Sets the topic of what is noted next.
    pub(super) fn on(&mut self, topic: Topic) -> &mut Self {
        self.topic = topic;
        self
    }

    pub(super) fn push(&mut self, remark: Remark) {
        self.all.push((self.topic, remark));
    }

    pub(super) fn fact<T: FromRaw>(&mut self, subject: &str, fact: &Fact<T>) {
        if let Some(why) = fact.origin.why() {
            let printed = fact
                .origin
                .printed()
                .map(|printed| format!(", printed as \"{printed}\""))
                .unwrap_or_default();
            self.push(Remark::new(
                fact.basis(),
                format!("{subject}{printed}"),
                why,
            ));
        }
    }

    /// Notes that a value which is printed in parentheses was used.
    pub(super) fn provisional(&mut self, subject: &str) {
        self.push(Remark::new(
            Basis::Provisional,
            subject,
            "printed in parentheses",
        ));
    }

    /// Notes all that is marked in rows whose values are used.
    pub(super) fn rows(&mut self, rows: &[Placed<'_>]) {
        let before = self.topic;
        for row in rows.iter().filter(|row| row.of != Of::Other) {
            self.on(topic_of(row)).row(row);
        }
        self.topic = before;
    }

    fn row(&mut self, row: &Placed<'_>) {
        let meaning = meaning(&row.of);
        let plain = row
            .symbol
            .clone()
            .or(meaning.clone())
            .unwrap_or_else(|| row.label());
        // A symbol such as `The` must not read as a word of the sentence.
        let label = if row.symbol.is_some() {
            format!("`{plain}`")
        } else {
            plain.clone()
        };
        let unit = &row.unit.value.name;
        if let Some(why) = &row.overruled {
            let subject = format!("the row {label} in {unit} is not applied");
            return self.push(Remark::new(Basis::Corrected, subject, why));
        }
        if let Some(why) = &row.assumed {
            let subject = match meaning {
                Some(meaning) if meaning != label => format!("{label} is the {meaning}"),
                _ if row.block == Block::AbsoluteMaxima => {
                    format!("the absolute maximum of {label}")
                }
                _ => label.clone(),
            };
            self.push(Remark::new(Basis::Assumed, subject, why));
        }
        if row.unit.origin.why().is_some() {
            let is_misprint = row.unit.basis() == Basis::Corrected;
            if is_misprint {
                self.on(Topic::Misprint);
            }
            self.fact(&format!("the unit of {label} is {unit}"), &row.unit);
            self.on(topic_of(row));
        }
        for (column, cell) in row.cells() {
            if cell.origin.why().is_some() {
                let value = if cell.is_absent() {
                    "is not applied".to_owned()
                } else {
                    format!("{} {unit}", cell.value.text)
                };
                let kind = match row.block {
                    Block::AbsoluteMaxima => "absolute ",
                    _ => "",
                };
                self.fact(
                    &format!("{label} {kind}{column} {}", value.trim_end()),
                    cell,
                );
            } else if cell.value.provisional && !cell.is_absent() {
                self.provisional(&plain);
            }
        }
    }

    /// Notes an assumed order of the power steps. A delay whose row is not assumed shows that the
    /// order of its two steps is printed.
    pub(super) fn power_order(&mut self, power: &Power) {
        let Some(why) = &power.assumed else { return };
        let mut printed: Vec<String> = Vec::new();
        for phase in Phase::BOTH {
            let delays = power
                .delays(phase)
                .filter(|(row, ..)| row.assumed.is_none());
            printed
                .extend(delays.map(|(_, from, to)| format!("{from} {} before {to}", phase.name())));
        }
        let mut subject = "the order of the power steps".to_owned();
        if !printed.is_empty() {
            subject += &format!(", apart from {}", printed.join(" and "));
        }
        self.on(Topic::Power)
            .push(Remark::new(Basis::Assumed, subject, why));
    }

    /// Notes the commands whose kind of DSI packet is not stated.
    pub(super) fn packets(&mut self, init: Option<&Init>) {
        if let Some(count @ 1..) = init.map(Init::assumed_packets) {
            let subject = format!("DCS packets for {count} of the init sequence's commands");
            let why = "their source does not say DCS or generic";
            self.push(Remark::new(Basis::Assumed, subject, why));
        }
    }

    /// The remarks that `is_wanted` takes. Subjects that share a reason share a remark, and the
    /// least certain come first.
    pub fn merged(&self, is_wanted: impl Fn(Topic, Basis) -> bool) -> Vec<Remark> {
        // Each basis and reason, with its subjects, in the order in which they came.
        let mut reasons: Vec<(Basis, &str, Vec<&str>)> = Vec::new();
        let mut places: HashMap<(Basis, &str), usize> = HashMap::new();
        for (
            topic,
            Remark {
                basis,
                subject,
                why,
            },
        ) in &self.all
        {
            if !is_wanted(*topic, *basis) {
                continue;
            }
            let place = *places.entry((*basis, why)).or_insert(reasons.len());
            if place == reasons.len() {
                reasons.push((*basis, why, Vec::new()));
            }
            let subjects = &mut reasons[place].2;
            if !subjects
                .iter()
                .take(MAX_SUBJECTS)
                .any(|known| known == subject)
            {
                subjects.push(subject);
            }
        }
        let with_basis = |wanted| reasons.iter().filter(move |(basis, ..)| *basis == wanted);
        let in_order = DOUBTFUL_BASES.into_iter().flat_map(with_basis);
        in_order
            .map(|(basis, why, subjects)| Remark::new(*basis, joined(*basis, subjects), *why))
            .collect()
    }
}

fn joined(basis: Basis, subjects: &[&str]) -> String {
    let between = if basis == Basis::Provisional {
        ", "
    } else {
        "; "
    };
    let (named, more) = subjects.split_at(subjects.len().min(MAX_SUBJECTS));
    match more.len() {
        0 => named.join(between),
        count => format!("{}{between}{count} more", named.join(between)),
    }
}

fn topic_of(row: &Placed<'_>) -> Topic {
    match (row.block, &row.of) {
        (Block::Timing, of) if of.is_signal() => Topic::Signals,
        (Block::Timing, _) => Topic::Timing,
        (Block::Power, _) => Topic::Power,
        (Block::Electrical, Of::Supply) => Topic::Supplies,
        _ => Topic::Ratings,
    }
}

/// What a row of the timing or of the power sequence bounds, in words.
fn meaning(of: &Of) -> Option<String> {
    Some(match (of, of.delay()) {
        (_, Some((phase, from, to))) => {
            format!("delay from {from} to {to} at power-{}", phase.name())
        }
        (Of::Rise(rail), _) => format!("rise time of {rail}"),
        (Of::Fall(rail), _) => format!("fall time of {rail}"),
        (Of::OffTime, _) => "off time".to_owned(),
        _ => noun(of.quantity()?).to_owned(),
    })
}
