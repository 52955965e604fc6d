//! The ST7701S's registers against the panel. The values are from section 12.3.2 of its datasheet.

use panel_gen_tests::{Consumer, Run, Sandbox};

use crate::{COMMANDS, block, panel_with};

const BANK_1: &str = "(command: 0xFF, data: [0x77, 0x01, 0x00, 0x00, 0x11]),";

/// Lints the panel and its sequence, with pieces of the file replaced.
#[track_caller]
fn lint(edits: &[(&str, &str)]) -> Run {
    let mut text = panel_with(&block(COMMANDS));
    for (from, to) in edits {
        assert_eq!(text.matches(from).count(), 1, "{from}");
        text = text.replace(from, to);
    }
    Sandbox::new()
        .write("a.ron", text)
        .panel_gen(&["lint", "a.ron"])
}

fn rgb_control(data: &str) -> (&'static str, &str) {
    ("[0x00]", data)
}

#[test]
fn a_sequence_that_agrees_passes_in_silence() {
    lint(&[]).clean();
    // The back porch may include the sync pulse.
    lint(&[("0x0C, 0x06", "0x10, 0x06")]).clean();
    lint(&[("0x3B, 0x00", "0xE9, 0x03"), ("480, 480", "480, 854")]).clean();
    lint(&[("0x3B, 0x00", "0x3B, 0x03")]).clean();
    lint(&[("[0x60]", "[0x66]")]).clean();
    lint(&[rgb_control("[0x80, 38, 16]"), ("[SyncDe]", "[Sync]")]).clean();
    lint(&[
        rgb_control("[0x0F]"),
        ("hsync: ActiveLow", "hsync: ActiveHigh"),
        ("vsync: ActiveLow", "vsync: ActiveHigh"),
        ("de: ActiveHigh", "de: ActiveLow"),
        ("Rising", "Falling"),
    ])
    .clean();
}

#[test]
fn what_leaves_no_picture_is_an_error_at_its_command() {
    let error = |edits: &[(&str, &str)], line: u32, text: &str| {
        lint(edits)
            .exits(1)
            .says(&format!("a.ron:{line}:"))
            .says(text);
    };
    error(&[("0x3B", "0x63")], 21, "800 lines, but the panel has 480");
    error(&[("0x3B", "0x3A")], 21, "472 lines, but the panel has 480");
    error(&[rgb_control("[0x01]")], 23, "to DE active low");
    error(&[("[SyncDe]", "[Sync]")], 23, "to DE mode");
    let sync_mode = rgb_control("[0x80, 30, 12]");
    error(&[sync_mode, ("[SyncDe]", "[De]")], 23, "to sync mode");
    error(&[("[0x60]", "[0x05]")], 24, "does not define");
}

#[test]
fn what_working_boards_contradict_is_a_warning() {
    for (edit, text) in [
        (("0x3B", "0x3D"), "496 lines"),
        (("0x0C, 0x06", "0x0D, 0x06"), "vertical back porch of 13"),
        (("0x0C, 0x06", "0x0C, 0x02"), "vertical front porch of 2"),
        (rgb_control("[0x08]"), "to VSYNC active high"),
        (rgb_control("[0x04]"), "to HSYNC active high"),
        (rgb_control("[0x02]"), "to falling-edge sampling"),
        (rgb_control("[0x81, 30, 9]"), "vertical back porch of 9"),
        (rgb_control("[0x80]"), "horizontal back porch of 16"),
        (
            ("[0x60]", "[0x50]"),
            "16 bits a pixel, but the panel has 18",
        ),
    ] {
        lint(&[edit]).exits(0).says("warning: ").says(text);
    }
}

#[test]
fn the_last_value_in_the_right_bank_counts_or_else_the_reset_value() {
    let at_the_end = |commands: &str| {
        let last = "(command: 0x29),";
        lint(&[(last, &format!("{last} {commands}"))])
    };
    let lines = "(command: 0xC0, data: [0x63, 0x00]),";
    at_the_end(&format!("{BANK_1} {lines}")).clean();
    at_the_end(lines).exits(1).says("a.ron:26:");
    let after_reset = "without command 0xC0 (LNESET), reset sets the ST7701S to 864 lines";
    at_the_end("(command: 0x01),").exits(1).says(after_reset);
    lint(&[("0x10]", "0x11]")]).exits(1).says(after_reset);
}

#[test]
fn a_sequence_that_never_wakes_the_panel_is_warned_of_by_lint_and_in_what_is_generated() {
    let on = "(command: 0x29),";
    for (edit, missing) in [
        ((on, ""), "without 0x29 (display on)"),
        (("0x11,", "0x13,"), "without 0x11 (sleep out)\n"),
        ((on, "(command: 0x29), (command: 0x10),"), "without 0x11"),
        ((on, "(command: 0x29, data: [0x04]),"), "without 0x29"),
    ] {
        lint(&[edit]).exits(0).says("never wakes").says(missing);
    }
    lint(&[(on, "(command: 0x29, data: [0x00]),")]).clean();

    // On a page of the vendor's own, these two numbers are registers.
    let on_page_3 = "(command: 0xFF, data: [0x98, 0x81, 0x03]), (command: 0x11, data: [0x00]),
                     (command: 0x29, data: [0x00]),";
    let folder = Sandbox::new();
    folder.write("a.ron", panel_with(&block(on_page_3)));
    for target in ["c", "dts", "verilog", "esp-idf"] {
        let run = folder.panel_gen(&["generate", "a.ron", "--target", target, "-o", "-"]);
        assert!(run.says("never wakes").ok().contains("never wakes"));
    }
}

#[test]
fn a_named_chip_is_believed() {
    let with_chip = |chip: &str| {
        let named = format!("chip: {chip:?}, source:");
        lint(&[("0x3B", "0x63"), ("source:", &named)])
    };
    with_chip("GC9503V").clean();
    with_chip("st7701sn").exits(1).says("800 lines");
}

#[test]
fn a_board_s_sequence_stops_generate_and_the_macro_alike() {
    let consumer = Consumer::new();
    let wrong = block(&COMMANDS.replace("0x3B", "0x63"));
    let main = "const _: panel_core::Panel = panel_macros::panel!(\"board.ron\");\nfn main() {}";
    let folder = &consumer.folder;
    folder
        .write("a.ron", panel_with(&block(COMMANDS)))
        .write(
            "board.ron",
            format!("(format: 1, panel: \"a.ron\", {wrong})"),
        )
        .write("src/main.rs", main);
    for run in [
        folder.panel_gen(&["lint", "board.ron"]).exits(1),
        folder
            .panel_gen(&["generate", "board.ron", "--target", "c"])
            .exits(1),
        consumer.cargo(&["check"]).exits(101),
    ] {
        run.says("board.ron:3:1").says("800 lines");
    }
}
