//! A program written against the first release.
#![deny(warnings)]

use panel_core::*;
use panel_gen::{Error, File, Generator, Output};
use panel_macros::panel;

const LCD: Panel = panel!("tcg075vglda.ron");
// Its quad PSRAM draws a warning, which must not stop a crate that denies warnings.
const ESP: Panel = panel!(TCG104VGLABANN, controller = "esp32s3.ron", memory = "quad-psram");
const CHOSEN: Panel = panel!(
    TCG104VGLABANN-AN50, mode = "sync-de", resolution = "640x480", bus = "rgb666", clock = "24MHz",
    refresh = "57Hz", controller = "stm32h7-ltdc", source_clock = "25MHz", sample_edge = "rising",
    wiring = "rgb565", scan = "rotate-180", attach = "ltdc",
);
const VARIANT: Panel = panel!("every-field.ron", variant = "xvariant");
const BOARD: Panel = panel!("board.ron");

const MINE: Timing = Timing {
    pixel_clock: Hertz::new(25_180_000),
    h: Axis { active: 640, front_porch: 16, sync: 96, back_porch: 48 },
    v: Axis { active: 480, front_porch: 11, sync: 2, back_porch: 32 },
};
const _: () = LCD.assert_accepts(&MINE);

#[allow(unused_imports)]
use panel_core::{
    display_controller_config, embassy_ltdc_config, embedded_graphics_size, esp_hal_dpi_config,
    esp_hal_frame_timing, fugit_pixel_clock, fugit_refresh_rate,
};

fn fields(panel: Panel) {
    let _: (&str, [Option<&str>; 4]) = (panel.part, [panel.suffix, panel.vendor, panel.document, panel.needs_init]);
    let _: (Mode, Scan, [Option<Bus>; 2], &[&str]) = (panel.mode, panel.scan, [panel.bus, panel.wiring], panel.assumptions);
    let Polarity { hsync, vsync, de, sample_edge, .. } = panel.polarity;
    let (Active::Low | Active::High, Edge::Rising | Edge::Falling) = (hsync, sample_edge);
    let _: [bool; 3] = [vsync.is_high(), de.is_high(), panel.polarity.samples_on_falling_edge()];
    for Size { width, height, .. } in [panel.active_area, panel.outline].into_iter().flatten() {
        let _: [u32; 2] = [width.mm(), height.um()];
    }
    for Rating { min, typ, max } in [panel.operating_temperature, panel.storage_temperature] {
        let _: [Option<i16>; 3] = [min, typ, max].map(|value| value.map(Celsius::degrees));
    }
    for &Limit { symbol, text, basis, constraint, .. } in panel.limits {
        let Constraint { quantity, relation, bound, .. } = constraint;
        let _: (&str, &str, Basis, Relation) = (symbol, text, basis, relation);
        let _: (i64, [i8; 3]) = (bound.constant, [bound.front_porch, bound.sync, bound.back_porch]);
        let _: (Option<i64>, i64, i64) = (bound.fixed(), constraint.bound_for(&MINE), quantity.of(&MINE));
        let _: [bool; 2] = [constraint.holds(&MINE), quantity.is_vertical()];
    }
    for &Supply { name, voltage, current, rise, fall, .. } in panel.supplies {
        let _: (&str, Rating<Millivolts>, Rating<Microamps>, [Rating<Microseconds>; 2]) = (name, voltage, current, [rise, fall]);
    }
    let Power { on, off, off_time, .. } = panel.power;
    for &Step { action, min_wait, max_wait, min_frames, .. } in on.iter().chain(off) {
        let _: (Action, [Option<Microseconds>; 3], Option<u16>) = (action, [min_wait, max_wait, off_time], min_frames);
    }
    if let Some(Backlight { kind, count, current, voltage, start_voltage, frequency, supply, dimming, .. }) = panel.backlight {
        let _: (BacklightKind, Option<u8>, Rating<Microamps>, Rating<Millivolts>) = (kind, count, current, voltage);
        let _: (Option<Millivolts>, Rating<Hertz>, Option<Supply>) = (start_voltage, frequency, supply);
        let _: Vec<(i32, u32)> = dimming.iter().map(|point: &DimmingPoint| (point.control.mv(), point.current.ua())).collect();
    }
    for connector @ &Connector { name, part, pins, .. } in panel.connectors {
        let _: (&str, Option<&str>, Option<&Pin>) = (name, part, connector.pin("CK"));
        let _: Vec<(u16, &str, PinRole)> = pins.iter().map(|pin| (pin.number, pin.name, pin.role)).collect();
    }
    for &Strap { selects, pin, level, chosen, .. } in panel.straps {
        let _: (Setting, &str, Level, bool) = (selects, pin, level, chosen);
    }
    if let Some(Clocking { controller, source, settings, .. }) = panel.clocking {
        let _: (&str, Option<Hertz>) = (controller, source);
        let _: Vec<(&str, u32)> = settings.iter().map(|each: &ClockSetting| (each.name, each.value)).collect();
    }
}

