//! The pins of a LovyanGFX device, and the commands that its panel class sends.

use panel_core::InitBus;
use panel_import::display::{
    FoundDisplay, FoundInit, FoundSequence, FoundTiming, Host, Signal, Unseen,
};
use panel_import::syntax::c::{Call, Expression, Program, Structure};
use panel_import::syntax::place::Fault;
use panel_import::{Content, vendor};
use panel_spec::board::Gpio;
use panel_spec::init::InitCommand;

use crate::consumers::read::c;
use crate::consumers::read::esp32::{self, PinNumber, RgbPins, pin_field};

/// `Panel_Device::init` holds the reset low, and then waits, for this long.
const RESET_MS: (u16, u16) = (8, 64);
/// The library's classes that have a table, each with whether it is a `Panel_ST7701_Base`.
const CLASSES: [(&str, bool); 3] = [
    ("Panel_ST7701_guition_esp32_4848S040", true),
    ("Panel_ST7701", true),
    ("Panel_GC9503", false),
];
const LIBRARY: &str = "in LovyanGFX's platforms/esp32s3/Panel_RGB.cpp";

/// Gives the structures with a field that are set up nearest to the bus.
type SetUp<'a, 'p> = &'a dyn Fn(&'static str) -> Vec<Structure<'p>>;

pub(super) fn complete<'p>(
    display: &mut FoundDisplay,
    content: &Content,
    bus: &Structure<'p>,
    set_up: SetUp<'_, 'p>,
) {
    // A touch controller and an SPI bus have pins of the same names.
    let is_other = |it: &Structure| {
        [
            "x_max", "pin_int", "pin_miso", "spi_host", "i2c_port", "freq",
        ]
        .iter()
        .any(|field| it.has(field))
    };
    let panel = set_up("panel_width").into_iter().next();
    let detail = set_up("pin_sclk").into_iter().find(|it| !is_other(it));
    let light = set_up("pin_bl").into_iter().next();
    let of = |structure: &Option<Structure>, field| {
        structure
            .as_ref()
            .map_or(Ok(None), |it| pin_field(it, field))
    };
    let gpio = rgb_pins(bus).and_then(|gpio| {
        let is_inverted = light
            .as_ref()
            .map(|light| light.is_set("invert", &[]))
            .transpose()?;
        Ok(Gpio {
            reset: of(&panel, "pin_rst")?,
            backlight: of(&light, "pin_bl")?,
            backlight_active_low: is_inverted.flatten().unwrap_or(false),
            init_select: of(&detail, "pin_cs")?,
            init_clock: of(&detail, "pin_sclk")?,
            init_data: of(&detail, "pin_mosi")?,
            ..gpio
        })
    });
    display.host = Host {
        controller: Some("esp32s3"),
        is_controller_assumed: false,
        ..esp32::host(Some(gpio))
    };
    esp32::take_named_pins(bus.program, &mut display.host);

    let source = format!("{}, as LovyanGFX sends it", content.file_name());
    let mut sequence = FoundSequence::new(source, Some(InitBus::Spi3Wire));
    if !matches!(of(&panel, "pin_rst"), Ok(None)) {
        sequence.pulse_reset(RESET_MS.0, RESET_MS.1);
    }
    let has_bus = !matches!(of(&detail, "pin_sclk"), Ok(None));
    display.init = match send(
        &mut sequence,
        content,
        bus.program,
        display.timing.as_ref().ok(),
    ) {
        true if has_bus => FoundInit::Sent(sequence),
        true => FoundInit::NoCommands(
            "with no `pin_sclk` in `config_detail`, LovyanGFX sends no commands".to_owned(),
        ),
        false if has_bus => FoundInit::NotStated,
        false => FoundInit::NoCommands("lgfx::Panel_RGB sends no commands".to_owned()),
    };
}

