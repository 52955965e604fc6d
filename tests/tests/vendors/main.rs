//! The format holds what vendors print: each kind of table, in a real sheet and in made-up panels.
//!
//! Expected values come from the sheets, or from arithmetic that is written beside them.

mod buses;
mod clocks;
mod contradictions;
mod interfaces;
mod library;
mod modes;
mod porches;
mod power;
mod ratings;
mod sequences;

use panel_core::{Axis, Hertz, Timing};
use panel_gen_tests::{Run, Sandbox};
use serde_json::Value;

const ST5623: &str = include_str!("st5623.ron");
const ST7701S: &str = include_str!("st7701s.ron");

/// A legal frame of 240 + 4 + 3 + 15 = 262 lines, for tests that are about something else.
const FRAME: &str = r#"
    (of: VFrontPorch, exactly: 4, unit: "line"), (of: VSync, exactly: 3, unit: "line"), (of: VBackPorch, exactly: 15, unit: "line"),"#;

/// A line of 320 + 20 + 30 + 38 = 408 pixels, in the same way.
const LINE: &str = r#"
    (of: HFrontPorch, exactly: 20, unit: "pixel"), (of: HSync, exactly: 30, unit: "pixel"), (of: HBackPorch, exactly: 38, unit: "pixel"),"#;

const CLOCK: &str = r#"(of: Clock, min: 5, typ: "6.4", max: 8, unit: "MHz"),"#;

/// A datasheet file, or a built-in part.
struct Sheet {
    folder: Sandbox,
    name: &'static str,
}

impl Sheet {
    fn part(name: &'static str) -> Self {
        Self {
            folder: Sandbox::new(),
            name,
        }
    }

    fn text(text: &str) -> Self {
        let sheet = Self::part("panel.ron");
        sheet.folder.write(sheet.name, text);
        sheet
    }

    /// A made-up 320×240 panel with one table, and more top-level fields.
    fn on_bus(bus: &str, rows: &[&str], more: &str) -> Self {
        Self::text(&format!(
            "(format: 1, part: \"QVGA\", resolution: (320, 240),
              interface: (bus: {bus}, hsync: ActiveLow, vsync: ActiveLow, de: ActiveHigh, sample_edge: Rising),
              timing: [(rows: [{}])], {more})",
            rows.join("\n")
        ))
    }

    fn rows(rows: &[&str]) -> Self {
        Self::on_bus("Rgb888", rows, "")
    }

    #[track_caller]
    fn run(&self, command: &str, flags: &[&str]) -> Run {
        self.folder
            .panel_gen(&[&[command, self.name], flags].concat())
    }

    #[track_caller]
    fn resolved(&self, flags: &[&str]) -> Value {
        self.run("show", &[&["--json"], flags].concat()).json()["resolved"].take()
    }

    /// The clock, and the front porch, sync and back porch of each axis.
    #[track_caller]
    fn timing(&self, flags: &[&str]) -> (u64, [u64; 3], [u64; 3]) {
        let timing = &self.resolved(flags)["timing"];
        let parts = |axis: &str| {
            ["front_porch", "sync", "back_porch"].map(|part| timing[axis][part].as_u64().unwrap())
        };
        (
            timing["pixel_clock_hz"].as_u64().unwrap(),
            parts("h"),
            parts("v"),
        )
    }

    /// The straps that the chosen settings need, as `MODE=High DE=Low`.
    #[track_caller]
    fn straps(&self, flags: &[&str]) -> String {
        let resolved = self.resolved(flags);
        let chosen = resolved["straps"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|strap| strap["chosen"] == true);
        let word = |strap: &Value| format!("{}={}", strap["pin"], strap["level"]).replace('"', "");
        chosen.map(word).collect::<Vec<_>>().join(" ")
    }

    /// A target's output with its comments' lines joined, so that a sentence can be looked for.
    #[track_caller]
    fn prose(&self, target: &str, flags: &[&str]) -> String {
        let text = self
            .run(
                "generate",
                &[&["--target", target, "-o", "-"], flags].concat(),
            )
            .generated();
        text.split_whitespace()
            .filter(|word| !["*", "//", "#", "--", ";"].contains(word))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// This file under a board that fixes some values, such as `h_sync: 4`.
    fn pinned(&self, values: &str) -> Self {
        Self::text(&format!(
            "(format: 1, panel: {:?}, pinned: ({values}))",
            self.folder.path(self.name)
        ))
    }
}

#[track_caller]
fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "no `{wanted}` in:\n{text}");
}

/// Each axis is the active size, the front porch, the sync and the back porch.
const fn timing(hz: u32, h: [u16; 4], v: [u16; 4]) -> Timing {
    const fn axis([active, front_porch, sync, back_porch]: [u16; 4]) -> Axis {
        Axis {
            active,
            front_porch,
            sync,
            back_porch,
        }
    }
    Timing {
        pixel_clock: Hertz::new(hz),
        h: axis(h),
        v: axis(v),
    }
}
