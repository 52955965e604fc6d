//! Lays the verdicts out for a terminal.

use std::fmt;

use panel_spec::names::Named;
use panel_spec::timing::{Owner, summary};

use super::{Report, Verdict, Violation};
use crate::report::{block, words};

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&render(self))
    }
}

fn render(report: &Report) -> String {
    let others: Vec<_> = report
        .others
        .iter()
        .map(|other| (other.name.clone(), other.text.clone()))
        .collect();
    let mut blocks = vec![block(
        "Other timings in the file, which do not count (--timing picks one)",
        &others,
    )];
    blocks.extend(
        report
            .verdicts
            .iter()
            .flat_map(|verdict| verdict_blocks(&report.part, verdict)),
    );
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n")
}

fn verdict_blocks(part: &str, verdict: &Verdict) -> Vec<String> {
    let title = match verdict.violations.len() {
        0 if verdict.reservations.is_empty() => format!("Legal on {part}, {}", verdict.setup),
        0 => format!(
            "No limit is broken on {part}, {}, but {}",
            verdict.setup,
            verdict.reservations.join("; and ")
        ),
        1 => format!("1 violation on {part}, {}", verdict.setup),
        count => format!("{count} violations on {part}, {}", verdict.setup),
    };
    let source = verdict.name.as_ref().zip(verdict.place.as_ref());
    let mut head: Vec<_> = source
        .iter()
        .map(|(name, place)| ("from", format!("{name} ({place})")))
        .collect();
    head.push(("timing", summary(&verdict.timing)));
    let reservations = verdict
        .reservations
        .iter()
        .filter(|_| !verdict.violations.is_empty());
    head.extend(
        reservations
            .chain(&verdict.cautions)
            .map(|text| ("Warning:", text.clone())),
    );
    head.extend(verdict.waived.iter().map(|row| ("Waived:", row.clone())));
    let mut blocks = vec![block(&title, &head)];
    blocks.extend(verdict.violations.iter().map(violation_block));

    let modes = verdict.other_modes.iter().map(|other| {
        let variant = other
            .variant
            .as_ref()
            .filter(|_| other.variant != verdict.setup.variant);
        let variant = variant
            .map(|variant| format!(" --variant {variant}"))
            .unwrap_or_default();
        (
            format!("--mode {}{variant}", other.mode.name()),
            other.text.clone(),
        )
    });
    blocks.push(block(
        "In the panel's other modes",
        &modes.collect::<Vec<_>>(),
    ));
    blocks.push(block(
        "Not judged",
        &verdict
            .not_judged
            .iter()
            .map(|note| ("-", note.clone()))
            .collect::<Vec<_>>(),
    ));
    // No timing mends a sequence or a pin.
    let nearest = verdict.nearest.iter().filter(|nearest| {
        nearest.timing != verdict.timing || nearest.changes.len() + nearest.waivers.len() > 0
    });
    blocks.extend(nearest.map(|nearest| {
        let mut lines = vec![
            ("timing", summary(&nearest.timing)),
            ("modeline", nearest.modeline.clone()),
        ];
        lines.extend(
            (!nearest.waivers.is_empty()).then(|| ("only with", nearest.waivers.join(" "))),
        );
        let labels = std::iter::once(nearest.format).chain(std::iter::repeat(""));
        lines.extend(labels.zip(nearest.changes.iter().cloned()));
        block("Nearest legal timing", &lines)
    }));
    blocks
}

fn violation_block(violation: &Violation) -> String {
    let section = violation
        .section
        .as_ref()
        .map(|section| format!("section {section}"));
    let title = match (&violation.symbol, section) {
        (Some(symbol), Some(section)) => format!("{symbol} ({section}): {}", violation.subject),
        (Some(row), None) => format!("{row}: {}", violation.subject),
        (None, Some(section)) => format!("{} ({section})", violation.subject),
        (None, None) => violation.subject.clone(),
    };
    let basis = match violation.owner {
        Owner::Datasheet => words(&violation.basis),
        Owner::Controller => "the controller's limit".to_owned(),
        Owner::Board => "the board's choice".to_owned(),
    };
    let mut lines = vec![
        ("value", violation.found.clone()),
        ("limit", violation.required.clone()),
        (
            "basis",
            violation
                .why
                .iter()
                .fold(basis, |basis, why| format!("{basis}: {why}")),
        ),
        ("symptom", violation.symptom.clone()),
    ];
    lines.extend(violation.hint.clone().map(|hint| ("hint", hint)));
    block(&title, &lines)
}
