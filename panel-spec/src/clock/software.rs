//! Software that makes its own pixel clock.

use crate::clock::{self, ESP_IDF_DEFAULT_SOURCE, LOVYAN_GFX_SOURCE};

/// Software that is given a pixel clock, and decides itself what the chip then makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Software {
    EspIdf,
    Esphome,
    /// A library of this name, which hands the clock to ESP-IDF and leaves it its default source.
    OnEspIdf(&'static str),
    LovyanGfx,
    Zephyr,
    RaspberryPi,
    /// Rockchip's own kernel, with a DSI panel.
    Rockchip,
}

impl Software {
    /// Who makes the clock, in a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Self::EspIdf => "ESP-IDF",
            Self::Esphome => "ESPHome",
            Self::OnEspIdf(name) => name,
            Self::LovyanGfx => "LovyanGFX",
            Self::Zephyr => "Zephyr",
            Self::RaspberryPi => "a Raspberry Pi 4",
            Self::Rockchip => "Rockchip's kernel",
        }
    }

    /// The flag that gives every target the timing that this software needs.
    pub fn flag(self) -> &'static str {
        match self {
            Self::EspIdf => "--controller esp32s3",
            Self::Esphome | Self::OnEspIdf(_) => "--controller esp32s3 --source-clock 160MHz",
            Self::LovyanGfx => "--controller esp32s3 --source-clock 240MHz",
            Self::Zephyr => "--zephyr 4.4",
            Self::RaspberryPi => "--controller raspberry-pi",
            Self::Rockchip => "--controller rockchip-dsi",
        }
    }

    /// The source clock of an ESP32 library that offers no choice of one, and the pixel clock that
    /// it makes when it is asked for one. `None` for other software, or if it finds no divider.
    pub fn library_clock(self, asked_hz: u32) -> Option<LibraryClock> {
        let (source_hz, hz) = match self {
            Self::Esphome => (ESP_IDF_DEFAULT_SOURCE, clock::esphome(asked_hz)?),
            Self::OnEspIdf(_) => {
                let hz = clock::esp_idf(ESP_IDF_DEFAULT_SOURCE, asked_hz)?;
                (ESP_IDF_DEFAULT_SOURCE, hz)
            }
            Self::LovyanGfx => (LOVYAN_GFX_SOURCE, clock::lovyan_gfx(asked_hz)?),
            Self::EspIdf | Self::Zephyr | Self::RaspberryPi | Self::Rockchip => return None,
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
