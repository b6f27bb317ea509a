//! Declarations other than `data` and `newtype`.

use smallvec::SmallVec;

use super::{Block, Builder, Right, take};
use crate::source::{Name, Span, Spanned};

use crate::syntax::fault::{
    BadDeclaration, BadName, BadPragma, Defined, Fault, Feature, Lacking, Limit, Unsupported,
};
use crate::syntax::literal::{integer_value, string_value};
use crate::syntax::misreading::indented_equation;
use crate::syntax::tree::*;

/// The most alternatives that a `MINIMAL` pragma may come to.
const MINIMAL_SETS: usize = 1_000;

/// Any one of these sets of methods is enough.
pub type Sets = Vec<Vec<Spanned<Name>>>;

/// A variable after a rule's `forall`, with its type or kind.
pub type RuleVariable = (Span, Option<TypeId>);

impl Builder<'_> {
    pub(super) fn declaration(&mut self, span: Span, value: Declaration) -> DeclarationId {
        self.nodes.declarations.add(Spanned { value, span })
    }

    /// A declaration that only stands at the top level, where the driver gives it its span.
    pub fn top(&mut self, value: Declaration) -> DeclarationId {
        self.declaration(Span::default(), value)
    }

    pub fn equation(&mut self, left: ExpressionId, right: Right) -> DeclarationId {
        let (right, span) = self.right_side(left, right);
        self.declaration(span, Declaration::Equation { left, right })
    }

    /// `pattern :: type = value`, which is also how a signature reads if the next line is indented.
    pub fn typed_equation(
        &mut self,
        pattern: ExpressionId,
        annotation: TypeId,
        right: Right,
    ) -> DeclarationId {
        if let Some(fault) =
            indented_equation(self.text, self.span(pattern), self.type_span(annotation))
        {
            self.fail_with(fault);
        }
        let left = self.annotated(pattern, annotation);
        self.equation(left, right)
    }

    pub fn signature(
        &mut self,
        first: ExpressionId,
        others: Option<Vec<Operator>>,
        signature: TypeId,
    ) -> DeclarationId {
        let Spanned { ref value, span } = self.nodes.expressions[first];
        let mut names = SmallVec::new();
        match *value {
            Expression::Variable(path) => names.push(self.unqualified(path, span)),
            Expression::Constructor(path) if !path.name.as_str().starts_with(['(', '[']) => {
                self.fail(span, BadName::NotAVariable(path.name));
            }
            _ if self.source(span).starts_with("pattern ") => {
                self.fail(span, Feature::PatternSynonym);
            }
            _ => self.fail(span, BadDeclaration::SignatureOfPattern),
        }
        for name in others.unwrap_or_default() {
            names.push(self.variable_name(name));
        }
        self.declaration(
            span.to(self.type_span(signature)),
            Declaration::Signature { names, signature },
        )
    }

    pub fn default_signature(
        &mut self,
        keyword: Span,
        name: Operator,
        signature: TypeId,
    ) -> DeclarationId {
        let (name, span) = (self.variable_name(name), keyword.to(self.type_span(signature)));
        self.need(Feature::DefaultSignature, span);
        self.declaration(span, Declaration::DefaultSignature { name, signature })
    }

    pub fn specifier(&mut self, keyword: Span, specifier: Specifier) -> Specifier {
        self.need(Feature::NamespaceSpecifier, keyword);
        specifier
    }

    pub fn fixity(
        &mut self,
        keyword: Span,
        level: Option<Span>,
        specifier: Option<Specifier>,
        operators: Vec<Operator>,
    ) -> DeclarationId {
        let associativity = match self.source(keyword) {
            "infixl" => Associativity::Left,
            "infixr" => Associativity::Right,
            _ => Associativity::None,
        };
        let precedence = level.map_or(9, |level| {
            let value = u8::try_from(integer_value(self.name(level).value)).unwrap_or(u8::MAX);
            if value > 9 {
                self.fail(level, BadDeclaration::PrecedenceOutOfRange);
            }
            value
        });
        let span = operators.last().map_or(keyword, |last| keyword.to(last.span));
        let names =
            operators.into_iter().map(|name| self.unqualified(name.path, name.span)).collect();
        self.declaration(span, Declaration::Fixity { associativity, precedence, specifier, names })
    }

    pub fn synonym(&mut self, head: TypeId, body: TypeId) -> DeclarationId {
        let head = Box::new(self.head(None, head));
        self.top(Declaration::Synonym { head, body })
    }

    pub fn kind_signature(&mut self, head: TypeId, kind: TypeId) -> DeclarationId {
        let (applied, arguments) = self.spine(head, false);
        let name = self.defined_name(applied, Defined::TypeOrClass);
        if !arguments.is_empty() {
            self.fail(self.type_span(head), BadDeclaration::SynonymWithDoubleColon);
        }
        self.need(Feature::StandaloneKindSignature, name.span);
        self.top(Declaration::KindSignature { name, kind })
    }

    pub(super) fn members_of(&mut self, block: Option<Block>) -> Vec<DeclarationId> {
        take(&mut self.locals, block.map_or(0, |block| block.count)).collect()
    }

    pub fn class(
        &mut self,
        head: Head,
        dependencies: Vec<Dependency>,
        block: Option<Block>,
    ) -> DeclarationId {
        let body = self.members_of(block);
        self.top(Declaration::Class(Box::new(Class { head, dependencies, body })))
    }

    pub fn dependencies(
        &mut self,
        bar: Span,
        written: impl Iterator<Item = [Vec<Span>; 2]>,
    ) -> Vec<Dependency> {
        self.need(Feature::FunctionalDependency, bar);
        let mut names =
            |words: &[Span]| words.iter().map(|&word| self.type_variable_name(word)).collect();
        written.map(|[from, to]| Dependency { from: names(&from), to: names(&to) }).collect()
    }

    pub fn instance(
        &mut self,
        overlap: Overlap,
        head: TypeId,
        block: Option<Block>,
    ) -> DeclarationId {
        let body = self.members_of(block);
        self.top(Declaration::Instance { overlap, head, body })
    }

    pub fn standalone_deriving(
        &mut self,
        strategy: Option<Strategy>,
        overlap: Overlap,
        head: TypeId,
    ) -> DeclarationId {
        self.need(Feature::StandaloneDeriving, self.type_span(head));
        self.top(Declaration::StandaloneDeriving { strategy, overlap, head })
    }

    pub fn overlap(&self, pragma: Span) -> Overlap {
        match self.source(pragma).trim_start_matches("{-#").trim().to_ascii_uppercase().as_str() {
            "OVERLAPS" => Overlap::Overlaps,
            "OVERLAPPING" => Overlap::Overlapping,
            "OVERLAPPABLE" => Overlap::Overlappable,
            _ => Overlap::Incoherent,
        }
    }

    /// `words` are those after `import` or `export`; without `named`, the last of them is the name.
    pub fn foreign(
        &mut self,
        direction: Span,
        mut words: Vec<Span>,
        named: Option<(Option<Span>, Operator)>,
        signature: TypeId,
    ) -> DeclarationId {
        let (entity, name) =
            named.unwrap_or_else(|| (None, self.operator(words.pop().unwrap_or(direction))));
        let texts: Vec<&str> = words.iter().map(|&word| self.source(word)).collect();
        let place = words.iter().fold(direction, |all, &word| all.to(word));
        match (self.source(direction), &texts[..]) {
            ("import", ["ccall" | "stdcall"] | ["ccall" | "stdcall", "safe" | "unsafe"])
            | ("export", ["ccall" | "stdcall"]) => {}
            (_, ["capi", ..]) => self.fail(place, Lacking::CApi),
            (_, [_, "interruptible"]) => self.fail(place, Lacking::Interruptible),
            (_, ["prim" | "javascript", ..]) => self.fail(place, Unsupported::CallingConvention),
            _ => self.fail(place, BadDeclaration::ForeignForm),
        }
        let export = self.source(direction) == "export";
        let entity = entity.map(|span| self.name(span));
        self.check_entity(export, entity, name);
        let entity = entity.map(|entity| entity.value);
        let name = self.variable_name(name);
        self.top(Declaration::Foreign(Box::new(Foreign { export, entity, name, signature })))
    }

    fn check_entity(&mut self, export: bool, entity: Option<Spanned<Name>>, name: Operator) {
        let points = entity.map(|entity| string_value(entity.value)).unwrap_or_default();
        let written: String = points.into_iter().filter_map(char::from_u32).collect();
        let own = name.path.name.as_str();
        let valid = match export {
            true => is_c_name(if written.is_empty() { own } else { &written }),
            false => is_entity(&written, own),
        };
        if !valid {
            let span = entity.map_or(name.span, |entity| entity.span);
            self.fail(span, BadDeclaration::ForeignEntity);
        }
    }

    pub fn pragma(&mut self, span: Span, pragma: Pragma) -> DeclarationId {
        self.declaration(span, Declaration::Pragma(Box::new(pragma)))
    }

    pub fn inline(&mut self, open: Span, name: Operator, close: Span) -> DeclarationId {
        let name = Spanned { value: name.path, span: name.span };
        self.pragma(open.to(close), Pragma::Inline(name))
    }

    pub fn specialise(
        &mut self,
        open: Span,
        name: Operator,
        types: Vec<TypeId>,
        close: Span,
    ) -> DeclarationId {
        let name = self.variable_path(name);
        self.pragma(open.to(close), Pragma::Specialise { name, types })
    }

    pub fn warning(&mut self, names: Vec<(Option<Specifier>, Operator)>) -> DeclarationId {
        let subject =
            |(specifier, name): (_, Operator)| (specifier, self.unqualified(name.path, name.span));
        let subjects = names.into_iter().map(subject).collect();
        self.pragma(Span::default(), Pragma::Warning(subjects))
    }

    pub fn warning_category(&mut self, literal: Span) {
        let name = self.source(literal).trim_matches('"');
        let is_allowed = |next: char| next.is_alphanumeric() || matches!(next, '\'' | '-');
        if name != "deprecations" && !(name.starts_with("x-") && name.chars().all(is_allowed)) {
            self.faults.push(Fault::new(literal, BadDeclaration::WarningCategory));
        }
    }

    pub fn rewrite_rule(
        &mut self,
        name: Span,
        types: Option<Vec<RuleVariable>>,
        variables: Vec<RuleVariable>,
        left: ExpressionId,
        right: ExpressionId,
    ) -> RewriteRule {
        if types.is_some() && variables.iter().all(|variable| variable.1.is_none()) {
            self.fail(name, Unsupported::RuleTypeVariables);
        }
        let binder = |(name, kind)| TypeBinder {
            name: self.type_variable_name(name),
            kind,
            inferred: false,
        };
        let types = types.map(|types| types.into_iter().map(binder).collect());
        let variable = |(name, written)| (self.unqualified(self.path(name), name), written);
        let variables = variables.into_iter().map(variable).collect();
        RewriteRule { span: name.to(self.span(right)), types, variables, left, right }
    }

    pub fn annotation(
        &mut self,
        subject: Option<(Operator, bool)>,
        value: ExpressionId,
    ) -> DeclarationId {
        let is_type = subject.is_some_and(|subject| subject.1);
        let subject = subject.map(|subject| self.unqualified(subject.0.path, subject.0.span));
        self.pragma(Span::default(), Pragma::Annotation { subject, is_type, value })
    }

    /// `{-# SCC name #-}`, perhaps with a label in quotes after the name.
    pub fn cost_centre_declaration(&mut self, span: Span) -> DeclarationId {
        let text = self.cost_centre_text(span);
        let name = text.split('"').next().unwrap_or_default().trim_matches([' ', '(', ')']);
        if name.is_empty() || name.contains(char::is_whitespace) {
            self.fail(span, BadPragma::CostCentreName);
        }
        self.pragma(span, Pragma::CostCentre(Spanned { value: Name::new(name), span }))
    }

    /// `left, right` in a `MINIMAL` pragma.
    pub fn both(&mut self, mut left: Sets, comma: Span, right: Sets) -> Sets {
        if left.len() * right.len() > MINIMAL_SETS {
            self.fail(comma, Limit::MinimalSets(MINIMAL_SETS));
        } else if let [only] = &right[..] {
            left.iter_mut().for_each(|set| set.extend(only));
        } else {
            return left
                .iter()
                .flat_map(|set| right.iter().map(|more| [&set[..], more].concat()))
                .collect();
        }
        left
    }
}

fn is_c_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && word.chars().all(|next| next.is_alphanumeric() || matches!(next, '_' | '.'))
}

/// Whether an import's `[static] [header] [&] [name]` names something in C; `own` stands in for the name.
fn is_entity(entity: &str, own: &str) -> bool {
    let spaced = entity.replace('&', " & ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    match words.strip_prefix(&["static"]).unwrap_or(&words) {
        [name] if is_c_name(name) && !name.ends_with(".h") => true,
        [] | [_] | [_, "&"] => is_c_name(own),
        [_, name] | [_, "&", name] => is_c_name(name),
        _ => false,
    }
}
