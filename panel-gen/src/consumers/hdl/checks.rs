//! The datasheet's rows as Verilog conditions on what `monitor.v.tera` measures.

use panel_core::{Basis, Constraint, Quantity, Relation};
use panel_spec::Resolved;
use panel_spec::cell::{Cell, Decimal, Dimension};
use panel_spec::resolve::Wire;
use panel_spec::sheet::{Of, Placed};
use panel_spec::timing::{Limit, noun};
use serde::Serialize;

use crate::text::comment;

/// The longest text from a file that a message holds. The template's `TEXT` has room for two.
const TEXT_MAX: usize = 56;

/// The arguments of one call of the task `violation`, and when to make it.
#[derive(Serialize)]
struct Check {
    id: usize,
    /// Which `judge_` task holds it.
    task: &'static str,
    broken: String,
    row: String,
    quantity: String,
    value: String,
    unit: &'static str,
    demand: String,
    bound: String,
}

#[derive(Default, Serialize)]
pub(super) struct Checks {
    judged: Vec<Check>,
    /// The rows that the wires cannot show.
    unjudged: Vec<String>,
}

impl Checks {
    pub fn of(panel: &Resolved) -> Self {
        let mut checks = Self::default();
        // A limit with no place is the resolver's own, such as a clock above 0.
        for limit in panel
            .rules
            .limits
            .iter()
            .filter(|limit| limit.place.is_some())
        {
            let row = label(&limit.symbol, limit.section.as_deref(), limit.basis);
            checks.add(
                timing_check(panel, limit, &row),
                format!("{row}: {}", noun(limit.constraint.quantity)),
            );
        }
        let rows = panel.timing_rows();
        let is_clock = |row: &&Placed<'_>| matches!(row.of, Of::Clock | Of::ClockPeriod);
        let symbols = rows
            .iter()
            .filter(is_clock)
            .filter_map(|row| row.row.symbol.as_deref());
        let periods: Vec<&str> = symbols
            .map(|symbol| symbol.strip_prefix("1/").unwrap_or(symbol))
            .collect();
        for row in rows.iter().filter(|row| row.of.is_signal()) {
            for (cell, relation) in [
                (row.lower(), Relation::AtLeast),
                (row.upper(), Relation::AtMost),
            ] {
                if !cell.is_absent() {
                    let name = label(&row.label(), row.section, row.basis(cell));
                    let check = signal_bound(row, cell, &periods)
                        .and_then(|bound| signal_check(panel, row, &name, relation, cell, bound));
                    checks.add(
                        check,
                        format!(
                            "{name}: {}",
                            text(row.name.as_deref().unwrap_or("signal quality"))
                        ),
                    );
                }
            }
        }
        checks
    }

    fn add(&mut self, check: Option<Check>, otherwise: String) {
        match check {
            Some(check) => self.judged.push(Check {
                id: self.judged.len(),
                ..check
            }),
            None if self.unjudged.last() != Some(&otherwise) => self.unjudged.push(otherwise),
            None => {}
        }
    }
}

/// Text from a file, safe in a Verilog string and in a comment.
fn text(text: &str) -> String {
    comment(text)
        .replace('"', "'")
        .chars()
        .take(TEXT_MAX)
        .collect()
}

/// `TVs (section 8-1, assumed)`.
fn label(symbol: &str, section: Option<&str>, basis: Basis) -> String {
    let section = section.map(|section| format!("section {section}"));
    let basis = (basis != Basis::Printed).then(|| format!("{basis:?}").to_lowercase());
    let notes = section
        .into_iter()
        .chain(basis)
        .collect::<Vec<_>>()
        .join(", ");
    let symbol = if symbol.is_empty() {
        "Datasheet".to_owned()
    } else {
        text(symbol)
    };
    if notes.is_empty() {
        symbol
    } else {
        format!("{symbol} ({})", text(&notes))
    }
}

/// `at most`, or `at most TH-664 =`. The bound's value follows it in the message.
fn demand(relation: Relation, formula: Option<&str>) -> String {
    let words = match relation {
        Relation::AtLeast => "at least",
        Relation::AtMost => "at most",
        _ => "exactly",
    };
    formula.map_or_else(
        || words.to_owned(),
        |formula| format!("{words} {} =", text(formula)),
    )
}

