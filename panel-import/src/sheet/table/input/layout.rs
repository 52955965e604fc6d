//! Finds where the columns of a table without rules stand, and which of them a value is in.

use super::fields::{Fields, centre, is_figure, is_formula, is_wide_gap, joined};
use crate::sheet::document::Text;
use crate::sheet::table::{cells, meaning};

/// Where the columns of values stand.
pub(super) struct Layout {
    pub centres: Vec<f32>,
    /// The least distance between two columns.
    pitch: f32,
    pub is_lined_up: bool,
}

impl Layout {
    pub fn new(titles: Option<&[Text]>, lines: &[Fields]) -> Self {
        let Some(titles) = titles else {
            return Self {
                centres: vec![0.0; 3],
                pitch: 0.0,
                is_lined_up: false,
            };
        };
        let mut centres: Vec<f32> = titles.iter().map(centre).collect();
        let is_full = |values: &&[Text]| {
            values.len() == centres.len() && values.iter().all(|value| is_figure(&value.text))
        };
        let full: Vec<&[Text]> = lines.iter().map(Fields::values).filter(is_full).collect();
        if full.len() > 2 {
            for (column, middle) in centres.iter_mut().enumerate() {
                let mut own: Vec<f32> = full.iter().map(|values| centre(&values[column])).collect();
                own.sort_by(f32::total_cmp);
                *middle = own[own.len() / 2];
            }
        }
        let distances = centres.windows(2).map(|pair| pair[1] - pair[0]);
        let pitch = distances.reduce(f32::min).unwrap_or(f32::INFINITY);
        let mut layout = Self {
            centres,
            pitch,
            is_lined_up: false,
        };
        let is_in_place = |values: &[Text]| {
            let mut columns = values.iter().map(|value| layout.column(value)).enumerate();
            columns.all(|(own, nearest)| nearest == Some(own))
        };
        let in_place = full.iter().filter(|values| is_in_place(values)).count();
        let is_spread = titles
            .windows(2)
            .all(|pair| is_wide_gap(&pair[0], &pair[1]));
        layout.is_lined_up = is_spread && 10 * in_place >= 9 * full.len();
        layout
    }

    /// The column that a value clearly stands in.
    fn column(&self, value: &Text) -> Option<usize> {
        let distance = |column: &usize| (self.centres[*column] - centre(value)).abs();
        let nearest = (0..self.centres.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let is_inner =
            (self.centres[0]..self.centres[self.centres.len() - 1]).contains(&centre(value));
        let reach = if is_inner { 0.45 } else { 0.7 };
        (distance(&nearest) <= reach * self.pitch).then_some(nearest)
    }

    /// Takes off the ends of a line's values whatever belongs to its symbol, unit or note.
    pub fn trim(&self, line: &mut Fields) {
        let columns = self.centres.len();
        let is_outside = |value: &Text| {
            let (left, right) = (self.centres[0], self.centres[columns - 1]);
            self.is_lined_up
                && !(left - 0.8 * self.pitch..right + 0.8 * self.pitch).contains(&centre(value))
        };
        while let [first, .., last] = line.values() {
            let is_surplus = line.values.len() > columns;
            let is_stray =
                |value: &Text| is_outside(value) && (is_surplus || !cells::is_number(&value.text));
            if is_stray(first)
                || is_formula(&first.text)
                    && (is_surplus || !self.is_lined_up && line.values.len() < columns)
            {
                line.values.start += 1;
            } else if is_stray(last) {
                line.values.end -= 1;
            } else {
                break;
            }
        }
    }

    /// Whether a line is a row. Away from the other rows it takes a full one, with its unit.
    pub fn holds_row(&self, line: &Fields, is_in_table: bool) -> bool {
        let values = line.values();
        let is_filled = values.iter().any(|value| !cells::is_dash(&value.text));
        let is_full = values.len() >= self.centres.len().max(2);
        let is_placed = self.is_lined_up && values.iter().all(|value| self.column(value).is_some());
        let is_named = || meaning::is_label(&joined(line.label()));
        let is_equation = || values.iter().any(|value| value.text.contains('='));
        match values.len() {
            _ if !is_in_table => is_filled && is_full && line.has_unit(),
            _ if !is_filled => is_full && !line.label().is_empty(),
            1 if line.values.start == 0 => is_placed && (line.has_unit() || is_equation()),
            1 => line.has_unit() || (is_placed || self.centres.len() == 1) && is_named(),
            _ => is_full || line.has_unit() || is_placed || is_named(),
        }
    }

    /// The column of each value, if that is known.
    pub fn place(&self, values: &[Text]) -> Option<Vec<usize>> {
        // `1 056` is one number.
        let is_split = |value: &Text| matches!(value.text.as_bytes(), [b'0', b'0'..=b'9', ..]);
        if values.iter().any(is_split) {
            return None;
        } else if values.len() == self.centres.len() {
            return Some((0..values.len()).collect());
        }
        let columns: Vec<usize> = values
            .iter()
            .map(|value| self.column(value))
            .collect::<Option<_>>()?;
        (self.is_lined_up && columns.is_sorted_by(|a, b| a < b)).then_some(columns)
    }
}
