//! The standard commands of MIPI DCS, and what a sequence of them leaves in a driver IC.

use panel_core::Bus;

use crate::init::InitCommand;

/// The bit of [`Dcs::AddressMode`] that swaps red and blue.
pub const BGR_BIT: u8 = 0x08;

/// Many ICs have pages of registers, and select one with the last byte of this command.
const SELECT_PAGE: u8 = 0xFF;
/// How the ST7701's form of it starts. That IC takes the standard commands on every page.
const ST7701_PAGE_KEY: [u8; 2] = [0x77, 0x01];

/// Declares each command with its byte, Linux's name for it, and those of the datasheets.
macro_rules! commands {
    ($($name:ident = $byte:literal, $linux:literal, $short:expr;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Dcs {
            $($name = $byte,)*
        }

        const NAMES: &[(Dcs, &str, &[&str])] = &[$((Dcs::$name, $linux, &$short),)*];
    };
}

commands! {
    Nop = 0x00, "NOP", ["NOP"];
    SoftReset = 0x01, "SOFT_RESET", ["SWRESET"];
    SleepIn = 0x10, "ENTER_SLEEP_MODE", ["SLPIN"];
    SleepOut = 0x11, "EXIT_SLEEP_MODE", ["SLPOUT"];
    PartialMode = 0x12, "ENTER_PARTIAL_MODE", ["PTLON"];
    NormalMode = 0x13, "ENTER_NORMAL_MODE", ["NORON"];
    InversionOff = 0x20, "EXIT_INVERT_MODE", ["INVOFF"];
    InversionOn = 0x21, "ENTER_INVERT_MODE", ["INVON"];
    GammaCurve = 0x26, "SET_GAMMA_CURVE", ["GAMSET"];
    DisplayOff = 0x28, "SET_DISPLAY_OFF", ["DISPOFF"];
    DisplayOn = 0x29, "SET_DISPLAY_ON", ["DISPON"];
    ColumnAddress = 0x2A, "SET_COLUMN_ADDRESS", ["CASET"];
    PageAddress = 0x2B, "SET_PAGE_ADDRESS", ["RASET", "PASET"];
    WriteMemory = 0x2C, "WRITE_MEMORY_START", ["RAMWR"];
    PartialRows = 0x30, "SET_PARTIAL_ROWS", ["PTLAR"];
    PartialColumns = 0x31, "SET_PARTIAL_COLUMNS", ["PTLC"];
    TearOff = 0x34, "SET_TEAR_OFF", ["TEOFF"];
    TearOn = 0x35, "SET_TEAR_ON", ["TEON"];
    AddressMode = 0x36, "SET_ADDRESS_MODE", ["MADCTL"];
    IdleOff = 0x38, "EXIT_IDLE_MODE", ["IDMOFF"];
    IdleOn = 0x39, "ENTER_IDLE_MODE", ["IDMON"];
    PixelFormat = 0x3A, "SET_PIXEL_FORMAT", ["COLMOD", "PIXFMT"];
    TearScanline = 0x44, "SET_TEAR_SCANLINE", ["STE"];
    Brightness = 0x51, "SET_DISPLAY_BRIGHTNESS", ["WRDISBV"];
    ControlDisplay = 0x53, "WRITE_CONTROL_DISPLAY", ["WRCTRLD"];
    PowerSave = 0x55, "WRITE_POWER_SAVE", ["WRCABC"];
    MinBrightness = 0x5E, "SET_CABC_MIN_BRIGHTNESS", ["WRCABCMB"];
}

impl Dcs {
    pub const fn byte(self) -> u8 {
        self as u8
    }

    pub fn of(byte: u8) -> Option<Self> {
        NAMES.iter().map(|row| row.0).find(|it| it.byte() == byte)
    }

    /// The command that a library's constant stands for: `SLPOUT`, `LCD_CMD_SLPOUT` or
    /// `MIPI_DCS_EXIT_SLEEP_MODE`.
    pub fn named(name: &str) -> Option<Self> {
        let short = name.trim_start_matches("LCD_").trim_start_matches("CMD_");
        let row = NAMES.iter().find(|(_, linux, others)| {
            name.strip_prefix("MIPI_DCS_") == Some(linux) || others.contains(&short)
        });
        row.map(|row| row.0)
    }

    /// Linux's constant for it: `MIPI_DCS_EXIT_SLEEP_MODE`.
    pub fn linux_name(self) -> String {
        let name = NAMES
            .iter()
            .find(|row| row.0 == self)
            .map_or("", |row| row.1);
        format!("MIPI_DCS_{name}")
    }

    /// This command with its data.
    pub fn with(self, data: &[u8]) -> InitCommand {
        InitCommand::new(self.byte(), data)
    }
}

/// The standard settings that a sequence leaves in the IC.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outcome {
    pub pixel_format: Option<u8>,
    pub address_mode: u8,
    pub is_inverted: bool,
    /// A page is selected on which the standard commands' numbers are the vendor's own registers.
    pub is_on_vendor_page: bool,
    pub is_out_of_sleep: bool,
    pub is_display_on: bool,
}

