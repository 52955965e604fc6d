//! Reads each number of a table in several ways, and keeps it only if they agree.

use super::phrases::Phrase;
use super::tesseract::{self, Exposure, Word};
use crate::sheet::document::Area;
use crate::sheet::table::wording;
use crate::sheet::vocabulary::sections::of_pictures::TELLING;

/// Every phrase is read in the first way, and a cell in the next ones while it is in doubt.
const EXPOSURES: [Exposure; 6] = [
    Exposure::new(205, 1.0),
    Exposure::new(245, 0.8),
    Exposure::new(165, 1.2),
    Exposure::new(255, 1.1),
    Exposure::new(180, 0.9),
    Exposure::new(150, 1.0),
];
/// tesseract's confidence, of 100, in a word that it has probably read rightly.
const SURE: f32 = 80.0;
const UNKNOWN: char = char::REPLACEMENT_CHARACTER;

/// The words of each phrase. A number that stays in doubt, and a cell's ink that gave no word,
/// have the sign of an unknown character.
pub(super) fn read(phrases: &[Phrase]) -> Result<Vec<Vec<Word>>, String> {
    let first = tesseract::read(&phrases.iter().collect::<Vec<_>>(), EXPOSURES[0])?;
    let last_table = phrases.iter().filter_map(|phrase| phrase.table).max();
    let tables: Vec<usize> = (0..=last_table.unwrap_or(0))
        .filter(|&table| is_legible(table, phrases, &first) && matters(table, phrases, &first))
        .collect();
    // Numbers that are set side by side run together, so a plain word goes between them.
    let is_plain = |words: &[Word]| {
        let text = joined(words);
        confidence(words) >= SURE && text.len() >= 3 && text.chars().all(char::is_alphabetic)
    };
    let plain = phrases
        .iter()
        .zip(&first)
        .filter(|(phrase, words)| phrase.table.is_some() && is_plain(words));
    let spacer = plain
        .map(|(phrase, _)| phrase)
        .min_by_key(|phrase| phrase.pixels.width());
    let mut ballots: Vec<Ballot> = phrases.iter().map(Ballot::new).collect();
    for (ballot, words) in ballots.iter_mut().zip(first) {
        ballot.cast(words);
    }
    for exposure in &EXPOSURES[1..] {
        let is_open = |ballot: &&mut Ballot| {
            ballot
                .phrase
                .table
                .is_some_and(|table| tables.contains(&table))
                && !ballot.is_settled()
        };
        let open: Vec<&mut Ballot> = ballots.iter_mut().filter(is_open).collect();
        let again = open
            .iter()
            .flat_map(|ballot| [ballot.phrase, spacer.unwrap_or(ballot.phrase)]);
        let read = tesseract::read(&again.collect::<Vec<_>>(), *exposure)?;
        for (ballot, words) in open.into_iter().zip(read.into_iter().step_by(2)) {
            ballot.cast(words);
        }
    }
    Ok(ballots.iter().map(Ballot::result).collect())
}

/// Whether a good part of a table reads as text. The boxes of a waveform do not.
pub(super) fn is_legible(table: usize, phrases: &[Phrase], read: &[Vec<Word>]) -> bool {
    let inside = phrases
        .iter()
        .zip(read)
        .filter(|(phrase, _)| phrase.table == Some(table));
    let is_text =
        |words: &[Word]| confidence(words) >= 70.0 && joined(words).contains(char::is_alphanumeric);
    inside.clone().filter(|(_, words)| is_text(words)).count() * 100 >= inside.count().max(1) * 45
}

/// Whether a table has a word of those that are imported. The figures of any other, such as a
/// serial port's, are not worth a second reading, and stay in doubt.
fn matters(table: usize, phrases: &[Phrase], read: &[Vec<Word>]) -> bool {
    let mut inside = phrases
        .iter()
        .zip(read)
        .filter(|(phrase, _)| phrase.table == Some(table));
    inside.any(|(_, words)| is_telling(words))
}

fn is_telling(words: &[Word]) -> bool {
    let mut words = words.iter().flat_map(|word| wording::words(&word.text));
    words.any(|word| TELLING.split(' ').any(|start| word.starts_with(start)))
}

