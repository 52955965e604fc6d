//! What software makes of a clock tree. Expected values are worked out from each driver's source.

use panel_spec::load::{controller, raspberry_pi_clocks};
use panel_spec::{Resolved, clock};

use crate::{
    any_clock_panel, built_in_panel, controller_file, from_text, hz, nearest, resolve, settings,
};

fn on(part: &str, choices: &[(&str, &str)]) -> Resolved {
    resolve(&built_in_panel(part), choices).unwrap()
}

#[test]
fn esp_idf_truncates_its_fraction() {
    for (source, asked, made) in [
        // 160 / 55.38 is 2 + 2462/2769, which is scaled down by 44 to 55/62.
        (160_000_000, 27_690_000, Some(27_709_497)),
        (160_000_000, 16_000_000, Some(16_000_000)),
        // A fraction of 61/63 or more is carried: 160 / 3 / 2.
        (160_000_000, 26_900_000, Some(26_666_667)),
        // The divider would be below 2, so the prescaler becomes 1.
        (40_000_000, 16_000_000, Some(16_000_000)),
        (40_000_000, 25_000_000, None),
        (160_000_000, 0, None),
    ] {
        assert_eq!(clock::esp_idf(source, asked), made, "{asked} Hz");
    }
}

/// The values are those of `calcClockDiv` in LovyanGFX 1.2.20, compiled with g++.
#[test]
fn lovyan_gfx_takes_the_nearest_fraction() {
    for (asked, made) in [
        (100_000, 100_000),
        (6_410_000, 6_409_938),
        (9_000_001, 9_000_000),
        (16_000_000, 16_000_000),
        (25_175_000, 25_174_825),
        (27_690_000, 27_692_308),
        (33_300_000, 33_301_435),
        (39_900_000, 40_000_000),
        (48_000_000, 40_000_000),
    ] {
        assert_eq!(clock::lovyan_gfx(asked), Some(made), "{asked} Hz");
    }
    assert_eq!(clock::lovyan_gfx(0), None);
}

#[test]
fn esphome_rounds_the_clock_to_a_float() {
    // As a float, 25000001 is 25000000, which is 160 MHz / (3 + 1/5) / 2.
    assert_eq!(clock::esphome(25_000_001), Some(25_000_000));
    assert_ne!(clock::esp_idf(160_000_000, 25_000_001), Some(25_000_000));
}

#[test]
fn esp_idf_makes_each_solved_clock_exactly() {
    let panel = any_clock_panel();
    for source in [40_000_000, 160_000_000, 240_000_000] {
        for wanted in (1_000_000..40_000_000).step_by(777_001) {
            let solved = nearest(&panel, "esp32s3", source, wanted);
            let clock = solved.timing.pixel_clock.hz();
            assert_eq!(solved.clocking.unwrap().clock_for(clock), Some(clock));
        }
    }
}

#[test]
fn zephyr_rounds_its_divider_down_on_an_imxrt() {
    let board = on(
        "TCG104VGLABANN",
        &[("controller", "imxrt-elcdif"), ("zephyr", "4.4")],
    );
    assert_eq!(hz(&board), 23_250_000);
    let clocking = board.clocking.unwrap();
    assert_eq!(clocking.clock_for(25_180_000), Some(46_500_000));
    assert_eq!(clocking.clock_for(9_210_240), Some(9_300_000));
    assert_eq!(clocking.clock_for(46_500_001), None);
    assert_eq!(clocking.clock_for(5_000_000), None);
}

#[test]
fn each_clock_that_is_solved_for_zephyr_gives_its_own_divider_back() {
    for divider in 1..=8 {
        let wanted = (46_500_000 / divider).to_string();
        let choices = [
            ("controller", "imxrt-elcdif"),
            ("zephyr", "3.7"),
            ("clock", &wanted),
        ];
        let solved = resolve(&any_clock_panel(), &choices).unwrap();
        assert_eq!(46_500_000 / hz(&solved), divider);
        assert_eq!(settings(&solved, ["LCDIF_PRED"]), [divider - 1]);
    }
}

#[test]
fn zephyr_before_4_3_fixes_pllsai() {
    for (controller, source, made) in [
        ("stm32f7-ltdc", "25MHz", 9_600_000),
        ("stm32f4-ltdc", "8MHz", 6_000_000),
    ] {
        let clock = |release| {
            let choices = [
                ("controller", controller),
                ("source_clock", source),
                ("zephyr", release),
            ];
            hz(&resolve(&any_clock_panel(), &choices).unwrap())
        };
        assert_eq!(
            [clock("3.7"), clock("4.2"), clock("4.3")],
            [made, made, 9_000_000]
        );
    }
}

