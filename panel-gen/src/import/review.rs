//! The page on which a person checks an import: each table's picture beside what was read from it.

use panel_import::draft::{Connector, Draft, Item, Mark, Row, Table, ToDo, Value};
use panel_import::sheet::document::{Area, Document, Place};
use panel_spec::{Diagnostic, Error, timing};

use super::PanelFile;

/// How every review page starts. Its policy lets no script run and nothing be fetched.
const START: &str = "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
    <meta name=\"generator\" content=\"panel-gen import\">\n\
    <meta http-equiv=\"Content-Security-Policy\" \
    content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n\
    <meta name=\"viewport\" content=\"width=device-width\">\n";

/// Points of the page shown above and below a table, for its title and its notes.
pub(crate) const AROUND_TABLE: f32 = 42.0;
pub(crate) const AROUND_QUESTION: f32 = 30.0;
const MOST_PICTURES: usize = 60;

/// Whether the file at `path` is a review page.
#[cfg(feature = "cli")]
pub(super) fn is_at(path: &std::path::Path) -> bool {
    crate::write::existing(path, 0).is_some_and(|text| text.starts_with(START))
}

/// A part of the page: HTML, and the piece of the datasheet to show on its left.
struct Piece {
    heading: String,
    html: String,
    picture: Option<(u32, Option<Area>)>,
}

/// `pages` are the bytes of the PDF or the screenshot, and what they were read as.
pub(super) fn page(
    draft: &Draft,
    file: &PanelFile,
    pages: Option<(&[u8], &Document)>,
) -> Result<String, Error> {
    let backlight = draft.backlight.iter().flat_map(|light| &light.tables);
    let others = [
        &draft.electrical,
        &draft.absolute_maxima,
        &draft.environment,
    ];
    let others = others.into_iter().flatten().chain(backlight);
    let to_do = draft.to_do();
    let sections: [(&str, Vec<Piece>); 6] = [
        ("Open questions", questions(draft, file)),
        ("Timing", once(draft.tables.iter().map(table))),
        ("To do", once(to_do.iter().flat_map(item))),
        ("The part", vec![summary(draft)]),
        ("Supplies, limits and backlight", once(others.map(table))),
        ("Pins", draft.connectors.iter().map(pins).collect()),
    ];
    let pieces = sections.iter().flat_map(|(_, pieces)| pieces);
    let places: Vec<_> = pieces
        .filter_map(|piece| piece.picture)
        .take(MOST_PICTURES)
        .collect();
    let pictures = match pages {
        Some((bytes, _)) => panel_import::sheet::pdf::crops(bytes, &places)
            .map_err(|why| Error::input(Diagnostic::error(format!("{} {why}", draft.document))))?,
        None => Vec::new(),
    };
    let mut pictures = pictures.into_iter();

    let (part, style) = (escaped(&draft.part), include_str!("review.css"));
    let mut html = format!(
        "{START}<title>Review of {part}</title>\n<style>\n{style}</style>\n\
         <h1>{part}</h1>\n<p>Imported from {}.</p>\n{}",
        escaped(&draft.document),
        verdict(file, &to_do)
    );
    for (title, pieces) in sections.iter().filter(|(_, pieces)| !pieces.is_empty()) {
        html += &format!("<h2>{title}</h2>\n");
        for piece in pieces {
            if !piece.heading.is_empty() {
                html += &format!("<h3>{}</h3>\n", escaped(&piece.heading));
            }
            html += "<div class=\"pair\">";
            if let Some((page, _)) = piece.picture
                && let Some(address) = pictures.next()
            {
                html += &format!("<img alt=\"Page {page} of the datasheet\" src=\"{address}\">");
            }
            html += &format!("<div>\n{}</div></div>\n", piece.html);
        }
    }
    Ok(html + "</html>\n")
}

fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('"', "&quot;");
    let text = text.replace('<', "&lt;").replace('>', "&gt;");
    text.replace(char::is_control, " ")
}

/// A sentence, in which the text between backticks is code.
fn sentence(text: &str) -> String {
    let pieces = text.split('`').map(escaped).enumerate();
    let piece = |(at, piece): (usize, String)| {
        if at % 2 == 1 {
            format!("<code>{piece}</code>")
        } else {
            piece
        }
    };
    pieces.map(piece).collect()
}

fn paragraph(text: &str) -> String {
    format!(
        "<p>{}</p>\n",
        sentence(text.trim_start_matches("open question: "))
    )
}

