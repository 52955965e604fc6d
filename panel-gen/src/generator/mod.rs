//! Says what to generate, and renders all of it in memory.

mod run;

use std::path::{Path, PathBuf};

use panel_spec::{Diagnostic, Error, Source};

use self::run::{Kind, Run};
use crate::Output;
use crate::consumers;
use crate::inputs::{Item, Listing};
use crate::panel_source::parse_choices;

/// What `panel-gen generate` does, as a builder. Mistakes are reported by [`render`](Self::render).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Generator {
    panels: Vec<Item>,
    pub(crate) all: bool,
    targets: Vec<String>,
    templates: Vec<PathBuf>,
    prefix: Option<String>,
    choices: Vec<(String, String)>,
}

impl Generator {
    /// A generator with no panel yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a built-in part, a datasheet file, a board file or a folder of such files.
    pub fn panel(mut self, panel: impl AsRef<Path>) -> Self {
        self.panels.push(Item::named(panel.as_ref()));
        self
    }

    /// Adds the text of a datasheet or board file. Diagnostics and generated files call it `name`,
    /// and the paths in a board start from the folder of `name`.
    ///
    /// ```
    /// let board = r#"(format: 1, name: "kiosk", panel: "TCG104VGLABANN", clock: "24MHz")"#;
    /// let generator = panel_gen::Generator::new().panel_text("kiosk.ron", board);
    /// let output = generator.target("c").render()?;
    /// assert_eq!(output.files()[0].name(), "kiosk.h");
    /// assert!(output.inputs().is_empty());
    /// # Ok::<(), panel_gen::Error>(())
    /// ```
    pub fn panel_text(mut self, name: impl AsRef<Path>, text: impl Into<String>) -> Self {
        self.panels
            .push(Item::from_text(name.as_ref(), text.into()));
        self
    }

    /// Adds a panel as `solve` and `check` take it. Its choices hold for every panel.
    pub fn source(mut self, panel: crate::PanelSource) -> Self {
        self.panels.push(panel.item);
        self.choices.extend(panel.choices);
        self
    }

    /// Adds a target by its name after `--target`. With no target and no template, they are `c`,
    /// `dts` and `verilog`, and one that cannot express a panel is skipped with a warning.
    pub fn target(mut self, name: impl Into<String>) -> Self {
        self.targets.push(name.into());
        self
    }

    /// Adds a tera template of your own. `regs.h.tera` gives the file `<part>_regs.h`.
    pub fn template(mut self, path: impl AsRef<Path>) -> Self {
        self.templates.push(path.as_ref().to_owned());
        self
    }

    /// Starts generated names with this and `_`, in place of the part.
    pub fn prefix(mut self, prefix: impl Into<String>) -> Self {
        self.prefix = Some(prefix.into());
        self
    }

    /// Makes a choice by the name of its flag, such as `choice("source-clock", "25MHz")`.
    pub fn choice(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.choices.push((name.into(), value.into()));
        self
    }

    /// Renders every file, and writes nothing.
    pub fn render(&self) -> Result<Output, crate::Error> {
        self.render_all().map_err(crate::Error)
    }

    /// For a build script: writes the files to `OUT_DIR` and gives their paths. It tells Cargo
    /// which files to watch, and passes warnings on.
    pub fn build(&self) -> Result<Vec<PathBuf>, crate::Error> {
        let Some(folder) = std::env::var_os("OUT_DIR") else {
            let error = Diagnostic::error("OUT_DIR is not set")
                .hint("outside a build script, call `render` and then `write_to`");
            return Err(crate::Error(Error::input(error)));
        };
        let output = self.render()?;
        for input in output.inputs() {
            println!("cargo::rerun-if-changed={}", input.display());
        }
        // Without any such line, Cargo would watch the whole package.
        println!("cargo::rerun-if-env-changed=OUT_DIR");
        let (paths, kept) = output.write(Path::new(&folder))?;
        for warning in output.warnings.iter().chain(&kept) {
            for line in warning.to_string().lines() {
                println!("cargo::warning={line}");
            }
        }
        Ok(paths)
    }

    fn render_all(&self) -> Result<Output, Error> {
        let choices = parse_choices(&self.choices)?;
        let kinds = self.kinds()?;
        let prefix = self.prefix.as_deref().map(checked_prefix).transpose()?;
        let listing = Listing::new(self.panels.iter().cloned(), self.all)?;
        if listing.items.is_empty() {
            return Err(Error::input(
                Diagnostic::error("no panel was named")
                    .hint("`panel-gen list` shows the built-in ones"),
            ));
        }

        let mut run = Run::new(&choices, &kinds, prefix);
        run.items(&listing.items)?;
        let mut output = run.output;
        output.inputs.extend(listing.folders);
        output.inputs.extend_from_slice(&self.templates);
        output.inputs.sort();
        output.inputs.dedup();
        Ok(output)
    }

    /// Whether neither a target nor a template was named.
    pub(crate) fn has_default_targets(&self) -> bool {
        self.targets.is_empty() && self.templates.is_empty()
    }

    fn kinds(&self) -> Result<Vec<Kind>, Error> {
        if self.has_default_targets() {
            let defaults = consumers::DEFAULT.map(consumers::find);
            return Error::collect(defaults.map(|target| target.map(Kind::DefaultTarget)));
        }
        let mut names: Vec<&str> = Vec::new();
        for name in &self.targets {
            if !names.contains(&name.as_str()) {
                names.push(name);
            }
        }
        let built_in = names
            .into_iter()
            .map(|name| consumers::find(name).map(Kind::Target));
        let templates = self.templates.iter();
        let templates = templates.map(|path| Source::read(path).map(Kind::Template));
        Error::collect(built_in.chain(templates))
    }
}

fn checked_prefix(given: &str) -> Result<&str, Error> {
    let prefix = given.strip_suffix('_').unwrap_or(given);
    let words_are_plain = prefix
        .split('_')
        .all(|word| !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric()));
    if words_are_plain
        && prefix.len() <= 64
        && prefix.starts_with(|c: char| c.is_ascii_alphabetic())
    {
        return Ok(prefix);
    }
    let hint =
        "it starts with a letter, and has up to 64 ASCII letters, digits and single underscores";
    Err(Error::input(
        Diagnostic::error(format!("`{given}` cannot be a prefix")).hint(hint),
    ))
}
