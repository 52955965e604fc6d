//! The bus, from the signal connector's pins or else from what the first pages state.

use panel_core::{Bus, LvdsMapping, PinRole};

use super::drawings::{is_contents, pages_headed};
use super::flat::{Found, Part, each_row, first_pages, key, mentions, opening_pages};
use super::pattern::Pattern;
use super::roles;
use crate::draft::{Connector, Draft, Mark, Pin};
use crate::sheet::vocabulary::sections::LVDS_MAPPING;

/// What the sheet shows of the link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Link {
    Bus(Bus),
    /// DSI with several ports, each of this many lanes. A board may use all of them, or one.
    DsiPorts(u8),
    /// One that the format has no bus for, by its name.
    Unsupported(&'static str),
}

impl Link {
    pub fn bus(self) -> Option<Bus> {
        match self {
            Self::Bus(bus) => Some(bus),
            Self::DsiPorts(lanes) => Some(Bus::Dsi(lanes)),
            Self::Unsupported(_) => None,
        }
    }
}

const FOUR_LINKS: Link = Link::Unsupported("four or more LVDS links");

pub(super) fn read(parts: &[Part], connectors: &[Connector]) -> Option<Found<Link>> {
    let stated = stated(first_pages(parts, 8));
    let Some(connector) = connectors.first() else {
        return stated;
    };
    let wired = wired(&connector.pins, stated.as_ref().map(|found| found.value));
    let wired = wired.map(|value| Found {
        value,
        place: connector.place.clone().unwrap_or_default(),
        is_from_picture: connector.pins.iter().any(|pin| pin.name_mark.is_some()),
    });
    // A second connector may carry more links.
    let has_more = connectors[1..]
        .iter()
        .flat_map(|other| &other.pins)
        .any(|pin| pin.role == PinRole::Lvds);
    match (wired, stated) {
        (Some(_), Some(stated)) if has_more => Some(stated),
        (wired, stated) => wired.or(stated),
    }
}

fn wired(pins: &[Pin], stated: Option<Link>) -> Option<Link> {
    let count = |is_it: fn(&PinRole) -> bool| pins.iter().filter(|pin| is_it(&pin.role)).count();
    let bits = [
        count(|role| matches!(role, PinRole::Red(_))),
        count(|role| matches!(role, PinRole::Green(_))),
        count(|role| matches!(role, PinRole::Blue(_))),
    ];
    match bits {
        [8, 8, 8] => return Some(Link::Bus(Bus::Rgb888)),
        [6, 6, 6] => return Some(Link::Bus(Bus::Rgb666)),
        [5, 6, 5] => return Some(Link::Bus(Bus::Rgb565)),
        _ => {}
    }
    let all: String = pins
        .iter()
        .map(|pin| key(&pin.name) + " " + &key(&pin.note) + " ")
        .collect();
    let wires = pins.iter().map(|pin| (key(&pin.name), key(&pin.note)));
    let wires: Vec<_> = wires
        .filter(|(name, _)| roles::is_of_pair(&name.to_uppercase()) && !mentions(name, "aux led"))
        .collect();
    let is_clock =
        |(name, note): &&(String, String)| mentions(name, "clk ck inc") || note.contains("clock");
    let clocks = wires.iter().filter(is_clock).count() / 2;
    let lanes = (wires.len() / 2 - clocks) as u8;
    let is_stated = |is_it: fn(Bus) -> bool| matches!(stated, Some(Link::Bus(bus)) if is_it(bus));
    let is_named_dsi = wires.iter().any(|(name, _)| name.contains("dsi"));
    let is_dsi =
        is_named_dsi || all.contains("mipi") || is_stated(|bus| matches!(bus, Bus::Dsi(_)));
    let bus = if is_dsi && all.contains("lvds") || lanes == 0 {
        return None;
    } else if mentions(&all, "v-by-one vbyone htpdn") {
        return Some(Link::Unsupported("V-by-One"));
    } else if all.contains("aux") && clocks == 0 {
        Bus::Edp(if lanes.is_power_of_two() { lanes } else { 0 })
    } else if is_dsi && clocks > 1 {
        let each = (1..=4).find(|each| usize::from(*each) * clocks == usize::from(lanes));
        return Some(each.map_or(Link::Bus(Bus::Dsi(0)), Link::DsiPorts));
    } else if is_dsi {
        Bus::Dsi(lanes)
    } else if count(|role| *role == PinRole::Lvds) > 0
        || is_stated(|bus| bus.lvds_mapping().is_some())
    {
        // Three pairs can carry 18 bits in only one way.
        let mapping = if usize::from(lanes) == 3 * clocks {
            LvdsMapping::Jeida18
        } else {
            LvdsMapping::Unknown
        };
        match clocks {
            0 => return None,
            1 => Bus::Lvds(mapping),
            2 => Bus::DualLvds(mapping),
            _ => return Some(FOUR_LINKS),
        }
    } else {
        return None;
    };
    Some(Link::Bus(bus))
}

