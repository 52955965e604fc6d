//! Files that are not Unicode. Windows-1252 is decoded. The other code pages need large tables,
//! which the macro should not compile, so they are only recognised and named.

use std::ops::RangeInclusive;

/// Windows-1252's 0x80 to 0x9F. The rest of that code page is Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// The signs beyond ASCII that Western datasheets use.
const WESTERN_SIGNS: &str = "\u{a0}\u{ad}°±µ×÷²³¹¼½¾·•–—‘’‚“”„«»…®©™€£§ºª´";

/// A character that cannot be decoded becomes the first of these private-use characters, plus its
/// code. Two names that differ in the file then still differ in the text.
pub(super) const PLACEHOLDERS: RangeInclusive<char> = '\u{f0000}'..='\u{fffff}';

/// A code page that is recognised, but not decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CodePage {
    Gbk,
    Big5,
    ShiftJis,
    EucKr,
    Windows1251,
}

impl CodePage {
    /// Its name in the WHATWG Encoding Standard.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gbk => "GBK",
            Self::Big5 => "Big5",
            Self::ShiftJis => "Shift_JIS",
            Self::EucKr => "EUC-KR",
            Self::Windows1251 => "windows-1251",
        }
    }

    /// The code page of bytes that are not UTF-8, unless they make sense as Windows-1252.
    pub fn suspect(bytes: &[u8]) -> Option<Self> {
        let foreign_lines = lines(bytes).filter(|line| utf8_line(line).is_none());
        let bytes = &foreign_lines.collect::<Vec<_>>().concat();
        let runs: Vec<&[u8]> = bytes
            .split(u8::is_ascii)
            .filter(|run| !run.is_empty())
            .collect();
        // One byte alone proves nothing: it may be any Western sign, such as the `ƒ` of `ƒclk`.
        let long_runs = || runs.iter().filter(|run| run.len() > 1);
        let odd_runs = long_runs().filter(|run| !is_western(run)).count();
        let has_two_katakana = bytes.windows(3).any(|at| matches!(at, [0x83, _, 0x83]));
        let looks_garbled = has_two_katakana || odd_runs * 3 >= long_runs().count().max(1);
        let double_byte = looks_garbled.then(|| Self::double_byte(bytes)).flatten();
        // Western words never have this many accented letters in a row.
        let is_cyrillic_word = |run: &&&[u8]| {
            run.len() >= 4 && run.iter().all(|&byte| byte >= 0xC0) && !is_repeated(run)
        };
        let cyrillic_words = runs.iter().filter(is_cyrillic_word).count();
        double_byte.or((cyrillic_words >= 2).then_some(Self::Windows1251))
    }

    /// Tells the East Asian code pages apart by where each keeps its common characters.
    fn double_byte(bytes: &[u8]) -> Option<Self> {
        let mostly = |pairs: &[[u8; 2]], test: fn(&[u8; 2]) -> bool, one_in: usize| {
            pairs.iter().filter(|pair| test(pair)).count() * one_in > pairs.len()
        };
        let japanese = Self::ShiftJis.pairs(bytes);
        if japanese.is_some_and(|pairs| mostly(&pairs, |[first, _]| *first < 0xA0, 2)) {
            return Some(Self::ShiftJis);
        }
        let pairs = Self::Gbk.pairs(bytes)?;
        // Everyday GBK has no ASCII second byte, and Korean has no first byte above 0xC8.
        Some(if mostly(&pairs, |[_, second]| second.is_ascii(), 5) {
            Self::Big5
        } else if pairs.len() >= 12
            && pairs.iter().all(|[first, _]| *first <= 0xC8)
            && mostly(&pairs, |[first, _]| *first >= 0xB0, 2)
        {
            Self::EucKr
        } else {
            Self::Gbk
        })
    }

    /// Splits bytes into characters of one or two bytes. One that is cut short has only its first.
    fn characters(self, mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
        std::iter::from_fn(move || {
            let length = match *bytes {
                [] => return None,
                [first, 0x40..=0xFE, ..] if self.starts_a_pair(first) => 2,
                _ => 1,
            };
            let (character, rest) = bytes.split_at(length);
            bytes = rest;
            Some(character)
        })
    }

    fn starts_a_pair(self, byte: u8) -> bool {
        match self {
            Self::Gbk | Self::Big5 | Self::EucKr => matches!(byte, 0x81..=0xFE),
            Self::ShiftJis => matches!(byte, 0x81..=0x9F | 0xE0..=0xFC),
            Self::Windows1251 => false,
        }
    }

    /// The two-byte characters. `None` if one lacks its second byte, which rules the code page out.
    fn pairs(self, bytes: &[u8]) -> Option<Vec<[u8; 2]>> {
        let mut pairs = Vec::new();
        for character in self.characters(bytes) {
            match *character {
                [first, second] => pairs.push([first, second]),
                [first] if self.starts_a_pair(first) => return None,
                _ => {}
            }
        }
        Some(pairs)
    }

    /// The ASCII text, with a placeholder for each other character. A second byte that looks like a
    /// backslash goes with its character, and so cannot escape a quote.
    pub fn ascii_only(self, bytes: &[u8]) -> String {
        let placeholder = |code: u16| {
            char::from_u32(u32::from(*PLACEHOLDERS.start()) + u32::from(code)).unwrap_or_default()
        };
        let decode = |character: &[u8]| match *character {
            [first, second] => placeholder(u16::from_be_bytes([first, second])),
            [byte] if byte.is_ascii() => char::from(byte),
            // Windows-1251 has the same dashes, quotes and signs as Windows-1252.
            [byte] if self == Self::Windows1251 && byte < 0xC0 && is_sign(byte) => western(byte),
            _ => placeholder(character[0].into()),
        };
        let mut text = String::with_capacity(bytes.len());
        for line in lines(bytes) {
            match utf8_line(line) {
                Some(line) => text.push_str(line),
                None => text.extend(self.characters(line).map(decode)),
            }
        }
        text
    }
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n')
}

