//! `solve` on each host. The figures are worked out from the drivers' sources, and the panels are
//! shipped configurations.

use serde_json::{Value, json};

use crate::{Panel, WAVESHARE, run};

/// Raspberry Pi's 7-inch panel, from `panel-ilitek-ili9881c.c`.
const PI_7_INCH: Panel = Panel {
    size: (720, 1280),
    megahertz: "83.33",
    h: [239, 33, 50],
    v: [20, 2, 30],
    ..WAVESHARE
};

/// From `rk3568-evb.dtsi`.
const RK3568_EVB: Panel = Panel {
    size: (1080, 1920),
    lanes: 4,
    megahertz: "132",
    h: [15, 2, 30],
    v: [15, 2, 15],
    ..WAVESHARE
};

/// From `panel-elida-kd35t133.c`.
const KD35T133: Panel = Panel {
    size: (320, 480),
    lanes: 1,
    megahertz: "17",
    h: [130, 4, 130],
    v: [2, 1, 2],
    ..WAVESHARE
};

/// From the BSP of the STM32H747I-DISCO.
const OTM8009A: Panel = Panel {
    size: (800, 480),
    megahertz: "27.429",
    h: [34, 2, 34],
    v: [16, 1, 15],
    ..WAVESHARE
};

/// The lane rate, the clock and the horizontal porches that one behaviour of the host sends.
fn sent(solved: &Value, behaviour: usize) -> Value {
    let made = &solved["dsi"]["host"]["made"][behaviour];
    let (timing, h) = (&made["timing"], &made["timing"]["h"]);
    let porches = [&h["front_porch"], &h["sync"], &h["back_porch"]];
    json!([made["lane_rate_bps"], timing["pixel_clock_hz"], porches])
}

fn settings(solved: &Value, behaviour: usize) -> String {
    let all = solved["dsi"]["host"]["made"][behaviour]["settings"].as_array();
    let setting = |it: &Value| format!("{}={}", it["name"].as_str().unwrap(), it["value"]);
    all.unwrap()
        .iter()
        .map(setting)
        .collect::<Vec<_>>()
        .join(" ")
}

fn at(megahertz: &'static str, panel: Panel) -> Panel {
    Panel { megahertz, ..panel }
}

#[test]
fn the_esp32p4_gets_a_clock_that_both_behaviours_leave_alone() {
    let solved = WAVESHARE.solved("--controller esp32p4 --lane-rate 900Mbps");
    assert_eq!(solved["clocking"]["controller"], "esp32p4");
    assert_eq!(solved["timing"]["pixel_clock_hz"], 48_000_000);
    let expected = json!([900_000_000, 48_000_000, [160, 10, 160]]);
    assert_eq!(
        [sent(&solved, 0), sent(&solved, 1)],
        [expected.clone(), expected]
    );
    // A pixel is 900 / 8 / 48 = 2.34375 byte clocks. The newer HAL rounds 1354 of them, and the
    // older one adds up 23 + 375 + 2400 + 375.
    let counts = "DPI_DIV=5 VID_HSA_TIME=23 VID_HBP_TIME=375 VID_HLINE_TIME=3173";
    assert_eq!([settings(&solved, 0), settings(&solved, 1)], [counts; 2]);
    // The older HAL takes whole megahertz, so 240 / 7 is used only on request.
    let clock = |flags| at("34", WAVESHARE).solved(flags)["timing"]["pixel_clock_hz"].clone();
    assert_eq!(clock("--controller esp32p4"), 30_000_000);
    assert_eq!(clock("--controller esp32p4 --clock 34MHz"), 34_285_714);
}

#[test]
fn the_esp32p4_gets_a_rate_that_its_pll_makes() {
    // 48 MHz x 12 x 1.2 is 691.2.
    let solved = WAVESHARE.solved("--controller esp32p4");
    assert_eq!(solved["dsi"]["lane_rate_bps"], 700_000_000);
    // The rest of the link is the only one that it has.
    assert_eq!(solved["dsi"]["continuous_clock"], false);
    assert_eq!(
        solved["assumptions"][0]["subject"],
        "the DSI pixel format is rgb888"
    );
    let run = WAVESHARE.run("solve a.ron --json --controller esp32p4 --lane-rate 963Mbps");
    let solved = run.says("the lane rate is 960 Mbps, not 963").json();
    assert_eq!(solved["dsi"]["lane_rate_bps"], 960_000_000);
}

