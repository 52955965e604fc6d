//! What the reader of a generated file must do or check before power-up, apart from its warnings.

use panel_core::Basis;
use panel_spec::Diagnostic;
use panel_spec::resolve::Topic;

use super::{Extra, Page};
use crate::text::listed;

impl Page<'_> {
    /// The sentences for the head. The foot has their reasons and figures.
    pub fn actions(&self) -> Vec<String> {
        let mut actions: Vec<String> = Vec::new();
        actions.extend(self.panel.waived().map(|it| format!("Waived: {it}")));
        if !self.is_companion {
            actions.extend(self.duties());
        }
        let doubts = self.panel.remarks.merged(is_to_be_checked);
        let doubts: Vec<String> = doubts
            .iter()
            .map(|it| it.subject.replace("; ", ", "))
            .collect();
        if !doubts.is_empty() {
            actions.push(format!("Check what is not confirmed: {}.", listed(&doubts)));
        }
        let is_unverified = |topic, basis| {
            basis == Basis::Unverified && topic != Topic::Interface && self.states_topic(topic)
        };
        if !self.panel.remarks.merged(is_unverified).is_empty() {
            actions.push("Compare the unverified values at the end with the datasheet.".to_owned());
        }
        actions
    }

    /// What it takes to light the panel, and this file does not do.
    pub(super) fn duties(&self) -> Vec<String> {
        let panel = self.panel;
        let mut duties = self.rules.duties();
        duties.extend_from_slice(&self.musts);
        let straps = panel.chosen_straps();
        if !straps.is_empty() {
            duties.push(format!("Straps: {}", straps.join(", ")));
        }
        duties.extend(self.rules.order());
        if panel.power.unknown.is_some() {
            duties.push("Look the power sequence up in the datasheet.".to_owned());
        }
        duties
    }

    /// For a consumer that sends no commands, and so `lacks` at least that. It warns, before all
    /// else, if the panel needs what the consumer lacks.
    pub fn warn_if_dark(
        &mut self,
        consumer: &str,
        mut lacks: Vec<String>,
    ) -> Option<&mut Diagnostic> {
        let panel = self.panel;
        if panel.needs_init() {
            lacks.insert(0, "an init sequence".to_owned());
            self.rules.keep_extra(Extra::InitSequence);
            self.rules.keep_extra(Extra::MissingInit);
        }
        if lacks.is_empty() {
            return None;
        }
        let message = format!(
            "{consumer} alone cannot light this panel, which also needs {}",
            listed(&lacks)
        );
        self.warnings
            .insert(self.earlier_warnings, Diagnostic::warning(message));
        self.warnings.get_mut(self.earlier_warnings)
    }
}

/// A wrong edge, polarity or bus shows on no instrument but the panel, so these go into the head.
fn is_to_be_checked(topic: Topic, basis: Basis) -> bool {
    topic == Topic::Interface && matches!(basis, Basis::Assumed | Basis::Unverified)
}
