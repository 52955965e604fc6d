//! The RGB displays of an ESPHome configuration.
//!
//! ESPHome leaves ESP-IDF's flags at 0, except that `pclk_inverted` is `pclk_active_neg`.

mod document;

use panel_core::hal::Flags;
use panel_import::display::notation::named_figures;
use panel_import::display::{
    Displays, FoundAxis, FoundDisplay, FoundTiming, Levels, MAX_DISPLAYS, Notation, Signal,
    too_many,
};
use panel_import::readers::{Format, Sign};
use panel_import::syntax::number::scaled_decimal;
use panel_import::syntax::place::{Fault, Place, excerpt};
use panel_import::syntax::yaml::{self, Yaml};
use panel_import::{Content, Options};
use panel_spec::Diagnostic;
use panel_spec::load::Software;

use self::document::{Configuration, EXPAND_IT};
use crate::consumers::read::esp32::{ACROSS, DOWN, field_names};

const PLATFORMS: [&str; 3] = ["mipi_rgb", "rpi_dpi_rgb", "st7701s"];
const FIGURES: [&str; 9] = field_names("pclk_frequency", "width", "height");
const INVERTED: &str = "pclk_inverted";

/// What a key is when it is left out. `None` is the choice of a model that ESPHome has built in.
#[derive(Clone, Copy, Default)]
struct Defaults {
    clock_hz: Option<u32>,
    is_inverted: Option<bool>,
    across: [Option<u32>; 3],
    down: [Option<u32>; 3],
}

/// Of `rpi_dpi_rgb` and `st7701s`.
const OLDER_PLATFORMS: Defaults = Defaults {
    clock_hz: Some(16_000_000),
    is_inverted: Some(true),
    across: [Some(20), Some(10), Some(10)],
    down: [Some(10); 3],
};

/// Of `mipi_rgb` with the model `RPI` or `CUSTOM`.
const PLAIN_MODELS: Defaults = Defaults {
    clock_hz: Some(40_000_000),
    is_inverted: Some(true),
    across: [None; 3],
    down: [None; 3],
};

pub(crate) const FORMAT: Format =
    Format::of_displays("ESPHome's YAML", Sign::Keywords, recognises, read);

fn recognises(content: &Content) -> bool {
    let mut values = content.text().split("platform:").skip(1);
    values.any(|value| {
        let value = value.trim_start_matches([' ', '\t', '"', '\'']);
        PLATFORMS.iter().any(|platform| value.starts_with(platform))
    })
}

fn read(content: &Content, options: &Options) -> Result<Displays, Diagnostic> {
    let source = content.decoded()?;
    let maps = yaml::maps(&source)?;
    let document = Configuration::new(&source, maps.last().map(AsRef::as_ref));
    let mut displays = Vec::new();
    for map in &maps {
        let platform = map.own("platform").and_then(|platform| platform.text());
        let Some(platform) = platform.filter(|platform| PLATFORMS.contains(platform)) else {
            continue;
        };
        let place = document.place(map);
        if displays.len() == MAX_DISPLAYS {
            return Err(too_many(&place).into());
        }
        let id = map.own("id").and_then(|id| document.text(id).ok());
        let display = Component {
            document: &document,
            map,
            platform,
        };
        let name = id.map_or(platform.to_owned(), |id| excerpt(&id));
        displays.push(FoundDisplay::new(
            name,
            place,
            notation(),
            display.timing(options),
        ));
    }
    if displays.is_empty() {
        let message = format!(
            "no timing found: no display has the platform {}",
            PLATFORMS.join(", ")
        );
        return Err(Place::File(content.name().into())
            .fault(message)
            .hint(EXPAND_IT)
            .into());
    }
    Ok(Displays::new(displays, &[])?)
}

struct Component<'a> {
    document: &'a Configuration<'a>,
    map: &'a Yaml,
    platform: &'a str,
}

