//! Reads the notes under a timing table: sums and values that they fix, and back porches that
//! they say include the pulse.

use panel_core::Mode;

use super::conditions;
use super::statements::{Relation, Statement, statements, terms_before, tokens};
use crate::draft::{Mark, Value};
use crate::sheet::table::alternatives::Alternative;
use crate::sheet::table::entry::{Entry, Proof};
use crate::sheet::table::grid::Passage;
use crate::sheet::table::meaning::{Axis, Label, Meaning, Role, only_one_like, symbols};
use crate::sheet::table::wording::{has_any, is_in, words};
use crate::sheet::table::{cells, titles};

const FIXING: &str = "keep fixed fix must necessary shall should always required require";
const NOTE_EDIT: &str = "make this row say what the note says and delete its `question`, or delete \
    the line if the note does not bound the timing";

/// What a symbol stands for in this timing's rows, or else in most sheets.
fn term(timing: &Alternative, symbol: &str) -> Option<(Axis, Role)> {
    let mut own = timing
        .entries
        .iter()
        .filter(|entry| entry.row.symbol.eq_ignore_ascii_case(symbol));
    own.find_map(Entry::count).or_else(|| symbols::term(symbol))
}

/// The axis and the roles of a sum's terms.
fn parts(timing: &Alternative, terms: &[String]) -> Option<(Axis, Vec<Role>)> {
    let terms: Vec<(Axis, Role)> = terms
        .iter()
        .map(|symbol| term(timing, symbol))
        .collect::<Option<_>>()?;
    let (axis, _) = *terms.first()?;
    let roles = terms.iter().map(|(_, role)| *role).collect();
    terms
        .iter()
        .all(|(other, _)| *other == axis)
        .then_some((axis, roles))
}

/// Takes what a note says about the back porches. This comes before the sums, which it guides.
pub(super) fn read_convention(timing: &mut Alternative, note: &Passage) {
    let (tokens, words) = (tokens(&note.text), words(&note.text));
    let mut found: Vec<(Axis, Role)> = Vec::new();
    for end in (1..=tokens.len()).filter(|&end| tokens.get(end).is_none_or(|next| next != "+")) {
        let Some((axis, roles)) = parts(timing, &terms_before(&tokens, end)) else {
            continue;
        };
        if Role::of_sum(&roles) == Some(Role::Period) && roles.contains(&Role::Front) {
            let has_pulse = roles.contains(&Role::Pulse);
            found.push((
                axis,
                if has_pulse {
                    Role::Back
                } else {
                    Role::PulsePlusBack
                },
            ));
        }
    }
    let including = words
        .iter()
        .position(|word| word.starts_with("includ") || word.starts_with("contain"));
    if let Some(at) = including.filter(|_| !has_any(&words, "not t")) {
        let is_passive = words[at] == "included" || words[at] == "contained";
        let (before, after) = words.split_at(at);
        let (whole, part) = if is_passive {
            (after, before)
        } else {
            (before, after)
        };
        let named = |words: &[String], roles: &[Role]| -> Vec<Axis> {
            let terms = words.iter().filter_map(|word| term(timing, word));
            terms
                .filter(|(_, role)| roles.contains(role))
                .map(|(axis, _)| axis)
                .collect()
        };
        let mut axes = named(whole, &[Role::Back, Role::Blank]);
        if has_any(whole, "back backporch") {
            let axis = Label::new(&[whole.join(" ")], "", false).axis();
            axes.extend(
                Axis::BOTH
                    .into_iter()
                    .filter(|own| axis.is_none_or(|axis| axis == *own)),
            );
        }
        if has_any(part, "pulse sync") || !named(part, &[Role::Pulse]).is_empty() {
            found.extend(axes.into_iter().map(|axis| (axis, Role::PulsePlusBack)));
        }
    }
    for (axis, role) in found {
        let is_back =
            |entry: &&mut Entry| entry.count() == Some((axis, Role::Back)) && entry.is_sure();
        for entry in timing.entries.iter_mut().filter(is_back) {
            entry.meaning = Meaning::Count(axis, Some(role));
            entry.confirm(Proof::Plausible);
            let reading = if role == Role::Back {
                "excludes"
            } else {
                "includes"
            };
            let why = format!("{reading} the pulse, as a note says");
            entry.row.typ.mark = Some(Mark::Derived(why));
        }
    }
}

