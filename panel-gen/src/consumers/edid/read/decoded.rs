//! The detailed timings in `edid-decode`'s text:
//!
//! ```text
//! DTD 1:  1024x600    59.9 Hz 128:75   37.8 kHz   50.800000 MHz (154 mm x 86 mm)
//!              Hfront  160 Hsync  20 Hback  140 Hpol N
//!              Vfront   12 Vsync   3 Vback   16 Vpol N
//! ```

use std::rc::Rc;

use panel_import::Options;
use panel_import::display::{FoundAxis, FoundDisplay, FoundTiming, Level, MAX_DISPLAYS};
use panel_import::syntax::number::{scaled_decimal, whole_number};
use panel_import::syntax::place::{Fault, Place, excerpt};
use panel_spec::Source;

use super::{SYNCS, bad_checksum, notation};

fn is_across(line: &str) -> bool {
    line.trim_start().starts_with("Hfront ")
}

pub(super) fn recognises(text: &str) -> bool {
    text.lines().skip(1).any(is_across)
}

pub(super) fn displays(source: &Rc<Source>, options: &Options) -> Result<Vec<FoundDisplay>, Fault> {
    let lines: Vec<&str> = source
        .text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect();
    let first_checksum = lines.iter().find(|line| line.starts_with("Checksum:"));
    if let Some(line) = first_checksum.filter(|line| line.contains("should be")) {
        return Err(bad_checksum(
            &Place::of(source, line),
            "the EDID has a bad checksum",
        ));
    }
    let mut displays: Vec<FoundDisplay> = Vec::new();
    for at in (1..lines.len())
        .filter(|&at| is_across(lines[at]))
        .take(MAX_DISPLAYS + 1)
    {
        let text = Text {
            source,
            lines: [
                lines[at - 1],
                lines[at],
                lines.get(at + 1).copied().unwrap_or(lines[at]),
            ],
        };
        let title = text.lines[0].split(':').next().unwrap_or_default();
        let name = title.split_whitespace().collect::<Vec<_>>().join(" ");
        let is_preferred =
            name.starts_with("DTD") && !displays.iter().any(|display| display.in_use);
        displays.push(FoundDisplay {
            in_use: is_preferred,
            ..FoundDisplay::new(
                excerpt(&name),
                text.place(),
                notation(),
                text.timing(options),
            )
        });
    }
    Ok(displays)
}

struct Text<'a> {
    source: &'a Rc<Source>,
    lines: [&'a str; 3],
}

impl<'a> Text<'a> {
    fn place(&self) -> Place {
        Place::of(self.source, self.lines[0])
    }

    fn words(&self) -> impl DoubleEndedIterator<Item = &'a str> {
        self.lines.into_iter().flat_map(str::split_whitespace)
    }

    fn after(&self, name: &str) -> Option<&'a str> {
        self.words().skip_while(|&word| word != name).nth(1)
    }

    fn number(&self, name: &str) -> Result<u32, Fault> {
        let word = self
            .after(name)
            .ok_or_else(|| self.place().fault(format!("this timing has no `{name}`")))?;
        whole_number(word, &Place::of(self.source, word))
    }

    /// `edid-decode` takes each border out of the back porch, and Linux does not.
    fn axis(&self, active: u32, letter: char) -> Result<FoundAxis, Fault> {
        let [front, sync, back] =
            ["front", "sync", "back"].map(|part| self.number(&format!("{letter}{part}")));
        let border = self.number(&format!("{letter}border")).unwrap_or(0);
        Ok(FoundAxis::new(
            active,
            front?,
            sync?,
            back?.saturating_add(border.saturating_mul(2)),
        ))
    }

    fn timing(&self, options: &Options) -> Result<FoundTiming, Fault> {
        let missing = |what: &str| self.place().fault(format!("this line has no {what}"));
        let size = |word: &str| {
            let (width, height) = word.trim_end_matches('i').split_once('x')?;
            Some((
                width.parse().ok()?,
                height.parse().ok()?,
                word.ends_with('i'),
            ))
        };
        let (width, height, is_interlaced) =
            self.words().find_map(size).ok_or_else(|| missing("size"))?;
        let megahertz = self.words().rev().skip_while(|&word| word != "MHz").nth(1);
        let clock = megahertz.and_then(|number| scaled_decimal(number, 6));
        let clock = options.supply_clock(clock.ok_or_else(|| missing("clock in MHz")))?;
        let mut timing = FoundTiming::new(clock, self.axis(width, 'H')?, self.axis(height, 'V')?);
        for (signal, name) in SYNCS {
            timing.levels[signal] = match self.after(name) {
                Some("P") => Level::Known(true),
                Some("N") => Level::Known(false),
                _ => Level::NotGiven,
            };
        }
        timing
            .scan_flags
            .extend(is_interlaced.then_some("interlaced"));
        timing.size_mm = self.lines[0]
            .split_once(" mm x ")
            .and_then(|(before, after)| {
                let width = before.rsplit(['(', ' ']).next()?.parse().ok()?;
                Some((width, after.split(' ').next()?.parse().ok()?))
            });
        Ok(timing)
    }
}
