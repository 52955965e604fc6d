//! The examples of `docs/boards.md` and `docs/controllers.md`.

use std::fs;

use panel_gen_tests::{Sandbox, root};

use crate::words;

/// The fenced blocks of one kind.
fn blocks<'a>(page: &'a str, kind: &str) -> Vec<&'a str> {
    let found: Vec<&str> = page
        .split("```")
        .filter_map(|block| block.strip_prefix(kind)?.strip_prefix('\n'))
        .collect();
    assert!(!found.is_empty(), "the page has no {kind} block");
    found
}

#[test]
fn each_file_is_clean_and_each_command_prints_the_lines_shown() {
    for page in ["docs/boards.md", "docs/controllers.md"] {
        let (page, sandbox) = (
            fs::read_to_string(root().join(page)).unwrap(),
            Sandbox::new(),
        );
        for file in blocks(&page, "ron") {
            sandbox
                .write("mine.ron", file)
                .panel_gen(&["lint", "mine.ron"])
                .clean();
        }
        for session in blocks(&page, "console") {
            let (command, shown) = session.split_once('\n').unwrap();
            let run = sandbox.panel_gen(&words(command.strip_prefix("$ panel-gen ").unwrap()));
            let printed = run.stdout + &run.stderr;
            for line in shown.lines().filter(|&line| line != "...") {
                assert!(
                    printed.lines().any(|each| each == line),
                    "`{command}` does not print `{line}`:\n{printed}"
                );
            }
        }
    }
}
