//! A program written against the second release. It uses what that added to the first.
#![deny(warnings)]

mod hals;

use std::path::PathBuf;

use panel_core::*;
use panel_gen::check::{self, Acceptance, Configuration};
use panel_gen::diff::{self, Comparison, Point, Severity, Topic};
use panel_gen::import::{Imported, ImportedInit, Importer, InitImporter, PanelFile};
use panel_gen::solve::{self, Framebuffer, Margin, Solution};
use panel_gen::{Diagnostic, Error, Generator, PanelSource};
use panel_macros::panel;

const VGA: Panel = panel!(TCG104VGLABANN);
const WITH_INIT: Panel = panel!("init-board.ron", warnings = "hide");
const WAIVED: Panel = panel!("waived-board.ron", warnings = "print");
const MODULE: Panel = panel!("module.ron", warnings = "hide");
#[allow(deprecated)]
const CHOSEN: Panel = panel!(
    "jc8048b070n.ron", clock = "16MHz", waive = "1/tCLK", color_order = "bgr", skew = "0.5ns",
    ports = "clock=LCD_CLK", warnings = "lint",
);
const ZEPHYR: Panel = panel!(TCG104VGLABANN, controller = "imxrt-elcdif", zephyr = "3.7", warnings = "hide");

fn fields(panel: Panel) {
    let Signals { data_setup, data_hold, hsync_setup, hsync_hold, vsync_setup, vsync_hold, de_setup, de_hold, .. } = panel.signals;
    let Signals { clock_high, clock_low, clock_duty, sync_skew, input_low, input_high, input_abs, .. } = panel.signals;
    let _: [Rating<Picoseconds>; 8] = [data_setup, data_hold, hsync_setup, hsync_hold, vsync_setup, vsync_hold, de_setup, de_hold];
    let _: [Option<i64>; 3] = [clock_high, clock_low, sync_skew].map(|time| time.min.map(|time| time.ps().into()));
    let _: (Option<u32>, [Rating<Millivolts>; 3]) = (clock_duty.max.map(|duty: Percent| duty.percent().into()), [input_low, input_high, input_abs]);
    let _: (&[Rule], &[&str], ColorOrder, Option<&str>) = (panel.rules, panel.warnings, panel.color_order, panel.power.unknown);
    for &Waiver { symbol, reason, limits, .. } in panel.waivers {
        let _: (&str, Option<&str>, &[Limit]) = (symbol, reason, limits);
    }
    for &Supply { abs, ripple, .. } in panel.supplies {
        let _: [Rating<Millivolts>; 2] = [abs, ripple];
    }
    if let Some(Backlight { abs_max_current, derating, even_min_current, enable, input_low, input_high, inverter_voltage, inverter_margin, .. }) = panel.backlight {
        let _: ([Option<Microamps>; 2], Option<Active>, Rating<Percent>) = ([abs_max_current, even_min_current], enable, inverter_margin);
        let _: [Rating<Millivolts>; 3] = [input_low, input_high, inverter_voltage];
        let _: Vec<(Celsius, Microamps)> = derating.iter().map(|point: &DeratingPoint| (point.temperature, point.max_current)).collect();
    }
    if let Some(Init { bus, chip, wait_ms, commands, .. }) = panel.init {
        let _: (InitBus, Option<&str>, u16) = (bus, chip, wait_ms);
        let _: Vec<(u8, &[u8], u16)> = commands.iter().map(|each: &InitCommand| (each.command, each.data, each.delay_ms)).collect();
    }
    if let Some(Gpio { clock, hsync, vsync, de, red, green, blue, data, reset, enable, backlight, init_select, init_clock, init_data, init_dc, .. }) = panel.gpio {
        let _: (u8, [&[u8]; 4], [Option<u8>; 6]) = (clock, [red, green, blue, data], [hsync, vsync, de, reset, enable, backlight]);
        let _: [Option<u8>; 4] = [init_select, init_clock, init_data, init_dc];
    }
}

