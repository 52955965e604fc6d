//! The panel's own `compatible`.
//!
//! Where Linux has an entry for that string, the entry wins over the overlay's timing. A file need
//! not say that its part has one, so the plain `vendor,part` is used only where it is known to be
//! free.

use panel_spec::names;
use panel_spec::sheet::Datasheet;

/// The vendors whose parts go by their plain names, each with the parts that Linux has taken.
const SURVEYED: [(&str, &[&str]); 1] = [("kyo", &["tcg070wvlq", "tcg121xglp"])];

pub(super) fn of(sheet: &Datasheet) -> String {
    let part = names::stem(&sheet.part).replace('_', "-");
    let vendor = sheet.vendor_prefix.clone().or_else(|| {
        let first_word = names::stem(sheet.vendor.as_deref()?.split_whitespace().next()?);
        Some(first_word.replace('_', "-"))
            .filter(|word| word.starts_with(|c: char| c.is_ascii_alphabetic()))
    });
    let Some(vendor) = vendor else {
        return format!("{part}-panel-gen");
    };
    let is_free = sheet.kernel_compatible.is_none()
        && SURVEYED
            .iter()
            .any(|(prefix, taken)| *prefix == vendor && !taken.contains(&part.as_str()));
    format!("{vendor},{part}{}", if is_free { "" } else { "-panel-gen" })
}
