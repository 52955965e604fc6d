//! A Raspberry Pi's `config.txt`: the `vc4-kms-dpi-generic` overlay, and the older `dpi_timings`.

mod legacy;
mod overlay;

use std::rc::Rc;

use panel_import::display::{Displays, FoundDisplay, MAX_DISPLAYS, too_many};
use panel_import::readers::{Format, Sign};
use panel_import::syntax::place::{Fault, Place, excerpt};
use panel_import::{Content, Options};
use panel_spec::{Diagnostic, Source};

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

pub(crate) const FORMAT: Format = Format::of_displays(
    "a Raspberry Pi's config.txt with vc4-kms-dpi-generic or dpi_timings",
    Sign::Keywords,
    recognises,
    read,
);

fn recognises(content: &Content) -> bool {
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

/// One display for each way in which the file's filters may give a timing.
fn read(content: &Content, options: &Options) -> Result<Displays, Diagnostic> {
    let source = content.decoded()?;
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
        if filters.len() > MAX_DISPLAYS {
            return Err(too_many(&Place::of(&source, line.whole)).into());
        }
        filters.extend((!filters.contains(&line.filter)).then_some(line.filter));
    }
    let (mut displays, mut warnings): (Vec<FoundDisplay>, _) = (Vec::new(), Vec::new());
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
        let old = legacy::entry(&config, &mut noted).map(|display| FoundDisplay {
            in_use: display.in_use && kms.is_none(),
            ..display
        });
        for mut display in kms.into_iter().chain(old) {
            if !filter.is_empty() {
                display
                    .labels
                    .push(excerpt(filter.trim_matches(['[', ']'])));
                display.name = format!("{} under {}", display.name, excerpt(filter));
            }
            let is_new = !displays.iter().any(|known| known.timing == display.timing);
            warnings.extend(noted.drain(..).filter(|_| is_new));
            displays.extend(is_new.then_some(display));
        }
    }
    Ok(Displays::new(displays, &warnings)?)
}
