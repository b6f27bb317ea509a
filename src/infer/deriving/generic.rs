//! `Generic` and `Generic1`, with their equations of `Rep` and `Rep1`.

use super::{Deriver, Goal, Outcome, because};
use crate::infer::environment::{Case, Environment, Saturated};
use crate::infer::fault::Obstacle;
use crate::source::{Extension, Name, deeper};
use crate::syntax::tree::Associativity;
use crate::trs::{ConstructorDeclaration, FieldDeclaration, Program};
use crate::types::{Entity, Namespace, Store, TypeId, TypeIds, TypeLiteral, known};

/// The package that GHC puts a module in unless it is told another.
const PACKAGE: &str = "main";

fn generics(name: &str) -> Entity {
    Entity { name: Name::new(name), ..known::GENERIC }
}

impl Deriver<'_, '_> {
    /// Adds the equation, and gives the `Functor` constraints of its compositions.
    pub(super) fn derive_generic(
        &mut self,
        goal: &Goal,
        data: &Saturated,
        cases: &[Case],
    ) -> Outcome<TypeIds> {
        if !cases.iter().all(|case| case.is_plain() && case.required.is_empty()) {
            return because(Obstacle::Unrepresentable);
        }
        if cases.iter().flat_map(|case| &case.fields).any(|&it| self.store.is_polymorphic(it)) {
            return because(Obstacle::PolymorphicField);
        }
        let parameter = data.added.last().copied();
        let kind = parameter.map_or(Store::TYPE, |it| self.store.bound_binder(it).kind);
        let (definition, mut needs) = (goal.definition(data.owner), TypeIds::new());
        let mut constructors = Vec::new();
        for (position, case) in cases.iter().enumerate() {
            let mut fields = TypeIds::new();
            for &field in &case.fields {
                fields.push(match parameter {
                    Some(parameter) => self.generic_field(field, parameter, &mut needs)?,
                    None => self.builder(kind).constant(field),
                });
            }
            let written = definition.and_then(|it| it.constructors.get(position));
            constructors.push(self.builder(kind).constructor(case, written, &fields, data));
        }
        let whole = self.builder(kind).data_type(data, &constructors);
        let family = generics(if parameter.is_some() { "Rep1" } else { "Rep" });
        if let Some([left, _]) = self.family_at(goal, family, Store::ERROR) {
            self.add_equation(goal, family, left, whole);
        }
        Ok(needs)
    }

    /// How `Rep1` shows a field.
    pub(super) fn generic_field(
        &mut self,
        field: TypeId,
        parameter: TypeId,
        needs: &mut TypeIds,
    ) -> Outcome<TypeId> {
        let kind = self.store.bound_binder(parameter).kind;
        if self.store.expand(field) == parameter {
            return Ok(self.store.constructor(generics("Par1")));
        }
        if !self.mentions(field, parameter) {
            return Ok(self.builder(kind).constant(field));
        }
        let (container, last) = self.container(field, parameter)?;
        if self.store.expand(last) == parameter {
            return Ok(self.builder(kind).applied("Rec1", &[container]));
        }
        needs.push(self.store.named(known::FUNCTOR, &[container]));
        let inner = deeper(|| self.generic_field(last, parameter, needs))?;
        let composition = self.store.constructor(generics(":.:"));
        Ok(self.store.apply_kinded(composition, &[Store::TYPE, kind], &[container, inner]))
    }

    fn builder(&mut self, kind: TypeId) -> Builder<'_> {
        Builder { program: self.program, environment: self.environment, store: self.store, kind }
    }
}

/// Makes the types of `GHC.Generics`. An interface does not say how a type was written, so for an
/// imported one that part of the metadata is the error type, which matches anything.
struct Builder<'b> {
    program: &'b Program,
    environment: &'b Environment<'b>,
    store: &'b mut Store,
    /// The kind of a representation's parameter.
    kind: TypeId,
}

