//! The memories of the controller `esp32s3`, as ESPHome's `psram` gives them.

use serde::Serialize;

#[derive(Clone, Copy, Serialize)]
pub(super) struct Psram {
    pub mode: &'static str,
    pub megahertz: u32,
}

const MEMORIES: [(&str, Psram); 3] = [
    (
        "quad-psram",
        Psram {
            mode: "quad",
            megahertz: 80,
        },
    ),
    (
        "octal-psram",
        Psram {
            mode: "octal",
            megahertz: 80,
        },
    ),
    (
        "octal-psram-120",
        Psram {
            mode: "octal",
            megahertz: 120,
        },
    ),
];

impl Psram {
    pub fn of(memory: &str) -> Option<Self> {
        Some(MEMORIES.iter().find(|(name, _)| *name == memory)?.1)
    }

    /// The memory of this mode whose speed is nearest.
    #[cfg(feature = "read")]
    pub fn memory(mode: &str, megahertz: Option<u32>) -> Option<&'static str> {
        let own = MEMORIES.iter().filter(|(_, psram)| psram.mode == mode);
        Some(
            own.min_by_key(|(_, psram)| psram.megahertz.abs_diff(megahertz.unwrap_or(0)))?
                .0,
        )
    }
}
