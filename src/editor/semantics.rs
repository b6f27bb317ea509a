//! One text typed as far as possible, whatever is wrong with it, with the type of every part.

use rustc_hash::FxHashMap;

use super::touches;
use crate::driver::Parsed;
use crate::driver::{Inference, Pipeline, is_fault};
use crate::infer::{Checker, Event, Givens, Place, Reason, Replay};
use crate::lower::Scope;
use crate::source::{Span, Spanned};
use crate::syntax::tree::{self, Expression, Statement};
use crate::trs::{Program, VariableId};
use crate::types::{self, Entity, Part, Printer, Store, Synonyms, Type, TypeId, World};

pub struct Semantics<'s, 'a> {
    pub text: &'s str,
    pub tree: &'s tree::Module,
    pub program: &'a Program,
    pub scope: &'a Scope<'a>,
    pub world: &'s dyn World,
    pub checker: &'s mut Checker<'a>,
    /// How many errors it has.
    pub faults: usize,
    pub typing: Typing,
}

/// What the checker found on its way.
#[derive(Default)]
pub struct Typing {
    /// Every term, pattern and pattern's constructor that it came to, outer ones first.
    pub parts: Vec<Visited>,
    /// The expected and the actual type, where they differ.
    pub clashes: FxHashMap<Place, (TypeId, TypeId)>,
    frames: Vec<Frame>,
    frame_ids: FxHashMap<VariableId, FrameId>,
    generalised: FxHashMap<VariableId, TypeId>,
}

#[derive(Clone, Copy)]
pub struct Visited {
    pub place: Place,
    pub frame_id: FrameId,
    /// The type that it has in its context.
    pub expected: TypeId,
    /// For a name, the instance of its general type.
    pub instance: Option<TypeId>,
    pub givens: Givens,
}

/// The innermost frame around something; by default there is none.
#[derive(Clone, Copy, Default)]
pub struct FrameId(Option<usize>);

/// A definition or one of its equations. The type variables of everything within are named after
/// its own, so that the parts of a function are shown in the letters of the function's type.
struct Frame {
    frame_id: FrameId,
    defines: Option<VariableId>,
    /// For an equation, those of its patterns and its result.
    types: Vec<TypeId>,
}

/// Something that has been entered and not yet left.
#[derive(Clone, Copy)]
enum Open {
    Part(usize),
    Definition,
    Equation(usize),
    Alternative,
}

impl Typing {
    fn read(events: &[Event]) -> Self {
        let mut typing = Self::default();
        let mut stack: Vec<(Open, FrameId)> = Vec::new();
        for event in events {
            let (open, frame_id) = stack.last().copied().unzip();
            let frame_id = frame_id.unwrap_or_default();
            match (event, open) {
                (&Event::Enter(Place::Definition(variable)), _) => {
                    stack.push((Open::Definition, typing.frame(frame_id, Some(variable))));
                }
                (&Event::Enter(place), _) => {
                    stack.push((Open::Part(typing.parts.len()), frame_id));
                    let (expected, instance) = (Store::ERROR, None);
                    let givens = Givens::default();
                    typing.parts.push(Visited { place, frame_id, expected, instance, givens });
                }
                (&Event::Within(givens), Some(Open::Part(part))) => {
                    typing.parts[part].givens = givens
                }
                (Event::EnterRule(_), None | Some(Open::Definition)) => {
                    stack.push((Open::Equation(typing.frames.len()), typing.frame(frame_id, None)));
                }
                (Event::EnterRule(_), _) => stack.push((Open::Alternative, frame_id)),
                (&Event::Leave(id), Some(left)) => {
                    stack.pop();
                    typing.leave(left, stack.last().map(|&(outer, _)| outer), id);
                }
                (&Event::Instantiated { instance, .. }, Some(Open::Part(part))) => {
                    typing.parts[part].instance = Some(instance);
                }
                (&Event::Assumed { variable, .. }, _) => {
                    typing.frame_ids.insert(variable, frame_id);
                }
                (&Event::Generalised { variable, scheme, .. }, _) => {
                    typing.generalised.insert(variable, scheme);
                }
                (&Event::Equation { holds: false, expected, actual, place, reason, .. }, _)
                    if !matches!(reason, Reason::Applied { .. }) =>
                {
                    typing.clashes.insert(place, (expected, actual));
                }
                _ => {}
            }
        }
        typing
    }

    fn frame(&mut self, frame_id: FrameId, defines: Option<VariableId>) -> FrameId {
        self.frames.push(Frame { frame_id, defines, types: Vec::new() });
        FrameId(Some(self.frames.len() - 1))
    }

    fn leave(&mut self, left: Open, outer: Option<Open>, id: TypeId) {
        match left {
            Open::Part(part) => {
                self.parts[part].expected = id;
                if let (Place::Pattern(_), Some(Open::Equation(frame))) =
                    (self.parts[part].place, outer)
                {
                    self.frames[frame].types.push(id);
                }
            }
            Open::Equation(frame) => self.frames[frame].types.push(id),
            Open::Definition | Open::Alternative => {}
        }
    }

