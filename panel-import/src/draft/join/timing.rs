//! Joins two timings. The second adds what the first leaves open, or else stands beside it as a
//! variant for the user to choose.

use panel_core::{Basis, Bus, Quantity};
use panel_spec::Resolved;
use panel_spec::cell::{Content, Decimal};
use panel_spec::sheet::Of;
use panel_spec::timing::{amount, noun};

use crate::draft::{Draft, Item, Mark, Question, Table, Value};

const OWN_VARIANT: &str = "first";
const OTHER_VARIANT: &str = "second";

/// `their_bus` is the one that the other's rows were written for.
pub(super) fn join(own: &mut Draft, other: &mut Draft, their_bus: Option<Bus>) {
    let mut theirs = std::mem::take(&mut other.tables);
    for table in &mut theirs {
        table.title.get_or_insert_with(|| other.document.clone());
        rescale_clocks(table, their_bus, own.interface.bus);
    }
    if own.tables.is_empty() || theirs.is_empty() {
        return own.tables.extend(theirs);
    }
    let why = match completed(own, &theirs) {
        Ok(tables) => return own.tables = tables,
        Err(why) => why,
    };
    for table in &mut own.tables {
        table.variant.get_or_insert_with(|| OWN_VARIANT.to_owned());
    }
    for table in &mut theirs {
        table.variant = Some(match &table.variant {
            Some(name) => format!("{OTHER_VARIANT}-{name}"),
            None => OTHER_VARIANT.to_owned(),
        });
    }
    own.tables.extend(theirs);
    let (first, second) = (&own.document, &other.document);
    own.questions.push(Question {
        what: format!("{first} and {second} each give a timing, and {why}"),
        edit: format!(
            "delete this line to use that of {first}, and then `--variant {OTHER_VARIANT}` gives \
             that of {second}, which is the one that its init sequence was written for"
        ),
        place: None,
    });
}

/// A row gives the frequency on the clock wire, which depends on the bus.
fn rescale_clocks(table: &mut Table, from: Option<Bus>, to: Option<Bus>) {
    let ratio = |bus: Option<Bus>| {
        bus.map_or((1, 1), |bus| {
            (bus.clocks_per_pixel(), bus.pixels_per_clock())
        })
    };
    let (from, to) = (ratio(from), ratio(to));
    let [times, over] = [to.0 * from.1, to.1 * from.0];
    let why = format!("{times}/{over} of the source's clock, which is for another bus");
    let whole = |factor: u8| Decimal::from_scaled(factor.into(), 0);
    for item in table.items.iter_mut().filter(|_| times != over) {
        let Item::Row(row) = item else { continue };
        let values = [&mut row.min, &mut row.typ, &mut row.max];
        for value in values.into_iter().filter(|_| row.of == Of::Clock) {
            if let Content::Number(hz) = value.entry.content
                && let Some(hz) = hz.times(whole(times)).and_then(|hz| hz.over(whole(over)))
            {
                *value = Value::marked(&hz.to_string(), Mark::Derived(why.clone()));
            }
        }
    }
}

fn resolved(draft: &Draft, tables: &[Table]) -> Option<Resolved> {
    let trial = Draft {
        part: "PANEL".to_owned(),
        resolution: draft.resolution,
        interface: draft.interface,
        tables: tables.to_vec(),
        ..Draft::default()
    };
    crate::lint("panel.ron", &trial.to_string()).ok()
}

/// The draft's tables with the rows of the others that they have no typical value for, or why the
/// two timings are not one.
fn completed(draft: &Draft, others: &[Table]) -> Result<Vec<Table>, String> {
    let (Some(own), Some(theirs)) = (resolved(draft, &draft.tables), resolved(draft, others))
    else {
        return Err("they cannot be compared while one of them has a fault".to_owned());
    };
    if let Some(why) = difference(&own, &theirs) {
        return Err(why);
    }
    let is_new = |item: &Item| match item {
        Item::Row(row) => row.of.quantity().is_some_and(|quantity| {
            let typical = own.rules.typical(quantity);
            typical.is_none() && !matches!(quantity, Quantity::HActive | Quantity::VActive)
        }),
        Item::Comment(_) => false,
    };
    let names_modes = draft.tables.iter().any(|table| !table.modes.is_empty());
    let mut tables = draft.tables.clone();
    for table in others
        .iter()
        .filter(|table| theirs.variant == table.variant)
    {
        let items: Vec<Item> = table
            .items
            .iter()
            .filter(|it| is_new(it))
            .cloned()
            .collect();
        tables.extend((!items.is_empty()).then(|| Table {
            modes: names_modes.then_some(own.mode).into_iter().collect(),
            variant: own.variant.clone(),
            items,
            ..table.clone()
        }));
    }
    match resolved(draft, &tables).map(|joined| difference(&theirs, &joined)) {
        Some(None) => Ok(tables),
        _ => Err("no one timing has the rows of both".to_owned()),
    }
}

/// The first limit or typical value of `own` that the other's timing misses, of those that the
/// other's rows decide.
fn difference(own: &Resolved, other: &Resolved) -> Option<String> {
    let has_clock = other.rules.typical(Quantity::PixelClock).is_some();
    let is_decided = |quantity: Quantity| has_clock || quantity.parts().is_some();
    let theirs = |quantity: Quantity| amount(quantity, quantity.of(&other.timing));
    let broken = own.rules.limits.iter().find(|limit| {
        is_decided(limit.constraint.quantity) && !limit.constraint.holds(&other.timing)
    });
    if let Some(limit) = broken {
        let quantity = limit.constraint.quantity;
        return Some(format!(
            "the second's {} of {} breaks the first's limit: {}",
            noun(quantity),
            theirs(quantity),
            limit.demand()
        ));
    }
    let missed = own.rules.typicals.iter().find(|typical| {
        let is_clock = typical.quantity == Quantity::PixelClock;
        // A clock is printed rounded, and the rates follow from it.
        let slack = if is_clock { typical.value / 100 } else { 0 };
        (is_clock && has_clock || typical.quantity.parts().is_some())
            && typical.basis != Basis::Assumed
            && (typical.quantity.of(&other.timing) - typical.value).abs() > slack
    })?;
    let quantity = missed.quantity;
    Some(format!(
        "the {} is {} in the first and {} in the second",
        noun(quantity),
        amount(quantity, missed.value),
        theirs(quantity)
    ))
}
