//! The bus, the mode, the polarities, and what a datasheet demands in words.

use panel_core::{Active, Basis, Bus, Link, LvdsMapping, Mode};
use panel_spec::Resolved;
use panel_spec::cell::Fact;
use panel_spec::init::Init;
use panel_spec::names::Named;
use panel_spec::sheet::Setting;

use super::point::{HARMLESS, Judgement, Points, SAME, Severity::*, Topic, UNKNOWN};
use crate::report::words;

const TOPIC: Topic = Topic::Interface;

pub(super) fn compare(a: &Resolved, b: &Resolved, points: &mut Points) {
    let buses = [a, b].map(|panel| Some(panel.bus?.name().to_owned()));
    let judgement = a.bus.zip(b.bus).map_or(UNKNOWN, |(a, b)| judge_bus(a, b));
    points.add(TOPIC, "bus", buses, judgement);

    let (modes, show) = ([Some(a.mode), Some(b.mode)], |mode: &Mode| {
        mode.name().to_owned()
    });
    points.compare(TOPIC, "mode", modes, show, |&a, &b| {
        match missing_signal(a, b) {
            Some(why) => (Fails, why),
            None => (Harmless, "B needs no signal that A does not"),
        }
    });
    init_sequence(a, b, points);
    compare_polarities(a, b, points);

    for rule in &b.sheet.data.rules {
        let is_shared = a.sheet.data.rules.contains(rule);
        let values = [is_shared.then(|| rule.to_string()), Some(rule.to_string())];
        let judgement = if is_shared {
            SAME
        } else {
            (Depends, "the board must keep to it")
        };
        points.add(TOPIC, "rule", values, judgement);
    }
}

/// Why a panel in mode `b` lacks a signal on a board that drives mode `a`.
pub(super) fn missing_signal(a: Mode, b: Mode) -> Option<&'static str> {
    if b.uses_syncs() && !a.uses_syncs() {
        Some("B needs HSYNC and VSYNC, which A does not")
    } else if b.uses_de() && !a.uses_de() {
        Some("B needs DE, which A does not")
    } else {
        None
    }
}

fn judge_bus(a: Bus, b: Bus) -> Judgement {
    let other_format = (Fails, "the controller must send another format");
    if a.link() != b.link() {
        return other_format;
    }
    let either_is = |buses: &[Bus]| buses.contains(&a) || buses.contains(&b);
    let unmapped = [Bus::Lvds, Bus::DualLvds].map(|bus| bus(LvdsMapping::Unknown));
    match a.link() {
        Link::Lvds | Link::DualLvds if either_is(&unmapped) => {
            (Unknown, "an LVDS mapping is missing")
        }
        Link::Edp | Link::Dsi if either_is(&[Bus::Edp(0), Bus::Dsi(0)]) => {
            (Unknown, "a number of lanes is missing")
        }
        _ if a == b => SAME,
        Link::Parallel if either_is(&[Bus::Gray8]) => other_format,
        Link::Parallel => (Depends, "each colour must be wired from its top bit down"),
        Link::Edp | Link::Dsi => (Fails, "the controller must use another number of lanes"),
        Link::SerialRgb | Link::Lvds | Link::DualLvds => other_format,
    }
}

fn init_sequence(a: &Resolved, b: &Resolved, points: &mut Points) {
    let sent = |init: &Init| {
        (
            init.bus,
            init.as_sent(&init.commands),
            init.as_sent(&init.exit),
        )
    };
    let judgement = match ([a.needs_init(), b.needs_init()], &a.init, &b.init) {
        ([false, false], ..) => return,
        ([false, true], ..) => (Fails, "B shows nothing until it is set up"),
        ([true, false], ..) => HARMLESS,
        (_, Some(a), Some(b)) if sent(a) == sent(b) => SAME,
        (_, Some(_), Some(_)) => (Fails, "B must be sent its own sequence"),
        _ => (Unknown, "the files do not hold both sequences"),
    };
    let values = [a, b].map(|panel| {
        let sequence = panel.init.as_ref().map(ToString::to_string);
        let text = sequence.or(panel.interface.needs_init.clone());
        Some(text.unwrap_or("none".to_owned()))
    });
    points.add(TOPIC, "init sequence", values, judgement);
}

/// A polarity or a clock edge that a panel reads in its mode.
struct Polarity {
    subject: &'static str,
    value: String,
    /// What it rests on. `None` if the panel's file does not say, and `value` is only a default.
    basis: Option<Basis>,
}

impl Polarity {
    fn show(&self) -> Option<String> {
        Some(match self.basis? {
            basis @ (Basis::Assumed | Basis::Unverified) => {
                format!("{} ({})", self.value, words(&basis))
            }
            _ => self.value.clone(),
        })
    }
}

fn polarities(panel: &Resolved) -> Vec<Polarity> {
    let (stated, chosen, link) = (&panel.interface, &panel.polarity, Link::of(panel.bus));
    let level = |subject, active: Active, fact: &Option<Fact<Active>>| Polarity {
        subject,
        value: format!("active {}", words(&active)),
        basis: fact.as_ref().map(Fact::basis),
    };
    let mut all = Vec::new();
    if panel.mode.uses_syncs() && !link.is_packetized() {
        all.push(level("HSYNC polarity", chosen.hsync, &stated.hsync));
        all.push(level("VSYNC polarity", chosen.vsync, &stated.vsync));
    }
    if panel.mode.uses_de() && !link.is_packetized() {
        all.push(level("DE polarity", chosen.de, &stated.de));
    }
    if link.has_clock_edge() {
        all.push(Polarity {
            subject: "clock edge",
            value: format!("sampled on the {} edge", chosen.sample_edge.name()),
            basis: edge_basis(panel),
        });
    }
    all
}

/// A board may choose the edge with a strap, or assume one that the datasheet does not give.
fn edge_basis(panel: &Resolved) -> Option<Basis> {
    let stated = panel.interface.sample_edge.as_ref().map(Fact::basis);
    let Some(edge) = panel.board.sample_edge else {
        return stated;
    };
    let mut straps = panel.straps.iter();
    if straps.any(|strap| strap.selects == Setting::SampleEdge(edge)) {
        Some(Basis::Printed)
    } else {
        stated.or(Some(Basis::Assumed))
    }
}

fn compare_polarities(a: &Resolved, b: &Resolved, points: &mut Points) {
    let all_of_a = polarities(a);
    for of_b in polarities(b) {
        // A signal that only B reads is a difference of mode or bus.
        let Some(of_a) = all_of_a.iter().find(|each| each.subject == of_b.subject) else {
            continue;
        };
        let values = [of_a.show(), of_b.show()];
        let judgement = match &values {
            [Some(_), Some(_)] if of_a.value == of_b.value => SAME,
            [Some(_), Some(_)] => (Fails, "the controller's setting must change"),
            _ => UNKNOWN,
        };
        points.add(TOPIC, of_b.subject, values, judgement);
    }
}
