//! The PLLs' settings against their reference solvers, and their modules in Yosys.

use std::collections::BTreeMap;

use panel_gen::PanelSource;
use panel_gen::solve::solve;
use panel_gen_tests::Sandbox;

use crate::generate;

const ANY_CLOCK: &str = r#"(format: 1, part: "ANY", resolution: (320, 240),
    timing: [(rows: [(of: Clock, min: "1", typ: "9", max: "600", unit: "MHz")])])"#;

/// Our clock for a wanted one, and its settings.
fn nearest(controller: &str, source: u32, wanted: u32) -> (u32, BTreeMap<String, u32>) {
    let board = PanelSource::from_text("any.ron", ANY_CLOCK)
        .choice("controller", controller)
        .choice("source-clock", source.to_string())
        .choice("clock", wanted.to_string());
    let solution = solve(&board).unwrap();
    let settings = solution.settings();
    let settings = settings.map(|(name, value)| (name.to_owned(), value));
    (solution.timing().pixel_clock.hz(), settings.collect())
}

#[test]
fn the_highest_factors_of_an_mmcm_take_no_fraction() {
    // 10 MHz x 64.875 / 128.875 would be exact, and 600 MHz / 128.875 slower than any real clock.
    for wanted in [5_033_948, 4_655_674] {
        let (_, settings) = nearest("xilinx7-mmcm", 10_000_000, wanted);
        let eighths = |whole: &str, part: &str| settings[whole] * 8 + settings[part];
        assert!(eighths("CLKFBOUT_MULT", "CLKFBOUT_NUMERATOR") <= 64 * 8);
        assert!(eighths("CLKOUT0_DIVIDE", "CLKOUT0_NUMERATOR") <= 128 * 8);
    }
    assert_eq!(nearest("xilinx7-mmcm", 10_000_000, 4_655_674).0, 4_687_500);
}

#[test]
fn the_rounded_period_keeps_an_mmcm_s_vco_in_range() {
    // 24 MHz x 25 is exactly the least VCO, which a period of 41.667 ns would miss.
    let flags = "--controller xilinx7-mmcm --source-clock 24MHz --clock 25MHz";
    let words = format!("ST7262 {flags} --target verilog-pll -o -");
    let module = generate(&Sandbox::new(), &words).ok();
    assert!(module.contains(".CLKFBOUT_MULT_F(25.000)"), "{module}");
    assert!(module.contains(".CLKIN1_PERIOD(41.666)"), "{module}");
}

#[test]
fn there_is_no_module_without_an_fpga_s_pll() {
    for flags in [
        "",
        "--controller ice40 --clock 25MHz",
        "--controller divider --source-clock 50MHz",
    ] {
        let words = format!("ST7262 {flags} --target verilog-pll");
        let run = generate(&Sandbox::new(), &words);
        run.exits(1).says("--source-clock").says("gowin-rpll");
    }
}

#[test]
fn the_ecp5_s_phase_detector_keeps_to_10_mhz_or_draws_a_warning() {
    let solve = |flags: &str| {
        let words = format!("solve TCG104VGLABANN --controller ecp5 --json {flags}");
        let solved = Sandbox::new()
            .panel_gen(&words.split(' ').collect::<Vec<_>>())
            .json();
        let divider = solved["clocking"]["settings"][0]["value"].as_u64().unwrap();
        (divider, solved["warnings"].to_string())
    };
    assert_eq!(solve("--source-clock 48MHz"), (2, "[]".to_owned()));
    // 48 MHz / 15 x 8, which nothing else gives.
    let (divider, warnings) = solve("--source-clock 48MHz --clock 25.6MHz");
    assert_eq!(divider, 15);
    assert!(
        warnings.contains("CLKI_DIV gives 3.2 MHz, which is below 10 MHz"),
        "{warnings}"
    );
}

mod full {
    use panel_gen_tests::{root, tools_dir};
    use serde_json::{Value, json};

    use super::*;

