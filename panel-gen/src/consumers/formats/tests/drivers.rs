//! Device trees, as each driver reads them.

use super::*;

/// Stock VGA for a panel of the usual kind, by Linux's binding.
const LIST: &str = "display-timings { a { VGA;
    hsync-active = <0>; vsync-active = <0>; de-active = <1>; pixelclk-active = <1>; }; };";

/// `LIST;` stands for that list.
fn tree(text: &str) -> Result<Displays, Diagnostic> {
    read_source(&text.replace("LIST;", LIST))
}

fn zephyr(controller: &str, timing: &str) -> Result<Displays, Diagnostic> {
    tree(&format!(
        r#"&zephyr_lcdif {{ {controller} width = <640>; height = <480>; display-timings {{
            compatible = "zephyr,panel-timing"; VGA; /delete-property/ hactive; {timing}
            hsync-active = <1>; vsync-active = <0>; de-active = <1>;
            pixelclk-active = <1>; }}; }};"#
    ))
}

#[test]
fn each_driver_takes_the_polarities_from_its_own_properties() {
    let to_panel =
        "p { compatible = \"panel-dpi\"; LIST; port { e { remote-endpoint = <&out>; }; }; };";
    let fed_by =
        |name| format!("c {{ compatible = \"{name}\"; port {{ out: e {{ }}; }}; }}; {to_panel}");
    for (text, polarities) in [
        ("p { compatible = \"panel-dpi\"; LIST; };", "LLHH"),
        (
            "p { compatible = \"fsl,imx-parallel-display\"; LIST; };",
            "LLHH",
        ),
        (
            "p { bits-per-pixel = <16>; bus-width = <24>; LIST; };",
            "LLHH",
        ),
        (
            "p { compatible = \"ti,tilcdc,panel\"; panel-info { }; LIST; };",
            "LL?H",
        ),
        ("p { panel-info { invert-pxl-clk; }; LIST; };", "LL?L"),
        ("p { compatible = \"ti,tilcdc,panel\"; LIST; };", "LL?-"),
        (&fed_by("ti,am33xx-tilcdc"), "LL??"),
        (&fed_by("atmel,hlcdc-display-controller"), "LL?H"),
        (&fed_by("rockchip,px30-rgb"), "LL??"),
        (
            "/ { compatible = \"acme,b\", \"rockchip,rk3288\"; p { LIST; }; };",
            "LL??",
        ),
        // imxfb.c: bits 22 and 23 make the syncs active low, and bit 20 does so for DE.
        ("p { fsl,pcr = <1>; LIST; };", "HHHH"),
        ("p { fsl,pcr = <0x00e00000>; LIST; };", "LLHL"),
        ("p { dsi,lanes = <2>; LIST; };", "????"),
        ("p { compatible = \"acme,lcdc\"; LIST; };", "????"),
        ("&tilcdc { LIST; };", "????"),
    ] {
        assert_eq!(levels(&only(tree(text)).unwrap()), polarities, "{text}");
    }
}

#[test]
fn zephyrs_driver_is_told_by_its_properties_and_never_by_the_label() {
    for (controller, polarities) in [
        ("compatible = \"st,stm32-ltdc\";", "HLLL"),
        ("ext-sdram = <&sdram2>;", "HLLL"),
        ("compatible = \"nxp,imx-elcdif\";", "HLHH"),
        ("data-bus-width = \"16-bit\";", "HLHH"),
        (
            "compatible = \"acme,lcd\"; data-bus-width = \"16-bit\";",
            "HL??",
        ),
        ("output-pixel-format = <FORMAT>;", "HLH?"),
        (
            "output-pixel-format = <1>; output-data-signal-polarity = \"LOACTIVE\";",
            "HLL?",
        ),
        ("", "HL??"),
    ] {
        assert_reads(zephyr(controller, ""), VGA_NUMBERS, polarities);
    }
}

