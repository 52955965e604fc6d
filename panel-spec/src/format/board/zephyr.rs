//! A release of Zephyr, and what changed between releases.

use std::fmt;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use crate::cell::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ZephyrRelease {
    major: u8,
    minor: u8,
}

impl ZephyrRelease {
    /// The long-term release, and the oldest whose drivers were read.
    pub const V3_7: Self = Self::new(3, 7);
    /// eLCDIF's binding no longer requires `backlight-gpios`.
    pub const V4_2: Self = Self::new(4, 2);
    /// eLCDIF takes `RGB_565` for `BGR_565`, and the F4 and F7 take PLLSAI from the tree.
    pub const V4_3: Self = Self::new(4, 3);
    /// PLLSAI's `div-divr` becomes `post-div-r`. It stands for later releases too.
    pub const V4_4: Self = Self::new(4, 4);

    const fn new(major: u8, minor: u8) -> Self {
        Self { major, minor }
    }

    /// Reads `3.7`, `3.7.1` or `v3.7.1`.
    pub fn parse(text: &str) -> Result<Self, Fault> {
        let numbers: Result<Vec<u8>, _> = text
            .trim_start_matches('v')
            .split('.')
            .map(str::parse)
            .collect();
        let hint = "write it like 3.7, which is the long-term release, or 4.4";
        let Ok(&[major, minor] | &[major, minor, _]) = numbers.as_deref() else {
            let message = format!("`{text}` is not a release of Zephyr");
            return Err(Fault::new(message, hint));
        };
        let release = Self::new(major, minor);
        if release != Self::V3_7 && major < 4 {
            let message = format!("the display drivers of Zephyr {release} are not known");
            return Err(Fault::new(message, hint));
        }
        Ok(release)
    }
}

impl fmt::Display for ZephyrRelease {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)
    }
}

impl<'de> Deserialize<'de> for ZephyrRelease {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::parse(&String::deserialize(deserializer)?)
            .map_err(|fault| D::Error::custom(format!("{}; {}", fault.message, fault.hint)))
    }
}
