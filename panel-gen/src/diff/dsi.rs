//! The format, the mode and the rate of two DSI links. Their lanes are in the bus.

use panel_core::Basis;
use panel_spec::Resolved;
use panel_spec::cell::{Fact, FromRaw};
use panel_spec::dsi::{DsiLink, demand, mbps};
use panel_spec::names::Named;

use super::point::{Points, Severity::*, Topic, UNKNOWN};

const TOPIC: Topic = Topic::Interface;

fn stated<T: FromRaw>(fact: Option<Fact<T>>) -> Option<T> {
    let fact = fact.filter(|fact| fact.basis() != Basis::Assumed)?;
    Some(fact.value)
}

pub(super) fn compare(a: &Resolved, b: &Resolved, points: &mut Points) {
    let (Some(sent), Some(taken)) = (&a.dsi, &b.dsi) else {
        return;
    };
    let links = [a, b].map(Resolved::described_dsi);
    let named = |link: DsiLink| {
        let switch = |fact| stated(fact).map(|is_on| if is_on { "on" } else { "off" });
        [
            ("DSI pixel format", stated(link.format).map(Named::name)),
            ("DSI video mode", stated(link.mode).map(Named::name)),
            ("EoT packets", switch(link.eot)),
            ("continuous DSI clock", switch(link.continuous_clock)),
        ]
    };
    let [of_a, of_b] = links.map(named);
    for ((subject, a), (_, b)) in of_a.into_iter().zip(of_b) {
        if a.or(b).is_some() {
            let judge = |_: &&str, _: &&str| (Depends, "B's driver IC must take A's setting too");
            points.compare(TOPIC, subject, [a, b], ToString::to_string, judge);
        }
    }
    let limits = taken.lane_rate_limits;
    let judgement = match taken.limit_broken_by(sent.lane_rate) {
        Some(_) => (Fails, "A's lane rate is outside B's limits"),
        None if limits.max.is_none() => UNKNOWN,
        None => (Harmless, "A's lane rate is within B's limits"),
    };
    let values = [Some(mbps(sent.lane_rate)), demand(limits)];
    points.add(TOPIC, "DSI lane rate", values, judgement);
}
