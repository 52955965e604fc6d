//! Resolves a panel again for software that makes its own pixel clock.

use panel_core::hal::Driver;
use panel_spec::board::{Frequency, ZephyrRelease};
use panel_spec::clock::{ESP_IDF_DEFAULT_SOURCE, Software};
use panel_spec::load::{ModelClock, RASPBERRY_PI_4, raspberry_pi_clocks};
use panel_spec::{Choices, Error, Input, Resolved};

use super::lovyan_gfx::short_porches;

/// The panel as a target for this software must write it. `None` if `common`, which is what
/// these choices give every other target, serves as it is.
///
/// Zephyr narrows the controller's tree. The others keep the common timing as long as the clock
/// that they make of it is legal. Otherwise, and if the board names no controller, their usual
/// one is taken.
pub(crate) fn resolve_for(
    input: &Input,
    software: Software,
    choices: &Choices,
    common: &Resolved,
) -> Result<Option<Resolved>, Error> {
    let mut board = common.board.clone();
    let is_legal = |hz: u32| common.limit_broken_at(hz).is_none();
    let dsi_host = match software {
        Software::EspIdf | Software::Esphome => Some("esp32p4"),
        Software::Rockchip => Some("rockchip-dsi"),
        _ => None,
    };
    if let (Some(host), Some(_)) = (dsi_host, &common.dsi) {
        if board.controller.is_some() {
            return Ok(None);
        }
        board.controller = Some(host.to_owned());
        return input.resolve_board(board, choices).map(Some);
    }
    match (software, &common.clocking) {
        (Software::Zephyr, Some(_)) if board.zephyr.is_none() => {
            board.zephyr = Some(ZephyrRelease::V4_4);
            input.resolve_board(board, choices).map(Some)
        }
        (Software::EspIdf, None) => {
            // The target itself refuses what the chip's fields cannot hold.
            let fits = Driver::Esp32s3.check(&common.timing, common.bus).is_ok();
            let made = common.esp_idf_clock(ESP_IDF_DEFAULT_SOURCE);
            if !fits || made.is_some_and(is_legal) {
                return Ok(None);
            }
            board.controller = Some("esp32s3".to_owned());
            input.resolve_board(board, choices).map(Some)
        }
        (Software::Esphome | Software::OnEspIdf(_), _) => {
            Ok(resolve_for_library(input, software, choices, common))
        }
        (Software::LovyanGfx, _) => {
            let own = resolve_for_library(input, software, choices, common);
            short_porches::check(input, choices, own.as_ref().unwrap_or(common))?;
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
            Ok(input.resolve_board(board, choices).ok())
        }
        (Software::Zephyr | Software::EspIdf | Software::RaspberryPi | Software::Rockchip, _) => {
            Ok(None)
        }
    }
}

/// A timing for the library's own source clock, if the clock that it makes of the common one is
/// illegal. Where there is none, the target says what is wrong.
fn resolve_for_library(
    input: &Input,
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
    input.resolve_board(board, choices).ok()
}
