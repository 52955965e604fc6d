//! Rebuilds the cells of tables from their rules.
//!
//! The rules of one figure, drawn on to its edges, cut it into a lattice of boxes. Boxes with no
//! rule between them are one merged cell. A region as large as the inside of a page's frame is not
//! a cell, and the cells that remain form one table for each group that touches.

use std::ops::Range;

use super::Sets;
use super::rules::{REACH, Rule, Rules};
use crate::sheet::document::{Area, Cell, Grid};

/// No text fits between two rules that are closer, so they are one double rule.
const NARROWEST: f32 = 4.0;
/// A figure with more boxes is a drawing.
const MOST_BOXES: usize = 20_000;
/// A region that is both wider and taller holds a page's body.
const LARGEST_CELL: (f32, f32) = (330.0, 130.0);

/// The tables that the rules make, with empty cells.
pub(crate) fn grids(rules: &Rules) -> Vec<Grid> {
    let figures = rules.figures();
    let lattices = figures.iter().filter_map(Lattice::new);
    lattices.flat_map(|lattice| lattice.grids()).collect()
}

/// The lines of a lattice in one direction.
struct Lines {
    positions: Vec<f32>,
    /// The rules that lie on each line.
    rules: Vec<Vec<Rule>>,
}

impl Lines {
    /// The ends of the `crossing` rules close a table that has no border at its sides.
    fn new(rules: &[Rule], crossing: &[Rule]) -> Self {
        let mut starts: Vec<f32> = crossing.iter().map(|rule| rule.from).collect();
        let mut ends: Vec<f32> = crossing.iter().map(|rule| rule.to).collect();
        starts.sort_by(f32::total_cmp);
        ends.sort_by(|a, b| b.total_cmp(a));
        // One rule that sticks out makes no row or column.
        let [start, end] = [starts, ends].map(|tips| tips.get(1).or(tips.first()).copied());
        let edges = [start, end].into_iter().flatten().map(|at| Rule {
            at,
            from: 0.0,
            to: 0.0,
        });
        let mut sorted: Vec<Rule> = rules.iter().copied().chain(edges).collect();
        sorted.sort_by(|a, b| a.at.total_cmp(&b.at));
        let groups = sorted.chunk_by(|a, b| b.at - a.at < NARROWEST);
        let rules: Vec<Vec<Rule>> = groups.map(<[Rule]>::to_vec).collect();
        let middle = |group: &Vec<Rule>| group[0].at.midpoint(group[group.len() - 1].at);
        Self {
            positions: rules.iter().map(middle).collect(),
            rules,
        }
    }

    fn gaps(&self) -> usize {
        self.positions.len().saturating_sub(1)
    }

    /// Whether rules cover most of line `index`, along the gap `gap` of the `crossing` lines.
    fn is_drawn(&self, index: usize, crossing: &Self, gap: usize) -> bool {
        let (from, to) = (crossing.positions[gap], crossing.positions[gap + 1]);
        let cover = |rule: &Rule| (rule.to.min(to) - rule.from.max(from)).max(0.0);
        let covered: f32 = self.rules[index].iter().map(cover).sum();
        covered > REACH && covered >= 0.6 * (to - from)
    }
}

struct Lattice {
    rows: Lines,
    columns: Lines,
}

impl Lattice {
    fn new(figure: &Rules) -> Option<Self> {
        let rows = Lines::new(&figure.horizontal, &figure.vertical);
        let columns = Lines::new(&figure.vertical, &figure.horizontal);
        let boxes = rows.gaps() * columns.gaps();
        (3..=MOST_BOXES)
            .contains(&boxes)
            .then_some(Self { rows, columns })
    }

