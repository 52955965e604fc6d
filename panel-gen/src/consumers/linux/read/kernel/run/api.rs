//! The kernel's functions, as far as a panel driver needs them.

use panel_core::InitBus;
use panel_import::syntax::cpp::Token;
use panel_import::syntax::machine::{Call, CellId, Library, Machine, Value};
use panel_import::syntax::place::{Fault, excerpt};

use super::{Link, constants, packets};
use crate::consumers::read::timeline::Event;

const MAX_EVENTS: usize = 20_000;
const ABSENT: Value<'static> = Value::Number(-22);
const MODE: [&str; 9] = [
    "clock",
    "hdisplay",
    "hsync_start",
    "hsync_end",
    "htotal",
    "vdisplay",
    "vsync_start",
    "vsync_end",
    "vtotal",
];
/// A function that starts so may reach the panel, and must be known.
const BUSES: [&str; 7] = [
    "mipi_dsi_",
    "mipi_dbi_",
    "spi_",
    "i2c_",
    "regmap_",
    "gpiod_set",
    "pwm_",
];
/// Of those, these do not.
const SILENT: [&str; 5] = [
    "mipi_dsi_attach",
    "mipi_dsi_detach",
    "spi_setup",
    "spi_get_device_id",
    "gpiod_set_consumer_name",
];
/// Any other function may be in a file that is not at hand, and send commands from there.
const HARMLESS: [&str; 20] = [
    "drm_",
    "devm_",
    "dev_",
    "device_",
    "of_",
    "backlight_",
    "regulator_",
    "gpiod_",
    "mutex_",
    "pm_",
    "put_",
    "kfree",
    "mem",
    "sysfs_",
    "debugfs_",
    "snprintf",
    "WARN",
    "BUG",
    "BUILD_BUG",
    "videomode_",
];
/// The calls with which a driver takes a second link.
const SECOND_LINK: [&str; 4] = [
    "of_find_mipi_dsi_host_by_node",
    "of_find_mipi_dsi_device_by_node",
    "mipi_dsi_device_register_full",
    "devm_mipi_dsi_device_register_full",
];

pub(super) struct Kernel<'a> {
    pub compatible: String,
    pub match_data: Value<'a>,
    /// The `mipi_dsi_device` or the `spi_device`.
    pub device: CellId,
    /// The panel, and its functions.
    pub panel: Option<(Value<'a>, Value<'a>)>,
    pub bus: Option<InitBus>,
    /// As it is at the first command.
    pub link: Option<Link>,
    pub modes: Vec<[i64; 9]>,
    pub events: Vec<Event>,
    pub warnings: Vec<Fault>,
    driver_data: Value<'a>,
    backlight_data: Value<'a>,
}

impl<'a> Kernel<'a> {
    pub fn new(machine: &mut Machine<'a>, at: Token, is_dsi: bool) -> Self {
        let memory = &mut machine.memory;
        let (device, node) = (memory.add(Value::Number(0)), memory.add(Value::Unknown(at)));
        let inner = memory.field(device, "dev");
        let of_node = memory.field(inner, "of_node");
        memory.put(of_node, Value::Pointer(node, 0));
        Self {
            compatible: String::new(),
            match_data: Value::Number(0),
            device,
            panel: None,
            bus: is_dsi.then_some(InitBus::Dsi),
            link: None,
            modes: Vec::new(),
            events: Vec::new(),
            warnings: Vec::new(),
            driver_data: Value::Number(0),
            backlight_data: Value::Number(0),
        }
    }

    pub fn read_link(&self, machine: &mut Machine<'a>) -> Link {
        let mut field = |name| machine.memory.member(&Value::Pointer(self.device, 0), name);
        let [lanes, format, flags] =
            ["lanes", "format", "mode_flags"].map(|name| field(name)?.number()?.try_into().ok());
        let is_compressed = matches!(field("dsc"), Some(Value::Pointer(..)));
        Link {
            lanes,
            format,
            flags,
            is_compressed,
        }
    }

