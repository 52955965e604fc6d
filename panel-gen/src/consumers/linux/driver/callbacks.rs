//! The statements of the driver's callbacks, and of its two sequences.

use panel_core::Packet;
use panel_spec::dcs::Dcs;
use panel_spec::init::InitCommand;
use serde::Serialize;

use super::super::delays::milliseconds;
use super::Driver;
use super::plan::Action;

/// The kernel's rule: `msleep` oversleeps a shorter wait by too much.
const LEAST_FOR_MSLEEP_US: u64 = 20_000;

#[derive(Serialize)]
pub(super) struct Callback {
    name: &'static str,
    uses_context: bool,
    uses_result: bool,
    /// Indented. It ends with the last `return`.
    body: String,
}

/// A member of the driver's struct, from a property's name and `supply` or `gpio`.
pub(super) fn member(property: &str, kind: &str) -> String {
    format!("{}_{kind}", property.replace('-', "_"))
}

/// The name and the arguments of the call that waits so long.
fn sleep(microseconds: u64) -> (&'static str, String) {
    if microseconds >= LEAST_FOR_MSLEEP_US {
        return ("msleep", milliseconds(microseconds).to_string());
    }
    let slack = (microseconds / 10).max(10);
    (
        "usleep_range",
        format!("{microseconds}, {}", microseconds + slack),
    )
}

impl Driver<'_> {
    /// Whether a rail comes on in one callback, and goes off in another than its counterpart. After a
    /// failure, Linux may call only one of the two, so the driver must remember the rail's state.
    pub(super) fn is_guarded(&self, rail: usize) -> bool {
        self.plan.prepare.contains(&Action::SupplyOn(rail))
            != self.plan.unprepare.contains(&Action::SupplyOff(rail))
    }

    /// Those that have anything to do.
    pub(super) fn callbacks(&self) -> Vec<Callback> {
        let plan = &self.plan;
        // These are off already, unless `disable` was skipped.
        let skipped = plan.disable.iter().copied();
        let skipped =
            skipped.filter(|it| matches!(it, Action::SupplyOff(rail) if self.is_guarded(*rail)));
        let unprepare: Vec<Action> = skipped.chain(plan.unprepare.iter().copied()).collect();
        let all = [
            ("prepare", &plan.prepare),
            ("enable", &plan.enable),
            ("disable", &plan.disable),
            ("unprepare", &unprepare),
        ];
        let callback = |(name, actions): (&'static str, &Vec<Action>)| Callback {
            name,
            uses_context: actions.iter().any(|it| !matches!(it, Action::Wait(_))),
            uses_result: actions
                .iter()
                .any(|it| matches!(it, Action::SupplyOn(_) | Action::Init)),
            body: self.body(actions),
        };
        all.into_iter()
            .filter(|(_, actions)| !actions.is_empty())
            .map(callback)
            .collect()
    }

    fn body(&self, actions: &[Action]) -> String {
        let mut lines: Vec<String> = Vec::new();
        // What undoes the actions so far, and the labels at which a failure joins that.
        let mut undo: Vec<Action> = Vec::new();
        let mut labels: Vec<(usize, String)> = Vec::new();
        for &action in actions {
            let call = self.call(action);
            match action {
                Action::SupplyOn(_) | Action::Init => {
                    let label = undo.last().map(|&last| self.label(last));
                    let escape = label.as_ref().map_or("return ret".to_owned(), |it| format!("goto {it}"));
                    labels.extend(label.map(|label| (undo.len(), label)));
                    lines.push(format!("\n\tret = {call};\n\tif (ret)\n\t\t{escape};\n"));
                }
                Action::Exit => lines.push(format!(
                    "\n\t/* A failure has been logged, and must not keep the power on. */\n\t{call};\n"
                )),
                Action::Wait(_) | Action::Line(..) | Action::SupplyOff(_) => lines.push(format!("\t{call};")),
            }
            let opposite = match action {
                Action::SupplyOn(rail) => Some(Action::SupplyOff(rail)),
                Action::Line(line, is_active) if is_active != self.plan.lines[line].is_reset() => {
                    Some(Action::Line(line, !is_active))
                }
                _ => None,
            };
            undo.extend(opposite.filter(|it| !undo.contains(it)));
        }
        lines.push("\n\treturn 0;\n".to_owned());
        if let Some(&(deepest, _)) = labels.last() {
            for (index, &action) in undo[..deepest].iter().enumerate().rev() {
                let label = labels.iter().find(|(depth, _)| *depth == index + 1);
                lines.extend(label.map(|(_, label)| format!("{label}:")));
                lines.push(format!("\t{};", self.call(action)));
            }
            lines.push("\n\treturn ret;".to_owned());
        }
        lines
            .join("\n")
            .replace("\n\n\n", "\n\n")
            .trim_matches('\n')
            .to_owned()
    }

    /// The member that an action switches.
    fn member_of(&self, action: Action) -> String {
        match action {
            Action::SupplyOn(rail) | Action::SupplyOff(rail) => {
                member(&self.plan.rails[rail].property, "supply")
            }
            Action::Line(line, _) => member(&self.plan.lines[line].property, "gpio"),
            Action::Wait(_) | Action::Init | Action::Exit => String::new(),
        }
    }

    fn label(&self, undoing: Action) -> String {
        format!("err_{}", self.member_of(undoing))
    }

    fn call(&self, action: Action) -> String {
        let (id, member) = (&self.names.id, self.member_of(action));
        match action {
            Action::Wait(time) => {
                let (name, arguments) = sleep(time);
                format!("{name}({arguments})")
            }
            Action::SupplyOn(rail) | Action::SupplyOff(rail) if self.is_guarded(rail) => {
                let is_on = action == Action::SupplyOn(rail);
                format!("{id}_switch(ctx->{member}, &ctx->{member}_on, {is_on})")
            }
            Action::SupplyOn(_) => format!("regulator_enable(ctx->{member})"),
            Action::SupplyOff(_) => format!("regulator_disable(ctx->{member})"),
            Action::Line(_, is_active) => format!(
                "gpiod_set_value_cansleep(ctx->{member}, {})",
                u8::from(is_active)
            ),
            Action::Init => format!("{id}_on(ctx)"),
            Action::Exit => format!("{id}_off(ctx)"),
        }
    }
}

