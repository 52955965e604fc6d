//! Runs tesseract on a sheet that is set from phrases, and gives each phrase its words.

use std::io::Write;
use std::process::{Command, Stdio};

use image::DynamicImage;
use image::imageops::FilterType;

use super::phrases::Phrase;

pub(crate) const HOW_TO_INSTALL: &str =
    "install tesseract (Debian's package is tesseract-ocr) and import again";

const SHEET_WIDTH: usize = 2600;
/// White space between lines.
const GAP: usize = 30;
/// Between phrases. In a wider space, tesseract sees letters that are not there.
const SPACE: usize = 16;
/// tesseract takes no picture of more than 32767 pixels a side.
const TALLEST_SHEET: usize = 30_000;

/// One way to show tesseract a phrase. Its mistakes differ from one way to the next.
#[derive(Clone, Copy)]
pub(super) struct Exposure {
    /// Lighter shades become paper, which removes a watermark and thins the letters.
    white: u8,
    zoom: f32,
}

impl Exposure {
    pub const fn new(white: u8, zoom: f32) -> Self {
        Self { white, zoom }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub text: String,
    /// In pixels from the phrase's left.
    pub left: f32,
    pub right: f32,
    /// From 0 to 100.
    pub confidence: f32,
}

impl Word {
    /// Text that stands for all of a phrase, and that tesseract did not give.
    pub fn whole(phrase: &Phrase, text: &str) -> Self {
        Self {
            text: text.to_owned(),
            left: 0.0,
            right: phrase.area.width(),
            confidence: 0.0,
        }
    }
}

pub(crate) fn is_installed() -> bool {
    let version = Command::new("tesseract").arg("--version").output();
    version.is_ok_and(|output| output.status.success())
}

/// Where a phrase lies on the sheet.
struct Slot {
    left: usize,
    top: usize,
    pixels: image::GrayImage,
}

/// The words of each phrase.
pub(super) fn read(phrases: &[&Phrase], exposure: Exposure) -> Result<Vec<Vec<Word>>, String> {
    let mut words = vec![Vec::new(); phrases.len()];
    let slots = typeset(phrases, exposure.zoom);
    if slots.is_empty() {
        return Ok(words);
    }
    for line in run(&sheet(&slots, exposure.white))?.lines() {
        let fields: Vec<&str> = line.split('\t').collect();
        let [
            "5",
            _,
            _,
            _,
            _,
            _,
            left,
            top,
            width,
            height,
            confidence,
            text,
        ] = fields[..]
        else {
            continue;
        };
        let [left, top, width, height, confidence] =
            [left, top, width, height, confidence].map(|field| field.parse().unwrap_or(0.0_f32));
        let is_under = |slot: &Slot| {
            let (start, above) = (slot.left as f32, slot.top as f32);
            let (end, below) = (
                start + slot.pixels.width() as f32,
                above + slot.pixels.height() as f32,
            );
            let shared = end.min(left + width) - start.max(left);
            shared > 0.4 * width.min(end - start) && (above..below).contains(&(top + height / 2.0))
        };
        let under: Vec<usize> = (0..slots.len())
            .filter(|&at| is_under(&slots[at]))
            .collect();
        // A word that runs over two phrases is of no use to either.
        if let [at] = under[..]
            && !text.trim().is_empty()
        {
            let left = (left - slots[at].left as f32) / exposure.zoom;
            words[at].push(Word {
                text: text.trim().to_owned(),
                left,
                right: left + width / exposure.zoom,
                confidence,
            });
        }
    }
    Ok(words)
}

/// Sets the phrases in lines on common baselines. A lone digit is read far better among others.
fn typeset(phrases: &[&Phrase], zoom: f32) -> Vec<Slot> {
    let zoomed = |length: u32| (length as f32 * zoom).ceil() as u32;
    let mut slots = Vec::new();
    let (mut rest, mut top) = (phrases, GAP);
    while let Some(first) = rest.first().filter(|_| top < TALLEST_SHEET) {
        let mut width = 0;
        let fits = |phrase: &&&Phrase| {
            width += zoomed(phrase.pixels.width()) as usize + SPACE;
            let is_alike = phrase.baseline.abs_diff(first.baseline) * 4 <= first.baseline;
            width <= SHEET_WIDTH
                && (is_alike || phrase.table.is_some() && phrase.table == first.table)
        };
        let (line, later) = rest.split_at(rest.iter().take_while(fits).count().max(1));
        let baseline = line.iter().map(|phrase| phrase.baseline).max().unwrap_or(0);
        let (mut left, mut bottom) = (GAP, top);
        for phrase in line {
            let (width, height) = (
                zoomed(phrase.pixels.width()),
                zoomed(phrase.pixels.height()),
            );
            let mut pixels = DynamicImage::from(phrase.pixels.clone());
            if zoom != 1.0 {
                pixels = pixels.resize_exact(width, height, FilterType::CatmullRom);
            }
            let top = top + zoomed(baseline - phrase.baseline) as usize;
            let pixels = pixels.into_luma8();
            slots.push(Slot { left, top, pixels });
            left += width as usize + SPACE;
            bottom = bottom.max(top + height as usize);
        }
        (rest, top) = (later, bottom + GAP);
    }
    slots
}

/// The sheet as a PGM file.
fn sheet(slots: &[Slot], white: u8) -> Vec<u8> {
    let right = |slot: &Slot| slot.left + slot.pixels.width() as usize;
    let bottom = |slot: &Slot| slot.top + slot.pixels.height() as usize;
    let width = slots.iter().map(right).max().unwrap_or(0) + GAP;
    let height = slots.iter().map(bottom).max().unwrap_or(0) + GAP;
    let mut pixels = vec![u8::MAX; width * height];
    for slot in slots {
        for (x, y, pixel) in slot.pixels.enumerate_pixels() {
            let shade = u32::from(pixel[0].min(white)) * 255 / u32::from(white);
            pixels[(slot.top + y as usize) * width + slot.left + x as usize] = shade as u8;
        }
    }
    [format!("P5\n{width} {height}\n255\n").into_bytes(), pixels].concat()
}

/// tesseract's table of words.
fn run(sheet: &[u8]) -> Result<String, String> {
    let failed =
        |why: &dyn std::fmt::Display| format!("could not be read, as tesseract failed: {why}");
    let mut child = Command::new("tesseract")
        .args(["stdin", "stdout", "--psm", "6", "--dpi", "300"])
        .args(["-c", "tessedit_create_tsv=1", "-c", "tessedit_do_invert=0"])
        // Its own threads slow it down. Pages are read side by side instead.
        .env("OMP_THREAD_LIMIT", "1")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(|error| failed(&error))?;
    let sent = child.stdin.take().map(|mut input| input.write_all(sheet));
    let output = child.wait_with_output().map_err(|error| failed(&error))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        let first_line = said.lines().next().map(str::to_owned);
        return Err(failed(
            &first_line.unwrap_or_else(|| output.status.to_string()),
        ));
    }
    sent.transpose().map_err(|error| failed(&error))?;
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
