//! Configurations as users have them: the verdict, and advice in the file's own format.

use serde_json::json;

use super::*;

/// Within AT070TN92's limits in DE mode: 33 MHz, H 800/200/10/36, V 480/20/5/18.
const WVGA: &str = "clock-frequency = <33000000>; hactive = <800>; hfront-porch = <200>;
    hsync-len = <10>; hback-porch = <36>; vactive = <480>; vfront-porch = <20>; vsync-len = <5>;
    vback-porch = <18>;";

/// Within N156HGE's limits.
const FULL_HD: &str = "clock-frequency = <150000000>; hactive = <1920>; hfront-porch = <100>;
    hsync-len = <40>; hback-porch = <140>; vactive = <1080>; vfront-porch = <10>; vsync-len = <10>;
    vback-porch = <36>;";

/// The verdict on a text, in a file whose name says nothing of its format.
#[track_caller]
fn judge(panel: &str, text: &str, flags: &[&str]) -> Value {
    let folder = Sandbox::new();
    folder.write(
        "mine",
        text.replace("WVGA;", WVGA).replace("FULL_HD;", FULL_HD),
    );
    verdict(&folder, &[&[panel, "mine"], flags].concat())
}

#[test]
fn tilcdc_takes_the_edge_from_panel_info() {
    let tree = |info: &str| {
        let timing = "a { WVGA; de-active = <0>; pixelclk-active = <0>; };";
        format!("/ {{ p {{ panel-info {{ {info} }}; display-timings {{ {timing} }}; }}; }};")
    };
    let plain = judge("AT070TN92", &tree(""), &[]);
    assert_eq!(plain["legal"], true);
    assert_has(&plain["not_judged"], "DE polarity: tilcdc does not read it");
    let inverted = judge("AT070TN92", &tree("invert-pxl-clk;"), &[]);
    assert_eq!(broken(&inverted), ["clock edge"]);
    assert_eq!(
        inverted["nearest"]["changes"],
        json!(["/delete-property/ invert-pxl-clk; /* in panel-info */"])
    );
}

#[test]
fn a_flag_that_the_driver_may_not_read_is_neither_judged_nor_changed() {
    for compatible in ["rockchip,px30", "acme,unheard-of"] {
        let tree = format!(
            "/ {{ compatible = \"{compatible}\"; p {{ display-timings {{ a {{ WVGA;
                de-active = <0>; pixelclk-active = <0>; }}; }}; }}; }};"
        );
        let slow = judge("AT070TN92", &tree, &["--clock", "20MHz"]);
        assert_eq!(broken(&slow), ["fclk"]);
        assert_eq!(
            slow["nearest"]["changes"],
            json!(["clock-frequency = <26400000>;"])
        );
        assert_has(&slow["not_judged"], "DE polarity: ");
        assert_has(&slow["not_judged"], "clock edge: ");
    }
}

#[test]
fn the_ldb_gives_the_mapping_and_the_links() {
    let tree = |links: &str, width: u8| {
        format!(
            "&ldb {{ {links} lvds-channel@1 {{ fsl,data-mapping = \"spwg\"; fsl,data-width = \
             <{width}>;
                display-timings {{ a {{ FULL_HD; }}; }}; }}; }};"
        )
    };
    assert_eq!(
        judge("N156HGE", &tree("fsl,dual-channel;", 18), &[])["legal"],
        true
    );
    let wrong = judge("N156HGE", &tree("", 24), &[]);
    assert_eq!(broken(&wrong), ["LVDS data mapping", "LVDS links"]);
    assert_eq!(wrong["violations"][0]["found"], "vesa-24");
    assert_eq!(
        wrong["nearest"]["changes"],
        json!([
            "fsl,data-width = <18>;",
            "fsl,dual-channel; /* in the LDB's node */"
        ])
    );
}

