//! Named numbers in titled groups, and the ones whose names C and the HDLs share.

use std::collections::HashSet;

use panel_core::{Axis, Quantity};
use panel_spec::sheet::{Of, Step};
use panel_spec::timing::amount;
use panel_spec::{Resolved, names};
use serde::Serialize;

use crate::text::comment;

#[derive(Serialize)]
pub(super) struct Constant {
    /// Without the prefix.
    pub name: String,
    pub value: i64,
    /// Safe in a comment. It may be empty.
    pub note: String,
    /// Spaces that line the group's values up, and then its notes.
    pub name_gap: String,
    pub value_gap: String,
}

#[derive(Serialize)]
pub(super) struct Group {
    pub title: String,
    pub constants: Vec<Constant>,
}

#[derive(Default)]
pub(super) struct Constants {
    groups: Vec<Group>,
    names: HashSet<String>,
}

impl Constants {
    /// Starts a group. One that stays empty is left out.
    pub fn group(&mut self, title: &str) {
        self.groups.push(Group {
            title: comment(title),
            constants: Vec::new(),
        });
    }

    /// Adds a number, unless the sheet lacks it. Names from a file may clash once they are made
    /// legal, so a second one ends in `_2`.
    pub fn add<N: Into<i64>>(&mut self, name: &str, value: impl Into<Option<N>>, note: &str) {
        let (Some(value), Some(group)) = (value.into(), self.groups.last_mut()) else {
            return;
        };
        let mut name = names::word(name);
        let mut count = 1;
        let base = name.len();
        while !self.names.insert(name.clone()) {
            count = if count < 64 {
                count + 1
            } else {
                self.names.len().max(count + 1)
            };
            name = format!("{}_{count}", &name[..base]);
        }
        group.constants.push(Constant {
            name,
            value: value.into(),
            note: comment(note),
            name_gap: String::new(),
            value_gap: String::new(),
        });
    }

    /// The groups, aligned for values that take `width` characters.
    pub fn finish(mut self, width: fn(i64) -> usize) -> Vec<Group> {
        self.groups.retain(|group| !group.constants.is_empty());
        for Group { constants, .. } in &mut self.groups {
            let names = constants
                .iter()
                .map(|constant| constant.name.len().min(64))
                .max()
                .unwrap_or(0);
            let values = constants
                .iter()
                .map(|constant| width(constant.value))
                .max()
                .unwrap_or(0);
            for constant in constants {
                constant.name_gap = " ".repeat(names.saturating_sub(constant.name.len()));
                constant.value_gap = " ".repeat(values - width(constant.value));
            }
        }
        self.groups
    }

