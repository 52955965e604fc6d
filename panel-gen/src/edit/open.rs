//! Turns the files that a user names into a panel, a board and pages to look at.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use panel_import::draft::Question;
use panel_import::{Content, Draft};
use panel_spec::{At, Diagnostic, Error, FileKind, Files, library, names};

use super::document::{Document, free_path};
use super::pictures::{Cuts, Pictures};
use super::skeleton::Leads;
use super::{Editor, refusal};
use crate::import::{Imported, Importer};
use crate::text::shell_word;
use crate::write::real_path;

const USAGE: &str = "name a datasheet or a configuration to import, or one panel or board file";

pub(super) fn editor(files: &[&Path], folder: Option<&Path>) -> Result<Editor, Error> {
    let is_ron = |path: &&Path| {
        path.extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("ron"))
    };
    let (own, foreign): (Vec<&Path>, Vec<&Path>) = files.iter().copied().partition(is_ron);
    let folder = folder.or(own.first().and_then(|it| it.parent()));
    let folder = folder.unwrap_or(Path::new("")).to_owned();
    if let Some(path) = own
        .iter()
        .chain([&&*folder])
        .find(|it| it.to_str().is_none())
    {
        let message = format!("the name of {} is not valid Unicode", path.display());
        return Err(refusal(message, "rename it"));
    }
    let contents = Error::collect(foreign.iter().map(|path| Content::from_file(path)))?;
    let pages = |content: &Content| Pictures::new(content.file_name(), content.bytes());
    let mut editor = match own.first() {
        None => imported(&foreign, &contents, folder)?,
        Some(file) => {
            if let Some(other) = contents.iter().find(|it| pages(it).is_none()) {
                let [other, file] =
                    [other.name(), file.display().to_string()].map(|it| shell_word(&it));
                return Err(refusal(
                    format!("{other} has no pages to show beside {file}"),
                    format!("to add what it holds, run `panel-gen import {other} --into {file}`"),
                ));
            }
            existing(&own, folder)?
        }
    };
    editor.pictures = contents.iter().find_map(pages);
    editor.leads = Leads::of(&editor.panel.source()?.text);
    Ok(editor)
}

impl Editor {
    fn of(folder: PathBuf, panel: Document, board: Option<Document>) -> Self {
        Self {
            folder,
            panel,
            board,
            history: VecDeque::new(),
            layout: 0,
            notices: Vec::new(),
            leads: Leads::default(),
            cuts: Cuts::default(),
            pictures: None,
        }
    }
}

fn existing(files: &[&Path], folder: PathBuf) -> Result<Editor, Error> {
    let (mut panel, mut board) = (None, None);
    for path in files {
        let document = Document::read(path, &folder)?;
        let slot = match FileKind::of(&document.source()?) {
            FileKind::Datasheet => &mut panel,
            FileKind::Board => &mut board,
            FileKind::Controller => {
                return Err(refusal(
                    format!("{} is a controller", path.display()),
                    USAGE,
                ));
            }
        };
        if slot.replace(document).is_some() {
            return Err(refusal("only one panel can be edited at a time", USAGE));
        }
    }
    let of_board = board.as_ref().map(|it| panel_of(it, &folder)).transpose()?;
    if let (Some(named), Some(own)) = (&panel, &of_board)
        && real_path(named.path()) != real_path(own.path())
    {
        let message = format!(
            "the board is for {}, not {}",
            own.text.name, named.text.name
        );
        return Err(refusal(message, "name only one of the two files"));
    }
    let panel = of_board
        .or(panel)
        .ok_or_else(|| refusal("no file was named", USAGE))?;
    Ok(Editor::of(folder, panel, board))
}

