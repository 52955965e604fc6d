//! Reads the panels of Linux's `panel-simple.c`.

mod flags;
mod initialiser;
mod tokens;

use std::collections::HashMap;

use panel_spec::{Diagnostic, Error, Source};

use self::flags::Flags;
use self::initialiser::{Definition, Fields};
use super::videomode;
use crate::config::{Axis, ExistingTiming, Triplet};
use crate::draft::Draft;
use crate::{Candidate, Content, Import, MAX_PANELS, Options, Problem};

/// Several times the size of the kernel's file.
const MAX_BYTES: usize = 1 << 20;
const MAX_LINES: usize = 30_000;
const MAX_TIMINGS: usize = 16;

/// The definitions of a file, by name. A name has several under `#if` and `#else`.
struct Variables<'a>(HashMap<&'a str, Vec<&'a Definition<'a>>>);

pub(crate) fn recognises(content: &Content) -> bool {
    content.has_extension(&["c"]) || content.text().contains("struct panel_desc")
}

pub(crate) fn import(
    content: &Content,
    _: &Options,
    _: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    let source = content.source()?;
    Ok(Import {
        candidates: read(&source).map_err(|problem| Error::input(problem.error(&source)))?,
        is_table: false,
        document: None,
    })
}

/// One candidate for each compatible of each descriptor, in the file's order.
pub(crate) fn read(source: &Source) -> Result<Vec<Candidate>, Problem> {
    if source.text.len() > MAX_BYTES || source.text.lines().count() > MAX_LINES {
        return Err(Problem::new(
            format!("a C file is at most 1 MiB and {MAX_LINES} lines"),
            0..0,
        ));
    }
    let tokens = tokens::split(&source.text)?;
    let definitions = initialiser::definitions(&tokens)?;
    let mut variables = Variables(HashMap::new());
    for definition in &definitions {
        variables
            .0
            .entry(definition.name.text)
            .or_default()
            .push(definition);
    }
    let mut compatibles = compatibles(&definitions)?;
    let mut candidates = Vec::new();
    for descriptor in definitions
        .iter()
        .filter(|each| matches!(each.kind, "panel_desc" | "panel_desc_dsi"))
    {
        let name = descriptor.name;
        let names = compatibles
            .remove(name.text)
            .map_or(vec![None], |names| names.into_iter().map(Some).collect());
        if candidates.len() + names.len() > MAX_PANELS {
            return Err(Problem::new(
                format!("this file has more than {MAX_PANELS} panels"),
                name.span(),
            ));
        }
        let draft = variables
            .panel(descriptor)
            .map_err(|problem| problem.error(source));
        candidates.extend(names.into_iter().map(|compatible| Candidate {
            name: compatible.unwrap_or(name.text).to_owned(),
            compatible: compatible.map(str::to_owned),
            draft: draft.clone().map(|draft| Draft {
                kernel_compatible: compatible.map(str::to_owned),
                ..draft
            }),
        }));
    }
    if candidates.is_empty() {
        return Err(Problem::new(
            "this file defines no `struct panel_desc`, as panel-simple.c does",
            0..0,
        ));
    }
    Ok(candidates)
}

/// The compatibles of each descriptor, from the `of_device_id` tables.
fn compatibles<'a>(
    definitions: &[Definition<'a>],
) -> Result<HashMap<&'a str, Vec<&'a str>>, Problem> {
    let mut found: HashMap<_, Vec<_>> = HashMap::new();
    for table in definitions
        .iter()
        .filter(|definition| definition.kind == "of_device_id")
    {
        for mut entry in table.elements.clone()? {
            if let (Some(compatible), Some(data)) = (entry.take("compatible"), entry.take("data"))
                && let (Some(compatible), Ok(descriptor)) = (compatible.string(), data.reference())
            {
                found.entry(descriptor).or_default().push(compatible);
            }
        }
    }
    Ok(found)
}

