//! The clock solver: its search, the built-in controllers, and the drivers that it imitates.

mod brute_force;
mod built_in;
mod drivers;
mod large_trees;

use std::path::Path;

use panel_spec::{Choices, Error, Files, Input, Resolved, Source};

/// A panel that takes any clock from 1 to 300 MHz.
fn any_clock_panel() -> Input {
    let text = r#"(format: 1, part: "ANY", resolution: (320, 240), interface: (bus: Rgb565),
        timing: [(rows: [(of: Clock, min: "1", typ: "9", max: "300", unit: "MHz")])])"#;
    from_text(text)
}

fn resolve(input: &Input, arguments: &[(&str, &str)]) -> Result<Resolved, Error> {
    let mut choices = Choices::default();
    arguments
        .iter()
        .for_each(|(key, value)| choices.set(key, value).unwrap());
    input.resolve(&choices)
}

/// What a controller makes of a source clock when it is asked for a pixel clock, both in Hz.
fn nearest(panel: &Input, controller: &str, source: u64, wanted: u64) -> Resolved {
    let (source, wanted) = (source.to_string(), wanted.to_string());
    resolve(
        panel,
        &[
            ("controller", controller),
            ("source_clock", &source),
            ("clock", &wanted),
        ],
    )
    .unwrap()
}

fn hz(panel: &Resolved) -> u64 {
    panel.timing.pixel_clock.hz().into()
}

fn settings<const N: usize>(panel: &Resolved, names: [&str; N]) -> [u64; N] {
    let all = &panel.clocking.as_ref().unwrap().settings;
    names.map(|name| {
        all.iter()
            .find(|setting| setting.name == name)
            .unwrap()
            .value
            .into()
    })
}

/// `top / bottom`, to the nearest whole number.
fn rounded(top: u64, bottom: u64) -> u64 {
    (top + bottom / 2) / bottom
}

/// Writes a controller file, and gives its path. Each test takes a name of its own.
fn controller_file(name: &str, text: &str) -> String {
    let file = format!("{name}-{}.ron", std::process::id());
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    std::fs::write(&path, text).unwrap();
    path.to_str().unwrap().to_owned()
}

fn built_in_panel(part: &str) -> Input {
    Input::load(part, Files::default()).unwrap()
}

fn from_text(text: &str) -> Input {
    Input::from_source(Source::new("mine.ron", text), Files::default()).unwrap()
}
