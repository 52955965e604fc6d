//! A draft's power sequence, and how it is written.

use std::fmt::{self, Write};

use panel_spec::sheet::{Of, Step};

use super::rows::{aligned, row_fields, text_field};
use super::write::record;
use super::{Draft, Row, Table, Value};

#[derive(Clone, Debug, Default)]
pub struct Power {
    pub on: Vec<Step>,
    pub off: Vec<Step>,
    /// The waits, each with what it spans.
    pub rows: Vec<Row>,
    /// Waits of which only a drawing says what they span. They are written as comments.
    pub unplaced: Vec<Row>,
    /// Why the order of the steps is not simply the source's.
    pub assumed: Option<String>,
    /// Why the sequence, or its times, could not be read.
    pub unknown: Option<String>,
}

impl Power {
    /// A pulse on a reset pin, and the wait from its end to the init sequence. A wait of 0 is not
    /// given. The draft must have `init` or `needs_init`.
    pub fn reset_pulse(pin: &str, low_ms: u32, wait_ms: u32) -> Self {
        let (low, high) = (Step::Low(pin.to_owned()), Step::High(pin.to_owned()));
        let rows = waits([
            ("reset", Of::OnDelay(low.clone(), high.clone()), low_ms),
            ("wake", Of::OnDelay(high.clone(), Step::Init), wait_ms),
        ]);
        Self {
            on: vec![low, high, Step::Init],
            rows,
            ..Self::default()
        }
    }

    /// Linux's `prepare`, `enable`, `disable` and `unprepare`. 0 is not given.
    pub fn of_linux_delays([prepare, enable, disable, unprepare]: [u32; 4]) -> Self {
        use Step::{Backlight, Signals};
        let supply = Step::Supply("VDD".to_owned());
        let rows = waits([
            ("prepare", Of::OnDelay(supply.clone(), Signals), prepare),
            ("enable", Of::OnDelay(Signals, Backlight), enable),
            ("disable", Of::OffDelay(Backlight, Signals), disable),
            ("unprepare", Of::OffTime, unprepare),
        ]);
        if rows.is_empty() {
            return Self::default();
        }
        Self {
            on: vec![supply.clone(), Signals, Backlight],
            off: vec![Backlight, Signals, supply],
            rows,
            ..Self::default()
        }
    }
}

fn waits<const N: usize>(waits: [(&str, Of, u32); N]) -> Vec<Row> {
    let given = waits.into_iter().filter(|(.., ms)| *ms > 0);
    let row = |(symbol, of, ms): (&str, Of, u32)| Row {
        of,
        symbol: symbol.to_owned(),
        min: Value::printed(&ms.to_string()),
        unit: "ms".to_owned(),
        ..Row::default()
    };
    given.map(row).collect()
}

impl Draft {
    pub(super) fn write_power(&self, f: &mut impl Write) -> fmt::Result {
        let power = &self.power;
        let mut fields = Vec::new();
        for (name, steps) in [("on:", &power.on), ("off:", &power.off)] {
            fields.extend((!steps.is_empty()).then(|| format!("{name} {steps:?}")));
        }
        for (name, why) in [("assumed", &power.assumed), ("unknown", &power.unknown)] {
            fields.extend(why.iter().map(|why| text_field(name, why)));
        }
        if !power.rows.is_empty() {
            let rows = lines(&power.rows, None).join("\n            ");
            fields.push(format!("rows: [\n            {rows}\n        ]"));
        }
        record(f, "power", &fields, &self.power_skeleton())
    }

    /// The lines that are left for the user to complete.
    fn power_skeleton(&self) -> Vec<String> {
        let Some(item) = self.power_item() else {
            return Vec::new();
        };
        let power = &self.power;
        let mut skeleton = vec![format!("To do: {item}. Then delete `unknown`.")];
        let mut usual: Vec<Step> = Vec::new();
        usual.extend(self.rails().iter().map(|rail| Step::Supply((*rail).into())));
        usual.extend([Step::Signals, Step::Backlight]);
        if !power.on.contains(&Step::Signals) {
            skeleton.push(format!("The steps, to put in order: on: {usual:?},"));
        }
        if power.off.is_empty() {
            usual.reverse();
            skeleton.push(format!("The steps, to put in order: off: {usual:?},"));
        }
        let spans = "OnDelay(STEP, STEP), OffDelay(STEP, STEP), Rise(\"RAIL\"), Fall(\"RAIL\") or \
                     OffTime";
        skeleton.push(format!("Each SPAN is {spans}."));
        let mut rows = lines(&power.unplaced, Some("of: SPAN"));
        if rows.is_empty() {
            rows.push("(of: SPAN, symbol: \"..\", min: \"..\", unit: \"ms\"),".to_owned());
        }
        if power.rows.is_empty() {
            skeleton.push("rows: [".to_owned());
            skeleton.extend(rows.iter().map(|row| format!("    {row}")));
            skeleton.push("],".to_owned());
        } else {
            skeleton.push("To add to `rows`:".to_owned());
            skeleton.extend(rows);
        }
        skeleton
    }
}

/// `of` stands in for each row's own first field.
fn lines(rows: &[Row], of: Option<&str>) -> Vec<String> {
    let fields = |row| {
        let mut fields = row_fields(row, &Table::default());
        if let Some(of) = of {
            of.clone_into(&mut fields[0]);
        }
        fields
    };
    aligned(&rows.iter().map(fields).collect::<Vec<_>>())
}
