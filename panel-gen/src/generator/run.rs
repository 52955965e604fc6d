//! Renders each kind of file for each panel.

use std::collections::HashMap;
use std::path::Path;

use panel_spec::{Choices, Diagnostic, Error, Resolved, Source};

use crate::inputs::Item;
use crate::targets::Target;
use crate::targets::page::{Engine, Everything, Page};
use crate::{File, Output};

/// One kind of file to write for each panel.
pub(super) enum Kind {
    Target(&'static Target),
    Template(Source),
}

pub(super) struct Run<'a> {
    choices: &'a Choices,
    kinds: &'a [Kind],
    engine: Engine,
    pub output: Output,
    /// Which input has taken each prefix and each file name.
    owners: HashMap<String, String>,
    prefix: Option<&'a str>,
}

impl<'a> Run<'a> {
    pub fn new(choices: &'a Choices, kinds: &'a [Kind], prefix: Option<&'a str>) -> Self {
        Self {
            choices,
            kinds,
            engine: Engine::new(),
            output: Output::default(),
            owners: HashMap::new(),
            prefix,
        }
    }

    pub fn item(&mut self, item: &Item) -> Result<(), Error> {
        match item.panel()? {
            Some(input) => self.panel(item, input.resolve(self.choices)?),
            None => Ok(()),
        }
    }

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

    fn panel(&mut self, item: &Item, mut panel: Resolved) -> Result<(), Error> {
        if let Some(prefix) = self.prefix {
            panel.prefix = prefix.to_owned();
            panel
                .flags
                .extend(["--prefix".to_owned(), prefix.to_owned()]);
        }
        self.claim(format!("the prefix {}_", panel.prefix), item)?;
        self.output.inputs.append(&mut panel.files);
        self.output.warnings.extend(panel.warnings.iter().cloned());
        Error::collect(self.kinds.iter().map(|kind| self.file(item, &panel, kind))).map(drop)
    }

    fn file(&mut self, item: &Item, panel: &Resolved, kind: &Kind) -> Result<(), Error> {
        let mut page = Page::new(panel, &mut self.engine, &mut self.output.warnings);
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
