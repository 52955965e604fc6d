//! The page's files, and the one library call behind each of its requests.

use serde::Deserialize;
use serde_json::{Value, json};

use super::Site;
use super::http::Response;
use crate::edit::{Change, Cut, Editor, refusal, view};
use crate::list::{self, Filter};
use crate::{Error, Output};

macro_rules! scripts {
    ($($name:literal)*) => {
        [$(($name, "text/javascript", include_str!(concat!("../page/", $name)))),*]
    };
}

/// Each file's route, type and text.
type Files = [(&'static str, &'static str, &'static str)];

const FILES: &Files = &[
    ("", "text/html", include_str!("../page/index.html")),
    (
        "sheet.css",
        "text/css",
        include_str!("../../consumers/html/style.css"),
    ),
    ("page.css", "text/css", include_str!("../page/page.css")),
];
const SCRIPTS: &Files = &scripts!(
    "main.js" "dom.js" "state.js" "fields.js" "viewer.js" "rows.js" "questions.js" "timing.js"
    "values.js" "signals.js" "power.js" "board.js" "outputs.js"
);

/// The body of a `POST` to `call`.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Call {
    View,
    /// `layout` is that of the view from which the changes' indices were taken.
    Apply {
        layout: u64,
        changes: Vec<Change>,
    },
    Undo,
    Reload,
    Save,
    List,
    Picture(Cut),
    BringUpSheet,
    Generate(String),
    WriteOutput(String),
}

pub(super) fn respond(
    site: &Site,
    method: &str,
    route: &str,
    body: &[u8],
) -> Result<Response, Response> {
    let file = FILES
        .iter()
        .chain(SCRIPTS)
        .find(|(name, ..)| *name == route);
    let (status, kind, body) = match (method, route, file) {
        ("GET", _, Some(&(_, kind, text))) => ("200 OK", kind, text.to_owned()),
        ("POST", "call", _) => {
            let call =
                serde_json::from_slice(body).map_err(|it| Response::malformed(&it.to_string()))?;
            let (status, answer) = match answer(site, call) {
                Ok(answer) => ("200 OK", answer),
                Err(error) => (
                    "422 Unprocessable Content",
                    view::messages(&error.0.diagnostics),
                ),
            };
            (status, "application/json", answer.to_string())
        }
        _ => return Err(Response::refusal("404 Not Found", "There is no such page.")),
    };
    Ok(Response { status, kind, body })
}

fn answer(site: &Site, call: Call) -> Result<Value, Error> {
    let mut editor = site.editor();
    match call {
        Call::View => {}
        Call::Apply { layout, .. } if layout != editor.layout => {
            let hint = "this is the file as it now stands, so make the change again";
            return Err(Error(refusal(
                "the file had changed since this page showed it",
                hint,
            )));
        }
        Call::Apply { changes, .. } => editor.apply(&changes)?,
        Call::Undo => editor.undo(),
        Call::Reload => editor.reload()?,
        Call::Save => editor.save()?,
        Call::List => {
            let all = Filter::default();
            let (boards, controllers) = (list::boards(&all)?, list::controllers(&all)?);
            return Ok(
                json!({ "boards": boards, "controllers": controllers, "targets": list::targets() }),
            );
        }
        Call::Picture(cut) => {
            let pictures = editor.pictures().cloned();
            // Drawing is slow, and edits need not wait for it.
            drop(editor);
            return Ok(pictures.map(|it| it.draw(cut)).transpose()?.into());
        }
        Call::BringUpSheet => return Ok(output(&editor, "html", &editor.bring_up_sheet()?)),
        Call::Generate(target) => return Ok(output(&editor, &target, &editor.generate(&target)?)),
        Call::WriteOutput(target) => {
            let paths = editor.write_output(&target)?;
            return Ok(paths.iter().map(|it| it.to_string_lossy()).collect());
        }
    }
    Ok(editor.view())
}

fn output(editor: &Editor, target: &str, output: &Output) -> Value {
    let file = |it: &crate::File| json!({ "name": it.name(), "text": it.text() });
    json!({
        "files": output.files().iter().map(file).collect::<Vec<_>>(),
        "warnings": view::messages(&output.warnings),
        "command": editor.command(target),
    })
}
