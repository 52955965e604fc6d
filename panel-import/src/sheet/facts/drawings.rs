//! The pages that draw what no table prints: the polarities, the clock edge and the power sequence.

use super::flat::{Part, each_row, mentions};
use crate::sheet::document::Document;
use crate::sheet::vocabulary::sections::{CONTENTS, OTHER_SIGNALS, POWER, SEQUENCE, WAVEFORM};

/// Page numbers, in order.
#[derive(Debug, Default)]
pub(super) struct Drawings {
    pub timing: Vec<u32>,
    pub power: Vec<u32>,
}

/// `timing_pages` are those of the timing tables, near which the waveforms stand.
pub(super) fn find(parts: &[Part], document: &Document, timing_pages: &[u32]) -> Drawings {
    let pages_with = |is_it: &dyn Fn(&str) -> bool| pages_headed(parts, is_it);
    let distance = |page: &u32| {
        timing_pages
            .iter()
            .map(|table| table.abs_diff(*page))
            .min()
            .unwrap_or(0)
    };
    let is_power = |heading: &str| {
        (mentions(heading, POWER) && mentions(heading, SEQUENCE)
            || heading.contains("turn-oncondition"))
            && !mentions(heading, "should must follow refer when “")
    };
    let is_waveform = |heading: &str| {
        mentions(heading, WAVEFORM) && !is_power(heading) && !mentions(heading, OTHER_SIGNALS)
    };
    let mut timing = pages_with(&is_waveform);
    // A sentence that announces a figure may have it overleaf.
    let announced =
        pages_with(&|heading| is_waveform(heading) && mentions(heading, "shownin 示します"));
    let overleaf = announced
        .iter()
        .map(|page| page + 1)
        .filter(|page| *page as usize <= document.pages.len());
    timing.extend(overleaf);
    timing.sort_unstable();
    timing.dedup();
    // Lists of features mention the sequence before its section does, and so do registers,
    // whose headings end in an address: `(C0h)`.
    let mut power = pages_with(&is_power);
    let is_section = |heading: &str| {
        heading.starts_with(char::is_numeric) && !heading.ends_with("h)") && is_power(heading)
    };
    if power.len() > 1
        && let Some(first) = pages_with(&is_section).first()
    {
        power.retain(|page| page >= first);
        // Its subsections need not repeat its title.
        let on_page = parts.iter().filter(|part| part.page == Some(*first));
        let title = on_page.filter_map(Part::heading).find(|it| is_section(it));
        let number = title.and_then(|it| it.split(|it: char| it != '.' && !it.is_numeric()).next());
        let prefix = format!("{}.", number.unwrap_or_default().trim_end_matches('.'));
        let subsections = pages_with(&|it| it.starts_with(&prefix) && mentions(it, POWER));
        power.extend(subsections.into_iter().filter(|page| *page == first + 1));
        power.sort_unstable();
        power.dedup();
    }
    let mut most = 3;
    if timing.iter().all(|page| distance(page) > 4) {
        // A table that is a picture counts as a drawing, and must not displace one.
        let is_timing = |part: &Part| part.page.is_some_and(|page| distance(&page) == 0);
        most +=
            usize::from(each_row(parts).any(|(part, row)| row.is_from_picture && is_timing(part)));
        let drawn = document
            .pages
            .iter()
            .filter(|page| !page.drawings.is_empty());
        timing = drawn
            .filter_map(|page| page.number)
            .filter(|page| distance(page) <= 1)
            .collect();
        timing.retain(|page| !power.contains(page) || distance(page) == 0);
    }
    timing.retain(|page| distance(page) <= 4);
    timing.sort_by_key(distance);
    timing.truncate(most);
    timing.sort_unstable();
    power.truncate(2);
    Drawings { timing, power }
}

/// The pages, other than lists of contents, with a heading whose key passes a test.
pub(super) fn pages_headed(parts: &[Part], is_it: &dyn Fn(&str) -> bool) -> Vec<u32> {
    let pages = parts.chunk_by(|a, b| a.page == b.page);
    let pages = pages.filter(|page| page.iter().filter_map(Part::heading).any(is_it));
    let pages = pages.filter(|page| !is_contents(page));
    pages.filter_map(|page| page[0].page).collect()
}

/// Whether a page lists the sheet's headings, or its revisions.
pub(super) fn is_contents(page: &[Part]) -> bool {
    let is_title = |heading: &str| {
        heading.len() < 24 && CONTENTS.split(' ').any(|title| heading.ends_with(title))
    };
    let numbered = each_row(page).filter(|(_, row)| row.key.starts_with(char::is_numeric));
    let is_mostly_numbered = numbered.count() * 10 > each_row(page).count().max(12) * 6;
    page.iter().filter_map(Part::heading).any(is_title)
        || is_mostly_numbered && page.iter().all(|part| part.rows.len() < 4)
}
