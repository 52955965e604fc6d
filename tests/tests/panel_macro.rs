//! `panel!`: what it holds, and its compile errors.

use panel_core::*;
use panel_gen_tests::Consumer;
use panel_macros::panel;

const LCD: Panel = panel!(TCG104VGLABANN);
const SVGA: Panel = panel!(TCG121SVLPBANN, mode = "sync",);

// The names of the design, and the `const fn`s, at compile time.
const HZ: u32 = LCD.timing.pixel_clock.hz();
const _: () = assert!(
    HZ == 25_180_000 && LCD.timing.h.total() == 800 && LCD.framebuffer_bytes(16) == 640 * 480 * 2
);
const _: () = assert!(
    LCD.refresh_rate().millihertz() == 59_952 && LCD.connectors[0].pin("CK").unwrap().number == 39
);
const _: () = LCD.assert_accepts(&LCD.timing);

fn numbers<T: Copy, N>(rating: Rating<T>, number: fn(T) -> N) -> [Option<N>; 3] {
    [rating.min, rating.typ, rating.max].map(|value| value.map(number))
}

#[test]
fn a_part_is_named_in_any_case_with_or_without_its_suffix() {
    for same in [
        panel!(tcg104vglabann),
        panel!(TCG104VGLABANN - AN50),
        panel!("Tcg104vglabann-an50"),
        panel!(TCG104VGLABANN_AN50),
    ] {
        assert_eq!(same, LCD);
    }
    assert_eq!(
        (LCD.part, LCD.suffix, LCD.document),
        (
            "TCG104VGLABANN",
            Some("-AN50"),
            Some("TQ3C-8EAF0-E1YAG18-00")
        )
    );
}

#[test]
fn it_holds_supplies_size_and_temperatures() {
    let vdd = SVGA.supplies[0];
    assert_eq!(
        (vdd.name, numbers(vdd.voltage, Millivolts::mv)),
        ("VDD", [Some(3000), Some(3300), Some(3600)])
    );
    assert_eq!(
        numbers(vdd.current, Microamps::ua),
        [None, Some(280_000), Some(340_000)]
    );
    assert_eq!(
        numbers(vdd.rise, Microseconds::us),
        [Some(100), None, Some(10_000)]
    );
    assert_eq!(
        SVGA.active_area
            .map(|area| (area.width.um(), area.height.um())),
        Some((246_000, 184_500))
    );
    assert_eq!(
        numbers(SVGA.storage_temperature, Celsius::degrees),
        [Some(-30), None, Some(80)]
    );
    assert_eq!((SVGA.bus, SVGA.mode), (Some(Bus::Rgb666), Mode::Sync));
}

#[test]
fn what_a_sheet_lacks_is_none() {
    assert_eq!(panel!(THG057VG1AC).supplies[0].current, Rating::default());
    assert_eq!(
        (LCD.power.off_time, LCD.needs_init, LCD.clocking),
        (None, None, None)
    );
}

#[test]
fn it_holds_the_power_steps_in_order() {
    let steps = |steps: &[Step]| {
        steps
            .iter()
            .map(|step| (step.action, step.min_wait.map(Microseconds::ms_ceil)))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        steps(SVGA.power.on),
        [
            (Action::Supply("VDD"), None),
            (Action::Signals, Some(0)),
            (Action::Backlight, Some(200))
        ]
    );
    assert_eq!(
        steps(SVGA.power.off),
        [
            (Action::Backlight, None),
            (Action::Signals, Some(200)),
            (Action::Supply("VDD"), Some(0))
        ]
    );
    assert_eq!(SVGA.power.off_time, Some(Microseconds::new(1_000_000)));
}

#[test]
fn it_holds_each_kind_of_backlight() {
    let [strings, driver, lamp] =
        [LCD, panel!(TCG075VGLDA), panel!(THG057VG1AC)].map(|panel| panel.backlight.unwrap());
    assert_eq!(
        (strings.kind, strings.count, strings.current.typ),
        (
            BacklightKind::LedStrings,
            Some(3),
            Some(Microamps::new(60_000))
        )
    );
    assert_eq!(
        (
            driver.kind,
            numbers(driver.supply.unwrap().voltage, Millivolts::mv)
        ),
        (BacklightKind::LedDriver, [Some(3000), None, Some(5500)])
    );
    assert_eq!(
        driver
            .dimming
            .last()
            .map(|point| (point.control.mv(), point.current.ua())),
        Some((2800, 3000))
    );
    assert_eq!(
        (lamp.kind, numbers(lamp.frequency, Hertz::hz)),
        (BacklightKind::Cfl, [Some(30_000), None, Some(100_000)])
    );
}

