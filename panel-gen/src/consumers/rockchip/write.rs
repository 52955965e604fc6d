//! An overlay whose panel node holds the link, the timing, the waits and both sequences.

use panel_core::Packet;
use panel_spec::dcs::Dcs;
use panel_spec::init::InitCommand;
use panel_spec::resolve::Dsi;
use panel_spec::sheet::Phase;
use panel_spec::{Diagnostic, Resolved};

use super::waits::Waits;
use super::{DELAYS, EXIT, FLAGS, FORMAT, INIT, LANES};
use crate::consumers::common::{dsi_flags, properties};
use crate::consumers::linux::driver::{Driver, Plan};
use crate::consumers::linux::dts::{self, Binding, Node};
use crate::page::Page;
use crate::text::listed;

/// The first host of the RK356x and the RK3588. Chips with only one call it `dsi`.
const USUAL_HOST: &str = "dsi0";

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let panel = page.panel;
    let link = panel.dsi_link()?;
    let mut driver = Driver::of(panel)?;
    let waits = Waits::of(&driver.plan);
    let is_all_wired = keep_what_is_switched(page, &mut driver.plan);
    for (phase, is_exact) in Phase::BOTH.into_iter().zip(waits.is_exact) {
        if is_exact && is_all_wired {
            Driver::declare_power(page, phase);
        } else {
            let reason = "simple-panel-dsi has one order of steps, and the panel's is another";
            page.rules.explain(phase, reason);
        }
    }
    driver.declare_the_rest(page);

    let mut tree = panel.device_tree.clone();
    if tree.replace.is_none() {
        let host = tree.attach.get_or_insert(USUAL_HOST.to_owned());
        page.must(format!(
            "Route a video port to {host} in the board's tree, as &dsi0_in_vp1 does on the RK356x."
        ));
        tree.port.get_or_insert("ports/port@1".to_owned());
    }
    let binding = Binding {
        compatible: "simple-panel-dsi".to_owned(),
        properties: [figures(panel, link, &waits), sequences(panel, &waits)?].concat(),
        children: vec![timings(panel)],
    };
    dts::render_for(page, &driver, &tree, binding)
}

/// Leaves the plan the one supply and the two pins that the driver has, and says whether that is
/// all that the board's file would have switched.
fn keep_what_is_switched(page: &mut Page<'_>, plan: &mut Plan) -> bool {
    let switched = plan.rails.iter().position(|it| it.regulator.is_some());
    let mut supply = plan.rails.remove(switched.unwrap_or(0));
    // Each name, and whether the board's file wires it.
    let mut left: Vec<(String, bool)> = Vec::new();
    for rail in plan.rails.drain(..) {
        if rail.regulator.is_none() || rail.regulator != supply.regulator {
            left.push((rail.name, rail.regulator.is_some()));
        }
    }
    "power".clone_into(&mut supply.property);
    plan.rails.push(supply);

    let (resets, mut others): (Vec<_>, Vec<_>) = plan.lines.drain(..).partition(|it| it.is_reset());
    others.sort_by_key(|line| line.gpio.is_none());
    let mut others = others.into_iter();
    if let Some(mut enable) = others.next() {
        "enable".clone_into(&mut enable.property);
        plan.lines.push(enable);
    }
    plan.lines.extend(resets);
    left.extend(others.map(|line| (line.name, line.gpio.is_some())));

    let (names, wired): (Vec<String>, Vec<bool>) = left.into_iter().unzip();
    if !names.is_empty() {
        page.must(format!(
            "Have the board switch {}: the driver has one supply, a reset and an enable pin.",
            listed(&names)
        ));
    }
    !wired.contains(&true)
}

