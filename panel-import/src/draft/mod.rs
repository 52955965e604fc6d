//! A datasheet on its way from a reader to the RON writer.

mod write;

use panel_core::{Bus, Mode};
use panel_spec::cell::{Content, Entry};
use panel_spec::sheet::Of;

#[derive(Clone, Default)]
pub struct Draft {
    pub part: String,
    pub vendor_prefix: Option<String>,
    pub kernel_compatible: Option<String>,
    /// The name of the file that was read, without its folder.
    pub document: String,
    /// Where in that file, if it holds several panels.
    pub location: Option<String>,
    pub resolution: (u32, u32),
    pub interface: Interface,
    pub tables: Vec<Table>,
    pub size_mm: Option<(u32, u32)>,
    /// Linux's `prepare`, `enable`, `disable` and `unprepare`. 0 is not given.
    pub delays_ms: [u32; 4],
    /// What the source says and the format has no field for.
    pub omitted: Vec<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Interface {
    pub bus: Option<Bus>,
    pub hsync_active_high: Option<bool>,
    pub vsync_active_high: Option<bool>,
    pub de_active_high: Option<bool>,
    pub sample_on_falling_edge: Option<bool>,
}

#[derive(Clone, Default)]
pub struct Table {
    pub modes: Vec<Mode>,
    pub resolution: Option<(u32, u32)>,
    pub variant: Option<String>,
    pub items: Vec<Item>,
}

#[derive(Clone)]
pub enum Item {
    Row(Box<Row>),
    Comment(String),
}

#[derive(Clone, Default)]
pub struct Row {
    pub of: Of,
    pub name: String,
    pub symbol: String,
    /// Min, typ and max.
    pub cells: [Entry; 3],
    /// Whether the typical value is the only one allowed.
    pub is_exact: bool,
    /// The cell whose value or meaning was worked out, and how.
    pub derived: Option<(usize, String)>,
    pub unit: String,
    pub assumed: Option<String>,
    pub note: String,
}

impl Row {
    /// Min, typ or max, in billionths.
    fn number(&self, column: usize) -> Option<i128> {
        match self.cells[if self.is_exact { 1 } else { column }].content {
            Content::Number(number) => Some(number.billionths()),
            _ => None,
        }
    }

    /// Min, typ or max, if it is a whole number.
    pub fn count(&self, column: usize) -> Option<i128> {
        const ONE: i128 = 1_000_000_000;
        self.number(column)
            .filter(|number| number % ONE == 0)
            .map(|number| number / ONE)
    }

    /// Whether it runs from high to low, as in 87 / 40 / 1.
    pub fn descends(&self) -> bool {
        let [Some(min), typ, Some(max)] = [0, 1, 2].map(|column| self.number(column)) else {
            return false;
        };
        min > max && typ.is_none_or(|typ| (max..=min).contains(&typ))
    }
}
