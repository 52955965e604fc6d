//! Resolves a panel again for software that makes its own pixel clock.

mod short_porches;

use panel_core::hal::Driver;

use super::{Input, controller};
use crate::board::{Frequency, ZephyrRelease};
use crate::clock::{self, ESP_IDF_DEFAULT_SOURCE, LOVYAN_GFX_SOURCE, Tree};
use crate::{Choices, Error, Resolved};

/// Software that is given a pixel clock, and decides itself what the chip then makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Software {
    EspIdf,
    Esphome,
    ArduinoGfx,
    LovyanGfx,
    Zephyr,
    RaspberryPi,
}

impl Software {
    /// Who makes the clock, in a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Self::EspIdf => "ESP-IDF",
            Self::Esphome => "ESPHome",
            Self::ArduinoGfx => "Arduino_GFX",
            Self::LovyanGfx => "LovyanGFX",
            Self::Zephyr => "Zephyr",
            Self::RaspberryPi => "a Raspberry Pi 4",
        }
    }

    /// The flag that gives every target the timing that this software needs.
    pub fn flag(self) -> &'static str {
        match self {
            Self::EspIdf => "--controller esp32s3",
            Self::Esphome | Self::ArduinoGfx => "--controller esp32s3 --source-clock 160MHz",
            Self::LovyanGfx => "--controller esp32s3 --source-clock 240MHz",
            Self::Zephyr => "--zephyr 4.4",
            Self::RaspberryPi => "--controller raspberry-pi",
        }
    }

    /// The source clock of an ESP32 library that offers no choice of one, and the pixel clock that
    /// it makes when it is asked for one. `None` for other software, or if it finds no divider.
    pub fn library_clock(self, asked_hz: u32) -> Option<LibraryClock> {
        let (source_hz, hz) = match self {
            Self::Esphome => (ESP_IDF_DEFAULT_SOURCE, clock::esphome(asked_hz)?),
            Self::ArduinoGfx => {
                let hz = clock::esp_idf(ESP_IDF_DEFAULT_SOURCE, asked_hz)?;
                (ESP_IDF_DEFAULT_SOURCE, hz)
            }
            Self::LovyanGfx => (LOVYAN_GFX_SOURCE, clock::lovyan_gfx(asked_hz)?),
            Self::EspIdf | Self::Zephyr | Self::RaspberryPi => return None,
        };
        Some(LibraryClock { source_hz, hz })
    }
}

/// What an ESP32 library makes of a pixel clock.
#[derive(Clone, Copy, Debug)]
pub struct LibraryClock {
    pub source_hz: u32,
    pub hz: u32,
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
            (Software::Esphome | Software::ArduinoGfx, _) => {
                Ok(self.resolve_for_library(software, choices, common))
            }
            (Software::LovyanGfx, _) => {
                let own = self.resolve_for_library(software, choices, common);
                short_porches::check(self, choices, own.as_ref().unwrap_or(common))?;
                Ok(own)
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

    /// A timing for the library's own source clock, if the clock that it makes of the common one is
    /// illegal. Where there is none, the target says what is wrong.
    fn resolve_for_library(
        &self,
        library: Software,
        choices: &Choices,
        common: &Resolved,
    ) -> Option<Resolved> {
        Driver::Esp32s3.check(&common.timing, common.bus).ok()?;
        let made = library.library_clock(common.timing.pixel_clock.hz())?;
        common.limit_broken_at(made.hz)?;
        let mut board = common.board.clone();
        match common.clocking.as_ref().map(|clocking| clocking.driver()) {
            None => board.controller = Some("esp32s3".to_owned()),
            Some(Driver::Esp32s3 | Driver::Esp32p4) => {}
            Some(_) => return None,
        }
        board.source_clock = Some(Frequency(made.source_hz));
        self.resolve_board(board, choices).ok()
    }
}
