//! Timing constraints that hold an FPGA's outputs to the panel's set-up and hold times.

use panel_core::{Picoseconds, Rating};
use panel_spec::cell::Decimal;
use panel_spec::resolve::{Topic, Wire};
use panel_spec::sheet::{Of, Placed};
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::pll::Pll;
use crate::page::{Kept, Page, template};
use crate::text::{comment, listed};

const PICOSECONDS_IN_A_SECOND: u64 = 1_000_000_000_000;

#[derive(Serialize)]
struct Constraints {
    /// Starts the names of the two clocks.
    name: String,
    period_ns: String,
    /// The command that finds the pixel clock in the design.
    pixel_clock: String,
    /// Whether that is the output of the module that `verilog-pll` writes.
    is_from_our_pll: bool,
    /// Vivado derives an MMCM's output from its input, and advises against a primary clock there.
    mmcm_input: Option<InputClock>,
    clock_port: String,
    is_inverted: bool,
    samples_on_falling: bool,
    skew_ns: Option<String>,
    outputs: Vec<OutputDelays>,
}

#[derive(Serialize)]
struct InputClock {
    period_ns: String,
    port: String,
}

/// The constraints of one signal.
#[derive(Serialize)]
struct OutputDelays {
    comment: String,
    ports: String,
    max_ns: Option<String>,
    min_ns: Option<String>,
}

/// How long a wire must be steady before the sampling edge, and after it, in picoseconds.
struct Window {
    wire: Wire,
    setup: Option<i128>,
    hold: Option<i128>,
}

impl Window {
    fn new(panel: &Resolved, wire: Wire, period: i128) -> Self {
        let ps = |time: Option<Picoseconds>| time.map(|time| i128::from(time.ps()));
        // A wire that may change at most so long before one edge must hold for the rest of the
        // period after the edge before. The same goes the other way round.
        let least = |own: Rating<Picoseconds>, other: Rating<Picoseconds>| {
            ps(own.min).max(ps(other.max).map(|most| period - most))
        };
        let (setup, hold) = panel.signals.of(wire);
        Self {
            wire,
            setup: least(setup, hold),
            hold: least(hold, setup),
        }
    }

    fn name(&self) -> &'static str {
        match self.wire {
            Wire::Data => "the data",
            wire => wire.words()[0],
        }
    }

    /// The times that the sheet does not give, in words.
    fn missing(&self) -> Option<String> {
        let missing = match (self.setup, self.hold) {
            (Some(_), Some(_)) => return None,
            (None, Some(_)) => "set-up",
            (Some(_), None) => "hold",
            (None, None) => "set-up or hold",
        };
        Some(format!("no {missing} time for {}", self.name()))
    }

    fn check_room(&self, skew: i128, period: i128) -> Result<(), Diagnostic> {
        let times = [self.setup, self.hold].into_iter().flatten();
        let needed: i128 = times.map(|time| time + skew).sum();
        if needed <= period {
            return Ok(());
        }
        let (name, needed, period) = (self.name(), ns(needed), ns(period));
        let message = format!(
            "{name} must be steady for {needed} ns with the skew, and one clock lasts {period} ns"
        );
        Err(Diagnostic::error(message).hint("choose a slower clock, or check the skew"))
    }

    fn delays(&self, panel: &Resolved, skew: i128) -> OutputDelays {
        let (signal, default_ports) = match self.wire {
            Wire::Data => ("data", "lcd_r[*] lcd_g[*] lcd_b[*]"),
            Wire::HSync => ("hsync", "lcd_hsync"),
            Wire::VSync => ("vsync", "lcd_vsync"),
            Wire::De => ("de", "lcd_de"),
        };
        let times = [("set-up", self.setup), ("hold", self.hold)].into_iter();
        let times = times.filter_map(|(what, time)| Some(format!("{what} {} ns", ns(time?))));
        let mut text = format!(
            "For {}: {}",
            self.name(),
            times.collect::<Vec<_>>().join(", ")
        );
        let rows = panel.timing_rows();
        let own_rows = rows
            .iter()
            .filter(|row| is_constrained(panel, row) && Wire::of_row(row).contains(&self.wire));
        let symbols = own_rows.filter_map(|row| Some(format!("`{}`", row.symbol.as_ref()?)));
        let symbols: Vec<String> = symbols.collect();
        if !symbols.is_empty() {
            text += &format!(", from {}", listed(&symbols));
        }
        let ports = panel.board.ports.get(signal).unwrap_or(default_ports);
        OutputDelays {
            comment: comment(&text),
            ports: ports.to_owned(),
            max_ns: self.setup.map(|setup| ns(setup + skew)),
            min_ns: self.hold.map(|hold| ns(-hold - skew)),
        }
    }
}

