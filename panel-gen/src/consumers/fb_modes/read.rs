//! The modes of `/etc/fb.modes`, and the one that `fbset` prints.

use std::rc::Rc;

use panel_import::display::notation::{ClockUnit, clock_of_period, period_ps};
use panel_import::display::{
    Displays, FoundAxis, FoundDisplay, FoundTiming, Level, MAX_DISPLAYS, Notation, Signal,
};
use panel_import::readers::{Format, Sign};
use panel_import::syntax::number::whole_number;
use panel_import::syntax::place::{Fault, Place, excerpt};
use panel_import::{Content, Options};
use panel_spec::{Diagnostic, Source};

const SYNCS: [(Signal, &str); 2] = [(Signal::HSync, "hsync"), (Signal::VSync, "vsync")];
const SCAN_FLAGS: [(&str, &str); 2] = [("laced", "interlaced"), ("double", "doublescan")];

const OTHERS: [&str; 5] = ["csync", "gsync", "extsync", "bcast", "rgba"];

fn is_keyword(word: &str) -> bool {
    let read = [
        "mode", "endmode", "geometry", "timings", "hsync", "vsync", "laced", "double",
    ];
    let unread = ["accel", "nonstd", "grayscale"];
    [&read[..], &OTHERS, &unread]
        .iter()
        .any(|list| list.contains(&word))
}

/// Each keyword, with what follows it up to the next one, a comment or the end of the line.
fn statements(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.lines().flat_map(|line| {
        let code = line.split('#').next().unwrap_or_default();
        let offset = |word: &str| word.as_ptr().addr() - code.as_ptr().addr();
        let outside_quotes = code.split('"').step_by(2).flat_map(str::split_whitespace);
        let keywords: Vec<&str> = outside_quotes.filter(|word| is_keyword(word)).collect();
        let ends = keywords
            .iter()
            .skip(1)
            .map(|next| offset(next))
            .chain([code.len()]);
        let statement = |(&keyword, end): (&&'_ str, usize)| {
            let (keyword, rest) = code[offset(keyword)..end].split_at(keyword.len());
            (keyword, rest.trim())
        };
        keywords.iter().zip(ends).map(statement).collect::<Vec<_>>()
    })
}

pub(crate) const FORMAT: Format = Format::of_displays(
    "fb.modes or fbset's output",
    Sign::Keywords,
    recognises,
    read,
);

fn recognises(content: &Content) -> bool {
    let has = |wanted: &str| {
        let mut all = statements(content.text());
        all.any(|(keyword, rest)| {
            keyword == wanted && rest.starts_with(|c: char| c.is_ascii_digit())
        })
    };
    has("geometry") && has("timings")
}

struct Mode<'a> {
    source: &'a Rc<Source>,
    statements: &'a [(&'a str, &'a str)],
    place: Place,
}

fn read(content: &Content, options: &Options) -> Result<Displays, Diagnostic> {
    let source = content.decoded()?;
    let all: Vec<_> = statements(&source.text).collect();
    let blocks = all.chunk_by(|(earlier, _), (later, _)| *earlier != "endmode" && *later != "mode");
    let mut displays = Vec::new();
    for statements in blocks {
        let is_start = |(keyword, _): &&(&str, &str)| matches!(*keyword, "mode" | "geometry");
        let Some(&(keyword, rest)) = statements.iter().find(is_start) else {
            continue;
        };
        let name = match keyword {
            "mode" => excerpt(rest.trim_matches('"')),
            _ => format!("mode {}", displays.len() + 1),
        };
        let place = Place::of(&source, keyword);
        let mode = Mode {
            source: &source,
            statements,
            place,
        };
        let timing = mode.timing(options);
        displays.push(FoundDisplay::new(name, mode.place, notation(), timing));
        if displays.len() > MAX_DISPLAYS {
            break;
        }
    }
    Ok(Displays::new(displays, &[])?)
}

impl Mode<'_> {
    fn value(&self, keyword: &str) -> Option<&str> {
        let (_, value) = self
            .statements
            .iter()
            .rfind(|(known, _)| *known == keyword)?;
        Some(value)
    }

    fn numbers<const COUNT: usize>(&self, keyword: &str) -> Result<[u32; COUNT], Fault> {
        let missing = || self.place.fault(format!("this mode has no `{keyword}`"));
        let line = self.value(keyword).ok_or_else(missing)?;
        let number = |word| whole_number(word, &Place::of(self.source, word));
        let numbers: Vec<u32> = line
            .split_whitespace()
            .map(number)
            .collect::<Result<_, _>>()?;
        numbers.try_into().map_err(|numbers: Vec<u32>| {
            let message = format!("`{keyword}` takes {COUNT} numbers, not {}", numbers.len());
            Place::of(self.source, line).fault(message)
        })
    }

    /// An option, which is off unless it is given.
    fn is_on(&self, keyword: &str, [off, on]: [&str; 2]) -> Result<bool, Fault> {
        match self.value(keyword) {
            Some(word) if word != off && word != on => {
                Err(Place::of(self.source, word).fault(format!("`{keyword}` is `{off}` or `{on}`")))
            }
            word => Ok(word == Some(on)),
        }
    }

    fn timing(&self, options: &Options) -> Result<FoundTiming, Fault> {
        let [width, height, _, _, _] = self.numbers("geometry")?;
        let [period, left, right, upper, lower, h_sync, v_sync] = self.numbers("timings")?;
        if [left, right, upper, lower, h_sync, v_sync] == [0; 6] {
            let fault = self
                .place
                .fault("this mode's timings are all 0, as a DRM driver reports them");
            return Err(fault.hint("check the modeline in /sys/kernel/debug/dri/*/state"));
        }
        let clock = clock_of_period(period);
        let clock = clock.ok_or_else(|| {
            self.place
                .fault(format!("{period} ps is not a pixel clock's period"))
        });
        let h = FoundAxis::new(width, right, h_sync, left);
        let v = FoundAxis::new(height, lower, v_sync, upper);
        let mut timing = FoundTiming::new(options.supply_clock(clock)?, h, v);
        for (signal, keyword) in SYNCS {
            timing.levels[signal] = Level::Known(self.is_on(keyword, ["low", "high"])?);
        }
        for (keyword, flag) in SCAN_FLAGS {
            timing
                .scan_flags
                .extend(self.is_on(keyword, ["false", "true"])?.then_some(flag));
        }
        let others = OTHERS.into_iter();
        let written = |keyword| Some(format!("{keyword} {}", excerpt(self.value(keyword)?)));
        timing.omitted.extend(others.filter_map(written));
        Ok(timing)
    }
}

fn notation() -> Notation {
    let notation = Notation::new("fb.modes", |timing| {
        let [hz, width, right, h_sync, left, height, lower, v_sync, upper] = timing.figures();
        let period = period_ps(hz);
        let mut settings = vec![
            format!("geometry {width} {height} {width} {height} <depth>"),
            format!("timings {period} {left} {right} {upper} {lower} {h_sync} {v_sync}"),
        ];
        for (signal, keyword) in SYNCS {
            let word = timing.levels[signal]
                .known()
                .map(|is_high| if is_high { "high" } else { "low" });
            settings.extend(word.map(|word| format!("{keyword} {word}")));
        }
        let absent = SCAN_FLAGS
            .iter()
            .filter(|(_, flag)| !timing.scan_flags.contains(flag));
        settings.extend(absent.map(|(keyword, _)| format!("{keyword} false")));
        settings
    });
    notation.with_clock_in(ClockUnit::Picoseconds)
}
