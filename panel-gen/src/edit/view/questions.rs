//! Each open question with its possible answers. A question ends in the edit that settles it, and
//! the answers are read from that.

use serde_json::{Value, json};

use super::LEVELS;
use crate::edit::Change;
use crate::edit::pictures::Cuts;
use crate::edit::tree::{self, items, text, word};

/// A label, and the changes that go with removing the question.
type Answer = (String, Vec<Change>);

pub(super) fn all(sheet: &Value, cuts: &Cuts) -> Vec<Value> {
    let mut all = Vec::new();
    let mut ask = |question: &str, at: String, row: Option<&str>, answers: Vec<Answer>| {
        let (what, edit) = split(question);
        let answer = |(label, mut changes): Answer| {
            changes.insert(0, Change::Remove { at: at.clone() });
            json!({ "label": label, "changes": changes })
        };
        let answers: Vec<Value> = answers.into_iter().map(answer).collect();
        let cut = cuts.question(what);
        all.push(json!({ "at": at, "row": row, "text": what, "edit": edit, "cut": cut, "answers": answers }));
    };
    for list in [
        "timing",
        "absolute_maxima",
        "environment",
        "electrical",
        "backlight.tables",
    ] {
        let tables = items(list.split('.').fold(sheet, |value, step| &value[step]));
        for (index, table) in tables.iter().enumerate() {
            let at = format!("panel.{list}.{index}.rows");
            let rows = items(&table["rows"]);
            for (own, row) in rows.iter().enumerate() {
                if let Some(question) = row["question"].as_str() {
                    let answers = of_row(question, &at, rows, own);
                    let row = format!("{at}.{own}");
                    ask(question, format!("{row}.question"), Some(&row), answers);
                }
            }
        }
    }
    for (index, question) in items(&sheet["questions"]).iter().map(text).enumerate() {
        let at = format!("panel.questions.{index}");
        let answers = of_disagreement(question).unwrap_or_else(|| of_file(question, sheet));
        ask(question, at, None, answers);
    }
    all
}

fn split(question: &str) -> (&str, &str) {
    question.split_once("; ").unwrap_or((question, ""))
}

fn between<'a>(text: &'a str, before: &str, after: &str) -> Option<&'a str> {
    Some(text.split_once(before)?.1.split_once(after)?.0)
}

fn resize(size: &str) -> Option<Change> {
    let (width, height) = panel_import::resolution(size)?;
    Some(Change::Set {
        at: "panel.resolution".to_owned(),
        value: json!({ "$": "", "items": [width, height] }),
    })
}

/// The two values, where two inputs disagree on the resolution or a field of `interface`.
fn of_disagreement(question: &str) -> Option<Vec<Answer>> {
    let (what, edit) = split(question);
    let own = between(edit, "keep ", " or write ")?;
    let theirs = between(edit, " or write ", ", then")?;
    let change = match between(what, " gives ", " as ")?.trim_matches('`') {
        "the resolution" => resize(theirs)?,
        field if field == "the bus" || LEVELS.contains(&field) => Change::Set {
            at: format!("panel.interface.{}", field.trim_start_matches("the ")),
            value: tree::read(&format!("(value: {})", theirs.trim_matches('`')))["value"].take(),
        },
        _ => return None,
    };
    Some(vec![
        (format!("Keep {own}"), Vec::new()),
        (format!("Take {theirs}"), vec![change]),
    ])
}

/// What it means for a row to be of this kind, where a drawing decides between two.
fn reading(of: &str) -> Option<&'static str> {
    match of {
        "HSyncPlusBack" | "VSyncPlusBack" => Some("It includes the pulse"),
        "HBackPorch" | "VBackPorch" => Some("It starts after the pulse"),
        _ => None,
    }
}

/// `at` is the place of `rows`, and `own` the index of the row that asks.
fn of_row(question: &str, at: &str, rows: &[Value], own: usize) -> Vec<Answer> {
    let (what, edit) = split(question);
    let set = |at: String, value: Value| Change::Set { at, value };
    let remove = |index: usize| Change::Remove {
        at: format!("{at}.{index}"),
    };
    let kind = |row: &Value| text(&row["of"]).to_owned();
    let of = kind(&rows[own]);
    let offered = between(edit, "write `of: ", "`");

    let mut answers = Vec::new();
    let keep = match (offered.and(reading(&of)), of.as_str()) {
        (Some(label), _) => label,
        (None, "Other") => "Keep it, but do not apply it",
        (None, _) => "The row is right as it now stands",
    };
    if let Some(other) = offered.filter(|other| *other != of) {
        let label = reading(other).map_or(format!("It is `{other}`"), str::to_owned);
        answers.push((label, vec![set(format!("{at}.{own}.of"), word(other))]));
    }
    if let Some(size) = between(what, "this table is for ", ",") {
        answers.extend(resize(size).map(|change| (format!("The panel is {size}"), vec![change])));
    }
    if edit.contains("`bus: DualLvds(Unknown)`") {
        let bus = json!({ "$": "DualLvds", "items": [word("Unknown")] });
        let mut changes = vec![set("panel.interface.bus".to_owned(), bus)];
        let is_horizontal =
            |row: &Value| kind(row).starts_with('H') && text(&row["unit"]) == "clock";
        let horizontal = rows
            .iter()
            .enumerate()
            .filter(|(_, row)| is_horizontal(row));
        changes
            .extend(horizontal.map(|(index, _)| set(format!("{at}.{index}.unit"), "pixel".into())));
        answers.push(("The panel has two LVDS links".to_owned(), changes));
    }
    let rivals = (0..rows.len())
        .rev()
        .filter(|&index| index != own && kind(&rows[index]) == of);
    let rivals: Vec<Change> = rivals.map(remove).collect();
    if edit.contains("delete that row") && rivals.len() == 1 {
        answers.push(("This row is right: leave the other out".to_owned(), rivals));
    } else {
        answers.push((keep.to_owned(), Vec::new()));
    }
    if ["delete the line", "delete this line", "otherwise the line"]
        .iter()
        .any(|it| edit.contains(it))
    {
        answers.push(("Leave this row out".to_owned(), vec![remove(own)]));
    }
    answers
}

fn of_file(question: &str, sheet: &Value) -> Vec<Answer> {
    let tables = items(&sheet["timing"]);
    let mut rows = tables.iter().flat_map(|table| items(&table["rows"]));
    let has_cell = |row: &Value| {
        ["min", "typ", "max", "exactly"]
            .iter()
            .any(|it| !row[it].is_null())
    };
    if !rows.any(has_cell) {
        return Vec::new();
    }
    let mut variants: Vec<&str> = Vec::new();
    if split(question).1.contains("variant") {
        for name in tables.iter().filter_map(|table| table["variant"].as_str()) {
            variants.extend((!variants.contains(&name)).then_some(name));
        }
    }
    let only = |name: &&str| {
        let is_other = |&index: &usize| {
            tables[index]["variant"]
                .as_str()
                .is_some_and(|it| it != *name)
        };
        let others = (0..tables.len()).rev().filter(is_other);
        let changes = others.map(|index| Change::Remove {
            at: format!("panel.timing.{index}"),
        });
        (format!("Keep only the timing `{name}`"), changes.collect())
    };
    let mut answers: Vec<Answer> = variants.iter().map(only).collect();
    answers.push(match variants.first() {
        Some(first) => (
            format!("Keep all, with `{first}` as the default"),
            Vec::new(),
        ),
        None => ("It is settled".to_owned(), Vec::new()),
    });
    answers
}
