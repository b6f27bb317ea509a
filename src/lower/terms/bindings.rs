//! Blocks of definitions, with their signatures, fixities and pragmas.

use super::TermLowerer;
use crate::lower::attributes::{Attribute, Attributes};
use crate::lower::equations::{Function, WrittenBinding, written_bindings};
use crate::lower::fault::{Container, DeclarationFault, PatternFault, PragmaFault};
use crate::lower::{bare_name, is_constructor, unqualified};
use crate::source::{Name, Span, Spanned};
use crate::syntax::tree::{
    Declaration, DeclarationId, ExpressionId, Path, Pragma, RightSide, Specifier, TypeId,
};
use crate::trs::{
    Binding, Block, BlockId, DeclaredType, Definition, Pattern, PatternId, Term, Uses, Variable,
    VariableId,
};
use crate::types::{Fixity, Namespace};

/// The scope of a top-level definition.
const EVERYWHERE: Span = Span { start: 0, end: u32::MAX };

/// Whether a block is the module's top level, or a `let` or `where`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nesting {
    Top,
    /// Its variables go on the stack of locals from `start` on, and are visible in `scope`.
    Local {
        start: usize,
        scope: Span,
    },
}

impl Nesting {
    fn scope(self) -> Span {
        match self {
            Self::Top => EVERYWHERE,
            Self::Local { scope, .. } => scope,
        }
    }
}

/// A definition whose variables exist, and whose right sides are yet to be read.
pub enum PendingDefinition<'m> {
    Function(VariableId, Function<'m>),
    Pattern { span: Span, pattern: PatternId, variables: Vec<VariableId>, right: &'m RightSide },
}

impl PendingDefinition<'_> {
    fn variables(&self) -> &[VariableId] {
        match self {
            Self::Function(variable, _) => std::slice::from_ref(variable),
            Self::Pattern { variables, .. } => variables,
        }
    }
}

/// A block while its declarations are read.
struct BlockBuilder<'m> {
    nesting: Nesting,
    pending: Vec<PendingDefinition<'m>>,
    block: Block,
    /// The written type of each of `block.signatures`.
    written: Vec<TypeId>,
    attributes: Attributes,
}

impl<'m> TermLowerer<'_, 'm, '_> {
    /// A `let` or `where` block. Leaves its names in scope.
    pub fn local_block(&mut self, declarations: &'m [DeclarationId], scope: Span) -> BlockId {
        if let Some(block) = self.implicit_block(declarations) {
            return self.nodes.blocks.add(block);
        }
        let nesting = Nesting::Local { start: self.locals.in_scope.mark(), scope };
        let bindings = written_bindings(self.tree, self.names, declarations);
        let pending = self.open_block(bindings, nesting);
        let id = self.fill_block(declarations, pending, nesting);
        let definitions = &self.nodes.blocks[id].definitions;
        self.locals.close_block(definitions.iter().flat_map(Definition::variables).copied());
        id
    }

