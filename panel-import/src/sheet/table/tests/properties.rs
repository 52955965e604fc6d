//! However a table is disguised, it gives its timing or a question. No input makes a reader panic,
//! lose a row or write a file that cannot be read.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::{
    Known, Numbers, document, import_bytes, import_document, numbers, resolve, ron, timing,
};
use crate::Draft;
use crate::sheet::document::Block;

fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

// The columns of a table.
const NAME: usize = 0;
const SYMBOL: usize = 1;
const MIN: usize = 2;
const TYP: usize = 3;
const MAX: usize = 4;
const UNIT: usize = 5;

type Rows = Vec<[String; 6]>;

/// Panels that run at 55 to 65 Hz, and are no taller than they are wide.
fn timings() -> impl Strategy<Value = Numbers> {
    let axis = |active| (active, 2..200_u16, 2..60_u16, 2..200_u16).prop_map(<[u16; 4]>::from);
    (55..=65_u32, axis(720..2000_u16), axis(240..720_u16)).prop_map(|(hz, h, v)| {
        let total = |axis: [u16; 4]| u32::from(axis.iter().sum::<u16>());
        (hz * total(h) * total(v) / 1000, h, v)
    })
}

/// A heading and eleven rows.
fn table((khz, h, v): Numbers, includes_pulse: [bool; 2]) -> Rows {
    let row = |name: &str, symbol: &str, typ: u32, unit: &str| {
        let [min, max] = match name.contains("display") {
            true => ["-".to_owned(), "-".to_owned()],
            false => [typ - 1, typ + 9].map(|bound| bound.to_string()),
        };
        [
            name.to_owned(),
            symbol.to_owned(),
            min,
            typ.to_string(),
            max,
            unit.to_owned(),
        ]
    };
    let mut rows = vec![
        ["Item", "Symbol", "Min", "Typ", "Max", "Unit"].map(str::to_owned),
        row("Pixel clock", "fclk", khz, "kHz"),
    ];
    let axes = [("Horizontal", "th", "DCLK", h), ("Vertical", "tv", "H", v)];
    for ((axis, start, unit, counts), includes) in axes.into_iter().zip(includes_pulse) {
        let [active, front, pulse, back] = counts.map(u32::from);
        for (name, end, typ) in [
            ("display area", "d", active),
            ("front porch", "fp", front),
            ("pulse width", "pw", pulse),
            ("back porch", "bp", back + if includes { pulse } else { 0 }),
            ("period", "", active + front + pulse + back),
        ] {
            rows.push(row(
                &format!("{axis} {name}"),
                &format!("{start}{end}"),
                typ,
                unit,
            ));
        }
    }
    rows
}

