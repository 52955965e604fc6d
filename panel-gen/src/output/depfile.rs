//! The dependency rule that Make, Ninja and CMake read.

use std::path::{Path, PathBuf};

use panel_spec::{Diagnostic, Error};

/// The text of a depfile.
pub(super) struct Depfile {
    pub text: String,
    /// Says that Make will misread a name in it.
    pub warning: Option<Diagnostic>,
}

impl Depfile {
    /// The outputs depend on the inputs. Each input also gets an empty rule, so that Make goes on
    /// when one is renamed.
    pub fn new<'a>(
        outputs: impl Iterator<Item = &'a PathBuf>,
        inputs: &[PathBuf],
    ) -> Result<Self, Error> {
        let outputs = Error::collect(outputs.map(|path| escape(path)))?;
        let inputs = Error::collect(inputs.iter().map(|path| escape(path)))?;
        let mut text = String::new();
        if !outputs.is_empty() {
            text += &format!("{}:", outputs.join(" "));
            text.extend(inputs.iter().map(|input| format!(" \\\n  {input}")));
            text.push('\n');
        }
        text.extend(inputs.iter().map(|input| format!("\n{input}:\n")));

        let mut names = outputs.iter().chain(&inputs);
        let warning = names.find(|name| name.contains('=')).map(|name| {
            let message = format!("Make cannot read the `=` in {name}, and would miss a change");
            Diagnostic::warning(message).hint("rename it, unless this depfile is for Ninja")
        });
        Ok(Self { text, warning })
    }

    /// Whether a file has the form that [`new`](Self::new) writes. Ninja would not take a comment
    /// with a mark.
    pub fn is_one(content: &[u8]) -> bool {
        let text = String::from_utf8_lossy(content).replace("\r\n", "\n");
        let joined = text.replace(" \\\n  ", "\0");
        let is_rule = |line: &str| line.split('\0').next().is_some_and(|it| it.ends_with(':'));
        joined.lines().all(|line| line.is_empty() || is_rule(line))
    }
}

fn escape(path: &Path) -> Result<String, Error> {
    // Make has no way to write these characters, and Ninja ends a name at them.
    let can_be_written =
        |text: &&str| !text.contains(['\n', '\r', '\t', ';', '|']) && !text.ends_with('\\');
    let Some(text) = path.to_str().filter(can_be_written) else {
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
