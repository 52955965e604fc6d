//! The detailed timings of an EDID: as bytes, as a dump in hexadecimal, or as `edid-decode` prints
//! it.

mod decoded;
mod hex;

use panel_core::Bus;
use panel_import::display::notation::{ClockUnit, named_figures};
use panel_import::display::{
    Displays, FoundAxis, FoundDisplay, FoundTiming, Level, Notation, Signal,
};
use panel_import::readers::{Format, Sign};
use panel_import::syntax::place::{Fault, Place};
use panel_import::{Content, Options};
use panel_spec::Diagnostic;

const HEADER: [u8; 8] = [0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00];
const BLOCK: usize = 128;
const DESCRIPTOR: usize = 18;
const CLOCK_STEP_HZ: u32 = 10_000;

/// Offsets in the first block.
const REVISION: usize = 19;
const INPUT: usize = 20;
const FIRST_DESCRIPTOR: usize = 54;
const EXTENSION_COUNT: usize = 126;

const CTA_TAG: u8 = 0x02;
/// The names of [`FoundTiming::figures`] in `edid-decode`'s text.
const FIGURES: [&str; 9] = [
    "", "Hactive", "Hfront", "Hsync", "Hback", "Vactive", "Vfront", "Vsync", "Vback",
];
const SYNCS: [(Signal, &str); 2] = [(Signal::HSync, "Hpol"), (Signal::VSync, "Vpol")];

pub(crate) const FORMAT: Format = Format::of_displays(
    "an EDID as bytes, in hexadecimal or as edid-decode's text",
    Sign::HexDump,
    recognises,
    read,
);

fn recognises(content: &Content) -> bool {
    let text = content.text();
    // Xorg's log has the EDID too, but its modelines say what is in use.
    let is_dump = || !text.contains(": Modeline ") && !hex::dumps(text).is_empty();
    content.bytes().starts_with(&HEADER) || decoded::recognises(text) || is_dump()
}

fn read(content: &Content, options: &Options) -> Result<Displays, Diagnostic> {
    let mut found = Timings {
        options,
        displays: Vec::new(),
        warnings: Vec::new(),
    };
    if content.bytes().starts_with(&HEADER) {
        found.read(content.bytes(), &Place::File(content.name().into()), "")?;
    } else {
        let source = content.decoded()?;
        let dumps = hex::dumps(&source.text);
        for (index, (line, bytes)) in dumps.iter().enumerate() {
            let owner = if dumps.len() > 1 {
                format!("EDID {}/", index + 1)
            } else {
                String::new()
            };
            found.read(bytes, &Place::of(&source, line), &owner)?;
        }
        if dumps.is_empty() {
            found.displays = decoded::displays(&source, options)?;
        }
    }
    if found.displays.is_empty() {
        let file = Place::File(content.name().into());
        return Err(file
            .fault("no timing found: the EDID has no detailed timing")
            .into());
    }
    Ok(Displays::new(found.displays, &found.warnings)?)
}

struct Timings<'a> {
    options: &'a Options,
    displays: Vec<FoundDisplay>,
    warnings: Vec<Fault>,
}

