//! PDFs and pictures. Every sheet here is made up.

mod facts;
mod full;
mod maker;
mod refusals;
mod review;
mod whole;

use panel_gen_tests::Sandbox;

use self::maker::{Page, pdf};
use crate::{Imported, Numbers};

const WIDTHS: [f32; 7] = [70.0, 120.0, 55.0, 55.0, 55.0, 55.0, 55.0];

/// A heading of two rows, the axis only in a merged label, values that span the three columns,
/// merged units, subscripts, and back porches that include the pulse.
const TIMING: &str = r#"Item | < | Symbol | Values | < | < | Unit
    " | " | " | Min. | Typ. | Max. | "
    Clock | Frequency | f_CLK | 26.4 | 33.3 | 46.8 | MHz
    Horizontal | Period | t_HP | 862 | 1056 | 1200 | DCLK
    " | Display area | t_HD | 800 | < | < | "
    " | Pulse width | t_HW | 1 | 20 | 40 | "
    " | Back porch | t_HB | 46 | < | < | "
    " | Front porch | t_HF | 16 | 210 | 354 | "
    Vertical | Period | t_VP | 510 | 525 | 650 | Line
    " | Display area | t_VD | 480 | < | < | "
    " | Pulse width | t_VW | 1 | 10 | 20 | "
    " | Back porch | t_VB | 23 | < | < | "
    " | Front porch | t_VF | 7 | 22 | 147 | ""#;

const PRINTED: Numbers = (33_300_000, [800, 210, 20, 26], [480, 22, 10, 13]);

fn timing_page(table: &str) -> Page {
    Page::new()
        .line("6. Timing characteristics")
        .table(&WIDTHS, table)
}

fn general_page(resolution: &str, area: &str) -> Page {
    let table = format!(
        "Item | Specification | Unit\nResolution | {resolution} | dots\nActive area | {area} | mm"
    );
    Page::new()
        .line("1. General specifications")
        .table(&[120.0, 200.0, 60.0], &table)
}

#[track_caller]
fn import(bytes: &[u8], flags: &[&str], code: i32) -> Imported {
    let folder = Sandbox::new();
    let arguments = [&["import", "sheet.pdf", "-o", "p.ron"], flags].concat();
    let run = folder
        .write("sheet.pdf", bytes)
        .panel_gen(&arguments)
        .exits(code);
    let ron = std::fs::read_to_string(folder.path("p.ron")).unwrap_or_default();
    Imported { folder, run, ron }
}

#[test]
fn a_ruled_table_is_found_among_other_pages() {
    let prose = Page::new().line("Handle the module with care.");
    let imported = import(&pdf(&[prose.clone(), timing_page(TIMING), prose]), &[], 0);
    assert_eq!(imported.timing(&[]), PRINTED);
    crate::assert_line(&imported.ron, &["HTotal", "\"tHP\"", "862", "1056", "1200"]);
    crate::assert_line(&imported.ron, &["section: \"page 2\""]);
}

#[test]
fn what_a_reader_would_not_take_as_text_is_left_out() {
    let page = || timing_page(TIMING);
    // Each of these puts a 7 into the cell of the typical horizontal total.
    let over_total =
        |style: &str| page().raw(&format!("q {style} BT /F1 9 Tf 352 689 Td (7) Tj ET Q"));
    let slanted = page().raw("BT /F1 9 Tf 0.7 0.7 -0.7 0.7 352 689 Tm (7 CONFIDENTIAL 77) Tj ET");
    let stamp = page().raw("BT /F1 9 Tf 0 1 -1 0 30 600 Tm (Horizontal period 999) Tj ET");
    for (name, page) in [
        ("light", over_total("0.85 g")),
        ("white", over_total("1 g")),
        ("invisible", over_total("3 Tr")),
        ("clipped", over_total("0 0 10 10 re W n")),
        ("slanted", slanted),
        ("stamp", stamp),
        ("overprinted", page().overprinted()),
        ("on its side", page().on_its_side()),
    ] {
        assert_eq!(import(&pdf(&[page]), &[], 0).timing(&[]), PRINTED, "{name}");
    }
    // The same 7 in black is not passed over.
    import(&pdf(&[over_total("0 g")]), &[], 1);
}

#[test]
fn a_value_that_was_painted_over_gives_way_to_its_correction() {
    let page = timing_page(&TIMING.replace("33.3", "30.0"))
        .raw("1 g 352 703 50 14 re f 0 g")
        .text(368.0, 135.0, "33.3");
    assert_eq!(import(&pdf(&[page]), &[], 0).timing(&[]), PRINTED);
}

#[test]
fn a_footnote_never_becomes_a_digit() {
    let folder = Sandbox::new();
    let sheet = pdf(&[timing_page(&TIMING.replace("1200", "1200^1"))]);
    let run = folder
        .write("s.pdf", sheet)
        .panel_gen(&["import", "s.pdf", "-o", "-"]);
    assert!(
        run.stdout.contains("1200") && !run.stdout.contains("12001"),
        "{}",
        run.stdout
    );
}

#[test]
fn pages_choose_between_tables() {
    let sheet = pdf(&[
        timing_page(&TIMING.replace("33.3", "30")),
        timing_page(TIMING),
    ]);
    assert_eq!(import(&sheet, &["--pages", "2-9"], 0).timing(&[]), PRINTED);
    assert_eq!(
        import(&sheet, &["--pages", "1"], 0).timing(&[]).0,
        30_000_000
    );
    import(&sheet, &["--pages", "3"], 2)
        .run
        .says("has no page 3: its last is 2");
    import(&sheet, &["--pages", "2-1"], 2)
        .run
        .says("as in 9, 9-11");
}

#[test]
fn a_table_for_another_resolution_than_the_parts_is_questioned() {
    let sheet = pdf(&[
        general_page("1024 x 3(RGB) x 600", "154.2 x 85.9"),
        timing_page(TIMING),
    ]);
    import(&sheet, &["--pages", "2"], 1);
    let imported = import(&sheet, &[], 1);
    imported.folder.panel_gen(&["generate", "p.ron"]).exits(1);
}

#[test]
fn standard_input_and_the_library_read_the_same() {
    let sheet = pdf(&[timing_page(TIMING)]);
    let folder = Sandbox::new();
    folder.write("s.pdf", &sheet);
    let mut command = folder.command(panel_gen_tests::binary());
    command.args(["import", "-", "-o", "-"]);
    command.stdin(std::fs::File::open(folder.path("s.pdf")).unwrap());
    let printed = panel_gen_tests::Run::of(&mut command).ok();

    let imported = panel_gen::import::Importer::from_bytes("stdin", sheet)
        .run()
        .unwrap();
    assert_eq!(imported.files()[0].text(), printed);
    assert!(imported.files()[0].is_usable() && printed.contains("1056"));
}

#[test]
fn two_fonts_with_the_same_shapes_keep_their_own_widths() {
    let wide_digits = Page::new().raw("BT /Wide 9 Tf 50 800 Td (0123456789) Tj ET");
    let mut objects = maker::objects(&[wide_digits.beneath(timing_page(TIMING))]);
    let fonts = format!(
        "/Wide << /Type /Font /Subtype /Type1 /BaseFont /Helvetica /FirstChar 48 /LastChar 57 \
         /Widths [{}] >> /F1",
        "1500 ".repeat(10)
    );
    let page = String::from_utf8_lossy(&objects[4]).replace("/F1", &fonts);
    objects[4] = page.into_bytes();
    let imported = import(&maker::file(&objects, ""), &[], 0);
    assert_eq!(imported.timing(&[]), PRINTED);
}