    fn warn(&mut self, call: &Call<'a>, machine: &Machine<'a>, message: &str) {
        if self.warnings.is_empty() {
            self.warnings.push(machine.files.fault(call.at, message));
        }
    }

    /// Supplies, pins and waits.
    fn power(
        &mut self,
        call: &Call<'a>,
        machine: &mut Machine<'a>,
    ) -> Result<Option<Value<'a>>, Fault> {
        let name = call
            .name
            .trim_start_matches("devm_")
            .trim_end_matches("_optional")
            .trim_end_matches("_cansleep");
        let memory = &mut machine.memory;
        let event = match (name, &call.arguments[..]) {
            ("gpiod_get" | "gpiod_get_index" | "regulator_get", [_, name, ..]) => {
                return Ok(Some(Value::Pointer(memory.add(name.clone()), 0)));
            }
            ("regulator_bulk_get" | "regulator_bulk_get_const", [_, _, supplies, copy @ ..]) => {
                for supply in memory.cells_from(supplies).to_vec() {
                    let [name, consumer] =
                        ["supply", "consumer"].map(|name| memory.field(supply, name));
                    memory.put(consumer, Value::Pointer(name, 0));
                }
                copy.first()
                    .and_then(|it| memory.target(it))
                    .into_iter()
                    .for_each(|copy| memory.put(copy, supplies.clone()));
                return Ok(Some(Value::Number(0)));
            }
            (
                "regulator_bulk_enable" | "regulator_bulk_disable",
                [Value::Number(count), supplies],
            ) => {
                let mut supplies = memory.cells_from(supplies).to_vec();
                supplies.truncate((*count).try_into().unwrap_or(0));
                if name.ends_with("disable") {
                    supplies.reverse();
                }
                for supply in supplies {
                    let name = Value::Pointer(machine.memory.field(supply, "supply"), 0);
                    self.events
                        .push(Event::Supply(named(&name, call, machine)?));
                }
                return Ok(Some(Value::Number(0)));
            }
            ("regulator_enable" | "regulator_disable", [supply]) => {
                Event::Supply(named(supply, call, machine)?)
            }
            // An optional pin that the driver never asks for is `NULL`, which the kernel takes.
            ("gpiod_set_value" | "gpiod_direction_output", [Value::Number(0), _]) => {
                return Ok(Some(Value::Number(0)));
            }
            ("gpiod_set_value" | "gpiod_direction_output", [pin, level]) => {
                let level = level
                    .number()
                    .ok_or_else(|| machine.not_known(level, call.at))?;
                Event::Pin(named(pin, call, machine)?, level != 0)
            }
            ("msleep" | "mdelay", [time]) | ("mipi_dsi_msleep", [_, time]) => {
                wait(time, 1000, call, machine)?
            }
            ("udelay" | "fsleep" | "usleep_range", [time, ..])
            | ("mipi_dsi_usleep_range", [_, time, _]) => wait(time, 1, call, machine)?,
            ("ssleep", [time]) => wait(time, 1_000_000, call, machine)?,
            _ => return Ok(None),
        };
        self.events.push(event);
        Ok(Some(Value::Number(0)))
    }

    /// Memory, devices and the panel's own objects.
    fn object(
        &mut self,
        call: &Call<'a>,
        machine: &mut Machine<'a>,
    ) -> Result<Option<Value<'a>>, Fault> {
        let memory = &mut machine.memory;
        let pointer = |cell: Option<CellId>| {
            cell.map_or(Value::Unknown(call.at), |cell| Value::Pointer(cell, 0))
        };
        let size = |bytes: i64| Value::Allocated(bytes.try_into().unwrap_or(0));
        Ok(Some(match (call.name, &call.arguments[..]) {
            ("ARRAY_SIZE", [array @ Value::Pointer(..)]) => {
                Value::Number(memory.cells_from(array).len() as i64)
            }
            ("container_of", [member, Value::Type(kind), _]) => pointer(
                memory
                    .target(member)
                    .and_then(|it| memory.container(it, kind)),
            ),
            ("devm_kzalloc" | "devm_kmalloc", [_, Value::Number(bytes), _])
            | ("kzalloc" | "kmalloc", [Value::Number(bytes), _]) => size(*bytes),
            ("devm_kcalloc", [_, Value::Number(count), Value::Number(each), _]) => {
                size(count.saturating_mul(*each))
            }
            ("IS_ERR" | "IS_ERR_OR_NULL", [value]) => Value::Number(
                value
                    .number()
                    .is_some_and(|it| it < 0 || (it == 0 && call.name != "IS_ERR"))
                    .into(),
            ),
            (
                "of_match_ptr" | "PTR_ERR" | "ERR_PTR" | "likely" | "unlikely" | "WARN_ON",
                [value],
            ) => value.clone(),
            ("IS_ENABLED" | "regulator_is_supported_voltage", _) => Value::Number(1),
            (
                "of_device_get_match_data" | "device_get_match_data" | "spi_get_device_match_data",
                _,
            ) => self.match_data.clone(),
            ("of_device_is_compatible" | "device_is_compatible", [_, name]) => {
                Value::Number((name.text().as_ref() == Some(&self.compatible)).into())
            }
            ("strcmp", [Value::Text(a), Value::Text(b)]) => Value::Number(a.cmp(b) as i64),
            ("to_mipi_dsi_device" | "to_spi_device", _) => Value::Pointer(self.device, 0),
            ("mipi_dsi_set_drvdata" | "spi_set_drvdata" | "dev_set_drvdata", [_, data]) => {
                std::mem::replace(&mut self.driver_data, data.clone())
            }
            ("mipi_dsi_get_drvdata" | "spi_get_drvdata" | "dev_get_drvdata", _) => {
                self.driver_data.clone()
            }
            ("bl_get_data", _) => self.backlight_data.clone(),
            (
                "devm_backlight_device_register" | "backlight_device_register",
                [.., data, _, properties],
            ) => {
                let (device, given) = (memory.add(Value::Number(0)), memory.target(properties));
                let own = memory.field(device, "props");
                given.map_or(Ok(()), |given| machine.copy(own, given, call.at))?;
                self.backlight_data = data.clone();
                Value::Pointer(device, 0)
            }
            ("drm_panel_init", [panel, device, functions, ..]) => {
                if let Some(own) = memory.target(panel).map(|panel| memory.field(panel, "dev")) {
                    memory.put(own, device.clone());
                }
                self.panel = Some((panel.clone(), functions.clone()));
                Value::Number(0)
            }
            (
                "devm_drm_panel_alloc",
                [
                    device,
                    Value::Type(kind),
                    Value::Unknown(member),
                    functions,
                    _,
                ],
            ) => {
                let whole = machine.allocate(kind, call.at, self)?;
                let panel =
                    Value::Pointer(machine.memory.field(whole, machine.files.text(*member)), 0);
                let arguments = vec![panel, device.clone(), functions.clone()];
                self.object(
                    &Call {
                        name: "drm_panel_init",
                        arguments,
                        ..*call
                    },
                    machine,
                )?;
                Value::Pointer(whole, 0)
            }
            ("drm_mode_duplicate" | "drm_connector_helper_get_modes_fixed", [_, mode]) => {
                let figures = MODE.map(|name| {
                    memory
                        .member(mode, name)
                        .and_then(|it| it.number())
                        .unwrap_or(0)
                });
                self.modes
                    .extend((self.modes.len() < MAX_EVENTS).then_some(figures));
                Value::Success(call.at)
            }
            ("mipi_dbi_spi_init", [_, _, data_or_command]) => {
                let has_pin = matches!(data_or_command, Value::Pointer(..));
                self.bus = Some(if has_pin {
                    InitBus::Spi4Wire
                } else {
                    InitBus::Spi3Wire
                });
                Value::Number(0)
            }
            _ => return Ok(None),
        }))
    }

    fn unknown(&mut self, call: &Call<'a>, machine: &mut Machine<'a>) -> Result<Value<'a>, Fault> {
        let (name, shown) = (call.name, excerpt(call.name));
        let refused = |message: String| Err(machine.files.fault(call.at, message));
        let is_read = ["_read", "_get_", "return_packet_size"]
            .iter()
            .any(|it| name.contains(it));
        let is_on_bus = BUSES.iter().any(|it| name.starts_with(it)) && !SILENT.contains(&name);
        if SECOND_LINK.contains(&name) {
            return refused("the panel has two DSI links, or stands behind a bridge".to_owned());
        } else if name.contains("compression_mode") || name.contains("picture_parameter_set") {
            return refused("the panel takes a compressed stream (DSC)".to_owned());
        } else if is_on_bus && !is_read {
            return refused(format!(
                "what `{shown}` sends is no command that an init sequence holds"
            ));
        } else if is_on_bus {
            self.warn(
                call,
                machine,
                "the driver also reads from the panel, which is left out",
            );
        } else if !SILENT.contains(&name)
            && !HARMLESS.iter().any(|it| name.starts_with(it))
            && call
                .arguments
                .iter()
                .any(|it| !matches!(it, Value::Unknown(_) | Value::Success(_)))
        {
            return refused(format!("what `{shown}` does is not known"));
        } else if name.contains("property_") {
            let is_flag = name.ends_with("_bool") || name.ends_with("_present");
            return Ok(if is_flag { Value::Number(0) } else { ABSENT });
        }
        machine.forget_what_may_be_filled(call);
        Ok(Value::Success(call.at))
    }
}

