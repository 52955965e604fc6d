//! No input panics or overflows, however wide its ranges or odd its text.

use panel_spec::cell::{Content, Entry, Formula, Unit, parse_frequency};
use panel_spec::timing::Setup;
use panel_spec::{Choices, Files, Input, Source, library};
use proptest::prelude::*;
use proptest::sample::select;

/// Reads and resolves a file. Whatever comes out must be legal, and an error must have a place.
fn resolve(text: &str, choices: &[(&str, String)]) -> Result<bool, TestCaseError> {
    let input = match Input::from_source(Source::new("wild.ron", text), Files::default()) {
        Ok(input) => input,
        Err(error) => {
            prop_assert!(error.diagnostics[0].location.is_some(), "{error}");
            prop_assert!(error.to_string().contains("wild.ron:"));
            return Ok(false);
        }
    };
    // A file that passes the lints has a timing.
    prop_assert!(
        !Setup::all(&input.sheet.data).is_empty() && input.resolve(&Choices::default()).is_ok()
    );
    let mut made = Choices::default();
    choices
        .iter()
        .for_each(|(name, value)| made.set(name, value).unwrap());
    if let Ok(panel) = input.resolve(&made) {
        for limit in &panel.rules.limits {
            prop_assert!(
                limit.constraint.holds(&panel.timing),
                "{limit}: {:?}",
                panel.timing
            );
        }
    }
    Ok(true)
}

fn row() -> impl Strategy<Value = String> {
    let counts = [
        "0",
        "1",
        "2",
        "40",
        "800",
        "1056",
        "65535",
        "65536",
        "999999999999",
        "H-1",
        "2*H-S",
        "100*H",
        "V-3",
        "Tc",
        "H-999999999999",
    ];
    let kinds: Vec<(&[&str], &str, Vec<&str>)> = vec![
        (
            &[
                "HTotal, symbol: \"H\"",
                "HSync, symbol: \"S\"",
                "HFrontPorch",
                "HBackPorch",
                "HSyncPlusBack",
                "HBlanking",
            ],
            "clock",
            counts.to_vec(),
        ),
        (
            &[
                "VTotal, symbol: \"V\"",
                "VSync",
                "VFrontPorch",
                "VBackPorch",
                "VSyncPlusBack",
                "VBlanking",
            ],
            "line",
            counts[..9].to_vec(),
        ),
        (
            &["Clock, symbol: \"1/Tc\""],
            "MHz",
            vec!["0", "0.1", "9", "25.175000001", "1000"],
        ),
        (&["ClockPeriod"], "ns", vec!["0", "1", "39.7", "10000"]),
        (
            &["LinePeriod"],
            "us",
            vec!["0", "1", "31.777777777", "1000"],
        ),
        (&["LineRate"], "kHz", vec!["0", "1", "31.469", "1000"]),
        (
            &["RefreshRate"],
            "Hz",
            vec!["0", "1", "59.941", "60", "1000"],
        ),
        (
            &["FramePeriod"],
            "ms",
            vec!["0", "1", "16.666666667", "1000"],
        ),
    ];
    select(kinds).prop_flat_map(|(of, unit, cells)| {
        (
            select(of),
            select(&["min", "min", "max", "max", "typ", "exactly"][..]),
            select(cells),
        )
            .prop_map(move |(of, column, cell)| {
                format!("(of: {of}, {column}: \"{cell}\", unit: \"{unit}\"),")
            })
    })
}

fn choices() -> impl Strategy<Value = Vec<(&'static str, String)>> {
    let value = || prop_oneof![1..=u32::MAX, 1..100_000_000_u32, Just(1), Just(u32::MAX)];
    (
        proptest::option::of(value()),
        proptest::option::weighted(0.2, value()),
    )
        .prop_map(|(clock, refresh)| {
            let refresh = refresh.map(|millihertz| {
                (
                    "refresh",
                    format!("{}.{:03}Hz", millihertz / 1000, millihertz % 1000),
                )
            });
            clock
                .map(|hz| ("clock", format!("{hz}Hz")))
                .into_iter()
                .chain(refresh)
                .collect()
        })
}

proptest! {
    #![proptest_config(crate::seeded(400))]

    #[test]
    fn any_rows_give_a_legal_timing_or_an_error_with_a_place(
        rows in proptest::collection::vec(row(), 1..6),
        size in select(&[(2, 1), (800, 480), (65534, 65535), (2, 40000)][..]),
        bus in select(&["Rgb888", "SerialRgb888", "DualLvds(Vesa24)"][..]),
        choices in choices(),
    ) {
        let text = format!("(format: 1, part: \"W\", resolution: {size:?}, interface: (bus: {bus}), timing: [(rows: [{}])])", rows.concat());
        resolve(&text, &choices)?;
    }

    #[test]
    fn a_damaged_file_gives_a_legal_timing_or_an_error_with_a_place(
        part in select(library::parts().collect::<Vec<_>>()),
        edits in proptest::collection::vec((any::<prop::sample::Index>(), 0..12_usize, "[-0-9(),:\"\\[\\]/*\\\\#r'µ a-zA-Z.]{0,3}"), 1..4),
    ) {
        let mut text: Vec<char> = library::find(&part).unwrap().source.text.chars().collect();
        for (at, cut, insert) in edits {
            let at = at.index(text.len());
            text.splice(at..(at + cut).min(text.len()), insert.chars());
        }
        resolve(&String::from_iter(text), &[])?;
    }
}

proptest! {
    #![proptest_config(crate::seeded(20_000))]

    #[test]
    fn any_cell_is_read_or_refused(text in prop_oneof!["[-+*/()0-9.,xT −×µ]{0,24}", "\\PC{0,12}", "[(9*]{0,210}"]) {
        match Entry::parse(&text).content {
            Content::Number(number) => prop_assert_eq!(Entry::parse(&number.to_string()).text, number.to_string()),
            Content::Formula(formula) => prop_assert!(!formula.terms.is_empty()),
            Content::Invalid(fault) => prop_assert!(!fault.hint.is_empty()),
            Content::Blank | Content::Tbd => prop_assert!(!text.contains(|c: char| c.is_ascii_digit())),
        }
        prop_assert_eq!(Unit::parse(&Unit::parse(&text).name).dimension, Unit::parse(&text).dimension);
        prop_assert_ne!(parse_frequency(&(text + "MHz"), 0), Ok(0));
    }

    #[test]
    fn a_formula_means_what_its_arithmetic_says([a, b, c, d] in [0..999_i128, 0..999, 0..999, 0..999], [x, y] in [-99..99_i128, -99..99]) {
        let formula = Formula::parse(&format!("{a}X - {b}*(Y - {c} + X) + Y×2 - ({d})")).unwrap();
        let terms = formula.terms.iter().map(|(factor, symbol)| factor.whole().unwrap() * if symbol == "X" { x } else { y });
        prop_assert_eq!(formula.constant.whole().unwrap() + terms.sum::<i128>(), a * x - b * (y - c + x) + y * 2 - d);
    }

    #[test]
    fn a_frequency_is_exact(hz in 1..=u32::MAX) {
        prop_assert_eq!(parse_frequency(&format!("{}.{:06} MHz", hz / 1_000_000, hz % 1_000_000), 0), Ok(hz));
    }
}
