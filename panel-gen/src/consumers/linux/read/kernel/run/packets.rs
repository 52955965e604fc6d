//! The command that each of the kernel's DSI and DBI calls sends.

use panel_core::Packet;
use panel_import::syntax::machine::{Call, Machine, Value};
use panel_import::syntax::place::{Fault, excerpt};
use panel_spec::dcs::Dcs;
use panel_spec::init::InitCommand;

/// `None` if the call is none of those that write.
pub(super) fn command<'a>(
    call: &Call<'a>,
    machine: &Machine<'a>,
) -> Result<Option<InitCommand>, Fault> {
    let name = call
        .name
        .trim_end_matches("_multi")
        .trim_end_matches("_chatty");
    let arguments = call.arguments.get(1..).unwrap_or_default();
    let number = |value: &Value<'a>| {
        value
            .number()
            .ok_or_else(|| machine.not_known(value, call.at))
    };
    let each = |values: &[Value<'a>]| {
        values
            .iter()
            .map(|it| number(it).map(|it| it as u8))
            .collect::<Result<Vec<u8>, _>>()
    };
    let buffer = |pointer, length| machine.bytes(pointer, number(length)?, call.at);
    let bytes = match (name, arguments) {
        ("mipi_dsi_dcs_write_seq" | "mipi_dsi_generic_write_seq" | "mipi_dbi_command", all) => {
            each(all)?
        }
        ("mipi_dsi_dcs_write_var_seq" | "mipi_dsi_generic_write_var_seq", all) => each(all)?,
        ("mipi_dsi_dcs_write_buffer" | "mipi_dsi_generic_write", [pointer, length]) => {
            buffer(pointer, length)?
        }
        (
            "mipi_dsi_dcs_write" | "mipi_dbi_command_stackbuf" | "mipi_dbi_command_buf",
            [_, pointer, length],
        ) => [each(&arguments[..1])?, buffer(pointer, length)?].concat(),
        _ => {
            let Some(command) = helper(name) else {
                return Ok(None);
            };
            let mut bytes = vec![command.byte()];
            for argument in arguments {
                let [high, low] = (number(argument)? as u16).to_be_bytes();
                match command {
                    Dcs::Brightness if !name.ends_with("_large") => bytes.extend([low, high]),
                    Dcs::Brightness | Dcs::ColumnAddress | Dcs::PageAddress | Dcs::TearScanline => {
                        bytes.extend([high, low])
                    }
                    _ => bytes.push(low),
                }
            }
            bytes
        }
    };
    let empty = || {
        machine.files.fault(
            call.at,
            format!("this `{}` sends no command", excerpt(call.name)),
        )
    };
    let (&command, data) = bytes.split_first().ok_or_else(empty)?;
    let packet = if name.contains("generic") {
        Packet::Generic
    } else {
        Packet::Dcs
    };
    Ok(Some(InitCommand {
        packet: name.starts_with("mipi_dsi_").then_some(packet),
        ..InitCommand::new(command, data)
    }))
}

/// The command of a helper such as `mipi_dsi_dcs_exit_sleep_mode`.
fn helper(name: &str) -> Option<Dcs> {
    let name = name
        .strip_prefix("mipi_dsi_dcs_")?
        .trim_end_matches("_large");
    Dcs::named(&format!("MIPI_DCS_{}", name.to_ascii_uppercase()))
}
