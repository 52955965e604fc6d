//! Lays a page's words and rules out as tables and lines. PDFs and pictures share this.
//!
//! All lengths are points from the top left of the page.

mod grid;
mod rules;
#[cfg(test)]
mod tests;

pub(crate) use self::grid::grids;
pub(crate) use self::rules::Rules;
use crate::sheet::document::{Area, Block, Grid, Text};

impl Area {
    pub(crate) fn width(self) -> f32 {
        self.right - self.left
    }

    pub(crate) fn height(self) -> f32 {
        self.bottom - self.top
    }

    pub(crate) fn middle_x(self) -> f32 {
        self.left.midpoint(self.right)
    }

    pub(crate) fn middle_y(self) -> f32 {
        self.top.midpoint(self.bottom)
    }

    pub(crate) fn holds_middle_of(self, other: Self) -> bool {
        (self.left..self.right).contains(&other.middle_x())
            && (self.top..self.bottom).contains(&other.middle_y())
    }

    pub(crate) fn holds(self, other: Self) -> bool {
        self.union(other) == self
    }

    /// The part that both cover. Its width or height is negative if they are apart.
    pub(crate) fn shared_with(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    pub(crate) fn touches(self, other: Self) -> bool {
        let shared = self.shared_with(other);
        shared.width() >= 0.0 && shared.height() >= 0.0
    }

    pub(crate) fn scaled(self, factor: f32) -> Self {
        Self {
            left: self.left * factor,
            top: self.top * factor,
            right: self.right * factor,
            bottom: self.bottom * factor,
        }
    }

    pub(crate) fn moved(self, right: f32, down: f32) -> Self {
        Self {
            left: self.left + right,
            top: self.top + down,
            right: self.right + right,
            bottom: self.bottom + down,
        }
    }

    pub(crate) fn grown(self, margin: f32) -> Self {
        Self {
            left: self.left - margin,
            top: self.top - margin,
            right: self.right + margin,
            bottom: self.bottom + margin,
        }
    }
}

/// The rectangle around a table.
pub(crate) fn outline(grid: &Grid) -> Area {
    let areas = grid.cells.iter().map(|cell| cell.area);
    areas.reduce(Area::union).unwrap_or_default()
}

/// Puts each word in its cell of `grids`, and the other words in lines, from top to bottom.
///
/// `sideways` words count only inside a table, where they label groups of rows. Elsewhere they are
/// stamps and the labels of drawings.
pub(crate) fn blocks(mut grids: Vec<Grid>, words: Vec<Text>, sideways: Vec<Text>) -> Vec<Block> {
    // A table inside another's cell takes its words first.
    grids.sort_by_cached_key(|grid| {
        let area = outline(grid);
        (area.width() * area.height()) as u32
    });
    let mut loose = words;
    let mut blocks: Vec<(f32, Block)> = Vec::new();
    for mut grid in grids {
        let area = outline(&grid);
        let mut contents = vec![Vec::new(); grid.cells.len()];
        let cell_of = |word: &Text| {
            let mut cells = grid.cells.iter();
            area.holds_middle_of(word.area)
                .then(|| cells.position(|cell| cell.area.holds_middle_of(word.area)))?
        };
        let mut outside = Vec::new();
        for word in loose {
            match cell_of(&word) {
                Some(cell) => contents[cell].push(word),
                None => outside.push(word),
            }
        }
        loose = outside;
        if !is_table(&grid, &contents) {
            loose.extend(contents.into_iter().flatten());
            continue;
        }
        for (cell, words) in grid.cells.iter_mut().zip(contents) {
            cell.lines = lines(words);
            let inside = |word: &&Text| cell.area.grown(1.0).holds(word.area);
            let label: Vec<Text> = sideways.iter().filter(inside).cloned().collect();
            if cell.lines.is_empty() && !label.is_empty() {
                cell.lines.push(label);
            }
        }
        // Tables that stand side by side come from left to right.
        blocks.push((area.top + area.left / 200.0, Block::Table(grid)));
    }
    for line in lines(loose) {
        let top = line.first().map_or(0.0, |word| word.area.middle_y());
        blocks.push((top, Block::Line(line)));
    }
    blocks.sort_by(|a, b| a.0.total_cmp(&b.0));
    blocks.into_iter().map(|(_, block)| block).collect()
}

/// Whether enough cells have text. The lines of a waveform also make boxes, most of them empty.
fn is_table(grid: &Grid, contents: &[Vec<Text>]) -> bool {
    let filled = contents.iter().filter(|words| !words.is_empty()).count();
    filled >= 3 && filled * 10 >= grid.cells.len() * 3
}

/// Groups words that stand level with each other, and orders each group from left to right.
pub(crate) fn lines(mut words: Vec<Text>) -> Vec<Vec<Text>> {
    words.sort_by(|a, b| a.area.middle_y().total_cmp(&b.area.middle_y()));
    let mut lines: Vec<Vec<Text>> = Vec::new();
    // The tallest word of the last line, so that a superscript does not set the line's level.
    let mut tallest = Area::default();
    for word in words {
        let overlap = tallest.shared_with(word.area).height();
        let is_level = overlap >= 0.55 * tallest.height().min(word.area.height());
        let is_taller = word.area.height() > 1.2 * tallest.height();
        let area = word.area;
        match lines.last_mut() {
            Some(line) if is_level => line.push(word),
            _ => lines.push(vec![word]),
        }
        if is_taller || !is_level {
            tallest = area;
        }
    }
    for line in &mut lines {
        line.sort_by(|a, b| a.area.left.total_cmp(&b.area.left));
    }
    lines
}

/// Joins the areas that lie within `gap` of each other.
pub(crate) fn clusters(areas: impl IntoIterator<Item = Area>, gap: f32) -> Vec<Area> {
    let mut joined: Vec<Area> = Vec::new();
    for mut area in areas {
        while let Some(at) = joined
            .iter()
            .rposition(|near| near.grown(gap).touches(area))
        {
            area = area.union(joined.swap_remove(at));
        }
        joined.push(area);
    }
    joined.sort_by(|a, b| a.top.total_cmp(&b.top));
    joined
}

/// Sets of indices that can be joined.
pub(crate) struct Sets(Vec<usize>);

impl Sets {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// The lowest index of the set that holds `index`.
    pub fn first(&mut self, mut index: usize) -> usize {
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.first(a), self.first(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// Each set's indices in order.
    pub fn into_groups(mut self) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); self.0.len()];
        for index in 0..self.0.len() {
            groups[self.first(index)].push(index);
        }
        groups.retain(|group| !group.is_empty());
        groups
    }
}
