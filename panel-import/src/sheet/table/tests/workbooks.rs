//! Excel workbooks.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use super::{import_bytes, ron, timing};

const ROWS: &str = "Item|Symbol|Min|Typ|Max|Unit
    Clock|fclk|8|9.200000000000001|12|MHz
    H display period|thd|480|||DCLK
    H period|th|500|540|600|DCLK
    H pulse width|thw|2|10|40|DCLK
    H back porch|thbp|30|||DCLK
    H front porch|thfp|4|20|60|DCLK
    V display period|tvd||272||H
    V period|tv|278|290|320|H";

/// A workbook of one sheet, whose rows start at `first_row`.
fn workbook(rows: &str, first_row: usize, merged: &str) -> Vec<u8> {
    let mut data = String::new();
    for (line, row) in rows.lines().zip(first_row..) {
        data += &format!("<row r='{row}'>");
        for (text, column) in line
            .trim()
            .split('|')
            .zip('A'..)
            .filter(|(text, _)| !text.is_empty())
        {
            data += &match text.parse::<f64>() {
                Ok(_) => format!("<c r='{column}{row}'><v>{text}</v></c>"),
                Err(_) => format!("<c r='{column}{row}' t='inlineStr'><is><t>{text}</t></is></c>"),
            };
        }
        data += "</row>";
    }
    let relation = |kind, target| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(
            "<Relationships><Relationship Id='r1' Type='{kind}' Target='{target}'/></Relationships>"
        )
    };
    let book =
        "<workbook><sheets><sheet name='SYNC mode' sheetId='1' r:id='r1'/></sheets></workbook>";
    let merged = format!("<mergeCells><mergeCell ref='{merged}'/></mergeCells>");
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", book.to_owned()),
        (
            "xl/_rels/workbook.xml.rels",
            relation("worksheet", "worksheets/sheet1.xml"),
        ),
        (
            "xl/worksheets/sheet1.xml",
            format!("<worksheet><sheetData>{data}</sheetData>{merged}</worksheet>"),
        ),
    ] {
        archive
            .start_file(name, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_sheet_is_read_with_its_numbers_its_merged_cells_and_its_name() {
    let draft = import_bytes(workbook(ROWS, 3, "C8:E8"), None).unwrap();
    let (khz, across, down) = timing(&draft);
    assert_eq!(
        (khz, across, down.iter().sum()),
        (9200, [480, 20, 10, 30], 290)
    );
    for text in ["modes: [Sync]", "typ: \"9.2\"", "exactly: Derived(\"30\""] {
        assert!(ron(&draft).contains(text), "{}", ron(&draft));
    }
}

#[test]
fn a_damaged_or_oversized_workbook_is_refused() {
    let whole = workbook(ROWS, 1, "C6:E6");
    for (bytes, why) in [
        (
            whole[..whole.len() - 30].to_vec(),
            "cannot be read as a workbook",
        ),
        (workbook(ROWS, 900_000, "C6:E6"), "more than 2000 rows"),
        (
            workbook(&"x".repeat(65 << 20), 1, "A1:B1"),
            "more than 64 MiB",
        ),
    ] {
        let error = import_bytes(bytes, None).unwrap_err().to_string();
        assert!(error.contains(why), "{error}");
    }
}
