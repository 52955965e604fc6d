//! A power sequence whose rows and steps do not match.

use crate::sheet::{Block, Datasheet, Of, Phase, Placed, Step, spans};
use crate::{At, LintLog, suggest};

const MAX_STEPS: usize = 32;

pub(super) fn check(sheet: &Datasheet, rows: &[Placed<'_>], report: &mut LintLog<'_>) {
    let supplies = rows.iter().filter(|row| row.of == Of::Supply);
    let rails: Vec<&str> = supplies
        .filter_map(|row| row.row.symbol.as_deref())
        .collect();
    for phase in Phase::BOTH {
        let (list, steps) = (
            At::top("power").field(phase.name()),
            sheet.power.steps(phase),
        );
        if steps.len() > MAX_STEPS {
            let message = format!("this sequence has more than {MAX_STEPS} steps");
            return report.error(list, message, "list only the steps that the sheet orders");
        }
        for (index, (at, step)) in list.each(steps).enumerate() {
            if changes_nothing(step, &steps[..index]) {
                let hint = "only a pin's step may repeat, with its other level in between";
                report.error(at, format!("the step `{step}` is listed twice"), hint);
            } else if let Step::Supply(rail) = step
                && report.is_whole()
                && !rails.is_empty()
                && !rails.contains(&rail.as_str())
            {
                report.mismatch(
                    at,
                    format!("no `Supply` row has the symbol `{rail}`"),
                    suggest(rail, &rails),
                );
            }
        }
    }
    for row in rows
        .iter()
        .filter(|row| row.block == Block::Power && row.overruled.is_none())
    {
        delay(sheet, row, report);
    }
}

/// Whether a step repeats an earlier one, with nothing in between to undo that.
fn changes_nothing(step: &Step, earlier: &[Step]) -> bool {
    let undoes = |other: &Step| match (step, other) {
        (Step::High(pin), Step::Low(same)) | (Step::Low(pin), Step::High(same)) => pin == same,
        _ => false,
    };
    earlier
        .iter()
        .rfind(|other| *other == step || undoes(other))
        == Some(step)
}

fn delay(sheet: &Datasheet, row: &Placed<'_>, report: &mut LintLog<'_>) {
    let formula = row
        .cells()
        .into_iter()
        .find(|(_, cell)| cell.formula().is_some());
    if let Some((field, _)) = formula.filter(|_| row.of != Of::Other) {
        report.error(
            row.at.field(field),
            "a power delay cannot be a formula",
            "write the number, as Derived(\"value\", \"how\") if you worked it out",
        );
    }
    let Some((phase, from, to)) = row.of.delay().filter(|_| report.is_whole()) else {
        return;
    };
    let (field, steps) = (phase.name(), sheet.power.steps(phase));
    if let Some(step) = [from, to].into_iter().find(|step| !steps.contains(step)) {
        report.error(
            row.at.field("of"),
            format!("`{step}` is not a step of `power.{field}`"),
            format!("list it in `{field}`, in its order"),
        );
    } else if spans(steps, from, to).is_empty() {
        report.error(
            row.at.field("of"),
            format!("`{from}` does not come before `{to}` in `power.{field}`"),
            "a delay runs from an earlier step to a later one",
        );
    }
}