fn verdict(file: &PanelFile, to_do: &[ToDo]) -> String {
    let (class, text) = match &file.linted {
        Ok(panel) if to_do.is_empty() => (
            "verdict",
            format!("Nothing is open: {}.", timing::summary(&panel.timing)),
        ),
        Ok(panel) => (
            "verdict unfinished",
            format!(
                "The timing is {}. The rest is not finished until the to-do list is done.",
                timing::summary(&panel.timing)
            ),
        ),
        Err(_) => (
            "verdict open",
            "The file cannot be used until its questions are settled.".into(),
        ),
    };
    let legend = "<p>A <mark>marked</mark> value is not simply printed: it was read from a \
        picture, assumed or worked out. Point at it for the reason.</p>\n";
    format!("<p class=\"{class}\">{}</p>\n{legend}", escaped(&text))
}

/// The page of a place, and its area with `margin` above and below.
pub(crate) fn picture(place: Option<&Place>, margin: f32) -> Option<(u32, Option<Area>)> {
    let Place { page, area, .. } = place?;
    let around = Area {
        left: (area.left - 12.0).min(30.0),
        top: area.top - margin,
        right: (area.right + 12.0).max(565.0),
        bottom: area.bottom + margin,
    };
    Some(((*page)?, (*area != Area::default()).then_some(around)))
}

fn titled(title: &str, place: Option<&Place>) -> String {
    match place.and_then(|place| place.page) {
        Some(page) => format!("{title}, page {page}"),
        None => title.to_owned(),
    }
}

/// Lint's errors, which are the open questions and the rows that contradict each other.
fn questions(draft: &Draft, file: &PanelFile) -> Vec<Piece> {
    let mut asked = draft.open_questions().collect::<Vec<_>>();
    let errors = file.lint_messages().iter().filter(|each| each.is_error);
    let piece = |error: &Diagnostic| {
        let is_its_own = |what: &str| error.message.contains(&what.replace("; ", ", "));
        let own = asked.iter().position(|question| is_its_own(&question.what));
        let place = own.and_then(|at| asked.remove(at).place.as_ref());
        let line = error
            .location
            .as_ref()
            .map(|at| format!("Line {} of {}", at.line, at.file));
        let texts = [&error.message].into_iter().chain(&error.hints);
        Piece {
            heading: line.unwrap_or_default(),
            html: texts.map(|text| paragraph(text)).collect(),
            picture: picture(place, AROUND_QUESTION),
        }
    };
    errors.map(piece).collect()
}

/// An item of the to-do list, beside each page that it sends the reader to. The tables of ratings
/// and pins have their pictures further down.
fn item(item: &ToDo) -> Vec<Piece> {
    let (title, advice) = match item.field {
        "interface" => (
            "Interface",
            "In a timing drawing, see whether each pulse is low or high, and at which edge of the \
             clock the data's set-up time ends.",
        ),
        "power" => (
            "Power sequence",
            "See the order of the supplies, the signals and the backlight, and the waits between \
             them.",
        ),
        "init" => ("Init sequence", ""),
        _ => ("", ""),
    };
    let html = paragraph(&format!("In the file's `{}`: {item}. {advice}", item.field));
    let piece = |page: Option<u32>| Piece {
        heading: page.map_or(String::new(), |page| format!("{title}, page {page}")),
        html: html.clone(),
        picture: page.map(|page| (page, None)),
    };
    match item.pages.is_empty() || title.is_empty() {
        true => vec![piece(None)],
        false => item.pages.iter().copied().map(Some).map(piece).collect(),
    }
}

/// Joins the pieces that show one picture, as a printed table does that gave several of the file's.
fn once(pieces: impl Iterator<Item = Piece>) -> Vec<Piece> {
    let mut joined: Vec<Piece> = Vec::new();
    for piece in pieces {
        let is_same =
            |other: &&mut Piece| piece.picture.is_some() && other.picture == piece.picture;
        match joined.iter_mut().find(is_same) {
            Some(first) => {
                first.html += &format!("<h3>{}</h3>\n{}", escaped(&piece.heading), piece.html)
            }
            None => joined.push(piece),
        }
    }
    joined
}

fn marked(text: &str, mark: Option<&Mark>) -> String {
    let (kind, why) = match mark {
        None => return escaped(text),
        Some(Mark::Derived(why)) => ("Worked out", why),
        Some(Mark::Assumed(why)) => ("Assumed", why),
        Some(Mark::Unverified(why)) => ("Unverified", why),
    };
    format!(
        "<mark title=\"{kind}: {}\">{}</mark>",
        escaped(why),
        escaped(text)
    )
}

fn value(value: &Value) -> String {
    marked(&value.entry.to_string(), value.mark.as_ref())
}

