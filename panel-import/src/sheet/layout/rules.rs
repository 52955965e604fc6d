//! The straight lines of a page, mended and sorted into the figures that they form.

use super::Sets;
use crate::sheet::document::Area;

/// Rules that are closer than this meet, or are one rule.
pub(super) const REACH: f32 = 2.0;
/// A shorter rule cannot be the side of a cell.
const SHORTEST: f32 = 5.0;
/// A page with more rules in one direction is a mechanical drawing. Its longest ones are kept.
const MOST: usize = 2000;

/// A horizontal rule lies `at` a height and runs `from` left `to` right. A vertical one likewise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rule {
    pub at: f32,
    pub from: f32,
    pub to: f32,
}

impl Rule {
    fn length(self) -> f32 {
        self.to - self.from
    }

    fn reaches(self, position: f32) -> bool {
        (self.from - REACH..=self.to + REACH).contains(&position)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rules {
    pub horizontal: Vec<Rule>,
    pub vertical: Vec<Rule>,
}

impl Rules {
    /// Adds a thin rectangle. A dot may be part of a dotted rule in either direction.
    pub fn add(&mut self, bar: Area) {
        if bar.width() * 1.5 >= bar.height() {
            self.horizontal.push(Rule {
                at: bar.middle_y(),
                from: bar.left,
                to: bar.right,
            });
        }
        if bar.height() * 1.5 >= bar.width() {
            self.vertical.push(Rule {
                at: bar.middle_x(),
                from: bar.top,
                to: bar.bottom,
            });
        }
    }

    /// The groups of rules that touch each other, each with rules in both directions.
    pub(super) fn figures(&self) -> Vec<Self> {
        let (horizontal, vertical) = (mended(&self.horizontal), mended(&self.vertical));
        let mut sets = Sets::new(horizontal.len() + vertical.len());
        for (h, across) in horizontal.iter().enumerate() {
            for (v, down) in vertical.iter().enumerate() {
                if across.reaches(down.at) && down.reaches(across.at) {
                    sets.join(h, horizontal.len() + v);
                }
            }
        }
        let groups = sets.into_groups().into_iter();
        let figure = |group: Vec<usize>| {
            let mut figure = Self::default();
            for index in group {
                match index.checked_sub(horizontal.len()) {
                    None => figure.horizontal.push(horizontal[index]),
                    Some(index) => figure.vertical.push(vertical[index]),
                }
            }
            figure
        };
        groups
            .filter(|group| group.len() >= 3)
            .map(figure)
            .collect()
    }
}

/// Joins the pieces of each rule. Word processors draw a border cell by cell.
fn mended(pieces: &[Rule]) -> Vec<Rule> {
    let is_finite = |rule: &Rule| (rule.at + rule.from + rule.to).is_finite();
    let mut pieces: Vec<Rule> = pieces.iter().copied().filter(is_finite).collect();
    pieces.sort_by(|a, b| a.at.total_cmp(&b.at));
    let mut rules: Vec<Rule> = Vec::new();
    let mut rest = pieces.as_mut_slice();
    while let Some(&Rule { at, .. }) = rest.first() {
        let count = rest.partition_point(|piece| piece.at - at <= REACH / 2.0);
        let (in_line, later) = rest.split_at_mut(count);
        in_line.sort_by(|a, b| a.from.total_cmp(&b.from));
        let first = rules.len();
        for piece in in_line {
            match rules[first..].last_mut() {
                Some(rule) if piece.from <= rule.to + REACH => rule.to = rule.to.max(piece.to),
                _ => rules.push(*piece),
            }
        }
        rest = later;
    }
    rules.retain(|rule| rule.length() >= SHORTEST);
    if rules.len() > MOST {
        rules.sort_by(|a, b| b.length().total_cmp(&a.length()));
        rules.truncate(MOST);
    }
    rules
}
