//! The kinds of file that can be generated. A target is one function and one template: it
//! translates a resolved panel into its consumer's convention, and never chooses a value.

mod c;
mod constants;
mod hal;
mod hdl;
mod html;
mod linux;
pub(crate) mod page;
mod zephyr;

use panel_spec::{Diagnostic, Error, suggest};

use page::Page;

pub(crate) const DEFAULT: [&str; 3] = ["c", "dts", "verilog"];

pub(crate) struct Target {
    /// As written after `--target`.
    pub name: &'static str,
    /// What follows the part in the file's name.
    pub ending: &'static str,
    /// One line for `--help`.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub about: &'static str,
    /// An error says why the target cannot express the panel.
    pub render: fn(&mut Page<'_>) -> Result<String, Diagnostic>,
}

const TARGETS: &[Target] = &[
    Target {
        name: "c",
        ending: ".h",
        about: "C macros for timing, limits, supplies, delays and pins",
        render: c::render,
    },
    Target {
        name: "stm32cube",
        ending: "_ltdc.h",
        about: "STM32Cube's LTDC_InitTypeDef",
        render: hal::stm32cube,
    },
    Target {
        name: "esp-idf",
        ending: "_esp_lcd.h",
        about: "ESP-IDF's esp_lcd_rgb_timing_t",
        render: hal::esp_idf,
    },
    Target {
        name: "nxp-elcdif",
        ending: "_elcdif.h",
        about: "NXP's elcdif_rgb_mode_config_t",
        render: hal::nxp_elcdif,
    },
    Target {
        name: "dts",
        ending: ".dtso",
        about: "A Linux device-tree overlay",
        render: linux::dts::render,
    },
    Target {
        name: "linux-panel-simple",
        ending: "_panel_simple.c",
        about: "An entry for Linux's panel-simple.c, with bus format and delays",
        render: linux::panel_simple::render,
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
        render: linux::raspberry_pi::render,
    },
    Target {
        name: "modeline",
        ending: ".modeline",
        about: "An X11 modeline",
        render: linux::modeline::render,
    },
    Target {
        name: "verilog",
        ending: ".vh",
        about: "Verilog-2001 parameters, to include in a module",
        render: hdl::parameters::verilog,
    },
    Target {
        name: "systemverilog",
        ending: "_pkg.sv",
        about: "The same as a SystemVerilog package",
        render: hdl::parameters::systemverilog,
    },
    Target {
        name: "vhdl",
        ending: "_pkg.vhd",
        about: "The same as a VHDL package",
        render: hdl::parameters::vhdl,
    },
    Target {
        name: "verilog-monitor",
        ending: "_monitor.v",
        about: "A simulation module that reports broken datasheet rows",
        render: hdl::monitor::render,
    },
    Target {
        name: "litex",
        ending: "_litex.py",
        about: "LiteX video timings and a PHY",
        render: hdl::litex::render,
    },
    Target {
        name: "html",
        ending: ".html",
        about: "A printable bring-up sheet, with drawings and wiring",
        render: html::render,
    },
];

pub(crate) fn all() -> impl Iterator<Item = &'static Target> {
    TARGETS.iter()
}

pub(crate) fn find(name: &str) -> Result<&'static Target, Error> {
    all().find(|target| target.name == name).ok_or_else(|| {
        let names: Vec<&str> = all().map(|target| target.name).collect();
        Error::input(
            Diagnostic::error(format!("there is no target `{name}`")).hint(suggest(name, &names)),
        )
    })
}
