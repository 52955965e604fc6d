//! Lays a draft out as a datasheet file.

use std::fmt::{self, Write};

use panel_spec::cell::Content;

use super::{Draft, Interface, Item, Row, Table};

/// The kernel's delays, in the order of [`Draft::delays_ms`].
const DELAYS: [(&str, &str); 4] = [
    ("prepare", "OnDelay(Supply(\"VDD\"), Signals)"),
    ("enable", "OnDelay(Signals, Backlight)"),
    ("disable", "OffDelay(Backlight, Signals)"),
    ("unprepare", "OffTime"),
];

impl fmt::Display for Draft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "// Imported from {} by `panel-gen import`.",
            one_line(&self.document)
        )?;
        writeln!(
            f,
            "// This is not a checked datasheet: compare it with the vendor's before you rely on it."
        )?;
        writeln!(f, "(\n    format: 1,\n    part: {},", quoted(&self.part))?;
        for (field, value) in [
            ("vendor_prefix", &self.vendor_prefix),
            ("kernel_compatible", &self.kernel_compatible),
        ] {
            value
                .iter()
                .try_for_each(|value| writeln!(f, "    {field}: {},", quoted(value)))?;
        }
        self.source(f)?;
        writeln!(f, "    resolution: {:?},", self.resolution)?;
        interface(f, self.interface)?;
        if let Some((width, height)) = self.size_mm {
            writeln!(
                f,
                "    mechanics: (active_area_mm: (\"{width}\", \"{height}\")),"
            )?;
        }
        writeln!(f, "    timing: [")?;
        self.tables.iter().try_for_each(|each| table(f, each))?;
        writeln!(f, "    ],")?;
        self.power(f)?;
        writeln!(f, ")")
    }
}

impl Draft {
    fn source(&self, f: &mut impl Write) -> fmt::Result {
        writeln!(f, "    source: (\n        transcription: Imported,")?;
        writeln!(f, "        document: {},", quoted(&self.document))?;
        if let Some(location) = &self.location {
            writeln!(f, "        location: {},", quoted(location))?;
        }
        if !self.omitted.is_empty() {
            writeln!(f, "        omitted: [")?;
            self.omitted
                .iter()
                .try_for_each(|text| writeln!(f, "            {},", quoted(text)))?;
            writeln!(f, "        ],")?;
        }
        writeln!(f, "    ),")
    }

    fn power(&self, f: &mut impl Write) -> fmt::Result {
        let given = DELAYS.iter().zip(self.delays_ms).filter(|(_, ms)| *ms > 0);
        let rows: Vec<Vec<String>> = given
            .map(|((symbol, of), ms)| {
                vec![
                    format!("of: {of}"),
                    format!("symbol: \"{symbol}\""),
                    format!("min: \"{ms}\""),
                    "unit: \"ms\"".to_owned(),
                ]
            })
            .collect();
        if rows.is_empty() {
            return Ok(());
        }
        writeln!(f, "    power: (")?;
        writeln!(f, "        on:  [Supply(\"VDD\"), Signals, Backlight],")?;
        writeln!(f, "        off: [Backlight, Signals, Supply(\"VDD\")],")?;
        writeln!(f, "        rows: [")?;
        aligned(&rows)
            .iter()
            .try_for_each(|row| writeln!(f, "            {row}"))?;
        writeln!(f, "        ],\n    ),")
    }
}

fn interface(f: &mut impl Write, interface: Interface) -> fmt::Result {
    let level = |high: Option<bool>| high.map(|high| if high { "ActiveHigh" } else { "ActiveLow" });
    let bus = interface.bus.map(|bus| format!("{bus:?}"));
    let fields = [
        ("bus", bus.as_deref()),
        ("hsync", level(interface.hsync_active_high)),
        ("vsync", level(interface.vsync_active_high)),
        ("de", level(interface.de_active_high)),
        (
            "sample_edge",
            interface
                .sample_on_falling_edge
                .map(|falling| if falling { "Falling" } else { "Rising" }),
        ),
    ];
    let missing: Vec<&str> = fields
        .iter()
        .filter(|(_, value)| value.is_none())
        .map(|(name, _)| *name)
        .collect();
    if !missing.is_empty() {
        writeln!(
            f,
            "    // Not in the source, so add them from the datasheet: {}.",
            missing.join(", ")
        )?;
    }
    let given: Vec<String> = fields
        .iter()
        .filter_map(|(name, value)| Some(format!("{name}: {}", (*value)?)))
        .collect();
    if given.is_empty() {
        Ok(())
    } else {
        writeln!(f, "    interface: ({}),", given.join(", "))
    }
}

