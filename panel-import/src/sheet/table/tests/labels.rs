//! The symbols of rows, and the names of set-up and hold times.

use panel_spec::sheet::Of;

use super::documents::{HEADING, read, read_as, row, sheet};
use crate::draft::Table;

#[test]
fn a_pictures_symbol_is_mended_or_left_out() {
    let text = format!(
        "{}\nDE|Set-up time|Tesu|8|-|-|ns\nData|Hold time|Tdhd|8|-|-|ns
         DCLK|Duty|Tcwh|40|50|60|%",
        sheet()
    );
    for (of, printed, misread, expected) in [
        (Of::Clock, "fclk", "felk", "fclk"),
        (Of::VSync, "tvw", "tyw_", "tvw"),
        (Of::Setup, "Tesu", "T@SU", "Tesu"),
        (Of::Hold, "Tdhd", "Taha", "Tdhd"),
        (Of::ClockDuty, "Tcwh", "Tcwnh", "Tcwh"),
        (Of::Hold, "Tdhd", "T wq", ""),
        // Footnote marks.
        (Of::ClockDuty, "Tcwh", "Tcwh”)", "Tcwh"),
        (Of::Clock, "fclk", "felk™", "fclk"),
        (Of::Clock, "fclk", "fclk(1)", "fclk"),
        (Of::Clock, "fclk", "fow”", ""),
        (Of::Clock, "fclk", "1Ac", ""),
        (Of::HActive, "thd", "th", ""),
        // Vendors have symbols of their own.
        (Of::Clock, "fclk", "fpix", "fpix"),
    ] {
        let draft = read_as(&text.replace(printed, misread), None, true);
        assert_eq!(row(&draft, &of).symbol, expected, "{misread}");
    }
    let as_text = read(&text.replace("fclk", "felk"));
    assert_eq!(row(&as_text, &Of::Clock).symbol, "felk");
}

#[test]
fn a_symbol_may_stand_in_the_name() {
    let draft = read(&sheet().replace("Front porch|thfp", "Front porch (HFP)|"));
    assert_eq!(row(&draft, &Of::HFrontPorch).symbol, "HFP");
}

#[test]
fn set_up_and_hold_times_keep_their_wires() {
    let draft = read(&format!(
        "{}\n=== 6. Serial port timing\nFigure 9: RGB bus\n{HEADING}
         HSYNC, VSYNC|HSYNC and VSYNC set-up time|t1|7|-|-|ns
         ^|VSYNC to HSYNC set-up time|t2|9|-|-|ns
         DE|DE set-up time|t3|7|-|-|ns
         ^|Hold time|t4|7|-|-|ns
         DB|Date hold time|Tdhd|7|-|-|ns",
        sheet()
    ));
    let rows = draft.tables.iter().flat_map(Table::rows);
    let times = rows.filter(|row| row.unit == "ns");
    let times: Vec<_> = times.map(|row| (&row.of, row.name.as_str())).collect();
    assert_eq!(
        times,
        [
            (&Of::Setup, "HSYNC and VSYNC set-up time"),
            (&Of::Setup, "DE set-up time"),
            (&Of::Hold, "DE Hold time"),
            (&Of::Hold, "DB Date hold time (DATA)"),
        ]
    );
}
