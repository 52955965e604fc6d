//! The driver's files in three kernels' builds, checkpatch, the schema tools and DKMS.

use panel_gen_tests::{Run, Sandbox};

use super::super::bindings::assert_adds;
use super::super::{installed, preprocess, upstream};
use super::{build, with_compiler, write_driver};
use crate::{DSI, board_of, hostile_sheet, st7701s};

/// Between them, they have every part of the templates.
fn with_drivers() -> (Sandbox, [&'static str; 5]) {
    let sandbox = Sandbox::new();
    let early_end = DSI.replace(r#", Supply("IOVCC")]"#, "]");
    let early_end = early_end.replace("off: [Backlight,", r#"off: [Backlight, Supply("IOVCC"),"#);
    let two_ports = r#"attach: "a", even_link: (attach: "b"), supplies: {"VCCS": "c"}"#;
    sandbox
        .write("dsi.ron", early_end)
        .write("spi.ron", board_of(&st7701s("Spi3Wire"), ""))
        .write(
            "i2c.ron",
            board_of(&format!("name: \"two\", {}", st7701s("I2c(0x3C)")), ""),
        )
        .write("hostile.ron", hostile_sheet())
        .write("lvds.ron", board_of(r#"panel: "N156HGE""#, two_ports));
    let folders = ["dsi", "spi", "i2c", "hostile", "lvds"];
    for folder in folders {
        write_driver(&sandbox, &format!("{folder}.ron"), folder);
    }
    (sandbox, folders)
}

fn builds_against(kernel: &str) {
    let (sandbox, folders) = with_drivers();
    for folder in folders {
        build(&sandbox, kernel, folder);
    }
    let module = sandbox.path("spi/panel-gen-sitronix-st7701s.ko");
    let aliases = sandbox
        .run("modinfo", &["-F", "alias", module.to_str().unwrap()])
        .ok();
    assert!(aliases.contains("spi:st7701s-gen"), "{aliases}");
}

// The tests that boot a kernel build against 6.12.
#[test]
#[ignore = "needs the kernel's headers: run tests/run --full"]
fn it_builds_against_linux_6_1() {
    builds_against("linux-6.1");
}

#[test]
#[ignore = "needs the kernel's headers: run tests/run --full"]
fn it_builds_against_the_newest_kernel() {
    builds_against("linux-newest");
}

#[test]
#[ignore = "needs DKMS and the kernel's headers: run tests/run --full"]
fn dkms_builds_it() {
    let sandbox = Sandbox::new();
    sandbox.write("dsi.ron", DSI).write("tree/.keep", "");
    let module = write_driver(&sandbox, "dsi.ron", "src/panel-gen-acme-dsi720-1.0");
    let [sources, tree] = ["src", "tree"].map(|folder| sandbox.path(folder).display().to_string());
    let headers = installed("linux-6.1/headers").canonicalize().unwrap();
    let headers = headers.to_str().unwrap();
    let (_, release) = headers.rsplit_once("linux-headers-").unwrap();
    let package = format!("{module}/1.0");
    let arguments = [
        &[
            "build",
            &package,
            "-k",
            release,
            "--kernelsourcedir",
            headers,
        ][..],
        &["--sourcetree", &sources, "--dkmstree", &tree],
    ];
    with_compiler(&sandbox, "linux-6.1", "dkms", &arguments.concat()).ok();
    let built = sandbox
        .run("find", &["tree", "-name", &format!("{module}.ko*")])
        .ok();
    assert!(built.contains("/module/"), "{built}");
}

#[test]
#[ignore = "needs checkpatch: run tests/run --full"]
fn checkpatch_has_no_remark() {
    let (sandbox, folders) = with_drivers();
    // A long name, a long sequence and a long command.
    let long = "generate espressif-s3-lcd-ev-board-sub2 --prefix A_LONG_PREFIX_FOR_ALL_NAMES -t linux-driver --out-dir long";
    sandbox.panel_gen(&long.split(' ').collect::<Vec<_>>()).ok();
    let mut checkpatch = sandbox.command(installed("linux/scripts/checkpatch.pl"));
    checkpatch.args(["--no-tree", "--strict", "--file"]);
    for folder in folders.into_iter().chain(["long"]) {
        checkpatch.args(
            sandbox
                .list(folder)
                .iter()
                .map(|file| format!("{folder}/{file}")),
        );
    }
    Run::of(&mut checkpatch).ok();
}

#[test]
#[ignore = "needs dt-validate: run tests/run --full"]
fn the_bindings_and_their_examples_pass_the_schema_tools() {
    let (sandbox, folders) = with_drivers();
    let tool = |name: &str, arguments: &[&str]| {
        let run = sandbox.run(installed(&format!("dtschema/bin/{name}")), arguments);
        run.clean()
    };
    // The references lead to the kernel's own bindings.
    let kernels = installed("linux/Documentation/devicetree/bindings");
    let script = format!(
        "mkdir -p all/display/panel all/spi && cp */*.yaml all/display/panel
        cp {0}/display/panel/panel-common*.yaml {0}/display/panel/*-timing*.yaml all/display/panel
        cp {0}/spi/*peripheral-props.yaml all/spi",
        kernels.display()
    );
    sandbox.run("sh", &["-ec", &script]).clean();
    sandbox.write("all.json", tool("dt-mk-schema", &["-j", "all"]));
    for folder in folders {
        let files = sandbox.list(folder);
        let name = files.iter().find(|file| file.ends_with(".yaml")).unwrap();
        let binding = format!("all/display/panel/{name}");
        assert_eq!(tool("dt-doc-validate", &["-u", "all", &binding]), "");
        sandbox.write("example.dts", tool("dt-extract-example", &[&binding]));
        let example = preprocess(&sandbox, &sandbox.path("example.dts"));
        let findings = |source: &str| {
            sandbox.write("whole.dts", source);
            sandbox
                .run("dtc", &["-q", "-o", "example.dtb", "whole.dts"])
                .ok();
            let arguments = ["-s", "all.json", "-l", name, "example.dtb"];
            let run = sandbox.run(installed("dtschema/bin/dt-validate"), &arguments);
            run.stdout + &run.stderr
        };
        assert_eq!(findings(&example), "", "{name}");
        if folder == "spi" {
            assert!(
                findings(&example.replace("vddi-supply", "vio-supply")).contains("vddi-supply")
            );
        }
    }
}

#[test]
#[ignore = "needs dt-validate: run tests/run --full"]
fn the_overlay_fits_a_raspberry_pi_4() {
    let sandbox = Sandbox::new();
    let base = upstream(&sandbox, "arm", "broadcom/bcm2711-rpi-4-b");
    let wiring = r#"reset_gpio: (controller: "gpio", line: 17), supplies: {"VCI": "sd_vcc_reg"}"#;
    let fields = r#"panel: "dsi.ron", controller: "raspberry-pi""#;
    sandbox
        .write("dsi.ron", DSI)
        .write("board.ron", board_of(fields, wiring));
    let tree = base.with_generated(&["board.ron"]);
    // The host's binding forgets the port, by which its driver finds the panel.
    assert_adds(&base, &tree, &["('port' was unexpected)"]);
    let host = tree.path("dsi1");
    assert_eq!(tree.text(&host, "status"), "okay");
    tree.assert_linked(&format!("{host}/panel@0/port"), &format!("{host}/port"));
}

#[test]
#[ignore = "needs dt-validate: run tests/run --full"]
fn the_overlay_fits_an_rk3566() {
    let sandbox = Sandbox::new();
    let base = upstream(&sandbox, "arm64", "rockchip/rk3566-quartz64-a");
    let fields = r#"panel: "dsi.ron", controller: "rockchip-dsi-mainline", dsi: (format: Rgb888)"#;
    sandbox
        .write("dsi.ron", DSI)
        .write("board.ron", board_of(fields, r#"attach: "dsi0""#));
    let tree = base.with_generated(&["board.ron"]);
    assert_adds(&base, &tree, &[]);
    let host = tree.path("dsi0");
    tree.assert_linked(
        &format!("{host}/panel@0/port"),
        &format!("{host}/ports/port@1"),
    );
}
