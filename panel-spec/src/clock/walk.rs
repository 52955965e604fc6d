//! Goes through the settings of a clock tree in exact fractions, skipping those that cannot end in
//! the wanted range.

use super::tree::Tree;
use crate::board::Frequency;
use crate::format::controller::{Band, Factors, Fraction, Stage};

/// One walk tries no more settings than this.
pub(crate) const MAX_SETTINGS: u32 = 2_000_000;
/// No node of a tree runs faster than this many Hz.
const FASTEST: u128 = 1 << 40;

/// A walk would have tried more than [`MAX_SETTINGS`].
#[derive(Debug)]
pub(crate) struct TooLarge;

/// An exact frequency: `.0 / .1` Hz.
#[derive(Clone, Copy)]
pub(crate) struct Ratio(u128, u128);

impl Ratio {
    fn is_within(self, (low, high): (u128, u128)) -> bool {
        low * self.1 <= self.0 && self.0 <= high * self.1
    }

    pub fn rounded(self) -> u128 {
        (self.0 + self.1 / 2) / self.1
    }

    pub fn is_whole(self) -> bool {
        self.0.is_multiple_of(self.1)
    }
}

fn range(min: Option<Frequency<0>>, max: Option<Frequency<0>>) -> (u128, u128) {
    (
        min.map_or(0, |min| min.0.into()),
        max.map_or(FASTEST, |max| max.0.into()),
    )
}

impl Band {
    fn holds(&self, input: Ratio, output: Ratio) -> bool {
        output.is_within(range(self.min, self.max))
            && input.is_within(range(self.input_min, self.input_max))
    }
}

/// A stage, with the values that the board leaves it.
#[derive(Clone)]
pub(crate) struct Node<'a> {
    pub stage: &'a Stage,
    pub factors: Factors,
    pub fraction: Option<Fraction>,
}

impl Node<'_> {
    pub fn divides(&self) -> bool {
        self.stage.divide.is_some()
    }

    /// Narrows a range of outputs to what the bands span.
    fn clip(&self, (low, high): (u128, u128)) -> (u128, u128) {
        let bands = self
            .stage
            .output
            .iter()
            .map(|band| range(band.min, band.max));
        let (min, max) = bands
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0, FASTEST));
        (low.max(min), high.min(max))
    }

    /// A range that holds every input that can give one of these outputs.
    fn inputs(&self, (low, high): (u128, u128)) -> (u128, u128) {
        let least = u128::from(self.factors.min());
        let most = u128::from(self.factors.max()) + u128::from(self.fraction.is_some());
        if self.divides() {
            ((low * least).min(FASTEST), (high * most).min(FASTEST))
        } else {
            (low / most, high.div_ceil(least))
        }
    }

    /// A range that holds every whole factor that can turn this input into one of these outputs.
    fn factors_for(&self, Ratio(top, bottom): Ratio, (low, high): (u128, u128)) -> (u32, u32) {
        let whole = |top: u128, bottom: u128| {
            top.checked_div(bottom)
                .and_then(|value| u32::try_from(value).ok())
                .unwrap_or(u32::MAX)
        };
        if self.divides() {
            (whole(top, bottom * high), whole(top, bottom * low))
        } else {
            (whole(low * bottom, top), whole(high * bottom, top))
        }
    }
}

/// One stage's setting: its factor is `whole + numerator / denominator`.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub whole: u32,
    pub numerator: u32,
    pub denominator: u32,
    pub band: Option<usize>,
    pub output: Ratio,
}

impl Tree<'_> {
    /// Visits the settings that give a pixel clock from `low` to `high`, lowest factors first.
    pub fn walk(
        &self,
        low: u32,
        high: u32,
        visit: &mut dyn FnMut(u32, Ratio, &[Choice]),
    ) -> Result<(), TooLarge> {
        let per_pixel = u128::from(self.per_pixel);
        let mut wanted = (
            u128::from(low.saturating_sub(1)) * per_pixel,
            (u128::from(high) + 1) * per_pixel,
        );
        let mut windows = vec![wanted; self.nodes.len()];
        for (window, node) in windows.iter_mut().zip(&self.nodes).rev() {
            *window = node.clip(wanted);
            wanted = node.inputs(*window);
        }
        let mut finish = |output: Ratio, choices: &[Choice]| {
            let pixel_clock = Ratio(output.0, output.1 * per_pixel);
            let hz = u32::try_from(pixel_clock.rounded()).unwrap_or(0);
            if low.max(1) <= hz && hz <= high && (!self.whole_hertz || pixel_clock.is_whole()) {
                visit(hz, pixel_clock, choices);
            }
        };
        let mut walk = Walk {
            nodes: &self.nodes,
            windows,
            choices: Vec::new(),
            budget: MAX_SETTINGS,
            finish: &mut finish,
        };
        walk.enter(Ratio(self.source.into(), 1))
    }
}

struct Walk<'a> {
    nodes: &'a [Node<'a>],
    /// For each stage, the outputs that are worth following.
    windows: Vec<(u128, u128)>,
    choices: Vec<Choice>,
    budget: u32,
    finish: &'a mut dyn FnMut(Ratio, &[Choice]),
}

impl Walk<'_> {
    fn spend(&mut self) -> Result<(), TooLarge> {
        self.budget = self.budget.checked_sub(1).ok_or(TooLarge)?;
        Ok(())
    }

    /// Tries each setting of the next stage.
    fn enter(&mut self, input: Ratio) -> Result<(), TooLarge> {
        let depth = self.choices.len();
        let Some(node) = self.nodes.get(depth) else {
            (self.finish)(input, &self.choices);
            return Ok(());
        };
        let (first, last) = node.factors_for(input, self.windows[depth]);
        for whole in node.factors.between(first, last) {
            let Some(fraction) = &node.fraction else {
                self.choose(node, input, [whole, 0, 1])?;
                continue;
            };
            for denominator in fraction.denominators.all() {
                self.spend()?;
                for numerator in fraction.numerators.between(0, denominator - 1) {
                    self.choose(node, input, [whole, numerator, denominator])?;
                }
            }
        }
        Ok(())
    }

    fn choose(
        &mut self,
        node: &Node<'_>,
        input: Ratio,
        [whole, numerator, denominator]: [u32; 3],
    ) -> Result<(), TooLarge> {
        self.spend()?;
        let (top, bottom) = (
            u128::from(whole) * u128::from(denominator) + u128::from(numerator),
            u128::from(denominator),
        );
        let output = if node.divides() {
            Ratio(input.0 * bottom, input.1 * top)
        } else {
            Ratio(input.0 * top, input.1 * bottom)
        };
        if !output.is_within(self.windows[self.choices.len()]) {
            return Ok(());
        }
        let band = node
            .stage
            .output
            .iter()
            .position(|band| band.holds(input, output));
        if band.is_some() || node.stage.output.is_empty() {
            self.choices.push(Choice {
                whole,
                numerator,
                denominator,
                band,
                output,
            });
            self.enter(output)?;
            self.choices.pop();
        }
        Ok(())
    }
}
