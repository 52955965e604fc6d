//! What a sequence leaves in an IC that selects its pages of registers by a command of its own.

use crate::dcs::Outcome;
use crate::format::chip::Chip;
use crate::init::{Init, InitCommand};

impl Init {
    /// As [`Outcome::of`], which knows only the usual command for a page. On any page but 0, the
    /// numbers of the standard commands are the vendor's own registers.
    pub fn outcome(&self) -> Outcome {
        let chip = Chip::of(self).ok().flatten();
        let mut page = 0;
        let is_standard = |command: &&InitCommand| {
            let selected = chip.as_ref().and_then(|chip| chip.bank(command));
            page = selected.filter(|_| command.command != 0xFF).unwrap_or(page);
            page == 0
        };
        let standard: Vec<InitCommand> =
            self.commands.iter().filter(is_standard).cloned().collect();
        let mut outcome = Outcome::of(&standard);
        outcome.is_on_vendor_page |= page != 0;
        outcome.is_display_on |= chip.is_some_and(|chip| chip.lacks_display_on);
        outcome
    }
}
