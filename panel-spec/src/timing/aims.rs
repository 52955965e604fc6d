//! The timing that the resolver would like: typical values, and a choice wherever there is none.

use panel_core::{Axis, Basis, Constraint, Quantity, Timing};

use super::axis::{AxisSpace, MAX_TOTAL};
use super::{Remark, Rules, Setup, amount, constraints};
use crate::Sheet;

/// In millihertz, where neither the sheet nor the user names one.
const DEFAULT_REFRESH: i64 = 60_000;

/// The quantities of one axis.
pub(crate) struct AxisNames {
    pub name: &'static str,
    /// Front porch, sync, back porch.
    pub parts: [Quantity; 3],
    pub sync_plus_back: Quantity,
    pub blanking: Quantity,
    pub total: Quantity,
}

impl AxisNames {
    /// The subject of a remark on how this axis's blanking is divided.
    pub fn split(&self) -> String {
        format!("the {} split", self.name)
    }
}

pub(crate) const HORIZONTAL: AxisNames = AxisNames {
    name: "horizontal",
    parts: [Quantity::HFrontPorch, Quantity::HSync, Quantity::HBackPorch],
    sync_plus_back: Quantity::HSyncPlusBack,
    blanking: Quantity::HBlanking,
    total: Quantity::HTotal,
};

pub(crate) const VERTICAL: AxisNames = AxisNames {
    name: "vertical",
    parts: [Quantity::VFrontPorch, Quantity::VSync, Quantity::VBackPorch],
    sync_plus_back: Quantity::VSyncPlusBack,
    blanking: Quantity::VBlanking,
    total: Quantity::VTotal,
};

#[derive(Clone, Debug)]
pub struct AxisAim {
    pub active: u16,
    pub total: i64,
    /// Front porch, sync and back porch. `None` shares the blanking equally, whatever it comes to.
    pub parts: Option<[i64; 3]>,
    /// Whether the sync and the back porch have a typical sum, which places the picture.
    pub keeps_sum: bool,
    /// Another mode's constraints, which the split also keeps to if it can.
    pub also: Vec<Constraint>,
}

#[derive(Clone, Debug)]
pub struct Aims {
    pub clock: u32,
    pub h: AxisAim,
    pub v: AxisAim,
}

/// What one mode's rows say of one axis.
#[derive(Clone, Copy, Default)]
struct Known {
    total: Option<i64>,
    parts: [Option<i64>; 3],
    has_sum: bool,
}

impl Known {
    fn new(rules: &Rules, names: &AxisNames, active: u16) -> Self {
        let value = |quantity: Quantity| {
            rules
                .typical(quantity)
                .map(|typical| typical.value.clamp(0, MAX_TOTAL))
        };
        let [front, sync, back] = names.parts.map(value);
        let (sync, back) = match (value(names.sync_plus_back), sync, back) {
            (Some(sum), Some(sync), None) => (Some(sync), Some((sum - sync).max(0))),
            (Some(sum), None, Some(back)) => (Some((sum - back).max(0)), Some(back)),
            (Some(sum), None, None) => (Some(sum / 2), Some(sum - sum / 2)),
            _ => (sync, back),
        };
        let total = value(names.total)
            .or(value(names.blanking).map(|blanking| blanking + i64::from(active)));
        Self {
            total,
            parts: [front, sync, back],
            has_sum: value(names.sync_plus_back).is_some(),
        }
    }

    fn is_split(&self) -> bool {
        self.parts.iter().any(Option::is_some)
    }
}

/// One axis on its way to an aim.
struct Draft<'a> {
    names: &'static AxisNames,
    active: u16,
    rules: &'a Rules,
    known: Known,
    also: Vec<Constraint>,
}

