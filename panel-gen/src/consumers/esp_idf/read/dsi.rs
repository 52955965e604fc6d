//! The link and the commands around an `esp_lcd_video_timing_t`.

use panel_core::{BitsPerSecond, Bus, DsiFormat, DsiMode, InitBus, Packet};
use panel_import::display::{FoundDisplay, FoundInit, FoundSequence, FoundTiming};
use panel_import::syntax::c::Structure;
use panel_import::{Content, Options};
use panel_spec::dsi::Stated;

use super::{board, component};
use crate::consumers::read::timeline;

const FORMATS: [(&str, DsiFormat); 3] = [
    ("RGB888", DsiFormat::Rgb888),
    ("RGB666", DsiFormat::Rgb666Packed),
    ("RGB565", DsiFormat::Rgb565),
];

pub(super) fn complete(
    display: &mut FoundDisplay,
    content: &Content,
    options: &Options,
    timing: &Structure,
) {
    let bus = board::only(timing, "num_data_lanes");
    let number = |field| bus.as_ref()?.number(field).ok();
    let lanes = number("num_data_lanes").and_then(|lanes| lanes.try_into().ok());
    let named = |field: &str| Some(timing.parent()?.value(field).ok()??.text());
    // The link carries the output format, which is the frame buffer's unless it is given.
    let name = ["out_color_format", "in_color_format", "pixel_format"]
        .into_iter()
        .find_map(named);
    let format = FORMATS
        .iter()
        .find(|(ending, _)| name.as_ref().is_some_and(|it| it.ends_with(ending)));
    let format = format.map(|(_, format)| *format);
    display.host.controller = Some("esp32p4");
    if let Ok(timing) = &mut display.timing {
        timing.bus = Some(Bus::Dsi(lanes.unwrap_or(0)));
        // ESP-IDF has no setting for the first three.
        timing.dsi = Stated {
            mode: Some(DsiMode::Burst),
            eot: Some(true),
            low_power_commands: Some(true),
            format,
            lane_rate: number("lane_bit_rate_mbps")
                .map(|mbps| BitsPerSecond::new(u64::from(mbps) * 1_000_000)),
            ..Stated::default()
        };
    }
    let is_component = timing
        .program
        .has_word(|word| word == "esp_lcd_new_panel_dpi");
    let unit = is_component
        .then(|| timeline::runnable(content, options).ok())
        .flatten();
    let settings = component::Settings {
        lanes: lanes.unwrap_or(0),
        bits_per_pixel: format.map_or(24, DsiFormat::bits_per_pixel),
        resolution: display
            .timing
            .as_ref()
            .map_or((0, 0), FoundTiming::resolution),
    };
    let converted =
        |events: Vec<_>| timeline::convert(&events, &[]).map_err(|why| display.place.fault(why));
    let sequence = match unit
        .and_then(|unit| component::run(&unit, &settings))
        .map(|run| run.and_then(converted))
    {
        None => board::only(timing, "vendor_config")
            .and_then(|device| board::component(content, &device, Some(InitBus::Dsi))),
        Some(Err(fault)) => return timeline::set_unread(display, &fault),
        Some(Ok((visible, power))) => {
            let source = format!("{}, with its default commands", content.file_name());
            let mut sequence = FoundSequence::new(source, Some(InitBus::Dsi));
            sequence.send_all(visible);
            display.power = Some(power);
            Some(sequence)
        }
    };
    if let Some(mut sequence) = sequence {
        // `esp_lcd_panel_io_tx_param` sends DCS packets.
        sequence
            .visible
            .commands
            .iter_mut()
            .for_each(|it| it.packet = Some(Packet::Dcs));
        display.init = FoundInit::Sent(sequence);
    }
}