/// Something that a vendor, a converter or a user does to a table.
#[derive(Clone, Copy, Debug)]
enum Disguise {
    MergeValues,
    MergeWithTheCellAbove(usize),
    Blank(usize),
    Wrap(usize),
    Footnote(usize, &'static str),
    Provisional(usize),
    SwapRows(Index),
}

fn disguises() -> impl Strategy<Value = Vec<(Index, Disguise)>> {
    let marks = select(&[" (Note 1)", "*", " *1", "(2)", " 1)", "¹"][..]);
    let disguise = prop_oneof![
        Just(Disguise::MergeValues),
        Just(Disguise::MergeWithTheCellAbove(UNIT)),
        (NAME..=UNIT).prop_map(Disguise::Blank),
        select(&[NAME, SYMBOL][..]).prop_map(Disguise::Wrap),
        (NAME..=UNIT, marks).prop_map(|(column, mark)| Disguise::Footnote(column, mark)),
        (MIN..=MAX).prop_map(Disguise::Provisional),
        any::<Index>().prop_map(Disguise::SwapRows),
    ];
    prop::collection::vec((any::<Index>(), disguise), 1..6)
}

/// Uses the marks of [`document`] for merged cells and line breaks.
fn disguise(rows: &mut Rows, at: Index, disguise: Disguise) {
    let any = at.index(rows.len());
    let below_heading = 1 + at.index(rows.len() - 1);
    let is_merged = |text: &str| ["<", "^", ""].contains(&text);
    match disguise {
        Disguise::MergeValues if !is_merged(&rows[below_heading][TYP]) => {
            let row = &mut rows[below_heading];
            row[MIN] = std::mem::replace(&mut row[TYP], "<".to_owned());
            row[MAX] = "<".to_owned();
        }
        Disguise::MergeWithTheCellAbove(column)
            if rows[below_heading][column] == rows[below_heading - 1][column] =>
        {
            rows[below_heading][column] = "^".to_owned();
        }
        Disguise::Blank(column) if rows[below_heading][column] != "<" => {
            rows[below_heading][column].clear()
        }
        Disguise::Wrap(column) => rows[any][column] = rows[any][column].replacen(' ', "¶", 1),
        Disguise::Footnote(column, mark) if !is_merged(&rows[any][column]) => {
            rows[any][column] += mark
        }
        Disguise::Provisional(column) if rows[any][column].parse::<u32>().is_ok() => {
            rows[any][column] = format!("({})", rows[any][column]);
        }
        Disguise::SwapRows(other) => {
            let other = 1 + other.index(rows.len() - 1);
            if rows.iter().all(|row| row[UNIT] != "^") {
                rows.swap(below_heading, other);
            }
        }
        _ => {}
    }
}

#[derive(Clone, Copy, Debug)]
enum Form {
    Ruled,
    Separated(&'static str),
    /// With only spaces between the cells, lined up or not.
    Spaced(bool),
}

fn forms() -> impl Strategy<Value = Form> {
    let separated = select(&["\t", ",", ";"][..]).prop_map(Form::Separated);
    prop_oneof![
        Just(Form::Ruled),
        separated,
        any::<bool>().prop_map(Form::Spaced)
    ]
}

fn render(rows: &Rows, form: Form) -> String {
    let line = |row: &[String; 6]| {
        let cells = row
            .iter()
            .map(|cell| if cell == "<" || cell == "^" { "" } else { cell });
        let mut cells: Vec<&str> = cells.collect();
        match form {
            Form::Ruled => row.join("|"),
            Form::Separated(separator) => {
                format!("\"{}\"", cells.join(&format!("\"{separator}\""))).replace('¶', "\n")
            }
            Form::Spaced(is_lined_up) => {
                // A merged value is centred, and the first line of a name stands above its row.
                if row[TYP] == "<" {
                    cells.swap(MIN, TYP);
                }
                let (above, name) = cells[NAME].rsplit_once('¶').unwrap_or(("", cells[NAME]));
                let width = if is_lined_up { 20 } else { 0 };
                let rest = cells[SYMBOL..]
                    .iter()
                    .map(|cell| format!(" {cell:^width$}"));
                format!(
                    "{above}\n{name:wide$}{}",
                    rest.collect::<String>(),
                    wide = 2 * width
                )
                .replace('¶', " ")
            }
        }
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// `None` if the input is refused.
fn import(text: &str, form: Form, resolution: Option<(u32, u32)>) -> Option<Draft> {
    match form {
        Form::Ruled => import_document(
            &document(text, false),
            &Known {
                resolution,
                ..Known::default()
            },
        )
        .ok(),
        _ => import_bytes(text, resolution).ok(),
    }
}

/// What places the picture: everything but how the pulse and the back porch share their sum.
fn placed((khz, h, v): Numbers) -> (u32, [[u16; 3]; 2]) {
    (
        khz,
        [h, v].map(|[active, front, pulse, back]| [active, front, pulse + back]),
    )
}

/// A draft may fail lint, but must always be a file that can be read.
fn assert_readable(draft: &Draft) {
    if let Err(error) = resolve(draft) {
        assert!(error.is_finding, "{error}\n{}", ron(draft));
    }
}

fn pieces(list: &'static str) -> impl Strategy<Value = String> {
    let known = select(list.split('~').collect::<Vec<_>>()).prop_map(str::to_owned);
    prop_oneof![9 => known, 1 => "\\PC{0,4}"]
}

const NAMES: &str = "~~H period~Vertical~Back porch~blanking~Front porch~Pulse width~Clock~\
    DE: V active~SYNC mode~640x480~a + b = 9~Set up time~Note: keep thb = 4~3. Timing~周期";
const SYMBOLS: &str = "~-~th~tv~thb~thd~tvd~thpw~1/Tc~a~b~thb+thpw";
const VALUES: &str = "~-~0~1~40~800~1056~(25.2)~-3~999999999999~TBD~th-4~2Tc~1/2/3~1,5~9 MHz~Min~\
    thpw + thb = 9~4¶5~7\u{fffd}";
const UNITS: &str = "~clock~line~MHz~us~ns~%~V~H 1)";

fn any_rows() -> impl Strategy<Value = Vec<Vec<String>>> {
    let values = prop::collection::vec(pieces(VALUES), 0..5);
    let row = (pieces(NAMES), pieces(SYMBOLS), values, pieces(UNITS));
    let row = row
        .prop_map(|(name, symbol, values, unit)| [vec![name, symbol], values, vec![unit]].concat());
    prop::collection::vec(row, 0..12)
}

/// A cell's first row and column, and how many of each it covers.
fn places() -> impl Strategy<Value = (usize, usize, usize, usize)> {
    (0..16_usize, 0..9_usize, 0..4_usize, 0..4_usize)
}

const START: &str =
    "Item|Symbol|Min|Typ|Max|Unit|Note\nH total|th|-|1056|-|DCLK\nV total|tv|-|525|-|H";

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_table_comes_back_out_in_any_order_form_and_convention(
        printed in timings(),
        includes_pulse in any::<[bool; 2]>(),
        form in forms(),
        order in Just((1..12).collect::<Vec<usize>>()).prop_shuffle(),
    ) {
        let rows = table(printed, includes_pulse);
        let rows = [0].iter().chain(&order).map(|&at| rows[at].clone()).collect();
        prop_assert_eq!(timing(&import(&render(&rows, form), form, None).unwrap()), printed);
    }

    #[test]
    fn a_disguised_table_gives_its_timing_or_is_refused(
        printed in timings(),
        includes_pulse in any::<[bool; 2]>(),
        form in forms(),
        disguises in disguises(),
        knows_resolution in any::<bool>(),
    ) {
        let mut rows = table(printed, includes_pulse);
        for (at, each) in disguises {
            disguise(&mut rows, at, each);
        }
        let text = render(&rows, form);
        let resolution = knows_resolution.then_some((printed.1[0].into(), printed.2[0].into()));
        if let Some(draft) = import(&text, form, resolution) {
            assert_readable(&draft);
            if let Ok(panel) = resolve(&draft) {
                // A pulse that has lost its value, within a back porch that includes it, is open.
                let has_blank = rows.iter().any(|row| row[TYP].is_empty());
                let got = numbers(&panel);
                let is_same = got == printed || has_blank && placed(got) == placed(printed);
                prop_assert!(is_same, "{got:?} from\n{text}\n{}", ron(&draft));
            }
        }
    }

    #[test]
    fn no_row_of_a_pasted_table_is_lost(rows in any_rows(), separator in "[\t ]") {
        // A mark in the note column shows where each row went.
        let line = |(at, row): (usize, &Vec<String>)| format!("{}|mark{at}x", row.join("|"));
        let lines = rows.iter().enumerate().map(line);
        let is_row = |line: &String| !line.contains('"') && !line.contains("Min");
        let lines: Vec<String> = lines.filter(is_row).collect();
        let text = format!("{START}\n{}", lines.join("\n")).replace('|', &separator);
        let draft = import_bytes(text, Some((800, 480))).unwrap();
        for line in &lines {
            let mark = line.rsplit('|').next().unwrap();
            prop_assert!(ron(&draft).contains(mark), "{line} is not in\n{}", ron(&draft));
        }
        assert_readable(&draft);
    }

    #[test]
    fn any_text_under_a_heading_gives_an_error_or_a_readable_file(
        separator in "[\t,;| ]",
        body in "([\t,;|\"\\\\\n(): /x0-9µ=+-]|H period|clock|Min|\\PC){0,120}",
    ) {
        let text = format!("{}\n{body}", START.replace('|', &separator));
        import_bytes(text, Some((800, 480))).iter().for_each(assert_readable);
    }

    #[test]
    fn any_grid_gives_an_error_or_a_readable_file(
        rows in any_rows(),
        is_from_picture in any::<bool>(),
        moves in prop::collection::vec((any::<Index>(), places()), 0..6),
    ) {
        let rows: Vec<String> = rows.iter().map(|row| row.join("|")).collect();
        let mut sheet = document(&format!("{START}\n{}", rows.join("\n")), is_from_picture);
        if let Some(Block::Table(grid)) = sheet.pages[0].blocks.first_mut() {
            // Cells that overlap, leave holes or cover nothing.
            for (cell, (row, column, rows, columns)) in moves {
                let cell = cell.get_mut(&mut grid.cells);
                (cell.rows, cell.columns) = (row..row + rows, column..column + columns);
            }
        }
        let known = Known { resolution: Some((800, 480)), ..Known::default() };
        import_document(&sheet, &known).iter().for_each(assert_readable);
    }
}
