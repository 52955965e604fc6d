//! Makes B's open choices as the board that was built for A would make them.

use panel_spec::resolve::Signals;
use panel_spec::sheet::Setting;
use panel_spec::timing::{Rules, Setup};
use panel_spec::{Board, Choices, Error, Input, Resolved, Sheet};

use super::interface::missing_signal;

pub(super) struct StandIn {
    /// B, at its own timing.
    pub panel: Resolved,
    /// B's limits on its signals at A's clock, since some are formulas such as `Tc-10`.
    pub signals: Signals,
}

impl StandIn {
    pub fn new(a: &Resolved, mut b: Input, choices: &Choices) -> Result<Self, Error> {
        if !choices.flags().is_empty() {
            // From here on, B's own choices count as fields of its board.
            b.board = b.resolve(choices)?.board;
        }
        let board = &mut b.board;
        if let Some(setup) = nearest_setup(a, &b.sheet, board) {
            board.resolution = Some(setup.resolution);
            board.variant = setup.variant;
            board.bus = board.bus.or(setup.bus);
            board.mode = Some(setup.mode);
        }
        let mut straps = b.sheet.data.straps.iter();
        if board.scan.is_none() && straps.any(|strap| strap.selects == Setting::Scan(a.scan)) {
            board.scan = Some(a.scan);
        }
        let panel = b.resolve(choices)?;

        let mut at_a_s_clock = Choices::default();
        at_a_s_clock.set("clock", &format!("{}Hz", a.timing.pixel_clock.hz()))?;
        // If B cannot take that clock, the comparison of the timings says so.
        let signals = b
            .resolve(&at_a_s_clock)
            .map_or_else(|_| panel.signals.clone(), |panel| panel.signals);
        Ok(Self { panel, signals })
    }
}

/// Of the ways to drive B that its board file allows, the one that is most like A's.
fn nearest_setup(a: &Resolved, b: &Sheet, board: &Board) -> Option<Setup> {
    let is_allowed = |setup: &Setup| {
        board.mode.is_none_or(|mode| mode == setup.mode)
            && board.resolution.is_none_or(|size| size == setup.resolution)
            && (board.variant.is_none() || board.variant == setup.variant)
            && (board.bus.is_none() || setup.bus.is_none() || board.bus == setup.bus)
    };
    // The earlier a difference stands in this list, the more it matters.
    let differences = |setup: &Setup| {
        let limits = Rules::new(b, setup).limits;
        [
            setup.resolution != a.setup().resolution,
            setup.printed_bus(&b.data) != a.bus,
            missing_signal(a.mode, setup.mode).is_some(),
            setup.mode != a.mode,
            limits.iter().any(|each| !each.constraint.holds(&a.timing)),
        ]
    };
    let allowed = Setup::all(&b.data).into_iter().filter(is_allowed);
    allowed.min_by_key(differences)
}
