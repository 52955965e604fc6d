//! What a controller file must hold to, beyond its shape. The search relies on all of it.

use panel_core::Quantity;

use crate::board::Frequency;
use crate::dsi::parse_lanes;
use crate::format::controller::{
    Amount, Clock, ControllerFile, DsiPort, Factors, LimitRow, Stage, Stored,
};
use crate::timing::noun;
use crate::{At, LintLog, names};

const MAX_LIMITS: usize = 64;
const MAX_STAGES: usize = 8;
const MAX_RANGES: usize = 16;
/// The largest factors and denominators of all stages, multiplied, stay below this, so that a
/// frequency is an exact fraction in 128 bits.
const MAX_PRODUCT: u128 = 1 << 60;

pub(crate) fn run(file: &ControllerFile, report: &mut LintLog<'_>) {
    name(&file.controller, At::top("controller"), report);
    if let Some(pins) = &file.data_pins {
        source(&pins.source, At::top("data_pins"), report);
    }
    if let Some(port) = &file.dsi {
        dsi_port(port, At::top("dsi"), report);
    }
    if is_short(
        &file.limits,
        MAX_LIMITS,
        "limits",
        At::top("limits"),
        report,
    ) {
        At::top("limits")
            .each(&file.limits)
            .for_each(|(at, row)| limit(row, at, report));
    }
    if let Some(tree) = &file.clock {
        clock(tree, At::top("clock"), report);
    }
}

fn dsi_port(port: &DsiPort, at: At, report: &mut LintLog<'_>) {
    source(&port.source, at, report);
    if let Err(fault) = parse_lanes(&port.lanes.to_string()) {
        report.error(at.field("lanes"), fault.message, fault.hint);
    }
    let (min, max) = (port.min_rate.0, port.max_rate.0);
    ordered(Some(min), Some(max), at.field("min_rate"), report);
}

fn is_short<T>(items: &[T], most: usize, what: &str, at: At, report: &mut LintLog<'_>) -> bool {
    if items.len() > most {
        report.error(
            at,
            format!("there are more than {most} {what}"),
            "keep those that bear on the pixel clock and the timing",
        );
    }
    items.len() <= most
}

/// Names reach generated identifiers, comments and command lines.
fn name(text: &str, at: At, report: &mut LintLog<'_>) {
    let is_plain = text
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    if !is_plain || text.len() > 40 || names::word(text).is_empty() {
        report.error(
            at,
            "this is not a plain name",
            "use up to 40 letters, digits, `-` and `_`",
        );
    }
}

fn source(text: &str, at: At, report: &mut LintLog<'_>) {
    if text.trim().is_empty() {
        report.error(
            at.field("source"),
            "the source is empty",
            "name the manual's section or the header that gives this figure",
        );
    }
}

fn ordered<T: Ord>(min: Option<T>, max: Option<T>, at: At, report: &mut LintLog<'_>) {
    if min.zip(max).is_some_and(|(min, max)| min > max) {
        report.error(
            at,
            "the minimum is above the maximum",
            "check their order and their units",
        );
    }
}

fn hz(frequency: Option<Frequency<0>>) -> Option<u32> {
    frequency.map(|frequency| frequency.0)
}

fn limit(row: &LimitRow, at: At, report: &mut LintLog<'_>) {
    source(&row.source, at, report);
    if let Some(memory) = &row.memory {
        name(memory, at.field("memory"), report);
    }
    let (what, is_clock) = (noun(row.of), row.of == Quantity::PixelClock);
    if matches!(row.of, Quantity::LinePeriod | Quantity::RefreshRate) {
        return report.error(
            at.field("of"),
            format!("a controller cannot limit the {what}"),
            "limit `PixelClock` or a count, such as `HTotal`",
        );
    }
    let before = report.errors();
    for (field, amount) in [("min", row.min), ("max", row.max)] {
        let (message, hint) = match amount {
            Some(Amount::Count(_)) if is_clock => (
                "this frequency has no unit".to_owned(),
                "write it like \"90 MHz\"",
            ),
            Some(Amount::Hertz(_)) if !is_clock => (
                format!("the {what} is not a frequency"),
                "write a number of clocks or lines",
            ),
            _ => continue,
        };
        report.error(at.field(field), message, hint);
    }
    if report.errors() == before {
        ordered(
            row.min.map(Amount::value),
            row.max.map(Amount::value),
            at.field("min"),
            report,
        );
    }
    if row.min.or(row.max).is_none() && report.is_whole() {
        report.error(at, "this limit has no bound", "add `min` or `max`");
    }
}

