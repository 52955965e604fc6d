//! Imports the panels of Linux's `panel-simple.c`, with their ranges, several modes and delays.

use std::collections::HashMap;

use panel_import::display::videomode;
use panel_import::draft::Power;
use panel_import::readers::{Format, Read, Sign};
use panel_import::syntax::c::{Field, Program, Structure, Variable};
use panel_import::syntax::place::{Fault, Place};
use panel_import::{Candidate, Content, Draft, Import, MAX_PANELS, Options, TEXT_MIB};
use panel_spec::{Diagnostic, Error};

use super::driver::PanelDriver;
use super::modes::{ACROSS, DOWN, ModeForm};
use crate::consumers::linux::panel_simple::TIMING_FIELDS;
use crate::consumers::read::c::preprocess;

/// Several times the size of the kernel's file.
const MAX_BYTES: usize = 1 << 20;
const MAX_LINES: usize = 30_000;
const MAX_MODES: usize = 16;

const DELAYS: [&str; 4] = [
    "delay.prepare",
    "delay.enable",
    "delay.disable",
    "delay.unprepare",
];

pub(crate) const FORMAT: Format = Format {
    name: "Linux's panel-simple.c",
    most_mib: TEXT_MIB,
    sign: Sign::KnownFile,
    recognises,
    read: Read::Datasheet(import),
};

/// Other drivers have a `struct panel_desc` of their own, with no count of modes.
fn recognises(content: &Content) -> bool {
    let text = content.text();
    text.contains("struct panel_desc")
        && (text.contains(".num_modes") || text.contains(".num_timings"))
        // A DSI driver of one IC may call its descriptors so too.
        && (text.contains("panel_desc_dsi") || !text.contains("mipi_dsi_driver"))
}

fn import(content: &Content, options: &Options, _: &mut Vec<Diagnostic>) -> Result<Import, Error> {
    Ok(Import {
        candidates: read(content, options).map_err(Error::input)?,
        is_table: false,
        document: None,
    })
}

/// One candidate for each compatible of each descriptor, in the file's order.
fn read(content: &Content, options: &Options) -> Result<Vec<Candidate>, Diagnostic> {
    let file = Place::File(content.name().into());
    if content.text().len() > MAX_BYTES || content.text().lines().count() > MAX_LINES {
        return Err(file
            .fault(format!("a C file is at most 1 MiB and {MAX_LINES} lines"))
            .into());
    }
    let unit = preprocess(content, options)?;
    let program = panel_import::syntax::c::program(&unit, |_| None)?;
    let named = program
        .variables
        .iter()
        .filter(|variable| !variable.kind.is_empty());
    let reader = Descriptors {
        program: &program,
        driver: PanelDriver::new(&program),
        variables: named
            .map(|each| ((each.kind, program.text(each.name)), each))
            .collect(),
        options,
    };
    let is_descriptor =
        |variable: &&Variable| matches!(variable.kind, "panel_desc" | "panel_desc_dsi");
    let mut candidates = Vec::new();
    for variable in program.variables.iter().filter(is_descriptor) {
        let Some(descriptor) = program.definitions(variable).next() else {
            continue;
        };
        let draft = reader.panel(variable).map_err(Diagnostic::from);
        let compatibles = match reader.driver.compatibles_of(&descriptor) {
            [] => vec![None],
            names => names.iter().map(|&name| Some(name.to_owned())).collect(),
        };
        if candidates.len() + compatibles.len() > MAX_PANELS {
            let message = format!("this file has more than {MAX_PANELS} panels");
            return Err(descriptor.place().fault(message).into());
        }
        candidates.extend(compatibles.into_iter().map(|compatible| Candidate {
            name: compatible.clone().unwrap_or_else(|| descriptor.name()),
            draft: draft.clone().map(|draft| Draft {
                kernel_compatible: compatible.clone(),
                ..draft
            }),
            compatible,
        }));
    }
    if candidates.is_empty() {
        let message = "this file defines no `struct panel_desc`, as panel-simple.c does";
        return Err(file.fault(message).into());
    }
    Ok(candidates)
}

struct Descriptors<'p> {
    program: &'p Program<'p>,
    driver: PanelDriver<'p>,
    /// By type and name.
    variables: HashMap<(&'p str, &'p str), &'p Variable<'p>>,
    options: &'p Options,
}

