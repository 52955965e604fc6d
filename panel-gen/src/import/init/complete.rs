//! Completes the file of a sheet that prints no timing, from a second source.
//!
//! The file's own facts are made into a draft, and joined with the source's as if both had been
//! imported at once. The fields that this changes are then copied into the file.

use std::path::Path;

use panel_core::{Basis, Edge, InitBus};
use panel_import::Draft;
use panel_import::draft::{
    self, Connector, Interface, InterfaceMarks, Item, Mark, NO_TIMING, Pin, Power, Row, Table,
};
use panel_import::vendor::Selection;
use panel_spec::cell::{Fact, FromRaw};
use panel_spec::sheet::{Datasheet, Of};
use panel_spec::{Diagnostic, Error, Resolved, Splice, timing};

use super::into::{add_block, link, resolve, set_block, unplaced};
use crate::import::Importer;
use crate::splice::Edit;

/// The fields that a join may fill or change.
const FIELDS: [&[&str]; 11] = [
    &["resolution"],
    &["interface", "bus"],
    &["interface", "hsync"],
    &["interface", "vsync"],
    &["interface", "de"],
    &["interface", "sample_edge"],
    &["interface", "needs_init"],
    &["timing"],
    &["power", "on"],
    &["power", "off"],
    &["power", "assumed"],
];
/// The lists that it may add to.
const LISTS: [&[&str]; 4] = [
    &["questions"],
    &["power", "rows"],
    &["source", "omitted"],
    &["notes"],
];

/// What became of a file.
pub(crate) struct Added {
    /// What it now has from the source.
    pub what: Vec<String>,
    /// Its warnings, or else all its diagnostics if it does not pass lint yet.
    pub diagnostics: Vec<Diagnostic>,
}

/// The datasheet in a file, if it waits for a timing.
fn without_timing(file: &Edit) -> Option<Datasheet> {
    let sheet: Datasheet = Splice::unlinted(&file.source().ok()?.text)?;
    sheet.timing.is_empty().then_some(sheet)
}

impl Importer {
    /// Whether a file is a datasheet that waits for a timing.
    pub(crate) fn can_complete(path: &Path) -> bool {
        Edit::open(path).is_ok_and(|file| without_timing(&file).is_some())
    }

    /// Reads the input, and adds it to a datasheet or board file.
    pub(crate) fn add_to(&self, path: &Path, may_replace: bool) -> Result<Added, Error> {
        let (draft, mut warnings) = self.one_draft()?;
        // The file may yet change what the block assumes, and `add` says what is left of it.
        for early in draft.init.iter().flat_map(|block| block.warnings()) {
            warnings.retain(|warning| warning.message != early.message);
        }
        let added = add(draft, path, self.options.init_bus.is_some(), may_replace)?;
        Ok(Added {
            diagnostics: [warnings, added.diagnostics].concat(),
            ..added
        })
    }

    /// Takes what the user says of the init sequence.
    pub(crate) fn with_sequence(
        mut self,
        selection: Selection,
        bus: Option<InitBus>,
        chip: Option<String>,
    ) -> Self {
        (
            self.options.selection,
            self.options.init_bus,
            self.options.chip,
        ) = (selection, bus, chip);
        self
    }
}

/// A file that has a timing takes only the source's sequence. `is_bus_given` says that the user
/// has named that sequence's bus.
fn add(
    mut source: Draft,
    path: &Path,
    is_bus_given: bool,
    may_replace: bool,
) -> Result<Added, Error> {
    let mut file = Edit::open(path)?;
    let (name, document) = (file.name.clone(), source.document.clone());
    let Some(sheet) = without_timing(&file) else {
        let compare = format!("`panel-gen check {name} FILE` holds a timing against it");
        let Some(block) = &mut source.init else {
            let error = Diagnostic::error(format!(
                "{name} has a timing, and {document} has no init sequence to add"
            ));
            return Err(resolve(&file)
                .err()
                .unwrap_or(Error::input(error.hint(compare))));
        };
        link(path)
            .filter(|_| !is_bus_given)
            .into_iter()
            .for_each(|link| block.suit(link));
        let mut diagnostics = [block.warnings(), add_block(block, path, may_replace)?].concat();
        let left_out = [
            ("timing", !source.tables.is_empty()),
            ("power steps", !source.power.on.is_empty()),
        ];
        for (what, _) in left_out.into_iter().filter(|(_, is_there)| *is_there) {
            let message =
                format!("{name} keeps its own {what}, and does not get the {what} of {document}");
            diagnostics.push(Diagnostic::warning(message).hint(&compare));
        }
        return Ok(Added {
            what: vec![block.init.to_string()],
            diagnostics,
        });
    };

    let given_block = source.init.clone().filter(|_| is_bus_given);
    let own = draft_of(&sheet, &name);
    let mut joined = draft::join(own.clone(), source);
    let block = given_block.or(joined.init.take());
    if joined.tables.is_empty() && block.is_none() {
        let message = format!("{document} has neither a timing nor an init sequence to add");
        return Err(Error::input(Diagnostic::error(message)));
    }
    joined.questions.retain(|question| !question.is_no_timing());
    copy_changes(&own, &joined, &mut file).ok_or_else(|| unplaced(&file))?;
    if let Some(block) = &block {
        set_block(&mut file, block, may_replace)?;
    }
    if Splice::unlinted::<Datasheet>(&file.source()?.text).is_none() {
        return Err(unplaced(&Edit::open(path)?));
    }
    file.save(path)?;

    let panel = resolve(&file);
    let summary = |panel: &Resolved| timing::summary(&panel.timing);
    let timing =
        (!joined.tables.is_empty()).then(|| panel.as_ref().map_or("a timing".to_owned(), summary));
    let assumed = block.iter().flat_map(|block| block.warnings());
    let linted = panel.map_or_else(|error| error.diagnostics, |panel| panel.warnings);
    Ok(Added {
        what: timing
            .into_iter()
            .chain(block.iter().map(|it| it.init.to_string()))
            .collect(),
        diagnostics: assumed.chain(linted).collect(),
    })
}

