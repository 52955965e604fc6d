//! Keeps a damaged or oversized PDF from taking the machine's memory or time, or from panicking.
//!
//! The PDF crate sets no limits of its own, so streams are measured before it decodes them, and
//! drawing is stopped from inside its callbacks.

use std::cell::Cell;
use std::io::{self, Read};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use flate2::read::{DeflateDecoder, ZlibDecoder};
use hayro::hayro_syntax::object::{Array, Name, Stream};
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{Filter, Pdf};
use memchr::memmem;

use crate::sheet::document::{self, Block};
use crate::sheet::picture::MAX_MEGAPIXELS;

pub(super) const MAX_PAGES: usize = 2000;
const MEGABYTE: u64 = 1_000_000;
/// The most that a stream other than an image, or all of one page's contents, may unpack to.
const MAX_STREAM_BYTES: u64 = 64 * MEGABYTE;
/// The most that the odd pages, the even pages or the tables of objects may unpack to together.
const MAX_UNPACKED_BYTES: u64 = 128 * MEGABYTE;
/// How many glyphs and points of paths one page, and the odd or the even pages, may draw.
const MAX_MARKS_ON_PAGE: usize = 3_000_000;
const MAX_MARKS: usize = 10_000_000;
/// The fullest pages that vendors print have a twentieth as many letters.
const MAX_LETTERS_ON_PAGE: usize = 200_000;
/// How many words and cells the odd or the even pages may hold. Each takes some hundred bytes.
const MAX_WORDS: usize = 400_000;
/// A clip, which each nested form sets, takes as long as this many glyphs.
pub(super) const COST_OF_CLIP: usize = 8;
/// Deflate cannot pack tighter than this.
const DEFLATE_RATIO: u64 = 1032;

/// What [`stop`] unwinds with.
struct Refusal(String);

/// Leaves the PDF crate from one of its callbacks, which cannot return an error.
fn stop(why: String) -> ! {
    panic::resume_unwind(Box::new(Refusal(why)))
}

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, and gives a panic or a passed limit as a clause that follows the file's name.
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    static QUIET_HOOK: Once = Once::new();
    QUIET_HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_GUARDED.get() {
                usual(info);
            }
        }));
    });
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_GUARDED.set(was_guarded);
    outcome.unwrap_or_else(|payload| {
        if let Some(Refusal(why)) = payload.downcast_ref() {
            return Err(why.clone());
        }
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let cause = owned.or(payload.downcast_ref::<&str>().copied());
        Err(format!(
            "is damaged in a way that stopped the PDF reader ({})",
            cause.unwrap_or("no cause given")
        ))
    })
}

/// What one reader's pages have used so far.
#[derive(Default)]
pub(super) struct Budget {
    marks_on_page: usize,
    marks: usize,
    words: usize,
    unpacked_bytes: u64,
}

impl Budget {
    /// Unpacks a page's contents, unless they are too large.
    pub fn start_page(&mut self, page: &Page) -> Result<(), String> {
        self.marks_on_page = 0;
        // One stream has passed `check_streams`, but a list can name it any number of times.
        if let Some(parts) = page.raw().get::<Array>(b"Contents".as_slice()) {
            let parts = || parts.iter::<Stream>();
            if parts().map(|part| most_unpacked(&part)).sum::<u64>() > MAX_STREAM_BYTES {
                let mut left = MAX_STREAM_BYTES;
                for part in parts() {
                    let bytes = unpacked(&part, left);
                    left = left
                        .checked_sub(bytes)
                        .ok_or_else(|| too_much(MAX_STREAM_BYTES))?;
                }
            }
        }
        self.unpacked_bytes += page.page_stream().map_or(0, |bytes| bytes.len() as u64);
        if self.unpacked_bytes > MAX_UNPACKED_BYTES {
            return Err(too_much(MAX_UNPACKED_BYTES));
        }
        Ok(())
    }

