//! Finding a built-in panel, and files that extend another.

use panel_gen_tests::{Sandbox, assert_snapshot, root};
use serde_json::Value;

fn json(arguments: &[&str]) -> Value {
    let arguments = [arguments, &["--json"]].concat();
    Sandbox::new().panel_gen(&arguments).exits(0).json()
}

fn texts(list: &Value, pointer: &str) -> Vec<String> {
    let items = list.as_array().unwrap().iter();
    let texts = items.map(|item| item.pointer(pointer).unwrap().as_str().unwrap());
    texts.map(str::to_owned).collect()
}

#[test]
fn list_finds_panels_by_word_resolution_and_bus() {
    for (filter, found, left_out) in [
        ("KYOCERA", "THG057VG1AC", "AT070TN92"),
        ("tn92", "AT070TN92", "N156HGE"),
        ("kyocera tcg1", "TCG121SVLPBANN", "TCG075VGLDA"),
        ("--resolution 800x480", "ST7262", "TCG121SVLPBANN"),
        ("--bus lvds", "N156HGE", "AT070TN92"),
        ("--bus rgb", "ST7262", "N156HGE"),
        (
            "--bus rgb666 --resolution 640x480",
            "TCG075VGLDA",
            "TCG121SVLPBANN",
        ),
    ] {
        let words: Vec<&str> = ["list"].into_iter().chain(filter.split(' ')).collect();
        let parts = texts(&json(&words), "/part");
        assert!(
            parts.iter().any(|part| part == found),
            "{filter}: {parts:?}"
        );
        assert!(parts.iter().all(|part| part != left_out), "{filter}");
    }
    assert_eq!(json(&["list", "no-such-word"]), serde_json::json!([]));
    for flags in [["--bus", "hdmi"], ["--resolution", "800"]] {
        let run = Sandbox::new().panel_gen(&["list", flags[0], flags[1]]);
        run.exits(2).says(flags[1]);
    }
}

#[test]
fn list_has_every_controller_file() {
    let listed = texts(&json(&["list", "--controllers"]), "/controller");
    let files = std::fs::read_dir(root().join("datasheets/controllers")).unwrap();
    assert_eq!(listed.len(), files.count());
    let found = texts(&json(&["list", "--controllers", "stm32f4"]), "/controller");
    assert_eq!(found, ["stm32f7-ltdc"]);
}

#[test]
fn a_panel_that_differs_only_in_name_ranks_first() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "twin.ron",
        r#"(format: 1, part: "TWIN", extends: "TCG075VGLDA")"#,
    );
    let ranking = sandbox
        .panel_gen(&["diff", "twin.ron", "--json"])
        .exits(0)
        .json();
    let parts = texts(&ranking["candidates"], "/b/part");
    assert!(parts[0].starts_with("TCG075VGLDA"), "{parts:?}");
    assert!(parts.iter().any(|part| part.starts_with("THG057VG1AC")));
    assert!(!parts.iter().any(|part| part.starts_with("TCG121")));

    let own = texts(&json(&["diff", "TCG075VGLDA"])["candidates"], "/b/part");
    assert_eq!(own.len(), parts.len() - 1);
}

/// Every built-in panel can be compared with those of its size.
#[test]
fn each_built_in_panel_has_a_ranking() {
    for part in texts(&json(&["list"]), "/part") {
        Sandbox::new().panel_gen(&["diff", &part]).exits(0);
    }
}

const MODULE: &str = r#"(
    format: 1, part: "MODULE", extends: "ST7262",
    electrical: [], absolute_maxima: [], power: (unknown: "not printed") // no comma
)"#;

