//! U-Boot's mode string, as `video_get_params` in `drivers/video/videomodes.c` reads it:
//! `x:800,y:480,depth:18,pclk_khz:33000,le:45,ri:209,up:22,lo:22,hs:1,vs:1,sync:3,vmode:0`.

use std::rc::Rc;

use panel_import::display::notation::{ClockUnit, clock_of_period, named_figures};
use panel_import::display::{
    Displays, FoundDisplay, FoundTiming, Level, MAX_DISPLAYS, Notation, Signal,
};
use panel_import::readers::{Format, Sign};
use panel_import::syntax::number::whole_number;
use panel_import::syntax::place::{Fault, Place, excerpt};
use panel_import::{Content, Options};
use panel_spec::{Diagnostic, Source};

/// The left and upper margins are the back porches.
const FIGURES: [&str; 9] = ["pclk_khz", "x", "ri", "hs", "le", "y", "lo", "vs", "up"];
const OTHER_KEYS: [&str; 6] = ["pclk", "sync", "vmode", "depth", "refresh", "mode"];

fn pairs(word: &str) -> impl DoubleEndedIterator<Item = (&str, &str)> {
    word.split(',').filter_map(|pair| {
        // The first pair may follow a driver's name, as in `video=ctfb:x:800`.
        let (key, value) = pair.rsplit_once(':')?;
        Some((key.rsplit(':').next()?, value))
    })
}

/// Each mode string outside a comment, with what it is assigned to.
fn mode_strings(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_comment =
        |line: &&str| line.trim_start().starts_with("# ") || line.starts_with("#CONFIG");
    text.lines()
        .filter(move |line| !is_comment(line))
        .filter_map(|line| {
            let is_known = |(key, _): &(&str, &str)| FIGURES.contains(key);
            let mut words = line.split(|c: char| c.is_whitespace() || "\"'=;\\".contains(c));
            let mode = words.find(|word| pairs(word).filter(is_known).count() >= 4)?;
            let name = line.split_once('=').map_or("", |(name, _)| name);
            Some((name.trim_matches([' ', '\t', '"']), mode))
        })
}

pub(crate) const FORMAT: Format =
    Format::of_displays("U-Boot's mode string", Sign::Keywords, recognises, read);

fn recognises(content: &Content) -> bool {
    mode_strings(content.text()).next().is_some()
}

fn read(content: &Content, options: &Options) -> Result<Displays, Diagnostic> {
    let source = content.decoded()?;
    let mut warnings = Vec::new();
    let mut displays = Vec::new();
    for (name, mode) in mode_strings(&source.text).take(MAX_DISPLAYS + 1) {
        let keys = pairs(mode).map(|(key, _)| key);
        let unknown = keys.filter(|key| !FIGURES.contains(key) && !OTHER_KEYS.contains(key));
        let ignored =
            |key| Place::of(&source, key).fault(format!("U-Boot ignores `{}`", excerpt(key)));
        warnings.extend(unknown.take(4).map(ignored));
        let name = match name {
            "" => format!("mode {}", displays.len() + 1),
            name => excerpt(name),
        };
        let timing = timing(&source, mode, options);
        displays.push(FoundDisplay::new(
            name,
            Place::of(&source, mode),
            notation(),
            timing,
        ));
    }
    Ok(Displays::new(displays, &warnings)?)
}

fn timing(source: &Rc<Source>, mode: &str, options: &Options) -> Result<FoundTiming, Fault> {
    let place = Place::of(source, mode);
    let optional = |key: &str| {
        let value = pairs(mode)
            .rfind(|(known, _)| *known == key)
            .map(|(_, value)| value);
        value
            .map(|value| whole_number(value, &Place::of(source, value)))
            .transpose()
    };
    let number = |key: &str| {
        let missing = || {
            place.fault(format!(
                "this mode has no `{key}`, so U-Boot takes that of a VESA mode"
            ))
        };
        optional(key)?.ok_or_else(missing)
    };
    let clock = match (optional("pclk_khz"), optional("pclk")) {
        (Ok(None), Ok(Some(period))) => Ok(clock_of_period(period)),
        _ => number("pclk_khz").map(|khz| khz.checked_mul(1000)),
    };
    let mut figures = FIGURES.map(number);
    figures[0] = clock.and_then(|hz| hz.ok_or_else(|| place.fault("the clock is out of range")));
    let mut timing = FoundTiming::from_figures(figures, options)?;
    for signal in [Signal::HSync, Signal::VSync] {
        let why =
            "U-Boot calls `sync:3` active high, yet its sunxi boards use it for active-low panels";
        timing.levels[signal] = Level::Undecided(why.to_owned());
    }
    let scan = optional("vmode")?.unwrap_or(0);
    let flags = [(1, "interlaced"), (2, "doublescan")].into_iter();
    timing.scan_flags.extend(
        flags
            .filter(|(bit, _)| scan & bit != 0)
            .map(|(_, flag)| flag),
    );
    let depth = pairs(mode).rfind(|(key, _)| *key == "depth");
    timing
        .omitted
        .extend(depth.map(|(_, bits)| format!("depth:{}", excerpt(bits))));
    Ok(timing)
}

fn notation() -> Notation {
    let notation = Notation::new("U-Boot", |timing| {
        let mut settings = named_figures(FIGURES, timing, |key, value| {
            format!(
                "{key}:{}",
                if key == "pclk_khz" {
                    value / 1000
                } else {
                    value
                }
            )
        });
        settings.extend(timing.scan_flags.is_empty().then(|| "vmode:0".to_owned()));
        settings
    });
    notation.with_clock_in(ClockUnit::Hertz(1000))
}
