//! What a release promises: its files still open, and what was written against it still works.
//!
//! `released/` has a folder for each release, by its commit. Each is frozen, and `BLESS=1` does not
//! touch it. Its `opened.json` and `surface.txt` are what that release printed.

use std::collections::BTreeSet;
use std::fs;

use panel_gen_tests::{Consumer, Sandbox, root};
use serde_json::Value;

const RELEASES: [&str; 2] = ["2ef8c00", "67082db"];

fn copy_released(release: &str, into: &Sandbox) {
    let releases = root().join("tests/tests/compatibility/released");
    for entry in fs::read_dir(releases.join(release)).unwrap() {
        let entry = entry.unwrap();
        into.write(entry.file_name(), fs::read(entry.path()).unwrap());
    }
}

fn released(release: &str) -> Sandbox {
    let folder = Sandbox::new();
    copy_released(release, &folder);
    folder
}

/// Asserts that `new` holds all of `old`. Objects may have gained keys.
#[track_caller]
fn assert_holds(new: &Value, old: &Value, path: &str) {
    match (old, new) {
        (Value::Object(fields), _) => {
            for (key, value) in fields {
                assert_holds(&new[key], value, &format!("{path}.{key}"));
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            for (index, (new, old)) in new.iter().zip(old).enumerate() {
                assert_holds(new, old, &format!("{path}[{index}]"));
            }
        }
        _ => assert_eq!(new, old, "{path}"),
    }
}

#[test]
fn released_files_open_whole() {
    RELEASES.map(released).iter().for_each(assert_files_open);
}

fn assert_files_open(folder: &Sandbox) {
    let expected: Value = serde_json::from_str(&folder.read("opened.json")).unwrap();
    for (arguments, old) in expected.as_object().unwrap() {
        let arguments: Vec<&str> = arguments.split(' ').collect();
        let shown = folder
            .panel_gen(&[&["show", "--json"], &arguments[..]].concat())
            .json();
        assert_holds(&shown, old, arguments[0]);
    }
    folder.panel_gen(&["lint", "."]).ok();
}

#[test]
fn a_released_file_with_questions_asks_them_and_opens_once_they_are_settled() {
    let folder = released("67082db");
    let text = folder.read("questions.txt");
    let lint = folder
        .write("asks.ron", &text)
        .panel_gen(&["lint", "asks.ron"]);
    lint.exits(1)
        .says("Is the clock in MHz?")
        .says("Does this count clocks?");
    let settled: Vec<&str> = text
        .lines()
        .filter(|line| !line.contains("question"))
        .collect();
    folder.write("asks.ron", settled.join("\n"));
    let shown = folder.panel_gen(&["show", "--json", "asks.ron"]).json();
    assert_eq!(shown["resolved"]["timing"]["h"]["total"], 525);
}

/// The path of every key, such as `timing.h.total`. Lists add nothing to a path.
fn keys(value: &Value, path: &str, found: &mut BTreeSet<String>) {
    match value {
        Value::Object(fields) => {
            for (key, value) in fields {
                let path = format!("{path}.{key}");
                keys(value, &path, found);
                found.insert(path);
            }
        }
        Value::Array(items) => items.iter().for_each(|item| keys(item, path, found)),
        _ => {}
    }
}

#[test]
fn flags_json_keys_and_generated_names_remain() {
    RELEASES
        .map(released)
        .iter()
        .for_each(assert_surface_remains);
}

/// `surface.txt` has `$ ARGUMENTS`, and then the flags, names or JSON keys that they must print.
fn assert_surface_remains(folder: &Sandbox) {
    for block in folder.read("surface.txt").split("$ ").skip(1) {
        let (command, expected) = block.split_once('\n').unwrap();
        let printed = folder
            .panel_gen(&command.split(' ').collect::<Vec<_>>())
            .stdout;
        let mut found = BTreeSet::new();
        match serde_json::from_str(&printed) {
            Ok(json) => keys(&json, "", &mut found),
            Err(_) => {
                let words = printed.split(|c: char| !c.is_alphanumeric() && !"_-".contains(c));
                found.extend(words.map(str::to_owned));
            }
        }
        let lost: Vec<&str> = expected
            .split_whitespace()
            .filter(|name| !found.contains(*name))
            .collect();
        assert!(lost.is_empty(), "`{command}` no longer gives {lost:?}");
    }
}

/// Builds a release's `program.rs` with these features of the library, and runs it.
fn run_program(release: &str, features: &[&str], modules: &[&str]) {
    let consumer = Consumer::new();
    let folder = &consumer.folder;
    copy_released(release, folder);
    let library = format!(
        "panel-gen = {{ path = {:?}, default-features = false, features = {features:?} }}\n",
        root().join("panel-gen")
    );
    folder.write("Cargo.toml", folder.read("Cargo.toml") + &library);
    folder.write("src/main.rs", folder.read("program.rs"));
    for module in modules {
        folder.write(format!("src/{module}"), folder.read(module));
    }
    consumer.cargo(&["run"]).ok();
}

#[test]
fn a_program_written_against_the_first_release_runs() {
    run_program("2ef8c00", &[], &[]);
}

#[test]
fn a_program_written_against_the_second_release_runs() {
    run_program("67082db", &["read"], &["hals.rs"]);
}
