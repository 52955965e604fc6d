//! The link without a host: its fields, the board's choices, and its way into each output.

use panel_core::{DsiFormat, DsiMode};
use panel_gen_tests::Sandbox;
use panel_macros::panel;
use serde_json::json;

use crate::{Panel, WAVESHARE, run};

const STATED: Panel = Panel {
    interface: "dsi: (format: Rgb565, mode: SyncPulses, eot: false, continuous_clock: false, \
                low_power_commands: Assumed(true, \"a guess\"))",
    ..WAVESHARE
};

#[test]
fn what_the_file_leaves_out_is_assumed_and_no_polarity_is_asked_for() {
    WAVESHARE.run("lint a.ron").clean();
    let shown = WAVESHARE.run("show a.ron --json").json();
    let (dsi, assumed) = (&shown["resolved"]["dsi"], &shown["resolved"]["assumptions"]);
    // 52 MHz x 24 bits / 2 lanes
    assert_eq!(dsi["lane_rate_bps"], 624_000_000);
    assert_eq!(dsi["lanes"], 2);
    assert_eq!(assumed.as_array().unwrap().len(), 1);
    assert_eq!(
        assumed[0]["subject"],
        "the DSI pixel format is rgb888; the DSI video mode is burst; EoT packets are sent; the \
         DSI clock is continuous; commands go in low power"
    );
}

#[test]
fn a_stated_link_reaches_c_and_the_hdls() {
    let assumed = &STATED.solved("")["assumptions"];
    let guess =
        json!({"basis": "Assumed", "subject": "commands go in low power", "why": "a guess"});
    assert_eq!(*assumed, json!([guess]));
    for target in ["c", "verilog", "systemverilog", "vhdl"] {
        let line = format!("generate a.ron --target {target} -o -");
        let text = STATED.run(&line).ok();
        let value = |name: &str| {
            let (_, rest) = text.split_once(&format!("DSI_{name} ")).unwrap();
            let mut words = rest.split(|c: char| !c.is_ascii_alphanumeric());
            let is_value = |word: &&str| word.parse::<u32>().is_ok();
            words.find(is_value).unwrap().to_owned()
        };
        // 52 MHz x 16 bits / 2 lanes
        let numbers = ["LANES", "LANE_RATE_KBPS", "BITS_PER_PIXEL"].map(value);
        assert_eq!(numbers, ["2", "416000", "16"], "{target}");
        if target == "c" {
            let flags = [
                "BURST",
                "SYNC_PULSES",
                "EOT",
                "CONTINUOUS_CLOCK",
                "LOW_POWER_COMMANDS",
            ];
            assert_eq!(flags.map(value), ["0", "1", "0", "0", "1"]);
        }
    }
    let sheet = STATED.run("generate a.ron --target html -o -").ok();
    assert!(sheet.contains("416 Mbps") && sheet.contains("sync-pulses"));
    let modeline = STATED.run("generate a.ron --target modeline -o -").ok();
    assert!(modeline.contains("2 lanes at 416 Mbps"), "{modeline}");
}

#[test]
fn the_macro_has_the_link_of_the_ls029b3sx02() {
    let own = panel!(LS029B3SX02, warnings = "hide").dsi.unwrap();
    assert_eq!((own.lanes, own.lane_rate.bps()), (4, 780_000_000));
    assert_eq!((own.format, own.mode), (DsiFormat::Rgb888, DsiMode::Burst));
    assert_eq!(own.lane_rate_limits.max.unwrap().kbps(), 803_400);
    let chosen = panel!(
        LS029B3SX02,
        lanes = "4",
        lane_rate = "800Mbps",
        warnings = "hide"
    );
    assert_eq!(chosen.dsi.unwrap().lane_rate.kbps(), 800_000);
    assert_eq!(panel!(TCG104VGLABANN).dsi, None);
}

#[test]
fn a_board_chooses_the_lanes_the_rate_and_the_format() {
    let folder = WAVESHARE.folder();
    let fields = "lanes: 1, lane_rate: \"0.9 Gbps\", dsi: (format: Rgb565)";
    folder.write("b.ron", format!("(format: 1, panel: \"a.ron\", {fields})"));
    let shown = run(&folder, "show b.ron --json").says("described for 2 lanes");
    let resolved = &shown.json()["resolved"];
    assert_eq!(resolved["bus"], json!({"Dsi": 1}));
    assert_eq!(resolved["dsi"]["lane_rate_bps"], 900_000_000);
    assert_eq!(resolved["dsi"]["format"], "Rgb565");
}

