//! iCE40 results against `icepll`.

use panel_gen_tests::Sandbox;

use crate::{any_clock_panel, hz, nearest, rounded, settings};

const NAMES: [&str; 4] = ["DIVR", "DIVF", "DIVQ", "FILTER_RANGE"];

#[test]
#[ignore = "needs icepll: run tests/run --full"]
fn ice40_gets_the_settings_of_icepll() {
    let (panel, sandbox) = (any_clock_panel(), Sandbox::new());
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
        let ours = nearest(&panel, "ice40", source, wanted);
        let their_hz = rounded(source * (theirs[1] + 1), (theirs[0] + 1) << theirs[2]);
        if their_hz == hz(&ours) {
            // Where two references give one clock, icepll's floating point may favour the slower.
            let ours = settings(&ours, NAMES);
            assert!(
                ours == theirs || ours[0] < theirs[0],
                "{input} MHz to {output} MHz: {ours:?} and {theirs:?}"
            );
        } else {
            // Of two clocks that are equally near, icepll takes the first that it meets.
            assert_eq!(
                their_hz - wanted,
                wanted - hz(&ours),
                "{input} MHz to {output} MHz"
            );
        }
    }
}
