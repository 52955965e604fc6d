//! Compares what `import` makes of one sheet with the figures that the sheet prints.

use std::fmt;
use std::path::Path;

use panel_gen_tests::{Run, Sandbox};
use serde_json::{Value, json};

/// How much of a sheet is read.
#[derive(Clone, Copy, Default)]
pub struct Standing {
    /// Whether `import` exits with 0 and the printed timing. Otherwise it asks.
    is_right: bool,
    /// Of the supply voltage, the active area and the number of pins.
    facts: usize,
    /// Of each rail's range and absolute maximum, the LED current and the temperatures.
    ratings: usize,
}

impl Standing {
    pub fn parse(text: &str) -> Self {
        let words: Vec<&str> = text.split_whitespace().collect();
        Self {
            is_right: words[0] == "right,",
            facts: words[1].parse().unwrap(),
            ratings: words[3].parse().unwrap(),
        }
    }

    pub fn is_as_good_as(&self, other: &Self) -> bool {
        self.is_right >= other.is_right
            && self.facts >= other.facts
            && self.ratings >= other.ratings
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.is_right { "right," } else { "asks, " };
        write!(
            f,
            "{verdict} {} facts, {} ratings",
            self.facts, self.ratings
        )
    }
}

#[derive(Default)]
pub struct Score {
    pub standing: Standing,
    /// What came out otherwise than it is printed, with exit status 0.
    pub wrong: Vec<String>,
    pub missing: Vec<String>,
    printed_ratings: usize,
}

pub fn totals<'a>(scores: impl Iterator<Item = &'a Score> + Clone) -> String {
    let sum = |count: fn(&Score) -> usize| scores.clone().map(count).sum::<usize>();
    format!(
        "{} of {} timings right, {} other facts and {} of {} ratings read, {} figures wrong",
        sum(|it| it.standing.is_right.into()),
        sum(|_| 1),
        sum(|it| it.standing.facts),
        sum(|it| it.standing.ratings),
        sum(|it| it.printed_ratings),
        sum(|it| it.wrong.len()),
    )
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(f64::NAN)
}

impl Score {
    pub fn of(binary: &Path, pdf: &Path, sheet: &Value) -> Self {
        // A neutral name, so that nothing is learnt from the file's.
        let folder = Sandbox::new();
        folder.write("sheet.pdf", std::fs::read(pdf).unwrap());
        let run = |line: &str| Run::of(folder.command(binary).args(line.split_whitespace()));
        let [width, height] = [0, 1].map(|at| number(&sheet["resolution"][at]));
        // A driver IC has no connector, and drives several resolutions.
        let flags = match sheet["pin_count"].is_null() {
            true => format!("--resolution {width}x{height}"),
            false => String::new(),
        };
        let mut score = Self::default();
        let has_timing = sheet["has_no_timing"].is_null();
        let imported = run(&format!("import sheet.pdf -o p.ron {flags}"));
        match imported.code {
            0 if has_timing => {}
            1 | 2 => score.missing.push(imported.stderr),
            code => score.wrong.push(format!("exit status {code}")),
        }
        if !has_timing {
            let (h, v) = (width + 100.0, height + 30.0);
            let axes = [
                width,
                width + 40.0,
                width + 60.0,
                h,
                height,
                height + 10.0,
                height + 14.0,
                v,
            ];
            let axes = axes.map(|count| count.to_string()).join(" ");
            let mhz = h * v * 60.0 / 1e6;
            folder.write("t.modeline", format!("Modeline \"m\" {mhz:.3} {axes}\n"));
            run("import sheet.pdf t.modeline -o p.ron --force");
        }
        let shown: Value =
            serde_json::from_str(&run("show p.ron --json").stdout).unwrap_or_default();
        if imported.code == 0 {
            let header = run("generate p.ron --target c -o -").ok();
            score.timing(sheet, &shown["resolved"], &header);
        }
        score.facts(sheet, &shown);
        score.ratings(&sheet["ratings"], &shown["resolved"]);
        score
    }

