//! A Raspberry Pi's `config.txt`: the `vc4-kms-dpi-generic` overlay, and the older `dpi_timings`.

mod legacy;
mod overlay;

use std::rc::Rc;

use panel_spec::{Diagnostic, Source};

use super::model::{MAX_TIMINGS, too_many};
use super::{Entry, Found};
use crate::syntax::place::{Fault, Place, excerpt};
use crate::{Content, Options};

/// The firmware ignores the rest of a line.
const LONGEST_LINE: usize = 98;

/// Many times what any real file has.
const MAX_SETTINGS: usize = 2000;

/// One `key=value`.
#[derive(Clone, Copy)]
struct Line<'a> {
    whole: &'a str,
    key: &'a str,
    value: &'a str,
    /// The `[filter]` that it stands under. Empty is `[all]`.
    filter: &'a str,
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut filter = "";
    text.lines().filter_map(move |line| {
        let whole = line.split('#').next().unwrap_or_default().trim();
        if whole.starts_with('[') {
            filter = if whole.eq_ignore_ascii_case("[all]") {
                ""
            } else {
                whole
            };
        }
        let (key, rest) = whole.split_at(whole.find(['=', ' ', '\t'])?);
        let value = rest.trim_start_matches(['=', ' ', '\t']);
        (filter != "[none]").then_some(Line {
            whole,
            key,
            value,
            filter,
        })
    })
}

pub(crate) fn recognises(content: &Content) -> bool {
    lines(content.text()).any(|line| overlay::is_loaded_by(&line) || legacy::has_timing(&line))
}

/// What the firmware makes of the lines that apply to one board.
struct Config<'a> {
    source: &'a Rc<Source>,
    lines: Vec<Line<'a>>,
    options: &'a Options,
}

impl Config<'_> {
    fn place(&self, part: &str) -> Place {
        Place::of(self.source, part)
    }

    /// Says so if the firmware will not read all of a line.
    fn cut_line(&self, line: &Line) -> Option<Fault> {
        let message = format!(
            "the firmware reads only {LONGEST_LINE} characters of a line, and this has more"
        );
        let fault = || self.place(line.whole).fault(message);
        (line.whole.len() > LONGEST_LINE).then(fault)
    }
}

/// One entry for each way in which the file's filters may give a timing.
pub(crate) fn read(content: &Content, options: &Options) -> Result<Found, Diagnostic> {
    let source = super::source(content)?;
    let all: Vec<Line> = lines(&source.text).collect();
    let mut settings = all.iter().flat_map(|line| line.value.split(','));
    if let Some(extra) = settings.nth(MAX_SETTINGS) {
        let message = format!("the file has more than {MAX_SETTINGS} settings");
        return Err(Place::of(&source, extra).fault(message).into());
    }
    let mut filters = vec![""];
    for line in all
        .iter()
        .filter(|line| overlay::concerns(line) || legacy::concerns(line))
    {
        if filters.len() > MAX_TIMINGS {
            return Err(too_many(&Place::of(&source, line.whole)).into());
        }
        filters.extend((!filters.contains(&line.filter)).then_some(line.filter));
    }
    let (mut entries, mut warnings): (Vec<Entry>, _) = (Vec::new(), Vec::new());
    for filter in filters {
        let applies = |line: &&Line| line.filter.is_empty() || line.filter == filter;
        let lines = all.iter().filter(applies).copied().collect();
        let config = Config {
            source: &source,
            lines,
            options,
        };
        let mut noted = Vec::new();
        let kms = overlay::entry(&config, &mut noted);
        let old = legacy::entry(&config, &mut noted).map(|entry| Entry {
            in_use: entry.in_use && kms.is_none(),
            ..entry
        });
        for mut entry in kms.into_iter().chain(old) {
            if !filter.is_empty() {
                entry.labels.push(excerpt(filter.trim_matches(['[', ']'])));
                entry.name = format!("{} under {}", entry.name, excerpt(filter));
            }
            let is_new = !entries.iter().any(|known| known.timing == entry.timing);
            warnings.extend(noted.drain(..).filter(|_| is_new));
            entries.extend(is_new.then_some(entry));
        }
    }
    Ok(Found::new(entries, &warnings)?)
}
