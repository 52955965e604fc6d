//! Encodings, pasted cells, and files that are not datasheets at all.

use panel_gen_tests::{Run, Sandbox};

const CLEAN: &str = include_str!("../../data/inverted.ron");

fn show(content: impl AsRef<[u8]>) -> Run {
    Sandbox::new()
        .write("panel.ron", content)
        .panel_gen(&["show", "--json", "panel.ron"])
}

#[test]
fn every_encoding_gives_the_same_result() {
    let clean = show(CLEAN).clean();
    assert!(clean.contains("\"µs\"") && clean.contains("-7700"));
    let crlf = CLEAN.replace('\n', "\r\n");
    let marked = format!("\u{feff}{crlf}");
    let windows_1252 = |text: &str| {
        text.chars()
            .map(|c| {
                if c == '–' {
                    0x96
                } else {
                    u8::try_from(c).unwrap()
                }
            })
            .collect::<Vec<u8>>()
    };
    let variants: [(&str, Vec<u8>); 9] = [
        ("CRLF", crlf.clone().into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("UTF-8 with a mark", marked.clone().into()),
        (
            "UTF-16LE",
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ),
        (
            "UTF-16BE",
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ),
        (
            "UTF-16LE without a mark",
            CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ),
        (
            "UTF-16BE without a mark",
            CLEAN.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ),
        (
            "UTF-32LE",
            marked
                .chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
        ),
        (
            "Windows-1252",
            windows_1252(&crlf.replace("\"-7", "\"–7").replace(", ", ",\u{a0}")),
        ),
    ];
    for (name, bytes) in variants {
        assert!(show(bytes).clean() == clean, "{name}");
    }
}

#[test]
fn pasted_cells_give_the_same_result() {
    let clean = show(CLEAN).clean();
    let pastes = [
        (
            "\"µs\"",
            &[
                "\"μs\"",
                "\"us\"",
                "\" μ s \"",
                "\"㎲\"",
                "\"\u{39c}S\"",
                "\"ｕｓ\"",
                "Us",
            ][..],
        ),
        ("\"°C\"", &["\"℃\""]),
        (
            "\"clock\"",
            &["\"DCLK\"", "\"TClock\"", "\"t_CLK\"", "Clock"],
        ),
        ("\"-7.7\"", &["\"−7.7\"", "\"–7.7\"", "\"- 7.7\"", "-7.7"]),
        ("\"Th-484\"", &["\"Th−484\"", "\"Th–484\""]),
        (
            "\"1056\"",
            &[
                "\"1,056\"",
                "\"１０５６\"",
                "\"1\u{a0}056\"",
                "\"1\u{202f}056\"",
                "\"\u{a0}1056\u{200b}\"",
                "1056",
            ],
        ),
        ("\"(39)\"", &["\"( 39 )\"", "\"（39）\"", "(39)"]),
        (
            "min: \"45\",",
            &[
                "min: \"45\", max: \"—\",",
                "min: \"45\", typ: \"N/A\", max: \"―\",",
                "min: \"45\", typ: \"--\", max: \"\",",
            ],
        ),
    ];
    for (plain, forms) in pastes {
        for form in forms {
            assert!(
                CLEAN.contains(plain) && show(CLEAN.replace(plain, form)).clean() == clean,
                "{form}"
            );
        }
    }
}

#[test]
fn what_is_no_datasheet_is_named_as_such() {
    show(b"%PDF-1.7\n\xff\xfe")
        .exits(2)
        .says("panel.ron is a PDF");
    show("").exits(2).says("panel.ron is empty");
    show("\u{feff} \r\n").exits(2).says("panel.ron is empty");
    show(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
        .exits(2)
        .says("is not text");
    show(b"\xff\xfe(\0f")
        .exits(2)
        .says("cut in the middle of a character");
    Sandbox::new()
        .panel_gen(&["lint", "gone.ron"])
        .exits(2)
        .says("cannot read gone.ron");
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let start = CLEAN.find("(\n").unwrap() + 1;
    for (end, _) in CLEAN.trim_end().char_indices().skip(start).step_by(7) {
        show(&CLEAN[..end])
            .exits(2)
            .says("cut short")
            .says("panel.ron:");
    }
}

#[test]
fn size_and_depth_are_limited() {
    let padded = |length: usize| format!("{CLEAN}{}", " ".repeat(length - CLEAN.len()));
    show(padded(4 << 20)).clean();
    show(padded((4 << 20) + 1))
        .exits(2)
        .says("larger than 4 MiB");
    show(CLEAN.replacen("rows: [", &format!("rows: [{}", "(),".repeat(65_536)), 1))
        .exits(2)
        .says("more than 65536 entries");
    show("(".repeat(1 << 20))
        .exits(2)
        .says("nest more than 32 deep");
    show(CLEAN.replace("\"1056\"", &"[".repeat(1 << 20)))
        .exits(2)
        .says("nest more than 32 deep");
    show(CLEAN.replace("Th-484", &"(".repeat(1 << 20)))
        .exits(1)
        .says("longer than 200 characters");
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let rows = "(of: HSync, min: \"x y\", unit: \"clock\"),\n".repeat(5000);
    let run = show(CLEAN.replacen("rows: [", &format!("rows: [{rows}"), 1))
        .exits(1)
        .says("stopped after 50 errors and warnings");
    assert!(run.stderr.lines().count() < 400);
}

#[test]
fn a_lint_error_stops_generate() {
    let sandbox = Sandbox::new();
    sandbox.write("panel.ron", CLEAN.replace("\"-7.0\"", "\"-8\""));
    sandbox
        .panel_gen(&["generate", "panel.ron", "--out-dir", "out"])
        .exits(1)
        .says("min -7.7 is above typ -8");
    assert_eq!(sandbox.list("."), ["panel.ron"]);
}

#[test]
fn a_flood_of_unknown_fields_says_that_it_is_cut_short() {
    let fields: String = (0..40).map(|index| format!("field{index}: 1,\n")).collect();
    Sandbox::new()
        .write("panel.ron", format!("(format: 1,\n{fields})"))
        .panel_gen(&["lint", "panel.ron"])
        .exits(1)
        .says("stopped after 30 of the errors in panel.ron");
}
