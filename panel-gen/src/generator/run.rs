//! Renders each kind of file for each panel.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use panel_spec::clock::Software;
use panel_spec::sheet::Datasheet;
use panel_spec::timing::{mhz, summary};
use panel_spec::{Choices, Diagnostic, Error, Input, Resolved, Source, names};

use crate::consumers::{Render, Target};
use crate::inputs::Item;
use crate::output::Body;
use crate::page::{Engine, Page, PanelData};
use crate::{File, Output};

/// One kind of file to write for each panel.
pub(super) enum Kind {
    Target(&'static Target),
    /// A target that is written because none was named.
    DefaultTarget(&'static Target),
    Template(Source),
}

/// What one kind gives for one panel.
enum Rendered {
    /// A file, apart from the panel's part of its name.
    One { ending: String, body: Body },
    /// Files whose names are fixed, such as `Makefile`, each with its text.
    Several(Vec<(String, String)>),
}

impl Rendered {
    /// Fixed names would clash among several panels, so each panel then has a folder for them.
    fn into_files(self, stem: &str, is_only_panel: bool) -> Vec<File> {
        let folder = if is_only_panel {
            String::new()
        } else {
            format!("{stem}/")
        };
        let file = |(index, (name, text)): (usize, (String, String))| File {
            name: format!("{folder}{name}"),
            body: Body::Text(text),
            is_extra: index > 0,
        };
        match self {
            Self::One { ending, body } => vec![File {
                name: format!("{stem}{ending}"),
                body,
                is_extra: false,
            }],
            Self::Several(files) => files.into_iter().enumerate().map(file).collect(),
        }
    }
}

/// What [`Item::panel`] gives.
type Loading = Result<Option<Input>, Error>;

pub(super) struct Run<'a> {
    choices: &'a Choices,
    kinds: &'a [Kind],
    engine: Engine,
    pub output: Output,
    /// Which input has taken each prefix and each file name.
    owners: HashMap<String, String>,
    prefix: Option<&'a str>,
    /// How many of the output's warnings belong to earlier panels.
    earlier_warnings: usize,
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
            earlier_warnings: 0,
        }
    }

    /// The panels of a folder are loaded one at a time, to save memory. So twins only come to
    /// light on the way, and the run then starts again, knowing them.
    pub fn items(&mut self, items: &[Item]) -> Result<(), Error> {
        // A file that is named by itself may be a pipe, which can be read only once.
        let read_once = |item: &Item| (!item.is_bulk).then(|| item.panel());
        let named: Vec<Option<Loading>> = items.iter().map(read_once).collect();
        let mut twins = Twins::default();
        let outcome = self.each(items, &named, &mut twins);
        if twins.parts.is_empty() {
            return outcome;
        }
        *self = Self::new(self.choices, self.kinds, self.prefix);
        self.each(items, &named, &mut twins)
    }

    fn each(
        &mut self,
        items: &[Item],
        named: &[Option<Loading>],
        twins: &mut Twins,
    ) -> Result<(), Error> {
        let render = |(item, loaded): (&Item, &Option<Loading>)| {
            let Some(input) = loaded.clone().unwrap_or_else(|| item.panel())? else {
                return Ok(());
            };
            let is_only_panel = items.len() == 1 && !item.is_bulk;
            self.panel(item, &input, twins.meet(&input), is_only_panel)
        };
        Error::collect(items.iter().zip(named).map(render)).map(drop)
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
        let message = format!("{first} and {} would share {what}", item.name());
        Err(Error::finding(Diagnostic::error(message).hint(hint)))
    }

    /// A twin has the same part as another input, and is named with its suffix.
    fn panel(
        &mut self,
        item: &Item,
        input: &Input,
        is_twin: bool,
        is_only_panel: bool,
    ) -> Result<(), Error> {
        let mut panel = input.resolve(self.choices)?;
        let mut prefix = self.prefix.map(str::to_owned);
        // The panel keeps its own stem, so that a twin's text is what it would get alone.
        let mut stem = panel.stem.clone();
        if is_twin && prefix.is_none() {
            let name = input.sheet.data.full_name();
            stem = names::stem(&name);
            prefix = Some(names::prefix(&name));
        }
        if let Some(prefix) = prefix {
            panel.flags.extend(["--prefix".to_owned(), prefix.clone()]);
            panel.prefix = prefix;
        }
        self.claim(format!("the prefix {}_", panel.prefix), item)?;
        self.output.inputs.extend_from_slice(&panel.files);
        self.earlier_warnings = self.output.warnings.len();
        let kinds = self.kinds;
        let write = |kind: &Kind| {
            let rendered = match kind {
                Kind::Target(target) => self.target(input, &panel, target, item.is_bulk)?,
                Kind::DefaultTarget(target) => {
                    // A board that has settings for a target wants its file.
                    let is_wanted = panel.device_tree.is_given();
                    self.target(input, &panel, target, item.is_bulk || !is_wanted)?
                }
                Kind::Template(source) => Some(self.template(&panel, source)?),
            };
            let files = rendered.map(|it| it.into_files(&stem, is_only_panel));
            for file in files.unwrap_or_default() {
                self.claim(format!("the file name {}", file.name.to_lowercase()), item)?;
                self.output.files.push(file);
            }
            Ok(())
        };
        Error::collect(kinds.iter().map(write)).map(drop)
    }

    /// Passes warnings on, each once for a panel however many of its files have it.
    fn warn<'w>(&mut self, warnings: impl IntoIterator<Item = &'w Diagnostic>) {
        for warning in warnings {
            if !self.output.warnings[self.earlier_warnings..].contains(warning) {
                self.output.warnings.push(warning.clone());
            }
        }
    }

    /// `None` where the target cannot express the panel, and `may_skip` it.
    fn target(
        &mut self,
        input: &Input,
        common: &Resolved,
        target: &Target,
        may_skip: bool,
    ) -> Result<Option<Rendered>, Error> {
        let own = match target.software {
            Some(software) => for_software(input, self.choices, common, software),
            None => Ok(None),
        };
        let rendered = own.and_then(|own| self.render(own.as_ref().unwrap_or(common), target));
        let why = match rendered {
            Ok(file) => return Ok(Some(file)),
            Err(why) => why,
        };
        let outcome = if may_skip {
            "is skipped for"
        } else {
            "cannot express"
        };
        let (name, panel) = (target.name, &common.input);
        let diagnostic = Diagnostic {
            message: format!("the target `{name}` {outcome} {panel}: {}", why.message),
            is_error: !may_skip,
            ..why
        };
        if !may_skip {
            return Err(Error::finding(diagnostic));
        }
        self.output.warnings.push(diagnostic);
        Ok(None)
    }

    fn render(&mut self, panel: &Resolved, target: &Target) -> Result<Rendered, Diagnostic> {
        let ending = target.ending.to_owned();
        let mut warnings = Vec::new();
        let mut page = Page::new(panel, &mut self.engine, &mut warnings);
        page.arguments = vec!["--target".to_owned(), target.name.to_owned()];
        let has_one_file = !matches!(target.render, Render::Files(_));
        page.file_name = has_one_file.then(|| format!("{}{ending}", panel.stem));
        let one = |body| Rendered::One { ending, body };
        let rendered = match target.render {
            Render::Text(render) => one(Body::Text(render(&mut page)?)),
            Render::Files(render) => Rendered::Several(render(&mut page)?),
            Render::Binary(render) => {
                let bytes = render(&mut page)?;
                page.warnings.push(head_as_warning(&page));
                one(Body::binary(bytes))
            }
        };
        let of_panel: Vec<Diagnostic> = page.panel_warnings().cloned().collect();
        self.warn(warnings.iter().chain(&of_panel));
        Ok(rendered)
    }

    fn template(&mut self, panel: &Resolved, source: &Source) -> Result<Rendered, Error> {
        let file = Path::new(&source.name).file_name().unwrap_or_default();
        let file = file.to_string_lossy();
        let ending = format!("_{}", file.strip_suffix(".tera").unwrap_or(&file));
        self.warn(&panel.warnings);
        let mut page = Page::new(panel, &mut self.engine, &mut self.output.warnings);
        page.arguments = vec!["--template".to_owned(), file.to_string()];
        page.file_name = Some(format!("{}{ending}", panel.stem));
        // Only its author knows what a user's template keeps.
        page.rules.keep_all();
        let text = page.render_whole((&source.name, &source.text), &PanelData::of(panel));
        let body = Body::OfTemplate(text.map_err(Error::input)?);
        Ok(Rendered::One { ending, body })
    }
}

