//! One set of named numbers, as a Verilog include file and as SystemVerilog and VHDL packages.

use panel_spec::Diagnostic;
use serde::Serialize;

use super::{wires, without_pragmas};
use crate::consumers::common::constants::{Constants, DelayUnit, Group};
use crate::page::{Page, template};

/// The largest plain integer that all three languages guarantee.
const INTEGER_MAX: i64 = i32::MAX as i64;

#[derive(Serialize)]
struct Parameters {
    groups: Vec<Group>,
    integer_max: i64,
}

pub(crate) fn verilog(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let parameters = parameters(page);
    let code = page.render(template!("parameters.vh.tera"), &parameters)?;
    Ok(without_pragmas(&code, "//"))
}

pub(crate) fn systemverilog(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let parameters = parameters(page);
    let code = page.render(template!("package.sv.tera"), &parameters)?;
    Ok(without_pragmas(&code, "//"))
}

pub(crate) fn vhdl(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let parameters = parameters(page);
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

fn parameters(page: &mut Page<'_>) -> Parameters {
    let panel = page.panel;
    let mut out = Constants::default();
    out.add_timing(panel);

    out.group("Levels between pulses. A signal that this mode does not read stays there.");
    for wire in wires(panel) {
        out.flag(&format!("{}_IDLE_HIGH", wire.name), wire.idle_high, "");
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

    out.add_facts(page);
    out.add_power(panel, DelayUnit::PixelClocks);

    let groups = out.finish(|value| {
        value.to_string().len() + if value > INTEGER_MAX { "64'd".len() } else { 0 }
    });
    Parameters {
        groups,
        integer_max: INTEGER_MAX,
    }
}

/// The width of a register that holds a value.
fn bits(value: u64) -> u32 {
    value.max(1).ilog2() + 1
}