fn constants() {
    [VGA, WITH_INIT, WAIVED, MODULE, CHOSEN, ZEPHYR].into_iter().for_each(fields);
    let _ = [InitBus::Spi3Wire, InitBus::Spi4Wire, InitBus::I2c(0x3C)];
    let _ = [Rule::NeverHold("", Level::High), Rule::Other("")];
    let _ = (Action::Init, Basis::Unverified, [Bus::Edp(1), Bus::Dsi(2)], Rating::<Hertz>::BLANK);
    let _ = [ColorOrder::Rgb, ColorOrder::Bgr, ColorOrder::Grb, ColorOrder::Brg];
    assert_eq!(CHOSEN.color_order.sort([1, 2, 3]), [3, 2, 1]);
    assert_eq!((WAIVED.waivers[0].symbol, WAIVED.timing.pixel_clock.hz()), ("1/tCLK", 16_000_000));
    assert_eq!(WITH_INIT.gpio.map(|gpio| gpio.red), Some(&[11, 12, 13, 14, 0][..]));
    assert_eq!(MODULE.init.map(|init| (init.bus, init.commands[0].data)), Some((InitBus::I2c(0x3C), &[1, 2][..])));
    assert_eq!(MODULE.timing, VGA.timing);
}

fn diagnostic(diagnostic: &Diagnostic) {
    let _: (bool, &str, &[String], String) = (diagnostic.is_error(), diagnostic.message(), diagnostic.hints(), diagnostic.to_string());
    let _: (Option<&str>, [Option<usize>; 2]) = (diagnostic.file(), [diagnostic.line(), diagnostic.column()]);
}

fn generating() -> Result<(), Error> {
    let board = r#"(format: 1, name: "kiosk", panel: "TCG104VGLABANN")"#;
    let output = Generator::new().panel_text("kiosk.ron", board).target("edid").render()?;
    assert_eq!((output.files()[0].name(), output.files()[0].bytes().len()), ("kiosk.bin", 128));
    let error = Generator::new().panel_text("bad.ron", "(format: 1, pannel: 3)").render().unwrap_err();
    error.diagnostics().iter().for_each(diagnostic);
    assert_eq!(error.diagnostics()[0].line(), Some(1));
    Ok(())
}

fn solving() -> Result<(), Error> {
    let board = PanelSource::named("TCG104VGLABANN").choice("controller", "ice40").choice("source-clock", "12MHz");
    let solution: Solution = solve::solve(&board)?;
    assert_eq!((solution.part(), solution.controller()), ("TCG104VGLABANN", Some("ice40")));
    assert_eq!((solution.timing().pixel_clock.hz(), solution.source_clock()), (25_125_000, Some(Hertz::new(12_000_000))));
    assert!(solution.settings().any(|setting| setting == ("DIVF", 66)));
    let _: (Mode, [Vec<String>; 2], Vec<Diagnostic>) = (solution.mode(), [solution.waived(), solution.assumptions()], solution.warnings());
    for margin in solution.margins() {
        let margin: Margin<'_> = margin;
        let _: (&str, Quantity, Relation, bool) = (margin.symbol(), margin.quantity(), margin.relation(), margin.is_approximate());
        let _: [i64; 3] = [margin.bound(), margin.value(), margin.margin()];
    }
    let Framebuffer { bits_per_pixel, bytes, mean_bytes_per_second, peak_bytes_per_second, .. } = solution.framebuffers()[1];
    assert_eq!((bits_per_pixel, bytes, peak_bytes_per_second), (16, 614_400, 50_250_000));
    assert!(mean_bytes_per_second < peak_bytes_per_second);
    Ok(())
}

fn checking() -> Result<(), Error> {
    let report: check::Report = check::judge(&PanelSource::named("TCG075VGLDA"), &Configuration::from_file("config.txt"))?;
    assert!(!report.is_legal() && report.to_string().contains("TVs"));
    report.warnings().iter().for_each(diagnostic);
    let verdict: &check::Verdict = &report.verdicts()[0];
    let _: (Option<&str>, bool, [&[String]; 2]) = (verdict.name(), verdict.is_legal(), [verdict.waived(), verdict.not_judged()]);
    assert_eq!((verdict.timing().v.back_porch, verdict.nearest().map(|timing| timing.v.back_porch)), (33, Some(32)));
    assert_eq!(verdict.changes(), ["dtparam=vfp=11", "dtparam=vbp=32"]);
    let violation: &check::Violation = &verdict.violations()[0];
    let _: [&str; 4] = [violation.subject(), violation.found(), violation.required(), violation.symptom()];
    assert_eq!(violation.symbol(), Some("TVs"));

    let modeline = "Modeline \"a\" 20 640 656 752 800 480 491 493 525";
    let found: check::Acceptances = check::accepting(&Configuration::from_bytes("xorg.conf", modeline).timing("a").clock("25.18MHz"))?;
    let panel: &Acceptance = found.panels().find(|panel| panel.part() == "TCG104VGLABANN").unwrap();
    let _: (Mode, Timing, &[String], &[Diagnostic], String) = (panel.mode(), panel.timing(), panel.differences(), found.warnings(), found.to_string());
    Ok(())
}