fn clock(clock: &Clock, at: At, report: &mut LintLog<'_>) {
    if let Some(input) = &clock.input {
        let at = at.field("input");
        source(&input.source, at, report);
        ordered(hz(input.min), hz(input.max), at.field("min"), report);
        is_short(
            &input.one_of,
            MAX_RANGES,
            "source clocks",
            at.field("one_of"),
            report,
        );
        let picks = at.field("driver_picks");
        is_short(
            &input.driver_picks,
            MAX_RANGES,
            "source clocks",
            picks,
            report,
        );
        let is_the_boards_choice =
            input.default.or(input.min).or(input.max).is_some() || !input.one_of.is_empty();
        if is_the_boards_choice && !input.driver_picks.is_empty() {
            report.error(
                picks,
                "the driver and the board cannot both choose the source clock",
                "remove `default`, `one_of`, `min` and `max`, or else `driver_picks`",
            );
        }
        if clock
            .default_source()
            .is_some_and(|default| !clock.takes(default))
        {
            report.error(
                at.field("default"),
                "the default is not a source clock that the tree takes",
                "check its unit",
            );
        }
    }
    let at = at.field("stages");
    if !is_short(&clock.stages, MAX_STAGES, "stages", at, report) {
        return;
    }
    let mut seen: Vec<String> = Vec::new();
    let mut product = 1_u128;
    for (at, each) in at.each(&clock.stages) {
        stage(each, at, report);
        let mut settings = vec![(&each.name, at.field("name"))];
        settings.extend(each.selects.iter().map(|name| (name, at.field("selects"))));
        if let Some(fraction) = &each.fraction {
            let at = at.field("fraction");
            settings.extend([
                (&fraction.numerator, at.field("numerator")),
                (&fraction.denominator, at.field("denominator")),
            ]);
            product = product.saturating_mul(fraction.denominators.max().into());
        }
        for (setting, at) in settings {
            name(setting, at, report);
            if seen.contains(&names::word(setting)) {
                report.error(
                    at,
                    format!("two settings are named {}", names::word(setting)),
                    "generated files need a name for each",
                );
            }
            seen.push(names::word(setting));
        }
        let factors = each.factors();
        product =
            product.saturating_mul(factors.map_or(1, |factors| u128::from(factors.max()) + 1));
    }
    if product > MAX_PRODUCT {
        report.error(
            at,
            "the factors of these stages are too large to multiply",
            "narrow their ranges to what a pixel clock needs",
        );
    }
}

fn stage(stage: &Stage, at: At, report: &mut LintLog<'_>) {
    source(&stage.source, at, report);
    match (&stage.divide, &stage.multiply) {
        (Some(values), None) => factors(values, stage.stored, at.field("divide"), report),
        (None, Some(values)) => factors(values, stage.stored, at.field("multiply"), report),
        (None, None) if !report.is_whole() => {}
        _ => report.error(
            at,
            "a stage needs either `divide` or `multiply`",
            "give each divider and each multiplier a stage of its own",
        ),
    }
    if let Some(fraction) = stage
        .fraction
        .as_ref()
        .filter(|fraction| fraction.numerators.min() >= fraction.denominators.min())
    {
        let message = format!(
            "{}/{} is not below 1",
            fraction.numerators.min(),
            fraction.denominators.min()
        );
        report.error(
            at.field("fraction"),
            message,
            "the fraction is added to the whole factor; \
             numerators start at 0, and denominators above them",
        );
    }
    if stage.selects.is_some() && stage.output.is_empty() && report.is_whole() {
        report.error(
            at.field("selects"),
            "there are no `output` ranges to select from",
            "add them, each with a `value`",
        );
    }
    if !is_short(
        &stage.output,
        MAX_RANGES,
        "output ranges",
        at.field("output"),
        report,
    ) {
        return;
    }
    for (at, band) in at.field("output").each(&stage.output) {
        ordered(hz(band.min), hz(band.max), at.field("min"), report);
        ordered(
            hz(band.input_min),
            hz(band.input_max),
            at.field("input_min"),
            report,
        );
        if band.value.is_some() != stage.selects.is_some() && report.is_whole() {
            report.error(
                at,
                "`value` and the stage's `selects` go together",
                "`selects` names the setting, and each range gives its value",
            );
        }
    }
}

fn factors(values: &Factors, stored: Stored, at: At, report: &mut LintLog<'_>) {
    if values.min() == 0 {
        report.error(
            at,
            "a factor cannot be 0",
            "list the factors themselves; `stored: MinusOne` is for a register that holds one less",
        );
    } else if stored == Stored::Log2 && !values.all().all(u32::is_power_of_two) {
        report.error(
            at,
            "`Log2` needs powers of two",
            "list the factors themselves, such as \"2, 4, 8\"",
        );
    }
}
