//! The table of formats. A new format is one module and one row.

use panel_spec::{Diagnostic, Error};

use crate::config::{self, Found};
use crate::content::TEXT_MIB;
use crate::{Candidate, Content, Draft, Import, Options, table};

type ReadDatasheet = fn(&Content, &Options, &mut Vec<Diagnostic>) -> Result<Import, Error>;
type ReadConfiguration = fn(&Content, &Options) -> Result<Found, Diagnostic>;

pub(crate) struct Reader {
    /// The format, as the list of what is read names it.
    pub name: &'static str,
    pub most_mib: usize,
    pub recognises: fn(&Content) -> bool,
    pub read: Read,
}

pub(crate) enum Read {
    /// A panel's limits, for `import`. What is left out or assumed goes to the warnings.
    Datasheet(ReadDatasheet),
    /// The timings that a board runs, for `check` and `import`.
    Configuration(ReadConfiguration),
}

/// The first row that recognises an input reads it, so the surest signs come first.
pub(crate) const READERS: &[Reader] = &[
    Reader {
        name: "a datasheet as a PDF",
        most_mib: crate::content::DOCUMENT_MIB,
        recognises: crate::pdf::recognises,
        read: Read::Datasheet(crate::pdf::import),
    },
    Reader {
        name: "a timing table as a PNG or JPEG picture",
        most_mib: crate::content::DOCUMENT_MIB,
        recognises: crate::picture::recognises,
        read: Read::Datasheet(crate::picture::import),
    },
    Reader {
        name: "a compiled device tree",
        most_mib: TEXT_MIB,
        recognises: config::is_blob,
        read: Read::Configuration(config::read_blob),
    },
    Reader {
        name: "Linux's panel-simple.c",
        most_mib: TEXT_MIB,
        recognises: config::kernel::recognises,
        read: Read::Datasheet(config::kernel::import),
    },
    Reader {
        name: "a timing table as text",
        most_mib: TEXT_MIB,
        recognises: |content| {
            !config::is_named_as_tree(content) && table::separator(content.text()).is_some()
        },
        read: Read::Datasheet(read_table),
    },
    Reader {
        name: "modelines",
        most_mib: TEXT_MIB,
        recognises: config::has_modelines,
        read: Read::Configuration(config::read_modelines),
    },
    Reader {
        name: "device-tree source",
        most_mib: TEXT_MIB,
        recognises: config::is_tree_source,
        read: Read::Configuration(config::read_tree_source),
    },
];

/// The reader of an input, among those that `is_wanted` lets through.
pub(crate) fn find(
    content: &Content,
    is_wanted: fn(&Reader) -> bool,
) -> Result<&'static Reader, Error> {
    let wanted = || READERS.iter().filter(|reader| is_wanted(reader));
    if let Some(reader) = wanted().find(|reader| (reader.recognises)(content)) {
        return content.check_size(reader.most_mib).map(|()| reader);
    }
    let names: Vec<&str> = wanted().map(|reader| reader.name).collect();
    let message = match content.source() {
        Ok(_) => format!("no timing found in {}", content.name()),
        Err(error) => config::cause(error).message,
    };
    let hint = format!("these are read: {}", names.join("; "));
    Err(Error::input(Diagnostic::error(message).hint(hint)))
}

fn read_table(
    content: &Content,
    options: &Options,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Import, Error> {
    let source = content.source()?;
    let draft = table::read(&source, options.resolution, warnings).map_err(Error::input)?;
    let candidate = Candidate {
        name: content.file_name(),
        compatible: None,
        draft: Ok(Draft {
            part: content.stem(),
            ..draft
        }),
    };
    Ok(Import {
        candidates: vec![candidate],
        is_table: true,
        document: None,
    })
}
