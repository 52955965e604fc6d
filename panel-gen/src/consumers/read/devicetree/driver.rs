//! How one driver reads a device tree.

use panel_core::hal::Flags;
use panel_import::display::FoundInit;
use panel_spec::clock::Software;

use super::link::{self, LinkReader};
use super::sequence;
use super::site::Site;

pub(crate) struct TreeDriver {
    pub name: &'static str,
    /// Where its reading of the tree can be confirmed.
    pub source: &'static str,
    pub recognises: fn(&Site) -> bool,
    pub figures: Figures,
    pub syncs: Reads,
    pub de: Reads,
    pub edge: Reads,
    pub link: LinkReader,
    /// See [`panel_import::display::FoundTiming::software`].
    pub software: Option<Software>,
    /// The commands that it sends.
    pub init: fn(&Site) -> FoundInit,
    /// Names the chip's own limits among the consumers'.
    pub limits: Option<&'static str>,
    /// What may make the signals differ from the tree's figures.
    pub caveat: Option<&'static str>,
}

/// Where a driver finds the clock, the size and the porches.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Figures {
    /// All in the timing's node.
    Linux,
    /// The size is the controller's `width` and `height`.
    Zephyr,
    /// As Zephyr, but the picture starts one back porch after the *start* of the pulse.
    ZephyrFromPulse,
    Allwinner,
}

/// How a driver sets a polarity.
#[derive(Clone, Copy)]
pub(crate) enum Reads {
    /// From the timing's `-active` property, as Linux's binding defines it.
    Binding,
    /// It copies the timing's `-active` property into one of these flags.
    Register(Flags),
    /// From `invert-pxl-clk` in the `panel-info` node, which makes it drive on the falling edge.
    InvertPxlClk,
    /// From `output-data-signal-polarity`, which is `HIACTIVE` unless it says otherwise.
    RenesasDe,
    /// From the two bits of `lcd_hv_sync_polarity`.
    AllwinnerSyncs,
    /// From a bit of `fsl,pcr`, which is the value of the i.MX LCDC's register.
    Pcr,
    /// Not in a way that the tree settles. The text follows the driver's name.
    Not(&'static str),
    /// Nothing is known of the driver.
    Unknown,
}

pub(crate) const BINDING: TreeDriver = TreeDriver {
    name: "Linux's panel driver",
    source: "panel-simple.c, panel-lvds.c",
    recognises: |site| {
        site.holder_is(&["panel-dpi", "panel-lvds"]) || site.timing.base_name() == "panel-timing"
    },
    figures: Figures::Linux,
    syncs: Reads::Binding,
    de: Reads::Binding,
    edge: Reads::Binding,
    link: link::PANEL,
    init: sequence::of_generic_panel,
    limits: None,
    software: None,
    caveat: None,
};

pub(crate) const UNKNOWN: TreeDriver = TreeDriver {
    name: "the driver",
    source: "",
    recognises: |_| true,
    syncs: Reads::Unknown,
    de: Reads::Unknown,
    edge: Reads::Unknown,
    ..BINDING
};
