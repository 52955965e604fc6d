//! The report as text.

use panel_core::{Axis, Quantity, Relation};
use panel_spec::Resolved;
use panel_spec::cell::{Decimal, Round};
use panel_spec::resolve::Clocking;
use panel_spec::timing::{amount, mhz, noun};

use super::margins::Margin;
use super::{Framebuffer, Solution};
use crate::report::{columns, dsi};
use crate::text::wrap;

type Row = Vec<String>;

fn row<const N: usize>(cells: [&str; N]) -> Row {
    cells.map(str::to_owned).into()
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

pub(crate) fn report(solution: &Solution) -> String {
    let panel = &solution.panel;
    let mut parts = vec![overview(panel)];
    parts.extend(panel.clocking.as_ref().and_then(clock));
    let host = panel.dsi.as_ref().and_then(|link| link.host.as_ref());
    parts.extend(host.map(|host| {
        let rows = host.made.iter().map(|made| dsi::made(made).into());
        let mut heading = row(dsi::MADE_COLUMNS);
        heading[1..]
            .iter_mut()
            .for_each(|it| it.make_ascii_lowercase());
        table(heading, rows) + &paragraphs(&dsi::host_notes(host), "  ")
    }));

    let heading = [
        "Timing",
        "active",
        "front porch",
        "sync",
        "back porch",
        "total",
    ];
    let horizontal = axis("horizontal", &panel.timing.h);
    let vertical = axis("vertical", &panel.timing.v);
    parts.push(table(row(heading), [horizontal, vertical]));

    let heading = row(["Limits", "of", "bound", "value", "margin"]);
    parts.push(table(heading, solution.margins().iter().map(margin)));

    let waived: Vec<String> = panel.waived().map(|it| format!("Waived: {it}")).collect();
    if !waived.is_empty() {
        parts.push(paragraphs(&waived, ""));
    }

    let heading = row(["Framebuffer", "bytes", "mean MB/s", "peak MB/s"]);
    parts.push(table(
        heading,
        solution.framebuffers().iter().map(framebuffer),
    ));

    if !panel.assumptions.is_empty() {
        parts.push(paragraphs(&solution.assumptions(), ""));
    }
    parts.join("\n")
}

/// Each text on lines of its own, after a margin.
fn paragraphs(texts: &[String], margin: &str) -> String {
    let lines = texts
        .iter()
        .flat_map(|text| wrap(text, 100 - margin.len(), "  "));
    let rows: Vec<Row> = lines.map(|line| vec![format!("{margin}{line}")]).collect();
    columns(&rows)
}

fn overview(panel: &Resolved) -> String {
    let title = format!("{}, {}", panel.sheet.data.part, panel.setup());
    let mut rows = vec![row(["Panel", &title])];
    if let Some(clocking) = &panel.clocking {
        let mut title = clocking.controller.clone();
        if let Some(description) = &clocking.description {
            title += &format!(": {description}");
        }
        rows.push(row(["Controller", &title]));
    }
    for (name, quantity) in [
        ("Pixel clock", Quantity::PixelClock),
        ("Line period", Quantity::LinePeriod),
        ("Refresh rate", Quantity::RefreshRate),
    ] {
        rows.push(row([name, &amount(quantity, quantity.of(&panel.timing))]));
    }
    rows.extend(
        panel
            .dsi
            .iter()
            .map(|it| row(["DSI link", &it.to_string()])),
    );
    columns(&rows)
}

fn clock(clocking: &Clocking) -> Option<String> {
    let source = row(["source", "", &mhz(clocking.source_hz?)]);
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
    let heading = row(["Dividers", "factor", "output"]);
    let dividers = table(heading, [source].into_iter().chain(steps));
    Some(dividers + &paragraphs(&clocking.notes, "  "))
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

pub(crate) fn margin(margin: &Margin<'_>) -> Row {
    let (limit, quantity) = (margin.limit, margin.limit.constraint.quantity);
    let section = limit
        .section
        .as_ref()
        .map(|section| format!("({section})"))
        .unwrap_or_default();
    let bound = match limit.constraint.bound.fixed() {
        None => format!("{} = {}", limit.demand(), margin.bound()),
        Some(_) if margin.is_approximate() => format!("{} (approximate)", limit.demand()),
        Some(_) => limit.demand(),
    };
    let room = match limit.constraint.relation {
        Relation::AtLeast | Relation::AtMost => amount(quantity, margin.margin()),
        _ => "met".to_owned(),
    };
    let name = format!("{} {section}", limit.symbol);
    row([
        name.trim(),
        noun(quantity),
        &bound,
        &amount(quantity, margin.value()),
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
