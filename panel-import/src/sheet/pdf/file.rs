//! Opens a PDF and reads its pages.

use std::thread;

use hayro::RenderCache;
use hayro::hayro_interpret::InterpreterCache;
use hayro::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use memchr::memmem;
use panel_spec::Diagnostic;

use super::limits::{self, Budget, MAX_PAGES};
use super::page::Scan;
use super::pictures;
use crate::Options;
use crate::sheet::document::{Area, Block, Document};
use crate::sheet::facts::{Lack, Wanted};
use crate::sheet::picture::{self, Reading};

/// `wanted` is asked of the text, and again whenever pictures have added to it.
pub fn read(
    name: &str,
    bytes: &[u8],
    options: &Options,
    wanted: &mut dyn FnMut(&Document) -> Wanted,
) -> Result<Document, Diagnostic> {
    let pdf = open(name, bytes)?;
    let count = pdf.pages().len() as u32;
    if let Some(range) = options.pages.iter().find(|range| *range.start() > count) {
        let message = format!("{name} has no page {}: its last is {count}", range.start());
        return Err(Diagnostic::error(message)
            .hint("count pages as a PDF viewer does, and not by their printed numbers"));
    }
    let read = limits::guarded(|| {
        let (mut document, mut scans) = scan_all(&pdf, options, false)?;
        let first = wanted(&document);
        if first.timing == Lack::Timing && is_cipher(&document) {
            (document, scans) = scan_all(&pdf, options, true)?;
        }
        pictures::read(&pdf, scans, &mut document, options, first, wanted)?;
        Ok(document)
    });
    let document = read.map_err(|why| refusal(name, &why))?;
    let mut pages = document.pages.iter();
    if pages.all(|page| page.blocks.is_empty() && page.unread.is_none()) {
        return Err(Diagnostic::error(format!("{name} has no text")));
    }
    Ok(document)
}

/// The text of every page, and the scans of the wanted pages that may hold more as pictures. The
/// odd and the even pages are read side by side.
fn scan_all<'a>(
    pdf: &'a Pdf,
    options: &Options,
    is_garbled: bool,
) -> Result<(Document, Vec<Scan<'a>>), String> {
    /// As much as a main thread has, for deeply nested objects.
    const STACK_BYTES: usize = 8 << 20;
    let every_other = |skipped: usize| {
        let (cache, mut budget) = (InterpreterCache::new(), Budget::default());
        let sources = (1..).zip(pdf.pages().iter()).skip(skipped).step_by(2);
        let read = |(number, source)| {
            let mut scan = Scan::new(number, source, &cache, &mut budget)?;
            scan.is_garbled |= is_garbled;
            let has_more =
                options.has_page(number) && (scan.is_garbled || !scan.pictures.is_empty());
            let pages = scan.pages(Reading::default());
            pages.iter().try_for_each(|page| budget.keep(page))?;
            Ok((pages, has_more.then_some(scan)))
        };
        sources.map(read).collect::<Result<Vec<_>, String>>()
    };
    let (odd, even) = thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        let helper = builder.spawn_scoped(scope, || limits::guarded(|| every_other(1)));
        let odd = every_other(0);
        let even = helper.ok().and_then(|helper| helper.join().ok());
        (odd, even.unwrap_or_else(|| every_other(1)))
    });
    let mut all = odd?;
    all.extend(even?);
    all.sort_by_key(|(pages, _)| pages[0].number);
    let (pages, scans): (Vec<_>, Vec<_>) = all.into_iter().unzip();
    let pages = pages.into_iter().flatten().collect();
    Ok((Document { pages }, scans.into_iter().flatten().collect()))
}

