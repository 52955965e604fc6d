//! Joins glyphs into words.

use hayro::kurbo::Affine;

use super::ink::Patch;
use crate::sheet::document::{Area, Text};

/// Stands for a character that could not be read, so that its cell is never taken to be blank.
pub(super) const UNKNOWN: char = char::REPLACEMENT_CHARACTER;

/// The widest gap inside a word, as a share of the font's size. A number must not fall apart.
fn widest_gap(word: &str, next: char) -> f32 {
    let is_of_number = |letter: char| letter.is_ascii_digit() || letter == '.';
    if word.ends_with(is_of_number) && is_of_number(next) {
        0.19
    } else {
        0.12
    }
}

/// Which way text runs on the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Right,
    Down,
    Left,
    Up,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Glyph {
    pub letter: char,
    pub direction: Direction,
    /// Where it starts and ends along its direction.
    start: f32,
    end: f32,
    /// Where its baseline lies across its direction. The next line's is greater.
    baseline: f32,
    size: f32,
    pub is_light: bool,
}

impl Glyph {
    /// `transform` takes thousandths of the font's size to the page. Slanted text is a watermark
    /// or a stamp, and gives `None`.
    pub fn place(transform: Affine, advance: f32) -> Option<Self> {
        let [along_x, along_y, up_x, up_y, x, y] = transform.as_coeffs().map(|value| value as f32);
        if along_x.abs().min(along_y.abs()) > 0.05 * along_x.abs().max(along_y.abs()) {
            return None;
        }
        let (direction, start, baseline, size) = match along_x.abs() > along_y.abs() {
            true if along_x > 0.0 => (Direction::Right, x, y, up_y),
            true => (Direction::Left, -x, -y, up_y),
            false if along_y > 0.0 => (Direction::Down, y, -x, up_x),
            false => (Direction::Up, -y, x, up_x),
        };
        let glyph = Self {
            letter: UNKNOWN,
            direction,
            start,
            end: start + advance.max(0.0) * along_x.abs().max(along_y.abs()),
            baseline,
            size: 1000.0 * size.abs(),
            is_light: false,
        };
        (glyph.size > 0.0 && (glyph.end + glyph.baseline + glyph.size).is_finite()).then_some(glyph)
    }

    pub fn of(self, letter: char) -> Self {
        Self {
            letter: plain(letter),
            ..self
        }
    }

    /// The letters of a ligature, each with its share of the width.
    pub fn split(self, letters: &str) -> impl Iterator<Item = Self> {
        let width = (self.end - self.start) / letters.chars().count() as f32;
        let shares = letters.chars().take(8).enumerate();
        shares.map(move |(index, letter)| Self {
            start: self.start + width * index as f32,
            end: self.start + width * (index + 1) as f32,
            ..self.of(letter)
        })
    }

    pub fn area(&self) -> Area {
        let (over, under) = (
            self.baseline - 0.8 * self.size,
            self.baseline + 0.2 * self.size,
        );
        let (left, top, right, bottom) = match self.direction {
            Direction::Right => (self.start, over, self.end, under),
            Direction::Left => (-self.end, -under, -self.start, -over),
            Direction::Down => (-under, self.start, -over, self.end),
            Direction::Up => (over, -self.end, under, -self.start),
        };
        Area {
            left,
            top,
            right,
            bottom,
        }
    }
}

/// The usual form of a full-width character, or of a sign that the Symbol font keeps in the
/// private range.
fn plain(letter: char) -> char {
    const SYMBOLS: [(u32, char); 18] = [
        (0x44, 'Δ'),
        (0x46, 'Φ'),
        (0x57, 'Ω'),
        (0x66, 'φ'),
        (0x6d, 'µ'),
        (0x71, 'θ'),
        (0x74, 'τ'),
        (0x7e, '~'),
        (0xa3, '≤'),
        (0xae, '→'),
        (0xb0, '°'),
        (0xb1, '±'),
        (0xb3, '≥'),
        (0xb4, '×'),
        (0xb7, '•'),
        (0xbe, '-'),
        (0xd7, '·'),
        // Wingdings, into which word processors turn a typed arrow.
        (0xe0, '→'),
    ];
    if letter.is_ascii_graphic() {
        return letter;
    }
    let code = u32::from(letter);
    let shifted = |by: u32| char::from_u32(code - by).unwrap_or(UNKNOWN);
    match code {
        0xff01..=0xff5e => shifted(0xfee0),
        0xf020 | 0xf025 | 0xf028..=0xf03e => shifted(0xf000),
        0xe000..=0xf8ff => {
            let symbol = SYMBOLS.iter().find(|(low, _)| 0xf000 + low == code);
            symbol.map_or(UNKNOWN, |(_, sign)| *sign)
        }
        0xad | 0x2010 | 0x2011 => '-',
        _ if letter.is_whitespace() => ' ',
        _ if letter.is_control() => UNKNOWN,
        _ => letter,
    }
}

