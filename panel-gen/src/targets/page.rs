//! What a target is given to write one file: the panel, the file's head and the template engine.

use panel_spec::names::Named;
use panel_spec::sheet::{Datasheet, Transcription};
use panel_spec::timing::{amount, summary};
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;
use tera::{Context, Kwargs, State, Tera};

use crate::text::{comment, shell_word, wrap};

/// The head's lines leave room for a comment mark within 80 columns.
const HEAD_WIDTH: usize = 76;

/// The data of `show --json` and of users' templates.
#[derive(Serialize)]
pub(crate) struct Everything<'a> {
    pub resolved: &'a Resolved,
    pub datasheet: &'a Datasheet,
}

impl<'a> Everything<'a> {
    pub fn of(resolved: &'a Resolved) -> Self {
        Self {
            resolved,
            datasheet: &resolved.sheet.data,
        }
    }
}

/// Templates, each parsed when it is first used.
pub(crate) struct Engine(Tera);

impl Engine {
    pub fn new() -> Self {
        let mut tera = Tera::new();
        tera.autoescape_on([".html.tera"]);
        tera.register_filter("comment", |text: &str, _: Kwargs, _: &State<'_>| {
            comment(text)
        });
        Self(tera)
    }
}

/// A template's name and text. One whose name ends in `.html.tera` has its values escaped.
pub(crate) type Template<'a> = (&'a str, &'a str);

/// The [`Template`] in a file beside the calling module.
macro_rules! template {
    ($file:literal) => {
        (concat!(module_path!(), "/", $file), include_str!($file))
    };
}
pub(crate) use template;

pub(crate) struct Page<'a> {
    pub panel: &'a Resolved,
    /// The words after `panel-gen generate INPUT` that give this file again.
    pub arguments: Vec<String>,
    pub engine: &'a mut Engine,
    pub warnings: &'a mut Vec<Diagnostic>,
    /// What the target cannot carry, or its consumer will not keep.
    not_kept: Vec<String>,
}

impl<'a> Page<'a> {
    pub fn new(
        panel: &'a Resolved,
        engine: &'a mut Engine,
        warnings: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            panel,
            arguments: Vec::new(),
            engine,
            warnings,
            not_kept: Vec::new(),
        }
    }

    /// Names, in the file's head, a rule that the target drops or its consumer breaks.
    pub fn not_kept(&mut self, rule: impl Into<String>) {
        self.not_kept.push(rule.into());
    }

    /// Renders a template with the fields of `data`, and with `head` and `prefix`.
    pub fn render(
        &mut self,
        (name, text): Template<'_>,
        data: &impl Serialize,
    ) -> Result<String, Diagnostic> {
        let failed = |error: tera::Error| {
            let report = error.to_string();
            let mut lines = report.lines().filter(|line| !line.trim().is_empty());
            let first = Diagnostic::error(format!(
                "the template {name} failed: {}",
                lines
                    .next()
                    .unwrap_or_default()
                    .trim_start_matches("error: ")
            ));
            lines.fold(first, |diagnostic, line| diagnostic.note(line, None))
        };
        let mut context = Context::from_serialize(data).map_err(failed)?;
        context.insert("head", &self.head());
        context.insert("prefix", &self.panel.prefix);
        let tera = &mut self.engine.0;
        if !tera.contains_template(name) {
            tera.add_raw_template(name, text).map_err(failed)?;
        }
        tera.render(name, &context).map_err(failed)
    }

    /// The command that writes this file again.
    pub fn command(&self) -> String {
        let words = [&self.panel.input]
            .into_iter()
            .chain(&self.arguments)
            .chain(&self.panel.flags);
        format!(
            "panel-gen generate {}",
            words
                .map(|word| shell_word(word))
                .collect::<Vec<_>>()
                .join(" ")
        )
    }

    /// The lines of the comment at the top of a file, safe in any target. Some are empty.
    pub fn head(&self) -> Vec<String> {
        let (panel, sheet) = (self.panel, &self.panel.sheet.data);
        let source = &sheet.source;
        let join = |parts: &[Option<String>], between: &str| {
            parts
                .iter()
                .flatten()
                .cloned()
                .collect::<Vec<_>>()
                .join(between)
        };
        let name = join(&[sheet.vendor.clone(), Some(sheet.full_name())], " ");
        let specification = [
            source.document.clone().or(Some("not named".to_owned())),
            source
                .revision
                .as_ref()
                .map(|revision| format!("revision {revision}")),
            source.date.clone(),
            source.preliminary.then(|| "preliminary".to_owned()),
            (source.transcription == Transcription::Imported)
                .then(|| "imported, and not a checked datasheet".to_owned()),
        ];
        let clocking = panel.clocking.as_ref().map(|clocking| {
            let from = clocking.source_hz.map(|hz| {
                format!(
                    "from {}",
                    amount(panel_core::Quantity::PixelClock, hz.into())
                )
            });
            let settings = clocking
                .settings
                .iter()
                .map(|setting| Some(format!("{} = {}", setting.name, setting.value)));
            format!(
                "Controller: {}",
                join(
                    &[Some(clocking.controller.clone()), from]
                        .into_iter()
                        .chain(settings)
                        .collect::<Vec<_>>(),
                    ", "
                )
            )
        });
        let straps: Vec<String> = panel
            .straps
            .iter()
            .filter(|strap| strap.chosen)
            .map(|strap| {
                format!(
                    "{} {}",
                    strap.pin,
                    format!("{:?}", strap.level).to_lowercase()
                )
            })
            .collect();
        let facts = [
            Some(join(&[Some(name), sheet.description.clone()], ": ")),
            Some(format!("Specification: {}", join(&specification, ", "))),
            Some(join(
                &[
                    Some(format!("Setup: {}", panel.setup())),
                    panel.bus.map(|bus| bus.name().to_owned()),
                ],
                ", ",
            )),
            Some(format!("Timing: {}", summary(&panel.timing))),
            clocking,
            (!straps.is_empty()).then(|| format!("Straps: {}", straps.join(", "))),
            sheet
                .interface
                .needs_init
                .as_ref()
                .map(|what| format!("This part also needs a serial init sequence: {what}")),
        ];
        let lines = |text: String| wrap(&comment(&text), HEAD_WIDTH, "  ");
        let mut head: Vec<String> = facts.into_iter().flatten().flat_map(lines).collect();
        head.extend((!panel.assumptions.is_empty()).then(String::new));
        head.extend(
            panel
                .assumptions
                .iter()
                .flat_map(|remark| lines(remark.to_string())),
        );
        head.extend([
            String::new(),
            "Generated by panel-gen. Do not edit; to regenerate:".to_owned(),
            format!("  {}", comment(&self.command())),
        ]);
        head
    }
}
