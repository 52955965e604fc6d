//! An initializer for `LTDC_InitTypeDef`, one for the PLL, and those of a DSI host.

use panel_core::Link;
use panel_core::hal::{Flags, Ltdc, LtdcAxis};
use panel_spec::Diagnostic;
use panel_spec::timing::mhz;
use serde::Serialize;

use super::dsi::DsiHost;
use crate::consumers::common::hal::{self, refusal};
use crate::consumers::common::pll::Stm32Pll;
use crate::page::{Page, template};

#[derive(Serialize)]
struct Cube {
    h: LtdcAxis,
    v: LtdcAxis,
    pll: Option<Stm32Pll>,
    source: Option<String>,
    dsi: Option<DsiHost>,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let (panel, clocking) = (page.panel, page.panel.clocking.as_ref());
    let is_dsi = Link::of(panel.wiring.or(panel.bus)) == Link::Dsi;
    let dsi = is_dsi.then(|| DsiHost::new(page)).transpose()?;
    let bus = panel.bus.filter(|_| !is_dsi);
    let Ltdc { h, v, .. } = Ltdc::new(&panel.timing, &panel.polarity, bus)
        .map_err(|misfit| refusal(misfit, "stm32h7-ltdc"))?;
    let pll = clocking.and_then(Stm32Pll::of);
    match &pll {
        Some(pll) => page.warnings.extend(pll.shared_divider(panel)),
        None => page.must(
            "Set the PLL for the pixel clock. With an STM32 controller and its source clock, this \
             file does.",
        ),
    }
    let source = clocking.and_then(|clocking| clocking.source_hz).map(mhz);
    let cube = Cube {
        h,
        v,
        pll,
        source,
        dsi,
    };
    hal::render(page, template!("stm32cube.h.tera"), Flags::LTDC, cube)
}
