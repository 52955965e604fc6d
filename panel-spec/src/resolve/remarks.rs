//! What a resolved panel rests on that its datasheet does not plainly print.

use std::collections::HashMap;

use panel_core::Basis;

use crate::cell::{DOUBTFUL_BASES, Fact, FromRaw};
use crate::sheet::{Block, Of, Phase, Placed, Power};
use crate::timing::{Remark, noun};

/// A reason names this many subjects, and counts the rest.
const MAX_SUBJECTS: usize = 24;

/// Gathers remarks. Subjects that share a reason share a remark.
#[derive(Default)]
pub(super) struct Remarks {
    /// Each basis and reason, with its subjects, in the order in which they came.
    reasons: Vec<(Basis, String, Vec<String>)>,
    places: HashMap<(Basis, String), usize>,
}

impl Remarks {
    pub fn push(&mut self, remark: Remark) {
        let place = *self
            .places
            .entry((remark.basis, remark.why.clone()))
            .or_insert(self.reasons.len());
        if place == self.reasons.len() {
            self.reasons.push((remark.basis, remark.why, Vec::new()));
        }
        let subjects = &mut self.reasons[place].2;
        if !subjects
            .iter()
            .take(MAX_SUBJECTS)
            .any(|known| *known == remark.subject)
        {
            subjects.push(remark.subject);
        }
    }

    pub fn fact<T: FromRaw>(&mut self, subject: &str, fact: &Fact<T>) {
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
    pub fn provisional(&mut self, subject: &str) {
        self.push(Remark::new(
            Basis::Provisional,
            subject,
            "printed in parentheses",
        ));
    }

    /// Notes all that is marked in rows whose values are used.
    pub fn rows(&mut self, rows: &[Placed<'_>]) {
        for row in rows.iter().filter(|row| row.of != Of::Other) {
            self.row(row);
        }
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
                _ => label.clone(),
            };
            self.push(Remark::new(Basis::Assumed, subject, why));
        }
        if row.unit.origin.why().is_some() {
            self.fact(&format!("the unit of {label} is {unit}"), &row.unit);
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
    pub fn power_order(&mut self, power: &Power) {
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
        self.push(Remark::new(Basis::Assumed, subject, why));
    }

    /// The least certain come first.
    pub fn finish(self) -> Vec<Remark> {
        let mut remarks: Vec<Remark> = Vec::new();
        for wanted in DOUBTFUL_BASES {
            let between = if wanted == Basis::Provisional {
                ", "
            } else {
                "; "
            };
            for (_, why, subjects) in self.reasons.iter().filter(|(basis, ..)| *basis == wanted) {
                let (named, more) = subjects.split_at(subjects.len().min(MAX_SUBJECTS));
                let mut subject = named.join(between);
                if !more.is_empty() {
                    subject += &format!("{between}{} more", more.len());
                }
                remarks.push(Remark::new(wanted, subject, why));
            }
        }
        remarks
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