/// The name that a supply or a pin was asked for by.
fn named<'a>(handle: &Value<'a>, call: &Call<'a>, machine: &Machine<'a>) -> Result<String, Fault> {
    let name = machine
        .memory
        .target(handle)
        .and_then(|cell| machine.memory.get(cell).text());
    name.ok_or_else(|| {
        machine
            .files
            .fault(call.at, "the name of this supply or pin is not known")
    })
}

fn wait<'a>(
    time: &Value<'a>,
    unit_us: u64,
    call: &Call<'a>,
    machine: &Machine<'a>,
) -> Result<Event, Fault> {
    let count = time.number().and_then(|it| u64::try_from(it).ok());
    Ok(Event::Wait(
        count
            .ok_or_else(|| machine.not_known(time, call.at))?
            .saturating_mul(unit_us),
    ))
}

impl<'a> Library<'a> for Kernel<'a> {
    fn constant(&self, name: &str) -> Option<i64> {
        constants::value(name)
    }

    fn is_idle(&self, name: &str) -> bool {
        let logs = [
            "dev_err",
            "dev_warn",
            "dev_info",
            "dev_dbg",
            "dev_notice",
            "pr_",
            "printk",
            "DRM_DE",
            "DRM_ERROR",
            "drm_dbg",
            "drm_err",
        ];
        logs.iter().any(|log| name.starts_with(log))
    }

    fn call(&mut self, call: &Call<'a>, machine: &mut Machine<'a>) -> Result<Value<'a>, Fault> {
        if self.events.len() > MAX_EVENTS {
            return Err(machine.files.fault(
                call.at,
                format!("the driver takes more than {MAX_EVENTS} steps"),
            ));
        }
        let numbers: Option<Vec<i64>> = call.arguments.iter().map(Value::number).collect();
        if let Some(number) = numbers.and_then(|numbers| constants::compute(call.name, &numbers)) {
            return Ok(Value::Number(number));
        }
        if let Some(command) = packets::command(call, machine)? {
            if self.link.is_none() {
                self.link = Some(self.read_link(machine));
            }
            self.events.push(Event::Command(command));
            return Ok(Value::Number(0));
        }
        match self.power(call, machine)? {
            Some(value) => Ok(value),
            None => self
                .object(call, machine)?
                .map_or_else(|| self.unknown(call, machine), Ok),
        }
    }
}
