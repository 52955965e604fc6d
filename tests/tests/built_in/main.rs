//! The built-in boards and panels against their makers' figures, and files that build on them.

mod boards;
mod commands;
mod expander;
mod extending;
mod panels;

use panel_gen_tests::Sandbox;
use serde_json::Value;

/// The object `resolved` of `show --json`.
fn resolved(folder: &Sandbox, arguments: &[&str]) -> Value {
    let run = folder.panel_gen(&[&["show", "--json"], arguments].concat());
    run.json()["resolved"].take()
}

fn board_names() -> Vec<String> {
    let listed = Sandbox::new()
        .panel_gen(&["list", "--boards", "--json"])
        .json();
    let name = |entry: &Value| entry["board"].as_str().unwrap().to_owned();
    listed.as_array().unwrap().iter().map(name).collect()
}
