//! Where the node of a panel with its own driver goes: below the bus that sends its commands.

use panel_core::Active;
use panel_spec::Diagnostic;
use panel_spec::board::device_tree::{DeviceTree, Spi};

use super::super::driver::{Driver, Host};
use super::node::Node;
use crate::consumers::common::properties::{gpio, reference};
use crate::page::Page;

/// A sequence is short, so a slow clock costs nothing.
const DEFAULT_SPI_HZ: u32 = 1_000_000;

pub(super) struct Parent {
    /// `None` where the panel's node stands alone.
    pub bus: Option<Node>,
    /// Whether the outermost node is one that the board has.
    pub is_override: bool,
    /// The title of the panel's node.
    pub title: String,
    /// What the bus needs in the panel's node.
    pub properties: Vec<String>,
}

impl Parent {
    pub fn new(
        page: &mut Page<'_>,
        driver: &Driver<'_>,
        tree: &DeviceTree,
        label: &str,
    ) -> Result<Self, Diagnostic> {
        let needed = driver.field_for_overlay();
        let mut of_buses = tree
            .driver_fields()
            .filter(|it| ["spi", "i2c"].contains(it));
        if let Some(field) = of_buses.find(|field| *field != needed) {
            let message =
                format!("the board gives `{field}`, and the panel takes no commands there");
            return Err(Diagnostic::error(message).hint("see the `bus` of its init sequence"));
        }
        let missing = |what: &str, hint: &str| {
            Diagnostic::error(format!(
                "the panel's node belongs below {what}, and none is named"
            ))
            .hint(hint)
        };
        match (driver.host, &tree.replace) {
            (Host::Dsi(_) | Host::Platform, Some(old)) => Ok(Self::alone(reference(old), true)),
            (Host::Platform, None) => Ok(Self::alone("panel".to_owned(), false)),
            (Host::Dsi(_), None) => {
                let hint =
                    "pass its label, as in --attach dsi1, or a Raspberry Pi as the --controller";
                let host = tree
                    .attach
                    .as_ref()
                    .ok_or_else(|| missing("a DSI host", hint))?;
                Ok(Self::on_controller(host, 0))
            }
            (Host::I2c(address), _) => {
                let hint = "add `i2c: \"i2c1\"` to the board's `device_tree`";
                let bus = tree
                    .i2c
                    .as_ref()
                    .ok_or_else(|| missing("an I2C controller", hint))?;
                Ok(Self::on_controller(bus, address))
            }
            (Host::Spi3Wire | Host::Spi4Wire, _) => {
                let hint = "add `spi: (attach: \"spi0\")` to the board's `device_tree`";
                let spi = tree
                    .spi
                    .as_ref()
                    .ok_or_else(|| missing("an SPI bus", hint))?;
                Self::on_spi(page, spi, matches!(driver.host, Host::Spi4Wire), label)
            }
        }
    }

    fn alone(title: String, is_override: bool) -> Self {
        Self {
            bus: None,
            is_override,
            title,
            properties: Vec::new(),
        }
    }

    fn below(bus: Node, is_override: bool, address: u8) -> Self {
        let reg = if address < 10 {
            address.to_string()
        } else {
            format!("{address:#x}")
        };
        Self {
            bus: Some(bus),
            is_override,
            title: format!("panel@{address:x}"),
            properties: vec![format!("reg = <{reg}>;")],
        }
    }

    fn on_controller(controller: &str, address: u8) -> Self {
        Self::below(Node::new(reference(controller)).enabled(), true, address)
    }

    fn on_spi(
        page: &mut Page<'_>,
        spi: &Spi,
        has_dc: bool,
        label: &str,
    ) -> Result<Self, Diagnostic> {
        if spi.dc_gpio.is_some() != has_dc {
            let message = if has_dc {
                "the sequence is for 4-wire SPI, and the board's `spi` has no `dc_gpio`"
            } else {
                "the sequence is for 3-wire SPI, and the board's `spi` has a `dc_gpio`"
            };
            return Err(Diagnostic::error(message).hint("only 4-wire SPI has a D/C wire"));
        }
        let mut parent = match &spi.attach {
            Some(controller) => {
                page.must(format!(
                    "Disable any other device, such as a spidev, on chip select {} of {controller}.",
                    spi.select
                ));
                Self::on_controller(controller, spi.select)
            }
            None => Self::below(on_plain_lines(spi, label), false, 0),
        };
        let hz = spi.frequency.map_or(DEFAULT_SPI_HZ, |it| it.0);
        let note = if spi.frequency.is_none() {
            " /* assumed */"
        } else {
            ""
        };
        parent
            .properties
            .push(format!("spi-max-frequency = <{hz}>;{note}"));
        let dc = spi
            .dc_gpio
            .iter()
            .map(|line| gpio("dc-gpios", &line.driving(Active::High)));
        parent.properties.extend(dc);
        Ok(parent)
    }
}

/// A bus that Linux makes by toggling three GPIOs.
fn on_plain_lines(spi: &Spi, label: &str) -> Node {
    let pins = [
        ("sck-gpios", Active::High),
        ("mosi-gpios", Active::High),
        ("cs-gpios", Active::Low),
    ];
    let lines = spi.plain_lines().into_iter().flatten().zip(pins);
    // The schema lets only a number tell such buses apart.
    let number = spi.clock_gpio.as_ref().map_or(0, |it| it.line);
    Node::new(format!("{label}_spi: spi-{number}"))
        .with(["compatible = \"spi-gpio\";"])
        .with(lines.map(|(line, (name, active))| gpio(name, &line.driving(active))))
        .with(["num-chipselects = <1>;"])
}