/// What the head would tell the reader of a file that cannot have one. The file's warnings are
/// reported by themselves.
fn head_as_warning(page: &Page<'_>) -> Diagnostic {
    let message = format!(
        "the binary file for {} has no comment, so keep these notes with it",
        page.title()
    );
    let hint = "the end of the file of `--target modeline` has the full account";
    let notes = [vec![summary(&page.timing)], page.actions()].concat();
    let warning = Diagnostic::warning(message).hint(hint);
    notes
        .iter()
        .fold(warning, |warning, line| warning.note(line, None))
}

/// The parts that come with more than one suffix, among the inputs that have no name of their own.
#[derive(Default)]
struct Twins {
    first_suffixes: HashMap<String, Option<String>>,
    parts: HashSet<String>,
}

impl Twins {
    /// Takes note of an input, and says whether it is known to have a twin.
    fn meet(&mut self, input: &Input) -> bool {
        if input.board.name.is_some() {
            return false;
        }
        let Datasheet { part, suffix, .. } = &input.sheet.data;
        let first = self.first_suffixes.entry(part.clone());
        if first.or_insert_with(|| suffix.clone()) != suffix {
            self.parts.insert(part.clone());
        }
        self.parts.contains(part)
    }
}

/// The panel for software that makes its own clock, unless `common` serves. It has a warning if
/// its timing differs.
fn for_software(
    input: &Input,
    choices: &Choices,
    common: &Resolved,
    software: Software,
) -> Result<Option<Resolved>, Diagnostic> {
    let first_error = |error: Error| {
        let first = error.diagnostics.into_iter().find(|each| each.is_error);
        first.unwrap_or_else(|| Diagnostic::error("it has no legal timing"))
    };
    let own = crate::consumers::software::resolve_for(input, software, choices, common);
    let Some(mut own) = own.map_err(first_error)? else {
        return Ok(None);
    };
    own.prefix.clone_from(&common.prefix);
    own.flags.clone_from(&common.flags);
    if own.timing != common.timing {
        let [clock, others] = [&own, common].map(|panel| mhz(panel.timing.pixel_clock.hz()));
        let message = format!(
            "the timing for {} differs from that of the other targets, to suit the clocks that it \
             makes: {clock} against {others}",
            software.name()
        );
        let hint = format!("`{}` gives every target this timing", software.flag());
        own.warnings.push(Diagnostic::warning(message).hint(hint));
    }
    Ok(Some(own))
}
