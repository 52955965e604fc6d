//! C files in the form of `panel-simple.c`.

use panel_core::Bus;
use panel_gen_tests::{Run, Sandbox};

use crate::{assert_line, levels, numbers, resolve};

const PANELS: &str = include_str!("panels.c");

fn import(text: &str, flags: &[&str]) -> (Sandbox, Run) {
    let folder = Sandbox::new();
    let run = folder
        .write("panels.c", text)
        .panel_gen(&[&["import", "panels.c", "--out-dir", "out"], flags].concat());
    (folder, run)
}

#[test]
fn every_compatible_gets_a_file_and_what_is_left_out_is_listed() {
    let (folder, run) = import(PANELS, &[]);
    assert_eq!(
        folder.list("out"),
        [
            "acme_dsi.ron",
            "acme_serial.ron",
            "grey-3_5.ron",
            "r800-2.ron",
            "r800.ron"
        ]
    );
    let run = run
        .says("left out acme,macro: `BORDER` is not a macro or a constant")
        .says("panels.c:63:22")
        .says("left out acme_branches: its values depend on the preprocessor")
        .says("left out acme_edid: it has no timing");
    assert_line(&folder.read("out/acme_dsi.ron"), &["bus: Dsi(4)"]);
    assert!(run.ok().ends_with("5 imported, 3 left out\n"));
    folder.panel_gen(&["lint", "out"]).ok();
    assert_line(
        &folder.read("out/r800-2.ron"),
        &["kernel_compatible: \"other,r800\""],
    );
}

#[test]
fn ranges_flags_size_and_delays_are_kept() {
    let (folder, _) = import(PANELS, &["--compatible", "acme,r800"]);
    assert_eq!(folder.list("out"), ["r800.ron"]);
    let (panel, ron) = (
        resolve(&folder, "out/r800.ron", &[]),
        folder.read("out/r800.ron"),
    );
    assert_eq!(
        numbers(&panel.timing),
        (30_500_000, [800, 0, 41, 30], [480, 7, 2, 20])
    );
    // The edge in `bus_flags` is the one that the driver passes on.
    assert_eq!(
        (levels(&panel), panel.bus),
        ([true, false, false, false], Some(Bus::Rgb888))
    );
    assert_eq!(
        panel
            .active_area
            .map(|size| (size.width.mm(), size.height.mm())),
        Some((150, 90))
    );
    assert_eq!(panel.power.off_time.map(|time| time.us()), Some(400_000));
    for parts in [
        &["Clock", "min: \"20\"", "max: \"40\""][..],
        &[
            "HBackPorch",
            "min: \"70\"",
            "max: \"1\"",
            "descending: true",
        ],
        &["VBackPorch", "exactly: \"20\""],
        &["// The source's 9 / 7 / 40 is in no order"],
        &["OnDelay(Signals, Backlight)", "min: \"120\""],
        &["DISPLAY_FLAGS_PIXDATA_POSEDGE, which contradicts"],
        &["DRM_BUS_FLAG_SHARP_SIGNALS"],
        &[".delay.hpd_absent = 9"],
        &["location: \"struct panel_desc acme_ranges\""],
    ] {
        assert_line(&ron, parts);
    }
}

#[test]
fn several_modes_a_sync_of_0_and_rare_buses() {
    let (folder, _) = import(PANELS, &[]);
    let first = resolve(&folder, "out/grey-3_5.ron", &[]);
    assert_eq!(
        numbers(&first.timing),
        (6_240_000, [320, 30, 0, 50], [240, 5, 3, 12])
    );
    assert_eq!(
        (levels(&first), first.bus),
        ([false, true, true, true], Some(Bus::Gray8))
    );
    let second = resolve(&folder, "out/grey-3_5.ron", &[("variant", "50hz")]);
    assert_eq!(
        numbers(&second.timing),
        (5_200_000, [320, 20, 10, 50], [240, 5, 3, 12])
    );
    let serial = resolve(&folder, "out/acme_serial.ron", &[]);
    assert_eq!(
        (serial.timing, serial.bus),
        (first.timing, Some(Bus::SerialRgb888))
    );
}

#[test]
fn a_named_panel_that_is_unknown_or_cannot_be_imported_is_an_error() {
    import(PANELS, &["--compatible", "acme,r80"])
        .1
        .exits(2)
        .says("did you mean `acme,r800`?");
    import(PANELS, &["--compatible", "grey-3.5"])
        .1
        .exits(2)
        .says("did you mean `acme,grey-3.5`?");
    import(PANELS, &["--part", "X"])
        .1
        .exits(2)
        .says("--part takes one panel, and there are 5");
    for (from, to, why) in [
        (
            ".htotal = 400",
            ".htotal = 349",
            "`.htotal` is less than the position before it",
        ),
        (".clock = 5200", ".clock = 0", "its pixel clock is 0"),
        (
            ".clock = 5200",
            ".clock = 5200 / 0",
            "is not plain arithmetic",
        ),
        (".clock = 5200", ".clock = 4294968", "is too high"),
        (
            "DRM_MODE_FLAG_PVSYNC",
            "DRM_MODE_FLAG_INTERLACE",
            "it is interlaced",
        ),
        (
            "ARRAY_SIZE(acme_modes)",
            "3",
            "more than `acme_modes` holds",
        ),
        (
            "acme_macro_mode = {",
            "acme_modes = {",
            "`acme_modes` is defined twice",
        ),
    ] {
        let (folder, run) = import(
            &PANELS.replace(from, to),
            &["--compatible", "acme,grey-3.5"],
        );
        run.exits(1).says(why);
        assert!(folder.list("out").is_empty());
    }
}

#[test]
fn a_cut_or_unrelated_file_is_refused() {
    let cut = |at: &str| &PANELS[..PANELS.find(at).unwrap()];
    import(cut(".clock = 5200"), &[])
        .1
        .exits(2)
        .says("is the file cut?")
        .says("panels.c:34:");
    import(cut("descends"), &[])
        .1
        .exits(2)
        .says("this comment is never closed");
    import(&PANELS.repeat(400), &[])
        .1
        .exits(2)
        .says("a C file is at most 1 MiB");
    import("int main(void) { return 0; }", &[])
        .1
        .exits(2)
        .says("`struct panel_desc`");
}