impl Outcome {
    pub fn of(commands: &[InitCommand]) -> Self {
        let mut outcome = Self::default();
        for page in commands.chunk_by(|_, next| next.command != SELECT_PAGE) {
            outcome.is_on_vendor_page = is_vendor_page(page);
            if !outcome.is_on_vendor_page {
                page.iter().for_each(|command| outcome.apply(command));
            }
        }
        outcome
    }

    fn apply(&mut self, command: &InitCommand) {
        let is_bare = is_surely_bare(command);
        match (Dcs::of(command.command), &command.data[..]) {
            (Some(Dcs::SoftReset), _) if is_bare => *self = Self::default(),
            (Some(Dcs::SleepIn), _) if is_bare => self.is_out_of_sleep = false,
            (Some(Dcs::DisplayOff), _) if is_bare => self.is_display_on = false,
            (Some(Dcs::SleepOut), [] | [0]) => self.is_out_of_sleep = true,
            (Some(Dcs::DisplayOn), [] | [0]) => self.is_display_on = true,
            (Some(Dcs::InversionOff), [] | [0]) => self.is_inverted = false,
            (Some(Dcs::InversionOn), [] | [0]) => self.is_inverted = true,
            (Some(Dcs::AddressMode), [mode, ..]) => self.address_mode = *mode,
            (Some(Dcs::PixelFormat), [format, ..]) => self.pixel_format = Some(*format),
            _ => {}
        }
    }

    /// Whether the IC ends out of sleep, with its display on.
    pub fn wakes(&self) -> bool {
        self.is_out_of_sleep && self.is_display_on
    }

    /// The sentence that says what is missing, unless it [`wakes`](Self::wakes).
    pub fn never_wakes(&self) -> Option<String> {
        let missing = match (self.is_out_of_sleep, self.is_display_on) {
            (true, true) => return None,
            (false, true) => "0x11 (sleep out)",
            (true, false) => "0x29 (display on)",
            (false, false) => "0x11 (sleep out) and 0x29 (display on)",
        };
        Some(format!(
            "the init sequence never wakes the panel: it ends without {missing}"
        ))
    }

    /// The width of the IC's RGB input: as the sequence sets it, or else that of the panel's bus.
    pub fn bits_per_pixel(&self, bus: Option<Bus>) -> Option<u8> {
        let Some(format) = self.pixel_format else {
            return bus.map(Bus::bits_per_pixel);
        };
        match (format >> 4) & 7 {
            5 => Some(16),
            6 => Some(18),
            7 => Some(24),
            _ => None,
        }
    }
}

/// Whether this is a command with no parameter. Vendors pad such a command with a zero, and then
/// only a wait tells it from the write of a register of their own that has the same number.
fn is_surely_bare(command: &InitCommand) -> bool {
    command.data.is_empty() || (command.data == [0] && command.delay_ms > 0)
}

/// Whether these commands start by selecting a page other than 0. If they also wake the panel, the
/// IC has another use for that command, and takes the standard ones.
fn is_vendor_page(commands: &[InitCommand]) -> bool {
    let selects_one = |first: &InitCommand| {
        first.command == SELECT_PAGE
            && first.data.last().is_some_and(|&page| page != 0)
            && !first.data.starts_with(&ST7701_PAGE_KEY)
    };
    let wakes = |it: &InitCommand| {
        matches!(Dcs::of(it.command), Some(Dcs::SleepOut | Dcs::DisplayOn)) && is_surely_bare(it)
    };
    commands.first().is_some_and(selects_one) && !commands.iter().any(wakes)
}
