//! What each of Linux's drivers reads from a device tree, and how it is recognised.

use panel_import::syntax::devicetree::ROOT;

use crate::consumers::read::devicetree::driver::{BINDING, Figures, Reads, TreeDriver};
use crate::consumers::read::devicetree::{allwinner, link};

const IGNORED: Reads = Reads::Not("does not read it from the timing");
const IN_PACKETS: Reads = Reads::Not("gets it as a packet, so the flag concerns only the host");

const PACKETS: TreeDriver = TreeDriver {
    syncs: IN_PACKETS,
    de: IN_PACKETS,
    edge: IN_PACKETS,
    ..BINDING
};

/// The first row that recognises a timing's site reads it.
pub(crate) const DRIVERS: &[TreeDriver] = &[
    TreeDriver {
        name: "Allwinner's driver",
        source: "de_lcd.c",
        recognises: |site| allwinner::is_timing(site.timing),
        figures: Figures::Allwinner,
        syncs: Reads::AllwinnerSyncs,
        de: Reads::Not("has no property for it that all its versions read"),
        edge: Reads::Not("shifts the clock by `lcd_hv_clk_phase`, in steps that differ by chip"),
        link: allwinner::LINK,
        ..BINDING
    },
    TreeDriver {
        name: "a DSI panel",
        source: "dsi-controller.yaml",
        recognises: link::is_dsi,
        link: link::DSI,
        ..PACKETS
    },
    TreeDriver {
        name: "an eDP panel",
        source: "panel-edp.yaml",
        recognises: link::is_edp,
        link: link::EDP,
        ..PACKETS
    },
    TreeDriver {
        name: "tilcdc",
        source: "tilcdc_panel.c, tilcdc_crtc.c",
        recognises: |site| {
            site.holder_is(&["ti,tilcdc,panel"]) || site.child("panel-info").is_some()
        },
        de: IGNORED,
        edge: Reads::InvertPxlClk,
        limits: Some("tilcdc"),
        ..BINDING
    },
    TreeDriver {
        name: "tilcdc",
        source: "tilcdc_crtc.c",
        recognises: |site| site.is_fed_by(&["ti,am33xx-tilcdc", "ti,da850-tilcdc"]),
        de: IGNORED,
        edge: IGNORED,
        limits: Some("tilcdc"),
        ..BINDING
    },
    TreeDriver {
        name: "the i.MX LDB",
        source: "imx-ldb.c",
        recognises: |site| link::ldb_channel(site).is_some(),
        link: link::LDB,
        ..BINDING
    },
    TreeDriver {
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
    TreeDriver {
        name: "Atmel's HLCDC driver",
        source: "atmel_hlcdc_crtc.c",
        recognises: |site| site.is_fed_by(&["atmel,hlcdc-display-controller"]),
        de: IGNORED,
        ..BINDING
    },
    TreeDriver {
        name: "imxfb",
        source: "imxfb.c",
        recognises: |site| site.holder_has(&["fsl,pcr"]),
        syncs: Reads::Pcr,
        de: Reads::Pcr,
        edge: Reads::Pcr,
        ..BINDING
    },
    TreeDriver {
        name: "the i.MX parallel display",
        source: "parallel-display.c, ipuv3-crtc.c",
        recognises: |site| site.holder_is(&["fsl,imx-parallel-display"]),
        link: link::IMX_PARALLEL,
        ..BINDING
    },
    TreeDriver {
        name: "mxsfb",
        source: "U-Boot's mxsfb.c",
        recognises: |site| site.holder.has("bits-per-pixel") && site.holder.has("bus-width"),
        ..BINDING
    },
    BINDING,
];
