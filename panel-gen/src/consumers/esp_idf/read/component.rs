//! Runs the source of one of Espressif's DSI panel components, as an application would.
//!
//! That makes the panel, resets it, initialises it and switches its display on. It is taken to have
//! a reset pin, RGB order, and no commands of its own.

use panel_import::syntax::cpp::{Token, Unit};
use panel_import::syntax::machine::{Call, CellId, Library, Machine, Value};
use panel_import::syntax::place::{Fault, excerpt};
use panel_spec::dcs::{BGR_BIT, Dcs};
use panel_spec::init::InitCommand;

use crate::consumers::read::timeline::Event;

const MAX_EVENTS: usize = 20_000;
const RESET_PIN: i64 = 1;
/// What ESP-IDF's own DPI panel does for `init`, which sends no command.
const START_VIDEO: &str = "dpi_panel_init";

/// How the names of the functions start that send the panel nothing.
const HARMLESS: [&str; 7] = [
    "ESP_",
    "gpio_",
    "esp_lcd_panel_io_rx_param",
    "free",
    "assert",
    "mem",
    START_VIDEO,
];

const CONSTANTS: [(&str, i64); 11] = [
    ("NULL", 0),
    ("false", 0),
    ("true", 1),
    ("ESP_OK", 0),
    ("LCD_RGB_ELEMENT_ORDER_RGB", 0),
    ("LCD_RGB_ELEMENT_ORDER_BGR", 1),
    ("LCD_CMD_BGR_BIT", BGR_BIT as i64),
    ("LCD_CMD_ML_BIT", 1 << 4),
    ("LCD_CMD_MV_BIT", 1 << 5),
    ("portTICK_PERIOD_MS", 1),
    ("ESP_FAIL", -1),
];

/// What an application tells the component.
pub(super) struct Settings {
    pub lanes: u8,
    pub bits_per_pixel: u8,
    pub resolution: (u32, u32),
}

#[derive(Default)]
struct EspIdf {
    events: Vec<Event>,
}

/// What happens at power-on. `None` if the file is no such component.
pub(super) fn run(unit: &Unit, settings: &Settings) -> Option<Result<Vec<Event>, Fault>> {
    let is_maker = |token: &&Token| {
        let name = unit.files.text(**token);
        name.starts_with("esp_lcd_new_panel_") && name != "esp_lcd_new_panel_dpi"
    };
    let mut makers = unit.tokens.iter().filter(is_maker).peekable();
    makers.peek()?;
    let mut machine = Machine::new(unit);
    let maker = *makers.find(|name| machine.defines(unit.files.text(**name)))?;
    Some(start(&mut machine, maker, settings))
}

