//! Files that extend others, and files that others name.

use super::*;

fn rules(folder: &Sandbox, name: &str) -> Vec<String> {
    let shown = folder.panel_gen(&["show", name, "--json"]).json();
    let text = |rule: &Value| rule["Other"].as_str().unwrap().to_owned();
    shown["datasheet"]["rules"]
        .as_array()
        .unwrap()
        .iter()
        .map(text)
        .collect()
}

fn heir(base: &str, fields: &str) -> String {
    format!("(\n format: 1, part: \"OWN\", extends: \"{base}\",\n {fields}\n)")
}

#[test]
fn more_rules_add_up_along_a_chain_and_rules_replace() {
    let folder = Sandbox::new();
    folder.write("a.ron", heir("ST72611", r#"more_rules: [Other("a")],"#));
    folder.write(
        "b.ron",
        heir("a.ron", r#"more_rules: [Other("b"), Other("c")]"#),
    );
    folder.write("c.ron", heir("b.ron", r#"rules: [Other("only")]"#));
    folder.write("d.ron", heir("ST7262", r#"more_rules: [Other("d")]"#));
    let chain = rules(&folder, "b.ron");
    assert!(chain[0].starts_with("DISP must not change"));
    assert_eq!(chain[1..], ["a", "b", "c"]);
    assert_eq!(rules(&folder, "c.ron"), ["only"]);
    assert_eq!(rules(&folder, "d.ron"), ["d"]);
    folder.write("e.ron", heir("ST72611", "rules: [], more_rules: []"));
    folder
        .panel_gen(&["lint", "e.ron"])
        .exits(1)
        .says("both `rules` and `more_rules`");
}

#[test]
fn a_mistake_after_more_rules_is_shown_in_its_own_place() {
    let folder = Sandbox::new();
    folder.write(
        "a.ron",
        heir("LQ043T3DX02", "more_rules: [Other(\"a\")],\n notes: [7],"),
    );
    folder
        .panel_gen(&["lint", "a.ron"])
        .exits(1)
        .says("a.ron:4:10");
}

#[test]
fn a_mode_can_be_excluded_but_not_every_mode() {
    let folder = Sandbox::new();
    folder.write("a.ron", heir("ST7262", "excluded_modes: [SyncDe, Sync]"));
    assert_eq!(resolved(&folder, &["a.ron"])["mode"], "De");
    folder.write(
        "b.ron",
        heir("ST7262", "excluded_modes: [SyncDe, Sync, De]"),
    );
    folder
        .panel_gen(&["lint", "b.ron"])
        .exits(1)
        .says("leaves no mode");
    // The base's exclusion is about the base's tables.
    let timing = r#"timing: [(modes: [SyncDe, Sync], rows: [(of: Clock, typ: 9, unit: "MHz")])]"#;
    folder.write("c.ron", heir("RK043FN48H", timing));
    assert_eq!(resolved(&folder, &["c.ron", "--mode=sync"])["mode"], "Sync");
}

/// These bases have gained steps and straps, whose rails and pins a module may lack.
#[test]
fn a_module_still_opens_when_its_base_names_what_it_lacks() {
    let module = r#"
        interface: (bus: Rgb666, hsync: ActiveLow, vsync: ActiveLow, de: ActiveHigh, sample_edge: Rising),
        absolute_maxima: [],
        electrical: [(rows: [(of: Supply, symbol: "VDD", typ: "3.3", unit: "V")])],"#;
    let folder = Sandbox::new();
    for base in ["GC9A01A", "SSD1289"] {
        folder.write("m.ron", heir(base, module));
        let run = folder.panel_gen(&["lint", "m.ron"]);
        run.says("warning: no `Supply` row has the symbol `VCI`")
            .ok();
    }
}

#[test]
fn a_board_takes_the_fields_that_it_lacks_and_paths_stay_with_their_file() {
    let folder = Sandbox::new();
    folder.panel_gen(&["new", "base/mine.ron"]).ok();
    folder.write(
        "base/b.ron",
        r#"(format: 1, panel: "mine.ron", clock: "10 MHz", name: "b")"#,
    );
    folder.write(
        "own.ron",
        r#"(format: 1, extends: "base/b.ron", controller: "esp32s3")"#,
    );
    let own = resolved(&folder, &["own.ron"]);
    assert_eq!(own["timing"]["pixel_clock_hz"], 10_000_000);
    assert_eq!(own["clocking"]["controller"], "esp32s3");
    for (base, status, message) in [
        ("own.ron", 1, "extend each other"),
        ("base/mine.ron", 1, "is not a board"),
        ("ST7262", 1, "needs its own `part`"),
        ("sunton-8048s05", 2, "`sunton-8048s050`"),
    ] {
        folder.write("own.ron", format!("(format: 1, extends: \"{base}\")"));
        folder
            .panel_gen(&["lint", "own.ron"])
            .exits(status)
            .says(message);
    }
}

#[test]
#[cfg(unix)]
fn a_pipe_that_a_file_names_is_refused() {
    let folder = Sandbox::new();
    folder.run("mkfifo", &["pipe.ron"]).ok();
    for fields in [
        r#"part: "OWN", extends: "pipe.ron""#,
        r#"extends: "pipe.ron""#,
        r#"panel: "pipe.ron""#,
        r#"panel: "ST7262", controller: "pipe.ron""#,
    ] {
        folder.write("own.ron", format!("(format: 1, {fields})"));
        let run = folder.panel_gen(&["lint", "own.ron"]);
        run.exits(2)
            .says("pipe.ron is a pipe or a device")
            .says("own.ron:1:");
    }
}
