//! A board file for one panel on one controller, with the usual other fields as comments.

use std::fmt::Write as _;
use std::path::{Component, Path};

use panel_core::hal::Driver;
use panel_core::{Bus, Link};
use panel_spec::{Diagnostic, Error, Files, Resolved};

use crate::PanelSource;
use crate::inputs::Item;
use crate::write::real_path;

/// The text of the board `file`. A controller that can never drive the panel is refused.
pub(super) fn text(file: &Path, panel: &str, controller: Option<&str>) -> Result<String, Error> {
    if Item::named(Path::new(panel))
        .only_panel()?
        .board_source
        .is_some()
    {
        let error = Diagnostic::error(format!("{panel} is a board, not a panel"));
        return Err(Error::input(
            error.hint("`--from` starts from a built-in board"),
        ));
    }
    let (resolved, needs_source) = try_together(panel, controller)?;

    let mut text = String::from(
        "// Take out the // before each field that you need, and put your board's values in it.\n\
         // docs/boards.md describes every field.\n(\n    format: 1,\n",
    );
    for (field, name) in [("panel", Some(panel)), ("controller", controller)] {
        if let Some(name) = name {
            let _ = writeln!(text, "    {field}: {:?},", seen_from(file, name));
        }
    }
    for line in suggestions(&resolved, needs_source) {
        let _ = writeln!(text, "    // {line}");
    }
    Ok(text + ")\n")
}

/// The panel on the controller, and whether the board must still give a source clock.
fn try_together(panel: &str, controller: Option<&str>) -> Result<(Resolved, bool), Error> {
    let source = PanelSource::named(panel);
    let alone = source.resolve()?;
    let Some(controller) = controller else {
        return Ok((alone, false));
    };
    let source = source.choice("controller", controller);
    source.resolve().map(|it| (it, false)).or_else(|error| {
        // With a fixed clock, the controller's limits are judged without its clock tree.
        let clock = format!("{}Hz", alone.timing.pixel_clock.hz());
        let fixed = source.choice("clock", clock).resolve();
        fixed.map(|it| (it, true)).map_err(|_| error)
    })
}

/// The fields that this panel and controller are likely to need.
fn suggestions(panel: &Resolved, needs_source: bool) -> Vec<String> {
    let driver = panel.clocking.as_ref().map(|clocking| clocking.driver());
    let has_gpio = matches!(driver, Some(Driver::Esp32s3 | Driver::Esp32p4));
    let mut lines: Vec<String> = Vec::new();
    if driver == Some(Driver::Esp32s3) {
        lines.push("memory: \"octal-psram\", // or \"quad-psram\"".to_owned());
    } else if needs_source {
        lines.push(
            "source_clock: \"25 MHz\", // needed: what the clock tree starts from".to_owned(),
        );
    }
    let clock = panel_spec::timing::mhz(panel.timing.pixel_clock.hz());
    lines.push(format!("clock: \"{clock}\","));
    let is_parallel = panel.link() == Link::Parallel && panel.bus != Some(Bus::Gray8);
    if is_parallel {
        lines.push("wiring: Rgb565, // the lines that the controller drives".to_owned());
    }
    if is_parallel && has_gpio {
        lines.push("gpio: ( // each colour from its least significant bit".to_owned());
        lines.push("    clock: _, hsync: _, vsync: _, de: _, backlight: _,".to_owned());
        lines.push(
            "    red: [_, _, _, _, _], green: [_, _, _, _, _, _], blue: [_, _, _, _, _],"
                .to_owned(),
        );
        if panel.needs_init() {
            lines.push("    reset: _, init_select: _, init_clock: _, init_data: _,".to_owned());
        }
        lines.push("),".to_owned());
    }
    if panel.needs_init() && panel.init.is_none() {
        lines.push(
            "The panel needs an init sequence: panel-gen import --init FILE --into THIS_FILE"
                .to_owned(),
        );
    }
    lines
}

/// A name as the board file must write it: a path starts from that file's folder.
fn seen_from(file: &Path, name: &str) -> String {
    let folder = file.parent().unwrap_or(Path::new(""));
    if !Files::is_path(name) || Path::new(name).is_absolute() || folder.as_os_str().is_empty() {
        return name.to_owned();
    }
    let [folder, target] = [folder, Path::new(name)].map(real_path);
    let pairs = folder.components().zip(target.components());
    let shared = pairs.take_while(|(ours, theirs)| ours == theirs).count();
    let up = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);
    let parts = up.chain(target.components().skip(shared));
    let parts: Vec<_> = parts
        .map(|part| part.as_os_str().to_string_lossy())
        .collect();
    let path = parts.join("/");
    if Files::is_path(&path) {
        path
    } else {
        format!("./{path}")
    }
}
