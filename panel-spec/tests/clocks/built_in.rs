//! The built-in controllers, against their clock trees and limits as the vendors state them.

use panel_spec::load::controller;
use panel_spec::{Resolved, Source, library};

use crate::{any_clock_panel, built_in_panel, from_text, hz, nearest, resolve, rounded, settings};

const MHZ: u64 = 1_000_000;
const TARGETS: [u64; 9] = [
    1_000_000,
    6_400_001,
    9_000_000,
    25_175_000,
    25_180_000,
    33_300_000,
    51_200_000,
    71_100_000,
    290_000_000,
];

/// Asks for each target, and compares with every clock that `make` gives for any of the `choices`.
fn compare<const N: usize>(
    controller: &str,
    source: u64,
    names: [&str; N],
    choices: impl Iterator<Item = [u64; N]>,
    make: impl Fn([u64; N]) -> Option<u64>,
) -> Vec<Resolved> {
    let panel = any_clock_panel();
    let highest = if controller == "esp32s3" { 40 } else { 300 } * MHZ;
    let clocks: Vec<u64> = choices
        .filter_map(&make)
        .filter(|clock| (MHZ..=highest).contains(clock))
        .collect();
    let check = |wanted: u64| {
        let solved = nearest(&panel, controller, source, wanted);
        let below = clocks.iter().filter(|&&clock| clock <= wanted).max();
        let above = clocks.iter().filter(|&&clock| clock > wanted).min();
        let best = below
            .into_iter()
            .chain(above)
            .copied()
            .min_by_key(|clock| clock.abs_diff(wanted));
        assert_eq!(
            Some(hz(&solved)),
            best,
            "{controller} from {source} Hz to {wanted} Hz"
        );
        assert_eq!(
            make(settings(&solved, names)),
            best,
            "the settings of {controller} for {wanted} Hz"
        );
        solved
    };
    let targets = TARGETS.into_iter().filter(|&wanted| wanted <= highest);
    targets.map(check).collect()
}

/// In truth, and also as embassy-stm32 works it out, from a reference in whole hertz.
fn vco_is_within(source: u64, m: u64, n: u64, min_mhz: u64, max_mhz: u64) -> bool {
    source / m * n >= min_mhz * MHZ && source * n <= max_mhz * MHZ * m
}

#[test]
fn stm32h7() {
    for source in [8 * MHZ, 25 * MHZ] {
        let is_wide = |m: u64, n: u64| {
            (2 * MHZ * m + 1..=16 * MHZ * m).contains(&source)
                && vco_is_within(source, m, n, 192, 836)
        };
        let is_medium = |m: u64, n: u64| {
            (MHZ * m..=2 * MHZ * m).contains(&source) && vco_is_within(source, m, n, 150, 420)
        };
        let locks = |&(m, n): &(u64, u64)| is_wide(m, n) || is_medium(m, n);
        let plls = (1..=63)
            .flat_map(|m| (4..=512).map(move |n| (m, n)))
            .filter(locks);
        let choices = plls.flat_map(|(m, n)| (1..=128).map(move |r| [m, n, r]));
        for solved in compare(
            "stm32h7-ltdc",
            source,
            ["PLL3M", "PLL3N", "PLL3R"],
            choices,
            |[m, n, r]| Some(rounded(source * n, m * r)),
        ) {
            let [m, n, range, medium] =
                settings(&solved, ["PLL3M", "PLL3N", "PLL3RGE", "PLL3VCOSEL"]);
            assert!(if medium == 1 {
                is_medium(m, n)
            } else {
                is_wide(m, n)
            });
            assert!(((MHZ << range) * m..=(MHZ << (range + 1)) * m).contains(&source));
        }
    }
}

#[test]
fn stm32f7_and_f4() {
    for (controller, source) in [("stm32f7-ltdc", 25 * MHZ), ("STM32F4-LTDC", 8 * MHZ)] {
        let plls = (2..=63).flat_map(|m| (50..=432).map(move |n| (m, n)));
        let choices = plls.flat_map(|(m, n)| {
            (2..=7).flat_map(move |r| [2, 4, 8, 16].map(|post| [m, n, r, post]))
        });
        compare(
            controller,
            source,
            ["PLLM", "PLLSAIN", "PLLSAIR", "PLLSAIDIVR"],
            choices,
            |[m, n, r, post]| {
                let locks = (MHZ * m..=2 * MHZ * m).contains(&source)
                    && vco_is_within(source, m, n, 100, 432);
                locks.then(|| rounded(source * n, m * r * post))
            },
        );
    }
}

#[test]
fn esp32s3() {
    for source in [160 * MHZ, 240 * MHZ] {
        let choices = (2..=255)
            .flat_map(|n| (2..=63).flat_map(move |a| (0..a.min(31)).map(move |b| [n, b, a, 1])));
        compare(
            "esp32s3",
            source,
            ["DIV_NUM", "DIV_B", "DIV_A", "CLKCNT_N"],
            choices,
            |[n, b, a, count]| {
                let (top, bottom) = (source * a, (n * a + b) * (count + 1));
                top.is_multiple_of(bottom).then_some(top / bottom)
            },
        );
    }
}

