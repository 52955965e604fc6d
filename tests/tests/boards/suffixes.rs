//! Two suffixes of one part in one run.

use panel_gen_tests::Sandbox;

fn sheet(suffix: &str, clock: u32) -> String {
    format!(
        r#"(format: 1, part: "TWIN", suffix: "{suffix}", resolution: (480, 272),
            timing: [(rows: [(of: Clock, exactly: {clock}, unit: "MHz")])])"#
    )
}

#[test]
fn each_is_named_in_full_and_regenerates_alone() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.ron", sheet("-A1", 9))
        .write("b.ron", sheet("-B2", 10));
    let generate = [
        "generate",
        "a.ron",
        "b.ron",
        "-t",
        "c,verilog-monitor",
        "--out-dir",
        "out",
    ];
    sandbox.panel_gen(&generate).ok();
    assert!(
        sandbox
            .read("out/twin-a1.h")
            .contains("TWIN_A1_PIXEL_CLOCK_HZ")
    );
    assert!(
        sandbox
            .read("out/twin-b2.h")
            .contains("TWIN_B2_PIXEL_CLOCK_HZ")
    );
    for name in sandbox.list("out") {
        let file = sandbox.read(format!("out/{name}"));
        let (_, command) = file.split_once("panel-gen generate ").unwrap();
        // The comment asks for the file's own path after -o.
        let (arguments, _) = command.split_once(" -o ").unwrap();
        let again = format!("generate {arguments} -o {name}");
        sandbox
            .panel_gen(&again.split(' ').collect::<Vec<_>>())
            .ok();
        assert_eq!(sandbox.read(&name), file);
    }
}

#[test]
fn the_same_suffix_twice_is_still_refused() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.ron", sheet("-A1", 9))
        .write("b.ron", sheet("-A1", 10));
    sandbox
        .panel_gen(&["generate", "a.ron", "b.ron", "--out-dir", "out"])
        .exits(1)
        .says("would share the prefix TWIN_");
}
