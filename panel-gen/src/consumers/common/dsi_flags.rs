//! The flags and the pixel formats of `drm_mipi_dsi.h`. Rockchip's trees use the same numbers.

use panel_core::{DsiFormat, DsiMode};
#[cfg(feature = "read")]
use panel_import::display::FoundTiming;
#[cfg(feature = "read")]
use panel_spec::dsi::Stated;
use panel_spec::resolve::Dsi;

const VIDEO: u32 = 1;
const BURST: u32 = 1 << 1;
const SYNC_PULSE: u32 = 1 << 2;
const NO_EOT: u32 = 1 << 9;
const NON_CONTINUOUS: u32 = 1 << 10;
const LOW_POWER: u32 = 1 << 11;

/// Each bit's name after `MIPI_DSI_`, from bit 0 up.
const NAMES: [&str; 13] = [
    "MODE_VIDEO",
    "MODE_VIDEO_BURST",
    "MODE_VIDEO_SYNC_PULSE",
    "MODE_VIDEO_AUTO_VERT",
    "MODE_VIDEO_HSE",
    "MODE_VIDEO_NO_HFP",
    "MODE_VIDEO_NO_HBP",
    "MODE_VIDEO_NO_HSA",
    "MODE_VSYNC_FLUSH",
    "MODE_NO_EOT_PACKET",
    "CLOCK_NON_CONTINUOUS",
    "MODE_LPM",
    "HS_PKT_END_ALIGNED",
];

/// In the order of their numbers, each with its name after `MIPI_DSI_FMT_`.
const FORMATS: [(DsiFormat, &str); 4] = [
    (DsiFormat::Rgb888, "RGB888"),
    (DsiFormat::Rgb666, "RGB666"),
    (DsiFormat::Rgb666Packed, "RGB666_PACKED"),
    (DsiFormat::Rgb565, "RGB565"),
];

pub(crate) fn flags(link: &Dsi) -> u32 {
    let mode = match link.mode {
        DsiMode::Burst => VIDEO | BURST,
        DsiMode::SyncPulses => VIDEO | SYNC_PULSE,
        DsiMode::SyncEvents => VIDEO,
        DsiMode::Command => 0,
    };
    let others = [
        (!link.eot, NO_EOT),
        (!link.continuous_clock, NON_CONTINUOUS),
        (link.low_power_commands, LOW_POWER),
    ];
    others
        .iter()
        .filter(|(is_set, _)| *is_set)
        .fold(mode, |all, (_, bit)| all | bit)
}

/// The names of the bits that are set, without their `MIPI_DSI_`.
pub(crate) fn names(flags: u32) -> Vec<&'static str> {
    let set = NAMES
        .iter()
        .enumerate()
        .filter(|(bit, _)| flags >> bit & 1 == 1);
    set.map(|(_, name)| *name).collect()
}

/// Its number and its name.
pub(crate) fn format_code(format: DsiFormat) -> (usize, &'static str) {
    let code = FORMATS
        .iter()
        .position(|(own, _)| *own == format)
        .unwrap_or(0);
    (code, FORMATS[code].1)
}

#[cfg(feature = "read")]
pub(crate) fn format(code: u32) -> Option<DsiFormat> {
    FORMATS.get(code as usize).map(|(format, _)| *format)
}

/// The value of one of the header's names.
#[cfg(feature = "read")]
pub(crate) fn constant(name: &str) -> Option<u32> {
    let name = name.strip_prefix("MIPI_DSI_")?;
    if let Some(format) = name.strip_prefix("FMT_") {
        return FORMATS
            .iter()
            .position(|(_, own)| *own == format)
            .map(|code| code as u32);
    }
    // Before Linux 5.15, the bits that switch something off had no `NO_` in their names.
    let is_it = |own: &&str| *own == name || own.replace("_NO_", "_") == name;
    NAMES.iter().position(is_it).map(|bit| 1 << bit)
}

/// Gives a timing the link that these fields of a DSI device describe.
#[cfg(feature = "read")]
pub(crate) fn read(flags: Option<u32>, format_code: Option<u32>, timing: &mut FoundTiming) {
    let has = |bit: u32| flags.map(|flags| flags & bit != 0);
    let mode = flags.map(|flags| match flags {
        // Drivers for command mode often leave the burst flag set, but not that of the pulses.
        _ if flags & (VIDEO | SYNC_PULSE) == 0 => DsiMode::Command,
        _ if flags & BURST != 0 => DsiMode::Burst,
        _ if flags & SYNC_PULSE != 0 => DsiMode::SyncPulses,
        _ => DsiMode::SyncEvents,
    });
    if has(VIDEO) == Some(false) && has(BURST | SYNC_PULSE) == Some(true) {
        let caveat = "the flags name a kind of video and lack MIPI_DSI_MODE_VIDEO, which only some \
                      hosts heed: check whether the panel runs in video or in command mode";
        timing.caveats.push(caveat.to_owned());
    }
    timing.dsi = Stated {
        format: format_code.and_then(format),
        mode,
        eot: has(NO_EOT).map(|is_off| !is_off),
        continuous_clock: has(NON_CONTINUOUS).map(|is_off| !is_off),
        low_power_commands: has(LOW_POWER),
        ..timing.dsi
    };
    let held = VIDEO | BURST | SYNC_PULSE | NO_EOT | NON_CONTINUOUS | LOW_POWER;
    let others = names(flags.unwrap_or(0) & !held).into_iter();
    timing
        .omitted
        .extend(others.map(|name| format!("the flag MIPI_DSI_{name}")));
}
