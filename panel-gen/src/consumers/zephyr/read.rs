//! What each of Zephyr's drivers reads from a device tree, and how it is recognised.
//!
//! A driver is told by compatibles and by structure. A label proves nothing: Zephyr's boards call
//! controllers of every vendor `zephyr_lcdif`.

use panel_core::hal::Flags;
use panel_spec::clock::Software;

use crate::consumers::read::devicetree::driver::{Figures, Reads, TreeDriver, UNKNOWN};
use crate::consumers::read::devicetree::link;

const ZEPHYR: TreeDriver = TreeDriver {
    recognises: |site| site.is_zephyr(),
    figures: Figures::Zephyr,
    // Every driver agrees with the binding on these.
    syncs: Reads::Binding,
    link: link::NONE,
    ..UNKNOWN
};

const RENESAS: TreeDriver = TreeDriver {
    name: "Zephyr's Renesas driver",
    source: "display_renesas_ra.h",
    recognises: |site| site.is_zephyr() && site.holder_is(&["renesas,ra-glcdc"]),
    figures: Figures::ZephyrFromPulse,
    de: Reads::RenesasDe,
    edge: Reads::Not("never reads `pixelclk-active`, only `output-signal-sync-edge`"),
    caveat: Some(
        "the clock: Zephyr's Renesas driver divides `lcdclk` by `output-clock-divisor`, and does \
         not read `clock-frequency`",
    ),
    ..ZEPHYR
};

/// The first row that recognises a timing's site reads it.
pub(crate) const DRIVERS: &[TreeDriver] = &[
    TreeDriver {
        // Some controllers' bindings have the figures in their own node.
        recognises: |site| !site.timing.has("hactive") && site.timing.has("width"),
        figures: Figures::Zephyr,
        link: link::NONE,
        ..UNKNOWN
    },
    RENESAS,
    TreeDriver {
        recognises: |site| {
            site.is_zephyr() && site.holder_has(&["input-pixel-format", "output-pixel-format"])
        },
        figures: Figures::Zephyr,
        caveat: Some(
            "the clock and the back porches: Zephyr's driver for the Renesas RA does not read \
             `clock-frequency`, and counts a back porch from the start of the pulse. This file \
             does not name the chip: check build/zephyr/zephyr.dts, which does",
        ),
        ..RENESAS
    },
    TreeDriver {
        name: "Zephyr's LTDC driver",
        source: "display_stm32_ltdc.c",
        recognises: |site| {
            let own = ["disp-on-gpios", "bl-ctrl-gpios", "ext-sdram", "window0-x1"];
            site.is_zephyr_for("st,stm32-ltdc", &own)
        },
        syncs: Reads::Register(Flags::LTDC),
        de: Reads::Register(Flags::LTDC),
        edge: Reads::Register(Flags::LTDC),
        caveat: Some(
            "the clock: Zephyr's LTDC driver takes it from the board's PLL, and does not read \
             `clock-frequency`",
        ),
        ..ZEPHYR
    },
    TreeDriver {
        name: "Zephyr's eLCDIF driver",
        source: "display_mcux_elcdif.c",
        recognises: |site| site.is_zephyr_for("nxp,imx-elcdif", &["data-bus-width"]),
        syncs: Reads::Register(Flags::ELCDIF),
        de: Reads::Register(Flags::ELCDIF),
        edge: Reads::Register(Flags::ELCDIF),
        software: Some(Software::Zephyr),
        ..ZEPHYR
    },
    ZEPHYR,
];