/// A real literal: `value` times 10^`exponent`.
fn real(value: i128, exponent: i32) -> String {
    let digits = Decimal::from_scaled(value, exponent).to_string();
    if digits.contains('.') {
        digits
    } else {
        format!("{digits}.0")
    }
}

/// `h_total - h_sync - 1`, from multiples of measured values and a constant.
fn sum(terms: &[(i64, String)], constant: i64) -> String {
    let terms = terms
        .iter()
        .filter(|(factor, _)| *factor != 0)
        .map(|(factor, name)| match factor.abs() {
            1 => (*factor, name.clone()),
            times => (*factor, format!("{times} * {name}")),
        });
    let size = constant.unsigned_abs();
    let number = if size > i32::MAX as u64 {
        format!("{size}.0")
    } else {
        size.to_string()
    };
    let mut out = String::new();
    for (sign, term) in terms.chain((constant != 0).then_some((constant, number))) {
        out += match (out.is_empty(), sign < 0) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        out += &term;
    }
    if out.is_empty() { "0".to_owned() } else { out }
}

fn timing_check(panel: &Resolved, limit: &Limit, row: &str) -> Option<Check> {
    let Constraint {
        quantity,
        relation,
        bound,
        ..
    } = limit.constraint;
    let formula = limit.formula.as_deref().filter(|_| bound.fixed().is_none());
    let check = |task, broken, value, unit, bound| Check {
        id: 0,
        task,
        broken,
        row: row.to_owned(),
        quantity: noun(quantity).to_owned(),
        value,
        unit,
        demand: demand(relation, formula),
        bound,
    };
    let Some(parts) = quantity.parts() else {
        let (task, value, unit, exponent) = match quantity {
            Quantity::PixelClock => ("clock", "pixel_mhz", "MHz", -6),
            Quantity::LinePeriod => ("line", "line_ns / 1e3", "us", -6),
            Quantity::RefreshRate => ("frame", "1e9 / frame_ns", "Hz", -3),
            _ => return None,
        };
        let bound = real(bound.constant.into(), exponent);
        let (under, over) = (
            format!("below({value}, {bound})"),
            format!("below({bound}, {value})"),
        );
        let broken = match relation {
            Relation::AtLeast => under,
            Relation::AtMost => over,
            _ => format!("{under} || {over}"),
        };
        return Some(check(task, broken, value.to_owned(), unit, bound));
    };

    let (axis, active) = if quantity.is_vertical() {
        ('v', panel.timing.v.active)
    } else {
        ('h', panel.timing.h.active)
    };
    let factors = [0, bound.front_porch, bound.sync, bound.back_porch].map(i64::from);
    let needs_split = [parts, factors]
        .iter()
        .any(|[_, front, _, back]| front != back);
    let needs_sync = needs_split
        || [parts, factors]
            .iter()
            .any(|[_, front, sync, _]| front != sync);
    if needs_sync && !panel.mode.uses_syncs() {
        return None;
    }
    // What the front and back porches share is written with the total, which the syncs alone show.
    let terms = |[own, front, sync, back]: [i64; 4]| {
        let total = if front == back { front } else { 0 };
        let factors = [
            total,
            own - total,
            front - total,
            sync - total,
            back - total,
        ];
        let names =
            ["total", "active", "front", "sync", "back"].map(|name| format!("{axis}_{name}"));
        factors.into_iter().zip(names).collect::<Vec<_>>()
    };
    let (task, value) = match quantity {
        Quantity::VSyncToHSyncEnd => ("frame", "vsync_to_hsync_end".to_owned()),
        _ => (
            if quantity.is_vertical() {
                "frame"
            } else {
                "line"
            },
            sum(&terms(parts), 0),
        ),
    };
    // The bound's constant already holds the active part.
    let mut bound_terms = terms(factors);
    let (actives, _) = bound_terms.remove(1);
    let bound = sum(&bound_terms, bound.constant + actives * i64::from(active));
    let sign = match relation {
        Relation::AtLeast => "<",
        Relation::AtMost => ">",
        Relation::Exactly => "!=",
        _ => return None,
    };
    let guard = if needs_split {
        format!("{axis}_split && ")
    } else {
        String::new()
    };
    let unit = match panel.bus {
        _ if quantity.is_vertical() => "lines",
        Some(bus) if bus.clocks_per_pixel() > 1 => "pixels",
        _ => "clocks",
    };
    Some(check(
        task,
        format!("{guard}{value} {sign} {bound}"),
        value,
        unit,
        bound,
    ))
}