impl Builder<'_> {
    fn applied(&mut self, name: &str, arguments: &[TypeId]) -> TypeId {
        let head = self.store.constructor(generics(name));
        self.store.apply_kinded(head, &[self.kind], arguments)
    }

    fn promoted(&mut self, name: &str, arguments: &[TypeId]) -> TypeId {
        let head = self.store.promoted(generics(name));
        self.store.apply_all(head, arguments)
    }

    fn symbol(&mut self, text: Name) -> TypeId {
        self.store.literal(TypeLiteral::Symbol(text))
    }

    fn boolean(&mut self, value: bool) -> TypeId {
        self.store.promoted(if value { known::TRUE } else { known::FALSE })
    }

    /// A synonym such as `D1` for `M1 D`, with its arguments.
    fn tagged(&mut self, [synonym, wrapper, tag]: [&str; 3], arguments: &[TypeId]) -> TypeId {
        let (written, tag) =
            (self.applied(synonym, arguments), self.store.constructor(generics(tag)));
        let partial = self.applied(wrapper, &[tag]);
        let expansion = self.store.apply_all(partial, arguments);
        self.store.alias(written, expansion)
    }

    fn constant(&mut self, field: TypeId) -> TypeId {
        self.tagged(["Rec0", "K1", "R"], &[field])
    }

    /// A balanced tree of sums or products, whose right half is the larger.
    fn balanced(&mut self, operator: &str, empty: &str, parts: &[TypeId]) -> TypeId {
        match *parts {
            [] => self.applied(empty, &[]),
            [only] => only,
            _ => {
                let halves: [_; 2] = parts.split_at(parts.len() / 2).into();
                let halves = halves.map(|half| self.balanced(operator, empty, half));
                self.applied(operator, &halves)
            }
        }
    }

    fn data_type(&mut self, data: &Saturated, constructors: &[TypeId]) -> TypeId {
        let name = self.store.head_constructor(data.whole).unwrap_or(data.owner).name;
        let [module, package] = match data.owner.origin == self.program.origin {
            true => [self.program.name, Name::new(PACKAGE)].map(|it| self.symbol(it)),
            false => [Store::ERROR; 2],
        };
        let facts = [self.symbol(name), module, package, self.boolean(data.is_newtype)];
        let arguments =
            [self.promoted("MetaData", &facts), self.balanced(":+:", "V1", constructors)];
        self.tagged(["D1", "M1", "D"], &arguments)
    }

    fn constructor(
        &mut self,
        case: &Case,
        written: Option<&ConstructorDeclaration>,
        fields: &[TypeId],
        data: &Saturated,
    ) -> TypeId {
        let declared = self.environment.constructor(case.constructor);
        let labels = declared.map_or(&[][..], |it| &it.labels);
        let mut selectors = TypeIds::new();
        for (position, &field) in fields.iter().enumerate() {
            let label = labels.get(position).map(|&label| self.symbol(label));
            let maybe =
                self.store.promoted(if label.is_some() { known::JUST } else { known::NOTHING });
            let symbol = self.store.constructor(known::SYMBOL);
            let label = self.store.apply_kinded(maybe, &[symbol], label.as_slice());
            let [unpacking, source, decided] = match written.and_then(|it| it.fields.get(position))
            {
                Some(field) => self.strictness(field, data.is_newtype),
                None => [Store::ERROR; 3],
            };
            let facts = self.promoted("MetaSel", &[label, unpacking, source, decided]);
            selectors.push(self.tagged(["S1", "M1", "S"], &[facts, field]));
        }
        let fixity = match written {
            _ if fields.len() != 2 || !labels.is_empty() => self.promoted("PrefixI", &[]),
            Some(written) => self.fixity(written),
            None => Store::ERROR,
        };
        let facts = [self.symbol(case.constructor.name), fixity, self.boolean(!labels.is_empty())];
        let arguments = [self.promoted("MetaCons", &facts), self.balanced(":*:", "U1", &selectors)];
        self.tagged(["C1", "M1", "C"], &arguments)
    }

    /// In GADT syntax, a constructor is infix if it is an operator with a fixity declaration.
    fn fixity(&mut self, written: &ConstructorDeclaration) -> TypeId {
        let name = written.name.value;
        let has_fixity = self.program.fixities.contains_key(&(Namespace::Value, name));
        if !(written.is_infix || written.result.is_some() && name.is_operator() && has_fixity) {
            return self.promoted("PrefixI", &[]);
        }
        let fixity = self.program.fixity(Namespace::Value, name);
        let associativity = match fixity.associativity {
            Associativity::Left => "LeftAssociative",
            Associativity::Right => "RightAssociative",
            _ => "NotAssociative",
        };
        let precedence = TypeLiteral::Natural(Name::new(&fixity.precedence.to_string()));
        let facts = [self.promoted(associativity, &[]), self.store.literal(precedence)];
        self.promoted("InfixI", &facts)
    }

    /// What is written before a field, and what GHC decides when it does not optimise.
    fn strictness(&mut self, field: &FieldDeclaration, is_newtype: bool) -> [TypeId; 3] {
        let unpacking = match field.unpack {
            Some(true) => "SourceUnpack",
            Some(false) => "SourceNoUnpack",
            None => "NoSourceUnpackedness",
        };
        let source = match (field.strict, field.lazy) {
            (true, _) => "SourceStrict",
            (_, true) => "SourceLazy",
            _ => "NoSourceStrictness",
        };
        let by_default = self.environment.has(Extension::StrictData) && !is_newtype;
        let is_strict = field.strict || by_default && !field.lazy;
        let decided = if is_strict { "DecidedStrict" } else { "DecidedLazy" };
        [unpacking, source, decided].map(|name| self.promoted(name, &[]))
    }
}
