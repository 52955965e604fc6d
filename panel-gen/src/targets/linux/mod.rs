//! Targets for Linux and Zephyr.

mod compatible;
mod delays;
mod dts;
mod modeline;
mod panel_simple;
mod properties;
mod raspberry_pi;
mod zephyr;

use super::Target;

pub(super) const TARGETS: &[Target] = &[
    Target {
        name: "dts",
        ending: ".dtso",
        about: "A Linux device-tree overlay",
        render: dts::render,
    },
    Target {
        name: "linux-panel-simple",
        ending: "_panel_simple.c",
        about: "An entry for Linux's panel-simple.c, with bus format and delays",
        render: panel_simple::render,
    },
    Target {
        name: "zephyr",
        ending: ".overlay",
        about: "A Zephyr overlay for LTDC or eLCDIF (needs a controller)",
        render: zephyr::render,
    },
    Target {
        name: "raspberry-pi",
        ending: "_config.txt",
        about: "Lines for a Raspberry Pi's config.txt",
        render: raspberry_pi::render,
    },
    Target {
        name: "modeline",
        ending: ".modeline",
        about: "An X11 modeline",
        render: modeline::render,
    },
];
