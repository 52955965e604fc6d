//! Judges the polarity of the syncs and DE, and the clock's edge.

use panel_core::{Active, Basis, Edge};
use panel_import::display::{FoundTiming, Level, Notation, Signal};
use panel_spec::Resolved;
use panel_spec::names::Named;
use panel_spec::sheet::Setting;

use super::configuration::Values;
use super::sequence;
use super::violation::{Evidence, Violation, evidence, strap_hint};

/// A polarity that the panel reads in its mode. See [`Signal`] for what `true` is.
pub(super) struct Requirement {
    pub signal: Signal,
    pub level: bool,
    /// `None` if the panel's file does not say, so that `level` is only the usual one.
    pub evidence: Option<Evidence>,
}

pub(super) fn requirements(panel: &Resolved, values: &Values) -> Vec<Requirement> {
    let selected = values
        .init
        .sequence()
        .map(|it| sequence::decisive(it).selected_levels());
    let (printed, polarity) = (&panel.interface, &panel.polarity);
    let has_levels = !panel.link().is_packetized();
    let of_signal = |signal| {
        let (is_read, level, evidence) = match signal {
            Signal::HSync => (
                panel.mode.uses_syncs(),
                polarity.hsync.is_high(),
                evidence(&printed.hsync),
            ),
            Signal::VSync => (
                panel.mode.uses_syncs(),
                polarity.vsync.is_high(),
                evidence(&printed.vsync),
            ),
            Signal::De => (
                panel.mode.uses_de(),
                polarity.de.is_high(),
                evidence(&printed.de),
            ),
            Signal::ClockEdge => (
                panel.link().has_clock_edge(),
                polarity.samples_on_falling_edge(),
                edge_evidence(panel),
            ),
        };
        // The edge is the sequence's, unless a board that works says otherwise. Boards also work with
        // other syncs than their sequence selects, so there it only widens what is legal.
        let selected = selected
            .as_ref()
            .and_then(|all| all[signal as usize].as_ref())
            .filter(|selected| {
                let is_sent = values.stated.levels[signal].known() == Some(selected.level);
                is_sent || (signal == Signal::ClockEdge && panel.board.sample_edge.is_none())
            });
        let (level, evidence) = selected.map_or((level, evidence), |selected| {
            let why = format!("the file's command {} selects it", selected.command);
            (selected.level, Some((Basis::Derived, Some(why))))
        });
        (has_levels && is_read).then_some(Requirement {
            signal,
            level,
            evidence,
        })
    };
    Signal::ALL.into_iter().filter_map(of_signal).collect()
}

fn edge_evidence(panel: &Resolved) -> Option<Evidence> {
    let chosen = Setting::SampleEdge(panel.polarity.sample_edge);
    let is_strapped = panel.straps.iter().any(|strap| strap.selects == chosen);
    match (
        evidence(&panel.interface.sample_edge),
        panel.board.sample_edge,
    ) {
        (_, Some(_)) if is_strapped => Some((Basis::Printed, None)),
        (None | Some((Basis::Assumed, _)), Some(_)) => {
            Some((Basis::Assumed, Some("the board says so".into())))
        }
        (evidence, _) => evidence,
    }
}

impl Requirement {
    fn describe(&self, level: bool) -> &'static str {
        match (self.signal, level) {
            (Signal::ClockEdge, true) => "driven on the rising edge, sampled on the falling",
            (Signal::ClockEdge, false) => "driven on the falling edge, sampled on the rising",
            (_, true) => "active high",
            (_, false) => "active low",
        }
    }

    fn symptom(&self) -> &'static str {
        match self.signal {
            Signal::HSync => "the picture is shifted sideways, or torn",
            Signal::VSync => "the picture is shifted up or down, or rolls",
            Signal::De => "the screen is blank or garbled",
            Signal::ClockEdge => "text is blurred, or pixels sparkle",
        }
    }

    /// What a strap would have to select for the other polarity.
    fn opposite(&self) -> Setting {
        let active = if self.level {
            Active::Low
        } else {
            Active::High
        };
        match self.signal {
            Signal::HSync => Setting::HSync(active),
            Signal::VSync => Setting::VSync(active),
            Signal::De => Setting::De(active),
            Signal::ClockEdge if self.level => Setting::SampleEdge(Edge::Rising),
            Signal::ClockEdge => Setting::SampleEdge(Edge::Falling),
        }
    }

    pub fn is_violated(&self, stated: &FoundTiming) -> bool {
        self.evidence.is_some() && stated.levels[self.signal] == Level::Known(!self.level)
    }

    pub fn mend(&self, timing: &mut FoundTiming) {
        timing.levels[self.signal] = Level::Known(self.level);
    }

    pub fn violation(
        &self,
        panel: &Resolved,
        stated: &FoundTiming,
        notation: &Notation,
    ) -> Option<Violation> {
        let (basis, why) = self.evidence.clone().filter(|_| self.is_violated(stated))?;
        let mut hints = Vec::new();
        let mut mended = stated.clone();
        self.mend(&mut mended);
        if notation.changes(stated, &mended).is_empty() {
            hints.push(format!("no {} setting changes it", notation.name));
        }
        hints.extend(
            strap_hint(panel, &self.opposite()).or_else(|| match self.opposite() {
                Setting::SampleEdge(edge) if basis == Basis::Assumed => Some(format!(
                    "if the picture is clean, the assumption is wrong: pass --sample-edge {}",
                    edge.name()
                )),
                _ => None,
            }),
        );
        let (found, required) = (self.describe(!self.level), self.describe(self.level));
        Some(Violation {
            basis,
            why,
            hint: (!hints.is_empty()).then(|| hints.join("; ")),
            ..Violation::in_words(self.signal.name(), found, required, self.symptom())
        })
    }

    /// Why it is not judged, if it is not.
    pub fn gap(&self, stated: &FoundTiming) -> Option<String> {
        let needed = self.describe(self.level);
        let why = match &stated.levels[self.signal] {
            _ if self.evidence.is_none() => "the panel's file does not give it".to_owned(),
            Level::Known(_) => return None,
            Level::NotGiven | Level::Hidden(_) => format!("not given; it must be {needed}"),
            Level::Undecided(why) => format!("{why}; on the wire it must be {needed}"),
            Level::Unconfirmed(level) => format!(
                "the tree says {}, but its driver is not known and may not read that; on the \
                 wire it must be {needed}",
                self.describe(*level)
            ),
        };
        Some(format!("{}: {why}", self.signal.name()))
    }
}
