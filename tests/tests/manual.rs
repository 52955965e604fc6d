//! Runs the examples of the manual.
//!
//! In a page, a block whose first line is a comment with a file's name writes that file. A `diff`
//! block edits the last file. In a `console` block each `$` line is run and must print what follows,
//! where `...` stands for anything and runs of blanks count as one. A `rust` block is a program.

use std::fs;

use panel_gen_tests::{Consumer, Sandbox, binary, root};
use regex::Regex;

fn page(name: &str) -> String {
    fs::read_to_string(root().join("docs").join(name)).unwrap()
}

/// The language and the text of each fenced block.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    let fence = Regex::new(r"(?ms)^```(\w*)\n(.*?)^```$").unwrap();
    fence
        .captures_iter(page)
        .map(|block| block.extract().1.into())
        .collect()
}

fn squeeze(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn run_console(folder: &Sandbox, block: &str) {
    for step in format!("\n{block}").split("\n$ ").skip(1) {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let script = command.replace("panel-gen ", "\"$0\" ") + " 2>&1";
        let run = folder.run("sh", &["-c", &script, binary().to_str().unwrap()]);
        let pieces: Vec<String> = shown
            .split("...")
            .map(|piece| regex::escape(&squeeze(piece)))
            .collect();
        let pattern = Regex::new(&format!("^{}$", pieces.join(".*"))).unwrap();
        assert!(
            pattern.is_match(&squeeze(&run.stdout)),
            "`{command}` printed:\n{}\nand not:\n{shown}",
            run.stdout
        );
        assert_eq!(run.code, i32::from(shown.contains("error:")), "{command}");
    }
}

/// Each `-` or context line, with the `+` lines after it, is one replacement.
fn patched(mut text: String, diff: &str) -> String {
    let lines: Vec<&str> = diff.lines().collect();
    for hunk in lines.chunk_by(|_, next| next.starts_with('+')) {
        let old = &hunk[0][1..];
        let new: Vec<&str> = hunk
            .iter()
            .filter(|line| !line.starts_with('-'))
            .map(|line| &line[1..])
            .collect();
        assert_eq!(text.matches(old).count(), 1, "{old}");
        text = text.replace(old, &new.join("\n"));
    }
    text
}

/// Follows a page from top to bottom, and gives the number of blocks that it ran.
fn follow(name: &str) -> usize {
    let (page, consumer) = (page(name), Consumer::new());
    let named = Regex::new(r"^(?://|\{#) (\S+\.\w+)").unwrap();
    let (folder, mut last, mut ran) = (&consumer.folder, "my043.ron", 0);
    for sheet in ["my043.pdf", "my055.pdf"] {
        folder.write(sheet, fs::read(root().join("docs").join(sheet)).unwrap());
    }
    for (language, text) in blocks(&page) {
        match (language, named.captures(text)) {
            ("ron" | "jinja" | "text", Some(name)) => {
                last = name.get(1).unwrap().as_str();
                folder.write(last, text);
            }
            ("diff", _) => _ = folder.write(last, patched(folder.read(last), text)),
            ("console", _) => run_console(folder, text),
            ("rust", None) => {
                folder.write("src/main.rs", text);
                consumer.cargo(&["run"]).ok();
            }
            _ => continue,
        }
        ran += 1;
    }
    ran
}

#[test]
fn the_walkthrough_runs_from_top_to_bottom() {
    assert_eq!(
        follow("walkthrough.md"),
        blocks(&page("walkthrough.md")).len()
    );
}

#[test]
fn the_init_page_imports_lints_and_compiles() {
    assert_eq!(follow("init.md"), 7);
}

#[test]
fn the_commands_of_the_build_systems_page_run() {
    assert!(follow("build-systems.md") >= 5);
}

#[test]
fn the_commands_of_the_dsi_pages_run() {
    assert_eq!(["dsi-module.md", "dsi.md"].map(follow), [6, 3]);
}

#[test]
fn the_guides_to_a_sketch_and_to_a_built_in_board_run() {
    assert_eq!(["moving.md", "built-in-boards.md"].map(follow), [2, 1]);
}

#[test]
fn the_linux_page_writes_a_driver() {
    assert_eq!(follow("linux.md"), 2);
}

#[test]
fn the_commands_of_the_esp32_page_run() {
    assert_eq!(follow("esp32.md"), 3);
}

#[test]
fn the_examples_of_the_readme_and_the_core_pages_run() {
    assert_eq!(
        ["../README.md", "rust.md", "resolving.md"].map(follow),
        [3, 1, 1]
    );
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let link = Regex::new(r"\]\(([^):#]*)(?:#([^)]+))?\)").unwrap();
    let pages = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for page in pages
        .chain([root().join("README.md")])
        .filter(|path| path.extension().unwrap() == "md")
    {
        for found in link.captures_iter(&fs::read_to_string(&page).unwrap()) {
            let target = if found[1].is_empty() {
                page.clone()
            } else {
                page.with_file_name(&found[1])
            };
            assert!(target.exists(), "{}: {}", page.display(), &found[0]);
            let Some(anchor) = found.get(2) else { continue };
            let text = fs::read_to_string(&target)
                .unwrap()
                .to_lowercase()
                .replace(['`', '.', '!', ',', '\''], "");
            let mut headings = text
                .lines()
                .filter_map(|line| line.strip_prefix('#')?.split_once(' '));
            assert!(
                headings.any(|(_, title)| title.replace(' ', "-") == anchor.as_str()),
                "{}: {}",
                page.display(),
                &found[0]
            );
        }
    }
}

/// Lints the format page's first example with one piece of it replaced.
#[track_caller]
fn lint_example(from: &str, to: &str) -> panel_gen_tests::Run {
    let page = page("format.md");
    let example = blocks(&page)[0].1;
    assert!(example.contains(from), "{from}");
    Sandbox::new()
        .write("example.ron", example.replacen(from, to, 1))
        .panel_gen(&["lint", "example.ron"])
}

#[test]
fn each_block_of_the_format_page_fits_into_its_first_example() {
    let page = page("format.md");
    let fragments = &blocks(&page)[1..];
    assert!(fragments.len() >= 3);
    for fragment in fragments.iter().map(|(_, text)| *text).chain([""]) {
        lint_example("timing:", &format!("{fragment} timing:")).clean();
    }
}

/// The pieces of code in one column of the table that follows a heading.
fn column(heading: &str, at: usize) -> Vec<String> {
    let page = page("format.md");
    let table = page
        .split_once(heading)
        .unwrap()
        .1
        .lines()
        .skip_while(|line| !line.starts_with("|-"));
    let cells = table
        .take_while(|line| line.starts_with('|'))
        .map(|line| line.split('|').nth(at + 1).unwrap());
    let pieces: Vec<String> = cells
        .flat_map(|cell| cell.split('`').skip(1).step_by(2))
        .map(str::to_owned)
        .collect();
    assert!(pieces.len() > 5, "{heading}");
    pieces
}

#[test]
fn each_cell_of_the_format_page_is_read() {
    let symbols = r#"(of: Supply, symbol: "VDD", typ: 3, unit: "V"), (of: Other, symbol: "TH", typ: 800), (of: Other, symbol: "Tc", typ: 40)"#;
    for cell in column("## Cells", 0) {
        lint_example(
            "timing:",
            &format!("electrical: [(rows: [{symbols}, (of: Other, name: \"Any\", max: {cell})])], timing:"),
        )
        .clean();
    }
}

#[test]
fn each_kind_of_row_on_the_format_page_is_known() {
    for of in [
        column("All tables that apply", 0),
        column("## Other tables", 0),
    ]
    .concat()
    {
        // Such a row may be out of place, but its name must parse.
        let run = lint_example("rows: [", &format!("rows: [(of: {of}),"));
        assert!(!run.stderr.contains("unknown"), "{of}: {}", run.stderr);
    }
    lint_example("rows: [", "rows: [(of: HBackporch),").says("unknown");
}
