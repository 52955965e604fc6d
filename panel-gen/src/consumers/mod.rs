//! The software and the formats that take a display, each with a folder and a row of `CONSUMERS`.
//!
//! A target is one function and one template: it
//! translates a resolved panel into its consumer's convention, and never chooses a value.

mod arduino_gfx;
mod c;
mod circuitpython;
pub(crate) mod common;
pub(crate) mod edid;
mod esp_idf;
mod esphome;
mod fb_modes;
#[cfg(feature = "read")]
pub(crate) mod formats;
mod hdl;
mod html;
#[cfg(feature = "read")]
pub(crate) mod limits;
mod linux;
mod lovyan_gfx;
pub(crate) mod modeline;
mod nxp_elcdif;
mod qualcomm;
mod raspberry_pi;
#[cfg(feature = "read")]
pub(crate) mod read;
mod rockchip;
mod rust;
pub(crate) mod software;
mod stm32cube;
mod tasmota;
mod u_boot;
mod zephyr;

use panel_spec::clock::Software;
use panel_spec::{Diagnostic, Error, suggest};

#[cfg(feature = "read")]
use self::{limits::Limits, read::Reader};
use crate::page::Page;

pub(crate) const DEFAULT: [&str; 3] = ["c", "dts", "verilog"];

pub(crate) struct Target {
    /// As written after `--target`.
    pub name: &'static str,
    /// What follows the part in the file's name.
    pub ending: &'static str,
    /// One line for `--help`.
    pub about: &'static str,
    pub render: Render,
    /// The consumer, if it makes its own pixel clock. The panel is then resolved for that clock.
    pub software: Option<Software>,
}