fn copy_changes(own: &Draft, joined: &Draft, file: &mut Edit) -> Option<()> {
    let (before, after) = (own.to_string(), joined.to_string());
    let field = |text: &str, path: &[&str]| match Splice::find(text, path)? {
        Splice::Replace(whole) => Some(format!("{},", text[whole].trim_end_matches(','))),
        Splice::Append { .. } => None,
    };
    let with_parent = |file: &mut Edit, path: &[&str]| match path {
        [parent, _] if !file.has(&[parent]) => file.set(&[parent], &format!("{parent}: (),")),
        _ => Some(()),
    };
    for path in FIELDS {
        if let Some(new) =
            field(&after, path).filter(|new| Some(new) != field(&before, path).as_ref())
        {
            with_parent(file, path)?;
            file.set(path, &new)?;
            // The comment that offers the field's values is of no more use.
            if let ["interface", name] = path {
                file.remove_comments(&format!("{name}: "));
            }
        }
    }
    for path in LISTS {
        for item in Splice::items(&after, path) {
            with_parent(file, path)?;
            if !file.has(path) {
                file.set(path, &format!("{}: [],", path.last()?))?;
            }
            file.append(path, &after[item])?;
        }
    }
    if !joined.tables.is_empty() {
        file.remove_items("questions", &format!("\"{NO_TIMING}"));
    }
    Some(())
}

/// What a join needs to know of a file: its size, its interface, its steps, rails and pins.
fn draft_of(sheet: &Datasheet, name: &str) -> Draft {
    fn mark<T: FromRaw>(fact: &Option<Fact<T>>) -> Option<Mark> {
        let fact = fact
            .as_ref()
            .filter(|fact| fact.basis() == Basis::Assumed)?;
        fact.origin.why().map(|why| Mark::Assumed(why.to_owned()))
    }
    let interface = &sheet.interface;
    let [hsync, vsync, de] = [&interface.hsync, &interface.vsync, &interface.de];
    let [hsync_active_high, vsync_active_high, de_active_high] =
        [hsync, vsync, de].map(|fact| fact.as_ref().map(|fact| fact.value.is_high()));
    let rows = sheet.electrical.iter().flat_map(|table| &table.rows);
    let rails = rows.filter(|row| row.of == Of::Supply).map(|row| Row {
        of: Of::Supply,
        symbol: row.symbol.clone().unwrap_or_default(),
        ..Row::default()
    });
    let pins = sheet
        .connectors
        .iter()
        .flat_map(|it| &it.pins)
        .map(|pin| Pin {
            number: pin.pin,
            name: pin.name.value.clone(),
            name_mark: None,
            role: pin.is,
            direction: pin.io,
            note: String::new(),
        });
    Draft {
        document: name.to_owned(),
        is_datasheet: true,
        resolution: (sheet.resolution.0.into(), sheet.resolution.1.into()),
        interface: Interface {
            bus: interface.bus(),
            hsync_active_high,
            vsync_active_high,
            de_active_high,
            sample_on_falling_edge: interface
                .sample_edge
                .as_ref()
                .map(|it| it.value == Edge::Falling),
        },
        interface_marks: InterfaceMarks {
            bus: mark(&interface.bus),
            hsync: mark(hsync),
            vsync: mark(vsync),
            de: mark(de),
            sample_edge: mark(&interface.sample_edge),
        },
        needs_init: interface.needs_init.clone(),
        power: Power {
            on: sheet.power.on.clone(),
            off: sheet.power.off.clone(),
            ..Power::default()
        },
        electrical: vec![Table {
            items: rails.map(|row| Item::Row(Box::new(row))).collect(),
            ..Table::default()
        }],
        connectors: vec![Connector {
            pins: pins.collect(),
            ..Connector::default()
        }],
        ..Draft::default()
    }
}