/// A line that is in UTF-8, as part of a file may be. Some GBK is valid UTF-8 by chance, and then
/// gives rare letters from U+0100 to U+07FF.
fn utf8_line(line: &[u8]) -> Option<&str> {
    let is_by_chance = |c: char| ('\u{100}'..='\u{7ff}').contains(&c) && !"μΩ".contains(c);
    str::from_utf8(line)
        .ok()
        .filter(|line| !line.contains(is_by_chance))
}

fn western(byte: u8) -> char {
    match byte {
        0x80..=0x9F => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    }
}

fn is_sign(byte: u8) -> bool {
    WESTERN_SIGNS.contains(western(byte))
}

fn is_repeated(run: &[u8]) -> bool {
    run.iter().all(|&byte| byte == run[0])
}

/// Whether a run of bytes beyond ASCII reads as Western text: `µ`, `±½`, the `öß` of `größe`, a
/// line of dashes, or a character that was added to the file in UTF-8.
fn is_western(run: &[u8]) -> bool {
    let is_letter = |byte: u8| byte >= 0xC0 || "ŠŒŽšœžŸ".contains(western(byte));
    let is_known = |&byte: &u8| is_letter(byte) || is_sign(byte);
    let is_short = run.len() <= 3 || is_repeated(run);
    let is_word = run.iter().all(|&byte| is_letter(byte))
        && run[1..].iter().all(|&byte| western(byte).is_lowercase());
    str::from_utf8(run).is_ok() || is_word || (is_short && run.iter().all(is_known))
}

/// Runs that are valid UTF-8 stay so, since a file may have been edited in both encodings.
pub(super) fn windows_1252(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(western));
    }
    text
}

#[cfg(test)]
mod tests {
    use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

    use super::*;

    #[test]
    fn each_code_page_is_named() {
        for (encoding, text) in [
            (GBK, "天马微电子"),
            (GBK, "像素时钟, 行周期 and 场同步"),
            (GBK, "—"),
            (GBK, "25℃, 10 μs"),
            (BIG5, "友達光電股份有限公司"),
            (SHIFT_JIS, "シャープ"),
            (SHIFT_JIS, "ドット"),
            (SHIFT_JIS, "水平表示期間"),
            (EUC_KR, "엘지디스플레이 액정 표시 장치 사양서"),
            (WINDOWS_1251, "Тактовая частота, период строки"),
        ] {
            let line = format!("name: \"{text}\",");
            let suspect = CodePage::suspect(&encoding.encode(&line).0);
            assert_eq!(suspect.map(CodePage::name), Some(encoding.name()), "{text}");
        }
    }

    #[test]
    fn western_text_is_not_suspected() {
        for text in [
            "10 µs",
            "25\u{a0}°C ±½",
            "Größe, GRÖSSE, Maße, äöüß",
            "resolução, tensões",
            "«\u{a0}écran\u{a0}» “été”",
            "————",
            "cd/m², 800×480",
            "¡Atención! ¿Señal?",
            "päällä, þýðing",
            "Ø3 mm, 5‰",
            "ƒclk",
        ] {
            let line = format!("name: \"{text}\",");
            let bytes = WINDOWS_1252.encode(&line).0;
            assert_eq!(CodePage::suspect(&bytes), None, "{text}");
            assert_eq!(windows_1252(&bytes), line);
        }
    }

    #[test]
    fn a_second_byte_is_no_backslash_and_names_stay_distinct() {
        let text = |word| CodePage::ShiftJis.ascii_only(&SHIFT_JIS.encode(word).0);
        assert!(SHIFT_JIS.encode("表").0.ends_with(b"\\"));
        assert_eq!(text("表").chars().count(), 1);
        assert_ne!(text("表"), text("能"));
    }
}
