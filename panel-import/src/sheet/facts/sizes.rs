//! The resolution, the active area, the outline and the pitch.

use super::flat::{Found, Part, Row, each_row, first_pages, key, mentions, opening_pages};
use super::pattern::Pattern;
use crate::draft::Draft;
use crate::sheet::vocabulary::sizes::*;

/// The general specification is within this many pages, not counting the contents. Later ones
/// list a chip's other resolutions.
const PAGES: usize = 10;

/// The numbers of a size such as `800 x 3(RGB) x 480` or `105.5±0.2(W) × 67.2(H)`, in order.
fn numbers(text: &str) -> Vec<String> {
    static THOUSANDS: Pattern = Pattern::new(r"\b(\d),(\d{3})");
    static PROVISIONAL: Pattern = Pattern::new(r"\((\d{2,}\.?\d*)\)");
    static ASIDE: Pattern =
        Pattern::new(r"(?i)\([^()]*\)|(?:±|\+/-)\s*[\d.]+|\u{fffd}0\.\d+|note\s*\d+|\[[^\]]*\]");
    static NUMBER: Pattern = Pattern::new(r"\d+(?:[.,]\d+)?");
    let text = PROVISIONAL.replace(&THOUSANDS.replace(text, "$1$2"), " $1 ");
    let text = ASIDE.replace(&text, " ");
    NUMBER.all(&text).into_iter().map(str::to_owned).collect()
}

/// The text that follows one of `labels` in a row.
fn after_label(part: &Part, row: &Row, labels: &str) -> Option<String> {
    if !mentions(&row.key, labels) {
        return None;
    }
    // A size "with CTP" is the whole module's.
    let subject = row.key.replace("withctp", "").replace("withtouch", "");
    if mentions(&subject, OTHER_THINGS) {
        return None;
    }
    let mut label = String::new();
    let end = row.fields.iter().position(|field| {
        label += &key(&field.text);
        mentions(&label, labels)
    })?;
    // In a line of prose, the label is somewhere in a sentence.
    if !part.is_table && end > 4 {
        return None;
    }
    let rest = row.fields[end + 1..]
        .iter()
        .map(|field| field.text.as_str());
    let rest: Vec<&str> = rest.collect();
    match part.is_table {
        true => rest
            .into_iter()
            .find(|text| numbers(text).len() >= 2)
            .map(str::to_owned),
        false => Some(rest.join(" ")),
    }
}

fn pixels(text: &str) -> Option<(u32, u32)> {
    let counts = numbers(text).into_iter().filter(|number| number != "3");
    let counts: Vec<u32> = counts
        .take(2)
        .map(|number| number.parse().ok())
        .collect::<Option<_>>()?;
    let is_plausible = counts.iter().all(|count| (48..=16_384).contains(count));
    match counts[..] {
        [width, height] if is_plausible => Some((width, height)),
        _ => None,
    }
}

/// From the table of the general specification, or else from the prose around it.
pub(super) fn resolution(parts: &[Part]) -> Option<Found<(u32, u32)>> {
    static PAIR: Pattern = Pattern::new(concat!(
        r"(?i)(\d,?\d{2,3}) ?(?:\(?H\)?|horizontal)? ?(?:[x×*] ?)?(?:3?\(?R\.?G\.?B\.?\)?)?",
        r"(?: ?\(H\))? ?(?:[x×*]|by) ?(\d,?\d{2,3})\b"
    ));
    let parts = opening_pages(parts, PAGES);
    let labelled = |is_table: bool| {
        let mut rows = each_row(parts).filter(|(part, _)| part.is_table == is_table);
        rows.find_map(|(part, row)| {
            let text =
                after_label(part, row, RESOLUTION).filter(|text| is_table || PAIR.matches(text))?;
            Some(part.found(row, pixels(&text)?))
        })
    };
    let in_prose = || {
        let rows = each_row(first_pages(parts, 6));
        let rows = rows.filter(|(_, row)| mentions(&row.key, "resolution pixels rgbx rgb× r.g.b"));
        let pair = |(part, row): (&Part, &Row)| {
            let found = PAIR.captures(&row.text)?;
            Some(part.found(row, pixels(&format!("{} {}", &found[1], &found[2]))?))
        };
        let stated: Vec<_> = rows.filter_map(pair).collect();
        // A driver chip lists every resolution that it can drive.
        let first = stated.first()?;
        stated
            .iter()
            .all(|other| other.value == first.value)
            .then(|| first.clone())
    };
    let mut found = labelled(true)
        .or_else(in_prose)
        .or_else(|| labelled(false))?;
    // Some sheets count each pixel's three dots across, which the active area's shape gives away.
    let (width, height) = found.value;
    if let Some(area) = sizes(parts, ACTIVE_AREA).next()
        && width % 3 == 0
        && has_shape_of(&area.value, (width / 3, height))
    {
        found.value.0 /= 3;
    }
    Some(found)
}

/// Width, height and perhaps depth, as printed and in millimetres.
#[derive(Clone)]
struct Size(Vec<(String, f64)>);

impl Size {
    fn new(texts: Vec<String>) -> Option<Self> {
        let number = |text: String| Some((text.clone(), text.parse().ok()?));
        let size = Self(texts.into_iter().take(3).map_while(number).collect());
        let is_plausible = |side: &(String, f64)| (5.0..=3000.0).contains(&side.1);
        size.0.get(..2)?.iter().all(is_plausible).then_some(size)
    }

    fn width(&self) -> f64 {
        self.0[0].1
    }

    fn height(&self) -> f64 {
        self.0[1].1
    }
}