#[test]
fn a_zephyr_overlay_needs_no_clock_and_may_take_its_driver_from_the_controller() {
    let overlay = "&display { width = <800>; height = <480>; display-timings {
        compatible = \"zephyr,panel-timing\"; WVGA; /delete-property/ clock-frequency;
        de-active = <1>; pixelclk-active = <0>; }; };";
    let unknown = judge("AT070TN92", overlay, &["--clock=33MHz"]);
    assert_eq!(unknown["legal"], true);
    let ltdc = judge(
        "AT070TN92",
        overlay,
        &[
            "--clock=33MHz",
            "--controller=stm32h7-ltdc",
            "--source-clock=25MHz",
        ],
    );
    assert_eq!(ltdc["nearest"]["changes"], json!(["de-active = <0>;"]));
}

/// Stock VGA in each format, with the advice that makes it suit TCG075VGLDA: 11 and 32 lines.
#[test]
fn advice_comes_in_the_users_own_format() {
    let pins = "1, ".repeat(20);
    let arduino = format!(
        "Arduino_ESP32RGBPanel p({pins} 1, 16, 96, 48, 1, 10, 2, 33, 1, 25000000);
         Arduino_RGB_Display d(640, 480, &p);"
    );
    for (text, format, changes) in [
        (
            "display:\n- {platform: rpi_dpi_rgb, dimensions: 640x480, pclk_frequency: 25MHz,
                hsync_front_porch: 16, hsync_pulse_width: 96, hsync_back_porch: 48,
                vsync_front_porch: 10, vsync_pulse_width: 2, vsync_back_porch: 33}",
            "ESPHome",
            &["vsync_front_porch: 11", "vsync_back_porch: 32"][..],
        ),
        (
            "dpi_timings=640 0 16 96 48 480 0 10 2 33 0 0 0 60 0 25000000 1",
            "config.txt",
            &["dpi_timings=640 0 16 96 48 480 0 11 2 32 0 0 0 60 0 25000000 1"],
        ),
        (
            &arduino,
            "Arduino_GFX",
            &[
                "11 /* vsync_front_porch, argument 26 */",
                "32 /* vsync_back_porch, argument 28 */",
            ],
        ),
        (
            "#define MY_LTDC_PIXEL_CLOCK_HZ 25000000
             LTDC_InitTypeDef init = { .HorizontalSync = 95, .AccumulatedHBP = 143,
                .AccumulatedActiveW = 783, .TotalWidth = 799, .VerticalSync = 1,
                .AccumulatedVBP = 34, .AccumulatedActiveH = 514, .TotalHeigh = 524 };",
            "STM32Cube",
            &[".AccumulatedVBP = 33,", ".AccumulatedActiveH = 513,"],
        ),
        (
            "mode \"vga\"\ngeometry 640 480 640 480 8\ntimings 40000 48 16 33 10 96 2\nendmode",
            "fb.modes",
            &["timings 40000 48 16 32 11 96 2"],
        ),
        (
            "x:640,y:480,pclk_khz:25000,le:48,ri:16,up:33,lo:10,hs:96,vs:2",
            "U-Boot",
            &["lo:11", "up:32"],
        ),
        (
            "DTD 1: 640x480 25.000 MHz\nHfront 16 Hsync 96 Hback 48\nVfront 10 Vsync 2 Vback 33",
            "EDID",
            &["Vfront 11", "Vback 32"],
        ),
        (
            "&lcd0 { lcd_x = <640>; lcd_y = <480>; lcd_dclk_freq = <25>; lcd_ht = <800>;
                lcd_hbp = <144>; lcd_hspw = <96>; lcd_vt = <525>; lcd_vbp = <35>; lcd_vspw = \
                <2>; };",
            "device tree",
            &["lcd_vbp = <34>;"],
        ),
    ] {
        let verdict = judge("TCG075VGLDA", text, &[]);
        assert_eq!(broken(&verdict), ["TVs"], "{format}");
        let nearest = &verdict["nearest"];
        assert_eq!(
            (&nearest["format"], &nearest["changes"]),
            (&json!(format), &json!(changes))
        );
    }
}