/// Glyphs of one size on one baseline, with no gap between them.
struct Run {
    text: String,
    /// The first glyph, stretched to the end of the last.
    extent: Glyph,
    /// How many glyphs were drawn before its last.
    drawn_at: usize,
    /// Whether a space follows.
    is_closed: bool,
}

/// The words that a reader sees, of those that run in `direction`.
pub(super) fn words(glyphs: &[Glyph], patches: &[Patch], direction: Direction) -> Vec<Text> {
    let mut runs = runs(glyphs, patches, direction);
    let mut sizes: Vec<f32> = runs.iter().map(|run| run.extent.size).collect();
    sizes.sort_by(f32::total_cmp);
    // On a page that is full of text, a word far larger than the rest is a watermark.
    if sizes.len() > 60 {
        let largest = (3.0 * sizes[sizes.len() / 2]).max(32.0);
        runs.retain(|run| run.extent.size <= largest);
    }
    let mut runs = joined(runs);
    runs.sort_by_key(|run| run.drawn_at);
    let word = |run: Run| Text {
        area: run.extent.area(),
        text: run.text,
        span: None,
        is_from_picture: false,
    };
    runs.into_iter().map(word).collect()
}

fn runs(glyphs: &[Glyph], patches: &[Patch], direction: Direction) -> Vec<Run> {
    let mut is_left_out = hidden(glyphs, patches, direction);
    leave_out_overprinted(glyphs, &mut is_left_out);
    let mut runs: Vec<Run> = Vec::new();
    for (index, glyph) in glyphs.iter().enumerate() {
        if is_left_out[index] {
            continue;
        }
        let follows = |run: &&mut Run| {
            let gap = (glyph.start - run.extent.end) / glyph.size;
            !run.is_closed
                && (-0.3..widest_gap(&run.text, glyph.letter)).contains(&gap)
                && (glyph.baseline - run.extent.baseline).abs() < 0.08 * glyph.size
                && (glyph.size - run.extent.size).abs() < 0.15 * glyph.size
        };
        match (runs.last_mut().filter(follows), glyph.letter) {
            (Some(run), ' ') => run.is_closed = true,
            (None, ' ') => {}
            (Some(run), letter) => {
                run.text.push(letter);
                run.extent.end = run.extent.end.max(glyph.end);
                run.drawn_at = index;
            }
            (None, letter) => runs.push(Run {
                text: letter.to_string(),
                extent: *glyph,
                drawn_at: index,
                is_closed: false,
            }),
        }
    }
    runs
}

/// For each glyph, whether it runs another way, is too light for its background, or was painted
/// over. Vendors correct a sheet by putting a white box and a new value on the old one.
fn hidden(glyphs: &[Glyph], patches: &[Patch], direction: Direction) -> Vec<bool> {
    const BAND: f32 = 16.0;
    const BANDS: usize = 128;
    const MOST_IN_BAND: usize = 256;
    let band = |y: f32| ((y / BAND) as usize).min(BANDS - 1);
    let mut bands: Vec<Vec<&Patch>> = vec![Vec::new(); BANDS];
    for patch in patches.iter().rev() {
        let crossed = bands.iter_mut().take(band(patch.area.bottom) + 1);
        for near in crossed.skip(band(patch.area.top)) {
            if near.len() < MOST_IN_BAND && (patch.is_opaque || patch.is_dark) {
                near.push(patch);
            }
        }
    }
    let is_hidden = |(index, glyph): (usize, &Glyph)| {
        if glyph.direction != direction {
            return true;
        }
        let area = glyph.area();
        let near = &bands[band(area.middle_y())];
        if near.is_empty() {
            return glyph.is_light;
        }
        let core = area.grown(-0.2 * area.width().min(area.height()));
        let mut later = near.iter().take_while(|patch| patch.after > index);
        let is_background = |patch: &&Patch| patch.is_dark && patch.area.holds_middle_of(area);
        later.any(|patch| patch.is_opaque && patch.area.holds(core))
            || (glyph.is_light && !near.iter().any(is_background))
    };
    glyphs.iter().enumerate().map(is_hidden).collect()
}

