//! The kernel's own drivers, beside those that are generated from what `import` reads in them.

use std::fs;

use panel_gen_tests::Sandbox;

use super::super::installed;
use super::bench::{Bench, Log};
use super::power::{RESET, plain_spi};

/// Each driver, with the number of commands in its source, and whether it sends them on SPI.
const DRIVERS: [(&str, usize, bool); 3] = [
    ("elida-kd35t133", 18, false),
    ("boe-tv101wum-ll2", 16, false),
    ("samsung-db7430", 26, true),
];

/// The commands of the first cycle, with `off` between the two sequences.
fn commands(log: &Log) -> Vec<String> {
    let cycle = log.cycle(0);
    let is_wanted = |event: &&str| {
        ["packet", "words", "off"]
            .iter()
            .any(|it| event.starts_with(it))
    };
    // A file has one speed for all its commands, and BOE's driver sends its last ones at the other.
    let without_speed = |event: &str| event.replace(" hs ", " ").replace(" lp ", " ");
    cycle
        .starting("")
        .into_iter()
        .filter(is_wanted)
        .map(without_speed)
        .collect()
}

#[test]
#[ignore = "needs QEMU and the kernel's headers: run tests/run --full"]
fn drivers_that_are_imported_and_generated_again_send_the_same() {
    let sandbox = Sandbox::new();
    let mut bench = Bench::new(&sandbox);
    for (number, (driver, _, is_on_spi)) in DRIVERS.into_iter().enumerate() {
        let path = installed(&format!("linux/drivers/gpu/drm/panel/panel-{driver}.c"));
        let file = format!("{driver}.ron");
        sandbox
            .panel_gen(&["import", path.to_str().unwrap(), "-o", &file])
            .ok();
        let wiring = |clock| match is_on_spi {
            true => format!("{RESET}, {}", plain_spi(clock)),
            false => RESET.to_owned(),
        };
        let (fields, source) = (
            format!("panel: \"{file}\""),
            fs::read_to_string(path).unwrap(),
        );
        bench.add(&format!("ours{number}"), &fields, &wiring(15));
        bench.add_original(&format!("theirs{number}"), &fields, &wiring(16), &source);
    }

    let whole = bench.run();
    for (number, (driver, count, _)) in DRIVERS.into_iter().enumerate() {
        let log = |who| Log::of(&whole, &format!("{who}{number}")).on_three_wires();
        let [ours, theirs] = ["ours", "theirs"].map(log);
        assert_eq!(commands(&ours), commands(&theirs), "{driver}");
        assert_eq!(commands(&theirs).len(), count + 1, "{driver}");
        assert_eq!(ours.starting("mode"), theirs.starting("mode"), "{driver}");
    }
}
