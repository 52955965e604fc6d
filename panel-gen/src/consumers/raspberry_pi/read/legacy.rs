//! `dpi_timings` and `dpi_output_format`, as Raspberry Pi's documentation describes them. The
//! firmware that reads them is not open.

use panel_core::Bus;
use panel_import::display::{FoundDisplay, FoundTiming, Level, Levels, Notation, Signal};
use panel_import::syntax::number::whole_number;
use panel_import::syntax::place::Fault;

use super::{Config, Line};

/// The firmware takes the second if the first is absent.
const KEYS: [&str; 2] = ["dpi_timings", "hdmi_timings"];
const FORMAT: &str = "dpi_output_format";
/// The `dpi_mode` that selects the user's own timing.
const CUSTOM_MODE: &str = "87";

/// Where each of [`FoundTiming::figures`] stands among the 17 numbers.
const POSITIONS: [usize; 9] = [15, 0, 2, 3, 4, 5, 7, 8, 9];
const PIXEL_REPETITION: usize = 12;
const FRAME_RATE: usize = 13;
const INTERLACED: usize = 14;
/// The bit of `dpi_output_format` that makes data change on the falling edge.
const INVERT_PIXEL_CLOCK: u32 = 1 << 9;

type Numbers = [u32; 17];

pub(super) fn has_timing(line: &Line) -> bool {
    KEYS.contains(&line.key)
}

pub(super) fn concerns(line: &Line) -> bool {
    has_timing(line) || line.key == FORMAT
}

pub(super) fn entry(config: &Config, warnings: &mut Vec<Fault>) -> Option<FoundDisplay> {
    let last = |key: &str| config.lines.iter().rfind(|line| line.key == key);
    let (key, line) = KEYS.into_iter().find_map(|key| Some((key, last(key)?)))?;
    warnings.extend(config.cut_line(line));
    let other_mode = last("dpi_mode").filter(|mode| mode.value != CUSTOM_MODE);
    let unused = other_mode.map(|mode| {
        let message =
            format!("the firmware uses `{key}` only with dpi_group=2 and dpi_mode={CUSTOM_MODE}");
        config.place(mode.whole).fault(message)
    });
    let format = last(FORMAT).map(|line| whole_number(line.value, &config.place(line.value)));
    let numbers = numbers(config, line);
    let notation = notation(
        key,
        numbers.clone().unwrap_or_default(),
        format.clone().and_then(Result::ok),
    );
    let timing = numbers.and_then(|numbers| timing(config, line, numbers, format.transpose()?));
    let timing = timing.map(|mut timing| {
        timing.caveats.extend(unused.as_ref().map(Fault::summary));
        timing
    });
    let in_use = unused.is_none();
    warnings.extend(unused);
    Some(FoundDisplay {
        in_use,
        ..FoundDisplay::new(key, config.place(line.whole), notation, timing)
    })
}

fn numbers(config: &Config, line: &Line) -> Result<Numbers, Fault> {
    let number = |word| whole_number(word, &config.place(word));
    let numbers: Vec<u32> = line
        .value
        .split_whitespace()
        .map(number)
        .collect::<Result<_, _>>()?;
    numbers.try_into().map_err(|numbers: Vec<u32>| {
        let message = format!("`{}` takes 17 numbers, not {}", line.key, numbers.len());
        config.place(line.value).fault(message).hint(
            "they are active, polarity, front porch, sync and back porch across, the same down, \
             0 0 0, the frame rate, 0, the clock in Hz and the aspect ratio",
        )
    })
}

fn timing(
    config: &Config,
    line: &Line,
    numbers: Numbers,
    format: Option<u32>,
) -> Result<FoundTiming, Fault> {
    let figures = POSITIONS.map(|at| Ok(numbers[at]));
    let mut timing = FoundTiming::from_figures(figures, config.options)?;
    timing
        .scan_flags
        .extend((numbers[INTERLACED] != 0).then_some("interlaced"));
    timing
        .scan_flags
        .extend((numbers[PIXEL_REPETITION] > 1).then_some("doubleclk"));
    timing.levels = Levels::new(|signal| match signal {
        Signal::ClockEdge => Ok(format.map(|bits| bits & INVERT_PIXEL_CLOCK == 0)).into(),
        _ => Level::Undecided(format!(
            "the bits of `{FORMAT}` invert a level that is not documented"
        )),
    });
    timing.bus = format.and_then(|bits| match bits & 0xf {
        2..=4 => Some(Bus::Rgb565),
        5 => Some(Bus::Rgb666),
        6 => Some(Bus::Rgb666Padded),
        7 => Some(Bus::Rgb888),
        _ => None,
    });
    if line.key == KEYS[0] || config.lines.iter().any(|line| line.key.contains("dpi")) {
        let caveat = "the clock: this firmware can make only some DPI clocks, so measure it";
        timing.caveats.push(caveat.to_owned());
    }
    Ok(timing)
}

/// The whole line again, with the numbers that are no part of the timing as they were.
fn notation(key: &'static str, written: Numbers, format: Option<u32>) -> Notation {
    Notation::new("config.txt", move |timing| {
        let mut numbers = written;
        for (at, figure) in POSITIONS.into_iter().zip(timing.figures()) {
            numbers[at] = figure;
        }
        let frame = timing.h.total().saturating_mul(timing.v.total()).max(1);
        numbers[FRAME_RATE] = ((u64::from(timing.clock_hz.typ) + frame / 2) / frame) as u32;
        if timing.scan_flags.is_empty() {
            (numbers[PIXEL_REPETITION], numbers[INTERLACED]) = (0, 0);
        }
        let mut settings = vec![format!(
            "{key}={}",
            numbers.map(|number| number.to_string()).join(" ")
        )];
        if let (Some(bits), Some(rising)) = (format, timing.levels[Signal::ClockEdge].known()) {
            let edge = if rising { 0 } else { INVERT_PIXEL_CLOCK };
            settings.push(format!("{FORMAT}={:#x}", bits & !INVERT_PIXEL_CLOCK | edge));
        }
        settings
    })
}
