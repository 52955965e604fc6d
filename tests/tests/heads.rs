//! The comments at the two ends of a generated file: what to do before power-up, what the file does
//! not keep, and the command that writes it again.

use std::sync::LazyLock;

use panel_gen_tests::{Sandbox, all_targets, binary, flags_needed_by};
use regex::Regex;
use serde_json::Value;

/// A generated file, with the lines of its comments joined.
struct Generated {
    text: String,
    /// Its `Not kept:` lines.
    not_kept: String,
    warnings: String,
}

fn joined(text: &str) -> String {
    let words = text
        .split_whitespace()
        .filter(|word| !["*", "//", "#", "--", ";"].contains(word));
    words.collect::<Vec<_>>().join(" ")
}

/// `None` if the target cannot express the panel.
fn generate(part: &str, target: &str, flags: &[&str]) -> Option<Generated> {
    let run = Sandbox::new()
        .panel_gen(&[&["generate", part, "--target", target, "-o", "-"], flags].concat());
    if run.code == 1 {
        return None;
    }
    let warnings = run.stderr.clone();
    let text = joined(&run.generated());
    static LABELS: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new("(Rule|Assumed|Corrected|Derived|Provisional): |To regenerate").unwrap()
    });
    let not_kept = text
        .split_once("Not kept: ")
        .map_or("", |(_, rest)| LABELS.split(rest).next().unwrap());
    Some(Generated {
        not_kept: not_kept.to_owned(),
        text,
        warnings,
    })
}

impl Generated {
    /// All that a kernel driver waits.
    fn slept_ms(&self) -> f64 {
        let waits = |call: &str| -> f64 {
            let rests = self.text.split(call).skip(1);
            rests
                .filter_map(|rest| rest.split([',', ')']).next()?.parse::<f64>().ok())
                .sum()
        };
        waits("msleep(") + waits("usleep_range(") / 1000.0
    }

    /// The number after a name, such as `.prepare = 10` or `LCD_X_US 10`.
    fn number(&self, name: &str) -> Option<f64> {
        static VALUE: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r"^(?: : \w+)?[ :=<(]+(-?\d+)").unwrap());
        let mut rests = self.text.split(name).skip(1);
        rests.find_map(|rest| VALUE.captures(rest)?[1].parse().ok())
    }
}

/// One row of a datasheet, as `show --json` gives it.
struct Rule<'a> {
    block: &'a str,
    row: &'a Value,
    frame_ms: f64,
}

fn step(step: &Value) -> String {
    match step.as_object().and_then(|object| object.iter().next()) {
        Some((kind, name)) if kind == "Supply" => name.as_str().unwrap().to_owned(),
        Some((level, pin)) => format!("{} {}", pin.as_str().unwrap(), level.to_lowercase()),
        None => step.as_str().unwrap().to_lowercase(),
    }
}

