//! Device trees, as source and as the blobs that `dtc` makes of them.

use super::*;

/// A timing node of 640 + 16/96/48 by 480 + `front`/2/`back`.
fn vga(name: &str, front: u32, back: u32) -> String {
    format!(
        "{name} {{\n clock-frequency = <22660000 25180000 27690000>;\n hactive = <640>; \
         hfront-porch = <16>; hsync-len = <(2 * 48)>; hback-porch = <0x30>;\n vactive = <480>; \
         vfront-porch = <{front}>; vsync-len = <2>; vback-porch = <{back}>;\n hsync-active = \
         <0>; vsync-active = <0>; de-active = <1>; pixelclk-active = <1>;\n}};\n"
    )
}

/// Stock VGA, then the Kyocera timing.
fn list(native: &str) -> String {
    format!(
        "display-timings {{ {native}\n{}{}}};",
        vga("stock: timing0", 10, 33),
        vga("good: timing1", 11, 32)
    )
}

fn source(name: &str, text: &str) -> Sandbox {
    let folder = Sandbox::new();
    folder.write(name, text);
    folder
}

#[test]
fn the_native_mode_decides() {
    let folder = source(
        "a.dtsi",
        &format!("&lcdif {{ {} }};", list("native-mode = <&good>;")),
    );
    let native = report(&folder, &["TCG075VGLDA", "a.dtsi"]);
    assert_eq!(
        (&native["legal"], &native["others"][0]["legal"]),
        (&true.into(), &false.into())
    );
    assert_eq!(
        native["timings"][0]["name"],
        "&lcdif/display-timings/timing1"
    );
    assert_eq!(native["timings"][0]["place"], "a.dtsi:8:7");
    assert_has(&native["timings"][0]["not_judged"], "triplets");
    for name in [
        "stock",
        "&stock",
        "timing0",
        "&lcdif/display-timings/timing0",
    ] {
        assert_eq!(
            broken(&verdict(
                &folder,
                &["TCG075VGLDA", "a.dtsi", "--timing", name]
            )),
            ["TVs"]
        );
    }
    folder
        .panel_gen(&["check", "TCG075VGLDA", "a.dtsi", "--timing", "stok"])
        .exits(2)
        .says("did you mean `stock`?");

    folder.write("first.dtsi", format!("&lcdif {{ {} }};", list("")));
    assert_eq!(
        broken(&verdict(&folder, &["TCG075VGLDA", "first.dtsi"])),
        ["TVs"]
    );
}

#[test]
fn another_panels_timing_does_not_count() {
    let wide = vga("panel-timing", 10, 33).replace("<640>", "<800>");
    let folder = source(
        "a.dts",
        &format!(
            "/ {{ a {{ {wide} }}; b {{ {} }}; }};",
            vga("panel-timing", 11, 32)
        ),
    );
    let report = report(&folder, &["TCG075VGLDA", "a.dts"]);
    assert_eq!(
        (&report["legal"], &report["others"][0]["text"]),
        (&true.into(), &"is for 800x480".into())
    );
    folder.write(
        "wide.dts",
        format!("/ {{ a {{ status = \"disabled\"; {wide} }}; }};"),
    );
    assert!(broken(&verdict(&folder, &["TCG075VGLDA", "wide.dts"])).contains(&"THd"));
}

#[test]
fn what_cannot_be_read_is_never_judged() {
    let good = vga("panel-timing", 11, 32);
    for (text, cause) in [
        (
            good.replace("<640>", "<LCD_WIDTH>"),
            "the macro `LCD_WIDTH` cannot be evaluated\n --> a.dts:3:13",
        ),
        (
            good.replace("<22660000 25180000 27690000>", "<0>"),
            "the timing's clock is 0\n --> a.dts:1:1",
        ),
        (good.replace("vsync-len = <2>;", ""), "has no `vsync-len`"),
        (
            good.replace("<16>", "<(-16)>"),
            "horizontal front porch is 4294967280",
        ),
        (
            "/ { panel { compatible = \"innolux,at070tn92\"; }; };".to_owned(),
            "no timing found",
        ),
        (
            "#include \"som.dtsi\"\n/ { };".to_owned(),
            "`som.dtsi` was not found",
        ),
        (String::new(), "a.dts is empty"),
    ] {
        assert_eq!(
            source("a.dts", &text)
                .panel_gen(&["check", "TCG075VGLDA", "a.dts"])
                .exits(2)
                .says(cause)
                .stdout,
            ""
        );
    }
}

