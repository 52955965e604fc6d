//! Finds a table's heading, and the sets of values under it.

use std::ops::Range;

use super::column::Column;
use super::matrix::Slot;
use crate::sheet::table::{Triple, cells, meaning, titles};

const MAX_SETS: usize = 16;

/// The columns that hold one set of values. A table has several if it covers several resolutions.
#[derive(Clone, Debug)]
pub(super) struct Set {
    pub title: String,
    pub columns: SetColumns,
}

/// Each title has a range of columns, since its cell may be a merged one.
#[derive(Clone, Debug)]
pub(super) enum SetColumns {
    Bounds(Triple<Option<Range<usize>>>),
    Single(Range<usize>),
}

#[derive(Clone, Debug)]
pub(super) struct Heading {
    pub kinds: Vec<Column>,
    pub titles: Vec<String>,
    pub sets: Vec<Set>,
    /// From the first column of values to the last.
    pub values: Range<usize>,
    /// Whether the row above is part of it, as `Values` is over `Min | Typ | Max`.
    pub has_upper_row: bool,
    /// Whether the row below is part of it, as `24 bit | 8 bit` is under each bound.
    pub has_lower_row: bool,
}

/// Whether these cells are a heading, or the lower row of one.
pub(in crate::sheet::table) fn is_heading(titles: &[String]) -> bool {
    if titles.len() < 2 || titles.iter().any(|title| cells::is_number(title)) {
        return false;
    }
    let filled = titles.iter().filter(|title| !title.is_empty());
    let mut kinds: Vec<Column> = filled.map(|title| Column::of(title)).collect();
    kinds.dedup_by(|a, b| a == b && a.is_bound());
    let count = |wanted: fn(Column) -> bool| kinds.iter().filter(|kind| wanted(**kind)).count();
    let is_labelled = count(|kind| matches!(kind, Column::Symbol | Column::Unit)) > 0;
    let is_named = matches!(kinds.first(), Some(Column::Name | Column::Values));
    let is_mostly_known = 2 * count(|kind| kind == Column::Unknown) <= kinds.len();
    match count(Column::is_bound) {
        0 => (is_labelled || is_named) && kinds[1..].contains(&Column::Values) && is_mostly_known,
        1 => (is_labelled || is_named) && is_mostly_known,
        2 => is_labelled || is_mostly_known,
        _ => true,
    }
}

