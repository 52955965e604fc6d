//! An I/O expander on I2C, which drives some of the panel's control inputs.

use serde::Deserialize;

/// Each line is counted from 0, and those of a second port from 8.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct Expander {
    pub chip: ExpanderChip,
    /// Of 7 bits. A CH422G has none of its own.
    pub address: Option<u8>,
    /// The controller's GPIOs for the I2C bus.
    pub sda: u8,
    pub scl: u8,
    /// A high level switches the panel's supply on.
    pub power: Option<u8>,
    pub reset: Option<u8>,
    pub enable: Option<u8>,
    /// A high level lights it. It may be the same line as `enable`.
    pub backlight: Option<u8>,
    pub init_select: Option<u8>,
    pub init_clock: Option<u8>,
    pub init_data: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub enum ExpanderChip {
    Ch422g,
    /// Also the TCA9554, the TCA9534 and their A versions, which have the same registers.
    Pca9554,
    /// Also the XL9555, the PCA9535 and the PCA9555.
    Xl9535,
    Pi4ioe5v6408,
}

impl ExpanderChip {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ch422g => "CH422G",
            Self::Pca9554 => "PCA9554",
            Self::Xl9535 => "XL9535",
            Self::Pi4ioe5v6408 => "PI4IOE5V6408",
        }
    }

    pub fn line_count(self) -> u8 {
        match self {
            Self::Ch422g => 12,
            Self::Pca9554 | Self::Pi4ioe5v6408 => 8,
            Self::Xl9535 => 16,
        }
    }

    /// A CH422G takes several fixed addresses as its commands.
    pub fn has_address(self) -> bool {
        self != Self::Ch422g
    }
}

impl Expander {
    /// Each line that is given, with its field.
    pub fn lines(&self) -> impl Iterator<Item = (&'static str, u8)> {
        [
            ("power", self.power),
            ("reset", self.reset),
            ("enable", self.enable),
            ("backlight", self.backlight),
            ("init_select", self.init_select),
            ("init_clock", self.init_clock),
            ("init_data", self.init_data),
        ]
        .into_iter()
        .filter_map(|(field, line)| Some((field, line?)))
    }

    /// What a user must do whose generated file does not drive the expander, as one sentence.
    pub(super) fn duty(&self) -> String {
        let step = |line: Option<u8>, verb: &str, what: &str| {
            line.map(|line| format!("{verb} line {line} ({what})"))
        };
        let lit_by_enable = self.enable == self.backlight;
        let enabled = if lit_by_enable {
            "enable and backlight"
        } else {
            "enable"
        };
        let bus = self.init_clock.zip(self.init_data).map(|(clock, data)| {
            format!("send the init sequence on lines {clock} (clock) and {data} (data)")
        });
        let select = self.init_select.map(|line| {
            format!("hold line {line} (chip select) low while the init sequence is sent")
        });
        let steps = [
            step(self.power, "raise", "power"),
            step(self.reset, "pulse", "reset, active low"),
            step(self.enable, "raise", enabled),
            select,
            bus,
            step(
                self.backlight.filter(|_| !lit_by_enable),
                "raise",
                "backlight",
            ),
        ];
        let steps: Vec<String> = steps.into_iter().flatten().collect();
        format!("Your code must drive the {self}: {}.", steps.join(", "))
    }
}

/// `PCA9554 expander at 0x3F (SDA on GPIO 8, SCL on GPIO 18)`.
impl std::fmt::Display for Expander {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} expander", self.chip.name())?;
        if let Some(address) = self.address {
            write!(f, " at 0x{address:02X}")?;
        }
        write!(f, " (SDA on GPIO {}, SCL on GPIO {})", self.sda, self.scl)
    }
}