#[test]
fn a_timing_that_the_kernel_ignores_is_pointed_out() {
    let text = format!(
        "panel {{ compatible = \"innolux,at070tn92\", \"panel-dpi\"; {} }};",
        vga("panel-timing", 11, 32)
    );
    assert_has(
        &verdict(&source("a.dts", &text), &["AT070TN92", "a.dts"])["not_judged"],
        "it ignores this one",
    );
}

#[test]
fn what_generate_writes_is_legal() {
    let folder = Sandbox::new();
    for (panel, mode, target, extra) in [
        ("TCG104VGLABANN", "sync", "dts", "--attach=ltdc"),
        ("TCG121SVLPBANN", "de", "dts", "--scan=normal"),
        ("AT070TN92", "sync", "modeline", "--scan=normal"),
        ("N156HGE", "de", "dts", "--scan=normal"),
    ] {
        folder
            .panel_gen(&[
                "generate", panel, "--mode", mode, "--target", target, extra, "-o", "out",
            ])
            .ok();
        let verdict = verdict(&folder, &[panel, "out", "--mode", mode]);
        assert_eq!(verdict["legal"], true, "{verdict:#}");
        assert_eq!(
            verdict["not_judged"].to_string().contains("not given"),
            target == "modeline",
            "{verdict:#}"
        );
    }
    // N156HGE has 18 bits on three lanes, which are also the first three of JEIDA's four.
    for (mapping, rows) in [("vesa-24", &["LVDS data mapping"][..]), ("jeida-24", &[])] {
        folder.write("other.dts", folder.read("out").replace("jeida-18", mapping));
        assert_eq!(broken(&verdict(&folder, &["N156HGE", "other.dts"])), rows);
    }
}

#[test]
#[ignore = "needs dtc: run tests/run"]
fn a_blob_is_judged_like_its_source() {
    let native = "native-mode = <&good>;";
    for (text, name, rows) in [
        (
            format!("/ {{ lcd {{ {} }}; }};", list(native)),
            "/lcd/display-timings/timing1",
            &[][..],
        ),
        (
            format!("/ {{ lcd {{ {} }}; }};", list("")),
            "/lcd/display-timings/timing0",
            &["TVs"],
        ),
        (
            format!("/plugin/; &lcd {{ {} }};", list(native)),
            "&lcd/display-timings/timing1",
            &[],
        ),
        (
            format!(
                "/plugin/; &{{/p}} {{ {} }}; &{{/p/panel-timing}} {{ de-active = <0>; }};",
                vga("panel-timing", 11, 32)
            ),
            "/p/panel-timing",
            &["DE polarity"],
        ),
    ] {
        let folder = source("a.dts", &format!("/dts-v1/;\n{text}"));
        folder
            .run("dtc", &["-q", "-@", "-o", "a.dtbo", "a.dts"])
            .ok();
        folder
            .run(
                "dtc",
                &["-q", "-V", "16", "-O", "dtb", "-o", "no-symbols", "a.dts"],
            )
            .ok();
        folder
            .run(
                "dtc",
                &[
                    "-q",
                    "-I",
                    "dtb",
                    "-O",
                    "dts",
                    "-o",
                    "decompiled.dts",
                    "a.dtbo",
                ],
            )
            .ok();
        for file in ["a.dts", "a.dtbo", "no-symbols", "decompiled.dts"] {
            let verdict = verdict(&folder, &["TCG075VGLDA", file]);
            assert_eq!(
                (verdict["name"].as_str().unwrap(), &broken(&verdict)[..]),
                (name, rows),
                "{file}"
            );
            assert_eq!(verdict["timing"]["pixel_clock_hz"], 25_180_000);
        }
        let blob = std::fs::read(folder.path("a.dtbo")).unwrap();
        folder.write("cut.dtbo", &blob[..200]);
        folder
            .panel_gen(&["check", "TCG075VGLDA", "cut.dtbo"])
            .exits(2)
            .says("cut.dtbo: the blob is damaged: it is cut off");
    }
}
