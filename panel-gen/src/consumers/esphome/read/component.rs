//! One display of a configuration, and its timing.

use panel_core::ColorOrder;
use panel_core::hal::Flags;
use panel_import::Options;
use panel_import::display::{FoundAxis, FoundTiming, Levels, Signal};
use panel_import::syntax::place::{Fault, excerpt};
use panel_import::syntax::yaml::Yaml;
use panel_spec::clock::Software;
use panel_spec::suggest;

use super::configuration::{Configuration, EXPAND_IT, count, frequency};
use crate::consumers::read::esp32::{ACROSS, DOWN, field_names};

pub(super) const FIGURES: [&str; 9] = field_names("pclk_frequency", "width", "height");
pub(super) const INVERTED: &str = "pclk_inverted";
/// The keys that are read, beside those of the timing. Each has a default.
#[rustfmt::skip]
const OTHER_KEYS: [&str; 12] = [
    INVERTED, "dimensions", "init_sequence", "color_order", "pixel_mode", "invert_colors",
    "transform", "data_pins", "hsync_pin", "vsync_pin", "reset_pin", "enable_pin",
];
/// Keys that are not read, and are spelled much like one that is.
const LOOKALIKES: [&str; 3] = ["data_rate", "byte_order", "color_depth"];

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

/// Of `mipi_rgb` and `mipi_dsi` with the model `RPI` or `CUSTOM`.
const PLAIN_MODELS: Defaults = Defaults {
    clock_hz: Some(40_000_000),
    is_inverted: Some(true),
    across: [None; 3],
    down: [None; 3],
};

pub(super) struct Component<'a> {
    pub document: &'a Configuration<'a>,
    pub map: &'a Yaml,
    pub platform: &'a str,
}

impl Component<'_> {
    pub fn model(&self) -> Result<Option<String>, Fault> {
        self.document.parsed(self.map, "model", "a name", |name| {
            Some(name.to_uppercase())
        })
    }

    /// Whether its platform is one of the two that have models.
    pub fn is_mipi(&self) -> bool {
        self.platform.starts_with("mipi_")
    }

    fn defaults(&self) -> Defaults {
        match (self.is_mipi(), self.model().ok().flatten().as_deref()) {
            (true, Some("RPI" | "CUSTOM")) => PLAIN_MODELS,
            (true, _) => Defaults::default(),
            _ => OLDER_PLATFORMS,
        }
    }

    /// The model, if ESPHome has figures and commands of its own for it.
    pub fn built_in_model(&self) -> Option<String> {
        let model = self.model().ok()??;
        (!matches!(model.as_str(), "RPI" | "CUSTOM")).then(|| excerpt(&model))
    }

    pub fn is_bgr(&self) -> Result<bool, Fault> {
        let order = self.document.word(self.map, "color_order")?;
        Ok(order.map_or(self.platform != "mipi_rgb", |order| order == "bgr"))
    }

    fn has_colour_lists(&self) -> bool {
        let pins = self.document.get(self.map, "data_pins").ok().flatten();
        pins.is_some_and(|pins| pins.own("red").is_some())
    }

    /// A misspelt key would leave its default in place. ESPHome refuses it.
    fn check_spelling(&self) -> Result<(), Fault> {
        let known = [&FIGURES[..1], &ACROSS, &DOWN, &OTHER_KEYS].concat();
        for (key, value) in self.map.layers().into_iter().flat_map(Yaml::pairs) {
            let is_near = |name: &&str| {
                name.len().abs_diff(key.len()) <= 2
                    && suggest(key, &[name]).starts_with("did you")
                    && name.get(..3) == key.get(..3)
            };
            if !known.contains(&key) && !LOOKALIKES.contains(&key) && known.iter().any(is_near) {
                let fault = self
                    .document
                    .place(value)
                    .fault(format!("ESPHome has no key `{}`", excerpt(key)));
                return Err(fault.hint(suggest(key, &known)));
            }
        }
        Ok(())
    }

    pub fn missing(&self, key: &str) -> Fault {
        let place = self.document.place(self.map);
        match self.built_in_model() {
            Some(model) => place
                .fault(format!("`{key}` is left to the model {model}"))
                .hint("`esphome config FILE > full.yaml` prints the model's clock, porches and pins: give that file")
                .hint("it does not print the model's size, so add --resolution as well"),
            None => place.fault(format!("this display has no `{key}`")).hint(EXPAND_IT),
        }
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
            // `esphome config` prints `800x480` as a list.
            if let [width, height] = map.items()[..] {
                let side =
                    |side| count(&self.document.text(side)?).ok_or_else(|| self.missing(KEY));
                return Ok((side(width)?, side(height)?));
            }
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

    pub fn timing(&self, options: &Options) -> Result<FoundTiming, Fault> {
        self.check_spelling()?;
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
        if self.is_dsi() {
            return self.add_link(&mut timing).map(|()| timing);
        }
        timing.software = Some(Software::Esphome);
        timing.levels = Levels::from_flags(Flags::ESP_IDF, |signal| match signal {
            Signal::ClockEdge => Ok(self
                .document
                .flag(self.map, INVERTED)?
                .or(defaults.is_inverted)),
            _ => Ok(Some(false)),
        });
        // The older platforms swap the red and blue pins for BGR, which is their default.
        if self.platform != "mipi_rgb" && self.has_colour_lists() && self.is_bgr()? {
            timing.color_order = Some(ColorOrder::Bgr);
        }
        Ok(timing)
    }
}