    /// `solvers.py` asserts that our settings are legal. Frequencies are in kHz.
    /// The reference solvers take no advice on a floor, so ours is taken out of the file.
    fn compare(controller: &str, sources: &[u32], wanted: &[u32]) {
        let sandbox = Sandbox::new();
        sandbox
            .panel_gen(&["new", "own.ron", "--from", controller])
            .ok();
        let text = sandbox.read("own.ron");
        let lines: Vec<&str> = text.lines().filter(|it| !it.contains("advised:")).collect();
        let file = sandbox.write("own.ron", lines.join("\n")).path("own.ron");
        let mut cases = Vec::new();
        for source in sources.iter().map(|khz| khz * 1000) {
            for wanted in wanted.iter().map(|khz| khz * 1000) {
                let (hz, settings) = nearest(file.to_str().unwrap(), source, wanted);
                cases.push(
                    json!({"source": source, "wanted": wanted, "hz": hz, "settings": settings}),
                );
            }
        }
        sandbox.write("cases.json", json!(cases).to_string());
        let script = root().join("tests/tests/fpga/solvers.py");
        let arguments = [script.to_str().unwrap(), controller, "cases.json"];
        let python = tools_dir().join("pll-solvers/bin/python");
        sandbox.run(python, &arguments).ok();

        let clocks: Vec<[f64; 2]> = serde_json::from_str(&sandbox.read("clocks.json")).unwrap();
        assert_eq!(clocks.len(), cases.len());
        for (case, [ours, theirs]) in cases.iter().zip(clocks) {
            let [wanted, stated] = ["wanted", "hz"].map(|key| case[key].as_f64().unwrap());
            assert!((ours - stated).abs() <= 0.5, "{case}: it makes {ours}");
            // We compare clocks in whole hertz.
            let is_as_near = (ours - wanted).abs() <= (theirs - wanted).abs() + 1.0;
            assert!(is_as_near, "{case}: the reference makes {theirs}");
        }
    }

    #[test]
    #[ignore = "needs gowin_pll: run tests/run --full"]
    fn gowin_is_legal_and_as_near_as_gowin_pll() {
        // With each value of ODIV_SEL, and the clocks at which the VCO would be exactly 400 MHz.
        let wanted = [
            3_300, 4_000, 4_500, 5_000, 6_250, 7_000, 9_000, 12_500, 25_000, 25_175, 33_300,
            50_000, 74_250, 100_000, 148_500, 200_000, 371_250,
        ];
        compare("gowin-rpll", &[24_000, 27_000, 50_000], &wanted);
    }

    #[test]
    #[ignore = "needs ecppll: run tests/run --full"]
    fn ecp5_is_legal_and_as_near_as_ecppll() {
        let wanted = [
            12_500, 15_000, 20_000, 25_175, 33_300, 40_000, 51_200, 65_000, 85_500, 108_000,
            148_500, 200_000, 371_250,
        ];
        compare("ecp5", &[12_000, 25_000, 48_000, 100_000], &wanted);
    }

    #[test]
    #[ignore = "needs LiteX: run tests/run --full"]
    fn an_mmcm_is_legal_and_as_near_as_litex() {
        let wanted = [
            6_400, 9_000, 25_175, 33_300, 51_200, 65_000, 74_250, 148_500,
        ];
        compare("xilinx7-mmcm", &[12_000, 50_000, 100_000], &wanted);
    }

    /// The one PLL in Yosys's netlist.
    struct Cell(Value);

    impl Cell {
        /// Yosys gives a whole number in binary, and anything else as text.
        fn get(&self, parameter: &str) -> f64 {
            let text = self.0["parameters"][parameter].as_str().unwrap();
            let whole = u32::from_str_radix(text, 2).map(f64::from);
            whole.unwrap_or_else(|_| text.trim().parse().unwrap())
        }
    }