    /// Counts the words and cells of a page that has been read, all of which stay in memory.
    pub fn keep(&mut self, page: &document::Page) -> Result<(), String> {
        let in_cell = |cell: &document::Cell| cell.lines.iter().map(Vec::len).sum::<usize>().max(1);
        let in_block = |block: &Block| match block {
            Block::Line(words) => words.len(),
            Block::Table(grid) => grid.cells.iter().map(in_cell).sum(),
        };
        self.words += page.blocks.iter().map(in_block).sum::<usize>();
        if self.words > MAX_WORDS {
            return Err(format!(
                "has more than {MAX_WORDS} words and table cells on half of its pages"
            ));
        }
        Ok(())
    }

    pub fn spend(&mut self, marks: usize) {
        self.marks_on_page += marks;
        self.marks += marks;
        if self.marks_on_page > MAX_MARKS_ON_PAGE || self.marks > MAX_MARKS {
            stop(format!(
                "draws more than {} million shapes and letters on a page, or {} million on half \
                 of its pages",
                MAX_MARKS_ON_PAGE / 1_000_000,
                MAX_MARKS / 1_000_000
            ));
        }
    }
}

fn too_much(limit: u64) -> String {
    let megabytes = limit / MEGABYTE;
    format!("has contents that unpack to more than the limit of {megabytes} MB")
}

pub(super) fn stop_at_crowded_page(letters: usize) {
    if letters > MAX_LETTERS_ON_PAGE {
        stop(format!(
            "has a page with more than {MAX_LETTERS_ON_PAGE} letters"
        ));
    }
}

pub(super) fn stop_at_large_image(width: u32, height: u32) {
    if u64::from(width) * u64::from(height) > MAX_MEGAPIXELS * 1_000_000 {
        stop(format!(
            "has a picture of {width}x{height} pixels, and the limit is {MAX_MEGAPIXELS} megapixels"
        ));
    }
}

/// Measures the streams that are unpacked while the file is opened, by a search of its bytes.
pub(super) fn check_object_tables(bytes: &[u8]) -> Result<(), String> {
    let marks = [&b"/ObjStm"[..], b"/XRef"].map(|mark| memmem::find_iter(bytes, mark));
    let starts: Vec<usize> = memmem::find_iter(bytes, "stream").collect();
    let mut tables = Vec::new();
    for mark in marks.into_iter().flatten() {
        let next = starts.partition_point(|&start| start < mark);
        if let Some(&start) = starts.get(next) {
            let end = starts.get(next + 1).copied().unwrap_or(bytes.len());
            tables.push((start + "stream".len(), end));
        }
    }
    tables.dedup();
    let packed: usize = tables.iter().map(|(start, end)| end - start).sum();
    if packed as u64 * DEFLATE_RATIO <= MAX_UNPACKED_BYTES {
        return Ok(());
    }
    let mut left = MAX_UNPACKED_BYTES;
    for (start, _) in tables {
        let size = inflated(bytes[start..].trim_ascii_start(), left);
        left = left
            .checked_sub(size)
            .ok_or_else(|| too_much(MAX_UNPACKED_BYTES))?;
    }
    Ok(())
}

/// Measures every stream but the images, which reading text leaves packed.
pub(super) fn check_streams(pdf: &Pdf) -> Result<(), String> {
    let mut left = 8 * MAX_UNPACKED_BYTES;
    for stream in streams(pdf) {
        if is_image(&stream) {
            let (width, height) = image_size(&stream);
            stop_at_large_image(width, height);
        } else if most_unpacked(&stream) > MAX_STREAM_BYTES {
            let bytes = unpacked(&stream, MAX_STREAM_BYTES);
            left = left
                .checked_sub(bytes)
                .ok_or_else(|| too_much(MAX_UNPACKED_BYTES))?;
            if bytes > MAX_STREAM_BYTES {
                return Err(too_much(MAX_STREAM_BYTES));
            }
        }
    }
    Ok(())
}

/// Measures the images, before a page is rendered.
pub(super) fn check_images(pdf: &Pdf) -> Result<(), String> {
    let limit = 4 * MAX_MEGAPIXELS * MEGABYTE;
    let mut images = streams(pdf).filter(is_image);
    if images.any(|image| most_unpacked(&image) > limit && unpacked(&image, limit) > limit) {
        return Err(too_much(limit));
    }
    Ok(())
}