fn table(f: &mut impl Write, table: &Table) -> fmt::Result {
    writeln!(f, "        (")?;
    if !table.modes.is_empty() {
        writeln!(f, "            modes: {:?},", table.modes)?;
    }
    if let Some(resolution) = table.resolution {
        writeln!(f, "            resolution: {resolution:?},")?;
    }
    if let Some(variant) = &table.variant {
        writeln!(f, "            variant: {},", quoted(variant))?;
    }
    writeln!(f, "            rows: [")?;
    let rows = table.items.iter().filter_map(|item| {
        if let Item::Row(row) = item {
            Some(fields(row))
        } else {
            None
        }
    });
    let mut rows = aligned(&rows.collect::<Vec<_>>()).into_iter();
    for item in &table.items {
        let line = match item {
            Item::Row(_) => rows.next().unwrap_or_default(),
            Item::Comment(text) => format!("// {}", one_line(text)),
        };
        writeln!(f, "                {line}")?;
    }
    writeln!(f, "            ],\n        ),")
}

/// A row's fields, each in its own column; an empty one is left out.
fn fields(row: &Row) -> Vec<String> {
    let text = |name: &str, value: &str| {
        if value.is_empty() {
            String::new()
        } else {
            format!("{name}: {}", quoted(value))
        }
    };
    let cell = |name: &str, column: usize| match (&row.cells[column], &row.derived) {
        (entry, _) if entry.content == Content::Blank => String::new(),
        (entry, Some((at, why))) if *at == column => {
            format!(
                "{name}: Derived({}, {})",
                quoted(&entry.to_string()),
                quoted(why)
            )
        }
        (entry, _) => text(name, &entry.to_string()),
    };
    let rest = [
        text("name", &row.name),
        if row.descends() {
            "descending: true".to_owned()
        } else {
            String::new()
        },
        text("assumed", row.assumed.as_deref().unwrap_or_default()),
        text("note", &row.note),
    ];
    let mut fields = vec![format!("of: {:?}", row.of), text("symbol", &row.symbol)];
    fields.extend([
        cell("min", 0),
        cell(if row.is_exact { "exactly" } else { "typ" }, 1),
        cell("max", 2),
        text("unit", &row.unit),
    ]);
    fields.extend(rest.into_iter().filter(|field| !field.is_empty()));
    fields
}

/// Rows whose first fields line up. A long field does not widen its column, and ends the lining up of its row.
fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    const COLUMNS: usize = 6;
    const LONG: usize = 40;
    let width = |column: usize| {
        let lengths = rows
            .iter()
            .filter_map(|row| row.get(column))
            .map(|field| field.chars().count());
        lengths
            .filter(|length| (1..=LONG).contains(length))
            .max()
            .map_or(0, |length| length + 2)
    };
    let widths: Vec<usize> = (0..COLUMNS).map(width).collect();
    let line = |row: &Vec<String>| {
        let lined_up = row
            .iter()
            .take_while(|field| field.chars().count() <= LONG)
            .count();
        let padded = row.iter().enumerate().map(|(column, field)| {
            let field = if field.is_empty() {
                String::new()
            } else {
                format!("{field}, ")
            };
            format!(
                "{field:width$}",
                width = widths
                    .get(column)
                    .filter(|_| column < lined_up)
                    .copied()
                    .unwrap_or(0)
            )
        });
        format!(
            "({}),",
            padded.collect::<String>().trim_end_matches([',', ' '])
        )
    };
    rows.iter().map(line).collect()
}

/// Text that cannot leave a `//` comment.
fn one_line(text: &str) -> String {
    text.replace('\t', " | ")
        .replace(char::is_control, " ")
        .trim_end()
        .to_owned()
}

fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        one_line(text).replace('\\', "\\\\").replace('"', "\\\"")
    )
}