    fn grids(&self) -> Vec<Grid> {
        let regions = self.regions();
        let cells: Vec<Cell> = regions.iter().flat_map(|boxes| self.cells(boxes)).collect();
        let width = self.columns.gaps();
        let mut owners = vec![None; width * self.rows.gaps()];
        for (index, cell) in cells.iter().enumerate() {
            for row in cell.rows.clone() {
                owners[row * width..][cell.columns.clone()].fill(Some(index));
            }
        }
        let mut tables = Sets::new(cells.len());
        for (at, owner) in owners.iter().enumerate() {
            let right = owners.get(at + 1).filter(|_| (at + 1) % width != 0);
            for neighbour in [right, owners.get(at + width)] {
                if let (Some(a), Some(Some(b))) = (owner, neighbour) {
                    tables.join(*a, *b);
                }
            }
        }
        let groups = tables.into_groups().into_iter();
        groups
            .filter_map(|group| renumbered(group.iter().map(|&at| cells[at].clone()).collect()))
            .collect()
    }

    /// The boxes, numbered row by row, in groups that no rule divides.
    fn regions(&self) -> Vec<Vec<usize>> {
        let (height, width) = (self.rows.gaps(), self.columns.gaps());
        let mut sets = Sets::new(height * width);
        for at in 0..height * width {
            let (row, column) = (at / width, at % width);
            if column > 0 && !self.columns.is_drawn(column, &self.rows, row) {
                sets.join(at - 1, at);
            }
            if row > 0 && !self.rows.is_drawn(row, &self.columns, column) {
                sets.join(at - width, at);
            }
        }
        sets.into_groups()
    }

    /// A region as cells: none for a page's body, one for a rectangle, and several for the odd
    /// shape that a missing piece of border leaves.
    fn cells(&self, boxes: &[usize]) -> Vec<Cell> {
        let width = self.columns.gaps();
        let mut cells: Vec<Cell> = Vec::new();
        let mut by_column: Vec<(usize, usize)> =
            boxes.iter().map(|at| (at % width, at / width)).collect();
        by_column.sort_unstable();
        for run in by_column.chunk_by(|a, b| (a.0, a.1 + 1) == *b) {
            let (column, row) = run[0];
            let rows = row..row + run.len();
            let is_beside = |left: &&mut Cell| left.columns.end == column && left.rows == rows;
            match cells.iter_mut().rfind(is_beside) {
                Some(left) => *left = self.cell(rows, left.columns.start..column + 1),
                None => cells.push(self.cell(rows, column..column + 1)),
            }
        }
        let whole = cells.iter().map(|cell| cell.area).reduce(Area::union);
        let whole = whole.unwrap_or_default();
        let is_as_wide_as_figure = cells.iter().any(|cell| cell.columns.len() == width);
        let is_body = whole.width() > LARGEST_CELL.0 && whole.height() > LARGEST_CELL.1;
        if is_body && (is_as_wide_as_figure || cells.len() > 1) {
            cells.clear();
        }
        cells
    }

    fn cell(&self, rows: Range<usize>, columns: Range<usize>) -> Cell {
        let area = Area {
            left: self.columns.positions[columns.start],
            top: self.rows.positions[rows.start],
            right: self.columns.positions[columns.end],
            bottom: self.rows.positions[rows.end],
        };
        Cell {
            rows,
            columns,
            lines: Vec::new(),
            area,
        }
    }
}

/// Numbers the rows and columns by the lines that this table uses, from 0. One row, or one column,
/// is not a table.
fn renumbered(mut cells: Vec<Cell>) -> Option<Grid> {
    let used = |range: fn(&Cell) -> &Range<usize>| {
        let ends = cells
            .iter()
            .flat_map(|cell| [range(cell).start, range(cell).end]);
        let mut lines: Vec<usize> = ends.collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    };
    let (rows, columns) = (used(|cell| &cell.rows), used(|cell| &cell.columns));
    let within = |lines: &[usize], range: &Range<usize>| {
        let index = |line: usize| lines.partition_point(|&other| other < line);
        index(range.start)..index(range.end)
    };
    for cell in &mut cells {
        cell.rows = within(&rows, &cell.rows);
        cell.columns = within(&columns, &cell.columns);
    }
    cells.sort_by_key(|cell| (cell.rows.start, cell.columns.start));
    (rows.len() > 2 && columns.len() > 2).then_some(Grid {
        cells,
        ..Grid::default()
    })
}
