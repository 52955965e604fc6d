//! `list`, `new`, help, completions and colour.

use panel_gen_tests::{Run, Sandbox, binary, root};

#[test]
fn list_says_whether_a_transcription_is_whole() {
    let sandbox = Sandbox::new();
    let text = sandbox.panel_gen(&["list"]).clean();
    let row = |part: &str| {
        text.lines()
            .find(|line| line.starts_with(part))
            .unwrap()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        row("TCG121"),
        "TCG121SVLPBANN -AN00 Kyocera 800x600 rgb666 de, sync whole"
    );
    assert!(row("AT070TN92").ends_with("partial"));
    assert_eq!(
        sandbox
            .panel_gen(&["list", "--json"])
            .json()
            .as_array()
            .unwrap()
            .len(),
        text.lines().count() - 1
    );
}

#[test]
fn new_writes_a_short_file_that_works_and_never_overwrites() {
    let sandbox = Sandbox::new();
    sandbox.panel_gen(&["new", "panels/kd043-a.ron"]).clean();
    assert!(sandbox.read("panels/kd043-a.ron").lines().count() <= 25);
    assert_eq!(
        sandbox.panel_gen(&["lint", "panels"]).clean(),
        "panels/kd043-a.ron: ok\n"
    );
    sandbox.panel_gen(&["generate", "panels"]).clean();
    assert!(
        sandbox.read("kd043-a.h").contains("example values")
            && sandbox.read("kd043-a.h").contains("KD043_A_H_ACTIVE")
    );

    sandbox
        .write("mine.ron", "keep")
        .panel_gen(&["new", "mine.ron"])
        .exits(2)
        .says("already exists");
    assert_eq!(sandbox.read("mine.ron"), "keep");
}

#[test]
fn new_copies_a_built_in_panel_or_controller() {
    let sandbox = Sandbox::new();
    for (name, file) in [
        ("n156hge-lg1", "innolux/n156hge.ron"),
        ("stm32f4-ltdc", "controllers/stm32f7-ltdc.ron"),
    ] {
        sandbox.panel_gen(&["new", file, "--from", name]).clean();
        assert_eq!(
            sandbox.read(file),
            std::fs::read_to_string(root().join("datasheets").join(file)).unwrap()
        );
        sandbox
            .panel_gen(&["new", file, "--from", name])
            .exits(2)
            .says("already exists");
    }
    sandbox
        .panel_gen(&["new", "a.ron", "--from", "AT070"])
        .exits(2)
        .says("`AT070TN92`")
        .says("imxrt-elcdif");
    assert!(!sandbox.path("a.ron").exists());
}

#[test]
fn a_folder_may_be_named_like_a_part() {
    let sandbox = Sandbox::new();
    sandbox.panel_gen(&["new", "st7262-boards/a.ron"]).clean();
    assert_eq!(
        sandbox
            .panel_gen(&["lint", "st7262-boards", "st7262"])
            .clean(),
        "st7262-boards/a.ron: ok\nst7262: ok\n"
    );
}

#[test]
fn a_shortened_or_misspelt_name_is_refused_with_the_one_that_was_meant() {
    let sandbox = Sandbox::new();
    for (typed, meant) in [
        ("TCG104", "TCG104VGLABANN"),
        ("tcg105", "TCG104VGLABANN"),
        ("TCG124VGLABANN", "TCG104VGLABANN"),
        ("THG057", "THG057VG1AC"),
        ("8048B", "JC8048B070N"),
        ("TCG121SVLPBANN-AN50", "TCG121SVLPBANN-AN00"),
    ] {
        sandbox
            .panel_gen(&["show", typed])
            .exits(2)
            .says(&format!("the nearest name is `{meant}`"));
    }
    sandbox
        .panel_gen(&["show", "AT070"])
        .exits(2)
        .says("several names: `AT070TN83`, `AT070TN92`, `AT070TN93`");
    sandbox
        .panel_gen(&["solve", "ST7262", "--controller", "stm32h7"])
        .exits(2)
        .says("did you mean `stm32h7-dsi` or `stm32h7-ltdc`?");
}

#[test]
fn every_command_has_help_with_an_example() {
    let sandbox = Sandbox::new();
    assert!(
        sandbox
            .panel_gen(&["--help"])
            .clean()
            .contains("panel-gen generate TCG104VGLABANN")
    );
    for command in [
        "list",
        "show",
        "generate",
        "lint",
        "new",
        "solve",
        "check",
        "import",
        "diff",
        "completions",
    ] {
        let help = sandbox.panel_gen(&[command, "--help"]).clean();
        assert!(
            help.split_once("Example")
                .is_some_and(|(_, examples)| examples.contains(&format!("panel-gen {command}"))),
            "{help}"
        );
    }
    assert!(
        sandbox
            .panel_gen(&["--version"])
            .clean()
            .starts_with("panel-gen 0.")
    );
}