impl Rule<'_> {
    /// `OnDelay` for `{"OnDelay": [..]}`, and what it holds.
    fn kind(&self) -> (&str, &Value) {
        match &self.row["of"] {
            Value::Object(of) => of
                .iter()
                .map(|(kind, of)| (kind.as_str(), of))
                .next()
                .unwrap(),
            of => (of.as_str().unwrap(), of),
        }
    }

    fn has(&self, side: &str) -> bool {
        [side, "exactly"].iter().any(|field| {
            self.row[field]["value"]
                .as_str()
                .is_some_and(|text| text != "TBD")
        })
    }

    fn minimum_ms(&self) -> f64 {
        let scale = match self.row["unit"]["value"].as_str().unwrap() {
            "s" => 1000.0,
            "ms" => 1.0,
            "us" | "µs" => 0.001,
            "frame" => self.frame_ms,
            other => panic!("{other}"),
        };
        self.row["min"]["value"]
            .as_str()
            .unwrap()
            .parse::<f64>()
            .unwrap()
            * scale
    }

    fn is_named(&self, file: &Generated) -> bool {
        let name = match (self.row["symbol"].as_str(), self.kind()) {
            (Some(symbol), _) => format!("'{symbol}'"),
            (None, ("OnDelay" | "OffDelay", steps)) => {
                format!("{} to {} (", step(&steps[0]), step(&steps[1]))
            }
            (None, ("LowestEvenCurrent", _)) => "lowest even current".to_owned(),
            (None, ("Rise" | "Fall", rail)) => format!(" of {} (", rail.as_str().unwrap()),
            (None, ("OffTime", _)) => "the off time".to_owned(),
            (None, (kind, _)) => {
                let name = self.row["name"].as_str().unwrap_or(kind);
                format!("'{}'", name.replace('−', "-"))
            }
        };
        file.not_kept.contains(&name)
    }

    /// A part of the name of the constant that holds it in C and the HDLs.
    fn constant(&self) -> Option<String> {
        let abs = if self.block == "absolute_maxima" {
            "_ABS"
        } else {
            ""
        };
        let side = if self.has("max") { "MAX" } else { "MIN" };
        let (kind, of) = self.kind();
        let word = |name: &str| name.to_uppercase().replace(' ', "_").replace('/', "");
        Some(match kind {
            "OnDelay" => format!("POWER_ON_{}_{side}_US", word(&step(&of[1]))),
            "OffDelay" => format!("POWER_OFF_{}_{side}_US", word(&step(&of[1]))),
            "OffTime" => "POWER_OFF_TIME_MIN_US".to_owned(),
            "Rise" | "Fall" => format!("_{}_{side}_US", word(kind)),
            "Setup" | "Hold" => format!("_{}_{side}_PS", word(kind)),
            "ClockHigh" => format!("CLOCK_HIGH_{side}_PS"),
            "ClockLow" => format!("CLOCK_LOW_{side}_PS"),
            "ClockDuty" => format!("CLOCK_DUTY_{side}_PERCENT"),
            "SyncSkew" => format!("SYNC_SKEW_{side}_PS"),
            "Supply" if self.block == "backlight" => format!("BACKLIGHT_SUPPLY_{side}_MV"),
            "Supply" if abs.is_empty() => {
                format!("SUPPLY_{}_{side}_MV", self.row["symbol"].as_str()?)
            }
            "Supply" => format!("_ABS_{side}_MV"),
            "Ripple" => "_RIPPLE_MAX_MV".to_owned(),
            "InputVoltage" => format!("INPUT_ABS_{side}_MV"),
            "InputLow" | "InputHigh" => {
                let owner = if self.block == "backlight" {
                    "BACKLIGHT_"
                } else {
                    ""
                };
                format!("{owner}INPUT_{}_{side}_MV", word(&kind[5..]))
            }
            "LedCurrent" | "LampCurrent" => format!("BACKLIGHT{abs}_{side}_UA"),
            "LowestEvenCurrent" => "BACKLIGHT_EVEN_MIN_UA".to_owned(),
            "PwmFrequency" | "LampFrequency" => format!("BACKLIGHT_{side}_HZ"),
            "LampStartVoltage" => "BACKLIGHT_START_MV".to_owned(),
            "InverterVoltage" => "BACKLIGHT_INVERTER_MIN_MV".to_owned(),
            "InverterMargin" => "BACKLIGHT_INVERTER_MARGIN_MIN_PERCENT".to_owned(),
            _ => return None,
        })
    }

    /// Whether Linux waits long enough. It keeps no maximum, and no order but its own.
    fn is_waited(&self, file: &Generated, main_rail: &str) -> bool {
        let (kind, steps) = self.kind();
        if self.has("max") || !["OnDelay", "OffDelay", "OffTime"].contains(&kind) {
            return false;
        }
        let ends = (kind != "OffTime")
            .then(|| [&steps[0], &steps[1]].map(|end| step(end).replace(main_rail, "rail")));
        let field = match ends
            .as_ref()
            .map(|ends| ends.each_ref().map(String::as_str))
        {
            None => ".unprepare",
            Some(["rail", "signals"]) => ".prepare",
            Some(["signals", "backlight"]) => ".enable",
            Some(["backlight", "signals"]) => ".disable",
            Some(["signals", "rail"]) => return self.minimum_ms() == 0.0,
            Some(_) => return false,
        };
        file.number(field).unwrap_or(0.0) >= self.minimum_ms()
    }

    fn is_carried(&self, target: &str, file: &Generated, main_rail: &str) -> bool {
        match target {
            "c" | "verilog" | "systemverilog" | "vhdl" => self
                .constant()
                .is_some_and(|name| file.number(&name).is_some()),
            // The suite `rust_target` holds it to `panel!`, which has the same values as C.
            "rust" => self.constant().is_some(),
            "verilog-monitor" => {
                self.block == "timing" && file.text.contains(self.row["symbol"].as_str().unwrap())
            }
            "sdc" => match self.kind().0 {
                "Setup" => file.number("-max").is_some(),
                "Hold" => file.number("-min").is_some(),
                _ => false,
            },
            "dts" | "linux-panel-simple" => self.is_waited(file, main_rail),
            // The suite `linux` times each wait in a running kernel.
            "linux-driver" => {
                self.block == "power" && !self.has("max") && file.slept_ms() >= self.minimum_ms()
            }
            _ => false,
        }
    }
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

