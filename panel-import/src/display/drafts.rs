//! Makes a panel of each timing that a configuration holds, and names it.

use panel_spec::Diagnostic;

use super::{Displays, FoundDisplay, FoundTiming, videomode};
use crate::{Candidate, Draft, Options};

/// One candidate for each timing, since the timings of one board are mostly those of different
/// panels. A timing that the file repeats comes once.
pub fn candidates(
    found: Displays,
    stem: &str,
    options: &Options,
) -> Result<Vec<Candidate>, Diagnostic> {
    let mut displays: Vec<FoundDisplay> = Vec::new();
    for display in found.displays {
        let is_repeated =
            display.timing.is_ok() && displays.iter().any(|known| known.timing == display.timing);
        displays.extend((!is_repeated).then_some(display));
    }
    if let Some((width, height)) = options.resolution {
        let is_other = |timing: &FoundTiming| timing.resolution() != (width, height);
        displays.retain(|display| !display.timing.as_ref().is_ok_and(is_other));
        if displays.is_empty() {
            let error =
                Diagnostic::error(format!("no timing in this file is for {width}x{height}"));
            return Err(error.hint("leave --resolution out: this file gives its own"));
        }
    }
    let is_alone = displays.len() == 1;
    Ok(displays
        .into_iter()
        .map(|display| candidate(display, stem, is_alone))
        .collect())
}

fn candidate(display: FoundDisplay, stem: &str, is_alone: bool) -> Candidate {
    let FoundDisplay {
        name,
        place,
        timing,
        ..
    } = display;
    // Beside any other timing node stands the compatible of a controller, or of one panel among
    // several.
    let is_panel = name.ends_with("/panel-timing");
    let compatibles = timing.as_ref().map_or(&[][..], |timing| &timing.compatible);
    let compatible = compatibles
        .first()
        .filter(|first| is_panel && first.contains(','))
        .cloned();
    // A panel with no generic compatible to fall back on has a driver of its own.
    let is_generic = compatibles.iter().any(|name| !name.contains(','));
    let node = name
        .rsplit('/')
        .nth(usize::from(is_panel))
        .unwrap_or_default();
    let part = match is_alone {
        true => stem.to_owned(),
        false => format!("{stem}-{}", part_of(node)),
    };
    let draft = timing.and_then(|timing| {
        videomode::draft(&timing).map_err(|why| place.mark(Diagnostic::error(why)))
    });
    let draft = draft.map(|draft| Draft {
        part,
        kernel_compatible: compatible.clone().filter(|_| !is_generic),
        location: Some(name.clone()).filter(|name| !name.is_empty()),
        ..draft
    });
    Candidate {
        name,
        compatible,
        draft,
    }
}

/// The word that tells an display from the others: its condition's last, or else its own name.
fn part_of(name: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    match name.split_once(" under ") {
        Some((_, condition)) => condition
            .rsplit(|c| !is_word(c))
            .find(|word| !word.is_empty())
            .unwrap_or(name)
            .to_owned(),
        None => name.trim_start_matches('&').replace(' ', "-"),
    }
}
