//! The bus that the panel's device sits on, and the panels that no driver of ours can serve.

use panel_core::{InitLink, Link};
use panel_spec::resolve::Dsi;
use panel_spec::{Diagnostic, Resolved};

use super::super::needs_own_driver;

/// What sends the panel its commands.
#[derive(Clone, Copy)]
pub(crate) enum Host<'a> {
    Dsi(&'a Dsi),
    Spi3Wire,
    Spi4Wire,
    I2c(u8),
    /// The panel takes no commands.
    Platform,
}

impl<'a> Host<'a> {
    pub fn of(panel: &'a Resolved) -> Result<Self, Diagnostic> {
        let is_dsi = match panel.link() {
            Link::Dsi => true,
            Link::Parallel | Link::SerialRgb | Link::Lvds | Link::DualLvds => false,
            Link::Edp => return Err(needs_own_driver(panel)),
        };
        let Some(init) = &panel.init else {
            return match &panel.interface.needs_init {
                Some(how) => Err(Diagnostic::error(format!(
                    "the panel stays dark without an init sequence, and the files give none ({how})"
                ))
                .hint("add the vendor's with `panel-gen import --init FILE --into PANEL`")),
                None if is_dsi => panel.dsi_link().map(Self::Dsi),
                None => Ok(Self::Platform),
            };
        };
        match init.bus.link() {
            InitLink::Dsi => panel.dsi_link().map(Self::Dsi),
            _ if is_dsi => Err(Diagnostic::error(format!(
                "the driver of a DSI panel sends its commands on the link, and these are for {}",
                init.bus_name()
            ))
            .hint("if the panel takes them on DSI, write `bus: Dsi` in its `init`")),
            InitLink::Spi3Wire => Ok(Self::Spi3Wire),
            InitLink::Spi4Wire => Ok(Self::Spi4Wire),
            InitLink::I2c(address) => Ok(Self::I2c(address)),
        }
    }

    /// The kernel's word for the bus, as in `struct spi_driver`.
    pub fn bus(self) -> &'static str {
        match self {
            Self::Dsi(_) => "mipi_dsi",
            Self::Spi3Wire | Self::Spi4Wire => "spi",
            Self::I2c(_) => "i2c",
            Self::Platform => "platform",
        }
    }
}
