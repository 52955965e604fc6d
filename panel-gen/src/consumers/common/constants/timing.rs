//! The clock, the two axes and the polarities as constants.

use panel_core::{Axis, Quantity};
use panel_spec::Resolved;
use panel_spec::sheet::Of;
use panel_spec::timing::amount;

use super::Constants;

impl Constants {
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
            for setting in &clocking.settings {
                let name = format!("CLOCK_{}", setting.name);
                self.add::<u32>(&name, setting.value, &setting.note);
            }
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
        self.flag("HSYNC_ACTIVE_HIGH", polarity.hsync.is_high(), "");
        self.flag("VSYNC_ACTIVE_HIGH", polarity.vsync.is_high(), "");
        self.flag("DE_ACTIVE_HIGH", polarity.de.is_high(), "");
        self.flag(
            "SAMPLE_ON_FALLING_EDGE",
            polarity.samples_on_falling_edge(),
            "drive on the other edge",
        );
        self.flag("USES_SYNCS", panel.mode.uses_syncs(), "");
        self.flag("USES_DE", panel.mode.uses_de(), "");
    }
}