fn rgb_pins(bus: &Structure) -> Result<Gpio, Fault> {
    let line = |bit: usize| -> PinNumber {
        let field = format!("pin_d{bit}");
        pin_field(
            bus,
            &if bus.has(&field) {
                field
            } else {
                format!("pin_data.{bit}")
            },
        )
    };
    let [de, vsync, hsync, clock] =
        ["pin_henable", "pin_vsync", "pin_hsync", "pin_pclk"].map(|field| pin_field(bus, field));
    let data = (0..16).map(line).collect();
    RgbPins {
        de,
        vsync,
        hsync,
        clock,
        data,
    }
    .gpio(&bus.place())
}

/// Adds what the panel's class sends. False if it is not known to send anything.
fn send(
    sequence: &mut FoundSequence,
    content: &Content,
    program: &Program,
    timing: Option<&FoundTiming>,
) -> bool {
    let is_named = |class: &str| program.has_word(|word| word == class);
    let classes: Vec<_> = CLASSES
        .iter()
        .filter(|(class, _)| is_named(class))
        .collect();
    let mut own_lists = vendor::names(content);
    own_lists.retain(|name| name.contains("getInitCommands"));
    if classes.is_empty() && own_lists.is_empty() {
        return send_by_hand(sequence, content, program);
    }
    if classes.len() > 1 {
        let what = "the file names several panel classes, each with commands of its own".to_owned();
        sequence.send_unseen(Unseen {
            what,
            ..Unseen::default()
        });
        return true;
    }
    if is_named("Panel_ST7701_Base") || classes.iter().any(|(_, is_st7701)| *is_st7701) {
        timing
            .into_iter()
            .flat_map(st7701_settings)
            .for_each(|command| sequence.send(command));
    }
    if own_lists.is_empty() {
        own_lists.extend(
            classes
                .iter()
                .map(|(class, _)| format!("{class}::getInitCommands::list0")),
        );
    }
    for list in &own_lists {
        c::send_table(sequence, content, list, LIBRARY);
    }
    true
}

/// What `Panel_ST7701_Base` writes before any table: the line count, and the bus's polarities.
fn st7701_settings(timing: &FoundTiming) -> [InitCommand; 3] {
    let height = timing.v.active.typ;
    let pairs = (height >> 1) & 3;
    let lines = (height >> 3) + 1 + if pairs > 0 { 0x80 } else { 0 };
    let bit = |signal, level: bool, bit: u8| {
        u8::from(timing.levels[signal].known() == Some(level)) << bit
    };
    let control = bit(Signal::De, false, 0)
        | bit(Signal::ClockEdge, true, 1)
        | bit(Signal::HSync, true, 2)
        | bit(Signal::VSync, true, 3);
    [
        esp32::st7701_bank(0x10),
        InitCommand::new(0xC0, [lines, pairs].map(|value| value.to_le_bytes()[0])),
        InitCommand::new(0xC3, [control, 0x10, 0x08]),
    ]
}

/// An `init` of the file's own, which calls `command_list` and waits in between.
fn send_by_hand(sequence: &mut FoundSequence, content: &Content, program: &Program) -> bool {
    let mut calls = program.calls("command_list").unwrap_or_default();
    let Some(block) = calls.first().map(|first| program.block_around(first)) else {
        return false;
    };
    calls.extend(
        program
            .calls("delay")
            .unwrap_or_default()
            .into_iter()
            .filter(|call| block.contains(&call.position)),
    );
    calls.sort_by_key(|call| call.position);
    for call in &calls {
        let Call {
            name,
            position,
            arguments,
            ..
        } = call;
        let only = arguments
            .as_deref()
            .ok()
            .and_then(<[Expression]>::first)
            .filter(|_| block.contains(position));
        let ms = only.and_then(|only| u16::try_from(only.number().ok()?).ok());
        match (
            program.text(*name),
            ms,
            only.and_then(Expression::reference),
        ) {
            ("delay", Some(ms), _) => sequence.wait(ms),
            ("command_list", _, Some(list)) => {
                c::send_table(sequence, content, list, "not in this file")
            }
            _ => sequence.send_unseen(Unseen {
                what: "the panel class sends commands that cannot be followed".to_owned(),
                fault: Some(
                    program
                        .place(*name)
                        .fault("this call cannot be followed")
                        .into(),
                ),
                ..Unseen::default()
            }),
        }
    }
    true
}
