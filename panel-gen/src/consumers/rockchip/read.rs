//! Adds a panel node's link, commands and power steps to its timings.

use panel_core::{BitsPerSecond, Bus};
use panel_import::Options;
use panel_import::display::{
    FoundDisplay, FoundInit, FoundSequence, FoundTiming, Notation, Unseen,
};
use panel_import::syntax::devicetree::{Node, NodeId, Tree};
use panel_import::syntax::place::{Fault, excerpt};
use panel_import::vendor::{self, Sequence};
use panel_spec::dsi::ROCKCHIP_LANE_RATE;

use super::{DELAYS, EXIT, FLAGS, FORMAT, INIT, LANES};
use crate::consumers::common::dsi_flags;
use crate::consumers::read::devicetree::{self, Panels, link};
use crate::consumers::read::timeline::{self, Event};

pub(crate) const PANELS: Panels = Panels {
    signs: &[INIT, EXIT, FLAGS, FORMAT],
    complete,
};

fn complete(tree: &Tree, _: &Options, displays: &mut Vec<FoundDisplay>) -> Result<(), Fault> {
    let panels = devicetree::nodes_with(tree, &[INIT, FLAGS])?;
    for &id in &panels {
        let path = format!("{}/", tree.path(id));
        let is_below = |display: &FoundDisplay| display.name.starts_with(&path);
        // A fragment of a board's tree reopens the panel and its list of timings apart, each by a
        // label whose node is in a file that is not at hand.
        let is_apart = panels.len() == 1 && !displays.iter().any(is_below);
        let is_own = |display: &FoundDisplay| match is_apart {
            true => display.name.trim_start_matches('/').starts_with('&'),
            false => is_below(display),
        };
        if displays.is_empty() && panels.len() == 1 && tree[id].has(INIT) {
            let untimed = Ok(FoundTiming::default());
            displays.push(FoundDisplay::new(
                tree.path(id),
                tree[id].place.clone(),
                Notation::none(),
                untimed,
            ));
            add(tree, id, &mut displays[0]);
            continue;
        }
        displays
            .iter_mut()
            .filter(|it| is_own(it))
            .for_each(|display| add(tree, id, display));
    }
    Ok(())
}

fn add(tree: &Tree, id: NodeId, display: &mut FoundDisplay) {
    let panel = &tree[id];
    if let (true, Ok(timing)) = (panel.has(FLAGS) || panel.has(LANES), &mut display.timing) {
        timing.bus = Some(Bus::Dsi(link::lane_count(panel.cell(LANES))));
        display.host.controller = Some("rockchip-dsi");
        let mut number = |name| {
            panel.number(name).unwrap_or_else(|fault| {
                display
                    .warnings
                    .push(fault.prefixed(&format!("`{name}` is left out: ")).warning());
                None
            })
        };
        let (flags, format) = (number(FLAGS), number(FORMAT));
        dsi_flags::read(flags, format, timing);
        // Later kernels also take kilobits or bits a second, which they tell by the size.
        let rate = panel
            .parent
            .and_then(|host| tree[host].cell(ROCKCHIP_LANE_RATE))
            .filter(|&rate| rate > 0);
        let unit = |rate: u32| {
            [(10_000, 1_000_000), (10_000_000, 1000)]
                .iter()
                .find(|(most, _)| rate < *most)
                .map_or(1, |it| it.1)
        };
        timing.dsi.lane_rate = rate.map(|rate| BitsPerSecond::new(u64::from(rate) * unit(rate)));
        timing.dsi.compressed = Some(panel.has("compressed-data"));
    }
    if !panel.has(INIT) {
        return;
    }
    let source = format!(
        "{}, {INIT} of {}",
        timeline::file_name(display),
        excerpt(&panel.name)
    );
    let mut sequence = FoundSequence::new(source, None);
    let read = packets(panel).and_then(|packets| {
        let [on, off] = events(panel, &packets);
        let (visible, power) =
            timeline::convert(&on, &off).map_err(|why| panel.place.fault(why))?;
        Ok((
            Sequence {
                bus: packets.bus,
                ..visible
            },
            power,
        ))
    });
    match read {
        Ok((visible, power)) => (sequence.visible, display.power) = (visible, Some(power)),
        Err(fault) => sequence.send_unseen(Unseen {
            what: format!("`{INIT}` cannot be read"),
            fault: Some(fault.into()),
            ..Unseen::default()
        }),
    }
    display.init = FoundInit::Sent(sequence);
}

fn packets(panel: &Node) -> Result<Sequence, Fault> {
    let read = vendor::rockchip(panel.bytes(INIT)?, panel.bytes(EXIT)?);
    read.map_err(|why| panel.properties[INIT].place.fault(why))
}

/// What happens at power-on, and at power-off.
fn events(panel: &Node, packets: &Sequence) -> [Vec<Event>; 2] {
    let wait =
        |name| Event::Wait(u64::from(panel.cell(&format!("{name}-delay-ms")).unwrap_or(0)) * 1000);
    let [prepare, reset, init, enable, disable, unprepare] = DELAYS.map(wait);
    // A fragment leaves the pins to the board's file, and its waits show that there is a reset.
    let has_reset = panel.has("reset-gpios") || panel.has("reset-delay-ms");
    let reset_pin = |is_asserted| has_reset.then(|| Event::Pin("reset".to_owned(), is_asserted));
    let enable_pin = |is_on| {
        panel
            .has("enable-gpios")
            .then(|| Event::Pin("enable".to_owned(), is_on))
    };
    let supply = Some(Event::Supply("vdd".to_owned()));
    let commands = |commands: &[_]| {
        commands
            .iter()
            .cloned()
            .map(Event::Command)
            .collect::<Vec<_>>()
    };
    let start = [
        supply.clone(),
        enable_pin(true),
        Some(prepare),
        reset_pin(true),
        Some(reset),
        reset_pin(false),
        Some(init),
    ];
    let end = [reset_pin(true), enable_pin(false), supply, Some(unprepare)];
    [
        [
            start.into_iter().flatten().collect(),
            commands(&packets.commands),
            vec![Event::Signals, enable, Event::Backlight],
        ]
        .concat(),
        [
            vec![Event::Backlight, disable, Event::Signals],
            commands(&packets.exit),
            end.into_iter().flatten().collect(),
        ]
        .concat(),
    ]
}
