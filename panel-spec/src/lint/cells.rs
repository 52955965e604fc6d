//! What is wrong in one cell or one row.

use crate::cell::{Cell, Content, Decimal, Dimension, Round, Unit};
use crate::sheet::{Block, Datasheet, Of, Placed};
use crate::{At, LintLog};

/// The cell's number, if it has one that can be trusted.
fn readable(cell: &Cell, unit: &Unit, at: At, report: &mut LintLog<'_>) -> Option<Decimal> {
    let fault = match &cell.value.content {
        Content::Invalid(fault) => (**fault).clone(),
        Content::Number(number) => match unit.check_comma(*number) {
            Ok(()) => return Some(*number),
            Err(fault) => fault,
        },
        _ => return None,
    };
    report.error(at, fault.message, fault.hint);
    None
}

pub(super) fn row(row: &Placed<'_>, report: &mut LintLog<'_>) {
    let before = report.errors();
    plain(
        &row.celsius,
        "°C",
        -273..=1000,
        row.at.field("celsius"),
        report,
    );
    for (field, cell) in row.cells() {
        readable(cell, &row.unit.value, row.at.field(field), report);
    }
    for (field, why) in [("assumed", &row.assumed), ("overruled", &row.overruled)] {
        if why.as_ref().is_some_and(|why| why.trim().is_empty()) {
            report.error(
                row.at.field(field),
                "this mark gives no reason",
                "say why, since every output repeats it",
            );
        }
    }
    if row.overruled.is_some() {
        return;
    }
    let cells_are_readable = report.errors() == before;
    placement(row, report);
    if unit(row, report) && cells_are_readable {
        // One wrong unit makes every cell implausible, so the first is enough.
        let fault = row
            .cells()
            .into_iter()
            .find_map(|(field, cell)| Some((field, implausible(row, field, cell.number()?)?)));
        if let Some((field, (message, hint))) = fault {
            report.error(row.at.field(field), message, hint);
        }
    }
    if cells_are_readable {
        order(row, report);
    }
}

fn placement(row: &Placed<'_>, report: &mut LintLog<'_>) {
    let home = match &row.of {
        Of::Other => return,
        Of::LaneRate => Some(Block::Timing),
        of if of.quantity().is_some() || of.is_signal() => Some(Block::Timing),
        of => of.is_power().then_some(Block::Power),
    };
    if home != Some(row.block).filter(|block| matches!(block, Block::Timing | Block::Power)) {
        let hint = match home {
            Some(Block::Timing) => "move it to a table in `timing`",
            Some(_) => "move it to `power.rows`",
            None => "move it to a table in `electrical`, `environment`, `optics` or `backlight`",
        };
        report.error(
            row.at.field("of"),
            format!("a row of `{:?}` has no effect here", row.of),
            hint,
        );
    }
    if row.of == Of::Supply && row.symbol.is_none() && report.is_intact(row.at, 1) {
        report.error(
            row.at,
            "this supply has no symbol",
            "the symbol names the rail: add one such as `symbol: \"VDD\"`",
        );
    }
}

/// Whether the unit fits the row's kind.
fn unit(row: &Placed<'_>, report: &mut LintLog<'_>) -> bool {
    let (unit, wanted) = (&row.unit.value, row.of.dimensions());
    if wanted.is_empty()
        || unit
            .dimension
            .is_some_and(|dimension| wanted.contains(&dimension))
        || row.cells().iter().all(|(_, cell)| cell.is_absent())
    {
        return true;
    }
    let other_kind = match (&row.of, unit.dimension) {
        (Of::HTotal, Some(Dimension::Time)) => "; for a line's time, use `of: LinePeriod`",
        (Of::VTotal, Some(Dimension::Time)) => "; for a frame's time, use `of: FramePeriod`",
        (Of::Clock, Some(Dimension::Time)) => "; for a clock's period, use `of: ClockPeriod`",
        _ => "; if the sheet is wrong, write Corrected(to: .., printed: .., why: ..)",
    };
    let hint = format!("it takes {}{other_kind}", Unit::names(wanted).join(", "));
    match (unit.name.as_str(), unit.dimension) {
        ("", _) if !report.is_intact(row.at, 1) => {}
        ("", _) => report.error(
            row.at,
            "this row has no unit",
            format!("it takes {}", Unit::names(wanted).join(", ")),
        ),
        (name, None) => report.error(row.at.field("unit"), format!("unknown unit `{name}`"), hint),
        (name, Some(_)) => report.error(
            row.at.field("unit"),
            format!("`{name}` is the wrong kind of unit for `{:?}`", row.of),
            hint,
        ),
    }
    false
}

