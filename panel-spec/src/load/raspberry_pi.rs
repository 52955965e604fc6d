//! The clock that each family of Raspberry Pi makes, from the built-in controllers.

use super::controller;
use crate::clock::{self, Tree};

/// The built-in controllers of the Raspberry Pi, each with the models that it covers.
const RASPBERRY_PIS: [(&str, &str); 3] = [
    ("raspberry-pi-3", "Pi Zero to 3"),
    (RASPBERRY_PI_4, "Pi 4"),
    ("raspberry-pi-5", "Pi 5"),
];
pub const RASPBERRY_PI_4: &str = "raspberry-pi";

/// What one family of Raspberry Pi makes of a `clock-frequency`.
#[derive(Clone, Copy, Debug)]
pub struct ModelClock {
    pub controller: &'static str,
    pub models: &'static str,
    pub hz: u32,
    /// A fractional divider mixes the periods of two whole ones. This is the faster of the two.
    pub peak_hz: u32,
}

/// The clock of each family of Raspberry Pi.
pub fn raspberry_pi_clocks(asked_hz: u32) -> Vec<ModelClock> {
    let of_family = |(name, models): (&'static str, &'static str)| {
        let (hz, peak_hz) = match controller::named(name).ok()?.data.clock {
            Some(clock) => {
                let tree = Tree::new(&clock, clock.drivers_sources(), 1);
                let hz = clock::raspberry_pi(&tree, asked_hz)?;
                let route = tree.route(hz).ok()??;
                (hz, route.source_hz / route.steps.first()?.factor)
            }
            None => {
                let hz = clock::whole_kilohertz(asked_hz);
                (hz, hz)
            }
        };
        Some(ModelClock {
            controller: name,
            models,
            hz,
            peak_hz,
        })
    };
    RASPBERRY_PIS.into_iter().filter_map(of_family).collect()
}
