//! Names the timings that were found in a device tree or a file of modelines.

use panel_spec::Diagnostic;

use super::videomode;
use crate::config::{Entry, Found};
use crate::{Candidate, Draft, MAX_PANELS};

/// One candidate for each timing, since the timings of one board are mostly those of different panels.
pub(crate) fn read(
    found: Found,
    stem: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Candidate>, Diagnostic> {
    if let Some(extra) = found.entries.get(MAX_PANELS) {
        return Err(extra.place.mark(Diagnostic::error(format!(
            "this file has more than {MAX_PANELS} timings"
        ))));
    }
    warnings.extend(found.warnings);
    let is_alone = found.entries.len() == 1;
    let candidate = |Entry {
                         name,
                         place,
                         timing,
                         ..
                     }| {
        // Beside any other timing node stands the compatible of a controller, or of one panel among several.
        let is_panel = name.ends_with("/panel-timing");
        let compatible = timing
            .as_ref()
            .ok()
            .and_then(|timing| timing.compatible.first())
            .filter(|first| is_panel && first.contains(','))
            .cloned();
        // A panel with no generic compatible to fall back on has a driver of its own.
        let is_generic = timing
            .as_ref()
            .is_ok_and(|timing| timing.compatible.iter().any(|name| !name.contains(',')));
        let kernel_compatible = compatible.clone().filter(|_| !is_generic);
        let node = name
            .rsplit('/')
            .nth(usize::from(is_panel))
            .unwrap_or_default();
        let part = if is_alone {
            stem.to_owned()
        } else {
            format!("{stem}-{}", node.trim_start_matches('&'))
        };
        let draft = timing.and_then(|timing| {
            videomode::draft(&timing).map_err(|why| place.mark(Diagnostic::error(why)))
        });
        let draft = draft.map(|draft| Draft {
            part,
            kernel_compatible,
            location: Some(name.clone()).filter(|name| !name.is_empty()),
            ..draft
        });
        Candidate {
            name,
            compatible,
            draft,
        }
    };
    Ok(found.entries.into_iter().map(candidate).collect())
}
