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
        let sizes: Vec<_> = Setup::all(&input.sheet.data)
            .iter()
            .map(|setup| setup.resolution)
            .collect();
        let own = sizes
            .iter()
            .filter(|&&size| values.is_for(size))
            .min_by_key(|&&size| size != values.size());
        input.board.resolution = input.board.resolution.or(own.copied());
        let mut panel = input.resolve(self.choices)?;
        if let Some((with_host, resolved)) = self.with_host(&input, &panel, values) {
            (input, panel) = (with_host, resolved);
        }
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

    /// The panel on the chip and the memory that the file names, where the user names none. A chip
    /// that cannot drive the panel at all is left out, so that the rows are still judged.
    fn with_host(
        &self,
        input: &Input,
        panel: &Resolved,
        values: &Values,
    ) -> Option<(Input, Resolved)> {
        let host = &values.host;
        let chip = host.controller.filter(|_| !host.is_controller_assumed)?;
        if panel
            .board
            .controller
            .as_ref()
            .is_some_and(|own| own != chip)
        {
            return None;
        }
        let mut input = input.clone();
        input.board.controller = Some(chip.to_owned());
        input.board.memory = input.board.memory.or(host.memory.map(str::to_owned));
        let resolved = input.resolve(self.choices).ok()?;
        Some((input, resolved))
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
