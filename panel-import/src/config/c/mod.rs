//! Reads timings from C and C++: the structures and calls of each library that takes one.

mod arduino_gfx;
pub(super) mod esp_idf;
pub(crate) mod kernel;
mod lovyan_gfx;
mod nxp_elcdif;
mod program;
mod scan;
mod stm32_cube;
mod structure;
mod value;

use panel_spec::Diagnostic;

use self::program::Program;
use super::{Entry, Found, Place, devicetree};
use crate::syntax::cpp::{self, Language, Unit};
use crate::syntax::place::Fault;
use crate::{Content, Options};

/// One library's way to give a timing.
struct Dialect {
    /// What a file must define for it.
    name: &'static str,
    /// Text that such a file has.
    signs: &'static [&'static str],
    entries: fn(&Program, &Options) -> Result<Vec<Entry>, Fault>,
}

const DIALECTS: [Dialect; 6] = [
    Dialect {
        name: "`struct panel_desc`, `drm_display_mode`, `display_timing`",
        signs: &[".hdisplay", ".hfront_porch", "DRM_MODE("],
        entries: kernel::entries,
    },
    Dialect {
        name: "`Arduino_ESP32RGBPanel`",
        signs: &["_ESP32RGBPanel", "_RGBPanel("],
        entries: arduino_gfx::entries,
    },
    Dialect {
        name: "`lgfx::Bus_RGB`",
        signs: &["Bus_RGB"],
        entries: lovyan_gfx::entries,
    },
    Dialect {
        name: "`esp_lcd_rgb_timing_t`",
        signs: &[".hsync_pulse_width", "->hsync_pulse_width"],
        entries: esp_idf::entries,
    },
    Dialect {
        name: "`LTDC_InitTypeDef`",
        signs: &[".AccumulatedHBP", "->AccumulatedHBP"],
        entries: stm32_cube::entries,
    },
    Dialect {
        name: "`elcdif_rgb_mode_config_t`",
        signs: &[".panelWidth", "->panelWidth"],
        entries: nxp_elcdif::entries,
    },
];

pub(crate) fn recognises(content: &Content) -> bool {
    let mut signs = DIALECTS.iter().flat_map(|dialect| dialect.signs);
    let has_sign = signs.any(|sign| content.text().contains(sign));
    let is_other =
        devicetree::is_named_as_source(content) || content.has_extension(&["yaml", "yml"]);
    has_sign && !is_other
}

/// For a file whose timing, if it has one, is all in its includes.
pub(crate) fn is_named_as_c(content: &Content) -> bool {
    content.has_extension(&["c", "cc", "cpp", "h", "hpp", "ino"])
}

fn preprocess(content: &Content) -> Result<Unit, Diagnostic> {
    let source = super::source(content)?;
    Ok(cpp::run(source, content.path_on_disk(), Language::C)?)
}

pub(crate) fn read(content: &Content, options: &Options) -> Result<Found, Diagnostic> {
    let unit = preprocess(content)?;
    let program = scan::program(&unit)?;
    let mut entries = Vec::new();
    for dialect in &DIALECTS {
        entries.extend((dialect.entries)(&program, options)?);
    }
    if entries.is_empty() {
        let [names @ .., last] = DIALECTS.map(|dialect| dialect.name);
        let names = format!("{}, or {last}", names.join(", "));
        let fault = Place::File(content.name().into())
            .fault(format!("no timing found: this C file defines no {names}"))
            .hint("if a header or a library's macro has the timing, give that file");
        return Err(fault.into());
    }
    Ok(Found::new(entries, &[])?)
}
