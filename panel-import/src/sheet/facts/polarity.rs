//! Polarities and the sampling edge, where a pin's description or a sentence states them.

use panel_core::PinRole;

use super::flat::{Found, Part, each_row, key, mentions};
use super::pattern::Pattern;
use super::roles;
use crate::draft::{Connector, Draft, Mark};
use crate::sheet::vocabulary::pins::{ACTIVE_HIGH, ACTIVE_LOW, EITHER_LEVEL, UNSURE};

/// Whether a description says "active high" or "active low", and not both.
fn is_active_high(said: &str) -> Option<bool> {
    let (high, low) = (mentions(said, ACTIVE_HIGH), mentions(said, ACTIVE_LOW));
    (high != low && !mentions(said, EITHER_LEVEL) && !mentions(said, UNSURE)).then_some(high)
}

fn is_sampled_on_falling_edge(said: &str) -> Option<bool> {
    if !said.contains("edge") {
        return None;
    }
    let falling = mentions(said, "falling negativeedge");
    let rising = mentions(said, "rising positiveedge");
    let is_about_sampling = mentions(said, "latch sampl fetch captur isread");
    (falling != rising && is_about_sampling && !mentions(said, UNSURE)).then_some(falling)
}

/// The first statement, if all agree.
fn agreed(statements: Vec<Found<bool>>) -> Option<Found<bool>> {
    let first = statements.first()?;
    statements
        .iter()
        .all(|other| other.value == first.value)
        .then(|| first.clone())
}

type Reader = fn(&str) -> Option<bool>;

/// What a connector's descriptions say of its pins with this function.
fn of_connector(connector: &Connector, role: PinRole, read: Reader) -> Vec<Found<bool>> {
    let pins = connector.pins.iter().filter(|pin| pin.role == role);
    let statements = pins.filter_map(|pin| {
        Some(Found {
            value: read(&key(&pin.note))?,
            place: connector.place.clone()?,
            is_from_picture: pin.name_mark.is_some(),
        })
    });
    statements.collect()
}

/// What a table of signals without pin numbers, as a driver chip has, says of one of them.
fn of_signal_list(parts: &[Part], role: PinRole, read: Reader) -> Vec<Found<bool>> {
    let rows = each_row(parts).filter(|(part, _)| part.is_table);
    let statements = rows.filter_map(|(part, row)| {
        let name = row.fields.first()?;
        if name.text.len() > 8 || !name.text.starts_with(char::is_uppercase) {
            return None;
        }
        let value = read(&row.key)?;
        (roles::role(&name.text, &row.text, None) == role).then(|| part.found(row, value))
    });
    statements.collect()
}

/// What a chip's prose says of a signal: it names it in brackets, as in `Data enable (DE)`, and
/// goes on to "This is active high". The paragraph may run over the end of a page.
fn of_prose(parts: &[Part], bracketed: &str) -> Vec<Found<bool>> {
    const MOST_LINES: usize = 8;
    static LEVEL: Pattern = Pattern::new(r"this(?:signal)?isa?n?(?:active)?(low|high)");
    let starts = parts.iter().enumerate().filter(|(_, part)| {
        let mut rows = part.rows.iter();
        !part.is_table && rows.any(|row| row.key.contains(bracketed))
    });
    let statements = starts.filter_map(|(at, part)| {
        let lines = each_row(&parts[at..]).take(MOST_LINES);
        let text: String = lines.map(|(_, row)| row.key.as_str()).collect();
        let (_, rest) = text.split_once(bracketed)?;
        // The next bracket names another signal.
        let level = LEVEL.group(rest.split('(').next()?)?;
        Some(part.found(part.rows.first()?, level == "high"))
    });
    statements.collect()
}

/// The sentences that say on which edge of a clock, which `names` matches, the data is taken.
fn edges_in_prose(parts: &[Part], names: &Pattern) -> Vec<Found<bool>> {
    let edges = each_row(parts).filter_map(|(part, row)| {
        let is_falling = is_sampled_on_falling_edge(&row.key)?;
        names.matches(&row.key).then(|| part.found(row, is_falling))
    });
    edges.collect()
}

/// Fills what the timing table has not said. A driver chip, which has no connector, may have
/// registers or pins that change all of these, so what its sheet states is marked as assumed.
pub(super) fn add(draft: &mut Draft, parts: &[Part]) {
    static ANY_CLOCK: Pattern = Pattern::new(r"data.*edgeof(?:the)?(?:[dp]|dot)?(?:clk|clock)");
    // A chip has other clocks too.
    static PIXEL_CLOCK: Pattern = Pattern::new(r"edgeof(?:the)?(?:[dp]|dot)(?:clk|clock)");
    let connector = draft.connectors.first();
    let of_pins = |role: PinRole, read: Reader| match connector {
        Some(connector) => of_connector(connector, role, read),
        None => of_signal_list(parts, role, read),
    };
    let level = |role: PinRole, bracketed: &str| {
        let mut statements = of_pins(role, is_active_high);
        if connector.is_none() && statements.is_empty() {
            statements = of_prose(parts, bracketed);
        }
        statements
    };
    let mut edges = of_pins(PinRole::Clock, is_sampled_on_falling_edge);
    match connector {
        None => edges.extend(edges_in_prose(parts, &PIXEL_CLOCK)),
        Some(connector) if connector.pins.iter().any(|pin| pin.role == PinRole::Clock) => {
            edges.extend(edges_in_prose(parts, &ANY_CLOCK));
        }
        Some(_) => {}
    }
    let (values, marks) = (&mut draft.interface, &mut draft.interface_marks);
    let fields = [
        (
            "hsync",
            level(PinRole::HSync, "(hsync)"),
            &mut values.hsync_active_high,
            &mut marks.hsync,
        ),
        (
            "vsync",
            level(PinRole::VSync, "(vsync)"),
            &mut values.vsync_active_high,
            &mut marks.vsync,
        ),
        (
            "de",
            level(PinRole::De, "(de)"),
            &mut values.de_active_high,
            &mut marks.de,
        ),
        (
            "sample_edge",
            edges,
            &mut values.sample_on_falling_edge,
            &mut marks.sample_edge,
        ),
    ];
    for (name, statements, value, mark) in fields {
        if let Some(found) = agreed(statements).filter(|_| value.is_none()) {
            let why = format!(
                "stated on {}, but a register or a pin may change it",
                found.place
            );
            let of_chip = connector.is_none().then_some(Mark::Assumed(why));
            (*value, *mark) = (Some(found.value), found.mark().or(of_chip));
            draft.comments.push((
                "interface",
                format!("`{name}` is stated on {}.", found.place),
            ));
        }
    }
}
