//! Writes what was imported, and words the command's answer.

use std::path::{Path, PathBuf};

use panel_spec::{Diagnostic, Error, timing};

use super::run::usage;
use super::{Destination, Imported, Importer, PanelFile, Source};
use crate::{report, write};

impl Imported {
    /// Writes the files, or none if one is in the way. Gives the text for standard output.
    pub(crate) fn save(
        &self,
        importer: &Importer,
        review_path: Option<&Path>,
        may_overwrite: bool,
    ) -> Result<String, Error> {
        let is_printed = matches!(importer.destination, Destination::StandardOutput);
        let path_of = |file: &PanelFile| importer.destination.path(&file.name);
        let saved = self.files.iter().filter(|_| !is_printed);
        let panels: Vec<_> = saved.map(|file| (path_of(file), file.text())).collect();
        let review = review_path.map(Path::to_owned).zip(self.review());
        if let Some((path, _)) = &review
            && panels.iter().any(|(panel, _)| panel == path)
        {
            let message = format!("{} would be both the panel and the review", path.display());
            return Err(usage(message, "give the review page a name of its own"));
        }
        let inputs: &[PathBuf] = match &importer.source {
            Source::File(path) => std::slice::from_ref(path),
            Source::Bytes(_) | Source::Modeline(_) => &[],
        };
        if may_overwrite {
            write::all(&[&panels, review.as_slice()].concat(), inputs)?;
        } else {
            // Nobody edits a review page, so an earlier one is replaced.
            let is_new = |(path, _): &&(PathBuf, &str)| !super::review::is_at(path);
            refuse_existing(panels.iter().chain(review.iter().filter(is_new)))?;
            write::all(review.as_slice(), inputs)?;
            panels
                .iter()
                .try_for_each(|(path, text)| write::new(path, text))?;
        }
        if is_printed {
            return Ok(self.files.iter().map(PanelFile::text).collect());
        }

        let wrote = |path: &Path, what: String| vec![format!("Wrote {}", path.display()), what];
        let mut lines = Vec::new();
        for file in &self.files {
            let summary = file
                .linted
                .as_ref()
                .map(|panel| timing::summary(&panel.timing));
            lines.push(wrote(&path_of(file), summary.unwrap_or_default()));
        }
        lines.extend(review_path.map(|path| wrote(path, String::new())));
        let mut printed = report::columns(&lines);
        let (imported, left_out) = (self.files.len(), self.left_out.len());
        if imported + left_out > 1 {
            printed += &format!("{imported} imported, {left_out} left out\n");
        }
        Ok(printed)
    }

    /// What goes to standard error. Of many files, each says in a comment what it lacks.
    pub(crate) fn messages(&self) -> Vec<Diagnostic> {
        let mut messages = [&self.warnings[..], &self.left_out].concat();
        if let [only] = &self.files[..] {
            messages.extend_from_slice(only.lint_messages());
        }
        if !self.is_usable() {
            let failed =
                Diagnostic::error("the table was imported as printed, and does not pass lint");
            let hint =
                "settle the rows named above in the new file, then run `panel-gen lint` on it";
            messages.push(failed.hint(hint));
        }
        messages
    }

    pub(crate) fn is_usable(&self) -> bool {
        self.files.iter().all(PanelFile::is_usable)
    }
}

fn refuse_existing<'a>(files: impl Iterator<Item = &'a (PathBuf, &'a str)>) -> Result<(), Error> {
    let mut present = files.filter(|(path, _)| path.symlink_metadata().is_ok());
    let Some((first, _)) = present.next() else {
        return Ok(());
    };
    let others = match present.count() {
        0 => String::new(),
        count => format!(", as do {count} more"),
    };
    Err(usage(
        format!("{} already exists{others}", first.display()),
        "nothing was written; choose another place, or overwrite with --force",
    ))
}
