//! What a board file must hold to, beyond its shape.

use crate::{At, Board, Report};

pub(crate) fn run(board: &Board, report: &mut Report<'_>) {
    if let Some(name) = &board.name {
        super::name(name, At::top("name"), report);
    }
    for (path, message, hint) in board.device_tree.problems() {
        let at = path
            .iter()
            .fold(At::top("device_tree"), |at, field| at.field(field));
        report.error(at, message, hint);
    }
}
