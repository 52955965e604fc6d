//! The rows of a datasheet that a board lets the timing break.

use panel_core::Timing;

use super::Request;
use crate::sheet::{Block, Placed};
use crate::timing::{Limit, Rules, Setup, amount, is_waivable};
use crate::{At, Diagnostic, Error, suggest};

#[derive(Clone, Debug)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
pub struct Waiver {
    pub symbol: String,
    pub reason: Option<String>,
    /// What the rows of that symbol demand.
    pub limits: Vec<Limit>,
    /// What they demand of a DSI lane's rate, as in `at most 500 Mbps`.
    #[cfg_attr(feature = "generator", serde(skip))]
    pub lane_rate: Option<String>,
}

impl Waiver {
    /// `Fclk (section 7.3): the pixel clock must be at least 23 MHz, and is 12.5 MHz (the reason)`.
    pub fn describe(&self, timing: &Timing) -> String {
        let broken = self.limits.iter();
        let broken = broken.filter(|limit| !limit.constraint.holds(timing));
        let with_value = |limit: &Limit| {
            let quantity = limit.constraint.quantity;
            format!("{limit}, and is {}", amount(quantity, quantity.of(timing)))
        };
        let mut text = broken.map(with_value).collect::<Vec<_>>().join("; ");
        if let Some(demand) = self.lane_rate.as_ref().filter(|_| text.is_empty()) {
            text = format!("{}: the lane rate need not be {demand}", self.symbol);
        } else if text.is_empty() {
            let limits: Vec<String> = self.limits.iter().map(with_value).collect();
            text = format!("{}, so the waiver is not needed", limits.join("; "));
        }
        match &self.reason {
            Some(reason) => format!("{text} ({})", reason.trim().trim_end_matches('.')),
            None => text,
        }
    }
}

/// The board's waivers, and the rules that still bind. `printed` are the rules of every row.
pub(super) fn apply(
    request: &Request<'_>,
    setup: &Setup,
    printed: &Rules,
) -> Result<(Vec<Waiver>, Rules), Error> {
    let waiver = |(symbol, reason): &(String, String)| {
        let limits = printed.limits.iter();
        let limits = limits.filter(|limit| limit.symbol == *symbol && is_waivable(limit));
        let limits: Vec<Limit> = limits.cloned().collect();
        let mut rows = setup.rows(&request.sheet.data);
        rows.retain(|row| row.symbol.as_ref() == Some(symbol));
        let lane_rate = crate::dsi::demand(super::dsi::rate_limits(&rows));
        if limits.is_empty() && lane_rate.is_none() {
            return Err(refusal(request, setup, printed, symbol));
        }
        Ok(Waiver {
            symbol: symbol.clone(),
            reason: Some(reason.clone()).filter(|reason| !reason.is_empty()),
            limits,
            lane_rate,
        })
    };
    let waivers = Error::collect(request.board.waive.0.iter().map(waiver))?;
    if waivers.is_empty() {
        return Ok((waivers, printed.clone()));
    }
    let is_waived = |row: &Placed<'_>| {
        let symbol = row.symbol.as_deref();
        symbol.is_some_and(|symbol| request.board.waive.has(symbol))
    };
    let rows = setup.rows(&request.sheet.data).into_iter();
    let waived: Vec<At> = rows.filter(is_waived).map(|row| row.at).collect();
    let mut rules = Rules::without(request.sheet, setup, &waived);
    // A waived row still says what is typical.
    rules.typicals = printed.typicals.clone();
    Ok((waivers, rules))
}

/// Says why a symbol cannot be waived.
fn refusal(request: &Request<'_>, setup: &Setup, printed: &Rules, symbol: &str) -> Error {
    let sheet = &request.sheet.data;
    let rows = sheet.rows();
    let named = || {
        rows.iter()
            .filter(|row| row.symbol.as_deref() == Some(symbol))
    };
    let controller = request.board.controller.as_deref();
    let message = if named().any(|row| row.block == Block::AbsoluteMaxima) {
        format!(
            "`{symbol}` has an absolute maximum, beyond which the panel is damaged: it cannot be \
             waived"
        )
    } else if printed.limits.iter().any(|limit| limit.symbol == symbol) {
        format!("`{symbol}` is the resolution, which cannot be waived")
    } else if named().next().is_some() {
        format!("`{symbol}` sets no limit on the timing of {setup}, so there is nothing to waive")
    } else if controller.is_some_and(|name| symbol.starts_with(name)) {
        format!("`{symbol}` is the controller, whose limits cannot be waived")
    } else {
        format!("{} has no row `{symbol}` to waive", sheet.part)
    };
    let mut symbols: Vec<&str> = Vec::new();
    for limit in printed.limits.iter().filter(|limit| is_waivable(limit)) {
        if !symbols.contains(&limit.symbol.as_str()) {
            symbols.push(&limit.symbol);
        }
    }
    let hint = if symbols.is_empty() {
        "a waiver names a timing row by its `symbol`, and this file's rows have none".to_owned()
    } else {
        suggest(symbol, &symbols)
    };
    let diagnostic = request.blame("waive", Diagnostic::error(message).hint(hint));
    // In a board file the mistake is exit status 1, and in a flag 2.
    Error {
        is_finding: diagnostic.location.is_some(),
        diagnostics: vec![diagnostic],
    }
}