/// Numbers, because the names of the flags differ between Rockchip's kernels.
fn figures(panel: &Resolved, link: &Dsi, waits: &Waits) -> Vec<String> {
    let flags = dsi_flags::flags(link);
    let (code, format) = dsi_flags::format_code(link.format);
    let mut lines = vec![
        format!("/* {} */", dsi_flags::names(flags).join(" | ")),
        format!("{FLAGS} = <{flags:#x}>;"),
        format!("{FORMAT} = <{code}>; /* {format} */"),
        format!("{LANES} = <{}>;", link.lanes),
    ];
    let Waits {
        prepare,
        reset,
        init,
        enable,
        disable,
        unprepare,
        ..
    } = *waits;
    // An overlay cannot delete a property, so it overrides all that a replaced node may have.
    let is_replacing = panel.device_tree.replace.is_some();
    let delays = DELAYS
        .iter()
        .zip([prepare, reset, init, enable, disable, unprepare]);
    lines.extend(
        delays
            .filter(|(_, time)| *time > 0 || is_replacing)
            .map(|(name, time)| format!("{name}-delay-ms = <{}>;", time.div_ceil(1000))),
    );
    if let Some(area) = panel.active_area {
        lines.push(format!("width-mm = <{}>;", area.width.mm()));
        lines.push(format!("height-mm = <{}>;", area.height.mm()));
    }
    lines
}

fn sequences(panel: &Resolved, waits: &Waits) -> Result<Vec<String>, Diagnostic> {
    let sent = panel.init.as_ref();
    let sent = sent.map(|init| [&init.commands, &init.exit].map(|it| init.as_sent(it)));
    let [init, exit] = sent.unwrap_or_default();
    let mut lines: Vec<String> = Vec::new();
    for (name, commands, wait) in [
        (INIT, init, waits.after_init),
        (EXIT, exit, waits.after_exit),
    ] {
        let rows = rows(&commands, wait.div_ceil(1000))?;
        // The driver takes an empty property for a broken one, so a replaced node gets a NOP.
        let rows = match (rows.is_empty(), &panel.device_tree.replace) {
            (true, None) => continue,
            (true, Some(_)) => vec![row(&nop(), 0)],
            (false, _) => rows,
        };
        lines.extend([String::new(), format!("{name} = [")]);
        lines.extend(rows.iter().map(|row| format!("\t{row}")));
        lines.push("];".to_owned());
    }
    Ok(lines)
}

fn nop() -> InitCommand {
    Dcs::Nop.with(&[])
}

/// A row's delay is one byte, so the rest of a longer one goes on rows that do nothing.
fn rows(commands: &[InitCommand], last_wait_ms: u64) -> Result<Vec<String>, Diagnostic> {
    let only_wait = (commands.is_empty() && last_wait_ms > 0).then(nop);
    let mut commands = commands.iter().chain(&only_wait).peekable();
    let mut rows: Vec<String> = Vec::new();
    while let Some(command) = commands.next() {
        if command.data.len() >= usize::from(u8::MAX) {
            return Err(Diagnostic::error(format!(
                "command {:#04x} has {} bytes of data, and a row of `{INIT}` holds 254",
                command.command,
                command.data.len()
            ))
            .hint("--target linux-driver writes a driver that sends it"));
        }
        let mut left = u64::from(command.delay_ms);
        if commands.peek().is_none() {
            left += last_wait_ms;
        }
        let mut next = command.clone();
        loop {
            let delay = u8::try_from(left).unwrap_or(u8::MAX);
            rows.push(row(&next, delay));
            left -= u64::from(delay);
            if left == 0 {
                break;
            }
            next = nop();
        }
    }
    Ok(rows)
}

fn row(command: &InitCommand, delay_ms: u8) -> String {
    let length = command.data.len();
    let data_type = command.packet.unwrap_or(Packet::Dcs).data_type(length);
    let head = format!(
        "{data_type:02x} {delay_ms:02x} {:02x} {:02x}",
        length + 1,
        command.command
    );
    let data = command.data.iter();
    data.fold(head, |row, byte| format!("{row} {byte:02x}"))
}

fn timings(panel: &Resolved) -> Node {
    let mut numbers = properties::timing(panel);
    let [hsync, vsync, de, _] = properties::polarity(panel);
    numbers.extend([hsync, vsync, de]);
    // A label of its own makes it the native mode, whatever a replaced node has called its own.
    let label = format!("{}_timing", panel.prefix.to_ascii_lowercase());
    let timing = Node::new(format!("{label}: timing0")).with(properties::lines(&numbers));
    Node::new("display-timings")
        .with([format!("native-mode = <&{label}>;")])
        .holding([timing])
}
