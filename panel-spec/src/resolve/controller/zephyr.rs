//! Narrows a clock tree to what Zephyr does with it.

use panel_core::hal::Driver;

use super::Controller;
use crate::Error;
use crate::board::{Frequency, ZephyrRelease};
use crate::clock::Tree;
use crate::resolve::Request;

/// Dividers that Zephyr sets whatever the device tree says.
#[derive(Debug)]
pub(super) struct Forced {
    factors: &'static [(&'static str, u32)],
    pub fact: &'static str,
    pub way_out: &'static str,
}

/// From `clock_init` in `soc/nxp/imxrt/imxrt10xx/soc.c`. Only `LCDIF_PRED` follows the tree.
const IMXRT: Forced = Forced {
    factors: &[("LOOP_DIVIDER", 31), ("POST_DIVIDER", 8), ("LCDIF_PODF", 2)],
    fact: "Zephyr fixes the video PLL, and makes only 46.5 MHz over a whole number from 1 to 8",
    way_out: "for another clock, replace Zephyr's weak `clock_init`; \
              the target `nxp-elcdif` gives the settings and the timing",
};

/// From `stm32_ltdc_init` in `drivers/display/display_stm32_ltdc.c`.
const OLD_F7: Forced = Forced {
    factors: &[
        ("PLLM", 25),
        ("PLLSAIN", 384),
        ("PLLSAIR", 5),
        ("PLLSAIDIVR", 8),
    ],
    fact: "before 4.3, Zephyr's driver fixes the STM32F7's PLLSAI at source / 25 x 384 / 5 / 8",
    way_out: "Zephyr 4.3 and later take PLLSAI from the device tree",
};

const OLD_F4: Forced = Forced {
    factors: &[
        ("PLLM", 8),
        ("PLLSAIN", 192),
        ("PLLSAIR", 4),
        ("PLLSAIDIVR", 8),
    ],
    fact: "before 4.3, Zephyr's driver fixes the STM32F4's PLLSAI at source / 8 x 192 / 4 / 8",
    ..OLD_F7
};

/// Does nothing unless the board runs Zephyr. It gives the dividers that were fixed, if any.
pub(super) fn narrow(
    request: &Request<'_>,
    controller: &Controller,
    tree: Option<&mut Tree>,
) -> Result<Option<&'static Forced>, Error> {
    let Some(release) = request.board.zephyr else {
        return Ok(None);
    };
    let mut stages = controller.data.clock.iter().flat_map(|clock| &clock.stages);
    let has_pllsai = stages.any(|stage| stage.name == "PLLSAIN");
    let forced = match controller.driver() {
        Driver::Elcdif => &IMXRT,
        Driver::Ltdc if has_pllsai && release < ZephyrRelease::V4_3 => {
            if is_f4(request, controller) {
                &OLD_F4
            } else {
                &OLD_F7
            }
        }
        Driver::Ltdc => {
            tree.into_iter().for_each(keep_wide_vco_above_2_mhz);
            return Ok(None);
        }
        Driver::Esp32s3 | Driver::Esp32p4 | Driver::RaspberryPi | Driver::Other => return Ok(None),
    };
    match tree {
        Some(tree) => Ok(tree.force(forced.factors).then_some(forced)),
        None if has_pllsai => {
            let hint = "give the crystal's frequency as `source_clock` (--source-clock)";
            Err(request.refuse("zephyr", forced.fact.to_owned(), hint))
        }
        None => Ok(None),
    }
}

/// The F4 and the F7 share a file, and only the name that the board uses tells them apart.
fn is_f4(request: &Request<'_>, controller: &Controller) -> bool {
    let asked_for = request.board.controller.as_deref().unwrap_or_default();
    let names = [asked_for, controller.name()];
    names
        .iter()
        .any(|name| name.replace('_', "-").eq_ignore_ascii_case("stm32f4-ltdc"))
}

/// Zephyr takes the H7's medium VCO for a reference of exactly 2 MHz. The built-in file knows
/// that, but copies of its first release allow the wide one there.
fn keep_wide_vco_above_2_mhz(tree: &mut Tree) {
    let vcos = tree.nodes.iter_mut().map(|node| &mut node.stage);
    for vco in vcos.filter(|stage| stage.name == "PLL3N") {
        for band in &mut vco.output {
            if band.input_min == Some(Frequency(2_000_000)) {
                band.input_min = Some(Frequency(2_000_001));
            }
        }
    }
}
