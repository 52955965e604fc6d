//! A Verilog module that makes the pixel clock with the FPGA's own PLL.

use panel_spec::cell::{Decimal, Round};
use panel_spec::clock::ClockStep;
use panel_spec::resolve::{Clocking, Wire};
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::without_pragmas;
use crate::page::{Page, template};

const PICOSECONDS_IN_A_SECOND: i128 = 1_000_000_000_000;
/// The middle of the range of an MMCM's VCO.
const MMCM_MIDDLE_HZ: u64 = 900_000_000;

/// A PLL is known by the stages of its tree, so a user's copy of a built-in controller serves too.
#[derive(Serialize)]
#[serde(tag = "kind")]
pub(super) enum Pll {
    Ice40 {
        divr: u32,
        divf: u32,
        divq: u32,
        filter_range: u32,
    },
    Gowin {
        idiv_sel: u32,
        fbdiv_sel: u32,
        odiv_sel: u32,
    },
    Ecp5 {
        clki_div: u32,
        clkfb_div: u32,
        clkop_div: u32,
    },
    Mmcm {
        period_ns: String,
        divide: u32,
        multiply: String,
        output_divide: String,
    },
}

impl Pll {
    pub fn of(panel: &Resolved) -> Option<Self> {
        let clocking = panel.clocking.as_ref()?;
        if let Some(mmcm) = Self::mmcm(clocking) {
            return Some(mmcm);
        }
        if clocking.steps.iter().any(|step| step.numerator > 0) {
            return None;
        }
        if let Some([input, feedback, output]) = clocking.stages(["DIVR", "DIVF", "DIVQ"]) {
            return output.factor.is_power_of_two().then_some(Self::Ice40 {
                divr: input.factor - 1,
                divf: feedback.factor - 1,
                divq: output.factor.ilog2(),
                filter_range: clocking.setting("FILTER_RANGE")?,
            });
        }
        if let Some([input, feedback]) = clocking.stages(["IDIV_SEL", "FBDIV_SEL"]) {
            return Some(Self::Gowin {
                idiv_sel: input.factor - 1,
                fbdiv_sel: feedback.factor - 1,
                odiv_sel: clocking.setting("ODIV_SEL")?,
            });
        }
        let [input, feedback] = clocking.stages(["CLKI_DIV", "CLKFB_DIV"])?;
        Some(Self::Ecp5 {
            clki_div: input.factor,
            clkfb_div: feedback.factor,
            clkop_div: clocking.setting("CLKOP_DIV")?,
        })
    }

    fn mmcm(clocking: &Clocking) -> Option<Self> {
        let stages = ["DIVCLK_DIVIDE", "CLKFBOUT_MULT", "CLKOUT0_DIVIDE"];
        let [input, feedback, output] = clocking.stages(stages)?;
        // The tools work the VCO out from the rounded period. One at the end of its range must not
        // leave it by that.
        let round = if feedback.output_hz < MMCM_MIDDLE_HZ {
            Round::Down
        } else {
            Round::Up
        };
        let period_ps = round.divide(PICOSECONDS_IN_A_SECOND, clocking.source_hz?.into());
        (input.numerator == 0).then_some(Self::Mmcm {
            period_ns: format!("{}.{:03}", period_ps / 1000, period_ps % 1000),
            divide: input.factor,
            multiply: in_eighths(feedback)?,
            output_divide: in_eighths(output)?,
        })
    }

    /// The pin that makes the clock, as a path from the generated module.
    pub fn output_pin(&self) -> &'static str {
        match self {
            Self::Ice40 { .. } => "source.pll/PLLOUTGLOBAL",
            Self::Gowin { .. } => "pll/CLKOUT",
            Self::Ecp5 { .. } => "pll/CLKOP",
            Self::Mmcm { .. } => "pll/CLKOUT0",
        }
    }
}

/// A factor such as `31.125`. `None` if it is no whole number of eighths.
fn in_eighths(step: &ClockStep) -> Option<String> {
    let (top, bottom) = (u64::from(step.numerator) * 8, u64::from(step.denominator));
    (top % bottom == 0).then(|| format!("{}.{:03}", step.factor, top / bottom * 125))
}

#[derive(Serialize)]
struct Module {
    pll: Pll,
    source_mhz: String,
    output_mhz: String,
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let ends = |clocking: &Clocking| Some((clocking.source_hz?, clocking.steps.last()?.output_hz));
    let ends = page.panel.clocking.as_ref().and_then(ends);
    let Some((pll, (source_hz, output_hz))) = Pll::of(page.panel).zip(ends) else {
        let hint = "give --source-clock, and --controller with ice40, ecp5, gowin-rpll or \
                    xilinx7-mmcm";
        return Err(Diagnostic::error("no FPGA's PLL makes its clock").hint(hint));
    };
    let megahertz = |hz: u64| Decimal::from_scaled(hz.into(), -6).to_string();
    let module = Module {
        pll,
        source_mhz: megahertz(source_hz.into()),
        output_mhz: megahertz(output_hz),
    };
    page.is_companion = true;
    page.drop_polarities(&Wire::ALL);
    let code = page.render(template!("pll.v.tera"), &module)?;
    Ok(without_pragmas(&code, "//"))
}
