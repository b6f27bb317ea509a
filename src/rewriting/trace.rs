//! Rewriting a module's query to normal form, with each term typed afresh.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::machine::{Halt, Justification, Machine};
use super::primitives::Primitive;
use super::recorded::{defaulted, record};
use super::stop::Stop;
use super::world::Surroundings;
use super::{Limit, Module, prelude, typing};
use crate::trs::flat::{Bindings, Builder, NodeId, SymbolId, System, Tags};
use crate::trs::lift::{self, Source};
use crate::types::{Synonyms, Type, print};

/// It serialises to what `tyrs rewrite --format json` prints.
#[derive(Default, Serialize)]
pub struct Trace {
    /// The first is the given term.
    pub steps: Vec<Step>,
    /// The normal form, or else the last term reached.
    pub result: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stop>,
}

#[derive(Serialize)]
pub struct Step {
    pub term: String,
    #[serde(rename = "type")]
    pub written_type: Option<String>,
    /// Why there is no type.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub untyped: Option<String>,
    #[serde(flatten)]
    pub cause: Option<Cause>,
}

/// How a term came from the one before.
#[derive(Serialize)]
pub struct Cause {
    pub rule: String,
    pub redex: String,
}

/// Rewrites the query in at most `limit` steps.
pub fn rewrite(module: Module, limit: usize) -> Trace {
    let mut trace = Trace::default();
    trace.stopped = run(module, limit, &mut trace.steps).err();
    trace.result = trace.steps.last().map(|step| step.term.clone()).unwrap_or_default();
    trace
}

fn run(module: Module, limit: usize, steps: &mut Vec<Step>) -> Result<(), Stop> {
    let mut world = Surroundings::new(module);
    let (system, Some((query, types))) = prepare(module, &world)? else { return Ok(()) };
    typing::type_lifted_symbols(&system, &mut world, module.naming);
    let machine = Machine::new(system, &world, module.program);
    let mut tracer = Tracer { module, machine, room: Limit::TRACE_SIZE };
    let term = tracer.machine.start(query, types)?;
    steps.push(tracer.step(term, None)?);
    loop {
        match tracer.machine.search(term) {
            Ok(()) => return Ok(()),
            Err(Halt::Stop { at, reason }) => {
                return Err(Stop::new(&tracer.machine.system, reason, tracer.show(at)));
            }
            Err(Halt::Redex { .. }) if steps.len() > limit => {
                return Err(Limit::Steps(limit).into());
            }
            Err(Halt::Redex { at, contractum, by }) => {
                let cause = Cause { rule: tracer.rule(by)?, redex: tracer.show(at) };
                tracer.machine.contract(at, contractum);
                steps.push(tracer.step(term, Some(cause))?);
            }
        }
    }
}

/// The query's symbol, and what its type variables stand for.
type Start = (SymbolId, Bindings);

fn prepare(module: Module, world: &Surroundings) -> Result<(System, Option<Start>), Limit> {
    let (program, mut system, tested) = (module.program, System::default(), &FxHashSet::default());
    let recorded = &record(program, module.world, module.naming, &mut system.tags);
    let query = lift::lift(&mut system, Source { program, world, recorded, tested })?;
    prelude::add(&mut system)?;
    Primitive::declare_results(&mut system, world);
    lift::close(&mut system)?;
    system.assign_names(module.naming);
    let general = program.query.and_then(|term| recorded.terms.get(&term).copied());
    let special = module.query.map_or(Tags::UNKNOWN, |it| defaulted(program, it, &mut system.tags));
    let mut types = Bindings::default();
    system.tags.bind(general.unwrap_or(Tags::UNKNOWN), special, &mut types);
    Ok((system, query.map(|query| (query, types))))
}

struct Tracer<'a> {
    module: Module<'a>,
    machine: Machine<'a>,
    /// What is left of [`Limit::TRACE_SIZE`].
    room: usize,
}

impl Tracer<'_> {
    fn spend(&mut self, size: usize) -> Result<(), Limit> {
        self.room = self.room.checked_sub(size).ok_or(Limit::TraceSize)?;
        Ok(())
    }

    fn show(&self, term: NodeId) -> String {
        Builder::new(&self.machine.system).show(self.machine.world, term)
    }

    fn rule(&mut self, by: Justification) -> Result<String, Limit> {
        let system = &self.machine.system;
        Ok(match by {
            Justification::Primitive(symbol) => format!("primitive `{}`", system.name(symbol)),
            Justification::Literal => "the meaning of a literal".to_owned(),
            Justification::Rule { head, symbol, position } => {
                let rule = &system.symbols[symbol].rules[position];
                self.room -= system.size(&rule.sides(), self.room).ok_or(Limit::TraceSize)?;
                Builder::new(system).show_rule(self.machine.world, head, rule)
            }
        })
    }

    /// Without a cause, this is the term as the user gave it, whose annotations count for its type.
    fn step(&mut self, term: NodeId, cause: Option<Cause>) -> Result<Step, Limit> {
        /// What starting the checker costs, and what counts as one symbol of its work or output.
        const START: usize = 40;
        const PER_SYMBOL: usize = 8;
        let size = self.machine.system.size(&[term], Limit::TERM_SIZE).ok_or(Limit::TermSize)?;
        self.spend(START + size)?;
        let (system, world) = (&self.machine.system, self.machine.world);
        let program = Builder::new(system).query(term);
        let (found, work) = match (&cause, typing::untyped_symbol(system, world, term)) {
            (None, _) => (self.printed(self.module.query), 0),
            (_, Some(symbol)) => {
                let name = system.name(symbol);
                (Err(format!("the type of `{name}` cannot be inferred from its rules alone")), 0)
            }
            (_, None) => {
                let (found, work) = typing::fresh_type(&program, world, self.module.naming);
                (self.printed(found.as_ref()), work as usize)
            }
        };
        let term = Builder::show_query(system, world, &program);
        self.spend((work + found.as_ref().map_or(0, String::len)) / PER_SYMBOL)?;
        let untyped = found.as_ref().err().cloned();
        Ok(Step { term, written_type: found.ok(), untyped, cause })
    }

    fn printed(&self, found: Option<&Type>) -> Result<String, String> {
        let found = found.ok_or("it cannot be inferred without the annotations that rules omit")?;
        print(found, self.module.naming, Synonyms::Keep)
            .map_err(|_| "it is too large to print".into())
    }
}
