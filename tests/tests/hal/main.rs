//! The headers for vendors' C drivers: what gcc puts in each structure, and what is refused.

mod clocks;
mod limits;

use panel_gen_tests::Sandbox;

/// Active, front porch, sync, back porch.
type Axis = [u32; 4];

const H: Axis = [480, 5, 7, 11];
const V: Axis = [272, 13, 3, 17];

/// A folder with `own.ron`, a panel that allows just one timing.
fn own_panel(interface: &str, h: Axis, v: Axis) -> Sandbox {
    let rows = |letter: char, [_, front, sync, back]: Axis, unit: &str| {
        [("FrontPorch", front), ("Sync", sync), ("BackPorch", back)]
            .map(|(part, value)| {
                format!("(of: {letter}{part}, exactly: {value}, unit: \"{unit}\"),")
            })
            .concat()
    };
    let sheet = format!(
        "(format: 1, part: \"OWN\", resolution: ({}, {}), interface: ({interface}),
          timing: [(rows: [(of: Clock, exactly: 27, unit: \"MHz\"), {} {}])])",
        h[0],
        v[0],
        rows('H', h, "pixel"),
        rows('V', v, "line"),
    );
    let folder = Sandbox::new();
    folder.write("own.ron", sheet);
    folder
}

/// Generates a header, starts `it` with a declaration that uses it, and gives the values of some
/// expressions. C and C++ must agree, and neither may warn.
fn read_back(
    folder: &Sandbox,
    panel: &str,
    target: &str,
    declaration: &str,
    expressions: &str,
) -> Vec<u32> {
    folder
        .panel_gen(&[
            "generate", panel, "--target", target, "--prefix", "LCD", "-o", "lcd.h",
        ])
        .ok();
    let prints: String = expressions
        .split(',')
        .map(|value| format!("printf(\"%lu \", (unsigned long)({value}));\n"))
        .collect();
    let includes =
        "#include <stdio.h>\n#include \"lcd.h\"\n#include \"lcd.h\"\n#include \"drivers.h\"";
    folder.write("drivers.h", include_str!("drivers.h"));
    folder.write(
        "main.c",
        format!("{includes}\nstatic const {declaration};\nint main(void) {{\n{prints}}}\n"),
    );
    let [c, cpp] = [("gcc", "-std=c99"), ("g++", "-std=c++20")].map(|(compiler, standard)| {
        let mut arguments = vec![
            standard,
            "-Wall",
            "-Wextra",
            "-Werror",
            "-pedantic",
            "main.c",
        ];
        // Clock structures have other fields on each chip, and g++ wants every one to be named.
        if compiler == "g++"
            && ["_CLK_INIT", "_PLL"]
                .iter()
                .any(|end| declaration.ends_with(end))
        {
            arguments.push("-Wno-missing-field-initializers");
        }
        folder.run(compiler, &arguments).clean();
        folder.run(folder.path("a.out"), &[]).clean()
    });
    assert_eq!(c, cpp);
    c.split_whitespace()
        .map(|number| number.parse().unwrap())
        .collect()
}

fn ltdc(folder: &Sandbox, panel: &str, expressions: &str) -> Vec<u32> {
    read_back(
        folder,
        panel,
        "stm32cube",
        "LTDC_InitTypeDef it = LCD_LTDC_INIT",
        expressions,
    )
}

fn esp(folder: &Sandbox, panel: &str, expressions: &str) -> Vec<u32> {
    read_back(
        folder,
        panel,
        "esp-idf",
        "esp_lcd_rgb_timing_t it = LCD_RGB_TIMING",
        expressions,
    )
}

fn elcdif(folder: &Sandbox, panel: &str, expressions: &str) -> Vec<u32> {
    let config = "elcdif_rgb_mode_config_t it = LCD_ELCDIF_CONFIG(
        1234, kELCDIF_PixelFormatXRGB8888, LCD_ELCDIF_DATA_BUS)";
    read_back(folder, panel, "nxp-elcdif", config, expressions)
}

const ESP_COUNTS: &str =
    "it.pclk_hz, it.h_res, it.hsync_front_porch, it.hsync_pulse_width, it.hsync_back_porch,
    it.v_res, it.vsync_front_porch, it.vsync_pulse_width, it.vsync_back_porch";

#[test]
#[ignore = "needs gcc: run tests/run"]
fn stm32cube_gets_running_sums_minus_one() {
    let fields = "it.HorizontalSync, it.AccumulatedHBP, it.AccumulatedActiveW, it.TotalWidth,
        it.VerticalSync, it.AccumulatedVBP, it.AccumulatedActiveH, it.TotalHeigh,
        LCD_LTDC_PIXEL_CLOCK_HZ, LCD_LTDC_WIDTH, LCD_LTDC_HEIGHT";
    let folder = Sandbox::new();
    assert_eq!(
        ltdc(&folder, "TCG104VGLABANN", fields),
        [95, 143, 783, 799, 1, 33, 513, 524, 25_180_000, 640, 480]
    );
    assert_eq!(
        ltdc(&folder, "TCG121SVLPBANN", fields),
        [127, 215, 1015, 1055, 3, 26, 626, 627, 40_000_000, 800, 600]
    );
}

#[test]
#[ignore = "needs gcc: run tests/run"]
fn esp_idf_gets_plain_counts() {
    assert_eq!(
        esp(&Sandbox::new(), "TCG104VGLABANN", ESP_COUNTS),
        [25_180_000, 640, 16, 96, 48, 480, 11, 2, 32]
    );
}

#[test]
#[ignore = "needs gcc: run tests/run"]
fn esp_idf_counts_serial_rgb_in_clocks_apart_from_the_width() {
    let folder = own_panel("bus: SerialRgb888", H, V);
    assert_eq!(
        esp(&folder, "own.ron", ESP_COUNTS),
        [27_000_000, 480, 15, 21, 33, 272, 13, 3, 17]
    );
}

#[test]
#[ignore = "needs gcc: run tests/run"]
fn elcdif_gets_plain_counts_and_the_callers_arguments() {
    let fields = "LCD_ELCDIF_PIXEL_CLOCK_HZ, it.panelWidth, it.hfp, it.hsw, it.hbp,
        it.panelHeight, it.vfp, it.vsw, it.vbp, it.bufferAddr, it.pixelFormat";
    assert_eq!(
        elcdif(&Sandbox::new(), "TCG104VGLABANN", fields),
        [25_180_000, 640, 16, 96, 48, 480, 11, 2, 32, 1234, 3]
    );
}

#[test]
#[ignore = "needs gcc: run tests/run"]
fn the_elcdif_bus_is_the_boards_wiring_or_else_the_panels_bus() {
    for (bus, width) in [("Gray8", 8), ("Rgb565", 16), ("Rgb666", 18), ("Rgb888", 24)] {
        let folder = own_panel(&format!("bus: {bus}"), H, V);
        assert_eq!(
            elcdif(
                &folder,
                "own.ron",
                &format!("it.dataBus == kELCDIF_DataBus{width}Bit")
            ),
            [1],
            "{bus}"
        );
    }
    let folder = own_panel("bus: Rgb888", H, V);
    folder.write(
        "board.ron",
        r#"(format: 1, panel: "own.ron", wiring: Rgb565)"#,
    );
    assert_eq!(
        elcdif(&folder, "board.ron", "it.dataBus == kELCDIF_DataBus16Bit"),
        [1]
    );
}

#[test]
fn an_unknown_elcdif_bus_is_not_guessed() {
    for interface in ["", "bus: Lvds(Vesa24)"] {
        let header = own_panel(interface, H, V)
            .panel_gen(&["generate", "own.ron", "-t", "nxp-elcdif", "-o", "-"])
            .ok();
        assert!(
            header.contains("OWN_ELCDIF_CONFIG") && !header.contains("ELCDIF_DATA_BUS"),
            "{header}"
        );
        assert_eq!(
            header.contains("transmitter"),
            !interface.is_empty(),
            "{header}"
        );
    }
}

/// Each row after the first turns one signal round, so a flag that is inverted, stuck or swapped
/// with another cannot pass.
#[test]
#[ignore = "needs gcc: run tests/run"]
fn each_driver_gets_its_own_polarity_convention() {
    // The LTDC's bits are HSPOL, VSPOL, DEPOL and PCPOL.
    // The eLCDIF's are VSYNC, HSYNC, DOTCLK and ENABLE.
    for (hsync, vsync, de, edge, gcr, esp_flags, vdctrl0) in [
        (
            "Low",
            "Low",
            "High",
            "Falling",
            0b0000,
            [0, 0, 0, 1, 0],
            0b0011,
        ),
        (
            "High",
            "Low",
            "High",
            "Falling",
            0b1000,
            [1, 0, 0, 1, 0],
            0b0111,
        ),
        (
            "Low",
            "High",
            "High",
            "Falling",
            0b0100,
            [0, 1, 0, 1, 0],
            0b1011,
        ),
        (
            "Low",
            "Low",
            "Low",
            "Falling",
            0b0010,
            [0, 0, 1, 1, 0],
            0b0010,
        ),
        (
            "Low",
            "Low",
            "High",
            "Rising",
            0b0001,
            [0, 0, 0, 0, 0],
            0b0001,
        ),
    ] {
        let interface = format!(
            "bus: Rgb888, hsync: Active{hsync}, vsync: Active{vsync}, \
             de: Active{de}, sample_edge: {edge}"
        );
        let folder = own_panel(&interface, H, V);
        let bits = "it.HSPolarity | it.VSPolarity | it.DEPolarity | it.PCPolarity";
        assert_eq!(ltdc(&folder, "own.ron", bits), [gcr << 28], "{interface}");
        let flags = "it.flags.hsync_idle_low, it.flags.vsync_idle_low, it.flags.de_idle_high,
            it.flags.pclk_active_neg, it.flags.pclk_idle_high";
        assert_eq!(esp(&folder, "own.ron", flags), esp_flags, "{interface}");
        assert_eq!(
            elcdif(&folder, "own.ron", "it.polarityFlags"),
            [vdctrl0 << 24],
            "{interface}"
        );
    }
}

#[test]
#[ignore = "needs gcc: run tests/run"]
fn the_manuals_example_compiles_with_all_headers_together() {
    let page = include_str!("../../../docs/firmware.md");
    let block = |language: &str| {
        page.split_once(&format!("```{language}\n"))
            .unwrap()
            .1
            .split_once("```")
            .unwrap()
            .0
    };
    let folder = Sandbox::new();
    folder
        .panel_gen(&block("sh").split_whitespace().skip(1).collect::<Vec<_>>())
        .ok();
    folder
        .panel_gen(&[
            "generate",
            "TCG104VGLABANN",
            "--target",
            "c",
            "--out-dir",
            "out",
        ])
        .ok();
    let files = folder.list("out");
    assert!(
        files.iter().skip(1).all(|file| page.contains(file)),
        "{files:?}"
    );
    let includes: String = files
        .iter()
        .map(|file| format!("#include \"out/{file}\"\n"))
        .collect();
    let program = format!(
        "{includes}{}
        enum {{ LCD_CLK_SRC_PLL160M }};
        typedef struct {{ int clk_src; esp_lcd_rgb_timing_t timings; }} esp_lcd_rgb_panel_config_t;
        struct {{ LTDC_InitTypeDef Init; }} hltdc;
        uint32_t frame_address;
        int main(void) {{
            {}
            return !(hltdc.Init.TotalWidth == 799 && esp.timings.h_res == 640 && nxp.hsw == 96);
        }}",
        include_str!("drivers.h"),
        block("c"),
    );
    folder
        .write("main.c", program)
        .run(
            "gcc",
            &["-std=c99", "-Wall", "-Wextra", "-Werror", "main.c"],
        )
        .clean();
    folder.run(folder.path("a.out"), &[]).clean();
}
