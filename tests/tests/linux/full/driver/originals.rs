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
    ("samsung-db7430", 27, true),
];

/// The commands of the first cycle with `off` between the two sequences, and the time of each.
fn commands(log: &Log) -> (Vec<u64>, Vec<String>) {
    let (mut times, mut commands) = (Vec::new(), Vec::<String>::new());
    for (time, event) in log.cycle(0).0 {
        // The kernel's helpers raise the chip select between a command and its data.
        if let Some(data) = event.strip_prefix("words d") {
            commands.last_mut().unwrap().extend([" d", data]);
        } else if ["packet", "words", "off"]
            .iter()
            .any(|it| event.starts_with(it))
        {
            times.push(time);
            // A file has one speed for all its commands, and BOE's driver sends its last at the other.
            commands.push(event.replace(" hs ", " ").replace(" lp ", " "));
        }
    }
    (times, commands)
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
        let ((our_times, our_commands), (times, commands)) = (commands(&ours), commands(&theirs));
        assert_eq!(our_commands, commands, "{driver}");
        assert_eq!(commands.len(), count + 1, "{driver}");
        for (index, (our, their)) in our_times.windows(2).zip(times.windows(2)).enumerate() {
            // Timers are late by up to an eighth, and the drivers share one processor.
            let (ours, theirs) = (our[1] - our[0], their[1] - their[0]);
            let is_as_long = ours + ours / 7 + 15_000 >= theirs;
            assert!(
                is_as_long,
                "{driver}: {ours} us after {}, not {theirs}",
                commands[index]
            );
        }
        assert_eq!(ours.starting("mode"), theirs.starting("mode"), "{driver}");
    }
    // One lane of RGB888, with the same five flags.
    let [ours, theirs] = ["ours0", "theirs0"].map(|name| Log::of(&whole, name));
    assert_eq!(ours.starting("attach"), ["attach 1 0 e03"]);
    assert_eq!(ours.starting("attach"), theirs.starting("attach"));
}
