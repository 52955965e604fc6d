//! Reads modelines: X11's, as in `xorg.conf`, `xrandr`, `cvt` and Xorg's log, and the one that
//! Linux prints in its log and in debugfs.

use std::ops::Range;
use std::rc::Rc;

use panel_spec::{Diagnostic, Source};

use super::place::{Fault, Place, excerpt};
use super::{Axis, Entry, ExistingTiming};

const MAX_MODELINES: usize = 256;
const FORM: &str = "a modeline is the clock in MHz, then active, sync start, sync end and total across, \
                    then the same four down: 25.175 640 656 752 800 480 490 492 525 -hsync -vsync";

/// The modelines of a file. Other lines are passed over.
pub(super) fn entries(source: &Rc<Source>) -> Result<Vec<Entry>, Fault> {
    let mut entries = Vec::new();
    let mut start = 0;
    let bare = source
        .text
        .lines()
        .find(|line| !is_blank(line))
        .is_some_and(starts_with_number);
    for line in source.text.split_inclusive('\n') {
        let range = start..start + line.trim_end().len();
        start += line.len();
        let words = words(source, range.clone());
        if !(is_marked(&words) || bare && starts_with_number(line)) {
            continue;
        }
        let place = Place::Text(source.clone(), range);
        if entries.len() == MAX_MODELINES {
            return Err(place.fault(format!("the file has more than {MAX_MODELINES} modelines")));
        }
        let (name, values) = split_name(&words);
        entries.push(Entry {
            name: name.map_or_else(|| format!("modeline {}", entries.len() + 1), excerpt),
            labels: Vec::new(),
            in_use: true,
            timing: timing(values, &place).map_err(Diagnostic::from),
            place,
        });
    }
    Ok(entries)
}

/// The one modeline that a text holds.
pub(super) fn single(source: &Rc<Source>) -> Result<ExistingTiming, Fault> {
    let range = 0..source.text.len();
    timing(
        split_name(&words(source, range.clone())).1,
        &Place::Text(source.clone(), range),
    )
}

struct Word<'a> {
    text: &'a str,
    place: Place,
}

impl Word<'_> {
    fn is_keyword(&self) -> bool {
        self.text.eq_ignore_ascii_case("modeline") || self.text == "--newmode"
    }

    /// The kernel writes `"name":`, and then kHz where X11 has MHz.
    fn is_kernel_name(&self) -> bool {
        self.text.ends_with("\":")
    }
}

fn is_blank(line: &str) -> bool {
    line.trim().is_empty() || line.trim_start().starts_with('#')
}

fn starts_with_number(line: &str) -> bool {
    line.trim_start().starts_with(|c: char| c.is_ascii_digit())
}

/// Whether a line says that it is a modeline, rather than merely having the word in it.
fn is_marked(words: &[Word]) -> bool {
    let named = words
        .iter()
        .any(|word| word.is_keyword() || word.text.starts_with('"'));
    let values = split_name(words).1;
    let keyword = words.iter().any(Word::is_keyword);
    let numbers = values
        .iter()
        .take_while(|word| starts_with_number(word.text))
        .count();
    named && numbers >= if keyword { 1 } else { 9 }
}

/// Splits at white space outside quotes, and leaves out `#` comments.
fn words(source: &Rc<Source>, range: Range<usize>) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    let mut rest = source.text[range.clone()].trim_start();
    while !rest.is_empty() && words.len() < 64 {
        let mut quoted = false;
        let end = rest.find(|c: char| {
            quoted ^= matches!(c, '"' | '“' | '”');
            c.is_whitespace() && !quoted
        });
        let mut length = end.unwrap_or(rest.len());
        if rest.starts_with('#') {
            length = rest.find('\n').unwrap_or(rest.len());
        } else {
            let start = range.end - rest.len();
            words.push(Word {
                text: &rest[..length],
                place: Place::Text(source.clone(), start..start + length),
            });
        }
        rest = rest[length..].trim_start();
    }
    words
}

/// Drops what comes before the numbers, and returns the mode's name from it.
fn split_name<'a>(words: &'a [Word<'a>]) -> (Option<&'a str>, &'a [Word<'a>]) {
    let start = match words.iter().position(Word::is_keyword) {
        Some(keyword) => keyword + 1,
        None => words.iter().position(Word::is_kernel_name).unwrap_or(0),
    };
    let is_name = |word: &&Word| {
        !word
            .text
            .chars()
            .all(|c| c.is_ascii_digit() || ".,".contains(c))
    };
    let numbers = words[start..]
        .iter()
        .filter(|word| starts_with_number(word.text))
        .count();
    // `25MHz` is a misspelt clock, not a name, when it is needed to make up the nine numbers.
    match words
        .get(start)
        .filter(is_name)
        .filter(|word| numbers > 9 || !starts_with_number(word.text))
    {
        Some(name) => (
            Some(name.text.split(['"', '“', '”']).nth(1).unwrap_or(name.text)),
            &words[start + 1..],
        ),
        None => (None, &words[start..]),
    }
}

