//! The solved dividers of the clock trees that vendors' libraries have structures for. A tree is
//! known by its stages, so a user's copy of a built-in controller serves too.

use panel_spec::resolve::Clocking;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

/// The H7's `PLL3FRACN` counts steps of one over this.
const H7_FRACTION_STEPS: u32 = 8192;

#[derive(Serialize)]
#[serde(tag = "kind")]
pub(crate) enum Stm32Pll {
    /// Of the H7.
    Pll3 {
        m: u32,
        n: u32,
        fraction: u32,
        r: u32,
        input_range: u32,
        is_wide: bool,
    },
    /// Of the F4 and the F7.
    Pllsai {
        m: u32,
        n: u32,
        r: u32,
        post_divider: u32,
    },
}

impl Stm32Pll {
    pub fn of(clocking: &Clocking) -> Option<Self> {
        let mut with_fraction = clocking.steps.iter().filter(|step| step.numerator > 0);
        if !with_fraction
            .all(|step| step.name() == "PLL3N" && step.denominator == H7_FRACTION_STEPS)
        {
            return None;
        }
        if let Some([m, n, r]) = clocking.stages(["PLL3M", "PLL3N", "PLL3R"]) {
            return Some(Self::Pll3 {
                m: m.factor,
                n: n.factor,
                fraction: n.numerator,
                r: r.factor,
                input_range: clocking.setting("PLL3RGE")?,
                is_wide: clocking.setting("PLL3VCOSEL")? == 0,
            });
        }
        let [m, n, r, post] = clocking.stages(["PLLM", "PLLSAIN", "PLLSAIR", "PLLSAIDIVR"])?;
        Some(Self::Pllsai {
            m: m.factor,
            n: n.factor,
            r: r.factor,
            post_divider: post.factor,
        })
    }

    /// The warning for a PLLM that the solver chose, although the system PLL decides it.
    pub fn shared_divider(&self, panel: &Resolved) -> Option<Diagnostic> {
        let Self::Pllsai { m, .. } = self else {
            return None;
        };
        let is_pinned = panel
            .board
            .dividers
            .0
            .iter()
            .any(|(name, _)| name == "PLLM");
        let message = format!("the pixel clock is right only if the system PLL's PLLM is {m} too");
        let hint = "give the PLLM that you use in a board file, such as `dividers: {\"PLLM\": 25}`";
        (!is_pinned).then(|| Diagnostic::warning(message).hint(hint))
    }
}

/// The i.MX RT's video PLL, and the two dividers after it as `CLOCK_SetDiv` takes them.
#[derive(Serialize)]
pub(crate) struct VideoPll {
    loop_divider: u32,
    numerator: u32,
    denominator: u32,
    post_divider: u32,
    pre_div: u32,
    div: u32,
}

impl VideoPll {
    pub fn of(clocking: &Clocking) -> Option<Self> {
        let stages = ["LOOP_DIVIDER", "POST_DIVIDER", "LCDIF_PRED", "LCDIF_PODF"];
        let [pll, post, first, second] = clocking.stages(stages)?;
        Some(Self {
            loop_divider: pll.factor,
            numerator: pll.numerator,
            denominator: pll.denominator,
            post_divider: post.factor,
            pre_div: first.factor - 1,
            div: second.factor - 1,
        })
    }
}
