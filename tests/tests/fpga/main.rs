//! The FPGA's PLLs, its timing constraints, the way to a bitstream, and EDID.

mod bitstream;
mod edid;
mod plls;
mod sdc;

use panel_gen_tests::{Run, Sandbox};

/// A made-up panel with these timing rows and interface fields, as `panel.ron`.
fn with_panel(resolution: &str, interface: &str, rows: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let sheet = format!(
        "(format: 1, part: \"MADEUP\", resolution: {resolution}, interface: ({interface}),
          timing: [(rows: [{rows}])])"
    );
    sandbox.write("panel.ron", sheet);
    sandbox
}

/// Runs `panel-gen generate` with these words.
fn generate(sandbox: &Sandbox, words: &str) -> Run {
    let words = ["generate"].into_iter().chain(words.split_whitespace());
    sandbox.panel_gen(&words.collect::<Vec<_>>())
}
