//! What a change and a save do to the files, through the library.

use std::fs;

use panel_gen::edit::{Change, Editor};
use panel_gen_tests::Sandbox;
use serde_json::{Value, json};

use crate::{PANEL, Served, with_panel};

fn open(folder: &Sandbox, name: &str) -> Editor {
    Editor::open(&[folder.path(name)], Some(&folder.path(""))).unwrap()
}

fn set(at: &str, value: Value) -> Change {
    Change::Set {
        at: at.into(),
        value,
    }
}

fn answer(editor: &mut Editor, label: &str) {
    let view = editor.view();
    let answers = view["questions"][0]["answers"].as_array().unwrap();
    let own = answers.iter().find(|it| it["label"] == label);
    let changes = own.unwrap_or_else(|| panic!("{answers:?}"))["changes"].clone();
    editor
        .apply(&serde_json::from_value::<Vec<Change>>(changes).unwrap())
        .unwrap();
}

#[test]
fn a_save_changes_only_what_was_edited_in_any_encoding() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").replace('\n', "\r\n").into(),
        |text| text.chars().map(|it| it as u8).collect(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
    ];
    let expected = PANEL
        .replace("typ: \"9\"", "typ: \"10\"")
        .replace("(bus: Rgb888)", "(bus: Rgb888, de: ActiveLow)")
        .replace(" max: \"605\",", "")
        .replace(
            "        ],\n",
            "            (of: HSync, typ: \"4\", unit: \"clock\"),\n        ],\n",
        )
        .replace("    )],\n", "    )],\n    power: (on: [Signals]),\n");
    for encode in encodings {
        let folder = Sandbox::new();
        folder.write("p.ron", encode(PANEL));
        let mut editor = open(&folder, "p.ron");
        let changes = [
            set("panel.timing.0.rows.0.typ", json!("10")),
            set("panel.interface.de", json!({ "$": "ActiveLow" })),
            Change::Remove {
                at: "panel.timing.0.rows.1.max".into(),
            },
            Change::Append {
                at: "panel.timing.0.rows".into(),
                value: json!({ "of": { "$": "HSync" }, "typ": "4", "unit": "clock" }),
            },
            set("panel.power.on", json!([{ "$": "Signals" }])),
        ];
        editor.apply(&changes).unwrap();
        editor.save().unwrap();
        assert!(
            fs::read(folder.path("p.ron")).unwrap() == encode(&expected),
            "{}",
            folder.read("p.ron")
        );
        editor.undo();
        editor.save().unwrap();
        assert!(fs::read(folder.path("p.ron")).unwrap() == encode(PANEL));
        assert_eq!(folder.list("."), ["p.ron"]);
    }
}

#[test]
fn a_file_that_has_changed_on_disk_is_never_overwritten() {
    let folder = with_panel();
    let mut editor = open(&folder, "p.ron");
    editor
        .apply(&[
            set("panel.vendor", json!("Acme")),
            set("board.clock", json!("9 MHz")),
        ])
        .unwrap();
    let theirs = PANEL.replace("531", "532");
    folder.write("p.ron", &theirs);
    assert!(
        editor
            .save()
            .unwrap_err()
            .to_string()
            .contains("p.ron has changed on disk")
    );
    assert!(editor.write_output("c").is_err());
    assert_eq!(
        (folder.read("p.ron"), folder.list(".").len()),
        (theirs.clone(), 1)
    );

    editor.reload().unwrap();
    folder.write("p-board.ron", "theirs");
    assert!(
        editor
            .save()
            .unwrap_err()
            .to_string()
            .contains("p-board.ron has changed on disk")
    );
    fs::remove_file(folder.path("p-board.ron")).unwrap();
    editor.save().unwrap();
    assert_eq!(folder.read("p.ron"), theirs);
    assert!(folder.read("p-board.ron").contains("9 MHz"));
}

#[test]
fn an_import_takes_a_name_that_is_free() {
    let folder = Sandbox::new();
    let generate = [
        "generate",
        "sunton-8048s050",
        "-t",
        "arduino-gfx",
        "-o",
        "lcd.h",
    ];
    folder.panel_gen(&generate).ok();
    for _ in 0..2 {
        open(&folder, "lcd.h").save().unwrap();
    }
    assert!(
        folder
            .read("lcd-2-board.ron")
            .contains("panel: \"lcd-2.ron\"")
    );
    assert_eq!(folder.read("lcd.ron"), folder.read("lcd-2.ron"));
}

