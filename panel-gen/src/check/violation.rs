//! Finds the limits and polarities that a timing breaks.

use panel_core::{Active, Basis, Bus, Constraint, Edge, Quantity, Relation, Timing};
use panel_spec::Resolved;
use panel_spec::cell::{Fact, FromRaw};
use panel_spec::names::Named;
use panel_spec::sheet::Setting;
use panel_spec::timing::{Limit, Owner, amount, noun};
use serde::Serialize;

use super::symptom;
use crate::report::words;
use panel_import::config::ExistingTiming;

/// The numbers to judge, and all else that their source states.
pub(crate) struct Values {
    pub timing: Timing,
    pub stated: ExistingTiming,
}

impl Values {
    pub fn size(&self) -> (u16, u16) {
        (self.timing.h.active, self.timing.v.active)
    }
}

#[derive(Serialize)]
pub(crate) struct Violation {
    /// What is wrong, in words: `vertical total`, `HSYNC polarity`.
    pub subject: String,
    pub symbol: Option<String>,
    pub section: Option<String>,
    pub owner: Owner,
    pub found: String,
    pub required: String,
    /// For a numeric limit. `value` and `bound` are in its unit.
    pub quantity: Option<Quantity>,
    pub relation: Option<Relation>,
    pub value: Option<i64>,
    pub bound: Option<i64>,
    pub basis: Basis,
    pub why: Option<String>,
    pub symptom: String,
    /// The likely slip, or another way to mend it.
    pub hint: Option<String>,
}

