//! Chooses the pictures of a PDF that are worth reading, and reads them into its document.
//!
//! Reading takes seconds a page. The first round takes the ruled tables under a heading that
//! promises something wanted, and on pages with no text to tell by. The second, if there is still
//! no timing, takes the other ruled tables, and what may be a timing table without rules.

use std::num::NonZero;
use std::thread;

use hayro::RenderCache;
use hayro::hayro_syntax::Pdf;

use super::limits;
use super::page::Scan;
use crate::Options;
use crate::sheet::document::{Block, Document, Page};
use crate::sheet::facts::{Lack, Wanted};
use crate::sheet::picture::{self, HOW_TO_INSTALL, Picture, Reading, SCALE};
use crate::sheet::vocabulary::sections::of_pictures::{GENERAL, PINS, RATINGS, TIMING};
use crate::sheet::vocabulary::{key, mentions};

/// No more pages are read as pictures, unless the user names them.
const MOST_PAGES: usize = 40;
const MOST_THREADS: usize = 4;

/// What the text near a page's pictures says of them, the most promising first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Promise {
    Timing,
    /// The page before has a timing heading.
    MoreTiming,
    NoText,
    OtherFacts,
    Nothing,
}

/// `scans` are the pages that have pictures or garbled text. `ask` says what is wanted after a round.
pub(super) fn read(
    pdf: &Pdf,
    scans: Vec<Scan>,
    document: &mut Document,
    options: &Options,
    wanted: Wanted,
    ask: &mut dyn FnMut(&Document) -> Wanted,
) -> Result<(), String> {
    let mut ranked: Vec<(Promise, Scan)> = scans
        .into_iter()
        .map(|scan| (promise(&scan, document, &wanted), scan))
        .collect();
    ranked.retain(|(promise, scan)| match &wanted.timing {
        Lack::Timing => true,
        Lack::Clock(pages) if pages.iter().any(|it| it.abs_diff(scan.number) <= 1) => true,
        Lack::Clock(_) | Lack::Nothing => *promise == Promise::OtherFacts,
    });
    ranked.sort_by_key(|(promise, scan)| (*promise, scan.number));
    let Some(&(best, _)) = ranked.first() else {
        return Ok(());
    };
    if !picture::is_installed() {
        if wanted.timing == Lack::Nothing {
            return Ok(());
        }
        let likely = ranked
            .iter()
            .filter(|(promise, _)| *promise <= best.max(Promise::NoText));
        let likely: Vec<&Scan> = likely.map(|(_, scan)| scan).collect();
        leave_unread(document, &likely, HOW_TO_INSTALL);
        ask(document);
        return Ok(());
    }
    limits::check_images(pdf)?;
    let most = if options.pages.is_empty() {
        MOST_PAGES
    } else {
        usize::MAX
    };
    let (within, beyond) = ranked.split_at(ranked.len().min(most));
    let promising = within
        .iter()
        .filter(|(promise, _)| *promise < Promise::Nothing);
    let promising: Vec<&Scan> = promising.map(|(_, scan)| scan).collect();
    let is_on_cover = |scan: &Scan| scan.number == 1 && scan.has_no_text();
    let read = read_round(&promising, document, options, |scan, picture| {
        picture.has_table() || is_on_cover(scan)
    })?;
    if (read.is_empty() && wanted.timing != Lack::Timing) || ask(document).timing != Lack::Timing {
        return Ok(());
    }
    let rest = within
        .iter()
        .filter(|(_, scan)| !read.contains(&scan.number));
    let is_likely = |scan: &Scan| {
        let own = within.iter().find(|(_, own)| own.number == scan.number);
        own.is_some_and(|(promise, _)| *promise <= Promise::NoText)
    };
    let rest: Vec<&Scan> = rest.map(|(_, scan)| scan).collect();
    read_round(&rest, document, options, |scan, picture| {
        picture.has_table() || is_likely(scan) || !options.pages.is_empty()
    })?;
    let beyond: Vec<&Scan> = beyond.iter().map(|(_, scan)| scan).collect();
    let remedy = format!("no more than {MOST_PAGES} are read, so choose the pages with --pages");
    leave_unread(document, &beyond, &remedy);
    ask(document);
    Ok(())
}

