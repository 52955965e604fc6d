//! What follows from a table's sums: the resolution, and whether a back porch includes the pulse.

use panel_spec::cell;

use super::vocabulary::{Axis, Role};
use super::{Entry, Kind, Scope, lines, quantity, titles};
use crate::draft::Row;

/// The typical column decides. The others count only where it has gaps.
const COLUMNS: [usize; 3] = [1, 0, 2];

/// The first row with `role` that holds in `scope`, preferring that scope's own.
fn find<'a>(entries: &'a [Entry], scope: &Scope, axis: Axis, role: Role) -> Option<&'a Row> {
    let within = |fits: fn(&Scope, &Scope) -> bool| {
        entries
            .iter()
            .filter(|entry| fits(&entry.scope, scope))
            .find_map(|entry| entry.with_role(axis, &[role]))
    };
    within(Scope::eq).or_else(|| within(Scope::overlaps))
}

/// Adds a row for each footnote such as `Thb + Thp = 216` whose symbols are a pulse and a back porch.
pub(super) fn add_fixed_sums(entries: &mut Vec<Entry>, text: &str) {
    let mut sums = Vec::new();
    for (at, entry) in entries.iter().enumerate() {
        let line = lines::plain(&text[entry.span.clone()]);
        for ([a, b], total) in titles::sums(&line) {
            // A footnote belongs to the nearest rows above it, or else below.
            let nearest = |symbol: &str| {
                let mut near = entries[..at].iter().rev().chain(&entries[at..]);
                near.find(|other| {
                    other
                        .row()
                        .is_some_and(|row| row.symbol.eq_ignore_ascii_case(symbol))
                })
            };
            let (Some(first), Some(second)) = (nearest(&a), nearest(&b)) else {
                continue;
            };
            let is_pair = |axis, pulse: &Entry, back: &Entry| {
                pulse.with_role(axis, &[Role::Pulse]).is_some()
                    && back.with_role(axis, &[Role::Back, Role::Blank]).is_some()
            };
            let Some(axis) = [Axis::H, Axis::V]
                .into_iter()
                .find(|&axis| is_pair(axis, first, second) || is_pair(axis, second, first))
            else {
                continue;
            };
            let row = Row {
                of: quantity(axis, Role::PulsePlusBack),
                symbol: format!("{a} + {b}"),
                cells: ["", &total.to_string(), ""].map(cell::Entry::parse),
                is_exact: true,
                unit: first.row().map(|row| row.unit.clone()).unwrap_or_default(),
                ..Row::default()
            };
            let kind = Kind::Row(Box::new(row), Some((axis, Role::PulsePlusBack)));
            sums.push((
                at + 1,
                Entry {
                    span: entry.span.clone(),
                    scope: first.scope.clone(),
                    kind,
                },
            ));
        }
    }
    for (at, sum) in sums.into_iter().rev() {
        entries.insert(at, sum);
    }
}

/// The resolution from the active rows, or else as total less blanking.
pub(super) fn resolution(entries: &[Entry]) -> Option<(u32, u32)> {
    let size = |axis: Axis| {
        let active = entries
            .iter()
            .find_map(|entry| entry.with_role(axis, &[Role::Active])?.count(1));
        let unblanked = |entry: &Entry| {
            let peer = |role| find(entries, &entry.scope, axis, role);
            let blank = entry
                .with_role(axis, &[Role::Blank])
                .filter(|_| peer(Role::Front).is_none())?;
            Some(peer(Role::Period)?.count(1)? - blank.count(1)?)
        };
        u32::try_from(active.or_else(|| entries.iter().find_map(unblanked))?).ok()
    };
    size(Axis::H).zip(size(Axis::V))
}

/// What the sums say about a back porch or a blanking.
enum Verdict {
    /// Its role, the column that shows it, and the sum.
    Is(Role, usize, String),
    /// The typical values add up under no reading.
    Contradiction,
    Open,
}