/// An error says why the target cannot express the panel.
type Writer<T> = fn(&mut Page<'_>) -> Result<T, Diagnostic>;

#[derive(Clone, Copy)]
pub(crate) enum Render {
    Text(Writer<String>),
    Binary(Writer<Vec<u8>>),
    /// Several text files, each with its whole name. The others only go with the first.
    Files(Writer<Vec<(String, String)>>),
}

impl Target {
    const fn new(
        name: &'static str,
        ending: &'static str,
        about: &'static str,
        render: Writer<String>,
    ) -> Self {
        Self {
            name,
            ending,
            about,
            render: Render::Text(render),
            software: None,
        }
    }

    const fn clocked_by(self, software: Software) -> Self {
        Self {
            software: Some(software),
            ..self
        }
    }
}

/// All that is known of one consumer. Its folder holds what these point to.
struct Consumer {
    targets: &'static [Target],
    #[cfg(feature = "read")]
    readers: &'static [Reader],
    #[cfg(feature = "read")]
    limits: Option<Limits>,
}

const NOTHING: Consumer = Consumer {
    targets: &[],
    #[cfg(feature = "read")]
    readers: &[],
    #[cfg(feature = "read")]
    limits: None,
};

// Without the feature `read`, a consumer has one field, and `..NOTHING` adds none.
#[cfg_attr(not(feature = "read"), allow(clippy::needless_update))]
const CONSUMERS: &[Consumer] = &[
    Consumer {
        targets: &[Target::new(
            "c",
            ".h",
            "C macros for timing, limits, supplies, delays and pins",
            c::render,
        )],
        ..NOTHING
    },
    Consumer {
        targets: &[Target::new(
            "rust",
            ".rs",
            "The const of panel!, as a source file that needs only panel-core",
            rust::render,
        )],
        ..NOTHING
    },
    Consumer {
        targets: &[Target::new(
            "stm32cube",
            "_ltdc.h",
            "STM32Cube's LTDC_InitTypeDef and its clock, and the DSI host's structures",
            stm32cube::write::render,
        )],
        #[cfg(feature = "read")]
        readers: &[Reader::Dialect(stm32cube::read::DIALECT)],
        ..NOTHING
    },
    Consumer {
        targets: &[Target::new(
            "esp-idf",
            "_esp_lcd.h",
            "ESP-IDF's esp_lcd timing, clock source, pins and init table",
            esp_idf::write::render,
        )
        .clocked_by(Software::EspIdf)],
        #[cfg(feature = "read")]
        readers: &[Reader::Dialect(esp_idf::read::DIALECT)],
        ..NOTHING
    },
    Consumer {
        targets: &[Target::new(
            "esphome",
            "_esphome.yaml",
            "An ESPHome package with a mipi_rgb or mipi_dsi display",
            esphome::write::render,
        )
        .clocked_by(Software::Esphome)],
        #[cfg(feature = "read")]
        readers: &[
            Reader::Format(esphome::read::FORMAT),
            Reader::Sequence(esphome::read::listed_sequence),
        ],
        #[cfg(feature = "read")]
        limits: Some(esphome::limits::LIMITS),
    },
    Consumer {
        targets: &[Target::new(
            "arduino-gfx",
            "_arduino_gfx.h",
            "A function that starts an Arduino_GFX display",
            arduino_gfx::write::render,
        )
        .clocked_by(arduino_gfx::SOFTWARE)],
        #[cfg(feature = "read")]
        readers: &[Reader::Dialect(arduino_gfx::read::DIALECT)],
        ..NOTHING
    },
    Consumer {
        targets: &[Target::new(
            "lovyangfx",
            "_lovyangfx.h",
            "A LovyanGFX device class",
            lovyan_gfx::write::render,
        )
        .clocked_by(Software::LovyanGfx)],
        #[cfg(feature = "read")]
        readers: &[Reader::Dialect(lovyan_gfx::read::DIALECT)],
        #[cfg(feature = "read")]
        limits: Some(Limits {
            of: "LovyanGFX",
            refusals: &[lovyan_gfx::width_refusal],
            other_height: None,
        }),
    },
    Consumer {
        targets: &[Target::new(
            "circuitpython",
            "_circuitpython.py",
            "A CircuitPython module that starts a dot-clock display",
            circuitpython::write::render,
        )
        .clocked_by(circuitpython::SOFTWARE)],
        #[cfg(feature = "read")]
        readers: &[
            Reader::Format(circuitpython::read::FORMAT),
            Reader::Sequence(circuitpython::read::sequence),
        ],
        ..NOTHING
    },
    Consumer {
        targets: &[Target::new(
            "tasmota",
            "_display.ini",
            "A descriptor for Tasmota's universal display driver",
            tasmota::write::render,
        )
        .clocked_by(tasmota::SOFTWARE)],
        #[cfg(feature = "read")]
        readers: &[
            Reader::Format(tasmota::read::FORMAT),
            Reader::Sequence(tasmota::read::sequence),
        ],
        ..NOTHING
    },
    Consumer {
        targets: &[Target::new(
            "nxp-elcdif",
            "_elcdif.h",
            "NXP's elcdif_rgb_mode_config_t",
            nxp_elcdif::write::render,
        )],
        #[cfg(feature = "read")]
        readers: &[Reader::Dialect(nxp_elcdif::read::DIALECT)],
        ..NOTHING
    },
    Consumer {
        targets: &[
            Target::new(
                "dts",
                ".dtso",
                "A Linux device-tree overlay",
                linux::dts::render,
            ),
            Target::new(
                "linux-panel-simple",
                "_panel_simple.c",
                "An entry for Linux's panel-simple.c, with bus format and delays",
                linux::panel_simple::render,
            ),
            Target {
                name: "linux-driver",
                ending: "",
                about: "A Linux panel driver, with its binding, a Makefile and a dkms.conf",
                render: Render::Files(linux::driver::render),
                software: None,
            },
        ],
        #[cfg(feature = "read")]
        readers: &[
            Reader::Format(linux::read::kernel::FORMAT),
            Reader::Dialect(linux::read::kernel::DIALECT),
            Reader::Tree(linux::read::drivers::DRIVERS),
        ],
        #[cfg(feature = "read")]
        limits: Some(Limits {
            of: "tilcdc",
            refusals: &[linux::limits::am335x_refusal],
            other_height: None,
        }),
    },
    Consumer {
        targets: &[Target::new(
            "zephyr",
            ".overlay",
            "A Zephyr overlay for LTDC or eLCDIF (needs a controller)",
            zephyr::write::render,
        )
        .clocked_by(Software::Zephyr)],
        #[cfg(feature = "read")]
        readers: &[Reader::Tree(zephyr::read::DRIVERS)],
        ..NOTHING
    },
    Consumer {
        targets: &[Target::new(
            "raspberry-pi",
            "_config.txt",
            "Lines for a Raspberry Pi's config.txt",
            raspberry_pi::write::render,
        )
        .clocked_by(Software::RaspberryPi)],
        #[cfg(feature = "read")]
        readers: &[Reader::Format(raspberry_pi::read::FORMAT)],
        ..NOTHING
    },
    Consumer {
        #[cfg(feature = "read")]
        readers: &[Reader::Format(fb_modes::read::FORMAT)],
        ..NOTHING
    },
    Consumer {
        #[cfg(feature = "read")]
        readers: &[Reader::Format(u_boot::read::FORMAT)],
        ..NOTHING
    },
    Consumer {
        targets: &[Target::new(
            "modeline",
            ".modeline",
            "An X11 modeline",
            modeline::write::render,
        )],
        #[cfg(feature = "read")]
        readers: &[Reader::Format(modeline::read::FORMAT)],
        ..NOTHING
    },
    Consumer {
        targets: &[
            Target::new(
                "verilog",
                ".vh",
                "Verilog-2001 parameters, to include in a module",
                hdl::parameters::verilog,
            ),
            Target::new(
                "systemverilog",
                "_pkg.sv",
                "The same as a SystemVerilog package",
                hdl::parameters::systemverilog,
            ),
            Target::new(
                "vhdl",
                "_pkg.vhd",
                "The same as a VHDL package",
                hdl::parameters::vhdl,
            ),
            Target::new(
                "verilog-monitor",
                "_monitor.v",
                "A simulation module that reports broken datasheet rows",
                hdl::monitor::render,
            ),
            Target::new(
                "verilog-pll",
                "_pll.v",
                "A module with the FPGA's PLL, set for the pixel clock (needs a controller)",
                hdl::pll::render,
            ),
            Target::new(
                "sdc",
                ".sdc",
                "An FPGA's timing constraints, from the set-up and hold times",
                hdl::sdc::render,
            ),
            Target::new(
                "litex",
                "_litex.py",
                "LiteX video timings and a PHY",
                hdl::litex::render,
            ),
        ],
        ..NOTHING
    },
    Consumer {
        targets: &[Target {
            name: "edid",
            ending: ".bin",
            about: "A binary EDID block, for an HDMI bridge or drm.edid_firmware",
            render: Render::Binary(edid::write::render),
            software: None,
        }],
        #[cfg(feature = "read")]
        readers: &[
            Reader::Format(edid::read::BYTES),
            Reader::Format(edid::read::DECODED),
        ],
        ..NOTHING
    },
    Consumer {
        targets: &[Target::new(
            "rockchip",
            "_rockchip.dtso",
            "An overlay for simple-panel-dsi, the DSI driver of Rockchip's own kernels",
            rockchip::write::render,
        )
        .clocked_by(Software::Rockchip)],
        #[cfg(feature = "read")]
        readers: &[Reader::Panels(rockchip::read::PANELS)],
        ..NOTHING
    },
    Consumer {
        #[cfg(feature = "read")]
        readers: &[Reader::Panels(qualcomm::read::PANELS)],
        ..NOTHING
    },
    Consumer {
        targets: &[Target::new(
            "html",
            ".html",
            "A printable bring-up sheet, with drawings and wiring",
            html::render,
        )],
        ..NOTHING
    },
];

pub(crate) fn all() -> impl Iterator<Item = &'static Target> {
    CONSUMERS.iter().flat_map(|consumer| consumer.targets)
}

#[cfg(feature = "read")]
pub(crate) fn limits_of(name: &str) -> Option<&'static Limits> {
    let mut all = CONSUMERS
        .iter()
        .filter_map(|consumer| consumer.limits.as_ref());
    all.find(|limits| limits.of == name)
}

pub(crate) fn find(name: &str) -> Result<&'static Target, Error> {
    all().find(|target| target.name == name).ok_or_else(|| {
        let names: Vec<&str> = all().map(|target| target.name).collect();
        Error::input(
            Diagnostic::error(format!("there is no target `{name}`")).hint(suggest(name, &names)),
        )
    })
}