fn ns(picoseconds: i128) -> String {
    Decimal::from_scaled(picoseconds, -3).to_string()
}

fn is_constrained(panel: &Resolved, row: &Placed<'_>) -> bool {
    matches!(row.of, Of::Setup | Of::Hold) && panel.rated_rows.contains(&row.at)
}

/// A name with a path in it is a cell's pin. Quartus separates the path with `|`.
fn find_in_design(name: &str) -> String {
    let kind = if name.contains(['/', '|']) {
        "pins"
    } else {
        "ports"
    };
    format!("[get_{kind} {{{name}}}]")
}

pub(crate) fn render(page: &mut Page<'_>) -> Result<String, Diagnostic> {
    let (panel, ports) = (page.panel, &page.panel.board.ports);
    if !panel.link().has_clock_edge() {
        let hint = "constrain the outputs by the datasheet of the serializer or the bridge";
        return Err(Diagnostic::error("its bus has no clock edge to sample on").hint(hint));
    }
    let clock = panel.timing.pixel_clock;
    let hz = panel
        .bus
        .map_or(clock.hz().into(), |bus| bus.clock_hz(clock));
    let period = i128::from(PICOSECONDS_IN_A_SECOND / hz.max(1));
    let skew = panel.board.skew.map(|skew| i128::from(skew.ps));

    let (mut outputs, mut missing) = (Vec::new(), Vec::new());
    for wire in Wire::ALL {
        if !wire.is_read_in(panel.mode) {
            continue;
        }
        let window = Window::new(panel, wire, period);
        window.check_room(skew.unwrap_or(0), period)?;
        missing.extend(window.missing());
        if window.setup.or(window.hold).is_some() {
            outputs.push(window.delays(panel, skew.unwrap_or(0)));
        }
    }
    if outputs.is_empty() {
        let hint = "add `Setup` and `Hold` rows to the panel's file, from the datasheet of its \
                    driver IC";
        return Err(Diagnostic::error("its datasheet gives no set-up or hold time").hint(hint));
    }
    if !missing.is_empty() {
        let message = format!(
            "the datasheet gives {}, so that is not constrained",
            listed(&missing)
        );
        page.warnings.push(Diagnostic::warning(message));
    }
    page.rules.keep(|row| {
        if is_constrained(panel, row) {
            Kept::All
        } else {
            Kept::Nothing
        }
    });
    page.is_companion = true;
    page.states(&[Topic::Signals]);
    page.drop_polarities(&[Wire::HSync, Wire::VSync, Wire::De]);

    let named_source = ports.get("pixel_clock");
    let our_pll = Pll::of(panel).filter(|_| named_source.is_none());
    let source_hz = panel.clocking.as_ref().and_then(|it| it.source_hz);
    let is_mmcm = matches!(our_pll, Some(Pll::Mmcm { .. }));
    let mmcm_input = source_hz.filter(|_| is_mmcm).map(|hz| InputClock {
        period_ns: ns((PICOSECONDS_IN_A_SECOND / u64::from(hz).max(1)).into()),
        port: find_in_design(ports.get("source_clock").unwrap_or("clk_in")),
    });
    let pll_pin = our_pll.map(|pll| format!("pll/{}", pll.output_pin()));
    let inverted_port = ports.get("inverted_clock");
    let clock_port = inverted_port.or(ports.get("clock")).unwrap_or("lcd_ck");
    let constraints = Constraints {
        name: panel.prefix.to_ascii_lowercase(),
        period_ns: ns(period),
        pixel_clock: find_in_design(named_source.or(pll_pin.as_deref()).unwrap_or("clk")),
        is_from_our_pll: pll_pin.is_some(),
        mmcm_input,
        clock_port: clock_port.to_owned(),
        is_inverted: inverted_port.is_some(),
        samples_on_falling: panel.polarity.samples_on_falling_edge(),
        skew_ns: skew.map(ns),
        outputs,
    };
    page.render(template!("constraints.sdc.tera"), &constraints)
}