/// Adds a row for each sum or value in a note, or a question if it states a rule in another way.
/// False if the note has no rule.
pub(super) fn read_rules(timing: &mut Alternative, note: &Entry, next_line: &str) -> bool {
    let text = &note.passage.text;
    let is_fixing = has_any(&words(text), FIXING);
    let mut has_rule = false;
    let mut has_unknown_symbol = false;
    let text_on = format!("{text} {next_line}");
    let sentences = sentences(timing, &text_on);
    for mut statement in statements(text) {
        let sentence = sentences
            .iter()
            .find(|part| part.contains(&statement.terms[0]));
        if note.passage.is_from_picture {
            mend_terms(timing, &mut statement.terms);
        }
        let Some((axis, roles)) = parts(timing, &statement.terms) else {
            has_unknown_symbol = true;
            continue;
        };
        has_rule = true;
        let mut entry = note.clone();
        entry.modes = Some(titles::modes(sentence.unwrap_or(text)))
            .filter(|modes| !modes.is_empty())
            .unwrap_or(entry.modes);
        let own_words = sentence.map(|sentence| sentence.trim_end_matches(next_line));
        let names_a_mode = sentence.is_some_and(|all| !titles::modes(all).is_empty());
        // The name of a mode may be wrapped.
        let condition = own_words
            .and_then(conditions::in_sentence)
            .filter(|clause| !names_a_mode || !text.ends_with(clause));
        entry.row.condition = condition.unwrap_or_default().to_owned();
        add_row(timing, entry, &statement, (axis, &roles), is_fixing);
    }
    let is_partly_read = has_rule && is_fixing && has_unknown_symbol;
    if is_partly_read || states_a_rule(timing, text, has_rule) {
        let mut entry = Entry {
            meaning: Meaning::Unknown,
            ..note.clone()
        };
        entry.ask(
            "this note may bound the timing, and was not understood",
            NOTE_EDIT,
        );
        timing.entries.push(entry);
        return true;
    }
    has_rule
}

/// A stop between a figure and a symbol, as in `thb = 8. tvb = 4`, is a comma and ends no sentence.
fn sentences(timing: &Alternative, text: &str) -> Vec<String> {
    let mut sentences: Vec<String> = Vec::new();
    for part in text.split_inclusive(". ") {
        let first_word = part.split([' ', '=']).next().unwrap_or_default();
        let is_unfinished = |last: &&mut String| {
            let last_sign = last.trim_end_matches(['.', ' ']).chars().next_back();
            last_sign.is_some_and(|c| c.is_ascii_digit()) && titles::modes(last).is_empty()
        };
        match sentences.last_mut().filter(is_unfinished) {
            Some(last) if term(timing, first_word).is_some() => last.push_str(part),
            _ => sentences.push(part.to_owned()),
        }
    }
    sentences
}

/// Gives each misread symbol the spelling that it has in the table.
fn mend_terms(timing: &Alternative, terms: &mut [String]) {
    for read in terms.iter_mut().filter(|read| term(timing, read).is_none()) {
        let counts = timing
            .entries
            .iter()
            .filter(|entry| entry.count().is_some());
        if let Some(symbol) = only_one_like(read, counts.map(|entry| entry.row.symbol.as_str())) {
            symbol.clone_into(read);
        }
    }
}

fn add_row(
    timing: &mut Alternative,
    mut entry: Entry,
    statement: &Statement,
    (axis, roles): (Axis, &[Role]),
    is_fixing: bool,
) {
    let mode: Option<Mode> = entry.modes.first().copied();
    let role = match roles {
        [role] => Some(*role),
        _ => Role::of_sum(roles),
    };
    let value = f64::from(statement.value);
    let typical = role.and_then(|role| timing.typical(mode, axis, role));
    let printed = Value::printed(&statement.value.to_string());
    entry.row.symbol = statement.terms.join(" + ");
    entry.meaning = Meaning::Count(axis, role);
    entry.unit = axis.unit();
    match statement.relation {
        Relation::AtLeast => entry.row.min = printed,
        Relation::AtMost => entry.row.max = printed,
        // A drawing's labels repeat the typical values.
        Relation::Is if roles.len() == 1 && !is_fixing && typical == Some(value) => return,
        Relation::Is => {
            (entry.row.typ, entry.row.is_exact) = (printed, is_fixing || roles.len() > 1)
        }
    }
    let differs = typical.filter(|typical| statement.relation == Relation::Is && *typical != value);
    let is_for_one_mode = mode.is_some() && !timing.modes().contains(&mode);
    match differs {
        _ if role.is_none() => entry.ask("the format has no row for this sum", NOTE_EDIT),
        Some(typical) if is_for_one_mode && is_fixing => {
            // The sums of this mode no longer hold, so the row takes no part in them.
            entry.row.assumed = Some(format!(
                "in this mode, the note overrides the table's typical {typical}"
            ));
            entry.row.of = role.map(|role| axis.of(role)).unwrap_or_default();
            entry.meaning = Meaning::Override;
        }
        Some(typical) => entry.ask(
            &format!("the table's typical value is {typical}"),
            NOTE_EDIT,
        ),
        None => {}
    }
    timing.entries.push(entry);
}

/// A note's back porch includes the pulse if the sums have shown that the table's does.
pub(super) fn match_overrides(timing: &mut Alternative) {
    for at in 0..timing.entries.len() {
        let entry = &timing.entries[at];
        if entry.meaning == Meaning::Override
            && let Some((axis, role)) = term(timing, &entry.row.symbol)
        {
            timing.entries[at].row.of = axis.of(role);
        }
    }
}