/// Whether pixels would be near to square. Those of some panels are a seventh wider than high.
fn has_shape_of(area: &Size, (width, height): (u32, u32)) -> bool {
    let pixel_shape = (area.width() / f64::from(width)) / (area.height() / f64::from(height));
    (0.8..=1.25).contains(&pixel_shape)
}

fn sizes(parts: &[Part], labels: &str) -> impl Iterator<Item = Found<Size>> {
    each_row(parts)
        .filter(|(_, row)| mentions(&row.key, labels))
        .filter_map(|(part, row)| {
            let is_in_mm =
                row.key.contains("mm") || part.is_table && !mentions(&row.key, NOT_MILLIMETRES);
            let in_one_cell =
                after_label(part, row, labels).and_then(|text| Size::new(numbers(&text)));
            let size = in_one_cell.or_else(|| in_rows(part, row, labels));
            Some(part.found(row, size.filter(|_| is_in_mm)?))
        })
}

/// A size that has a row for each side, from the row of its width.
fn in_rows(part: &Part, row: &Row, labels: &str) -> Option<Size> {
    if !mentions(&row.key, labels) || !mentions(&row.key, ACROSS) || !row.key.contains("mm") {
        return None;
    }
    let sides = part.rows.iter().filter(|side| mentions(&side.key, labels));
    Size::new(sides.map_while(typical).collect())
}

/// The typical number, or else a row's first.
fn typical(row: &Row) -> Option<String> {
    let values = row
        .printed
        .as_ref()
        .and_then(|printed| printed.sets.first());
    let mut cells = row.fields.iter().map(|field| &field.text);
    let cell = match values.filter(|values| values.has_typical_column) {
        Some(values) => &values.cells.typ,
        None => cells.find(|text| text.contains(char::is_numeric))?,
    };
    numbers(cell).into_iter().next()
}

/// The outline's depth, where it has a row of its own.
fn depth(parts: &[Part]) -> Option<Found<String>> {
    let rows = each_row(opening_pages(parts, PAGES)).filter(|(part, row)| {
        part.is_table
            && mentions(&row.key, OUTLINE)
            && mentions(&row.key, "thickness depth")
            && row.key.contains("mm")
            && !mentions(&row.key, "width horizontal")
    });
    let mut depths = rows.filter_map(|(part, row)| Some(part.found(row, typical(row)?)));
    depths.find(|depth| depth.value.parse().is_ok_and(|mm: f64| mm < 100.0))
}

/// Adds the pitch of the pixels or of their dots, whichever it is that gives the active area.
/// Sheets use either name for both.
fn add_pitch(draft: &mut Draft, parts: &[Part], area: &Size) {
    let (width, height) = draft.resolution;
    let spans = |pitch: &str, count: u32, mm: f64| {
        let whole = pitch.parse().unwrap_or(0.0) * f64::from(count);
        (whole - mm).abs() < whole / 250.0 && mm < 10.0 * f64::from(count)
    };
    for (part, row) in each_row(opening_pages(parts, PAGES)) {
        let pitch = after_label(part, row, PITCH).map(|text| numbers(&text));
        let Some([across, down, ..]) = pitch.as_deref() else {
            continue;
        };
        let found = part.found(row, ());
        let cells = Some((found.cell(across), found.cell(down)));
        let is_of = |dots: u32| {
            spans(across, width.saturating_mul(dots), area.width())
                && spans(down, height, area.height())
        };
        if is_of(1) {
            draft.mechanics.pixel_pitch_mm = cells;
            return;
        } else if is_of(3) {
            draft.mechanics.dot_pitch_mm = cells;
            return;
        }
    }
}

/// Adds the sizes that agree with the resolution and with each other.
pub(super) fn add(draft: &mut Draft, parts: &[Part]) {
    let pair = |found: &Found<Size>| {
        (
            found.cell(&found.value.0[0].0),
            found.cell(&found.value.0[1].0),
        )
    };
    let mut leave_out = |what: &str, found: &Found<Size>, why: &str| {
        let (width, height, place) = (found.value.width(), found.value.height(), &found.place);
        let text =
            format!("Left out, as it {why}: the {what} of {width} x {height} mm on {place}.");
        draft.comments.push(("mechanics", text));
    };
    let Some(area) = sizes(parts, ACTIVE_AREA).next() else {
        return;
    };
    if draft.resolution != (0, 0) && !has_shape_of(&area.value, draft.resolution) {
        return leave_out("active area", &area, "does not have the resolution's shape");
    }
    let frames = |outer: f64, inner: f64| (inner..=inner * 1.6 + 30.0).contains(&outer);
    let fits = |outline: &Found<Size>| {
        frames(outline.value.width(), area.value.width())
            && frames(outline.value.height(), area.value.height())
    };
    let outlines = || sizes(parts, OUTLINE);
    match outlines().find(fits).or_else(|| outlines().next()) {
        Some(outline) if fits(&outline) => {
            draft.mechanics.outline_mm = Some(pair(&outline));
            if let Some((depth, _)) = outline.value.0.get(2).filter(|(_, mm)| *mm < 100.0) {
                draft.mechanics.depth_mm = outline.cell(depth);
            } else if let Some(depth) = depth(parts) {
                draft.mechanics.depth_mm = depth.cell(&depth.value);
            }
        }
        Some(outline) => leave_out("outline", &outline, "does not fit the active area"),
        None => {}
    }
    add_pitch(draft, parts, &area.value);
    draft.mechanics.active_area_mm = Some(pair(&area));
    draft.mechanics.place = Some(area.place);
}
