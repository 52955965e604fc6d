//! Adds what a driver does when it runs to the modes that its tables give.

use panel_core::{Bus, InitBus};
use panel_import::display::{FoundDisplay, FoundInit, FoundSequence, FoundTiming};
use panel_import::syntax::c::Program;
use panel_import::syntax::place::Fault;
use panel_import::{Content, Options};

use super::run::{self, Run};
use crate::consumers::common::dsi_flags;
use crate::consumers::read::timeline::{self, file_name};

/// One display for each compatible that offers a mode. A mode that no run offers keeps its timing.
pub(super) fn complete(
    content: &Content,
    options: &Options,
    program: &Program,
    modes: Vec<FoundDisplay>,
) -> Vec<FoundDisplay> {
    // panel-simple.c sends nothing, and its descriptors are read as tables.
    let can_send =
        program.has_word(|word| word == "mipi_dsi_driver" || word.starts_with("mipi_dbi_command"));
    if !can_send || program.has_word(|word| word == "panel_desc_dsi") {
        return modes;
    }
    let runs = timeline::runnable(content, options)
        .and_then(|unit| run::all(&unit))
        .unwrap_or_else(|fault| vec![(String::new(), Err(fault))]);
    let mut displays = Vec::new();
    for mode in &modes {
        let has_compatibles = mode.labels.iter().any(|label| label.contains(','));
        let is_for = |compatible: &String| {
            !has_compatibles || compatible.is_empty() || mode.labels.contains(compatible)
        };
        let runs = || runs.iter().filter(|(compatible, _)| is_for(compatible));
        let offering = runs().filter_map(|(compatible, run)| {
            Some((compatible, run.as_ref().ok().filter(|it| offers(it, mode))?))
        });
        let before = displays.len();
        displays.extend(offering.map(|(compatible, run)| with_run(mode.clone(), compatible, run)));
        if displays.len() == before {
            let unoffered = mode
                .place
                .fault("no compatible of the driver offers this mode");
            let fault = runs().find_map(|(_, run)| run.as_ref().err());
            displays.push(unfollowed(mode.clone(), fault.unwrap_or(&unoffered)));
        }
    }
    displays
}

fn offers(run: &Run, mode: &FoundDisplay) -> bool {
    let figures = |timing: &FoundTiming| [timing.h.ends(), timing.v.ends()].concat();
    let is_it = |[khz, ends @ ..]: &[i64; 9]| {
        mode.timing.as_ref().is_ok_and(|timing| {
            let is_alike = ends
                .iter()
                .zip(figures(timing))
                .all(|(a, b)| u64::try_from(*a) == Ok(b));
            // The user may have given another clock, which matters only among modes that are alike.
            is_alike
                && (run.modes.len() == 1
                    || khz.saturating_mul(1000) == i64::from(timing.clock_hz.typ))
        })
    };
    run.modes.iter().any(is_it)
}

fn unfollowed(mut display: FoundDisplay, fault: &Fault) -> FoundDisplay {
    timeline::set_unread(&mut display, fault);
    display
}

fn with_run(mut display: FoundDisplay, compatible: &str, run: &Run) -> FoundDisplay {
    display.is_panel = true;
    display.labels.retain(|label| !label.contains(','));
    display.labels.push(compatible.to_owned());
    display
        .warnings
        .extend(run.warnings.iter().map(Fault::warning));
    if let Ok(timing) = &mut display.timing {
        timing.compatible = vec![compatible.to_owned()];
        if run.bus == Some(InitBus::Dsi) {
            let lanes = run.link.lanes.and_then(|lanes| lanes.try_into().ok());
            timing.bus = Some(Bus::Dsi(lanes.unwrap_or(0)));
            dsi_flags::read(run.link.flags, run.link.format, timing);
            timing.dsi.compressed = Some(run.link.is_compressed);
        } else if matches!(timing.bus, Some(Bus::Dsi(_))) {
            // One file may drive an IC on DSI for some panels, and on SPI for others.
            timing.bus = None;
        }
    }
    let off = run.off.as_deref().unwrap_or_else(|fault| {
        display.warnings.push(
            fault
                .clone()
                .prefixed("what the driver does at power-off is left out: ")
                .warning(),
        );
        &[]
    });
    let (sequence, power) = match timeline::convert(&run.on, off) {
        Ok(both) => both,
        Err(why) => {
            let fault = display.place.fault(why);
            return unfollowed(display, &fault);
        }
    };
    display.power = Some(power);
    display.init = match sequence.commands.is_empty() {
        true => FoundInit::NoCommands("the driver sends no commands".to_owned()),
        false => FoundInit::Sent(FoundSequence {
            visible: panel_import::vendor::Sequence {
                bus: run.bus,
                ..sequence
            },
            source: format!("{}, {compatible}", file_name(&display)),
            unseen: None,
        }),
    };
    display
}
