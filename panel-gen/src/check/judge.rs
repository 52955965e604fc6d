//! Resolves the panel that a display is judged against.

use panel_spec::board::{Frequency, ZephyrRelease};
use panel_spec::timing::Setup;
use panel_spec::{Board, Choices, Error, Input, Resolved};

use super::clock;
use super::configuration::Values;

pub(super) struct Judge<'a> {
    pub input: &'a Input,
    pub choices: &'a Choices,
}

impl Judge<'_> {
    /// The panel as chosen. Where it has several resolutions and none is chosen, the timing's.
    pub fn panel(&self, values: &Values) -> Result<Resolved, Error> {
        let mut input = self.input.clone();
        if Setup::all(&input.sheet.data)
            .iter()
            .any(|setup| setup.resolution == values.size())
        {
            input.board.resolution.get_or_insert(values.size());
        }
        let panel = input.resolve(self.choices)?;
        // The configuration's software may leave the controller fewer clocks than its tree has.
        if clock::is_zephyr_elcdif(&panel, values) {
            input.board.zephyr.get_or_insert(ZephyrRelease::V4_4);
        } else if let Some(library) = clock::of_library(&panel, values) {
            input
                .board
                .source_clock
                .get_or_insert(Frequency(library.source_hz));
        } else {
            return Ok(panel);
        }
        input.resolve(self.choices)
    }

    /// Resolves the panel again, with a change to the choices that it was resolved with.
    pub fn vary(&self, panel: &Resolved, change: impl FnOnce(&mut Board)) -> Option<Resolved> {
        let mut input = Input {
            board: panel.board.clone(),
            ..self.input.clone()
        };
        change(&mut input.board);
        input.resolve(&Choices::default()).ok()
    }
}
