//! `import --init`. The forms that it reads are tested in `panel-import`.

use std::fs;

use panel_gen_tests::{Run, Sandbox};
use serde_json::json;

use crate::{COMMANDS, block, panel_with};

const CODE: &str =
    "Delay(7); WriteComm(0x11); udelay(1500); WriteReg(0x36, 0x08); WriteComm(0x29);";
const BLOCK: &str = r#"    init: (
        bus: Spi4Wire,
        source: "code.txt",
        wait_ms: 7,
        commands: [
            (command: 0x11, delay_ms: 2),
            (command: 0x36, data: [0x08]),
            (command: 0x29),
        ],
    ),
"#;

fn import(folder: &Sandbox, more: &[&str]) -> Run {
    folder.panel_gen(&[&["import", "--init", "code.txt"], more].concat())
}

/// The run, and the bytes of the file after it.
fn import_into(code: &str, file: &[u8], more: &[&str]) -> (Run, Vec<u8>) {
    let folder = Sandbox::new();
    folder.write("code.txt", code).write("a.ron", file);
    let flags = [&["--into", "a.ron", "--init-bus", "4-wire"], more].concat();
    let run = import(&folder, &flags);
    assert_eq!(folder.list("."), ["a.ron", "code.txt"]);
    (run, fs::read(folder.path("a.ron")).unwrap())
}

#[test]
fn the_block_is_printed_and_a_bus_that_is_not_given_is_marked() {
    let folder = Sandbox::new();
    folder.write("code.txt", CODE);
    assert_eq!(import(&folder, &["--init-bus", "4-wire"]).clean(), BLOCK);
    let assumed = import(&folder, &[]).says("--init-bus").ok();
    assert!(assumed.contains("// Assumed: the source does not say which bus.\n        bus: Spi3"));

    folder.write(
        "code.txt",
        "I2C_WriteReg(0x11, 0x00); I2C_WriteReg(0x29, 0x00);",
    );
    import(&folder, &[]).exits(2).says("--init-bus i2c:");
    let on_i2c = import(&folder, &["--init-bus", "i2c:0x3c"]).clean();
    assert!(on_i2c.contains("bus: I2c(0x3C),"));
    import(&folder, &["--init-bus", "i2c:0x80"]).exits(2);
    import(&folder, &["--part", "A"]).exits(2);
    folder
        .panel_gen(&["import", "code.txt", "--into", "a.ron"])
        .exits(2);
}

#[test]
fn no_other_byte_of_the_file_changes() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
        let marked = format!("\u{feff}{text}");
        marked.encode_utf16().flat_map(unit).collect()
    };
    type Encode<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let encodings: [Encode<'_>; 7] = [
        &|text| text.into(),
        &|text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        &|text| text.replace('\n', "\r").into(),
        &|text| text.chars().map(|latin1| latin1 as u8).collect(),
        &|text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes),
        &|text| utf16(text, u16::to_be_bytes),
        &|text| {
            let marked = format!("\u{feff}{text}");
            marked
                .chars()
                .flat_map(|it| u32::from(it).to_le_bytes())
                .collect()
        },
    ];
    let file = |block: &str| panel_with(&format!("    // init: 5 µs)\n{block}")) + "// The end)";
    for encode in encodings {
        let (run, after) = import_into(CODE, &encode(&file("")), &[]);
        assert_eq!(run.clean(), "Wrote a.ron: 3 commands on 4-wire SPI\n");
        assert_eq!(after, encode(&file(BLOCK)));
    }
}

#[test]
fn a_board_on_one_line_gets_its_comma_and_keeps_the_chip_s_name_as_text() {
    let folder = Sandbox::new();
    folder
        .write("code.txt", CODE)
        .write("panels/a.ron", panel_with(""))
        .write("panels/board.ron", "(format: 1, panel: \"a.ron\" /* ) */)");
    import(&folder, &["--into", "panels/board.ron", "--chip", "矽\"\\"]).ok();
    let start = "(format: 1, panel: \"a.ron\", /* ) */\n    init: (";
    assert!(folder.read("panels/board.ron").starts_with(start));
    let shown = folder
        .panel_gen(&["show", "panels/board.ron", "--json"])
        .json();
    let init = &shown["resolved"]["init"];
    assert_eq!(init["chip"], "矽\"\\");
    let second = json!({"command": 0x36, "data": [8], "delay_ms": 0});
    assert_eq!(init["commands"][1], second);
}

#[test]
fn a_block_is_replaced_only_on_request() {
    let before = panel_with(&format!("    {}    // Stays.\n", block(COMMANDS)));
    let (run, after) = import_into(CODE, before.as_bytes(), &[]);
    run.exits(2).says("--force").says("a.ron:19:");
    assert_eq!(after, before.as_bytes());

    let (run, after) = import_into(CODE, before.as_bytes(), &["--force"]);
    run.clean();
    assert_eq!(
        after,
        panel_with(&format!("{BLOCK}    // Stays.\n")).as_bytes()
    );
}

#[test]
fn nothing_is_written_after_an_error() {
    let panel = panel_with("");
    let too_tall = "WriteReg(0xFF, 0x77, 1, 0, 0, 0x10); WriteReg(0xC0, 0x63, 0x00);";
    for (code, file, status, text) in [
        ("WriteComm(0x11);\n  Gamma();", &*panel, 2, "code.txt:2:3"),
        (too_tall, &panel, 1, "800 lines"),
        (CODE, &panel_with("colour: 1,"), 1, "correct it first"),
        (CODE, "(format: 1, part: ", 2, "a.ron:1:"),
    ] {
        let (run, after) = import_into(code, file.as_bytes(), &[]);
        run.exits(status).says(text);
        assert_eq!(after, file.as_bytes());
    }
}

#[cfg(unix)]
#[test]
fn a_link_and_the_permissions_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Sandbox::new();
    folder
        .write("code.txt", CODE)
        .write("a.ron", panel_with(""));
    let file = folder.path("a.ron");
    symlink("a.ron", folder.path("link.ron")).unwrap();
    fs::set_permissions(&file, PermissionsExt::from_mode(0o444)).unwrap();
    import(&folder, &["--into", "link.ron"])
        .exits(2)
        .says("read-only");
    fs::set_permissions(&file, PermissionsExt::from_mode(0o664)).unwrap();
    import(&folder, &["--into", "link.ron"]).ok();
    assert!(folder.path("link.ron").is_symlink() && folder.read("a.ron").contains("0x36"));
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o664);
}
