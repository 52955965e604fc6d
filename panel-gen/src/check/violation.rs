//! What a timing breaks.

use panel_core::{Basis, Quantity, Relation};
use panel_spec::Resolved;
use panel_spec::cell::{Fact, FromRaw};
use panel_spec::sheet::Setting;
use panel_spec::timing::Owner;
use serde::Serialize;

use crate::report::words;

/// What a requirement rests on, with the reason if it is not simply printed.
pub(super) type Evidence = (Basis, Option<String>);

/// One limit or polarity that a timing breaks.
#[derive(Clone, Debug, Serialize)]
pub struct Violation {
    pub(super) subject: String,
    pub(super) symbol: Option<String>,
    pub(super) section: Option<String>,
    pub(super) owner: Owner,
    pub(super) found: String,
    pub(super) required: String,
    /// For a numeric limit. `value` and `bound` are in its unit.
    pub(super) quantity: Option<Quantity>,
    pub(super) relation: Option<Relation>,
    pub(super) value: Option<i64>,
    pub(super) bound: Option<i64>,
    pub(super) basis: Basis,
    pub(super) why: Option<String>,
    pub(super) symptom: String,
    /// The likely mistake, or another way to mend it.
    pub(super) hint: Option<String>,
}

impl Violation {
    /// What is wrong, in words, such as `vertical total` or `HSYNC polarity`.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// The symbol of the datasheet's row, if a row sets the limit.
    pub fn symbol(&self) -> Option<&str> {
        self.symbol.as_deref()
    }

    /// What the timing has, with its unit.
    pub fn found(&self) -> &str {
        &self.found
    }

    /// What it must have.
    pub fn required(&self) -> &str {
        &self.required
    }

    /// What is likely to be seen on the screen.
    pub fn symptom(&self) -> &str {
        &self.symptom
    }

    pub(super) fn in_words(subject: &str, found: &str, required: &str, symptom: &str) -> Self {
        Self {
            subject: subject.to_owned(),
            symbol: None,
            section: None,
            owner: Owner::Datasheet,
            found: found.to_owned(),
            required: required.to_owned(),
            quantity: None,
            relation: None,
            value: None,
            bound: None,
            basis: Basis::Printed,
            why: None,
            symptom: symptom.to_owned(),
            hint: None,
        }
    }

    /// The row's symbol, or else the subject.
    fn label(&self) -> &str {
        self.symbol.as_deref().unwrap_or(&self.subject)
    }
}

/// `legal`, or `breaks TVs, HSYNC polarity`.
pub(super) fn brief(violations: &[Violation]) -> String {
    let mut labels: Vec<&str> = violations.iter().map(Violation::label).collect();
    labels.dedup();
    if labels.is_empty() {
        "legal".to_owned()
    } else {
        format!("breaks {}", labels.join(", "))
    }
}

pub(super) fn evidence<T: FromRaw>(fact: &Option<Fact<T>>) -> Option<Evidence> {
    fact.as_ref()
        .map(|fact| (fact.basis(), fact.origin.why().map(str::to_owned)))
}

pub(super) fn strap_hint(panel: &Resolved, setting: &Setting) -> Option<String> {
    strap_levels(panel, setting).map(|levels| format!("the panel takes this too, with {levels}"))
}

/// `MODE low, DE low`: the pin levels that select a setting.
pub(super) fn strap_levels(panel: &Resolved, setting: &Setting) -> Option<String> {
    let strap = panel
        .sheet
        .data
        .straps
        .iter()
        .find(|strap| strap.selects == *setting && !strap.pins.is_empty())?;
    let pins: Vec<String> = strap
        .pins
        .iter()
        .map(|(pin, level)| format!("{pin} {}", words(level)))
        .collect();
    Some(pins.join(", "))
}
