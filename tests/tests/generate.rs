//! What `generate` promises to build systems.

use std::fs;
use std::process::Stdio;
use std::time::{Duration, SystemTime};

use panel_gen_tests::{Run, Sandbox, binary};

const PANEL: &str = include_str!("../data/inverted.ron");
const THREE: [&str; 3] = ["inverted.dtso", "inverted.h", "inverted.vh"];

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("my panels/mine.ron", PANEL);
    sandbox
}

fn generate(sandbox: &Sandbox, more: &[&str]) -> Run {
    sandbox.panel_gen(
        &[
            &["generate", "my panels/mine.ron", "--out-dir", "out"],
            more,
        ]
        .concat(),
    )
}

#[test]
fn the_bytes_depend_on_the_input_alone() {
    let (here, there) = (sandbox(), Sandbox::new());
    generate(&here, &[]).clean();
    let mut command = there.command(binary());
    command
        .arg("generate")
        .arg(here.path("my panels/mine.ron"))
        .envs([
            ("LC_ALL", "de_DE.UTF-8"),
            ("TZ", "Asia/Tokyo"),
            ("USER", "other"),
        ]);
    Run::of(&mut command).clean();
    assert_eq!(here.list("out"), THREE);
    assert_eq!(
        THREE.map(|name| there.read(name)),
        THREE.map(|name| here.read(format!("out/{name}")))
    );
}

#[test]
#[cfg(unix)]
fn the_command_at_the_top_of_a_file_writes_the_same_file() {
    let sandbox = Sandbox::new();
    sandbox.write("it's mine.ron", PANEL);
    let first = sandbox
        .panel_gen(&[
            "generate",
            "it's mine.ron",
            "-t",
            "c",
            "--prefix",
            "LCD_",
            "--clock",
            "10 MHz",
            "-o",
            "-",
        ])
        .clean();
    assert!(first.contains("#define LCD_PIXEL_CLOCK_HZ  10000000"));
    let (_, words) = first
        .lines()
        .find_map(|line| line.split_once("  panel-gen "))
        .unwrap();
    sandbox
        .run("sh", &["-c", &format!("'{}' {words}", binary().display())])
        .clean();
    assert_eq!(sandbox.read("inverted.h"), first);
}

#[test]
fn an_unchanged_file_is_not_rewritten_and_others_are_left_alone() {
    let sandbox = sandbox();
    sandbox.write("out/notes.txt", "mine");
    generate(&sandbox, &[]).clean();
    let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000);
    let header = sandbox.read("out/inverted.h");
    sandbox.write("out/inverted.h", format!("{header}// edited"));
    THREE.iter().for_each(|name| {
        fs::File::options()
            .write(true)
            .open(sandbox.path("out").join(name))
            .unwrap()
            .set_modified(long_ago)
            .unwrap()
    });
    generate(&sandbox, &[]).clean();
    assert_eq!(
        THREE.map(|name| fs::metadata(sandbox.path("out").join(name))
            .unwrap()
            .modified()
            .unwrap()
            == long_ago),
        [true, false, true]
    );
    assert_eq!(
        (
            sandbox.read("out/inverted.h"),
            sandbox.read("out/notes.txt")
        ),
        (header, "mine".to_owned())
    );
}

#[test]
fn one_bad_input_writes_nothing_and_hides_no_other() {
    let sandbox = sandbox();
    sandbox
        .write("bad.ron", "(")
        .write("broken.tera", "{{ resolved.nothing }}");
    generate(&sandbox, &["bad.ron", "TCG104", "TCG075VGLDA"])
        .exits(2)
        .says("bad.ron:1:1")
        .says("no built-in panel `TCG104`");
    generate(&sandbox, &["-t", "c", "--template", "broken.tera"])
        .exits(2)
        .says("broken.tera")
        .says("nothing");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_file_that_cannot_be_written_leaves_the_others_as_they_were() {
    let sandbox = sandbox();
    sandbox
        .write("out/inverted.h", "old")
        .write("out/inverted.vh/in-the-way", "");
    generate(&sandbox, &[])
        .exits(2)
        .says("cannot write out/inverted.vh");
    assert_eq!(
        (sandbox.list("out").len(), sandbox.read("out/inverted.h")),
        (2, "old".to_owned())
    );
}

/// A limit on the size of files fails a write as a full disk does, or with its signal kills the
/// writer.
#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_or_a_kill_leaves_no_partial_file() {
    for (trap, code) in [("trap '' XFSZ;", 2), ("", -1)] {
        let sandbox = sandbox();
        sandbox.write("out/inverted.h", "old");
        let script = format!(
            "{trap} ulimit -c 0; ulimit -f 1; exec '{}' generate 'my panels' --out-dir out",
            binary().display()
        );
        sandbox.run("sh", &["-c", &script]).exits(code);
        // Where a file system has no unnamed files, a kill can leave a hidden one.
        let visible: Vec<String> = sandbox
            .list("out")
            .into_iter()
            .filter(|name| code == 2 || !name.starts_with(".panel-gen-"))
            .collect();
        assert_eq!(
            (visible, sandbox.read("out/inverted.h")),
            (vec!["inverted.h".to_owned()], "old".to_owned())
        );
    }
}

