//! One set of named numbers, as a Verilog include file and as SystemVerilog and VHDL packages.

use panel_core::Microseconds;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::{wires, without_pragmas};
use crate::targets::constants::{Constants, Group};
use crate::targets::page::{Page, template};

/// The largest plain integer that all three languages guarantee.
const INTEGER_MAX: i64 = i32::MAX as i64;

/// The constants that the typed languages declare as a bit or a boolean.
const FLAGS: [&str; 9] = [
    "HSYNC_ACTIVE_HIGH",
    "VSYNC_ACTIVE_HIGH",
    "DE_ACTIVE_HIGH",
    "SAMPLE_ON_FALLING_EDGE",
    "USES_SYNCS",
    "USES_DE",
    "HSYNC_IDLE_HIGH",
    "VSYNC_IDLE_HIGH",
    "DE_IDLE_HIGH",
];

#[derive(Serialize)]
struct Parameters {
    groups: Vec<Group>,
    flags: [&'static str; FLAGS.len()],
    integer_max: i64,
}

pub(crate) fn verilog(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let code = page.render(template!("parameters.vh.tera"), &parameters(page.panel))?;
    Ok(without_pragmas(&code, "//"))
}

pub(crate) fn systemverilog(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let code = page.render(template!("package.sv.tera"), &parameters(page.panel))?;
    Ok(without_pragmas(&code, "//"))
}

pub(crate) fn vhdl(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let parameters = parameters(page.panel);
    if let Some(large) = parameters
        .groups
        .iter()
        .flat_map(|group| &group.constants)
        .find(|it| it.value > INTEGER_MAX)
    {
        let message = format!(
            "{} is {}, and a VHDL integer holds at most {INTEGER_MAX}",
            large.name, large.value
        );
        return Err(Diagnostic::error(message)
            .hint("the verilog and systemverilog targets give it 64 bits"));
    }
    Ok(without_pragmas(
        &page.render(template!("package.vhd.tera"), &parameters)?,
        "--",
    ))
}

fn parameters(panel: &Resolved) -> Parameters {
    let mut out = Constants::default();
    out.add_timing(panel);

    out.group("Levels between pulses. A signal that this mode does not read stays there.");
    for wire in wires(panel) {
        out.add::<bool>(&format!("{}_IDLE_HIGH", wire.name), wire.idle_high, "");
    }

    let power = &panel.power;
    let waits = power
        .on
        .iter()
        .chain(&power.off)
        .map(|wait| wait.min_wait)
        .chain([power.off_time]);
    let longest = waits.flatten().map(|wait| panel.clocks_in(wait)).max();
    out.group("Counter widths");
    out.add::<u32>(
        "H_COUNTER_BITS",
        bits((panel.timing.h.total() - 1).into()),
        "holds H_TOTAL - 1",
    );
    out.add::<u32>(
        "V_COUNTER_BITS",
        bits((panel.timing.v.total() - 1).into()),
        "holds V_TOTAL - 1",
    );
    out.add::<u32>(
        "POWER_COUNTER_BITS",
        longest.map(bits),
        "holds the longest minimum wait, in pixel clocks",
    );

    out.add_power(panel, "CLOCKS", |wait, is_minimum| {
        clocks(panel, wait, is_minimum) as i64
    });

    let groups = out.finish(|value| {
        value.to_string().len() + if value > INTEGER_MAX { "64'd".len() } else { 0 }
    });
    Parameters {
        groups,
        flags: FLAGS,
        integer_max: INTEGER_MAX,
    }
}

/// Rounds to the safe side: a minimum up, and a maximum down.
fn clocks(panel: &Resolved, wait: Microseconds, is_minimum: bool) -> u64 {
    if is_minimum {
        panel.clocks_in(wait)
    } else {
        u64::from(wait.us()) * u64::from(panel.timing.pixel_clock.hz()) / 1_000_000
    }
}

/// The width of a register that holds a value.
fn bits(value: u64) -> u32 {
    value.max(1).ilog2() + 1
}
