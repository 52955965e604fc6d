//! The LTDC's clock, from the dividers that a file gives the RCC.

use panel_import::syntax::c::Structure;
use panel_import::syntax::place::Fault;

const POST_DIVIDERS: [(&str, u64); 4] = [
    ("RCC_PLLSAIDIVR_2", 2),
    ("RCC_PLLSAIDIVR_4", 4),
    ("RCC_PLLSAIDIVR_8", 8),
    ("RCC_PLLSAIDIVR_16", 16),
];
/// `PLL3FRACN` counts these parts of `PLL3N`.
const FRACTION_STEPS: u128 = 8192;

/// Of an STM32H7's PLL3, or of the PLLSAI of an F4 or F7. `init` is the LTDC's structure.
pub(super) fn pixel_clock(init: &Structure, source_hz: Option<u32>) -> Result<u32, Fault> {
    let number = |field: &str| -> Result<Option<u128>, Fault> {
        let mut values = Vec::new();
        for structure in init.program.structures_with(field)? {
            values.extend(structure.optional(field, &POST_DIVIDERS)?);
            if values.first() != values.last() {
                return Err(structure
                    .place()
                    .fault(format!("`{field}` is set to several values")));
            }
        }
        Ok(values.first().copied().map(u128::from))
    };
    let needed = |field: &str| {
        let missing = || {
            init.place().fault(format!(
                "the LTDC's clock is set in the RCC, and this file has no `{field}`"
            ))
        };
        number(field)?.ok_or_else(missing)
    };
    let (times, over) = match (number("PLL3N")?, number("PLLSAIN")?) {
        (Some(n), _) => (
            n * FRACTION_STEPS + number("PLL3FRACN")?.unwrap_or(0),
            needed("PLL3M")? * needed("PLL3R")? * FRACTION_STEPS,
        ),
        (None, Some(n)) => (
            n,
            needed("PLLM")? * needed("PLLSAIR")? * needed("PLLSAIDivR")?,
        ),
        (None, None) => {
            return Err(init
                .place()
                .fault("the LTDC's clock is set in the RCC, and not with its timing"));
        }
    };
    let source_hz = source_hz.ok_or_else(|| {
        let fault = init
            .place()
            .fault("the file gives the dividers of the LTDC's clock, and not their source");
        fault.hint("give the crystal with --source-clock, as in --source-clock 25MHz")
    })?;
    let hz = (u128::from(source_hz) * times + over / 2).checked_div(over);
    hz.and_then(|hz| hz.try_into().ok()).ok_or_else(|| {
        init.place()
            .fault("the RCC's dividers give no usable clock")
    })
}
