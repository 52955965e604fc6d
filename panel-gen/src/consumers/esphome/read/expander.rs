//! The expander on which a display's control lines are.

use panel_import::syntax::yaml::Yaml;
use panel_spec::board::Expander;

use super::board::expander as key_of;
use super::component::Component;
use super::configuration::count;
use crate::consumers::esphome::expander::{CHIPS, key, number};

impl<'a> Component<'a> {
    /// `None` unless all such lines are on one known chip, and none is inverted.
    pub(super) fn expander(&self) -> Option<Expander> {
        let document = self.document;
        let pins = |map: Option<&'a Yaml>, key: &str| {
            let node = map.and_then(|map| document.get(map, key).ok()?);
            let mut pins = node.map(Yaml::items).unwrap_or_default();
            pins.retain(|pin| key_of(pin).is_some());
            pins
        };
        let (own, spi) = (Some(self.map), self.spi_bus().ok()?);
        let mut enable = pins(own, "enable_pin");
        let power = Vec::from_iter((enable.len() > 1).then(|| enable.remove(0)));
        let lists = [
            power,
            pins(own, "reset_pin"),
            enable,
            pins(self.backlight_output(), "pin"),
            pins(own, "cs_pin"),
            pins(spi, "clk_pin"),
            pins(spi, "mosi_pin"),
        ];
        let first = *lists.iter().flatten().next()?;
        let (chip, usual_address) = CHIPS
            .into_iter()
            .find(|(chip, _)| key_of(first) == Some(&key(*chip)))?;
        let id = document.word(first, &key(chip)).ok()??;
        let whole =
            |map: &Yaml, key: &str| u8::try_from(count(&document.word(map, key).ok()??)?).ok();
        let line = |pin: &Yaml| {
            let is_plain = document.word(pin, &key(chip)).ok()?? == id
                && document.flag(pin, "inverted").ok()? != Some(true);
            let wanted = whole(pin, "number").filter(|_| is_plain)?;
            (0..chip.line_count()).find(|&line| number(chip, line) == wanted)
        };
        let [
            power,
            reset,
            enable,
            backlight,
            init_select,
            init_clock,
            init_data,
        ] = lists.map(|pins| match pins[..] {
            [] => Some(None),
            [pin] => line(pin).map(Some),
            _ => None,
        });
        let entry = self.entry(&key(chip), Some(&id))?;
        let i2c = self.entry("i2c", document.word(entry, "i2c_id").ok()?.as_deref())?;
        Some(Expander {
            chip,
            address: usual_address.map(|usual| whole(entry, "address").unwrap_or(usual)),
            sda: self.pin(i2c, "sda").ok()??,
            scl: self.pin(i2c, "scl").ok()??,
            power: power?,
            reset: reset?,
            enable: enable?,
            backlight: backlight?,
            init_select: init_select?,
            init_clock: init_clock?,
            init_data: init_data?,
        })
    }

    /// The entry of a section that has this id, or else its only one.
    pub(super) fn entry(&self, section: &str, id: Option<&str>) -> Option<&'a Yaml> {
        let mut entries = self.document.section(section);
        entries.retain(|entry| {
            id.is_none()
                || self
                    .document
                    .word(entry, "id")
                    .is_ok_and(|own| own.as_deref() == id)
        });
        entries.pop().filter(|_| entries.is_empty())
    }
}
