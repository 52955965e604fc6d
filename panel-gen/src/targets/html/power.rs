//! The drawings of the power sequence: a trace for each step, and the datasheet's times between them.

use panel_spec::Resolved;
use panel_spec::cell::Cell;
use panel_spec::sheet::{Of, Row, Step};

use super::drawing::{Drawing, SWING};
use super::figures::{delay, range};
use crate::report::{capital, join};

/// The first and the last step's edges. What is right of them is for labels.
const EDGES: (u32, u32) = (25, 55);
/// The height of a line of text.
const TEXT: u32 = 16;
/// The width of a supply's ramp, which ends or starts at its edge.
const RAMP: u32 = 3;

struct Sequence<'a> {
    panel: &'a Resolved,
    steps: &'a [Step],
    is_on: bool,
}

pub(super) fn all(panel: &Resolved) -> Vec<Drawing> {
    let power = &panel.sheet.data.power;
    let rest = panel
        .power
        .off_time
        .map(|time| format!("Then stay off for at least {}.", delay(time)));
    let sequences = [
        ("Switching on", &power.on, true, None),
        ("Switching off", &power.off, false, rest),
    ];
    let given = sequences
        .into_iter()
        .filter(|(_, steps, ..)| !steps.is_empty());
    given
        .map(|(title, steps, is_on, rest)| {
            let mut drawing = Drawing::new(title);
            Sequence {
                panel,
                steps,
                is_on,
            }
            .draw(&mut drawing);
            drawing.caption = join([rest, Some("Not to scale.".to_owned())], " ");
            drawing
        })
        .collect()
}

impl Sequence<'_> {
    fn rows(&self) -> impl Iterator<Item = &Row> {
        self.panel
            .sheet
            .data
            .power
            .rows
            .iter()
            .filter(|row| row.overruled.is_none())
    }

    fn edge(&self, index: usize) -> u32 {
        EDGES.0 + (EDGES.1 - EDGES.0) * index as u32 / (self.steps.len() as u32 - 1).max(1)
    }

    /// The rows that end at a step, each with the index of the step at which it starts.
    fn delays(&self, step: &Step) -> Vec<(usize, &Row)> {
        let start = |row: &Row| match (&row.of, self.is_on) {
            (Of::OnDelay(from, to), true) | (Of::OffDelay(from, to), false) if to == step => {
                self.steps.iter().position(|each| each == from)
            }
            _ => None,
        };
        self.rows()
            .filter_map(|row| Some((start(row)?, row)))
            .collect()
    }

    fn draw(&self, drawing: &mut Drawing) {
        let mut tops: Vec<u32> = Vec::new();
        for (index, step) in self.steps.iter().enumerate() {
            let (x, delays) = (self.edge(index), self.delays(step));
            let top = drawing.height + 6 + TEXT * delays.len().max(1) as u32;
            for ((start, row), line) in delays.into_iter().zip(0..) {
                let (from, y) = (self.edge(start), top - 10 - line * TEXT);
                drawing.line(
                    "guide",
                    (from, tops.get(start).copied().unwrap_or(y)),
                    (from, y),
                );
                drawing.line("guide", (x, y), (x, top));
                drawing.span(from..x, y);
                drawing.text("", (x + 2, y + 4), label(row));
            }
            self.trace(drawing, step, x, top);
            tops.push(top);
            drawing.height = top + SWING + 6;
        }
    }

    fn trace(&self, drawing: &mut Drawing, step: &Step, x: u32, top: u32) {
        let (high, low) = (top, top + SWING);
        let name = match step {
            Step::Supply(name) | Step::High(name) | Step::Low(name) => name.clone(),
            step => capital(&step.to_string()),
        };
        drawing.text("name", (0, top - 6), name);
        let (rises, ramp) = match step {
            Step::Signals => {
                drawing.line("trace", (0, low), (100, low));
                return drawing.rect("data", if self.is_on { x..100 } else { 0..x }, high..low);
            }
            Step::Supply(name) => {
                let (word, of) = if self.is_on {
                    ("rise", Of::Rise(name.clone()))
                } else {
                    ("fall", Of::Fall(name.clone()))
                };
                if let Some(row) = self.rows().find(|row| row.of == of) {
                    drawing.text(
                        "soft",
                        (x + RAMP + 1, top + 12),
                        format!("{word} {}", label(row)),
                    );
                }
                let rail = self
                    .panel
                    .supplies
                    .iter()
                    .find(|rail| rail.name == *name)
                    .map(|rail| rail.voltage);
                let voltage = rail.and_then(|voltage| voltage.typ.or(voltage.max).or(voltage.min));
                (
                    self.is_on != voltage.is_some_and(|voltage| voltage.mv() < 0),
                    RAMP,
                )
            }
            Step::Backlight => (self.is_on, 0),
            Step::High(_) => (true, 0),
            Step::Low(_) => (false, 0),
        };
        let (from, to) = if rises { (low, high) } else { (high, low) };
        let (start, end) = if self.is_on {
            (x - ramp, x)
        } else {
            (x, x + ramp)
        };
        drawing.path("trace", &[(0, from), (start, from), (end, to), (100, to)]);
    }
}

/// `t5: ≥ 200 ms`.
fn label(row: &Row) -> String {
    let [min, typ, max] = row
        .columns()
        .map(|(_, cell)| Some(cell).filter(|cell| !cell.is_absent()));
    let write = |cell: &Cell| cell.value.to_string();
    let figures = range(min, max, write).or_else(|| Some(format!("typically {}", write(typ?))));
    let unit = row.unit.value.name.replace("frame", "frames");
    let time = figures.map_or_else(
        || "not given".to_owned(),
        |figures| format!("{figures} {unit}"),
    );
    join([row.symbol.clone(), Some(time)], ": ")
}
