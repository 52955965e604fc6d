//! Reads the rows of the tables of ratings: a name, a symbol, up to three values and a unit.

use panel_spec::cell::{Content, Entry};

use super::flat::{Field, Found, Part, Row, has_any, key};
use super::pattern::Pattern;
use super::temperatures;

/// What the nearest heading above a table is about.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Topic {
    #[default]
    Module,
    Backlight,
    /// A touch panel, or a test: its voltages and temperatures are not the display's.
    Other,
}

/// How a rating is printed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Source {
    #[default]
    Row,
    /// In a row whose unit is left out, or is a sign that its font does not name.
    RowWithoutUnit,
    /// As the condition of another row: `If=20mA`.
    Condition,
    /// In the general specification.
    Statement,
}

#[derive(Clone, Default)]
pub(super) struct Rating {
    /// The words before the values, but for the symbol.
    pub name: String,
    pub symbol: String,
    pub min: String,
    pub typ: String,
    pub max: String,
    pub unit: &'static str,
    /// [`key`] of the whole row, with its conditions and remarks.
    pub key: String,
    pub is_absolute: bool,
    pub topic: Topic,
    pub source: Source,
}

const ABSOLUTE: [&str; 7] = [
    "absolute",
    "maximumrating",
    "limitingvalue",
    "絶対最大",
    "绝对最大",
    "极限",
    "極限",
];
const OPERATING: [&str; 8] = [
    "electricalchar",
    "electricalspec",
    "dcchar",
    "operatingcond",
    "operationcond",
    "recommended",
    "電気的特性",
    "电气特性",
];
const BACKLIGHT: [&str; 8] = [
    "backlight",
    "back-light",
    "ledchar",
    "leddriv",
    "ledconverter",
    "バックライト",
    "背光",
    "b/l",
];
const OTHER: [&str; 8] = [
    "touchpanel",
    "touchscreen",
    "ctp",
    "触摸",
    "reliability",
    "optical",
    "光学",
    "tpchar",
];

pub(super) fn read(parts: &[Part]) -> Vec<Found<Rating>> {
    static SECTION: Pattern = Pattern::new(r"^\d{1,2}(?:[.-]\d{1,2})*[.、)]? ?[^\d\sa-z]");
    let mut ratings = Vec::new();
    let (mut topic, mut absolute_page) = (Topic::Module, None);
    for part in parts {
        if let Some(heading) = part.heading() {
            let is_numbered = SECTION.matches(&part.rows[0].text);
            if has_any(heading, &ABSOLUTE) {
                (topic, absolute_page) = (Topic::Module, Some(part.page));
            } else if has_any(heading, &OPERATING) {
                (topic, absolute_page) = (Topic::Module, None);
            } else if is_numbered && (topic == Topic::Backlight || has_any(heading, &["lcd"])) {
                topic = Topic::Module;
            }
            if has_any(heading, &BACKLIGHT) {
                topic = Topic::Backlight;
            } else if has_any(heading, &OTHER) && is_numbered {
                topic = Topic::Other;
            }
        }
        let Some(columns) = Columns::find(part) else {
            continue;
        };
        let follows = |page: Option<u32>| part.page <= page.map(|page| page + 1);
        let is_under_absolute = absolute_page.is_some_and(follows);
        for row in &part.rows[columns.first_row..] {
            let Some(mut rating) = columns.rating(row, topic, is_under_absolute) else {
                continue;
            };
            let has_typical = matches!(Entry::parse(&rating.typ).content, Content::Number(_));
            // No supply works from below zero to above it.
            let starts_below_zero = rating.min.starts_with('-') || rating.min.contains("-0.");
            let spans_zero = starts_below_zero
                && row.key.contains("supply")
                && rating
                    .max
                    .starts_with(|it: char| it == '+' || it.is_ascii_digit());
            rating.is_absolute =
                (is_under_absolute || spans_zero) && !has_typical || row.key.contains("absolute");
            ratings.push(part.found(row, rating));
        }
    }
    ratings.extend(current_in_condition(&ratings));
    ratings.extend(temperatures::stated(parts));
    ratings
}

/// The current at which the backlight's voltage is given, if no row gives a current.
fn current_in_condition(ratings: &[Found<Rating>]) -> Option<Found<Rating>> {
    static CURRENT: Pattern = Pattern::new(r"i(?:f|l|led)=(\d+(?:\.\d+)?)ma");
    let of_light = |unit: &'static str| {
        ratings.iter().filter(move |Found { value, .. }| {
            value.topic == Topic::Backlight && !value.is_absolute && value.unit == unit
        })
    };
    if of_light("mA").next().is_some() {
        return None;
    }
    of_light("V").find_map(|voltage| {
        let value = Rating {
            name: "Forward current".to_owned(),
            typ: CURRENT.group(&voltage.value.key)?.to_owned(),
            unit: "mA",
            key: voltage.value.key.clone(),
            topic: Topic::Backlight,
            source: Source::Condition,
            ..Rating::default()
        };
        Some(Found {
            value,
            ..voltage.clone()
        })
    })
}

/// A table's headings.
struct Columns<'a> {
    symbol: Option<&'a Field>,
    unit: Option<&'a Field>,
    values: Values<'a>,
    first_row: usize,
}

enum Values<'a> {
    Apart {
        min: Option<&'a Field>,
        typ: Option<&'a Field>,
        max: &'a Field,
    },
    /// One column, with ranges such as `-0.3 ~ 4.6`.
    Together(&'a Field),
}

