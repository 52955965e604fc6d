//! Says what to generate, and renders all of it in memory.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use panel_spec::{Choices, Diagnostic, Error, Resolved, Source};

use crate::inputs::{Item, Listing};
use crate::page::{Engine, Everything, Page};
use crate::targets::{self, Target};
use crate::{File, Output};

/// What `panel-gen generate` does, as a builder. Mistakes are reported by [`render`](Self::render).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Generator {
    panels: Vec<PathBuf>,
    pub(crate) all: bool,
    targets: Vec<String>,
    templates: Vec<PathBuf>,
    prefix: Option<String>,
    choices: Vec<(String, String)>,
}

/// One kind of file to write for each panel.
enum Kind {
    Target(&'static Target),
    Template(Source),
}

impl Generator {
    /// A generator with no panel yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a built-in part, a datasheet file, a board file or a folder of such files.
    pub fn panel(mut self, panel: impl AsRef<Path>) -> Self {
        self.panels.push(panel.as_ref().to_owned());
        self
    }

    /// Adds a target by its name after `--target`. With no target and no template, they are `c`,
    /// `dts` and `verilog`.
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

    /// Makes a choice by the name of its flag: `choice("mode", "sync")`, `choice("source-clock", "25MHz")`.
    pub fn choice(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.choices.push((name.into(), value.into()));
        self
    }

    /// Renders every file, and writes nothing.
    pub fn render(&self) -> Result<Output, crate::Error> {
        self.render_all().map_err(crate::Error)
    }

    /// For a build script: writes the files to `OUT_DIR` and gives their paths. It tells Cargo which
    /// files to watch, and passes warnings on.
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
        for warning in output.warnings() {
            warning
                .lines()
                .for_each(|line| println!("cargo::warning={line}"));
        }
        output.write_to(folder)
    }

    fn render_all(&self) -> Result<Output, Error> {
        let mut choices = Choices::default();
        Error::collect(
            self.choices
                .iter()
                .map(|(name, value)| choices.set(&name.replace('-', "_"), value)),
        )?;
        let kinds = self.kinds()?;
        let prefix = self.prefix.as_deref().map(checked_prefix).transpose()?;
        let mut listing = Listing::new(&self.panels)?;
        listing
            .items
            .extend(self.all.then(Item::built_in).into_iter().flatten());
        if listing.items.is_empty() {
            return Err(Error::input(
                Diagnostic::error("no panel was named")
                    .hint("`panel-gen list` shows the built-in ones"),
            ));
        }

        let mut run = Run {
            engine: Engine::new(),
            output: Output::default(),
            owners: HashMap::new(),
            prefix,
        };
        run.output.inputs = [&listing.folders[..], &self.templates].concat();
        Error::collect(listing.items.iter().map(|item| match item.panel()? {
            Some(input) => run.panel(item, input.resolve(&choices)?, &kinds),
            None => Ok(()),
        }))?;
        let mut output = run.output;
        output.inputs.sort();
        output.inputs.dedup();
        Ok(output)
    }

    fn kinds(&self) -> Result<Vec<Kind>, Error> {
        let mut names: Vec<&str> = if self.targets.is_empty() && self.templates.is_empty() {
            targets::DEFAULT.to_vec()
        } else {
            Vec::new()
        };
        for name in &self.targets {
            names.extend(Some(name.as_str()).filter(|name| !names.contains(name)));
        }
        let templates = self
            .templates
            .iter()
            .map(|path| Source::read(path).map(Kind::Template));
        Error::collect(
            names
                .into_iter()
                .map(|name| targets::find(name).map(Kind::Target))
                .chain(templates),
        )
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

struct Run<'a> {
    engine: Engine,
    output: Output,
    /// Which input has taken each prefix and each file name.
    owners: HashMap<String, String>,
    prefix: Option<&'a str>,
}

impl Run<'_> {
    fn claim(&mut self, what: String, item: &Item) -> Result<(), Error> {
        let Some(first) = self.owners.insert(what.clone(), item.name().to_string()) else {
            return Ok(());
        };
        let hint = if self.prefix.is_some() {
            "--prefix is for one panel at a time"
        } else {
            "give a board file a `name` of its own, or generate them one at a time"
        };
        Err(Error::finding(
            Diagnostic::error(format!("{first} and {} would share {what}", item.name())).hint(hint),
        ))
    }

    fn panel(&mut self, item: &Item, mut panel: Resolved, kinds: &[Kind]) -> Result<(), Error> {
        if let Some(prefix) = self.prefix {
            panel.prefix = prefix.to_owned();
            panel
                .flags
                .extend(["--prefix".to_owned(), prefix.to_owned()]);
        }
        self.claim(format!("the prefix {}_", panel.prefix), item)?;
        self.output.inputs.append(&mut panel.files);
        self.output.warnings.extend(panel.warnings.iter().cloned());
        Error::collect(kinds.iter().map(|kind| self.file(item, &panel, kind))).map(drop)
    }

    fn file(&mut self, item: &Item, panel: &Resolved, kind: &Kind) -> Result<(), Error> {
        let mut page = Page {
            panel,
            arguments: Vec::new(),
            engine: &mut self.engine,
            warnings: &mut self.output.warnings,
        };
        let (ending, text) = match kind {
            Kind::Target(target) => {
                page.arguments = vec!["--target".to_owned(), target.name.to_owned()];
                match (target.render)(&mut page) {
                    Ok(text) => (target.ending.to_owned(), text),
                    Err(why) => {
                        let outcome = if item.is_bulk {
                            "is skipped for"
                        } else {
                            "cannot express"
                        };
                        let message = format!(
                            "the target `{}` {outcome} {}: {}",
                            target.name, panel.input, why.message
                        );
                        let diagnostic = Diagnostic {
                            message,
                            is_error: !item.is_bulk,
                            ..why
                        };
                        if !item.is_bulk {
                            return Err(Error::finding(diagnostic));
                        }
                        self.output.warnings.push(diagnostic);
                        return Ok(());
                    }
                }
            }
            Kind::Template(source) => {
                let file = Path::new(&source.name)
                    .file_name()
                    .unwrap_or_default()
                    .to_string_lossy();
                page.arguments = vec!["--template".to_owned(), file.to_string()];
                let text = page
                    .render((&source.name, &source.text), &Everything::of(panel))
                    .map_err(Error::input)?;
                (
                    format!("_{}", file.strip_suffix(".tera").unwrap_or(&file)),
                    text,
                )
            }
        };
        let name = format!("{}{ending}", panel.stem);
        self.claim(format!("the file name {}", name.to_lowercase()), item)?;
        self.output.files.push(File { name, text });
        Ok(())
    }
}
