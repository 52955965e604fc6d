//! Lists what was not compared, so that silence never passes for agreement.

use std::collections::HashSet;

use panel_spec::Resolved;
use panel_spec::sheet::{Block, Of, Placed};

use super::point::Points;
use crate::report::words;

pub(super) fn list(a: &Resolved, b: &Resolved, points: &Points) -> Vec<String> {
    let mut all = vec![
        "mounting holes, the connectors' positions and contact sides, optics, and quality standards"
            .to_owned(),
    ];
    all.extend_from_slice(&points.skipped);
    for waiver in &b.waivers {
        all.push(format!(
            "B's row `{}`, which its board waives",
            waiver.symbol
        ));
    }
    for (side, panel) in [("A", a), ("B", b)] {
        let names = other_limits(panel);
        if !names.is_empty() {
            all.push(format!("other limits of {side}: {}", names.join("; ")));
        }
    }
    if !points.in_neither_file.is_empty() {
        let subjects = points.in_neither_file.join("; ");
        all.push(format!("what neither file gives: {subjects}"));
    }
    all
}

/// The names of the rows whose limits went into no point.
fn other_limits(panel: &Resolved) -> Vec<String> {
    let mut rows = panel.sheet.data.rows();
    // The tables of other modes have no bearing, and the first item of the list names the others.
    rows.retain(|row| !matches!(row.block, Block::Timing | Block::Optics | Block::Inspection));
    rows.extend(panel.timing_rows());
    rows.retain(|row| row.is_limit() && !is_compared(panel, row));
    let mut seen = HashSet::new();
    let names = rows.iter().map(name);
    names.filter(|name| seen.insert(name.clone())).collect()
}

fn is_compared(panel: &Resolved, row: &Placed<'_>) -> bool {
    let is_read_directly = matches!(
        row.of,
        Of::OffTime | Of::OperatingHumidity | Of::StorageHumidity
    );
    is_read_directly
        || row.of.delay().is_some()
        || row.of.quantity().is_some()
        || panel.rated_rows.contains(&row.at)
}

fn name(row: &Placed<'_>) -> String {
    match (&row.name, &row.symbol) {
        (Some(name), Some(symbol)) => format!("{name} (`{symbol}`)"),
        (Some(name), None) => name.clone(),
        (None, Some(symbol)) => format!("`{symbol}`"),
        (None, None) => words(&row.of),
    }
}
