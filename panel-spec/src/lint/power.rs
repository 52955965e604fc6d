//! A power sequence whose rows and steps do not match.

use crate::sheet::{Block, Datasheet, Of, Placed, Step};
use crate::{At, Report, suggest};

const MAX_STEPS: usize = 32;

pub(super) fn steps(sheet: &Datasheet, rows: &[Placed<'_>], report: &mut Report<'_>) {
    let power = &sheet.power;
    let rails: Vec<&str> = rows
        .iter()
        .filter(|row| row.of == Of::Supply)
        .filter_map(|row| row.row.symbol.as_deref())
        .collect();
    for (field, steps) in [("on", &power.on), ("off", &power.off)] {
        let list = At::top("power").field(field);
        if steps.len() > MAX_STEPS {
            return report.error(
                list,
                format!("this sequence has more than {MAX_STEPS} steps"),
                "list only the steps that the sheet orders",
            );
        }
        for (index, (at, step)) in list.each(steps).enumerate() {
            match step {
                _ if steps[..index].contains(step) => report.error(
                    at,
                    format!("the step `{step}` is listed twice"),
                    "delays name their steps, so each may come once",
                ),
                Step::Supply(rail)
                    if report.is_whole()
                        && !rails.is_empty()
                        && !rails.contains(&rail.as_str()) =>
                {
                    report.error(
                        at,
                        format!("no `Supply` row has the symbol `{rail}`"),
                        suggest(rail, &rails),
                    );
                }
                _ => {}
            }
        }
    }
    for row in rows
        .iter()
        .filter(|row| row.block == Block::Power && row.overruled.is_none())
    {
        if let Some((field, _)) = row
            .cells()
            .into_iter()
            .find(|(_, cell)| cell.formula().is_some() && row.of != Of::Other)
        {
            report.error(
                row.at.field(field),
                "a power delay cannot be a formula",
                "write the number, as Derived(\"value\", \"how\") if you worked it out",
            );
        }
        let (field, steps, from, to) = match &row.of {
            Of::OnDelay(from, to) if report.is_whole() => ("on", &power.on, from, to),
            Of::OffDelay(from, to) if report.is_whole() => ("off", &power.off, from, to),
            _ => continue,
        };
        let place = |step: &Step| steps.iter().position(|each| each == step);
        if let Some(step) = [from, to].into_iter().find(|step| place(step).is_none()) {
            report.error(
                row.at.field("of"),
                format!("`{step}` is not a step of `power.{field}`"),
                format!("list it in `{field}`, in its order"),
            );
        } else if place(from) >= place(to) {
            report.error(
                row.at.field("of"),
                format!("`{from}` does not come before `{to}` in `power.{field}`"),
                "a delay runs from an earlier step to a later one",
            );
        }
    }
}
