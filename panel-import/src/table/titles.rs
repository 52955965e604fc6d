//! Reads what titles and footnotes say about the rows: mode, resolution and fixed sums.

use panel_core::{Bus, LvdsMapping, Mode};

use super::lines::words;

/// The one resolution in `text`, written `800x480`, `800 × 480` or `800(RGB)x480`.
pub fn resolution(text: &str) -> Option<(u32, u32)> {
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
pub(super) fn modes(title: &str) -> Vec<Mode> {
    let joined = ["sync-de", "sync+de", "sync de", "sync_de"]
        .iter()
        .fold(title.to_lowercase(), |text, both| {
            text.replace(both, "syncde")
        });
    let words = words(&joined);
    let Some(end) = words
        .iter()
        .position(|word| matches!(word.as_str(), "mode" | "modes" | "only"))
    else {
        return Vec::new();
    };
    let before = words[..end]
        .iter()
        .rev()
        .filter(|word| !matches!(word.as_str(), "and" | "or"));
    let mut modes: Vec<Mode> = before.map_while(|word| mode(word)).collect();
    modes.reverse();
    modes.dedup();
    modes
}

fn mode(word: &str) -> Option<Mode> {
    match word {
        "de" | "den" | "enab" => Some(Mode::De),
        "sync" | "hv" => Some(Mode::Sync),
        "syncde" => Some(Mode::SyncDe),
        _ => None,
    }
}

/// Splits `DE: H period`, `H period (DE mode)` or `DE mode` into the modes and the rest.
pub(super) fn split_mode(cell: &str) -> (Vec<Mode>, &str) {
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
pub(super) fn stated_resolution(text: &str) -> Option<(u32, u32)> {
    resolution(text).filter(|_| {
        words(text)
            .first()
            .is_some_and(|word| word == "active" || word == "resolution")
    })
}

/// The bus that a title names, if it names just one.
pub(super) fn bus(title: &str) -> Option<Bus> {
    let words = words(title);
    let has = |wanted: &str| words.iter().any(|word| word == wanted);
    let is_doubled = words.windows(2).any(|pair| {
        ["2", "two"].contains(&&*pair[0])
            && [
                "ch", "channel", "channels", "port", "ports", "link", "links",
            ]
            .contains(&&*pair[1])
    });
    let lvds = if has("dual") || has("2ch") || is_doubled {
        Bus::DualLvds(LvdsMapping::Unknown)
    } else {
        Bus::Lvds(LvdsMapping::Unknown)
    };
    let mut named = [
        ("rgb565", Bus::Rgb565),
        ("rgb666", Bus::Rgb666),
        ("rgb888", Bus::Rgb888),
        ("lvds", lvds),
    ]
    .into_iter()
    .filter(|(word, _)| has(word));
    named
        .next()
        .filter(|_| named.next().is_none())
        .map(|(_, bus)| bus)
}

/// Whether a title heads a table about something else than the picture, such as `SPI timing`.
pub(super) fn is_foreign(title: &str) -> bool {
    let words = words(title.split('(').next().unwrap_or_default());
    let has = |list: &[&str]| words.iter().any(|word| list.contains(&word.as_str()));
    has(&["spi", "i2c", "serial", "mcu", "pwm", "backlight", "touch"])
        && !has(&["lcd", "tft", "module"])
}

/// Whether a line of text is a heading, as against a sentence or a footnote.
pub(super) fn is_title(text: &str) -> bool {
    let first = text.split(' ').next().unwrap_or_default().to_lowercase();
    let is_footnote = first.starts_with(['-', '*', '(', '※'])
        || first.starts_with("note")
        || first.ends_with(')');
    text.starts_with('#') || !is_footnote && !text.contains('=') && text.split(' ').count() <= 10
}

/// The first few `A + B = N` in `text`, where A and B are symbols and N is a whole number.
pub(super) fn sums(text: &str) -> Vec<([String; 2], u16)> {
    let spaced = text
        .replace('+', " + ")
        .replace('=', " = ")
        .replace(", ", " , ")
        .replace([';', ':', '(', ')', '"'], " , ");
    let tokens: Vec<&str> = [","]
        .into_iter()
        .chain(spaced.split_whitespace())
        .chain([","])
        .collect();
    let is_operator = |token: &str| {
        matches!(
            token,
            "+" | "-" | "*" | "x" | "×" | "/" | "~" | "to" | "or" | "min" | "max"
        )
    };
    let sum = |window: &[&str]| match *window {
        [before, a, "+", b, "=", total, after] if before != "+" && !is_operator(after) => Some((
            [a.to_owned(), b.to_owned()],
            total.trim_end_matches(['.', ',']).parse().ok()?,
        )),
        _ => None,
    };
    tokens.windows(7).filter_map(sum).take(4).collect()
}
