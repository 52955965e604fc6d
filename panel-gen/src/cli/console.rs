//! Standard output and standard error.

use std::io::{self, IsTerminal, Write};

use panel_spec::{Diagnostic, Error};
use serde::Serialize;

/// Prints a result as it is. A closed pipe, as with `| head`, is no error.
pub(crate) fn print(text: &str) -> Result<(), Error> {
    print_bytes(text.as_bytes())
}

pub(crate) fn print_bytes(bytes: &[u8]) -> Result<(), Error> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::input(
            Diagnostic::error(format!("cannot write to standard output: {error}")),
        )),
        _ => Ok(()),
    }
}

pub(crate) fn print_json(value: &impl Serialize) -> Result<(), Error> {
    let json = serde_json::to_string_pretty(value)
        .map_err(|error| Error::input(Diagnostic::error(format!("cannot write JSON: {error}"))))?;
    print(&(json + "\n"))
}

/// Prints progress to standard error if that is a terminal. Scripts and build logs get nothing.
pub(crate) fn tell_a_person(text: &str) {
    let mut stderr = io::stderr().lock();
    if stderr.is_terminal() {
        // The work is done, so a failure to say so is no error.
        let _ = stderr.write_all(text.as_bytes());
    }
}

/// Prints diagnostics to standard error, in colour on a terminal unless `NO_COLOR` is set.
pub(crate) fn report<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) {
    let mut stderr = anstream::stderr().lock();
    for (index, diagnostic) in diagnostics.into_iter().enumerate() {
        let gap = if index == 0 { "" } else { "\n" };
        // There is nowhere left to report a failure to.
        let _ = stderr.write_all(format!("{gap}{diagnostic:#}\n").as_bytes());
    }
}