#[test]
fn the_esp32p4_refuses_what_it_lacks() {
    let refused = |panel: Panel, flags| panel.refused(&format!("--controller esp32p4 {flags}"));
    refused(RK3568_EVB, "").says("has only 2").says("--lanes 2");
    refused(RK3568_EVB, "--lanes 2").says("takes 1584 Mbps a lane, but esp32p4 makes at most 1500");
    refused(WAVESHARE, "--lane-rate 3Gbps").says("80 Mbps to 1500 Mbps");
    let with = |interface, rows| Panel {
        interface,
        rows,
        ..WAVESHARE
    };
    refused(with("dsi: (format: Rgb666)", ""), "").says("rgb888 or rgb565");
    let narrow = with("", "(of: Clock, min: 50, max: 55, unit: \"MHz\")");
    refused(narrow, "").says("48 MHz and 60 MHz");
    let events = with("dsi: (mode: SyncEvents)", "").run("solve a.ron --json --controller esp32p4");
    assert_eq!(
        events.says("always sends bursts").json()["dsi"]["mode"],
        "Burst"
    );
}

#[test]
fn the_pi_4_divides_3_ghz() {
    let solved = PI_7_INCH.solved("--controller raspberry-pi");
    assert_eq!(
        sent(&solved, 0),
        json!([1_000_000_000, 83_333_333, [239, 33, 50]])
    );
    // A mode of 83334 kHz would get 1500 Mbps.
    assert_eq!(solved["timing"]["pixel_clock_hz"], 83_333_000);
    at("90", PI_7_INCH)
        .refused("--controller raspberry-pi")
        .says("raspberry-pi makes at most 1000 Mbps");
    // 3000 / 4 / 12 is just below, and 3000 / 3 / 12 far above.
    let solved = at("63", PI_7_INCH).solved("--controller raspberry-pi");
    assert_eq!(
        sent(&solved, 0),
        json!([750_000_000, 62_500_000, [239, 33, 50]])
    );
    WAVESHARE
        .refused("--controller raspberry-pi --lane-rate 900Mbps")
        .says("works the lane rate out itself");
}

#[test]
fn the_pi_4_keeps_the_line_time_where_the_panel_allows_it() {
    // raspberrypi/linux#4729: 894 x 71428 / 70858 is 901.
    let panel = Panel {
        size: (800, 1280),
        lanes: 4,
        megahertz: "70.858",
        h: [45, 45, 4],
        ..PI_7_INCH
    };
    let solved = panel.run("solve a.ron --json --controller raspberry-pi");
    let solved = solved.says("Compute Module").json();
    assert_eq!(
        sent(&solved, 0),
        json!([428_571_428, 71_428_571, [52, 45, 4]])
    );
    assert_eq!(solved["timing"]["h"]["front_porch"], 52);
    let rows = "(of: HFrontPorch, max: 50, unit: \"pixel\")";
    let solved = Panel { rows, ..panel }.solved("--controller raspberry-pi");
    assert_eq!(
        sent(&solved, 0),
        json!([428_571_428, 71_428_571, [45, 45, 4]])
    );
    // It would divide by 18 / 4 = 4.
    let interface = "dsi: (format: Rgb666Packed)";
    let packed = Panel { interface, ..panel }.refused("--controller raspberry-pi");
    packed.says("cannot send rgb666-packed on 4 lanes");
}

#[test]
fn the_pi_5_takes_the_nearest_step_and_whole_byte_clocks() {
    // 624 Mbps is wanted, and 50 x 50 / 4 is nearest. A pixel is 1.5 byte clocks.
    let solved = WAVESHARE.solved("--controller raspberry-pi-5");
    assert_eq!(
        sent(&solved, 0),
        json!([625_000_000, 52_083_333, [160, 10, 160]])
    );
    assert_eq!(
        settings(&solved, 0),
        "PLL_M=50 PLL_N=4 VID_HSA_TIME=15 VID_HBP_TIME=240 VID_HLINE_TIME=2031"
    );
    // Nothing shows that this panel takes other porches, so the driver cuts 49.5 off.
    let solved = PI_7_INCH.solved("--controller raspberry-pi-5");
    assert!(settings(&solved, 0).contains("VID_HSA_TIME=49 "));
    let rows = "(of: HFrontPorch, min: 20, unit: \"pixel\"), (of: HSync, min: 2, unit: \"pixel\")";
    let solved = Panel { rows, ..PI_7_INCH }.solved("--controller raspberry-pi-5");
    let h = &solved["timing"]["h"];
    assert_eq!(h["total"], 1042);
    assert_eq!(h["sync"].as_u64().unwrap() % 2, 0);
}

