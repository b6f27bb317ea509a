//! Blocks of definitions, with their signatures, fixities and pragmas.

use super::equations::{Function, Group};
use super::remarks::{Remark, Remarks, lacks_definition};
use super::{Lowerer, bare_name, unqualified};
use crate::source::{Code, Name, Span, Spanned};
use crate::syntax::tree::{
    Declaration, DeclarationId, ExpressionId, Path, Pragma, RightSide, TypeId,
};
use crate::trs::{
    Binding, Block, BlockId, DeclaredType, Definition, Pattern, PatternId, Term, Uses, Variable,
    VariableId,
};
use crate::types::{Fixity, Namespace};

/// The scope of a top-level definition.
const EVERYWHERE: Span = Span { start: 0, end: u32::MAX };

/// Where a block's names go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    Top,
    /// Among the locals, from `start` on.
    Local {
        start: usize,
        scope: Span,
    },
}

impl Level {
    fn scope(self) -> Span {
        match self {
            Self::Top => EVERYWHERE,
            Self::Local { scope, .. } => scope,
        }
    }
}

/// A definition whose variables exist, and whose right sides are yet to be read.
pub(super) enum Pending<'m> {
    Function(VariableId, Function<'m>),
    Pattern { span: Span, pattern: PatternId, variables: Vec<VariableId>, right: &'m RightSide },
}

impl Pending<'_> {
    fn variables(&self) -> &[VariableId] {
        match self {
            Self::Function(variable, _) => std::slice::from_ref(variable),
            Self::Pattern { variables, .. } => variables,
        }
    }
}

/// A block while its declarations are read.
struct Draft<'m> {
    level: Level,
    pending: Vec<Pending<'m>>,
    block: Block,
    /// Each of `block.signatures` as written.
    written: Vec<TypeId>,
    remarks: Remarks,
}