/// Every limit of a sheet's default mode, apart from those on the timing and on what the part does.
fn rules(shown: &Value) -> Vec<Rule<'_>> {
    let (sheet, mode) = (&shown["datasheet"], &shown["resolved"]["mode"]);
    let mut tables = vec![("power", &sheet["power"])];
    tables.extend(list(&sheet["backlight"]["tables"]).map(|table| ("backlight", table)));
    for block in ["timing", "electrical", "absolute_maxima"] {
        let applies = |table: &&Value| {
            list(&table["modes"]).next().is_none() || list(&table["modes"]).any(|own| own == mode)
        };
        tables.extend(
            list(&sheet[block])
                .filter(applies)
                .map(|table| (block, table)),
        );
    }
    let frame_ms = 1e6
        / shown["resolved"]["timing"]["refresh_millihertz"]
            .as_f64()
            .unwrap();
    let rows = tables.into_iter().flat_map(|(block, table)| {
        list(&table["rows"]).map(move |row| Rule {
            block,
            row,
            frame_ms,
        })
    });
    let is_rule = |rule: &Rule<'_>| match rule.kind().0 {
        _ if !rule.row["overruled"].is_null() || !(rule.has("min") || rule.has("max")) => false,
        // A wait of at least 0 demands nothing.
        _ if rule.block == "power" && !rule.has("max") && rule.row["min"]["value"] == "0" => false,
        "Setup" | "Hold" | "ClockHigh" | "ClockLow" | "ClockDuty" | "SyncSkew" | "Other" => true,
        "SupplyCurrent" | "LedVoltage" | "LampVoltage" | "Lifetime" | "Brightness" => false,
        kind => {
            rule.block != "timing" && !kind.ends_with("Temperature") && !kind.ends_with("Humidity")
        }
    };
    rows.filter(is_rule).collect()
}

