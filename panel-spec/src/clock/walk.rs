//! Goes through the settings of a clock tree that give a pixel clock in a range.
//!
//! The range is first carried backwards through the stages, which gives each a window of outputs
//! that are worth following. The walk then goes forwards in exact fractions, and at each stage
//! works out the factors, and the numerators, that land in its window.
//!
//! That window is wide where dividers follow, and a fine fraction would have thousands of values in
//! it. So the stages after such a fraction are set first, to each of their values in turn. The
//! window is then as narrow as the wanted range, and leaves only the numerators that hit it.

use super::ratio::{Ratio, Window};
use super::tree::Tree;
use crate::format::controller::{Band, Factors, Fraction, Stage};

/// One walk tries no more settings than this.
pub(crate) const MAX_SETTINGS: u32 = 2_000_000;
/// A fraction with more numerators than this is a fine one.
const COARSE_NUMERATORS: u32 = 64;

/// A walk would have tried more than [`MAX_SETTINGS`].
#[derive(Debug)]
pub(crate) struct TooLarge;

/// A stage, with the values that the board leaves it.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub stage: Stage,
    pub factors: Factors,
    pub fraction: Option<Fraction>,
}

impl Node {
    pub fn divides(&self) -> bool {
        self.stage.divide.is_some()
    }

    pub fn has_fine_fraction(&self) -> bool {
        let numerators = self.fraction.as_ref().map(|fraction| &fraction.numerators);
        numerators.is_some_and(|values| values.max() - values.min() >= COARSE_NUMERATORS)
    }

    /// The highest numerator that may be added to a whole factor.
    fn highest_numerator(&self, factor: Factor) -> u32 {
        let is_capped = self.fraction.as_ref().is_some_and(|it| it.capped);
        if is_capped && self.stage.factors().map(Factors::max) == Some(factor.whole) {
            0
        } else {
            factor.denominator - 1
        }
    }

    /// Narrows a window of outputs to what the bands span.
    fn clip(&self, outputs: Window) -> Window {
        let bands = self.stage.output.iter();
        let span = bands
            .map(|band| Window::between(band.min, band.max))
            .reduce(Window::span);
        span.map_or(outputs, |span| outputs.overlap(span))
    }

    /// A window that holds every input that gives one of these outputs with a whole factor from
    /// `least` to `most`.
    fn inputs(&self, outputs: Window, least: u32, most: u32) -> Window {
        let least = u128::from(least);
        let most = u128::from(most) + u128::from(self.fraction.is_some());
        if self.divides() {
            Window::new(outputs.low * least, outputs.high * most)
        } else {
            Window::new(outputs.low / most, outputs.high.div_ceil(least))
        }
    }

    /// The least and the greatest factor that turn an input into one of these outputs, counted in
    /// steps of `1 / denominator` and rounded down.
    fn factors_for(&self, input: Ratio, outputs: Window, denominator: u32) -> (u128, u128) {
        let steps = |top: u128, bottom: u128| {
            let scaled = top * u128::from(denominator);
            scaled.checked_div(bottom).unwrap_or(u128::MAX)
        };
        let (low, high) = (outputs.low * input.bottom, outputs.high * input.bottom);
        if self.divides() {
            (steps(input.top, high), steps(input.top, low))
        } else {
            (steps(low, input.top), steps(high, input.top))
        }
    }

    fn output(&self, input: Ratio, factor: Factor) -> Ratio {
        let bottom = u128::from(factor.denominator);
        let top = u128::from(factor.whole) * bottom + u128::from(factor.numerator);
        if self.divides() {
            input.times(bottom, top)
        } else {
            input.times(top, bottom)
        }
    }
}

fn band_holds(band: &Band, input: Ratio, output: Ratio) -> bool {
    Window::between(band.min, band.max).holds(output)
        && Window::between(band.input_min, band.input_max).holds(input)
}

fn saturated(value: u128) -> u32 {
    u32::try_from(value).unwrap_or(u32::MAX)
}

/// `whole + numerator / denominator`.
#[derive(Clone, Copy)]
pub(crate) struct Factor {
    pub whole: u32,
    pub numerator: u32,
    pub denominator: u32,
}

/// One stage's setting.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub factor: Factor,
    /// Which of the stage's output ranges holds.
    pub band: Option<usize>,
    pub output: Ratio,
}

/// The settings that give one pixel clock.
pub(crate) struct Found<'a> {
    /// To the nearest Hz.
    pub hz: u32,
    pub is_exact: bool,
    pub source: u32,
    pub choices: &'a [Choice],
}

/// Which clocks a walk must not miss. With an end, it leaves out numerators that are no better.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    All,
    Lowest,
    Highest,
}

impl Tree {
    /// Visits the settings that give a pixel clock from `low` to `high`.
    pub fn walk(
        &self,
        (low, high): (u32, u32),
        wanted: Wanted,
        visit: &mut dyn FnMut(Found<'_>),
    ) -> Result<(), TooLarge> {
        // One more hertz on each side holds the clocks that round into the range.
        let per_pixel = u128::from(self.per_pixel);
        let outputs = Window::new(
            u128::from(low.saturating_sub(1)) * per_pixel,
            (u128::from(high) + 1) * per_pixel,
        );
        let last_fraction = self.nodes.iter().rposition(|node| node.fraction.is_some());
        let mut walk = Walk {
            tree: self,
            clocks: low.max(1)..=high,
            wanted,
            fine_stage: last_fraction.filter(|&index| self.nodes[index].has_fine_fraction()),
            plans: Vec::new(),
            source: 0,
            choices: Vec::new(),
            budget: MAX_SETTINGS,
            visits: 0,
            visit,
        };
        walk.plan(outputs)
    }
}

/// What is worth trying at one stage.
#[derive(Clone, Copy)]
struct Plan {
    least_factor: u32,
    most_factor: u32,
    outputs: Window,
}

struct Walk<'a> {
    tree: &'a Tree,
    clocks: std::ops::RangeInclusive<u32>,
    wanted: Wanted,
    /// The stage with the last fraction, if that is a fine one.
    fine_stage: Option<usize>,
    /// From the last stage backwards.
    plans: Vec<Plan>,
    source: u32,
    choices: Vec<Choice>,
    budget: u32,
    visits: u32,
    visit: &'a mut dyn FnMut(Found<'_>),
}

