//! Properties of the readers: no input makes them panic or lose a row, and values come back out.

use panel_spec::Source;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Draft, lint, table};

fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// The clock in kHz, then active, front porch, sync and back porch across and down.
type Numbers = (u32, [u16; 4], [u16; 4]);

fn timings() -> impl Strategy<Value = Numbers> {
    let axis = || (100..2000_u16, 0..300_u16, 1..100_u16, 0..300_u16).prop_map(<[u16; 4]>::from);
    (10_000..200_000_u32, axis(), axis())
}

fn text(draft: Draft) -> String {
    Draft {
        part: "P".to_owned(),
        ..draft
    }
    .to_string()
}

fn resolved(draft: Draft) -> Numbers {
    let text = text(draft);
    let timing = lint("p.ron", &text)
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
        .timing;
    let [h, v] = [timing.h, timing.v]
        .map(|axis| [axis.active, axis.front_porch, axis.sync, axis.back_porch]);
    (timing.pixel_clock.hz() / 1000, h, v)
}

/// A draft may fail lint, but must always be a file that can be read.
fn assert_readable(draft: Draft) {
    let text = text(draft);
    if let Err(error) = lint("p.ron", &text) {
        assert!(error.is_finding, "{error}\n{text}");
    }
}

fn pieces(list: &'static str) -> impl Strategy<Value = String> {
    prop_oneof![9 => prop::sample::select(list.split('~').collect::<Vec<_>>()).prop_map(str::to_owned), 1 => "\\PC{0,4}"]
}

const NAMES: &str = "~~H period~Vertical~Back porch~blanking~Front porch~Pulse width~Clock~DE: V active~SYNC mode~640x480~a + b = 9~Set up time";
const SYMBOLS: &str = "~-~th~tv~thb~thd~tvd~thpw~1/Tc~a~b~thb+thpw";
const VALUES: &str = "~-~0~1~40~800~1056~(25.2)~-3~999999999999~TBD~th-4~2Tc~1/2/3~1,5~9 MHz~Min";
const UNITS: &str = "~clock~line~MHz~us~%~V~H 1)";

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_table_comes_back_out_in_any_order_and_either_convention(
        timing in timings(),
        includes_pulse in any::<[bool; 2]>(),
        separator in prop::sample::select(vec!["\t", ",", ";", " | ", " "]),
        order in Just((0..11).collect::<Vec<usize>>()).prop_shuffle(),
    ) {
        let (khz, h, v) = timing;
        let mut rows = vec![format!("Pixel clock~-~{khz}~-~kHz")];
        for ((name, unit, [active, front, sync, back]), includes) in [("Horizontal", "DCLK", h), ("Vertical", "H", v)].into_iter().zip(includes_pulse) {
            let printed = back + if includes { sync } else { 0 };
            let parts = [("active", active), ("front porch", front), ("pulse width", sync), ("back porch", printed), ("period", active + front + sync + back)];
            rows.extend(parts.map(|(part, value)| format!("{name} {part}~-~{value}~-~{unit}")));
        }
        let rows: Vec<&str> = order.iter().map(|&index| rows[index].as_str()).collect();
        let source = Source::new("t", format!("Item~Min~Typ~Max~Unit\n{}", rows.join("\n")).replace('~', separator));
        prop_assert_eq!(resolved(table::read(&source, None, &mut Vec::new()).unwrap()), timing);
    }

    #[test]
    fn no_row_of_any_table_is_lost(
        rows in prop::collection::vec((pieces(NAMES), pieces(SYMBOLS), prop::collection::vec(pieces(VALUES), 0..5), pieces(UNITS)), 0..12),
        separator in "[\t ]",
    ) {
        // A mark in the note column shows where each row went.
        let line = |(index, (name, symbol, values, unit)): (usize, &(String, String, Vec<String>, String))| {
            format!("{name}\t{symbol}\t{}\t{unit}\tmark{index}.\n", values.join("\t"))
        };
        let lines: Vec<String> = rows.iter().enumerate().map(line).filter(|line| !line.contains('"')).collect();
        let source = Source::new("t", format!("Item\tSymbol\tMin\tTyp\tMax\tUnit\tNote\nClock\tfclk\t-\t30\t-\tMHz\n{}", lines.concat()).replace('\t', &separator));
        let draft = table::read(&source, Some((800, 480)), &mut Vec::new()).unwrap();
        let written = text(draft.clone());
        for line in &lines {
            prop_assert!(written.contains(line.rsplit('\t').next().unwrap().trim()), "{line} is not in\n{written}");
        }
        assert_readable(draft);
    }

    #[test]
    fn any_text_under_a_heading_gives_an_error_or_a_readable_file(separator in "[\t,;| ]", body in "([\t,;|\"\n(): /x0-9µ-]|H period|clock|\\PC){0,120}") {
        let source = Source::new("t", format!("Item~Min~Typ~Max~Unit\nClock~-~30~-~MHz\n{body}").replace('~', &separator));
        table::read(&source, Some((800, 480)), &mut Vec::new()).into_iter().for_each(assert_readable);
    }
}