#[test]
fn parallel_runs_into_one_folder_leave_whole_files() {
    let sandbox = sandbox();
    let clocks = ["8MHz", "9MHz", "10MHz", "11MHz"];
    let whole = clocks.map(|clock| {
        sandbox
            .panel_gen(&[
                "generate",
                "my panels",
                "--clock",
                clock,
                "-t",
                "c",
                "-o",
                "-",
            ])
            .clean()
    });
    let start = |clock| {
        sandbox
            .command(binary())
            .args([
                "generate",
                "my panels",
                "--clock",
                clock,
                "--out-dir",
                "a/b",
            ])
            .spawn()
            .unwrap()
    };
    for mut child in clocks.repeat(4).into_iter().map(start).collect::<Vec<_>>() {
        assert!(child.wait().unwrap().success());
        assert!(whole.contains(&sandbox.read("a/b/inverted.h")));
    }
    assert_eq!(sandbox.list("a/b"), THREE);
}

#[test]
#[cfg(unix)]
fn links_and_permissions_are_kept_and_an_input_is_never_overwritten() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let sandbox = sandbox();
    let mode = |name: &str| {
        fs::metadata(sandbox.path(name))
            .unwrap()
            .permissions()
            .mode()
    };
    sandbox.write("real.h", "old").write("out/usual", "");
    fs::set_permissions(sandbox.path("real.h"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("../real.h", sandbox.path("out/inverted.h")).unwrap();
    generate(&sandbox, &[]).ok();
    assert_eq!(sandbox.read("out/inverted.h.orig"), "old");
    assert_eq!(mode("out/inverted.h.orig") & 0o777, 0o640);
    assert!(
        sandbox.path("out/inverted.h").is_symlink()
            && sandbox.read("real.h").contains("INVERTED_H_TOTAL")
    );
    assert_eq!(
        (mode("real.h") & 0o777, mode("out/inverted.vh")),
        (0o640, mode("out/usual"))
    );

    sandbox
        .panel_gen(&[
            "generate",
            "my panels",
            "-t",
            "c",
            "-o",
            "my panels/./mine.ron",
        ])
        .exits(2)
        .says("it is an input");
    assert_eq!(sandbox.read("my panels/mine.ron"), PANEL);
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    for arguments in [
        &["list"][..],
        &["show", "TCG104VGLABANN", "--json"],
        &["generate", "ST7262", "-t", "c", "-o", "-"],
        &["completions", "bash"],
        &["--help"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        Run::of(
            Sandbox::new()
                .command(binary())
                .args(arguments)
                .stdout(Stdio::from(writer)),
        )
        .clean();
    }
}

#[test]
fn check_names_each_stale_or_missing_file_and_writes_nothing() {
    let sandbox = sandbox();
    let missing = generate(&sandbox, &["--check", "--depfile", "out.d"])
        .exits(1)
        .says("out/inverted.h is missing");
    assert_eq!(missing.stdout, "");
    assert_eq!(sandbox.list("."), ["my panels"]);
    generate(&sandbox, &[]).clean();
    sandbox.write(
        "out/inverted.dtso",
        sandbox.read("out/inverted.dtso").replace('\n', "\r\n"),
    );
    assert_eq!(generate(&sandbox, &["--check"]).clean(), "");

    let stale = sandbox.read("out/inverted.h").replace(" 531 ", " 530 ");
    sandbox.write("out/inverted.h", &stale);
    fs::remove_file(sandbox.path("out/inverted.vh")).unwrap();
    let run = generate(&sandbox, &["--check"])
        .exits(1)
        .says("out/inverted.h is stale")
        .says("out/inverted.vh is missing");
    assert!(
        run.stdout.contains("-#define INVERTED_H_TOTAL       530")
            && run.stdout.contains("+#define INVERTED_H_TOTAL       531")
    );
    assert!(!run.stderr.contains("dtso") && !run.stdout.contains("inverted.vh"));
    assert_eq!(
        (sandbox.read("out/inverted.h"), sandbox.list("out").len()),
        (stale, 2)
    );
}

#[test]
fn the_depfile_names_every_file_that_was_read() {
    let sandbox = sandbox();
    sandbox
        .write("board#1.ron", "(format: 1, panel: \"my panels/mine.ron\")")
        .write("t$.tera", "text");
    sandbox
        .panel_gen(&[
            "generate",
            "board#1.ron",
            "--template",
            "t$.tera",
            "-o",
            "a b.h",
            "--depfile",
            "a.d",
        ])
        .clean();
    let inputs = ["board\\#1.ron", "my\\ panels/mine.ron", "t$$.tera"];
    assert_eq!(
        sandbox.read("a.d"),
        format!(
            "a\\ b.h: \\\n  {}\n\n{}:\n",
            inputs.join(" \\\n  "),
            inputs.join(":\n\n")
        )
    );
}

#[test]
fn a_name_that_make_would_misread_is_warned_of() {
    sandbox()
        .panel_gen(&["generate", "ST7262", "-o", "a=b.h", "--depfile", "a.d"])
        .exits(0)
        .says("Make cannot read the `=` in a=b.h");
}

#[test]
fn a_template_has_the_data_of_show_json() {
    let sandbox = sandbox();
    sandbox.write(
        "regs.txt.tera",
        "{{ prefix }} {{ resolved.timing.h.total }} \
         {{ datasheet.timing[0].rows[0].typ.value }} {{ resolved.polarity.de }}",
    );
    generate(&sandbox, &["--template", "regs.txt.tera"]).clean();
    assert_eq!(
        (sandbox.list("out"), sandbox.read("out/inverted_regs.txt")),
        (
            vec!["inverted_regs.txt".to_owned()],
            "INVERTED 531 9 ActiveLow".to_owned()
        )
    );
    let json = sandbox
        .panel_gen(&["show", "my panels/mine.ron", "--json"])
        .json();
    assert_eq!(
        (
            &json["resolved"]["timing"]["h"]["total"],
            &json["datasheet"]["timing"][0]["rows"][0]["typ"]["value"]
        ),
        (&531.into(), &"9".into())
    );
}

#[test]
fn wrong_usage_exits_with_2() {
    let sandbox = sandbox();
    fs::create_dir(sandbox.path("empty")).unwrap();
    for (arguments, message) in [
        (&["ST7262", "-o", "-"][..], "does not say which"),
        (&["ST7262", "-t", "c,dts", "-o", "x"], "there are 2"),
        (
            &["ST7262", "-t", "c", "-o", "-", "--check"],
            "need an output file",
        ),
        (
            &["ST7262", "-o", "x.h", "--depfile", "x.h"],
            "names an output file",
        ),
        (
            &["ST7262", "-o", "a;b.h", "--depfile", "x.d"],
            "a depfile cannot name",
        ),
        (&["ST7262", "-t", "verilg"], "verilog"),
        (&["ST7262", "--prefix", "7 up"], "cannot be a prefix"),
        (&["empty"], "holds no .ron file"),
    ] {
        sandbox
            .panel_gen(&[&["generate"], arguments].concat())
            .exits(2)
            .says(message);
    }
    assert_eq!(sandbox.list("."), ["empty", "my panels"]);
}

#[test]
fn a_target_that_cannot_express_a_panel_is_an_error_by_name_and_a_note_in_bulk() {
    let sandbox = Sandbox::new();
    sandbox
        .panel_gen(&["generate", "N156HGE", "-t", "c,esp-idf"])
        .exits(1)
        .says("cannot express N156HGE");
    assert!(sandbox.list(".").is_empty());
    sandbox
        .panel_gen(&["generate", "--all", "-t", "c,esp-idf"])
        .exits(0)
        .says("is skipped for N156HGE");
    let written = sandbox.list(".");
    assert_eq!(
        ["n156hge.h", "n156hge_esp_lcd.h", "st7262_esp_lcd.h"]
            .map(|name| written.iter().any(|file| file == name)),
        [true, false, true]
    );
}
