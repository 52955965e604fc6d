//! Parallel, serial and LVDS buses. The pixel clock always counts whole-panel pixels.

use panel_core::{Bus, LvdsMapping, Panel};
use panel_macros::panel;

use crate::{CLOCK, FRAME, LINE, Sheet, assert_has, timing};

const SIZE: &str = r#"mechanics: (active_area_mm: ("70.08", "52.56"))"#;

#[test]
fn parallel_buses_differ_in_width_alone() {
    for (bus, bits) in [
        ("Rgb565", 16),
        ("Rgb666", 18),
        ("Rgb666Padded", 18),
        ("Rgb888", 24),
    ] {
        let sheet = Sheet::on_bus(bus, &[CLOCK, LINE, FRAME], "");
        assert_eq!(sheet.timing(&[]), (6_400_000, [20, 30, 38], [4, 3, 15]));
        assert_has(
            &sheet.prose("c", &[]),
            &format!("#define QVGA_BITS_PER_PIXEL {bits} "),
        );
        assert_has(&sheet.prose("dts", &[]), "\"panel-dpi\"");
    }
}

fn serial() -> Sheet {
    let rows = r#"(of: Clock, symbol: "fclk", min: 15, typ: "19.2", max: 24, unit: "MHz"),
                  (of: HActive, exactly: 960, unit: "clock"), (of: HTotal, min: 1100, typ: 1224, unit: "clock"),
                  (of: HSync, typ: 90, unit: "clock"), (of: HSyncPlusBack, symbol: "Thb", exactly: 204, unit: "clock"),"#;
    Sheet::on_bus("SerialRgb888", &[rows, FRAME], "")
}

#[test]
fn serial_rgb_takes_three_clocks_a_pixel() {
    let sheet = serial();
    assert_eq!(sheet.timing(&[]), (6_400_000, [20, 30, 38], [4, 3, 15]));
    assert_has(
        &sheet.prose("c", &[]),
        "#define QVGA_BUS_CLOCK_HZ 19200000 ",
    );
    sheet
        .run("show", &["--clock", "8.1MHz"])
        .exits(1)
        .says("fclk");
}

#[test]
fn serial_rows_need_not_be_whole_pixels() {
    // 960 + 61 + 4 + 199 = 1224.
    let rows = r#"(of: Clock, typ: "19.2", unit: "MHz"), (of: HTotal, typ: 1224, unit: "clock"), (of: HFrontPorch, typ: 61, unit: "clock"),
                  (of: HSync, typ: 4, unit: "clock"), (of: HBackPorch, typ: 199, unit: "clock"),"#;
    let h = Sheet::on_bus("SerialRgb888", &[rows, FRAME], "")
        .timing(&[])
        .1;
    assert_eq!(h.iter().sum::<u64>(), 88);
    assert!(
        h.iter()
            .zip([61, 4, 199])
            .all(|(pixels, clocks)| (3 * pixels).abs_diff(clocks) < 3),
        "{h:?}"
    );
}

#[test]
fn single_link_lvds_becomes_panel_lvds_with_its_mapping() {
    for (mapping, name) in [
        ("Vesa24", "vesa-24"),
        ("Jeida24", "jeida-24"),
        ("Jeida18", "jeida-18"),
    ] {
        let overlay = Sheet::on_bus(&format!("Lvds({mapping})"), &[CLOCK, LINE, FRAME], SIZE)
            .prose("dts", &[]);
        for wanted in [
            "\"panel-lvds\"",
            &format!("data-mapping = \"{name}\";"),
            "clock-frequency = <6400000>;",
        ] {
            assert_has(&overlay, wanted);
        }
    }
}

#[test]
fn st7262_is_strapped_for_rgb_or_either_lvds_mapping() {
    let sheet = Sheet::part("ST7262");
    assert_has(&sheet.straps(&[]), "INTF=Low LVDS_FMT=Low");
    assert_has(
        &sheet.straps(&["--bus", "lvds-vesa-24"]),
        "INTF=High LVDS_FMT=Low",
    );
    assert_has(
        &sheet.straps(&["--bus", "lvds-jeida-24"]),
        "INTF=High LVDS_FMT=High",
    );
    assert_has(
        &sheet.prose("c", &["--bus", "lvds-vesa-24"]),
        "LVDS takes the RGB timing",
    );
}

#[test]
fn n156hge_has_twice_its_printed_clock() {
    const LCD: Panel = panel!(N156HGE);
    assert_eq!(LCD.bus, Some(Bus::DualLvds(LvdsMapping::Jeida18)));
    assert_eq!(LCD.timing.pixel_clock.hz(), 152_540_000);
    assert_eq!(
        LCD.bus.unwrap().clock_hz(LCD.timing.pixel_clock),
        76_270_000
    );
    let at = |hz: u32| LCD.accepts(&timing(hz, [1920, 90, 60, 156], [1080, 6, 9, 47]));
    assert_eq!(
        [
            76_270_000,
            144_919_999,
            144_920_000,
            160_160_000,
            160_160_001
        ]
        .map(at),
        [false, false, true, true, false]
    );

    let overlay = Sheet::part("N156HGE-LG1").prose("dts", &[]);
    for wanted in [
        "\"panel-lvds\"",
        "data-mapping = \"jeida-18\";",
        "clock-frequency = <152540000>;",
    ] {
        assert_has(&overlay, wanted);
    }
}

#[test]
fn dual_link_counts_may_be_printed_for_one_link_or_for_both() {
    let clock = r#"(of: Clock, typ: "3.2", unit: "MHz"),"#;
    let one_link = r#"(of: HActive, exactly: 160, unit: "clock"), (of: HTotal, typ: 204, unit: "clock"),
                      (of: HSync, typ: 15, unit: "clock"), (of: HBackPorch, typ: 19, unit: "clock"),"#;
    for line in [one_link, LINE] {
        let sheet = Sheet::on_bus("DualLvds(Vesa24)", &[clock, line, FRAME], "");
        assert_eq!(sheet.timing(&[]), (6_400_000, [20, 30, 38], [4, 3, 15]));
    }
    // Counts for both links under the unit of one would halve the refresh rate.
    for active in ["", r#"(of: HActive, exactly: 320, unit: "clock"),"#] {
        let rows = [
            clock,
            active,
            r#"(of: HTotal, typ: 408, unit: "clock"),"#,
            FRAME,
        ];
        Sheet::on_bus("DualLvds(Vesa24)", &rows, "")
            .run("lint", &[])
            .exits(1)
            .says("pixel");
    }
}

#[test]
fn dual_link_blanking_is_split_into_whole_clocks() {
    let rows = r#"(of: Clock, typ: "3.2", unit: "MHz"), (of: HBlanking, typ: 35, unit: "clock"),"#;
    let h = Sheet::on_bus("DualLvds(Jeida24)", &[rows, FRAME], "")
        .timing(&[])
        .1;
    assert!(
        h.iter().sum::<u64>() == 70 && h.iter().all(|part| part % 2 == 0),
        "{h:?}"
    );
}

#[test]
fn a_target_that_cannot_express_a_panel_says_why_and_writes_nothing() {
    for (sheet, target, why) in [
        (Sheet::part("N156HGE"), "c,esp-idf", "1142"),
        (serial(), "c,stm32cube", "serial"),
    ] {
        let refusal = sheet
            .run("generate", &["--target", target, "--out-dir", "out"])
            .exits(1)
            .says("cannot express");
        assert_has(&refusal.stderr.to_lowercase(), &why.to_lowercase());
        assert!(sheet.folder.list("out").is_empty());
    }
}
