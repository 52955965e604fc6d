//! How a board connects its controller to the panel.

kinds! {
    /// The colours that a board's red, green and blue lines really reach, in that order. On a bus
    /// with fixed pins, the red lines are the most significant ones.
    #[non_exhaustive]
    pub enum ColorOrder {
        /// Each line reaches its own colour.
        Rgb,
        /// Red and blue are swapped.
        Bgr,
        /// Red and green are swapped.
        Grb,
        /// The red lines reach blue, the green ones red, and the blue ones green.
        Brg,
    }
}

impl ColorOrder {
    /// From what the board calls red, green and blue, those that reach the panel's red, green and
    /// blue.
    ///
    /// ```
    /// use panel_core::ColorOrder;
    ///
    /// let [red, green, blue] = ColorOrder::Brg.sort(["high", "middle", "low"]);
    /// assert_eq!((red, green, blue), ("middle", "low", "high"));
    /// ```
    pub const fn sort<T: Copy>(self, [first, second, third]: [T; 3]) -> [T; 3] {
        match self {
            Self::Rgb => [first, second, third],
            Self::Bgr => [third, second, first],
            Self::Grb => [second, first, third],
            Self::Brg => [second, third, first],
        }
    }
}

record! {
    /// The controller's GPIO numbers. Each list starts at its least significant bit. The board's
    /// [`ColorOrder`] is applied already, so `red` holds the pins that reach the panel's red.
    Gpio {
        /// The pixel clock.
        clock: u8,
        /// HSYNC.
        hsync: Option<u8>,
        /// VSYNC.
        vsync: Option<u8>,
        /// Data enable.
        de: Option<u8>,
        /// The red lines.
        red: &'static [u8],
        /// The green lines.
        green: &'static [u8],
        /// The blue lines.
        blue: &'static [u8],
        /// The lines of a serial RGB or grey bus.
        data: &'static [u8],
        /// The panel's reset input.
        reset: Option<u8>,
        /// The panel's enable input, often called DISP.
        enable: Option<u8>,
        /// The backlight's enable or dimming input.
        backlight: Option<u8>,
        /// The chip select of the init sequence's bus.
        init_select: Option<u8>,
        /// That bus's clock: SCK or SCL.
        init_clock: Option<u8>,
        /// That bus's data: MOSI or SDA.
        init_data: Option<u8>,
        /// The D/C wire of 4-wire SPI.
        init_dc: Option<u8>,
    }
}
