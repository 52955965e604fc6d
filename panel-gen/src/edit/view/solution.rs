//! The solved timing, in the words of `panel-gen solve`.

use panel_core::{Axis, Quantity};
use panel_spec::timing::{amount, summary};
use serde_json::{Value, json};

use crate::solve::{Solution, text};

pub(super) fn view(solution: &Solution) -> Value {
    let timing = solution.timing();
    let rate = |quantity: Quantity| amount(quantity, quantity.of(&timing));
    let axis = |it: &Axis| {
        let parts = [it.active, it.front_porch, it.sync, it.back_porch];
        json!([parts[0], parts[1], parts[2], parts[3], it.total()])
    };
    let margins = solution.margins();
    let margin = |it: &_| json!({ "cells": text::margin(it), "is_broken": it.margin() < 0 });
    let setting = |(name, value)| format!("{name} = {value}");
    let link =
        |it: panel_core::Dsi| format!("{} × {}", it.lanes, panel_spec::dsi::mbps(it.lane_rate));
    json!({
        "summary": summary(&timing),
        "clock": rate(Quantity::PixelClock),
        "refresh": rate(Quantity::RefreshRate),
        "link": solution.dsi().map(link),
        "h": axis(&timing.h),
        "v": axis(&timing.v),
        "settings": solution.settings().map(setting).collect::<Vec<_>>(),
        "margins": margins.iter().map(margin).collect::<Vec<_>>(),
        "waived": solution.waived(),
        "assumptions": solution.assumptions(),
    })
}