fn start(machine: &mut Machine<'_>, maker: Token, given: &Settings) -> Result<Vec<Event>, Fault> {
    let memory = &mut machine.memory;
    let [device, vendor, panel] = [(); 3].map(|()| memory.add(Value::Number(0)));
    let config = memory.add(Value::Unknown(maker));
    let handle = Value::Pointer(config, 0);
    let settings: [(CellId, &[&str], Value<'_>); 9] = [
        (
            config,
            &["video_timing", "h_size"],
            Value::Number(given.resolution.0.into()),
        ),
        (
            config,
            &["video_timing", "v_size"],
            Value::Number(given.resolution.1.into()),
        ),
        (device, &["reset_gpio_num"], Value::Number(RESET_PIN)),
        (
            device,
            &["bits_per_pixel"],
            Value::Number(given.bits_per_pixel.into()),
        ),
        (device, &["vendor_config"], Value::Pointer(vendor, 0)),
        (vendor, &["flags", "use_mipi_interface"], Value::Number(1)),
        (
            vendor,
            &["mipi_config", "lane_num"],
            Value::Number(given.lanes.into()),
        ),
        (vendor, &["mipi_config", "dsi_bus"], handle.clone()),
        (vendor, &["mipi_config", "dpi_config"], handle.clone()),
    ];
    for (record, path, value) in settings {
        let field = path
            .iter()
            .fold(record, |record, name| memory.field(record, name));
        memory.put(field, value);
    }
    let mut library = EspIdf::default();
    let arguments = vec![handle, Value::Pointer(device, 0), Value::Pointer(panel, 0)];
    let mut result = machine.call(
        &Value::Function(machine.files.text(maker)),
        arguments,
        maker,
        &mut library,
    )?;
    let panel = machine.memory.get(panel);
    for name in ["reset", "init", "disp_on_off"] {
        if let (Some(function @ Value::Function(_)), true) =
            (machine.memory.member(&panel, name), is_ok(&result))
        {
            result = machine.call(
                &function,
                vec![panel.clone(), Value::Number(1)],
                maker,
                &mut library,
            )?;
        }
    }
    match is_ok(&result)
        && library
            .events
            .iter()
            .any(|it| matches!(it, Event::Command(_)))
    {
        true => Ok(library.events),
        false => Err(machine.files.fault(
            maker,
            "the component does not start with its default settings",
        )),
    }
}

fn is_ok(result: &Value<'_>) -> bool {
    matches!(result, Value::Number(0) | Value::Success(_))
}

impl<'a> Library<'a> for EspIdf {
    fn constant(&self, name: &str) -> Option<i64> {
        let own = CONSTANTS
            .iter()
            .find(|(own, _)| *own == name)
            .map(|(_, value)| *value);
        own.or(Dcs::named(name).map(|command| command.byte().into()))
    }

    fn is_idle(&self, name: &str) -> bool {
        name.starts_with("ESP_LOG") || name == "printf"
    }

    fn call(&mut self, call: &Call<'a>, machine: &mut Machine<'a>) -> Result<Value<'a>, Fault> {
        let refused = |message: &str| {
            Err(machine
                .files
                .fault(call.at, format!("`{}` {message}", excerpt(call.name))))
        };
        let event = match (call.name, &call.arguments[..]) {
            _ if self.events.len() > MAX_EVENTS => return refused("is called too often"),
            ("BIT", [Value::Number(index @ 0..63)]) => return Ok(Value::Number(1 << index)),
            ("pdMS_TO_TICKS", [ms]) => return Ok(ms.clone()),
            ("calloc", [Value::Number(count), Value::Number(each)]) => {
                return Ok(Value::Allocated(
                    count.saturating_mul(*each).try_into().unwrap_or(0),
                ));
            }
            ("ESP_RETURN_ON_FALSE" | "ESP_GOTO_ON_FALSE", [Value::Number(0), ..]) => {
                return refused("fails with the default settings");
            }
            ("ESP_RETURN_ON_ERROR" | "ESP_GOTO_ON_ERROR", [result, ..]) if !is_ok(result) => {
                return refused("fails with the default settings");
            }
            ("esp_lcd_new_panel_dpi", [_, _, result]) => {
                let panel = machine.memory.add(Value::Number(0));
                let init = machine.memory.field(panel, "init");
                machine.memory.put(init, Value::Function(START_VIDEO));
                machine
                    .memory
                    .target(result)
                    .into_iter()
                    .for_each(|it| machine.memory.put(it, Value::Pointer(panel, 0)));
                return Ok(Value::Number(0));
            }
            (
                "esp_lcd_panel_io_tx_param",
                [
                    _,
                    Value::Number(command @ 0..=255),
                    data,
                    Value::Number(length @ 0..),
                ],
            ) => {
                let bytes = machine.bytes(data, *length, call.at)?;
                Event::Command(InitCommand::new(*command as u8, bytes))
            }
            ("gpio_set_level", [Value::Number(RESET_PIN), Value::Number(level)]) => {
                Event::Level("reset".to_owned(), *level != 0)
            }
            ("vTaskDelay", [Value::Number(ms @ 0..)]) => {
                Event::Wait(ms.cast_unsigned().saturating_mul(1000))
            }
            ("esp_rom_delay_us", [Value::Number(us @ 0..)]) => Event::Wait(us.cast_unsigned()),
            ("esp_lcd_panel_io_tx_param" | "gpio_set_level" | "vTaskDelay", _) => {
                return refused("has an argument whose value is not known");
            }
            (name, _) if !HARMLESS.iter().any(|it| name.starts_with(it)) => {
                return refused("may send what is not known");
            }
            _ => {
                machine.forget_what_may_be_filled(call);
                return Ok(Value::Success(call.at));
            }
        };
        self.events.push(event);
        Ok(Value::Number(0))
    }
}
