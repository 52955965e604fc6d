//! The order of the power steps, the delays between them, and the off time.

use panel_core::{Rating, Timing};
use panel_spec::Resolved;
use panel_spec::cell::{Cell, Dimension, Round};
use panel_spec::resolve::Supply;
use panel_spec::sheet::{Phase, Row, Step, spans};

use super::point::{Judgement, Points, SAME, Severity::*, Topic, UNKNOWN};
use super::rails::RailPair;
use super::range::{self, Range, at_least, milliseconds};

pub(super) fn compare(a: &Resolved, b: &Resolved, rails: &[RailPair<'_>], points: &mut Points) {
    let mut rails = rails.to_vec();

    rails.extend(driver_rail(a).zip(driver_rail(b)).map(RailPair::from));
    for phase in Phase::BOTH {
        let of_a = Sequence::new(a, phase, &a.timing, &[]);
        let of_b = Sequence::new(b, phase, &a.timing, &rails);
        let subject = format!("power-{} sequence", phase.name());
        let orders = [a, b].map(|panel| in_words(panel.sheet.data.power.steps(phase)));
        let judgement = judge_order(&of_a.steps, &of_b.steps);
        let point = points.add(Topic::Supplies, subject, orders, judgement);
        for (side, panel) in [("A", a), ("B", b)] {
            let unknown = panel.sheet.data.power.unknown.as_ref();
            point
                .notes
                .extend(unknown.map(|why| format!("{side}'s is not known in full: {why}")));
        }
        compare_delays(phase, [&of_a, &of_b], points);
    }
    let off_times = [a, b].map(|panel| milliseconds(at_least(panel.power.off_time)));
    points.optional_rating(Topic::Supplies, "off time", off_times, range::kept);
}

fn driver_rail(panel: &Resolved) -> Option<&Supply> {
    panel.backlight.as_ref()?.supply.as_ref()
}

/// `VDD, then signals`.
fn in_words(steps: &[Step]) -> Option<String> {
    let steps: Vec<String> = steps.iter().map(Step::to_string).collect();
    (!steps.is_empty()).then(|| steps.join(", then "))
}

fn judge_order(a: &[Step], b: &[Step]) -> Judgement {
    // Whether A takes these steps in this order, whatever it does between them.
    let a_follows = |wanted: &[&Step]| {
        let mut rest = a.iter();
        wanted.iter().all(|&step| rest.any(|own| own == step))
    };
    let shared: Vec<&Step> = b.iter().filter(|step| a.contains(step)).collect();
    if a.is_empty() || b.is_empty() {
        UNKNOWN
    } else if a == b {
        SAME
    } else if !a_follows(&shared) {
        (Fails, "B needs the steps in another order")
    } else if shared.len() < b.len() {
        (
            Depends,
            "B has a step that A lacks, which the board must take",
        )
    } else {
        (Harmless, "A's sequence has all of B's steps, in order")
    }
}

/// Makes a point of each pair of steps between which either file has a delay.
fn compare_delays(phase: Phase, both: [&Sequence; 2], points: &mut Points) {
    let mut compared: Vec<(&Step, &Step)> = Vec::new();
    for Delay { from, to, min, max } in both.iter().flat_map(|sequence| &sequence.delays) {
        // A row without figures gives only an order, and the order has a point of its own.
        if min.or(*max).is_none() || compared.contains(&(from, to)) {
            continue;
        }
        compared.push((from, to));
        let subject = format!("power-{}, {from} to {to}", phase.name());
        let ranges =
            both.map(|sequence| Range::new(sequence.between(from, to), i128::from, -3, "ms"));
        points.optional_rating(Topic::Supplies, subject, ranges, range::kept);
    }
}

/// One row of a power table, in microseconds.
struct Delay {
    from: Step,
    to: Step,
    min: Option<i128>,
    max: Option<i128>,
}

/// One panel's steps and delays, with its rails under the names that A has for them.
struct Sequence {
    steps: Vec<Step>,
    delays: Vec<Delay>,
}

impl Sequence {
    /// A delay in frames is taken at `timing`.
    fn new(panel: &Resolved, phase: Phase, timing: &Timing, rails: &[RailPair<'_>]) -> Self {
        let renamed = |step: &Step| {
            let is_this_step = |[_, of_b]: &&RailPair<'_>| *step == Step::Supply(of_b.name.clone());
            match rails.iter().find(is_this_step) {
                Some([of_a, _]) => Step::Supply(of_a.name.clone()),
                None => step.clone(),
            }
        };
        let delay = |(row, from, to): (&Row, &Step, &Step)| {
            let microseconds = |cell| microseconds(row, cell, timing);
            Delay {
                from: renamed(from),
                to: renamed(to),
                // Generated code waits for the typical time where a row has no minimum.
                min: microseconds(row.lower()).or(microseconds(row.typical())),
                max: microseconds(row.upper()),
            }
        };
        let power = &panel.sheet.data.power;
        Self {
            steps: power.steps(phase).iter().map(renamed).collect(),
            delays: power.delays(phase).map(delay).collect(),
        }
    }

    /// The times that the rows allow between two steps, also by way of other steps: 10 ms from VDD
    /// to the signals and 200 ms from there to the backlight make 210 ms from VDD to the backlight.
    fn between(&self, from: &Step, to: &Step) -> Rating<i128> {
        let places = spans(&self.steps, from, to);
        let least = places.iter().map(|&(from, to)| self.least_time(from, to));
        let most = places
            .iter()
            .map(|&(from, to)| Some(-self.least_time(to, from)?));
        let most: Option<Vec<i128>> = most.collect();
        // The order of the steps alone gives a minimum of 0, which counts only if a row states it.
        let has_a_minimum = |row: &Delay| (&row.from, &row.to) == (from, to) && row.min.is_some();
        let is_stated = self.delays.iter().any(has_a_minimum);
        Rating {
            min: least.min().flatten().filter(|&min| min > 0 || is_stated),
            typ: None,
            max: most.and_then(|most| most.into_iter().max()),
        }
    }

    /// How long after the step at `start` the one at `end` comes, at the least. Backwards, that is
    /// the negative of a maximum. It is the longest path through the rows, by Bellman and Ford.
    fn least_time(&self, start: usize, end: usize) -> Option<i128> {
        let in_order = (1..self.steps.len()).map(|place| (place - 1, place, 0));
        let mut edges: Vec<(usize, usize, i128)> = in_order.collect();
        for delay in &self.delays {
            for (from, to) in spans(&self.steps, &delay.from, &delay.to) {
                edges.extend(delay.min.map(|min| (from, to, min)));
                edges.extend(delay.max.map(|max| (to, from, -max)));
            }
        }
        let mut times: Vec<Option<i128>> = vec![None; self.steps.len()];
        times[start] = Some(0);
        for _ in &self.steps {
            for &(from, to, gap) in &edges {
                times[to] = times[to].max(times[from].map(|time| time + gap));
            }
        }
        times[end]
    }
}

fn microseconds(row: &Row, cell: &Cell, timing: &Timing) -> Option<i128> {
    if row.unit.value.dimension != Some(Dimension::Frames) {
        return row.value(cell, -6, Round::Nearest);
    }
    let millionths = cell.number()?.scaled(6, Round::Nearest);
    let clocks = millionths * i128::from(timing.clocks_per_frame());
    Some(Round::Nearest.divide(clocks, timing.pixel_clock.hz().max(1).into()))
}
