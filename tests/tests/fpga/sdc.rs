//! Timing constraints, and what OpenSTA makes of them.

use panel_core::Panel;
use panel_gen_tests::Sandbox;
use panel_macros::panel;

use crate::{generate, with_panel};

const CLOCK: &str = r#"(of: Clock, typ: "25", unit: "MHz"),"#;
/// No two times are equal. DE's hold time is in its greatest set-up time: 40 - 29 = 11 ns.
const TIMES: &str = r#"
    (of: Setup, name: "Data set-up", min: "4", unit: "ns"),
    (of: Hold, name: "Data hold", min: "5", unit: "ns"),
    (of: Setup, name: "HSYNC set-up", min: "6", unit: "ns"),
    (of: Hold, name: "HSYNC hold", min: "7", unit: "ns"),
    (of: Setup, name: "VSYNC set-up", min: "8", unit: "ns"),
    (of: Hold, name: "VSYNC hold", min: "9", unit: "ns"),
    (of: Setup, name: "DE set-up", min: "10", max: "29", unit: "ns"),"#;

fn sampling_on(edge: &str, times: &str) -> Sandbox {
    let interface = format!(
        "bus: Rgb888, hsync: ActiveLow, vsync: ActiveLow, de: ActiveHigh, sample_edge: {edge}"
    );
    with_panel("(640, 480)", &interface, &format!("{CLOCK}{times}"))
}

#[test]
fn a_sheet_without_times_is_refused_and_a_missing_time_is_named() {
    let run = generate(&sampling_on("Rising", ""), "panel.ron -o lcd.sdc");
    run.exits(1).says("no set-up or hold time");

    let only_setup = r#"(of: Setup, name: "Data set-up", min: "4", unit: "ns")"#;
    let sandbox = sampling_on("Rising", only_setup);
    let run = generate(&sandbox, "panel.ron -o lcd.sdc").exits(0);
    run.says("no hold time for the data")
        .says("no set-up or hold time for VSYNC");
    let file = sandbox.read("lcd.sdc");
    assert_eq!(file.matches("set_output_delay").count(), 1, "{file}");
    assert!(file.contains("Warning: the datasheet gives no hold time"));
}

#[test]
fn what_no_design_could_meet_is_refused() {
    // ST7262 needs 12 + 12 ns of its 40.
    let sandbox = Sandbox::new();
    generate(&sandbox, "ST7262 --skew 8ns -o lcd.sdc").ok();
    let run = generate(&sandbox, "ST7262 --skew 8001ps -o lcd.sdc");
    run.exits(1).says("steady for 40.002 ns");
    let run = generate(&sandbox, "N156HGE -o lcd.sdc");
    run.exits(1).says("no clock edge");
}

#[test]
fn a_wire_that_the_mode_does_not_read_is_left_out() {
    let file = generate(&Sandbox::new(), "ST7262 --mode de -t sdc -o -").ok();
    assert!(file.contains("{lcd_de}") && !file.contains("lcd_hsync"));
}

#[test]
fn an_mmcm_has_a_primary_clock_on_its_input_alone() {
    let words = "ST7262 --controller xilinx7-mmcm --source-clock 100MHz --ports source_clock=OSC";
    let file = generate(&Sandbox::new(), &format!("{words} -t sdc -o -")).ok();
    let primary: Vec<&str> = file
        .lines()
        .filter(|it| it.starts_with("create_clock"))
        .collect();
    assert_eq!(
        primary,
        ["create_clock -name st7262_source -period 10 [get_ports {OSC}]"]
    );
    assert!(
        file.contains("create_generated_clock -name st7262_pixel [get_pins {pll/pll/CLKOUT0}]")
    );
}

#[test]
fn a_flag_overrides_only_the_ports_that_it_names() {
    let sandbox = Sandbox::new();
    let board = r#"(format: 1, panel: "ST7262", skew: "0.25 ns",
        ports: {"clock": "PCLK", "de": "DEN", "pixel_clock": "u0|pll|clk[0]"})"#;
    sandbox.write("board.ron", board);
    let words = "board.ron --ports inverted_clock=NCLK,hsync=HS -t sdc -o -";
    let file = generate(&sandbox, words).ok();
    for wanted in [
        "-period 40 [get_pins {u0|pll|clk[0]}]",
        "-invert [get_ports {NCLK}]",
        "-max 12.25 [get_ports {DEN}]",
        "-min -12.25 [get_ports {HS}]",
    ] {
        assert!(file.contains(wanted), "{wanted}: {file}");
    }
}

#[test]
fn with_a_pll_the_pixel_clock_is_not_put_on_the_oscillator_s_port() {
    let words = "AT070TN92 --controller gowin-rpll --source-clock 27MHz -t sdc -o -";
    let file = generate(&Sandbox::new(), words).ok();
    assert!(file.contains("-period 30.303 [get_pins {pll/pll/CLKOUT}]"));
}

