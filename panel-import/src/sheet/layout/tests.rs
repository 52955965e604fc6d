use std::ops::Range;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// A cell's rows and columns.
type Span = (Range<usize>, Range<usize>);

const SIDE: usize = 6;

fn area(left: f32, top: f32, right: f32, bottom: f32) -> Area {
    Area {
        left,
        top,
        right,
        bottom,
    }
}

fn word(text: &str, x: f32, y: f32) -> Text {
    Text {
        text: text.to_owned(),
        area: area(x - 4.0, y - 4.0, x + 4.0, y + 4.0),
        span: None,
        is_from_picture: false,
    }
}

fn add_box(rules: &mut Rules, cell: Area, jitter: f32) {
    let Area {
        left,
        top,
        right,
        bottom,
    } = cell;
    for y in [top + jitter, bottom - jitter] {
        rules.add(area(left + jitter, y - 0.2, right, y + 0.2));
    }
    for x in [left - jitter, right + jitter] {
        rules.add(area(x - 0.2, top, x + 0.2, bottom - jitter));
    }
}

/// Tiles a square with cells of the wished sizes. Its first row and column are never merged, so
/// that every line of the lattice is drawn somewhere.
fn tiling(wishes: &[(usize, usize)]) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::new();
    for (at, &(height, width)) in wishes.iter().enumerate() {
        let (row, column) = (at / SIDE, at % SIDE);
        let is_free = |column: &usize| {
            !spans
                .iter()
                .any(|(rows, columns)| rows.contains(&row) && columns.contains(column))
        };
        let (height, width) = if row == 0 || column == 0 {
            (1, 1)
        } else {
            (height, width)
        };
        let width = (column..SIDE).take(width).take_while(is_free).count();
        if width > 0 {
            spans.push((row..SIDE.min(row + height), column..column + width));
        }
    }
    spans
}

fn any_area() -> impl Strategy<Value = Area> {
    let position =
        || prop_oneof![20 => (0..30_u8).prop_map(|step| 7.0 * f32::from(step)), 1 => any::<f32>()];
    (position(), position(), position(), any::<bool>()).prop_map(|(at, from, to, is_level)| {
        if is_level {
            area(from, at, to, at)
        } else {
            area(at, from, at, to)
        }
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn merged_cells_come_back_from_their_borders(
        wishes in prop::collection::vec((1..4_usize, 1..4_usize), SIDE * SIDE),
        jitters in prop::collection::vec(-0.4_f32..0.4, SIDE * SIDE),
        row_height in 9.0_f32..30.0,
        is_framed: bool,
    ) {
        let spans = tiling(&wishes);
        let (mut rules, mut words) = (Rules::default(), Vec::new());
        for (index, (rows, columns)) in spans.iter().enumerate() {
            let [left, right] = [columns.start, columns.end].map(|at| 60.0 + 70.0 * at as f32);
            let [top, bottom] = [rows.start, rows.end].map(|at| 200.0 + row_height * at as f32);
            let cell = area(left, top, right, bottom);
            add_box(&mut rules, cell, jitters[index]);
            words.push(word(&index.to_string(), cell.middle_x(), cell.middle_y()));
        }
        // A page's frame, which the table touches.
        if is_framed {
            add_box(&mut rules, area(60.0, 20.0, 580.0, 800.0), 0.0);
        }
        words.push(word("title", 100.0, 180.0));

        let blocks = blocks(grids(&rules), words, Vec::new());
        let [Block::Line(title), Block::Table(grid)] = &blocks[..] else {
            return Err(TestCaseError::fail(format!("{blocks:?}")));
        };
        prop_assert_eq!(&title[0].text, "title");
        prop_assert_eq!(grid.cells.len(), spans.len());
        for cell in &grid.cells {
            let index: usize = cell.lines[0][0].text.parse().unwrap();
            prop_assert_eq!(&spans[index], &(cell.rows.clone(), cell.columns.clone()));
        }
    }

    #[test]
    fn any_rules_keep_each_word_once_and_no_cells_overlap(
        bars in prop::collection::vec(any_area(), 0..80),
        places in prop::collection::vec((0.0_f32..210.0, 0.0_f32..210.0), 0..120),
    ) {
        let mut rules = Rules::default();
        bars.into_iter().for_each(|bar| rules.add(bar));
        let words = places.iter().map(|&(x, y)| word("w", x, y)).collect();
        let mut count = 0;
        for block in blocks(grids(&rules), words, Vec::new()) {
            let cells = match block {
                Block::Line(words) => {
                    count += words.len();
                    continue;
                }
                Block::Table(grid) => grid.cells,
            };
            let mut boxes = std::collections::HashSet::new();
            for cell in cells {
                count += cell.lines.iter().flatten().count();
                prop_assert!(!cell.rows.is_empty() && !cell.columns.is_empty());
                for row in cell.rows {
                    prop_assert!(cell.columns.clone().all(|column| boxes.insert((row, column))));
                }
            }
        }
        prop_assert_eq!(count, places.len());
    }
}

#[test]
fn a_table_with_no_side_borders_keeps_its_outer_columns() {
    let mut rules = Rules::default();
    for y in [100.0, 120.0, 140.0] {
        rules.add(area(50.0, y, 350.0, y));
    }
    for x in [150.0, 250.0] {
        rules.add(area(x, 100.0, x, 140.0));
    }
    let found = grids(&rules);
    assert_eq!(found[0].cells.len(), 6);
    assert_eq!(outline(&found[0]), area(50.0, 100.0, 350.0, 140.0));
}
