//! The four Kyocera files against figures typed from the text of their specifications.
//!
//! A row reads `symbol min typ max unit`. `-` is blank, `=n` fixed, `(n)` provisional, `~n` derived,
//! `n?` assumed, and `n<m` corrected from `m`. A `?` after the symbol marks an assumed reading.

use panel_gen_tests::Sandbox;
use serde_json::{Value, json};

const TCG104: &str = "TCG104VGLABANN";
const TCG121: &str = "TCG121SVLPBANN";
const TCG075: &str = "TCG075VGLDA";
const THG057: &str = "THG057VG1AC";

fn sheet(part: &str) -> Value {
    Sandbox::new().panel_gen(&["show", part, "--json"]).json()["datasheet"].take()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

fn cell(cell: &Value) -> String {
    let Some(text) = cell["value"].as_str() else {
        return "-".to_owned();
    };
    match cell["basis"].as_str().unwrap() {
        "Printed" => text.to_owned(),
        "Provisional" => format!("({text})"),
        "Derived" => format!("~{text}"),
        "Assumed" => format!("{text}?"),
        _ => format!("{text}<{}", cell["printed"].as_str().unwrap()),
    }
}

fn row(row: &Value) -> String {
    let symbol = row["symbol"].as_str().unwrap_or("-").replace(' ', "");
    let figures = match row["exactly"].is_null() {
        true => ["min", "typ", "max"]
            .map(|column| cell(&row[column]))
            .join(" "),
        false => format!("={}", cell(&row["exactly"])),
    };
    let celsius = if row["celsius"].is_null() {
        String::new()
    } else {
        format!(" @{}", cell(&row["celsius"]))
    };
    format!(
        "{symbol}{} {figures} {}{celsius}",
        if row["assumed"].is_null() { "" } else { "?" },
        cell(&row["unit"])
    )
}

#[track_caller]
fn assert_list(actual: impl Iterator<Item = String>, expected: &str) {
    assert_eq!(
        actual.collect::<Vec<_>>(),
        expected.split(';').map(str::trim).collect::<Vec<_>>()
    );
}

#[track_caller]
fn assert_rows(table: &Value, expected: &str) {
    assert_list(items(&table["rows"]).map(row), expected);
}

#[test]
fn vga_timing() {
    let tables = [
        (
            TCG104,
            "1/Tc (22.66) (25.18) (27.69) MHz; Tch/Tc (40) (50) (60) %; Tds (5) - - ns; Tdh (10) - - ns;
             TH (30.0) (31.8) - µs; TH (770) (800) (850) clock; THp (2) (96) (200) clock; TV (515) (525) (560) line;
             TVp (2) - (34) line; THd =640 clock; THc (10) - Tc-10 ns; TVh? 2Tc - TH-THp-1 clock<ns;
             TVs? =(34) line; TVd =480 line",
            "Tes (5) - Tc-10 ns; Tep (2) 640 TH-10 clock; The? (44) - TH-664 clock",
            "C104? =104 clock",
        ),
        (
            TCG075,
            "1/Tc 22.66 25.18 27.69 MHz; Tch/Tc 40 50 60 %; Tds 5 - - ns; Tdh 10 - - ns;
             TH 30.0 31.8 - µs; TH 770 800 850 clock; THp 2 96 200 clock; TV 515 525 560 line;
             TVp 2 - 34 line; THd =640 clock; THc 10 - Tc-10 ns; TVh? Tc - TH-THp-1 clock<ns;
             TVs? =34 line; TVd =480 line",
            "Tes 5 - Tc-10 ns; Tep 2 640 TH-10 clock; The? 44 - TH-664 clock",
            "C104? =104 clock",
        ),
        (
            THG057,
            "1/Tc - (25.18) (28.33) MHz; Tch/Tc (40) (50) (60) %; Tds (5) - - ns; Tdh (10) - - ns;
             TH (30.0) (31.8) - µs; TH (770) (800) (900) clock; THp (2) (96) (200) clock; TV (515) (525) (560) line;
             TVp (2) - (34) line; THd =(640) clock; THc (10) - (Tc-10) ns; TVh? (0) - (TH-THp) clock<ns;
             TVs? =(34) line; TVd =(480) line",
            "Tes (5) - (Tc-10) ns; Tep (2) (640) (TH-10) clock; The? (44) - (104) clock",
            "C104? =(104) clock",
        ),
    ];
    for (part, characteristics, with_enab, enab_low) in tables {
        let timing = &sheet(part)["timing"];
        assert_rows(&timing[0], characteristics);
        assert_rows(&timing[1], with_enab);
        assert_rows(&timing[2], enab_low);
        assert_rows(&timing[3], "- - 16? - clock; - - 2? - line");
        let modes: Value = items(timing).map(|table| table["modes"].clone()).collect();
        assert_eq!(
            modes,
            json!([["SyncDe", "Sync"], ["SyncDe"], ["Sync"], ["SyncDe", "Sync"]]),
            "{part}"
        );
    }
}

#[test]
fn svga_timing() {
    let timing = &sheet(TCG121)["timing"];
    assert_rows(
        &timing[0],
        "1/Tc 30 40 48 MHz; Tch 4 - - ns; Tcl 2 - - ns; Tds 5 - - ns; Tdh 5 - - ns; Tes 5 - - ns; Teh 5 - - ns;
         Th 860 1056 1395 clock; Th 24.0 26.4 - µs; Thd =800 clock; Tv 610 628 1024 line; Tvd =600 line; fv 50 60 70 Hz",
    );
    assert_rows(
        &timing[1],
        "1/Tc 30 40 48 MHz; Tch 4 - - ns; Tcl 2 - - ns; Tds 5 - - ns; Tdh 5 - - ns; Ths 5 - - ns; Thh 5 - - ns;
         Th 1017 1056 1395 clock; Th 24.0 26.4 - µs; Thf 1 40 379 clock; Thp 4 128 212 clock; Thb 4 88 212 clock;
         Thd =800 clock; Tvs 5 - - ns; Tvh 5 - - ns; Tv 628 628 1024 line; Tvf 1 1 397 line; Tvp 2 4 25 line;
         Tvb 2 23 25 line; Tvd =600 line; fv 50 60 70 Hz; Ths2vs 0 0 100 ns; Thb+Thp =216 clock; Tvb+Tvp =27 line",
    );
}

#[test]
fn identity_and_size() {
    let sheets = [
        (
            TCG104,
            "-AN50 TQ3C-8EAF0-E1YAG18-00 2012-07-25",
            "240.7 (180.2); 211.2 158.4; - -; 0.11 0.33; 9 10.4 26.4 (470)",
        ),
        (
            TCG121,
            "-AN00 TQ3C-8EAF0-E1YAC18-00 2011-06-24",
            "278.3 (207.5); 246 184.5; - -; 0.1025 0.3075; 9.5 12.1 30.8 645",
        ),
        (
            TCG075,
            "-G20 TQ3C-8EAF0-E1DEX32-00 2009-11-05",
            "173 133; 151.68 113.76; 153.7 115.8; 0.079 0.237; 4.4 7.5 18.9 205",
        ),
        (
            THG057,
            "-H00 TQ3C-8EAF0-E1DKG10-01 2007-05-10",
            "144.0 (104.8); ~115.2 ~86.4; 117.2 88.4; 0.06 0.18; 13 - - (TBD)",
        ),
    ];
    for (part, identity, size) in sheets {
        let sheet = sheet(part);
        let (source, mechanics) = (&sheet["source"], &sheet["mechanics"]);
        assert_eq!(
            [&sheet["suffix"], &source["document"], &source["date"]]
                .map(|text| text.as_str().unwrap())
                .join(" "),
            identity
        );
        let pairs = [
            "outline_mm",
            "active_area_mm",
            "viewing_area_mm",
            "dot_pitch_mm",
        ]
        .map(|field| {
            format!(
                "{} {}",
                cell(&mechanics[field][0]),
                cell(&mechanics[field][1])
            )
        });
        let rest = ["depth_mm", "diagonal_in", "diagonal_cm", "mass_g"]
            .map(|field| cell(&mechanics[field]))
            .join(" ");
        assert_list(pairs.into_iter().chain([rest]), size);

        let interface = ["bus", "hsync", "vsync", "de", "sample_edge"]
            .map(|field| cell(&sheet["interface"][field]));
        assert_eq!(
            interface,
            ["Rgb666", "ActiveLow", "ActiveLow", "ActiveHigh", "Falling?"]
        );
        assert_eq!(
            sheet["construction"]["display"],
            if part == THG057 {
                "Transflective"
            } else {
                "Transmissive"
            }
        );
        assert_eq!(
            sheet["construction"]["dot_order"],
            if part == TCG075 { "B, G, R" } else { "R, G, B" }
        );
    }
    assert_rows(
        &sheet(THG057)["mounting"][0],
        "- ~0.29 0.32 ~0.35 N·m; - - 3.0 - mm; - ~3.0 3.5 ~4.0 mm",
    );
}

#[test]
fn ratings_and_supplies() {
    let sheets = [
        (
            TCG104,
            "VDD 0 - 4.0 V; VIN -0.3 - 6.0 V; IF - - 100 mA",
            "VDD 3.0 3.3 3.6 V; IDD - (150) (180) mA @25; VRP - - (100) mVp-p; VIL 0 - 0.8 V; VIH 2.0 - VDD V",
            -20,
        ),
        (
            TCG121,
            "VDD -0.3 - 4.0 V; VIN -0.3 - 4.0 V; IF - - 100 mA<V",
            "VDD 3.0 3.3 3.6 V; IDD - 280 340 mA @25; VRP - - 100 mVp-p; VIL 0 - 0.8 V; VIH 2.0 - VDD V",
            -20,
        ),
        (
            TCG075,
            "VDD 0 - 4.0 V; VIN -0.3 - 6.0 V; VINB 0 - 6.0 V; BLEN 0 - VINB V; VBRT 0 - VINB V",
            "VDD 3.0 3.3 3.6 V; IDD - 160 210 mA @25; VRP - - 100 mVp-p; VIL 0 - 0.3*VDD V; VIH 0.7*VDD - VDD V",
            -20,
        ),
        (
            THG057,
            "VDD 0 - 4.0 V; Vin -0.3 - 6.0 V",
            "VDD (3.0) (3.3) (3.6) V; IDD - - - -; VRP - - TBD mVp-p; VIL 0 - 0.3*VDD V; VIH 0.7*VDD - 5.5 V",
            -10,
        ),
    ];
    for (part, maxima, electrical, coldest) in sheets {
        let sheet = sheet(part);
        assert_rows(&sheet["absolute_maxima"][0], maxima);
        assert_rows(&sheet["electrical"][0], electrical);
        let environment = format!(
            "TOP {coldest} - 70 °C; TSTO -30 - 80 °C; HOP 10 - 85 %RH; HSTO 10 - 85 %RH;
             - 10 - 55 Hz; - =0.15 mm; - 0.3 - 9 m/s²; - =490 m/s²; - =11 ms"
        );
        assert_rows(&sheet["environment"][0], &environment);
    }
}

#[test]
fn power_sequences() {
    let power = &sheet(TCG121)["power"];
    assert_rows(
        power,
        "t1? 0.1 - 10 ms; t2? 0 - - ms; t3? 0 - - ms; t4? 1.0 - - s; t5? 200 - - ms; t6? 200 - - ms",
    );
    assert_eq!(
        power["rows"][4]["of"],
        json!({"OnDelay": ["Signals", "Backlight"]})
    );
    assert_eq!(
        power["rows"][5]["of"],
        json!({"OffDelay": ["Backlight", "Signals"]})
    );
    // The last row is the other reading of t3.
    let rows = "t1? 0 - 20 ms; t2? 0 - 50 ms; t3? 0 - 1 s; t3? 1 - - s";
    assert_rows(&sheet(THG057)["power"], rows);
    // Note 5 of section 9 orders VINB and the backlight, and gives no times.
    assert_rows(
        &sheet(TCG075)["power"],
        &format!("{rows}; - - - - -; - - - - -"),
    );
    assert_eq!(
        sheet(TCG075)["power"]["on"],
        json!([{"Supply": "VDD"}, "Signals", {"Supply": "VINB"}, "Backlight"])
    );
    assert_eq!(
        sheet(TCG104)["power"]["rows"],
        json!([]),
        "its text has no figure for the sequence"
    );
}

#[test]
fn backlights() {
    let sheets = [
        (
            TCG104,
            json!(["LedStrings", 3]),
            "IF - 60 - mA; VF - (22.7) (24.9) V @-20; VF - (21.5) (23.8) V @25; VF - (20.8) (23.1) V @70; T - (70000) - h @25;
             - 15 - - mA",
        ),
        (
            TCG121,
            json!(["LedStrings", 3]),
            "IF - 60 - mA; VF - 22.0 25.8 V @-20; VF - 21.0 24.7 V @25; VF - 20.4 24.1 V @70; T - 70000 - h @25;
             - 15 - - mA",
        ),
        (
            TCG075,
            json!(["LedDriver", null]),
            "VINB 3.0 - 5.5 V; BLEN 0.8*VINB - VINB V; BLEN 0 - 0.2*VINB V; IF 14 15 16 mA<A; IF 2.8 3.0 3.2 mA;
             IINB - 510 660 mA; IINB - 330 430 mA; T - 40000 - h @25; - 5.0 - - mA",
        ),
        (
            THG057,
            json!(["Cfl", 1]),
            "VS - - (1575) Vrms @0; VS - - (1050) Vrms @25; IL (3.0) (4.0) (5.0) mArms; VL - (640) - Vrms;
             T (60000) (75000) - h; F (30) - (100) kHz; - ~130 - - %; - 2047.5<(2,015) - - Vrms",
        ),
    ];
    for (part, kind, rows) in sheets {
        let backlight = &sheet(part)["backlight"];
        assert_eq!(json!([backlight["kind"], backlight["count"]]), kind);
        assert_rows(&backlight["tables"][0], rows);
    }
    let dimming = &sheet(TCG075)["backlight"]["dimming"];
    let points = items(dimming)
        .map(|point| format!("{} {}", cell(&point["control_v"]), cell(&point["led_ma"])));
    assert_list(points, "0 ~15; 1.4 ~15; 2.8 ~3.0");
}

#[test]
fn optics() {
    assert_rows(
        &sheet(TCG104)["optics"][0],
        "τr - (10) - ms; τd - (20) - ms; - - (60) - deg; - - (70) - deg; - - (70) - deg; - - (70) - deg;
         CR (350) (500) - -; L (560) (800) - cd/m²;
         - (0.555) (0.605) (0.655) -; - (0.285) (0.335) (0.385) -; - (0.290) (0.340) (0.390) -; - (0.490) (0.540) (0.590) -;
         - (0.105) (0.155) (0.205) -; - (0.055) (0.105) (0.155) -; - (0.255) (0.305) (0.355) -; - (0.265) (0.315) (0.365) -",
    );
    assert_rows(
        &sheet(TCG121)["optics"][0],
        "τr - 4 - ms; τd - 22 - ms; - - 80 - deg; - - 65 - deg; - - 80 - deg; - - 80 - deg; CR 700 1000 - -; L 350 500 - cd/m²;
         - 0.560 0.610 0.660 -; - 0.300 0.350 0.400 -; - 0.280 0.330 0.380 -; - 0.510 0.560 0.610 -;
         - 0.100 0.150 0.200 -; - 0.070 0.120 0.170 -; - 0.245 0.295 0.345 -; - 0.265 0.315 0.365 -",
    );
    assert_rows(
        &sheet(TCG075)["optics"][0],
        "τr - 15 - ms; τd - 20 - ms; - - 80 - deg; - - 80 - deg; - - 80 - deg; - - 80 - deg; CR 300 500 - -; L 175 250 - cd/m²;
         - 0.55 0.60 0.65 -; - 0.31 0.36 0.41 -; - 0.29 0.34 0.39 -; - 0.54 0.59 0.64 -;
         - 0.10 0.15 0.20 -; - 0.07 0.12 0.17 -; - 0.27 0.32 0.37 -; - 0.29 0.34 0.39 -",
    );
    let optics = &sheet(THG057)["optics"];
    assert_rows(
        &optics[0],
        "τr - (10) - ms; τd - (20) - ms; CR (10) (20) - -; - (7) (10) - %",
    );
    let transmissive = "τr - (10) - ms; τd - (20) - ms; - - (45) - deg; - - (80) - deg; - - (80) - deg; - - (80) - deg;
         CR (100) (150) - -; L (130) (200) - cd/m²";
    assert_rows(
        &optics[1],
        &format!("{transmissive}{}", "; - (TBD) (TBD) (TBD) -".repeat(8)),
    );
}

/// The role that a pin's name implies on these sheets.
fn role(name: &str) -> Value {
    match name.to_uppercase().as_bytes() {
        [b'R', bit @ b'0'..=b'5'] => json!({"Red": bit - b'0'}),
        [b'G', bit @ b'0'..=b'5'] => json!({"Green": bit - b'0'}),
        [b'B', bit @ b'0'..=b'5'] => json!({"Blue": bit - b'0'}),
        [b'A', b'N', _] => json!("Anode"),
        [b'C', b'A', _] => json!("Cathode"),
        b"GND" => json!("Ground"),
        b"VDD" => json!("Supply"),
        b"CK" => json!("Clock"),
        b"HSYNC" => json!("HSync"),
        b"VSYNC" => json!("VSync"),
        b"ENAB" => json!("De"),
        b"R/L" | b"U/D" | b"SC" => json!("Strap"),
        b"VINB" => json!("BacklightSupply"),
        b"GNDB" => json!("BacklightGround"),
        b"BLEN" | b"VBRT" => json!("BacklightControl"),
        b"HOT" => json!("LampHot"),
        b"COLD" => json!("LampCold"),
        _ => json!("NotConnected"),
    }
}

#[test]
fn connectors() {
    let connectors = [
        (
            TCG104,
            0,
            "04 6240 040 023 846+",
            "NC AN3 AN2 AN1 NC CA3 CA2 CA1 NC U/D R/L VDD VDD ENAB GND B5 B4 B3 B2 B1
             B0 GND G5 G4 G3 G2 G1 G0 GND R5 R4 R3 R2 R1 R0 GND VSYNC HSYNC CK GND",
        ),
        (
            TCG121,
            0,
            "04 6240 030 026 846+",
            "SC ENAB VSYNC HSYNC GND B5 B4 B3 B2 B1 B0 GND G5 G4 G3 G2 G1 G0 GND R5 R4 R3 R2 R1 R0 GND CK GND VDD VDD",
        ),
        (
            TCG121,
            1,
            "SM06B-SHLS-TF(LF)(SN)",
            "AN1 AN2 AN3 CA3 CA2 CA1",
        ),
        (
            TCG075,
            0,
            "IMSA-9681S-40A-GF",
            "GND CK HSYNC VSYNC GND R0 R1 R2 R3 R4 R5 GND G0 G1 G2 G3 G4 G5 GND B0
             B1 B2 B3 B4 B5 GND ENAB VDD VDD R/L U/D NC VINB VINB VINB BLEN VBRT GNDB GNDB GNDB",
        ),
        (
            THG057,
            0,
            "IMSA-9632S-33Z02-GF1",
            "GND CK Hsync Vsync GND R0 R1 R2 R3 R4 R5 GND G0 G1 G2 G3 G4 G5 GND B0
             B1 B2 B3 B4 B5 GND ENAB VDD VDD R/L U/D NC GND",
        ),
        (THG057, 1, "BHR-03VS-1", "Hot NC Cold"),
    ];
    for (part, index, maker_part, names) in connectors {
        let connector = &sheet(part)["connectors"][index];
        assert_eq!(connector["part"], maker_part);
        let actual: Value = items(&connector["pins"])
            .map(|pin| json!([pin["pin"], cell(&pin["name"]), pin["is"]]))
            .collect();
        let expected: Value = names
            .split_whitespace()
            .zip(1..)
            .map(|(name, pin)| json!([pin, name, role(name)]))
            .collect();
        assert_eq!(actual, expected, "{part}");
    }
    assert_eq!(cell(&sheet(TCG121)["connectors"][0]["title"]), "LCD<LED");
}

#[test]
fn straps() {
    let straps = |part: &str| -> Value {
        items(&sheet(part)["straps"])
            .map(|it| json!([it["selects"], it["pins"]]))
            .collect()
    };
    let vga = json!([
        [{"Scan": "Normal"}, [["R/L", "Low"], ["U/D", "High"]]],
        [{"Scan": "MirrorX"}, [["R/L", "High"], ["U/D", "High"]]],
        [{"Scan": "MirrorY"}, [["R/L", "Low"], ["U/D", "Low"]]],
        [{"Scan": "Rotate180"}, [["R/L", "High"], ["U/D", "Low"]]],
        [{"Mode": "Sync"}, [["ENAB", "Low"]]],
    ]);
    for part in [TCG104, TCG075, THG057] {
        assert_eq!(straps(part), vga, "{part}");
    }
    let svga = json!([
        [{"Scan": "Normal"}, [["SC", "Low"]]],
        [{"Scan": "Normal"}, [["SC", "Open"]]],
        [{"Scan": "Rotate180"}, [["SC", "High"]]],
    ]);
    assert_eq!(straps(TCG121), svga);
}

#[test]
fn lot_codes_warranty_reliability_and_inspection() {
    let sheets = [
        (
            TCG104,
            json!([[2012, "2"], [2017, "7"]]),
            "TQ3C-8EAF0-E2YAG18-00",
            "ship",
        ),
        (
            TCG121,
            json!([[2011, "1"], [2016, "6"]]),
            "TQ3C-8EAF0-E2YAC18-00",
            "ship",
        ),
        (
            TCG075,
            json!([[2009, "9"], [2014, "4"]]),
            "TQ3C-8EAF0-E2DEX32-00",
            "ship",
        ),
        (
            THG057,
            json!([[2007, "7"], [2012, "2"]]),
            "TQ3C-8EAF0-E2DKG10-00",
            "receipt",
        ),
    ];
    for (part, years, standard, from) in sheets {
        let sheet = sheet(part);
        let (lot, warranty, inspection) =
            (&sheet["lot_code"], &sheet["warranty"], &sheet["inspection"]);
        assert_eq!(json!([lot["years"][0], lot["years"][5]]), years);
        assert_eq!(
            items(&lot["months"])
                .map(|code| code.as_str().unwrap())
                .collect::<String>(),
            "123456789XYZ"
        );
        assert_eq!(
            json!([warranty["months"], warranty["inspection_months"]]),
            json!([12, 1])
        );
        assert!(warranty["from"].as_str().unwrap().contains(from));

        let tests = items(&sheet["reliability"]["tests"]).map(|test| {
            format!(
                "{} {} {}",
                test["condition"].as_str().unwrap(),
                cell(&test["hours"]),
                cell(&test["cycles"])
            )
        });
        assert_list(
            tests,
            "80 °C 240 -; -30 °C 240 -; 40 °C, 90 %RH 240 -; 0.5 h each at -30 °C, room temperature, 80 °C - 10; 70 °C 500 -",
        );

        assert_eq!(inspection["document"], standard);
        assert_list(
            items(&inspection["conditions"]).map(row),
            "- 500 - - lx; - =300 mm; - ~20 25 ~30 °C",
        );
        let limits = items(&inspection["limits"]).map(|limit| {
            let count = limit["allowed"]["AtMost"]
                .as_u64()
                .map(|count| count.to_string());
            let other = if limit["allowed"] == "Ignored" {
                "any"
            } else {
                "as round"
            };
            let size = limit["size"]
                .as_str()
                .unwrap_or_default()
                .replace("mm", "")
                .replace(' ', "");
            format!("{size} {}", count.as_deref().unwrap_or(other))
                .trim()
                .to_owned()
        });
        let small = if part == THG057 { "d<0.2" } else { "d≤0.2" };
        let expected = format!(
            "4; 5; 2; 3; 0; 5;
             {small} any; 0.2<d≤0.4 5; 0.4<d≤0.5 3; 0.5<d 0;
             W≤0.1 any; 0.1<W≤0.3,L≤5.0 any; 0.1<W≤0.3,5.0<L 0; 0.3<W 0;
             {small} any; 0.2<d≤0.3 5; 0.3<d≤0.5 3; 0.5<d 0;
             {small} any; 0.2<d≤0.4 5; 0.4<d≤0.5 3; 0.5<d 0;
             W≤0.03 any; 0.03<W≤0.1,L≤2.0 any; 0.03<W≤0.1,2.0<L≤4.0 3; 0.03<W≤0.1,4.0<L 0; 0.1<W as round"
        );
        assert_list(limits, &expected);
        let black_dots = &inspection["limits"][1];
        assert_eq!(cell(&black_dots["defect"]), "Black dot");
        if part == TCG075 {
            assert_eq!(
                cell(&black_dots["spacing_label"]),
                "Black dot spacing<Bright dot spacing"
            );
        }
    }
}
