//! Debian's armhf kernel on QEMU's Versatile Express, whose PL111 drives the generated panel.

use std::fs;

use panel_gen_tests::Sandbox;
use regex::Regex;

use super::{installed, run_guest, upstream};
use crate::tree::Tree;
use crate::{KYOCERA, Wire, sheet, with_sheet};

const VGA: &str = "25180 640 656 752 800 480 491 493 525";
const MINE: &str = "9009 480 488 492 531 272 277 279 289";
/// Unlike the Kyocera panels in all four respects but VSYNC.
const OTHER: Wire = [true, false, false, false];

struct Boot {
    /// The clock in kHz and both axes, as in a modeline.
    mode: String,
    /// As the controller's registers have it.
    wire: Wire,
    log: String,
}

fn attached<'a>(sandbox: &'a Sandbox, panel: &str) -> Tree<'a> {
    upstream(sandbox, "arm", "arm/vexpress-v2p-ca9").with_generated(&[
        panel,
        "--attach",
        "/clcd@10020000",
    ])
}

/// A `panel-simple.ko` in the sandbox takes the place of Debian's.
fn boot(tree: &Tree<'_>) -> Boot {
    let script = "[ ! -e panel-simple.ko ] || cp panel-simple.ko initramfs/modules";
    let log = run_guest(tree, "init", script);
    let find = |pattern: &str| {
        Regex::new(pattern)
            .unwrap()
            .captures(&log)
            .unwrap_or_else(|| panic!("no {pattern} in:\n{log}"))[1]
            .to_owned()
    };
    let mode = find(r#"mode: "\d+x\d+": \d+ ([\d ]+) 0x"#);
    // IHS, IVS and IOE make a signal active low, and IPC drives data on the falling edge.
    let tim2 = u32::from_str_radix(&find(r"CLCD_TIM2 \S+ 0x(\w+)"), 16).unwrap();
    let wire = [12, 11, 14, 13].map(|bit| tim2 >> bit & 1 == 0);
    Boot { mode, wire, log }
}

impl Boot {
    #[track_caller]
    fn shows(self, mode: &str, wire: Wire) -> Self {
        assert_eq!((self.mode.as_str(), self.wire), (mode, wire));
        assert!(!self.log.contains("WARNING:"), "{}", self.log);
        self
    }
}

#[test]
#[ignore = "needs QEMU: run tests/run --full"]
fn a_kyocera_panel() {
    boot(&attached(&Sandbox::new(), "TCG104VGLABANN")).shows(VGA, KYOCERA);
}

#[test]
#[ignore = "needs QEMU: run tests/run --full"]
fn a_panel_of_the_other_polarities() {
    boot(&attached(&with_sheet("Rgb888", OTHER), "mine.ron")).shows(MINE, OTHER);
}

#[test]
#[ignore = "needs QEMU: run tests/run --full"]
fn an_lvds_panel() {
    let wire = [false, true, true, true];
    boot(&attached(&with_sheet("Lvds(Jeida18)", wire), "mine.ron")).shows(MINE, wire);
}

#[test]
#[ignore = "needs QEMU: run tests/run --full"]
fn our_timing_for_at070tn92_wins_and_would_not_under_the_plain_name() {
    let sandbox = Sandbox::new();
    let tree = attached(&sandbox, "AT070TN92");
    let ours = boot(&tree);
    // The sheet fixes sync + back porch, at 46 and 23, and leaves the split open.
    let datasheet = Regex::new(r"^33300 800 1010 \d+ 1056 480 502 \d+ 525$").unwrap();
    assert!(datasheet.is_match(&ours.mode), "{}", ours.mode);
    assert_eq!(ours.wire, [false, false, true, true]);

    sandbox
        .run(
            "fdtput",
            &[
                "-ts",
                tree.file,
                "/panel",
                "compatible",
                "innolux,at070tn92",
                "panel-dpi",
            ],
        )
        .clean();
    assert_eq!(boot(&tree).mode, "33333 800 1010 1030 1076 480 502 512 535");
}

/// Pastes entries into the kernel's driver as their comments say, and builds it.
fn build_driver(sandbox: &Sandbox, entries: &[String]) {
    let row = Regex::new(r"(?m)^ \*(\t\}, \{\n) \*(.*\n) \*(.*\n)").unwrap();
    let rows = entries
        .iter()
        .map(|entry| row.captures(entry).unwrap().extract::<3>().1.concat());
    let (table, last) = (
        "static const struct of_device_id platform_of_match[]",
        "\t}, {\n\t\t/* Must be the last entry */",
    );
    let driver =
        fs::read_to_string(installed("linux/drivers/gpu/drm/panel/panel-simple.c")).unwrap();
    assert!(driver.contains(table) && driver.contains(last));
    let driver = driver
        .replace(table, &(entries.concat() + table))
        .replace(last, &(rows.collect::<String>() + last));
    // The host's modpost cannot read a 32-bit device table.
    sandbox.write(
        "panel-simple.c",
        driver.replace("\nMODULE_DEVICE_TABLE", "\n// MODULE_DEVICE_TABLE"),
    );
    sandbox.write("Kbuild", "obj-m := panel-simple.o\nccflags-y := -Werror\n");
    let (headers, module) = (
        installed("linux-armhf/headers"),
        format!("M={}", sandbox.path("").display()),
    );
    sandbox
        .run(
            "make",
            &[
                "-sC",
                headers.to_str().unwrap(),
                &module,
                "W=1",
                "CONFIG_DEBUG_INFO_BTF_MODULES=",
                "modules",
            ],
        )
        .ok();
}

#[test]
#[ignore = "needs QEMU and the kernel's headers: run tests/run --full"]
fn panel_desc_entries_compile_keep_the_kernels_style_and_run() {
    let sandbox = with_sheet("Rgb666", OTHER);
    let buses = [
        "",
        "Rgb565",
        "Rgb666Padded",
        "Gray8",
        "SerialRgb888",
        "SerialRgb888Delta",
        "Lvds(Jeida24)",
        "Lvds(Vesa24)",
    ];
    for (index, bus) in buses.iter().enumerate() {
        sandbox.write(
            format!("panels/{index}.ron"),
            sheet(&format!("{index}X"), bus, KYOCERA),
        );
    }
    for panels in ["--all", "panels", "mine.ron"] {
        sandbox
            .panel_gen(&[
                "generate",
                panels,
                "--target",
                "linux-panel-simple",
                "--out-dir",
                "out",
            ])
            .ok();
    }
    let files: Vec<String> = sandbox
        .list("out")
        .iter()
        .map(|file| format!("out/{file}"))
        .collect();
    assert!(files.len() >= 19, "{files:?}");
    build_driver(
        &sandbox,
        &files
            .iter()
            .map(|file| sandbox.read(file))
            .collect::<Vec<_>>(),
    );

    // The command that writes a file again must stay on one line, however long the part's name is.
    for file in &files {
        let text = sandbox.read(file);
        let mut long = text.lines().filter(|line| line.len() > 100);
        assert!(
            long.all(|line| line.contains("panel-gen generate")),
            "{file}"
        );
    }
    // A fragment has no licence line of its own.
    let mut checkpatch = sandbox.command(installed("linux/scripts/checkpatch.pl"));
    checkpatch
        .args([
            "--no-tree",
            "--strict",
            "--ignore",
            "SPDX_LICENSE_TAG,LONG_LINE_COMMENT",
            "--file",
        ])
        .args(&files);
    panel_gen_tests::Run::of(&mut checkpatch).ok();

    let is_complete =
        |boot: Boot| assert!(!boot.log.contains("panel-simple panel:"), "{}", boot.log);
    // The generated overlay picks the entry up, and the driver has no complaint about either.
    is_complete(boot(&attached(&sandbox, "TCG104VGLABANN")).shows(VGA, KYOCERA));
    // The entry alone gives the timing.
    let tree = attached(&sandbox, "mine.ron");
    sandbox
        .run("fdtput", &["-r", tree.file, "/panel/panel-timing"])
        .clean();
    is_complete(boot(&tree).shows(MINE, OTHER));
}
