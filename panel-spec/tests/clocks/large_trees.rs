//! Trees with far more settings than can be listed.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::{
    any_clock_panel, built_in_panel, controller_file, hz, nearest, resolve, rounded, settings,
};

fn runner(cases: u32) -> TestRunner {
    TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..Config::default()
    })
}

/// A PLL whose multiplier has a fraction of 16 bits.
fn fractional_pll(name: &str, post_dividers: &str) -> String {
    let text = format!(
        r#"(format: 1, controller: "pll", clock: (stages: [
            (name: "PRE", divide: "1..32", source: "test"),
            (name: "MUL", multiply: "8..400", output: [(min: "400 MHz", max: "900 MHz")],
             fraction: (numerator: "TOP", numerators: "0..65535",
                        denominator: "BOTTOM", denominators: "65536"),
             source: "test"),
            (name: "POST", divide: "{post_dividers}", source: "test"),
        ]))"#
    );
    controller_file(name, &text)
}

#[test]
fn a_fine_fraction_gives_each_refresh_rate() {
    let (panel, file) = (
        built_in_panel("TCG104VGLABANN"),
        fractional_pll("fine", "1..100"),
    );
    for (refresh, millihertz) in [("60Hz", 60_000), ("57.3Hz", 57_300), ("64Hz", 64_000)] {
        let choices = [
            ("controller", file.as_str()),
            ("source_clock", "27MHz"),
            ("refresh", refresh),
        ];
        let solved = resolve(&panel, &choices).unwrap();
        let [pre, mul, top, post] = settings(&solved, ["PRE", "MUL", "TOP", "POST"]);
        let made = rounded(27_000_000 * (mul * 65536 + top), pre * post * 65536);
        assert_eq!(made, hz(&solved));
        assert!(
            solved
                .timing
                .refresh_rate()
                .millihertz()
                .abs_diff(millihertz)
                <= 5
        );
    }
}

#[test]
fn a_fine_tree_gives_its_end_where_the_aim_is_beyond_it() {
    // The highest clock is 900 MHz / 38, which is legal. With 45, it is too slow.
    let panel = built_in_panel("TCG104VGLABANN");
    let on = |file: String| resolve(&panel, &[("controller", &file), ("source_clock", "25MHz")]);
    assert_eq!(
        hz(&on(fractional_pll("end", "38..100")).unwrap()),
        23_684_211
    );
    let error = on(fractional_pll("slow", "45..100")).unwrap_err();
    assert!(error.to_string().contains("25 MHz: 20 MHz"), "{error}");
}

/// The fraction is just fine enough to be computed, and the tree small enough to be listed here.
#[test]
fn a_computed_fraction_is_the_nearest_of_all() {
    let panel = any_clock_panel();
    let case = (
        any::<bool>(),
        65..200_u64,
        1..6_u64,
        1_000_000..40_000_000_u64,
    );
    let outcome = runner(200).run(&case, |(divides, steps, first_post, wanted)| {
        let (kind, source) = if divides {
            ("divide", 200_000_000)
        } else {
            ("multiply", 7_000_000)
        };
        let text = format!(
            r#"(format: 1, controller: "c", clock: (stages: [
                (name: "N", {kind}: "3..6", source: "test", fraction: (numerator: "B",
                 numerators: "0..999", denominator: "A", denominators: "{steps}")),
                (name: "R", divide: "{first_post}, 7, 9", source: "test")]))"#
        );
        let clock = |factor: u64, post: u64| match divides {
            true => rounded(source * steps, factor * post),
            false => rounded(source * factor, steps * post),
        };
        let factors = 3 * steps..7 * steps;
        let clocks = factors.flat_map(|factor| [first_post, 7, 9].map(|post| clock(factor, post)));
        let best = clocks.min_by_key(|&clock| (clock.abs_diff(wanted), clock));
        let solved = nearest(&panel, &controller_file("computed", &text), source, wanted);
        prop_assert_eq!(Some(hz(&solved)), best);
        let [n, b, r] = settings(&solved, ["N", "B", "R"]);
        prop_assert_eq!(Some(clock(n * steps + b, r)), best);
        prop_assert_eq!(
            solved.clocking.unwrap().clock_for(wanted as u32),
            best.map(|hz| hz as u32)
        );
        Ok(())
    });
    outcome.unwrap();
}

/// Debug builds check for overflow, so getting any answer at all is most of this test.
#[test]
fn no_factor_or_source_is_too_extreme() {
    let number = || {
        let power_of_two = (0..32_u32).prop_map(|bits| 1 << bits);
        prop_oneof![1..4_u32, power_of_two, Just(u32::MAX - 2)]
    };
    let fraction = proptest::option::of((prop_oneof![Just(1), Just(70)], number()));
    let stage = (
        any::<bool>(),
        number(),
        fraction,
        proptest::option::of(number()),
    );
    let case = (proptest::collection::vec(stage, 0..5), number());
    let panel = any_clock_panel();
    let outcome = runner(500).run(&case, |(stages, source)| {
        let mut text = String::new();
        for (index, (divides, factor, fraction, max)) in stages.into_iter().enumerate() {
            let kind = if divides { "divide" } else { "multiply" };
            let last = factor + 2;
            text += &format!(r#"(name: "S{index}", {kind}: "{factor}..{last}", source: "test","#);
            if let Some((numerator, denominator)) = fraction {
                text += &format!(
                    r#"fraction: (numerator: "B{index}", numerators: "0..{numerator}",
                                  denominator: "A{index}", denominators: "{denominator}"),"#
                );
            }
            if let Some(max) = max {
                text += &format!(r#"output: [(max: "{max} Hz")],"#);
            }
            text += "),";
        }
        let text = format!(r#"(format: 1, controller: "mine", clock: (stages: [{text}]))"#);
        let (file, source) = (controller_file("extreme", &text), format!("{source}Hz"));
        match resolve(&panel, &[("controller", &file), ("source_clock", &source)]) {
            Ok(solved) => prop_assert!((1_000_000..=300_000_000).contains(&hz(&solved))),
            Err(error) => prop_assert!(error.is_finding, "{}", error),
        }
        Ok(())
    });
    outcome.unwrap();
}
