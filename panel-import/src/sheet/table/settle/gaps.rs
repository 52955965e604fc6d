//! Asks about whatever a timing lacks, unless the sheet really leaves it open.

use panel_core::Mode;
use panel_spec::cell::{Dimension, Unit};
use panel_spec::sheet::Of;

use super::rates::Rates;
use crate::draft::{Mark, Question};
use crate::sheet::table::alternatives::Alternative;
use crate::sheet::table::entry::{CORRECT_ROW, Entry};
use crate::sheet::table::grid::{Passage, Piece};
use crate::sheet::table::meaning::{Axis, Label, Meaning, Role};
use crate::sheet::table::wording::{has_any, words};
use crate::sheet::table::{Remarks, cells, titles};

/// Asks about each row that is still in doubt, and settles those that cannot matter.
pub(super) fn ask_about_doubts(timing: &mut Alternative) {
    let counts: Vec<(Axis, Role)> = timing.entries.iter().filter_map(Entry::count).collect();
    let has_clock = timing
        .entries
        .iter()
        .any(|entry| entry.is_clock() && entry.is_sure());
    for entry in &mut timing.entries {
        let is_counted = |axis, role| {
            role == Role::Active
                || counts.contains(&(axis, role))
                || role == Role::Back && counts.contains(&(axis, Role::PulsePlusBack))
        };
        match entry.meaning {
            Meaning::Duration(axis, role)
                if is_counted(axis, role) || entry.unit.exponent < -6 && role == Role::Pulse =>
            {
                entry.meaning = Meaning::Unrelated;
                entry.row.question = None;
            }
            _ if !entry.has_values() => {}
            Meaning::Duration(..) => {
                let edit = "write it in clocks or lines with its `of`, and delete its `question`";
                entry.ask("a porch or a pulse cannot be a time", edit);
            }
            // Any time with an unknown name was tried as the clock's period.
            Meaning::Rate(Of::ClockPeriod)
                if entry.doubt.is_some() && (has_clock || entry.typical().is_none()) =>
            {
                entry.meaning = Meaning::Unrelated;
                entry.row.question = None;
            }
            _ if entry.doubt.is_some() => entry.ask_what_it_is(),
            _ => {}
        }
        if entry.may_be_merged {
            // That value is legal whether it is a minimum or the only one.
            let why = "it stands under min, and its cell may be merged with the empty ones";
            entry.row.typ = entry.row.min.clone();
            entry.row.typ.mark = Some(Mark::Assumed(why.to_owned()));
        }
    }
}

