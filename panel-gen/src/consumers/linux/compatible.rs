//! The panel's own `compatible`.
//!
//! Where Linux has an entry for that string, the entry wins over the overlay's timing. A file need
//! not say that its part has one, so the plain `vendor,part` is used only where it is known to be
//! free.

use panel_spec::names;
use panel_spec::sheet::Datasheet;

/// The vendors whose parts go by their plain names, each with the parts that Linux has taken.
const SURVEYED: [(&str, &[&str]); 1] = [("kyo", &["tcg070wvlq", "tcg121xglp"])];

/// Makers of panels and their ICs, by the prefix that Linux 6.12 has for them. It is their name's
/// first word or words.
const PREFIXES: &str = "adafruit ampire auo avic boe cdtech chefree chongzhou chunghwa dataimage \
    densitron dlc edt eink elida evervision feixin feiyang focaltech frida galaxycore giantplus \
    hannstar himax hydis ilitek inanbo innolux ivo jadard jasonic jdi kingdisplay koe leadtek \
    lemaker lg lincolntech logictechno mantix microtips mitsubishi multi-inno nec neweast newhaven \
    newvision nlt novatek okaya olimex ontat orisetech ortustech osddisplays panasonic pda powertip \
    primeview qiaodian qishenglong radxa raspberrypi raydium rocktech ronbo samsung satoz sharp \
    sitronix solomon sony starry startek team-source-display techstar tianma toshiba tpo truly urt \
    visionox waveshare winstar xingbangda xinpeng yes-optoelectronics";

/// Those whose prefix is not how their name starts.
const OTHER_NAMES: &[(&str, &str)] = &[
    ("auoptronics", "auo"),
    ("chimeiinnolux", "innolux"),
    ("crystalclear", "cct"),
    ("emergingdisplay", "edt"),
    ("hitachi", "hit"),
    ("infovision", "ivo"),
    ("japandisplay", "jdi"),
    ("kyocera", "kyo"),
    ("lincolntechnology", "lincolntech"),
    ("logictechnologies", "logictechno"),
    ("orise", "orisetech"),
    ("ortus", "ortustech"),
    ("seiko", "sii"),
    ("topdisplay", "tdo"),
    ("unitedradiant", "urt"),
];

/// Words of a company's name that do not tell it from others.
const FILLERS: [&str; 10] = [
    "co",
    "company",
    "corp",
    "corporation",
    "gmbh",
    "inc",
    "limited",
    "ltd",
    "shanghai",
    "shenzhen",
];

/// The kernel's prefix for a vendor, or else the vendor's whole name.
pub(super) fn vendor_prefix(vendor: &str) -> Option<String> {
    let name = names::stem(vendor);
    let words: Vec<&str> = name
        .split(['_', '-'])
        .filter(|word| !FILLERS.contains(word))
        .collect();
    let known = |start: String| {
        let mut own = PREFIXES.split_whitespace();
        let other = OTHER_NAMES.iter().find(|(name, _)| *name == start);
        own.find(|prefix| prefix.replace('-', "") == start)
            .or(other.map(|(_, prefix)| *prefix))
    };
    let mut starts = (1..=words.len().min(3))
        .rev()
        .map(|count| words[..count].concat());
    let prefix = starts.find_map(known).map_or(words.concat(), str::to_owned);
    prefix
        .starts_with(|c: char| c.is_ascii_alphabetic())
        .then_some(prefix)
}

/// The prefix of the sheet's vendor, if it names one.
pub(super) fn vendor_of(sheet: &Datasheet) -> Option<String> {
    let given = sheet.vendor_prefix.clone();
    given.or_else(|| vendor_prefix(sheet.vendor.as_deref()?))
}

pub(super) fn of(sheet: &Datasheet) -> String {
    let part = names::stem(&sheet.part).replace('_', "-");
    let Some(vendor) = vendor_of(sheet) else {
        return format!("{part}-panel-gen");
    };
    let is_free = sheet.kernel_compatible.is_none()
        && SURVEYED
            .iter()
            .any(|(prefix, taken)| *prefix == vendor && !taken.contains(&part.as_str()));
    format!("{vendor},{part}{}", if is_free { "" } else { "-panel-gen" })
}
