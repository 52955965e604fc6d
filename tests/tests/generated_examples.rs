//! `generated-examples/` is what the tool writes today for the Kyocera parts, the example boards
//! and one of each target. `BLESS=1` brings it up to date.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use panel_gen_tests::{Sandbox, all_targets, assert_snapshot, root};

fn files(folder: &Path) -> BTreeSet<PathBuf> {
    let entries = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| {
            if path.is_dir() {
                files(&path)
            } else {
                BTreeSet::from([path])
            }
        })
        .collect()
}

#[test]
fn they_are_up_to_date() {
    let sandbox = Sandbox::new();
    sandbox
        .panel_gen(&[
            "generate",
            "TCG075VGLDA",
            "TCG104VGLABANN",
            "TCG121SVLPBANN",
            "THG057VG1AC",
            "--out-dir",
            "panels",
        ])
        .ok();
    let others: Vec<String> = all_targets()
        .into_iter()
        .filter(|target| !["c", "dts", "verilog", "zephyr"].contains(&target.as_str()))
        // They need an FPGA, are binary, and need a folder.
        .filter(|target| !["verilog-pll", "edid", "linux-driver"].contains(&target.as_str()))
        .collect();
    sandbox
        .panel_gen(&[
            "generate",
            "TCG104VGLABANN",
            "--target",
            &others.join(","),
            "--out-dir",
            "targets",
        ])
        .ok();
    let zephyr = [
        "--target",
        "zephyr",
        "--controller",
        "stm32h7-ltdc",
        "--source-clock",
        "25MHz",
        "--attach",
        "ltdc",
        "--out-dir",
        "targets",
    ];
    sandbox
        .panel_gen(&[&["generate", "TCG104VGLABANN"][..], &zephyr].concat())
        .ok();
    let ice40 = root().join("examples/boards/ice40-vga.ron");
    let pll = ["--target", "verilog-pll", "--out-dir", "targets"];
    sandbox
        .panel_gen(&[&["generate", ice40.to_str().unwrap()][..], &pll].concat())
        .ok();
    let driver = [
        "--target",
        "linux-driver",
        "--out-dir",
        "targets/linux-driver",
    ];
    sandbox
        .panel_gen(&[&["generate", "guition-4848s040"][..], &driver].concat())
        .ok();
    for board in files(&root().join("examples/boards"))
        .iter()
        .filter(|file| file.extension().unwrap() == "ron")
    {
        let folder = format!("boards/{}", board.file_stem().unwrap().display());
        sandbox
            .panel_gen(&["generate", board.to_str().unwrap(), "--out-dir", &folder])
            .ok();
    }

    let examples = root().join("generated-examples");
    let mut expected = BTreeSet::new();
    for file in files(&sandbox.path("")) {
        let kept = examples.join(file.strip_prefix(sandbox.path("")).unwrap());
        assert_snapshot(&kept, &sandbox.read(&file));
        expected.insert(kept);
    }
    assert_eq!(
        files(&examples).difference(&expected).next(),
        None,
        "nothing generates this file"
    );
}
