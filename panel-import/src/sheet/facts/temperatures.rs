//! Temperature ranges that the general specification states outside the tables of ratings.

use super::flat::{Found, Part, each_row, has_any, opening_pages};
use super::pattern::Pattern;
use super::ratings::{Rating, Source};

/// Later pages give the conditions of tests and of the warehouse.
const PAGES: usize = 6;

/// The first statement such as `Storage temperature: -30 ~ 80 °C` of each kind.
pub(super) fn stated(parts: &[Part]) -> Vec<Found<Rating>> {
    static RANGE: Pattern = Pattern::new(concat!(
        r"(operat|storage)[a-z]*temp[a-z]*[.:]*([-−–]\d{1,2}|0)(?:℃|[°º]c)?",
        r"(?:~|to|〜)\+?(\d{2,3})(?:℃|[°º]c)"
    ));
    let mut ratings: Vec<Found<Rating>> = Vec::new();
    let rows = each_row(opening_pages(parts, PAGES)).filter(|(_, row)| row.key.contains("temp"));
    for (part, row) in rows.filter(|(_, row)| !has_any(&row.key, &["touch", "ctp"])) {
        let Some(range) = RANGE.captures(&row.key) else {
            continue;
        };
        let name = match &range[1] {
            "storage" => "Storage temperature",
            _ => "Operating temperature",
        };
        if ratings.iter().all(|other| other.value.name != name) {
            let rating = Rating {
                name: name.to_owned(),
                min: range[2].replace(['−', '–'], "-"),
                max: range[3].to_owned(),
                unit: "°C",
                source: Source::Statement,
                ..Rating::default()
            };
            ratings.push(part.found(row, rating));
        }
    }
    ratings
}
