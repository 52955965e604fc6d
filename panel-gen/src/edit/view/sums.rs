//! The sums of a timing table's typical values. Lint judges them too, but only once no question is
//! open and the table is whole.

use panel_spec::cell::{Content, Decimal, Entry};
use serde_json::{Value, json};

use crate::edit::tree::{items, text};

/// A row's typical value.
fn typical(table: &Value, of: &str) -> Option<i128> {
    let applies = |row: &&Value| row["of"]["$"] == of && row["overruled"].is_null();
    let row = items(&table["rows"]).iter().find(applies)?;
    let cell = [&row["exactly"], &row["typ"]]
        .into_iter()
        .find(|it| !it.is_null())?;
    match Entry::parse(text(cell)).content {
        Content::Number(number) => number.whole(),
        _ => None,
    }
}

/// For each axis whose parts are all there: the sum as text, and whether it is the printed total.
pub(super) fn of(sheet: &Value, table: &Value) -> Vec<Value> {
    let resolution = [&table["resolution"], &sheet["resolution"]];
    let resolution = resolution.into_iter().find(|it| !it.is_null());
    let axis = |(index, (letter, name)): (usize, (&str, &str))| {
        let part = |role: &str| typical(table, &format!("{letter}{role}"));
        let size = resolution.and_then(|it| Decimal::parse(text(&it["items"][index])).ok());
        let active = part("Active").or(size.and_then(Decimal::whole))?;
        let readings: [&[&str]; 3] = [
            &["FrontPorch", "Sync", "BackPorch"],
            &["FrontPorch", "SyncPlusBack"],
            &["Blanking"],
        ];
        let parts = |roles: &&[&str]| roles.iter().map(|it| part(it)).collect::<Option<Vec<_>>>();
        let parts = [vec![active], readings.iter().find_map(parts)?].concat();
        let sum: i128 = parts.iter().sum();
        let terms: Vec<String> = parts.iter().map(i128::to_string).collect();
        let total = part("Total");
        Some(json!({
            "axis": name,
            "text": format!("{} = {sum}", terms.join(" + ")),
            "total": total.map(|it| it.to_string()),
            "holds": total.map(|it| it == sum),
        }))
    };
    let axes = [("H", "Horizontal"), ("V", "Vertical")];
    axes.into_iter().enumerate().filter_map(axis).collect()
}
