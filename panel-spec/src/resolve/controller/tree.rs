//! Sets a controller's clock tree up as the board says.

use super::{Controller, mhz, misuse};
use crate::clock::Tree;
use crate::resolve::Job;
use crate::{At, Diagnostic, Error};

/// The controller's tree on the board's source clock, with the board's dividers. `None` if the
/// board fixes the pixel clock itself, or the controller's file has no tree.
pub(super) fn of_board<'a>(
    job: &Job<'_>,
    controller: &'a Controller,
    per_pixel: u32,
) -> Result<Option<Tree<'a>>, Error> {
    let (board, name) = (&job.board, controller.name());
    let has_dividers = !board.dividers.0.is_empty();
    let Some(clock) = &controller.data.clock else {
        let Some(field) = board
            .source_clock
            .map(|_| "source_clock")
            .or(has_dividers.then_some("dividers"))
        else {
            return Ok(None);
        };
        return Err(misuse(
            job,
            field,
            format!("the file of {name} has no clock tree"),
            "give the pixel clock itself as `clock`",
        ));
    };
    let Some(source) = board
        .source_clock
        .map(|source| source.0)
        .or(clock.default_source())
    else {
        if board.clock.is_some() && !has_dividers {
            return Ok(None);
        }
        let hint = "give the frequency that its clock tree starts from as `source_clock` (--source-clock), or a fixed pixel clock as `clock`";
        return Err(misuse(
            job,
            "controller",
            format!("{name} needs a source clock"),
            hint,
        ));
    };
    if let Some(input) = clock.input.as_ref().filter(|_| !clock.takes(source)) {
        let ((min, max), listed) = (
            clock.source_range(),
            clock.listed_sources().map(mhz).collect::<Vec<_>>(),
        );
        let hint = match (input.min, input.max) {
            _ if !listed.is_empty() => format!("it takes {}", listed.join(" or ")),
            (Some(_), Some(_)) => format!("it takes {} to {}", mhz(min), mhz(max)),
            (Some(_), None) => format!("it takes at least {}", mhz(min)),
            (None, _) => format!("it takes at most {}", mhz(max)),
        };
        let place = controller.source.locate(At::top("clock").field("input"));
        let error = Diagnostic::error(format!("{name} cannot run from {}", mhz(source)))
            .note(&input.source, Some(place));
        return Err(Error::finding(job.blame("source_clock", error.hint(hint))));
    }
    let mut tree = Tree::new(clock, source, per_pixel);
    let pin = |(name, value): &(String, u32)| {
        tree.pin(name, *value)
            .map_err(|fault| job.refuse("dividers", fault.message, fault.hint))
    };
    Error::collect(board.dividers.0.iter().map(pin))?;
    Ok(Some(tree))
}