impl Walk<'_> {
    fn spend(&mut self) -> Result<(), TooLarge> {
        self.budget = self.budget.checked_sub(1).ok_or(TooLarge)?;
        Ok(())
    }

    /// Plans the last stage that has no plan yet. Once all have one, it walks from each source.
    fn plan(&mut self, outputs: Window) -> Result<(), TooLarge> {
        let tree = self.tree;
        let Some(index) = (tree.nodes.len() - self.plans.len()).checked_sub(1) else {
            return tree.sources.iter().try_for_each(|&source| {
                self.source = source;
                self.enter(Ratio::whole(source.into()))
            });
        };
        let node = &tree.nodes[index];
        let outputs = node.clip(outputs);
        if outputs.is_empty() {
            return Ok(());
        }
        let follows_fine_stage = self.fine_stage.is_some_and(|fine| index > fine);
        let mut plan_for = |least_factor: u32, most_factor: u32| {
            self.spend()?;
            self.plans.push(Plan {
                least_factor,
                most_factor,
                outputs,
            });
            self.plan(node.inputs(outputs, least_factor, most_factor))?;
            self.plans.pop();
            Ok(())
        };
        if follows_fine_stage {
            let mut factors = node.factors.all();
            factors.try_for_each(|factor| plan_for(factor, factor))
        } else {
            plan_for(node.factors.min(), node.factors.max())
        }
    }

    fn current_plan(&self) -> Plan {
        self.plans[self.plans.len() - 1 - self.choices.len()]
    }

    /// Tries each whole factor of the next stage.
    fn enter(&mut self, input: Ratio) -> Result<(), TooLarge> {
        let Some(node) = self.tree.nodes.get(self.choices.len()) else {
            self.finish(input);
            return Ok(());
        };
        let plan = self.current_plan();
        let (least, most) = node.factors_for(input, plan.outputs, 1);
        let least = saturated(least).max(plan.least_factor);
        let most = saturated(most).min(plan.most_factor);
        for whole in node.factors.between(least, most) {
            let factor = Factor {
                whole,
                numerator: 0,
                denominator: 1,
            };
            let Some(fraction) = &node.fraction else {
                self.choose(node, input, factor)?;
                continue;
            };
            for denominator in fraction.denominators.all() {
                let factor = Factor {
                    denominator,
                    ..factor
                };
                self.try_numerators(node, &fraction.numerators, input, factor)?;
            }
        }
        Ok(())
    }

    /// Tries the numerators that take `factor` into the stage's window.
    fn try_numerators(
        &mut self,
        node: &Node,
        numerators: &Factors,
        input: Ratio,
        factor: Factor,
    ) -> Result<(), TooLarge> {
        self.spend()?;
        let outputs = self.current_plan().outputs;
        let (least, most) = node.factors_for(input, outputs, factor.denominator);
        let whole_steps = u128::from(factor.whole) * u128::from(factor.denominator);
        let least = saturated(least.saturating_sub(whole_steps));
        let most = saturated(most.saturating_sub(whole_steps)).min(node.highest_numerator(factor));
        let mut numerators = numerators.between(least, most);

        // Every other stage is set by now, so the clock follows the numerator one way.
        let stops_at_first =
            self.wanted != Wanted::All && self.fine_stage == Some(self.choices.len());
        let ascends = !stops_at_first || (self.wanted == Wanted::Lowest) != node.divides();
        let visits_before = self.visits;
        while !(stops_at_first && self.visits > visits_before) {
            let next = if ascends {
                numerators.next()
            } else {
                numerators.next_back()
            };
            let Some(numerator) = next else { break };
            let factor = Factor {
                numerator,
                ..factor
            };
            self.choose(node, input, factor)?;
        }
        Ok(())
    }

    fn choose(&mut self, node: &Node, input: Ratio, factor: Factor) -> Result<(), TooLarge> {
        self.spend()?;
        let output = node.output(input, factor);
        if !self.current_plan().outputs.holds(output) {
            return Ok(());
        }
        let holds_truncated = |band: &Band| {
            let input = input.truncated();
            band_holds(band, input, node.output(input, factor).truncated())
        };
        let band = node.stage.output.iter().position(|band| {
            band_holds(band, input, output) && (!self.tree.truncates || holds_truncated(band))
        });
        if band.is_some() || node.stage.output.is_empty() {
            self.choices.push(Choice {
                factor,
                band,
                output,
            });
            self.enter(output)?;
            self.choices.pop();
        }
        Ok(())
    }

    fn finish(&mut self, output: Ratio) {
        let pixel_clock = output.times(1, self.tree.per_pixel.into());
        let hz = u32::try_from(pixel_clock.rounded()).unwrap_or(0);
        let is_exact = pixel_clock.is_whole();
        if self.clocks.contains(&hz) && (is_exact || !self.tree.whole_hertz) {
            self.visits += 1;
            (self.visit)(Found {
                hz,
                is_exact,
                source: self.source,
                choices: &self.choices,
            });
        }
    }
}
