//! Resolves a panel again for software that makes its own pixel clock.

use panel_core::hal::Driver;

use super::{Input, controller};
use crate::board::ZephyrRelease;
use crate::clock::{self, ESP_IDF_DEFAULT_SOURCE, Tree};
use crate::{Choices, Error, Resolved};

/// Software that is given a pixel clock, and decides itself what the chip then makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Software {
    EspIdf,
    Zephyr,
    RaspberryPi,
}

impl Software {
    /// Who makes the clock, in a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Self::EspIdf => "ESP-IDF",
            Self::Zephyr => "Zephyr",
            Self::RaspberryPi => "a Raspberry Pi 4",
        }
    }

    /// The flag that gives every target the timing that this software needs.
    pub fn flag(self) -> &'static str {
        match self {
            Self::EspIdf => "--controller esp32s3",
            Self::Zephyr => "--zephyr 4.4",
            Self::RaspberryPi => "--controller raspberry-pi",
        }
    }
}

/// The built-in controllers of the Raspberry Pi, each with the models that it covers.
const RASPBERRY_PIS: [(&str, &str); 3] = [
    ("raspberry-pi-3", "Pi Zero to 3"),
    (RASPBERRY_PI_4, "Pi 4"),
    ("raspberry-pi-5", "Pi 5"),
];
const RASPBERRY_PI_4: &str = "raspberry-pi";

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

impl Input {
    /// The panel as a target for this software must write it. `None` if `common`, which is what
    /// these choices give every other target, serves as it is.
    ///
    /// Zephyr narrows the controller's tree. The others keep the common timing as long as the clock
    /// that they make of it is legal. Otherwise, and if the board names no controller, their usual
    /// one is taken.
    pub fn resolve_for(
        &self,
        software: Software,
        choices: &Choices,
        common: &Resolved,
    ) -> Result<Option<Resolved>, Error> {
        let mut board = common.board.clone();
        let is_legal = |hz: u32| common.limit_broken_at(hz).is_none();
        match (software, &common.clocking) {
            (Software::Zephyr, Some(_)) if board.zephyr.is_none() => {
                board.zephyr = Some(ZephyrRelease::V4_4);
                self.resolve_board(board, choices).map(Some)
            }
            (Software::EspIdf, None) => {
                // The target itself refuses what the chip's fields cannot hold.
                let fits = Driver::Esp32s3.check(&common.timing, common.bus).is_ok();
                let made = common.esp_idf_clock(ESP_IDF_DEFAULT_SOURCE);
                if !fits || made.is_some_and(is_legal) {
                    return Ok(None);
                }
                board.controller = Some("esp32s3".to_owned());
                self.resolve_board(board, choices).map(Some)
            }
            (Software::RaspberryPi, None) => {
                let clocks = raspberry_pi_clocks(common.timing.pixel_clock.hz());
                let suits_pi_4 =
                    |clock: &ModelClock| clock.controller == RASPBERRY_PI_4 && is_legal(clock.hz);
                if clocks.iter().any(suits_pi_4) {
                    return Ok(None);
                }
                // If a Pi 4 has no legal clock, another model may, and the target says which.
                board.controller = Some(RASPBERRY_PI_4.to_owned());
                Ok(self.resolve_board(board, choices).ok())
            }
            (Software::Zephyr | Software::EspIdf | Software::RaspberryPi, _) => Ok(None),
        }
    }
}
