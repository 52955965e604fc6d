//! Device trees and modelines.

use panel_core::{Bus, LvdsMapping};
use panel_gen_tests::Sandbox;

use crate::{assert_line, levels, numbers, resolve};

const BOARD: &str = r#"/dts-v1/;
/ {
    panel {
        compatible = "acme,l101", "panel-lvds";
        width-mm = <217>;
        height-mm = <136>;
        data-mapping = "jeida-24";
        panel-timing {
            clock-frequency = <60000000 71000000 80000000>;
            hactive = <1280>; hfront-porch = <10 50 90>; hsync-len = <30>; hback-porch = <90 80 20>;
            vactive = <800>; vfront-porch = <4>; vsync-len = <5>; vback-porch = <14>;
        };
    };
    lcdc {
        compatible = "acme,lcdc";
        display-timings {
            small {
                clock-frequency = <6500000>;
                hactive = <320>; hfront-porch = <0>; hsync-len = <31>; hback-porch = <61>;
                vactive = <240>; vfront-porch = <6>; vsync-len = <2>; vback-porch = <15>;
                hsync-active = <1>; vsync-active = <0>; de-active = <0>; pixelclk-active = <0>;
            };
            unclocked {
                clock-frequency = <0>;
                hactive = <320>; hfront-porch = <1>; hsync-len = <1>; hback-porch = <1>;
                vactive = <240>; vfront-porch = <1>; vsync-len = <1>; vback-porch = <1>;
            };
        };
    };
};
"#;

#[track_caller]
fn assert_imports_board(folder: &Sandbox, file: &str) {
    let run = folder.panel_gen(&["import", file, "--out-dir", "out"]);
    run.says("left out /lcdc/display-timings/unclocked")
        .says("its pixel clock is 0")
        .exits(0);
    assert_eq!(folder.list("out"), ["board-small.ron", "l101.ron"]);

    let lvds = resolve(folder, "out/l101.ron", &[]);
    assert_eq!(
        numbers(&lvds.timing),
        (71_000_000, [1280, 50, 30, 80], [800, 4, 5, 14])
    );
    assert_eq!(lvds.bus, Some(Bus::Lvds(LvdsMapping::Jeida24)));
    assert_eq!(
        lvds.active_area
            .map(|size| (size.width.mm(), size.height.mm())),
        Some((217, 136))
    );
    assert_line(
        &folder.read("out/l101.ron"),
        &["Clock", "min: \"60\"", "max: \"80\""],
    );
    assert_line(
        &folder.read("out/l101.ron"),
        &["location: \"/panel/panel-timing\""],
    );

    let small = resolve(folder, "out/board-small.ron", &[]);
    assert_eq!(
        numbers(&small.timing),
        (6_500_000, [320, 0, 31, 61], [240, 6, 2, 15])
    );
    assert_eq!(levels(&small), [true, false, false, false]);
}

