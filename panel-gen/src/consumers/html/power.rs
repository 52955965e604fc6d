//! The drawings of the power sequence: a trace for each rail or pin, and the times between steps.

use panel_spec::Resolved;
use panel_spec::cell::Cell;
use panel_spec::sheet::{Of, Phase, Power, Row, Step, spans};

use super::drawing::{Drawing, SWING};
use super::figures::{delay, range};
use crate::report::{capital, join};

/// Where the first step and the last are drawn, in per cent of the width. Labels go to their right.
const FIRST_EDGE: u32 = 25;
const LAST_EDGE: u32 = 55;
/// The height of a line of text.
const TEXT: u32 = 16;
/// The width of a supply's ramp, which ends or starts at its edge.
const RAMP: u32 = 3;

struct Sequence<'a> {
    panel: &'a Resolved,
    power: &'a Power,
    phase: Phase,
    steps: &'a [Step],
}

/// A row, with the places in the sequence between which it holds.
struct Delay<'a> {
    row: &'a Row,
    from: usize,
    to: usize,
}

pub(super) fn all(panel: &Resolved) -> Vec<Drawing> {
    let power = &panel.sheet.data.power;
    let mut drawings = Vec::new();
    for (phase, title) in [(Phase::On, "Switching on"), (Phase::Off, "Switching off")] {
        let steps = power.steps(phase);
        if steps.is_empty() {
            continue;
        }
        let mut drawing = Drawing::new(title);
        Sequence {
            panel,
            power,
            phase,
            steps,
        }
        .draw(&mut drawing);
        let off_time = panel.power.off_time.filter(|_| phase == Phase::Off);
        let rest = off_time.map(|time| format!("Then stay off for at least {}.", delay(time)));
        drawing.caption = join([rest, Some("Not to scale.".to_owned())], " ");
        drawings.push(drawing);
    }
    drawings
}

/// What the trace of a step is called. The steps of one pin, such as a reset pulse, share a trace.
fn trace_name(step: &Step) -> String {
    match step {
        Step::Supply(name) | Step::High(name) | Step::Low(name) => name.clone(),
        Step::Signals | Step::Backlight | Step::Init => capital(&step.to_string()),
    }
}

fn is_pin(step: &Step) -> bool {
    matches!(step, Step::High(_) | Step::Low(_))
}

impl Sequence<'_> {
    /// Where the step at a place is drawn, in per cent of the width.
    fn edge(&self, place: usize) -> u32 {
        let gaps = (self.steps.len() as u32 - 1).max(1);
        FIRST_EDGE + (LAST_EDGE - FIRST_EDGE) * place as u32 / gaps
    }

    /// For each trace, the places of its steps.
    fn traces(&self) -> Vec<Vec<usize>> {
        let mut traces: Vec<Vec<usize>> = Vec::new();
        for (place, step) in self.steps.iter().enumerate() {
            let is_same_pin = |trace: &&mut Vec<usize>| {
                let first = &self.steps[trace[0]];
                is_pin(first) && is_pin(step) && trace_name(first) == trace_name(step)
            };
            match traces.iter_mut().find(is_same_pin) {
                Some(trace) => trace.push(place),
                None => traces.push(vec![place]),
            }
        }
        traces
    }

    fn delays(&self) -> Vec<Delay<'_>> {
        let mut delays = Vec::new();
        for (row, from, to) in self.power.delays(self.phase) {
            let places = spans(self.steps, from, to).into_iter();
            delays.extend(places.map(|(from, to)| Delay { row, from, to }));
        }
        delays
    }

    /// Each trace goes below the last, with the delays that end on it stacked above it.
    fn draw(&self, drawing: &mut Drawing) {
        let delays = self.delays();
        // The top of each step's trace, once that is drawn.
        let mut tops: Vec<Option<u32>> = vec![None; self.steps.len()];
        for places in self.traces() {
            let ending = delays.iter().filter(|delay| places.contains(&delay.to));
            let top = drawing.height + 6 + TEXT * ending.clone().count().max(1) as u32;
            for &place in &places {
                tops[place] = Some(top);
            }
            for (delay, line) in ending.zip(0..) {
                let (from, to) = (self.edge(delay.from), self.edge(delay.to));
                let y = top - 10 - line * TEXT;
                drawing.line("guide", (from, tops[delay.from].unwrap_or(y)), (from, y));
                drawing.line("guide", (to, y), (to, top));
                drawing.span(from..to, y);
                drawing.text("", (to + 2, y + 4), label(delay.row));
            }
            self.trace(drawing, &places, top);
            drawing.height = top + SWING + 6;
        }
    }

    fn trace(&self, drawing: &mut Drawing, places: &[usize], top: u32) {
        let (high, low) = (top, top + SWING);
        let (step, x) = (&self.steps[places[0]], self.edge(places[0]));
        let is_on = self.phase == Phase::On;
        drawing.text("name", (0, top - 6), trace_name(step));
        let (rises, ramp) = match step {
            Step::Signals => {
                drawing.line("trace", (0, low), (100, low));
                return drawing.rect("data", if is_on { x..100 } else { 0..x }, high..low);
            }
            Step::Init => {
                drawing.line("trace", (0, low), (100, low));
                return drawing.rect("data", x..x + RAMP, high..low);
            }
            Step::Supply(rail) => {
                if let Some(text) = self.ramp_label(rail) {
                    drawing.text("soft", (x + RAMP + 1, top + 12), text);
                }
                (is_on != self.is_negative(rail), RAMP)
            }
            Step::Backlight => (is_on, 0),
            Step::High(_) => (true, 0),
            Step::Low(_) => (false, 0),
        };
        let (before, mut level) = if rises { (low, high) } else { (high, low) };
        let (start, end) = if is_on { (x - ramp, x) } else { (x, x + ramp) };
        let mut corners = vec![(0, before), (start, before), (end, level)];
        for &place in &places[1..] {
            let x = self.edge(place);
            corners.push((x, level));
            level = if matches!(self.steps[place], Step::High(_)) {
                high
            } else {
                low
            };
            corners.push((x, level));
        }
        corners.push((100, level));
        drawing.path("trace", &corners);
    }

    /// `rise t1: 0.1 to 10 ms`.
    fn ramp_label(&self, rail: &str) -> Option<String> {
        let (word, of) = match self.phase {
            Phase::On => ("rise", Of::Rise(rail.to_owned())),
            Phase::Off => ("fall", Of::Fall(rail.to_owned())),
        };
        let mut rows = self.power.rows.iter();
        let row = rows.find(|row| row.of == of && row.overruled.is_none())?;
        Some(format!("{word} {}", label(row)))
    }

    fn is_negative(&self, name: &str) -> bool {
        let rail = self.panel.supplies.iter().find(|rail| rail.name == name);
        let voltage =
            rail.and_then(|rail| rail.voltage.typ.or(rail.voltage.max).or(rail.voltage.min));
        voltage.is_some_and(|voltage| voltage.mv() < 0)
    }
}

/// `t5: ≥ 200 ms`. A row without figures gives only the order of its steps.
fn label(row: &Row) -> String {
    let given = |cell: &Cell| (!cell.is_absent()).then(|| cell.value.to_string());
    let limits = range(given(row.lower()), given(row.upper()), |text| text);
    let typical = given(row.typical()).map(|typ| format!("typically {typ}"));
    let unit = row.unit.value.name.replace("frame", "frames");
    let time = match limits.or(typical) {
        Some(figures) => format!("{figures} {unit}"),
        None => "no time given".to_owned(),
    };
    join([row.symbol.clone(), Some(time)], ": ")
}