    /// Elaborates the module against a vendor's cells, which rejects a wrong port or parameter.
    /// It checks that the cell's pins, an input and an output, lead to the module's clocks.
    fn elaborate(flags: &str, library: &str, kind: &str, [input, output]: [&str; 2]) -> Cell {
        let sandbox = Sandbox::new();
        let words = format!("{flags} --target verilog-pll --prefix LCD -o pll.v");
        generate(&sandbox, &words).ok();
        let script = format!(
            "read_verilog -lib -nowb {library}; read_verilog pll.v; \
             hierarchy -check -top lcd_pll; check -assert; write_json netlist.json"
        );
        sandbox.run("yosys", &["-q", "-p", &script]).ok();
        let netlist: Value = serde_json::from_str(&sandbox.read("netlist.json")).unwrap();
        let module = &netlist["modules"]["lcd_pll"];
        let find = |kind: &str| {
            let mut cells = module["cells"].as_object().unwrap().values();
            cells.find(|cell| cell["type"] == kind)
        };
        let (pll, ports) = (find(kind).unwrap(), &module["ports"]);
        let mut clock = &pll["connections"][output];
        if let Some(buffer) = find("BUFG") {
            assert_eq!(*clock, buffer["connections"]["I"]);
            clock = &buffer["connections"]["O"];
        }
        assert_eq!(pll["connections"][input], ports["clk_in"]["bits"]);
        assert_eq!(*clock, ports["clk"]["bits"]);
        Cell(pll.clone())
    }

    #[track_caller]
    fn assert_near(mhz: f64, expected: f64) {
        assert!((mhz - expected).abs() < 1e-4, "{mhz} is not {expected}");
    }

    #[test]
    #[ignore = "needs yosys: run tests/run --full"]
    fn yosys_reads_the_ice40_s_clock() {
        let flags = "TCG104VGLABANN --controller ice40 --source-clock 12MHz";
        let pins = ["REFERENCECLK", "PLLOUTGLOBAL"];
        let pll = elaborate(flags, "+/ice40/cells_sim.v", "SB_PLL40_CORE", pins);
        let vco = 12.0 / (pll.get("DIVR") + 1.0) * (pll.get("DIVF") + 1.0);
        assert_near(vco / pll.get("DIVQ").exp2(), 25.125);
        assert_near(pll.get("FILTER_RANGE"), 1.0);
    }

    #[test]
    #[ignore = "needs yosys: run tests/run --full"]
    fn yosys_reads_the_gowin_s_clock() {
        let flags = "AT070TN92 --controller gowin-rpll --source-clock 27MHz";
        let pll = elaborate(flags, "+/gowin/cells_sim.v", "rPLL", ["CLKIN", "CLKOUT"]);
        let reference = pll.get("FCLKIN") / (pll.get("IDIV_SEL") + 1.0);
        let clock = reference * (pll.get("FBDIV_SEL") + 1.0);
        assert_near(clock, 33.0);
        assert_near(clock * pll.get("ODIV_SEL"), 528.0);
    }

    #[test]
    #[ignore = "needs yosys: run tests/run --full"]
    fn yosys_reads_the_ecp5_s_clock() {
        let flags = "AT070TN92 --controller ecp5 --source-clock 25MHz";
        let pll = elaborate(flags, "+/ecp5/cells_bb.v", "EHXPLLL", ["CLKI", "CLKOP"]);
        let clock = 25.0 / pll.get("CLKI_DIV") * pll.get("CLKFB_DIV");
        assert_near(clock, 37.5);
        assert!((400.0..=800.0).contains(&(clock * pll.get("CLKOP_DIV"))));
        assert_eq!(pll.0["connections"]["CLKFB"], pll.0["connections"]["CLKOP"]);
    }

    #[test]
    #[ignore = "needs yosys: run tests/run --full"]
    fn yosys_reads_the_mmcm_s_clock() {
        let flags = "TCG104VGLABANN --controller xilinx7-mmcm --source-clock 100MHz";
        let library = "+/xilinx/cells_sim.v +/xilinx/cells_xtra.v";
        let pll = elaborate(flags, library, "MMCME2_BASE", ["CLKIN1", "CLKOUT0"]);
        let reference = 1000.0 / pll.get("CLKIN1_PERIOD") / pll.get("DIVCLK_DIVIDE");
        let clock = reference * pll.get("CLKFBOUT_MULT_F") / pll.get("CLKOUT0_DIVIDE_F");
        let (solved, _) = nearest("xilinx7-mmcm", 100_000_000, 25_180_000);
        assert_near(clock, f64::from(solved) / 1e6);
        assert!((clock - 25.18).abs() < 0.001, "{clock}");
    }
}