#[test]
fn the_renesas_ra_counts_a_back_porch_from_the_start_of_the_pulse() {
    let glcdc = "compatible = \"renesas,ra-glcdc\";";
    let wire = [25_175_000, 640, 112, 96, 48, 480, 12, 2, 31];
    assert_reads(zephyr(glcdc, "hback-porch = <144>;"), wire, "HLH?");
    assert_refused(
        only(zephyr(glcdc, "")),
        "the picture starts within the pulse",
    );
    assert_eq!(
        advice(zephyr(glcdc, "hback-porch = <144>;"), Signal::De),
        [
            "hback-porch = <100>;",
            "output-data-signal-polarity = \"LOACTIVE\";"
        ]
    );
}

#[test]
fn each_driver_takes_the_bus_from_its_own_properties() {
    use LvdsMapping::{Jeida18, Jeida24, Unknown, Vesa24};
    let channel = |name, width| {
        format!(
            "lvds-channel@0 {{ fsl,data-mapping = \"{name}\"; fsl,data-width = <{width}>; LIST; }};"
        )
    };
    let lvds = "compatible = \"panel-lvds\"; data-mapping = \"jeida-24\"; LIST;";
    let rockchip = "compatible = \"simple-panel\"; LIST;";
    let halves = "ports { port@0 { dual-lvds-even-pixels; }; port@1 { dual-lvds-odd-pixels; }; };";
    let linked = "port { e { remote-endpoint = <&out>; }; };";
    let ldb = "ldb { fsl,dual-channel; lvds-channel@0 { port@4 { out: e { }; }; }; };";
    for (text, bus, has_link_count) in [
        (
            format!("ldb {{ {} }};", channel("spwg", 18)),
            Bus::Lvds(Jeida18),
            true,
        ),
        (
            format!("ldb {{ {} }};", channel("jeida", 24)),
            Bus::Lvds(Jeida24),
            true,
        ),
        (
            format!("&a {{ fsl,dual-channel; {} }};", channel("SPWG", 24)),
            Bus::DualLvds(Vesa24),
            true,
        ),
        (channel("jeida", 18), Bus::Lvds(Unknown), false),
        (
            format!("{ldb} p {{ {lvds} {linked} }};"),
            Bus::DualLvds(Jeida24),
            true,
        ),
        (format!("p {{ {lvds} }};"), Bus::Lvds(Jeida24), false),
        (
            format!("p {{ {lvds} {halves} }};"),
            Bus::DualLvds(Jeida24),
            true,
        ),
        (
            "p { bus-format = <0x1015>; LIST; };".into(),
            Bus::Rgb666Padded,
            false,
        ),
        (
            format!("p {{ {rockchip} bus-format = <MEDIA_BUS_FMT_RGB888_1X7X4_SPWG>; }};"),
            Bus::Lvds(Vesa24),
            false,
        ),
        (
            format!(
                "p {{ {rockchip} rockchip,data-mapping = \"vesa\"; rockchip,data-width = <24>;
                    rockchip,output = \"duallvds\"; }};"
            ),
            Bus::DualLvds(Vesa24),
            true,
        ),
        (
            format!("&host {{ p@0 {{ {rockchip} dsi,lanes = <3>; }}; }};"),
            Bus::Dsi(3),
            false,
        ),
        (
            "dsi@ff960000 { p@0 { LIST; }; };".into(),
            Bus::Dsi(0),
            false,
        ),
        (
            "dp { aux-bus { p { LIST; }; }; };".into(),
            Bus::Edp(0),
            false,
        ),
    ] {
        let timing = only(tree(&text)).unwrap();
        assert_eq!(
            (timing.bus, timing.has_link_count),
            (Some(bus), has_link_count),
            "{text}"
        );
    }
    assert_eq!(only(tree("&dsi { p@0 { LIST; }; };")).unwrap().bus, None);
}

const ALLWINNER: &str =
    "&lcd0 { lcd_x = <1024>; lcd_y = <600>; lcd_dclk_freq = <51>; lcd_ht = <1344>;
    lcd_hbp = <160>; lcd_hspw = <20>; lcd_vt = <635>; lcd_vbp = <23>; lcd_vspw = <3>; MORE };";

