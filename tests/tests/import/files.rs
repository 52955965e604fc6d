//! What holds for every kind of source: origin, overwriting, bad input, and the manual's example.

use panel_gen_tests::{Sandbox, root};

use crate::{assert_line, numbers, resolve};

/// The text of the manual's first code block in `language`.
fn example(language: &str) -> String {
    let manual = std::fs::read_to_string(root().join("docs/import.md")).unwrap();
    manual
        .split(&format!("```{language}\n"))
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap()
        .to_owned()
}

#[test]
fn the_manual_shows_what_its_table_becomes() {
    let folder = Sandbox::new();
    folder
        .write("my043.csv", example("csv"))
        .panel_gen(&["import", "my043.csv"])
        .ok();
    assert_eq!(folder.read("my043.ron"), example("ron"));
    assert_eq!(
        numbers(&resolve(&folder, "my043.ron", &[]).timing),
        (9_000_000, [480, 8, 4, 39], [272, 4, 2, 10])
    );
}

#[test]
fn the_file_and_its_outputs_say_where_it_came_from() {
    let folder = Sandbox::new();
    folder
        .write("in/my043.csv", example("csv"))
        .panel_gen(&["import", "in/my043.csv"])
        .ok();
    assert_line(&folder.read("my043.ron"), &["document: \"my043.csv\""]);
    assert!(
        folder
            .panel_gen(&["generate", "my043.ron", "-t", "c", "-o", "-"])
            .ok()
            .contains("not a checked datasheet")
    );
}

#[test]
fn nothing_is_overwritten_unasked() {
    let folder = Sandbox::new();
    folder
        .write("panels.c", include_str!("panels.c"))
        .write("out/grey-3_5.ron", "mine");
    let import = ["import", "panels.c", "--out-dir", "out"];
    folder
        .panel_gen(&import)
        .exits(2)
        .says("grey-3_5.ron already exists")
        .says("--force");
    assert_eq!(
        (
            folder.list("out").len(),
            folder.read("out/grey-3_5.ron").as_str()
        ),
        (1, "mine")
    );
    folder.panel_gen(&[&import[..], &["--force"]].concat()).ok();
    assert_eq!(
        resolve(&folder, "out/grey-3_5.ron", &[]).timing.h.active,
        320
    );

    folder
        .write("t.csv", example("csv"))
        .panel_gen(&["import", "t.csv", "-o", "t.csv", "--force"])
        .exits(2);
    assert_eq!(folder.read("t.csv"), example("csv"));
}

#[test]
fn encodings_give_the_same_file() {
    let table = example("csv").replace("3.0,3.3,3.6,V", "–,5,–,µs");
    let utf16: Vec<u8> = format!("\u{feff}{}", table.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let windows: Vec<u8> = table
        .chars()
        .map(|c| if c == '–' { 0x96 } else { c as u8 })
        .collect();
    let import = |bytes: &[u8]| {
        Sandbox::new()
            .write("t.csv", bytes)
            .panel_gen(&["import", "t.csv", "-o", "-"])
            .ok()
    };
    assert_eq!(import(&utf16), import(table.as_bytes()));
    assert_eq!(import(&windows), import(table.as_bytes()));
}

#[test]
fn bad_input_is_refused_as_a_ron_file_is() {
    let folder = Sandbox::new();
    for name in ["t.csv", "t.c", "t.dts", "t"] {
        for (bytes, why) in [
            (b"%PDF-1.7 ...".to_vec(), "is cut short"),
            (b" \n".to_vec(), "is empty"),
            (b"PK\x03\x04\x14\0\0\0".to_vec(), "is not text"),
            (vec![b'1'; (4 << 20) + 1], "is larger than 4 MiB"),
        ] {
            folder
                .write(name, bytes)
                .panel_gen(&["import", name, "--out-dir", "out"])
                .exits(2)
                .says(why);
        }
    }
    folder
        .panel_gen(&["import", "missing.csv"])
        .exits(2)
        .says("cannot read missing.csv");
    assert!(folder.list("out").is_empty());
}

#[test]
fn text_stays_in_its_comment_string_and_folder() {
    let folder = Sandbox::new();
    let hostile = "\"*/ \\\"\" ),\n../`x`\"";
    let table = example("csv").replace("fclk", hostile) + &format!("{hostile},x,1,2,3,V\n");
    folder
        .write("t.csv", table)
        .panel_gen(&[
            "import",
            "t.csv",
            "--part",
            "../../up\"",
            "--out-dir",
            "out",
        ])
        .ok();
    let source = include_str!("panels.c").replace("acme,r800", "acme,../../\\\"kernel");
    folder
        .write("p.c", source)
        .panel_gen(&[
            "import",
            "p.c",
            "--compatible",
            "acme,../../\\\"kernel",
            "--out-dir",
            "out",
        ])
        .ok();
    assert_eq!(folder.list("out"), ["kernel.ron", "up.ron"]);
    assert_eq!(
        resolve(&folder, "out/up.ron", &[]).timing.pixel_clock.hz(),
        9_000_000
    );
    assert_eq!(resolve(&folder, "out/kernel.ron", &[]).timing.h.active, 800);
}
