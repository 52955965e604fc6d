//! A board's colour order and pins as constants.

use panel_core::ColorOrder;
use panel_spec::names::Named;

use super::Constants;
use crate::page::{Extra, Page};

impl Constants {
    /// Adds `COLOR_ORDER_BGR` and the like, and `GPIO_CLOCK`, `GPIO_RED_0` and so on.
    pub(super) fn add_board(&mut self, page: &mut Page<'_>) {
        let panel = page.panel;
        if panel.color_order != ColorOrder::Rgb {
            self.group("The colours that the board's red, green and blue lines reach");
            let name = format!("COLOR_ORDER_{}", panel.color_order.name());
            self.flag(&name, true, "");
        }
        if let Some(gpio) = &panel.gpio {
            self.group("GPIO numbers, by the colour that each reaches. Bit 0 is the lowest wired.");
            for pin in gpio.pins() {
                self.add::<u8>(&format!("GPIO_{pin}"), pin.number, "");
            }
        }
        page.rules.keep_extra(Extra::ColorOrder);
        page.rules.keep_extra(Extra::Gpio);
    }
}
