//! Each built-in board against `boards.txt`, and what each file must say of itself.

use panel_core::Panel;
use panel_gen_tests::root;
use panel_macros::panel;

use super::*;

/// A board in the form of a line of `boards.txt`, unless it belongs in `dsi.txt`.
fn line(name: &str) -> Option<String> {
    let board = resolved(&Sandbox::new(), &[name]);
    if !board["dsi"].is_null() {
        return None;
    }
    let (timing, gpio) = (timing_words(&board["timing"]), &board["gpio"]);
    let edge = board["polarity"]["sample_edge"].as_str().unwrap();
    let mut line = format!("{name} {timing} {}", edge.to_lowercase());
    if !gpio.is_null() {
        let control = ["clock", "hsync", "vsync", "de"].map(|pin| gpio[pin].to_string());
        let colours = ["blue", "green", "red"].map(|colour| gpio[colour].as_array().unwrap());
        let data: Vec<String> = colours
            .into_iter()
            .flatten()
            .map(Value::to_string)
            .collect();
        line += &format!(" {} {}", control.join(","), data.join(","));
    }
    Some(line)
}

#[test]
fn each_board_has_its_makers_timing_and_pins() {
    let found: Vec<String> = board_names().iter().filter_map(|it| line(it)).collect();
    assert_eq!(found, expected_lines(include_str!("boards.txt")));
}

/// A built-in panel is not linted when it is used, so the boards' own are linted here.
#[test]
fn each_file_passes_its_lints_and_needs_its_waivers() {
    let folder = Sandbox::new();
    let boards = root().join("datasheets/boards");
    folder.panel_gen(&["lint", boards.to_str().unwrap()]).ok();
    for name in board_names() {
        let report = folder.panel_gen(&["solve", &name]).ok();
        assert!(!report.contains("not needed"), "{name}: {report}");
    }
}

#[test]
fn each_file_names_its_sources_and_its_outputs() {
    for name in board_names() {
        let path = root().join(format!("datasheets/boards/{name}.ron"));
        let text = std::fs::read_to_string(path).unwrap();
        for wanted in [
            "Model-transcribed",
            "// Compared with",
            &format!("name: \"{name}\""),
        ] {
            assert!(text.contains(wanted), "{name} lacks {wanted}");
        }
    }
}

#[test]
fn the_macro_takes_a_boards_name() {
    const GUITION: Panel = panel!("guition-4848s040", warnings = "hide");
    const DISCOVERY: Panel = panel!(ST_STM32F746G_DISCO, warnings = "hide");
    const SLOWER: Panel = panel!("waveshare-s3-touch-lcd-4.3", clock = "12.5MHz");
    assert_eq!(GUITION.gpio.unwrap().red, [11, 12, 13, 14, 0]);
    assert_eq!(DISCOVERY.timing.pixel_clock.hz(), 9_600_000);
    assert_eq!(SLOWER.timing.pixel_clock.hz(), 12_500_000);
}

#[test]
fn the_released_example_paths_give_the_built_in_boards() {
    let folder = Sandbox::new();
    for name in [
        "guition-4848s040",
        "sunton-8048s070",
        "waveshare-s3-touch-lcd-4.3",
    ] {
        let path = root().join(format!("examples/boards/{name}.ron"));
        let [example, built_in] = [path.to_str().unwrap(), name].map(|it| resolved(&folder, &[it]));
        for key in ["stem", "prefix", "timing", "gpio", "init", "waivers"] {
            assert_eq!(example[key], built_in[key], "{name}: {key}");
        }
    }
}
