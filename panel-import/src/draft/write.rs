//! Lays a draft out as a datasheet file.

use std::fmt::{self, Write};

use panel_spec::cell::Decimal;
use panel_spec::sheet::Of;

use super::rows::{self, aligned, marked, one_line, page, quoted, text_field, value_field};
use super::{Connector, Draft, Item, Pin, Row, Table, Value};

impl fmt::Display for Draft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let document = one_line(&self.document);
        writeln!(f, "// Imported from {document} by `panel-gen import`.")?;
        writeln!(
            f,
            "// This is not a checked datasheet: compare it with the vendor's before you rely on \
             it."
        )?;
        writeln!(f, "(\n    format: 1,")?;
        let mut written = Vec::new();
        for (field, text) in self.fields()? {
            if !text.is_empty() {
                f.write_str(&text)?;
                self.comments(f, |about| about == field)?;
                written.push(field);
            }
        }
        self.comments(f, |about| !written.contains(&about))?;
        writeln!(f, ")")
    }
}

impl Draft {
    /// The top-level fields in order, each with its lines. Those of an absent field are empty.
    fn fields(&self) -> Result<Vec<(&'static str, String)>, fmt::Error> {
        let line = |field, text: Option<&String>| {
            let line = text.map(|text| format!("    {field}: {},\n", quoted(text)));
            (field, line.unwrap_or_default())
        };
        let block = |field, write: &dyn Fn(&mut String) -> fmt::Result| {
            let mut text = String::new();
            write(&mut text).map(|()| (field, text))
        };
        let list = |field, list: &[Table]| block(field, &|f| tables(f, field, list, "    "));
        let questions: Vec<String> = self.questions.iter().map(rows::question).collect();
        Ok(vec![
            line("part", Some(&self.part)),
            line("vendor", self.vendor.as_ref()),
            line("vendor_prefix", self.vendor_prefix.as_ref()),
            line("kernel_compatible", self.kernel_compatible.as_ref()),
            block("questions", &|f| texts(f, "questions", &questions, "    "))?,
            block("source", &|f| self.source(f))?,
            (
                "resolution",
                format!("    resolution: {:?},\n", self.resolution),
            ),
            block("interface", &|f| self.interface(f))?,
            block("mechanics", &|f| self.mechanics(f))?,
            block("timing", &|f| match self.tables[..] {
                [] => writeln!(f, "    timing: [],"),
                _ => tables(f, "timing", &self.with_lane_rate(), "    "),
            })?,
            block("power", &|f| self.write_power(f))?,
            block("init", &|f| self.init(f))?,
            list("absolute_maxima", &self.absolute_maxima)?,
            list("environment", &self.environment)?,
            list("electrical", &self.electrical)?,
            block("backlight", &|f| self.backlight(f))?,
            block("connectors", &|f| self.connectors(f))?,
            block("notes", &|f| texts(f, "notes", &self.notes, "    "))?,
        ])
    }

    fn comments(&self, f: &mut impl Write, is_about: impl Fn(&str) -> bool) -> fmt::Result {
        for item in self.doubts.iter().filter(|item| is_about(item.field)) {
            writeln!(f, "    // To do: {}.", one_line(&item.to_string()))?;
        }
        let mut comments = self.comments.iter().filter(|(about, _)| is_about(about));
        comments.try_for_each(|(_, text)| writeln!(f, "    // {}", one_line(text)))
    }

    fn source(&self, f: &mut impl Write) -> fmt::Result {
        writeln!(f, "    source: (\n        transcription: Imported,")?;
        writeln!(f, "        document: {},", quoted(&self.document))?;
        for (field, text) in [("revision", &self.revision), ("location", &self.location)] {
            if let Some(text) = text {
                writeln!(f, "        {field}: {},", quoted(text))?;
            }
        }
        texts(f, "omitted", &self.omitted, "        ")?;
        writeln!(f, "    ),")
    }

    fn interface(&self, f: &mut impl Write) -> fmt::Result {
        let (values, marks) = (self.interface, &self.interface_marks);
        let level = |is_high| if is_high { "ActiveHigh" } else { "ActiveLow" };
        let edge = |is_falling| if is_falling { "Falling" } else { "Rising" };
        let bus = values.bus.map(|bus| format!("{bus:?}"));
        let fields = [
            ("bus", bus.as_deref(), &marks.bus),
            ("hsync", values.hsync_active_high.map(level), &marks.hsync),
            ("vsync", values.vsync_active_high.map(level), &marks.vsync),
            ("de", values.de_active_high.map(level), &marks.de),
            (
                "sample_edge",
                values.sample_on_falling_edge.map(edge),
                &marks.sample_edge,
            ),
        ];
        let (mut given, mut missing) = (Vec::new(), Vec::new());
        for (name, value, mark) in fields {
            match value {
                Some(value) => given.push(format!("{name}: {}", marked(value, mark))),
                None => missing.push(name),
            }
        }
        given.extend(self.dsi.ron().map(|link| format!("dsi: {link}")));
        if let Some(init) = &self.needs_init {
            given.push(format!("needs_init: {}", quoted(init)));
        }
        let skeleton = self.interface_skeleton();
        if self.is_datasheet {
            missing
                .retain(|field| *field == "bus" || skeleton.iter().any(|it| it.starts_with(field)));
        }
        if !missing.is_empty() {
            let missing = missing.join(", ");
            writeln!(
                f,
                "    // Not read, so add them from the datasheet: {missing}."
            )?;
        }
        record(f, "interface", &given, &skeleton)
    }