    /// Brings the names of `bindings` into scope. A view pattern on a left side sees none of them.
    pub fn open_block(
        &mut self,
        bindings: Vec<WrittenBinding<'m>>,
        nesting: Nesting,
    ) -> Vec<PendingDefinition<'m>> {
        let prepare = |binding| match binding {
            WrittenBinding::Function(function) => PendingDefinition::Function(
                self.new_variable(function.name, nesting.scope()),
                function,
            ),
            WrittenBinding::Pattern { span, left, right } => {
                let (pattern, variables) = self.defining_pattern(left, nesting);
                PendingDefinition::Pattern { span, pattern, variables, right }
            }
        };
        let pending: Vec<_> = bindings.into_iter().map(prepare).collect();
        self.locals.open_block();
        for &variable in pending.iter().flat_map(PendingDefinition::variables) {
            self.enter(variable, nesting);
        }
        if nesting == Nesting::Top {
            self.names.invalidate_caches();
        }
        pending
    }

    fn defining_pattern(
        &mut self,
        left: ExpressionId,
        nesting: Nesting,
    ) -> (PatternId, Vec<VariableId>) {
        let mut within = self.pattern_scope(nesting.scope());
        within.defines = true;
        let mark = self.mark();
        let pattern = self.pattern(left, within);
        let variables = self.locals.in_scope.take(mark.values);
        self.restore(mark);
        if let (Nesting::Top, Spanned { value: Pattern::Bang(_), span }) =
            (nesting, &self.nodes.patterns[pattern])
        {
            self.names.report(*span, PatternFault::StrictAtTopLevel);
        }
        (pattern, variables)
    }

    /// Brings a variable that the innermost block defines into scope.
    fn enter(&mut self, variable: VariableId, nesting: Nesting) {
        self.locals.add_to_block(variable);
        let Variable { name: value, span, .. } = self.nodes.variables[variable];
        let name = Spanned { value, span };
        match (nesting, self.member(nesting, value)) {
            // An equation that did not parse may have split this function in two.
            (Nesting::Top, Some(_)) if self.names.recovery.incomplete.contains(&value) => {}
            (Nesting::Top, _) => {
                self.names.define(Namespace::Value, name, None, Some(variable));
            }
            (_, Some(earlier)) => {
                self.names.defined_twice(name, self.nodes.variables[earlier].span, true)
            }
            (_, None) => self.locals.in_scope.bind(value, variable),
        }
    }

    /// The variable that the innermost block defines by this name.
    fn member(&self, nesting: Nesting, name: Name) -> Option<VariableId> {
        match nesting {
            Nesting::Top => self.names.scope.defined.get(&(Namespace::Value, name))?.variable,
            Nesting::Local { start, .. } => self.locals.in_scope.get_since(start, name),
        }
    }

    /// Reads the signatures, pragmas and right sides of a block that has been opened.
    pub fn fill_block(
        &mut self,
        declarations: &[DeclarationId],
        pending: Vec<PendingDefinition<'m>>,
        nesting: Nesting,
    ) -> BlockId {
        let (block, written, attributes) = Default::default();
        let mut builder = BlockBuilder { nesting, pending, block, written, attributes };
        self.declare_types(&mut builder, declarations);
        for &id in declarations {
            self.block_declaration(&mut builder, id);
        }
        let unsorted = !builder.block.definitions.is_empty();
        builder.block.definitions.reserve_exact(builder.pending.len());
        self.locals.take_uses();
        for pending in std::mem::take(&mut builder.pending) {
            let (span, binding) = self.nested(|this| this.binding(&builder, pending));
            builder.block.definitions.push(Definition {
                span,
                binding,
                uses: self.locals.take_uses(),
            });
        }
        if unsorted {
            builder.block.definitions.sort_by_key(|definition| definition.span);
        }
        self.nodes.blocks.add(builder.block)
    }

    fn binding(
        &mut self,
        builder: &BlockBuilder,
        pending: PendingDefinition<'m>,
    ) -> (Span, Binding) {
        match pending {
            PendingDefinition::Pattern { span, pattern, variables, right } => {
                let right = Box::new(self.rule(span, span, Default::default(), right));
                (span, Binding::Pattern { pattern, variables: variables.into(), right })
            }
            PendingDefinition::Function(variable, function) => {
                let (name, facts) = (function.name.value, self.locals[variable]);
                if let Some(index) = facts.signature.map(|index| index as usize) {
                    self.types().bind_scoped(
                        builder.written[index],
                        &builder.block.signatures[index].signature,
                    );
                }
                let top = builder.nesting == Nesting::Top;
                let fixity = if top { self.names.own_fixity(name) } else { facts.fixity };
                let rules = self.rules(&function, fixity);
                let rules = rules.filter(|_| !top || self.is_complete(name));
                let whole = |rules| Binding::Function { variable, rules };
                (function.span, rules.map_or(Binding::Broken(variable), whole))
            }
        }
    }

    /// Whether all the equations of a top-level function have parsed and stand together.
    fn is_complete(&self, name: Name) -> bool {
        let defined = self.names.scope.defined.get(&(Namespace::Value, name));
        !self.names.recovery.incomplete.contains(&name)
            && defined.is_some_and(|defined| !defined.clashes)
    }

    fn declare_types(&mut self, builder: &mut BlockBuilder, declarations: &[DeclarationId]) {
        let mut without_binding = Vec::new();
        for &id in declarations {
            let Declaration::Signature { ref names, signature } = self.tree.declarations[id].value
            else {
                continue;
            };
            for &name in names {
                match self.member(builder.nesting, name.value) {
                    Some(variable) => self.declare_type(builder, variable, name, signature),
                    None => without_binding.push((name, signature)),
                }
            }
        }
        if without_binding.is_empty() {
            return;
        }
        let unsigned: Vec<_> = (builder.pending.iter().flat_map(PendingDefinition::variables))
            .filter(|&&variable| self.locals[variable].signature.is_none())
            .map(|&variable| self.nodes.variables[variable].name)
            .collect();
        for (name, signature) in without_binding {
            match self.define_placeholder(builder, name, &unsigned) {
                Some(variable) => self.declare_type(builder, variable, name, signature),
                None => drop(self.types().value_signature(signature)),
            }
        }
    }

    fn declare_type(
        &mut self,
        builder: &mut BlockBuilder,
        variable: VariableId,
        name: Spanned<Name>,
        written: TypeId,
    ) {
        let signature = self.types().value_signature(written);
        let signatures = &mut builder.block.signatures;
        let place = &mut self.locals[variable].signature;
        if let Some(earlier) = *place {
            let (attribute, earlier) = (Attribute::Signature, signatures[earlier as usize].name);
            let fault =
                DeclarationFault::RepeatedAttribute { attribute, name: name.value, earlier };
            return self.names.report(name.span, fault);
        }
        *place = Some(signatures.len() as u32);
        signatures.push(DeclaredType { variable, name: name.span, signature });
        builder.written.push(written);
    }

    /// Reports a signature without equations, and defines its name if that is free, so that its
    /// uses are still checked.
    fn define_placeholder(
        &mut self,
        builder: &mut BlockBuilder,
        name: Spanned<Name>,
        unsigned: &[Name],
    ) -> Option<VariableId> {
        if !self.names.recovery.suppressed.contains(&name.value) {
            let (attribute, Spanned { value: name, span }) = (Attribute::Signature, name);
            let nearest = self.names.nearest_among(name, unsigned.iter().copied());
            self.names.report(span, DeclarationFault::LacksBinding { attribute, name, nearest });
        }
        let path = unqualified(name.value);
        if self.local(path).is_some()
            || !self.names.scope.meanings(Namespace::Value, path).is_empty()
        {
            return None;
        }
        let variable = self.new_variable(name, builder.nesting.scope());
        self.enter(variable, builder.nesting);
        let (span, binding) = (name.span, Binding::Broken(variable));
        builder.block.definitions.push(Definition { span, binding, uses: Uses::new() });
        Some(variable)
    }

    fn block_declaration(&mut self, builder: &mut BlockBuilder, id: DeclarationId) {
        let Spanned { value: ref declaration, span } = self.tree.declarations[id];
        let top = builder.nesting == Nesting::Top;
        match *declaration {
            Declaration::Equation { .. } | Declaration::Signature { .. } => {}
            Declaration::Pragma(ref pragma) => match **pragma {
                // A pragma about a pattern synonym is checked with the declarations.
                Pragma::Inline(path) if top && is_constructor(path.value.name) => {}
                Pragma::Inline(path) => {
                    // At the top level, GHC ignores a qualifier in this pragma.
                    let name = if top { bare_name(path) } else { self.names.binding_name(path) };
                    self.subject(builder, Attribute::Inline, name);
                }
                Pragma::CostCentre(name) => {
                    self.subject(builder, Attribute::CostCentre, name);
                }
                Pragma::Specialise { name, ref types } => self.specialise(builder, name, types),
                Pragma::Warning(_)
                | Pragma::Rules(_)
                | Pragma::Annotation { .. }
                | Pragma::Complete { .. }
                    if top => {}
                _ => self.names.report(span, PragmaFault::Misplaced),
            },
            _ if top => {}
            Declaration::Fixity { associativity, precedence, specifier, ref names } => {
                for &name in names {
                    if specifier == Some(Specifier::Type) {
                        builder.attributes.declare(self.names, Attribute::Fixity, name, false);
                    } else if let Some(variable) = self.subject(builder, Attribute::Fixity, name) {
                        self.locals[variable].fixity = Fixity { associativity, precedence };
                    }
                }
            }
            _ => self.names.misplaced(self.tree, id, Container::LocalBlock),
        }
    }

    /// Declares an attribute, and returns the variable of this block that it is about.
    fn subject(
        &mut self,
        builder: &mut BlockBuilder,
        attribute: Attribute,
        name: Spanned<Name>,
    ) -> Option<VariableId> {
        let variable = self.member(builder.nesting, name.value);
        builder
            .attributes
            .declare(self.names, attribute, name, variable.is_some())
            .then_some(variable)?
    }

    fn specialise(&mut self, builder: &mut BlockBuilder, path: Spanned<Path>, types: &[TypeId]) {
        // At the top level, an imported function can be specialised too.
        if builder.nesting != Nesting::Top {
            let name = self.names.binding_name(path);
            if self.subject(builder, Attribute::Specialise, name).is_none() {
                return;
            }
        }
        for &written in types {
            let term = Term::Annotated(self.value(path), Box::new(self.types().signature(written)));
            let span = path.span.to(self.tree.types[written].span);
            builder.block.specialisations.push(self.add_term(span, term));
        }
    }
}
