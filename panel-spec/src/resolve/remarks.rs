//! What a resolved panel rests on that its datasheet does not plainly print.

use std::collections::HashMap;

use panel_core::Basis;

use crate::cell::{Fact, FromRaw};
use crate::sheet::{Of, Placed};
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
        for row in rows
            .iter()
            .filter(|row| row.of != Of::Other && !row.of.is_signal())
        {
            let meaning = match &row.of {
                Of::Rise(rail) => Some(format!("rise time of {rail}")),
                Of::Fall(rail) => Some(format!("fall time of {rail}")),
                Of::OnDelay(from, to) => Some(format!("delay from {from} to {to} at power-on")),
                Of::OffDelay(from, to) => Some(format!("delay from {from} to {to} at power-off")),
                Of::OffTime => Some("off time".to_owned()),
                of => of.quantity().map(|quantity| noun(quantity).to_owned()),
            };
            let label = row
                .symbol
                .clone()
                .or(meaning.clone())
                .unwrap_or_else(|| row.label());
            if let Some(why) = &row.overruled {
                self.push(Remark::new(
                    Basis::Corrected,
                    format!("the row {label} in {} is not applied", row.unit.value.name),
                    why,
                ));
                continue;
            }
            if let Some(why) = &row.assumed {
                let subject = meaning
                    .filter(|meaning| *meaning != label)
                    .map(|meaning| format!("{label} is the {meaning}"));
                self.push(Remark::new(
                    Basis::Assumed,
                    subject.unwrap_or(label.clone()),
                    why,
                ));
            }
            if row.unit.origin.why().is_some() {
                self.fact(
                    &format!("the unit of {label} is {}", row.unit.value.name),
                    &row.unit,
                );
            }
            for (column, cell) in row.cells() {
                if cell.origin.why().is_some() {
                    self.fact(
                        &format!(
                            "{label} {column} {}",
                            if cell.is_absent() {
                                "is blank"
                            } else {
                                &cell.value.text
                            }
                        ),
                        cell,
                    );
                } else if cell.value.provisional && !cell.is_absent() {
                    self.provisional(&label);
                }
            }
        }
    }

    /// The least certain come first.
    pub fn finish(self) -> Vec<Remark> {
        let mut remarks: Vec<Remark> = Vec::new();
        for wanted in [
            Basis::Assumed,
            Basis::Corrected,
            Basis::Derived,
            Basis::Provisional,
        ] {
            for (basis, why, subjects) in self.reasons.iter().filter(|(basis, ..)| *basis == wanted)
            {
                let (named, more) = subjects.split_at(subjects.len().min(MAX_SUBJECTS));
                let between = if wanted == Basis::Provisional {
                    ", "
                } else {
                    "; "
                };
                let rest = if more.is_empty() {
                    String::new()
                } else {
                    format!("{between}{} more", more.len())
                };
                remarks.push(Remark::new(*basis, named.join(between) + &rest, why));
            }
        }
        remarks
    }
}