/// A cell in ns, or in percent. A formula may name only the clock's period.
fn signal_bound(row: &Placed<'_>, cell: &Cell, periods: &[&str]) -> Option<String> {
    let is_duty = is_percent(row);
    let exponent = if is_duty {
        0
    } else {
        row.unit.value.exponent + 9
    };
    let number = |number: Decimal, exponent| {
        real(
            number.scaled(exponent + 3, panel_spec::cell::Round::Nearest),
            -3,
        )
    };
    let Some(formula) = cell.formula() else {
        return Some(number(cell.number()?, exponent));
    };
    let mut terms = Vec::new();
    for (factor, symbol) in &formula.terms {
        if is_duty || !periods.contains(&symbol.as_str()) {
            return None;
        }
        let is_one = factor.whole() == Some(1);
        terms.push(if is_one {
            "clock_ns".to_owned()
        } else {
            format!("{factor} * clock_ns")
        });
    }
    terms.push(number(formula.constant, exponent));
    Some(terms.join(" + ").replace("+ -", "- "))
}

fn signal_check(
    panel: &Resolved,
    row: &Placed<'_>,
    name: &str,
    relation: Relation,
    cell: &Cell,
    bound: String,
) -> Option<Check> {
    let (task, quantity, value, unit) = match row.of {
        _ if !panel.link().has_clock_edge() => return None,
        Of::ClockLow if is_percent(row) => (
            "clock",
            "clock's low share",
            "100 * clock_low_ns / clock_ns",
            "%",
        ),
        Of::ClockDuty | Of::ClockHigh if is_percent(row) => (
            "clock",
            "clock's duty",
            "100 * clock_high_ns / clock_ns",
            "%",
        ),
        Of::ClockHigh => ("clock", "clock's high time", "clock_high_ns", "ns"),
        Of::ClockLow => ("clock", "clock's low time", "clock_low_ns", "ns"),
        Of::Setup => ("setup", "set-up time", "setup_ns", "ns"),
        Of::Hold => ("hold", "hold time", "hold_ns", "ns"),
        Of::SyncSkew if panel.mode.uses_syncs() => {
            ("frame", "lag of VSYNC behind HSYNC", "sync_skew_ns", "ns")
        }
        _ => return None,
    };
    let guard = if matches!(row.of, Of::Setup | Of::Hold) {
        wire_guard(panel, row)?
    } else {
        String::new()
    };
    let tolerance = if unit == "%" {
        "100 * TOLERANCE_NS / clock_ns"
    } else {
        "TOLERANCE_NS"
    };
    let test = if relation == Relation::AtLeast {
        format!("+ {tolerance} <")
    } else {
        format!("- {tolerance} >")
    };
    Some(Check {
        id: 0,
        task,
        broken: format!("{guard}{value} {test} {bound}"),
        row: name.to_owned(),
        quantity: quantity.to_owned(),
        value: value.to_owned(),
        unit,
        demand: demand(relation, cell.formula().map(|_| cell.value.text.as_str())),
        bound,
    })
}

fn is_percent(row: &Placed<'_>) -> bool {
    row.unit.value.dimension == Some(Dimension::Percent)
}

/// Narrows a set-up or hold row to its wires. `None` if it is only for the data, or for wires that
/// the mode does not read.
fn wire_guard(panel: &Resolved, row: &Placed<'_>) -> Option<String> {
    let wires = Wire::of_row(row);
    if wires == Wire::ALL {
        return Some(String::new());
    }
    let judged = wires
        .into_iter()
        .filter(|&wire| wire != Wire::Data && wire.is_read_in(panel.mode));
    let tests: Vec<String> = judged
        .map(|wire| format!("pin == {}", wire.words()[0]))
        .collect();
    match tests.as_slice() {
        [] => None,
        [test] => Some(format!("{test} && ")),
        _ => Some(format!("({}) && ", tests.join(" || "))),
    }
}
