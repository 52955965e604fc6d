//! Fits a draft's init sequence and its bus to each other.

use panel_core::{Bus, PinRole};

use super::{Draft, Mark, Pin};
use crate::sheet::table::wording::words;
use crate::sheet::vocabulary::pins::{NOT_FOR_COMMANDS, SERIAL};
use crate::sheet::vocabulary::{has_any, key, mentions};

impl Draft {
    /// A pin of the signal connector through which commands can be sent.
    pub(crate) fn serial_pin(&self) -> Option<&Pin> {
        self.connectors.first()?.pins.iter().find(|pin| {
            let name = key(&pin.name);
            pin.role == PinRole::Other
                && mentions(&name, SERIAL)
                && !mentions(&name, NOT_FOR_COMMANDS)
                && !has_any(&words(&pin.note), NOT_FOR_COMMANDS)
        })
    }

    /// The sequence goes over the panel's link, and says how many of its lanes are in use.
    pub(crate) fn suit_init(&mut self) {
        let has_pins = self.connectors.iter().any(|it| !it.pins.is_empty());
        let has_no_other_way = has_pins && self.serial_pin().is_none();
        let Some((block, bus)) = self.init.as_mut().zip(self.interface.bus) else {
            return;
        };
        block.suit(bus.link());
        let Bus::Dsi(wired) = bus else { return };
        block.is_bus_assumed &= !has_no_other_way;
        let selected = block.init.selected_lanes();
        if let Some((lanes, command)) = selected.filter(|it| wired == 0 || it.0 < wired) {
            let why = format!("command {command} of the init sequence selects this many lanes");
            self.interface.bus = Some(Bus::Dsi(lanes));
            self.interface_marks.bus = Some(Mark::Derived(why));
        }
    }
}
