//! The comment at the end of every generated file: where its figures come from, all that it does
//! not keep, and the command that writes it again.

use panel_spec::sheet::{Provenance, Transcription};
use panel_spec::{Files, Resolved};

use super::{Page, comment};
use crate::text::shell_word_for_comment;

impl Page<'_> {
    /// Its lines, safe in any target. An empty one stands between paragraphs.
    pub(super) fn foot(&self) -> Vec<String> {
        let remarks = &self.panel.remarks;
        let remarks = remarks.merged(|topic, _| self.states_topic(topic));
        let remarks = remarks.iter().map(ToString::to_string).collect();
        let paragraphs = [origin(self.panel), self.left_to_the_board(), remarks];
        let mut lines: Vec<String> = Vec::new();
        for paragraph in paragraphs.iter().filter(|paragraph| !paragraph.is_empty()) {
            lines.extend(paragraph.iter().flat_map(|it| comment::lines(it)));
            lines.push(String::new());
        }
        lines.extend(comment::lines(&self.how_to_regenerate()));
        lines.push(format!("  {}", self.command()));
        lines
    }

    fn left_to_the_board(&self) -> Vec<String> {
        let panel = self.panel;
        let mut lines: Vec<String> = Vec::new();
        if self.is_companion {
            lines.extend(self.duties());
        }
        let unknown = panel.power.unknown.iter();
        lines.extend(unknown.map(|why| format!("Not known: the power sequence ({why})")));
        let not_kept = self.not_kept.iter().cloned().chain(self.rules.sentences());
        lines.extend(not_kept.map(|rule| format!("Not kept: {rule}")));
        let rules = panel.sheet.data.rules.iter();
        lines.extend(rules.map(|rule| format!("Rule: {rule}")));
        lines
    }

    /// The command names no folders, so that a file is the same wherever it is made.
    fn how_to_regenerate(&self) -> String {
        let mut words = self.arguments.iter().chain(&self.panel.flags);
        let place = if words.any(|word| word == "--template" || Files::is_path(word)) {
            " in a folder that holds the files that it names,"
        } else if self.panel.files.is_empty() && !Files::is_path(&self.panel.input) {
            ""
        } else {
            " in the folder of its input,"
        };
        let output = match self.file_name {
            Some(_) => "path after -o",
            None => "folder after --out-dir",
        };
        format!("To regenerate, run this{place} with this file's {output}:")
    }

    /// The command that writes this file again, safe in a comment.
    pub fn command(&self) -> String {
        let output = match &self.file_name {
            Some(name) => ["-o", name].map(str::to_owned),
            None => ["--out-dir", "."].map(str::to_owned),
        };
        let words = [&self.panel.input]
            .into_iter()
            .chain(&self.arguments)
            .chain(&self.panel.flags)
            .chain(&output);
        let words: Vec<String> = words.map(|word| shell_word_for_comment(word)).collect();
        format!("panel-gen generate {}", words.join(" "))
    }
}

/// Where the figures come from.
fn origin(panel: &Resolved) -> Vec<String> {
    let sheet = &panel.sheet.data;
    let mut lines: Vec<String> = Vec::new();
    lines.extend(
        sheet
            .description
            .iter()
            .map(|what| format!("Panel: {what}")),
    );
    lines.push(format!("Specification: {}", specification(&sheet.source)));
    if let Some(base) = &sheet.extends {
        lines.push(format!("What it does not give is taken from {base}."));
    }
    if let Some(clocking) = &panel.clocking {
        lines.push(format!("Controller: {}", clocking.summary()));
        lines.extend(clocking.notes.iter().map(|note| format!("Note: {note}")));
    }
    if let Some(init) = &panel.init {
        lines.push(format!("Init sequence: {init}, from {}", init.source));
    } else if let Some(how) = &panel.interface.needs_init {
        lines.push(format!("Init sequence, which the files do not give: {how}"));
    }
    lines
}

fn specification(source: &Provenance) -> String {
    let mut parts = vec![source.document.as_deref().unwrap_or("not named").to_owned()];
    let revision = source.revision.as_ref();
    parts.extend(revision.map(|revision| format!("revision {revision}")));
    parts.extend(source.date.clone());
    if source.preliminary {
        parts.push("preliminary".to_owned());
    }
    if source.transcription == Transcription::Imported {
        parts.push("imported, and not a checked datasheet".to_owned());
    }
    parts.join(", ")
}
