//! The targets that are a few lines of text: `modeline`, `raspberry-pi` and `linux-panel-simple`.

use std::collections::BTreeMap;

use panel_gen_tests::Sandbox;

use crate::{KYOCERA, generate, wires, with_sheet};

fn code(text: &str) -> Vec<&str> {
    text.lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .collect()
}

#[test]
fn a_modeline_has_the_exact_clock_and_the_sync_polarities() {
    let vga = generate(&Sandbox::new(), "modeline", &["TCG104VGLABANN"]).clean();
    assert_eq!(
        code(&vga),
        [r#"Modeline "640x480_59.95" 25.18 640 656 752 800 480 491 493 525 -hsync -vsync"#]
    );
    for wire in wires() {
        let [h, v, ..] = wire.map(|high| if high { '+' } else { '-' });
        let expected = format!(
            r#"Modeline "480x272_58.71" 9.009 480 488 492 531 272 277 279 289 {h}hsync {v}vsync"#
        );
        assert_eq!(
            code(&generate(&with_sheet("", wire), "modeline", &["mine.ron"]).ok()),
            [expected]
        );
    }
}

/// The parameters that `config.txt` gives to vc4-kms-dpi-generic. A flag has an empty value.
fn pi_parameters(sandbox: &Sandbox, arguments: &[&str]) -> BTreeMap<String, String> {
    let config = generate(sandbox, "raspberry-pi", arguments).ok();
    let lines = code(&config);
    assert!(
        lines.iter().all(|line| line.len() < 80),
        "the firmware cuts long lines:\n{config}"
    );
    let [first, middle @ .., "dtoverlay="] = &lines[..] else {
        panic!("{config}")
    };
    let lists = middle
        .iter()
        .map(|line| line.strip_prefix("dtparam=").unwrap());
    let lists = lists.chain(
        first
            .strip_prefix("dtoverlay=vc4-kms-dpi-generic")
            .unwrap()
            .strip_prefix(','),
    );
    let pairs = lists
        .flat_map(|list| list.split(','))
        .map(|item| item.split_once('=').unwrap_or((item, "")));
    pairs
        .map(|(name, value)| (name.to_owned(), value.to_owned()))
        .collect()
}

#[test]
fn a_pi_gets_every_number_and_nothing_else() {
    let found = pi_parameters(&Sandbox::new(), &["TCG121SVLPBANN"]);
    let found: Vec<String> = found
        .iter()
        .map(|(name, value)| format!("{name}={value}"))
        .collect();
    assert_eq!(
        found.join(" "),
        "clock-frequency=40000000 hactive=800 hbp=88 height-mm=185 hfp=40 hsync=128 hsync-invert= \
         vactive=600 vbp=23 vfp=1 vsync=4 vsync-invert= width-mm=246"
    );
}

#[test]
fn a_pi_inverts_what_is_not_high_or_sampled_on_the_falling_edge() {
    for wire in wires() {
        let found = pi_parameters(&with_sheet("Rgb666", wire), &["mine.ron"]);
        assert_eq!(
            ["hsync", "vsync", "de", "pixclk"]
                .map(|name| !found.contains_key(&format!("{name}-invert"))),
            wire
        );
    }
}

#[test]
fn a_pi_drives_the_wiring_or_else_the_bus() {
    for (bus, flags, format) in [
        ("Rgb565", &[][..], "rgb565"),
        ("Rgb666Padded", &[], "rgb666-padhi"),
        ("Rgb888", &[], "rgb888"),
        ("Rgb888", &["--wiring", "rgb565"], "rgb565"),
        ("", &["--wiring", "rgb888"], "rgb888"),
        ("Lvds(Vesa24)", &["--wiring", "rgb888"], "rgb888"),
    ] {
        let found = pi_parameters(&with_sheet(bus, KYOCERA), &[&["mine.ron"], flags].concat());
        assert_eq!(
            found
                .keys()
                .filter(|name| name.starts_with("rgb"))
                .collect::<Vec<_>>(),
            [format]
        );
    }
    for bus in ["", "Gray8", "SerialRgb888", "Lvds(Vesa24)"] {
        generate(&with_sheet(bus, KYOCERA), "raspberry-pi", &["mine.ron"])
            .exits(1)
            .says("--wiring");
    }
}

/// The entry from its `panel_desc` on, without white space.
fn panel_desc(sandbox: &Sandbox, arguments: &[&str]) -> String {
    let entry = generate(sandbox, "linux-panel-simple", arguments).ok();
    entry
        .split_once("struct panel_desc")
        .unwrap()
        .1
        .split_whitespace()
        .collect()
}

#[test]
fn a_panel_desc_has_the_datasheets_delays() {
    for (panel, delays) in [
        // The rise t1, then t5, t6 and t4.
        (
            "TCG121SVLPBANN",
            ".prepare=10,.enable=200,.disable=200,.unprepare=1000,",
        ),
        // t1; t5 and the rise of the LEDs' rail, tA; t6; t4.
        (
            "N156HGE",
            ".prepare=10,.enable=210,.disable=200,.unprepare=500,",
        ),
        // The rise of DVDD, DVDD to VGL, VGL to VGH and VGH to data.
        ("AT070TN92", ".prepare=60,"),
        // Two rises and t2, t3 rounded up, and ten frames of 525 x 286 clocks at 9 MHz.
        ("LQ043T3DX02", ".prepare=70,.enable=1,.disable=167,"),
    ] {
        let desc = panel_desc(&Sandbox::new(), &[panel]);
        assert!(desc.contains(&format!(".delay={{{delays}}}")), "{desc}");
    }
    assert!(!panel_desc(&with_sheet("Rgb888", KYOCERA), &["mine.ron"]).contains(".delay"));
}

#[test]
fn a_panel_desc_has_the_bus_format_and_depth_that_the_kernel_pairs() {
    for (bus, flags, format, bpc, connector) in [
        ("Rgb565", &[][..], "RGB565_1X16", 6, "DPI"),
        ("Rgb666", &[], "RGB666_1X18", 6, "DPI"),
        ("Rgb666Padded", &[], "RGB666_1X24_CPADHI", 6, "DPI"),
        ("Rgb888", &[], "RGB888_1X24", 8, "DPI"),
        ("Rgb888", &["--wiring", "rgb666"], "RGB666_1X18", 6, "DPI"),
        ("Gray8", &[], "Y8_1X8", 8, "DPI"),
        ("SerialRgb888", &[], "RGB888_3X8", 8, "DPI"),
        ("SerialRgb888Delta", &[], "RGB888_3X8_DELTA", 8, "DPI"),
        ("Lvds(Jeida18)", &[], "RGB666_1X7X3_SPWG", 6, "LVDS"),
        ("Lvds(Jeida24)", &[], "RGB888_1X7X4_JEIDA", 8, "LVDS"),
        ("Lvds(Vesa24)", &[], "RGB888_1X7X4_SPWG", 8, "LVDS"),
    ] {
        let desc = panel_desc(&with_sheet(bus, KYOCERA), &[&["mine.ron"], flags].concat());
        let expected = format!(
            ".bpc={bpc},.size={{.width=95,.height=54,}},.bus_format=MEDIA_BUS_FMT_{format},"
        );
        assert!(
            desc.contains(&expected) && desc.contains(&format!("CONNECTOR_{connector},")),
            "{desc}"
        );
    }
    generate(
        &with_sheet("Lvds(Unknown)", KYOCERA),
        "linux-panel-simple",
        &["mine.ron"],
    )
    .exits(1)
    .says("mapping");
    let unknown = generate(
        &with_sheet("", KYOCERA),
        "linux-panel-simple",
        &["mine.ron"],
    )
    .says("no bus")
    .ok();
    assert!(!unknown.contains(".bus_format"));
}

/// `DISPLAY_FLAGS_*EDGE` name the edge that drives, and `DRM_BUS_FLAG_*_SAMPLE_*` the one that samples.
#[test]
fn a_panel_desc_has_each_polarity_in_both_sets_of_flags() {
    for wire @ [.., falling] in wires() {
        let entry = generate(
            &with_sheet("Rgb888", wire),
            "linux-panel-simple",
            &["mine.ron"],
        )
        .ok();
        let [h, v, de, _] = wire.map(|high| if high { "HIGH" } else { "LOW" });
        let [drive, sample] =
            [falling, !falling].map(|rising| if rising { "POSEDGE" } else { "NEGEDGE" });
        let words = entry.split([' ', ',', '\n']);
        let flags = words.filter_map(|word| {
            word.strip_prefix("DISPLAY_FLAGS_")
                .or(word.strip_prefix("DRM_BUS_FLAG_"))
        });
        assert_eq!(
            flags.collect::<Vec<_>>().join(" "),
            format!(
                "HSYNC_{h} VSYNC_{v} DE_{de} PIXDATA_{drive} SYNC_{drive} \
                 DE_{de} PIXDATA_SAMPLE_{sample} SYNC_SAMPLE_{sample}"
            )
        );
    }
}