/// The panel that a board names, under the path by which the board loads it.
fn panel_of(board: &Document, folder: &Path) -> Result<Document, Error> {
    let source = board.completed()?;
    let Some(name) = source.string_field("panel") else {
        let message = format!("{} names no panel", source.name);
        return Err(refusal(message, "a board file has `panel: \"PART\"`"));
    };
    if !Files::is_path(name) {
        return Ok(Document::built_in(name, &library::find(name)?.source.text));
    }
    let written_in = source.locate(At::top("panel")).file;
    Document::read(&Path::new(&written_in).with_file_name(name), folder)
}

fn imported(files: &[&Path], contents: &[Content], folder: PathBuf) -> Result<Editor, Error> {
    let (first, others) = files
        .split_first()
        .ok_or_else(|| refusal("no file was named", USAGE))?;
    let importer = others
        .iter()
        .fold(Importer::from_file(first), Importer::and_file);
    let is_scan = |it: &&Content| it.has_extension(&["pdf", "png", "jpg", "jpeg"]);
    match (importer.with_board().run(), contents.iter().find(is_scan)) {
        (Ok(imported), _) => of_import(&imported, folder),
        (Err(error), Some(sheet)) => Ok(blank(sheet, error.0, folder)),
        (Err(error), None) => Err(error.0),
    }
}

fn of_import(imported: &Imported, folder: PathBuf) -> Result<Editor, Error> {
    let [file] = imported.files() else {
        return Err(refusal(
            format!(
                "only one panel can be edited, and there are {}",
                imported.files().len()
            ),
            "write them with `panel-gen import`, then name the file of one",
        ));
    };
    let stem = file.name().trim_end_matches(".ron");
    let path = free_path(&folder, stem);
    let mut notices: Vec<Diagnostic> = imported.warnings().into_iter().map(|it| it.0).collect();
    if !path.ends_with(file.name()) {
        let (taken, path) = (folder.join(file.name()), path.display());
        let message = format!(
            "{} exists, so this import is saved as {path}",
            taken.display()
        );
        let hint = "to go on with that file, name it too, beside the PDF alone";
        notices.push(Diagnostic::warning(message).hint(hint));
    }
    let own_name = path.file_name().unwrap_or_default().to_string_lossy();
    // A board that says no more than its panel's name is left out.
    let board = file
        .board()
        .filter(|it| panel_spec::Splice::items(it.text(), &[]).len() > 2);
    let board = board.map(|board| {
        let stem = format!("{}-board", own_name.trim_end_matches(".ron"));
        let mut board = Document::new(&free_path(&folder, &stem), board.text());
        board.text.set_value(&["panel"], &format!("{own_name:?}"));
        board
    });
    Ok(Editor {
        notices,
        cuts: file.draft.as_deref().map(Cuts::of).unwrap_or_default(),
        ..Editor::of(folder, Document::new(&path, file.text()), board)
    })
}

/// A panel with nothing in it, for a sheet that could not be imported.
fn blank(sheet: &Content, why: Error, folder: PathBuf) -> Editor {
    let stem = Some(names::stem(&sheet.stem())).filter(|it| (1..=56).contains(&it.len()));
    let stem = stem.unwrap_or_else(|| "panel".to_owned());
    let mut draft = Draft {
        part: stem.to_uppercase(),
        document: sheet.file_name(),
        is_datasheet: true,
        questions: vec![Question {
            what: "nothing could be read from the datasheet".to_owned(),
            edit: "type its resolution and its timing in, then delete this line".to_owned(),
            ..Question::default()
        }],
        ..Draft::default()
    };
    draft.power.unknown = Some("the datasheet could not be read".to_owned());
    let panel = Document::new(&free_path(&folder, &stem), &draft.to_string());
    let mut notices = why.diagnostics;
    let advice = "type the timing in here, or give `panel-gen import` the flags that it needs and \
                  then edit its file beside the PDF";
    notices
        .last_mut()
        .into_iter()
        .for_each(|last| last.hints.push(advice.to_owned()));
    Editor {
        notices,
        ..Editor::of(folder, panel, None)
    }
}
