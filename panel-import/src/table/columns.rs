//! Finds a table's heading, and the name, symbol, values and unit in each row under it.

use panel_spec::cell::{Content, Entry, Unit};

use super::lines::{is_number, words};
use super::titles::resolution;

const MAX_SETS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    /// Min, typ or max, as 0, 1 or 2.
    Bound(usize),
    /// One column whose cells hold a value or `min/typ/max`.
    Values,
    Symbol,
    Unit,
    Note,
    Name,
    Unknown,
}

impl Heading {
    pub fn of(cell: &str) -> Self {
        let words = words(cell);
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let bound = |word: &str| match word {
            "min" | "minimum" => Some(0),
            "typ" | "typical" | "type" | "nom" | "nominal" => Some(1),
            "max" | "maximum" => Some(2),
            _ => None,
        };
        match words[..] {
            [word] | [word, "value"] if bound(word).is_some() => {
                bound(word).map_or(Self::Unknown, Self::Bound)
            }
            ["value" | "values" | "spec" | "specification"] | ["min", "typ", "max"] => Self::Values,
            ["symbol" | "symbols" | "sym" | "symb"] => Self::Symbol,
            ["unit" | "units"] => Self::Unit,
            [
                "note" | "notes" | "remark" | "remarks" | "comment" | "comments" | "condition"
                | "conditions",
                ..,
            ]
            | ["test", "condition" | "conditions"] => Self::Note,
            []
            | [
                "item" | "items" | "parameter" | "parameters" | "signal" | "name" | "description"
                | "characteristics",
                ..,
            ] => Self::Name,
            [_] if resolution(cell).is_some() => Self::Values,
            _ => Self::Unknown,
        }
    }
}

/// The columns that hold one set of values. A table has several sets if it covers several resolutions.
pub(super) struct Set {
    /// What stands over the set.
    pub title: String,
    /// The columns of min, typ and max, or `None` for one column that holds all three.
    bounds: Option<[Option<usize>; 3]>,
    first: usize,
}

pub(super) struct Columns {
    pub sets: Vec<Set>,
    headings: Vec<Heading>,
    /// The last column that holds a value.
    last: usize,
    /// How many cells the previous row had, and how far it had slipped.
    previous: (usize, isize),
}

/// One row, sorted into its parts.
pub(super) struct Cells<'a> {
    pub names: Vec<&'a str>,
    pub symbol: &'a str,
    /// Min, typ and max for each set. `None` is an empty cell, as against a dash.
    pub values: Vec<[Option<Entry>; 3]>,
    /// Whether the row has one cell in place of those three.
    pub is_merged: bool,
    pub unit: Unit,
    pub note: String,
}

impl<'a> Cells<'a> {
    fn new(
        names: Vec<&'a str>,
        symbol: &'a str,
        unit: &'a str,
        notes: impl Iterator<Item = &'a str>,
    ) -> Self {
        let (unit, mark) = split_unit(unit);
        let notes: Vec<&str> = notes
            .chain([mark])
            .filter(|note| !matches!(*note, "" | "-"))
            .collect();
        Self {
            names,
            symbol,
            values: Vec::new(),
            is_merged: false,
            unit,
            note: notes.join("; "),
        }
    }
}

