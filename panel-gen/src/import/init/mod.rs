//! Turns a vendor's init code into the `init` block of a datasheet or a board file.

#[cfg(feature = "cli")]
mod complete;
pub(crate) mod into;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use panel_core::InitBus;
use panel_import::Content;
use panel_import::vendor::{self, Block, Selection};

use crate::consumers::formats;
use crate::{Diagnostic, Error};

/// Reads an init sequence from a vendor's code or a library's table.
///
/// ```
/// use panel_core::InitBus;
/// use panel_gen::import::InitImporter;
///
/// let code = "WriteComm(0x11); Delay(120); WriteComm(0x29);";
/// let init = InitImporter::from_bytes("vendor.txt", code).bus(InitBus::Spi3Wire).run()?;
/// assert!(init.text().contains("(command: 0x11, delay_ms: 120),"));
/// assert!(init.warnings().is_empty());
/// # Ok::<(), panel_gen::Error>(())
/// ```
#[must_use]
pub struct InitImporter {
    input: Input,
    selection: Selection,
    calls: Vec<String>,
    bus: Option<InitBus>,
    chip: Option<String>,
}

enum Input {
    Bytes(Content),
    File(PathBuf),
}

impl InitImporter {
    /// Code in memory. Diagnostics and the block's `source` call it `name`.
    pub fn from_bytes(name: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(Input::Bytes(Content::from_bytes(name, bytes)))
    }

    /// A file. The headers that it includes are looked for beside it.
    pub fn from_file(path: impl Into<PathBuf>) -> Self {
        Self::new(Input::File(path.into()))
    }

    fn new(input: Input) -> Self {
        Self {
            input,
            selection: Selection::default(),
            calls: Vec::new(),
            bus: None,
            chip: None,
        }
    }

    /// The bus that the module takes its commands on. Without it, and unless the code shows it,
    /// the likeliest is assumed, and the block and a warning say so.
    pub fn bus(mut self, bus: InitBus) -> Self {
        self.bus = Some(bus);
        self
    }

    /// Names the driver IC.
    pub fn chip(mut self, name: impl Into<String>) -> Self {
        self.chip = Some(name.into());
        self
    }

    /// Reads this function or table. Each call adds one, to be sent after the others.
    pub fn sequence(mut self, name: impl Into<String>) -> Self {
        self.selection.names.push(name.into());
        self
    }

    /// Reads this function or table as what is sent at power-off. Each call adds one.
    pub fn exit_sequence(mut self, name: impl Into<String>) -> Self {
        self.selection.exit_names.push(name.into());
        self
    }

    /// Says what a function means, as `--call` does: `Send=count,command,data`.
    pub fn call(mut self, explanation: impl Into<String>) -> Self {
        self.calls.push(explanation.into());
        self
    }

    /// Reads only these lines, counted from 1. Macros that are defined outside them still hold.
    pub fn lines(mut self, lines: RangeInclusive<usize>) -> Self {
        self.selection.lines = Some(lines);
        self
    }

    /// Reads the input. Anything in the sequence that is not understood is an error.
    pub fn run(&self) -> Result<ImportedInit, Error> {
        match &self.input {
            Input::Bytes(content) => self.read(content),
            Input::File(path) => Content::from_file(path).and_then(|content| self.read(&content)),
        }
        .map_err(Error)
    }

    fn read(&self, content: &Content) -> Result<ImportedInit, panel_spec::Error> {
        let misspelt = |usage| panel_spec::Error::input(panel_spec::Diagnostic::error(usage));
        let calls: Result<_, &str> = self.calls.iter().map(|it| it.parse()).collect();
        let selection = Selection {
            calls: calls.map_err(misspelt)?,
            ..self.selection.clone()
        };
        let sequence = formats::sequence(content, &selection)?;
        let source = vendor::origin(content, &selection, &sequence);
        let block = sequence.block(source, self.bus, self.chip.clone())?;
        let reset = sequence.reset.map(|_| {
            let message = "the reset pulse is left out, with the waits inside it";
            let hint = "a reset pin belongs in the panel's `power` steps, before `Init`; a plain `import` writes them";
            panel_spec::Diagnostic::warning(message).hint(hint)
        });
        Ok(ImportedInit {
            text: block.to_string(),
            block,
            is_bus_given: self.bus.is_some(),
            warnings: sequence.warnings.into_iter().chain(reset).collect(),
        })
    }
}

/// An init sequence that was read.
#[derive(Debug)]
pub struct ImportedInit {
    pub(crate) block: Block,
    is_bus_given: bool,
    text: String,
    /// Those of the reading.
    warnings: Vec<panel_spec::Diagnostic>,
}

impl ImportedInit {
    /// The `init` field in RON, indented for the top level of a file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What was assumed or left out.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let never_wakes = self.block.init.outcome().never_wakes();
        let never_wakes = never_wakes.map(|message| {
            let hint = "most driver ICs need both, and a library may have sent them apart from \
                        this sequence: add them to the block if so";
            Diagnostic(panel_spec::Diagnostic::warning(message).hint(hint))
        });
        let own = self.own_warnings().into_iter().map(Diagnostic);
        own.chain(never_wakes).collect()
    }

    /// The warnings that lint does not repeat.
    pub(crate) fn own_warnings(&self) -> Vec<panel_spec::Diagnostic> {
        [self.warnings.clone(), self.block.warnings()].concat()
    }

    /// The sequence on the bus that the panel of a file has, unless the user has named one.
    pub(crate) fn suited_to(&self, path: &Path) -> Self {
        let mut block = self.block.clone();
        if let Some(link) = into::link(path).filter(|_| !self.is_bus_given) {
            block.suit(link);
        }
        Self {
            text: block.to_string(),
            block,
            is_bus_given: true,
            warnings: self.warnings.clone(),
        }
    }

    /// Adds the block to a datasheet or board file that has none, and gives that file's warnings.
    ///
    /// Every other byte stays as it is. Nothing is written if the result would not pass lint.
    /// Unless a bus was named, the block gets one that the file's panel has.
    pub fn add_to(&self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>, Error> {
        self.write(path.as_ref(), false)
    }

    /// As [`add_to`](Self::add_to), but a block that the file has is replaced.
    pub fn replace_in(&self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>, Error> {
        self.write(path.as_ref(), true)
    }

    fn write(&self, path: &Path, may_replace: bool) -> Result<Vec<Diagnostic>, Error> {
        let warnings =
            into::add_block(&self.suited_to(path).block, path, may_replace).map_err(Error)?;
        Ok(warnings.into_iter().map(Diagnostic).collect())
    }
}
