//! The cells of a rating: numbers, and formulas such as `0.7*VDD`.

use panel_spec::cell::{Content, Dimension};

use super::{Rating, rail};
use crate::draft::{Mark, Row, Value};
use crate::sheet::facts::pattern::Pattern;
use crate::sheet::table::cells;

/// The row with its values, or why they cannot be trusted.
pub(super) fn fill(row: &mut Row, rating: &Rating, is_absolute: bool) -> Result<(), String> {
    if let Some(fault) = &rating.fault {
        return Err(fault.clone());
    }
    let read = |text: &str| value(rating, text).ok_or(format!("`{text}` is not a number"));
    let (typ, mut max) = (read(&rating.cells.typ)?, read(&rating.cells.max)?);
    let mut min = match read(&rating.cells.min) {
        // A rating starts near the ground, so one that is counted from a rail is a misprint.
        min if is_absolute => min
            .ok()
            .filter(|min| rails_in(min).next().is_none())
            .unwrap_or_default(),
        min => min?,
    };
    // A negative rail is often printed from its smallest magnitude to its largest.
    let ends = min.billionths().zip(max.billionths());
    if ends.is_some_and(|(min, max)| max < min && max < 0) {
        std::mem::swap(&mut min, &mut max);
        row.note = "printed from the smallest magnitude to the largest".to_owned();
    }
    let all = [&min, &typ, &max];
    if !all.into_iter().filter_map(Value::billionths).is_sorted() {
        return Err("its values are out of order".to_owned());
    } else if typ.is_formula()
        || all
            .into_iter()
            .flat_map(rails_in)
            .any(|it| it == row.symbol)
    {
        return Err("it is counted from a rail".to_owned());
    }
    (row.min, row.typ, row.max) = match (is_absolute, max.is_blank() && min.is_blank()) {
        // An absolute maximum may be the one figure of its row.
        (true, true) => (min, max, typ),
        (true, false) => (min, Value::default(), max),
        (false, _) => (min, typ, max),
    };
    Ok(())
}

/// The symbols of a cell that is a formula.
pub(super) fn rails_in(cell: &Value) -> impl Iterator<Item = &str> {
    let terms = match &cell.entry.content {
        Content::Formula(formula) => &formula.terms[..],
        _ => &[],
    };
    terms.iter().map(|(_, symbol)| symbol.as_str())
}

/// A number, a blank, or a voltage that is counted from the ground or from a rail.
pub(super) fn value(rating: &Rating, text: &str) -> Option<Value> {
    static OF_GROUND: Pattern = Pattern::new(r"^[AD]?(?:VSS|GND)\+?(-?\d+(?:\.\d+)?)?$");
    static OF_RAIL: Pattern =
        Pattern::new(r"^(?:(0?\.\d+)[*X×]?)?([A-Z][A-Z0-9_]*)([+-]\d+(?:\.\d+)?)?$");
    let why = || format!("read from a picture on {}", rating.place);
    let unverified = rating.is_from_picture.then(|| Mark::Unverified(why()));
    // In a picture that sign stands for a digit in doubt, and in text for the degrees.
    let is_degrees = |c: char| !c.is_ascii() && !rating.is_from_picture;
    let text = match rating.measures(Dimension::Temperature) {
        true => text.trim_end_matches(is_degrees),
        false => text,
    };
    let joined: String = text.split_whitespace().collect();
    let numbers = text
        .split(' ')
        .filter(|word| word.contains(char::is_numeric));
    let (entry, unit) = cells::value(&joined);
    match entry.content {
        Content::Blank | Content::Tbd => return Some(Value::default()),
        // Two numbers in one cell must not become one.
        Content::Number(_) if numbers.count() > 1 && !text.contains('(') => return None,
        Content::Number(_) if unit.is_some_and(|unit| unit != rating.unit) => return None,
        Content::Number(_) => {
            return Some(Value {
                entry,
                mark: unverified,
            });
        }
        _ if rating.unit.name != "V" => return None,
        _ => {}
    }
    let text = joined.to_uppercase();
    if let Some(parts) = OF_GROUND.captures(&text) {
        let derived = || Mark::Derived(format!("printed as {text}, and the ground is 0 V"));
        let offset = parts.get(1).map_or("0", |offset| offset.as_str());
        return Some(Value::marked(offset, unverified.unwrap_or_else(derived)));
    }
    let parts = OF_RAIL.captures(&text)?;
    let rail = rail(&parts[2], rating.is_from_picture)?;
    let factor = parts.get(1).map(|factor| format!("{}*", factor.as_str()));
    let offset = parts.get(3).map_or("", |offset| offset.as_str());
    Some(Value {
        mark: unverified,
        ..Value::printed(&format!("{}{rail}{offset}", factor.unwrap_or_default()))
    })
}