impl<'a> Draft<'a> {
    fn new(
        names: &'static AxisNames,
        active: u16,
        rules: &'a Rules,
        siblings: &[(Setup, Rules)],
        remarks: &mut Vec<Remark>,
    ) -> Self {
        let mut draft = Self {
            names,
            active,
            rules,
            known: Known::new(rules, names, active),
            also: Vec::new(),
        };
        let split = siblings
            .iter()
            .map(|(setup, rules)| (setup, rules, Known::new(rules, names, active)))
            .find(|(.., known)| known.is_split());
        let subject = names.split();
        let typical = |quantity: Quantity| rules.typical(quantity).is_some();
        let printed = names.parts.iter().filter(|&&part| typical(part)).count();
        if let Some((setup, other, known)) = split.filter(|_| !draft.known.is_split()) {
            draft.known = Known {
                total: draft.known.total.or(known.total),
                ..known
            };
            draft.also = constraints(&other.limits);
            remarks.push(Remark::new(
                Basis::Derived,
                subject,
                format!("taken from {setup}, so that one timing suits both modes"),
            ));
        } else if printed
            + usize::from(typical(names.sync_plus_back))
            + usize::from(draft.known.total.is_some())
            < 3
            || !(typical(names.parts[1]) || typical(names.parts[2]))
        {
            remarks.push(Remark::new(
                Basis::Derived,
                subject,
                "the sheet leaves it open, so the open parts are equal as far as their limits \
                 allow",
            ));
        }
        if let (None, [Some(front), Some(sync), Some(back)]) =
            (draft.known.total, draft.known.parts)
        {
            draft.known.total = Some(i64::from(active) + front + sync + back);
        }
        draft
    }

    fn within(&self, quantity: Quantity, value: i64) -> i64 {
        let (min, max) = self.rules.range(quantity);
        value
            .min(max.unwrap_or(MAX_TOTAL))
            .max(min.unwrap_or(0))
            .clamp(0, MAX_TOTAL)
    }

    /// The legal total that is nearest to a wish.
    fn legal(&self, total: i64) -> i64 {
        AxisSpace::new(
            self.active,
            self.names.total.is_vertical(),
            &constraints(&self.rules.limits),
        )
        .map_or(total, |space| space.nearest_total(total))
        .clamp(1, MAX_TOTAL)
    }

    /// The typical total, or else one in which each open part is a twentieth of the active size.
    fn total(&self) -> i64 {
        let generous = (i64::from(self.active) / 20).max(4);
        let parts = self
            .names
            .parts
            .iter()
            .zip(self.known.parts)
            .map(|(&part, known)| known.unwrap_or_else(|| self.within(part, generous)));
        self.legal(
            self.known
                .total
                .unwrap_or_else(|| i64::from(self.active) + parts.sum::<i64>()),
        )
    }

    /// Takes the total that a rate asks for. A rate that is only assumed leaves the open parts at
    /// least half of their usual size.
    fn follow_rate(&mut self, total: Option<i64>, is_assumed: bool) {
        let floor = if is_assumed {
            (i64::from(self.active) + self.total()) / 2
        } else {
            0
        };
        self.known.total = total.map(|total| total.max(floor));
    }

    fn finish(self) -> AxisAim {
        let total = self.total();
        let open = self
            .known
            .parts
            .iter()
            .filter(|part| part.is_none())
            .count()
            .max(1) as i64;
        let share =
            (total - i64::from(self.active) - self.known.parts.iter().flatten().sum::<i64>())
                .max(0)
                / open;
        let parts = self
            .known
            .is_split()
            .then(|| self.known.parts.map(|part| part.unwrap_or(share)));
        AxisAim {
            active: self.active,
            total,
            parts,
            keeps_sum: self.known.has_sum,
            also: self.also,
        }
    }
}