#[test]
fn a_changed_field_keeps_the_rest_of_what_it_inherits() {
    let folder = with_panel();
    folder.write("heir.ron", r#"(format: 1, part: "HEIR", extends: "p.ron")"#);
    let mut editor = open(&folder, "heir.ron");
    editor
        .apply(&[set("panel.interface.de", json!({ "$": "ActiveLow" }))])
        .unwrap();
    editor.save().unwrap();
    assert!(
        folder
            .read("heir.ron")
            .ends_with("interface: (bus: Rgb888, de: ActiveLow))")
    );
    assert_eq!(folder.read("p.ron"), PANEL);
}

#[test]
fn a_board_is_solved_against_the_panel_as_it_is_edited() {
    let folder = with_panel();
    let mut editor = open(&folder, "p.ron");
    let board = Change::UseBoard {
        name: "sunton-8048s050".into(),
    };
    editor
        .apply(&[board, set("board.clock", json!("16 MHz"))])
        .unwrap();
    assert!(editor.generate("c").is_err());
    editor
        .apply(&[set("panel.timing.0.rows.0.max", json!("1,6"))])
        .unwrap();
    let view = editor.view();
    let mut messages = view["messages"].as_array().unwrap().iter();
    let error = messages.find(|it| it["is_error"] == true).unwrap();
    assert_eq!(error["at"], "panel.timing.0.rows.0.max");
    editor
        .apply(&[set("panel.timing.0.rows.0.max", json!("16"))])
        .unwrap();
    let view = editor.view();
    assert_eq!(view["solution"]["clock"], "16 MHz", "{}", view["messages"]);
    assert_eq!(view["board"]["tree"]["gpio"]["clock"]["$"], "42");
    assert!(view["board"]["tree"]["pinned"].is_null());
}

#[test]
fn a_failed_change_leaves_nothing_behind() {
    let folder = with_panel();
    let mut editor = open(&folder, "p.ron");
    let changes = [
        set("board.clock", json!("9 MHz")),
        set("panel.timing.7.rows", json!([])),
    ];
    assert!(editor.apply(&changes).is_err());
    assert!(editor.unsaved().is_empty());
}

#[test]
fn a_row_that_was_not_understood_is_left_out_by_its_answer() {
    let table = "Item,Symbol,Min,Typ,Max,Unit\nClock frequency,fclk,8,9,12,MHz
Horizontal display area,Thd,,480,,DCLK\nHorizontal period,Th,490,525,605,DCLK
Vertical display area,Tvd,,272,,H\nVertical period,Tv,275,288,335,H\nDummy period,Tdum,1,2,3,DCLK\n";
    let folder = Sandbox::new();
    folder.write("t.csv", table);
    let mut editor = open(&folder, "t.csv");
    assert!(editor.generate("c").is_err());
    answer(&mut editor, "Leave this row out");
    editor.write_output("c").unwrap();
    assert!(!folder.read("t.ron").contains("Tdum"));
}

#[test]
fn of_two_timings_the_one_that_is_kept_counts() {
    let folder = Sandbox::new();
    folder.write(
        "a.modeline",
        "Modeline \"a\" 30 800 840 888 928 480 493 496 525\n",
    );
    folder.write(
        "b.modeline",
        "Modeline \"b\" 33.3 800 1000 1011 1056 480 500 507 525\n",
    );
    let files = ["a.modeline", "b.modeline"].map(|name| folder.path(name));
    let mut editor = Editor::open(&files, Some(&folder.path(""))).unwrap();
    answer(&mut editor, "Keep only the timing `second`");
    assert_eq!(
        editor.view()["solution"]["h"],
        json!([800, 200, 11, 45, 1056]),
        "{}",
        editor.view()["messages"]
    );
}

#[test]
fn where_two_inputs_disagree_either_value_can_be_taken() {
    let folder = Sandbox::new();
    let line = "Modeline \"m\" 30 800 840 888 928 480 493 496 525";
    folder.write("a.modeline", format!("{line} -hsync -vsync\n"));
    folder.write("b.modeline", format!("{line} +hsync +vsync\n"));
    let files = ["a.modeline", "b.modeline"].map(|name| folder.path(name));
    let mut editor = Editor::open(&files, Some(&folder.path(""))).unwrap();
    answer(&mut editor, "Take `ActiveHigh`");
    answer(&mut editor, "Keep `ActiveLow`");
    let modeline = editor.generate("modeline").unwrap().files()[0]
        .text()
        .to_lowercase();
    assert!(modeline.contains("+hsync -vsync"), "{modeline}");
}

#[test]
fn a_table_for_another_size_offers_that_size() {
    let question = r#"question: "this table is for 480x272, and the panel is 480x480; correct `resolution`", of: HTotal"#;
    let folder = Sandbox::new();
    folder.write(
        "p.ron",
        PANEL
            .replace("(480, 272)", "(480, 480)")
            .replace("of: HTotal", question),
    );
    let mut editor = open(&folder, "p.ron");
    answer(&mut editor, "The panel is 480x272");
    editor.save().unwrap();
    assert_eq!(folder.read("p.ron"), PANEL);
}

#[test]
fn a_page_that_shows_rows_which_have_moved_cannot_change_them() {
    let folder = with_panel();
    let served = Served::start(&folder, &["p.ron"]);
    let remove = json!({ "apply": { "layout": 0, "changes": [{ "remove": { "at": "panel.timing.0.rows.0" } }] } });
    served.call(remove.clone());
    served.refuses(remove);
}