impl Component<'_> {
    fn model(&self) -> Result<Option<String>, Fault> {
        self.document.parsed(self.map, "model", "a name", |name| {
            Some(name.to_uppercase())
        })
    }

    fn defaults(&self) -> Defaults {
        match (self.platform, self.model().ok().flatten().as_deref()) {
            ("mipi_rgb", Some("RPI" | "CUSTOM")) => PLAIN_MODELS,
            ("mipi_rgb", _) => Defaults::default(),
            _ => OLDER_PLATFORMS,
        }
    }

    fn missing(&self, key: &str) -> Fault {
        let message = match self.model() {
            Ok(Some(model)) => format!("`{key}` is left to the model {}", excerpt(&model)),
            _ => format!("this display has no `{key}`"),
        };
        self.document.place(self.map).fault(message).hint(EXPAND_IT)
    }

    fn count(&self, map: &Yaml, key: &str, default: Option<u32>) -> Result<u32, Fault> {
        let given = self
            .document
            .parsed(map, key, "a whole number from 0", count)?;
        given.or(default).ok_or_else(|| self.missing(key))
    }

    fn axis(
        &self,
        active: u32,
        keys: [&str; 3],
        defaults: [Option<u32>; 3],
    ) -> Result<FoundAxis, Fault> {
        let [front, sync, back] =
            [0, 1, 2].map(|part| self.count(self.map, keys[part], defaults[part]));
        Ok(FoundAxis::new(active, front?, sync?, back?))
    }

    fn size(&self) -> Result<(u32, u32), Fault> {
        const KEY: &str = "dimensions";
        if let Some(map) = self
            .document
            .get(self.map, KEY)?
            .filter(|node| node.text().is_none())
        {
            return Ok((
                self.count(map, "width", None)?,
                self.count(map, "height", None)?,
            ));
        }
        let size = self
            .document
            .parsed(self.map, KEY, "a size such as 800x480", |text| {
                let (width, height) = text.split_once(['x', 'X'])?;
                count(width.trim()).zip(count(height.trim()))
            });
        size?.ok_or_else(|| self.missing(KEY))
    }

    fn timing(&self, options: &Options) -> Result<FoundTiming, Fault> {
        let defaults = self.defaults();
        let size = self.size();
        let width = size.clone().map(|(width, _)| width);
        let (width, height) = options.supply_size(width, size.map(|(_, height)| height))?;
        let h = self.axis(width, ACROSS, defaults.across)?;
        let v = self.axis(height, DOWN, defaults.down)?;
        let [key, ..] = FIGURES;
        let clock = self
            .document
            .parsed(self.map, key, "a frequency such as 16MHz", frequency);
        let clock = clock.and_then(|hz| hz.or(defaults.clock_hz).ok_or_else(|| self.missing(key)));
        let mut timing = FoundTiming::new(options.supply_clock(clock)?, h, v);
        timing.software = Some(Software::Esphome);
        timing.levels = Levels::from_flags(Flags::ESP_IDF, |signal| match signal {
            Signal::ClockEdge => {
                let given = self
                    .document
                    .parsed(self.map, INVERTED, "true or false", boolean)?;
                Ok(given.or(defaults.is_inverted))
            }
            _ => Ok(Some(false)),
        });
        let others = [
            "init_sequence",
            "color_order",
            "pixel_mode",
            "invert_colors",
        ]
        .into_iter();
        timing.omitted.extend(
            others
                .filter(|key| self.map.own(key).is_some())
                .map(str::to_owned),
        );
        Ok(timing)
    }
}

fn count(text: &str) -> Option<u32> {
    match text.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        // YAML 1.1 reads a leading 0 as octal, and a substitution does not.
        None if text.len() > 1 && text.starts_with('0') => text.parse().ok().filter(|&n| n < 8),
        None => text.parse().ok(),
    }
}

fn frequency(text: &str) -> Option<u32> {
    let number = ["Hz", "HZ", "hz"]
        .iter()
        .find_map(|unit| text.strip_suffix(unit))
        .unwrap_or(text);
    let prefixed =
        |(prefix, exponent): (char, usize)| Some((number.strip_suffix(prefix)?, exponent));
    let (digits, exponent) = [('M', 6), ('k', 3)]
        .into_iter()
        .find_map(prefixed)
        .unwrap_or((number, 0));
    scaled_decimal(digits.trim_end(), exponent)
}

fn boolean(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "enable" => Some(true),
        "false" | "no" | "off" | "disable" => Some(false),
        _ => None,
    }
}

fn notation() -> Notation {
    Notation::new("ESPHome", |timing| {
        let mut settings = named_figures(FIGURES, timing, |key, value| match key {
            "pclk_frequency" => {
                let megahertz = panel_spec::cell::Decimal::from_scaled(value.into(), -6);
                format!("{key}: {megahertz}MHz")
            }
            _ => format!("{key}: {value}"),
        });
        let edge = timing
            .levels
            .as_flags(Flags::ESP_IDF)
            .find(|(signal, _)| *signal == Signal::ClockEdge);
        settings.extend(edge.map(|(_, is_set)| format!("{INVERTED}: {is_set}")));
        settings
    })
}
