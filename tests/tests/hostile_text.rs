//! Text from a file stays text, in every target.

use panel_gen_tests::{Sandbox, all_targets, flags_needed_by};
use panel_macros::panel;

const HOSTILE: &str = include_str!("../data/hostile.ron");

/// The suite `linux` has the driver, which needs a sequence and has several files.
fn targets() -> Vec<String> {
    let mut targets = all_targets();
    targets.retain(|target| target != "linux-driver");
    targets
}

/// Every target of `data/hostile.ron`, whose every text tries to end its comment and add `INJECTED`.
fn generated() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in/a*/`b.ron", HOSTILE);
    for target in targets() {
        let controller: &[&str] = if target == "zephyr" {
            &[
                "--controller",
                "stm32h7-ltdc",
                "--clock",
                "9MHz",
                "--attach",
                "ltdc",
            ]
        } else if target == "edid" {
            &["--clock", "10MHz"]
        } else {
            flags_needed_by(&target)
        };
        sandbox
            .panel_gen(
                &[
                    &[
                        "generate",
                        "in",
                        "--out-dir",
                        "deep/out",
                        "--target",
                        &target,
                    ],
                    controller,
                ]
                .concat(),
            )
            .ok();
    }
    sandbox
}

#[test]
fn files_stay_in_the_output_folder_and_text_on_its_line() {
    let sandbox = generated();
    assert_eq!(
        (sandbox.list("."), sandbox.list("deep")),
        (
            vec!["deep".to_owned(), "in".to_owned()],
            vec!["out".to_owned()]
        )
    );
    let files = sandbox.list("deep/out");
    assert_eq!(files.len(), targets().len());
    for file in files {
        assert!(file.starts_with("7_x"), "{file}");
        if file.ends_with(".bin") {
            // The product's name has the bytes 77 to 89, and only its end is a line feed.
            let block = std::fs::read(sandbox.path("deep/out").join(file)).unwrap();
            assert_eq!(&block[77..90], b"../../7\"* /|\n");
            continue;
        }
        let text = sandbox.read(format!("deep/out/{file}"));
        if file.ends_with(".html") {
            assert!(!text.contains("<script") && text.contains("&lt;script"));
        } else if file.ends_with(".rs") {
            // Its strings hold the text as it is. The suite `rust_target` compiles them.
            assert!(text.lines().all(|line| !line.starts_with("INJECTED")));
        } else {
            assert!(
                text.contains("INJECTED")
                    && !text.contains("*/ INJECTED")
                    && !text.contains("`INJECTED"),
                "{file}"
            );
            assert!(
                text.lines().all(|line| !line.starts_with("INJECTED")
                    && !line.contains(|c: char| c.is_control() && c != '\t')),
                "{file}"
            );
        }
    }
}

#[test]
fn the_macro_keeps_it_as_it_is() {
    let panel = panel!("data/hostile.ron");
    assert_eq!(panel.part, "../../7\"*/\\\n`x");
    assert!(
        panel
            .needs_init
            .unwrap()
            .contains("*/ INJECTED \" \\\nINJECTED")
    );
}

#[test]
#[ignore = "needs gcc, dtc, iverilog and verilator: run tests/run"]
fn real_tools_accept_it() {
    let sandbox = generated();
    sandbox.write(
        "a.c",
        "#include \"deep/out/7_x.h\"\nint a[PANEL_7_X_H_TOTAL == 531 && PANEL_7_X_NEEDS_INIT ? 1 : -1];\n",
    );
    sandbox
        .run(
            "gcc",
            &[
                "-std=c99",
                "-Wall",
                "-Wextra",
                "-Werror",
                "-pedantic",
                "-c",
                "a.c",
            ],
        )
        .clean();
    sandbox
        .run(
            "dtc",
            &[
                "-@",
                "-I",
                "dts",
                "-O",
                "dtb",
                "-o",
                "a.dtbo",
                "deep/out/7_x.dtso",
            ],
        )
        .clean();
    sandbox.write(
        "a.v",
        "module a;\n`include \"deep/out/7_x.vh\"\ninitial $display(\"%0d\", PANEL_7_X_H_TOTAL);\nendmodule\n",
    );
    sandbox
        .run(
            "iverilog",
            &[
                "-g2012",
                "-o",
                "a",
                "a.v",
                "deep/out/7_x_pkg.sv",
                "deep/out/7_x_monitor.v",
            ],
        )
        .clean();
    sandbox
        .run("verilator", &["--lint-only", "-Wall", "a.v"])
        .clean();
    let [string, injected] = [r#""([^"\\\n]|\\.)*""#, r"\bINJECTED\b"]
        .map(|pattern| regex::Regex::new(pattern).unwrap());
    // With comments taken out by the preprocessor, none of the text is left as code.
    for file in sandbox.list("deep/out").iter().filter(|file| {
        [".h", ".c", ".dtso", ".overlay"]
            .iter()
            .any(|end| file.ends_with(end))
    }) {
        let code = sandbox
            .run(
                "gcc",
                &[
                    "-x",
                    "c",
                    "-fpreprocessed",
                    "-dD",
                    "-E",
                    "-P",
                    "-w",
                    &format!("deep/out/{file}"),
                ],
            )
            .ok();
        let outside_strings = string.replace_all(&code, "");
        assert!(
            !injected.is_match(&outside_strings),
            "{file}:\n{outside_strings}"
        );
    }
}

#[test]
fn parts_that_would_share_a_name_are_an_error() {
    let named = |part: &str| include_str!("../data/inverted.ron").replace("INVERTED", part);
    for (a, b) in [
        ("AB-1", "AB_1"),
        ("ab1", "AB1"),
        ("7X", "PANEL_7X"),
        ("A/B", "A B"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("a.ron", named(a)).write("b.ron", named(b));
        sandbox
            .panel_gen(&["generate", "a.ron", "b.ron"])
            .exits(1)
            .says("a.ron and b.ron would share the prefix");
        assert_eq!(sandbox.list("."), ["a.ron", "b.ron"]);
    }
    let sandbox = Sandbox::new();
    sandbox
        .write("a.ron", named("A"))
        .write("b.ron", named("A_LTDC"));
    sandbox
        .panel_gen(&["generate", "a.ron", "b.ron", "-t", "c,stm32cube"])
        .exits(1)
        .says("would share the file name a_ltdc.h");
}