impl Columns {
    /// Reads `row` as a heading. `above` completes a heading of two rows, such as `Values` over
    /// `Min | Typ | Max`; the flag says whether it did.
    pub fn read(row: &[String], above: &[String]) -> Option<(Self, bool)> {
        if let Some(joined) = join_short_row(row, above) {
            return Self::read(&joined, &[]).map(|(columns, _)| (columns, true));
        }
        let own: Vec<Heading> = row.iter().map(|cell| Heading::of(cell)).collect();
        let bounds = own
            .iter()
            .filter(|heading| matches!(heading, Heading::Bound(_)))
            .count();
        let labelled = own
            .iter()
            .any(|heading| matches!(heading, Heading::Symbol | Heading::Unit));
        let has_figures = row.iter().any(|cell| is_number(cell));
        let named = row.len() > 1
            && !row[0].is_empty()
            && matches!(own[0], Heading::Name | Heading::Values);
        let is_heading = match bounds {
            0 => (labelled || named) && own[1..].contains(&Heading::Values),
            1 => labelled,
            _ => true,
        };
        if has_figures || !is_heading {
            return None;
        }
        let is_label = |cell: &String| {
            matches!(Heading::of(cell), Heading::Symbol | Heading::Unit)
                || resolution(cell).is_some()
        };
        let stacked = bounds > 0
            && above.iter().filter(|cell| !cell.is_empty()).count() > 1
            && above.iter().any(is_label)
            && !above.iter().any(|cell| is_number(cell));
        let over = |column: usize| {
            above
                .get(column)
                .filter(|_| stacked)
                .map_or("", String::as_str)
        };
        let mut headings: Vec<Heading> = (0..row.len().max(if stacked { above.len() } else { 0 }))
            .map(|column| match row.get(column) {
                Some(cell) if !cell.is_empty() => own[column],
                _ => Heading::of(over(column)),
            })
            .collect();
        // A corner cell such as `min/typ/max` describes the others; the names stand under it.
        if headings[0] == Heading::Values {
            headings[0] = Heading::Name;
        }
        // Under a `Symbol` that is merged over two columns, the first goes on with the name.
        if let Some(at) = headings
            .iter()
            .position(|&heading| heading == Heading::Symbol)
            && row.get(at + 1).is_some_and(String::is_empty)
            && over(at + 1).is_empty()
            && matches!(headings.get(at + 2), Some(Heading::Bound(_)))
        {
            headings.swap(at, at + 1);
        }
        let mut sets: Vec<Set> = Vec::new();
        let mut last = 0;
        for (column, heading) in headings.iter().enumerate() {
            match (
                *heading,
                sets.last_mut().and_then(|set| set.bounds.as_mut()),
            ) {
                (Heading::Bound(at), Some(bounds)) if bounds[at].is_none() => {
                    bounds[at] = Some(column)
                }
                (Heading::Bound(at), _) => {
                    let bounds = Some(std::array::from_fn(|index| (index == at).then_some(column)));
                    sets.push(Set {
                        title: String::new(),
                        bounds,
                        first: column,
                    });
                }
                (Heading::Values, _) if bounds == 0 => sets.push(Set {
                    title: row[column].clone(),
                    bounds: None,
                    first: column,
                }),
                _ => continue,
            }
            last = column;
            if let Some(set) = sets.last_mut().filter(|set| set.title.is_empty()) {
                set.title = over(column).to_owned();
            }
        }
        (1..=MAX_SETS).contains(&sets.len()).then_some((
            Self {
                sets,
                headings,
                last,
                previous: (0, 0),
            },
            stacked,
        ))
    }

    /// Whether min, typ and max have columns of their own.
    pub fn has_bounds(&self) -> bool {
        self.sets[0].bounds.is_some()
    }

    fn find(&self, heading: Heading) -> Option<usize> {
        self.headings.iter().position(|&other| other == heading)
    }