#[test]
fn it_holds_straps_and_assumptions() {
    let turned = panel!(
        TCG104VGLABANN,
        scan = "rotate-180",
        mode = "sync",
        sample_edge = "rising"
    );
    let mut chosen: Vec<_> = turned
        .straps
        .iter()
        .filter(|strap| strap.chosen)
        .map(|strap| (strap.pin, strap.level))
        .collect();
    chosen.sort_by_key(|(pin, _)| *pin);
    assert_eq!(
        chosen,
        [
            ("ENAB", Level::Low),
            ("R/L", Level::High),
            ("U/D", Level::Low)
        ]
    );
    assert_eq!(turned.polarity.sample_edge, Edge::Rising);
    assert!(
        LCD.assumptions
            .iter()
            .any(|text| text.starts_with("Assumed: the panel samples on the falling edge"))
    );
}

#[test]
fn it_judges_a_timing_at_run_time() {
    let broken = |timing: Timing| {
        LCD.check(&timing).err().map(|found| {
            (
                found.limit.symbol,
                found.value,
                found.bound,
                found.limit.basis,
            )
        })
    };
    let Timing { h, v, .. } = LCD.timing;
    assert_eq!(
        broken(Timing {
            v: Axis {
                front_porch: 10,
                back_porch: 33,
                ..v
            },
            ..LCD.timing
        }),
        Some(("TVs", 35, 34, Basis::Assumed))
    );
    // `The` is at most TH-664.
    assert_eq!(
        broken(Timing {
            h: Axis {
                front_porch: 22,
                sync: 2,
                back_porch: 136,
                ..h
            },
            ..LCD.timing
        }),
        None
    );
    assert_eq!(
        broken(Timing {
            h: Axis {
                front_porch: 21,
                sync: 2,
                back_porch: 137,
                ..h
            },
            ..LCD.timing
        }),
        Some(("The", 137, 136, Basis::Assumed))
    );
    // 30 µs are 810 clocks at exactly 27 MHz.
    let long = Axis {
        front_porch: 26,
        ..h
    };
    assert_eq!(
        broken(Timing {
            pixel_clock: Hertz::new(27_000_000),
            h: long,
            v
        }),
        None
    );
    assert_eq!(
        broken(Timing {
            pixel_clock: Hertz::new(27_000_001),
            h: long,
            v
        })
        .map(|found| found.0),
        Some("TH")
    );
}

#[test]
fn no_timing_overflows_the_judge() {
    for (part, hz) in [
        (0, 0),
        (0, u32::MAX),
        (u16::MAX, 0),
        (u16::MAX, 1),
        (u16::MAX, u32::MAX),
    ] {
        let axis = Axis {
            active: part,
            front_porch: part,
            sync: part,
            back_porch: part,
        };
        let timing = Timing {
            pixel_clock: Hertz::new(hz),
            h: axis,
            v: axis,
        };
        assert!(
            SVGA.limits
                .iter()
                .filter(|limit| !limit.constraint.holds(&timing))
                .count()
                > 1
        );
        assert!(timing.refresh_rate().millihertz() < 100);
    }
}

#[test]
fn it_builds_without_std_and_beside_names_like_its_own() {
    let consumer = Consumer::new();
    consumer.folder.write(
        "src/lib.rs",
        "#![no_std]\n#![forbid(unsafe_code, warnings)]\npub struct Timing;\npub enum Mode { None }\n\
         pub static LCD: panel_core::Panel = panel_macros::panel!(TCG075VGLDA);\n\
         pub fn line() -> u32 { panel_macros::panel!(N156HGE).timing.h.total() }\n",
    );
    consumer.cargo(&["check"]).clean();
}

