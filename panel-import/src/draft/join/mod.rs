//! Joins the drafts of several files into one panel, such as a module's sheet and its init code.
//!
//! Each fact comes from the file that states it. Where two disagree, the datasheet's is written
//! and the other's is named in an open question.

mod power;
mod timing;

use panel_core::{BitsPerSecond, Bus, Link, LvdsMapping};
use panel_spec::cell::Unit;
use panel_spec::dsi;
use panel_spec::sheet::Of;

use super::{Draft, Mark, Question, Table};
use crate::sheet::table::cells;

/// One panel from two drafts, in either order. The datasheet, or else the first, names the part.
pub fn join(first: Draft, second: Draft) -> Draft {
    let (mut own, mut other) = match second.is_datasheet && !first.is_datasheet {
        true => (second, first),
        false => (first, second),
    };
    let their_bus = other.interface.bus;
    resolution(&mut own, &other);
    bus(&mut own, &other);
    link(&mut own, &other);
    levels(&mut own, &other);
    init(&mut own, &mut other);
    timing::join(&mut own, &mut other, their_bus);
    let their_power = std::mem::take(&mut other.power);
    let their_name = other.document.clone();
    the_rest(&mut own, other);
    power::join(&mut own, their_power, &their_name);
    own.document = format!("{} and {their_name}", own.document);
    own
}

/// Asks which of two values of a field is right. `own` is the one that is written.
fn disagree(draft: &mut Draft, other: &Draft, what: &str, [own, theirs]: [String; 2]) {
    draft.questions.push(Question {
        what: format!(
            "{} gives {what} as {own}, and {} as {theirs}",
            draft.document, other.document
        ),
        edit: format!(
            "check that both files are for this panel, keep {own} or write {theirs}, then delete \
             this line"
        ),
        place: None,
    });
}

fn resolution(own: &mut Draft, other: &Draft) {
    let sizes = [own.resolution, other.resolution];
    if own.resolution == (0, 0) {
        own.resolution = other.resolution;
    } else if ![own.resolution, (0, 0)].contains(&other.resolution) {
        let sizes = sizes.map(|(width, height)| format!("{width}x{height}"));
        disagree(own, other, "the resolution", sizes);
    }
}

fn bus(own: &mut Draft, other: &Draft) {
    let Some(theirs) = other.interface.bus else {
        return;
    };
    let is_vague = |bus: Bus| {
        matches!(bus, Bus::Dsi(0) | Bus::Edp(0)) || bus.lvds_mapping() == Some(LvdsMapping::Unknown)
    };
    let mark = match (own.interface.bus, theirs) {
        (None, _) => other.interface_marks.bus.clone(),
        (Some(bus), _) if bus.link() == theirs.link() && is_vague(bus) => {
            other.interface_marks.bus.clone()
        }
        // The init sequence tells the driver IC how many of the connector's lanes to use.
        (Some(Bus::Dsi(wired)), Bus::Dsi(used)) if (1..wired).contains(&used) => {
            let name = &other.document;
            Some(Mark::Derived(format!(
                "the connector has {wired} lanes, and {name} uses {used}"
            )))
        }
        // A board may wire fewer colour bits than the panel has.
        (Some(bus), _) if bus.link() == Link::Parallel && theirs.link() == Link::Parallel => return,
        (Some(bus), _) if bus == theirs || bus.link() == theirs.link() && is_vague(theirs) => {
            return;
        }
        (Some(bus), _) => {
            let buses = [bus, theirs].map(|bus| format!("`{bus:?}`"));
            return disagree(own, other, "the bus", buses);
        }
    };
    (own.interface.bus, own.interface_marks.bus) = (Some(theirs), mark);
}

/// A lane rate that the first has a row for is not written twice.
fn link(own: &mut Draft, other: &Draft) {
    let rows = own.tables.iter().flat_map(Table::rows);
    let printed = rows.filter(|row| row.of == Of::LaneRate).find_map(|row| {
        let bps = cells::magnitude(&row.typ.entry, &Unit::parse(&row.unit))?;
        Some(BitsPerSecond::new(bps as u64))
    });
    if let Some((ours, theirs)) = printed.or(own.dsi.lane_rate).zip(other.dsi.lane_rate)
        && ours.bps().abs_diff(theirs.bps()) > ours.bps() / 100
    {
        disagree(own, other, "the lane rate", [ours, theirs].map(dsi::mbps));
    }
    own.dsi = own.dsi.or(other.dsi);
    own.dsi.lane_rate = own.dsi.lane_rate.filter(|_| printed.is_none());
}

