//! The target `rust`: a source file with the const of `panel!`.

use panel_gen_tests::{Consumer, Sandbox};

/// Between them, these have every kind of value.
const INPUTS: [&str; 6] = [
    "TCG075VGLDA",
    "THG057VG1AC",
    "N156HGE",
    "guition-4848s040",
    "sunton-8048s070",
    "hostile.ron",
];

#[test]
fn it_is_formatted_and_equals_the_macro() {
    let consumer = Consumer::new();
    let folder = &consumer.folder;
    folder.write("hostile.ron", include_str!("../data/hostile.ron"));
    let (mut items, mut checks) = ("#![forbid(warnings)]\n".to_owned(), String::new());
    for (index, input) in INPUTS.iter().enumerate() {
        let file = format!("src/lcd{index}.rs");
        folder
            .panel_gen(&["generate", input, "--prefix", "lcd", "-o", &file])
            .ok();
        folder
            .run("rustfmt", &["--check", "--edition=2024", &file])
            .ok();
        items += &format!("mod lcd{index};\n");
        checks += &format!(
            "assert_eq!(lcd{index}::LCD, panel_macros::panel!({input:?}, warnings = \"hide\"));"
        );
    }
    folder.write("src/main.rs", format!("{items} fn main() {{ {checks} }}"));
    consumer.cargo(&["run"]).clean();
}

#[test]
fn it_needs_only_panel_core_and_passes_clippy() {
    let consumer = Consumer::new();
    let folder = &consumer.folder;
    let manifest = folder.read("Cargo.toml");
    let lines: Vec<&str> = manifest
        .lines()
        .filter(|it| !it.contains("panel-macros"))
        .collect();
    folder.write("Cargo.toml", lines.join("\n"));
    folder
        .panel_gen(&["generate", "TCG104VGLABANN", "-o", "src/lcd.rs"])
        .ok();
    let library = "#![no_std]\ninclude!(\"lcd.rs\");\n\
                   const _: () = assert!(TCG104VGLABANN.timing.pixel_clock.hz() == 25_180_000);";
    folder.write("src/lib.rs", library);
    consumer.cargo(&["clippy", "--", "--deny=warnings"]).ok();
}

#[test]
fn check_finds_a_stale_one() {
    let sandbox = Sandbox::new();
    let words = ["generate", "ST7262", "-t", "rust"];
    sandbox.panel_gen(&words).ok();
    sandbox.panel_gen(&[&words[..], &["--check"]].concat()).ok();
    let run = sandbox.panel_gen(&[&words[..], &["--check", "--clock", "24MHz"]].concat());
    run.exits(1).says("st7262.rs is stale");
}
