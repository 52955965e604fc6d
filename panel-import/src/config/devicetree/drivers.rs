//! What each driver reads from a device tree, and how it is recognised.
//!
//! A driver is told by compatibles and by structure. A label proves nothing: Zephyr's boards call
//! controllers of every vendor `zephyr_lcdif`.

use panel_core::hal::Flags;
use panel_spec::load::Software;

use super::link::{self, LinkReader};
use super::site::Site;
use super::tree::ROOT;
use super::{allwinner, figures};

pub(super) struct Driver {
    pub name: &'static str,
    /// Where its reading of the tree can be confirmed.
    pub source: &'static str,
    recognises: fn(&Site) -> bool,
    pub figures: Figures,
    pub syncs: Reads,
    pub de: Reads,
    pub edge: Reads,
    pub link: LinkReader,
    /// See [`crate::config::ExistingTiming::software`].
    pub software: Option<Software>,
    /// What may make the signals differ from the tree's figures.
    pub caveat: Option<&'static str>,
}

/// Where a driver finds the clock, the size and the porches.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Figures {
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
pub(super) enum Reads {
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
    /// Not in a way that the tree settles. The text follows the driver's name.
    Not(&'static str),
    /// Nothing is known of the driver.
    Unknown,
}

const IGNORED: Reads = Reads::Not("does not read it from the timing");
const IN_PACKETS: Reads = Reads::Not("gets it as a packet, so the flag concerns only the host");

pub(super) const BINDING: Driver = Driver {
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
    software: None,
    caveat: None,
};

const UNKNOWN: Driver = Driver {
    name: "the driver",
    source: "",
    recognises: |_| true,
    syncs: Reads::Unknown,
    de: Reads::Unknown,
    edge: Reads::Unknown,
    ..BINDING
};

const ZEPHYR: Driver = Driver {
    recognises: |site| site.is_zephyr(),
    figures: Figures::Zephyr,
    // Every driver agrees with the binding on these.
    syncs: Reads::Binding,
    link: link::NONE,
    ..UNKNOWN
};

const RENESAS: Driver = Driver {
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

const PACKETS: Driver = Driver {
    syncs: IN_PACKETS,
    de: IN_PACKETS,
    edge: IN_PACKETS,
    ..BINDING
};

/// The first row that recognises a timing's site reads it.
static DRIVERS: [Driver; 17] = [
    RENESAS,
    Driver {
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
    Driver {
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
    Driver {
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
    Driver {
        name: "Allwinner's driver",
        source: "de_lcd.c",
        recognises: |site| allwinner::is_timing(site.timing),
        figures: Figures::Allwinner,
        syncs: Reads::AllwinnerSyncs,
        de: Reads::Not("has no property for it that all its versions read"),
        edge: Reads::Not("shifts the clock by `lcd_hv_clk_phase`, in steps that differ by chip"),
        link: allwinner::LINK,
        software: None,
        caveat: None,
    },
    Driver {
        name: "a DSI panel",
        source: "dsi-controller.yaml",
        recognises: link::is_dsi,
        link: link::DSI,
        ..PACKETS
    },
    Driver {
        name: "an eDP panel",
        source: "panel-edp.yaml",
        recognises: link::is_edp,
        link: link::EDP,
        ..PACKETS
    },
    Driver {
        name: "tilcdc",
        source: "tilcdc_panel.c, tilcdc_crtc.c",
        recognises: |site| {
            site.holder_is(&["ti,tilcdc,panel"]) || site.child("panel-info").is_some()
        },
        de: IGNORED,
        edge: Reads::InvertPxlClk,
        ..BINDING
    },
    Driver {
        name: "tilcdc",
        source: "tilcdc_crtc.c",
        recognises: |site| site.is_fed_by(&["ti,am33xx-tilcdc", "ti,da850-tilcdc"]),
        de: IGNORED,
        edge: IGNORED,
        ..BINDING
    },
    Driver {
        name: "the i.MX LDB",
        source: "imx-ldb.c",
        recognises: |site| link::ldb_channel(site).is_some(),
        link: link::LDB,
        ..BINDING
    },
    Driver {
        name: "Rockchip's driver",
        source: "rockchip_drm_vop.c, U-Boot's rk_vop.c",
        recognises: |site| {
            let is_rockchip = |name: &str| name.starts_with("rockchip,");
            site.tree[ROOT].is_compatible(is_rockchip)
                || site.chain().any(|node| node.is_compatible(is_rockchip))
                || site.holder.properties.keys().any(|name| is_rockchip(name))
                || (site.holder_is(&["simple-panel"]) && !site.tree[ROOT].has("compatible"))
        },
        de: IGNORED,
        edge: Reads::Not(
            "reads `pixelclk-active` in some versions only, and inverts it on some chips",
        ),
        link: link::ROCKCHIP,
        ..BINDING
    },
    Driver {
        name: "Atmel's HLCDC driver",
        source: "atmel_hlcdc_crtc.c",
        recognises: |site| site.is_fed_by(&["atmel,hlcdc-display-controller"]),
        de: IGNORED,
        ..BINDING
    },
    Driver {
        name: "imxfb",
        source: "imxfb.c",
        recognises: |site| site.holder_has(&["fsl,pcr"]),
        syncs: Reads::Not("takes it from `fsl,pcr`"),
        de: Reads::Not("takes it from `fsl,pcr`"),
        edge: Reads::Not("takes it from `fsl,pcr`"),
        ..BINDING
    },
    Driver {
        name: "the i.MX parallel display",
        source: "parallel-display.c, ipuv3-crtc.c",
        recognises: |site| site.holder_is(&["fsl,imx-parallel-display"]),
        link: link::IMX_PARALLEL,
        ..BINDING
    },
    Driver {
        name: "mxsfb",
        source: "U-Boot's mxsfb.c",
        recognises: |site| site.holder.has("bits-per-pixel") && site.holder.has("bus-width"),
        ..BINDING
    },
    BINDING,
];

pub(super) fn of(site: &Site) -> &'static Driver {
    let known = DRIVERS.iter().find(|driver| (driver.recognises)(site));
    known.unwrap_or(&UNKNOWN)
}

/// Whether some driver takes a part of the timing, or of how it is sent, from this property.
pub(super) fn is_read(name: &str) -> bool {
    const OTHERS: [&str; 12] = [
        "compatible",
        "status",
        "native-mode",
        "width",
        "height",
        "width-mm",
        "height-mm",
        "invert-pxl-clk",
        "output-data-signal-polarity",
        "phandle",
        "linux,phandle",
        "reg",
    ];
    let lists: [&[&str]; 6] = [
        &figures::PROPERTIES,
        &figures::POLARITIES,
        &figures::SCAN_FLAGS,
        &link::PROPERTIES,
        &allwinner::PROPERTIES,
        &OTHERS,
    ];
    lists.iter().any(|list| list.contains(&name))
}
