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

use super::layout::{self, ACROSS, CLOCK_STEP_HZ, DOWN, Descriptor, Direction, HEADER};

const BLOCK: usize = 128;
const DESCRIPTOR: usize = size_of::<Descriptor>();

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

const NAME: &str = "an EDID as bytes, in hexadecimal or as edid-decode's text";

pub(crate) const BYTES: Format = Format::of_displays(NAME, Sign::HexDump, has_bytes, read);
pub(crate) const DECODED: Format = Format::of_displays(
    NAME,
    Sign::Keywords,
    |content| decoded::recognises(content.text()),
    read,
);

fn has_bytes(content: &Content) -> bool {
    let text = content.text();
    // Xorg's log has the EDID too, but its modelines say what is in use.
    let is_dump = || !text.contains(": Modeline ") && !hex::dumps(text).is_empty();
    content.bytes().starts_with(&HEADER) || is_dump()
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
        for (index, descriptor) in descriptors
            .filter(|bytes| layout::CLOCK.get(bytes) > 0)
            .enumerate()
        {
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

    fn detailed_timing(&self, bytes: &Descriptor, place: &Place) -> Result<FoundTiming, Fault> {
        let axis = |bits: &Direction| {
            let [active, blanking, front_porch, sync] =
                [bits.active, bits.blanking, bits.front_porch, bits.sync].map(|it| it.get(bytes));
            let too_short =
                || place.fault("the front porch and the pulse are longer than the blanking");
            let back_porch = blanking
                .checked_sub(front_porch + sync)
                .ok_or_else(too_short)?;
            Ok::<_, Fault>(FoundAxis::new(active, front_porch, sync, back_porch))
        };
        let clock = self
            .options
            .clock_hz
            .unwrap_or(layout::CLOCK.get(bytes) * CLOCK_STEP_HZ);
        let mut timing = FoundTiming::new(clock, axis(&ACROSS)?, axis(&DOWN)?);
        timing.size_mm = Some((ACROSS.size_mm.get(bytes), DOWN.size_mm.get(bytes)));
        for (signal, bits) in [(Signal::HSync, ACROSS), (Signal::VSync, DOWN)] {
            timing.levels[signal] = match layout::SYNC_KIND.get(bytes) {
                layout::SEPARATE_SYNCS => Level::Known(bits.is_sync_high.get(bytes) == 1),
                _ => Level::Undecided("the EDID describes a composite sync".to_owned()),
            };
        }
        timing
            .scan_flags
            .extend((layout::IS_INTERLACED.get(bytes) == 1).then_some("interlaced"));
        let [across, down] = layout::BORDERS.map(|border| border.get(bytes));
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
    let expected = layout::checksum(content);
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
