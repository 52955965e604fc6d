//! What a driver IC's registers say about the picture, as `datasheets/chips/` writes it.

use panel_datasheets::CHIPS;
use serde::Deserialize;

use crate::init::{Init, InitCommand};
use crate::text::from_str;
use crate::{Diagnostic, Error};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Chip {
    /// Its name, and then other spellings.
    pub names: Vec<String>,
    /// Commands, with their data but for one last byte, that show a sequence to be for this chip.
    #[serde(default)]
    signs: Vec<Vec<u8>>,
    /// Those that show it to be for another chip with the same signs.
    #[serde(default)]
    counter_signs: Vec<Vec<u8>>,
    /// The command that returns every register to its reset value.
    pub(crate) software_reset: u8,
    /// It shows a picture once it is out of sleep.
    #[serde(default)]
    pub lacks_display_on: bool,
    bank_select: Option<BankSelect>,
    pub(crate) registers: Vec<Register>,
}

/// A command whose data is the prefix and then a bank's number.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct BankSelect {
    command: u8,
    prefix: Vec<u8>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Register {
    pub name: String,
    /// Absent for one that every bank has.
    pub bank: Option<u8>,
    pub command: u8,
    /// Empty if it is not known. The register is then judged only where a command sets it.
    #[serde(default)]
    pub reset: Vec<u8>,
    pub settings: Vec<Setting>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Setting {
    pub of: Subject,
    /// The value is this plus the fields.
    #[serde(default)]
    base: u32,
    pub fields: Vec<Field>,
    /// Each code that the chip defines, with its value, or once for each of several. Empty where
    /// the fields are the value.
    #[serde(default)]
    codes: Vec<(u32, u32)>,
    pub when: Option<Condition>,
    /// Whether a contradiction is an error.
    #[serde(default)]
    pub fatal: bool,
    /// A value that is too large by no more than this is only a warning.
    #[serde(default)]
    pub tolerated_excess: u32,
    /// The fields count in steps of this, and what is left over is in bits that are not read here.
    pub step: Option<u32>,
    pub hint: String,
}

/// What a setting is held against. Those that are true or false have the value 1 or 0.
#[derive(Clone, Copy, Debug, Deserialize)]
pub(crate) enum Subject {
    Lines,
    Lanes,
    VBackPorch,
    VFrontPorch,
    HBackPorch,
    SyncMode,
    HsyncHigh,
    VsyncHigh,
    DeLow,
    FallingEdge,
    BitsPerPixel,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Field {
    pub byte: usize,
    mask: u8,
    times: Option<u32>,
    when: Option<Condition>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Condition {
    byte: usize,
    mask: u8,
    is: u32,
}

fn bits(bytes: &[u8], byte: usize, mask: u8) -> u32 {
    let masked = bytes.get(byte).map_or(0, |byte| byte & mask);
    u32::from(masked) >> mask.trailing_zeros()
}

impl Condition {
    pub fn holds(self, bytes: &[u8]) -> bool {
        bits(bytes, self.byte, self.mask) == self.is
    }
}

impl Setting {
    /// Its value in a register that holds these bytes. `None` for a code that is not defined.
    pub fn value(&self, bytes: &[u8]) -> Option<u32> {
        self.values(bytes).first().copied()
    }

    /// The same, with every value of a code that stands for several.
    pub fn values(&self, bytes: &[u8]) -> Vec<u32> {
        let mut sum = self.base;
        for field in &self.fields {
            if field.when.is_none_or(|when| when.holds(bytes)) {
                sum += bits(bytes, field.byte, field.mask) * field.times.unwrap_or(1);
            }
        }
        if self.codes.is_empty() {
            return vec![sum];
        }
        let defined = self.codes.iter().filter(|(code, _)| *code == sum);
        defined.map(|&(_, value)| value).collect()
    }
}

impl Chip {
    /// The chip that a sequence names. If it names none, the one whose signs it has.
    pub fn of(init: &Init) -> Result<Option<Self>, Error> {
        for file in CHIPS {
            let chip: Self = from_str(file.text).map_err(|stop| {
                Error::input(Diagnostic::error(format!("{}: {}", file.path, stop.code)))
            })?;
            let is_meant = match &init.chip {
                Some(name) => chip.is_called(name),
                None => chip.is_shown_by(&init.commands),
            };
            if is_meant {
                return Ok(Some(chip));
            }
        }
        Ok(None)
    }

    /// The index of a command whose data ends in the data of a bank select, and that select's byte.
    pub fn lost_bank_select(commands: &[InitCommand]) -> Option<(usize, u8)> {
        let mut chips = CHIPS
            .iter()
            .filter_map(|file| from_str::<Self>(file.text).ok());
        chips.find_map(|chip| {
            let select = chip.bank_select.as_ref()?;
            let has_lost_one = |it: &InitCommand| {
                let before_bank = it.data.split_last().map_or(&[][..], |(_, rest)| rest);
                before_bank.ends_with(&select.prefix) && chip.bank(it).is_none()
            };
            let is_meant = !select.prefix.is_empty() && chip.is_shown_by(commands);
            let index = commands
                .iter()
                .position(has_lost_one)
                .filter(|_| is_meant)?;
            Some((index, select.command))
        })
    }

    fn is_shown_by(&self, commands: &[InitCommand]) -> bool {
        let is_sent = |sign: &Vec<u8>| {
            commands.iter().any(|it| {
                let data = sign.strip_prefix(&[it.command]);
                let rest = data.and_then(|data| it.data.strip_prefix(data));
                rest.is_some_and(|rest| rest.len() <= 1)
            })
        };
        self.signs.iter().any(is_sent) && !self.counter_signs.iter().any(is_sent)
    }

    /// A maker's name or an ordering suffix may stand beside the chip's: `Sitronix ST7701SN-G5`.
    fn is_called(&self, name: &str) -> bool {
        let name = name.to_ascii_uppercase();
        self.names.iter().any(|known| name.contains(known))
    }

    /// The bank that a command selects, if it selects one.
    pub(crate) fn bank(&self, command: &InitCommand) -> Option<u8> {
        let select = self.bank_select.as_ref()?;
        let rest = command.data.strip_prefix(&select.prefix[..])?;
        rest.first()
            .copied()
            .filter(|_| command.command == select.command)
    }
}