impl<'p> Descriptors<'p> {
    fn only_definition(&self, variable: &'p Variable<'p>) -> Result<Structure<'p>, Fault> {
        let name = self.program.text(variable.name);
        let mut definitions = self.program.definitions(variable);
        match (definitions.next(), definitions.next()) {
            (Some(only), None) => Ok(only),
            (_, Some(second)) => Err(second.place().fault(format!(
                "`{name}` is defined twice: remove the one that your kernel does not build"
            ))),
            (None, _) => Err(self
                .program
                .place(variable.name)
                .fault(format!("`{name}` has no fields"))),
        }
    }

    /// The elements that the fields `.NAME` and `.num_NAME` point to.
    fn list(
        &self,
        of: &Structure<'p>,
        name: &str,
        kind: &str,
    ) -> Result<Vec<Structure<'p>>, Fault> {
        let (Some(pointer), Some(count)) = (of.value(name)?, of.value(&format!("num_{name}"))?)
        else {
            return Ok(Vec::new());
        };
        let target = pointer.reference().unwrap_or_default();
        let undefined =
            || pointer.fault(&format!("is not a `struct {kind}` that this file defines"));
        let whole =
            self.only_definition(self.variables.get(&(kind, target)).ok_or_else(undefined)?)?;
        let indices = (0..=MAX_MODES).map(|index| index.to_string());
        let mut all: Vec<_> = indices
            .take_while(|index| whole.has(index))
            .map(|index| whole.child(&index))
            .collect();
        if all.is_empty() {
            all.push(whole);
        }
        let length = match count.text() == format!("ARRAY_SIZE({target})") {
            true => all.len(),
            false => count.number()? as usize,
        };
        if length > all.len().min(MAX_MODES) {
            let message =
                format!("{length} {name} are more than `{target}` holds, or than {MAX_MODES}");
            return Err(count.place().fault(message));
        }
        all.truncate(length);
        Ok(all)
    }

    fn panel(&self, variable: &'p Variable<'p>) -> Result<Draft, Fault> {
        let whole = self.only_definition(variable)?;
        let refuse = |why: &str| self.program.place(variable.name).fault(why);
        let descriptor = match variable.kind {
            "panel_desc_dsi" => whole.child("desc"),
            _ => whole.clone(),
        };
        let (form, modes) = match self.list(&descriptor, "timings", "display_timing")? {
            none if none.is_empty() => (
                ModeForm::Mode,
                self.list(&descriptor, "modes", "drm_display_mode")?,
            ),
            timings => (ModeForm::Timing, timings),
        };
        let mut read = Vec::new();
        let mut omitted = unread_fields(&whole);
        for mode in &modes {
            let timing = self
                .driver
                .timing(mode, form, Some(&descriptor), self.options)?;
            let table = videomode::table(&timing, form == ModeForm::Timing);
            omitted.extend(timing.omitted.iter().cloned().chain(unread_fields(mode)));
            // A datasheet file has no colour order.
            omitted.extend(timing.color_order.map(|order| {
                format!(
                    "the order of the bus format, which a board gives as color_order: {order:?}"
                )
            }));
            read.push((timing, table.map_err(|why| mode.place().fault(why))?));
        }
        omitted.sort();
        omitted.dedup();
        let no_timing =
            || refuse("it has no timing; Linux takes one from the device tree or the EDID");
        let (first, _) = read.first().ok_or_else(no_timing)?;
        if read.iter().any(|(other, _)| other.levels != first.levels) {
            return Err(refuse(
                "its modes differ in polarity, and a datasheet file has one",
            ));
        }
        let draft = videomode::without_tables(first);
        let mut delays_ms = [0; 4];
        for (delay, name) in delays_ms.iter_mut().zip(DELAYS) {
            *delay = descriptor.number(name)?;
        }
        Ok(Draft {
            part: whole.name(),
            location: Some(format!("struct {} {}", variable.kind, whole.name())),
            tables: videomode::tell_apart(read),
            omitted,
            power: Power::of_linux_delays(delays_ms),
            ..draft
        })
    }
}

/// The fields that a datasheet file has no place for, as they are written.
fn unread_fields(structure: &Structure) -> Vec<String> {
    #[rustfmt::skip]
    const READ: [&str; 13] = [
        "modes", "num_modes", "timings", "num_timings", "bpc", "size", "bus_format", "bus_flags",
        "connector_type", "lanes", "clock", "width_mm", "height_mm",
    ];
    let is_mode = !structure.variable.kind.starts_with("panel_desc");
    let is_read = |path: &str| {
        let path = path.strip_prefix("desc.").unwrap_or(path);
        let field = path.split('.').next().unwrap_or_default();
        let lists: [&[&str]; 4] = [&READ, &TIMING_FIELDS, &ACROSS, &DOWN];
        DELAYS.contains(&path)
            || lists.iter().any(|list| list.contains(&field))
            || (is_mode && field == "flags")
    };
    let unread = structure.paths().into_iter().filter(|path| !is_read(path));
    let written = |path: &str| match structure.field(path) {
        Ok(Field::Expression(value)) => Some(format!(".{path} = {}", value.text())),
        Ok(_) => None,
        Err(_) => Some(format!(".{path}")),
    };
    unread.take(100).filter_map(written).collect()
}
