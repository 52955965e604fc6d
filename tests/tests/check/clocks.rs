//! The clock that the board makes of the one that is asked for.

use serde_json::json;

use super::*;

/// TCG104VGLABANN allows 22.66 to 27.69 MHz, and with these porches a line of at least 30 µs.
const PORCHES: [&str; 2] = ["--horizontal=640/50/96/48", "--vertical=480/11/2/32"];

fn divided(source: &str, clock: &str) -> Value {
    let flags = [
        "TCG104VGLABANN",
        "--controller=divider",
        "--source-clock",
        source,
        "--clock",
        clock,
    ];
    verdict(&Sandbox::new(), &[&flags[..], &PORCHES].concat())
}

#[test]
fn a_clock_that_the_board_cannot_make_is_a_violation() {
    // 100 MHz gives 25, and then 33.3 or 20.
    let verdict = divided("100MHz", "26MHz");
    assert_eq!(broken(&verdict), ["pixel clock"]);
    let violation = &verdict["violations"][0];
    assert_eq!(
        violation["found"],
        "26 MHz, of which the board makes 25 MHz"
    );
    assert_eq!(violation["owner"], "Controller");
    assert_eq!(
        verdict["nearest"]["changes"],
        json!(["clock-frequency = <25000000>;"])
    );
}

#[test]
fn rounding_counts_only_where_it_breaks_a_limit() {
    assert_eq!(divided("100MHz", "25.1MHz")["legal"], true);
    assert_eq!(divided("100MHz", "25.2MHz")["legal"], false);
    // 277 MHz gives 27.7, and 25.18.
    let verdict = divided("277MHz", "27.69MHz");
    assert_eq!(broken(&verdict), ["pixel clock"]);
    assert_has(&verdict["violations"][0]["symptom"], "27.69 MHz");
}

#[test]
fn zephyr_makes_its_own_clock_on_an_imx_rt() {
    let folder = Sandbox::new();
    folder.write(
        "a.overlay",
        "&lcdif { data-bus-width = \"18-bit\"; width = <640>; height = <480>; display-timings {
            compatible = \"zephyr,panel-timing\"; clock-frequency = <25180000>;
            hfront-porch = <16>; hsync-len = <96>; hback-porch = <48>;
            vfront-porch = <11>; vsync-len = <2>; vback-porch = <32>; }; };",
    );
    let unknown_chip = verdict(&folder, &["TCG104VGLABANN", "a.overlay"]);
    assert_has(
        &unknown_chip["not_judged"],
        "on the i.MX RT10xx it is 46.5 MHz",
    );
    let known = verdict(
        &folder,
        &["TCG104VGLABANN", "a.overlay", "--controller=imxrt-elcdif"],
    );
    assert_has(&known["violations"][0]["found"], "the board makes 46.5 MHz");
    assert_eq!(known["nearest"]["pixel_clock_hz"], 23_250_000);
}

#[test]
fn each_esp32_library_makes_the_clock_by_its_own_sum() {
    let porches = "hsync_front_porch = 50; hsync_pulse_width = 96; hsync_back_porch = 48; \
                   vsync_front_porch = 11; vsync_pulse_width = 2; vsync_back_porch = 32;";
    let made = |text: String| {
        let folder = Sandbox::new();
        folder.write("mine", text);
        let flags = [
            "--controller=esp32s3",
            "--resolution=640x480",
            "--clock=27.69MHz",
        ];
        let verdict = verdict(&folder, &[&["TCG104VGLABANN", "mine"][..], &flags].concat());
        let mut violations = verdict["violations"].as_array().unwrap().iter();
        let clock = violations.find(|violation| violation["owner"] == "Controller");
        clock.map(|violation| violation["bound"].as_u64().unwrap() / 1000)
    };
    // ESP-IDF truncates its fraction, and overshoots. LovyanGFX searches for the nearest one.
    let yaml = porches.replace(" =", ":").replace(';', ",");
    assert_eq!(made(format!("{{platform: st7701s, {yaml}}}")), Some(27_709));
    let fields = porches
        .replace("hsync", "c.hsync")
        .replace("vsync", "c.vsync");
    assert_ne!(
        made(format!("void f() {{ c.panel = &p; {fields} }}")),
        Some(27_709)
    );
}
