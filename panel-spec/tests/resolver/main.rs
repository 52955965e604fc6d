//! The resolver: its rule by example, and against a brute-force search.

mod brute_force;
mod examples;
mod wild;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` give more, or others.
fn seeded(cases: u32) -> Config {
    let given = Config::default();
    Config {
        cases: if std::env::var_os("PROPTEST_CASES").is_some() {
            given.cases
        } else {
            cases
        },
        rng_seed: if given.rng_seed == RngSeed::Random {
            RngSeed::Fixed(2012)
        } else {
            given.rng_seed
        },
        failure_persistence: None,
        ..given
    }
}