    fn timing(&mut self, sheet: &Value, resolved: &Value, header: &str) {
        let (timing, before) = (&resolved["timing"], self.wrong.len());
        let size = json!([timing["h"]["active"], timing["v"]["active"]]);
        let mut seen = vec![
            ("resolution".to_owned(), size),
            ("clock_hz".to_owned(), timing["pixel_clock_hz"].clone()),
        ];
        for axis in ["h", "v"] {
            let parts = &timing[axis];
            let lead = number(&parts["sync"]) + number(&parts["back_porch"]);
            seen.push((format!("{axis}_total"), parts["total"].clone()));
            seen.push((format!("{axis}_front"), parts["front_porch"].clone()));
            seen.push((format!("{axis}_sync_plus_back"), json!(lead as u64)));
        }
        for (key, value) in seen {
            if !sheet[&key].is_null() && sheet[&key] != value {
                self.wrong
                    .push(format!("{key} {value}, printed {}", sheet[&key]));
            }
        }
        for (side, outwards) in [("min", -1.0), ("max", 1.0)] {
            let Some(printed) = sheet[format!("clock_{side}_hz")].as_f64() else {
                continue;
            };
            let name = format!(r"_PIXEL_CLOCK_{}_HZ\s+(\d+)", side.to_uppercase());
            let kept = regex::Regex::new(&name).unwrap().captures(header);
            let kept: Option<f64> = kept.map(|found| found[1].parse().unwrap());
            if kept.is_none_or(|hz| outwards * (hz - printed) > printed / 200.0) {
                self.wrong
                    .push(format!("clock {side} {kept:?}, printed {printed}"));
            }
        }
        self.standing.is_right = self.wrong.len() == before;
    }

    fn facts(&mut self, sheet: &Value, shown: &Value) {
        let (resolved, connectors) = (&shown["resolved"], &shown["datasheet"]["connectors"]);
        let area = &resolved["active_area_um"];
        let has_area = ["width", "height"].iter().enumerate().all(|(at, side)| {
            (number(&area[side]) / 1000.0 - number(&sheet["active_area_mm"][at])).abs() < 0.5
        });
        if !has_area && !area.is_null() && !sheet["active_area_mm"].is_null() {
            self.wrong.push(format!("active area {area}"));
        }
        let is_supply = |supply: &Value| supply["voltage_mv"]["typ"] == sheet["vdd_typ_mv"];
        let is_connector = |it: &Value| sheet["pin_count"] == list(&it["pins"]).len();
        for (key, is_read) in [
            ("active_area_mm", has_area),
            (
                "vdd_typ_mv",
                list(&resolved["supplies"]).iter().any(is_supply),
            ),
            ("pin_count", list(connectors).iter().any(is_connector)),
        ] {
            match (sheet[key].is_null(), is_read) {
                (true, _) => {}
                (false, true) => self.standing.facts += 1,
                (false, false) => self.missing.push(key.to_owned()),
            }
        }
    }

    /// `seen` is null, or a list of nulls, if the file lacks the rating.
    fn grade(&mut self, what: &str, seen: &Value, agrees: bool) {
        self.printed_ratings += 1;
        if seen.is_null() || seen.is_array() && list(seen).iter().all(Value::is_null) {
            self.missing.push(what.to_owned());
        } else if agrees {
            self.standing.ratings += 1;
        } else {
            self.wrong.push(format!("{what} {seen}"));
        }
    }

    fn ratings(&mut self, printed: &Value, resolved: &Value) {
        let plain = |name: &Value| name.as_str().unwrap().to_uppercase().replace('_', "");
        for rail in list(&printed["rails"]) {
            let names: Vec<String> = list(&rail["names"]).iter().map(plain).collect();
            let mut supplies = list(&resolved["supplies"]).iter();
            let supply = supplies.find(|supply| names.contains(&plain(&supply["name"])));
            let supply = supply.unwrap_or(&Value::Null);
            let volts = ["min", "typ", "max"].map(|side| supply["voltage_mv"][side].clone());
            let is_part_of = |range: &Value| {
                let mut pairs = volts.iter().zip(list(range));
                pairs.all(|(ours, theirs)| ours.is_null() || ours == theirs)
            };
            let ranges = list(&rail["ranges"]);
            if ranges.iter().flat_map(list).any(|mv| !mv.is_null()) {
                self.grade(&names[0], &json!(volts), ranges.iter().any(is_part_of));
            }
            // A negative rail's maximum is near the ground, and says nothing.
            let (maxima, most) = (list(&rail["abs_max_mv"]), &supply["abs_mv"]["max"]);
            if maxima.iter().any(|mv| number(mv) > 300.0) {
                let what = format!("the absolute maximum of {}", names[0]);
                self.grade(&what, most, maxima.contains(most));
            }
        }
        let (light, currents) = (&resolved["backlight"], list(&printed["led_ma"]));
        if !currents.is_empty() {
            let string = &light["current_ua"]["typ"];
            let total = number(string) * light["count"].as_f64().unwrap_or(1.0);
            let is_it = |ma: &Value| [number(string), total].contains(&(number(ma) * 1000.0));
            self.grade("the LED current", string, currents.iter().any(is_it));
        }
        let spans = list(&printed["operating_celsius"]);
        if !spans.is_empty() {
            let span = json!(["min", "max"].map(|side| &resolved["operating_celsius"][side]));
            self.grade("the temperatures", &span, spans.contains(&span));
        }
    }
}