fn allwinner(more: &str) -> Result<Displays, Diagnostic> {
    read_text(&ALLWINNER.replace("MORE", more))
}

#[test]
fn allwinners_back_porches_include_the_pulse() {
    let wire = [51_000_000, 1024, 160, 20, 140, 600, 12, 3, 20];
    assert_reads(allwinner(""), wire, "--??");
    assert_reads(allwinner("lcd_hv_sync_polarity = <1>;"), wire, "LH??");
    let lvds = allwinner("lcd_if = <3>; lcd_lvds_if = <1>; lcd_lvds_mode = <1>;");
    assert_eq!(
        only(lvds).unwrap().bus,
        Some(Bus::DualLvds(LvdsMapping::Jeida24))
    );
    let no_pulse = only(allwinner("lcd_hspw = <0>;")).unwrap();
    assert_eq!(no_pulse.h, FoundAxis::new(1024, 160, 1, 159));
    assert!(!allwinner("lcd_used = <0>;").unwrap().displays[0].in_use);
    assert_refused(only(allwinner("lcd_hbp = <19>;")), "less than `lcd_hspw`");
    assert_refused(only(allwinner("lcd_hv_if = <8>;")), "serial bus");
    assert_eq!(
        advice(allwinner("lcd_hv_sync_polarity = <1>;"), Signal::HSync),
        [
            "lcd_ht = <1208>;",
            "lcd_hbp = <24>;",
            "lcd_hv_sync_polarity = <3>;"
        ]
    );
}

#[test]
fn advice_names_only_what_the_driver_reads() {
    let tilcdc = || tree("p { panel-info { }; LIST; };");
    let porch = "hback-porch = <4>;";
    assert_eq!(
        advice(tilcdc(), Signal::ClockEdge),
        [porch, "invert-pxl-clk = <1>; /* in panel-info */"]
    );
    assert_eq!(advice(tilcdc(), Signal::De), [porch]);
    let ltdc = zephyr("compatible = \"st,stm32-ltdc\";", "");
    assert_eq!(advice(ltdc, Signal::De), [porch, "de-active = <0>;"]);
}

#[test]
fn a_property_that_the_timing_does_not_need_is_listed_and_cannot_fail_it() {
    let text = "p { backlight = <&light>; panel-timing { VGA; reset-gpios = <&gpio 4 LOW>; }; };";
    let timing = only(tree(text)).unwrap();
    assert_eq!(timing.figures(), VGA_NUMBERS);
    assert_eq!(timing.omitted, ["the properties backlight, reset-gpios"]);
}

#[test]
fn a_flag_supplies_what_is_missing_or_hidden() {
    let text = format!(
        "panel-timing {{ {VGA} de-active = <HIGH>; hactive = <W>; /delete-property/ \
         clock-frequency; }};"
    );
    let content = Content::from_bytes("a.dts", text);
    let mut options = Options::default();
    assert_refused(only(read_with(&content, &options)), "--resolution");
    options.resolution = Some((640, 480));
    assert_refused(only(read_with(&content, &options)), "--clock");
    options.clock_hz = Some(25_175_000);
    assert_refused(only(read_with(&content, &options)), "--de");
    options.levels[Signal::De] = Level::Known(true);
    assert_reads(read_with(&content, &options), VGA_NUMBERS, "--H-");
}

#[test]
fn a_pasted_fragment_is_read_as_far_as_it_is_clear() {
    let text =
        format!("Here is my tree.\n}};\nlcd {{\n…\nlabel = \"x\"\npanel-timing {{\n{VGA}\n}}\n");
    let found = read_text(&text).unwrap();
    for cause in [
        "`Here is my tree.`",
        "`…`",
        "`label = \"x\"`",
        "ends before this node's",
    ] {
        assert_warns(&found, cause);
    }
    assert_eq!(found.displays[0].name, "/lcd/panel-timing");
    assert_reads(Ok(found), VGA_NUMBERS, "----");
    assert_refused(
        tree("panel-timing { VGA;\nde-active = <0>\nx = <1>; };"),
        "expected `;`",
    );
}
