//! Finds EDIDs in the dumps of `xrandr --verbose`, `edid-decode`, `xxd`, `hexdump -C` and
//! `i2cdump`, and in C arrays. The checksum shows whether a dump was read rightly.

use super::{BLOCK, HEADER};

const MAX_DUMPS: usize = 16;
const MAX_BYTES: usize = 256 * BLOCK;
/// On a line that starts with an offset, whatever follows this many bytes is the same as text.
const BYTES_AFTER_OFFSET: usize = 16;

/// The first line and the bytes of each dump.
pub(super) fn dumps(text: &str) -> Vec<(&str, Vec<u8>)> {
    let mut dumps: Vec<(&str, Vec<u8>)> = Vec::new();
    let mut is_open = false;
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let bytes = bytes_of(line);
        if bytes.starts_with(&HEADER) && dumps.len() < MAX_DUMPS {
            dumps.push((line, Vec::new()));
            is_open = true;
        }
        is_open &= !bytes.is_empty();
        if let Some((_, dump)) = dumps.last_mut().filter(|_| is_open) {
            dump.extend(bytes.into_iter().take(MAX_BYTES - dump.len()));
        }
    }
    // Some tools read an EDID more than once.
    dumps.dedup_by(|(_, later), (_, first)| later.get(..BLOCK) == first.get(..BLOCK));
    dumps
}

/// The bytes that a line starts with, after any offset, log prefix or opening brace.
fn bytes_of(line: &str) -> Vec<u8> {
    let line = line.split("/*").next().unwrap_or_default();
    let prefix = line
        .find('{')
        .filter(|_| line.contains('=') && line.contains("0x"));
    let prefix = prefix.or_else(|| {
        line.match_indices(':')
            .map(|(at, _)| at)
            .find(|&at| is_data(&line[at + 1..]))
    });
    let data = prefix.map_or(line, |at| &line[at + 1..]);
    let mut words = words(data).peekable();
    let mut lengths = words.clone().map(str::len);
    let has_bare_offset = matches!((lengths.next(), lengths.next()), (Some(6..=8), Some(2)));
    words.next_if(|_| has_bare_offset);
    let has_offset = has_bare_offset
        || line
            .trim_start()
            .split(':')
            .next()
            .is_some_and(|first| prefix.is_some() && is_hex(first));
    let bytes = words.map_while(decode).flatten();
    bytes
        .take(if has_offset {
            BYTES_AFTER_OFFSET
        } else {
            MAX_BYTES
        })
        .collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    let is_separator = |c: char| c.is_whitespace() || ",;{}".contains(c);
    text.split(is_separator).filter(|word| !word.is_empty())
}

/// Whether text starts with a space and a few bytes.
fn is_data(text: &str) -> bool {
    let bytes = || words(text).map_while(decode).flatten();
    text.starts_with([' ', '\t']) && bytes().nth(3).is_some()
}

fn is_hex(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn decode(word: &str) -> Option<Vec<u8>> {
    let digits = word
        .strip_prefix("0x")
        .or(word.strip_prefix("0X"))
        .unwrap_or(word);
    if !is_hex(digits) {
        return None;
    }
    let byte = |at: usize| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok();
    (0..digits.len()).step_by(2).map(byte).collect()
}
