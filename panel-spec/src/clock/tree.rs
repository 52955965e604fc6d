//! The clocks that a tree of dividers and multipliers can make.

use super::walk::{Choice, Factor, Node, TooLarge, Wanted};
use super::{ClockSetting, ClockStep, Route};
use crate::cell::Fault;
use crate::format::controller::{Band, Clock, Factors, Fraction, Stage, Stored};
use crate::suggest;

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    pub whole_hertz: bool,
    /// One, unless the driver chooses among several.
    pub sources: Vec<u32>,
    /// The tree's clocks in one pixel: 3 for serial RGB.
    pub per_pixel: u32,
    /// Whether a stage's output must also be in range when it is worked out in whole hertz, from an
    /// input in whole hertz. Drivers that check a PLL do that.
    pub truncates: bool,
}

impl Tree {
    /// For a clock that has passed the lints.
    pub fn new(clock: &Clock, sources: Vec<u32>, per_pixel: u32) -> Self {
        let node = |stage: &Stage| {
            Some(Node {
                stage: stage.clone(),
                factors: stage.factors()?.clone(),
                fraction: stage.fraction.clone(),
            })
        };
        Self {
            nodes: clock.stages.iter().filter_map(node).collect(),
            whole_hertz: clock.whole_hertz,
            sources,
            per_pixel,
            truncates: false,
        }
    }

    /// The same tree on another source.
    pub fn with_source(&self, source: u32) -> Self {
        Self {
            sources: vec![source],
            ..self.clone()
        }
    }

    /// The same tree with no setting fixed.
    pub fn unpinned(&self) -> Self {
        let mut tree = self.clone();
        for node in &mut tree.nodes {
            node.fraction = node.stage.fraction.clone();
            if let Some(factors) = node.stage.factors() {
                node.factors = factors.clone();
            }
        }
        tree
    }

    /// The same tree with each stage held to the floor that its file advises, if any has one.
    pub fn as_advised(&self) -> Option<Self> {
        self.nodes
            .iter()
            .find(|node| node.stage.advised.is_some())?;
        let mut tree = self.clone();
        for Node { stage, .. } in &mut tree.nodes {
            let Some(floor) = stage.advised.as_ref().map(|advice| advice.min) else {
                continue;
            };
            if stage.output.is_empty() {
                stage.output.push(Band::default());
            }
            for band in &mut stage.output {
                band.min = Some(band.min.filter(|own| own.0 > floor.0).unwrap_or(floor));
            }
        }
        Some(tree)
    }

    /// Each setting that can be fixed: its name, its factors and how it stores them.
    fn settings(&mut self) -> Vec<(&str, &mut Factors, Stored)> {
        let mut settings = Vec::new();
        for node in &mut self.nodes {
            let stage = &node.stage;
            settings.push((stage.name.as_str(), &mut node.factors, stage.stored));
            if let Some(Fraction {
                numerator,
                numerators,
                denominator,
                denominators,
                ..
            }) = &mut node.fraction
            {
                settings.push((numerator.as_str(), numerators, Stored::Plain));
                settings.push((denominator.as_str(), denominators, Stored::Plain));
            }
        }
        settings
    }

    /// Fixes a setting at a value as [`route`](Self::route) gives it.
    pub fn pin(&mut self, name: &str, value: u32) -> Result<(), Fault> {
        let mut settings = self.settings();
        let known: Vec<&str> = settings.iter().map(|(known, ..)| *known).collect();
        let Some((_, factors, stored)) = settings.iter_mut().find(|(known, ..)| *known == name)
        else {
            return Err(Fault::new(
                format!("the clock tree has no divider `{name}`"),
                suggest(name, &known),
            ));
        };
        match stored.factor(value) {
            Some(factor) if factors.contains(factor) => {
                **factors = Factors::only(factor);
                Ok(())
            }
            _ => Err(Fault::new(
                format!("{name} cannot be {value}"),
                format!("it takes {}", factors.map(|factor| stored.value(factor))),
            )),
        }
    }

    /// Sets stages to these whole factors, as software that ignores the board's wishes does. It
    /// changes nothing, and gives false, if the tree lacks one of the stages.
    pub fn force(&mut self, factors: &[(&str, u32)]) -> bool {
        let has_stage = |name: &str| self.nodes.iter().any(|node| node.stage.name == name);
        if !factors.iter().all(|(name, _)| has_stage(name)) {
            return false;
        }
        for node in &mut self.nodes {
            let forced = factors.iter().find(|(name, _)| *name == node.stage.name);
            let Some(&(_, factor)) = forced else { continue };
            node.factors = Factors::only(factor);
            if let Some(fraction) = &mut node.fraction {
                fraction.numerators = Factors::only(0);
            }
        }
        true
    }

    /// Whether its clocks may lie too close together to list a wide range of them.
    pub fn is_fine(&self) -> bool {
        self.nodes.iter().any(Node::has_fine_fraction)
    }

