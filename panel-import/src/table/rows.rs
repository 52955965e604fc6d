//! Reads the rows under a heading, filling in what merged cells leave empty.

use panel_spec::cell::{self, Content, Unit};

use super::columns::{Cells, Columns};
use super::lines::Line;
use super::vocabulary::{self, Axis, Dimension, Label, Meaning, Role};
use super::{Entry, Kind, Scope, quantity, titles};
use crate::draft::Row;

/// What earlier lines pass on to the next row.
#[derive(Default)]
pub(super) struct Rows {
    columns: Option<Columns>,
    /// The title over the table is about something else, such as a serial port.
    is_foreign: bool,
    above: Label,
    unit_above: Unit,
    /// Whether the sheet prints a dash where it has no value, so that an empty cell is a merged one.
    uses_dashes: bool,
    /// Whether the active size stands under min, as the value of a merged cell does.
    has_merged_cells: bool,
    /// Where the rows start that have one value and two empty cells.
    lone_values: Vec<usize>,
}

impl Rows {
    pub fn start(&mut self, columns: Columns) {
        self.columns = Some(columns);
        self.above = Label {
            group: std::mem::take(&mut self.above.group),
            ..Label::default()
        };
        self.unit_above = Unit::default();
    }

    pub fn has_heading(&self) -> bool {
        self.columns.is_some()
    }

    pub fn title(&mut self, title: &str, heads_table: bool) {
        // `Clock`, over some rows of a serial port's table, is that port's clock.
        let stays = self.is_foreign && !heads_table && !vocabulary::names_an_axis(title);
        self.is_foreign = stays || titles::is_foreign(title);
        self.above = Label {
            group: if vocabulary::is_group(title) {
                title
            } else {
                ""
            }
            .to_owned(),
            ..Label::default()
        };
    }

    /// What a line gives: a row for each set of values, or why it gives none. `None` before any heading.
    pub fn read(&mut self, line: &Line, scope: &Scope) -> Option<Vec<(Scope, Kind)>> {
        let mut columns = self.columns.take()?;
        let read = columns
            .sort(&line.cells)
            .and_then(|cells| self.rows(&columns, cells, line, scope));
        self.columns = Some(columns);
        Some(read.unwrap_or_else(|why| vec![(scope.clone(), Kind::NotUnderstood(why))]))
    }

    fn rows(
        &mut self,
        columns: &Columns,
        mut cells: Cells,
        line: &Line,
        scope: &Scope,
    ) -> Result<Vec<(Scope, Kind)>, String> {
        let mut scope = scope.clone();
        let label = self.label(&mut cells, &mut scope);
        let unit = self.unit(&mut cells, &label)?;
        self.uses_dashes |= columns.has_bounds()
            && cells
                .values
                .iter()
                .flatten()
                .flatten()
                .any(|cell| cell.content == Content::Blank);
        if self.is_foreign {
            return Err("its table is about another interface".to_owned());
        }
        let (meaning, unit) = self.meaning(&label, unit)?;
        let (quantities, role) = match meaning {
            Meaning::Count(axis, role) => (vec![quantity(axis, role)], Some((axis, role))),
            Meaning::Named(quantities) => (quantities.to_vec(), None),
        };
        let mut rows = Vec::new();
        let mut beside = None;
        for (set, values) in columns.sets.iter().zip(cells.values) {
            let spanning = beside.take().filter(|_| values.iter().all(Option::is_none));
            let assumed = spanning
                .is_some()
                .then(|| "its empty cells are taken as merged with those to their left".to_owned());
            let values = beside.insert(spanning.unwrap_or(values)).clone();
            let mut scope = scope.clone();
            scope.resolution = titles::resolution(&set.title).or(scope.resolution);
            scope.modes = Some(titles::modes(&set.title))
                .filter(|modes| !modes.is_empty())
                .unwrap_or(scope.modes);
            if rows.iter().any(|(other, _)| *other == scope) {
                return Err("no resolution or mode tells its sets of values apart".to_owned());
            }
            if matches!(values, [Some(_), None, None] | [None, Some(_), None])
                && columns.sets.len() == 1
            {
                self.lone_values.push(line.span.start);
            }
            self.has_merged_cells |= matches!(
                (&values, role),
                ([Some(_), None, None], Some((_, Role::Active)))
            );
            let values = values.map(Option::unwrap_or_default);
            values
                .iter()
                .try_for_each(|value| check(value, &unit, role.is_some()))?;
            if values.iter().all(|value| value.content == Content::Blank) {
                continue;
            }
            for of in &quantities {
                let mut row = Row {
                    of: of.clone(),
                    cells: values.clone(),
                    unit: unit.name.clone(),
                    ..Row::default()
                };
                (row.name, row.symbol, row.note) =
                    (label.name.clone(), label.symbol.clone(), cells.note.clone());
                row.assumed.clone_from(&assumed);
                if cells.is_merged || matches!(role, Some((_, Role::Active))) {
                    make_exact(&mut row);
                }
                match role {
                    Some((_, Role::Start)) => {
                        row.assumed =
                            Some("taken to count from the leading edge of VSYNC".to_owned())
                    }
                    Some((_, Role::SyncToDe)) => {
                        row.assumed =
                            Some("taken to count from the trailing edge of HSYNC".to_owned())
                    }
                    _ => {}
                }
                rows.push((scope.clone(), Kind::Row(Box::new(row), role)));
            }
        }
        if rows.is_empty() {
            Err("it has no values".to_owned())
        } else {
            Ok(rows)
        }
    }