#[test]
fn lanes_that_the_panel_lacks_are_refused() {
    WAVESHARE.refused("--lanes 4").says("it has 2 lanes");
    let listed = Panel {
        interface: "dsi: (lanes: [2, 4])",
        ..WAVESHARE
    };
    assert_eq!(
        listed.solved("--lanes 4")["dsi"]["lane_rate_bps"],
        312_000_000
    );
    listed.refused("--lanes 3").says("it takes 2 or 4 lanes");
    for flags in [
        "--lanes 0",
        "--lanes 8",
        "--lane-rate 450MHz",
        "--lane-rate 900",
        "--lane-rate 9Mbps",
    ] {
        WAVESHARE.run(&format!("show a.ron {flags}")).exits(2);
    }
    for flags in [
        "--lanes 2",
        "--lane-rate 900Mbps",
        "--controller rockchip-dsi",
    ] {
        let line = format!("show TCG104VGLABANN {flags}");
        run(&Sandbox::new(), &line).exits(1).says("not a DSI panel");
    }
}

#[test]
fn a_link_that_cannot_carry_the_picture_says_what_would_fit() {
    WAVESHARE
        .refused("--lanes 1 --lane-rate 1000Mbps")
        .says("takes 1248 Mbps a lane")
        .says("a lane rate of 1248 Mbps would fit")
        .says("2 lanes would fit")
        .says("rgb565 would fit")
        .says("a pixel clock of 41.666666 MHz would fit");
    let limited = Panel {
        rows: "(of: LaneRate, min: 80, max: 600, unit: \"Mbps\")",
        ..WAVESHARE
    };
    limited.refused("").says("MY070 takes at most 600 Mbps");
    limited
        .refused("--lane-rate 700Mbps")
        .says("at most 600 Mbps a lane, not 700");
    // A row allows a lower clock: 600 Mbps x 2 lanes / 24 bits.
    let with_floor = Panel {
        rows: "(of: LaneRate, max: 600, unit: \"Mbps\"), (of: Clock, min: 45, unit: \"MHz\")",
        ..WAVESHARE
    };
    assert_eq!(
        with_floor.solved("")["timing"]["pixel_clock_hz"],
        50_000_000
    );
    with_floor.refused("--clock 52MHz").says("cannot carry");
}

#[test]
fn a_limit_on_the_rate_can_be_waived() {
    let panel = Panel {
        rows: "(of: LaneRate, symbol: \"BR\", max: 500, unit: \"Mbps\")",
        ..WAVESHARE
    };
    panel.refused("").says("at most 500 Mbps");
    assert_eq!(
        panel.solved("--waive BR")["dsi"]["lane_rate_bps"],
        624_000_000
    );
    let header = panel.run("generate a.ron --target c -o - --waive BR").ok();
    assert!(header.contains("Waived: BR: the lane rate need not be at most 500 Mbps"));
}

#[test]
fn diff_holds_one_panels_link_against_anothers() {
    let other = Panel {
        interface: "dsi: (format: Rgb565, mode: Burst)",
        rows: "(of: LaneRate, max: 400, unit: \"Mbps\"), (of: Clock, min: 40, unit: \"MHz\")",
        ..WAVESHARE
    };
    let folder = STATED.folder();
    folder.write("b.ron", other.text());
    let report = run(&folder, "diff a.ron b.ron").exits(1).stdout;
    for text in ["416 Mbps", "at most 400 Mbps", "sync-pulses"] {
        assert!(report.contains(text), "no `{text}` in {report}");
    }
}

#[test]
fn what_is_out_of_scope_is_refused_by_name() {
    let with = |interface| Panel {
        interface,
        ..WAVESHARE
    };
    with("dsi: (mode: Command)")
        .refused("")
        .says("command mode");
    with("dsi: (compressed: true)").refused("").says("(DSC)");
    let on = |lanes| Panel { lanes, ..WAVESHARE };
    on(8)
        .refused("--controller rockchip-dsi")
        .says("two links are not supported");
    on(0)
        .refused("--controller rockchip-dsi")
        .says("does not say how many DSI lanes");
    WAVESHARE
        .refused("--controller rockchip-dsi --wiring rgb888")
        .says("bridge chips are not supported");
    let rgb = run(&Sandbox::new(), "show TCG104VGLABANN --wiring dsi-2");
    rgb.exits(1).says("bridge chips");
}

#[test]
fn a_panel_without_one_direct_link_still_has_its_timing() {
    let on = |lanes| Panel { lanes, ..WAVESHARE };
    let bridged = "--controller raspberry-pi-5 --wiring rgb888";
    for solved in [
        on(0).solved(""),
        on(8).solved(""),
        WAVESHARE.solved(bridged),
    ] {
        assert_eq!(solved["timing"]["pixel_clock_hz"], 52_000_000);
        assert_eq!(solved["dsi"], json!(null));
        assert_eq!(solved["assumptions"], json!([]));
    }
    assert_eq!(on(0).solved("--lanes 4")["dsi"]["lanes"], 4);
}