/// Whether any table [`matters`], by a sample of the names on its left.
pub(super) fn is_worth_reading(phrases: &[Phrase]) -> Result<bool, String> {
    const SAMPLE: usize = 24;
    let mut sample = Vec::new();
    for table in phrases.chunk_by(|a, b| a.table == b.table) {
        let all = table.iter().map(|phrase| phrase.area).reduce(Area::union);
        let middle = all.unwrap_or_default().middle_x();
        let is_name =
            |it: &&Phrase| it.area.left < middle && it.area.width() > 1.5 * it.area.height();
        let names = table.iter().filter(|it| it.table.is_some()).filter(is_name);
        sample.extend(names.take(SAMPLE));
    }
    let read = tesseract::read(&sample, EXPOSURES[0])?;
    Ok(read.iter().any(|words| is_telling(words)))
}

/// The readings of one phrase.
struct Ballot<'a> {
    phrase: &'a Phrase,
    rounds: usize,
    readings: Vec<Vec<Word>>,
    /// A number that lacks the decimal point which the picture shows.
    spoilt: Option<String>,
}

impl<'a> Ballot<'a> {
    fn new(phrase: &'a Phrase) -> Self {
        Self {
            phrase,
            rounds: 0,
            readings: Vec::new(),
            spoilt: None,
        }
    }

    fn cast(&mut self, words: Vec<Word>) {
        let text = joined(&words);
        self.rounds += 1;
        if self.phrase.has_point && is_number(&text) && !text.contains(['.', ',']) {
            self.spoilt = Some(text);
        } else if !words.is_empty() {
            self.readings.push(words);
        }
    }

    fn votes(&self, text: &str) -> usize {
        self.readings
            .iter()
            .filter(|words| joined(words) == text)
            .count()
    }

    /// The most votes that another number has.
    fn rival_votes(&self, text: &str) -> usize {
        let others = self.readings.iter().map(|words| joined(words));
        let rivals = others.filter(|other| other != text && is_number(other));
        rivals.map(|rival| self.votes(&rival)).max().unwrap_or(0)
    }

    /// A number is far more often misread as letters than letters are as a number.
    fn leader(&self) -> Option<&Vec<Word>> {
        let score = |words: &[Word]| {
            let text = joined(words);
            let bonus = if is_number(&text) { 50.0 } else { 0.0 };
            40.0 * self.votes(&text) as f32 + bonus + confidence(words)
        };
        self.readings
            .iter()
            .max_by(|a, b| score(a).total_cmp(&score(b)))
    }

    fn is_settled(&self) -> bool {
        let Some(words) = self.leader() else {
            return false;
        };
        let (text, is_sure) = (joined(words), confidence(words) >= SURE);
        let length = text.chars().count();
        if is_number(&text) {
            self.votes(&text) >= self.rival_votes(&text) + if is_sure { 2 } else { 3 }
        } else if text.contains(|letter: char| letter.is_ascii_digit()) && length <= 24 {
            self.votes(&text) >= 2 || self.rounds >= 3
        } else {
            is_sure || length > 24 || (length > 3 && self.rounds >= 2)
        }
    }

    fn result(&self) -> Vec<Word> {
        let doubtful = |text: &str| vec![Word::whole(self.phrase, &format!("{text}{UNKNOWN}"))];
        let is_word =
            |word: &Word| word.confidence >= 50.0 && word.text.contains(char::is_alphanumeric);
        match (self.leader(), self.phrase.table) {
            // Outside a table, what is read so poorly is a piece of a drawing.
            (Some(words), None) if words.iter().any(is_word) => words.clone(),
            (_, None) => Vec::new(),
            (None, Some(_)) => doubtful(self.spoilt.as_deref().unwrap_or_default()),
            (Some(words), Some(_)) => {
                let text = joined(words);
                let lead = self.votes(&text).saturating_sub(self.rival_votes(&text));
                if is_number(&text) && lead < 2 {
                    doubtful(&text)
                } else {
                    words.clone()
                }
            }
        }
    }
}

fn joined(words: &[Word]) -> String {
    words.iter().map(|word| word.text.as_str()).collect()
}

fn confidence(words: &[Word]) -> f32 {
    let each = words.iter().map(|word| word.confidence);
    each.reduce(f32::min).unwrap_or(0.0)
}

fn is_number(text: &str) -> bool {
    text.contains(|letter: char| letter.is_ascii_digit())
        && text
            .chars()
            .all(|letter| letter.is_ascii_digit() || "().,+-".contains(letter))
}
