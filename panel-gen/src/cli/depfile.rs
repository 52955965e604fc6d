//! The dependency rule that Make, Ninja and CMake read.

use std::path::{Path, PathBuf};

use panel_spec::{Diagnostic, Error};

use super::console;

fn escape(path: &Path) -> Result<String, Error> {
    // Make has no way to write these, and Ninja ends a name at them.
    let Some(text) = path
        .to_str()
        .filter(|text| !text.contains(['\n', '\r', '\t', ';', '|']) && !text.ends_with('\\'))
    else {
        return Err(Error::input(
            Diagnostic::error(format!("a depfile cannot name {}", path.display()))
                .hint("rename it: Make and Ninja cannot read this name"),
        ));
    };
    let text = if cfg!(windows) {
        text.replace('\\', "/")
    } else {
        text.replace(':', "\\:")
    };
    Ok(text
        .replace(' ', "\\ ")
        .replace('#', "\\#")
        .replace('$', "$$"))
}

/// The outputs depend on the inputs. Each input also gets an empty rule, so that Make goes on
/// when one is renamed.
pub(super) fn rule<'a>(
    outputs: impl Iterator<Item = &'a PathBuf>,
    inputs: &[PathBuf],
) -> Result<String, Error> {
    let outputs = Error::collect(outputs.map(|path| escape(path)))?;
    let inputs = Error::collect(inputs.iter().map(|path| escape(path)))?;
    if let Some(name) = outputs
        .iter()
        .chain(&inputs)
        .find(|name| name.contains('='))
    {
        let warning = Diagnostic::warning(format!(
            "Make cannot read the `=` in {name}, and would miss a change"
        ));
        console::report(&[warning.hint("rename it, unless this depfile is for Ninja")]);
    }
    let needs: String = inputs
        .iter()
        .map(|input| format!(" \\\n  {input}"))
        .collect();
    let empty: String = inputs.iter().map(|input| format!("\n{input}:\n")).collect();
    Ok(if outputs.is_empty() {
        empty
    } else {
        format!("{}:{needs}\n{empty}", outputs.join(" "))
    })
}
