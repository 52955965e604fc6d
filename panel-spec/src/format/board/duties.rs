//! What a board asks of its firmware, beyond driving the pins in the usual way.

use super::Board;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duty {
    Expander,
    SharedInitPins,
    BacklightLevel,
    /// The board's `reminders`, which no output can act on.
    Reminders,
}

impl Duty {
    pub const ALL: [Self; 4] = [
        Self::Expander,
        Self::SharedInitPins,
        Self::BacklightLevel,
        Self::Reminders,
    ];

    /// What the user must do where an output does not do it, if the board has this duty.
    pub fn sentence(self, board: &Board) -> Option<String> {
        match self {
            Self::Expander => board.expander.as_ref().map(|expander| expander.duty()),
            Self::SharedInitPins => {
                let pins = board.gpio.as_ref()?.shared_init_pins();
                let pins: Vec<String> = pins.iter().map(u8::to_string).collect();
                (!pins.is_empty()).then(|| {
                    format!(
                        "Send the init sequence before the RGB signals start, and then keep its \
                         chip select high: its bus shares GPIO {} with the colours.",
                        pins.join(" and ")
                    )
                })
            }
            Self::BacklightLevel => {
                let gpio = board.gpio.as_ref()?;
                let pin = gpio.backlight.filter(|_| gpio.backlight_active_low)?;
                Some(format!("Drive GPIO {pin} low to light the backlight."))
            }
            Self::Reminders => (!board.reminders.is_empty()).then(|| board.reminders.join(" ")),
        }
    }
}

impl Board {
    /// The sentence of each duty that it has.
    pub fn duties(&self) -> impl Iterator<Item = String> {
        Duty::ALL.into_iter().filter_map(|duty| duty.sentence(self))
    }
}
