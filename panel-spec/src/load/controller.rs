//! Finds, reads and lints a controller.

use std::path::Path;
use std::sync::Arc;

use panel_datasheets::{CONTROLLERS, File};

use super::Files;
use crate::format::controller::Controller;
use crate::resolve::{DsiHost, Request};
use crate::text::{parse, top_level_keys};
use crate::{Diagnostic, Error, LintLog, Source, lint, suggest};

fn read(source: Source) -> Result<(Controller, Vec<Diagnostic>), Error> {
    let (data, mut report) = LintLog::after(&source, parse(&source)?);
    lint::controller::run(&data, &mut report);
    let warnings = report.finish()?;
    let source = Arc::new(source);
    Ok((Controller { source, data }, warnings))
}

/// Reads a file that a user named as a controller, and which may be another kind.
fn read_own(source: Source) -> Result<(Controller, Vec<Diagnostic>), Error> {
    if top_level_keys(&source.text).any(|key| ["part", "timing", "panel"].contains(&key)) {
        let diagnostic = Diagnostic::error(format!("{} is not a controller file", source.name));
        return Err(Error::input(
            diagnostic.hint("it describes a panel or a board"),
        ));
    }
    read(source)
}

fn read_built_in(file: &File) -> Result<Controller, Error> {
    let source = Source::new(format!("datasheets/{}", file.path), file.text);
    read(source).map(|(controller, _)| controller)
}

/// By its file's name, or else by an alias, in any letter case.
pub(super) fn named(name: &str) -> Result<Controller, Error> {
    let wanted = name.to_ascii_lowercase().replace('_', "-");
    if let Some(file) = CONTROLLERS.iter().find(|file| file.name == wanted) {
        return read_built_in(file);
    }
    for file in CONTROLLERS {
        let controller = read_built_in(file)?;
        if controller.data.aliases.contains(&wanted) {
            return Ok(controller);
        }
    }
    Err(Error::input(
        Diagnostic::error(format!("there is no built-in controller `{name}`"))
            .hint(suggest(name, &built_in()))
            .hint("a path that ends in .ron names a controller file of your own"),
    ))
}

/// The same chip's DSI port under the chip's name, if it has one.
fn dsi_port(chip: Controller) -> Result<Controller, Error> {
    let Some(name) = &chip.data.for_dsi else {
        return Ok(chip);
    };
    let mut port = named(name)?;
    port.data.controller = chip.data.controller;
    Ok(port)
}

/// The DSI port of a built-in controller.
pub fn dsi_host(name: &str, source_hz: Option<u32>) -> Option<DsiHost> {
    DsiHost::of(&named(name).and_then(dsi_port).ok()?, source_hz)
}

/// The controller that the board names, if it names one.
pub(super) fn of_board(
    request: &mut Request<'_>,
    files: &mut Files,
) -> Result<Option<Controller>, Error> {
    let Some(name) = &request.board.controller else {
        return Ok(None);
    };
    let loaded = if Files::is_path(name) {
        let source = if request.choices.has("controller") {
            files.read(Path::new(name))
        } else {
            files.read_regular(Path::new(name))
        };
        source.and_then(read_own)
    } else {
        named(name).map(|controller| (controller, Vec::new()))
    };
    let loaded = loaded.and_then(|(controller, warnings)| match request.drives_dsi() {
        true => Ok((dsi_port(controller)?, warnings)),
        false => Ok((controller, warnings)),
    });
    let (controller, warnings) = loaded.map_err(|error| {
        let place = |each: Diagnostic| {
            if each.location.is_none() {
                request.blame("controller", each)
            } else {
                each
            }
        };
        Error {
            diagnostics: error.diagnostics.into_iter().map(place).collect(),
            ..error
        }
    })?;
    request.warnings.extend(warnings);
    Ok(Some(controller))
}

/// The text of the built-in controller of this name.
pub fn source(name: &str) -> Result<Arc<Source>, Error> {
    named(name).map(|controller| controller.source)
}

/// The names of the built-in controllers.
pub fn built_in() -> Vec<&'static str> {
    CONTROLLERS.iter().map(|file| file.name).collect()
}

/// A built-in controller, as `list --controllers` shows it.
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub struct ControllerEntry {
    pub controller: String,
    pub aliases: Vec<String>,
    pub description: Option<String>,
}

pub fn entries() -> Result<Vec<ControllerEntry>, Error> {
    let entry = |file: &File| {
        let data = read_built_in(file)?.data;
        Ok(ControllerEntry {
            controller: data.controller,
            aliases: data.aliases,
            description: data.description,
        })
    };
    Error::collect(CONTROLLERS.iter().map(entry))
}

/// Reads and lints a controller file, and gives its warnings.
pub fn lint(source: Source) -> Result<Vec<Diagnostic>, Error> {
    read(source).map(|(_, warnings)| warnings)
}

/// The highest pixel clock that a built-in controller's file gives for one of its memories.
pub fn clock_ceiling(name: &str, memory: &str) -> Option<u32> {
    let rows = named(name).ok()?.data.limits.into_iter();
    let mut of_clock = rows.filter(|row| row.of == panel_core::Quantity::PixelClock);
    let row = of_clock.find(|row| row.memory.as_deref() == Some(memory))?;
    Some(row.max?.value())
}