    /// Sorts the cells of a row. Merged cells often push a copied row a column to either side, so
    /// the row is lined up on its unit.
    pub fn sort<'a>(&mut self, row: &'a [String]) -> Result<Cells<'a>, String> {
        let cell = |column: Option<usize>| {
            column
                .and_then(|column| row.get(column))
                .map_or("", String::as_str)
        };
        let Some(unit_at) = self.find(Heading::Unit) else {
            return self.shifted(row, 0);
        };
        let is_unit = |shift: &isize| {
            split_unit(cell(unit_at.checked_add_signed(*shift)))
                .0
                .dimension
                .is_some()
        };
        let shifts: &[isize] = if unit_at > self.last {
            &[0, 1, 2, -1, -2]
        } else {
            &[0]
        };
        // A row whose unit is merged with the one above has slipped as far as that row.
        let inherited = if self.previous.0 == row.len() {
            self.previous.1.max(0)
        } else {
            0
        };
        let shift = shifts.iter().copied().find(is_unit).unwrap_or(inherited);
        self.previous = (row.len(), shift);
        if shift >= 0 {
            return self.shifted(row, shift);
        }
        // One merged value, and fewer empty cells after it than it spans.
        let unit_at = unit_at.saturating_add_signed(shift);
        let mut filled = row[..unit_at]
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, text)| !text.is_empty());
        if let (Some((at, value)), Some((_, before)), [_]) =
            (filled.next(), filled.next(), &self.sets[..])
            && is_number(value)
            && !matches!(
                Entry::parse(before).content,
                Content::Number(_) | Content::Blank
            )
        {
            let (names, symbol) = self.label(&row[..at], self.sets[0].first);
            let values = vec![[Some(Entry::parse(value)), None, None]];
            return Ok(Cells {
                values,
                is_merged: true,
                ..Cells::new(
                    names,
                    symbol,
                    &row[unit_at],
                    row[unit_at + 1..].iter().map(String::as_str),
                )
            });
        }
        self.shifted(row, shift)
    }

    /// The names and the symbol in `cells`, which stand where the first `width` headings do.
    fn label<'a>(&self, cells: &'a [String], width: usize) -> (Vec<&'a str>, &'a str) {
        let (mut names, mut symbol) = (Vec::new(), "");
        for (column, cell) in cells.iter().enumerate() {
            let heading = (column + width)
                .checked_sub(cells.len())
                .map_or(Heading::Name, |at| self.headings[at]);
            match heading {
                Heading::Symbol => symbol = cell,
                Heading::Name | Heading::Unknown => names.push(cell.as_str()),
                _ => {}
            }
        }
        (names, symbol)
    }

    fn shifted<'a>(&self, row: &'a [String], shift: isize) -> Result<Cells<'a>, String> {
        let cell = |column: usize| {
            column
                .checked_add_signed(shift)
                .and_then(|at| row.get(at))
                .map_or("", String::as_str)
        };
        let entry = |text: &str| (!text.is_empty()).then(|| Entry::parse(text));
        let values = self.sets.iter().map(|set| {
            match (
                set.bounds,
                &cell(set.first).split('/').collect::<Vec<_>>()[..],
            ) {
                (Some(bounds), _) => Ok(bounds.map(|column| entry(cell(column?)))),
                (None, [""]) => Ok([None, None, None]),
                (None, &[min, typ, max]) => {
                    Ok([min, typ, max].map(|text| Some(Entry::parse(text))))
                }
                (None, &[typ]) => Ok([Some(Entry::default()), entry(typ), Some(Entry::default())]),
                (None, _) => Err(format!(
                    "`{}` is neither one value nor min/typ/max",
                    cell(set.first)
                )),
            }
        });
        let values = values.collect::<Result<_, _>>()?;
        let width = self.sets[0].first;
        let label = row
            .get(..width.saturating_add_signed(shift))
            .ok_or("it has too few cells")?;
        let (mut names, mut symbol) = self.label(label, width);
        // The columns may come in any order.
        let on_the_right = |heading| self.find(heading).filter(|&column| column > width);
        let name_at = on_the_right(Heading::Name);
        names.extend(name_at.map(cell));
        symbol = on_the_right(Heading::Symbol).map_or(symbol, cell);
        let beyond = row
            .get(self.headings.len().saturating_add_signed(shift)..)
            .unwrap_or_default();
        let pushed_out = label.iter().rev().take(shift.max(0).unsigned_abs());
        if pushed_out.chain(beyond).any(|text| is_number(text)) {
            return Err("it has more numbers than the heading has columns; in CSV, a number with a comma needs quotes"
                .to_owned());
        } else if shift < 0
            && matches!(
                Entry::parse(cell(width)).content,
                Content::Formula(_) | Content::Invalid(_)
            )
        {
            return Err("it lacks a cell, so its values could be in any column".to_owned());
        }
        let is_note = |&column: &usize| match self.headings[column] {
            Heading::Note => true,
            Heading::Name | Heading::Unknown => column > width && Some(column) != name_at,
            _ => false,
        };
        let notes = (0..self.headings.len())
            .filter(is_note)
            .map(cell)
            .chain(beyond.iter().map(String::as_str));
        // The column of units may have no heading.
        let after_values =
            Some(cell(self.last + 1)).filter(|text| split_unit(text).0.dimension.is_some());
        let unit = self
            .find(Heading::Unit)
            .map(cell)
            .or(after_values)
            .unwrap_or_default();
        Ok(Cells {
            values,
            ..Cells::new(
                names,
                symbol,
                unit,
                notes.filter(|note| Some(*note) != after_values),
            )
        })
    }
}

/// The heading in one row, where the cells beside `Min | Typ | Max` were lost as merged with those above.
fn join_short_row(row: &[String], above: &[String]) -> Option<Vec<String>> {
    let bounds: Vec<String> = row
        .iter()
        .take_while(|cell| matches!(Heading::of(cell), Heading::Bound(_)))
        .cloned()
        .collect();
    let at = above
        .iter()
        .position(|cell| Heading::of(cell) == Heading::Values)
        .filter(|_| bounds.len() > 1)?;
    let after = above[at + 1..].iter().skip_while(|cell| cell.is_empty());
    Some(
        above[..at]
            .iter()
            .chain(&bounds)
            .chain(after)
            .cloned()
            .collect(),
    )
}

/// Reads a unit, and the footnote mark that may have slipped into its cell: `µs 1)`.
pub(super) fn split_unit(cell: &str) -> (Unit, &str) {
    let (unit, mark) = match cell.rsplit_once(' ') {
        Some((unit, mark)) if mark.ends_with(')') => (unit, mark),
        _ => (cell, ""),
    };
    let unit = unit.trim_matches(['[', ']', '(', ')', '.']);
    let unit = if Entry::parse(unit).content == Content::Blank {
        ""
    } else {
        unit
    };
    // Hours have no place in a timing table.
    (Unit::parse(if unit == "h" { "H" } else { unit }), mark)
}
