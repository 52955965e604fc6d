//! `list`, `new` and the other commands, with a built-in board.

use super::*;

#[test]
fn list_finds_boards_by_their_words_and_keeps_its_json() {
    let folder = Sandbox::new();
    let found = folder.panel_gen(&["list", "guition"]).ok();
    assert!(found.contains("guition-4848s040") && !found.contains("sunton"));
    // Elecrow has a panel as well as boards.
    let found = folder.panel_gen(&["list", "elecrow"]).ok();
    assert!(found.contains("LI050M331Y") && found.contains("elecrow-crowpanel-7.0"));
    let json = folder.panel_gen(&["list", "elecrow", "--json"]).json();
    assert_eq!(json.as_array().unwrap().len(), 1);
    assert_eq!(json[0]["part"], "LI050M331Y");

    let arguments = [
        "list",
        "--boards",
        "--json",
        "--resolution=480x272",
        "--bus=rgb565",
        "sunton",
    ];
    let json = folder.panel_gen(&arguments).json();
    assert_eq!(json.as_array().unwrap().len(), 1);
    assert_eq!(json[0]["board"], "sunton-4827s043");
    assert_eq!(json[0]["panel"], "JC4827B043N");
}

#[test]
fn a_boards_name_stands_for_its_file() {
    let folder = Sandbox::new();
    let name = "Sunton-8048S050";
    folder
        .panel_gen(&["generate", name, "-t", "c", "--out-dir", "."])
        .ok();
    let header = folder.read("sunton-8048s050.h");
    assert!(header.contains("SUNTON_8048S050_"));
    assert!(header.contains("generate sunton-8048s050 "));
    folder.panel_gen(&["lint", name]).ok();
    folder.panel_gen(&["diff", name, "guition-jc8048w550"]).ok();
    let modeline = "16 800 808 812 820 480 488 492 500";
    folder
        .panel_gen(&["check", name, "--modeline", modeline])
        .ok();
}

#[test]
fn a_shops_name_for_a_board_leads_to_it() {
    let folder = Sandbox::new();
    for (name, board) in [
        ("ESP32-8048S043C", "`sunton-8048s043`"),
        ("guition-4848s04", "`guition-4848s040`"),
        ("crowpanel", "`elecrow-crowpanel-5.0`"),
    ] {
        folder.panel_gen(&["show", name]).exits(2).says(board);
    }
    folder.write("b.ron", r#"(format: 1, panel: "sunton-8048s050")"#);
    let run = folder.panel_gen(&["show", "b.ron"]);
    run.exits(2).says("extends: \"sunton-8048s050\"");
}

#[test]
fn new_copies_each_board_whole() {
    let folder = Sandbox::new();
    for name in board_names() {
        let file = format!("{name}.ron");
        folder.panel_gen(&["new", &file, "--from", &name]).ok();
        assert!(!folder.read(&file).contains("extends:"));
        let [copy, original] = [&file, &name].map(|it| resolved(&folder, &[it]));
        for key in ["stem", "timing", "polarity", "gpio", "init"] {
            assert_eq!(copy[key], original[key], "{name}: {key}");
        }
    }
}

#[test]
fn new_starts_a_board_that_resolves() {
    let folder = Sandbox::new();
    let arguments = [
        "new",
        "b.ron",
        "--panel",
        "ST7701S",
        "--controller",
        "esp32s3",
    ];
    folder.panel_gen(&arguments).ok();
    assert_eq!(
        resolved(&folder, &["b.ron"])["clocking"]["controller"],
        "esp32s3"
    );
    let text = folder.read("b.ron");
    assert!(text.contains("init_clock") && text.contains("import --init"));
    folder.panel_gen(&arguments).exits(2).says("already exists");
}

#[test]
fn new_writes_a_path_as_the_board_sees_it() {
    let folder = Sandbox::new();
    folder.panel_gen(&["new", "panels/mine.ron"]).ok();
    folder
        .panel_gen(&["new", "own/pll.ron", "--from", "stm32f7-ltdc"])
        .ok();
    let files = ["--panel", "panels/mine.ron", "--controller", "own/pll.ron"];
    folder
        .panel_gen(&[&["new", "boards/a/b.ron"], &files[..]].concat())
        .ok();
    let text = folder.read("boards/a/b.ron");
    assert!(text.contains("panel: \"../../panels/mine.ron\""), "{text}");
    folder.write(
        "boards/a/b.ron",
        text.replace("// source_clock", "source_clock"),
    );
    folder.panel_gen(&["solve", "boards/a/b.ron"]).ok();
}

#[test]
fn new_writes_nothing_for_a_board_that_cannot_work() {
    let folder = Sandbox::new();
    let new = |more: &[&str]| folder.panel_gen(&[&["new", "b.ron"], more].concat());
    new(&["--panel", "N116BGE", "--controller", "esp32s3"]).exits(1);
    new(&["--panel", "ST7262", "--controller", "esp32s4"]).exits(2);
    new(&["--panel", "guition-4848s040"])
        .exits(2)
        .says("--from");
    new(&["--controller", "esp32s3"]).exits(2);
    assert!(folder.list(".").is_empty());
}