fn comparing() -> Result<(), Error> {
    let in_use = PanelSource::named("THG057VG1AC");
    let comparison: Comparison = diff::compare(&in_use, &PanelSource::from_text("b.ron", r#"(format: 1, panel: "TCG075VGLDA")"#))?;
    assert_eq!(comparison.verdict(), diff::Verdict::No);
    let _: (&str, &[String], bool) = (comparison.b_part(), comparison.not_compared(), comparison.timing_is_legal());
    let _: (Option<Timing>, &[Diagnostic], String) = (comparison.shared_timing(), comparison.warnings(), comparison.to_string());
    let worst: &Point = &comparison.points()[0];
    assert_eq!((worst.severity(), worst.topic(), worst.subject(), worst.pins()), (Severity::Damages, Topic::Pinout, "pin 33", &[33][..]));
    let _: ([Option<&str>; 2], &[String]) = ([worst.a(), worst.b()], worst.notes());
    let _ = [diff::Verdict::Maybe, diff::Verdict::Yes];
    let _ = [Severity::Fails, Severity::Depends, Severity::Unknown, Severity::Harmless, Severity::Same];
    let _ = [Topic::Connector, Topic::Supplies, Topic::LogicLevels, Topic::Edges, Topic::Backlight];
    let _ = [Topic::Interface, Topic::Timing, Topic::Outline, Topic::Temperature, Topic::Humidity];
    let ranking: diff::Ranking = diff::replacements(&in_use)?;
    let _: (&[Comparison], &[Diagnostic], String) = (ranking.candidates(), ranking.warnings(), ranking.to_string());
    Ok(())
}

fn importing() -> Result<(), Error> {
    let table = "Item,Symbol,Min,Typ,Max,Unit\nClock frequency,fclk,8,9,12,MHz\nHorizontal period,Th,490,525,605,DCLK\nVertical period,Tv,275,288,335,H\n";
    let importer = Importer::from_bytes("table.csv", table).part("MY043").resolution(480, 272);
    let imported: Imported = importer.progress(|_: &str| ()).with_review().run()?;
    let _: Vec<Diagnostic> = imported.warnings();
    assert!(imported.review().is_some_and(|page| page.contains("MY043")));
    let file: &PanelFile = &imported.files()[0];
    assert!(file.name() == "my043.ron" && file.is_usable());
    file.diagnostics().iter().for_each(diagnostic);
    std::fs::write(file.name(), file.text()).unwrap();
    assert_eq!(Importer::from_file("config.txt").clock_hz(25_000_000).run()?.files().len(), 1);
    assert!(Importer::from_modeline("9 480 482 523 525 272 274 284 286").compatible("no,such").pages(1..=2).run().is_err());

    let code = "void start(void) { WriteComm(0x11); Delay(120); WriteComm(0x29); }";
    let init: ImportedInit = InitImporter::from_bytes("vendor.c", code).bus(InitBus::Spi4Wire).chip("X1").sequence("start").run()?;
    assert!(init.text().contains("(command: 0x11, delay_ms: 120),") && init.warnings().is_empty());
    let _: Vec<Diagnostic> = init.add_to(file.name())?;
    let _: Vec<Diagnostic> = init.replace_in(PathBuf::from(file.name()))?;
    assert!(InitImporter::from_file("missing.c").lines(1..=2).run().is_err());
    Ok(())
}

fn main() -> Result<(), Error> {
    constants();
    hals::convert();
    generating()?;
    solving()?;
    checking()?;
    comparing()?;
    importing()
}
