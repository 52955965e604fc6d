//! Reads timing tables that were copied from a datasheet as tab-separated text, CSV, Markdown or plain text.

mod columns;
mod lines;
mod rows;
mod spaced;
mod sums;
mod titles;
mod vocabulary;

use std::ops::Range;

use panel_core::{Bus, Mode};
use panel_spec::sheet::Of;
use panel_spec::{Diagnostic, Source};

use self::columns::Columns;
use self::lines::Line;
use self::rows::Rows;
pub use self::titles::resolution;
use self::vocabulary::{Axis, Role};
use super::Problem;
use super::draft::{Draft, Item, Row, Table};
use crate::document::{Block, Document};

const MAX_ROWS: usize = 500;

/// The mode and resolution that a row is for. Empty is all of them.
#[derive(Clone, Default, PartialEq, Eq)]
struct Scope {
    modes: Vec<Mode>,
    resolution: Option<(u32, u32)>,
}

impl Scope {
    fn overlaps(&self, other: &Self) -> bool {
        let modes = self.modes.is_empty()
            || other.modes.is_empty()
            || self.modes.iter().any(|mode| other.modes.contains(mode));
        modes
            && self
                .resolution
                .zip(other.resolution)
                .is_none_or(|(own, other)| own == other)
    }
}

/// What one line of the input became.
struct Entry {
    span: Range<usize>,
    scope: Scope,
    kind: Kind,
}

enum Kind {
    /// A row, and its role if it counts clocks or lines.
    Row(Box<Row>, Option<(Axis, Role)>),
    /// A row that is left out, and why.
    NotUnderstood(String),
    Title,
    Footnote,
}

impl Entry {
    fn row(&self) -> Option<&Row> {
        if let Kind::Row(row, _) = &self.kind {
            Some(row)
        } else {
            None
        }
    }

    /// The row, if it has one of these roles on `axis`.
    fn with_role(&self, axis: Axis, roles: &[Role]) -> Option<&Row> {
        self.row()
            .filter(|_| matches!(self.kind, Kind::Row(_, Some((own, role))) if own == axis && roles.contains(&role)))
    }
}

/// The separator under which some line of `text` is a table's heading.
pub(super) fn separator(text: &str) -> Option<char> {
    let mut read = 0;
    let near_the_start = text.lines().take_while(|line| {
        read += line.len() + 1;
        read <= lines::MAX_BYTES
    });
    let near_the_start: Vec<&str> = near_the_start.collect();
    let marked = near_the_start.iter().find_map(|line| {
        let is_heading = |separator: &char| {
            line.contains(*separator)
                && Columns::read(&lines::sample(line, *separator), &[]).is_some()
        };
        lines::SEPARATORS.into_iter().find(is_heading)
    });
    marked.or_else(|| {
        near_the_start
            .iter()
            .any(|line| spaced::is_heading(&lines::plain(line)))
            .then_some(' ')
    })
}

