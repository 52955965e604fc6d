//! Names the parts of a board's `device_tree` block that a file leaves out.

use super::Page;
use crate::text::listed;

/// The fields that say how the panel is powered and lit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Field {
    Supply,
    EnableGpio,
    BacklightPwm,
    BacklightSupply,
    BacklightGpio,
    OtherNodes,
}

/// Reports each field that the board gives, apart from those that the file carries.
pub(crate) fn drop_all_but(page: &mut Page<'_>, carried: &[Field]) {
    let tree = &page.panel.device_tree;
    let backlight = tree.backlight.as_ref();
    let backlight_supply = backlight.and_then(|light| light.supply.as_ref());
    let backlight_gpio = backlight.and_then(|light| light.enable_gpio.as_ref());
    let describe = |field: Field| match field {
        Field::Supply => tree.supply.as_ref().map(|_| "`supply`"),
        Field::EnableGpio => tree.enable_gpio.as_ref().map(|_| "`enable_gpio`"),
        Field::BacklightPwm => backlight.map(|_| "`backlight.pwm`"),
        Field::BacklightSupply => backlight_supply.map(|_| "`backlight.supply`"),
        Field::BacklightGpio => backlight_gpio.map(|_| "`backlight.enable_gpio`"),
        Field::OtherNodes => tree.enable.first().map(|_| "`enable`"),
    };
    let fields = [
        Field::Supply,
        Field::EnableGpio,
        Field::BacklightPwm,
        Field::BacklightSupply,
        Field::BacklightGpio,
        Field::OtherNodes,
    ];
    let left_out = fields.into_iter().filter(|field| !carried.contains(field));
    let mut dropped: Vec<String> = left_out.filter_map(describe).map(str::to_owned).collect();
    dropped.extend(tree.driver_fields().map(|field| format!("`{field}`")));
    if !dropped.is_empty() {
        page.not_kept(format!("the board's {}", listed(&dropped)));
    }
}
