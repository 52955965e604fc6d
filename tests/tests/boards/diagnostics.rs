//! Each `cases/NAME.ron` has what `panel-gen lint` says of it in `cases/NAME.txt`.

use std::fs;
use std::process::Command;

use panel_gen_tests::{Consumer, Run, Sandbox, assert_snapshot, binary, root};

#[test]
fn each_case_gets_its_messages() {
    let folder = root().join("tests/tests/boards/cases");
    for entry in fs::read_dir(&folder).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "ron") {
            let run = Run::of(
                Command::new(binary())
                    .current_dir(&folder)
                    .env_remove("CLICOLOR_FORCE")
                    .arg("lint")
                    .arg(path.file_name().unwrap()),
            );
            let name = path.file_name().unwrap().to_str().unwrap();
            assert!(
                run.stderr.contains(&format!("--> {name}:")),
                "{name} is given no position:\n{}",
                run.stderr
            );
            assert_snapshot(
                &path.with_extension("txt"),
                &format!("exit {}\n{}", run.code, run.stderr),
            );
        }
    }
}

#[test]
fn a_controller_with_too_many_entries_is_refused() {
    let band = r#"(max: "1 MHz"),"#.repeat(17);
    let values: Vec<String> = (1..=65).map(|value| value.to_string()).collect();
    for (fields, message) in [
        (
            format!(
                "limits: [{}]",
                r#"(of: HSync, max: 9, source: "x"),"#.repeat(65)
            ),
            "more than 64 limits",
        ),
        (
            format!(
                "clock: (stages: [{}])",
                r#"(name: "A", divide: "2", source: "x"),"#.repeat(9)
            ),
            "more than 8 stages",
        ),
        (
            format!(
                r#"clock: (stages: [(name: "A", divide: "2", source: "x", output: [{band}])])"#
            ),
            "more than 16 output",
        ),
        (
            format!(
                r#"clock: (stages: [(name: "A", divide: "{}", source: "x")])"#,
                values.join(", ")
            ),
            "more than 64 entries",
        ),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "mine.ron",
            format!(r#"(format: 1, controller: "mine", {fields})"#),
        );
        sandbox
            .panel_gen(&["lint", "mine.ron"])
            .exits(1)
            .says(message);
    }
}

const CANNOT: &str = "(
    format: 1,
    panel: \"TCG104VGLABANN\",
    controller: \"divider\",
    source_clock: \"60 MHz\",
)";

#[test]
fn a_board_that_cannot_drive_its_panel_is_exit_1_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("board.ron", CANNOT);
    for command in [&["solve"][..], &["lint"], &["generate", "--out-dir", "out"]] {
        sandbox
            .panel_gen(&[command, &["board.ron"]].concat())
            .exits(1)
            .says("board.ron:5:19")
            .says("at least 22.66 MHz");
    }
    assert_eq!(sandbox.list(""), ["board.ron"]);
}

#[test]
fn in_rust_it_is_a_compile_error_and_cargo_sees_each_edit() {
    let consumer = Consumer::new();
    let main = r#"const LCD: panel_core::Panel = panel_macros::panel!("boards/board.ron");
        fn main() { print!("{}", LCD.timing.pixel_clock.hz()); }"#;
    let controller = |factors: &str| {
        format!(
            r#"(format: 1, controller: "mine",
                clock: (stages: [(name: "N", divide: "{factors}", source: "x")]))"#
        )
    };
    consumer
        .folder
        .write("src/main.rs", main)
        .write("boards/board.ron", CANNOT);
    consumer
        .cargo(&["run"])
        .exits(101)
        .says("boards/board.ron:5:19")
        .says("at least 22.66 MHz")
        .says("20 MHz and 30 MHz");

    consumer
        .folder
        .write("boards/mine.ron", controller("1..32"));
    consumer.folder.write(
        "boards/board.ron",
        CANNOT
            .replace("divider", "mine.ron")
            .replace("60 MHz", "600 MHz"),
    );
    assert_eq!(consumer.cargo(&["run"]).ok(), "25000000");
    consumer.folder.write("boards/mine.ron", controller("25"));
    assert_eq!(consumer.cargo(&["run"]).ok(), "24000000");
}