/// The first row that says which interface the part has, and says it of one kind only.
fn stated(parts: &[Part]) -> Option<Found<Link>> {
    static LINKS: Pattern = Pattern::new(concat!(
        r"(?:^|[^\d.])(1|2|4|8|single|dual|one|two|quad)-?",
        r"(?:ch|port|link|pixels?/cl|pixels?percl|lvds)"
    ));
    static LANES: Pattern = Pattern::new(r"(?:^|[^\d.])([1-8])-?(?:data)?lane");
    static BITS: Pattern = Pattern::new(r"(16|18|24)-?bit");
    let rows = each_row(parts).filter(|(_, row)| mentions(&row.key, "interface i/f 接口 lvds"));
    let links = rows.filter_map(|(part, row)| {
        let said = row.key.as_str();
        let lanes = || {
            LANES
                .group(said)
                .and_then(|lanes| lanes.parse().ok())
                .unwrap_or(0)
        };
        let has_word = |word: &str| {
            row.text
                .split(|it: char| !it.is_alphabetic())
                .any(|it| it.eq_ignore_ascii_case(word))
        };
        let is_rgb =
            mentions(said, "rgb ttl") && part.is_table && !mentions(said, "mcu serial 8080");
        let kinds = [
            said.contains("lvds"),
            has_word("edp"),
            said.contains("mipi"),
            is_rgb,
        ];
        let bus = match (kinds, LINKS.group(said), BITS.group(said)) {
            ([true, false, false, false], Some("4" | "8" | "quad"), _) => {
                return Some(part.found(row, FOUR_LINKS));
            }
            ([true, false, false, false], Some("2" | "dual" | "two"), _) => {
                Bus::DualLvds(LvdsMapping::Unknown)
            }
            ([true, false, false, false], Some(_), _) => Bus::Lvds(LvdsMapping::Unknown),
            ([false, true, false, false], ..) => Bus::Edp(lanes()),
            ([false, false, true, false], ..) if part.is_table || lanes() > 0 => Bus::Dsi(lanes()),
            ([false, false, false, true], _, Some(bits)) if BITS.all(said).len() == 1 => rgb(bits),
            _ => return None,
        };
        Some(part.found(row, Link::Bus(bus)))
    });
    // A driver chip names several interfaces, and a module one.
    let links: Vec<Found<Link>> = links.collect();
    let kind = |found: &Found<Link>| found.value.bus().map(Bus::link);
    let first = links.first()?;
    links
        .iter()
        .all(|other| kind(other) == kind(first))
        .then(|| first.clone())
}

/// A driver chip takes RGB of several widths, and other buses too. If its timing is that of the
/// RGB port, the widest that its features name is assumed.
pub(super) fn assume_widest_rgb(draft: &mut Draft, parts: &[Part]) {
    static WIDTH: Pattern = Pattern::new(concat!(
        r"(16|18|24)-?bits?\)?(?:databus|parallel)?rgb(?:input)?(?:interface|i/f)",
        r"|rgb(?:interface)?\(?(?:\d+/)*(16|18|24)-?bits?\)?(?:input)?(?:interface|i/f)"
    ));
    let mut titles = draft
        .tables
        .iter()
        .filter_map(|table| table.title.as_deref());
    if draft.interface.bus.is_some() || !titles.any(|title| key(title).contains("rgb")) {
        return;
    }
    let rows = each_row(opening_pages(parts, 8)).filter(|(_, row)| row.key.contains("rgb"));
    let widths = rows.filter_map(|(part, row)| {
        let found = WIDTH.captures(&row.key)?;
        Some((found.get(1).or(found.get(2))?.as_str(), part))
    });
    let widest = widths.reduce(|widest, next| if next.0 > widest.0 { next } else { widest });
    let Some((bits, part)) = widest else {
        return;
    };
    let why = format!("the widest RGB port that is named, on {}", part.place());
    draft.interface.bus = Some(rgb(bits));
    draft.interface_marks.bus = Some(Mark::Assumed(why));
}

fn rgb(bits: &str) -> Bus {
    match bits {
        "16" => Bus::Rgb565,
        "18" => Bus::Rgb666,
        _ => Bus::Rgb888,
    }
}

/// The pages that say VESA or JEIDA, or else those under a heading about the LVDS data.
pub(super) fn mapping_pages(parts: &[Part], draft: &Draft) -> Vec<u32> {
    if draft.interface.bus.and_then(Bus::lvds_mapping) != Some(LvdsMapping::Unknown) {
        return Vec::new();
    }
    let with = |words: &str| {
        let pages = parts.chunk_by(|a, b| a.page == b.page);
        let pages = pages.filter(|page| each_row(page).any(|(_, row)| mentions(&row.key, words)));
        pages
            .filter(|page| !is_contents(page))
            .filter_map(|page| page[0].page)
            .collect()
    };
    let headed = pages_headed(parts, &|heading| mentions(heading, LVDS_MAPPING));
    let pins = draft
        .connectors
        .iter()
        .take(1)
        .filter_map(|it| it.place.as_ref()?.page);
    let all: [Vec<u32>; 4] = [
        with("jeida vesaformat vesamode"),
        headed,
        with("txin txout"),
        pins.collect(),
    ];
    let first = all.into_iter().find(|pages| !pages.is_empty());
    first.unwrap_or_default().into_iter().take(3).collect()
}
