//! Compiles and merges device trees, and reads them back with `fdtget`.

use panel_gen_tests::Sandbox;

use crate::generate;

/// A blob in a sandbox.
pub struct Tree<'a> {
    pub sandbox: &'a Sandbox,
    pub file: &'static str,
}

impl<'a> Tree<'a> {
    pub fn compile(sandbox: &'a Sandbox, source: &str) -> Self {
        sandbox
            .write("base.dts", source)
            .run("dtc", &["-q", "-@", "-o", "base.dtb", "base.dts"])
            .ok();
        Self {
            sandbox,
            file: "base.dtb",
        }
    }

    /// Applies an overlay, which must compile without a warning.
    #[track_caller]
    pub fn with(&self, overlay: &str) -> Self {
        let sandbox = self.sandbox;
        sandbox
            .write("overlay.dtso", overlay)
            .run("dtc", &["-@", "-o", "overlay.dtbo", "overlay.dtso"])
            .clean();
        sandbox
            .run(
                "fdtoverlay",
                &["-i", self.file, "-o", "merged.dtb", "overlay.dtbo"],
            )
            .clean();
        Self {
            sandbox,
            file: "merged.dtb",
        }
    }

    #[track_caller]
    pub fn with_generated(&self, arguments: &[&str]) -> Self {
        self.with(&generate(self.sandbox, "dts", arguments).ok())
    }

    fn get(&self, kind: &str, node: &str, property: &str) -> Option<String> {
        let run = self
            .sandbox
            .run("fdtget", &["-t", kind, self.file, node, property]);
        (run.code == 0).then(|| run.stdout.trim().to_owned())
    }

    pub fn has(&self, node: &str, property: &str) -> bool {
        self.get("bx", node, property).is_some()
    }

    /// A list of strings comes with spaces between them.
    #[track_caller]
    pub fn text(&self, node: &str, property: &str) -> String {
        self.get("s", node, property)
            .unwrap_or_else(|| panic!("no {property} in {node}"))
    }

    #[track_caller]
    pub fn cells(&self, node: &str, property: &str) -> Vec<u32> {
        let cells = self
            .get("u", node, property)
            .unwrap_or_else(|| panic!("no {property} in {node}"));
        cells
            .split_whitespace()
            .map(|cell| cell.parse().unwrap())
            .collect()
    }

    /// The cells of several properties, one after another.
    #[track_caller]
    pub fn all(&self, node: &str, properties: &[&str]) -> Vec<u32> {
        properties
            .iter()
            .flat_map(|property| self.cells(node, property))
            .collect()
    }

    /// The path of a label.
    #[track_caller]
    pub fn path(&self, label: &str) -> String {
        self.text("/__symbols__", label)
    }

    /// The phandle of a path or a label.
    #[track_caller]
    pub fn handle(&self, node: &str) -> u32 {
        self.cells(
            &if node.starts_with('/') {
                node.to_owned()
            } else {
                self.path(node)
            },
            "phandle",
        )[0]
    }

    /// Asserts that the endpoints of two ports point at each other.
    #[track_caller]
    pub fn assert_linked(&self, one: &str, other: &str) {
        let [one, other] = [one, other].map(|port| format!("{port}/endpoint"));
        assert_eq!(self.cells(&one, "remote-endpoint"), [self.handle(&other)]);
        assert_eq!(self.cells(&other, "remote-endpoint"), [self.handle(&one)]);
    }
}

pub const PORCHES: [&str; 6] = [
    "hfront-porch",
    "hsync-len",
    "hback-porch",
    "vfront-porch",
    "vsync-len",
    "vback-porch",
];
pub const POLARITIES: [&str; 4] = [
    "hsync-active",
    "vsync-active",
    "de-active",
    "pixelclk-active",
];
