//! Flags and macro arguments, which are shorthand for a board file's fields and override them.

use std::path::Path;

use super::{Board, Frequency, Skew, ZephyrRelease};
use crate::cell::{Fault, parse_frequency};
use crate::dsi::{LaneRate, parse_lanes};
use crate::names::Named;
use crate::{Diagnostic, Error, suggest};

/// The one choice that adds to the board's field, and so can be made several times.
const REPEATABLE: &str = "waive";

type Setter = fn(&mut Board, &str) -> Result<(), Fault>;

fn named<T: Named>(what: &str, text: &str) -> Result<Option<T>, Fault> {
    let plain = |name: &str| name.replace(['-', '_'], "").to_ascii_lowercase();
    match T::NAMES.iter().find(|(name, _)| plain(name) == plain(text)) {
        Some(&(_, value)) => Ok(Some(value)),
        None => Err(Fault::new(
            format!("`{text}` is not {what}"),
            suggest(
                text,
                &T::NAMES.iter().map(|(name, _)| *name).collect::<Vec<_>>(),
            ),
        )),
    }
}

/// A pixel clock or a source clock, in Hz. A bare number counts hertz, so one that is too small to
/// be meant that way is refused.
pub fn parse_clock(text: &str) -> Result<u32, Fault> {
    let number = text.trim();
    let whole_digits = number.split('.').next().unwrap_or_default().len();
    let is_bare = number.chars().all(|c| c.is_ascii_digit() || c == '.');
    let unit = match whole_digits {
        1..=3 if is_bare => "MHz",
        4..=5 if is_bare => "kHz",
        _ => return parse_frequency(text, 0),
    };
    Err(Fault::new(
        format!("the clock `{number}` has no unit, and a bare number counts hertz"),
        format!("write it with its unit, such as {number}{unit}"),
    ))
}

fn clock(text: &str) -> Result<Option<Frequency<0>>, Fault> {
    parse_clock(text).map(|hz| Some(Frequency(hz)))
}

/// `800x480`.
pub fn parse_resolution(text: &str) -> Result<(u16, u16), Fault> {
    let size = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some((width.parse().ok()?, height.parse().ok()?)));
    size.ok_or_else(|| {
        Fault::new(
            format!("`{text}` is not a resolution"),
            "write it like 800x480",
        )
    })
}

fn attach(board: &mut Board, text: &str) -> Result<(), Fault> {
    board.device_tree.attach = Some(text.to_owned());
    let mut mistakes = board.device_tree.mistakes().into_iter();
    match mistakes.find(|mistake| mistake.path == ["attach"]) {
        Some(mistake) => Err(Fault::new(mistake.message, mistake.hint)),
        None => Ok(()),
    }
}

fn waive(board: &mut Board, symbol: &str) -> Result<(), Fault> {
    if !board.waive.has(symbol) {
        board.waive.0.push((symbol.to_owned(), String::new()));
    }
    Ok(())
}

/// `VDD=3.3V,IOVCC=1.8V`. It overrides only the rails that it names.
fn supply(board: &mut Board, text: &str) -> Result<(), Fault> {
    for pair in text.split(',') {
        let (rail, volts) = pair.split_once('=').ok_or_else(|| {
            let message = format!("`{pair}` is not a rail and its voltage");
            Fault::new(message, "write it like VDD=3.3V")
        })?;
        let rails = &mut board.supply.0;
        rails.retain(|(known, _)| known != rail.trim());
        rails.push((rail.trim().to_owned(), volts.trim().to_owned()));
    }
    Ok(())
}

fn put<T>(field: &mut T, value: T) -> Result<(), Fault> {
    *field = value;
    Ok(())
}

