//! Tables that are pictures. poppler draws them, and tesseract reads them.

use panel_gen_tests::Sandbox;

use super::maker::{Page, garbled, pdf};
use super::{PRINTED, TIMING, import, timing_page};
use crate::assert_line;

/// The top half of a page, 1240 by 800 pixels, with a grey watermark across its table.
fn picture(page: Page, format: &str) -> Vec<u8> {
    let watermark = "q 0.8 g BT /F1 50 Tf 0.8 0.5 -0.5 0.8 150 520 Tm (Confidential) Tj ET Q";
    let behind = Page::new().raw(watermark).beneath(page);
    let folder = Sandbox::new();
    let arguments = [
        format,
        "-r",
        "150",
        "-W",
        "1240",
        "-H",
        "800",
        "-singlefile",
        "s.pdf",
        "s",
    ];
    folder
        .write("s.pdf", pdf(&[behind]))
        .run("pdftoppm", &arguments)
        .ok();
    std::fs::read(folder.path(if format == "-png" { "s.png" } else { "s.jpg" })).unwrap()
}

#[test]
#[ignore = "needs tesseract and pdftoppm: run tests/run --full"]
fn a_screenshot_is_read_and_its_limits_are_unverified() {
    let imported = import(
        &picture(timing_page(TIMING), "-png"),
        &["--review", "r.html"],
        0,
    );
    assert_eq!(imported.timing(&[]), PRINTED);
    assert_line(&imported.ron, &["HTotal", "max: Unverified(\"1200\""]);
    let header = imported
        .folder
        .panel_gen(&["generate", "p.ron", "-t", "c", "-o", "-"]);
    assert!(header.ok().contains("Unverified"));
    assert!(
        imported
            .folder
            .read("r.html")
            .contains("<mark title=\"Unverified")
    );
}

#[test]
#[ignore = "needs tesseract and pdftoppm: run tests/run --full"]
fn a_crooked_picture_under_a_heading_is_read() {
    let crooked = Page::new()
        .raw("1 0.012 -0.012 1 8 -4 cm")
        .beneath(timing_page(TIMING));
    let entries = "/Width 1240 /Height 800 /ColorSpace /DeviceRGB /Filter /DCTDecode";
    let page = Page::new()
        .line("6. Timing")
        .picture(entries, picture(crooked, "-jpeg"), 384.0);
    assert_eq!(import(&pdf(&[page]), &[], 0).timing(&[]), PRINTED);
}

#[test]
#[ignore = "needs tesseract and pdftoppm: run tests/run --full"]
fn a_picture_whose_sums_fail_is_questioned() {
    import(
        &picture(timing_page(&TIMING.replace("1056", "1096")), "-jpeg"),
        &[],
        1,
    );
}

#[test]
#[ignore = "needs tesseract: run tests/run --full"]
fn a_font_that_hides_its_text_is_read_by_its_shapes() {
    let sheet = garbled(&[timing_page(TIMING)], 0xe021);
    assert_eq!(import(&sheet, &[], 0).timing(&[]), PRINTED);
}