fn texts(row: &[Slot<'_>]) -> Vec<String> {
    row.iter().map(|slot| slot.text.clone()).collect()
}

impl Heading {
    /// Reads row `at` as a heading, with the row above if that completes it.
    pub(super) fn read(rows: &[Vec<Slot<'_>>], at: usize) -> Option<Self> {
        let row = &rows[at];
        let mut titles = texts(row);
        if !is_heading(&titles) {
            return None;
        }
        let has_bounds = titles.iter().any(|title| Column::of(title).is_bound());
        let above = at.checked_sub(1).map(|above| texts(&rows[above]));
        let above = above
            .filter(|above| has_bounds && is_upper_row(above))
            .unwrap_or_default();
        restore_left_cells(&mut titles, &above);
        titles.resize(titles.len().max(above.len()), String::new());
        for (title, upper) in titles
            .iter_mut()
            .zip(&above)
            .filter(|(title, _)| title.is_empty())
        {
            title.clone_from(upper);
        }
        let is_merged_left = |column: usize| {
            let pair = column
                .checked_sub(1)
                .and_then(|left| row.get(left..=column));
            pair.is_some_and(|pair| pair[0].is_same_cell(&pair[1]))
        };
        let kinds = kinds(&titles, has_bounds);
        let sets = sets(&kinds, &titles, &above, is_merged_left);
        let parted = rows.get(at + 1).and_then(|below| parted_sets(&sets, below));
        let has_lower_row = parted.is_some();
        let sets = parted.unwrap_or(sets);
        let is_value = |kind: &Column| kind.is_bound() || *kind == Column::Values;
        let values = kinds.iter().position(is_value)?..kinds.iter().rposition(is_value)? + 1;
        let has_upper_row = !above.is_empty();
        (sets.len() <= MAX_SETS).then_some(Self {
            kinds,
            titles,
            sets,
            values,
            has_upper_row,
            has_lower_row,
        })
    }

    /// The columns of a table whose heading is lost: three of figures, and then one of units.
    pub(super) fn infer(rows: &[Vec<Slot<'_>>]) -> Option<Self> {
        let width = rows.iter().map(Vec::len).max()?;
        let count = |column: usize, fits: fn(&str) -> bool| {
            let slots = rows.iter().filter_map(|row| row.get(column));
            slots.filter(|slot| fits(&slot.text)).count()
        };
        let is_unit = |text: &str| cells::unit(text).dimension.is_some();
        let holds_figures = |column| 3 * count(column, cells::is_figure) >= rows.len();
        let unit = (4..width).find(|&unit| {
            (unit - 3..unit).all(holds_figures)
                && 2 * count(unit - 4, cells::is_number) < rows.len()
                && 3 * count(unit, is_unit) >= rows.len()
        })?;
        let mut titles = vec!["Item"; unit - 4];
        titles.push(if unit > 4 { "Symbol" } else { "Item" });
        let is_symbol = |text: &str| {
            text.contains(char::is_alphabetic)
                && !text.contains(' ')
                && meaning::looks_like_a_symbol(text)
        };
        let leading_symbols = count(0, is_symbol);
        if unit > 5
            && 2 * leading_symbols > rows.len()
            && 2 * count(unit - 4, is_symbol) < leading_symbols
        {
            titles = vec!["Symbol", "Item"];
            titles.resize(unit - 3, "Condition");
        }
        titles.extend(["Min", "Typ", "Max", "Unit"]);
        titles.resize(width, "Note");
        let slot = |title: &&str| Slot {
            text: (*title).to_owned(),
            ..Slot::default()
        };
        Self::read(&[titles.iter().map(slot).collect()], 0)
    }

    /// A heading in the middle of a table may title only the values. The other columns go on.
    pub(super) fn continuing(mut self, above: &Self) -> Self {
        let has_labels = self
            .find(Column::Symbol)
            .or(self.find(Column::Unit))
            .is_some();
        if !has_labels
            && self.kinds.len() == above.kinds.len()
            && self.values.start == above.values.start
        {
            let columns = self.kinds.iter_mut().zip(&above.kinds).enumerate();
            for (_, (own, above)) in columns.filter(|(at, _)| !self.values.contains(at)) {
                *own = *above;
            }
        }
        self
    }

    pub(super) fn find(&self, kind: Column) -> Option<usize> {
        self.kinds.iter().position(|other| *other == kind)
    }
}

fn is_upper_row(titles: &[String]) -> bool {
    let is_label = |title: &String| {
        matches!(
            Column::of(title),
            Column::Symbol | Column::Unit | Column::Values
        )
    };
    let mut filled: Vec<&String> = titles.iter().filter(|title| !title.is_empty()).collect();
    filled.dedup();
    let names_modes = filled
        .iter()
        .filter(|title| !titles::modes(title).is_empty())
        .count()
        > 1;
    filled.len() > 1
        && (titles.iter().any(is_label) || names_modes)
        && !titles
            .iter()
            .any(|title| cells::is_number(title) || Column::of(title).is_bound())
}

/// A copied `Min | Typ | Max` may have lost the cells beside it, which were merged with those
/// above.
fn restore_left_cells(titles: &mut Vec<String>, above: &[String]) {
    let bounds = titles
        .iter()
        .take_while(|title| Column::of(title).is_bound())
        .count();
    let values = above
        .iter()
        .position(|title| Column::of(title) == Column::Values);
    if let Some(values) = values.filter(|&values| bounds > 1 && values > 0) {
        let right = above[values + 1..]
            .iter()
            .skip_while(|title| title.is_empty());
        let whole = above[..values].iter().chain(&titles[..bounds]).chain(right);
        *titles = whole.cloned().collect();
    }
}

fn kinds(titles: &[String], has_bounds: bool) -> Vec<Column> {
    let mut kinds: Vec<Column> = titles.iter().map(|title| Column::of(title)).collect();
    let has_typ = kinds.contains(&Column::Typ);
    for at in 0..kinds.len() {
        let before = at.checked_sub(1).map(|left| kinds[left]);
        let beside = (before, kinds.get(at + 1).copied());
        kinds[at] = match (kinds[at], beside) {
            // Whatever it is called, the column between the bounds holds the typical value.
            (Column::Unknown | Column::Values, (Some(Column::Min), Some(Column::Max))) => {
                Column::Typ
            }
            (Column::Name, (Some(Column::Min), Some(Column::Max))) if !has_typ => Column::Typ,
            // A corner cell such as `min/typ/max` describes the others, and names stand under it.
            (Column::Values, (None, _)) => Column::Name,
            (Column::Values, _) if has_bounds => Column::Unknown,
            (kind, _) => kind,
        };
    }
    // Under a `Symbol` that is merged over two columns, the first goes on with the name.
    if let Some(at) = kinds.iter().position(|kind| *kind == Column::Symbol) {
        let is_merged = titles
            .get(at + 1)
            .is_some_and(|next| next.is_empty() || *next == titles[at]);
        if is_merged && kinds.get(at + 2).is_some_and(|kind| kind.is_bound()) {
            (kinds[at], kinds[at + 1]) = (Column::Name, Column::Symbol);
        }
    }
    kinds
}

fn sets(
    kinds: &[Column],
    titles: &[String],
    above: &[String],
    is_merged_left: impl Fn(usize) -> bool,
) -> Vec<Set> {
    let mut sets: Vec<Set> = Vec::new();
    for (start, &kind) in kinds
        .iter()
        .enumerate()
        .filter(|(at, _)| !is_merged_left(*at))
    {
        let end = (start + 1..kinds.len()).find(|&at| !is_merged_left(at));
        let columns = start..end.unwrap_or(kinds.len());
        if kind == Column::Values {
            let title = titles[start].clone();
            sets.push(Set {
                title,
                columns: SetColumns::Single(columns),
            });
        } else if kind.is_bound() && !sets.last_mut().is_some_and(|set| set.add(kind, &columns)) {
            let title = above.get(start).cloned().unwrap_or_default();
            let mut set = Set {
                title,
                columns: SetColumns::Bounds(Triple::default()),
            };
            set.add(kind, &columns);
            sets.push(set);
        }
    }
    sets
}

impl Set {
    /// Gives a bound its columns. False if the set has that bound already.
    fn add(&mut self, kind: Column, columns: &Range<usize>) -> bool {
        let SetColumns::Bounds(bounds) = &mut self.columns else {
            return false;
        };
        let bound = match kind {
            Column::Min => &mut bounds.min,
            Column::Max => &mut bounds.max,
            _ => &mut bounds.typ,
        };
        let is_free = bound.is_none();
        bound.get_or_insert(columns.clone());
        is_free
    }
}

/// One set for each title that the row below repeats under every bound.
fn parted_sets(sets: &[Set], below: &[Slot<'_>]) -> Option<Vec<Set>> {
    let [
        Set {
            columns: SetColumns::Bounds(bounds),
            ..
        },
    ] = sets
    else {
        return None;
    };
    let titles_of = |columns: &Range<usize>| below.get(columns.clone()).map(texts);
    let mut under_each = bounds.iter().flatten().map(titles_of);
    let titles = under_each.next()??;
    let are_words = titles
        .iter()
        .all(|title| title.contains(char::is_alphabetic) && !Column::of(title).is_bound());
    let are_distinct = titles.len() > 1 && titles.windows(2).all(|pair| pair[0] != pair[1]);
    if !are_words || !are_distinct || !under_each.all(|other| other.as_ref() == Some(&titles)) {
        return None;
    }
    let set = |(index, title): (usize, &String)| {
        let own = |columns: &Range<usize>| columns.start + index..columns.start + index + 1;
        Set {
            title: title.clone(),
            columns: SetColumns::Bounds(bounds.map(|columns| columns.as_ref().map(own))),
        }
    };
    Some(titles.iter().enumerate().map(set).collect())
}
