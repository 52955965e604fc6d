//! What was resolved: the choices, and the timing within its limits.

use panel_core::{Active, Basis, ColorOrder, Quantity, Relation, Timing};
use panel_spec::Resolved;
use panel_spec::names::Named;
use panel_spec::resolve::Clocking;
use panel_spec::sheet::Transcription;
use panel_spec::timing::{Limit, Owner, Setup, amount, noun};

use super::gauge::Gauge;
use super::{Line, Table, Value, capital, cells, join, place, words};

pub(super) fn summary(panel: &Resolved) -> Table {
    let sheet = &panel.sheet.data;
    let source = &sheet.source;
    let specification = [
        source.document.clone(),
        source
            .revision
            .as_ref()
            .map(|revision| format!("revision {revision}")),
        source.date.clone(),
        source.preliminary.then(|| "preliminary".to_owned()),
        (source.transcription == Transcription::Imported)
            .then(|| "imported, and not a checked datasheet".to_owned()),
    ];
    let others = Setup::all(sheet)
        .into_iter()
        .filter(|setup| *setup != panel.setup());
    let controller = panel.clocking.as_ref().map(Clocking::summary);
    let bus = [
        panel.bus.map(|bus| bus.name().to_owned()),
        panel.wiring.map(|bus| format!("driven as {}", bus.name())),
        (panel.color_order != ColorOrder::Rgb)
            .then(|| format!("in the colour order {}", panel.color_order.name())),
    ];
    let sequence = panel.init.as_ref().map(ToString::to_string);
    let needs_init = sequence.or(panel.interface.needs_init.clone());
    Table::facts(
        "",
        [
            ("Board", (&panel.board.name).into()),
            ("Specification", join(specification, ", ").into()),
            ("Driven as", panel.setup().to_string().into()),
            (
                "Can also be driven as",
                join(others.map(|setup| Some(setup.to_string())), "; ").into(),
            ),
            ("Bus", join(bus, ", ").into()),
            ("Controller", controller.into()),
            ("Straps", panel.chosen_straps().join(", ").into()),
            ("Needs a serial init sequence", needs_init.into()),
        ],
    )
}

pub(super) fn timing(panel: &Resolved) -> Vec<Table> {
    let (timing, polarity) = (&panel.timing, &panel.polarity);
    let rate = |name, quantity: Quantity| (name, amount(quantity, quantity.of(timing)).into());
    let level = |active: Active, is_read: bool| {
        let unread = if is_read {
            ""
        } else {
            ", not read in this mode"
        };
        let text = format!("active {}{unread}", words(&active));
        Value::from((!panel.link().is_packetized()).then_some(text))
    };
    let has_edge = panel.link().has_clock_edge();
    let signals = [
        rate("Pixel clock", Quantity::PixelClock),
        rate("Line period", Quantity::LinePeriod),
        rate("Refresh rate", Quantity::RefreshRate),
        ("HSYNC", level(polarity.hsync, panel.mode.uses_syncs())),
        ("VSYNC", level(polarity.vsync, panel.mode.uses_syncs())),
        ("DE", level(polarity.de, panel.mode.uses_de())),
        (
            "Panel samples on",
            has_edge
                .then(|| format!("the {} edge", polarity.sample_edge.name()))
                .into(),
        ),
    ];
    let axes = [
        ("Horizontal, pixels", timing.h),
        ("Vertical, lines", timing.v),
    ]
    .map(|(name, axis)| {
        let [active, front, sync, back] =
            [axis.active, axis.front_porch, axis.sync, axis.back_porch]
                .map(|part| part.to_string());
        cells![name, active, front, sync, back, axis.total().to_string()]
    });
    let mut tables = vec![
        Table::new(
            "",
            &[
                "Axis",
                "Active",
                "Front porch",
                "Sync",
                "Back porch",
                "Total",
            ],
            axes,
        )
        .numeric(1..=5)
        .notes(["A back porch does not include the sync pulse."]),
        Table::facts("", signals),
    ];
    tables.extend(super::dsi::tables(panel));
    tables.push(limits(panel));
    tables
}

/// The bounds that one row, or one field of a controller, sets on one quantity.
struct Range<'a> {
    first: &'a Limit,
    min: Option<&'a Limit>,
    max: Option<&'a Limit>,
}

fn limits(panel: &Resolved) -> Table {
    // Only limits from a row are shown. The others, such as a sync of at least 1, have no `place`.
    let rows = panel
        .rules
        .limits
        .iter()
        .filter(|limit| limit.place.is_some());
    let mut ranges: Vec<Range<'_>> = Vec::new();
    for limit in rows.chain(&panel.board_limits) {
        let (min, max) = match limit.constraint.relation {
            Relation::AtLeast => (Some(limit), None),
            Relation::AtMost => (None, Some(limit)),
            Relation::Exactly => (Some(limit), Some(limit)),
            _ => continue,
        };
        let source = |limit: &Limit| {
            (
                limit.constraint.quantity,
                limit.owner,
                limit.symbol.clone(),
                limit.section.clone(),
            )
        };
        match ranges.last_mut() {
            Some(range)
                if min.is_none() && range.max.is_none() && source(range.first) == source(limit) =>
            {
                range.max = max
            }
            _ => ranges.push(Range {
                first: limit,
                min,
                max,
            }),
        }
    }
    let lines = ranges.iter().map(|range| range.line(&panel.timing));
    Table::new(
        "Each value within its limits",
        &["Quantity", "Min", "Chosen", "Max", "Unit", "Set by"],
        lines,
    )
    .numeric(1..=3)
    .chosen(Some(2))
    .with_remarks()
}

impl Range<'_> {
    fn line(&self, timing: &Timing) -> Line {
        let Limit {
            constraint,
            owner,
            symbol,
            section,
            ..
        } = self.first;
        let (quantity, value) = (constraint.quantity, constraint.quantity.of(timing));
        let figure = |value: i64| {
            amount(quantity, value)
                .split(' ')
                .next()
                .unwrap_or_default()
                .to_owned()
        };
        let zero = amount(quantity, 0);
        let unit = zero.trim_start_matches("0 ");
        let bound = |limit: Option<&Limit>| {
            let limit = limit?;
            let figure = figure(limit.constraint.bound_for(timing));
            let formula = limit
                .formula
                .as_ref()
                .filter(|_| limit.constraint.bound.fixed().is_none());
            let text = formula.map_or(figure.clone(), |formula| format!("{formula} = {figure}"));
            let text = if limit.basis == Basis::Provisional {
                format!("({text})")
            } else {
                text
            };
            let is_marked = !matches!(limit.basis, Basis::Printed | Basis::Provisional);
            Some(Value::from(text).marked(limit.basis, limit.why.as_ref().filter(|_| is_marked)))
        };
        let owner = match (owner, section) {
            (Owner::Datasheet, Some(section)) => place(section),
            (owner, _) => format!("the {}", words(owner)),
        };
        let set_by = join([Some(symbol.clone()), Some(owner)], ", ");
        let [min, max] =
            [self.min, self.max].map(|limit| limit.map(|limit| limit.constraint.bound_for(timing)));
        Line {
            gauge: Gauge::new(min, value, max),
            ..cells![
                capital(noun(quantity)),
                bound(self.min),
                figure(value),
                bound(self.max),
                unit,
                set_by
            ]
            .into()
        }
    }
}
