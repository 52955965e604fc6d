//! `elcdif_rgb_mode_config_t` of NXP's MCUXpresso SDK.

use panel_core::hal::Flags;
use panel_import::display::notation::named_figures;
use panel_import::display::{FoundDisplay, FoundTiming, Level, Levels, Notation};
use panel_import::syntax::c::{Program, Structure};
use panel_import::syntax::place::Fault;
use panel_import::{Content, Options};

use crate::consumers::read::c::{self, Dialect};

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

pub(crate) const DIALECT: Dialect = Dialect {
    name: "`elcdif_rgb_mode_config_t`",
    signs: &[".panelWidth", "->panelWidth"],
    displays,
};

fn displays(_: &Content, program: &Program, options: &Options) -> Result<Vec<FoundDisplay>, Fault> {
    let mut structures = program.structures_with("hsw")?;
    structures.retain(|config| config.has("panelWidth"));
    let display =
        |config: &Structure| c::display(config, notation(config), timing(config, options));
    Ok(structures.iter().map(display).collect())
}

fn timing(config: &Structure, options: &Options) -> Result<FoundTiming, Fault> {
    let (width, height) =
        options.supply_size(config.number("panelWidth"), config.number("panelHeight"))?;
    let h = c::axis(config, width, ["hfp", "hsw", "hbp"])?;
    let v = c::axis(config, height, ["vfp", "vsw", "vbp"])?;
    let clock = c::clock_macro(config.program, "_ELCDIF_PIXEL_CLOCK_HZ").unwrap_or_else(|| {
        Err(config
            .place()
            .fault("the eLCDIF's clock is set in the CCM, and not with its timing"))
    });
    let mut timing = FoundTiming::new(options.supply_clock(clock)?, h, v);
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
