//! The clocks that a tree of dividers and multipliers can make from one source.

use super::walk::{Choice, Node, TooLarge};
use super::{ClockSetting, ClockStep};
use crate::cell::Fault;
use crate::format::controller::{Clock, Factors, Fraction, Stage, Stored};
use crate::suggest;

#[derive(Clone)]
pub(crate) struct Tree<'a> {
    pub nodes: Vec<Node<'a>>,
    pub whole_hertz: bool,
    pub source: u32,
    /// The tree's clocks in one pixel: 3 for serial RGB.
    pub per_pixel: u32,
}

impl<'a> Tree<'a> {
    /// For a clock that has passed the lints.
    pub fn new(clock: &'a Clock, source: u32, per_pixel: u32) -> Self {
        let node = |stage: &'a Stage| {
            Some(Node {
                stage,
                factors: stage.divide.as_ref().or(stage.multiply.as_ref())?.clone(),
                fraction: stage.fraction.clone(),
            })
        };
        Self {
            nodes: clock.stages.iter().filter_map(node).collect(),
            whole_hertz: clock.whole_hertz,
            source,
            per_pixel,
        }
    }

    /// The same tree on another source.
    pub fn with_source(&self, source: u32) -> Self {
        Self {
            source,
            ..self.clone()
        }
    }

    /// Fixes a setting at a value as [`steps`](Self::steps) gives it.
    pub fn pin(&mut self, name: &str, value: u32) -> Result<(), Fault> {
        let mut known: Vec<&str> = Vec::new();
        for Node {
            stage,
            factors,
            fraction,
        } in &mut self.nodes
        {
            let mut settings = vec![(stage.name.as_str(), factors, stage.stored)];
            if let Some(Fraction {
                numerator,
                numerators,
                denominator,
                denominators,
            }) = fraction
            {
                settings.extend([
                    (numerator.as_str(), numerators, Stored::Plain),
                    (denominator.as_str(), denominators, Stored::Plain),
                ]);
            }
            for (setting, values, stored) in settings {
                known.push(setting);
                if setting == name {
                    let factor = stored
                        .factor(value)
                        .filter(|&factor| values.contains(factor));
                    let allowed = values.map(|factor| stored.value(factor));
                    *values = Factors::only(factor.ok_or_else(|| {
                        Fault::new(
                            format!("{name} cannot be {value}"),
                            format!("it takes {allowed}"),
                        )
                    })?);
                    return Ok(());
                }
            }
        }
        Err(Fault::new(
            format!("the clock tree has no divider `{name}`"),
            suggest(name, &known),
        ))
    }

    /// Every pixel clock from `low` to `high` that the tree can make, to the nearest Hz, sorted.
    pub fn clocks(&self, low: u32, high: u32) -> Result<Vec<u32>, TooLarge> {
        let mut clocks: Vec<u32> = Vec::new();
        self.walk(low, high, &mut |hz, _, _| clocks.push(hz))?;
        clocks.sort_unstable();
        clocks.dedup();
        Ok(clocks)
    }

    /// The settings for one of [`clocks`](Self::clocks). Of several, it takes one that is exact, then
    /// one with no fraction, then the lowest first factor, which gives a PLL its fastest reference,
    /// then the lowest factors from the output backwards.
    pub fn steps(&self, hz: u32) -> Result<Vec<ClockStep>, TooLarge> {
        let mut best: Option<(Vec<u32>, Vec<Choice>)> = None;
        self.walk(hz, hz, &mut |_, output, choices| {
            let faults = [
                !output.is_whole(),
                choices.iter().any(|choice| choice.numerator > 0),
            ];
            let factors = choices
                .first()
                .into_iter()
                .chain(choices.iter().rev())
                .map(|choice| choice.whole);
            let rank: Vec<u32> = faults.into_iter().map(u32::from).chain(factors).collect();
            if best.as_ref().is_none_or(|(known, _)| rank < *known) {
                best = Some((rank, choices.to_vec()));
            }
        })?;
        Ok(self
            .nodes
            .iter()
            .zip(best.map(|(_, choices)| choices).unwrap_or_default())
            .map(|(node, choice)| step(node, choice))
            .collect())
    }

    /// The first stage that no setting gets past, with its index.
    pub fn dead_end(&self) -> Option<(usize, &'a Stage)> {
        let start = |count: usize| Self {
            nodes: self.nodes[..count].to_vec(),
            whole_hertz: false,
            per_pixel: 1,
            ..*self
        };
        let count = (1..=self.nodes.len()).find(|&count| {
            start(count)
                .clocks(1, u32::MAX)
                .is_ok_and(|clocks| clocks.is_empty())
        })?;
        Some((count - 1, self.nodes[count - 1].stage))
    }
}

fn step(
    node: &Node<'_>,
    Choice {
        whole,
        numerator,
        denominator,
        band,
        output,
    }: Choice,
) -> ClockStep {
    let stage = node.stage;
    let mut settings = vec![(&stage.name, stage.stored.value(whole))];
    if let Some(fraction) = &node.fraction {
        settings.extend([
            (&fraction.numerator, numerator),
            (&fraction.denominator, denominator),
        ]);
    }
    settings.extend(
        stage
            .selects
            .as_ref()
            .zip(band.and_then(|band| stage.output[band].value)),
    );
    let sign = if node.divides() { '/' } else { 'x' };
    ClockStep {
        operation: if numerator == 0 {
            format!("{sign} {whole}")
        } else {
            format!("{sign} ({whole} + {numerator}/{denominator})")
        },
        output_hz: output.rounded() as u64,
        settings: settings
            .into_iter()
            .map(|(name, value)| ClockSetting {
                name: name.clone(),
                value,
            })
            .collect(),
    }
}