#[test]
fn a_file_takes_the_fields_that_it_lacks_from_its_base() {
    let sandbox = Sandbox::new();
    sandbox.write("parts/module.ron", MODULE).write(
        "sister.ron",
        r#"(format: 1, part: "SISTER", extends: "parts/module.ron")"#,
    );
    let shown = sandbox
        .panel_gen(&["show", "sister.ron", "--json"])
        .exits(0)
        .json();
    // ST7262's section 7.3.4.
    assert_eq!(shown["resolved"]["timing"]["h"]["total"], 816);
    assert_eq!(shown["resolved"]["supplies"], serde_json::json!([]));
    assert_eq!(shown["datasheet"]["part"], "SISTER");
    assert_eq!(shown["datasheet"]["vendor"], Value::Null);

    let generate = [
        "generate",
        "sister.ron",
        "-t",
        "c",
        "-o",
        "a.h",
        "--depfile",
        "a.d",
    ];
    sandbox.panel_gen(&generate).exits(0);
    assert!(sandbox.read("a.d").contains("parts/module.ron"));
    assert!(sandbox.read("a.h").contains("taken from parts/module.ron"));
}

#[test]
fn an_inherited_row_is_reported_in_the_file_that_holds_it() {
    let sandbox = Sandbox::new();
    sandbox.write("module.ron", MODULE);
    let base = std::fs::read_to_string(root().join("datasheets/sitronix/st7262.ron")).unwrap();
    let line = base
        .lines()
        .position(|line| line.contains("\"Fclk\""))
        .unwrap()
        + 1;
    sandbox
        .panel_gen(&["solve", "module.ron", "--clock", "9MHz"])
        .exits(1)
        .says(&format!("datasheets/sitronix/st7262.ron:{line}:"));
}

#[test]
fn a_base_that_cannot_be_used_is_an_error_with_its_place() {
    for (base, message) in [
        (r#""ST7263""#, "the nearest name is"),
        (r#""missing.ron""#, "cannot read"),
        (r#""a.ron""#, "extend each other"),
        (r#""board.ron""#, "is not a datasheet"),
        (r#""broken.ron""#, "broken.ron:1:"),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .write(
                "a.ron",
                format!("(format: 1, part: \"A\",\nextends: {base})"),
            )
            .write("board.ron", r#"(format: 1, panel: "ST7262")"#)
            .write("broken.ron", r#"(format: 1, part: "B", timing: [("#);
        let run = sandbox.panel_gen(&["lint", "a.ron"]).says(message);
        assert_ne!(run.code, 0, "{base}");
        assert!(
            run.stderr.contains("a.ron:2:") || base.contains("broken"),
            "{base}"
        );
    }
}

#[test]
fn a_copy_of_any_built_in_panel_stands_alone() {
    for part in texts(&json(&["list"]), "/part") {
        let sandbox = Sandbox::new();
        sandbox
            .panel_gen(&["new", "copy.ron", "--from", &part])
            .exits(0);
        let copy = sandbox
            .panel_gen(&["show", "copy.ron", "--json"])
            .exits(0)
            .json();
        let original = json(&["show", &part]);
        assert_eq!(copy["datasheet"]["extends"], Value::Null, "{part}");
        for key in ["timing", "limits", "supplies", "power", "backlight"] {
            assert_eq!(copy["resolved"][key], original["resolved"][key], "{part}");
        }
    }
}

#[test]
fn the_manual_has_the_table_of_the_library() {
    let path = root().join("docs/panels.md");
    let page = std::fs::read_to_string(&path).unwrap();
    let (text, _) = page.split_once("| Part |").unwrap();
    let mut table =
        "| Part | Vendor | Pixels | Bus | Description |\n|---|---|---|---|---|\n".to_owned();
    for entry in json(&["list"]).as_array().unwrap() {
        let text = |key: &str| entry[key].as_str().unwrap_or_default();
        let [width, height] = [0, 1].map(|axis| &entry["resolution"][axis]);
        let bus = entry["bus"].to_string().replace(['"', '{'], "");
        let bus = bus.replace(':', "(").replace('}', ")").replace("null", "");
        table += &format!(
            "| `{}{}` | {} | {width}x{height} | {bus} | {} |\n",
            text("part"),
            text("suffix"),
            text("vendor"),
            text("description"),
        );
    }
    assert_snapshot(&path, &format!("{text}{table}"));
}