#[test]
fn each_timing_of_a_tree_is_a_panel() {
    let folder = Sandbox::new();
    assert_imports_board(folder.write("board.dts", BOARD), "board.dts");
    assert!(
        folder
            .panel_gen(&[
                "import",
                "board.dts",
                "--compatible",
                "acme,l101",
                "-o",
                "-"
            ])
            .ok()
            .contains("part: \"L101\"")
    );
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn a_blob_gives_the_same_panels() {
    let folder = Sandbox::new();
    folder
        .write("board.dts", BOARD)
        .run("dtc", &["-o", "board.dtb", "board.dts"])
        .ok();
    assert_imports_board(&folder, "board.dtb");
}

#[test]
fn a_tree_with_no_usable_timing_writes_nothing() {
    let folder = Sandbox::new();
    let board = BOARD
        .replace("<6500000>", "<PIXEL_CLOCK>")
        .replace("<60000000 71000000 80000000>", "<71>");
    let run = folder
        .write("board.dts", board)
        .panel_gen(&["import", "board.dts"])
        .exits(1);
    run.says("PIXEL_CLOCK")
        .says("left out /panel/panel-timing")
        .says("board.dts:23:");
    assert_eq!(folder.list(""), ["board.dts"]);
}

#[test]
fn two_ports_make_a_dual_link_and_lanes_make_dsi() {
    let folder = Sandbox::new();
    let ports = "ports { port@0 { dual-lvds-odd-pixels; }; port@1 { dual-lvds-even-pixels; }; };";
    let import = |panel: &str| {
        let board = BOARD.replace("<60000000 71000000 80000000>", "<71000001>");
        folder.write(
            "a.dts",
            board.replace("panel-timing {", &format!("{panel} panel-timing {{")),
        );
        let arguments = [
            "import",
            "a.dts",
            "--compatible=acme,l101",
            "-o",
            "p.ron",
            "--force",
        ];
        folder.panel_gen(&arguments).ok();
        resolve(&folder, "p.ron", &[])
    };
    let dual = import(ports);
    assert_eq!(dual.bus, Some(Bus::DualLvds(LvdsMapping::Jeida24)));
    assert_eq!(
        numbers(&dual.timing),
        (71_000_001, [1280, 50, 30, 80], [800, 4, 5, 14])
    );
    let dsi = import("compatible = \"acme,l101\"; dsi,lanes = <4>;");
    assert_eq!(dsi.bus, Some(Bus::Dsi(4)));
    folder
        .panel_gen(&["generate", "p.ron", "-t", "dts", "-o", "-"])
        .exits(1)
        .says("DSI");
}

#[test]
fn a_polarity_that_the_driver_ignores_is_listed_and_one_that_it_may_ignore_is_assumed() {
    let folder = Sandbox::new();
    let import = |compatible: &str| {
        folder.write("a.dts", BOARD.replace("acme,lcdc", compatible));
        folder.panel_gen(&["import", "a.dts", "--force"]).ok();
        folder.read("a-small.ron")
    };
    assert_line(
        &import("acme,lcdc"),
        &["de: Assumed(ActiveLow", "driver is not known"],
    );
    let rockchip = import("simple-panel");
    assert_line(
        &rockchip,
        &["the DE polarity: Rockchip's driver does not read it"],
    );
    assert!(!rockchip.contains("de: "), "{rockchip}");
}

#[test]
fn a_timing_that_is_given_twice_is_one_panel() {
    let line = "\"a\" 9 480 488 493 536 272 279 282 294";
    let folder = Sandbox::new();
    folder.write(
        "modes",
        format!("xrandr --newmode {line}\nModeline {line}\n"),
    );
    folder.panel_gen(&["import", "modes", "-o", "p.ron"]).ok();
    let arguments = ["import", "modes", "--resolution=800x480"];
    folder.panel_gen(&arguments).exits(2);
}

#[test]
fn a_modeline_from_a_flag_or_a_file() {
    let line = "33.264 800 840 968 1056 480 490 492 525 +hsync -vsync";
    let folder = Sandbox::new();
    folder.panel_gen(&["import", "--modeline", line]).ok();
    folder
        .write("bare.txt", line)
        .panel_gen(&["import", "bare.txt"])
        .ok();
    folder.write(
        "xorg.conf",
        format!("Section \"Monitor\"\n  Modeline \"wvga\" {line}\nEndSection\n"),
    );
    folder
        .panel_gen(&["import", "xorg.conf", "--part", "Mine-7"])
        .ok();
    for file in ["800x480.ron", "bare.ron", "mine-7.ron"] {
        let panel = resolve(&folder, file, &[]);
        assert_eq!(
            numbers(&panel.timing),
            (33_264_000, [800, 40, 128, 88], [480, 10, 2, 33])
        );
        assert_eq!(levels(&panel)[..2], [true, false]);
    }
    assert_line(&folder.read("800x480.ron"), &["location:", line]);
    folder
        .panel_gen(&[
            "import",
            "--modeline",
            &format!("{line} interlace"),
            "-o",
            "-",
        ])
        .exits(1)
        .says("it is interlaced");
    folder
        .panel_gen(&["import", "--modeline", "33.264 800 840"])
        .exits(2);
}