fn timing(words: &[Word], line: &Place) -> Result<ExistingTiming, Fault> {
    let count = words
        .iter()
        .take_while(|word| starts_with_number(word.text))
        .count();
    let (numbers, flags) = words.split_at(count);
    let (clock_hz, edges, bits) = match numbers {
        [clock, edges @ ..] if edges.len() == 8 => (megahertz(clock)?, edges, 0),
        // The kernel's form has the refresh rate, kHz, the edges, the mode's type and its flags.
        [_, clock, edges @ .., _, flags] if edges.len() == 8 && flags.text.starts_with("0x") => {
            let hz = integer(clock)?
                .checked_mul(1000)
                .ok_or_else(|| too_fast(clock))?;
            (hz, edges, integer(flags)?)
        }
        _ => {
            let place = flags
                .first()
                .filter(|_| count < 9)
                .map_or(line, |word| &word.place);
            return Err(place
                .fault(format!("a modeline has 9 numbers, and this has {count}"))
                .hint(FORM));
        }
    };
    let mut timing = ExistingTiming {
        clock_hz: clock_hz.into(),
        h: axis(&edges[..4])?,
        v: axis(&edges[4..])?,
        ..ExistingTiming::default()
    };
    for (bit, flag) in [
        (0, "+hsync"),
        (1, "-hsync"),
        (2, "+vsync"),
        (3, "-vsync"),
        (4, "interlace"),
        (5, "doublescan"),
        (12, "doubleclk"),
    ] {
        if bits & (1 << bit) != 0 {
            set_flag(&mut timing, flag, line)?;
        }
    }
    // Xorg's log ends the line with a remark in parentheses.
    for word in flags.iter().take_while(|word| !word.text.starts_with('(')) {
        set_flag(&mut timing, word.text, &word.place)?;
    }
    Ok(timing)
}

fn set_flag(timing: &mut ExistingTiming, flag: &str, place: &Place) -> Result<(), Fault> {
    let name = flag
        .trim_matches('"')
        .to_ascii_lowercase()
        .replace(['−', '–'], "-");
    let polarity = match name.as_str() {
        "+hsync" | "-hsync" => &mut timing.hsync_active_high,
        "+vsync" | "-vsync" => &mut timing.vsync_active_high,
        _ => {
            timing.scan_flags.push(match name.as_str() {
                "interlace" => "interlaced",
                "doublescan" => "doublescan",
                "doubleclk" => "doubleclk",
                _ => {
                    let fault = place.fault(format!(
                        "cannot judge the modeline flag `{}`",
                        excerpt(flag)
                    ));
                    return Err(fault.hint(
                        "the flags are +hsync, -hsync, +vsync, -vsync, interlace and doublescan",
                    ));
                }
            });
            return Ok(());
        }
    };
    let high = name.starts_with('+');
    if polarity.replace(high) == Some(!high) {
        return Err(place.fault(format!("the modeline has both +{0} and -{0}", &name[1..])));
    }
    Ok(())
}

fn axis(words: &[Word]) -> Result<Axis, Fault> {
    let mut lengths = [0; 4];
    let mut previous = 0;
    for (length, word) in lengths.iter_mut().zip(words) {
        let edge = integer(word)?;
        *length = edge.checked_sub(previous).ok_or_else(|| {
            let message = format!(
                "{edge} is less than the {previous} before it: these are positions, not lengths"
            );
            word.place.fault(message).hint(FORM)
        })?;
        previous = edge;
    }
    let [active, front_porch, sync, back_porch] = lengths.map(Into::into);
    Ok(Axis {
        active,
        front_porch,
        sync,
        back_porch,
    })
}

fn integer(word: &Word) -> Result<u32, Fault> {
    let parsed = match word.text.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => word.text.parse(),
    };
    parsed.map_err(|_| {
        word.place
            .fault(format!(
                "`{}` is not a 32-bit whole number",
                excerpt(word.text)
            ))
            .hint(FORM)
    })
}

/// MHz to the nearest Hz, with no float in between.
fn megahertz(word: &Word) -> Result<u32, Fault> {
    let (whole, fraction) = word.text.split_once('.').unwrap_or((word.text, ""));
    if !whole
        .bytes()
        .chain(fraction.bytes())
        .all(|byte| byte.is_ascii_digit())
    {
        let fault = word
            .place
            .fault(format!("`{}` is not a clock in MHz", excerpt(word.text)));
        return Err(fault.hint("write it with a decimal point and no unit, as in 25.175"));
    }
    let tenths: Option<u64> = format!("{whole}{fraction:0<7.7}").parse().ok();
    tenths
        .and_then(|tenths| u32::try_from(tenths.saturating_add(5) / 10).ok())
        .ok_or_else(|| too_fast(word))
}

fn too_fast(word: &Word) -> Fault {
    word.place
        .fault(format!(
            "the clock `{}` is above 4294 MHz",
            excerpt(word.text)
        ))
        .hint(FORM)
}