    /// The types of the frames around something, outermost first.
    fn surroundings(&self, frame_id: FrameId) -> Vec<TypeId> {
        let frame = |frame_id: FrameId| frame_id.0.map(|number| &self.frames[number]);
        let frames: Vec<_> =
            std::iter::successors(frame(frame_id), |it| frame(it.frame_id)).collect();
        let types = frames.into_iter().rev().flat_map(|frame| {
            let scheme = frame.defines.and_then(|variable| self.generalised.get(&variable));
            scheme.into_iter().chain(&frame.types)
        });
        types.copied().collect()
    }
}

/// Types a text of the pipeline's module, and shows the result to `look`.
pub fn with_semantics<R>(
    pipeline: Pipeline<'_>,
    text: &str,
    look: impl FnOnce(&mut Semantics<'_, '_>) -> R,
) -> R {
    semantics_of_parsed(pipeline, text, pipeline.dialect.parse(text), look)
}

/// Like [`with_semantics`], for a text that has been parsed.
pub fn semantics_of_parsed<R>(
    pipeline: Pipeline<'_>,
    text: &str,
    mut parsed: Parsed,
    look: impl FnOnce(&mut Semantics<'_, '_>) -> R,
) -> R {
    finish_do_blocks(&mut parsed.module);
    let (tree, world) = (&parsed.module, pipeline.world);
    pipeline.inspect(&parsed, |Inference { program, scope, mut checker, diagnostics }| {
        let earlier = diagnostics.iter().filter(|found| is_fault(found));
        let faults = earlier.count() + checker.failures().len();
        // All of them, because a use anywhere may decide the type of a binding without arguments.
        let units: Vec<_> = checker.units().map(|(id, _)| id).collect();
        let replay = Replay { units: &units, records: true, ..Replay::default() };
        checker.replay(replay, |checker, replayed| {
            let typing = Typing::read(&replayed.events);
            look(&mut Semantics { text, tree, program, scope, world, checker, faults, typing })
        })
    })
}

/// Puts a hole after a last statement that binds, without which its block would not be typed.
fn finish_do_blocks(tree: &mut tree::Module) {
    let tree::Nodes { expressions, statements, .. } = &mut tree.nodes;
    let unfinished = expressions.iter().filter_map(|(id, expression)| match expression.value {
        Expression::Do(block) if !matches!(statements[block].last()?, Statement::Expression(_)) => {
            Some((id, statements[block].to_vec()))
        }
        _ => None,
    });
    for (id, mut block) in unfinished.collect::<Vec<_>>() {
        let end = expressions[id].span.end;
        let span = Span { start: end, end };
        block.push(Statement::Expression(
            expressions.add(Spanned { value: Expression::Wildcard, span }),
        ));
        expressions[id].value = Expression::Do(statements.add_all(block));
    }
}

impl Semantics<'_, '_> {
    /// A type in the file's names, with `_` for what an error hides; `None` if that is all of it.
    pub fn show(&mut self, id: TypeId, frame_id: FrameId) -> Option<String> {
        let mut types = self.typing.surroundings(frame_id);
        types.push(id);
        let (portable, roots) = self.checker.types().export_all(&types);
        let (&root, around) = roots.split_last()?;
        let mut printer = Printer::new(&portable, self.scope, Synonyms::Keep);
        around.iter().for_each(|&outer| drop(printer.print(outer)));
        printer.print(root).ok().filter(|_| portable[root] != Part::Error)
    }

    pub fn show_closed(&self, portable: &Type) -> Option<String> {
        let printed = types::print(portable, self.scope, Synonyms::Keep);
        printed.ok().filter(|_| portable[portable.root] != Part::Error)
    }

    pub fn show_symbol(&mut self, symbol: Entity) -> Option<String> {
        self.checker.portable_scheme(symbol).and_then(|scheme| self.show_closed(&scheme))
    }

    /// The general type of a variable; if its definition has a type error, what is left of it.
    pub fn show_variable(&mut self, variable: VariableId) -> Option<String> {
        let (scheme, mut frame_id) = (self.checker.scheme(variable), FrameId::default());
        let inferred = self.typing.generalised.get(&variable).copied();
        let is_declared = self.checker.declared(variable).is_some();
        if !is_declared {
            frame_id = self.typing.frame_ids.get(&variable).copied().unwrap_or_default();
        }
        self.show(inferred.filter(|_| !is_declared).unwrap_or(scheme), frame_id)
    }

    /// Whether an error bears on the type of a variable.
    pub fn is_doubtful(&mut self, variable: VariableId) -> bool {
        let scheme = self.checker.scheme(variable);
        self.checker.types().export(scheme).has_error()
    }

    /// The variables in scope at an offset, outermost first.
    pub fn variables_at(&self, offset: usize) -> Vec<VariableId> {
        let variables = self.program.nodes.variables.iter();
        let in_scope = variables.filter(|(_, variable)| touches(variable.scope, offset));
        let mut found: Vec<_> = in_scope.map(|(id, _)| id).collect();
        found.sort_by_key(|&id| std::cmp::Reverse(self.program[id].scope.range().len()));
        found
    }
}