fn kinds() {
    use Quantity::*;
    let _ = [PixelClock, LinePeriod, RefreshRate, DeWidth, VSyncToHSyncEnd];
    let _ = [HActive, HFrontPorch, HSync, HBackPorch, HSyncPlusBack, HBlanking, HTotal];
    let _ = [VActive, VFrontPorch, VSync, VBackPorch, VSyncPlusBack, VBlanking, VTotal];
    let _ = [Relation::AtLeast, Relation::AtMost, Relation::Exactly, Relation::MultipleOf].map(|r| Constraint::new(HSync, r, 1));
    let _ = [Basis::Printed, Basis::Provisional, Basis::Derived, Basis::Assumed, Basis::Corrected];
    let _ = [Mode::De, Mode::Sync, Mode::SyncDe].map(|mode| (mode.uses_syncs(), mode.uses_de()));
    let _ = [Scan::Normal, Scan::MirrorX, Scan::MirrorY, Scan::Rotate180].map(Setting::Scan);
    let _ = [Setting::Mode(Mode::De), Setting::Resolution(1, 1), Setting::SampleEdge(Edge::Rising), Setting::Other("")];
    let _ = [Setting::HSync, Setting::VSync, Setting::De].map(|setting| setting(Active::Low));
    let _ = [Level::Low, Level::High, Level::Open];
    let _ = [Action::Supply(""), Action::Signals, Action::Backlight, Action::High(""), Action::Low("")];
    let _ = [BacklightKind::LedStrings, BacklightKind::LedDriver, BacklightKind::Cfl];
    let _ = [LvdsMapping::Vesa24, LvdsMapping::Jeida24, LvdsMapping::Jeida18, LvdsMapping::Unknown].map(Bus::Lvds);
    let _ = [Bus::Rgb565, Bus::Rgb666, Bus::Rgb666Padded, Bus::Rgb888, Bus::Gray8].map(Setting::Bus);
    for bus in [Bus::SerialRgb888, Bus::SerialRgb888Delta, Bus::DualLvds(LvdsMapping::Vesa24)] {
        let _: [u8; 3] = [bus.bits_per_pixel(), bus.pixels_per_clock(), bus.clocks_per_pixel()];
        let _: (Option<LvdsMapping>, u64) = (bus.lvds_mapping(), bus.clock_hz(MINE.pixel_clock));
    }
    use PinRole as R;
    let _ = [R::Ground, R::Supply, R::Clock, R::HSync, R::VSync, R::De, R::Red(0), R::Green(0), R::Blue(0), R::Data(0)];
    let _ = [R::Lvds, R::Strap, R::Control, R::Anode, R::Cathode, R::LampHot, R::LampCold, R::NotConnected, R::Other];
    let _ = [R::BacklightSupply, R::BacklightGround, R::BacklightControl];
}

fn library() -> Result<(), Error> {
    let generator = Generator::new().panel("tcg075vglda.ron").target("c").template("names.txt.tera");
    let output: Output = generator.prefix("LCD").choice("mode", "sync-de").render()?;
    let files: &[File] = output.files();
    assert_eq!(files[0].name(), "tcg075vglda.h");
    assert!(files[1].text().starts_with("LCD 800 4 TCG075VGLDA Kyocera"), "{}", files[1].text());
    let _: (&[std::path::PathBuf], Vec<String>) = (output.inputs(), output.warnings());
    assert_eq!(output.write_to("out")?.len(), 2);
    let _: fn(&Generator) -> Result<Vec<std::path::PathBuf>, Error> = Generator::build;
    let error = Generator::default().panel("NOPE").render().unwrap_err();
    assert!(!error.is_finding());
    let _: Box<dyn std::error::Error + Send + Sync> = Box::new(error.clone());
    Ok(())
}

fn main() -> Result<(), Error> {
    [LCD, ESP, CHOSEN, VARIANT, BOARD].into_iter().for_each(fields);
    kinds();
    assert_eq!(LCD.timing, MINE);
    assert_eq!([MINE.h.blanking(), MINE.h.sync_start(), MINE.h.sync_end(), MINE.h.total()], [160, 656, 752, 800]);
    assert_eq!([MINE.clocks_per_frame(), MINE.framebuffer_bytes(16), LCD.framebuffer_bytes(8)], [420_000, 614_400, 307_200]);
    assert_eq!([LCD.refresh_rate(), MINE.refresh_rate()], [Millihertz::new(59_952); 2]);
    assert_eq!((Microseconds::new(1001).ms_ceil(), Micrometres::new(1500).mm()), (2, 2));
    assert_eq!(BOARD.clocking.and_then(|clocking| clocking.setting("PLLM")), Some(25));
    let fast = Timing { pixel_clock: Hertz::new(90_000_000), ..MINE };
    let Violation { limit, value, bound, .. } = LCD.check(&fast).unwrap_err();
    assert!(!LCD.accepts(&fast) && value > bound && limit.constraint.quantity == Quantity::PixelClock);
    library()
}