#[test]
fn each_mistake_is_a_compile_error_on_its_token() {
    let cases: &[(&str, &str, &[&str])] = &[
        (
            "panel!(TCG104VGLABAN)",
            "TCG104VGLABAN",
            &["no built-in panel", "`TCG104VGLABANN`"],
        ),
        ("panel!(TCG104)", "TCG104", &["no built-in panel"]),
        (
            "panel!(\"TCG104VGLABANN-AN00\")",
            "\"TCG104VGLABANN-AN00\"",
            &["`TCG104VGLABANN-AN50`"],
        ),
        ("panel!(&LCD)", "&", &["expected a part"]),
        (
            "panel!(TCG104VGLABANN, mod_e = \"sync\")",
            "mod_e",
            &["unknown argument", "did you mean `mode`?"],
        ),
        (
            "panel!(TCG104VGLABANN, mode = \"synch\")",
            "\"synch\"",
            &["did you mean `sync`?"],
        ),
        (
            "panel!(TCG104VGLABANN, mode = \"de\")",
            "\"de\"",
            &["has no mode `de`", "sync, sync-de"],
        ),
        (
            "panel!(TCG104VGLABANN, mode = sync)",
            "sync",
            &["expected a string"],
        ),
        (
            "panel!(TCG104VGLABANN, \"sync\")",
            "\"sync\"",
            &["expected an argument"],
        ),
        (
            "panel!(TCG104VGLABANN, mode = \"sync\", mode = \"sync\")",
            "mode",
            &["given twice"],
        ),
        (
            "panel!(TCG104VGLABANN, clock = \"fast\")",
            "\"fast\"",
            &["not a frequency"],
        ),
        (
            "panel!(TCG104VGLABANN, clock = \"20MHz\")",
            "\"20MHz\"",
            &["1/Tc", "at least 22.66 MHz"],
        ),
        (
            "panel!(\"missing.ron\")",
            "\"missing.ron\"",
            &["cannot read", "missing.ron"],
        ),
        (
            "panel!(\"panels/bad.ron\")",
            "\"panels/bad.ron\"",
            &["min 10 is above typ 9", "panels/bad.ron:9:52"],
        ),
    ];
    let consumer = Consumer::new();
    consumer.folder.write(
        "panels/bad.ron",
        include_str!("../data/inverted.ron").replace("min: \"8\"", "min: \"10\""),
    );
    let items: String = cases
        .iter()
        .map(|(call, ..)| format!("const _: panel_core::Panel = {call};\n"))
        .collect();
    consumer
        .folder
        .write("src/lib.rs", format!("{items}use panel_macros::panel;\n"));
    let output = consumer
        .cargo(&["check", "--message-format=json"])
        .exits(101)
        .stdout;
    let messages = output
        .lines()
        .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()["message"].take());
    let errors: Vec<_> = messages
        .filter(|message| message["level"] == "error")
        .collect();
    assert_eq!(errors.len(), cases.len(), "{errors:#?}");
    for (error, (call, token, words)) in errors.iter().zip(cases) {
        let span = &error["spans"][0]["text"][0];
        let [start, end] = ["highlight_start", "highlight_end"]
            .map(|key| span[key].as_u64().unwrap() as usize - 1);
        assert_eq!(
            &span["text"].as_str().unwrap()[start..end],
            *token,
            "{call}"
        );
        assert!(
            words
                .iter()
                .all(|word| error["message"].as_str().unwrap().contains(word)),
            "{call}: {}",
            error["message"]
        );
    }
    consumer
        .folder
        .panel_gen(&["lint", "panels/bad.ron"])
        .exits(1)
        .says("panels/bad.ron:9:52");
}

#[test]
fn a_const_assertion_names_the_broken_row() {
    let consumer = Consumer::new();
    consumer.folder.write(
        "src/lib.rs",
        "use panel_core::*;\nconst LCD: Panel = panel_macros::panel!(TCG075VGLDA);\n\
         const _: () = LCD.assert_accepts(&Timing { v: Axis { back_porch: 33, ..LCD.timing.v }, ..LCD.timing });\n",
    );
    consumer
        .cargo(&["check"])
        .exits(101)
        .says("TVs (section 8-1): the vertical sync + back porch must be exactly 34 lines");
}

#[test]
fn warnings_are_shown_and_fail_a_build_only_on_request() {
    let warning = "the ceiling of esp32s3 with quad-psram";
    let check = |argument: &str| {
        let consumer = Consumer::new();
        let source = format!(
            r#"#![forbid(warnings, deprecated)]
            pub const LCD: panel_core::Panel = panel_macros::panel!(
                TCG104VGLABANN, controller = "esp32s3", memory = "quad-psram", {argument});
            const _: () = assert!(!LCD.warnings.is_empty());"#
        );
        consumer.folder.write("src/lib.rs", source);
        consumer.cargo(&["check"])
    };
    check("").exits(0).says(warning);
    check(r#"warnings = "hide""#).clean();
    check(r#"warnings = "lint""#)
        .exits(101)
        .says("deprecated")
        .says(warning);
    check(r#"warnings = "loud""#)
        .exits(101)
        .says(r#"expected "print""#);
}
