//! Writes what was imported, and words the command's answer.

use std::path::{Path, PathBuf};

use panel_spec::{Diagnostic, Error, timing};

use super::{Destination, Imported, Importer, PanelFile, Source, usage};
use crate::text::shell_word;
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
        let mut saved: Vec<(PathBuf, &PanelFile)> = Vec::new();
        for file in self.files.iter().filter(|_| !is_printed) {
            saved.push((path_of(file), file));
            saved.extend(
                file.board()
                    .map(|board| (path_of(file).with_file_name(&board.name), board)),
            );
        }
        let panels: Vec<_> = saved
            .iter()
            .map(|(path, file)| (path.clone(), file.text()))
            .collect();
        let review = review_path.map(Path::to_owned).zip(self.review());
        if let Some((path, _)) = &review
            && panels.iter().any(|(panel, _)| panel == path)
        {
            let message = format!("{} would be both the panel and the review", path.display());
            return Err(usage(message, "give the review page a name of its own"));
        }
        let on_disk = |source: &Source| match source {
            Source::File(path) => Some(path.clone()),
            Source::Bytes(..) | Source::Modeline(_) => None,
        };
        let inputs = &importer
            .sources
            .iter()
            .filter_map(on_disk)
            .collect::<Vec<_>>();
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
        for (path, file) in &saved {
            let summary = file
                .linted
                .as_ref()
                .map(|panel| timing::summary(&panel.timing));
            lines.push(wrote(path, summary.unwrap_or_default()));
        }
        lines.extend(review_path.map(|path| wrote(path, String::new())));
        let mut printed = report::columns(&lines);
        let (imported, left_out) = (self.files.len(), self.left_out.len());
        if imported + left_out > 1 {
            printed += &format!("{imported} imported, {left_out} left out\n");
        }
        Ok(printed)
    }

    /// What is left to do for the one imported panel, and the next command.
    pub(crate) fn next_steps(&self, importer: &Importer) -> String {
        let [file] = &self.files[..] else {
            return String::new();
        };
        let items = (1..).zip(file.to_do());
        let mut text: String = items
            .map(|(number, item)| format!("  {number}. {item}\n"))
            .collect();
        if !text.is_empty() {
            text.insert_str(0, "To do:\n");
        }
        if matches!(importer.destination, Destination::StandardOutput) {
            return text;
        }
        let path = importer.destination.path(&file.name);
        let used = file
            .board()
            .filter(|_| file.is_usable())
            .map_or(path.clone(), |board| path.with_file_name(&board.name));
        let [path, used] =
            [path, used].map(|path| shell_word(&path.display().to_string()).to_string());
        let next = if file.lacks_timing || file.to_do().iter().any(|item| item.field() == "init") {
            format!("import FILE --into {path}")
        } else if self.is_usable() {
            format!("generate {used}")
        } else {
            format!("lint {used}")
        };
        text + &format!("Next: panel-gen {next}\n")
    }

    /// What goes to standard error. Of many files, each says in a comment what it lacks.
    pub(crate) fn messages(&self) -> Vec<Diagnostic> {
        let mut messages = [&self.warnings[..], &self.left_out].concat();
        if let [only] = &self.files[..] {
            // A board's messages include its panel's.
            let linted = only.board().filter(|_| only.is_usable()).unwrap_or(only);
            messages.extend_from_slice(linted.lint_messages());
        }
        if !self.is_usable() && !self.files.iter().any(|file| file.lacks_timing) {
            let failed =
                Diagnostic::error("the source was imported as it is, and does not pass lint");
            let hint =
                "settle what is named above in the new file, then run `panel-gen lint` on it";
            messages.push(failed.hint(hint));
        }
        messages
    }

    pub(crate) fn is_usable(&self) -> bool {
        let boards = self.files.iter().filter_map(PanelFile::board);
        self.files.iter().chain(boards).all(PanelFile::is_usable)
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