#[test]
fn the_macro_takes_the_same_choices() {
    const LCD: Panel = panel!(ST7262, skew = "0.5ns", ports = "de=DEN");
    assert_eq!(LCD.timing, panel!(ST7262).timing);
}

#[test]
fn a_wrong_skew_or_port_is_an_error() {
    let sandbox = Sandbox::new();
    for (flag, message) in [
        ("--skew=0.5", "is not a skew"),
        ("--skew=-1ns", "is not a skew"),
        ("--skew=1MHz", "is not a skew"),
        ("--skew=99999999s", "is not a skew"),
        ("--ports=LCD_CLK", "names no signal"),
        ("--ports=hsnyc=HS", "`hsync`"),
        ("--ports=de=", "cannot be the port"),
        ("--ports=de=a}b", "cannot be the port"),
        ("--ports=clock=A,inverted_clock=B", "named twice"),
    ] {
        let run = generate(&sandbox, &format!("ST7262 {flag} -o lcd.sdc"));
        run.exits(2).says(message);
    }
    let board = "(format: 1, panel: \"ST7262\",\nports: {\"de\": \"A B\"})";
    let run = generate(sandbox.write("board.ron", board), "board.ron -o lcd.sdc");
    run.says("board.ron:2:").says("only `data` takes several");
}

mod full {
    use super::*;

    const PORTS: [&str; 4] = ["lcd_g[1]", "lcd_hsync", "lcd_vsync", "lcd_de"];

    /// The slack of set-up and of hold at each of `PORTS`, in a design of these two cells.
    fn slacks(edge: &str, flags: &str, register: &str, clock_driver: &str) -> [[f64; 2]; 4] {
        let sandbox = sampling_on(edge, TIMES);
        generate(&sandbox, &format!("panel.ron {flags} -o lcd.sdc")).ok();
        let mut design = format!(
            "module top (clk, x, lcd_ck, lcd_r, lcd_g, lcd_b, lcd_hsync, lcd_vsync, lcd_de);
             input clk, x; output lcd_ck, lcd_hsync, lcd_vsync, lcd_de;
             output [1:0] lcd_r; output [1:0] lcd_g; output [1:0] lcd_b;
             {clock_driver} driver (.A(clk), .Y(lcd_ck));\n"
        );
        for (index, port) in PORTS.iter().enumerate() {
            design += &format!("{register} r{index} (.CK(clk), .D(x), .Q({port}));\n");
        }
        let script = "read_liberty cells.lib; read_verilog top.v; link_design top
            read_sdc lcd.sdc; set_propagated_clock [all_clocks]
            report_checks -path_delay max -format end -group_count 9
            report_checks -path_delay min -format end -group_count 9\n";
        sandbox.write("top.v", design + "endmodule\n");
        sandbox.write("cells.lib", include_str!("cells.lib"));
        sandbox.write("check.tcl", script);
        let report = sandbox.run("sta", &["-no_splash", "-exit", "check.tcl"]);
        let report = report.clean();
        assert!(
            !report.contains("Warning") && !report.contains("Error"),
            "{report}"
        );
        PORTS.map(|port| {
            let lines = report.lines().filter(|line| line.starts_with(port));
            let slack = |line: &str| line.split_whitespace().nth(4).unwrap().parse().unwrap();
            lines.map(slack).collect::<Vec<f64>>().try_into().unwrap()
        })
    }

    /// The outputs change 2 ns after an edge of the clock pin: 18 ns before the other edge, and
    /// 22 ns after the one before.
    const RIGHT: [[f64; 2]; 4] = [[14.0, 17.0], [12.0, 15.0], [10.0, 13.0], [8.0, 11.0]];

    #[test]
    #[ignore = "needs OpenSTA: run tests/run --full"]
    fn opensta_passes_the_right_edge_and_fails_the_wrong_one() {
        let inverted = "--ports inverted_clock=lcd_ck";
        for (edge, flags, driver, right, wrong) in [
            ("Falling", "", "DIRECT", "ON_RISING", "ON_FALLING"),
            ("Rising", "", "DIRECT", "ON_FALLING", "ON_RISING"),
            ("Rising", inverted, "INVERTED", "ON_RISING", "ON_FALLING"),
            ("Falling", inverted, "INVERTED", "ON_FALLING", "ON_RISING"),
        ] {
            assert_eq!(slacks(edge, flags, right, driver), RIGHT, "{edge} {flags}");
            let holds = slacks(edge, flags, wrong, driver).map(|[_, hold]| hold);
            assert_eq!(holds, [-3.0, -5.0, -7.0, -9.0], "{edge} {flags}");
        }
    }

    #[test]
    #[ignore = "needs OpenSTA: run tests/run --full"]
    fn the_skew_takes_from_both_sides() {
        let expected = RIGHT.map(|sides| sides.map(|slack| slack - 1.5));
        let found = slacks("Falling", "--skew 1.5ns", "ON_RISING", "DIRECT");
        assert_eq!(found, expected);
    }
}