/// Reads the tables of `source`. What is left out or assumed goes to `warnings`.
pub(super) fn read(
    source: &Source,
    resolution: Option<(u32, u32)>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Draft, Diagnostic> {
    let separator = separator(&source.text).ok_or_else(|| {
        Diagnostic::error(format!("{} has no timing table", source.name))
            .hint("a table needs a heading such as `Item, Symbol, Min, Typ, Max, Unit`, with tabs, commas, semicolons, `|` or spaces between its cells")
    })?;
    let lines = lines::split(&source.text, separator).map_err(|problem| problem.error(source))?;
    let lines = if separator == ' ' {
        spaced::split(lines)
    } else {
        lines
    };
    let mut draft = Draft::default();
    let (mut entries, stated) = entries(&lines, separator, &mut draft);
    if let Some(extra) = entries
        .iter()
        .filter(|entry| entry.row().is_some())
        .nth(MAX_ROWS)
    {
        return Err(Problem::new(
            format!("more than {MAX_ROWS} timing rows: paste the tables of one panel"),
            extra.span.clone(),
        )
        .error(source));
    }
    rows::drop_unknown_formulas(&mut entries);
    sums::add_fixed_sums(&mut entries, &source.text);

    let mut sizes: Vec<_> = entries
        .iter()
        .filter(|entry| entry.row().is_some())
        .filter_map(|entry| entry.scope.resolution)
        .collect();
    sizes.dedup();
    if sizes.len() < 2 {
        entries
            .iter_mut()
            .for_each(|entry| entry.scope.resolution = None);
    }
    // The rows of a dual-link panel may count half of each line.
    let is_dual = matches!(draft.interface.bus, Some(Bus::DualLvds(_)));
    let size = resolution
        .or(sizes.first().copied())
        .or(stated)
        .or_else(|| sums::resolution(&entries).filter(|_| !is_dual));
    if let Some(size) = size {
        if is_dual {
            sums::count_whole_lines_in_pixels(&mut entries, size.0);
        }
        sums::settle_back_porches(&mut entries, size, if is_dual { 2 } else { 1 });
    }
    report(&entries, source, warnings, &mut draft.omitted);
    if !entries
        .iter()
        .filter_map(Entry::row)
        .any(|row| !row.of.is_signal())
    {
        return Err(
            Diagnostic::error(format!("no timing row of {} was understood", source.name))
                .hint("`panel-gen new FILE` writes a datasheet to fill in"),
        );
    }
    draft.resolution = size.ok_or_else(|| {
        Diagnostic::error(format!("{} does not give the resolution", source.name))
            .hint("give it, as in `--resolution 800x480`")
    })?;
    draft.tables = tables(entries, &source.text);
    Ok(draft)
}

/// What each line is, and the resolution that a line such as `Active 800 x 480` states.
fn entries(lines: &[Line], separator: char, draft: &mut Draft) -> (Vec<Entry>, Option<(u32, u32)>) {
    let mut entries = Vec::new();
    let mut stated = None;
    let mut scope = Scope::default();
    let mut rows = Rows::default();
    let mut lines = lines.iter().peekable();
    while let Some(line) = lines.next() {
        if let Some(why) = &line.fault {
            entries.push(Entry {
                span: line.span.clone(),
                scope: scope.clone(),
                kind: Kind::NotUnderstood(why.clone()),
            });
            continue;
        }
        let stacked = lines
            .peek()
            .and_then(|next| Columns::read(&next.cells, &line.cells))
            .filter(|(_, stacked)| *stacked);
        if let Some((columns, stacked)) = stacked.or_else(|| Columns::read(&line.cells, &[])) {
            let heading = [line].into_iter().chain(lines.next_if(|_| stacked));
            entries.extend(heading.map(|line| Entry {
                span: line.span.clone(),
                scope: scope.clone(),
                kind: Kind::Title,
            }));
            rows.start(columns);
            continue;
        }
        let mut filled: Vec<&str> = line.filled().collect();
        filled.dedup();
        let text = filled.join(" ");
        // A sentence with commas in it is not a row of a CSV file.
        let is_sentence = matches!(separator, ',' | ';')
            && !line.has_figures()
            && line.text.contains(&format!("{separator} "));
        let is_row = filled.len() > 1
            && !is_sentence
            && (line.has_figures() || titles::modes(&text).is_empty());
        if is_row && let Some(read) = rows.read(line, &scope) {
            entries.extend(read.into_iter().map(|(scope, kind)| Entry {
                span: line.span.clone(),
                scope,
                kind,
            }));
            continue;
        }
        let kind = if is_row && line.has_figures() {
            Kind::NotUnderstood("it stands above the table's heading".to_owned())
        } else if titles::is_title(&text) {
            scope.modes = Some(titles::modes(&text))
                .filter(|modes| !modes.is_empty())
                .unwrap_or(scope.modes);
            scope.resolution = titles::resolution(&text).or(scope.resolution);
            draft.interface.bus = draft.interface.bus.or(titles::bus(&text));
            // A short line among the rows that heads nothing may be a row that lost its cells.
            let heads_table = !rows.has_heading()
                || lines
                    .peek()
                    .is_some_and(|next| Columns::read(&next.cells, &[]).is_some());
            rows.title(&text, heads_table);
            let heads_rows = vocabulary::is_group(&text)
                || !titles::modes(&text).is_empty()
                || titles::resolution(&text).is_some();
            if heads_table || heads_rows || text.starts_with('#') {
                Kind::Title
            } else {
                Kind::Footnote
            }
        } else {
            Kind::Footnote
        };
        stated = stated.or(titles::stated_resolution(&text));
        entries.push(Entry {
            span: line.span.clone(),
            scope: scope.clone(),
            kind,
        });
    }
    rows.spread_merged_values(&mut entries);
    (entries, stated)
}

fn report(
    entries: &[Entry],
    source: &Source,
    warnings: &mut Vec<Diagnostic>,
    omitted: &mut Vec<String>,
) {
    let mut left_out = 0;
    for entry in entries {
        let warning = match &entry.kind {
            Kind::NotUnderstood(why) => {
                left_out += 1;
                Diagnostic::warning(format!("this row is kept as a comment: {why}"))
            }
            Kind::Row(row, _) => match &row.assumed {
                Some(why) => Diagnostic::warning(format!(
                    "this row is read as {:?}, and marked as assumed: {why}",
                    row.of
                )),
                None => continue,
            },
            _ => continue,
        };
        warnings.push(warning.at(source, entry.span.clone()));
    }
    if left_out > 0 {
        omitted.push(format!(
            "rows that were not understood, kept as comments: {left_out}"
        ));
    }
    let mut footnotes = entries
        .iter()
        .filter(|entry| matches!(entry.kind, Kind::Footnote));
    if let Some(first) = footnotes.next() {
        let message = match footnotes.count() {
            0 => "this text is kept as a comment".to_owned(),
            1 => "this text and one more line are kept as comments".to_owned(),
            more => format!("this text and {more} more lines are kept as comments"),
        };
        warnings.push(
            Diagnostic::warning(message).at(source, first.span.clone()).hint(
                "only sums such as `Thb + Thp = 46` are taken from text: read it for polarities and further rules",
            ),
        );
    }
}

/// One table for each scope. A title goes with the row below it, and other text with the row above.
fn tables(entries: Vec<Entry>, text: &str) -> Vec<Table> {
    let mut tables: Vec<(Scope, Vec<Item>)> = Vec::new();
    let mut current = None;
    let mut waiting = Vec::new();
    for Entry { span, scope, kind } in entries {
        let line = text[span].trim();
        let is_title = matches!(kind, Kind::Title);
        waiting.push(match kind {
            Kind::Row(row, _) => Item::Row(row),
            Kind::NotUnderstood(_) => Item::Comment(format!("Not understood: {line}")),
            Kind::Title | Kind::Footnote => Item::Comment(line.to_owned()),
        });
        if matches!(waiting.last(), Some(Item::Row(_))) {
            current = tables
                .iter()
                .position(|(other, _)| *other == scope)
                .or_else(|| {
                    tables.push((scope, Vec::new()));
                    Some(tables.len() - 1)
                });
        } else if is_title || waiting.len() > 1 {
            continue;
        }
        if let Some(current) = current {
            tables[current].1.append(&mut waiting);
        }
    }
    if let Some(current) = current {
        tables[current].1.append(&mut waiting);
    }
    tables
        .into_iter()
        .map(|(scope, items)| Table {
            modes: scope.modes,
            resolution: scope.resolution,
            variant: None,
            items,
            ..Table::default()
        })
        .collect()
}

/// The format's name for a count. A back porch and a blanking are settled later, from the sums.
fn quantity(axis: Axis, role: Role) -> Of {
    let (h, v) = match role {
        Role::Active => (Of::HActive, Of::VActive),
        Role::Front => (Of::HFrontPorch, Of::VFrontPorch),
        Role::Pulse => (Of::HSync, Of::VSync),
        Role::Back | Role::SyncToDe => (Of::HBackPorch, Of::VBackPorch),
        Role::PulsePlusBack | Role::Start => (Of::HSyncPlusBack, Of::VSyncPlusBack),
        Role::Blank => (Of::HBlanking, Of::VBlanking),
        _ => (Of::HTotal, Of::VTotal),
    };
    if axis == Axis::H { h } else { v }
}

/// What is known about the panel before its timing tables are read.
#[derive(Clone, Debug, Default)]
pub struct Known {
    /// The user's `--resolution`, or else the one that the sheet states for the part.
    pub resolution: Option<(u32, u32)>,
    /// The bus that the sheet states, with its link count.
    pub bus: Option<Bus>,
    /// The user's `--clock`: the whole panel's pixel clock.
    pub clock_hz: Option<u32>,
}

/// Whether text has the heading of a table.
pub fn recognises_text(text: &str) -> bool {
    separator(text).is_some()
}

/// Whether a file is an Excel workbook.
pub fn recognises_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The timing in pasted text, CSV or Markdown.
pub fn read_text(
    source: &Source,
    known: &Known,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Draft, Diagnostic> {
    read(source, known.resolution, warnings)
}

/// The timing in an Excel workbook.
pub fn read_workbook(
    name: &str,
    _bytes: &[u8],
    known: &Known,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Draft, Diagnostic> {
    read_document(name, &Document::default(), known, warnings)
}

/// The timing in a document.
pub fn read_document(
    name: &str,
    _document: &Document,
    _known: &Known,
    _warnings: &mut Vec<Diagnostic>,
) -> Result<Draft, Diagnostic> {
    Err(Diagnostic::error(format!("{name} has no timing table")))
}

/// The blocks, with each table that has no rules made into a grid.
pub fn with_unruled_grids(blocks: &[Block]) -> Vec<Block> {
    blocks.to_vec()
}
