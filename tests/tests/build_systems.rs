//! The examples under the real Make, CMake and Cargo: an edit arrives, and nothing else is redone.
#![cfg(unix)]

use std::path::PathBuf;
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

use panel_gen_tests::{Consumer, Run, Sandbox, binary, root};

const DATASHEET: &str = r#"(format: 1, part: "MINE", resolution: (480, 272), timing: [(rows: [
    (of: Clock, min: 8, typ: 9, max: 12, unit: "MHz"), (of: HTotal, typ: 525, unit: "clock"),
    (of: VTotal, typ: 286, unit: "line"),
])])"#;

#[track_caller]
fn edit(folder: &Sandbox, file: &str, from: &str, to: &str) {
    let text = folder.read(file);
    assert!(text.contains(from), "no `{from}` in {file}");
    folder.write(file, text.replace(from, to));
}

/// A copy of one example, in a folder with a space in its name.
struct Project {
    folder: Sandbox,
    home: String,
    /// The command that builds it, and the program that results.
    build: &'static [&'static str],
    program: PathBuf,
}

impl Project {
    fn new(example: &str, files: &[&str], build: &'static [&'static str]) -> Self {
        let (folder, home) = (Sandbox::new(), format!("my project/examples/{example}"));
        for file in files.iter().chain(&["board.ron"]) {
            folder.write(
                format!("{home}/{file}"),
                fs::read(root().join("examples").join(example).join(file)).unwrap(),
            );
        }
        fs::create_dir(folder.path("my tools")).unwrap();
        std::os::unix::fs::symlink(binary(), folder.path("my tools/panel-gen")).unwrap();
        Self {
            program: folder.path(&home).join("build/demo"),
            folder,
            home,
            build,
        }
    }

    fn file(&self, name: &str) -> String {
        format!("{}/{name}", self.home)
    }

    #[track_caller]
    fn run(&self, words: &[&str]) -> Run {
        let path = format!(
            "{}:{}",
            self.folder.path("my tools").display(),
            env::var("PATH").unwrap()
        );
        let mut command = Command::new(words[0]);
        command
            .args(&words[1..])
            .current_dir(self.folder.path(&self.home))
            .env("PATH", path);
        Run::of(
            command
                .env("CARGO_TARGET_DIR", root().join("target/consumers"))
                .env("LC_ALL", "C"),
        )
    }

    fn built_at(&self) -> SystemTime {
        fs::metadata(&self.program).unwrap().modified().unwrap()
    }

    /// Builds and runs the program. A second build must then find nothing to do, and say `idle`.
    #[track_caller]
    fn prints(&self, expected: &str, idle: &str) {
        self.run(self.build).ok();
        assert_eq!(
            self.folder.run(&self.program, &[]).clean().trim_end(),
            expected
        );
        let before = self.built_at();
        let again = self.run(self.build).exits(0);
        assert!(
            again.stdout.contains(idle) || again.stderr.contains(idle),
            "{again:?}"
        );
        assert_eq!(self.built_at(), before);
    }

    /// Takes the project through the edits of its life. `datasheet` is a path that only the board
    /// names.
    fn follows_edits(&self, datasheet: &str, idle: &str) {
        let (folder, board, sheet) = (&self.folder, self.file("board.ron"), self.file(datasheet));
        self.prints("640 x 480 at 24000000 Hz", idle);
        edit(folder, &board, "24 MHz", "25 MHz");
        self.prints("640 x 480 at 25000000 Hz", idle);

        folder.write(&sheet, DATASHEET);
        edit(
            folder,
            &board,
            r#""TCG104VGLABANN", clock: "25 MHz""#,
            &format!("{datasheet:?}"),
        );
        self.prints("480 x 272 at 9000000 Hz", idle);
        edit(folder, &sheet, "typ: 9", "typ: 10");
        self.prints("480 x 272 at 10000000 Hz", idle);

        // An edit that changes no output must not leave the build out of date for ever.
        edit(folder, &sheet, "(format", "// checked\n(format");
        self.prints("480 x 272 at 10000000 Hz", idle);

        // A slip fails every build until it is mended, and is shown with its position.
        edit(folder, &sheet, "typ: 10", "typ: 13");
        for _ in 0..2 {
            let failure = self.run(self.build);
            assert!(failure.code != 0 && (failure.stdout + &failure.stderr).contains(".ron:3:"));
        }
        edit(folder, &sheet, "typ: 13", "typ: 11");
        self.prints("480 x 272 at 11000000 Hz", idle);

        fs::rename(folder.path(&sheet), folder.path(self.file("renamed.ron"))).unwrap();
        edit(folder, &board, datasheet, "renamed.ron");
        self.prints("480 x 272 at 11000000 Hz", idle);
    }
}

