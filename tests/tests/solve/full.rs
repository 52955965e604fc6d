//! iCE40 results against `icepll`.

use panel_gen::PanelSource;
use panel_gen::solve::solve;
use panel_gen_tests::Sandbox;

const ANY_CLOCK: &str = r#"(format: 1, part: "ANY", resolution: (320, 240),
    timing: [(rows: [(of: Clock, min: "1", typ: "9", max: "300", unit: "MHz")])])"#;
const NAMES: [&str; 4] = ["DIVR", "DIVF", "DIVQ", "FILTER_RANGE"];

/// Our clock for a wanted one, and the settings in the order of `NAMES`.
fn nearest(source: u64, wanted: u64) -> (u64, [u64; 4]) {
    let board = PanelSource::from_text("any.ron", ANY_CLOCK)
        .choice("controller", "ice40")
        .choice("source-clock", source.to_string())
        .choice("clock", wanted.to_string());
    let solution = solve(&board).unwrap();
    let setting = |name| solution.settings().find(|(known, _)| *known == name);
    let settings = NAMES.map(|name| setting(name).unwrap().1.into());
    (solution.timing().pixel_clock.hz().into(), settings)
}

#[test]
#[ignore = "needs icepll: run tests/run --full"]
fn ice40_gets_the_settings_of_icepll() {
    let sandbox = Sandbox::new();
    let sources = [
        10_000, 12_000, 16_000, 17_000, 25_000, 26_000, 27_000, 33_333, 48_000, 66_000, 100_000,
        125_000, 133_000,
    ];
    let targets = (17_003..270_000)
        .step_by(19_997)
        .chain([25_175, 25_180, 33_300, 40_000, 65_000, 148_500]);
    for (source, wanted) in
        targets.flat_map(|wanted| sources.map(|source| (source * 1000, wanted * 1000)))
    {
        let [input, output] =
            [source, wanted].map(|hz: u64| format!("{}.{:06}", hz / 1_000_000, hz % 1_000_000));
        let printed = sandbox.run("icepll", &["-i", &input, "-o", &output]).ok();
        let theirs = NAMES.map(|name| {
            let line = printed
                .lines()
                .find_map(|line| line.strip_prefix(name)?.strip_prefix(':'))
                .unwrap();
            line.split_whitespace()
                .next()
                .unwrap()
                .parse::<u64>()
                .unwrap()
        });
        let (our_hz, ours) = nearest(source, wanted);
        let divider = (theirs[0] + 1) << theirs[2];
        let their_hz = (source * (theirs[1] + 1) + divider / 2) / divider;
        if their_hz == our_hz {
            // Where two references give one clock, icepll's floating point may favour the slower.
            assert!(
                ours == theirs || ours[0] < theirs[0],
                "{input} MHz to {output} MHz: {ours:?} and {theirs:?}"
            );
        } else {
            // Of two clocks that are equally near, icepll takes the first that it meets.
            assert_eq!(
                their_hz - wanted,
                wanted - our_hz,
                "{input} MHz to {output} MHz"
            );
        }
    }
}
