//! What generated drivers do on the wires, against what their files say.

use panel_gen_tests::Sandbox;

use super::bench::{Bench, Log};
use crate::{DSI, st7701s};

pub const RESET: &str = r#"reset_gpio: (controller: "@", line: 4)"#;

/// `host.c` samples these lines as an SPI bus. Its clock is any line from 15 on.
pub fn plain_spi(clock: u8) -> String {
    format!(
        r#"spi: (select_gpio: (controller: "@", line: 13), data_gpio: (controller: "@", line: 14),
            clock_gpio: (controller: "@", line: {clock}))"#
    )
}

#[test]
#[ignore = "needs QEMU and the kernel's headers: run tests/run --full"]
fn each_bus_keeps_its_steps_its_waits_and_its_commands() {
    let sandbox = Sandbox::new();
    let (start, end) = (
        DSI.find("    electrical:").unwrap(),
        DSI.find("    init:").unwrap(),
    );
    let bare = DSI
        .replace(&DSI[start..end], "")
        .replace("wait_ms: 25,", "");
    sandbox
        .write("sheets/dsi.ron", DSI)
        .write("sheets/bare.ron", bare);

    let mut bench = Bench::new(&sandbox);
    let rails = r#"supplies: {"IOVCC": "@_rail0", "VCI": "@_rail1", "AVDD": "@_rail2"}"#;
    let standby = r#"gpios: {"STBYB": (controller: "@", line: 5)}"#;
    bench.add(
        "dsi",
        r#"panel: "sheets/dsi.ron""#,
        &format!("{rails}, {RESET}, {standby}"),
    );
    // AVDD comes on before the video, and still goes off before it ends.
    let early = DSI.replace("Init, Signals,", r#"Supply("AVDD"), Init, Signals,"#);
    let early = early.replace(r#"Supply("AVDD"), High("STBYB")"#, r#"High("STBYB")"#);
    sandbox.write(
        "sheets/early.ron",
        early.replace(
            r#"(Signals, Supply("AVDD"))"#,
            r#"(Signals, High("STBYB"))"#,
        ),
    );
    bench.add("early", r#"panel: "sheets/early.ron""#, rails);
    let link = "dsi: (format: Rgb888, mode: Burst, eot: true, continuous_clock: true, low_power_commands: false)";
    let enable = r#"supply: "@_rail0", enable_gpio: (controller: "@", line: 5)"#;
    bench.add(
        "bare",
        &format!(r#"panel: "sheets/bare.ron", {link}"#),
        &format!("{enable}, {RESET}"),
    );

    let dc = r#"spi: (attach: "@_spi0", select: 1, dc_gpio: (controller: "@", line: 6))"#;
    for (name, bus, parent) in [
        ("toggled", "Spi3Wire", plain_spi(15).as_str()),
        ("packed", "Spi3Wire", r#"spi: (attach: "@_spi0")"#),
        ("four", "Spi4Wire", dc),
        ("two", "I2c(0x3C)", r#"i2c: "@_i2c0""#),
    ] {
        let rails = r#"supplies: {"VDDI": "@_rail0", "VDD": "@_rail1"}"#;
        bench.add(name, &st7701s(bus), &format!("{rails}, {RESET}, {parent}"));
    }
    let rails =
        r#"supplies: {"DVDD": "@_rail0", "VGL": "@_rail1", "AVDD": "@_rail2", "VGH": "@_rail3"}"#;
    bench.add("rails", r#"panel: "AT070TN92""#, rails);

    let whole = bench.run();
    let log = |name| Log::of(&whole, name);
    dsi_with_every_step(&log("dsi"));
    dsi_with_no_power_steps(&log("bare"));
    // Linux calls `disable` after the failing `prepare` too, and warns if that unbalances a rail.
    assert_eq!(
        log("early").starting("gpio2"),
        ["gpio2 1", "gpio2 0"].repeat(3)
    );
    for name in ["toggled", "packed"] {
        st7701s_sends(
            &log(name).on_three_wires(),
            "words c0a d80 d01 d02 d03 d04 d05 d06 dff; words c2c da5; +30 words c11; +120 words c29",
            "words c28; words c10",
        );
    }
    st7701s_sends(
        &log("four"),
        "bytes 0a; gpio6 1; bytes 80010203040506ff; gpio6 0; bytes 2c; gpio6 1; bytes a5;
         +30 gpio6 0; bytes 11; +120 bytes 29",
        "bytes 28; bytes 10",
    );
    st7701s_sends(
        &log("two"),
        "write 3c 0a80010203040506ff; write 3c 2ca5; +30 write 3c 11; +120 write 3c 29",
        "write 3c 28; write 3c 10",
    );
    four_rails_and_no_commands(&log("rails"));
}

const DSI_INIT: &str = "packet lp 39 b9f11283; packet lp 13 b0; packet lp 23 b15a;
    +12 packet lp 29 e00102030405060708090a0b0c0d0e0f1011; packet lp 15 3a66; packet lp 05 11; +120 packet lp 05 29";
const DSI_EXIT: &str = "packet lp 05 28; +50 packet lp 29 c10001; packet lp 05 10";

fn dsi_with_every_step(log: &Log) {
    // Packed RGB666 is format 2. The flags are video, sync pulses, no EoT, a clock that stops, and
    // low power: the bits 0, 2, 9, 10 and 11.
    assert_eq!(log.starting("attach"), ["attach 2 2 e05"]);
    assert_eq!(
        log.starting("mode")[0],
        "mode 60000 720 760 768 800 1280 1294 1298 1310"
    );
    assert_eq!(
        log.starting("info")[0],
        "info 62x110 sync 0 format 0 flags 0"
    );
    // IOVCC rises for 40 ms, and the sequence has a first wait of 25 ms. Six frames are 104.8 ms.
    let power_up = "link 1; gpio0 1; +70 gpio1 1; +15 gpio4 1; gpio4 0; +9 gpio4 1";
    for cycle in [0, 2] {
        log.cycle(cycle).is(&format!(
            "{power_up}; +135 {DSI_INIT}; +60 video 1; +45 gpio2 1; gpio5 1; +104.8 backlight 1; off;
             backlight 0; {DSI_EXIT}; +80 gpio5 0; +55 gpio2 0; +65 video 0;
             +35 gpio4 0; +75 gpio1 0; gpio0 0; +200 link 0; end"
        ));
    }
    // After a packet has failed, no other is sent, and the power goes off again.
    let Log(mut failing) = log.cycle(1);
    failing.truncate(11);
    Log(failing).is(&format!(
        "{power_up}; +135 packet lp 39 b9f11283; gpio4 0; gpio1 0; gpio0 0; video 1"
    ));
}

fn dsi_with_no_power_steps(log: &Log) {
    // RGB888 is format 0, and the flags are video and burst.
    assert_eq!(log.starting("attach"), ["attach 2 0 3"]);
    let steps = format!(
        "link 1; gpio0 1; gpio5 1; +10 gpio4 1; +120 {DSI_INIT}; video 1; backlight 1; off;
         backlight 0; {DSI_EXIT}; +80 video 0; gpio4 0; gpio5 0; gpio0 0; link 0; end"
    );
    log.cycle(0).is(&steps.replace(" lp ", " hs "));
}

/// The sheet asks for 10 us of reset, 120 ms after it, and 120 ms from the last reset to VDD's end.
fn st7701s_sends(log: &Log, init: &str, exit: &str) {
    // Both syncs are active low. RGB666_1X18 is 0x1009. DE is active high, and the controller drives
    // the data and the syncs on the falling edge: the bits 1, 3 and 7.
    assert_eq!(
        log.starting("info")[0],
        "info 0x0 sync a format 1009 flags 8a"
    );
    log.cycle(0).is(&format!(
        "gpio0 1; gpio1 1; +0.01 gpio4 1; +120 {init}; link 1; video 1; backlight 1; off;
         backlight 0; {exit}; +40 video 0; link 0; gpio4 0; +120 gpio1 0; gpio0 0; end"
    ));
}

/// Section 3.2 of its sheet. DVDD rises for 20 ms, and VCOM, which has no place there, is not switched.
fn four_rails_and_no_commands(log: &Log) {
    log.cycle(0).is(
        "gpio0 1; +40 gpio1 1; +5 gpio2 1; +5 gpio3 1; +10 link 1; video 1; backlight 1; off;
         backlight 0; video 0; link 0; +10 gpio3 0; gpio2 0; +10 gpio1 0; +20 gpio0 0; end",
    );
}
