//! Overlays merged onto upstream boards, under all of the kernel's bindings.

use std::collections::BTreeSet;
use std::fs;

use panel_gen_tests::Sandbox;
use regex::Regex;

use super::{installed, preprocess, upstream};
use crate::tree::Tree;
use crate::{KYOCERA, board, example, generate, with_sheet};

/// dt-validate exits 0 whatever it finds. A finding's further lines are indented.
fn findings(tree: &Tree<'_>) -> BTreeSet<String> {
    let schema = installed("dtschema/linux.json");
    let run = tree.sandbox.run(
        installed("dtschema/bin/dt-validate"),
        &["-s", schema.to_str().unwrap(), tree.file],
    );
    let run = run.exits(0);
    let lines = run
        .stdout
        .lines()
        .chain(run.stderr.lines())
        .filter(|line| !line.starts_with('\t'));
    lines
        .map(|line| line.rsplit(".dtb: ").next().unwrap().to_owned())
        .collect()
}

/// Asserts that each new finding holds one of these texts, and that each text is found.
#[track_caller]
pub(super) fn assert_adds(base: &Tree<'_>, merged: &Tree<'_>, expected: &[&str]) {
    let added: Vec<String> = findings(merged)
        .difference(&findings(base))
        .cloned()
        .collect();
    let all_found = expected
        .iter()
        .all(|text| added.iter().any(|finding| finding.contains(text)));
    assert!(all_found && added.len() == expected.len(), "{added:#?}");
}

const NOT_LISTED: &str = "-panel-gen' is not one of";

#[test]
#[ignore = "needs dt-validate: run tests/run --full"]
fn stm32mp1() {
    let sandbox = Sandbox::new();
    let base = upstream(&sandbox, "arm", "st/stm32mp157c-ed1");
    let tree = base.with_generated(&[&example("linux-stm32mp1.ron")]);
    assert_adds(&base, &tree, &[]);
    tree.assert_linked("/panel/port", &format!("{}/port", tree.path("ltdc")));
    let pwm = format!("{}/pwm", tree.path("timers2"));
    assert_eq!(tree.text(&pwm, "compatible"), "st,stm32-pwm");
    assert_eq!(
        tree.cells("/backlight-panel", "pwms"),
        [tree.handle(&pwm), 3, 1_000_000, 0]
    );
}

#[test]
#[ignore = "needs dt-validate: run tests/run --full"]
fn beaglebone() {
    let sandbox = Sandbox::new();
    let base = upstream(&sandbox, "arm", "ti/omap/am335x-bonegreen");
    let pins = preprocess(&sandbox, example("linux-beaglebone-pins.dtso").as_ref());
    let tree = base
        .with(&pins)
        .with_generated(&[&example("linux-beaglebone.ron")]);
    assert_adds(&base, &tree, &[]);
    tree.assert_linked("/panel/port", &format!("{}/port", tree.path("lcdc")));
    assert_eq!(
        tree.cells(&tree.path("lcdc"), "pinctrl-0"),
        [tree.handle("lcd_pins")]
    );
    for label in ["lcdc", "epwmss1", "ehrpwm1"] {
        assert_eq!(tree.text(&tree.path(label), "status"), "okay");
    }
}

#[test]
#[ignore = "needs dt-validate: run tests/run --full"]
fn imx6ull_has_its_panel_replaced() {
    let sandbox = Sandbox::new();
    let base = upstream(&sandbox, "arm", "nxp/imx/imx6ull-14x14-evk");
    assert_eq!(base.text("/panel", "compatible"), "innolux,at043tn24");
    let tree = base.with_generated(&[&example("linux-imx6ull.ron")]);
    assert_adds(&base, &tree, &[]);
    assert_eq!(
        tree.text("/panel", "compatible"),
        "innolux,at070tn92-panel-gen panel-dpi"
    );
    tree.assert_linked("/panel/port", &format!("{}/port", tree.path("lcdif")));
    assert_eq!(
        tree.cells("/backlight-display", "pwms"),
        [tree.handle("pwm1"), 0, 50_000, 0]
    );
}

#[test]
#[ignore = "needs dt-validate: run tests/run --full"]
fn lvds_is_only_missing_from_the_list_of_parts() {
    let sandbox = with_sheet("Lvds(Vesa24)", KYOCERA);
    let base = upstream(&sandbox, "arm", "nxp/imx/imx6q-wandboard");
    let block = r#"attach: "/ldb/lvds-channel@0", port: "port@4", enable: ["ldb"], supply: "reg_3p3v",
        enable_gpio: (controller: "gpio2", line: 8), backlight: (pwm: "pwm3", frequency: "200 Hz")"#;
    sandbox.write("board.ron", board("mine.ron", block));
    let tree = base.with_generated(&["board.ron"]);
    assert_adds(&base, &tree, &[NOT_LISTED]);
    tree.assert_linked("/panel/port", "/ldb/lvds-channel@0/port@4");
}