impl Violation {
    fn in_words(subject: &str, found: &str, required: &str, symptom: &str) -> Self {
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
    pub fn label(&self) -> &str {
        self.symbol.as_deref().unwrap_or(&self.subject)
    }
}

/// `legal`, or `breaks TVs, HSYNC polarity`.
pub(crate) fn brief(violations: &[Violation]) -> String {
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
pub(crate) fn limits(panel: &Resolved) -> Vec<Limit> {
    let is_listed = panel
        .board_limits
        .iter()
        .any(|limit| limit.owner == Owner::Board && limit.symbol == "clock");
    let fixed = panel
        .board
        .clock
        .filter(|_| !is_listed && !has_clock_tree(panel));
    let fixed =
        fixed.map(|clock| Constraint::new(Quantity::PixelClock, Relation::Exactly, clock.0.into()));
    let listed = panel
        .rules
        .limits
        .iter()
        .chain(&panel.board_limits)
        .cloned();
    listed
        .chain(fixed.map(|fixed| Limit::new(Owner::Board, "clock", fixed)))
        .collect()
}

pub(crate) fn has_clock_tree(panel: &Resolved) -> bool {
    panel
        .clocking
        .as_ref()
        .is_some_and(|clocking| clocking.source_hz.is_some())
}

/// Where a timing is off typical on a side that its row leaves open.
pub(crate) fn unbounded(panel: &Resolved, timing: &Timing) -> impl Iterator<Item = String> {
    panel
        .rules
        .unbounded(timing)
        .into_iter()
        .map(|warning| format!("{}: {}", warning.message, warning.hints.join("; ")))
}

pub(crate) fn find(panel: &Resolved, values: &Values) -> Vec<Violation> {
    let mut violations = of_limits(panel, &limits(panel), &values.timing);
    violations.extend(
        signals(panel, &values.stated)
            .iter()
            .filter_map(|signal| signal.violation(panel)),
    );
    violations.extend(of_mapping(panel, &values.stated));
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

pub(crate) fn of_limits(panel: &Resolved, limits: &[Limit], timing: &Timing) -> Vec<Violation> {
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
            hint: symptom::slip(panel, limit, timing),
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

/// A polarity that the panel reads in its mode. `true` is active high, or sampled on the falling edge.
pub(crate) struct Signal {
    pub name: &'static str,
    /// Its property in a device tree, which is 1 for `true`.
    pub property: &'static str,
    pub required: bool,
    pub found: Option<bool>,
    /// What `required` rests on. `None` if the panel's file does not say.
    pub evidence: Option<(Basis, Option<String>)>,
    words: [&'static str; 2],
    symptom: &'static str,
    /// What a strap would have to select for the other polarity.
    opposite: Setting,
}

fn evidence<T: FromRaw>(fact: &Option<Fact<T>>) -> Option<(Basis, Option<String>)> {
    fact.as_ref()
        .map(|fact| (fact.basis(), fact.origin.why().map(str::to_owned)))
}

pub(crate) fn signals(panel: &Resolved, stated: &ExistingTiming) -> Vec<Signal> {
    let (printed, polarity) = (&panel.sheet.data.interface, &panel.polarity);
    let level =
        |name, property, required: Active, found, fact, setting: fn(Active) -> Setting, symptom| {
            Signal {
                name,
                property,
                required: required.is_high(),
                found,
                evidence: evidence(fact),
                words: ["active low", "active high"],
                symptom,
                opposite: setting(if required.is_high() {
                    Active::Low
                } else {
                    Active::High
                }),
            }
        };
    let mut signals = Vec::new();
    if panel.mode.uses_syncs() {
        let (across, down) = (
            "the picture is shifted sideways, or torn",
            "the picture is shifted up or down, or rolls",
        );
        let (h, v) = (stated.hsync_active_high, stated.vsync_active_high);
        signals.push(level(
            "HSYNC polarity",
            "hsync-active",
            polarity.hsync,
            h,
            &printed.hsync,
            Setting::HSync,
            across,
        ));
        signals.push(level(
            "VSYNC polarity",
            "vsync-active",
            polarity.vsync,
            v,
            &printed.vsync,
            Setting::VSync,
            down,
        ));
    }
    if panel.mode.uses_de() {
        let (found, symptom) = (stated.de_active_high, "the screen is blank or garbled");
        signals.push(level(
            "DE polarity",
            "de-active",
            polarity.de,
            found,
            &printed.de,
            Setting::De,
            symptom,
        ));
    }
    if panel.bus.and_then(Bus::lvds_mapping).is_none() {
        let falling = polarity.samples_on_falling_edge();
        let is_strapped = panel
            .straps
            .iter()
            .any(|strap| strap.selects == Setting::SampleEdge(polarity.sample_edge));
        signals.push(Signal {
            name: "clock edge",
            property: "pixelclk-active",
            required: falling,
            found: stated.sample_on_falling_edge,
            evidence: match (evidence(&printed.sample_edge), panel.board.sample_edge) {
                (_, Some(_)) if is_strapped => Some((Basis::Printed, None)),
                (None | Some((Basis::Assumed, _)), Some(_)) => {
                    Some((Basis::Assumed, Some("the board says so".into())))
                }
                (evidence, _) => evidence,
            },
            words: [
                "driven on the falling edge, sampled on the rising",
                "driven on the rising edge, sampled on the falling",
            ],
            symptom: "text is blurred, or pixels sparkle",
            opposite: Setting::SampleEdge(if falling { Edge::Rising } else { Edge::Falling }),
        });
    }
    signals
}

impl Signal {
    pub fn describe(&self, value: bool) -> &'static str {
        self.words[usize::from(value)]
    }

    pub fn is_violated(&self) -> bool {
        self.evidence.is_some() && self.found == Some(!self.required)
    }

    fn violation(&self, panel: &Resolved) -> Option<Violation> {
        let (basis, why) = self.evidence.clone().filter(|_| self.is_violated())?;
        let (found, required) = (self.describe(!self.required), self.describe(self.required));
        let hint = strap_hint(panel, &self.opposite).or_else(|| match self.opposite {
            Setting::SampleEdge(edge) if basis == Basis::Assumed => Some(format!(
                "if the picture is clean, the assumption is wrong: pass --sample-edge {}",
                edge.name()
            )),
            _ => None,
        });
        Some(Violation {
            basis,
            why,
            hint,
            ..Violation::in_words(self.name, found, required, self.symptom)
        })
    }
}

/// The LVDS mapping that the panel needs, by its name in a device tree.
pub(crate) fn mapping(bus: Option<Bus>) -> Option<&'static str> {
    Bus::Lvds(bus?.lvds_mapping()?).name().strip_prefix("lvds-")
}

fn of_mapping(panel: &Resolved, stated: &ExistingTiming) -> Option<Violation> {
    let required = mapping(panel.bus)?;
    let found = stated
        .data_mapping
        .as_deref()
        .filter(|&found| found != required)?;
    // JEIDA's first three lanes carry the six high bits, so an 18-bit panel reads either width.
    if (found, required) == ("jeida-24", "jeida-18") {
        return None;
    }
    let (basis, why) = evidence(&panel.sheet.data.interface.bus).unwrap_or((Basis::Printed, None));
    let selects_it = |setting: &&Setting| matches!(setting, Setting::Bus(bus) if mapping(Some(*bus)) == Some(found));
    let hint = panel
        .straps
        .iter()
        .map(|strap| &strap.selects)
        .find(selects_it)
        .and_then(|bus| strap_hint(panel, bus));
    let symptom = "colours are wrong, and gradients have bands";
    Some(Violation {
        basis,
        why,
        hint,
        ..Violation::in_words("LVDS data mapping", found, required, symptom)
    })
}

fn strap_hint(panel: &Resolved, setting: &Setting) -> Option<String> {
    levels(panel, setting).map(|levels| format!("the panel takes this too, with {levels}"))
}

/// `MODE low, DE low`: the pin levels that select a setting.
pub(crate) fn levels(panel: &Resolved, setting: &Setting) -> Option<String> {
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