/// Whether a long text in Latin letters has none of the words that every datasheet has. Its fonts
/// then give each glyph some other letter.
fn is_cipher(document: &Document) -> bool {
    const USUAL: [&str; 10] = [
        "the", "and", "of", "display", "signal", "min", "max", "note", "lcd", "clock",
    ];
    let lines = document
        .pages
        .iter()
        .flat_map(|page| &page.blocks)
        .flat_map(|block| match block {
            Block::Line(words) => vec![words],
            Block::Table(grid) => grid.cells.iter().flat_map(|cell| &cell.lines).collect(),
        });
    let words: Vec<&str> = lines
        .flatten()
        .map(|word| word.text.trim_end_matches('.'))
        .collect();
    let is_usual = |word: &&str| USUAL.iter().any(|usual| usual.eq_ignore_ascii_case(word));
    let latin = words.iter().filter(|word| word.is_ascii()).count();
    latin >= 40 && latin * 10 >= words.len() * 8 && !words.iter().any(is_usual)
}

/// The pages of a PDF that is within the limits, or the one of a screenshot.
pub fn page_count(bytes: &[u8]) -> Option<u32> {
    match super::has_signature(bytes) {
        true => Some(open("", bytes).ok()?.pages().len() as u32),
        false => picture::has_signature(bytes).then_some(1),
    }
}

/// For each page number and area of a PDF or a screenshot, a PNG of it as a `data:` address.
/// No area is the whole page.
pub fn crops(bytes: &[u8], places: &[(u32, Option<Area>)]) -> Result<Vec<String>, String> {
    /// Pixels to a point: enough to read small print on a screen.
    const SCALE: f32 = 2.0;
    if !super::has_signature(bytes) {
        return picture::crops(bytes, places);
    }
    limits::guarded(|| {
        let pdf = Pdf::new(bytes.to_vec()).map_err(|_| "cannot be opened")?;
        limits::check_images(&pdf)?;
        let (cache, render_cache) = (InterpreterCache::new(), RenderCache::new());
        let crop = |&(number, area): &(u32, Option<Area>)| {
            let source = pdf.pages().get((number as usize).wrapping_sub(1));
            let source = source.ok_or_else(|| format!("has no page {number}"))?;
            let scan = Scan::new(number, source, &cache, &mut Budget::default())?;
            let area = area.map_or(scan.bounds, |area| scan.on_sheet(area));
            picture::png(&scan.render(area, SCALE, &render_cache).into_rgb8().into())
        };
        places.iter().map(crop).collect()
    })
}

fn refusal(name: &str, why: &str) -> Diagnostic {
    Diagnostic::error(format!("{name} {why}"))
        .hint("print the pages that you need to a new PDF, or take a screenshot of the table")
}

fn open(name: &str, bytes: &[u8]) -> Result<Pdf, Diagnostic> {
    if bytes.is_empty() {
        return Err(Diagnostic::error(format!("{name} is empty")).hint("download it again"));
    }
    // The PDF crate reads what is left of a cut file, but a missing page could change the result.
    let tail = &bytes[bytes.len().saturating_sub(65_536)..];
    let end = memmem::rfind(tail, b"%%EOF");
    if end.is_none_or(|end| memmem::find(&tail[end..], b" obj").is_some()) {
        return Err(Diagnostic::error(format!(
            "{name} is cut short: it does not end as a PDF does, with %%EOF"
        ))
        .hint("download it again"));
    }
    let opened = limits::guarded(|| {
        limits::check_object_tables(bytes)?;
        let pdf = match Pdf::new(bytes.to_vec()) {
            Ok(pdf) => pdf,
            Err(error) => return Ok(Err(error)),
        };
        match pdf.pages().len() {
            0 => Err("has no pages".to_owned()),
            count if count > MAX_PAGES => {
                Err(format!("has {count} pages, and the limit is {MAX_PAGES}"))
            }
            _ => limits::check_streams(&pdf).map(|()| Ok(pdf)),
        }
    });
    let cause = match opened.map_err(|why| refusal(name, &why))? {
        Ok(pdf) => return Ok(pdf),
        Err(LoadPdfError::Invalid) => {
            let message = format!("{name} is damaged: its pages cannot be found");
            return Err(Diagnostic::error(message).hint("download it again"));
        }
        Err(LoadPdfError::Decryption(DecryptionError::PasswordProtected)) => "and needs a password",
        Err(LoadPdfError::Decryption(_)) => "in a way that cannot be read",
    };
    Err(Diagnostic::error(format!("{name} is encrypted {cause}"))
        .hint("open it in a PDF viewer, and save or print a copy that has no password"))
}
