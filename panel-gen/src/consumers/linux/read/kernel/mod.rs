//! Reads Linux's panel drivers: their modes from their tables, and the rest by running them.

mod descriptors;
mod driver;
mod flags;
mod modes;
mod run;
mod sent;

use panel_import::display::{FoundDisplay, MAX_DISPLAYS, too_many};
use panel_import::syntax::c::{Program, Structure};
use panel_import::syntax::place::Fault;
use panel_import::{Content, Options};

pub(crate) use self::descriptors::FORMAT;
use self::driver::PanelDriver;
use crate::consumers::read::c::{self, Dialect};

pub(crate) const DIALECT: Dialect = Dialect {
    name: "`struct panel_desc`, `drm_display_mode`, `display_timing`",
    signs: &[".hdisplay", ".hfront_porch", "DRM_MODE("],
    displays,
};

/// One display for each mode of each descriptor.
fn displays(
    content: &Content,
    program: &Program,
    options: &Options,
) -> Result<Vec<FoundDisplay>, Fault> {
    let driver = PanelDriver::new(program);
    let mut displays = modes::macro_entries(program, options)?;
    for (mode, form) in modes::all(program)? {
        for owner in driver.owners(&mode) {
            if displays.len() == MAX_DISPLAYS {
                return Err(too_many(&mode.place()));
            }
            let timing = driver.timing(&mode, form, owner.as_ref(), options);
            let mut display = c::display(&mode, form.notation(), timing);
            let compatibles = driver.compatibles_of(owner.as_ref().unwrap_or(&mode));
            display.labels.extend(owner.as_ref().map(Structure::name));
            display
                .labels
                .extend(compatibles.iter().take(16).map(|&name| name.to_owned()));
            displays.push(display);
        }
    }
    Ok(sent::complete(content, options, program, displays))
}
