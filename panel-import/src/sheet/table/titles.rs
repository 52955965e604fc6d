//! Reads what a title says about the rows under it: their mode, resolution and interface.

use panel_core::{Bus, LvdsMapping, Mode};

use super::wording::{has_any, is_east_asian, is_in, words};

/// The one resolution in `text`, written `800x480`, `800 × 480` or `800(RGB)x480`.
pub fn resolution(text: &str) -> Option<(u32, u32)> {
    if !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let mut text = text.to_lowercase().replace(['×', '*'], "x");
    for noise in ["(h)", "(v)", "(w)", "(rgb)", "xrgb", "x rgb", "rgb "] {
        text = text.replace(noise, " ");
    }
    let text = text.replace("rgbx", "x");
    let runs = text
        .split(|c: char| !c.is_alphanumeric() && c != '.')
        .filter(|run| !run.is_empty());
    let words = runs
        .collect::<Vec<_>>()
        .join(" ")
        .replace(" x", "x")
        .replace("x ", "x");
    let mut found = words
        .split(' ')
        .filter(|_| !text.contains("mm"))
        .filter_map(|word| {
            let (width, height) = word.trim_end_matches('.').split_once('x')?;
            Some((width.parse().ok()?, height.parse().ok()?))
                .filter(|&(width, height)| width >= 16 && height >= 16)
        });
    found
        .next()
        .filter(|first| found.all(|other| other == *first))
}

/// The modes that a title such as `8-2. SYNC mode` or `DE only` names.
pub(in crate::sheet) fn modes(title: &str) -> Vec<Mode> {
    let mut title = title
        .to_lowercase()
        .replace("模式", " mode ")
        .replace("モード", " mode ");
    if !title.contains("mode") && !title.contains("only") {
        return Vec::new();
    }
    for both in [
        "sync-de",
        "sync - de",
        "sync+de",
        "sync + de",
        "sync de",
        "sync_de",
        "hv+de",
    ] {
        title = title.replace(both, "syncde");
    }
    let words = words(&title.replace("h/v", "hv").replace("data enable", "de"));
    let mut modes = Vec::new();
    for end in (0..words.len()).filter(|&end| is_in("mode modes only", &words[end])) {
        let before = words[..end]
            .iter()
            .rev()
            .filter(|word| !is_in("and or signal", word));
        let named: Vec<Mode> = before.map_while(|word| mode(word)).collect();
        for mode in named.into_iter().rev() {
            if !modes.contains(&mode) {
                modes.push(mode);
            }
        }
    }
    modes
}

pub(in crate::sheet) fn mode(word: &str) -> Option<Mode> {
    match word {
        "de" | "den" | "enab" => Some(Mode::De),
        // A picture gives `syne`.
        "sync" | "syne" | "hv" => Some(Mode::Sync),
        "syncde" => Some(Mode::SyncDe),
        _ => None,
    }
}

/// Splits `DE: H period`, `H period (DE mode)` or `DE mode` into the modes and the rest.
pub(in crate::sheet) fn split_mode(cell: &str) -> (Vec<Mode>, &str) {
    if let Some((prefix, name)) = cell.split_once(':') {
        let modes = modes(&format!("{prefix} mode"));
        if !modes.is_empty() {
            return (modes, name.trim());
        }
    }
    let modes = modes(cell);
    let is_all = !modes.is_empty()
        && words(cell)
            .iter()
            .all(|word| mode(word).is_some() || word == "mode" || word == "only");
    (modes, if is_all { "" } else { cell })
}

/// The resolution in a line such as `Active 800 x 480` or `Resolution: 800x480`.
pub(in crate::sheet) fn stated_resolution(text: &str) -> Option<(u32, u32)> {
    resolution(text).filter(|_| {
        words(text)
            .first()
            .is_some_and(|word| word == "active" || word == "resolution")
    })
}

/// The bus that a title names, if it names just one.
pub(in crate::sheet) fn bus(title: &str) -> Option<Bus> {
    let words = words(title);
    let has = |list| has_any(&words, list);
    let has_pair = |first, second| {
        words
            .windows(2)
            .any(|pair| is_in(first, &pair[0]) && is_in(second, &pair[1]))
    };
    let is_dual = has("dual 2ch") || has_pair("2 two", "ch channel channels port ports link links");
    let lvds = match is_dual {
        true => Bus::DualLvds(LvdsMapping::Unknown),
        false => Bus::Lvds(LvdsMapping::Unknown),
    };
    let is_serial = has("serial") && has("rgb") && !has("parallel");
    let named = [
        (has("rgb565"), Bus::Rgb565),
        (has("rgb666"), Bus::Rgb666),
        (has("rgb888") && !is_serial, Bus::Rgb888),
        (is_serial, Bus::SerialRgb888),
        (has("lvds"), lvds),
    ];
    let mut named = named.into_iter().filter(|(is_named, _)| *is_named);
    let (_, bus) = named.next()?;
    named.next().is_none().then_some(bus)
}

