//! What an FPGA's timing constraints need to know of the board.

use serde::Deserialize;

use super::Map;
use crate::cell::{Decimal, Dimension, Fault, Round, Unit};
use crate::suggest;

/// The most by which a signal's trace is faster or slower than the clock's.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Skew {
    pub ps: u32,
}

impl Skew {
    pub(super) fn parse(text: &str) -> Result<Self, Fault> {
        let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
        let unit = Unit::parse(unit);
        let number = Decimal::parse(digits.trim()).ok();
        let time = number.filter(|_| unit.dimension == Some(Dimension::Time));
        let ps = time.and_then(|time| time.scaled(unit.exponent + 12, Round::Up).try_into().ok());
        ps.map(|ps| Self { ps }).ok_or_else(|| {
            let hint = "write a time with its unit and no sign, such as 0.5ns: it counts both ways";
            Fault::new(format!("`{text}` is not a skew"), hint)
        })
    }
}

impl TryFrom<String> for Skew {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Self::parse(&text).map_err(|fault| format!("{}; {}", fault.message, fault.hint))
    }
}

/// The names that the design gives to the panel's signals.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(try_from = "Map<String>")]
pub struct Ports(Vec<(String, String)>);

impl Ports {
    const SIGNALS: [&str; 8] = [
        "source_clock",
        "pixel_clock",
        "clock",
        "inverted_clock",
        "data",
        "hsync",
        "vsync",
        "de",
    ];

    /// The names of a signal's ports, with spaces between them. They are safe in Tcl's braces.
    pub fn get(&self, signal: &str) -> Option<&str> {
        let (_, names) = self.0.iter().find(|(known, _)| known == signal)?;
        Some(names)
    }

    /// Reads `clock=LCD_CLK,de=LCD_DEN`. The signals that it leaves out keep their names.
    pub(super) fn update(&mut self, text: &str) -> Result<(), Fault> {
        let mut given = Self::default();
        for pair in text.split(',') {
            let Some((signal, names)) = pair.split_once('=') else {
                let hint = "write it like clock=LCD_CLK,de=LCD_DEN, with spaces between the \
                            ports of `data`";
                return Err(Fault::new(format!("`{pair}` names no signal"), hint));
            };
            given.add(signal.trim(), names)?;
        }
        self.0.retain(|(signal, _)| !given.has_wire_of(signal));
        self.0.extend(given.0);
        Ok(())
    }

    /// `clock` and `inverted_clock` are one wire.
    fn has_wire_of(&self, signal: &str) -> bool {
        let wire = signal.trim_start_matches("inverted_");
        let mut signals = self.0.iter().map(|(known, _)| known);
        signals.any(|known| known.trim_start_matches("inverted_") == wire)
    }

    fn add(&mut self, signal: &str, names: &str) -> Result<(), Fault> {
        if !Self::SIGNALS.contains(&signal) {
            let message = format!("`{signal}` is not a signal with a port");
            return Err(Fault::new(message, suggest(signal, &Self::SIGNALS)));
        }
        if self.has_wire_of(signal) {
            let message = format!("the wire of `{signal}` is named twice");
            return Err(Fault::new(message, "keep one of the two"));
        }
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "_[]*./|~:".contains(c);
        let words: Vec<&str> = names.split_whitespace().collect();
        let is_right_count = words.len() == 1 || (signal == "data" && !words.is_empty());
        if !is_right_count || !words.iter().all(|word| word.chars().all(is_plain)) {
            let hint = "a name has letters, digits and _ [ ] * . / | ~ :, and only `data` takes \
                        several";
            let message = format!("`{names}` cannot be the port of `{signal}`");
            return Err(Fault::new(message, hint));
        }
        self.0.push((signal.to_owned(), words.join(" ")));
        Ok(())
    }
}

impl TryFrom<Map<String>> for Ports {
    type Error = String;

    fn try_from(map: Map<String>) -> Result<Self, String> {
        let mut ports = Self::default();
        for (signal, names) in &map.0 {
            let added = ports.add(signal, names);
            added.map_err(|fault| format!("{}; {}", fault.message, fault.hint))?;
        }
        Ok(ports)
    }
}
