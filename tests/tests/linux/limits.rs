//! What an overlay cannot do for a part, and what a controller's driver refuses.

use super::*;

#[test]
fn an_overlay_says_first_that_it_cannot_light_a_part() {
    for target in ["dts", "linux-panel-simple"] {
        let run = generate(&Sandbox::new(), target, &["ST7789V"]);
        let file = run
            .says("needs an init sequence, its reset and more than one supply")
            .ok();
        let first = file.lines().find(|line| line.starts_with(" * - ")).unwrap();
        assert!(first.contains("cannot light this panel"), "{file}");
        assert!(file.contains("\"sitronix,st7789v\"") && !file.contains("would not use"));
        // VDDI is 1.8 V and VDD at least 2.4 V. The 120 ms follow a reset that nothing pulses.
        for property in ["microvolt", "startup-delay-us", ".prepare"] {
            assert!(!file.contains(property), "{file}");
        }
    }
    let one_rail = generate(&Sandbox::new(), "dts", &["TCG104VGLABANN"]).clean();
    assert!(one_rail.contains("regulator-min-microvolt = <3300000>"));
}

#[test]
fn a_mode_that_tilcdc_drops_is_named() {
    let sandbox = with_sheet("Rgb888", [false; 4]);
    assert!(
        !generate(&sandbox, "dts", &["mine.ron"])
            .ok()
            .contains("Not for AM335x")
    );
    sandbox.write("mine.ron", sandbox.read("mine.ron").replace("480", "600"));
    let file = generate(&sandbox, "dts", &["mine.ron"]).ok();
    assert!(file.contains("Not for AM335x: its driver takes only a width that 16 divides"));
}

#[test]
fn lvds_needs_no_pinctrl_unless_a_transmitter_stands_between() {
    let sandbox = with_sheet("Lvds(Vesa24)", [false; 4]);
    let words = ["mine.ron", "--attach", "ldb"];
    generate(&sandbox, "dts", &words).clean();
    generate(
        &sandbox,
        "dts",
        &[&words[..], &["--wiring", "rgb888"]].concat(),
    )
    .says("no pinctrl");
}

#[test]
fn a_pi_5_loses_bits_of_a_packed_bus() {
    let on = |controller, wiring| {
        let words = [
            "TCG104VGLABANN",
            "--controller",
            controller,
            "--wiring",
            wiring,
        ];
        generate(&Sandbox::new(), "raspberry-pi", &words)
    };
    on("raspberry-pi-5", "rgb666")
        .says("only 4 bits a colour")
        .says("rgb666-padded")
        .ok();
    on("raspberry-pi-5", "rgb565")
        .says("only 3 bits of green")
        .ok();
    on("raspberry-pi-5", "rgb666-padded").clean();
    assert!(!on("raspberry-pi", "rgb666").ok().contains("4 bits"));
}

#[test]
fn the_vendor_prefix_is_the_kernels_or_the_whole_name() {
    let sandbox = with_sheet("Rgb888", [false; 4]);
    let text = sandbox.read("mine.ron");
    for (vendor, prefix) in [
        ("On Tat Industrial Company", "ontat"),
        ("AU Optronics Corp.", "auo"),
        ("LG Display", "lg"),
        ("Shenzhen Multi-Inno Technology", "multi-inno"),
        ("Gi Far", "gifar"),
        ("Wanxin Image Co., Ltd.", "wanxinimage"),
    ] {
        let named = format!("format: 1, vendor: \"{vendor}\",");
        sandbox.write("mine.ron", text.replace("format: 1,", &named));
        let file = generate(&sandbox, "dts", &["mine.ron"]).ok();
        assert!(
            file.contains(&format!("\"{prefix},mine-panel-gen\"")),
            "{file}"
        );
    }
}

#[test]
fn the_default_targets_give_a_result_for_every_built_in_panel() {
    let listed = Sandbox::new().panel_gen(&["list", "--json"]).json();
    for entry in listed.as_array().unwrap() {
        let sandbox = Sandbox::new();
        sandbox
            .panel_gen(&["generate", entry["part"].as_str().unwrap()])
            .ok();
        assert!(sandbox.list(".").len() >= 2, "{entry}");
    }
    let sandbox = Sandbox::new();
    sandbox
        .panel_gen(&["generate", "N116BGE"])
        .says("`dts` is skipped")
        .ok();
    sandbox
        .panel_gen(&["generate", "N116BGE", "--attach", "edp"])
        .exits(1);
}