impl Timings<'_> {
    /// Adds the timings of one EDID. The first is the preferred one, and so in use.
    fn read(&mut self, bytes: &[u8], place: &Place, owner: &str) -> Result<(), Fault> {
        let (blocks, _) = bytes.as_chunks::<BLOCK>();
        let Some((base, extensions)) = blocks.split_first() else {
            let message = format!(
                "an EDID has at least {BLOCK} bytes, and this has {}",
                bytes.len()
            );
            return Err(place
                .fault(message)
                .hint("a dump must not leave out repeated lines"));
        };
        verify(base, "the EDID", place)?;
        let mut areas = vec![&base[FIRST_DESCRIPTOR..EXTENSION_COUNT]];
        for (number, block) in (1..).zip(extensions).take(base[EXTENSION_COUNT].into()) {
            match verify(block, &format!("extension block {number}"), place) {
                Err(fault) => self.warnings.push(fault),
                // Byte 2 of a CTA block says where its timings start, and is 0 if it has none.
                Ok(()) if block[0] == CTA_TAG => {
                    areas.extend(
                        block
                            .get(block[2].into()..BLOCK - 1)
                            .filter(|_| block[2] >= 4),
                    );
                }
                Ok(()) => self.warnings.push(place.fault(format!(
                    "extension block {number} is not a CTA one, so any timing in it is not read"
                ))),
            }
        }
        let is_display_port = base[REVISION] >= 4 && base[INPUT] & 0x8f == 0x85;
        let descriptors = areas
            .into_iter()
            .flat_map(|area| area.as_chunks::<DESCRIPTOR>().0);
        // A descriptor with no clock holds text.
        for (index, descriptor) in descriptors.filter(|bytes| bytes[..2] != [0, 0]).enumerate() {
            let timing = self
                .detailed_timing(descriptor, place)
                .map(|timing| FoundTiming {
                    bus: is_display_port.then_some(Bus::Edp(0)),
                    ..timing
                });
            self.displays.push(FoundDisplay {
                in_use: index == 0,
                ..FoundDisplay::new(
                    format!("{owner}DTD {}", index + 1),
                    place.clone(),
                    notation(),
                    timing,
                )
            });
        }
        Ok(())
    }

    fn detailed_timing(
        &self,
        bytes: &[u8; DESCRIPTOR],
        place: &Place,
    ) -> Result<FoundTiming, Fault> {
        let bits = |byte: usize, lowest: u32, count: u32| {
            u32::from(bytes[byte]) >> lowest & ((1 << count) - 1)
        };
        let twelve =
            |low: usize, high: usize, lowest: u32| bits(low, 0, 8) | bits(high, lowest, 4) << 8;
        let axis = |active: u32, blanking: u32, front_porch: u32, sync: u32| {
            let too_short =
                || place.fault("the front porch and the pulse are longer than the blanking");
            let back_porch = blanking
                .checked_sub(front_porch + sync)
                .ok_or_else(too_short)?;
            Ok::<_, Fault>(FoundAxis::new(active, front_porch, sync, back_porch))
        };
        let h_front = bits(8, 0, 8) | bits(11, 6, 2) << 8;
        let h_sync = bits(9, 0, 8) | bits(11, 4, 2) << 8;
        let v_front = bits(10, 4, 4) | bits(11, 2, 2) << 4;
        let v_sync = bits(10, 0, 4) | bits(11, 0, 2) << 4;
        let clock = u32::from(u16::from_le_bytes([bytes[0], bytes[1]])) * CLOCK_STEP_HZ;
        let h = axis(twelve(2, 4, 4), twelve(3, 4, 0), h_front, h_sync)?;
        let v = axis(twelve(5, 7, 4), twelve(6, 7, 0), v_front, v_sync)?;
        let mut timing = FoundTiming::new(self.options.clock_hz.unwrap_or(clock), h, v);
        timing.size_mm = Some((twelve(12, 14, 4), twelve(13, 14, 0)));
        let has_separate_syncs = bits(17, 3, 2) == 0b11;
        for (signal, bit) in [(Signal::HSync, 1), (Signal::VSync, 2)] {
            timing.levels[signal] = match has_separate_syncs {
                true => Level::Known(bits(17, bit, 1) == 1),
                false => Level::Undecided("the EDID describes a composite sync".to_owned()),
            };
        }
        timing
            .scan_flags
            .extend((bits(17, 7, 1) == 1).then_some("interlaced"));
        let (across, down) = (bytes[15], bytes[16]);
        if (across, down) != (0, 0) {
            timing.omitted.push(format!(
                "borders of {across} pixels and {down} lines, which Linux ignores"
            ));
        }
        Ok(timing)
    }
}

/// The bytes of a block add up to 0.
fn verify(block: &[u8; BLOCK], name: &str, place: &Place) -> Result<(), Fault> {
    let [content @ .., found] = block;
    let expected = content
        .iter()
        .fold(0_u8, |rest, &byte| rest.wrapping_sub(byte));
    if *found == expected {
        return Ok(());
    }
    Err(bad_checksum(
        place,
        &format!("{name} has a bad checksum: {found:#04x} should be {expected:#04x}"),
    ))
}

fn bad_checksum(place: &Place, message: &str) -> Fault {
    place.fault(message).hint(
        "any figure in it may be wrong, so read it from the panel again; after an edit of your \
         own, correct the block's last byte",
    )
}

fn notation() -> Notation {
    let notation = Notation::new("EDID", |timing| {
        let hundredths = timing.clock_hz.typ / CLOCK_STEP_HZ;
        let mut settings = vec![format!("{}.{:02} MHz", hundredths / 100, hundredths % 100)];
        settings.extend(named_figures(FIGURES, timing, |name, value| {
            format!("{name} {value}")
        }));
        for (signal, name) in SYNCS {
            let sign = timing.levels[signal]
                .known()
                .map(|is_high| if is_high { 'P' } else { 'N' });
            settings.extend(sign.map(|sign| format!("{name} {sign}")));
        }
        settings.extend(
            timing
                .scan_flags
                .is_empty()
                .then(|| "not interlaced".to_owned()),
        );
        settings
    });
    notation.with_clock_in(ClockUnit::Hertz(CLOCK_STEP_HZ))
}