/// Asks about an axis, a total, a porch or a clock that one mode lacks.
pub(super) fn ask_about_absences(
    timing: &mut Alternative,
    mode: Option<Mode>,
    search: &Search<'_>,
    remarks: &mut Remarks,
) {
    let rates = Rates::of(timing, mode);
    let in_mode = mode
        .map(|mode| format!(" of {mode:?} mode"))
        .unwrap_or_default();
    for axis in Axis::BOTH {
        let rows = || timing.entries.iter().filter(|entry| entry.holds_in(mode));
        let on_axis =
            |entry: &&Entry| matches!(entry.meaning, Meaning::Count(own, _) if own == axis);
        if rows()
            .any(|entry| entry.is_open() && (on_axis(&entry) || entry.meaning == Meaning::Unknown))
        {
            continue;
        }
        let has_blanking = rows().filter(on_axis).any(|entry| {
            entry.has_values() && !matches!(entry.count(), Some((_, Role::Active | Role::Pulse)))
        });
        let has_rates = rates.clock.and(rates.line_rate).is_some()
            && (axis == Axis::H || rates.refresh.is_some());
        if !has_blanking && !has_rates {
            let what = format!("no row gives the {} timing{in_mode}", axis.name());
            let edit = format!(
                "add the sheet's rows, such as `(of: {:?}, typ: \"..\", unit: \"{}\")`, then \
                 delete this line",
                axis.of(Role::Period),
                axis.unit().name
            );
            remarks.ask(Question {
                what,
                edit,
                place: None,
            });
            continue;
        }
        for role in open_roles(timing, mode, axis) {
            let is_empty = |entry: &&mut Entry| {
                entry.holds_in(mode) && entry.lacks_typical && entry.count() == Some((axis, role))
            };
            if let Some(entry) = timing.entries.iter_mut().find(is_empty) {
                entry.ask("its typical cell is empty", CORRECT_ROW);
            } else if let Some(passage) = search.count(timing, axis, role) {
                remarks.ask(unread(passage, &format!("{:?}", axis.of(role))));
            }
        }
    }
    let is_clock = |entry: &Entry| {
        entry.holds_in(mode) && (entry.is_clock() || entry.meaning == Meaning::Unknown)
    };
    if rates.clock.is_some()
        || timing
            .entries
            .iter()
            .any(|entry| is_clock(entry) && entry.is_open())
    {
        return;
    }
    let is_from_picture = timing
        .entries
        .iter()
        .any(|entry| entry.count().is_some() && entry.passage.is_from_picture);
    let has_other_clock = timing
        .entries
        .iter()
        .any(|entry| entry.is_clock() && entry.typical().is_some());
    let has_own_clock = timing
        .entries
        .iter()
        .any(|entry| is_clock(entry) && entry.has_values());
    if let Some(entry) = timing
        .entries
        .iter_mut()
        .find(|entry| is_clock(entry) && entry.lacks_typical)
    {
        entry.ask("its typical cell is empty", CORRECT_ROW);
    } else if let Some(passage) = search.clock(timing, &rates) {
        remarks.ask(unread(passage, "Clock"));
    } else if !has_own_clock && (is_from_picture || has_other_clock || search.may_hide_a_clock) {
        remarks.ask(Question {
            what: format!("no row gives the clock{in_mode}, and the sheet may print it"),
            edit: "add `(of: Clock, typ: \"..\", unit: \"MHz\")` to the rows if it does, then \
                delete this line"
                .to_owned(),
            place: None,
        });
    }
}

/// The roles whose typical values are neither printed nor given by the others.
fn open_roles(timing: &Alternative, mode: Option<Mode>, axis: Axis) -> Vec<Role> {
    let has = |role| timing.typical(mode, axis, role).is_some();
    let has_total = timing.total(mode, axis).is_some();
    let has_lead = has(Role::PulsePlusBack) || has(Role::Pulse) && has(Role::Back);
    if has_total && (has_lead || has(Role::Front)) {
        return Vec::new();
    }
    let mut roles = vec![Role::Front, Role::Pulse, Role::Back, Role::PulsePlusBack];
    roles.retain(|_| !has_total || mode != Some(Mode::De));
    roles.extend(
        [Role::Period, Role::Blank]
            .into_iter()
            .filter(|_| !has_total),
    );
    let is_given = |role: Role| has(role) || has_lead && matches!(role, Role::Pulse | Role::Back);
    roles.retain(|role| !is_given(*role));
    roles
}

fn unread(passage: &Passage, of: &str) -> Question {
    Question {
        what: format!(
            "`{}` may give the {of} that the timing table lacks",
            passage.text
        ),
        edit: format!("if it does, add a row with `of: {of}`, and in either case delete this line"),
        place: Some(passage.place.clone()),
    }
}

/// Looks through the text that gave no row.
pub(super) struct Search<'a> {
    pub pieces: &'a [Piece],
    /// Whether part of the sheet could not be read, or another of its timings has a clock.
    pub may_hide_a_clock: bool,
}

