//! Pasted tables. Each is written with `|`, and imported as tab-separated text, CSV and Markdown.

mod questions;
mod shapes;
mod sums;

use crate::{Imported, Numbers, import_as};

const HEADING: &str = "Item|Symbol|Min|Typ|Max|Unit";

/// A sheet whose back porches exclude the pulse.
const PARTS: &str = "
    Item|Symbol|Min|Typ|Max|Unit
    DCLK frequency|fclk|8|9.2|12|MHz
    H display area|thd|-|480|-|DCLK
    H period|th|500|540|600|DCLK
    H pulse width|thpw|2|10|40|DCLK
    H back porch|thb|4|30|60|DCLK
    H front porch|thfp|4|20|60|DCLK
    V display area|tvd|-|272|-|H
    V period|tv|278|290|320|H
    V pulse width|tvpw|1|3|10|H
    V back porch|tvb|2|9|20|H
    V front porch|tvfp|2|6|20|H";
const PARTS_TIMING: Numbers = (9_200_000, [480, 20, 10, 30], [272, 6, 3, 9]);

/// Imports `table` in all three forms, which must give the same rows.
#[track_caller]
fn import(table: &str, flags: &[&str], code: i32) -> Imported {
    let lines = || {
        table
            .trim()
            .lines()
            .map(|line| line.trim().split('|').collect::<Vec<_>>())
    };
    let tsv: String = lines().map(|cells| cells.join("\t") + "\n").collect();
    let csv: String = lines()
        .map(|cells| format!("\"{}\"\r\n", cells.join("\",\"")))
        .collect();
    let markdown: String = lines()
        .map(|cells| match cells[..] {
            [text] => format!("\n{text}\n\n"),
            [.., "Unit"] => format!(
                "| {} |\n|{}\n",
                cells.join(" | "),
                ":---:|".repeat(cells.len())
            ),
            _ => format!("| {} |\n", cells.join(" | ")),
        })
        .collect();
    let [first, others @ ..] = [("t.tsv", tsv), ("t.csv", csv), ("t.md", markdown)]
        .map(|(name, text)| import_as(name, &text, flags, code));
    let rows = |ron: &str| {
        ron.lines()
            .filter(|line| line.contains("(of: "))
            .filter_map(|row| row.split("question:").next())
            .collect::<Vec<_>>()
            .join("\n")
    };
    for other in others {
        assert!(
            rows(&other.ron) == rows(&first.ron),
            "{}\n{}",
            other.ron,
            first.ron
        );
    }
    first
}
