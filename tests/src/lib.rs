//! What the test suites share: the command, a scratch folder, outside tools and outside crates.

mod consumer;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

pub use consumer::Consumer;

/// The root of the repository.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .unwrap()
        .to_owned()
}

/// Where `tests/setup` keeps what it installs.
pub fn tools_dir() -> PathBuf {
    env::var_os("PANEL_GEN_TOOLS").map_or_else(|| root().join("target/tools"), PathBuf::from)
}

/// The `panel-gen` command, as built for these tests.
pub fn binary() -> PathBuf {
    let test = env::current_exe().unwrap();
    let name = format!("panel-gen-under-test{}", env::consts::EXE_SUFFIX);
    test.ancestors()
        .map(|folder| folder.join(&name))
        .find(|path| path.is_file())
        .expect("the binary is built with the tests")
}

/// The name of every target that takes a parallel panel, as the command itself lists them.
pub fn all_targets() -> Vec<String> {
    let help = Sandbox::new().panel_gen(&["generate", "--help"]).ok();
    let names = help.lines().filter_map(|line| {
        Some(
            line.trim()
                .strip_prefix("- ")?
                .split_once(':')?
                .0
                .to_owned(),
        )
    });
    names.filter(|name| name != "rockchip").collect()
}

/// The flags without which a target refuses every panel.
pub fn flags_needed_by(target: &str) -> &'static [&'static str] {
    match target {
        "zephyr" => &["--controller", "stm32h7-ltdc", "--source-clock", "25MHz"],
        "verilog-pll" => &["--controller", "xilinx7-mmcm", "--source-clock", "25MHz"],
        _ => &[],
    }
}

/// A finished process.
#[derive(Debug)]
pub struct Run {
    /// -1 if a signal ended it.
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Runs a command. A tool that is missing fails the test.
    #[track_caller]
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap_or_else(|error| {
            panic!("cannot run {command:?}: {error}; tests/run installs the tools")
        });
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    /// Asserts the exit status.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(
            self.code, code,
            "stdout:\n{}\nstderr:\n{}",
            self.stdout, self.stderr
        );
        self
    }

    /// Asserts success, and gives standard output.
    #[track_caller]
    pub fn ok(self) -> String {
        self.exits(0).stdout
    }

    /// Asserts that `generate -o -` succeeded, and gives the file. For a binary one it gives the
    /// warnings, which stand in for its comment.
    #[track_caller]
    pub fn generated(self) -> String {
        let run = self.exits(0);
        if run.stdout.contains('\0') {
            run.stderr
        } else {
            run.stdout
        }
    }

    /// Asserts success with nothing on standard error, and gives standard output.
    #[track_caller]
    pub fn clean(self) -> String {
        assert_eq!(self.stderr, "", "stdout:\n{}", self.stdout);
        self.ok()
    }

    /// Asserts success, and parses standard output.
    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// Asserts that standard error holds a text.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "no `{text}` in stderr:\n{}",
            self.stderr
        );
        self
    }
}

/// A scratch folder in which commands run. It is removed when dropped.
pub struct Sandbox(tempfile::TempDir);

impl Default for Sandbox {
    fn default() -> Self {
        Self::new()
    }
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, name: impl AsRef<Path>) -> String {
        let path = self.path(name);
        fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
    }

    /// The sorted names in one of its folders.
    pub fn list(&self, folder: impl AsRef<Path>) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).into_iter().flatten();
        let mut names: Vec<String> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// A command that will run in this folder.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env_remove("CLICOLOR_FORCE");
        command
    }

    #[track_caller]
    pub fn run(&self, program: impl AsRef<OsStr>, arguments: &[&str]) -> Run {
        Run::of(self.command(program).args(arguments))
    }

    #[track_caller]
    pub fn panel_gen(&self, arguments: &[&str]) -> Run {
        self.run(binary(), arguments)
    }
}

/// Compares text with a checked-in file. `BLESS=1` rewrites the file, to be reviewed as a diff.
#[track_caller]
pub fn assert_snapshot(path: &Path, actual: &str) {
    if env::var_os("BLESS").is_some() {
        fs::create_dir_all(path.parent().unwrap())
            .and_then(|()| fs::write(path, actual))
            .unwrap();
    }
    let expected = fs::read_to_string(path).unwrap_or_default();
    assert!(
        expected == actual,
        "{} differs; BLESS=1 accepts this:\n{actual}\nin place of:\n{expected}",
        path.display()
    );
}
