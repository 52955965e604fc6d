//! What a panel driver says of its modes, outside the modes themselves.

use std::collections::HashMap;

use panel_core::Bus;
use panel_import::Options;
use panel_import::display::{FoundTiming, Level, Signal};
use panel_import::syntax::c::{Expression, Program, Structure};
use panel_import::syntax::place::{Fault, excerpt};

use super::flags;
use super::modes::ModeForm;

/// What points to each variable, and what the driver says of all its panels.
pub(super) struct PanelDriver<'p> {
    /// The structures that name a mode or a timing, by its variable.
    descriptors: HashMap<&'p str, Vec<Structure<'p>>>,
    /// The strings of the `of_device_id` tables, by the variable in their `.data`.
    compatibles: HashMap<&'p str, Vec<&'p str>>,
    /// The driver's only `bus_flags`, if it assigns them in its code.
    bus_flags: Option<Expression<'p>>,
    /// DSI or eDP, if that is the kind of driver.
    bus: Option<Bus>,
}

impl<'p> PanelDriver<'p> {
    pub fn new(program: &'p Program<'p>) -> Self {
        let mut descriptors: HashMap<_, Vec<_>> = HashMap::new();
        let mut compatibles: HashMap<_, Vec<_>> = HashMap::new();
        let is_pointer =
            |name: &str| name == "data" || name.contains("mode") || name.contains("timing");
        for (structure, field) in program.fields(is_pointer) {
            let value = |field| structure.value(field).ok().flatten();
            let Some(target) = value(field).and_then(|pointer| pointer.reference()) else {
                continue;
            };
            match value("compatible").and_then(|name| name.string()) {
                Some(compatible) => compatibles.entry(target).or_default().push(compatible),
                None if structure.is_assigned() || field == "data" => {}
                None => descriptors.entry(target).or_default().push(structure),
            }
        }
        // panel-simple.c has panels of every kind, and each descriptor says which it is.
        let is_dsi = program
            .has_word(|word| word == "mipi_dsi_attach" || word == "devm_mipi_dsi_attach")
            && !program.has_word(|word| word == "panel_desc_dsi");
        let lanes = only_assigned(program, "lanes").and_then(|lanes| lanes.number().ok());
        let bus = if is_dsi {
            Some(Bus::Dsi(
                lanes.and_then(|lanes| lanes.try_into().ok()).unwrap_or(0),
            ))
        } else {
            program
                .has_word(|word| word == "dp_aux_ep_device")
                .then_some(Bus::Edp(0))
        };
        Self {
            descriptors,
            compatibles,
            bus_flags: only_assigned(program, "bus_flags").filter(|flags| !flags.is_copied()),
            bus,
        }
    }

    pub fn compatibles_of(&self, structure: &Structure) -> &[&'p str] {
        let variable = structure.program.text(structure.variable.name);
        self.compatibles.get(variable).map_or(&[], Vec::as_slice)
    }

    /// The descriptors that hold a mode or point to it. `None` stands for a mode that has none.
    pub fn owners(&self, mode: &Structure<'p>) -> Vec<Option<Structure<'p>>> {
        let is_element = mode.own_field().parse::<usize>().is_ok();
        let list = if is_element {
            mode.parent()
        } else {
            Some(mode.clone())
        };
        if let Some(holder) = list.and_then(|list| list.parent()) {
            return vec![Some(holder)];
        }
        match self.descriptors.get(mode.program.text(mode.variable.name)) {
            Some(owners) => owners.iter().cloned().map(Some).collect(),
            None => vec![None],
        }
    }

    /// A mode's figures, with the polarities and the bus that it and its descriptor give.
    pub fn timing(
        &self,
        mode: &Structure,
        form: ModeForm,
        descriptor: Option<&Structure>,
        options: &Options,
    ) -> Result<FoundTiming, Fault> {
        let mut timing = form.figures(mode, options)?;
        let own_flags = descriptor.map(|descriptor| descriptor.value("bus_flags"));
        let own_flags = own_flags.transpose()?.flatten();
        let shared_flags = self.bus_flags.filter(|_| own_flags.is_none());
        let hidden = shared_flags.filter(|shared| !flags::is_readable(*shared));
        let bus_flags = own_flags.or(shared_flags.filter(|_| hidden.is_none()));
        flags::apply(bus_flags, mode.value("flags")?, &mut timing)?;
        if let Some(hidden) = hidden {
            let why = format!("the driver takes it from `{}`", excerpt(&hidden.text()));
            timing.levels[Signal::De] = Level::Undecided(why.clone());
            timing.levels[Signal::ClockEdge] = Level::Undecided(why);
        }
        timing.bus = self.bus;
        if let Some(descriptor) = descriptor {
            flags::read_bus(descriptor, &mut timing)?;
        }
        let size = |of: &Structure, [width, height]: [&str; 2]| {
            let size = (of.number(width).ok()?, of.number(height).ok()?);
            Some(size).filter(|&size| size != (0, 0))
        };
        const IN_MODE: [&str; 2] = ["width_mm", "height_mm"];
        let described =
            descriptor.and_then(|of| size(of, ["size.width", "size.height"]).or(size(of, IN_MODE)));
        timing.size_mm = described.or(size(mode, IN_MODE));
        Ok(timing)
    }
}

/// The value of a field that the code assigns in one place only.
fn only_assigned<'p>(program: &'p Program<'p>, field: &str) -> Option<Expression<'p>> {
    let structures = program
        .fields(|name| name == field)
        .map(|(structure, _)| structure);
    let mut assigned = structures.filter(Structure::is_assigned);
    let only = assigned.next().filter(|_| assigned.next().is_none())?;
    only.value(field).ok()?
}