#[test]
#[ignore = "needs bash: run tests/run"]
fn bash_completes_a_target() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "script",
        sandbox.panel_gen(&["completions", "bash"]).clean(),
    );
    let ask = "source ./script; COMP_WORDS=(panel-gen generate --target vh); COMP_CWORD=3; \
               $(complete -p panel-gen | sed 's/.*-F \\([^ ]*\\).*/\\1/') panel-gen vh --target; \
               echo \"${COMPREPLY[@]}\"";
    assert_eq!(sandbox.run("bash", &["-c", ask]).clean(), "vhdl\n");
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs script, for a terminal: run tests/run"]
fn colour_follows_the_terminal_and_no_color() {
    let sandbox = Sandbox::new();
    let on_terminal = |no_color: &str| {
        let mut command = sandbox.command("script");
        command.args([
            "-qec",
            &format!("'{}' lint none", binary().display()),
            "/dev/null",
        ]);
        Run::of(
            command
                .env("TERM", "xterm")
                .env("NO_COLOR", no_color)
                .env_remove("CLICOLOR"),
        )
        .exits(2)
        .stdout
    };
    assert!(on_terminal("").contains("\x1b[1;31merror"));
    assert!(on_terminal("1").starts_with("error: "));
    assert!(
        sandbox
            .panel_gen(&["lint", "none"])
            .stderr
            .starts_with("error: ")
    );
}

#[test]
fn a_name_that_is_like_no_panel_gets_no_suggestion() {
    let sandbox = Sandbox::new();
    for name in ["esp32s3", "stm32f4-ltdc", "esp32", "hx8357", "x"] {
        let run = sandbox.panel_gen(&["show", name]).exits(2);
        assert!(!run.stderr.contains("nearest"), "{}", run.stderr);
    }
    sandbox
        .panel_gen(&["show", "esp32s3"])
        .says("`esp32s3` is a controller")
        .says("--controller esp32s3");
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs script, for a terminal: run tests/run"]
fn generate_says_what_it_wrote_only_on_a_terminal() {
    let sandbox = Sandbox::new();
    let quiet = sandbox.panel_gen(&["generate", "TCG104VGLABANN", "-t", "c"]);
    assert_eq!(quiet.clean(), "");
    let command = format!(
        "'{}' generate TCG104VGLABANN -t c,verilog",
        binary().display()
    );
    assert_eq!(
        sandbox.run("script", &["-qec", &command, "/dev/null"]).ok(),
        "Unchanged tcg104vglabann.h\r\nWrote tcg104vglabann.vh\r\n"
    );
}

#[test]
#[cfg(unix)]
fn a_pipe_in_a_folder_is_skipped_and_a_broken_link_is_not() {
    let sandbox = Sandbox::new();
    sandbox.panel_gen(&["new", "panels/a.ron"]).clean();
    sandbox.run("mkfifo", &["panels/pipe.ron"]).clean();
    std::os::unix::fs::symlink("pipe.ron", sandbox.path("panels/link.ron")).unwrap();
    let lint = || sandbox.panel_gen(&["lint", "panels"]);
    assert_eq!(lint().clean(), "panels/a.ron: ok\n");
    std::fs::remove_file(sandbox.path("panels/pipe.ron")).unwrap();
    lint().exits(2).says("cannot read panels/link.ron");
}

#[test]
fn a_file_in_another_code_page_opens_and_its_encoding_is_named() {
    let lint = |vendor: &[u8], comment: &[u8]| {
        let (start, end) = include_str!("../data/inverted.ron")
            .split_once("part:")
            .unwrap();
        let fields = [b"description: \"", vendor, b"\",\n// ", comment, b"\npart:"].concat();
        let file = [start.as_bytes(), &fields, end.as_bytes()].concat();
        Sandbox::new()
            .write("a.ron", file)
            .panel_gen(&["lint", "a.ron"])
    };
    // 天马 in GBK, and 液晶表 in Shift_JIS, whose last byte is a backslash.
    let (chinese, japanese) = (b"\xcc\xec\xc2\xed", b"\x89\x74\x8f\xbb\x95\x5c");
    lint(chinese, b"").says("encoding GBK").says("a.ron:").ok();
    lint(japanese, b"").says("encoding Shift_JIS").ok();
    lint(b"plain", chinese).clean();
    lint(b"Gr\xf6\xdfe 5\xb0", b"").clean();
}
