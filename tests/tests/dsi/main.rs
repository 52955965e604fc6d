//! MIPI DSI: the description of the link, the hosts, `check`, and the driver ICs' registers.

mod check;
mod chips;
mod hosts;
mod link;

use panel_gen_tests::{Run, Sandbox};
use serde_json::Value;

/// A panel whose file has only the typical timing, as one that was taken from a configuration has.
#[derive(Clone, Copy)]
struct Panel {
    size: (u16, u16),
    lanes: u8,
    megahertz: &'static str,
    /// The front porch, the sync and the back porch.
    h: [u16; 3],
    v: [u16; 3],
    /// Further fields of the interface, rows and fields of the file.
    interface: &'static str,
    rows: &'static str,
    fields: &'static str,
}

/// Waveshare's 7B, as ESPHome has it.
const WAVESHARE: Panel = Panel {
    size: (1024, 600),
    lanes: 2,
    megahertz: "52",
    h: [160, 10, 160],
    v: [12, 1, 23],
    interface: "",
    rows: "",
    fields: "",
};

impl Panel {
    fn text(self) -> String {
        let Self {
            size: (width, height),
            lanes,
            megahertz,
            interface,
            rows,
            fields,
            ..
        } = self;
        let axis = |axis: char, counts: [u16; 3], unit: &str| {
            let parts = ["FrontPorch", "Sync", "BackPorch"].into_iter().zip(counts);
            let row = |(part, count)| format!("(of: {axis}{part}, typ: {count}, unit: {unit:?}),");
            parts.map(row).collect::<String>()
        };
        let (h, v) = (axis('H', self.h, "pixel"), axis('V', self.v, "line"));
        format!(
            "(format: 1, part: \"MY070\", resolution: ({width}, {height}),
              interface: (bus: Dsi({lanes}), {interface}),
              timing: [(rows: [(of: Clock, typ: \"{megahertz}\", unit: \"MHz\"), {h} {v} {rows}])],
              {fields})"
        )
    }

    fn folder(self) -> Sandbox {
        let folder = Sandbox::new();
        folder.write("a.ron", self.text());
        folder
    }

    /// Runs a command line, in which the panel is `a.ron`.
    fn run(self, line: &str) -> Run {
        run(&self.folder(), line)
    }

    #[track_caller]
    fn solved(self, flags: &str) -> Value {
        self.run(&format!("solve a.ron --json {flags}")).json()
    }

    #[track_caller]
    fn refused(self, flags: &str) -> Run {
        self.run(&format!("solve a.ron {flags}")).exits(1)
    }
}

fn run(folder: &Sandbox, line: &str) -> Run {
    folder.panel_gen(&line.split_whitespace().collect::<Vec<_>>())
}