/// `0xff, 0x77, 0x01`. A command with data may be a vendor's register, so only a bare one is named.
fn bytes(command: &InitCommand) -> String {
    let is_standard = command.data.is_empty() && command.packet != Some(Packet::Generic);
    if let Some(standard) = Dcs::of(command.command).filter(|_| is_standard) {
        return standard.linux_name();
    }
    let all = [command.command]
        .into_iter()
        .chain(command.data.iter().copied());
    all.map(|byte| format!("{byte:#04x}"))
        .collect::<Vec<_>>()
        .join(", ")
}

/// The calls that send commands, as they are sent, on DSI.
pub(super) fn dsi_calls(commands: &[InitCommand]) -> Vec<String> {
    let mut calls: Vec<String> = Vec::new();
    for command in commands {
        let kind = if command.packet == Some(Packet::Generic) {
            "generic"
        } else {
            "dcs"
        };
        calls.push(format!(
            "mipi_dsi_{kind}_write_seq_multi(&dsi_ctx, {});",
            bytes(command)
        ));
        if command.delay_ms > 0 {
            let (name, arguments) = sleep(u64::from(command.delay_ms) * 1000);
            calls.push(format!("mipi_dsi_{name}(&dsi_ctx, {arguments});"));
        }
    }
    calls
}

/// The rows of a table of commands, for any other bus.
pub(super) fn table_rows(commands: &[InitCommand]) -> Vec<String> {
    let row = |command: &InitCommand| match command.delay_ms {
        0 => format!("{{ LCD_COMMAND({}) }},", bytes(command)),
        wait => format!("{{ LCD_COMMAND({}), .delay_ms = {wait} }},", bytes(command)),
    };
    commands.iter().map(row).collect()
}
