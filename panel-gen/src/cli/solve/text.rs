//! The report as text.

use panel_core::{Axis, Quantity, Relation};
use panel_spec::Resolved;
use panel_spec::cell::{Decimal, Round};
use panel_spec::resolve::Clocking;
use panel_spec::timing::{amount, noun};

use super::margins::Margin;
use super::{Framebuffer, Solution};
use crate::report::columns;
use crate::text::wrap;

type Row = Vec<String>;

fn row<const N: usize>(cells: [&str; N]) -> Row {
    cells.map(str::to_owned).into()
}

fn mhz(hz: u64) -> String {
    amount(Quantity::PixelClock, hz as i64)
}

/// A table whose first row is its heading, with the others indented below it.
fn table(heading: Row, rows: impl IntoIterator<Item = Row>) -> String {
    let indent = |mut row: Row| {
        row[0].insert_str(0, "  ");
        row
    };
    columns(
        &[heading]
            .into_iter()
            .chain(rows.into_iter().map(indent))
            .collect::<Vec<Row>>(),
    )
}

pub(super) fn report(panel: &Resolved, solution: &Solution<'_>) -> String {
    let mut head = vec![row([
        "Panel",
        &format!("{}, {}", solution.part, panel.setup()),
    ])];
    if let Some(Clocking {
        controller,
        description,
        ..
    }) = solution.clocking
    {
        let description = description
            .as_ref()
            .map(|text| format!(": {text}"))
            .unwrap_or_default();
        head.push(row(["Controller", &format!("{controller}{description}")]));
    }
    let rates = [
        ("Pixel clock", Quantity::PixelClock),
        ("Line period", Quantity::LinePeriod),
        ("Refresh rate", Quantity::RefreshRate),
    ];
    head.extend(
        rates.map(|(name, quantity)| row([name, &amount(quantity, quantity.of(&panel.timing))])),
    );

    let mut parts = vec![columns(&head)];
    parts.extend(solution.clocking.and_then(clock));
    let axes = [
        axis("horizontal", &panel.timing.h),
        axis("vertical", &panel.timing.v),
    ];
    parts.push(table(
        row([
            "Timing",
            "active",
            "front porch",
            "sync",
            "back porch",
            "total",
        ]),
        axes,
    ));
    parts.push(table(
        row(["Limits", "of", "bound", "value", "margin"]),
        solution.margins.iter().map(margin),
    ));
    parts.push(table(
        row(["Framebuffer", "bytes", "mean MB/s", "peak MB/s"]),
        solution.framebuffers.iter().map(framebuffer),
    ));
    let lines = solution
        .assumptions
        .iter()
        .flat_map(|remark| wrap(&remark.to_string(), 100, "  "));
    let assumptions: Vec<Row> = lines.map(|line| vec![line]).collect();
    parts.extend((!assumptions.is_empty()).then(|| columns(&assumptions)));
    parts.join("\n")
}

fn clock(clocking: &Clocking) -> Option<String> {
    let source = row(["source", "", &mhz(clocking.source_hz?.into())]);
    let steps = clocking.steps.iter().map(|step| {
        let settings: Vec<String> = step
            .settings
            .iter()
            .map(|each| format!("{} = {}", each.name, each.value))
            .collect();
        vec![
            settings.join(", "),
            step.operation.clone(),
            mhz(step.output_hz),
        ]
    });
    let notes: Vec<Row> = clocking
        .notes
        .iter()
        .map(|note| vec![format!("  {note}")])
        .collect();
    Some(
        table(
            row(["Dividers", "factor", "output"]),
            [source].into_iter().chain(steps),
        ) + &columns(&notes),
    )
}

fn axis(name: &str, axis: &Axis) -> Row {
    let counts = [
        axis.active.into(),
        axis.front_porch.into(),
        axis.sync.into(),
        axis.back_porch.into(),
        axis.total(),
    ];
    [name.to_owned()]
        .into_iter()
        .chain(counts.iter().map(u32::to_string))
        .collect()
}

fn margin(margin: &Margin<'_>) -> Row {
    let (limit, quantity) = (margin.limit, margin.limit.constraint.quantity);
    let section = limit
        .section
        .as_ref()
        .map(|section| format!("({section})"))
        .unwrap_or_default();
    let bound = match limit.constraint.bound.fixed() {
        None => format!("{} = {}", limit.demand(), margin.bound),
        Some(_) if margin.approximate => format!("{} (approximate)", limit.demand()),
        Some(_) => limit.demand(),
    };
    let room = match limit.constraint.relation {
        Relation::AtLeast | Relation::AtMost => amount(quantity, margin.margin),
        _ => "met".to_owned(),
    };
    let name = format!("{} {section}", limit.symbol);
    row([
        name.trim(),
        noun(quantity),
        &bound,
        &amount(quantity, margin.value),
        &room,
    ])
}

fn framebuffer(buffer: &Framebuffer) -> Row {
    let megabytes =
        |rate: u64| Decimal::from_scaled(Round::Up.divide(rate.into(), 100_000), -1).to_string();
    let depth = format!("{} bits a pixel", buffer.bits_per_pixel);
    vec![
        depth,
        buffer.bytes.to_string(),
        megabytes(buffer.mean_bytes_per_second),
        megabytes(buffer.peak_bytes_per_second),
    ]
}