impl<'a> Variables<'a> {
    fn get(
        &self,
        name: &str,
        kind: &str,
        used_at: std::ops::Range<usize>,
    ) -> Result<&'a [Fields<'a>], Problem> {
        match self.0.get(name).map(Vec::as_slice) {
            Some([only]) if only.kind == kind => only.elements.as_deref().map_err(Problem::clone),
            Some([_, second, ..]) => Err(Problem::new(
                format!(
                    "`{name}` is defined twice: remove the one that your kernel does not build"
                ),
                second.name.span(),
            )),
            _ => Err(Problem::new(
                format!("this file defines no `struct {kind} {name}`"),
                used_at,
            )),
        }
    }

    fn panel(&self, descriptor: &Definition<'a>) -> Result<Draft, Problem> {
        let name = descriptor.name;
        let refuse = |why: &str| Problem::new(why, name.span());
        let is_dsi = || refuse("it is a MIPI DSI panel, which a datasheet file cannot express");
        if descriptor.kind == "panel_desc_dsi" {
            return Err(is_dsi());
        }
        let [fields] = self.get(name.text, "panel_desc", name.span())? else {
            return Err(refuse("it is an array of descriptors"));
        };
        let mut fields = fields.clone();
        let mut draft = Draft {
            part: name.text.to_owned(),
            location: Some(format!("struct panel_desc {}", name.text)),
            ..Draft::default()
        };

        let (has_limits, mut timings) = match self.list(&mut fields, "timings", "display_timing")? {
            timings if timings.is_empty() => {
                (false, self.list(&mut fields, "modes", "drm_display_mode")?)
            }
            timings => (true, timings),
        };
        let connector = fields.take("connector_type").map(|value| value.text());
        let format = fields.take("bus_format").map(|value| value.text());
        let bus = match connector
            .as_deref()
            .and_then(|name| name.strip_prefix("DRM_MODE_CONNECTOR_"))
        {
            Some("DSI") => return Err(is_dsi()),
            connector => flags::bus(
                format.as_deref(),
                connector,
                fields.number("bpc")?,
                &mut draft.omitted,
            ),
        };
        let bus_flags = Flags::take(&mut fields, "bus_flags")?;
        let mut read = Vec::new();
        for timing in &mut timings {
            let values = if has_limits {
                display_timing(timing)?
            } else {
                display_mode(timing)?
            };
            let values =
                Flags::take(timing, "flags")?.apply(&bus_flags, values, &mut draft.omitted);
            let table = videomode::table(&values, bus, has_limits)
                .map_err(|why| Problem::new(why, timing.span.clone()))?;
            read.push((values, table));
        }
        let (first, _) = read.first().ok_or_else(|| {
            refuse("it has no timing; Linux takes one from the device tree or the EDID")
        })?;
        draft.resolution = (first.h.active.typ, first.v.active.typ);
        draft.interface = videomode::polarities(first);
        if read
            .iter()
            .any(|(other, _)| videomode::polarities(other) != draft.interface)
        {
            return Err(refuse(
                "its modes differ in polarity, and a datasheet file has one",
            ));
        }
        draft.tables = videomode::tell_apart(read);

        draft.interface.bus = bus;
        draft.size_mm = Some((fields.number("size.width")?, fields.number("size.height")?))
            .filter(|&(width, height)| width > 0 && height > 0);
        for (delay, name) in
            draft
                .delays_ms
                .iter_mut()
                .zip(["prepare", "enable", "disable", "unprepare"])
        {
            *delay = fields.number(&format!("delay.{name}"))?;
        }
        let rest = timings.iter().chain([&fields]).flat_map(Fields::rest);
        draft
            .omitted
            .extend(rest.map(|(field, value)| format!(".{field} = {}", value.text())));
        draft.omitted.sort();
        draft.omitted.dedup();
        Ok(draft)
    }

    /// The elements that the fields `.NAME` and `.num_NAME` point to.
    fn list(
        &self,
        fields: &mut Fields<'a>,
        name: &str,
        kind: &str,
    ) -> Result<Vec<Fields<'a>>, Problem> {
        let (pointer, count) = (fields.take(name), fields.take(&format!("num_{name}")));
        let (Some(pointer), Some(count)) = (pointer, count) else {
            return Ok(Vec::new());
        };
        let variable = pointer.reference()?;
        let all = self.get(variable, kind, pointer.span())?;
        let length = if count.text() == format!("ARRAY_SIZE({variable})") {
            all.len()
        } else {
            count.number()? as usize
        };
        match all.get(..length) {
            Some(used) if length <= MAX_TIMINGS => Ok(used.to_vec()),
            _ => Err(Problem::new(
                format!("{length} {name} are more than `{variable}` holds, or than {MAX_TIMINGS}"),
                count.span(),
            )),
        }
    }
}

fn display_timing(fields: &mut Fields) -> Result<ExistingTiming, Problem> {
    let mut triplet = |name: &str| {
        let mut part = |index: usize, label: &str| {
            let value = fields
                .take(&format!("{name}.{index}"))
                .or_else(|| fields.take(&format!("{name}.{label}")));
            value.map_or(Ok(0), |value| value.number())
        };
        let triplet = Triplet {
            min: part(0, "min")?,
            typ: part(1, "typ")?,
            max: part(2, "max")?,
        };
        match fields.take(name) {
            Some(value) => Err(Problem::new(
                format!("`.{name}` is not written as {{ min, typ, max }}"),
                value.span(),
            )),
            None => Ok(triplet),
        }
    };
    let clock_hz = triplet("pixelclock")?;
    let mut axis = |a: char| {
        Ok::<_, Problem>(Axis {
            active: triplet(&format!("{a}active"))?,
            front_porch: triplet(&format!("{a}front_porch"))?,
            sync: triplet(&format!("{a}sync_len"))?,
            back_porch: triplet(&format!("{a}back_porch"))?,
        })
    };
    Ok(ExistingTiming {
        clock_hz,
        h: axis('h')?,
        v: axis('v')?,
        ..ExistingTiming::default()
    })
}

fn display_mode(fields: &mut Fields) -> Result<ExistingTiming, Problem> {
    let span = fields.span.clone();
    let single = |value: Option<u32>, why: &str| {
        value
            .map(Triplet::from)
            .ok_or_else(|| Problem::new(why, span.clone()))
    };
    let clock_hz = single(
        fields.number("clock")?.checked_mul(1000),
        "its clock, in kHz, is too high",
    )?;
    let mut axis = |a: char| {
        let mut previous = 0;
        let mut part = |name: &str| {
            let position = fields.number(&format!("{a}{name}"))?;
            let length = position.checked_sub(std::mem::replace(&mut previous, position));
            single(
                length,
                &format!("its `.{a}{name}` is less than the position before it"),
            )
        };
        Ok::<_, Problem>(Axis {
            active: part("display")?,
            front_porch: part("sync_start")?,
            sync: part("sync_end")?,
            back_porch: part("total")?,
        })
    };
    Ok(ExistingTiming {
        clock_hz,
        h: axis('h')?,
        v: axis('v')?,
        ..ExistingTiming::default()
    })
}
