//! The statements that power, reset, initialise and light a panel, on GPIOs or on an expander.

use panel_core::InitBus;
use panel_spec::board::{Expander, ExpanderChip, Gpio};
use panel_spec::sheet::Step;
use panel_spec::{Diagnostic, Resolved};
use serde::Serialize;

use super::{BACKLIGHT_PIN, ENABLE_PIN, INIT_PINS, RESET_MS, RESET_PIN, boolean};
use crate::consumers::common::esp32::sequence;
use crate::page::Page;

#[derive(Default, Serialize)]
pub(super) struct Start {
    constants: Vec<String>,
    /// The statements on either side of those that start the signals.
    before: Vec<String>,
    after: Vec<String>,
    waits: bool,
    own_pins: bool,
    has_expander: bool,
    /// Whether the module shifts the sequence out on GPIOs.
    sends_itself: bool,
    has_select: bool,
    needs_dc: bool,
}

struct Script<'a> {
    panel: &'a Resolved,
    start: Start,
    statements: Vec<String>,
    /// Of the expander's lines.
    levels: u16,
}

impl Start {
    pub fn new(page: &mut Page<'_>) -> Result<Self, Diagnostic> {
        let panel = page.panel;
        let mut script = Script {
            panel,
            start: Self::default(),
            statements: Vec::new(),
            levels: 0,
        };
        script.open_expander();
        script.drive(
            ENABLE_PIN,
            script.gpio(|it| it.enable),
            script.line(|it| it.enable),
            true,
        );
        script.reset();
        if panel.init.is_some() && !script.send()? {
            page.must(
                "Send INIT_SEQUENCE before you call start(): the board gives no pins for it.",
            );
        }
        script.start.before = std::mem::take(&mut script.statements);
        script.light();
        if script.start.has_expander {
            script.statements.push("i2c.deinit()".to_owned());
        }
        Ok(Self {
            after: script.statements,
            ..script.start
        })
    }
}

/// The register of the outputs, that of the directions, and their width in bytes. The CH422G has an
/// address for each in place of that.
fn registers(chip: ExpanderChip) -> Option<(u8, u8, usize)> {
    match chip {
        ExpanderChip::Pca9554 => Some((0x01, 0x03, 1)),
        ExpanderChip::Xl9535 => Some((0x02, 0x06, 2)),
        ExpanderChip::Pi4ioe5v6408 => Some((0x05, 0x03, 1)),
        ExpanderChip::Ch422g => None,
    }
}

/// Its lines also float until their bits here are cleared.
const PI4IOE_HIGH_IMPEDANCE: u8 = 0x07;
const CH422G_MODE: u8 = 0x24;
const CH422G_OUTPUTS_ON: u8 = 0x01;
/// Of lines 0 to 7, and of 8 to 11.
const CH422G_OUTPUTS: [u8; 2] = [0x38, 0x23];

