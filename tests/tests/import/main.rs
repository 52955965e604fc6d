//! `panel-gen import`. The panels in these tests are made up; only the `full` module reads real ones.

mod files;
mod full;
mod kernel;
mod pdf;
mod spaced;
mod tables;
mod trees;

use panel_core::Timing;
use panel_gen_tests::{Run, Sandbox};
use panel_spec::{Choices, Files, Input, Resolved};

/// The clock in Hz, then active, front porch, sync and back porch across and down.
type Numbers = (u32, [u16; 4], [u16; 4]);

fn numbers(timing: &Timing) -> Numbers {
    let [h, v] = [timing.h, timing.v]
        .map(|axis| [axis.active, axis.front_porch, axis.sync, axis.back_porch]);
    (timing.pixel_clock.hz(), h, v)
}

/// Lints and resolves an imported file.
#[track_caller]
fn resolve(folder: &Sandbox, file: &str, choices: &[(&str, &str)]) -> Resolved {
    let mut made = Choices::default();
    choices
        .iter()
        .for_each(|(key, value)| made.set(key, value).unwrap());
    let resolved =
        Input::load(file, Files::under(folder.path(""))).and_then(|input| input.resolve(&made));
    resolved.unwrap_or_else(|error| panic!("{error}\n{}", folder.read(file)))
}

/// Whether HSYNC, VSYNC and DE are active high, and whether the panel samples on the falling edge.
fn levels(panel: &Resolved) -> [bool; 4] {
    let polarity = panel.polarity;
    [
        polarity.hsync.is_high(),
        polarity.vsync.is_high(),
        polarity.de.is_high(),
        polarity.samples_on_falling_edge(),
    ]
}

/// Asserts that a line of `text` holds all of `parts`.
#[track_caller]
fn assert_line(text: &str, parts: &[&str]) {
    assert!(
        text.lines()
            .any(|line| parts.iter().all(|part| line.contains(part))),
        "no line has {parts:?}:\n{text}"
    );
}

/// A file that was imported as `p.ron`.
struct Imported {
    folder: Sandbox,
    run: Run,
    ron: String,
}

impl Imported {
    #[track_caller]
    fn timing(&self, choices: &[(&str, &str)]) -> Numbers {
        numbers(&resolve(&self.folder, "p.ron", choices).timing)
    }
}

#[track_caller]
fn import_as(name: &str, text: &str, flags: &[&str], code: i32) -> Imported {
    let folder = Sandbox::new();
    let run = folder
        .write(name, text)
        .panel_gen(&[&["import", name, "-o", "p.ron"], flags].concat())
        .exits(code);
    let ron = std::fs::read_to_string(folder.path("p.ron")).unwrap_or_default();
    Imported { folder, run, ron }
}
