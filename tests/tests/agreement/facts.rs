//! All that firmware needs besides the timing. The values come from the datasheets.

use panel_core::{Active, Backlight, Level, Panel, Rule};
use panel_gen_tests::{Sandbox, root};
use panel_macros::panel;

/// A constant's name behind the prefix, what Rust has for it, and what the datasheet says.
type Fact = (&'static str, i64, i64);

fn strap(panel: &Panel, pin: &str) -> i64 {
    let mut straps = panel.straps.iter();
    (straps
        .find(|strap| strap.chosen && strap.pin == pin)
        .unwrap()
        .level
        == Level::High)
        .into()
}

macro_rules! facts {
    ($($name:ident = $expected:expr, $rust:expr;)*) => {
        vec![$((stringify!($name), i64::from($rust), $expected)),*]
    };
}

fn tcg104() -> Vec<Fact> {
    let panel = panel!(TCG104VGLABANN);
    let (signals, backlight) = (panel.signals, panel.backlight.unwrap());
    facts! {
        DATA_SETUP_MIN_PS = 5000, signals.data_setup.min.unwrap().ps();
        DATA_HOLD_MIN_PS = 10_000, signals.data_hold.min.unwrap().ps();
        HSYNC_SETUP_MIN_PS = 10_000, signals.hsync_setup.min.unwrap().ps();
        // Tc - 10, where 25.18 MHz is 39.714 ns.
        DE_SETUP_MAX_PS = 29_714, signals.de_setup.max.unwrap().ps();
        CLOCK_DUTY_MAX_PERCENT = 60, signals.clock_duty.max.unwrap().percent();
        INPUT_LOW_MAX_MV = 800, signals.input_low.max.unwrap().mv();
        INPUT_HIGH_MIN_MV = 2000, signals.input_high.min.unwrap().mv();
        INPUT_ABS_MIN_MV = -300, signals.input_abs.min.unwrap().mv();
        SUPPLY_VDD_ABS_MAX_MV = 4000, panel.supplies[0].abs.max.unwrap().mv();
        SUPPLY_VDD_RIPPLE_MAX_MV = 100, panel.supplies[0].ripple.max.unwrap().mv();
        BACKLIGHT_ABS_MAX_UA = 100_000, backlight.abs_max_current.unwrap().ua();
        BACKLIGHT_EVEN_MIN_UA = 15_000, backlight.even_min_current.unwrap().ua();
        STRAP_R_L = 0, strap(&panel, "R/L");
        STRAP_U_D = 1, strap(&panel, "U/D");
        NEVER_HOLD_ENAB_HIGH = 1, panel.rules.contains(&Rule::NeverHold("ENAB", Level::High));
        POWER_SEQUENCE_UNKNOWN = 1, panel.power.unknown.is_some();
    }
}

fn tcg075() -> Vec<Fact> {
    let panel = panel!(TCG075VGLDA);
    let backlight = panel.backlight.unwrap();
    facts! {
        // 0.3 and 0.7 times 3.3 V.
        INPUT_LOW_MAX_MV = 990, panel.signals.input_low.max.unwrap().mv();
        INPUT_HIGH_MIN_MV = 2310, panel.signals.input_high.min.unwrap().mv();
        SUPPLY_VDD_RISE_MAX_US = 20_000, panel.supplies[0].rise.max.unwrap().us();
        POWER_ON_SIGNALS_MAX_US = 50_000, panel.power.on[1].max_wait.unwrap().us();
        BACKLIGHT_MAX_UA = 16_000, backlight.current.max.unwrap().ua();
        BACKLIGHT_EVEN_MIN_UA = 5000, backlight.even_min_current.unwrap().ua();
        BACKLIGHT_ENABLE_ACTIVE_HIGH = 1, backlight.enable == Some(Active::High);
        // 0.2 times VINB's lowest 3.0 V.
        BACKLIGHT_INPUT_LOW_MAX_MV = 600, backlight.input_low.max.unwrap().mv();
    }
}

fn thg057() -> Vec<Fact> {
    let Backlight {
        inverter_margin,
        inverter_voltage,
        ..
    } = panel!(THG057VG1AC).backlight.unwrap();
    facts! {
        BACKLIGHT_INVERTER_MARGIN_MIN_PERCENT = 130, inverter_margin.min.unwrap().percent();
        // 1.3 times 1,575 V.
        BACKLIGHT_INVERTER_MIN_MV = 2_047_500, inverter_voltage.min.unwrap().mv();
    }
}

fn n156() -> Vec<Fact> {
    let panel = panel!(N156HGE);
    let backlight = panel.backlight.unwrap();
    facts! {
        SUPPLY_VCCS_RISE_MIN_US = 500, panel.supplies[0].rise.min.unwrap().us();
        SUPPLY_VCCS_FALL_MAX_US = 10_000, panel.supplies[0].fall.max.unwrap().us();
        BACKLIGHT_SUPPLY_RISE_MAX_US = 10_000, backlight.supply.unwrap().rise.max.unwrap().us();
        BACKLIGHT_INPUT_HIGH_MIN_MV = 2400, backlight.input_high.min.unwrap().mv();
    }
}

fn derated() -> Vec<Fact> {
    let backlight = panel!("data/derated.ron").backlight.unwrap();
    facts! {
        BACKLIGHT_MAX_UA = 22_000, backlight.current.max.unwrap().ua();
        BACKLIGHT_DERATING_0_C = -10, backlight.derating[0].temperature.degrees();
        BACKLIGHT_DERATING_1_MAX_UA = 22_000, backlight.derating[1].max_current.ua();
    }
}

fn panels() -> [(String, Vec<Fact>); 5] {
    let file = root().join("tests/data/derated.ron");
    [
        ("TCG104VGLABANN".into(), tcg104()),
        ("TCG075VGLDA".into(), tcg075()),
        ("THG057VG1AC".into(), thg057()),
        ("N156HGE".into(), n156()),
        (file.display().to_string(), derated()),
    ]
}

/// Generates one target for each panel. `read` prints the named constants, one a line.
fn agree(target: &str, file: &str, read: impl Fn(&Sandbox, &[&str]) -> String) {
    for (panel, facts) in panels() {
        let sandbox = Sandbox::new();
        sandbox
            .panel_gen(&[
                "generate", &panel, "--target", target, "--prefix", "LCD", "-o", file,
            ])
            .ok();
        let names: Vec<&str> = facts.iter().map(|(name, ..)| *name).collect();
        let printed = read(&sandbox, &names)
            .replace("true", "1")
            .replace("false", "0");
        let expected: Vec<String> = facts.iter().map(|(.., value)| value.to_string()).collect();
        assert_eq!(
            printed.lines().collect::<Vec<_>>(),
            expected,
            "{panel}: {names:?}"
        );
    }
}

fn each(names: &[&str], statement: impl Fn(&str) -> String) -> String {
    names.iter().map(|name| statement(name) + "\n").collect()
}

#[test]
fn rustc() {
    for (panel, facts) in panels() {
        for (name, value, expected) in facts {
            assert_eq!(value, expected, "{panel}: {name}");
        }
    }
}

#[test]
#[ignore = "needs gcc: run tests/run"]
fn gcc() {
    agree("c", "lcd.h", |sandbox, names| {
        let prints = each(names, |name| {
            format!(r#"printf("%ld\n", (long)LCD_{name});"#)
        });
        sandbox.write(
            "main.c",
            format!("#include <stdio.h>\n#include \"lcd.h\"\nint main(void) {{ {prints} }}"),
        );
        sandbox.run("gcc", &["main.c", "-o", "main"]).clean();
        sandbox.run(sandbox.path("main"), &[]).clean()
    });
}

#[test]
#[ignore = "needs iverilog: run tests/run"]
fn icarus() {
    agree("verilog", "lcd.vh", |sandbox, names| {
        let prints = each(names, |name| format!(r#"$display("%0d", LCD_{name});"#));
        sandbox.write(
            "top.v",
            format!("module top;\n`include \"lcd.vh\"\ninitial begin {prints} end\nendmodule"),
        );
        sandbox
            .run("iverilog", &["-g2001", "-o", "top", "top.v"])
            .clean();
        sandbox.run("vvp", &["top"]).clean()
    });
    agree("systemverilog", "lcd.sv", |sandbox, names| {
        let prints = each(names, |name| {
            format!(r#"$display("%0d", lcd_pkg::{name});"#)
        });
        sandbox.write(
            "top.sv",
            format!("module top; initial begin {prints} end endmodule"),
        );
        sandbox
            .run("iverilog", &["-g2012", "-o", "top", "lcd.sv", "top.sv"])
            .clean();
        sandbox.run("vvp", &["top"]).clean()
    });
}

mod full {
    use super::{agree, each};

    #[test]
    #[ignore = "needs ghdl: run tests/run --full"]
    fn ghdl() {
        agree("vhdl", "lcd.vhd", |sandbox, names| {
            let prints = each(names, |name| {
                format!("write(text, to_string({name})); writeline(output, text);")
            });
            let top = format!(
                "use std.textio.all; use work.lcd_pkg.all; entity top is end;
                 architecture run of top is begin process variable text : line; begin {prints} wait; end process; end;"
            );
            sandbox.write("top.vhd", top);
            sandbox
                .run("ghdl", &["-a", "--std=08", "lcd.vhd", "top.vhd"])
                .ok();
            sandbox.run("ghdl", &["--elab-run", "--std=08", "top"]).ok()
        });
    }
}
