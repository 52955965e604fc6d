//! `--review`.

use super::maker::{Page, pdf};
use super::{TIMING, import, timing_page};

const REVIEW: [&str; 2] = ["--review", "r.html"];

#[test]
fn questions_come_first_and_drawings_after_the_tables() {
    let unclear = timing_page(&TIMING.replace("1056", "see below"));
    let sheet = pdf(&[
        unclear,
        Page::new().line("6.2 Timing diagram"),
        Page::new().line("7. Power sequence"),
    ]);
    let html = import(&sheet, &REVIEW, 1).folder.read("r.html");
    let positions = [
        "Open questions",
        "see below",
        "<h2>Timing",
        "Interface, page 2",
        "Power sequence, page 3",
    ]
    .map(|text| html.find(text).unwrap_or_else(|| panic!("no {text}")));
    assert!(positions.is_sorted(), "{positions:?}");
    assert!(html.matches("<img").count() >= 4);
    assert_eq!(
        html.matches("src=").count(),
        html.matches("src=\"data:image/png;base64,iVBOR").count()
    );
}

#[test]
fn the_text_of_a_pdf_stays_text() {
    let hostile = r#"<script>x("*/\")</script>"#;
    let page = timing_page(TIMING).line(&format!("Note 1: {hostile}"));
    let imported = import(
        &pdf(&[page]),
        &[&REVIEW[..], &["--part", "<b>X1"]].concat(),
        0,
    );
    let html = imported.folder.read("r.html");
    assert!(html.contains("&lt;script&gt;") && html.contains("&lt;b&gt;X1"));
    assert!(!html.contains("<script") && !html.contains("<b>"));
    imported.folder.panel_gen(&["lint", "p.ron"]).ok();
}

#[test]
fn only_an_earlier_review_is_replaced_unasked() {
    let folder = import(&pdf(&[timing_page(TIMING)]), &REVIEW, 0).folder;
    let again = |review| folder.panel_gen(&["import", "sheet.pdf", "-o", "-", "--review", review]);
    again("r.html").ok();
    folder.write("mine.html", "mine");
    again("mine.html").exits(2).says("mine.html already exists");
    assert_eq!(folder.read("mine.html"), "mine");
}
