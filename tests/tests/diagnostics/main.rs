//! Bad files get a clear error with its position, and files as people save them read like clean ones.

mod saved;

use std::fs;

use panel_gen_tests::{Run, assert_snapshot, binary, root};

/// Each `cases/NAME.ron` is linted, and `NAME.txt` holds the exit status and the exact diagnostics.
/// A first line such as `// show --mode de` runs that command instead.
#[test]
fn every_message_matches_its_snapshot() {
    let folder = root().join("tests/tests/diagnostics/cases");
    let cases = fs::read_dir(&folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let cases: Vec<_> = cases
        .filter(|path| path.extension().unwrap() == "ron")
        .collect();
    assert!(!cases.is_empty());
    for case in cases {
        let text = fs::read_to_string(&case).unwrap();
        let words: Vec<&str> = match text
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("// show"))
        {
            Some(flags) => ["show"]
                .into_iter()
                .chain(flags.split_whitespace())
                .collect(),
            None => vec!["lint"],
        };
        let run = Run::of(
            std::process::Command::new(binary())
                .current_dir(&folder)
                .args(words)
                .arg(case.file_name().unwrap()),
        );
        assert_ne!(run.stderr, "", "{}", case.display());
        assert_snapshot(
            &case.with_extension("txt"),
            &format!("exit {}\n\n{}", run.code, run.stderr),
        );
    }
}