impl Search<'_> {
    fn unread(&self, timing: &Alternative) -> impl Iterator<Item = &Passage> {
        let is_read = |passage: &Passage| {
            let mut rows = timing
                .entries
                .iter()
                .filter(|entry| entry.meaning != Meaning::Unrelated);
            rows.any(|entry| entry.passage.place == passage.place)
        };
        let passages = self.pieces.iter().map(|piece| &piece.passage);
        passages.filter(move |passage| {
            passage.text.contains(|c: char| c.is_ascii_digit()) && !is_read(passage)
        })
    }

    /// A line near the table that starts with this count's name, and goes on with a number.
    fn count(&self, timing: &Alternative, axis: Axis, role: Role) -> Option<&Passage> {
        let pages: Vec<u32> = timing
            .entries
            .iter()
            .filter(|entry| entry.count().is_some())
            .filter_map(|entry| entry.passage.place.page)
            .collect();
        let is_near = |passage: &&Passage| {
            passage
                .place
                .page
                .is_none_or(|page| pages.iter().any(|own| own.abs_diff(page) <= 1))
        };
        self.unread(timing).filter(is_near).find(|passage| {
            let tokens: Vec<&str> = passage
                .text
                .split([' ', '|', ':', '=', ','])
                .filter(|token| !token.is_empty())
                .collect();
            let figure = tokens
                .iter()
                .skip(1)
                .position(|token| cells::is_number(token) || cells::value(token).1.is_some());
            let Some(figure) = figure else {
                return false;
            };
            let label = tokens[..=figure].join(" ");
            let reading = Label::new(&[label], "", passage.is_from_picture).read(&Unit::default());
            let dimension = |token: &&str| {
                let unit = cells::value(token).1.unwrap_or_else(|| cells::unit(token));
                unit.dimension
            };
            let is_timed = tokens
                .iter()
                .filter_map(dimension)
                .any(|own| matches!(own, Dimension::Time | Dimension::Frequency));
            // A `V` before the figure names the axis.
            let is_voltage = tokens[figure + 1..]
                .iter()
                .any(|token| dimension(token) == Some(Dimension::Voltage));
            let is_title = titles::section_number(&passage.text).is_some();
            reading.meaning == Meaning::Count(axis, Some(role))
                && reading.doubt.is_none()
                && !is_timed
                && !is_voltage
                && !is_title
        })
    }

    /// Any line that names the pixel clock, and has a figure in MHz that is none of its limits.
    fn clock(&self, timing: &Alternative, rates: &Rates) -> Option<&Passage> {
        const NAMES: &str = "dclk pclk dotclk fdclk fpclk fdotclk clkin 时钟 クロック";
        let frame = rates
            .line
            .zip(rates.frame)
            .map(|(line, frame)| line * frame);
        let is_limit = |mhz: f64| {
            let mut clocks = timing.entries.iter().filter(|entry| entry.is_clock());
            clocks.any(|entry| {
                [entry.min(), entry.max()]
                    .into_iter()
                    .flatten()
                    .any(|hz| (hz - mhz * 1e6).abs() < 1.0)
            })
        };
        self.unread(timing).find(|passage| {
            let text = passage.text.to_lowercase();
            if !text.contains("mhz") {
                return false;
            }
            let words = words(&text);
            let is_named = has_any(&words, NAMES)
                || has_any(&words, "clock clk frequency")
                    && has_any(&words, "pixel dot main lvds rgb");
            let may_be_named = has_any(&words, "clock clk fclk frequency")
                && titles::is_foreign(&text) != Some(true);
            let is_clock = |mhz: f64| {
                let suits_totals =
                    frame.is_some_and(|frame| (45.0..=75.0).contains(&(mhz * 1e6 / frame)));
                let is_pasted = passage.place.page.is_none();
                mhz >= 1.0
                    && !is_limit(mhz)
                    && (is_named || may_be_named && (suits_totals || is_pasted))
            };
            let figures = text.split(|c: char| !c.is_ascii_digit() && c != '.');
            figures
                .filter_map(|figure| figure.parse().ok())
                .any(is_clock)
        })
    }
}