/// Some programs make bold text by printing it up to four times, each a little to the side.
fn leave_out_overprinted(glyphs: &[Glyph], is_left_out: &mut [bool]) {
    /// In points. A copy is at most half as far from its original.
    const SQUARE: f32 = 4.0;
    const BUCKETS: usize = 1 << 13;
    const MOST_IN_BUCKET: usize = 32;
    let square = |at: f32| (at / SQUARE) as i16;
    let bucket = |column: i16, row: i16| {
        (column as usize).wrapping_add((row as usize).wrapping_mul(211)) % BUCKETS
    };
    // The glyphs of each square of the page, as a chain from the last to the first.
    let mut last_in_bucket: Vec<Option<u32>> = vec![None; BUCKETS];
    let mut previous: Vec<Option<u32>> = vec![None; glyphs.len()];
    for (index, glyph) in glyphs.iter().enumerate() {
        if is_left_out[index] || glyph.letter == ' ' {
            continue;
        }
        let along = (0.4 * (glyph.end - glyph.start)).min(SQUARE / 2.0);
        let across = (0.15 * glyph.size).min(SQUARE / 2.0);
        let is_original = |other: u32| {
            let other = &glyphs[other as usize];
            other.letter == glyph.letter
                && (other.start - glyph.start).abs() <= along
                && (other.baseline - glyph.baseline).abs() < across
        };
        let has_original = |column: i16, row: i16| {
            let last = last_in_bucket[bucket(column, row)];
            let chain = std::iter::successors(last, |&other| previous[other as usize]);
            chain.take(MOST_IN_BUCKET).any(is_original)
        };
        let mut rows = square(glyph.baseline - across)..=square(glyph.baseline + across);
        let columns = square(glyph.start - along)..=square(glyph.start + along);
        is_left_out[index] =
            rows.any(|row| columns.clone().any(|column| has_original(column, row)));
        let own = bucket(square(glyph.start), square(glyph.baseline));
        previous[index] = last_in_bucket[own].replace(index as u32);
    }
}

/// Joins runs that touch: a subscript to its symbol, and the pieces of a word drawn out of order.
fn joined(mut runs: Vec<Run>) -> Vec<Run> {
    const MOST_OPEN: usize = 512;
    runs.sort_by(|a, b| a.extent.start.total_cmp(&b.extent.start));
    let mut words: Vec<Run> = Vec::new();
    // The words that end near enough to the next run's start to be continued.
    let mut open: Vec<usize> = Vec::new();
    for run in runs {
        open.retain(|&at| words[at].extent.end + words[at].extent.size > run.extent.start);
        open.truncate(MOST_OPEN);
        let continued = open
            .iter()
            .find_map(|&at| Some((at, continuation(&words[at], &run)?)));
        let at = match continued {
            Some((at, text)) => {
                let word = &mut words[at];
                word.text += &text;
                word.extent.end = word.extent.end.max(run.extent.end);
                word.is_closed = run.is_closed;
                at
            }
            None => {
                words.push(run);
                open.push(words.len() - 1);
                words.len() - 1
            }
        };
        if words[at].is_closed {
            open.retain(|&other| other != at);
        }
    }
    words
}

/// The text that `next` adds to `word`, if it is part of it.
fn continuation(word: &Run, next: &Run) -> Option<String> {
    const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    let (first, second) = (&word.extent, &next.extent);
    let size = first.size.max(second.size);
    let gap = (second.start - first.end) / size;
    let drop = (second.baseline - first.baseline) / size;
    let widest = widest_gap(&word.text, next.text.chars().next()?);
    // A subscript stands a little apart.
    let widest = if second.size < first.size {
        widest.max(0.17)
    } else {
        widest
    };
    if !(-0.3..widest).contains(&gap) || drop.abs() > 0.55 {
        return None;
    }
    let is_smaller = second.size < 0.85 * first.size;
    let follows_digit = word.text.ends_with(|letter: char| letter.is_ascii_digit());
    // A footnote's number must never become a digit of the value before it.
    if drop < -0.15 && is_smaller {
        let raised = |letter: char| match letter {
            'o' | 'O' | '°' => Some('°'),
            _ if follows_digit => None,
            _ => RAISED_DIGITS.chars().nth(letter.to_digit(10)? as usize),
        };
        return next.text.chars().map(raised).collect();
    }
    let is_digit = next
        .text
        .starts_with(|letter: char| letter.is_ascii_digit());
    let is_level = drop.abs() < 0.15;
    let is_part = if follows_digit && is_digit {
        is_level && !is_smaller
    } else {
        is_level || second.size < 0.95 * first.size || first.size < 0.85 * second.size
    };
    is_part.then(|| next.text.clone())
}
