//! `elcdif_rgb_mode_config_t` of NXP's MCUXpresso SDK.

use panel_core::hal::Flags;

use super::program::Program;
use super::structure::Structure;
use crate::Options;
use crate::config::notation::named_figures;
use crate::config::{Entry, ExistingTiming, Level, Levels, Notation};
use crate::syntax::place::Fault;

const FIELDS: [&str; 9] = [
    "",
    "panelWidth",
    "hfp",
    "hsw",
    "hbp",
    "panelHeight",
    "vfp",
    "vsw",
    "vbp",
];
const LARGEST_PORCH: u16 = u8::MAX as u16;

/// For each signal, the constant that is 0, the other one, and its bit in `VDCTRL0`.
const POLARITIES: [(&str, &str, u32); 4] = [
    ("kELCDIF_HsyncActiveLow", "kELCDIF_HsyncActiveHigh", 1 << 26),
    ("kELCDIF_VsyncActiveLow", "kELCDIF_VsyncActiveHigh", 1 << 27),
    (
        "kELCDIF_DataEnableActiveLow",
        "kELCDIF_DataEnableActiveHigh",
        1 << 24,
    ),
    (
        "kELCDIF_DriveDataOnFallingClkEdge",
        "kELCDIF_DriveDataOnRisingClkEdge",
        1 << 25,
    ),
];

pub(super) fn entries(program: &Program, options: &Options) -> Result<Vec<Entry>, Fault> {
    let mut structures = program.structures_with("hsw")?;
    structures.retain(|config| config.has("panelWidth"));
    let entry = |config: &Structure| config.entry(notation(config), timing(config, options));
    Ok(structures.iter().map(entry).collect())
}

fn timing(config: &Structure, options: &Options) -> Result<ExistingTiming, Fault> {
    let (width, height) =
        options.supply_size(config.number("panelWidth"), config.number("panelHeight"))?;
    let h = config.axis(width, ["hfp", "hsw", "hbp"])?;
    let v = config.axis(height, ["vfp", "vsw", "vbp"])?;
    let clock = config
        .program
        .clock_macro("_ELCDIF_PIXEL_CLOCK_HZ")
        .unwrap_or_else(|| {
            Err(config
                .place()
                .fault("the eLCDIF's clock is set in the CCM, and not with its timing"))
        });
    let mut timing = ExistingTiming::new(options.supply_clock(clock)?, h, v);
    // The SDK's other display controllers have the same fields, wider, and other flags.
    if !config.has("dataBus") && !config.program.has_word(|word| word.starts_with("kELCDIF_")) {
        let why = "nothing shows that these are the flags of the eLCDIF";
        timing.levels = Levels::new(|_| Level::Undecided(why.to_owned()));
        return Ok(timing);
    }
    for (name, value) in FIELDS.into_iter().zip(timing.figures()) {
        if name.starts_with(['h', 'v']) && value > LARGEST_PORCH.into() {
            let message = format!(
                "the SDK holds `{name}` in 8 bits, so {value} becomes {}",
                value as u8
            );
            return Err(config.place().fault(message));
        }
    }
    let symbols = POLARITIES.map(|(clear, set, bit)| [(clear, 0), (set, u64::from(bit))]);
    let bits = config.optional("polarityFlags", symbols.as_flattened());
    timing.levels = Levels::from_flags(Flags::ELCDIF, |signal| {
        let (.., bit) = POLARITIES[signal as usize];
        Ok(bits.clone()?.map(|bits| bits & bit != 0))
    });
    Ok(timing)
}

fn notation(config: &Structure) -> Notation {
    let spell = config.speller();
    let mut notation = Notation::new("MCUXpresso", move |timing| {
        let mut settings = vec![format!(
            "/* the CCM must give the eLCDIF {} Hz */",
            timing.clock_hz.typ
        )];
        settings.extend(named_figures(FIELDS, timing, |name, value| {
            spell(name, &value)
        }));
        for (signal, is_set) in timing.levels.as_flags(Flags::ELCDIF) {
            let (clear, set, _) = POLARITIES[signal as usize];
            let (wanted, other) = if is_set { (set, clear) } else { (clear, set) };
            settings.push(format!(
                "{wanted} /* in polarityFlags, in place of {other} */"
            ));
        }
        settings
    });
    notation.largest_porch = Some(LARGEST_PORCH);
    notation
}