impl<'a> Columns<'a> {
    fn find(part: &'a Part) -> Option<Self> {
        let headings = part
            .rows
            .get(..part.rows.len().min(3))
            .filter(|_| part.is_table)?;
        let is_one_of = |starts: &[&str], field: &Field| {
            field.text.len() < 24
                && starts
                    .iter()
                    .any(|start| key(&field.text).starts_with(start))
        };
        let heading = |starts: &[&str]| {
            let mut rows = headings.iter().enumerate();
            rows.find_map(|(at, row)| {
                Some((
                    at,
                    row.fields.iter().find(|field| is_one_of(starts, field))?,
                ))
            })
        };
        let field = |starts: &[&str]| heading(starts).map(|(_, field)| field);
        let (last_row, values) = match heading(&["max", "最大"]) {
            Some((at, max)) => {
                let (min, typ) = (
                    field(&["min", "最小"]),
                    field(&["typ", "標準", "典型", "标准"]),
                );
                (at, Values::Apart { min, typ, max })
            }
            None => {
                const RANGE: [&str; 7] = [
                    "rating",
                    "value",
                    "ratedvalue",
                    "range",
                    "specification",
                    "contents",
                    "定格",
                ];
                // The first column has the names, even if it is headed "Rating".
                let (at, range) = headings.iter().enumerate().find_map(|(at, row)| {
                    let mut fields = row.fields.iter().skip(1);
                    Some((at, fields.find(|field| is_one_of(&RANGE, field))?))
                })?;
                (at, Values::Together(range))
            }
        };
        Some(Self {
            symbol: field(&["symbol", "sym.", "記号", "符号"]),
            unit: field(&["unit", "単位", "单位"]),
            values,
            first_row: last_row + 1,
        })
    }

    fn rating(&self, row: &Row, topic: Topic, is_absolute: bool) -> Option<Rating> {
        static RANGE: Pattern =
            Pattern::new(r"^([+-]?[\d.]+|[a-z]+-[\d.]+)(?:~|to|〜)([+-]?[\d.]+|[a-z]+\+[\d.]+)$");
        let (unit, source) = match row.under(self.unit?)?.text.as_str() {
            "\u{fffd}" if row.key.contains("temperature") => ("°C", Source::RowWithoutUnit),
            "" | "-" if row.key.contains("lifetime") => ("h", Source::RowWithoutUnit),
            text => (unit(text)?, Source::Row),
        };
        let text = |heading: Option<&Field>| {
            let cell = heading.and_then(|heading| row.under(heading));
            cell.map_or_else(String::new, |cell| number_text(&cell.text, unit))
        };
        let (first_value, [min, typ, max]) = match self.values {
            Values::Apart { min, typ, max } => {
                let mut texts = [min, typ, Some(max)].map(text);
                // One cell under several headings is a typical value.
                let spans = |cell: &Field| min.is_some_and(|min| cell.covers(min.middle()));
                if row.under(max).is_some_and(spans) {
                    texts = [String::new(), text(typ), String::new()];
                }
                (min.or(typ).unwrap_or(max), texts)
            }
            Values::Together(range) => {
                let whole = key(&text(Some(range)));
                let (min, max) = match RANGE.captures(&whole) {
                    Some(ends) => (ends[1].to_owned(), ends[2].to_owned()),
                    // A current has no lower limit to print.
                    None if is_absolute && unit == "mA" => (String::new(), whole),
                    None => return None,
                };
                (range, [min, String::new(), max])
            }
        };
        let before = row
            .fields
            .iter()
            .filter(|field| field.middle() < first_value.left);
        let is_symbol = |field: &&Field| {
            self.symbol.is_some_and(|heading| {
                field.covers(heading.left + 3.0) || heading.covers(field.middle())
            })
        };
        let is_unit = |field: &&Field| {
            self.unit
                .is_some_and(|heading| field.covers(heading.middle()))
        };
        let words = before
            .clone()
            .filter(|field| !is_symbol(field) && !is_unit(field));
        let mut words: Vec<&str> = words.map(|field| field.text.as_str()).collect();
        // Without a heading of its own, the symbol is the last cell before the values.
        let unheaded = before
            .clone()
            .next_back()
            .filter(|last| self.symbol.is_none() && words.len() > 1 && last.text.len() <= 8);
        if unheaded.is_some() {
            words.pop();
        }
        let symbol = before
            .clone()
            .find(is_symbol)
            .or(unheaded)
            .map(|field| field.text.clone());
        Some(Rating {
            name: words.join(" ").trim_matches([' ', '-']).to_owned(),
            symbol: symbol.unwrap_or_default(),
            min,
            typ,
            max,
            unit,
            key: row.key.clone(),
            is_absolute: false,
            topic,
            source,
        })
    }
}

/// The units of the rows that are taken, in their usual spelling.
fn unit(text: &str) -> Option<&'static str> {
    let key = key(text);
    let letters = key.trim_matches(|letter: char| !letter.is_ascii_alphabetic() && letter != '℃');
    Some(match letters {
        "v" | "vdc" | "volt" | "volts" => "V",
        "vrms" => "Vrms",
        "ma" => "mA",
        "marms" => "mArms",
        "c" | "oc" | "℃" | "degc" | "deg.c" => "°C",
        "h" | "hr" | "hrs" | "hour" | "hours" => "h",
        _ => return None,
    })
}

/// A cell without its spaces, or a unit that repeats the row's.
fn number_text(text: &str, unit: &str) -> String {
    let joined: String = text.split_whitespace().collect();
    let bare = joined.strip_suffix(unit).unwrap_or(&joined);
    // Two numbers in one cell must not become one.
    let numbers = text
        .split_whitespace()
        .filter(|word| word.contains(char::is_numeric));
    match Entry::parse(bare).content {
        Content::Number(_) if numbers.count() > 1 => text.to_owned(),
        _ => bare.to_owned(),
    }
}
