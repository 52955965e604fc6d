//! The parts of a sheet that no timing rests on.

use panel_core::Basis;
use panel_spec::cell::Cell;
use panel_spec::sheet::{
    Allowed, Datasheet, Inspection, LotCode, Mechanics, Reliability, Warranty,
};

use super::{Table, Value, cells, heading, join, rows, words};

fn list(items: &[String]) -> Value {
    items.join(", ").into()
}

fn with_unit(cell: &Cell, unit: &str) -> Value {
    Value::from(cell).within("", &format!(" {unit}"))
}

pub(super) fn construction(sheet: &Datasheet) -> Vec<Table> {
    let construction = sheet.construction.iter().map(|block| {
        let facts = [
            ("Technology", (&block.technology).into()),
            ("Display", block.display.as_ref().map(words).into()),
            ("Normally", block.normally.as_ref().map(words).into()),
            ("Polarizer", (&block.polarizer).into()),
            ("Dot order", (&block.dot_order).into()),
            ("View direction", (&block.view_direction).into()),
            ("Circuits", list(&block.circuits)),
            (
                "RoHS",
                block
                    .rohs
                    .map(|rohs| if rohs { "compliant" } else { "not compliant" })
                    .into(),
            ),
        ];
        Table::facts(heading("Construction", &block.section), facts).notes(&block.notes)
    });
    let mounting = rows::tables(&sheet.mounting).into_iter();
    let mounting = mounting.map(|table| Table {
        title: join([Some("Mounting".to_owned()), Some(table.title)], ": "),
        ..table
    });
    construction
        .chain(sheet.mechanics.iter().map(mechanics))
        .chain(mounting)
        .collect()
}

fn mechanics(block: &Mechanics) -> Table {
    let size = |pair: &Option<(Cell, Cell)>| {
        let side = |cell: &Cell| {
            if cell.value.text.is_empty() {
                Value::new("?", &cell.origin)
            } else {
                cell.into()
            }
        };
        pair.as_ref()
            .map(|(width, height)| side(width).and(" × ", side(height)).within("", " mm"))
            .into()
    };
    let facts = [
        ("Outline", size(&block.outline_mm)),
        ("Depth", with_unit(&block.depth_mm, "mm")),
        ("Active area", size(&block.active_area_mm)),
        ("Viewing area", size(&block.viewing_area_mm)),
        ("Dot pitch", size(&block.dot_pitch_mm)),
        ("Pixel pitch", size(&block.pixel_pitch_mm)),
        (
            "Diagonal",
            with_unit(&block.diagonal_in, "in").and(", ", with_unit(&block.diagonal_cm, "cm")),
        ),
        ("Mass", with_unit(&block.mass_g, "g")),
        (
            "Tolerance",
            Value::from(&block.tolerance_mm).within("±", " mm"),
        ),
        ("Drawing", (&block.drawing).into()),
    ];
    Table::facts(heading("Mechanics", &block.section), facts).notes(&block.notes)
}

pub(super) fn quality(sheet: &Datasheet) -> Vec<Table> {
    let blocks = [
        sheet.lot_code.as_ref().map(lot_code),
        sheet.warranty.as_ref().map(warranty),
        sheet.reliability.as_ref().map(reliability),
    ];
    blocks
        .into_iter()
        .flatten()
        .chain(sheet.inspection.iter().flat_map(inspection))
        .collect()
}

fn lot_code(block: &LotCode) -> Table {
    let years: Vec<String> = block
        .years
        .iter()
        .map(|(year, code)| format!("{code} is {year}"))
        .collect();
    let facts = [
        ("Location", (&block.location).into()),
        ("Pattern", (&block.pattern).into()),
        ("Fields", list(&block.fields)),
        ("Years", list(&years)),
        ("Months, from January", list(&block.months)),
        ("Countries", list(&block.countries)),
    ];
    Table::facts(heading("Lot code", &block.section), facts).notes(&block.notes)
}

fn warranty(block: &Warranty) -> Table {
    let months = |count: Option<u16>| {
        count.map(|count| format!("{count} month{}", if count == 1 { "" } else { "s" }))
    };
    let facts = [
        ("Lasts", months(block.months).into()),
        ("From", (&block.from).into()),
        ("Inspect within", months(block.inspection_months).into()),
    ];
    Table::facts(heading("Warranty", &block.section), facts).notes(&block.notes)
}

fn reliability(block: &Reliability) -> Table {
    let tests = block.tests.iter().map(|test| {
        let length = with_unit(&test.hours, "h").and(", ", with_unit(&test.cycles, "cycles"));
        cells![&test.name, &test.condition, length, &test.result]
    });
    Table::new(
        heading("Reliability tests", &block.section),
        &["Test", "Condition", "Length", "Result"],
        tests,
    )
    .notes(&block.notes)
}

fn inspection(block: &Inspection) -> [Table; 3] {
    let limits = block.limits.iter().map(|limit| {
        let allowed = limit.allowed.as_ref().map(|allowed| match allowed {
            Allowed::AtMost(count) => count.to_string(),
            Allowed::Ignored => "any".to_owned(),
            Allowed::SameAs(other) => format!("as for {other}"),
        });
        let defect = Value::from(&limit.defect).marked(Basis::Assumed, limit.assumed.as_ref());
        cells![
            defect,
            &limit.size,
            allowed,
            Value::from(limit.spacing_label.as_ref()).and(": ", with_unit(&limit.spacing_mm, "mm")),
            &limit.note
        ]
    });
    let facts = [
        ("Document", (&block.document).into()),
        ("Date", (&block.date).into()),
    ];
    [
        Table::facts("Inspection standard", facts),
        rows::table("Inspection conditions", &block.conditions),
        Table::new(
            heading("Inspection limits", &block.section),
            &["Defect", "Size", "Allowed", "Apart by", "Note"],
            limits,
        )
        .notes(&block.notes),
    ]
}

pub(super) fn source(sheet: &Datasheet) -> Vec<Table> {
    let source = &sheet.source;
    let facts = [
        ("Location", (&source.location).into()),
        ("Takes the rest from", (&sheet.extends).into()),
        ("Transcription", words(&source.transcription).into()),
        ("Method", (&source.method).into()),
        ("Left out", source.omitted.join("; ").into()),
        ("Device-tree prefix", (&sheet.vendor_prefix).into()),
        ("Known to Linux as", (&sheet.kernel_compatible).into()),
    ];
    let history = source
        .history
        .iter()
        .map(|each| cells![&each.revision, &each.date, each.changes.join("; ")]);
    vec![
        Table::facts("", facts),
        Table::new("Revisions", &["Revision", "Date", "Changes"], history),
    ]
}