#[test]
fn the_h7s_wide_vco_needs_more_than_2_mhz() {
    // 8 MHz / 4 x 333 / 20 would be the typical clock exactly.
    let older = controller::source("stm32h7-ltdc")
        .unwrap()
        .text
        .replace("2.000001", "2");
    let copy = controller_file("older-h7", &older);
    let vco = |choices: &[(&str, &str)]| {
        let solved = on(
            "AT070TN92",
            &[choices, &[("source_clock", "8MHz")]].concat(),
        );
        let [m, n] = settings(&solved, ["PLL3M", "PLL3N"]);
        (m, 8 * n / m)
    };
    assert_eq!(vco(&[("controller", &copy)]), (4, 666));
    for choices in [
        &[("controller", "stm32h7-ltdc")][..],
        &[("controller", &copy), ("zephyr", "3.7")],
    ] {
        let (m, mhz) = vco(choices);
        assert!(m < 4 || mhz <= 420, "M = {m} and a VCO of {mhz} MHz");
    }
}

#[test]
fn the_f7s_vco_is_in_range_from_a_truncated_reference() {
    // 25 MHz / 13 x 52 is 100 MHz, but 1 923 076 Hz x 52 is below it.
    let solved = on(
        "ST7262",
        &[("controller", "stm32f7-ltdc"), ("source_clock", "25MHz")],
    );
    let [m, n] = settings(&solved, ["PLLM", "PLLSAIN"]);
    assert_eq!(hz(&solved), 25_000_000);
    assert!(25_000_000 / m * n >= 100_000_000, "M = {m}, N = {n}");
}

#[test]
fn a_file_without_a_driver_is_known_by_its_name() {
    let board = |pinned: u32| {
        let sheet = format!(
            r#"(format: 1, part: "TALL", resolution: (320, 240), timing: [(rows: [
                (of: Clock, min: 5, typ: 48, max: 60, unit: "MHz"),
                (of: VSyncPlusBack, exactly: {pinned}, unit: "line")])])"#
        );
        from_text(&sheet)
    };
    let file = |name: &str, more: &str| {
        controller_file(
            name,
            &format!(r#"(format: 1, controller: "esp32s3", {more})"#),
        )
    };
    for controller in ["esp32s3".to_owned(), file("by-name", "")] {
        let choices = [("controller", controller.as_str())];
        assert_eq!(hz(&resolve(&board(255), &choices).unwrap()), 40_000_000);
        let error = resolve(&board(256), &choices).unwrap_err().to_string();
        assert!(error.contains("at most 255 lines"), "{error}");
    }
    let other = file("other", "driver: Other");
    assert_eq!(
        hz(&resolve(&board(256), &[("controller", &other)]).unwrap()),
        48_000_000
    );
}

#[test]
fn each_raspberry_pi_makes_its_own_clock() {
    for (asked, zero_to_3, pi_4, pi_5) in [
        // The crystal undivided; 54 MHz x 256 / 549.
        (25_175_000, 19_200_000, 25_180_328, 25_175_000),
        // 500 MHz over the largest divider, 4095/256; 54 MHz x 256 / 499.
        (27_690_000, 31_257_631, 27_703_407, 27_690_000),
        // 500 MHz x 256 / 1969; 750 MHz x 256 / 2953.
        (65_000_999, 65_007_618, 65_018_625, 65_000_000),
    ] {
        let clocks: Vec<u32> = raspberry_pi_clocks(asked).iter().map(|it| it.hz).collect();
        assert_eq!(clocks, [zero_to_3, pi_4, pi_5], "{asked} Hz");
    }
}

#[test]
fn linux_lands_on_the_clock_that_is_solved_for_a_pi() {
    let panel = any_clock_panel();
    for controller in ["raspberry-pi", "raspberry-pi-3"] {
        for wanted in (5_000_000..100_000_000).step_by(1_234_567) {
            let wanted = wanted.to_string();
            let solved =
                resolve(&panel, &[("controller", controller), ("clock", &wanted)]).unwrap();
            let (clock, clocking) = (solved.timing.pixel_clock.hz(), solved.clocking.unwrap());
            let request = clocking.raspberry_pi_request(clock);
            assert_eq!(request % 1000, 0);
            // The other source may have a clock between the request and ours.
            let made = clocking.clock_for(request).unwrap();
            assert!(
                made <= clock && clock - made < 1000,
                "{clock} Hz on {controller}"
            );
        }
    }
}

#[test]
fn a_pi_3_has_no_clock_for_vga() {
    let panel = built_in_panel("TCG104VGLABANN");
    let error = resolve(&panel, &[("controller", "raspberry-pi-3")]).unwrap_err();
    assert!(
        error.to_string().contains("19.2 MHz and 31.257631 MHz"),
        "{error}"
    );
}