fn table(table: &Table) -> Piece {
    let mut html = "<table>\n<tr><th>Row<th>Symbol<th>Read as<th class=\"number\">Min\
        <th class=\"number\">Typ<th class=\"number\">Max<th>Unit\n"
        .to_owned();
    for item in &table.items {
        html += &match item {
            Item::Row(each) => row(each),
            Item::Comment(text) => remark("remark", text),
        };
    }
    let modes = table.modes.iter().map(|mode| format!("{mode:?} mode"));
    let names: Vec<String> = table
        .title
        .iter()
        .chain(&table.variant)
        .cloned()
        .chain(modes)
        .collect();
    let title = if names.is_empty() {
        "Table".to_owned()
    } else {
        names.join(", ")
    };
    Piece {
        heading: titled(&title, table.place.as_ref()),
        html: html + "</table>\n",
        picture: picture(table.place.as_ref(), AROUND_TABLE),
    }
}

fn row(row: &Row) -> String {
    let numbers = if row.is_exact {
        format!("<td class=\"fixed\" colspan=\"3\">{}", value(&row.typ))
    } else {
        let cells = [&row.min, &row.typ, &row.max];
        cells
            .map(|cell| format!("<td class=\"number\">{}", value(cell)))
            .concat()
    };
    let [name, symbol, meaning, unit] =
        [&row.name, &row.symbol, &format!("{:?}", row.of), &row.unit].map(|text| escaped(text));
    let mut html = format!("<tr><td>{name}<td>{symbol}<td>{meaning}{numbers}<td>{unit}\n");
    for (label, why) in [("Assumed", &row.assumed), ("Not applied", &row.overruled)] {
        html.extend(
            why.iter()
                .map(|why| remark("remark", &format!("{label}: {why}"))),
        );
    }
    html.extend(
        row.question
            .iter()
            .map(|question| remark("question", &question.what)),
    );
    html
}

fn remark(class: &str, text: &str) -> String {
    format!(
        "<tr class=\"{class}\"><td colspan=\"7\">{}\n",
        sentence(text)
    )
}

fn summary(draft: &Draft) -> Piece {
    let (interface, marks) = (draft.interface, &draft.interface_marks);
    let either = |is_set: Option<bool>, [yes, no]: [&str; 2], mark: &Option<Mark>| {
        is_set.map(|is_set| marked(if is_set { yes } else { no }, mark.as_ref()))
    };
    let levels = ["active high", "active low"];
    let size =
        |(width, height): &(Value, Value)| format!("{} × {} mm", value(width), value(height));
    let facts = [
        ("Vendor", draft.vendor.as_deref().map(escaped)),
        ("Revision", draft.revision.as_deref().map(escaped)),
        (
            "Resolution",
            Some(format!("{} × {}", draft.resolution.0, draft.resolution.1)),
        ),
        (
            "Bus",
            interface
                .bus
                .map(|bus| marked(&format!("{bus:?}"), marks.bus.as_ref())),
        ),
        (
            "HSYNC",
            either(interface.hsync_active_high, levels, &marks.hsync),
        ),
        (
            "VSYNC",
            either(interface.vsync_active_high, levels, &marks.vsync),
        ),
        ("DE", either(interface.de_active_high, levels, &marks.de)),
        (
            "Sampling edge",
            either(
                interface.sample_on_falling_edge,
                ["falling", "rising"],
                &marks.sample_edge,
            ),
        ),
        (
            "Active area",
            draft.mechanics.active_area_mm.as_ref().map(size),
        ),
        ("Outline", draft.mechanics.outline_mm.as_ref().map(size)),
    ];
    let line = |(name, fact): (&str, Option<String>)| {
        let absent = || "<span class=\"remark\">not read</span>".to_owned();
        format!("<tr><th>{name}<td>{}\n", fact.unwrap_or_else(absent))
    };
    let comments = draft.comments.iter().map(|(_, text)| sentence(text));
    let comments: String = comments
        .map(|text| format!("<p class=\"remark\">{text}</p>\n"))
        .collect();
    Piece {
        heading: String::new(),
        html: format!("<table>\n{}</table>\n{comments}", facts.map(line).concat()),
        picture: picture(draft.mechanics.place.as_ref(), 5.0 * AROUND_TABLE),
    }
}

fn pins(connector: &Connector) -> Piece {
    let mut html = "<table>\n<tr><th class=\"number\">Pin<th>Name<th>Read as\n".to_owned();
    for pin in &connector.pins {
        let (number, name) = (pin.number, marked(&pin.name, pin.name_mark.as_ref()));
        html += &format!(
            "<tr><td class=\"number\">{number}<td>{name}<td>{:?}\n",
            pin.role
        );
    }
    Piece {
        heading: titled(&connector.name, connector.place.as_ref()),
        html: html + "</table>\n",
        picture: picture(connector.place.as_ref(), AROUND_TABLE),
    }
}