    /// The clock with its dividers, both axes and the polarities.
    pub fn add_timing(&mut self, panel: &Resolved) {
        let timing = &panel.timing;
        let rows = panel.timing_rows();
        let symbol = |of: Of| {
            rows.iter()
                .filter(|row| row.of == of)
                .find_map(|row| row.row.symbol.as_deref())
                .unwrap_or_default()
        };
        self.group("Clock");
        self.add::<u32>("PIXEL_CLOCK_HZ", timing.pixel_clock.hz(), symbol(Of::Clock));
        let wire = panel
            .bus
            .map(|bus| bus.clock_hz(timing.pixel_clock) as i64)
            .filter(|&hz| hz != i64::from(timing.pixel_clock.hz()));
        self.add::<i64>("BUS_CLOCK_HZ", wire, "on the clock wire");
        let refresh = timing.refresh_rate().millihertz();
        self.add::<u32>(
            "REFRESH_MILLIHZ",
            refresh,
            &amount(Quantity::RefreshRate, refresh.into()),
        );
        if let Some(clocking) = &panel.clocking {
            self.group(&format!("Clock settings of {}", clocking.controller));
            self.add::<u32>("SOURCE_CLOCK_HZ", clocking.source_hz, "");
            clocking.settings.iter().for_each(|setting| {
                self.add::<u32>(&format!("CLOCK_{}", setting.name), setting.value, "")
            });
        }
        let mut axis = |title: &str, letter: char, axis: &Axis, rows: [Of; 5]| {
            self.group(title);
            let values = [
                axis.active.into(),
                axis.front_porch.into(),
                axis.sync.into(),
                axis.back_porch.into(),
                axis.total(),
            ];
            for ((name, value), of) in ["ACTIVE", "FRONT_PORCH", "SYNC", "BACK_PORCH", "TOTAL"]
                .into_iter()
                .zip(values)
                .zip(rows)
            {
                self.add::<u32>(&format!("{letter}_{name}"), value, symbol(of));
            }
            self.add::<u32>(
                &format!("{letter}_SYNC_START"),
                axis.sync_start(),
                "active + front porch",
            );
            self.add::<u32>(
                &format!("{letter}_SYNC_END"),
                axis.sync_end(),
                "the first after the pulse",
            );
        };
        axis(
            "Horizontal, in pixel clocks. The back porch excludes the pulse.",
            'H',
            &timing.h,
            [
                Of::HActive,
                Of::HFrontPorch,
                Of::HSync,
                Of::HBackPorch,
                Of::HTotal,
            ],
        );
        axis(
            "Vertical, in lines. The back porch excludes the pulse.",
            'V',
            &timing.v,
            [
                Of::VActive,
                Of::VFrontPorch,
                Of::VSync,
                Of::VBackPorch,
                Of::VTotal,
            ],
        );

        let polarity = &panel.polarity;
        self.group("Polarity as seen on the wire, and the signals that this mode reads");
        self.add::<bool>("HSYNC_ACTIVE_HIGH", polarity.hsync.is_high(), "");
        self.add::<bool>("VSYNC_ACTIVE_HIGH", polarity.vsync.is_high(), "");
        self.add::<bool>("DE_ACTIVE_HIGH", polarity.de.is_high(), "");
        self.add::<bool>(
            "SAMPLE_ON_FALLING_EDGE",
            polarity.samples_on_falling_edge(),
            "drive on the other edge",
        );
        self.add::<bool>("USES_SYNCS", panel.mode.uses_syncs(), "");
        self.add::<bool>("USES_DE", panel.mode.uses_de(), "");
    }

    /// The waits of the power sequence, as `POWER_ON_SIGNALS_MIN_<unit>`. `convert` takes
    /// microseconds, and whether they are a minimum, which rounds up.
    pub fn add_power(
        &mut self,
        panel: &Resolved,
        unit: &str,
        convert: impl Fn(panel_core::Microseconds, bool) -> i64,
    ) {
        for (name, waits) in [("on", &panel.power.on), ("off", &panel.power.off)] {
            let order: Vec<String> = waits.iter().map(|wait| wait.action.to_string()).collect();
            self.group(&format!(
                "Power {name}: {}. Each wait comes before its step.",
                order.join(", ")
            ));
            for wait in waits {
                let step = format!(
                    "POWER_{name}_{}",
                    match &wait.action {
                        Step::Supply(rail) => signed(rail),
                        other => other.to_string(),
                    }
                );
                let note = wait.symbols.join(", ");
                self.add::<i64>(
                    &format!("{step}_MIN_{unit}"),
                    wait.min_wait.map(|wait| convert(wait, true)),
                    &note,
                );
                self.add::<i64>(
                    &format!("{step}_MAX_{unit}"),
                    wait.max_wait.map(|wait| convert(wait, false)),
                    &note,
                );
                self.add::<u16>(&format!("{step}_MIN_FRAMES"), wait.min_frames, &note);
            }
        }
        self.add::<i64>(
            &format!("POWER_OFF_TIME_MIN_{unit}"),
            panel.power.off_time.map(|time| convert(time, true)),
            "before power returns",
        );
    }
}

/// Keeps `RX0+` and `RX0-` apart, as `RX0_P` and `RX0_N`.
pub(super) fn signed(name: &str) -> String {
    match (name.strip_suffix('+'), name.strip_suffix(['-', '−'])) {
        (Some(name), _) => format!("{name}_P"),
        (_, Some(name)) => format!("{name}_N"),
        _ => name.to_owned(),
    }
}
