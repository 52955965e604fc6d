//! A module's sheet with no timing, the second file that completes it, and the to-do list.

use panel_gen::import::Importer;
use panel_gen_tests::Sandbox;

use super::maker::{Page, pdf, two_up};
use super::{PRINTED, TIMING, general_page, import, timing_page};
use crate::{assert_line, numbers, resolve};

const PIN_WIDTHS: [f32; 3] = [60.0, 90.0, 300.0];
const MODELINE: &str = "Modeline \"m\" 30 800 840 888 928 480 493 496 525\n";

/// `pairs` are the connector's differential pairs. Its table runs on overleaf.
fn module(pairs: &[&str], kind: &str) -> Vec<Page> {
    let supplies = "Item | Symbol | Min. | Typ. | Max. | Unit
Supply voltage | VDD | 2.3 | 2.5 | 2.7 | V
\" | \" | 3.0 | 3.3 | 3.6 | V
Input high voltage | VIH | 0.8VDD | - | VDD | V";
    let names = pairs
        .iter()
        .flat_map(|it| [format!("{it}N"), format!("{it}P")]);
    let rows = (3..)
        .zip(names)
        .map(|(pin, name)| format!("{pin} | {name} | {kind} input"));
    let first = "Pin No. | Symbol | Function\n1 | GND | Ground\n2 | VDD | Power supply";
    vec![
        general_page("800 x 3(RGB) x 480", "154.08 x 85.92"),
        Page::new()
            .line("3. Electrical characteristics")
            .table(&[170.0, 60.0, 60.0, 60.0, 60.0, 60.0], supplies),
        Page::new()
            .line("4. Pin assignment")
            .table(&PIN_WIDTHS, first),
        Page::new().table(&PIN_WIDTHS, &rows.collect::<Vec<_>>().join("\n")),
    ]
}

fn dsi_module() -> Vec<Page> {
    module(&["D0", "D1", "CLK"], "MIPI")
}

fn lvds_module() -> Vec<Page> {
    let mut pages = module(&["RX0", "RX1", "RX2", "RX3", "RXCLK"], "LVDS");
    let waits = "Symbol | Min. | Max. | Unit\nT1 | 0.4 | 12 | ms\nT2 | 150 | - | ms";
    pages.push(timing_page(TIMING));
    pages.push(Page::new().line("7. LVDS data mapping"));
    pages.push(
        Page::new()
            .line("8. Power sequence")
            .table(&[80.0; 4], waits),
    );
    pages
}

#[test]
fn a_sheet_with_no_timing_gives_a_file_with_one_question() {
    let imported = import(&pdf(&dsi_module()), &[], 1);
    assert_eq!(imported.run.stderr.matches("open question").count(), 1);
    imported.run.says("vendor's init code").says("--into");
    for parts in [
        ["resolution", "(800, 480)"],
        ["bus", "Dsi(2)"],
        ["Supply", "3.3"],
        ["pin: 8", "CLKP"],
    ] {
        assert_line(&imported.ron, &parts);
    }
    imported.folder.panel_gen(&["generate", "p.ron"]).exits(1);
}

/// The sheet and a second file, imported as `p.ron`.
fn joined(pages: &[Page], name: &str, text: &str, code: i32) -> (Sandbox, String) {
    let folder = Sandbox::new();
    folder.write("sheet.pdf", pdf(pages)).write(name, text);
    let run = folder.panel_gen(&["import", "sheet.pdf", name, "-o", "p.ron"]);
    let said = run.exits(code).stderr;
    (folder, said)
}

#[test]
fn a_modeline_settles_it() {
    let (folder, _) = joined(&dsi_module(), "t.modeline", MODELINE, 0);
    let panel = resolve(&folder, "p.ron", &[]);
    assert_eq!(
        numbers(&panel.timing),
        (30_000_000, [800, 40, 48, 40], [480, 13, 3, 29])
    );
    assert!(panel.needs_init());
    assert_eq!(panel.supplies[0].name, "VDD");
}