#[test]
fn each_rule_of_each_panel_is_carried_or_named_by_each_target() {
    let sandbox = Sandbox::new();
    // The bring-up sheet shows the whole datasheet, and a binary file has no foot.
    let targets: Vec<String> = all_targets()
        .into_iter()
        .filter(|target| target != "html" && target != "edid")
        .collect();
    let mut rendered = vec![0; targets.len()];
    let mut lost = Vec::new();
    for entry in sandbox
        .panel_gen(&["list", "--json"])
        .json()
        .as_array()
        .unwrap()
    {
        let part = entry["part"].as_str().unwrap();
        let shown = sandbox.panel_gen(&["show", part, "--json"]).json();
        let main_rail = shown["datasheet"]["power"]["on"][0]["Supply"]
            .as_str()
            .unwrap_or("none");
        for (target, count) in targets.iter().zip(&mut rendered) {
            let Some(file) = generate(part, target, flags_needed_by(target)) else {
                continue;
            };
            *count += 1;
            for rule in rules(&shown) {
                let is_safe = rule.is_named(&file) || rule.is_carried(target, &file, main_rail);
                if !is_safe {
                    let (kind, symbol) = (&rule.row["of"], &rule.row["symbol"]);
                    lost.push(format!("{part}, {target}: {kind} {symbol}"));
                }
            }
            let in_words = shown["datasheet"]["rules"].as_array().unwrap().len();
            assert_eq!(
                file.text.matches("Rule: ").count(),
                in_words,
                "{part}, {target}"
            );
            let warnings = file
                .warnings
                .lines()
                .filter(|line| line.starts_with("warning: ") && !line.contains("-o takes one"))
                .count();
            assert_eq!(
                file.text.matches("Warning: ").count(),
                warnings,
                "{part}, {target}"
            );
        }
    }
    assert!(lost.is_empty(), "{lost:#?}");
    assert!(
        rendered.iter().all(|&count| count >= 3),
        "{targets:?}: {rendered:?}"
    );
}

#[test]
fn the_kernel_entry_names_what_its_driver_breaks() {
    let not_kept = |part| generate(part, "linux-panel-simple", &[]).unwrap().not_kept;
    assert!(not_kept("N156HGE").contains("'t3' (at most 50 ms)"));
    let st7262 = head("ST7262", "linux-panel-simple");
    assert!(
        st7262.contains("power order") && st7262.contains("On: VDD, GRB high"),
        "{st7262}"
    );
    assert!(head("TCG121SVLPBANN", "linux-panel-simple").contains("AM335x, have VDD on early"));
    let tcg121 = not_kept("TCG121SVLPBANN");
    assert!(
        ["'t4'", "'t5'", "'t6'"]
            .iter()
            .all(|kept| !tcg121.contains(kept)),
        "{tcg121}"
    );
}

/// The lines of a file up to its first empty one.
fn head_lines(file: &str) -> Vec<&str> {
    file.lines().take_while(|line| !line.is_empty()).collect()
}

fn head(part: &str, target: &str) -> String {
    let file = Sandbox::new()
        .panel_gen(&["generate", part, "-t", target, "-o", "-"])
        .ok();
    joined(&head_lines(&file).join(" "))
}

#[test]
fn a_modeline_names_the_polarities_that_it_lacks() {
    let head = head("TCG104VGLABANN", "modeline");
    assert!(
        head.contains("DE is active high and the panel samples on the falling edge"),
        "{head}"
    );
}

#[test]
fn a_head_has_about_ten_lines_and_leaves_the_account_to_the_foot() {
    let sandbox = Sandbox::new();
    let targets = "c,rust,dts,esphome,esp-idf,stm32cube,raspberry-pi,verilog,modeline,sdc";
    sandbox
        .panel_gen(&["generate", "--all", "-t", targets])
        .ok();
    let mut lengths: Vec<usize> = Vec::new();
    for name in sandbox.list(".") {
        let file = sandbox.read(&name);
        let lines = head_lines(&file);
        let head = lines.join("\n");
        assert!(
            head.contains("Generated by panel-gen") && head.contains(" Hz"),
            "{name}"
        );
        for label in [
            "Not kept:",
            "Assumed:",
            "Provisional:",
            "Derived:",
            "Specification:",
        ] {
            assert!(!head.contains(label), "{name}: {head}");
        }
        assert!(!joined(&file).contains("(at least 0 ms)"), "{name}");
        lengths.push(lines.len());
    }
    lengths.sort_unstable();
    assert!(lengths[lengths.len() / 2] <= 11, "{lengths:?}");
}

#[test]
fn an_assumed_edge_is_in_the_head_and_its_reason_in_the_foot() {
    assert!(head("TCG104VGLABANN", "c").contains("the panel samples on the falling edge"));
    let text = generate("TCG104VGLABANN", "c", &[]).unwrap().text;
    assert_eq!(text.matches("whose timing table matches").count(), 1);
}

