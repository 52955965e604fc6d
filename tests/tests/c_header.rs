//! The C header, in real compilers.

use panel_core::{Axis, Hertz, Panel, Timing};
use panel_gen_tests::Sandbox;
use panel_macros::panel;

const STRICT: [&str; 5] = ["-Wall", "-Wextra", "-Werror", "-pedantic", "-Wundef"];

/// Figures from the datasheets.
const FACTS: &[&str] = &[
    "TCG104VGLABANN_PIXEL_CLOCK_MIN_HZ == 22660000 && TCG104VGLABANN_PIXEL_CLOCK_MAX_HZ == 27690000",
    "TCG104VGLABANN_LINE_PERIOD_MIN_PS == 30000000 && TCG104VGLABANN_V_SYNC_PLUS_BACK_MAX == 34",
    "TCG104VGLABANN_PIN_CK == 39 && TCG104VGLABANN_PIN_R0 == 35 && TCG104VGLABANN_PIN_DE == 14",
    "TCG104VGLABANN_WIDTH_UM == 211200 && TCG104VGLABANN_HEIGHT_MM == 158",
    "TCG104VGLABANN_CLOCKS_PER_FRAME == 420000 && TCG104VGLABANN_ACTIVE_PIXELS == 307200",
    "TCG104VGLABANN_STRAP_R_L == 0 && TCG104VGLABANN_STRAP_U_D == 1",
    "TCG104VGLABANN_BACKLIGHT_TYP_MV == 21500 && TCG104VGLABANN_BACKLIGHT_MAX_MV == 24900",
    "1 - TCG104VGLABANN_OPERATING_TEMP_MIN_C == 21",
    "TCG121SVLPBANN_PIN_CK == 27 && TCG121SVLPBANN_PIN_CN2_CA1 == 6 && TCG121SVLPBANN_BACKLIGHT_COUNT == 3",
    "TCG121SVLPBANN_POWER_ON_BACKLIGHT_MIN_US == 200000 && TCG121SVLPBANN_POWER_OFF_TIME_MIN_US == 1000000",
    "TCG121SVLPBANN_SUPPLY_VDD_MAX_UA == 340000 && TCG121SVLPBANN_SUPPLY_VDD_RISE_MIN_US == 100",
    "THG057VG1AC_BACKLIGHT_IS_CFL && THG057VG1AC_BACKLIGHT_START_MV == 1575000 && THG057VG1AC_WIDTH_UM == 115200",
    "TCG075VGLDA_BACKLIGHT_SUPPLY_MAX_MV == 5500 && TCG075VGLDA_BACKLIGHT_TYP_UA == 15000",
    "AT070TN92_SUPPLY_VGL_TYP_MV == -7000 && N156HGE_BUS_CLOCK_HZ == 76270000",
    "TCG075VGLDA_ACCEPTS(25175000, 16, 96, 48, 11, 2, 32) && !TCG075VGLDA_ACCEPTS(25175000, 16, 96, 48, 10, 2, 33)",
    "TCG121SVLPBANN_ACCEPTS(40000000, 40, 128, 88, 1, 4, 23) && !TCG121SVLPBANN_ACCEPTS(30000000, 40, 128, 88, 1, 4, 23)",
];

/// Compiles every header, twice over, in one unit, with each fact both in `#if` and in C.
fn compile_all(compiler: &str, flags: &[&str]) {
    let sandbox = Sandbox::new();
    sandbox
        .panel_gen(&["generate", "--all", "--target", "c", "--out-dir", "out"])
        .ok();
    let mut source: String = sandbox
        .list("out")
        .iter()
        .map(|header| format!("#include \"out/{header}\"\n").repeat(2))
        .collect();
    for (index, fact) in FACTS.iter().enumerate() {
        source += &format!(
            "#if !({fact})\n#error fact {index}\n#endif\ntypedef char fact_{index}[({fact}) ? 1 : -1];\n"
        );
    }
    // What THG057's sheet leaves blank or TBD is not 0.
    source += "#if defined THG057VG1AC_PIXEL_CLOCK_MIN_HZ || defined THG057VG1AC_SUPPLY_VDD_TYP_UA\n#error invented\n#endif\n";
    sandbox
        .write("all.c", source)
        .run(compiler, &[flags, &STRICT, &["-c", "all.c"]].concat())
        .clean();
}

#[test]
#[ignore = "needs gcc: run tests/run"]
fn clean_as_c99() {
    compile_all("gcc", &["-std=c99"]);
}

#[test]
#[ignore = "needs g++: run tests/run"]
fn clean_as_cpp11() {
    compile_all("g++", &["-x", "c++", "-std=c++11"]);
}

#[test]
#[ignore = "needs gcc: run tests/run"]
fn accepts_agrees_with_rust_around_every_limit() {
    const PANELS: [(&str, Panel); 4] = [
        ("TCG104VGLABANN", panel!(TCG104VGLABANN)),
        ("TCG121SVLPBANN", panel!(TCG121SVLPBANN)),
        ("UE070WV", panel!(UE070WV)),
        ("N156HGE", panel!(N156HGE)),
    ];
    let sandbox = Sandbox::new();
    for (part, panel) in PANELS {
        let Timing { pixel_clock, h, v } = panel.timing;
        let base = [
            pixel_clock.hz(),
            h.front_porch.into(),
            h.sync.into(),
            h.back_porch.into(),
            v.front_porch.into(),
            v.sync.into(),
            v.back_porch.into(),
        ];
        let (mut rows, mut expected) = (String::new(), String::new());
        for (field, step) in (0..7).flat_map(|field| (0..500).map(move |step| (field, step))) {
            let mut values = base;
            values[field] = if field == 0 {
                base[0] / 250 * step
            } else {
                step
            };
            let axis = |active, parts: &[u32]| Axis {
                active,
                front_porch: parts[0] as u16,
                sync: parts[1] as u16,
                back_porch: parts[2] as u16,
            };
            let timing = Timing {
                pixel_clock: Hertz::new(values[0]),
                h: axis(h.active, &values[1..]),
                v: axis(v.active, &values[4..]),
            };
            expected.push(if panel.accepts(&timing) { '1' } else { '0' });
            rows += &format!("{{{}}},\n", values.map(|value| value.to_string()).join(","));
        }
        assert!(expected.contains('0') && expected.contains('1'));
        sandbox
            .panel_gen(&["generate", part, "--prefix", "LCD", "-o", "lcd.h"])
            .clean();
        let main = "int main(void) { for (unsigned i = 0; i < sizeof t / sizeof *t; i++) \
            putchar('0' + LCD_ACCEPTS(t[i][0], t[i][1], t[i][2], t[i][3], t[i][4], t[i][5], t[i][6])); }";
        sandbox.write(
            "main.c",
            format!(
                "#include <stdio.h>\n#include \"lcd.h\"\nstatic const unsigned long t[][7] = {{\n{rows}}};\n{main}\n"
            ),
        );
        sandbox
            .run(
                "gcc",
                &[&STRICT[..], &["-std=c99", "main.c", "-o", "main"]].concat(),
            )
            .clean();
        assert!(
            sandbox.run(sandbox.path("main"), &[]).clean() == expected,
            "{part}"
        );
    }
}

mod full {
    #[test]
    #[ignore = "needs avr-gcc: run tests/run --full"]
    fn right_where_int_has_16_bits() {
        super::compile_all("avr-gcc", &["-std=c99", "-mmcu=atmega328p"]);
    }
}
