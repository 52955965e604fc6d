//! Chooses the pictures of a PDF that are worth reading, and reads them into its document.
//!
//! Reading takes seconds a page. The first round takes the ruled tables under a heading that
//! promises something wanted, and on pages with no text to tell by. The second, if there is still
//! no timing, takes the other ruled tables, and what may be a timing table without rules.

use std::num::NonZero;
use std::sync::{Arc, Mutex, mpsc};
use std::thread;

use hayro::RenderCache;
use hayro::hayro_syntax::Pdf;
use image::DynamicImage;

use super::limits;
use super::page::Scan;
use crate::Options;
use crate::sheet::document::{Area, Block, Document, Page};
use crate::sheet::facts::{Lack, Wanted};
use crate::sheet::picture::{self, HOW_TO_INSTALL, Picture, Reading, SCALE};
use crate::sheet::vocabulary::sections::of_pictures::{GENERAL, PINS, RATINGS, TIMING};
use crate::sheet::vocabulary::{key, mentions};

/// No more pages are read as pictures, unless the user names them.
const MOST_PAGES: usize = 40;
const MOST_THREADS: usize = 4;
const FAILED: &str = "could not be read";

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
    let read = read_round(&promising, document, options, |scan| {
        scan.number == 1 && scan.has_no_text()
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
    read_round(&rest, document, options, |scan| {
        is_likely(scan) || !options.pages.is_empty()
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

/// Reads the pages that have a ruled table, or that `needs_no_table`, and gives their numbers. This
/// thread draws the pages while others read them.
fn read_round(
    scans: &[&Scan],
    document: &mut Document,
    options: &Options,
    needs_no_table: impl Fn(&Scan) -> bool,
) -> Result<Vec<u32>, String> {
    let threads = thread::available_parallelism().map_or(1, NonZero::get);
    let (sender, receiver) = mpsc::sync_channel::<Job>(0);
    // The last reader to end drops it, so that no page waits for ever.
    let receiver = Arc::new(Mutex::new(receiver));
    let mut readings = Vec::new();
    thread::scope(|scope| {
        let start = |receiver: Arc<Mutex<mpsc::Receiver<Job>>>| {
            scope.spawn(move || {
                let jobs = std::iter::from_fn(|| receiver.lock().ok()?.recv().ok());
                let read =
                    |job: Job| Some((job.index, limits::guarded(|| job.read()).transpose()?));
                jobs.filter_map(read).collect::<Vec<_>>()
            })
        };
        let readers = std::iter::repeat_n(receiver, threads.min(MOST_THREADS));
        let readers: Vec<_> = readers.map(start).collect();
        let (sender, cache) = (sender, RenderCache::new());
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
            let draw = |area: &Area| {
                let area = area.grown(3.0).shared_with(scan.bounds);
                (scan.render(area, SCALE, &cache), (area.left, area.top))
            };
            let job = Job {
                index,
                pictures: areas.iter().map(draw).collect(),
                needs_no_table: needs_no_table(scan),
                is_all_wanted: scan.has_no_text() || !options.pages.is_empty(),
            };
            sender.send(job).map_err(|_| FAILED)?;
        }
        drop(sender);
        for reader in readers {
            readings.extend(reader.join().map_err(|_| FAILED)?);
        }
        Ok::<(), &str>(())
    })?;
    let mut numbers = Vec::new();
    for (index, reading) in readings {
        let scan = scans[index];
        let own = document
            .pages
            .iter_mut()
            .filter(|it| it.number == Some(scan.number));
        own.zip(scan.pages(reading?))
            .for_each(|(page, read)| *page = read);
        numbers.push(scan.number);
    }
    Ok(numbers)
}

/// The pictures of one page, each with its corner.
struct Job {
    index: usize,
    pictures: Vec<(DynamicImage, (f32, f32))>,
    needs_no_table: bool,
    is_all_wanted: bool,
}

impl Job {
    fn read(self) -> Result<Option<Reading>, String> {
        let new = |(pixels, corner)| Picture::new(&pixels, corner);
        let pictures: Vec<Picture> = self.pictures.into_iter().map(new).collect();
        if !self.needs_no_table && !pictures.iter().any(Picture::has_table) {
            return Ok(None);
        }
        let read = |picture: &Picture| picture.read(self.is_all_wanted);
        let readings: Vec<Reading> = pictures.iter().map(read).collect::<Result<_, _>>()?;
        let has_any = readings.iter().any(|it| !it.words.is_empty());
        let mut all = Reading::default();
        for (picture, mut reading) in pictures.iter().zip(readings) {
            // A table's title or its notes may be a picture of their own.
            if has_any && !self.is_all_wanted && reading.words.is_empty() && !picture.has_table() {
                reading = picture.read(true)?;
            }
            all.grids.extend(reading.grids);
            all.words.extend(reading.words);
        }
        Ok(Some(all))
    }
}
