//! The table of formats. A new format is one module and one row.

use panel_spec::{Diagnostic, Error};

use crate::config::{
    Found, c, devicetree, edid, esphome, fb_modes, modeline, raspberry_pi, u_boot,
};
use crate::content::TEXT_MIB;
use crate::sheet::table;
use crate::{Content, Import, Options};

type ReadDatasheet = fn(&Content, &Options, &mut Vec<Diagnostic>) -> Result<Import, Error>;
pub(crate) type ReadConfiguration = fn(&Content, &Options) -> Result<Found, Diagnostic>;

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

const C_SOURCE: &str =
    "C or C++ for Arduino_GFX, LovyanGFX, ESP-IDF, STM32Cube, NXP's eLCDIF or Linux";

/// The first row that recognises an input reads it, so the surest signs come first.
pub(crate) const READERS: &[Reader] = &[
    Reader {
        name: "a datasheet as a PDF",
        most_mib: crate::content::DOCUMENT_MIB,
        recognises: crate::sheet::pdf::recognises,
        read: Read::Datasheet(crate::sheet::pdf::import),
    },
    Reader {
        name: "a timing table as a PNG or JPEG picture",
        most_mib: crate::content::DOCUMENT_MIB,
        recognises: crate::sheet::picture::recognises,
        read: Read::Datasheet(crate::sheet::picture::import),
    },
    Reader {
        name: "a timing table in an Excel workbook",
        most_mib: TEXT_MIB,
        recognises: |content| table::recognises_workbook(content.bytes()),
        read: Read::Datasheet(table::import_workbook),
    },
    Reader {
        name: "a compiled device tree",
        most_mib: TEXT_MIB,
        recognises: devicetree::is_blob,
        read: Read::Configuration(devicetree::read_blob),
    },
    Reader {
        name: "Linux's panel-simple.c",
        most_mib: TEXT_MIB,
        recognises: c::kernel::recognises,
        read: Read::Datasheet(c::kernel::import),
    },
    Reader {
        name: C_SOURCE,
        most_mib: TEXT_MIB,
        recognises: c::recognises,
        read: Read::Configuration(c::read),
    },
    Reader {
        name: "device-tree source",
        most_mib: TEXT_MIB,
        recognises: devicetree::is_source,
        read: Read::Configuration(devicetree::read_source),
    },
    Reader {
        name: "ESPHome's YAML",
        most_mib: TEXT_MIB,
        recognises: esphome::recognises,
        read: Read::Configuration(esphome::read),
    },
    Reader {
        name: "a Raspberry Pi's config.txt with vc4-kms-dpi-generic or dpi_timings",
        most_mib: TEXT_MIB,
        recognises: raspberry_pi::recognises,
        read: Read::Configuration(raspberry_pi::read),
    },
    Reader {
        name: "fb.modes or fbset's output",
        most_mib: TEXT_MIB,
        recognises: fb_modes::recognises,
        read: Read::Configuration(fb_modes::read),
    },
    Reader {
        name: "U-Boot's mode string",
        most_mib: TEXT_MIB,
        recognises: u_boot::recognises,
        read: Read::Configuration(u_boot::read),
    },
    Reader {
        name: "a timing table as text",
        most_mib: TEXT_MIB,
        recognises: |content| table::recognises_text(content.text()),
        read: Read::Datasheet(table::import_text),
    },
    Reader {
        name: "an EDID as bytes, in hexadecimal or as edid-decode's text",
        most_mib: TEXT_MIB,
        recognises: edid::recognises,
        read: Read::Configuration(edid::read),
    },
    Reader {
        name: "modelines",
        most_mib: TEXT_MIB,
        recognises: modeline::recognises,
        read: Read::Configuration(modeline::read),
    },
    Reader {
        name: C_SOURCE,
        most_mib: TEXT_MIB,
        recognises: c::is_named_as_c,
        read: Read::Configuration(c::read),
    },
];

/// The reader of an input. `pick` gives a row's function, if it is of the wanted kind.
pub(crate) fn find<'r, T>(
    content: &Content,
    pick: impl Fn(&'r Read) -> Option<T>,
) -> Result<T, Error> {
    let mut names = Vec::new();
    for reader in READERS {
        let Some(read) = pick(&reader.read) else {
            continue;
        };
        if (reader.recognises)(content) {
            return content.check_size(reader.most_mib).map(|()| read);
        }
        if !names.contains(&reader.name) {
            names.push(reader.name);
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
