//! The sequences in ESPHome's own Python: a model's tuples, and sums of `cmd(...)`.

use std::rc::Rc;

use panel_import::syntax::place::Fault;
use panel_import::syntax::python::{Item, Module, Term, TermKind};
use panel_import::vendor::Selection;
use panel_spec::Source;
use panel_spec::dcs::Dcs;
use panel_spec::init::InitCommand;

use super::sequence::{List, Step};

pub(super) fn lists(source: &Rc<Source>, selection: &Selection) -> Result<Vec<List>, Fault> {
    let module = Module::read(source)?;
    let statements = module.statements.iter();
    let mut named: Vec<(&str, &Term)> = statements
        .filter_map(|it| Some((it.name()?, &it.value)))
        .collect();
    named.retain(|(name, _)| name.to_lowercase().contains("init"));
    for call in module
        .terms()
        .into_iter()
        .filter(|term| term.function().is_some())
    {
        let model = match call.items().first().map(|first| &first.value.kind) {
            Some(TermKind::Text(model)) => model,
            _ => "initsequence",
        };
        named.extend(call.get("initsequence").map(|list| (model, list)));
        named.extend(
            call.get("add_init_sequence")
                .map(|list| ("add_init_sequence", list)),
        );
    }
    named.retain(|(_, term)| matches!(term.kind, TermKind::List(_) | TermKind::Chain("+", _)));
    let is_wanted = |item: &&Item| {
        let is_within = |lines: &std::ops::RangeInclusive<usize>| {
            item.value
                .place
                .line()
                .is_some_and(|line| lines.contains(&line))
        };
        selection.lines.as_ref().is_none_or(is_within)
    };
    let list = |(name, term): (&str, &Term)| List {
        name: name.to_owned(),
        place: term.place.clone(),
        steps: term
            .items()
            .iter()
            .filter(is_wanted)
            .map(|item| step(&module, &item.value))
            .collect(),
    };
    Ok(named.into_iter().take(256).map(list).collect())
}

fn step(module: &Module, term: &Term) -> Result<Step, Fault> {
    let too_wide = |term: &Term| term.place.fault("this is wider than a byte");
    let byte = |term: &Term| match (&term.kind, module.number(term)) {
        (TermKind::Name(name), Err(fault)) => Dcs::named(name).map(Dcs::byte).ok_or(fault),
        (_, number) => u8::try_from(number?).map_err(|_| too_wide(term)),
    };
    match (term.function(), &term.kind, term.items()) {
        (Some("delay"), _, [ms]) => Ok(Step::Wait(byte(&ms.value)?.into())),
        (Some("cmd"), _, [command, data @ ..]) | (_, TermKind::List(_), [command, data @ ..]) => {
            let data: Result<Vec<u8>, Fault> = data.iter().map(|item| byte(&item.value)).collect();
            Ok(Step::Command(InitCommand::new(
                byte(&command.value)?,
                data?,
            )))
        }
        _ => Ok(Step::Command(InitCommand::new(byte(term)?, []))),
    }
}