#[test]
fn imxrt() {
    let dividers = || {
        [1, 2, 4, 8, 16]
            .into_iter()
            .flat_map(|post| (0..8).flat_map(move |pre| (0..8).map(move |last| (post, pre, last))))
    };
    let choices = (650..=1296).flat_map(|vco| {
        dividers().map(move |(post, pre, last)| [vco / 24, vco % 24, 24, post, pre, last])
    });
    let names = [
        "LOOP_DIVIDER",
        "NUMERATOR",
        "DENOMINATOR",
        "POST_DIVIDER",
        "LCDIF_PRED",
        "LCDIF_PODF",
    ];
    compare(
        "imxrt-elcdif",
        24 * MHZ,
        names,
        choices,
        |[whole, top, bottom, post, pre, last]| {
            Some(rounded(
                24 * MHZ * (whole * bottom + top),
                bottom * post * (pre + 1) * (last + 1),
            ))
        },
    );
}

#[test]
fn ice40() {
    for source in [12 * MHZ, 100 * MHZ] {
        let choices =
            (0..16).flat_map(|r| (0..128).flat_map(move |f| (1..=6).map(move |q| [r, f, q])));
        compare(
            "ice40",
            source,
            ["DIVR", "DIVF", "DIVQ"],
            choices,
            |[r, f, q]| {
                let (m, vco) = (r + 1, source * (f + 1));
                let locks =
                    source >= 10 * MHZ * m && (533 * MHZ * m..=1066 * MHZ * m).contains(&vco);
                (locks && (16 * MHZ * (m << q)..=275 * MHZ * (m << q)).contains(&vco))
                    .then(|| rounded(vco, m << q))
            },
        );
    }
}

#[test]
fn divider() {
    compare(
        "divider",
        400 * MHZ,
        ["DIVIDER"],
        (1..=400).map(|n| [n]),
        |[n]| Some(rounded(400 * MHZ, n)),
    );
}

/// TCG121 in both modes, from a refresh rate that wants huge porches to one that wants none.
fn tcg121_on(controller: &str, fastest: &str) -> Vec<Resolved> {
    let panel = built_in_panel("TCG121SVLPBANN");
    let choices = [fastest, "32MHz", "40MHz"].map(|clock| ("clock", clock));
    let cases = ["de", "sync"]
        .into_iter()
        .flat_map(|mode| ["50Hz", "60Hz", "70Hz"].map(|refresh| (mode, refresh)));
    let solve = |(mode, refresh)| {
        choices.map(|clock| {
            resolve(
                &panel,
                &[
                    ("controller", controller),
                    ("mode", mode),
                    ("refresh", refresh),
                    clock,
                ],
            )
            .unwrap()
        })
    };
    cases.flat_map(solve).collect()
}

#[test]
fn tcg121_on_elcdif_never_gets_a_porch_above_255() {
    let parts = |panel: &Resolved| {
        [panel.timing.h, panel.timing.v].map(|axis| [axis.front_porch, axis.sync, axis.back_porch])
    };
    // The limit binds: the longest part is exactly as long as it may be.
    assert_eq!(
        tcg121_on("imxrt-elcdif", "48MHz")
            .iter()
            .flat_map(parts)
            .flatten()
            .max(),
        Some(255)
    );
}

#[test]
fn tcg121_on_esp32s3_never_gets_a_sync_above_128() {
    assert_eq!(
        tcg121_on("esp32s3", "39MHz")
            .iter()
            .flat_map(|panel| [panel.timing.h.sync, panel.timing.v.sync])
            .max(),
        Some(128)
    );
    let board = r#"(format: 1, panel: "TCG121SVLPBANN", controller: "esp32s3",
        pinned: (h_sync: 129))"#;
    let error = resolve(&from_text(board), &[]).unwrap_err();
    assert!(error.to_string().contains("at most 128 clocks"), "{error}");
}

#[test]
fn every_panel_fits_every_controller_or_is_refused_with_a_reason() {
    let sources = [
        ("divider", "480MHz"),
        ("esp32s3", "160MHz"),
        ("ice40", "12MHz"),
        ("imxrt-elcdif", "24MHz"),
        ("stm32f7-ltdc", "25MHz"),
        ("stm32h7-ltdc", "25MHz"),
    ];
    for part in library::parts() {
        let panel = built_in_panel(&part);
        for (controller, source) in sources {
            match resolve(
                &panel,
                &[("controller", controller), ("source_clock", source)],
            ) {
                Ok(solved) => {
                    let mut limits = solved.rules.limits.iter().chain(&solved.board_limits);
                    assert!(
                        limits.all(|limit| limit.constraint.holds(&solved.timing)),
                        "{part} on {controller}"
                    );
                }
                Err(error) => {
                    let reason = &error.diagnostics[0];
                    assert!(
                        error.is_finding && !reason.notes.is_empty() && !reason.hints.is_empty(),
                        "{part}: {error}"
                    );
                }
            }
        }
    }
}

#[test]
fn each_file_is_clean_and_named_after_its_controller() {
    for name in controller::built_in() {
        let text = controller::source(name).unwrap().text.to_string();
        assert_eq!(controller::lint(Source::new(name, text)).unwrap(), []);
        let mut choices = vec![("controller", name), ("clock", "19.2MHz")];
        choices.extend((name == "stm32h7-dsi").then_some(("source_clock", "25MHz")));
        let panel = if name.contains("-dsi") {
            crate::from_text(
                r#"(format: 1, part: "DSI", resolution: (320, 240), interface: (bus: Dsi(2)),
                    timing: [(rows: [(of: Clock, typ: "20", unit: "MHz")])])"#,
            )
        } else {
            any_clock_panel()
        };
        let solved = resolve(&panel, &choices).unwrap();
        assert_eq!(solved.clocking.unwrap().controller, name);
    }
}
