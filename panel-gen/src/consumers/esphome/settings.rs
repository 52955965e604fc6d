//! The keys from which `mipi_rgb` and `mipi_dsi` make the commands that they send after a sequence: 0x3A, 0x36,
//! and 0x20 or 0x21.

use panel_spec::dcs::BGR_BIT;
use serde::Serialize;

/// The bits of the address mode that mirror across and down, with `use_axis_flips` and without.
const MIRROR_BITS: [(bool, u8, u8); 2] = [(true, 0x02, 0x01), (false, 0x40, 0x80)];
const SWAP_BIT: u8 = 0x20;

#[derive(Serialize)]
pub(super) struct Settings {
    /// 16 or 18 on RGB, and 16 or 24 on DSI.
    pub pixel_bits: u8,
    pub is_bgr: bool,
    pub is_inverted: bool,
    pub mirror: Option<Mirror>,
}

/// The `transform`, with `use_axis_flips`.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Mirror {
    pub x: bool,
    pub y: bool,
    pub swap_xy: bool,
    pub use_axis_flips: bool,
}

impl Settings {
    /// The data of 0x36.
    pub fn address_mode(&self) -> u8 {
        let bit = |is_set: bool, bit: u8| if is_set { bit } else { 0 };
        let mirrored = self.mirror.map_or(0, |mirror| {
            let (_, x, y) = MIRROR_BITS[usize::from(!mirror.use_axis_flips)];
            bit(mirror.x, x) | bit(mirror.y, y) | bit(mirror.swap_xy, SWAP_BIT)
        });
        mirrored | bit(self.is_bgr, BGR_BIT)
    }

    /// The settings that give an address mode again, if any do without swapping the axes.
    pub fn repeating(pixel_bits: u8, address_mode: u8, is_inverted: bool) -> Option<Self> {
        let mirrors = MIRROR_BITS.map(|(use_axis_flips, x, y)| {
            Some(Mirror {
                x: address_mode & x != 0,
                y: address_mode & y != 0,
                swap_xy: false,
                use_axis_flips,
            })
        });
        let with = |mirror| Self {
            pixel_bits,
            is_bgr: address_mode & BGR_BIT != 0,
            is_inverted,
            mirror,
        };
        let mut all = [None].into_iter().chain(mirrors).map(with);
        all.find(|settings| settings.address_mode() == address_mode)
    }
}
