//! Imports vendors' datasheets, and fails if one is read worse than `standing.txt` says.
//!
//! The PDFs are the vendors' own, so they are not here. `sheets.json` gives each one's public
//! source, its digest and the figures that it prints, which are model-labelled. Put them in one
//! folder and name it in `PANEL_GEN_CORPUS`. `BLESS=1` records the new standing.

mod score;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::sync::{LazyLock, Mutex};
use std::{env, fs};

use libtest_mimic::{Arguments, Completion, Failed, Trial};
use panel_gen_tests::{Run, root, tools_dir};
use serde_json::Value;

use self::score::{Score, Standing};

const NO_CORPUS: &str = "needs the vendors' PDFs: name their folder in PANEL_GEN_CORPUS";

static SCORES: Mutex<BTreeMap<String, Score>> = Mutex::new(BTreeMap::new());

/// `PANEL_GEN_CORPUS_BINARY`, or else a build that is optimised just enough. Without that, the
/// pictures take ten times as long.
static BINARY: LazyLock<PathBuf> = LazyLock::new(|| {
    if let Some(given) = env::var_os("PANEL_GEN_CORPUS_BINARY") {
        return std::path::absolute(given).unwrap();
    }
    let target = tools_dir().join("corpus");
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo
        .current_dir(root())
        .args(["build", "--quiet", "--locked", "-p", "panel-gen"])
        .env("CARGO_TARGET_DIR", &target)
        .env("CARGO_PROFILE_DEV_OPT_LEVEL", "1")
        .env("CARGO_PROFILE_DEV_DEBUG_ASSERTIONS", "false");
    Run::of(&mut cargo).ok();
    target.join("debug/panel-gen")
});

fn main() -> ExitCode {
    let sheets: Vec<Value> = serde_json::from_str(include_str!("sheets.json")).unwrap();
    let folder = env::var_os("PANEL_GEN_CORPUS").map(|folder| root().join(folder));
    let trial = |sheet: Value| {
        let folder = folder.clone();
        let name = sheet["file"].as_str().unwrap().to_owned();
        Trial::ignorable_test(name, move || match folder {
            Some(folder) => judge(&sheet, &folder).map(|()| Completion::Completed),
            None => Ok(Completion::ignored_with(NO_CORPUS)),
        })
    };
    let trials = sheets.into_iter().map(trial).collect();
    let conclusion = libtest_mimic::run(&Arguments::from_args(), trials);
    let scores = SCORES.lock().unwrap();
    if !scores.is_empty() {
        println!("{}", score::totals(scores.values()));
    }
    if env::var_os("BLESS").is_some() && !conclusion.has_failed() {
        let mut all = standings();
        all.extend(scores.iter().map(|(file, it)| (file.clone(), it.standing)));
        let lines = all.iter().map(|(file, it)| format!("{file:40} {it}\n"));
        fs::write(standing_file(), lines.collect::<String>()).unwrap();
    }
    conclusion.exit_code()
}

fn standing_file() -> PathBuf {
    root().join("tests/tests/corpus/standing.txt")
}

fn standings() -> BTreeMap<String, Standing> {
    let text = fs::read_to_string(standing_file()).unwrap();
    let lines = text.lines().filter_map(|line| line.split_once(' '));
    lines
        .map(|(file, rest)| (file.to_owned(), Standing::parse(rest)))
        .collect()
}

fn judge(sheet: &Value, folder: &Path) -> Result<(), Failed> {
    let file = sheet["file"].as_str().unwrap();
    let pdf = folder.join(file);
    let digest = Run::of(Command::new("sha256sum").arg(&pdf)).stdout;
    if !digest.starts_with(sheet["sha256"].as_str().unwrap()) {
        let (pdf, source) = (pdf.display(), &sheet["source"]);
        return Err(format!("{pdf} is missing, or is not the file at {source}").into());
    }
    let score = Score::of(&BINARY, &pdf, sheet);
    let (now, wrong) = (score.standing, score.wrong.join("; "));
    let lacks = score.missing.join("; ");
    SCORES.lock().unwrap().insert(file.to_owned(), score);
    if !wrong.is_empty() {
        return Err(format!("read wrongly: {wrong}").into());
    }
    match standings().get(file) {
        _ if env::var_os("BLESS").is_some() => Ok(()),
        Some(before) if now.is_as_good_as(before) => Ok(()),
        Some(before) => Err(format!("was `{before}`, and is `{now}`: {lacks}").into()),
        None => Err("has no standing yet; BLESS=1 records it".into()),
    }
}
