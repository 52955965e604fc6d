//! The part's name, its vendor and the sheet's revision, from the first pages.

use super::flat::{Found, Part, each_row, first_pages, has_any};
use super::pattern::Pattern;

const CUSTOMER: [&str; 4] = ["customer", "客户", "客戶", "殿"];

/// Whether a word has the letters and digits of a part number.
fn is_part_number(word: &str) -> bool {
    static SHAPE: Pattern = Pattern::new(r"^[A-Z][A-Z0-9.#_/-]{4,39}$");
    SHAPE.matches(word) && word.bytes().filter(u8::is_ascii_digit).count() >= 2
}

/// The file's name, if the sheet calls the part so, or else the name that the sheet gives.
pub(super) fn part(parts: &[Part], file_stem: &str) -> Option<Found<String>> {
    static LABELLED: Pattern = Pattern::new(concat!(
        r"(?i)(?:\b(?:model|module|part|product|type|title|p/n)\b|型名|型号|型號)",
        r"(?:[ .:()]|no\b|name|number|model|型号)*([A-Z0-9]\S*)"
    ));
    let rows = || each_row(first_pages(parts, 2)).filter(|(_, row)| !has_any(&row.key, &CUSTOMER));
    let stem = file_stem.to_uppercase();
    // A picture's O and 0 cannot be told apart.
    let alike = |text: &str| text.to_ascii_uppercase().replace('O', "0");
    let has_stem = |text: &str| {
        let (text, stem) = (alike(text), alike(&stem));
        let mut rests = text.split(&stem).skip(1);
        rests.any(|rest| !rest.starts_with(|letter: char| letter.is_ascii_alphanumeric()))
    };
    let as_file = rows().find(|(_, row)| is_part_number(&stem) && has_stem(&row.text));
    if let Some((part, row)) = as_file {
        return Some(part.found(row, stem));
    }
    let labelled = rows().find_map(|(part, row)| {
        let name = LABELLED
            .group(&row.text)
            .filter(|name| is_part_number(name))?;
        // A space inside the name shows that a picture of it was misread.
        (!name.ends_with('-')).then(|| part.found(row, name.to_owned()))
    });
    labelled.or_else(|| {
        rows().find_map(|(part, row)| {
            let first = row
                .fields
                .first()
                .filter(|first| is_part_number(&first.text))?;
            let is_title =
                row.fields.len() <= 2 && !part.is_table || row.key.ends_with("specification");
            (is_title && !row.is_from_picture).then(|| part.found(row, first.text.clone()))
        })
    })
}

/// The first company on the first pages that is not the customer.
pub(super) fn vendor(parts: &[Part]) -> Option<Found<String>> {
    static COMPANY: Pattern = Pattern::new(concat!(
        r"((?:[A-Z][A-Za-z&-]+,? ){1,5}",
        r"(?i:co\.?,? ?ltd\.?|corporation|(?:corp|inc)\b\.?|limited|company|gmbh)",
        r"|\S{2,20}(?:株式会社|有限公司))"
    ));
    static LABEL: Pattern =
        Pattern::new(r"(?i)^.*\b(?:copyright|supplier|manufacturer|maker|group) ");
    const SUFFIXES: [&str; 7] = ["ltd", "corp", "inc", "limited", "company", "gmbh", "公司"];
    let rows = each_row(first_pages(parts, 2));
    let mut rows = rows.filter(|(_, row)| {
        (has_any(&row.key, &SUFFIXES) || row.key.contains("会社")) && !has_any(&row.key, &CUSTOMER)
    });
    rows.find_map(|(part, row)| {
        let name = COMPANY.group(&row.text)?;
        Some(part.found(row, LABEL.replace(name, "")))
    })
}

pub(super) fn revision(parts: &[Part]) -> Option<Found<String>> {
    static LABELLED: Pattern = Pattern::new(concat!(
        r"\b(?i:revision|version|rev|ver)\b[ .:]*(?i:no\b)?[ .:]*",
        r"(V?\d[\dA-Z.-]{0,15}|[A-Z]\d?)(?: |$)"
    ));
    static ALONE: Pattern = Pattern::new(r"^(V\d+\.\d+)$");
    each_row(first_pages(parts, 1)).find_map(|(part, row)| {
        let revision = LABELLED
            .group(&row.text)
            .or_else(|| ALONE.group(&row.text))?;
        (!row.is_from_picture).then(|| part.found(row, revision.to_owned()))
    })
}