#[test]
fn a_file_leaves_out_what_cannot_matter_to_it() {
    let (misprint, lamp, current) = ("printed as \"ns\"", "Inverter, no load min", "typical");
    let [header, overlay] = ["c", "dts"].map(|to| generate("THG057VG1AC", to, &[]).unwrap().text);
    assert!(header.contains(misprint) && header.contains(lamp));
    assert!(!overlay.contains(misprint) && !overlay.contains(lamp));
    // Its backlight's typical current is too much when it is hot.
    let sandbox = Sandbox::new();
    sandbox.write(
        "hot.ron",
        include_str!("../data/derated.ron").replace("typ: 20", "typ: 25"),
    );
    let warnings = |target| {
        sandbox
            .panel_gen(&["generate", "hot.ron", "-t", target])
            .stderr
    };
    assert!(warnings("c").contains(current));
    assert_eq!(warnings("modeline"), "");
}

#[test]
fn the_overlay_waits_for_the_rail() {
    // t1 is at most 10 ms, and t4 at least 1 s.
    let own = generate("TCG121SVLPBANN", "dts", &[]).unwrap();
    assert_eq!(
        ["startup-delay-us", "off-on-delay-us"].map(|name| own.number(name)),
        [Some(10e3), Some(1e6)]
    );
    // Two rises of 10 ms, and t2.
    let sandbox = Sandbox::new();
    sandbox.write(
        "board.ron",
        r#"(format: 1, panel: "LQ043T3DX02", device_tree: (supply: "lcd_3v3"))"#,
    );
    let board = generate(sandbox.path("board.ron").to_str().unwrap(), "dts", &[]).unwrap();
    assert_eq!(
        board.number("&lcd_3v3 { regulator-enable-ramp-delay"),
        Some(70e3)
    );
    assert!(!board.not_kept.contains("'t2'"), "{}", board.not_kept);
}

#[test]
fn a_warning_stands_only_in_the_files_that_it_is_about() {
    let sandbox = Sandbox::new();
    let flags = [
        "--controller",
        "esp32s3",
        "--memory",
        "quad-psram",
        "--attach",
        "lcd",
        "--target",
        "dts,c",
    ];
    sandbox
        .panel_gen(&[&["generate", "TCG104VGLABANN"][..], &flags].concat())
        .ok();
    let [overlay, header] =
        ["dtso", "h"].map(|ending| joined(&sandbox.read(format!("tcg104vglabann.{ending}"))));
    let (memory, pins) = (
        "Warning: the ceiling of esp32s3 with quad-psram",
        "Warning: the overlay gives lcd no pinctrl",
    );
    assert!(
        overlay.contains(memory) && header.contains(memory),
        "{header}"
    );
    assert!(
        overlay.contains(pins) && !header.contains(pins),
        "{overlay}"
    );
}

#[test]
fn the_command_in_a_file_writes_that_file_again() {
    for name in ["mine.ron", "größe.ron", "it's a `*` ??.ron"] {
        let sandbox = Sandbox::new();
        let input = format!("panels/{name}");
        sandbox
            .panel_gen(&["new", &input, "--from", "TCG121SVLPBANN"])
            .ok();
        sandbox
            .panel_gen(&["generate", &input, "--mode", "sync", "-o", "out/lcd.h"])
            .ok();
        let first = sandbox.read("out/lcd.h");
        assert!(
            joined(&first).contains("in the folder of its input, with this file's path after -o")
        );
        let command = first
            .lines()
            .find_map(|line| line.strip_prefix(" *   panel-gen "))
            .unwrap();
        let script = format!("cd panels && \"$0\" {command}");
        sandbox
            .run("sh", &["-c", &script, binary().to_str().unwrap()])
            .ok();
        assert_eq!(sandbox.read("panels/tcg121svlpbann.h"), first);
    }
}
