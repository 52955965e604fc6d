//! The Arduino_GFX library.

#[cfg(feature = "read")]
pub(super) mod read;
pub(super) mod write;

use panel_spec::clock::Software;

pub(super) const SOFTWARE: Software = Software::OnEspIdf("Arduino_GFX");

/// The wait after a reset. With a bus and no reset pin, the library sends a software reset.
#[cfg(feature = "read")]
const RESET_MS: u16 = 120;
