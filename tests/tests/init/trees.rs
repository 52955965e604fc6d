//! Rockchip's and Qualcomm's device trees.

use panel_gen_tests::Sandbox;
use serde_json::Value;

use crate::{link, listing, resolved, steps};

pub const TIMING: &str = "t0: timing0 { clock-frequency = <40000000>;
    hactive = <720>; hfront-porch = <80>; hsync-len = <20>; hback-porch = <60>;
    vactive = <720>; vfront-porch = <20>; vsync-len = <4>; vback-porch = <12>; };";

pub const ROCKCHIP: &str = r#"compatible = "simple-panel-dsi"; dsi,lanes = <2>; dsi,format = <MIPI_DSI_FMT_RGB666_PACKED>;
    dsi,flags = <(MIPI_DSI_MODE_VIDEO | MIPI_DSI_MODE_LPM | MIPI_DSI_MODE_EOT_PACKET)>;
    prepare-delay-ms = <2>; reset-delay-ms = <10>; init-delay-ms = <30>; enable-delay-ms = <40>;
    disable-delay-ms = <50>; unprepare-delay-ms = <60>;
    panel-init-sequence = [29 00 03 B9 F1 12  23 00 02 CC 0B  15 00 02 36 00  05 FA 01 11  05 32 01 29];
    panel-exit-sequence = [05 14 01 28  05 78 01 10];"#;

const QUALCOMM: &str = r#"/dts-v1/; / { mdp { qcom,mdss_dsi_acme_video {
    qcom,mdss-dsi-panel-type = "dsi_video_mode"; qcom,mdss-dsi-panel-framerate = <60>;
    qcom,mdss-dsi-panel-width = <720>; qcom,mdss-dsi-panel-height = <1280>; qcom,mdss-dsi-bpp = <24>;
    qcom,mdss-dsi-h-front-porch = <50>; qcom,mdss-dsi-h-pulse-width = <10>; qcom,mdss-dsi-h-back-porch = <20>;
    qcom,mdss-dsi-v-front-porch = <12>; qcom,mdss-dsi-v-pulse-width = <2>; qcom,mdss-dsi-v-back-porch = <6>;
    qcom,mdss-dsi-traffic-mode = "burst_mode"; qcom,mdss-dsi-reset-sequence = <1 5>, <0 2>, <1 20>;
    qcom,mdss-dsi-lane-0-state; qcom,mdss-dsi-lane-1-state; qcom,mdss-dsi-lane-2-state;
    qcom,mdss-dsi-on-command-state = "dsi_hs_mode";
    qcom,mdss-dsi-on-command = [29 01 00 00 00 00 03 B9 F1 12  13 01 00 00 00 00 02 B6 09  09 01 00 00 05 00 01 00
                                15 01 00 00 00 00 03 36 08 00  05 01 00 00 78 00 02 11 00  05 01 00 00 00 00 01 29];
    qcom,mdss-dsi-off-command = [05 01 00 00 14 00 02 28 00];
}; }; };"#;

fn imported(name: &str, tree: &str) -> Value {
    let folder = Sandbox::new();
    folder.write(name, tree);
    folder.panel_gen(&["import", name, "-o", "a.ron"]).ok();
    resolved(&folder, "a.ron")
}

#[test]
fn a_rockchip_panel_is_read_whole_also_where_its_timing_stands_apart() {
    for tree in [
        format!("&dsi {{ panel@0 {{ {ROCKCHIP} display-timings {{ {TIMING} }}; }}; }};"),
        format!("&dsi_panel {{ {ROCKCHIP} }}; &disp_timings0 {{ native-mode = <&t0>; {TIMING} }};"),
    ] {
        let panel = imported("a.dtsi", &tree);
        assert_eq!(link(&panel), "2 Rgb666Packed SyncEvents false true true");
        assert_eq!(
            listing(&panel["init"]["commands"]),
            "B9 F1 12g, CC 0Bg, 36 00, 11 +250, 29 +50"
        );
        assert_eq!(listing(&panel["init"]["exit"]), "28 +20, 10 +120");
        assert_eq!(
            steps(&panel["power"]["on"]),
            "Supply VDD, +2000 Low RESET, +10000 High RESET, +30000 Init, Signals, +40000 Backlight"
        );
        assert_eq!(
            steps(&panel["power"]["off"]),
            "Backlight, +50000 Signals, Low RESET, Supply VDD"
        );
        assert_eq!(panel["power"]["off_time_us"], 60_000);
    }
}

#[test]
fn a_qualcomm_panel_has_its_driver_s_defaults_and_no_padding() {
    let panel = imported("a.dts", QUALCOMM);
    assert_eq!(panel["timing"]["pixel_clock_hz"], 800 * 1300 * 60);
    assert_eq!(link(&panel), "3 Rgb888 Burst false false false");
    assert_eq!(
        listing(&panel["init"]["commands"]),
        "B9 F1 12g, B6 09g +5, 36 08, 11 +120, 29"
    );
    assert_eq!(listing(&panel["init"]["exit"]), "28 +20");
    assert_eq!(
        steps(&panel["power"]["on"]),
        "High RESET, +5000 Low RESET, +2000 High RESET, +20000 Init"
    );
}

#[test]
fn check_holds_a_qualcomm_tree_against_a_panel() {
    let folder = Sandbox::new();
    let fewer_lanes = QUALCOMM.replace("qcom,mdss-dsi-lane-2-state;", "");
    folder.write("a.dts", QUALCOMM).write("b.dts", fewer_lanes);
    folder.panel_gen(&["import", "a.dts", "-o", "a.ron"]).ok();
    folder.panel_gen(&["check", "a.ron", "a.dts"]).ok();
    assert!(
        folder
            .panel_gen(&["check", "a.ron", "b.dts"])
            .exits(1)
            .stdout
            .contains("lanes")
    );
}