/// The generic binding knows one link. Linux describes two only in bindings for single parts, so the node
/// is judged once more under the name and size of such a part.
#[test]
#[ignore = "needs dt-validate: run tests/run --full"]
fn a_dual_link_is_written_as_upstream_writes_it() {
    let sandbox = Sandbox::new();
    let base = upstream(&sandbox, "arm64", "freescale/imx8mp-evk");
    let overlay = generate(&sandbox, "dts", &[&example("linux-imx8mp-lvds.ron")]).ok();
    let tree = base.with(&overlay);
    assert_adds(
        &base,
        &tree,
        &[
            NOT_LISTED,
            "'port' is a required property",
            "('ports' was unexpected)",
        ],
    );
    let bridge = tree.path("lvds_bridge");
    for link in 0..2 {
        tree.assert_linked(
            &format!("/panel/ports/port@{link}"),
            &format!("{bridge}/ports/port@{}", link + 1),
        );
    }
    let listed = tree.with(
        r#"/dts-v1/; /plugin/; &{/panel} { compatible = "advantech,idk-2121wr", "panel-lvds";
           data-mapping = "vesa-24"; width-mm = <476>; height-mm = <268>; };"#,
    );
    sandbox
        .run("fdtput", &["-d", listed.file, "/panel", "power-supply"])
        .clean();
    assert_adds(&base, &listed, &[]);
}

/// Each default overlay becomes a node of its own in one tree. The last is spoilt, to show that faults are seen.
#[test]
#[ignore = "needs dt-validate: run tests/run --full"]
fn default_overlays_are_valid() {
    let sandbox = with_sheet("", KYOCERA);
    let base = Tree::compile(&sandbox, "/dts-v1/; / {};");
    let mut tree = base.with_generated(&["mine.ron"]);
    sandbox
        .panel_gen(&["generate", "--all", "--target", "dts", "--out-dir", "out"])
        .ok();
    let mut overlays: Vec<String> = sandbox
        .list("out")
        .iter()
        .map(|file| sandbox.read(format!("out/{file}")))
        .collect();
    assert!(overlays.len() >= 10);
    let lvds = overlays
        .iter()
        .filter(|overlay| overlay.contains("\"panel-lvds\""))
        .map(|_| NOT_LISTED);
    let expected: Vec<&str> = lvds.chain(["'rotation' does not match"]).collect();
    overlays.push(overlays[0].replace("width-mm", "rotation = <90>; width-mm"));
    for (index, overlay) in overlays.iter().enumerate() {
        tree = tree.with(&overlay.replace("panel {", &format!("panel-{index} {{")));
    }
    assert_adds(&base, &tree, &expected);
}

#[test]
#[ignore = "needs the kernel's source: run tests/run --full"]
fn no_driver_claims_a_generated_compatible() {
    let pattern = Regex::new(r#"compatible\s*=\s*"([^",]+),([^"]+)""#).unwrap();
    let mut known = BTreeSet::new();
    for file in fs::read_dir(installed("linux/drivers/gpu/drm/panel")).unwrap() {
        let source = fs::read_to_string(file.unwrap().path()).unwrap();
        known.extend(
            pattern
                .captures_iter(&source)
                .map(|found| (found[1].to_owned(), found[2].to_owned())),
        );
    }
    assert!(known.len() > 200 && known.contains(&("innolux".to_owned(), "at070tn92".to_owned())));

    // The built-in panels, and a user's own file for each part that Linux knows.
    let sandbox = Sandbox::new();
    sandbox
        .panel_gen(&["generate", "--all", "--target", "dts", "--out-dir", "out"])
        .ok();
    for (index, (vendor, part)) in known.iter().enumerate() {
        let sheet = crate::sheet(part, "", KYOCERA).replace(
            "resolution",
            &format!("vendor_prefix: \"{vendor}\", resolution"),
        );
        sandbox.write("mine.ron", sheet);
        sandbox.write(
            format!("out/{index}.dtso"),
            generate(&sandbox, "dts", &["mine.ron"]).ok(),
        );
    }
    for file in sandbox.list("out") {
        for found in pattern.captures_iter(&sandbox.read(format!("out/{file}"))) {
            assert!(
                !known.contains(&(found[1].to_owned(), found[2].to_owned())),
                "{}",
                &found[0]
            );
        }
    }
}