/// In the order in which the comment at the top of a generated file gives them.
const SETTERS: [(&str, Setter); 21] = [
    ("mode", |board, text| {
        put(&mut board.mode, named("a mode", text)?)
    }),
    ("resolution", |board, text| {
        put(&mut board.resolution, Some(parse_resolution(text)?))
    }),
    ("variant", |board, text| {
        put(&mut board.variant, Some(text.to_owned()))
    }),
    ("bus", |board, text| {
        put(&mut board.bus, named("a bus", text)?)
    }),
    ("lanes", |board, text| {
        put(&mut board.lanes, Some(parse_lanes(text)?))
    }),
    ("lane_rate", |board, text| {
        put(&mut board.lane_rate, Some(LaneRate::parse(text)?))
    }),
    ("clock", |board, text| put(&mut board.clock, clock(text)?)),
    ("refresh", |board, text| {
        let millihertz = parse_frequency(text, -3)?;
        put(&mut board.refresh, Some(Frequency(millihertz)))
    }),
    ("controller", |board, text| {
        put(&mut board.controller, Some(text.to_owned()))
    }),
    ("source_clock", |board, text| {
        put(&mut board.source_clock, clock(text)?)
    }),
    ("memory", |board, text| {
        put(&mut board.memory, Some(text.to_owned()))
    }),
    (REPEATABLE, waive),
    ("supply", supply),
    ("sample_edge", |board, text| {
        put(&mut board.sample_edge, named("a clock edge", text)?)
    }),
    ("wiring", |board, text| {
        put(&mut board.wiring, named("a bus", text)?)
    }),
    ("color_order", |board, text| {
        put(&mut board.color_order, named("a colour order", text)?)
    }),
    ("scan", |board, text| {
        put(&mut board.scan, named("a scan direction", text)?)
    }),
    ("skew", |board, text| {
        put(&mut board.skew, Some(Skew::parse(text)?))
    }),
    ("ports", |board, text| board.ports.update(text)),
    ("attach", attach),
    ("zephyr", |board, text| {
        put(&mut board.zephyr, Some(ZephyrRelease::parse(text)?))
    }),
];

/// The texts that were given for each choice.
#[derive(Clone, Debug, Default)]
pub struct Choices([Vec<String>; SETTERS.len()]);

impl Choices {
    pub fn is_repeatable(key: &str) -> bool {
        key == REPEATABLE
    }

    /// Adds a choice by its name in a board file, such as `source_clock`.
    pub fn set(&mut self, key: &str, text: &str) -> Result<(), Error> {
        let Some(index) = SETTERS.iter().position(|(name, _)| *name == key) else {
            return Err(Error::input(
                Diagnostic::error(format!("unknown argument `{key}`"))
                    .hint(suggest(key, &SETTERS.map(|(name, _)| name))),
            ));
        };
        let (key, set) = SETTERS[index];
        set(&mut Board::default(), text).map_err(|fault| {
            Error::input(Diagnostic {
                choice: Some(key),
                ..Diagnostic::error(fault.message).hint(fault.hint)
            })
        })?;
        let texts = &mut self.0[index];
        texts.retain(|earlier| Self::is_repeatable(key) && earlier != text);
        texts.push(text.to_owned());
        Ok(())
    }

    fn made(&self) -> impl Iterator<Item = (&'static str, Setter, &str)> {
        SETTERS
            .into_iter()
            .zip(&self.0)
            .flat_map(|((key, set), texts)| texts.iter().map(move |text| (key, set, text.as_str())))
    }

    pub fn has(&self, key: &str) -> bool {
        self.made().any(|(made, ..)| made == key)
    }

    pub(crate) fn apply(&self, board: &mut Board) {
        for (_, set, text) in self.made() {
            // `Choices::set` has seen this text pass.
            let _ = set(board, text);
        }
    }

    /// The same choices as command-line words. A file is named without its folder.
    pub fn flags(&self) -> Vec<String> {
        self.made()
            .flat_map(|(key, _, text)| {
                let file = Path::new(text).file_name().filter(|_| key == "controller");
                [
                    format!("--{}", key.replace('_', "-")),
                    file.map_or(text.into(), |file| file.to_string_lossy())
                        .into_owned(),
                ]
            })
            .collect()
    }
}