#[test]
fn a_vendors_init_file_makes_it_one_complete_panel() {
    // The ST7703's 0xBA starts with 0x31 for two lanes.
    let code = "#define Width 800\n#define Height 480
#define HFP 40\n#define HBP 44\n#define HSA 8\n#define VFP 13\n#define VBP 21\n#define VSA 3
DSI_CMD(0x04, 0xB9); DSI_PA(0xF1); DSI_PA(0x12); DSI_PA(0x83);
DSI_CMD(0x03, 0xBA); DSI_PA(0x31); DSI_PA(0x81);
DSI_CMD(0x01, 0x11); DelayX1ms(120);
DSI_CMD(0x01, 0x29); DelayX1ms(20);\n";
    let four_lanes = module(&["D0", "D1", "D2", "D3", "CLK"], "MIPI");
    let (folder, said) = joined(&four_lanes, "init.txt", code, 0);
    assert!(!said.contains("bus is assumed"), "{said}");
    let panel = resolve(&folder, "p.ron", &[]);
    let (_, across, down) = numbers(&panel.timing);
    assert_eq!((across, down), ([800, 40, 8, 44], [480, 13, 3, 21]));
    assert_eq!(panel.bus, Some(panel_core::Bus::Dsi(2)));
    let commands = panel.init.iter().flat_map(|init| &init.commands);
    let sent: Vec<u8> = commands.map(|it| it.command).collect();
    assert_eq!(sent, [0xB9, 0xBA, 0x11, 0x29]);
    assert!(!folder.read("p.ron").contains("needs_init"));
}

#[test]
fn a_second_file_for_another_panel_is_a_question() {
    let other = "Modeline \"m\" 25.175 640 656 752 800 480 490 492 525\n";
    let (_, said) = joined(&dsi_module(), "t.modeline", other, 1);
    assert!(
        said.contains("800x480") && said.contains("640x480"),
        "{said}"
    );
}

#[test]
fn a_second_timing_adds_to_the_sheets_or_stands_beside_it() {
    let totals = TIMING
        .lines()
        .filter(|row| !row.contains("porch") && !row.contains("Pulse"));
    let totals = [timing_page(&totals.collect::<Vec<_>>().join("\n"))];
    let same = "Modeline \"m\" 33.3 800 1000 1011 1056 480 500 507 525\n";
    let (folder, _) = joined(&totals, "t.modeline", same, 0);
    let timing = resolve(&folder, "p.ron", &[]).timing;
    assert_eq!(
        numbers(&timing),
        (33_300_000, [800, 200, 11, 45], [480, 20, 7, 18])
    );

    let (folder, said) = joined(&totals, "t.modeline", MODELINE, 1);
    assert!(said.contains("each give a timing"), "{said}");
    let ron = folder.read("p.ron");
    let settled = ron
        .lines()
        .filter(|line| !line.contains("each give a timing"));
    folder.write("p.ron", settled.collect::<Vec<_>>().join("\n"));
    for (variant, total) in [("first", 1056), ("second", 928)] {
        let timing = resolve(&folder, "p.ron", &[("variant", variant)]).timing;
        assert_eq!(timing.h.total(), total);
    }
}

#[test]
fn a_modelines_clock_is_halved_for_two_links() {
    let pairs = [
        "RXO0", "RXO1", "RXO2", "RXOCLK", "RXE0", "RXE1", "RXE2", "RXECLK",
    ];
    let (folder, _) = joined(&module(&pairs, "LVDS"), "t.modeline", MODELINE, 0);
    assert_eq!(
        resolve(&folder, "p.ron", &[]).timing.pixel_clock.hz(),
        30_000_000
    );
    assert_line(&folder.read("p.ron"), &["of: Clock", "\"15\""]);
}

#[test]
fn the_board_chooses_a_rails_range() {
    let folder = import(&pdf(&lvds_module()), &[], 0).folder;
    let header = |flags: &[&str]| {
        folder.panel_gen(&[&["generate", "p.ron", "-t", "c", "-o", "-"], flags].concat())
    };
    let first = header(&[]).ok();
    assert_line(&first, &["SUPPLY_VDD_MAX_MV", "2700"]);
    assert!(first.contains("also allows 3.3 V"), "{first}");
    let chosen = header(&["--supply", "VDD=3.3V"]).ok();
    assert_line(&chosen, &["SUPPLY_VDD_MIN_MV", "3000"]);
    assert_line(&chosen, &["SUPPLY_VDD_MAX_MV", "3600"]);
    assert_line(&chosen, &["INPUT_HIGH_MIN_MV", "2640"]);
    assert!(!chosen.contains("also allows"), "{chosen}");
    header(&["--supply", "VDD=2.8V"])
        .exits(1)
        .says("2.3 to 2.7 V");
    header(&["--supply", "VCC=3.3V"])
        .exits(1)
        .says("no rail `VCC`");
}

