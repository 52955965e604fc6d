//! An X11 modeline.

use panel_core::{Active, Axis};
use panel_spec::Diagnostic;
use panel_spec::cell::Decimal;
use panel_spec::resolve::Wire;
use serde::Serialize;

use crate::page::{Page, template};

#[derive(Serialize)]
struct Modeline {
    name: String,
    megahertz: String,
    h: [u32; 4],
    v: [u32; 4],
    hsync: char,
    vsync: char,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let (timing, polarity) = (&page.panel.timing, &page.panel.polarity);
    let marks = |axis: &Axis| {
        [
            axis.active.into(),
            axis.sync_start(),
            axis.sync_end(),
            axis.total(),
        ]
    };
    let sign = |active: Active| if active.is_high() { '+' } else { '-' };
    let centihertz = (u64::from(timing.refresh_rate().millihertz()) + 5) / 10;
    let modeline = Modeline {
        name: format!(
            "{}x{}_{}.{:02}",
            timing.h.active,
            timing.v.active,
            centihertz / 100,
            centihertz % 100
        ),
        megahertz: Decimal::from_scaled(timing.pixel_clock.hz().into(), -6).to_string(),
        h: marks(&timing.h),
        v: marks(&timing.v),
        hsync: sign(polarity.hsync),
        vsync: sign(polarity.vsync),
    };
    page.drop_polarities(&[Wire::De, Wire::Data]);
    page.render(template!("modeline.tera"), &modeline)
}
