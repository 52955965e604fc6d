//! The timings of a Python file: each dictionary or call with the keys of `DotClockFramebuffer`.

mod board;
mod sequence;

use panel_import::display::notation::named_figures;
use panel_import::display::{
    Displays, FoundDisplay, FoundTiming, Levels, MAX_DISPLAYS, Notation, Signal, too_many,
};
use panel_import::readers::{Format, Sign};
use panel_import::syntax::place::{Fault, Place, excerpt};
use panel_import::syntax::python::{Module, Term, TermKind};
use panel_import::vendor::{Selection, Sequence};
use panel_import::{Content, Options};
use panel_spec::Diagnostic;

use super::{FIGURES, FLAG_NAMES, FLAGS, NAME, SOFTWARE, WIDTH_STEP, boolean};

pub(crate) const FORMAT: Format = Format::of_displays(
    "CircuitPython's dotclockframebuffer",
    Sign::Keywords,
    recognises,
    read,
);

const CLASS: &str = "DotClockFramebuffer";
const OVERSCAN: &str = "overscan_left";

/// No other consumer has a flag of this name.
fn recognises(content: &Content) -> bool {
    let has = |word| content.text().contains(word);
    has("DotClockFramebuffer(") || (has("pclk_active_high") && has("hsync_idle_low"))
}

fn read(content: &Content, options: &Options) -> Result<Displays, Diagnostic> {
    let module = Module::read(&content.decoded()?)?;
    let timings = holders(&module, "hsync_pulse_width");
    if let Some(extra) = timings.get(MAX_DISPLAYS) {
        return Err(too_many(&extra.place).into());
    }
    if timings.is_empty() {
        let fault = Place::File(content.name().into())
            .fault("no timing found: nothing here has the key `hsync_pulse_width`");
        return Err(fault
            .hint("`board.TFT_TIMINGS` is in the firmware: print it there, and give that")
            .into());
    }
    let init = sequence::init(&module, &content.file_name());
    let host = board::host(&module);
    let display = |term: &&Term| {
        let arguments = Arguments {
            module: &module,
            term,
        };
        let name = module
            .statements
            .iter()
            .find(|it| std::ptr::eq(&it.value, *term));
        let name = excerpt(name.and_then(|it| it.name()).unwrap_or(CLASS));
        FoundDisplay {
            init: init.clone(),
            host: host.clone(),
            warnings: Vec::from_iter(arguments.ignored_vsync()),
            ..FoundDisplay::new(
                name,
                term.place.clone(),
                notation(),
                arguments.timing(options),
            )
        }
    };
    Ok(Displays::new(timings.iter().map(display).collect(), &[])?)
}

pub(crate) fn sequence(content: &Content, _: &Selection) -> Option<Result<Sequence, Diagnostic>> {
    let name = content.name();
    recognises(content)
        .then(|| sequence::init(&Module::read(&content.decoded()?)?, &name).whole(&name))
}

/// The dictionaries and calls that have a key.
fn holders<'a>(module: &'a Module, key: &str) -> Vec<&'a Term> {
    let mut terms = module.terms();
    terms.retain(|term| term.get(key).is_some());
    terms
}

fn calls<'a>(module: &'a Module, function: &str) -> Vec<&'a Term> {
    let mut terms = module.terms();
    terms.retain(|term| term.function() == Some(function));
    terms
}

/// The value of a name that is set once.
fn constant<'a>(module: &'a Module, name: &str) -> Option<&'a Term> {
    let mut statements = module
        .statements
        .iter()
        .filter(|it| it.name() == Some(name));
    let only = statements.next().filter(|_| statements.next().is_none())?;
    Some(&only.value)
}

/// A dictionary or a call, with the dictionaries that it unpacks.
struct Arguments<'a> {
    module: &'a Module,
    term: &'a Term,
}

impl<'a> Arguments<'a> {
    fn find(&self, key: &str) -> Option<&'a Term> {
        let unpacked = self
            .term
            .items()
            .iter()
            .filter(|item| item.key.as_deref() == Some("**"));
        let mut unpacked = unpacked.filter_map(|item| self.module.resolved(&item.value).ok());
        self.term
            .get(key)
            .or_else(|| unpacked.find_map(|term| term.get(key)))
    }

    /// No code is run, so a key that is set again has no known value.
    fn get(&self, key: &str) -> Result<Option<&'a Term>, Fault> {
        let updates = calls(self.module, "update");
        let updated = updates.iter().flat_map(|call| {
            let inner = call.items().iter().filter_map(|item| item.value.get(key));
            inner.chain(call.get(key))
        });
        let statements = self.module.statements.iter();
        let set = statements
            .filter(|it| it.key() == Some(key))
            .map(|it| &it.value);
        match set.chain(updated).next() {
            Some(value) => Err(value
                .place
                .fault(format!("`{key}` is changed here, after it is first given"))),
            None => Ok(self.find(key)),
        }
    }

    fn need(&self, key: &str) -> Result<&'a Term, Fault> {
        self.get(key)?
            .ok_or_else(|| self.term.place.fault(format!("`{key}` is not given here")))
    }

    fn number(&self, key: &str) -> Result<u32, Fault> {
        self.module.number(self.need(key)?)
    }

    fn timing(&self, options: &Options) -> Result<FoundTiming, Fault> {
        let mut timing = FoundTiming::from_figures(FIGURES.map(|key| self.number(key)), options)?;
        let overscan = self
            .get(OVERSCAN)?
            .map_or(Ok(0), |term| self.module.number(term))?;
        let visible = timing.h.active.typ;
        let sent = visible
            .saturating_add(overscan)
            .checked_next_multiple_of(WIDTH_STEP.into());
        let sent = sent.unwrap_or(u32::MAX);
        if sent != visible {
            timing.h.active = sent.into();
            timing.omitted.push(format!("of each line's {sent} pixels, the source draws {visible}, after the first {overscan}"));
        }
        timing.levels = Levels::from_flags(FLAGS, |signal| {
            let signal = if signal == Signal::VSync {
                Signal::HSync
            } else {
                signal
            };
            Ok(Some(self.number(FLAG_NAMES[signal as usize])? != 0))
        });
        timing.software = Some(SOFTWARE);
        Ok(timing)
    }

    fn ignored_vsync(&self) -> Option<Diagnostic> {
        let [hsync, vsync, ..] = FLAG_NAMES;
        let message =
            format!("CircuitPython ignores `{vsync}`, and gives VSYNC the level of `{hsync}`");
        let differs = self.number(hsync).ok()? != self.number(vsync).ok()?;
        Some(
            self.find(vsync)
                .filter(|_| differs)?
                .place
                .fault(message)
                .warning(),
        )
    }

    /// Whether a key is given, and is not `None`.
    fn has(&self, key: &str) -> bool {
        self.find(key)
            .is_some_and(|term| !matches!(&term.kind, TermKind::Name(name) if name == "None"))
    }
}

fn notation() -> Notation {
    Notation::new(NAME, |timing| {
        let mut settings =
            named_figures(FIGURES, timing, |key, value| format!("\"{key}\": {value},"));
        let flags = timing
            .levels
            .as_flags(FLAGS)
            .filter(|(signal, _)| *signal != Signal::VSync);
        settings.extend(flags.map(|(signal, is_set)| {
            format!("\"{}\": {},", FLAG_NAMES[signal as usize], boolean(is_set))
        }));
        settings
    })
}
