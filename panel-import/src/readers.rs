//! Chooses the reader of an input by its content.

use panel_spec::{Diagnostic, Error};

use crate::content::{DOCUMENT_MIB, TEXT_MIB};
use crate::display::Displays;
use crate::sheet::{pdf, picture, table};
use crate::vendor::display as vendor;
use crate::{Content, Import, Options};

type ReadDatasheet = fn(&Content, &Options, &mut Vec<Diagnostic>) -> Result<Import, Error>;
pub type ReadDisplays = fn(&Content, &Options) -> Result<Displays, Diagnostic>;

/// One kind of input.
pub struct Format {
    /// As the list of what is read names it.
    pub name: &'static str,
    pub most_mib: usize,
    pub sign: Sign,
    pub recognises: fn(&Content) -> bool,
    pub read: Read,
}

/// What a format is recognised by. Where several recognise an input, the earliest sign wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    FirstBytes,
    /// The text of one known file.
    KnownFile,
    /// The types and calls of a library.
    Code,
    Keywords,
    /// Commands with their data, in any language.
    Sequence,
    Table,
    HexDump,
    Numbers,
    Extension,
}

#[derive(Clone, Copy)]
pub enum Read {
    /// A panel's limits, for `import`. What is left out or assumed goes to the warnings.
    Datasheet(ReadDatasheet),
    /// What a board runs, for `check` and `import`.
    Displays(ReadDisplays),
}

impl Format {
    /// A configuration, of the size that any text may have.
    pub const fn of_displays(
        name: &'static str,
        sign: Sign,
        recognises: fn(&Content) -> bool,
        read: ReadDisplays,
    ) -> Self {
        Self {
            name,
            most_mib: TEXT_MIB,
            sign,
            recognises,
            read: Read::Displays(read),
        }
    }
}

/// The formats that belong to no consumer.
const OWN: &[Format] = &[
    Format {
        name: "a datasheet as a PDF",
        most_mib: DOCUMENT_MIB,
        sign: Sign::FirstBytes,
        recognises: pdf::recognises,
        read: Read::Datasheet(pdf::import),
    },
    Format {
        name: "a timing table as a PNG or JPEG picture",
        most_mib: DOCUMENT_MIB,
        sign: Sign::FirstBytes,
        recognises: picture::recognises,
        read: Read::Datasheet(picture::import),
    },
    Format::of_displays(
        "a vendor's init sequence in an Excel workbook",
        Sign::FirstBytes,
        |content| table::recognises_workbook(content.bytes()) && vendor::recognises(content),
        vendor::read,
    ),
    Format::of_displays(
        "a vendor's init code",
        Sign::Sequence,
        vendor::recognises,
        vendor::read,
    ),
    Format {
        name: "a timing table in an Excel workbook",
        most_mib: TEXT_MIB,
        sign: Sign::FirstBytes,
        recognises: |content| table::recognises_workbook(content.bytes()),
        read: Read::Datasheet(table::import_workbook),
    },
    Format {
        name: "a timing table as text",
        most_mib: TEXT_MIB,
        sign: Sign::Table,
        recognises: |content| table::recognises_text(content.text()),
        read: Read::Datasheet(table::import_text),
    },
];

/// The reader of an input, among ours and the consumers'. `pick` gives a format's function, if it
/// is of the wanted kind.
pub fn find<T>(
    content: &Content,
    consumers: &[&Format],
    pick: impl Fn(Read) -> Option<T>,
) -> Result<T, Error> {
    let mut formats: Vec<&Format> = OWN.iter().chain(consumers.iter().copied()).collect();
    formats.sort_by_key(|format| format.sign);
    let mut names = Vec::new();
    for format in formats {
        let Some(read) = pick(format.read) else {
            continue;
        };
        if (format.recognises)(content) {
            return content.check_size(format.most_mib).map(|()| read);
        }
        if !names.contains(&format.name) {
            names.push(format.name);
        }
    }
    let message = match content.source() {
        Ok(_) => format!(
            "no timing found: {} is in none of the formats that are read",
            content.name()
        ),
        Err(error) => crate::syntax::cause(error).message,
    };
    let list = |error: Diagnostic, name| error.note(format!("it reads {name}"), None);
    Err(Error::input(
        names.into_iter().fold(Diagnostic::error(message), list),
    ))
}
