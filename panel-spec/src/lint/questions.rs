//! Questions that an import left open.

use crate::sheet::{Datasheet, Placed};
use crate::{At, LintLog};

/// Reports each open question, and says whether there was any.
pub(super) fn report(sheet: &Datasheet, rows: &[Placed<'_>], report: &mut LintLog<'_>) -> bool {
    let before = report.errors();
    for (at, question) in At::top("questions").each(&sheet.questions) {
        ask(
            question,
            at,
            "settle it from the datasheet, then delete this line",
            report,
        );
    }
    for row in rows {
        if let Some(question) = &row.question {
            let advice = "compare the row with the datasheet, then delete its `question`";
            ask(question, row.at.field("question"), advice, report);
        }
    }
    report.errors() > before
}

/// A question may end in `; ` and the edit that settles it, which then stands in for `advice`.
fn ask(question: &str, at: At, advice: &str, report: &mut LintLog<'_>) {
    let (message, hint) = question.split_once("; ").unwrap_or((question, advice));
    report.error(at, format!("open question: {message}"), hint);
}
