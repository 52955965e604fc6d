//! `panel-gen solve`. The solver's own tests are in `panel-spec/tests/clocks`.

mod full;
mod manual;
mod own_controller;
mod report;

/// The words of a command line.
fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}