impl<'a> Script<'a> {
    fn expander(&self) -> Option<&'a Expander> {
        self.panel.board.expander.as_ref()
    }

    fn gpio(&self, field: fn(&Gpio) -> Option<u8>) -> Option<u8> {
        field(self.panel.gpio.as_ref()?)
    }

    fn line(&self, field: fn(&Expander) -> Option<u8>) -> Option<u8> {
        field(self.expander()?)
    }

    fn name_pin(&mut self, name: &str, pin: u8) {
        let constant = format!("{name} = pin.GPIO{pin}");
        if !self.start.constants.contains(&constant) {
            self.start.constants.push(constant);
        }
        self.start.own_pins = true;
    }

    fn wait(&mut self, name: &str, ms: u32) {
        if ms > 0 {
            self.start.constants.push(format!("{name} = {ms}"));
            self.statements.push(format!("time.sleep({name} / 1000)"));
            self.start.waits = true;
        }
    }

    fn write(&mut self, address: u8, bytes: &[u8], what: &str) {
        let bytes = crate::text::hex_bytes(&[&[address], bytes].concat());
        self.statements
            .push(format!("_write(i2c, {bytes})  # {what}"));
    }

    fn write_levels(&mut self, expander: &Expander, what: &str) {
        let levels = self.levels.to_le_bytes();
        match expander.address.zip(registers(expander.chip)) {
            Some((address, (outputs, _, width))) => {
                self.write(address, &[&[outputs], &levels[..width]].concat(), what)
            }
            None => {
                let ports = 1 + usize::from(expander.lines().any(|(_, line)| line >= 8));
                for (address, levels) in CH422G_OUTPUTS.into_iter().zip(levels).take(ports) {
                    self.write(address, &[levels], what);
                }
            }
        }
    }

    /// The lines get their levels before they become outputs.
    fn open_expander(&mut self) {
        let Some(expander) = self.expander() else {
            return;
        };
        self.start.has_expander = true;
        self.statements.push(format!(
            "i2c = busio.I2C(pin.GPIO{}, pin.GPIO{})",
            expander.scl, expander.sda
        ));
        let mask = |mask: u16, line: u8| mask | 1 << line;
        self.levels = [expander.power, expander.init_select]
            .into_iter()
            .flatten()
            .fold(0, mask);
        self.write_levels(
            expander,
            &format!("the {}'s first levels", expander.chip.name()),
        );
        let inputs = !expander.lines().map(|(_, line)| line).fold(0, mask);
        match expander.address.zip(registers(expander.chip)) {
            // A set bit makes its line an output, unlike those of the others.
            Some((address, (_, directions, _))) if expander.chip == ExpanderChip::Pi4ioe5v6408 => {
                let [inputs, _] = inputs.to_le_bytes();
                self.write(address, &[directions, !inputs], "its outputs");
                self.write(address, &[PI4IOE_HIGH_IMPEDANCE, inputs], "their drivers");
            }
            Some((address, (_, directions, width))) => {
                self.write(
                    address,
                    &[&[directions], &inputs.to_le_bytes()[..width]].concat(),
                    "its outputs",
                );
            }
            None => self.write(CH422G_MODE, &[CH422G_OUTPUTS_ON], "its outputs"),
        }
    }

    fn drive(&mut self, name: &str, pin: Option<u8>, line: Option<u8>, level: bool) {
        if let Some(pin) = pin {
            self.name_pin(name, pin);
            self.statements
                .push(format!("_drive({name}, {})", boolean(level)));
        }
        let Some((expander, line)) = self.expander().zip(line) else {
            return;
        };
        if (self.levels >> line & 1 == 1) != level {
            self.levels ^= 1 << line;
            let field = name
                .trim_end_matches("_PIN")
                .to_ascii_lowercase()
                .replace('_', " ");
            self.write_levels(
                expander,
                &format!("{field} {}", if level { "high" } else { "low" }),
            );
        }
    }

    /// The pulse and the wait are at least those that CircuitPython itself makes.
    fn reset(&mut self) {
        let panel = self.panel;
        let (pin, line) = (self.gpio(|it| it.reset), self.line(|it| it.reset));
        let mut wait_ms = panel
            .init
            .as_ref()
            .map_or(0, |init| sequence::first_wait_ms(panel, init));
        if pin.or(line).is_some() {
            let rises = panel
                .power
                .on
                .iter()
                .map(|wait| &wait.action)
                .filter(|step| matches!(step, Step::High(_)));
            let low_ms = rises.map(|step| sequence::wait_before_ms(panel, step));
            self.drive(RESET_PIN, pin, line, false);
            self.wait("RESET_LOW_MS", low_ms.fold(RESET_MS.0.into(), u32::max));
            self.drive(RESET_PIN, pin, line, true);
            wait_ms = wait_ms.max(RESET_MS.1.into());
        }
        self.wait("FIRST_WAIT_MS", wait_ms);
    }

    /// Whether the board has a bus for the sequence.
    fn send(&mut self) -> Result<bool, Diagnostic> {
        let needs_dc = self
            .panel
            .init
            .as_ref()
            .is_some_and(|init| init.bus == InitBus::Spi4Wire);
        if let Some(expander) = self.expander().filter(|it| it.init_clock.is_some()) {
            let call = Some(expander)
                .filter(|_| !needs_dc)
                .and_then(|it| self.expander_call(it));
            self.statements.extend(call.ok_or_else(|| {
                Diagnostic::error(
                    "through an expander, CircuitPython sends only on 3-wire SPI, with the chip \
                     select, the clock and the data in one register",
                )
            })?);
            return Ok(true);
        }
        let dc = self.gpio(|it| it.init_dc).filter(|_| needs_dc);
        let pins = [
            self.gpio(|it| it.init_select),
            self.gpio(|it| it.init_clock),
            self.gpio(|it| it.init_data),
            dc,
        ];
        if pins[1].and(pins[2]).is_none() || (needs_dc && dc.is_none()) {
            return Ok(false);
        }
        for (name, pin) in INIT_PINS.into_iter().zip(pins) {
            pin.into_iter().for_each(|pin| self.name_pin(name, pin));
        }
        let start = &mut self.start;
        (start.sends_itself, start.waits) = (true, true);
        (start.has_select, start.needs_dc) = (pins[0].is_some(), needs_dc);
        let select = self.line(|it| it.init_select);
        self.drive(INIT_PINS[0], None, select, false);
        self.statements.push("_send(INIT_SEQUENCE)".to_owned());
        self.drive(INIT_PINS[0], None, select, true);
        Ok(true)
    }

    fn expander_call(&self, expander: &Expander) -> Option<Vec<String>> {
        let (outputs, _, width) = registers(expander.chip)?;
        let arguments = [
            "i2c".to_owned(),
            "INIT_SEQUENCE".to_owned(),
            "i2c_init_sequence=b\"\"".to_owned(),
            format!("i2c_address=0x{:02X}", expander.address?),
            format!("gpio_address={outputs}"),
            format!("gpio_data_len={width}"),
            format!("gpio_data=0x{:02X}", self.levels),
            format!("cs_bit={}", expander.init_select?),
            format!("mosi_bit={}", expander.init_data?),
            format!("clk_bit={}", expander.init_clock?),
            "reset_bit=None".to_owned(),
        ];
        let mut lines = vec!["dotclockframebuffer.ioexpander_send_init_sequence(".to_owned()];
        lines.extend(arguments.map(|argument| format!("    {argument},")));
        lines.push(")".to_owned());
        Some(lines)
    }

    fn light(&mut self) {
        let panel = self.panel;
        let (pin, line) = (self.gpio(|it| it.backlight), self.line(|it| it.backlight));
        if pin.or(line).is_some() {
            self.wait(
                "BACKLIGHT_WAIT_MS",
                sequence::wait_before_ms(panel, &Step::Backlight),
            );
            self.drive(BACKLIGHT_PIN, pin, line, !panel.is_backlight_active_low());
        }
    }
}
