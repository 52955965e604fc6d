//! The LiteX module.

use panel_gen_tests::{Run, Sandbox, tools_dir};

use crate::{ALL_HIGH, Log, POLARITIES, TINY, fixed_panel, generate, verilate, workbench};

#[test]
fn refuses_what_litexs_counters_cannot_make() {
    let sandbox = Sandbox::new();
    let run = |h, v| {
        sandbox.write("fixed.ron", fixed_panel(h, v, "100", ""));
        sandbox.panel_gen(&["generate", "fixed.ron", "--target", "litex", "-o", "-"])
    };
    let usual = [480, 4, 4, 4];
    run([4000, 32, 32, 32], usual).ok();
    run([4000, 33, 32, 32], usual)
        .exits(1)
        .says("the horizontal total is 4097");
    run(usual, [4000, 33, 32, 32])
        .exits(1)
        .says("the vertical total is 4097");
    run([480, 4, 4, 0], usual)
        .exits(1)
        .says("the horizontal back porch is 0");
    run(usual, [480, 4, 4, 0])
        .exits(1)
        .says("the vertical back porch is 0");
}

mod full {
    use super::*;

    fn python(sandbox: &Sandbox, arguments: &[&str]) -> String {
        Run::of(
            sandbox
                .command(tools_dir().join("litex/bin/python"))
                .args(arguments),
        )
        .ok()
    }

    /// LiteX's own generator and the generated PHY, under the monitor.
    fn run_in_litex(sandbox: &Sandbox, input: &[&str], name_and_clock: (&str, u32)) -> Log {
        generate(sandbox, input, "litex", "lcd.py");
        generate(sandbox, input, "verilog-monitor", "monitor.v");
        let (name, hz) = name_and_clock;
        assert_eq!(python(sandbox, &["litex_top.py"]), format!("{name} {hz}\n"));
        // Migen's Verilog is not lint clean, and its combinational blocks keep Icarus in one time step.
        let options = [
            "-Wno-fatal",
            "--timescale",
            "1ns/1ps",
            &format!("-GCLOCK_HZ={hz}"),
        ];
        verilate(
            sandbox,
            &[
                &options[..],
                &["litex_bench.v", "top.v", "ddr.v", "monitor.v"],
            ]
            .concat(),
        )
    }

    #[test]
    #[ignore = "needs LiteX and verilator: run tests/run --full"]
    fn litex_drives_a_kyocera_panel() {
        run_in_litex(
            &workbench(),
            &["TCG104VGLABANN"],
            ("640x480@60Hz", 25_180_000),
        )
        .passes()
        .measures([640, 16, 96, 48], [480, 11, 2, 32], true)
        .says("red bits 111111");
    }

    #[test]
    #[ignore = "needs LiteX and verilator: run tests/run --full"]
    fn litex_drives_the_other_polarities() {
        for (interface, _) in &POLARITIES[..2] {
            let sandbox = workbench();
            sandbox.write("tiny.ron", TINY.replace(ALL_HIGH, interface));
            run_in_litex(&sandbox, &["tiny.ron"], ("16x8@22222Hz", 10_000_000))
                .passes()
                .measures([16, 6, 3, 5], [8, 2, 2, 3], true)
                .says("red bits 111111");
        }
    }

    #[test]
    #[ignore = "needs LiteX and verilator: run tests/run --full"]
    fn litex_holds_unused_wires_at_their_strap_level() {
        run_in_litex(
            &workbench(),
            &["ST7262", "--mode", "de"],
            ("800x480@62Hz", 25_000_000),
        )
        .passes()
        .says("across: active 800, total 816")
        .says("seen high 001");
    }

    #[test]
    #[ignore = "needs LiteX: run tests/run --full"]
    fn an_lvds_panel_gets_timings_and_no_phy() {
        let sandbox = Sandbox::new();
        generate(&sandbox, &["N156HGE"], "litex", "lcd.py");
        let script = "import lcd; print(lcd.TIMINGS[1]['pix_clk'], lcd.TIMINGS[1]['h_blanking'], hasattr(lcd, 'PanelPHY'))";
        assert_eq!(python(&sandbox, &["-c", script]), "152540000 306 False\n");
    }

    #[test]
    #[ignore = "needs LiteX: run tests/run --full"]
    fn a_files_text_does_not_declare_an_encoding() {
        let sandbox = Sandbox::new();
        sandbox.write(
            "tiny.ron",
            TINY.replace("part:", "description: \"coding: 8b10b\", part:"),
        );
        generate(&sandbox, &["tiny.ron"], "litex", "lcd.py");
        assert_eq!(
            python(
                &sandbox,
                &["-c", "import lcd; print(lcd.TIMINGS[1]['h_active'])"]
            ),
            "16\n"
        );
    }
}
