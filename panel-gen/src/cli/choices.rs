//! The flags that are shorthand for a board file's fields.

use std::path::Path;

use panel_spec::{Error, Resolved};

use super::console;
use crate::PanelSource;

macro_rules! flags {
    ($($(#[$help:meta])* $field:ident: $value:literal,)*) => {
        #[derive(clap::Args)]
        #[command(next_help_heading = "Choices (these override a board file)")]
        pub(super) struct ChoiceArgs {
            $($(#[$help])* #[arg(long, value_name = $value)] pub $field: Option<String>,)*
            /// Lets the timing break this row of the datasheet, such as Fclk. May be repeated
            #[arg(long, value_name = "SYMBOL")]
            waive: Vec<String>,
        }

        impl ChoiceArgs {
            /// The flags that were given, by their names in a board file.
            pub fn given(&self) -> impl Iterator<Item = (&'static str, &str)> {
                let all = [$((stringify!($field), &self.$field)),*];
                let single = all.into_iter();
                let single = single.filter_map(|(name, value)| Some((name, value.as_deref()?)));
                single.chain(self.waive.iter().map(|symbol| ("waive", symbol.as_str())))
            }
        }
    };
}

flags! {
    /// de, sync or sync-de
    mode: "MODE",
    /// For a part that has several, such as 800x600
    resolution: "WxH",
    /// For a part with several timings at one resolution
    variant: "NAME",
    /// A bus that a strap selects, or an LVDS mapping that the file leaves open, such as lvds-jeida-24
    bus: "BUS",
    /// The DSI lanes in use, such as 2
    lanes: "COUNT",
    /// The rate of each DSI lane, such as 900Mbps
    lane_rate: "RATE",
    /// The pixel clock, such as 24MHz. With a source clock, the one to come nearest to
    clock: "FREQUENCY",
    /// The wanted refresh rate, such as 60Hz
    refresh: "FREQUENCY",
    /// A built-in controller, or a .ron file
    controller: "NAME",
    /// The clock that the controller's clock tree starts from
    source_clock: "FREQUENCY",
    /// Where the framebuffer lives, such as quad-psram
    memory: "NAME",
    /// The voltage that the board gives a rail with several ranges, such as VDD=3.3V
    supply: "RAIL=VOLTS,...",
    /// rising or falling: overrides an assumed edge on which the panel samples
    sample_edge: "EDGE",
    /// What the controller drives, such as rgb565
    wiring: "BUS",
    /// rgb, bgr, grb or brg: the colours that the board's red, green and blue lines reach
    color_order: "ORDER",
    /// normal, mirror-x, mirror-y or rotate-180
    scan: "DIRECTION",
    /// For sdc: the most by which a signal's trace and the clock's differ, such as 0.5ns
    skew: "TIME",
    /// For sdc: the design's port names, such as clock=LCD_CLK,de=LCD_DEN
    ports: "SIGNAL=NAME,...",
    /// The display controller that an overlay links to
    attach: "LABEL|/PATH",
    /// The board runs this release of Zephyr, such as 3.7. Overlays assume 4.4 or later
    zephyr: "RELEASE",
}

impl ChoiceArgs {
    /// A panel with these choices.
    pub fn source(&self, panel: &Path) -> PanelSource {
        self.given()
            .fold(PanelSource::named(panel), |source, (name, value)| {
                source.choice(name, value)
            })
    }

    /// Loads and resolves one panel, and prints its warnings.
    pub fn resolve(&self, panel: &Path) -> Result<Resolved, Error> {
        let resolved = self.source(panel).resolve()?;
        console::report(&resolved.warnings);
        Ok(resolved)
    }
}
