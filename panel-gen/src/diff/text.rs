//! A comparison as text.

use std::fmt;

use super::{Comparison, Point, Severity, Side, Verdict};
use crate::report::block;

/// Two values that are together shorter than this share a line.
const ONE_LINE: usize = 80;

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = |side: &Side| format!("{}, {}", side.part, side.setup);
        let sides = [("A", side(&self.a)), ("B", side(&self.b))];
        let mut blocks = vec![block(answer(self.verdict), &sides)];
        for group in self.points.chunk_by(|a, b| a.severity() == b.severity()) {
            let lines: Vec<(&str, String)> = group.iter().flat_map(labelled_lines).collect();
            blocks.push(block(title(group[0].severity()), &lines));
        }
        let omitted = self.not_compared.iter().map(|what| ("-", what.clone()));
        blocks.push(block("Not compared", &omitted.collect::<Vec<_>>()));
        f.write_str(&blocks.join("\n"))
    }
}

fn answer(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::No => "B will not work in place of A without changes",
        Verdict::Maybe => {
            "Nothing known stops B from working in place of A, but some points are open"
        }
        Verdict::Yes => "B will work in place of A, as far as their files show",
    }
}

fn title(severity: Severity) -> &'static str {
    match severity {
        Severity::Damages => "May do damage",
        Severity::Fails => "Stops B from working",
        Severity::Depends => "Depends on your design",
        Severity::Unknown => "Unknown",
        Severity::Harmless => "Different, but harmless",
        Severity::Same => "The same",
    }
}

/// The two values and then the notes. The first line has the subject as its label.
fn labelled_lines(point: &Point) -> impl Iterator<Item = (&str, String)> {
    let mut lines = match (point.a(), point.b()) {
        (None, None) => vec!["neither file gives it".to_owned()],
        (Some(a), Some(b)) if a == b => vec![a.to_owned()],
        (a, b) => {
            let [a, b] = [a, b].map(|value| value.unwrap_or("not in its file"));
            if a.len() + b.len() < ONE_LINE {
                vec![format!("A: {a}; B: {b}")]
            } else {
                vec![format!("A: {a}"), format!("B: {b}")]
            }
        }
    };
    lines.extend_from_slice(point.notes());
    let labels = std::iter::once(point.subject()).chain(std::iter::repeat(""));
    labels.zip(lines)
}
