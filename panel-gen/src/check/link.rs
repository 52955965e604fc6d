//! Judges how the pixels travel: the LVDS mapping, the number of LVDS links, and DSI lanes.

use panel_core::{Basis, Bus, Link, LvdsMapping};
use panel_import::display::FoundTiming;
use panel_spec::Resolved;
use panel_spec::names::Named;
use panel_spec::sheet::Setting;

use super::violation::{Violation, evidence, strap_hint};

const MAPPING: &str = "LVDS data mapping";
const LINKS: &str = "LVDS links";

fn known_mapping(bus: Option<Bus>) -> Option<LvdsMapping> {
    bus?.lvds_mapping()
        .filter(|&mapping| mapping != LvdsMapping::Unknown)
}

/// A mapping by its name in a device tree.
fn mapping_name(bus: Option<Bus>) -> Option<&'static str> {
    Bus::Lvds(known_mapping(bus)?).name().strip_prefix("lvds-")
}

fn stated_mapping(stated: &FoundTiming) -> Option<&str> {
    stated
        .foreign_mapping
        .as_deref()
        .or(mapping_name(stated.bus))
}

fn link_count(link: Link) -> Option<&'static str> {
    match link {
        Link::Lvds => Some("one link"),
        Link::DualLvds => Some("two links"),
        Link::Parallel | Link::SerialRgb | Link::Edp | Link::Dsi => None,
    }
}

/// The mapping that is given and the one that is needed, if they clash.
fn wrong_mapping<'a>(panel: &Resolved, stated: &'a FoundTiming) -> Option<(&'a str, &'static str)> {
    let pair = (stated_mapping(stated)?, mapping_name(panel.bus)?);
    // JEIDA's first three lanes carry the six high bits, so an 18-bit panel reads either width.
    (pair.0 != pair.1 && pair != ("jeida-24", "jeida-18")).then_some(pair)
}

fn wrong_count(panel: &Resolved, stated: &FoundTiming) -> Option<(&'static str, &'static str)> {
    let pair = (link_count(Link::of(stated.bus))?, link_count(panel.link())?);
    (stated.has_link_count && pair.0 != pair.1).then_some(pair)
}

fn wrong_lanes(panel: &Resolved, stated: &FoundTiming) -> Option<(u8, u8)> {
    match (stated.bus?, panel.bus?) {
        (Bus::Dsi(found @ 1..), Bus::Dsi(required @ 1..)) if found != required => {
            Some((found, required))
        }
        _ => None,
    }
}

pub(super) fn violations(panel: &Resolved, stated: &FoundTiming) -> Vec<Violation> {
    let (basis, why) = evidence(&panel.interface.bus).unwrap_or((Basis::Printed, None));
    let violation = |subject, found: &str, required: &str, symptom| Violation {
        basis,
        why: why.clone(),
        ..Violation::in_words(subject, found, required, symptom)
    };
    let mut violations = Vec::new();
    if let Some((found, required)) = wrong_mapping(panel, stated) {
        let selects_it = |setting: &&Setting| match setting {
            Setting::Bus(bus) => mapping_name(Some(*bus)) == Some(found),
            _ => false,
        };
        let mut settings = panel.straps.iter().map(|strap| &strap.selects);
        violations.push(Violation {
            hint: settings
                .find(selects_it)
                .and_then(|bus| strap_hint(panel, bus)),
            ..violation(
                MAPPING,
                found,
                required,
                "colours are wrong, and gradients have bands",
            )
        });
    }
    if let Some((found, required)) = wrong_count(panel, stated) {
        let symptom = "every other column is missing or doubled, or there is no picture";
        violations.push(violation(LINKS, found, required, symptom));
    }
    if let Some((found, required)) = wrong_lanes(panel, stated) {
        let symptom = "there is no picture, unless the init sequence selects this many lanes";
        violations.push(violation(
            "DSI lanes",
            &found.to_string(),
            &required.to_string(),
            symptom,
        ));
    }
    violations
}

/// Changes what is wrong with the bus of `timing`, and nothing else.
pub(super) fn mend(panel: &Resolved, timing: &mut FoundTiming) {
    let is_mapping_wrong = wrong_mapping(panel, timing).is_some();
    let is_count_wrong = wrong_count(panel, timing).is_some();
    if wrong_lanes(panel, timing).is_some() {
        timing.bus = panel.bus;
    } else if is_mapping_wrong || is_count_wrong {
        let source = |is_wrong: bool| if is_wrong { panel.bus } else { timing.bus };
        let mapping = known_mapping(source(is_mapping_wrong)).unwrap_or(LvdsMapping::Unknown);
        timing.bus = Some(match Link::of(source(is_count_wrong)) {
            Link::DualLvds => Bus::DualLvds(mapping),
            _ => Bus::Lvds(mapping),
        });
    }
}

fn kind(link: Link) -> &'static str {
    match link {
        Link::Parallel => "parallel RGB",
        Link::SerialRgb => "serial RGB",
        Link::Lvds | Link::DualLvds => "LVDS",
        Link::Edp => "eDP",
        Link::Dsi => "DSI",
    }
}

/// Says so if the configuration is for another kind of link than the panel's.
pub(super) fn bridge(panel: &Resolved, stated: &FoundTiming) -> Option<String> {
    let (sent, taken) = (kind(stated.bus?.link()), kind(panel.bus?.link()));
    (sent != taken).then(|| {
        format!(
            "the link: the configuration is for {sent} and the panel takes {taken}, so a bridge \
             must stand between them"
        )
    })
}

/// What is not judged.
pub(super) fn gaps(panel: &Resolved, stated: &FoundTiming) -> Vec<String> {
    let mut gaps = Vec::from_iter(bridge(panel, stated));
    let Some(count) = link_count(panel.link()) else {
        return gaps;
    };
    match (mapping_name(panel.bus), stated_mapping(stated)) {
        (None, _) => gaps.push(format!("{MAPPING}: the panel's file does not give it")),
        (Some(required), None) => gaps.push(format!("{MAPPING}: not given; it must be {required}")),
        (Some(_), Some(_)) => {}
    }
    if panel.link() == Link::DualLvds && !stated.has_link_count {
        gaps.push(format!(
            "{LINKS}: the configuration does not count them; the panel needs {count}"
        ));
    }
    gaps
}