#[test]
fn rockchips_two_kernels_add_their_margins() {
    // 132 x 6 x 10 / 9 and x 10 / 8. A sync of 2 is stretched to 3 byte clocks.
    let solved = RK3568_EVB.solved("--controller rockchip-dsi");
    assert_eq!(solved["dsi"]["lane_rate_bps"], 880_000_000);
    assert_eq!(
        sent(&solved, 0),
        json!([880_000_000, 132_000_000, [13, 4, 30]])
    );
    assert_eq!(
        sent(&solved, 1),
        json!([990_000_000, 132_000_000, [14, 3, 30]])
    );
    assert_eq!(
        settings(&solved, 0),
        "VID_HSA_TIME=3 VID_HBP_TIME=25 VID_HLINE_TIME=940"
    );
    let solved = KD35T133.solved("--controller rockchip-dsi-mainline");
    assert_eq!(
        sent(&solved, 0),
        json!([510_000_000, 17_000_000, [130, 4, 130]])
    );
    // The clock is rounded up to 18 MHz, and only mainline adds to a link without bursts.
    let interface = "dsi: (mode: SyncEvents)";
    let solved = Panel {
        interface,
        ..at("17.1", KD35T133)
    }
    .solved("--controller rockchip-dsi");
    assert_eq!(
        [&sent(&solved, 0)[0], &sent(&solved, 1)[0]],
        [432_000_000, 540_000_000]
    );
}

#[test]
fn rockchips_kernel_is_told_a_rate_that_the_panel_takes() {
    let rows = "(of: LaneRate, max: 850, unit: \"Mbps\")";
    let panel = Panel { rows, ..RK3568_EVB };
    let solved = panel.run("solve a.ron --json --controller rockchip-dsi");
    let solved = solved
        .says("under mainline Linux, the lane rate is 990 Mbps")
        .json();
    assert!(settings(&solved, 0).starts_with("rockchip,lane-rate=850 "));
    // 113 x 6 x 10 / 8 is 847.
    let refused = panel.refused("--controller rockchip-dsi-mainline");
    refused
        .says("takes 990 Mbps a lane")
        .says("113 MHz would fit");
}

#[test]
fn rockchip_gets_a_sync_that_it_need_not_stretch() {
    let rows = "(of: HFrontPorch, min: 4, unit: \"pixel\"), (of: HSync, min: 1, unit: \"pixel\"), \
                (of: HBackPorch, min: 4, unit: \"pixel\")";
    let solved = Panel { rows, ..RK3568_EVB }.solved("--controller rockchip-dsi");
    // 3 pixels are 2.5 byte clocks, which are rounded up to 3.
    assert_eq!(sent(&solved, 0)[2][1], 3);
    assert_eq!(solved["timing"]["h"]["sync"], 3);
    let cramped = Panel {
        h: [1, 1, 1],
        ..RK3568_EVB
    };
    let refused = cramped.refused("--controller rockchip-dsi");
    refused
        .says("a front porch of -5")
        .says("must be at least 6 pixels");
}

#[test]
fn the_stm32h7_gets_the_settings_of_sts_board() {
    let flags = "--controller stm32h7-dsi --source-clock 25MHz";
    let solved = OTM8009A.solved(&format!("{flags} --lane-rate 500Mbps"));
    assert_eq!(
        settings(&solved, 0),
        "PLLNDIV=100 PLLIDF=5 PLLODF=0 TXEscapeCkdiv=4 HorizontalSyncActive=4 \
         HorizontalBackPorch=77 HorizontalLine=1982"
    );
    // 27.429 x 12 x 1.2 is 394.98. The next step is 25 x 95 / 3 / 2, with the VCO at 1583 MHz.
    let solved = OTM8009A.solved(flags);
    assert_eq!(solved["dsi"]["lane_rate_bps"], 395_833_333);
    assert!(settings(&solved, 0).starts_with("PLLNDIV=95 PLLIDF=3 PLLODF=1 TXEscapeCkdiv=3 "));
    let header = OTM8009A
        .run(&format!("generate a.ron --target c -o - {flags}"))
        .ok();
    assert!(header.contains("MY070_DSI_HORIZONTAL_LINE "));
    let refused = OTM8009A.refused("--controller stm32h7-dsi --clock 27.429MHz");
    refused.says("needs a source clock");
}

#[test]
fn a_controller_file_of_ones_own_narrows_a_host() {
    let folder = RK3568_EVB.folder();
    let port = |lanes: u8| {
        let fields = "host: RockchipVendor, min_rate: \"80 Mbps\", max_rate: \"800 Mbps\"";
        format!(
            "(format: 1, controller: \"mine\", dsi: ({fields}, lanes: {lanes}, source: \"manual\"))"
        )
    };
    folder.write("four.ron", port(4)).write("five.ron", port(5));
    let solved = run(&folder, "solve a.ron --json --controller four.ron").json();
    assert_eq!(solved["dsi"]["lane_rate_bps"], 800_000_000);
    run(&folder, "lint five.ron")
        .exits(1)
        .says("1 to 4 data lanes");
}
