//! The comments that an import leaves for the user: the pages to read, the waits to place, and
//! the lines to fill in.

use panel_spec::Splice;
use serde::Serialize;
use serde_json::Value;

use super::tree;
use super::view::{LEVELS, is_unsure};
use crate::import::init::into::INIT_SKELETON;
use crate::splice::{Edit, comment_lines};

const TO_DO: &str = "To do: ";
const WAIT: &str = "(of: SPAN";
/// The row that stands in where the sheet's waits were not read.
const NO_WAIT: &str = "(of: SPAN, symbol: \"..\"";

/// What the items of the to-do list say that they are about.
const LEVELS_ITEM: &str = "from the timing drawing";
const MAPPING_ITEM: &str = "the LVDS mapping";
const POWER_ITEM: &str = "of the power sequence";
const INIT_ITEM: &str = "add the init sequence";

/// The pages that the to-do list sends the reader to.
#[derive(Default, Serialize)]
pub(super) struct Leads {
    levels: Vec<u32>,
    mapping: Vec<u32>,
    power: Vec<u32>,
    init: Vec<u32>,
}

fn to_do(text: &str) -> impl Iterator<Item = &str> {
    comment_lines(text).filter_map(|(_, comment)| comment.strip_prefix(TO_DO))
}

/// The numbers after the last `page` or `pages`.
pub(super) fn pages(text: &str) -> Vec<u32> {
    let after = text.rsplit_once("page").map_or("", |(_, after)| after);
    let list = after.trim_start_matches('s').split([')', ':']).next();
    let numbers = list.into_iter().flat_map(|list| list.split(','));
    numbers.map_while(|it| it.trim().parse().ok()).collect()
}

impl Leads {
    pub fn of(text: &str) -> Self {
        let about = |topic| to_do(text).find(|it| it.contains(topic)).map(pages);
        let [levels, mapping, power, init] = [LEVELS_ITEM, MAPPING_ITEM, POWER_ITEM, INIT_ITEM]
            .map(|it| about(it).unwrap_or_default());
        Self {
            levels,
            mapping,
            power,
            init,
        }
    }
}

/// The items that no step of the page is for, such as a rating that was left out.
pub(super) fn other_items(text: &str) -> Vec<&str> {
    let topics = [LEVELS_ITEM, MAPPING_ITEM, POWER_ITEM, INIT_ITEM];
    let is_other = |item: &&str| !topics.iter().any(|topic| item.contains(topic));
    to_do(text).filter(is_other).collect()
}

/// A wait of which the file does not say yet what it spans.
pub(super) struct Wait<'a> {
    /// Its number among the lines of comment.
    pub comment: usize,
    /// The row after its first field.
    rest: &'a str,
}

impl Wait<'_> {
    pub fn row(&self, of: &str) -> String {
        format!("(of: {of}{}", self.rest)
    }
}

pub(super) fn waits(text: &str) -> impl Iterator<Item = Wait<'_>> {
    let comments = comment_lines(text).enumerate();
    comments.filter_map(|(comment, (_, line))| {
        let rest = line.strip_prefix(WAIT)?.trim_end_matches(',');
        let wait = Wait { comment, rest };
        let is_row = Splice::unlinted::<panel_spec::sheet::Row>(&wait.row("Other")).is_some();
        (is_row && rest.ends_with(')') && !line.starts_with(NO_WAIT)).then_some(wait)
    })
}

/// Removes the lines that no longer hold. `text` is what `file` decodes to.
pub(super) fn tidy(file: &mut Edit, text: &str) {
    let field = |name| {
        let entry = Splice::entry(text, &[name]);
        entry.map_or(Value::Null, |it| tree::read(&text[it.value]))
    };
    if Splice::entry(text, &["questions"]).is_some()
        && Splice::items(text, &["questions"]).is_empty()
    {
        file.remove_value(&["questions"]);
    }
    if !text.contains(TO_DO) && !text.contains("// Not read") {
        return;
    }
    let interface = field("interface");
    let has = |name: &str| !interface[name].is_null();
    let is_blank_line = |name: &str, line: &str| {
        line.starts_with(&format!("{name}: ")) && line.contains(" or ") && line.ends_with(',')
    };
    let is_asked = |name| comment_lines(text).any(|(_, line)| is_blank_line(name, line));
    let has_levels = LEVELS
        .iter()
        .all(|&name| !is_unsure(&interface[name]) && (has(name) || !is_asked(name)));
    let has_mapping = tree::text(&tree::bare(&interface["bus"])["items"][0]) != "Unknown";
    let has_power = field("power")["unknown"].is_null() && waits(text).next().is_none();
    let has_no_init = !has("needs_init") && to_do(text).any(|item| item.contains(INIT_ITEM));
    let was_power_asked = to_do(text).any(|item| item.contains(POWER_ITEM));

    file.remove_comment_lines(|_, line| {
        let is_item = |topic| line.starts_with(TO_DO) && line.contains(topic);
        let is_of_power = is_item(POWER_ITEM)
            || ["rows: [", "],", "To add to `rows`:"].contains(&line)
            || ["The steps, to put in order", "Each SPAN is", NO_WAIT]
                .iter()
                .any(|start| line.starts_with(start));
        let unread = line.strip_prefix("Not read, so add them from the datasheet: ");
        LEVELS
            .iter()
            .any(|name| has(name) && is_blank_line(name, line))
            || (has_levels && is_item(LEVELS_ITEM))
            || (has_mapping && (is_item(MAPPING_ITEM) || is_blank_line("bus", line)))
            || (has_no_init && INIT_SKELETON.iter().any(|start| line.starts_with(start)))
            || (has_power && was_power_asked && is_of_power)
            || unread.is_some_and(|names| names.trim_end_matches('.').split(", ").all(has))
    });
}