fn streams(pdf: &Pdf) -> impl Iterator<Item = Stream<'_>> {
    let objects = pdf.objects().into_iter();
    objects.filter_map(|object| object.into_stream())
}

fn is_image(stream: &Stream) -> bool {
    let kind = stream.dict().get::<Name>(b"Subtype".as_slice());
    kind.is_some_and(|kind| kind.as_str() == "Image")
}

fn image_size(image: &Stream) -> (u32, u32) {
    let side = |key: &str| image.dict().get::<u32>(key.as_bytes()).unwrap_or(0);
    (side("Width"), side("Height"))
}

/// How many times larger than its input a filter's output can be. What an image's own
/// compression gives is bounded by the image's size.
fn ratio(filter: &Filter) -> u64 {
    match filter {
        Filter::FlateDecode => DEFLATE_RATIO,
        Filter::LzwDecode => 1400,
        Filter::RunLengthDecode => 64,
        _ => 1,
    }
}

/// A bound that costs no unpacking, and that most streams pass.
fn most_unpacked(stream: &Stream) -> u64 {
    let ratios = stream.filters().into_iter().map(|filter| ratio(&filter));
    let most = ratios.fold(stream.raw_data().len() as u64, u64::saturating_mul);
    most.min(u32::MAX.into())
}

/// The unpacked size of a stream, or some number above `limit`.
fn unpacked(stream: &Stream, limit: u64) -> u64 {
    match stream.filters().split_first() {
        Some((Filter::FlateDecode, later)) => {
            let size = inflated(&stream.raw_data(), limit);
            later.iter().map(ratio).fold(size, u64::saturating_mul)
        }
        // Other filters can be measured only by running them, which is safe up to this size.
        _ if most_unpacked(stream) > 4 * MAX_UNPACKED_BYTES => u64::MAX,
        _ => stream.decoded_data().map_or(0, |bytes| bytes.len() as u64),
    }
}

/// How many bytes deflated data holds, counted up to one past `limit` and not kept.
fn inflated(packed: &[u8], limit: u64) -> u64 {
    let mut wrapped = ZlibDecoder::new(packed).take(limit + 1);
    if let Ok(size) = io::copy(&mut wrapped, &mut io::sink()) {
        return size;
    }
    // The PDF crate also reads what it can of data that is cut or has no header.
    let mut bare = DeflateDecoder::new(packed).take(limit + 1);
    let size = io::copy(&mut bare, &mut io::sink()).unwrap_or_else(|_| bare.get_ref().total_out());
    size.max(wrapped.get_ref().total_out())
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_panic_becomes_a_message() {
        let outcome = guarded::<()>(|| panic!("index {} is out of range", 7));
        let why = outcome.unwrap_err();
        assert!(
            why.contains("damaged") && why.contains("index 7 is out of range"),
            "{why}"
        );
        assert_eq!(guarded(|| Ok(1)), Ok(1));
    }

    #[test]
    fn the_words_and_empty_cells_of_all_pages_count_together() {
        let cell = document::Cell {
            rows: 0..1,
            columns: 0..1,
            lines: Vec::new(),
            area: document::Area::default(),
        };
        let word = document::Text {
            text: "1".to_owned(),
            area: cell.area,
            span: None,
            is_from_picture: false,
        };
        let table = document::Grid {
            cells: vec![cell; 100],
            ..Default::default()
        };
        let page = document::Page {
            blocks: vec![Block::Line(vec![word; 300]), Block::Table(table)],
            ..Default::default()
        };
        let mut budget = Budget::default();
        for _ in 0..1000 {
            assert_eq!(budget.keep(&page), Ok(()));
        }
        assert!(budget.keep(&page).unwrap_err().contains("400000 words"));
    }

    #[test]
    fn deflated_data_is_measured_whole_cut_or_bare() {
        let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(&[b' '; 500_000]).unwrap();
        let packed = encoder.finish().unwrap();
        assert_eq!(inflated(&packed, MEGABYTE), 500_000);
        assert_eq!(inflated(&packed, 1000), 1001);
        assert_eq!(inflated(&packed[2..], MEGABYTE), 500_000);
        assert!(inflated(&packed[..packed.len() - 8], MEGABYTE) > 400_000);
    }
}