#[test]
fn advice_keeps_to_what_the_format_can_hold() {
    // TCG075VGLDA's least clock is 22.66 MHz, and Allwinner's property is in whole megahertz.
    let allwinner = "&lcd0 { lcd_x = <640>; lcd_y = <480>; lcd_dclk_freq = <20>; lcd_ht = <800>;
        lcd_hbp = <144>; lcd_hspw = <96>; lcd_vt = <525>; lcd_vbp = <34>; lcd_vspw = <2>; };";
    let changes = &judge("TCG075VGLDA", allwinner, &[])["nearest"]["changes"];
    assert_eq!(changes, &json!(["lcd_dclk_freq = <23>;"]));

    let folder = Sandbox::new();
    folder.write(
        "high.ron",
        r#"(format: 1, part: "HIGH", resolution: (480, 272), interface: (hsync: ActiveHigh),
            timing: [(rows: [
            (of: Clock, typ: "9", unit: "MHz"),
            (of: HTotal, min: "700", typ: "720", unit: "clock")])])"#,
    );
    folder.write("a.yaml", "platform: rpi_dpi_rgb\ndimensions: 480x272");
    let esphome = verdict(&folder, &["high.ron", "a.yaml"]);
    let polarity = broken(&esphome)
        .iter()
        .position(|it| *it == "HSYNC polarity");
    assert_eq!(
        esphome["violations"][polarity.unwrap()]["hint"],
        "no ESPHome setting changes it"
    );
    folder.write(
        "a.h",
        "void f() { c.freq_write = 9000000; c.hsync_pulse_width = 4; c.vsync_pulse_width = 4; }",
    );
    let lovyan = verdict(&folder, &["high.ron", "a.h", "--resolution=480x272"]);
    let across = &lovyan["nearest"]["h"];
    assert_eq!(across["total"], 700);
    for part in ["front_porch", "sync", "back_porch"] {
        assert!(across[part].as_u64().unwrap() <= 127, "{across}");
    }
}

#[test]
fn a_misspelt_parameter_is_named_and_judged_as_absent() {
    let folder = Sandbox::new();
    folder.write(
        "config.txt",
        "dtoverlay=vc4-kms-dpi-generic,clock-frequency=25180000,hsync_invert,vsync-invert
         dtparam=hactive=640,hfp=16,hsync=96,hbp=48,vactive=480,vfp=11,vsync=2,vbp=32",
    );
    let run = folder
        .panel_gen(&["check", "TCG075VGLDA", "config.txt"])
        .exits(1);
    let run = run
        .says("config.txt:1:56")
        .says("did you mean `hsync-invert`?");
    assert!(
        run.stdout.contains("config.txt  dtparam=hsync-invert"),
        "{}",
        run.stdout
    );
}

#[test]
fn in_a_driver_only_the_entry_with_the_panels_compatible_counts() {
    let timing = |name: &str, hz: u32| {
        format!(
            "static const struct display_timing {name}_timing = {{
                .pixelclock = {{ 1, {hz}, {hz} }}, .hactive = 800,
                .hfront_porch = {{ 20, 200, 300 }}, .hsync_len = 10, .hback_porch = 36,
                .vactive = 480, .vfront_porch = 20, .vsync_len = 5, .vback_porch = 18 }};
             static const struct panel_desc {name} = {{ .timings = &{name}_timing }};"
        )
    };
    let table = "static const struct of_device_id ids[] = {
        { .compatible = \"acme,slow\", .data = &slow },
        { .compatible = \"innolux,at070tn92\", .data = &own } };";
    let driver = [
        timing("slow", 9_000_000),
        timing("own", 33_000_000),
        table.into(),
    ]
    .concat();
    let own = judge("AT070TN92", &driver, &[]);
    assert_eq!(
        (&own["name"], &own["legal"]),
        (&json!("own_timing"), &json!(true))
    );
    assert_eq!(
        broken(&judge("AT070TN92", &driver, &["--timing=acme,slow"])),
        ["fclk"]
    );
}
