//! Turns the delays between any two steps into a wait before each step.

use panel_core::{Microseconds, Timing};
use serde::Serialize;

use crate::cell::{Cell, Dimension, Round};
use crate::sheet::{Of, Row, Step};
use crate::{At, Diagnostic, Sheet};

#[derive(Clone, Debug, Serialize)]
pub struct Power {
    pub on: Vec<Wait>,
    pub off: Vec<Wait>,
    #[serde(rename = "off_time_us")]
    pub off_time: Option<Microseconds>,
}

/// A step and the wait before it. See [`panel_core::Step`].
#[derive(Clone, Debug, Serialize)]
pub struct Wait {
    pub action: Step,
    #[serde(rename = "min_wait_us")]
    pub min_wait: Option<Microseconds>,
    #[serde(rename = "max_wait_us")]
    pub max_wait: Option<Microseconds>,
    pub min_frames: Option<u16>,
    /// The symbols of the rows that end at this step.
    pub symbols: Vec<String>,
}

/// A cell of a power row in microseconds.
pub(super) fn micros(row: &Row, cell: &Cell, timing: &Timing, round: Round) -> Option<i128> {
    if row.unit.value.dimension != Some(Dimension::Frames) {
        return row.value(cell, -6, round);
    }
    let (frames, over) = cell.number()?.fraction(6);
    Some(round.divide(
        frames * i128::from(timing.clocks_per_frame()),
        over * i128::from(timing.pixel_clock.hz().max(1)),
    ))
}

fn delay(micros: i128) -> Microseconds {
    Microseconds::new(micros.clamp(0, u32::MAX.into()) as u32)
}

/// The minimum, or the typical value where that is all there is to go by.
fn least(row: &Row) -> &Cell {
    let [(_, min), (_, typ), _] = row.columns();
    if min.is_absent() { typ } else { min }
}

/// A row between two steps, by their places in the list.
struct Span<'a> {
    from: usize,
    to: usize,
    min: Option<i128>,
    max: Option<i128>,
    row: &'a Row,
}

impl Power {
    /// Fails if the delays contradict each other at this timing.
    pub(crate) fn new(sheet: &Sheet, timing: &Timing) -> Result<Self, Diagnostic> {
        let power = &sheet.data.power;
        let rows = || power.rows.iter().filter(|row| row.overruled.is_none());
        let sequence = |field: &'static str, steps: &[Step]| {
            let place = |step: &Step| steps.iter().position(|each| each == step);
            let spans: Vec<Span<'_>> = rows()
                .filter_map(|row| {
                    let ((Of::OnDelay(from, to), "on") | (Of::OffDelay(from, to), "off")) =
                        (&row.of, field)
                    else {
                        return None;
                    };
                    let (min, max) = (
                        micros(row, least(row), timing, Round::Up),
                        micros(row, row.columns()[2].1, timing, Round::Down),
                    );
                    // A fixed number of frames is no whole number of microseconds.
                    Some(Span {
                        from: place(from)?,
                        to: place(to)?,
                        min,
                        max: max.map(|max| max.max(min.unwrap_or(0))),
                        row,
                    })
                })
                .collect();
            schedule(steps, &spans).ok_or_else(|| {
                let labels: Vec<String> =
                    spans.iter().take(16).map(|span| span.row.label()).collect();
                Diagnostic::error(format!(
                    "the delays of the power-{field} sequence cannot all hold: {}",
                    labels.join(", ")
                ))
                .located(Some(sheet.source.locate(At::top("power").field(field))))
                .hint("a maximum is shorter than the minimums of the steps that it spans")
            })
        };
        let off_time = rows()
            .filter(|row| row.of == Of::OffTime)
            .filter_map(|row| micros(row, least(row), timing, Round::Up))
            .max();
        Ok(Self {
            on: sequence("on", &power.on)?,
            off: sequence("off", &power.off)?,
            off_time: off_time.map(delay),
        })
    }
}

/// The earliest time of each step, found by relaxing the rows until none moves a step.
fn schedule(steps: &[Step], spans: &[Span<'_>]) -> Option<Vec<Wait>> {
    let mut gaps: Vec<(usize, usize, i128)> =
        (1..steps.len()).map(|step| (step - 1, step, 0)).collect();
    for span in spans {
        gaps.extend(span.min.map(|min| (span.from, span.to, min)));
        gaps.extend(span.max.map(|max| (span.to, span.from, -max)));
    }
    let mut times = vec![0_i128; steps.len()];
    for _ in steps {
        for &(from, to, gap) in &gaps {
            times[to] = times[to].max(times[from] + gap);
        }
    }
    if gaps
        .iter()
        .any(|&(from, to, gap)| times[to] < times[from] + gap)
    {
        return None;
    }
    let wait = |(step, action): (usize, &Step)| {
        let wait = times[step] - times[step.saturating_sub(1)];
        let ending = || spans.iter().filter(move |span| span.to == step);
        let across = spans
            .iter()
            .filter(|span| span.from < step && step <= span.to);
        let in_frames = ending().filter(|span| {
            span.from + 1 == step && span.row.unit.value.dimension == Some(Dimension::Frames)
        });
        Wait {
            action: action.clone(),
            min_wait: (wait > 0 || ending().any(|span| span.min.is_some())).then(|| delay(wait)),
            max_wait: across
                .filter_map(|span| Some(span.max? - (times[span.to] - times[span.from]) + wait))
                .min()
                .map(delay),
            min_frames: in_frames
                .filter_map(|span| {
                    u16::try_from(span.row.value(least(span.row), 0, Round::Up)?).ok()
                })
                .max(),
            symbols: ending()
                .filter_map(|span| span.row.symbol.clone())
                .collect(),
        }
    };
    Some(steps.iter().enumerate().map(wait).collect())
}
