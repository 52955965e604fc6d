//! `examples/ice40`, from its board file to a bitstream.

mod full {
    use std::fs;

    use panel_gen_tests::{Sandbox, binary, root};

    #[test]
    #[ignore = "needs yosys, nextpnr-ice40 and icepack: run tests/run --full"]
    fn the_example_is_routed_and_meets_the_pixel_clock() {
        let sandbox = Sandbox::new();
        for folder in ["hdl", "examples/ice40"] {
            for entry in fs::read_dir(root().join(folder)).unwrap() {
                let path = entry.unwrap().path();
                if path.is_file() {
                    sandbox.write(path.strip_prefix(root()).unwrap(), fs::read(&path).unwrap());
                }
            }
        }
        let program = format!("PANEL_GEN={}", binary().display());
        sandbox
            .run("make", &["-C", "examples/ice40", &program])
            .ok();

        // nextpnr works the clock out by itself, from the oscillator and the PLL's settings.
        let log = sandbox.read("examples/ice40/build/nextpnr.log");
        let mut verdicts = log.lines().filter(|line| line.contains("Max frequency"));
        let routed = verdicts.next_back().unwrap();
        assert!(routed.contains("PASS at 25.1"), "{routed}");

        let unpack = ["-u", "examples/ice40/build/pattern.bin", "unpacked.asc"];
        sandbox.run("icepack", &unpack).ok();
        let bitstream = sandbox.read("unpacked.asc");
        assert!(bitstream.contains(".device 5k"));
    }
}