    /// The row's name and symbol, or those above it if its own cells are merged with them.
    fn label(&mut self, cells: &mut Cells, scope: &mut Scope) -> Label {
        let mut names = Vec::new();
        let mut modes = Vec::new();
        for &name in &cells.names {
            let (named, name) = titles::split_mode(name);
            modes = if named.is_empty() { modes } else { named };
            names.push(name);
        }
        let has_own_cell = names.last().is_some_and(|name| !name.is_empty());
        let spans_all = !has_own_cell && names.first().is_some_and(|name| !name.is_empty());
        // A mode in a merged cell holds for the rows beside that cell.
        if modes.is_empty() && cells.names.first().is_none_or(|name| name.is_empty()) {
            modes.clone_from(&self.above.modes);
        }
        if !modes.is_empty() {
            scope.modes.clone_from(&modes);
        }
        if let (only, "") = titles::split_mode(&cells.note)
            && !only.is_empty()
        {
            scope.modes = only;
        }
        names.retain(|name| !name.is_empty());
        let mut label = Label {
            modes,
            symbol: cells.symbol.trim_matches('-').to_owned(),
            ..self.above.clone()
        };
        match names[..] {
            _ if label.symbol.is_empty()
                && !has_own_cell
                && names.iter().all(|name| vocabulary::is_group(name)) =>
            {
                label.symbol.clone_from(&self.above.symbol);
            }
            [] if label.symbol == self.above.symbol || vocabulary::is_group(&label.name) => {}
            [] => label.name.clear(),
            [name] => {
                label.name = name.to_owned();
                if spans_all {
                    label.group.clear();
                }
            }
            [ref group @ .., name] => {
                (label.group, label.name) = (group.join(" "), name.to_owned())
            }
        }
        // A table without a symbol column may have symbols for names.
        let (first, rest) = label.name.split_once(' ').unwrap_or((&label.name, ""));
        if label.symbol.is_empty() && vocabulary::is_symbol(first) && !vocabulary::is_group(first) {
            (label.symbol, label.name) = (first.to_owned(), rest.trim_matches('"').to_owned());
        }
        self.above = label.clone();
        label
    }

    /// The unit in its own cell, after the name as in `Clock (MHz)`, or after each value.
    fn unit(&mut self, cells: &mut Cells, label: &Label) -> Result<Unit, String> {
        let mut unit = cells.unit.clone();
        if unit.name.is_empty() {
            let bracketed = label
                .name
                .rsplit_once(['(', '['])
                .map(|(_, unit)| Unit::parse(unit.trim_end_matches([')', ']'])));
            unit = bracketed
                .filter(|unit| {
                    unit.dimension.is_some()
                        && !label.name.ends_with("(H)")
                        && !label.name.ends_with("(V)")
                })
                .unwrap_or(unit);
            for value in cells.values.iter_mut().flatten().flatten() {
                let (number, suffix) = value
                    .text
                    .split_at(value.text.find(char::is_alphabetic).unwrap_or(0));
                let own = Unit::parse(suffix);
                if !number.is_empty()
                    && own.dimension.is_some()
                    && cell::Decimal::looks_like(number)
                {
                    if !unit.name.is_empty() && unit != own {
                        return Err("its values are in different units".to_owned());
                    }
                    (*value, unit) = (
                        cell::Entry {
                            provisional: value.provisional,
                            ..cell::Entry::parse(number)
                        },
                        own,
                    );
                }
            }
        } else {
            self.unit_above = unit.clone();
        }
        Ok(unit)
    }

