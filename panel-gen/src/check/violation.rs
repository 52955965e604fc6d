//! What a timing breaks.

use panel_core::{Basis, Constraint, Quantity, Relation, Timing};
use panel_import::config::Notation;
use panel_spec::Resolved;
use panel_spec::cell::{Fact, FromRaw};
use panel_spec::sheet::Setting;
use panel_spec::timing::{Limit, Owner, amount, noun};
use serde::Serialize;

use super::configuration::Values;
use super::{clock, link, polarity, symptom};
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

/// The limits of the datasheet, the controller and the board. A board's `clock` is one of them
/// unless a clock tree only aims at it.
pub(super) fn limits(panel: &Resolved) -> Vec<Limit> {
    let mut limits = panel.rules.limits.clone();
    limits.extend(panel.hardware_limits().cloned());
    let is_clock = |limit: &Limit| limit.owner == Owner::Board && limit.symbol == "clock";
    if let Some(fixed) = panel.board.clock
        && !limits.iter().any(is_clock)
        && !clock::has_tree(panel)
    {
        let constraint = Constraint::new(Quantity::PixelClock, Relation::Exactly, fixed.0.into());
        limits.push(Limit::new(Owner::Board, "clock", constraint));
    }
    limits
}

pub(super) fn find(panel: &Resolved, values: &Values, notation: &Notation) -> Vec<Violation> {
    let Values { timing, stated } = values;
    let mut violations = of_limits(panel, &limits(panel), timing);
    violations.extend(clock::violation(panel, values));
    let requirements = polarity::requirements(panel).into_iter();
    violations.extend(requirements.filter_map(|each| each.violation(panel, stated, notation)));
    violations.extend(link::violations(panel, stated));
    violations.extend(values.stated.scan_flags.iter().map(|flag| Violation {
        basis: Basis::Derived,
        why: Some("the rows describe each pixel and each line being sent once a frame".to_owned()),
        ..Violation::in_words(
            "scan",
            flag,
            "progressive",
            "the picture is stretched or torn, or there is none",
        )
    }));
    violations
}

fn of_limits(panel: &Resolved, limits: &[Limit], timing: &Timing) -> Vec<Violation> {
    let violation = |limit: &Limit| {
        let constraint = &limit.constraint;
        let (quantity, relation) = (constraint.quantity, constraint.relation);
        let (value, bound) = (quantity.of(timing), constraint.bound_for(timing));
        let (mut found, mut required) = (amount(quantity, value), limit.demand());
        // The judgement is exact, and the figure is rounded.
        if found == amount(quantity, bound) {
            found = format!(
                "just {} {found}",
                if relation == Relation::AtLeast {
                    "under"
                } else {
                    "over"
                }
            );
        }
        if constraint.bound.fixed().is_none() {
            required = format!("{required}, here {}", amount(quantity, bound));
        }
        Violation {
            symbol: Some(limit.symbol.clone()).filter(|symbol| !symbol.is_empty()),
            section: limit.section.clone(),
            owner: limit.owner,
            quantity: Some(quantity),
            relation: Some(relation),
            value: Some(value),
            bound: Some(bound),
            basis: limit.basis,
            why: limit.why.clone(),
            hint: symptom::likely_mistake(panel, limit, timing),
            ..Violation::in_words(
                noun(quantity),
                &found,
                &required,
                &symptom::of_limit(panel, limit, timing),
            )
        }
    };
    limits
        .iter()
        .filter(|limit| !limit.constraint.holds(timing))
        .map(violation)
        .collect()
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