impl<'m> Lowerer<'m, '_> {
    /// A `let` or `where` block. Leaves its names in scope.
    pub(super) fn local_block(
        &mut self,
        declarations: &'m [DeclarationId],
        scope: Span,
    ) -> BlockId {
        let level = Level::Local { start: self.locals.mark(), scope };
        let groups = self.groups(declarations);
        let pending = self.open_block(groups, level);
        let id = self.fill_block(declarations, pending, level);
        self.uses.pop();
        for variable in self.nodes.blocks[id].definitions.iter().flat_map(Definition::variables) {
            self.facts[variable.index()].block = None;
        }
        id
    }

    /// Brings the names of `groups` into scope. A view pattern on a left side sees none of them.
    pub(super) fn open_block(&mut self, groups: Vec<Group<'m>>, level: Level) -> Vec<Pending<'m>> {
        let prepare = |group| match group {
            Group::Function(function) => {
                Pending::Function(self.new_variable(function.name, level.scope()), function)
            }
            Group::Pattern { span, left, right } => {
                let (pattern, variables) = self.defining_pattern(left, level);
                Pending::Pattern { span, pattern, variables, right }
            }
        };
        let pending: Vec<_> = groups.into_iter().map(prepare).collect();
        self.uses.push(Uses::new());
        for &variable in pending.iter().flat_map(Pending::variables) {
            self.enter(variable, level);
        }
        if level == Level::Top {
            self.globals.clear();
            self.suggester.forget();
        }
        pending
    }

    fn defining_pattern(
        &mut self,
        left: ExpressionId,
        level: Level,
    ) -> (PatternId, Vec<VariableId>) {
        let mut binder = self.binder(level.scope());
        binder.defines = true;
        let mark = self.mark();
        let pattern = self.pattern(left, binder);
        let variables = self.locals.take(mark.values);
        self.restore(mark);
        if let (Level::Top, Spanned { value: Pattern::Bang(_), span }) =
            (level, &self.nodes.patterns[pattern])
        {
            self.error(Code::InvalidPattern, *span, "a top-level definition can't be strict");
        }
        (pattern, variables)
    }

    fn enter(&mut self, variable: VariableId, level: Level) {
        self.facts[variable.index()].block = Some(self.uses.len() as u32 - 1);
        let Variable { name: value, span, .. } = self.nodes.variables[variable];
        let name = Spanned { value, span };
        match (level, self.member(level, value)) {
            // A broken equation may stand between two of its others.
            (Level::Top, Some(_)) if self.unparsed.contains(&value) => {}
            (Level::Top, _) => {
                self.define(Namespace::Value, name, None, Some(variable));
            }
            (_, Some(earlier)) => {
                self.defined_twice(name, self.nodes.variables[earlier].span, true)
            }
            (_, None) => self.locals.bind(value, variable),
        }
    }

    /// The variable that the innermost block defines by this name.
    fn member(&self, level: Level, name: Name) -> Option<VariableId> {
        match level {
            Level::Top => self.scope.defined.get(&(Namespace::Value, name))?.variable,
            Level::Local { start, .. } => self.locals.get_since(start, name),
        }
    }

    /// Reads the signatures, pragmas and right sides of a block that has been opened.
    pub(super) fn fill_block(
        &mut self,
        declarations: &[DeclarationId],
        pending: Vec<Pending<'m>>,
        level: Level,
    ) -> BlockId {
        let (block, written, remarks) = Default::default();
        let mut draft = Draft { level, pending, block, written, remarks };
        self.declare_types(&mut draft, declarations);
        for &id in declarations {
            self.block_declaration(&mut draft, id);
        }
        let unsorted = !draft.block.definitions.is_empty();
        draft.block.definitions.reserve_exact(draft.pending.len());
        self.take_uses();
        for pending in std::mem::take(&mut draft.pending) {
            let (span, binding) = self.nested(|this| this.binding(&draft, pending));
            draft.block.definitions.push(Definition { span, binding, uses: self.take_uses() });
        }
        if unsorted {
            draft.block.definitions.sort_by_key(|definition| definition.span);
        }
        self.nodes.blocks.add(draft.block)
    }

    /// What has been mentioned of the innermost block since the last call.
    pub(super) fn take_uses(&mut self) -> Uses {
        self.uses.last_mut().map(std::mem::take).unwrap_or_default()
    }

    fn binding(&mut self, draft: &Draft, pending: Pending<'m>) -> (Span, Binding) {
        match pending {
            Pending::Pattern { span, pattern, variables, right } => {
                let right = Box::new(self.rule(span, span, Default::default(), right));
                (span, Binding::Pattern { pattern, variables: variables.into(), right })
            }
            Pending::Function(variable, function) => {
                let (name, facts) = (function.name.value, self.facts[variable.index()]);
                if let Some(index) = facts.signature.map(|index| index as usize) {
                    self.bind_scoped(
                        draft.written[index],
                        draft.block.signatures[index].signature.body,
                    );
                }
                let top = draft.level == Level::Top;
                let fixity = if top { self.own_fixity(name) } else { facts.fixity };
                let rules = self.rules(&function, fixity);
                let rules = rules.filter(|_| !top || self.is_whole(name));
                let whole = |rules| Binding::Function { variable, rules };
                (function.span, rules.map_or(Binding::Broken(variable), whole))
            }
        }
    }

    /// Whether a top-level function has no equation that did not parse or that stands apart.
    fn is_whole(&self, name: Name) -> bool {
        let defined = self.scope.defined.get(&(Namespace::Value, name));
        !self.unparsed.contains(&name) && defined.is_some_and(|defined| !defined.clashes)
    }

    pub(super) fn own_fixity(&self, name: Name) -> Fixity {
        self.fixities.get(&(Namespace::Value, name)).copied().unwrap_or_default()
    }

    fn declare_types(&mut self, draft: &mut Draft, declarations: &[DeclarationId]) {
        let mut lonely = Vec::new();
        for &id in declarations {
            let Declaration::Signature { ref names, signature } = self.tree.declarations[id].value
            else {
                continue;
            };
            for &name in names {
                match self.member(draft.level, name.value) {
                    Some(variable) => self.declare_type(draft, variable, name, signature),
                    None => lonely.push((name, signature)),
                }
            }
        }
        if lonely.is_empty() {
            return;
        }
        let unsigned: Vec<_> = (draft.pending.iter().flat_map(Pending::variables))
            .filter(|variable| self.facts[variable.index()].signature.is_none())
            .map(|&variable| self.nodes.variables[variable].name)
            .collect();
        for (name, signature) in lonely {
            match self.stand_in(draft, name, &unsigned) {
                Some(variable) => self.declare_type(draft, variable, name, signature),
                None => drop(self.value_signature(signature)),
            }
        }
    }

    fn declare_type(
        &mut self,
        draft: &mut Draft,
        variable: VariableId,
        name: Spanned<Name>,
        written: TypeId,
    ) {
        let signature = self.value_signature(written);
        let signatures = &mut draft.block.signatures;
        let place = &mut self.facts[variable.index()].signature;
        if let Some(earlier) = *place {
            return self.repeated(Remark::Signature, name, signatures[earlier as usize].name);
        }
        *place = Some(signatures.len() as u32);
        signatures.push(DeclaredType { variable, name: name.span, signature });
        draft.written.push(written);
    }

    /// Reports a signature without equations, and defines its name if that is free, so that its
    /// uses are still checked.
    fn stand_in(
        &mut self,
        draft: &mut Draft,
        name: Spanned<Name>,
        unsigned: &[Name],
    ) -> Option<VariableId> {
        if !self.broken.contains(&name.value) {
            let diagnostic = lacks_definition(Remark::Signature, name);
            let mut diagnostic =
                self.suggester.among(diagnostic, name.value, unsigned.iter().copied());
            if let Some(help) = &mut diagnostic.help {
                help.push_str(" The signature and the equations must spell the name alike");
            }
            self.report(diagnostic);
        }
        let path = unqualified(name.value);
        if self.local(path).is_some() || !self.scope.meanings(Namespace::Value, path).is_empty() {
            return None;
        }
        let variable = self.new_variable(name, draft.level.scope());
        self.enter(variable, draft.level);
        let (span, binding) = (name.span, Binding::Broken(variable));
        draft.block.definitions.push(Definition { span, binding, uses: Uses::new() });
        Some(variable)
    }

    fn block_declaration(&mut self, draft: &mut Draft, id: DeclarationId) {
        let Spanned { value: ref declaration, span } = self.tree.declarations[id];
        let top = draft.level == Level::Top;
        match *declaration {
            Declaration::Equation { .. } | Declaration::Signature { .. } => {}
            Declaration::Pragma(ref pragma) => match **pragma {
                Pragma::Inline(path) => {
                    // GHC pays no heed to a qualifier here, at the top level.
                    let name = if top { bare_name(path) } else { self.binding_name(path) };
                    self.subject(draft, Remark::Inline, name);
                }
                Pragma::Specialise { name, ref types } => self.specialise(draft, name, types),
                Pragma::Warning(_) | Pragma::Rules(_) | Pragma::Annotation { .. } if top => {}
                _ => self.error(Code::InvalidPragma, span, "this pragma can't stand here"),
            },
            _ if top => {}
            Declaration::Fixity { associativity, precedence, ref names } => {
                for &name in names {
                    if let Some(variable) = self.subject(draft, Remark::Fixity, name) {
                        self.facts[variable.index()].fixity = Fixity { associativity, precedence };
                    }
                }
            }
            _ => self.misplaced(id, "a `let` or `where` block"),
        }
    }

    /// The variable of this block that a remark is about.
    fn subject(
        &mut self,
        draft: &mut Draft,
        remark: Remark,
        name: Spanned<Name>,
    ) -> Option<VariableId> {
        let variable = self.member(draft.level, name.value);
        self.remark(&mut draft.remarks, remark, name, variable.is_some()).then_some(variable)?
    }

    fn specialise(&mut self, draft: &mut Draft, path: Spanned<Path>, types: &[TypeId]) {
        // At the top level, an imported function can be specialised too.
        if draft.level != Level::Top {
            let name = self.binding_name(path);
            if self.subject(draft, Remark::Specialise, name).is_none() {
                return;
            }
        }
        for &written in types {
            let term = Term::Annotated(self.value(path), Box::new(self.signature(written)));
            let span = path.span.to(self.tree.types[written].span);
            draft.block.specialisations.push(self.add_term(span, term));
        }
    }
}
