//! Reads modelines: X11's, as in `xorg.conf`, `xrandr`, `cvt` and Xorg's log, and the one that
//! Linux prints in its log and in debugfs.

use std::ops::Range;
use std::rc::Rc;

use panel_import::display::{Displays, FoundAxis, FoundDisplay, FoundTiming, Level, Signal};
use panel_import::readers::{Format, Sign};
use panel_import::syntax::number::{scaled_decimal, whole_number};
use panel_import::syntax::place::{Fault, Place, excerpt};
use panel_import::{Content, Options};
use panel_spec::{Diagnostic, Source};

use crate::consumers::read::devicetree::binding_notation;

const MAX_MODELINES: usize = 256;
const FORM: &str = "a modeline is the clock in MHz, then active, sync start, sync end and total \
    across, then the same four down: 25.175 640 656 752 800 480 490 492 525 -hsync -vsync";

pub(crate) const FORMAT: Format = Format::of_displays("modelines", Sign::Numbers, recognises, read);

fn recognises(content: &Content) -> bool {
    let has_any = |source| !displays(&source).is_ok_and(|found| found.is_empty());
    content.source().is_ok_and(has_any)
}

fn read(content: &Content, _: &Options) -> Result<Displays, Diagnostic> {
    Ok(Displays::new(displays(&content.decoded()?)?, &[])?)
}

/// The modelines of a file. Other lines are passed over.
fn displays(source: &Rc<Source>) -> Result<Vec<FoundDisplay>, Fault> {
    let mut displays = Vec::new();
    let mut start = 0;
    let bare = source
        .text
        .lines()
        .find(|line| !is_blank(line))
        .is_some_and(is_mostly_numbers);
    for line in source.text.split_inclusive('\n') {
        let range = start..start + line.trim_end().len();
        start += line.len();
        let words = words(source, range.clone());
        if !(is_marked(&words) || bare && starts_with_number(line)) {
            continue;
        }
        let place = Place::Text(source.clone(), range);
        if displays.len() == MAX_MODELINES {
            return Err(place.fault(format!("the file has more than {MAX_MODELINES} modelines")));
        }
        let (name, values) = split_name(&words);
        let name = name.map_or_else(|| format!("modeline {}", displays.len() + 1), excerpt);
        let timing = timing(values, &place);
        displays.push(FoundDisplay::new(name, place, binding_notation(), timing));
    }
    Ok(displays)
}

/// The one modeline that a text holds.
pub(crate) fn single(text: &str) -> Result<FoundTiming, Fault> {
    let source = &Rc::new(Source::new("--modeline", text));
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

fn is_mostly_numbers(line: &str) -> bool {
    let words = line.split_whitespace();
    words.take_while(|word| starts_with_number(word)).count() >= 5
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

fn timing(words: &[Word], line: &Place) -> Result<FoundTiming, Fault> {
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
    let mut timing = FoundTiming::new(clock_hz, axis(&edges[..4])?, axis(&edges[4..])?);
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

fn set_flag(timing: &mut FoundTiming, flag: &str, place: &Place) -> Result<(), Fault> {
    let name = flag
        .trim_matches('"')
        .to_ascii_lowercase()
        .replace(['−', '–'], "-");
    let polarity = match name.as_str() {
        "+hsync" | "-hsync" => &mut timing.levels[Signal::HSync],
        "+vsync" | "-vsync" => &mut timing.levels[Signal::VSync],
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
    if std::mem::replace(polarity, Level::Known(high)) == Level::Known(!high) {
        return Err(place.fault(format!("the modeline has both +{0} and -{0}", &name[1..])));
    }
    Ok(())
}

fn axis(words: &[Word]) -> Result<FoundAxis, Fault> {
    let mut ends = [0; 4];
    for (end, word) in ends.iter_mut().zip(words) {
        *end = integer(word)?;
    }
    FoundAxis::from_ends(ends).map_err(|index| {
        let (end, previous) = (ends[index], ends[index - 1]);
        let message = format!(
            "{end} is less than the {previous} before it: these are positions, not lengths"
        );
        words[index].place.fault(message).hint(FORM)
    })
}

fn integer(word: &Word) -> Result<u32, Fault> {
    whole_number(word.text, &word.place).map_err(|fault| fault.hint(FORM))
}

fn megahertz(word: &Word) -> Result<u32, Fault> {
    if !word.text.chars().all(|c| c.is_ascii_digit() || c == '.') {
        let message = format!("`{}` is not a clock in MHz", excerpt(word.text));
        let hint = "write it with a decimal point and no unit, as in 25.175";
        return Err(word.place.fault(message).hint(hint));
    }
    scaled_decimal(word.text, 6).ok_or_else(|| too_fast(word))
}

fn too_fast(word: &Word) -> Fault {
    word.place
        .fault(format!(
            "the clock `{}` is above 4294 MHz",
            excerpt(word.text)
        ))
        .hint(FORM)
}