fn levels(own: &mut Draft, other: &Draft) {
    const ACTIVE: [&str; 2] = ["ActiveLow", "ActiveHigh"];
    type Field = fn(&mut Draft) -> (&mut Option<bool>, &mut Option<Mark>);
    let (values, marks) = (other.interface, &other.interface_marks);
    let fields: [(_, _, Field, _); 4] = [
        (
            "`hsync`",
            ACTIVE,
            |it| {
                (
                    &mut it.interface.hsync_active_high,
                    &mut it.interface_marks.hsync,
                )
            },
            (values.hsync_active_high, &marks.hsync),
        ),
        (
            "`vsync`",
            ACTIVE,
            |it| {
                (
                    &mut it.interface.vsync_active_high,
                    &mut it.interface_marks.vsync,
                )
            },
            (values.vsync_active_high, &marks.vsync),
        ),
        (
            "`de`",
            ACTIVE,
            |it| (&mut it.interface.de_active_high, &mut it.interface_marks.de),
            (values.de_active_high, &marks.de),
        ),
        (
            "`sample_edge`",
            ["Rising", "Falling"],
            |it| {
                (
                    &mut it.interface.sample_on_falling_edge,
                    &mut it.interface_marks.sample_edge,
                )
            },
            (values.sample_on_falling_edge, &marks.sample_edge),
        ),
    ];
    let is_assumed = |mark: &Option<Mark>| matches!(mark, Some(Mark::Assumed(_)));
    for (name, words, field, (theirs, their_mark)) in fields {
        let Some(theirs) = theirs else { continue };
        let (value, mark) = field(own);
        match value.filter(|_| !is_assumed(mark)) {
            None => (*value, *mark) = (Some(theirs), their_mark.clone()),
            Some(value) if value == theirs || is_assumed(their_mark) => {}
            Some(value) => {
                let both = [value, theirs].map(|it| format!("`{}`", words[usize::from(it)]));
                disagree(own, other, name, both);
            }
        }
    }
}

/// A vendor's file is more recent than the listing in its sheet, and no page breaks it up.
fn init(own: &mut Draft, other: &mut Draft) {
    if let Some((ours, theirs)) = own.init.as_ref().zip(other.init.as_ref())
        && ours.init.commands != theirs.init.commands
    {
        let (ours, theirs) = (&ours.init, &theirs.init);
        own.questions.push(Question {
            what: format!(
                "{} has an init sequence of {ours}, and {} another, of {theirs}",
                own.document, other.document
            ),
            edit: format!(
                "`init` is that of {}: delete this line to keep it, or import {} alone",
                other.document, own.document
            ),
            place: None,
        });
    }
    if other.init.is_some() {
        (own.init, own.needs_init) = (other.init.take(), None);
    }
    own.needs_init = other.needs_init.take().or(own.needs_init.take());
    own.suit_init();
    let is_stated = other.interface.bus.is_some_and(|bus| bus != Bus::Dsi(0));
    let is_selected = own
        .init
        .as_ref()
        .is_none_or(|it| it.init.selected_lanes().is_some());
    if matches!(own.interface.bus, Some(Bus::Dsi(2..)))
        && own.is_datasheet
        && !is_stated
        && !is_selected
    {
        let why = "the connector's lanes, of which the init sequence may use fewer";
        own.interface_marks
            .bus
            .get_or_insert(Mark::Assumed(why.to_owned()));
    }
}

/// What only one of the two can have, and what both keep.
fn the_rest(own: &mut Draft, other: Draft) {
    fn fill<T>(own: &mut Vec<T>, other: Vec<T>) {
        if own.is_empty() {
            *own = other;
        }
    }
    own.vendor = own.vendor.take().or(other.vendor);
    own.vendor_prefix = own.vendor_prefix.take().or(other.vendor_prefix);
    own.kernel_compatible = own.kernel_compatible.take().or(other.kernel_compatible);
    own.size_mm = own.size_mm.or(other.size_mm);
    own.backlight = own.backlight.take().or(other.backlight);
    if own.mechanics.active_area_mm.is_none() && other.mechanics.active_area_mm.is_some() {
        own.mechanics = other.mechanics;
    }
    fill(&mut own.electrical, other.electrical);
    fill(&mut own.absolute_maxima, other.absolute_maxima);
    fill(&mut own.environment, other.environment);
    fill(&mut own.connectors, other.connectors);
    own.omitted.extend(other.omitted);
    own.notes.extend(other.notes);
    own.comments.extend(other.comments);
    own.doubts.extend(other.doubts);
    own.questions.extend(other.questions);
    own.questions.retain(|question| !question.is_no_timing());
    if own.tables.is_empty() {
        let mut question = Question::no_timing();
        question.what += &format!(", and {} has none", other.document);
        own.questions.insert(0, question);
    }
}