    /// The timing tables, and one for all of them with the rate that the source states.
    fn with_lane_rate(&self) -> Vec<Table> {
        let table = self.dsi.lane_rate.map(|rate| {
            let row = Row {
                of: Of::LaneRate,
                typ: Value::printed(&Decimal::from_scaled(rate.kbps().into(), -3).to_string()),
                unit: "Mbps".to_owned(),
                ..Row::default()
            };
            Table {
                items: vec![Item::Row(Box::new(row))],
                ..Table::default()
            }
        });
        self.tables.iter().cloned().chain(table).collect()
    }

    fn init(&self, f: &mut impl Write) -> fmt::Result {
        match &self.init {
            Some(block) => write!(f, "{block}"),
            None => {
                let mut lines = self.init_skeleton().into_iter();
                lines.try_for_each(|line| writeln!(f, "    // {line}"))
            }
        }
    }

    fn mechanics(&self, f: &mut impl Write) -> fmt::Result {
        let sizes = &self.mechanics;
        let whole = |mm: u32| Value::printed(&mm.to_string());
        let rounded = self
            .size_mm
            .map(|(width, height)| (whole(width), whole(height)));
        let pair = |name, pair: Option<&(Value, Value)>| match pair {
            Some((width, height)) => {
                format!("{name}: ({}, {})", rows::value(width), rows::value(height))
            }
            None => String::new(),
        };
        let mut fields = vec![
            pair("outline_mm", sizes.outline_mm.as_ref()),
            pair(
                "active_area_mm",
                sizes.active_area_mm.as_ref().or(rounded.as_ref()),
            ),
            pair("pixel_pitch_mm", sizes.pixel_pitch_mm.as_ref()),
            pair("dot_pitch_mm", sizes.dot_pitch_mm.as_ref()),
            value_field("depth_mm", &sizes.depth_mm),
            value_field("diagonal_in", &sizes.diagonal_in),
            value_field("mass_g", &sizes.mass_g),
        ];
        fields.retain(|field| !field.is_empty());
        if let Some(page) = page(&sizes.place).filter(|_| !fields.is_empty()) {
            fields.push(text_field("section", &page));
        }
        record(f, "mechanics", &fields, &[])
    }

    fn backlight(&self, f: &mut impl Write) -> fmt::Result {
        let Some(backlight) = &self.backlight else {
            return Ok(());
        };
        writeln!(f, "    backlight: (\n        kind: {:?},", backlight.kind)?;
        if let Some(count) = backlight.count {
            writeln!(f, "        count: {count},")?;
        }
        tables(f, "tables", &backlight.tables, "        ")?;
        writeln!(f, "    ),")
    }

    fn connectors(&self, f: &mut impl Write) -> fmt::Result {
        if self.connectors.is_empty() {
            return Ok(());
        }
        writeln!(f, "    connectors: [")?;
        self.connectors
            .iter()
            .try_for_each(|each| connector(f, each))?;
        writeln!(f, "    ],")
    }
}

/// A top-level field that has fields of its own, on one line if they fit and no comment follows.
pub(super) fn record(
    f: &mut impl Write,
    name: &str,
    fields: &[String],
    comments: &[String],
) -> fmt::Result {
    const LINE_WIDTH: usize = 120;
    let line = format!("    {name}: ({}),", fields.join(", "));
    if comments.is_empty() && fields.is_empty() {
        return Ok(());
    } else if comments.is_empty() && line.len() <= LINE_WIDTH && !line.contains('\n') {
        return writeln!(f, "{line}");
    }
    writeln!(f, "    {name}: (")?;
    for field in fields {
        writeln!(f, "        {field},")?;
    }
    for comment in comments {
        writeln!(f, "        // {}", one_line(comment))?;
    }
    writeln!(f, "    ),")
}

fn texts(f: &mut impl Write, name: &str, texts: &[String], indent: &str) -> fmt::Result {
    if texts.is_empty() {
        return Ok(());
    }
    writeln!(f, "{indent}{name}: [")?;
    for text in texts {
        writeln!(f, "{indent}    {},", quoted(text))?;
    }
    writeln!(f, "{indent}],")
}

fn tables(f: &mut impl Write, name: &str, tables: &[Table], indent: &str) -> fmt::Result {
    if tables.is_empty() {
        return Ok(());
    }
    writeln!(f, "{indent}{name}: [")?;
    for table in tables {
        rows::table(f, table, &format!("{indent}    "))?;
    }
    writeln!(f, "{indent}],")
}

fn connector(f: &mut impl Write, connector: &Connector) -> fmt::Result {
    const INDENT: &str = "            ";
    writeln!(f, "        (\n{INDENT}name: {},", quoted(&connector.name))?;
    for (field, text) in [
        ("title", &connector.title),
        ("section", &page(&connector.place)),
        ("part", &connector.part),
    ] {
        if let Some(text) = text {
            writeln!(f, "{INDENT}{field}: {},", quoted(text))?;
        }
    }
    writeln!(f, "{INDENT}pins: [")?;
    let pins: Vec<_> = connector.pins.iter().map(pin_fields).collect();
    for pin in aligned(&pins) {
        writeln!(f, "{INDENT}    {pin}")?;
    }
    writeln!(f, "{INDENT}],")?;
    texts(f, "notes", &connector.notes, INDENT)?;
    writeln!(f, "        ),")
}

fn pin_fields(pin: &Pin) -> Vec<String> {
    let direction = pin.direction.map(|direction| format!("io: {direction:?}"));
    vec![
        format!("pin: {}", pin.number),
        format!("name: {}", marked(&quoted(&pin.name), &pin.name_mark)),
        format!("is: {:?}", pin.role),
        direction.unwrap_or_default(),
        text_field("note", &pin.note),
    ]
}
