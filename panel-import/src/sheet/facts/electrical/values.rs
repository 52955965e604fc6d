//! The cells of a rating: numbers, and formulas such as `0.7*VDD`.

use panel_spec::cell::{Content, Entry};
use panel_spec::sheet::Of;

use crate::draft::{Mark, Row, Value};
use crate::sheet::facts::flat::Found;
use crate::sheet::facts::pattern::Pattern;
use crate::sheet::facts::rails::rail;
use crate::sheet::facts::ratings::{Rating, Source};

/// The row, unless its values cannot be trusted.
pub(super) fn row(found: &Found<Rating>, of: Of, symbol: String) -> Option<Row> {
    let rating = &found.value;
    // A negative rail is often printed from its smallest magnitude to its largest.
    let volts = |text: &str| text.trim_matches(['(', ')']).parse::<f64>().ok();
    let is_reversed = volts(&rating.min)
        .zip(volts(&rating.max))
        .is_some_and(|(min, max)| max < min && max < 0.0);
    let [lower, upper] = if is_reversed {
        [&rating.max, &rating.min]
    } else {
        [&rating.min, &rating.max]
    };
    let min = match limit(found, lower) {
        // A rating starts near the ground, so one that is counted from a rail is a misprint.
        min if rating.is_absolute => min
            .filter(|min| rails_in(min).next().is_none())
            .unwrap_or_default(),
        min => min?,
    };
    let (typ, max) = (plain(found, &rating.typ)?, limit(found, upper)?);
    let cells = [&min, &typ, &max];
    let numbers: Vec<i128> = cells.into_iter().filter_map(Value::billionths).collect();
    let has_formula = cells
        .into_iter()
        .any(|cell| rails_in(cell).next().is_some());
    let is_circular = cells
        .into_iter()
        .flat_map(rails_in)
        .any(|rail| rail == symbol);
    if is_circular || numbers.is_empty() && !has_formula || !numbers.is_sorted() {
        return None;
    }
    Some(Row {
        of,
        name: rating.name.clone(),
        symbol,
        min,
        typ,
        max,
        note: if is_reversed {
            "printed from the smallest magnitude to the largest"
        } else {
            ""
        }
        .to_owned(),
        unit: rating.unit.to_owned(),
        assumed: match rating.source {
            Source::RowWithoutUnit => Some(format!(
                "the unit is missing or unreadable, and taken to be {}",
                rating.unit
            )),
            Source::Condition => Some("printed as the condition of the voltage".to_owned()),
            Source::Row | Source::Statement => None,
        },
        place: Some(found.place.clone()),
        ..Row::default()
    })
}

/// The row's text, for the comment that says why it is left out.
pub(super) fn printed(found: &Found<Rating>, symbol: &str) -> String {
    let Rating {
        name,
        min,
        typ,
        max,
        unit,
        ..
    } = &found.value;
    let place = &found.place;
    format!("{name} | {symbol} | {min} | {typ} | {max} | {unit} ({place})")
}

/// The symbols of a cell that is a formula.
pub(super) fn rails_in(cell: &Value) -> impl Iterator<Item = &str> {
    let terms = match &cell.entry.content {
        Content::Formula(formula) => &formula.terms[..],
        _ => &[],
    };
    terms.iter().map(|(_, symbol)| symbol.as_str())
}

fn plain(found: &Found<Rating>, text: &str) -> Option<Value> {
    let is_plain = matches!(
        Entry::parse(text).content,
        Content::Number(_) | Content::Blank | Content::Tbd
    );
    is_plain.then(|| found.cell(text))
}

/// A limit on a voltage may also be counted from the ground or from a rail.
fn limit(found: &Found<Rating>, text: &str) -> Option<Value> {
    static OF_GROUND: Pattern = Pattern::new(r"^[AD]?(?:VSS|GND)\+?(-?\d+(?:\.\d+)?)?$");
    static OF_RAIL: Pattern =
        Pattern::new(r"^(?:(0?\.\d+)[*X×]?)?([A-Z][A-Z0-9_]*)([+-]\d+(?:\.\d+)?)?$");
    let plain = plain(found, text);
    if plain.is_some() || found.value.unit != "V" {
        return plain;
    }
    let text = text.to_uppercase();
    if let Some(parts) = OF_GROUND.captures(&text) {
        let derived = || Mark::Derived(format!("printed as {text}, and the ground is 0 V"));
        let offset = parts.get(1).map_or("0", |offset| offset.as_str());
        return Some(Value::marked(offset, found.mark().unwrap_or_else(derived)));
    }
    let parts = OF_RAIL.captures(&text)?;
    let rail = rail(&parts[2], found.is_from_picture)?;
    let factor = parts.get(1).map(|factor| format!("{}*", factor.as_str()));
    let offset = parts.get(3).map_or("", |offset| offset.as_str());
    Some(found.cell(&format!("{}{rail}{offset}", factor.unwrap_or_default())))
}
