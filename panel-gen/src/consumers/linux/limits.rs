//! What keeps Linux's generic panel drivers from lighting a panel.

use panel_core::{Link, Millivolts, Quantity, Timing};
use panel_spec::Resolved;
use panel_spec::cell::Decimal;
use panel_spec::resolve::Supply;
use panel_spec::sheet::Step;
use panel_spec::timing::noun;

use crate::page::Page;
use crate::text::listed;

/// The modes that `tilcdc_crtc_mode_valid` lets through, apart from the width's step.
const AM335X_RANGES: [(Quantity, i64, i64); 8] = [
    (Quantity::HActive, 1, 2048),
    (Quantity::VActive, 1, 2048),
    (Quantity::HFrontPorch, 1, 1024),
    (Quantity::HSync, 1, 1024),
    (Quantity::HBackPorch, 1, 1024),
    (Quantity::VFrontPorch, 0, 255),
    (Quantity::VSync, 1, 64),
    (Quantity::VBackPorch, 0, 255),
];
const AM335X_WIDTH_STEP: u16 = 16;

/// Says first what `file` lacks to light the panel, and names what only some controllers refuse.
pub(super) fn check(page: &mut Page<'_>, file: &str) {
    let panel = page.panel;
    let mut lacks: Vec<String> = Vec::new();
    let is_pin = |step: &Step| matches!(step, Step::High(_) | Step::Low(_));
    if panel.needs_init() && panel.power.on.iter().any(|wait| is_pin(&wait.action)) {
        lacks.push("its reset".to_owned());
    }
    if panel.supplies.len() > 1 && common_voltage(panel).is_none() {
        let rails: Vec<String> = panel.supplies.iter().map(describe).collect();
        lacks.push(format!("more than one supply ({})", rails.join(", ")));
    }
    let own_driver = panel.sheet.data.kernel_compatible.as_ref();
    let warning = page.warn_if_dark(file, lacks);
    if let Some(warning) = warning {
        warning.message += &match own_driver.filter(|_| panel.needs_init()) {
            Some(name) => format!(
                ". Use Linux's driver for \"{name}\", or the target linux-driver with a sequence."
            ),
            None => ". The target linux-driver writes a driver that can.".to_owned(),
        };
    }
    name_am335x(page);
}

/// Names what the AM335x's driver ignores or refuses.
pub(super) fn name_am335x(page: &mut Page<'_>) {
    let panel = page.panel;
    if panel.link() == Link::Parallel {
        page.not_kept(
            "on AM335x, DE's polarity and the sampling edge, which its driver does not read",
        );
        if let Some(why) = am335x_refusal(&panel.timing) {
            page.must(format!("Not for AM335x: {why}."));
        }
    }
}

/// The voltage of a supply that can feed every rail, if the sheet gives all the same.
pub(super) fn common_voltage(panel: &Resolved) -> Option<Millivolts> {
    let mut voltages = panel.supplies.iter().map(|rail| rail.voltage.typ);
    let first = voltages.next()?;
    first.filter(|_| voltages.all(|other| other == first))
}

/// `VDD 3.3 V`.
fn describe(rail: &Supply) -> String {
    match rail.voltage.typ {
        Some(typ) => format!(
            "{} {} V",
            rail.name,
            Decimal::from_scaled(typ.mv().into(), -3)
        ),
        None => rail.name.clone(),
    }
}

/// Why the AM335x's driver drops this mode, if it does.
pub(crate) fn am335x_refusal(timing: &Timing) -> Option<String> {
    let mut needs: Vec<String> = Vec::new();
    if !timing.h.active.is_multiple_of(AM335X_WIDTH_STEP) {
        needs.push(format!("a width that {AM335X_WIDTH_STEP} divides"));
    }
    for (quantity, least, most) in AM335X_RANGES {
        if !(least..=most).contains(&quantity.of(timing)) {
            needs.push(format!("a {} of {least} to {most}", noun(quantity)));
        }
    }
    (!needs.is_empty()).then(|| format!("its driver takes only {}", listed(&needs)))
}
