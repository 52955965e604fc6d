//! What a target is given to write one file: the panel, the file's head and the template engine.

pub(crate) mod board_wiring;
mod dropped;
mod head;

use panel_core::Active;
use panel_spec::names::Named;
use panel_spec::resolve::Wire;
use panel_spec::sheet::Datasheet;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;
use tera::{Context, Kwargs, State, Tera};

pub(crate) use self::dropped::{DroppedRules, Extra, Kept};
use crate::text::{comment, listed};

/// The data of `show --json` and of users' templates.
#[derive(Serialize)]
pub(crate) struct PanelData<'a> {
    pub resolved: &'a Resolved,
    pub datasheet: &'a Datasheet,
}

impl<'a> PanelData<'a> {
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
    /// What the file is called unless the user names it.
    pub file_name: String,
    pub engine: &'a mut Engine,
    /// Those of the whole run. What a target adds before it renders is also in its file.
    pub warnings: &'a mut Vec<Diagnostic>,
    /// How many of `warnings` are not this file's own.
    earlier_warnings: usize,
    /// The datasheet's rules that the file does not keep. At first, that is all of them.
    pub rules: DroppedRules<'a>,
    /// What else the target cannot carry, or its consumer will not keep.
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
            file_name: panel.stem.clone(),
            engine,
            earlier_warnings: warnings.len(),
            warnings,
            rules: DroppedRules::all(panel),
            not_kept: Vec::new(),
        }
    }

    /// Names, in the file's head, something that the target drops or its consumer breaks.
    pub fn not_kept(&mut self, rule: impl Into<String>) {
        self.not_kept.push(rule.into());
    }

    /// Names the polarities that the file cannot state. That of the data is the sampling edge.
    pub fn drop_polarities(&mut self, wires: &[Wire]) {
        let (panel, polarity) = (self.panel, self.panel.polarity);
        let level = |name: &str, active: Active| {
            format!(
                "{name} is active {}",
                if active.is_high() { "high" } else { "low" }
            )
        };
        let describe = |wire: &Wire| match wire {
            _ if !wire.is_read_in(panel.mode) || panel.link().is_packetized() => None,
            Wire::Data if !panel.link().has_clock_edge() => None,
            Wire::Data => Some(format!(
                "the panel samples on the {} edge",
                polarity.sample_edge.name()
            )),
            Wire::HSync => Some(level("HSYNC", polarity.hsync)),
            Wire::VSync => Some(level("VSYNC", polarity.vsync)),
            Wire::De => Some(level("DE", polarity.de)),
        };
        let dropped: Vec<String> = wires.iter().filter_map(describe).collect();
        if !dropped.is_empty() {
            self.not_kept(listed(&dropped));
        }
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
}
