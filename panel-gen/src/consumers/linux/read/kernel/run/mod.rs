//! Runs a panel driver as Linux would, for each of its compatibles, and keeps what it does.
//!
//! Linux calls `probe`, then `prepare` and `enable` to light the panel, and `disable` and
//! `unprepare` to switch it off. Every optional supply and pin is taken to be there, and every
//! optional property of the tree to be absent.

mod api;
mod constants;
mod packets;

use panel_core::InitBus;
use panel_import::syntax::cpp::{Token, Unit};
use panel_import::syntax::machine::{CellId, Machine, Value};
use panel_import::syntax::place::Fault;

use self::api::Kernel;
use crate::consumers::read::timeline::Event;

/// No real driver has more.
const MAX_COMPATIBLES: usize = 64;

/// What a driver does for one compatible.
pub(super) struct Run {
    /// The clock in kHz, and the positions across and down, of each mode that it offers.
    pub modes: Vec<[i64; 9]>,
    pub bus: Option<InitBus>,
    pub link: Link,
    pub on: Vec<Event>,
    pub off: Result<Vec<Event>, Fault>,
    pub warnings: Vec<Fault>,
}

/// The fields of `struct mipi_dsi_device`.
#[derive(Default)]
pub(super) struct Link {
    pub lanes: Option<u32>,
    pub format: Option<u32>,
    /// With `MIPI_DSI_MODE_LPM` as it is when the first command is sent.
    pub flags: Option<u32>,
    pub is_compressed: bool,
}

/// A compatible, with the run of its driver.
type Named = (String, Result<Run, Fault>);

/// Each compatible of the file's DSI and SPI drivers.
pub(super) fn all(unit: &Unit) -> Result<Vec<Named>, Fault> {
    let mut machine = Machine::new(unit);
    let mut runs = Vec::new();
    for (structure, is_dsi) in [("mipi_dsi_driver", true), ("spi_driver", false)] {
        for driver in machine.globals_of(structure) {
            for index in 0..MAX_COMPATIBLES - runs.len() {
                machine.restart();
                let mut kernel = Kernel::new(&mut machine, driver, is_dsi);
                let Some(probe) = bind(&mut machine, &mut kernel, driver, index)? else {
                    break;
                };
                runs.push((
                    kernel.compatible.clone(),
                    run(&mut machine, kernel, &probe, driver),
                ));
            }
        }
    }
    Ok(runs)
}

/// Takes one entry of a driver's table of compatibles, and gives its `probe`.
fn bind<'a>(
    machine: &mut Machine<'a>,
    kernel: &mut Kernel<'a>,
    driver: Token,
    index: usize,
) -> Result<Option<Value<'a>>, Fault> {
    let driver = machine.global(machine.files.text(driver), kernel)?;
    let memory = &mut machine.memory;
    let mut entry = |driver: CellId| {
        let (inner, probe) = (
            memory.field(driver, "driver"),
            memory.field(driver, "probe"),
        );
        let table = memory.field(inner, "of_match_table");
        let entry = Value::Pointer(*memory.cells_from(&memory.get(table)).get(index)?, 0);
        kernel.compatible = memory
            .member(&entry, "compatible")?
            .text()
            .filter(|it| !it.is_empty())?;
        kernel.match_data = memory.member(&entry, "data")?;
        Some(memory.get(probe))
    };
    Ok(driver.and_then(&mut entry))
}

fn run<'a>(
    machine: &mut Machine<'a>,
    mut kernel: Kernel<'a>,
    probe: &Value<'a>,
    at: Token,
) -> Result<Run, Fault> {
    let result = machine.call(
        probe,
        vec![Value::Pointer(kernel.device, 0)],
        at,
        &mut kernel,
    )?;
    require_success(machine, &result, "probe", at)?;
    if kernel
        .events
        .iter()
        .any(|it| matches!(it, Event::Command(..)))
    {
        return Err(machine
            .files
            .fault(at, "the driver sends commands from `probe`"));
    }
    // A supply that `probe` switches on is on before all else.
    kernel.events.retain(|it| matches!(it, Event::Supply(_)));
    let Some((panel, functions)) = kernel.panel.clone() else {
        return Err(machine.files.fault(at, "its `probe` sets up no panel"));
    };
    let mut call = |names: &[&'a str], kernel: &mut Kernel<'a>| {
        for name in names {
            let connector = Value::Pointer(machine.memory.add(Value::Unknown(at)), 0);
            if let Some(function @ Value::Function(_)) = machine.memory.member(&functions, name) {
                let result = machine.call(&function, vec![panel.clone(), connector], at, kernel)?;
                require_success(machine, &result, name, at)?;
            }
        }
        Ok::<_, Fault>(std::mem::take(&mut kernel.events))
    };
    let on = call(&["get_modes", "prepare", "enable"], &mut kernel)?;
    let link = kernel.link.take().unwrap_or_default();
    let off = call(&["disable", "unprepare"], &mut kernel);
    Ok(Run {
        link: if link.flags.is_some() {
            link
        } else {
            kernel.read_link(machine)
        },
        modes: kernel.modes,
        bus: kernel.bus,
        on,
        off,
        warnings: kernel.warnings,
    })
}

fn require_success(
    machine: &Machine<'_>,
    result: &Value<'_>,
    function: &str,
    at: Token,
) -> Result<(), Fault> {
    let message = format!("its `{function}` fails without a device tree");
    match result.number() {
        Some(..0) => Err(machine.files.fault(at, message)),
        _ => Ok(()),
    }
}
