//! LovyanGFX holds each porch and pulse in an `int8_t`. This refuses a timing with a longer one,
//! and looks for the board fields that would give a timing that fits.

use panel_core::{Axis, Constraint, Mode, Quantity, Relation, Timing};
use panel_spec::board::Pinned;
use panel_spec::names::Named;
use panel_spec::timing::{Aims, AxisAim, Limit, Owner, Problem, noun};
use panel_spec::{Board, Choices, Diagnostic, Error, Input, Resolved};

const LONGEST: i64 = super::LARGEST_PORCH as i64;

const PARTS: [Quantity; 6] = [
    Quantity::HFrontPorch,
    Quantity::HSync,
    Quantity::HBackPorch,
    Quantity::VFrontPorch,
    Quantity::VSync,
    Quantity::VBackPorch,
];

pub(crate) fn check(input: &Input, choices: &Choices, panel: &Resolved) -> Result<(), Error> {
    let is_too_long = |part: &Quantity| part.of(&panel.timing) > LONGEST;
    let Some(part) = PARTS.into_iter().find(is_too_long) else {
        return Ok(());
    };
    let message = format!(
        "LovyanGFX takes a {} of at most {LONGEST}, not {}",
        noun(part),
        part.of(&panel.timing)
    );
    let fields_in = |mode: Mode| {
        let board = Board {
            mode: Some(mode),
            ..panel.board.clone()
        };
        let fields = pinned_fields(&fitting_porches(input, choices, board)?);
        Some(if mode == panel.mode {
            format!("the panel allows a timing that fits: give the board `pinned: ({fields})`")
        } else {
            format!(
                "if the panel is strapped for {} mode, give the board `mode: {mode:?}, \
                 pinned: ({fields})`",
                mode.name()
            )
        })
    };
    let other_modes = Mode::NAMES.iter().map(|&(_, mode)| mode);
    let mut modes = [panel.mode].into_iter().chain(other_modes);
    let hint = modes.find_map(fields_in).unwrap_or_else(|| {
        "the panel allows no timing that fits: use `arduino-gfx`, `esphome` or `esp-idf`".to_owned()
    });
    Err(Error::finding(Diagnostic::error(message).hint(hint)))
}

/// The porches nearest to the board's own that fit, and with which the board still resolves.
fn fitting_porches(input: &Input, choices: &Choices, mut board: Board) -> Option<Pinned> {
    let as_pinned = input.resolve_board(board.clone(), choices);
    board.pinned = Pinned::default();
    let panel = as_pinned
        .or_else(|_| input.resolve_board(board.clone(), choices))
        .ok()?;
    let short = PARTS.map(|part| Constraint::new(part, Relation::AtMost, LONGEST));
    let short = short.map(|constraint| Limit::new(Owner::Controller, "LovyanGFX", constraint));
    let limits = panel.rules.limits.iter().chain(panel.hardware_limits());
    let limits = limits.filter(|limit| limit.owner != Owner::Board).cloned();
    let clock = panel.timing.pixel_clock.hz();
    let problem = Problem {
        limits: limits.chain(short).collect(),
        aims: Aims {
            clock,
            h: aim(panel.timing.h),
            v: aim(panel.timing.v),
        },
        refresh: None,
    };
    let Timing { h, v, .. } = problem.find(None)?;
    board.pinned = Pinned {
        h_front_porch: Some(h.front_porch),
        h_sync: Some(h.sync),
        h_back_porch: Some(h.back_porch),
        v_front_porch: Some(v.front_porch),
        v_sync: Some(v.sync),
        v_back_porch: Some(v.back_porch),
        ..Pinned::default()
    };
    let resolved = input.resolve_board(board, choices).ok()?;
    Some(resolved.board.pinned)
}

fn aim(axis: Axis) -> AxisAim {
    AxisAim {
        active: axis.active,
        total: axis.total().into(),
        parts: Some([axis.front_porch, axis.sync, axis.back_porch].map(i64::from)),
        keeps_sum: false,
        also: Vec::new(),
    }
}

fn pinned_fields(pinned: &Pinned) -> String {
    let field = |(name, _, value)| format!("{name}: {value}");
    pinned.values().map(field).collect::<Vec<_>>().join(", ")
}