    /// What the row bounds, and in which unit: its own, that of a merged cell, or a plain count.
    fn meaning(&self, label: &Label, unit: Unit) -> Result<(Meaning, Unit), String> {
        let with = |unit: &Unit| {
            Some((
                vocabulary::meaning(label, Some(dimension(unit)?))?,
                unit.clone(),
            ))
        };
        let why = |unit: &Unit| {
            let dimensions = [
                Dimension::Frequency,
                Dimension::Time,
                Dimension::Count(Axis::H),
                Dimension::Count(Axis::V),
            ];
            match dimensions
                .into_iter()
                .any(|dimension| vocabulary::meaning(label, Some(dimension)).is_some())
            {
                true if unit.name.is_empty() => "it has no unit".to_owned(),
                true => format!("`{}` is not a unit that such a row can have", unit.name),
                false => "its name and symbol are not those of a known timing row".to_owned(),
            }
        };
        if !unit.name.is_empty() {
            return with(&unit).ok_or_else(|| why(&unit));
        }
        let counted = || match vocabulary::meaning(label, None)? {
            Meaning::Count(Axis::V, role) => {
                Some((Meaning::Count(Axis::V, role), Unit::parse("line")))
            }
            meaning => Some((meaning, Unit::parse("clock"))),
        };
        // A period under the clock's row is a count that has lost its unit, and no frequency.
        let above = with(&self.unit_above).filter(|(_, unit)| {
            unit.dimension != Some(cell::Dimension::Frequency) || counted().is_none()
        });
        above.or_else(counted).ok_or_else(|| why(&unit))
    }

    /// Makes a value exact whose cell was merged across min, typ and max.
    pub fn spread_merged_values(&self, entries: &mut [Entry]) {
        for entry in entries
            .iter_mut()
            .filter(|entry| self.lone_values.contains(&entry.span.start))
        {
            match &mut entry.kind {
                Kind::Row(row, _) if row.is_exact || row.of.is_signal() => {}
                Kind::Row(row, _) if self.uses_dashes => make_exact(row),
                Kind::Row(row, _)
                    if self.has_merged_cells && row.cells[0].content != Content::Blank =>
                {
                    row.assumed = Some(
                        "taken as a minimum, though its cell may be merged with the empty ones"
                            .to_owned(),
                    );
                }
                _ => {}
            }
        }
    }
}

fn dimension(unit: &Unit) -> Option<Dimension> {
    Some(match unit.dimension? {
        cell::Dimension::Frequency => Dimension::Frequency,
        cell::Dimension::Time => Dimension::Time,
        cell::Dimension::Percent => Dimension::Percent,
        cell::Dimension::Clocks | cell::Dimension::Pixels => Dimension::Count(Axis::H),
        cell::Dimension::Lines => Dimension::Count(Axis::V),
        _ => return None,
    })
}

fn check(value: &cell::Entry, unit: &Unit, is_count: bool) -> Result<(), String> {
    let explain = |fault: &cell::Fault| format!("{}; {}", fault.message, fault.hint);
    match &value.content {
        Content::Invalid(fault) => Err(explain(fault)),
        Content::Number(number) if is_count && number.whole().is_none() => Err(format!(
            "`{number}` is not a whole number of {}s",
            unit.name
        )),
        Content::Number(number) => unit.check_comma(*number).map_err(|fault| explain(&fault)),
        _ => Ok(()),
    }
}

/// Makes a row's value the only one allowed, if it has just one.
fn make_exact(row: &mut Row) {
    let mut given = row
        .cells
        .iter()
        .filter(|cell| cell.content != Content::Blank);
    if let (Some(value), None) = (given.next().cloned(), given.next()) {
        row.cells = [Default::default(), value, Default::default()];
        row.is_exact = true;
    }
}

/// Leaves out the rows whose formulas use a symbol that no remaining row defines.
pub(super) fn drop_unknown_formulas(entries: &mut [Entry]) {
    // Dropping a row may take a symbol from another.
    loop {
        let symbols = entries
            .iter()
            .filter_map(Entry::row)
            .map(|row| row.symbol.trim_start_matches("1/").to_owned());
        let symbols: std::collections::HashSet<String> = symbols.collect();
        let mut is_settled = true;
        for entry in entries.iter_mut() {
            let unknown = entry
                .row()
                .into_iter()
                .flat_map(|row| &row.cells)
                .find_map(|cell| match &cell.content {
                    Content::Formula(formula) => formula
                        .terms
                        .iter()
                        .map(|(_, symbol)| symbol)
                        .find(|symbol| !symbols.contains(*symbol)),
                    _ => None,
                });
            if let Some(symbol) = unknown {
                entry.kind = Kind::NotUnderstood(format!(
                    "`{symbol}` is neither a number nor the symbol of a row"
                ));
                is_settled = false;
            }
        }
        if is_settled {
            return;
        }
    }
}
