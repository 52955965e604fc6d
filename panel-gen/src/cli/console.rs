//! Standard output and standard error.

use std::io::{self, Write};

use panel_spec::{Diagnostic, Error};
use serde::Serialize;

/// Prints a result as it is. A reader that has gone away is no error.
pub(crate) fn print(text: &str) -> Result<(), Error> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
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

/// Prints diagnostics to standard error, in colour if that is a terminal and `NO_COLOR` is not set.
pub(crate) fn report(diagnostics: &[Diagnostic]) {
    let mut stderr = anstream::stderr().lock();
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        // There is nowhere left to report a failure to.
        let _ = stderr.write_all(
            format!("{}{diagnostic:#}\n", if index == 0 { "" } else { "\n" }).as_bytes(),
        );
    }
}
