//! The part's name, its vendor and the sheet's revision, from the first pages.

use super::flat::{Found, Part, each_row, first_pages, key, mentions};
use super::pattern::Pattern;

const CUSTOMER: &str = "customer 客户 客戶 殿";

/// Whether a word has the letters and digits of a part number.
fn is_part_number(word: &str) -> bool {
    static SHAPE: Pattern = Pattern::new(r"^[A-Z][A-Z0-9.#_/-]{4,39}$");
    SHAPE.matches(word)
        && !word.starts_with("ISO")
        && word.bytes().filter(u8::is_ascii_digit).count() >= 2
}

/// The file's name, if the sheet calls the part so, or else the name that the sheet gives.
pub(super) fn part(parts: &[Part], file_stem: &str) -> Option<Found<String>> {
    static LABELLED: Pattern = Pattern::new(concat!(
        r"(?i)(?:\b(?:model|module|part|product|type|title|p/n)\b|型名|型号|型號)",
        r"(?:[ .:()]|no\b|name|number|model|型号)*([A-Z0-9]\S*)"
    ));
    static SUFFIX: Pattern =
        Pattern::new(r"(?:^|[^a-z] )(?i:suffix|extension code)[ :]+-?([A-Z0-9]{1,8})(?: |$)");
    let rows = || each_row(first_pages(parts, 2)).filter(|(_, row)| !mentions(&row.key, CUSTOMER));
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
        // A label may be repeated in a second language.
        let mut names = LABELLED.groups(&row.text).into_iter();
        let name = names.find(|name| is_part_number(name))?;
        // A space inside the name shows that a picture of it was misread.
        (!name.ends_with('-')).then(|| part.found(row, name.to_owned()))
    });
    let mut found = labelled
        .or_else(|| {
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
        .or_else(|| further_in(parts, &stem))?;
    if found.is_from_picture {
        let printed = each_row(first_pages(parts, 6)).filter(|(_, row)| !row.is_from_picture);
        let words = printed.flat_map(|(_, row)| row.text.split(' '));
        let mut starts = words.filter_map(|word| word.get(..found.value.len()));
        let same =
            starts.find(|start| is_part_number(start) && alike(start) == alike(&found.value));
        found.value = same.map_or(found.value.clone(), str::to_owned);
    }
    // Parts that differ only in their suffix may have different buses and timings.
    let suffix = rows().find_map(|(_, row)| SUFFIX.group(&row.text));
    if let Some(suffix) = suffix.filter(|suffix| !found.value.ends_with(suffix)) {
        found.value = format!("{}-{suffix}", found.value);
    }
    Some(found)
}

/// A name that the cover does not give: a word that has the letters and digits of the file's name,
/// or a line that is nothing but a part number and heads several pages.
fn further_in(parts: &[Part], stem: &str) -> Option<Found<String>> {
    let parts = first_pages(parts, 6);
    let bare = |text: &str| text.replace(|letter: char| !letter.is_ascii_alphanumeric(), "");
    let printed = || each_row(parts).filter(|(_, row)| !row.is_from_picture);
    let as_file = printed().find_map(|(part, row)| {
        let mut words = row.text.split(' ').filter(|word| is_part_number(word));
        let word = words.find(|word| bare(word) == bare(stem))?;
        Some(part.found(row, word.to_owned()))
    });
    as_file.or_else(|| {
        let pages = parts.chunk_by(|a, b| a.page == b.page);
        let heads: Vec<_> = pages.filter_map(|page| each_row(page).next()).collect();
        heads.iter().find_map(|(part, row)| {
            let name = row.text.replace(' ', "");
            let repeats = heads.iter().filter(|(_, other)| other.key == row.key);
            let is_name = row.fields.len() <= 2 && is_part_number(&name) && !row.is_from_picture;
            (is_name && repeats.count() >= 3).then(|| part.found(row, name))
        })
    })
}

/// The first company on the first pages that is not the customer, in Latin letters if it is
/// printed so too. Or else the owner of the sheet's copyright.
pub(super) fn vendor(parts: &[Part]) -> Option<Found<String>> {
    static COMPANY: Pattern = Pattern::new(concat!(
        r"((?:[A-Z][A-Za-z&-]+,? ){1,5}",
        r"(?i:co\.?,? ?ltd\.?|corporation|(?:corp|inc)\b\.?|limited|company|gmbh)",
        r"|\S{2,20}(?:株式会社|有限公司))"
    ));
    static LABEL: Pattern =
        Pattern::new(r"(?i)^.*\b(?:copyright|supplier|manufacturer|maker|group) ");
    const SUFFIXES: &str = "ltd corp inc limited company gmbh 公司";
    static OWNER: Pattern = Pattern::new(
        r"(?i:copyright belongs to|property of) ([A-Z][A-Za-z]+(?: [A-Z][a-z][A-Za-z]*)*)",
    );
    let rows = || each_row(first_pages(parts, 2)).filter(|(_, row)| !mentions(&row.key, CUSTOMER));
    let companies = rows()
        .filter(|(_, row)| mentions(&row.key, SUFFIXES) || row.key.contains("会社"))
        .filter_map(|(part, row)| {
            let name = COMPANY
                .group(&row.text)
                .filter(|it| !it.starts_with("Registered"))?;
            Some(part.found(row, LABEL.replace(name, "")))
        });
    let company = companies.min_by_key(|found| (found.place.page, !found.value.is_ascii()));
    company.or_else(|| {
        rows().find_map(|(part, row)| {
            let name = OWNER.group(&row.text)?;
            (!name.eq_ignore_ascii_case("the")).then(|| part.found(row, name.to_owned()))
        })
    })
}

/// From the first page, or else from the second unless that lists the earlier revisions, or else
/// the latest in that list.
pub(super) fn revision(parts: &[Part]) -> Option<Found<String>> {
    static LABELLED: Pattern = Pattern::new(concat!(
        r"\b(?i:revision|version|rev|ver)\b[ .:]*(?i:no\b)?[ .:]*",
        r"(V?\d[\dA-Z.-]{0,15}|[A-Z]\d?)(?: |$)"
    ));
    static ALONE: Pattern = Pattern::new(r"^(V\d+\.\d+)$");
    let is_history = |page: &[Part]| {
        let mut headings = page.iter().filter_map(Part::heading);
        headings.any(|heading| {
            mentions(heading, "revision version") && mentions(heading, "history record")
        })
    };
    let pages = first_pages(parts, 2).chunk_by(|a, b| a.page == b.page);
    let pages = pages
        .enumerate()
        .filter(|(at, page)| *at == 0 || !is_history(page));
    // A revision beside the suffix is the product's, and not the sheet's.
    let mut rows = pages
        .flat_map(|(_, page)| each_row(page))
        .filter(|(_, row)| !row.is_from_picture && !row.key.contains("suffix"));
    let stated = rows.find_map(|(part, row)| {
        let revision = LABELLED
            .group(&row.text)
            .or_else(|| ALONE.group(&row.text))?;
        Some(part.found(row, revision.to_owned()))
    });
    stated.or_else(|| latest_in_history(parts))
}

/// The highest entry of a table of revisions, which may run either way and over several pages.
fn latest_in_history(parts: &[Part]) -> Option<Found<String>> {
    static HEADING: Pattern = Pattern::new(r"^(?:rev(?:ision)?|ver(?:sion)?)\.?(?:no\.?)?$");
    static ENTRY: Pattern = Pattern::new(r"^(?:V?\d{1,2}(?:\.\d{1,2})?|[A-Z]\d?)$");
    let is_history = |part: &&Part| {
        part.is_table
            && part.rows.first().is_some_and(|row| {
                let first = row.fields.first();
                row.key.contains("date") && first.is_some_and(|it| HEADING.matches(&key(&it.text)))
            })
    };
    let rows = first_pages(parts, 4).iter().filter(is_history);
    let rows = rows.flat_map(|part| part.rows[1..].iter().map(move |row| (part, row)));
    let entries: Vec<Found<String>> = rows
        .filter_map(|(part, row)| Some(part.found(row, row.fields.first()?.text.clone())))
        .filter(|entry| !entry.value.is_empty())
        .collect();
    let shape = |entry: &Found<String>| entry.value.replace(char::is_numeric, "").len();
    let is_clear = |entry: &Found<String>| {
        ENTRY.matches(&entry.value) && !entry.is_from_picture && shape(entry) == shape(&entries[0])
    };
    if !entries.iter().all(is_clear) {
        return None;
    }
    entries
        .into_iter()
        .max_by_key(|entry| (entry.value.len(), entry.value.clone()))
}