/// Makes the counts of a table exact if a note says that the timing is fixed, and none of them has
/// a limit to say otherwise.
pub(super) fn read_all_fixed(timing: &mut Alternative, note: &Entry) {
    let words = words(&note.passage.text);
    let has = |list| has_any(&words, list);
    let names_a_part = has("porch blanking pulse width period clock frequency mode")
        || words.iter().any(|word| term(timing, word).is_some());
    if !has("fixed") || !has("timing timings") || !has("is are be") || has("not") || names_a_part {
        return;
    }
    let is_count = |entry: &Entry| entry.table == note.table && entry.count().is_some();
    let has_limit = |entry: &Entry| !entry.row.min.is_blank() || !entry.row.max.is_blank();
    if timing
        .entries
        .iter()
        .any(|entry| is_count(entry) && has_limit(entry))
    {
        return;
    }
    let is_loose = |entry: &&mut Entry| is_count(entry) && !entry.row.is_exact;
    for entry in timing.entries.iter_mut().filter(is_loose) {
        entry.make_exact();
        entry.remark("a note fixes it");
    }
}

/// Whether a sentence names a porch or a pulse, demands something, and has a number that no row
/// has.
fn states_a_rule(timing: &Alternative, text: &str, has_rule: bool) -> bool {
    let words = words(text);
    let is_symbol =
        |word: &String| word.len() > 2 && !word.ends_with("sync") && term(timing, word).is_some();
    let names_a_count = has_any(&words, "porch blanking") || words.iter().any(is_symbol);
    let demands = has_any(&words, FIXING) || text.contains(['<', '>', '≤', '≥', '≦', '≧']);
    // The row of `HBP > 4` has a 5.
    let slack = if has_rule && text.contains(['<', '>', '﹤', '﹥']) {
        1.0
    } else {
        0.0
    };
    let is_printed = |number: f64| {
        let values = timing
            .entries
            .iter()
            .flat_map(|entry| [entry.min(), entry.typical(), entry.max()]);
        let sides = [timing.resolution.0, timing.resolution.1].map(f64::from);
        values
            .flatten()
            .chain(sides)
            .any(|value| (value - number).abs() <= slack)
    };
    let first_word = words
        .iter()
        .position(|word| word.contains(char::is_alphabetic) && word != "note");
    let pairs = words.windows(2).skip(first_word.unwrap_or(0));
    let mut numbers = pairs
        .filter(|pair| !is_in("note fig figure table page section", &pair[0]))
        .filter_map(|pair| {
            pair[1]
                .trim_end_matches(char::is_alphabetic)
                .parse::<u32>()
                .ok()
        });
    names_a_count && demands && numbers.any(|number| !is_printed(number.into()))
}

/// Reads a cell such as `hpw + hbp = 75`, which bounds the sum and not its own row.
pub(super) fn read_sums_in_cells(timing: &mut Alternative) {
    for at in 0..timing.entries.len() {
        let entry = &timing.entries[at];
        let sum_in = |value: &Value| {
            let statement = statements(&value.entry.text)
                .pop()
                .filter(|statement| statement.relation == Relation::Is)?;
            let (axis, roles) = parts(timing, &statement.terms)?;
            Some((statement, axis, Role::of_sum(&roles)?))
        };
        let is_plain = |value: &Value| value.is_blank() || cells::is_number(&value.entry.text);
        let Some((statement, axis, role)) = sum_in(&entry.row.max) else {
            continue;
        };
        if !is_plain(&entry.row.min) || !is_plain(&entry.row.typ) {
            continue;
        }
        let mut sum = Entry {
            modes: entry.modes.clone(),
            ..Entry::comment(entry.table, &entry.passage)
        };
        (sum.meaning, sum.unit) = (Meaning::Count(axis, Some(role)), axis.unit());
        sum.row.symbol = statement.terms.join(" + ");
        sum.row.max = Value::printed(&statement.value.to_string());
        let entry = &mut timing.entries[at];
        (entry.row.max, entry.row.question) = (Value::default(), None);
        entry.lacks_typical &= entry.has_values();
        if !timing
            .entries
            .iter()
            .any(|other| other.row.symbol == sum.row.symbol)
        {
            timing.entries.push(sum);
        }
    }
}

/// The modes of the rows whose symbols a note uses, for a table with rows of several modes.
pub(super) fn modes_of_its_symbols(timing: &Alternative, text: &str) -> Vec<Mode> {
    let words = words(text);
    let is_used = |entry: &&Entry| words.contains(&entry.row.symbol.to_lowercase());
    let used = timing.entries.iter().rev().find(is_used);
    used.map(|entry| entry.modes.clone()).unwrap_or_default()
}