    /// Every pixel clock from `low` to `high` that the tree can make, to the nearest Hz, sorted.
    pub fn clocks(&self, low: u32, high: u32) -> Result<Vec<u32>, TooLarge> {
        self.sorted((low, high), Wanted::All)
    }

    fn sorted(&self, range: (u32, u32), wanted: Wanted) -> Result<Vec<u32>, TooLarge> {
        let mut clocks: Vec<u32> = Vec::new();
        self.walk(range, wanted, &mut |found| clocks.push(found.hz))?;
        clocks.sort_unstable();
        clocks.dedup();
        Ok(clocks)
    }

    /// The lowest clock that is not below `hz`.
    pub fn at_or_above(&self, hz: u32) -> Result<Option<u32>, TooLarge> {
        let mut reach = hz / 1024 + 1;
        loop {
            let high = hz.saturating_add(reach);
            let lowest = self.sorted((hz, high), Wanted::Lowest)?.first().copied();
            if lowest.is_some() || high == u32::MAX {
                return Ok(lowest);
            }
            reach = reach.saturating_mul(2);
        }
    }

    /// The highest clock that is not above `hz`.
    pub fn at_or_below(&self, hz: u32) -> Result<Option<u32>, TooLarge> {
        let (mut low, mut reach) = (hz, hz / 1024 + 1);
        loop {
            // Clocks crowd together as they get slower, so the range never more than halves.
            low = low.saturating_sub(reach).max(low / 2);
            let highest = self.sorted((low, hz), Wanted::Highest)?.pop();
            if highest.is_some() || low <= 1 {
                return Ok(highest);
            }
            reach = reach.saturating_mul(2);
        }
    }

    /// The clock that is nearest to `hz`, and of two the lower.
    pub fn nearest(&self, hz: u32) -> Option<u32> {
        let neighbours = [self.at_or_below(hz).ok()?, self.at_or_above(hz).ok()?];
        let neighbours = neighbours.into_iter().flatten();
        neighbours.min_by_key(|clock| clock.abs_diff(hz))
    }

    /// The settings for one of [`clocks`](Self::clocks). Of several, it takes one that is exact,
    /// then one with no fraction, then the lowest first factor, which gives a PLL its fastest
    /// reference, then the lowest factors from the output backwards.
    pub fn route(&self, hz: u32) -> Result<Option<Route>, TooLarge> {
        let mut best: Option<(Vec<u32>, Route)> = None;
        self.walk((hz, hz), Wanted::All, &mut |found| {
            let factors = || found.choices.iter().map(|choice| choice.factor);
            let has_fraction = factors().any(|factor| factor.numerator > 0);
            let mut rank = vec![u32::from(!found.is_exact), u32::from(has_fraction)];
            let in_order_of_weight = factors().take(1).chain(factors().rev());
            rank.extend(in_order_of_weight.map(|factor| factor.whole));
            if best.as_ref().is_none_or(|(known, _)| rank < *known) {
                let stages = self.nodes.iter().zip(found.choices);
                let route = Route {
                    source_hz: found.source,
                    steps: stages.map(|(node, choice)| step(node, choice)).collect(),
                };
                best = Some((rank, route));
            }
        })?;
        Ok(best.map(|(_, route)| route))
    }

    /// The first stage that no setting gets past, with its index.
    pub fn dead_end(&self) -> Option<(usize, &Stage)> {
        let ends_at = |index: &usize| {
            let start = Self {
                nodes: self.nodes[..=*index].to_vec(),
                whole_hertz: false,
                per_pixel: 1,
                ..self.clone()
            };
            let clocks = start.sorted((1, u32::MAX), Wanted::Lowest);
            clocks.is_ok_and(|clocks| clocks.is_empty())
        };
        let index = (0..self.nodes.len()).find(ends_at)?;
        Some((index, &self.nodes[index].stage))
    }
}

fn step(node: &Node, choice: &Choice) -> ClockStep {
    let stage = &node.stage;
    let Factor {
        whole,
        numerator,
        denominator,
    } = choice.factor;
    let mut settings = vec![(&stage.name, stage.stored.value(whole))];
    if let Some(fraction) = &node.fraction {
        settings.push((&fraction.numerator, numerator));
        settings.push((&fraction.denominator, denominator));
    }
    let selected = choice.band.and_then(|band| stage.output[band].value);
    settings.extend(stage.selects.as_ref().zip(selected));
    let setting = |(name, value): (&String, u32)| ClockSetting {
        name: name.clone(),
        value,
        note: String::new(),
    };
    let sign = if node.divides() { '/' } else { 'x' };
    ClockStep {
        settings: settings.into_iter().map(setting).collect(),
        factor: whole,
        numerator,
        denominator,
        operation: if numerator == 0 {
            format!("{sign} {whole}")
        } else {
            format!("{sign} ({whole} + {numerator}/{denominator})")
        },
        output_hz: choice.output.rounded() as u64,
    }
}