#[test]
#[ignore = "needs make and gcc: run tests/run"]
fn make_follows_edits() {
    for datasheet in ["my panels/rev #2.ron", "$5 panel: new.ron"] {
        Project::new("make", &["Makefile", "main.c"], &["make"])
            .follows_edits(datasheet, "is up to date");
    }
}

#[test]
fn cargo_rebuilds_a_macro_when_its_datasheet_or_board_changes() {
    let consumer = Consumer::new();
    let folder = &consumer.folder;
    folder
        .write("my panels/direct.ron", DATASHEET)
        .write("my panels/mine.ron", DATASHEET);
    let board = r#"(format: 1, panel: "../my panels/mine.ron", pinned: (h_sync: 7))"#;
    folder.write("boards/board.ron", board).write(
        "src/main.rs",
        r#"const DIRECT: panel_core::Panel = panel_macros::panel!("my panels/direct.ron");
           const BOARD: panel_core::Panel = panel_macros::panel!("boards/board.ron");
           fn main() {
               let [direct, board] = [DIRECT, BOARD].map(|panel| panel.timing.pixel_clock.hz());
               print!("{direct} {board} {}", BOARD.timing.h.sync)
           }"#,
    );
    assert_eq!(consumer.cargo(&["run"]).ok(), "9000000 9000000 7");
    let messages = consumer.cargo(&["build", "--message-format=json"]).ok();
    assert!(
        messages.contains(r#""fresh":true"#) && !messages.contains(r#""fresh":false"#),
        "{messages}"
    );
    for (file, from, to, expected) in [
        (
            "my panels/direct.ron",
            "typ: 9",
            "typ: 10",
            "10000000 9000000 7",
        ),
        (
            "my panels/mine.ron",
            "typ: 9",
            "typ: 11",
            "10000000 11000000 7",
        ),
        (
            "boards/board.ron",
            "h_sync: 7",
            "h_sync: 8",
            "10000000 11000000 8",
        ),
    ] {
        edit(folder, file, from, to);
        assert_eq!(consumer.cargo(&["run"]).ok(), expected);
    }
}

mod full {
    use super::*;

    fn cmake() -> Project {
        let project = Project::new(
            "cmake",
            &["CMakeLists.txt", "main.c"],
            &["cmake", "--build", "build"],
        );
        project.folder.write(
            "my project/cmake/PanelGen.cmake",
            fs::read(root().join("cmake/PanelGen.cmake")).unwrap(),
        );
        project
            .run(&["cmake", "-G", "Ninja", "-B", "build"])
            .clean();
        project
    }

    #[test]
    #[ignore = "needs cmake and ninja: run tests/run --full"]
    fn cmake_with_ninja_follows_edits() {
        cmake().follows_edits("my panels/rev 2.ron", "no work to do");
    }

    #[test]
    #[ignore = "needs ninja: run tests/run --full"]
    fn plain_ninja_reads_the_depfile() {
        let project = Project::new("make", &["main.c"], &["ninja"]);
        project.folder.write(
            project.file("build.ninja"),
            "rule panel\n  command = panel-gen generate board.ron --prefix LCD -o $out \
             --depfile $out.d\n  depfile = $out.d\n  restat = 1\n\
             rule cc\n  command = cc -Ibuild -o $out $in\n\
             build build/lcd.h: panel\nbuild build/demo: cc main.c | build/lcd.h\n",
        );
        project.follows_edits("my panels/$5 rev #2.ron", "no work to do");
    }

    #[test]
    #[ignore = "needs cmake and ninja: run tests/run --full"]
    fn ninja_compiles_nothing_after_an_edit_that_changes_no_output() {
        let project = cmake();
        project.run(project.build).ok();
        let before = project.built_at();
        edit(
            &project.folder,
            &project.file("board.ron"),
            "(format",
            "// checked\n(format",
        );
        assert!(project.run(project.build).ok().contains("Generating lcd.h"));
        assert_eq!(project.built_at(), before);
    }

    #[test]
    #[ignore = "needs cmake and ninja: run tests/run --full"]
    fn the_cmake_function_takes_parts_choices_and_several_outputs() {
        let project = cmake();
        let (folder, lists) = (&project.folder, project.file("CMakeLists.txt"));
        edit(
            folder,
            &lists,
            "PANEL board.ron OUTPUT lcd.h OPTIONS",
            "PANEL TCG121SVLPBANN OUTPUT lcd.h OPTIONS --clock 36MHz",
        );
        folder.write(
            &lists,
            folder.read(&lists) + "panel_gen(demo PANEL board.ron OUTPUT lcd.vh)\n",
        );
        project.prints("800 x 600 at 36000000 Hz", "no work to do");
        assert!(
            folder
                .read(project.file("build/panel-gen/demo/lcd.vh"))
                .contains("24000000")
        );

        edit(folder, &lists, "OUTPUT lcd.vh", "lcd.vh");
        project
            .run(&["cmake", "-B", "build"])
            .exits(1)
            .says("usage: panel_gen(");
    }

    #[test]
    #[ignore = "needs a build of its own: run tests/run --full"]
    fn a_build_script_follows_edits_and_needs_no_clap() {
        let files = ["Cargo.toml", "build.rs", "timing.rs.tera", "src/main.rs"];
        let mut project = Project::new(
            "build-rs",
            &files,
            &[env!("CARGO"), "build", "--offline", "--verbose"],
        );
        project.program = root().join("target/consumers/debug/build-rs-example");
        let folder = &project.folder;
        edit(
            folder,
            &project.file("Cargo.toml"),
            r#""../../panel-gen""#,
            &format!("{:?}", root().join("panel-gen")),
        );
        folder.write(
            project.file("Cargo.lock"),
            fs::read(root().join("Cargo.lock")).unwrap(),
        );

        project.follows_edits("my panels/rev #2.ron", "Fresh build-rs-example");
        edit(
            folder,
            &project.file("timing.rs.tera"),
            "h.active",
            "h.total",
        );
        project.prints("525 x 272 at 11000000 Hz", "Fresh build-rs-example");
        folder.write(
            project.file("notes.txt"),
            "The build script does not read this.",
        );
        project
            .run(project.build)
            .exits(0)
            .says("Fresh build-rs-example");

        let tree = project.run(&[env!("CARGO"), "tree", "--offline"]).ok();
        assert!(tree.contains("tera") && !tree.contains("clap"), "{tree}");
    }

    #[test]
    #[ignore = "needs a build of its own: run tests/run --full"]
    fn the_programs_on_the_library_s_page_run() {
        let consumer = Consumer::new();
        let folder = &consumer.folder;
        let library = format!(
            "panel-gen = {{ path = {:?}, default-features = false, features = [\"read\"] }}\n",
            root().join("panel-gen")
        );
        folder.write("Cargo.toml", folder.read("Cargo.toml") + &library);
        let page = fs::read_to_string(root().join("docs/library.md")).unwrap();
        let blocks: Vec<&str> = page.split("```rust\n").skip(1).collect();
        assert!(blocks.len() >= 3);
        for block in blocks {
            folder.write("src/main.rs", block.split_once("```").unwrap().0);
            consumer.cargo(&["run"]).ok();
        }
    }
}
