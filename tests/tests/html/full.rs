//! The sheet as Chromium lays it out, on a phone and on a desktop.

use panel_gen_tests::Sandbox;

const WIDTHS: [u32; 2] = [375, 1100];

/// Opens each sheet unchanged, in a frame of each width. Gives what `measure.js` finds.
fn layout_faults(sheets: &[(String, String)]) -> Vec<String> {
    let script = include_str!("measure.js");
    let mut page =
        format!("<!DOCTYPE html><meta charset=\"utf-8\"><script>{script}</script><body>");
    for (name, sheet) in sheets {
        let sheet = sheet.replace('&', "&amp;").replace('"', "&quot;");
        for width in WIDTHS {
            page += &format!("<iframe title=\"{name}\" width=\"{width}\" srcdoc=\"{sheet}\">");
            page += "</iframe>";
        }
    }
    let sandbox = Sandbox::new();
    sandbox.write("frames.html", page);
    let profile = format!("--user-data-dir={}", sandbox.path("profile").display());
    let address = format!("file://{}", sandbox.path("frames.html").display());
    let mut arguments = vec![
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--hide-scrollbars",
        "--dump-dom",
        &profile,
        &address,
    ];
    // Chromium does not start as root with its sandbox on.
    if sandbox.run("id", &["-u"]).ok().trim() == "0" {
        arguments.push("--no-sandbox");
    }
    let dom = sandbox.run("chromium", &arguments).ok();
    let (_, body) = dom.split_once("<body>").unwrap();
    let mut lines = body.split_once("</body>").unwrap().0.lines();
    let measured = format!("measured {}", sheets.len() * WIDTHS.len());
    assert!(
        lines.next() == Some(&measured),
        "the script did not run to its end"
    );
    lines.map(str::to_owned).collect()
}

#[test]
#[ignore = "needs chromium: run tests/run --full"]
fn no_sheet_overflows_or_overlaps_at_either_width() {
    let sandbox = Sandbox::new();
    sandbox.write("pulse.ron", super::with_reset_pulse());
    let generate = [
        "generate",
        "--all",
        "pulse.ron",
        "-t",
        "html",
        "--out-dir",
        "out",
    ];
    sandbox.panel_gen(&generate).ok();
    let read = |name: String| (name.clone(), sandbox.read(format!("out/{name}")));
    let sheets: Vec<(String, String)> = sandbox.list("out").into_iter().map(read).collect();
    assert!(sheets.len() > 10);
    assert_eq!(layout_faults(&sheets).join("\n"), "");
}

#[test]
#[ignore = "needs chromium: run tests/run --full"]
fn a_broken_style_is_noticed() {
    let broken = "main { min-width: 600px; } text { font-size: 40px; }</style>";
    let sheet = super::Page::of(&["TCG104VGLABANN"])
        .0
        .replace("</style>", broken);
    let faults = layout_faults(&[("broken".to_owned(), sheet)]).join("\n");
    for expected in ["at 375 px: the page scrolls sideways", "overlaps"] {
        assert!(faults.contains(expected), "{faults}");
    }
}