fn promise(scan: &Scan, document: &Document, wanted: &Wanted) -> Promise {
    let is_headed = |number: u32, headings: &str| {
        let mut pages = document.pages.iter();
        pages.any(|page| page.number == Some(number) && has_heading(page, headings))
    };
    let facts = [
        (wanted.pins || wanted.timing == Lack::Timing, PINS),
        (wanted.ratings, RATINGS),
        (wanted.resolution, GENERAL),
    ];
    let has_facts = facts.iter().any(|(is_wanted, headings)| {
        // A long table runs on to a page that has no heading.
        *is_wanted
            && (is_headed(scan.number, headings)
                || *headings == PINS && is_headed(scan.number - 1, PINS))
    });
    let wants_timing = wanted.timing != Lack::Nothing;
    if wants_timing && is_headed(scan.number, TIMING) {
        Promise::Timing
    } else if wants_timing && is_headed(scan.number - 1, TIMING) {
        Promise::MoreTiming
    } else if wants_timing && scan.has_no_text() {
        Promise::NoText
    } else if has_facts {
        Promise::OtherFacts
    } else {
        Promise::Nothing
    }
}

fn has_heading(page: &Page, headings: &str) -> bool {
    page.blocks.iter().any(|block| match block {
        Block::Line(words) if words.len() <= 12 => {
            let line: String = words.iter().map(|word| word.text.as_str()).collect();
            mentions(&key(&line), headings)
        }
        _ => false,
    })
}

/// Says on the first of the pages that all of them were not read.
fn leave_unread(document: &mut Document, scans: &[&Scan], remedy: &str) {
    let mut numbers: Vec<u32> = scans.iter().map(|scan| scan.number).collect();
    numbers.sort_unstable();
    let range = |run: &[u32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let ranges: Vec<String> = numbers.chunk_by(|a, b| a + 1 == *b).map(range).collect();
    let subject = match numbers[..] {
        [] => return,
        [only] => format!("page {only} has"),
        _ => format!("pages {} have", ranges.join(", ")),
    };
    let what = match scans.iter().any(|scan| scan.is_garbled) {
        true => "fonts that hide their text, which must be read as a picture",
        false => "a picture that was not read",
    };
    if let Some(page) = document
        .pages
        .iter_mut()
        .find(|it| it.number == Some(numbers[0]))
    {
        page.unread = Some(format!("{subject} {what}; {remedy}"));
    }
}

/// Reads the pages on which `is_wanted` holds for a picture, and gives their numbers.
fn read_round(
    scans: &[&Scan],
    document: &mut Document,
    options: &Options,
    is_wanted: impl Fn(&Scan, &Picture) -> bool,
) -> Result<Vec<u32>, String> {
    let threads = thread::available_parallelism()
        .map_or(1, NonZero::get)
        .min(MOST_THREADS);
    let cache = RenderCache::new();
    let mut numbers = Vec::new();
    let mut waiting: Vec<(&Scan, Vec<Picture>)> = Vec::new();
    for (index, scan) in scans.iter().enumerate() {
        if let Some(progress) = options.progress {
            let (number, count) = (scan.number, scans.len());
            progress(&format!(
                "Reading page {number} as a picture ({} of {count})",
                index + 1
            ));
        }
        let areas = if scan.is_garbled {
            &[scan.bounds][..]
        } else {
            &scan.pictures
        };
        let pictures = areas.iter().map(|area| {
            let area = area.grown(3.0).shared_with(scan.bounds);
            Picture::new(&scan.render(area, SCALE, &cache), (area.left, area.top))
        });
        let pictures: Vec<Picture> = pictures.collect();
        if pictures.iter().any(|picture| is_wanted(scan, picture)) {
            numbers.push(scan.number);
            waiting.push((scan, pictures));
        }
        if waiting.len() == threads || index + 1 == scans.len() {
            let (batch, pictures): (Vec<&Scan>, Vec<_>) = waiting.drain(..).unzip();
            for (scan, reading) in batch.iter().zip(side_by_side(pictures)) {
                let own = document
                    .pages
                    .iter_mut()
                    .filter(|it| it.number == Some(scan.number));
                own.zip(scan.pages(reading?))
                    .for_each(|(page, read)| *page = read);
            }
        }
    }
    Ok(numbers)
}

/// Reads each page's pictures on a thread of its own.
fn side_by_side(pages: Vec<Vec<Picture>>) -> Vec<Result<Reading, String>> {
    let read = |pictures: Vec<Picture>| {
        let mut all = Reading::default();
        for picture in pictures {
            let reading = picture.read()?;
            all.grids.extend(reading.grids);
            all.words.extend(reading.words);
        }
        Ok(all)
    };
    thread::scope(|scope| {
        let start = |pictures| scope.spawn(move || limits::guarded(|| read(pictures)));
        let threads: Vec<_> = pages.into_iter().map(start).collect();
        let outcomes = threads.into_iter().map(thread::ScopedJoinHandle::join);
        outcomes
            .map(|outcome| outcome.unwrap_or_else(|_| Err("could not be read".to_owned())))
            .collect()
    })
}