/// The 18 of `18/16-bit bus`.
pub(in crate::sheet) fn most_bits(text: &str) -> Option<u32> {
    let text = text.to_lowercase();
    let (before, _) = text.split_once("bit")?;
    let figures = before.rsplit(char::is_alphabetic).next()?;
    let figures = figures.split(|c: char| !c.is_ascii_digit());
    figures.filter_map(|figure| figure.parse().ok()).max()
}

/// Words for the interfaces that carry no picture, or carry it in another way.
const FOREIGN: &str = "spi qspi i2c iic serial mcu mpu cpu 8080 6800 i80 dbi pwm backlight touch \
    ctp led wire ccir ccir601 ccir656 bt656 yuv otp nvm";

/// Whether a title is about another interface than the picture's, such as `SPI timing`. `None` if
/// it names no interface.
pub(in crate::sheet) fn is_foreign(title: &str) -> Option<bool> {
    let words = words(title);
    if has_any(&words, "rgb lcd tft lvds dpi ttl module") {
        Some(false)
    } else {
        has_any(&words, FOREIGN).then_some(true)
    }
}

/// Whether a line is the caption of a drawing of the RGB bus, which may be all the title that the
/// table under it has.
pub(in crate::sheet) fn is_rgb_figure(text: &str) -> bool {
    let is_caption = text.starts_with("Fig") || text.starts_with("FIG");
    is_caption && text.contains("RGB") && !has_any(&words(text), FOREIGN)
}

/// Whether a line starts as a note does.
pub(in crate::sheet) fn is_footnote(text: &str) -> bool {
    let first = text.split(' ').next().unwrap_or_default().to_lowercase();
    let is_numbered = first.ends_with(')') && first.len() <= 4 && first.contains(char::is_numeric);
    is_numbered
        || ["note", "(note", "[note", "【note", "※", "注", "*"]
            .iter()
            .any(|mark| first.starts_with(mark))
}

/// Whether a line of text could head a table, as against a sentence, a note or a drawing's title.
pub(in crate::sheet) fn is_title(text: &str) -> bool {
    let mut words = words(&super::wording::outside_brackets(text));
    words.retain(|word| word.contains(char::is_alphabetic));
    let is_sentence = words.len() > 10 || has_any(&words, "is are must should shall be when if");
    let is_drawing = has_any(
        &words,
        "figure fig diagram diagrams waveform waveforms chart",
    );
    !is_footnote(text) && !is_sentence && !is_drawing
}

/// The `[7, 2]` of `7.2 Input timing`.
pub(in crate::sheet) fn section_number(text: &str) -> Option<Vec<u32>> {
    let text = text.trim_start_matches(['#', ' ']);
    let end = text.find(|c: char| !c.is_ascii_digit() && !".-、 ".contains(c))?;
    let (number, title) = text.split_at(end);
    let parts = number.trim_end_matches(['.', '、', ' ']).split(['.', '-']);
    let parts: Vec<u32> = parts
        .map(|part| part.trim().parse().ok())
        .collect::<Option<_>>()?;
    let letters = title.chars().filter(|c| c.is_alphabetic()).count();
    let is_worded =
        title.starts_with(char::is_uppercase) && letters >= 6 || title.starts_with(is_east_asian);
    let is_number = (1..=30).contains(&parts[0]) && number.contains(['.', '-', '、', ' ']);
    let is_short = title.split(' ').count() <= 10 && !title.contains(['=', '|']);
    let mut parts = parts;
    parts.pop_if(|last| *last == 0);
    (is_worded && is_number && is_short).then_some(parts)
}

/// `Blanking`, from `DE mode Blanking`.
pub(in crate::sheet) fn without_modes(name: &str) -> String {
    let words: Vec<&str> = name.split(' ').collect();
    let is_mode_word = |at: usize| {
        let word = words
            .get(at)
            .map_or("", |word| word.trim_matches(['(', ')', ',']));
        is_in("mode only", &word.to_lowercase())
    };
    let kept = (0..words.len()).filter(|&at| !is_mode_word(at) && !is_mode_word(at + 1));
    kept.map(|at| words[at]).collect::<Vec<_>>().join(" ")
}

/// Whether a line says that the panel has DE mode and no other.
pub(in crate::sheet) fn says_de_only(text: &str) -> bool {
    let has_only = ["only", "Only", "ONLY"]
        .iter()
        .any(|only| text.contains(only));
    has_only && text.contains("DE") && modes(&super::wording::outside_brackets(text)) == [Mode::De]
}

/// The pin of a remark such as `V/Q=H` or `SEL = "0"`, and whether it is high.
pub(super) fn strap(remark: &str) -> Option<(String, bool)> {
    let (pin, level) = remark.split_once('=')?;
    let pin = pin.trim();
    let is_name = (2..=12).contains(&pin.len())
        && pin.starts_with(|c: char| c.is_ascii_uppercase())
        && pin
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "/_".contains(c));
    let is_high = match &words(level)[..] {
        [level] if is_in("h high 1", level) => true,
        [level] if is_in("l low 0", level) => false,
        _ => return None,
    };
    is_name.then(|| (pin.to_owned(), is_high))
}
