//! Sheets on which two pages are printed side by side.
//!
//! Such a sheet is enlarged until its pages have their usual size. The right one is then moved
//! below the left, so that its columns line up with those of the page before it.

use super::ink::Ink;
use crate::sheet::document::{Area, Text};
use crate::sheet::layout;
use crate::sheet::picture::Reading;

/// The height of an A4 page.
const USUAL_HEIGHT: f32 = 842.0;

/// Whether a sheet lies on its long side, with text, and with nothing drawn across its middle. The
/// last sheet may have only a left page.
pub(super) fn is_it(ink: &Ink, sheet: Area) -> bool {
    const FEWEST_LETTERS: usize = 40;
    let (middle, margin) = (sheet.middle_x(), sheet.width() / 200.0);
    let crosses = |left: f32, right: f32| left < middle + margin && right > middle - margin;
    let runs_across = |left: f32, right: f32| left < middle - margin && right > middle + margin;
    let mut rules = ink.rules.horizontal.iter();
    let mut pictures = ink.patches.iter().filter(|patch| patch.is_picture);
    (1.25..1.6).contains(&(sheet.width() / sheet.height()))
        && ink.glyphs.len() >= FEWEST_LETTERS
        && !ink
            .glyphs
            .iter()
            .any(|it| crosses(it.area().left, it.area().right))
        && !rules.any(|rule| runs_across(rule.from, rule.to))
        && !pictures.any(|patch| runs_across(patch.area.left, patch.area.right))
}

pub(super) fn scale(sheet: Area) -> f32 {
    (USUAL_HEIGHT / sheet.height()).clamp(1.0, 2.0)
}

/// The tables, words and sideways words of the left page and of the right one.
pub(super) fn split(
    (read, sideways): (Reading, Vec<Text>),
    sheet: Area,
) -> [(Reading, Vec<Text>); 2] {
    let side = |area: Area| usize::from(area.middle_x() > sheet.middle_x());
    let moved = |area: Area, side: usize| {
        area.moved(
            -(side as f32) * sheet.middle_x(),
            side as f32 * sheet.height(),
        )
    };
    let mut pages: [(Reading, Vec<Text>); 2] = Default::default();
    for mut grid in read.grids {
        let side = side(layout::outline(&grid));
        grid.cells
            .iter_mut()
            .for_each(|cell| cell.area = moved(cell.area, side));
        pages[side].0.grids.push(grid);
    }
    for (is_sideways, words) in [(false, read.words), (true, sideways)] {
        for mut word in words {
            let side = side(word.area);
            word.area = moved(word.area, side);
            let (read, sideways) = &mut pages[side];
            if is_sideways {
                sideways
            } else {
                &mut read.words
            }
            .push(word);
        }
    }
    pages
}

/// Undoes the move of [`split`].
pub(super) fn on_sheet(area: Area, sheet: Area) -> Area {
    match area.middle_y() > sheet.bottom {
        true => area.moved(sheet.middle_x(), -sheet.height()),
        false => area,
    }
    .shared_with(sheet)
}
