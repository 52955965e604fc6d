//! Reads a file in any encoding that editors save.

mod inherit;
mod legacy;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use self::inherit::Inherited;
use self::legacy::{CodePage, PLACEHOLDERS};
use super::{At, outline};
use crate::{Diagnostic, Error, Location};

/// No file that is read may be larger.
pub const MAX_FILE_BYTES: u64 = 4 << 20;

/// The text of a file, with LF line ends and plain spaces.
#[derive(Clone, Debug)]
pub struct Source {
    /// What diagnostics call it.
    pub name: String,
    pub text: String,
    /// The code page of a file of which only the ASCII characters could be read.
    undecoded: Option<CodePage>,
    inherited: Vec<Inherited>,
}

fn refuse(name: &str, why: &str, hint: &str) -> Error {
    Error::input(Diagnostic::error(format!("{name} {why}")).hint(hint))
}

impl Source {
    /// Text that needs no decoding.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            undecoded: None,
            inherited: Vec::new(),
        }
    }

    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::decode(&path.display().to_string(), Self::read_bytes(path)?)
    }

    /// The bytes of a file that is within the size limit.
    pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
        let mut bytes: Vec<u8> = Vec::with_capacity(32 << 10);
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|error| {
                Error::input(Diagnostic::error(format!(
                    "cannot read {}: {error}",
                    path.display()
                )))
            })?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(refuse(
                &path.display().to_string(),
                "is larger than 4 MiB",
                "check that this is the file you meant",
            ));
        }
        Ok(bytes)
    }

    /// The name of the code page that these bytes seem to be in, such as `GBK` or `Shift_JIS`.
    /// `None` for those that [`decode`](Self::decode) reads in full, and for binary files.
    pub fn suspected_encoding(bytes: &[u8]) -> Option<&'static str> {
        let is_legacy_text = str::from_utf8(bytes).is_err() && !bytes.contains(&0);
        CodePage::suspect(is_legacy_text.then_some(bytes)?).map(CodePage::name)
    }

    /// Decodes UTF-8, UTF-16, UTF-32 or Windows-1252. Of a file in another code page it reads the
    /// ASCII characters, and [`encoding_warning`](Self::encoding_warning) then says so.
    pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Self, Error> {
        if bytes.starts_with(b"%PDF-") {
            return Err(refuse(
                name,
                "is a PDF",
                "`panel-gen import FILE.pdf` makes a datasheet file from it",
            ));
        }
        let mut undecoded = None;
        let text = match bytes.as_slice() {
            [0xFF, 0xFE, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
            [0, 0, 0xFE, 0xFF, ..] => utf32(&bytes, u32::from_be_bytes),
            [0xFF, 0xFE, ..] | [1..=255, 0, _, 0, ..] => utf16(&bytes, u16::from_le_bytes),
            [0xFE, 0xFF, ..] | [0, 1..=255, 0, ..] => utf16(&bytes, u16::from_be_bytes),
            _ => Some(String::from_utf8(bytes).unwrap_or_else(|error| {
                undecoded = CodePage::suspect(error.as_bytes());
                match undecoded {
                    Some(code_page) => code_page.ascii_only(error.as_bytes()),
                    None => legacy::windows_1252(error.as_bytes()),
                }
            })),
        };
        let Some(text) = text.filter(|text| !text.contains('\0')).map(plain) else {
            return Err(refuse(
                name,
                "is not text, or is cut in the middle of a character",
                "save it as plain text, in UTF-8",
            ));
        };
        if text.trim().is_empty() {
            return Err(refuse(
                name,
                "is empty",
                "`panel-gen new FILE` writes a datasheet to start from",
            ));
        }
        Ok(Self {
            undecoded,
            ..Self::new(name, text)
        })
    }

    /// Points at the first character that could not be decoded, and names the file's encoding. It
    /// is `None` if all such characters stand in lines of comment, where nothing is lost.
    pub fn encoding_warning(&self) -> Option<Diagnostic> {
        let encoding = self.undecoded?.name();
        let mut line_start = 0;
        let at = self.text.split_inclusive('\n').find_map(|line| {
            let start = line_start;
            line_start += line.len();
            let column = line.find(|character| PLACEHOLDERS.contains(&character))?;
            (!line.trim_start().starts_with("//")).then_some(start + column)
        })?;
        let warning = Diagnostic::warning(format!(
            "{} seems to be in the encoding {encoding}, so only its ASCII characters are read",
            self.name
        ));
        let hint = format!("save it as UTF-8, or convert it with `iconv -f {encoding} -t UTF-8`");
        Some(warning.at(self, at..at + 1).hint(hint))
    }

    /// The place of a RON value, or of the nearest one around it that the file has.
    pub fn locate(&self, at: At) -> Location {
        Location::new(self, outline::find(&self.text, at))
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks::<2>() else {
        return None;
    };
    char::decode_utf16(units.iter().copied().map(unit))
        .map(Result::ok)
        .collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks::<4>() else {
        return None;
    };
    units
        .iter()
        .copied()
        .map(unit)
        .map(char::from_u32)
        .collect()
}

/// Removes what cannot be seen in an editor: byte-order marks, CRs, special spaces, DOS's end mark.
fn plain(mut text: String) -> String {
    if text.contains('\r') {
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
    }
    text.truncate(text.trim_end_matches('\x1a').len());
    if text.is_ascii() {
        return text;
    }
    text.chars()
        .filter(|c| !matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{ad}'))
        .map(|c| {
            if !c.is_ascii() && c.is_whitespace() {
                ' '
            } else {
                c
            }
        })
        .collect()
}