/// The powers of ten, in Hz, s, V or A, between which every panel's values lie.
fn magnitudes(row: &Placed<'_>) -> Option<(i32, i32)> {
    Some(match (&row.of, row.unit.value.dimension?) {
        (Of::ClockHigh | Of::ClockLow, Dimension::Percent) => (0, 2),
        (Of::InverterMargin, _) => (2, 3),
        (Of::Clock, _) => (5, 9),
        (Of::LaneRate, _) => (7, 10),
        (Of::ClockPeriod, _) => (-9, -5),
        (Of::LinePeriod, _) => (-6, -3),
        (Of::LineRate, _) => (3, 6),
        (Of::RefreshRate, _) => (0, 3),
        (Of::FramePeriod, _) => (-3, 0),
        (Of::Setup | Of::Hold | Of::ClockHigh | Of::ClockLow, _) => (-10, -6),
        (Of::Supply | Of::InputLow | Of::InputHigh | Of::InputVoltage, _) => (-1, 2),
        (Of::LedVoltage, _) => (0, 3),
        (Of::LampVoltage | Of::LampStartVoltage | Of::InverterVoltage, _) => (1, 4),
        (Of::SupplyCurrent(_), _) => (-9, 1),
        (Of::LedCurrent | Of::LowestEvenCurrent, _) => (-4, 1),
        (Of::LampCurrent, _) => (-4, -1),
        (Of::LampFrequency | Of::PwmFrequency, _) => (1, 7),
        (Of::OperatingTemperature | Of::StorageTemperature, _) => (-1, 3),
        (of, Dimension::Time) if of.is_power() => (-9, 1),
        (of, _) if of.is_power() => (-1, 3),
        _ => return None,
    })
}

/// A message and a hint, if no panel has this value.
fn implausible(row: &Placed<'_>, field: &str, number: Decimal) -> Option<(String, &'static str)> {
    let unit = &row.unit.value;
    let is_count = row
        .of
        .quantity()
        .is_some_and(|quantity| quantity.parts().is_some());
    let is_signed = matches!(
        unit.dimension,
        Some(Dimension::Voltage | Dimension::Temperature)
    ) || row.of.dimensions().is_empty()
        || row.of.is_signal();
    let size = number.scaled(unit.exponent + 12, Round::Nearest).abs();
    Some(if number.billionths() < 0 && !is_signed {
        (
            format!("`{:?}` cannot be negative", row.of),
            "check the cell; a negative rail's current is written without its sign",
        )
    } else if is_count && number.places() == 3 {
        (
            format!("`{number}` is ambiguous as a count: its point may group thousands"),
            "write it without the point",
        )
    } else if is_count && number.whole().is_none() {
        (
            format!("`{number}` is not a whole number of {}s", unit.name),
            "check the row's unit",
        )
    } else if size == 0 && row.of.quantity().is_some() && !is_count && field != "min" {
        (
            format!("`{:?}` cannot be 0", row.of),
            "leave a blank cell out",
        )
    } else if let Some((low, high)) = magnitudes(row).filter(|&(low, high)| {
        size != 0
            && !(10_i128.pow((low + 12) as u32)..=10_i128.pow((high + 12) as u32)).contains(&size)
    }) {
        let too_large = size > 10_i128.pow(((low + high) / 2 + 12) as u32);
        let message = format!(
            "{number} {} is too {} for `{:?}`",
            unit.name,
            if too_large { "large" } else { "small" },
            row.of
        );
        (
            message,
            "the unit may be off by a factor of 1,000; if the sheet is wrong, write \
             Corrected(to: .., printed: .., why: ..)",
        )
    } else {
        return None;
    })
}