#[test]
fn what_is_left_is_listed_with_its_pages() {
    let imported = Importer::from_bytes("s.pdf", pdf(&lvds_module()))
        .run()
        .unwrap();
    let items = imported.files()[0].to_do().iter();
    let items: Vec<String> = items.map(ToString::to_string).collect();
    let list = items.join("\n");
    assert_line(&list, &["LVDS mapping", "(page 6)"]);
    assert_line(&list, &["T1, T2 (page 7)"]);
    // LVDS has no edge to choose, and takes no commands.
    assert!(!list.contains("edge") && !list.contains("init"), "{list}");

    let imported = import(&pdf(&lvds_module()), &["--review", "r.html"], 0);
    assert!(
        items.iter().all(|item| imported.run.stdout.contains(item)),
        "{}",
        imported.run.stdout
    );
    assert!(
        imported
            .folder
            .read("r.html")
            .contains("class=\"verdict unfinished\"")
    );
    let mapped = resolve(&imported.folder, "p.ron", &[("bus", "lvds-vesa-24")]);
    assert_eq!(format!("{:?}", mapped.bus), "Some(Lvds(Vesa24))");
}

#[test]
fn the_skeleton_of_a_wait_needs_only_its_span() {
    let imported = import(&pdf(&lvds_module()), &[], 0);
    let is_of_rows = |line: &str| {
        ["// rows: [", "(of: SPAN", "// ],"]
            .iter()
            .any(|it| line.contains(it))
    };
    let filled = imported.ron.lines().map(|line| match is_of_rows(line) {
        true => line
            .replacen("//", "", 1)
            .replace("SPAN", "Rise(\"VDD\")")
            .replace("150", "0.5"),
        false => line.to_owned(),
    });
    imported
        .folder
        .write("p.ron", filled.collect::<Vec<_>>().join("\n"));
    let rise = resolve(&imported.folder, "p.ron", &[]).supplies[0].rise;
    assert_eq!(rise.max.map(|it| it.us()), Some(12_000));
}

#[test]
fn two_pages_to_a_sheet_give_the_same_panel() {
    let pages = lvds_module();
    // With a cover, the pin table runs from a right page to a left one.
    let with_cover = [
        &[Page::new().line("The specification of a liquid crystal display")],
        &pages[..],
    ]
    .concat();
    let rows = |sheet: &[u8]| {
        let imported = import(sheet, &["--review", "r.html"], 0);
        assert_eq!(imported.timing(&[]), PRINTED);
        let rows = imported
            .ron
            .lines()
            .filter(|it| it.trim().starts_with("(of") || it.contains("(pin"));
        rows.map(str::to_owned).collect::<Vec<_>>()
    };
    let original = rows(&pdf(&pages));
    assert_eq!(rows(&two_up(&pages)), original);
    assert_eq!(rows(&two_up(&with_cover)), original);
}

#[test]
fn the_review_shows_a_table_once() {
    let maxima = "Item | Symbol | Min. | Max. | Unit
Supply voltage | VDD | -0.3 | 4.6 | V
Operating temperature | Top | -20 | 70 | C";
    let page = Page::new()
        .line("2. Absolute maximum ratings")
        .table(&[170.0, 60.0, 60.0, 60.0, 60.0], maxima);
    let imported = import(
        &pdf(&[timing_page(TIMING), page]),
        &["--review", "r.html"],
        0,
    );
    let html = imported.folder.read("r.html");
    assert!(html.contains("OperatingTemperature") && html.contains("4.6"));
    assert_eq!(html.matches("alt=\"Page 2 ").count(), 1);
}
