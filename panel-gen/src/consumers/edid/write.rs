//! One EDID 1.4 base block, whose only mode is the panel's timing.

use panel_core::{Polarity, Timing};
use panel_spec::Diagnostic;
use panel_spec::resolve::{Topic, Wire};

use super::layout::{self, Descriptor, HEADER};
use super::limits;
use crate::page::Page;
use crate::text::comment;

/// `LNX`, in five bits a letter. Linux used it for its own generic blocks.
const MANUFACTURER: [u8; 2] = [0x31, 0xD8];
/// No week, and 2006, the year of EDID 1.4. A real date would make the output change.
const DATE: [u8; 2] = [0, 16];
const VERSION: [u8; 2] = [1, 4];
/// The interface and the colour depth are left undefined, since they are the bridge's.
const DIGITAL_INPUT: u8 = 0x80;
const GAMMA_2_2: u8 = 120;
/// sRGB is the colour space, and the first timing is the native one.
const FEATURES: u8 = 0b110;
const SRGB_PRIMARIES: [u8; 10] = [0xEE, 0x91, 0xA3, 0x54, 0x4C, 0x99, 0x26, 0x0F, 0x50, 0x54];
const NO_ESTABLISHED_TIMINGS: [u8; 3] = [0; 3];
const NO_STANDARD_TIMINGS: [u8; 16] = [1; 16];
const NAME_TAG: u8 = 0xFC;
const DUMMY_TAG: u8 = 0x10;
/// The bytes of a descriptor that follow its tag.
const PAYLOAD: usize = 13;
/// The size in centimetres has a byte for each side, and 0 there has another meaning.
const SIDES_MM: std::ops::RangeInclusive<u32> = 5..=2550;

pub(crate) fn render(page: &mut Page<'_>) -> Result<Vec<u8>, Diagnostic> {
    let timing = limits::fit(page)?;
    let size_mm = size_mm(page);
    let name = name(page);
    page.states(&[Topic::Size]);
    page.drop_polarities(&[Wire::De, Wire::Data]);

    let mut block = HEADER.to_vec();
    block.extend(MANUFACTURER);
    // No product code and no serial number.
    block.extend([0; 6]);
    block.extend(DATE);
    block.extend(VERSION);
    block.push(DIGITAL_INPUT);
    block.extend(size_mm.map(|mm| low_byte((mm + 5) / 10)));
    block.extend([GAMMA_2_2, FEATURES]);
    block.extend(SRGB_PRIMARIES);
    block.extend(NO_ESTABLISHED_TIMINGS);
    block.extend(NO_STANDARD_TIMINGS);
    block.extend(detailed_timing(&timing, page.panel.polarity, size_mm));
    for (tag, payload) in [
        (NAME_TAG, name),
        (DUMMY_TAG, [0; PAYLOAD]),
        (DUMMY_TAG, [0; PAYLOAD]),
    ] {
        block.extend([0, 0, 0, tag, 0]);
        block.extend(payload);
    }
    // No extension block follows.
    block.push(0);
    block.push(layout::checksum(&block));
    Ok(block)
}

/// Whether a block is one of ours, which all start alike and describe nothing but a timing.
pub(crate) fn is_ours(block: &[u8]) -> bool {
    let start = [
        &HEADER[..],
        &MANUFACTURER,
        &[0; 6],
        &DATE,
        &VERSION,
        &[DIGITAL_INPUT],
    ];
    block.len() == 128 && block.starts_with(&start.concat())
}

fn low_byte(value: u32) -> u8 {
    value.to_le_bytes()[0]
}

fn detailed_timing(timing: &Timing, polarity: Polarity, [width, height]: [u32; 2]) -> Descriptor {
    let mut bytes = Descriptor::default();
    layout::CLOCK.set(&mut bytes, timing.pixel_clock.hz() / layout::CLOCK_STEP_HZ);
    layout::SYNC_KIND.set(&mut bytes, layout::SEPARATE_SYNCS);
    for (bits, axis, mm, sync) in [
        (layout::ACROSS, timing.h, width, polarity.hsync),
        (layout::DOWN, timing.v, height, polarity.vsync),
    ] {
        bits.active.set(&mut bytes, axis.active.into());
        bits.blanking.set(&mut bytes, axis.blanking());
        bits.front_porch.set(&mut bytes, axis.front_porch.into());
        bits.sync.set(&mut bytes, axis.sync.into());
        bits.size_mm.set(&mut bytes, mm);
        bits.is_sync_high.set(&mut bytes, sync.is_high().into());
    }
    bytes
}

/// The width and the height of the picture, or zeros for an unknown size.
fn size_mm(page: &mut Page<'_>) -> [u32; 2] {
    let Some(area) = page.panel.active_area else {
        return [0; 2];
    };
    let sides = [area.width.mm(), area.height.mm()];
    if sides.iter().all(|side| SIDES_MM.contains(side)) {
        return sides;
    }
    page.must("Not kept: the size of the picture, which EDID holds from 1 to 255 cm");
    [0; 2]
}

/// The part in ASCII. A short one ends with a line feed and spaces.
fn name(page: &mut Page<'_>) -> [u8; PAYLOAD] {
    let part = comment(&page.panel.sheet.data.part);
    let short = part.get(..PAYLOAD).unwrap_or(&part).trim_end();
    if short != part {
        page.must(format!(
            "Not kept: the end of the name, which is cut to `{short}`"
        ));
    }
    let mut payload = [b' '; PAYLOAD];
    for (place, byte) in payload.iter_mut().zip(short.bytes().chain([b'\n'])) {
        *place = byte;
    }
    payload
}