/// Decides what each back porch and blanking covers, and records how.
pub(super) fn settle_back_porches(entries: &mut [Entry], size: (u32, u32), pixels_per_clock: u32) {
    for at in 0..entries.len() {
        let Entry {
            scope,
            kind: Kind::Row(row, Some((axis, role @ (Role::Back | Role::Blank)))),
            ..
        } = &entries[at]
        else {
            continue;
        };
        let (axis, role) = (*axis, *role);
        let (width, height) = scope.resolution.unwrap_or(size);
        let width = if row.unit == "clock" {
            width / pixels_per_clock
        } else {
            width
        };
        let peer = |role| find(entries, scope, axis, role);
        let verdict = decide(
            row,
            role,
            if axis == Axis::H { width } else { height }.into(),
            peer,
        );
        let is_beside_back = peer(Role::Back).is_some();
        let has_front = peer(Role::Front).is_some();
        let Kind::Row(row, _) = &mut entries[at].kind else {
            continue;
        };
        match verdict {
            Verdict::Is(role, column, why) => {
                (row.of, row.derived) = (
                    quantity(axis, role),
                    Some((if row.is_exact { 1 } else { column }, why)),
                )
            }
            // Lint passes over what is assumed, so a contradiction stays as printed, for it to name.
            Verdict::Contradiction if role == Role::Back || is_beside_back => {}
            Verdict::Open if role == Role::Back => {
                row.assumed = Some("taken to exclude the pulse, which no sum shows".to_owned())
            }
            Verdict::Open if is_beside_back || !has_front => {
                row.assumed = Some("taken as all of the blanking, which no sum shows".to_owned())
            }
            _ => {
                entries[at].kind = Kind::NotUnderstood(
                    "no sum shows whether it is the back porch or all of the blanking".to_owned(),
                )
            }
        }
    }
}

fn decide<'a>(
    row: &Row,
    role: Role,
    active: i128,
    peer: impl Fn(Role) -> Option<&'a Row>,
) -> Verdict {
    let [total, front, pulse, fixed] =
        [Role::Period, Role::Front, Role::Pulse, Role::PulsePlusBack].map(&peer);
    let blank = peer(Role::Blank).filter(|_| role == Role::Back);
    for column in COLUMNS {
        let Some(own) = row.count(column) else {
            continue;
        };
        let [total, blank, front, width, fixed] =
            [total, blank, front, pulse, fixed].map(|row| row?.count(column));
        let total = total.or(blank.map(|blank| active + blank));
        if role == Role::Blank && total == Some(active + own) {
            return Verdict::Is(
                Role::Blank,
                column,
                format!("all of the blanking: {active} + {own} = {}", active + own),
            );
        }
        if let (Some(total), Some(front)) = (total, front) {
            let rest = total - active - front - own;
            let bound = |column| pulse.and_then(|row| row.count(column));
            let could_be_pulse = column == 1
                && width.is_none()
                && (bound(0).unwrap_or(1).max(1)..=bound(2).unwrap_or(rest)).contains(&rest);
            if width == Some(rest) || could_be_pulse {
                return Verdict::Is(
                    Role::Back,
                    column,
                    format!("excludes the pulse: {active} + {front} + {rest} + {own} = {total}"),
                );
            } else if rest == 0 {
                return Verdict::Is(
                    Role::PulsePlusBack,
                    column,
                    format!("includes the pulse: {active} + {front} + {own} = {total}"),
                );
            }
        }
        if column == 1 && total.is_some() && front.is_some() {
            return Verdict::Contradiction;
        }
        match (width, fixed) {
            (Some(width), Some(fixed)) if width + own == fixed => {
                return Verdict::Is(
                    Role::Back,
                    column,
                    format!("excludes the pulse: {width} + {own} = {fixed}"),
                );
            }
            _ if column == 1 && total.is_some() && role == Role::Blank => {
                return Verdict::Contradiction;
            }
            _ => {}
        }
    }
    Verdict::Open
}

/// A dual-link sheet counts either one link's clocks or, under the same unit, the whole line's pixels.
pub(super) fn count_whole_lines_in_pixels(entries: &mut [Entry], width: u32) {
    if find(entries, &Scope::default(), Axis::H, Role::Period)
        .and_then(|total| COLUMNS.iter().find_map(|&column| total.count(column)))
        < Some(width.into())
    {
        return;
    }
    for entry in entries {
        if let Kind::Row(row, Some((Axis::H, _))) = &mut entry.kind {
            row.unit = "pixel".to_owned();
        }
    }
}