impl Aims {
    /// The aims of a setup, with a remark for each choice that the sheet does not make. `refresh`
    /// is the user's wish in millihertz, and `clock` theirs in Hz.
    pub fn new(
        sheet: &Sheet,
        setup: &Setup,
        rules: &Rules,
        clock: Option<u32>,
        refresh: Option<u32>,
    ) -> (Self, Vec<Remark>) {
        let (width, height) = setup.resolution;
        let is_split = Known::new(rules, &HORIZONTAL, width).is_split()
            && Known::new(rules, &VERTICAL, height).is_split();
        let siblings: Vec<(Setup, Rules)> = setup
            .siblings(&sheet.data)
            .filter(|_| !is_split)
            .map(|other| (other.clone(), Rules::new(sheet, &other)))
            .collect();
        let mut remarks: Vec<Remark> = Vec::new();
        let mut h = Draft::new(&HORIZONTAL, width, rules, &siblings, &mut remarks);
        let mut v = Draft::new(&VERTICAL, height, rules, &siblings, &mut remarks);

        let typical = |quantity: Quantity| {
            rules
                .typical(quantity)
                .map(|typical| i128::from(typical.value.max(1)))
        };
        let (typical_clock, line) = (typical(Quantity::PixelClock), typical(Quantity::LinePeriod));
        let (min, max) = rules.range(Quantity::RefreshRate);
        let fallback = DEFAULT_REFRESH
            .min(max.unwrap_or(i64::MAX))
            .max(min.unwrap_or(1))
            .max(1);
        let rate = refresh.map(i128::from).or(typical(Quantity::RefreshRate));
        let mut rate_or_fallback = |what: &str| {
            if rate.is_none() {
                let why = format!("the sheet gives no typical {what}");
                remarks.push(Remark::new(
                    Basis::Assumed,
                    format!(
                        "a refresh rate of {}, or the nearest that suits the rows",
                        amount(Quantity::RefreshRate, fallback)
                    ),
                    why,
                ));
            }
            rate.unwrap_or(fallback.into())
        };
        let count = |top: i128, bottom: i128| {
            Some(((top + bottom / 2) / bottom).min(MAX_TOTAL.into()) as i64)
        };

        // A total with no typical value is the one that gives the typical line period or refresh
        // rate.
        if let Some(hz) = typical_clock {
            h.known.total = h
                .known
                .total
                .or_else(|| count(hz * line?, 1_000_000_000_000));
            if h.known.total.is_none() {
                h.follow_rate(
                    count(
                        hz * 1000,
                        rate_or_fallback("horizontal total") * i128::from(v.total()),
                    ),
                    rate.is_none(),
                );
            } else if v.known.total.is_none() {
                v.follow_rate(
                    count(
                        hz * 1000,
                        rate_or_fallback("vertical total") * i128::from(h.total()),
                    ),
                    rate.is_none(),
                );
            }
        }
        let (h, v) = (h.finish(), v.finish());
        let from_line = line.map(|line| i128::from(h.total) * 1_000_000_000_000 / line);
        let given = clock
            .map(i128::from)
            .or(typical_clock.or(from_line).filter(|_| refresh.is_none()));
        let hz = given.unwrap_or_else(|| {
            (rate_or_fallback("clock") * i128::from(h.total * v.total) + 500) / 1000
        });
        if clock.is_none() && typical_clock.is_none() {
            let from = if given.is_some() {
                "line period"
            } else {
                "refresh rate"
            };
            remarks.push(Remark::new(
                Basis::Derived,
                "the pixel clock",
                format!("worked out from the totals and the {from}"),
            ));
        }
        (
            Self {
                clock: hz.clamp(1, u32::MAX.into()) as u32,
                h,
                v,
            },
            remarks,
        )
    }

    /// Aims at a given timing, on a panel of this resolution.
    pub fn near(timing: &Timing, resolution: (u16, u16)) -> Self {
        let aim = |axis: &Axis, active: u16| AxisAim {
            active,
            total: (i64::from(active) + i64::from(axis.blanking())).clamp(1, MAX_TOTAL),
            parts: Some([axis.front_porch, axis.sync, axis.back_porch].map(i64::from)),
            keeps_sum: false,
            also: Vec::new(),
        };
        Self {
            clock: timing.pixel_clock.hz().max(1),
            h: aim(&timing.h, resolution.0),
            v: aim(&timing.v, resolution.1),
        }
    }
}
