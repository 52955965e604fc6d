//! The formats that the consumers read. C and device trees are each one format, in which every
//! consumer looks for its own.

#[cfg(test)]
mod tests;

use panel_import::display::{Displays, FoundDisplay, FoundInit, FoundSequence, Unseen};
use panel_import::readers::{Format, Sign};
use panel_import::syntax::place::Place;
use panel_import::vendor::{Selection, Sequence};
use panel_import::{Content, Options, vendor};
use panel_spec::dcs::Outcome;
use panel_spec::{Diagnostic, Error};

use super::CONSUMERS;
use super::read::c::{self, Dialect};
use super::read::devicetree::driver::TreeDriver;
use super::read::{Reader, devicetree};

const C_SOURCE: &str =
    "C or C++ for Arduino_GFX, LovyanGFX, ESP-IDF, STM32Cube, NXP's eLCDIF or Linux";

const SHARED: &[Format] = &[
    Format::of_displays(
        "a compiled device tree",
        Sign::FirstBytes,
        devicetree::is_blob,
        |content, options| devicetree::read_blob(content, &tree_drivers(), options),
    ),
    Format::of_displays(
        "device-tree source",
        Sign::Keywords,
        devicetree::is_source,
        |content, options| devicetree::read_source(content, &tree_drivers(), options),
    ),
    Format::of_displays(C_SOURCE, Sign::Code, has_a_dialect, read_c),
    // For a file whose timing, if it has one, is all in its includes.
    Format::of_displays(
        C_SOURCE,
        Sign::Extension,
        |content| content.has_extension(&["c", "cc", "cpp", "h", "hpp", "ino"]),
        read_c,
    ),
];

pub(crate) fn all() -> Vec<&'static Format> {
    let own = readers().filter_map(|reader| match reader {
        Reader::Format(format) => Some(format),
        _ => None,
    });
    SHARED.iter().chain(own).collect()
}

/// The init sequence of any file: as its consumer's reader finds it, or else as a vendor's.
pub(crate) fn sequence(content: &Content, selection: &Selection) -> Result<Sequence, Error> {
    let own = readers().find_map(|reader| match reader {
        Reader::Sequence(read) => read(content, selection),
        _ => None,
    });
    own.map_or_else(
        || vendor::read(content, selection),
        |own| own.map_err(Error::input),
    )
}

fn readers() -> impl DoubleEndedIterator<Item = &'static Reader> {
    CONSUMERS.iter().flat_map(|consumer| consumer.readers)
}

/// The consumers that follow Linux in the table borrow its binding, so they are asked first.
fn tree_drivers() -> Vec<&'static TreeDriver> {
    let drivers = readers().rev().flat_map(|reader| match reader {
        Reader::Tree(drivers) => *drivers,
        _ => &[],
    });
    drivers.collect()
}

pub(super) fn panel_nodes() -> impl Iterator<Item = &'static devicetree::Panels> {
    readers().filter_map(|reader| match reader {
        Reader::Panels(panels) => Some(panels),
        _ => None,
    })
}

fn dialects() -> impl Iterator<Item = &'static Dialect> {
    readers().filter_map(|reader| match reader {
        Reader::Dialect(dialect) => Some(dialect),
        _ => None,
    })
}

fn has_a_dialect(content: &Content) -> bool {
    let mut signs = dialects().flat_map(|dialect| dialect.signs);
    let is_other =
        devicetree::is_named_as_source(content) || content.has_extension(&["yaml", "yml"]);
    signs.any(|sign| content.text().contains(sign)) && !is_other
}

fn read_c(content: &Content, options: &Options) -> Result<Displays, Diagnostic> {
    let unit = c::preprocess(content, options)?;
    let program = panel_import::syntax::c::program(&unit, c::library_constant)?;
    let mut displays = Vec::new();
    for dialect in dialects() {
        displays.extend((dialect.displays)(content, &program, options)?);
    }
    if displays.is_empty() {
        let names: Vec<&str> = dialects().map(|dialect| dialect.name).collect();
        let fault = Place::File(content.name().into())
            .fault(format!(
                "no timing found: this C file defines none of {}",
                names.join(", ")
            ))
            .hint("if a header or a library's macro has the timing, give that file");
        // Vendors also send their table inside a library's driver.
        let Some(mut sent) = vendor::waking_display(content, options) else {
            return Err(fault.into());
        };
        sent.warnings.push(fault.warning());
        return Ok(sent);
    }
    if let [only] = &mut displays[..]
        && only.init.sequence().is_none()
    {
        take_own_commands(only, content, options);
    }
    Ok(Displays::new(displays, &[])?)
}

/// Many programs send their commands by code of their own, beside the library.
fn take_own_commands(display: &mut FoundDisplay, content: &Content, options: &Options) {
    let names = vendor::names(content);
    if names.is_empty() {
        return;
    }
    let mut sequence = FoundSequence::new(content.file_name(), None);
    match vendor::read(content, &options.selection) {
        // Other chips, such as a touch controller, have tables too.
        Ok(part)
            if !Outcome::of(&part.commands).is_out_of_sleep
                && options.selection.names.is_empty() =>
        {
            return;
        }
        Ok(part) => {
            sequence.source = [&[sequence.source][..], &part.names].concat().join(", ");
            sequence.send_all(part);
        }
        Err(error) => sequence.send_unseen(Unseen {
            what: "the file has commands of its own, which cannot be read".to_owned(),
            fault: error.diagnostics.into_iter().next(),
            ..Unseen::default()
        }),
    }
    display.init = FoundInit::Sent(sequence);
}