fn order(row: &Placed<'_>, report: &mut LintLog<'_>) {
    let [min, typ, max, exactly] = row.cells();
    if let Some((field, _)) = [min, typ, max]
        .into_iter()
        .find(|(_, cell)| !cell.is_absent())
        .filter(|_| !exactly.1.is_absent())
    {
        return report.error(
            row.at.field(field),
            format!("this row has both `exactly` and `{field}`"),
            "`exactly` stands for all three columns",
        );
    }
    let numbers: Vec<(&str, Decimal)> = row
        .by_meaning()
        .ascending()
        .into_iter()
        .filter_map(|column| Some((column.field, column.cell.number()?)))
        .collect();
    let steps = || numbers.windows(2).map(|pair| (pair[0], pair[1]));
    if let Some(((low, above), (high, below))) =
        steps().find(|(a, b)| a.1.billionths() > b.1.billionths())
    {
        let hint = match (
            row.descending,
            steps().all(|(a, b)| a.1.billionths() >= b.1.billionths()),
        ) {
            (true, _) => "this row is marked `descending`, so `min` is its highest value",
            (false, true) => {
                "if each column of the table is one consistent set, add `descending: true`"
            }
            (false, false) => {
                "check the cells against the sheet; if it is wrong, write Corrected(to: .., \
                 printed: .., why: ..)"
            }
        };
        report.error(
            row.at.field(low),
            format!("{}: {low} {above} is above {high} {below}", row.label()),
            hint,
        );
    }
}

/// A cell that takes a number within a range, and no formula.
pub(super) fn plain(
    cell: &Cell,
    unit: &str,
    range: std::ops::RangeInclusive<i128>,
    at: At,
    report: &mut LintLog<'_>,
) -> Option<Decimal> {
    if cell.is_absent() {
        return None;
    }
    if cell.formula().is_some() {
        report.error(
            at,
            format!("`{}` is not a number", cell.value.text),
            format!("this field takes a plain number, in {unit}"),
        );
    }
    let number = readable(cell, &Unit::parse(unit), at, report)?;
    if !range.contains(&number.scaled(0, Round::Down)) {
        report.error(
            at,
            format!("{number} {unit} is out of range here"),
            format!("the field is in {unit}: the value may be off by a factor of 1,000"),
        );
        return None;
    }
    Some(number)
}

/// The cells that stand outside rows and `mechanics`.
pub(super) fn outside_rows(sheet: &Datasheet, report: &mut LintLog<'_>) {
    let mut check =
        |cell: &Cell, unit: &str, max: i128, at: At| plain(cell, unit, 0..=max, at, report);
    for (at, connector) in At::top("connectors").each(&sheet.connectors) {
        check(&connector.pitch_mm, "mm", 20, at.field("pitch_mm"));
    }
    for (at, point) in sheet
        .backlight
        .iter()
        .flat_map(|block| At::top("backlight").field("dimming").each(&block.dimming))
    {
        check(&point.control_v, "V", 100, at.field("control_v"));
        check(&point.led_ma, "mA", 10_000, at.field("led_ma"));
    }
    for (at, test) in sheet
        .reliability
        .iter()
        .flat_map(|block| At::top("reliability").field("tests").each(&block.tests))
    {
        check(&test.hours, "h", 1_000_000, at.field("hours"));
        check(&test.cycles, "cycles", 1_000_000_000, at.field("cycles"));
    }
    for (at, limit) in sheet
        .inspection
        .iter()
        .flat_map(|block| At::top("inspection").field("limits").each(&block.limits))
    {
        check(&limit.spacing_mm, "mm", 1000, at.field("spacing_mm"));
    }
}
