//! STM32Cube's `LTDC_InitTypeDef`: running sums from the start of the pulse, each minus one.

use panel_core::hal::{Flags, LtdcAxis};
use panel_import::display::{FoundAxis, FoundDisplay, FoundTiming, Levels, Notation};
use panel_import::syntax::c::{Program, Structure};
use panel_import::syntax::place::Fault;
use panel_import::{Content, Options};

use super::rcc;
use crate::consumers::read::c::{self, Dialect};

const ACROSS: [&str; 4] = [
    "HorizontalSync",
    "AccumulatedHBP",
    "AccumulatedActiveW",
    "TotalWidth",
];
/// The HAL spells the last one so.
const DOWN: [&str; 4] = [
    "VerticalSync",
    "AccumulatedVBP",
    "AccumulatedActiveH",
    "TotalHeigh",
];

/// Each field, with its constants for a bit that is clear and one that is set.
const POLARITIES: [[&str; 3]; 4] = [
    ["HSPolarity", "LTDC_HSPOLARITY_AL", "LTDC_HSPOLARITY_AH"],
    ["VSPolarity", "LTDC_VSPOLARITY_AL", "LTDC_VSPOLARITY_AH"],
    ["DEPolarity", "LTDC_DEPOLARITY_AL", "LTDC_DEPOLARITY_AH"],
    ["PCPolarity", "LTDC_PCPOLARITY_IPC", "LTDC_PCPOLARITY_IIPC"],
];

pub(crate) const DIALECT: Dialect = Dialect {
    name: "`LTDC_InitTypeDef`",
    signs: &[".AccumulatedHBP", "->AccumulatedHBP"],
    displays,
};

fn displays(_: &Content, program: &Program, options: &Options) -> Result<Vec<FoundDisplay>, Fault> {
    let structures = program.structures_with("AccumulatedHBP")?;
    let display = |init: &Structure| c::display(init, notation(init), timing(init, options));
    Ok(structures.iter().map(display).collect())
}

fn axis(init: &Structure, names: [&str; 4]) -> Result<FoundAxis, Fault> {
    let [sync, back_porch, active, total] = names.map(|name| init.number(name));
    let sums = LtdcAxis {
        sync: sync?,
        back_porch: back_porch?,
        active: active?,
        total: total?,
    };
    sums.to_axis().map(FoundAxis::from).ok_or_else(|| {
        let names = names.join("`, `");
        init.place().fault(format!(
            "`{names}` are running sums, so each must be at least the one before"
        ))
    })
}

fn timing(init: &Structure, options: &Options) -> Result<FoundTiming, Fault> {
    let (h, v) = (axis(init, ACROSS)?, axis(init, DOWN)?);
    let clock = c::clock_macro(init.program, "_LTDC_PIXEL_CLOCK_HZ")
        .unwrap_or_else(|| rcc::pixel_clock(init, options.source_clock_hz));
    let mut timing = FoundTiming::new(options.supply_clock(clock)?, h, v);
    timing.levels = Levels::from_flags(Flags::LTDC, |signal| {
        let [field, clear, set] = POLARITIES[signal as usize];
        init.is_set(field, &[(clear, 0), (set, 1)])
    });
    Ok(timing)
}

fn notation(init: &Structure) -> Notation {
    let spell = init.speller();
    Notation::new("STM32Cube", move |timing| {
        let mut settings = vec![format!(
            "/* the RCC must give the LTDC {} Hz */",
            timing.clock_hz.typ
        )];
        for (names, axis) in [(ACROSS, timing.h), (DOWN, timing.v)] {
            let parts = [axis.sync, axis.back_porch, axis.active, axis.front_porch];
            let mut sum = -1;
            for (name, part) in names.into_iter().zip(parts) {
                sum += i64::from(part.typ);
                settings.push(spell(name, &sum));
            }
        }
        for (signal, is_set) in timing.levels.as_flags(Flags::LTDC) {
            let [field, clear, set] = POLARITIES[signal as usize];
            settings.push(spell(field, if is_set { &set } else { &clear }));
        }
        settings
    })
}
