//! What a target is given to write one file: the panel, the template engine, and the comments at
//! the file's two ends.

mod actions;
pub(crate) mod board_wiring;
mod comment;
mod dropped;
mod foot;
mod head;

use panel_core::{Active, Timing};
use panel_spec::names::Named;
use panel_spec::resolve::{Topic, Wire};
use panel_spec::sheet::Datasheet;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;
use tera::{Context, Kwargs, State, Tera};

pub(crate) use self::dropped::{DroppedRules, Extra, Kept};
pub(crate) use self::head::MARK;
use crate::text::{self, listed};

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
            text::comment(text)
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
    /// The timing that the file has. It is the panel's, unless its consumer cannot take that.
    pub timing: Timing,
    /// Whether the file only goes beside another, which drives the panel. Its head then leaves
    /// the power steps, the straps and the like to that one.
    pub is_companion: bool,
    /// The words after `panel-gen generate INPUT` that give this file again.
    pub arguments: Vec<String>,
    /// What the file is called unless the user names it. `None` for a target with several files.
    pub file_name: Option<String>,
    pub engine: &'a mut Engine,
    /// Those of the whole run. What a target adds before it renders is also in its file.
    pub warnings: &'a mut Vec<Diagnostic>,
    /// How many of `warnings` are not this file's own.
    earlier_warnings: usize,
    /// The datasheet's rules that the file does not keep. At first, that is all of them.
    pub rules: DroppedRules<'a>,
    /// What else the target cannot carry, or its consumer will not keep.
    not_kept: Vec<String>,
    /// What else the reader must do before power-up.
    musts: Vec<String>,
    /// The kinds of value that the file states.
    topics: Vec<Topic>,
}

impl<'a> Page<'a> {
    pub fn new(
        panel: &'a Resolved,
        engine: &'a mut Engine,
        warnings: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            panel,
            timing: panel.timing,
            is_companion: false,
            arguments: Vec::new(),
            file_name: None,
            engine,
            earlier_warnings: warnings.len(),
            warnings,
            rules: DroppedRules::all(panel),
            not_kept: Vec::new(),
            musts: Vec::new(),
            topics: vec![Topic::Interface, Topic::Timing, Topic::Power],
        }
    }

    /// Names, in the file's foot, something that the target drops or its consumer breaks.
    pub fn not_kept(&mut self, rule: impl Into<String>) {
        self.not_kept.push(rule.into());
    }

    /// Tells the reader, in the file's head, of something to do before power-up.
    pub fn must(&mut self, sentence: impl Into<String>) {
        self.musts.push(sentence.into());
    }

    /// Says that the file states these kinds of value, so that doubts about them are named too.
    pub fn states(&mut self, topics: &[Topic]) {
        self.topics.extend_from_slice(topics);
    }

    fn states_topic(&self, topic: Topic) -> bool {
        self.rules.keeps_ratings() || self.topics.contains(&topic)
    }

    /// The panel's own warnings, as far as they can matter to this file.
    pub fn panel_warnings(&self) -> impl Iterator<Item = &'a Diagnostic> + use<'a> {
        let backlight = self.panel.backlight.as_ref();
        let backlight = backlight.filter(|_| !self.states_topic(Topic::Ratings));
        let of_current = backlight.and_then(|backlight| backlight.derating_warning());
        let warnings = self.panel.warnings.iter();
        warnings.filter(move |&warning| Some(warning) != of_current.as_ref())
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
            self.must(format!("See to it elsewhere that {}.", listed(&dropped)));
        }
    }

    /// Renders a template between the file's head and its foot.
    pub fn render(
        &mut self,
        template: Template<'_>,
        data: &impl Serialize,
    ) -> Result<String, Diagnostic> {
        let style = comment::Style::of(template.0).ok_or_else(|| {
            Diagnostic::error(format!(
                "the template {} is in no known language",
                template.0
            ))
        })?;
        let body = self.fill(template, data, &[])?;
        let [head, foot] = [self.head(), self.foot()].map(|lines| style.comment(&lines));
        Ok(format!("{head}\n{}\n\n{foot}", body.trim_matches('\n')))
    }

    /// Renders a template that places the comment itself. Its `head` has the lines of the foot too.
    pub fn render_whole(
        &mut self,
        template: Template<'_>,
        data: &impl Serialize,
    ) -> Result<String, Diagnostic> {
        let account = [self.head(), vec![String::new()], self.foot()].concat();
        self.fill(template, data, &account)
    }

    /// Renders a template with the fields of `data`, and with `head` and `prefix`.
    fn fill(
        &mut self,
        (name, text): Template<'_>,
        data: &impl Serialize,
        head: &[String],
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
        context.insert("head", head);
        context.insert("prefix", &self.panel.prefix);
        let tera = &mut self.engine.0;
        if !tera.contains_template(name) {
            tera.add_raw_template(name, text).map_err(failed)?;
        }
        tera.render(name, &context).map_err(failed)
    }
}
