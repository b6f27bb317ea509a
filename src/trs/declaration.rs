//! A lowered module, with its types as written and its declarations.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::{Block, BlockId, Pattern, PatternId, Rule, Term, TermId, Uses, Variable, VariableId};
use crate::source::{Arena, Extensions, Id, Name, Span, Spanned};
use crate::syntax::tree::Overlap;
use crate::types::{Entity, Export, Fixity, Namespace, Role, TypeLiteral};

pub type TypeTermId = Id<Spanned<TypeTerm>>;
pub type TypeVariableId = Id<TypeVariable>;

/// One module as rules.
#[derive(Clone, Debug)]
pub struct Program {
    /// As in its header, or `Main`.
    pub name: Name,
    /// The origin of the entities that it defines.
    pub origin: Name,
    pub extensions: Extensions,
    /// As in the syntax tree.
    pub pragma_place: Spanned<&'static str>,
    pub exports: Vec<Export>,
    /// The declared fixities of top-level things.
    pub fixities: FxHashMap<(Namespace, Name), Fixity>,
    /// In source order, with distinct names. An associated family is one of them.
    pub type_declarations: Vec<TypeDeclaration>,
    pub instances: Vec<InstanceDeclaration>,
    /// In source order; those inside class instances too.
    pub family_instances: Vec<FamilyInstance>,
    pub pattern_synonyms: Vec<PatternSynonym>,
    /// From `COMPLETE` pragmas.
    pub complete_sets: Vec<Vec<Entity>>,
    pub foreign: Vec<Foreign>,
    pub pragmas: Vec<Spanned<TypedPragma>>,
    pub default_types: Option<Vec<TypeTermId>>,
    pub top: BlockId,
    /// A mention of `main`, if it has to be an `IO` action.
    pub main: Option<TermId>,
    /// An expression to be typed in the module's scope.
    pub query: Option<TermId>,
    pub nodes: Nodes,
}

impl Program {
    /// The type constructor or class that a written type applies.
    pub fn written_head(&self, mut written: TypeTermId) -> Option<Entity> {
        loop {
            match self[written].value {
                TypeTerm::Apply(function, _) | TypeTerm::KindApply(function, _) => {
                    written = function
                }
                TypeTerm::Constructor(entity) => return Some(entity),
                _ => return None,
            }
        }
    }

    /// Adds the written types directly inside one, the kinds of its binders too.
    pub fn push_parts(&self, written: TypeTermId, parts: &mut impl Extend<TypeTermId>) {
        match &self[written].value {
            TypeTerm::Apply(left, right)
            | TypeTerm::KindApply(left, right)
            | TypeTerm::Function(left, right)
            | TypeTerm::Kinded(left, right) => parts.extend([*left, *right]),
            TypeTerm::List(inner) | TypeTerm::ImplicitParameter(_, inner) => parts.extend([*inner]),
            TypeTerm::Tuple(inner)
            | TypeTerm::PromotedList(inner)
            | TypeTerm::PromotedTuple(inner) => parts.extend(inner.iter().copied()),
            TypeTerm::Forall(prefix, body) => {
                let kinds = prefix.variables.iter().filter_map(|&variable| self[variable].kind);
                parts.extend(kinds.chain(prefix.context.iter().copied()).chain([*body]));
            }
            _ => {}
        }
    }

    /// The data types, and then the data instances.
    pub fn data_definitions(&self) -> impl Iterator<Item = &DataDefinition> + Clone {
        let declared = self.type_declarations.iter().filter_map(|it| match &it.definition {
            TypeDefinition::Data(definition) => Some(definition),
            _ => None,
        });
        declared.chain(self.family_instances.iter().filter_map(|it| match &it.body {
            FamilyBody::Data { definition, .. } => Some(definition),
            FamilyBody::Type(_) => None,
        }))
    }

    /// The variables of a signature's outermost `forall`, which its definition may mention.
    pub fn scoped_variables(&self, signature: &Signature) -> &[TypeVariableId] {
        match &self[signature.body].value {
            TypeTerm::Forall(prefix, _) if signature.implicit.is_empty() => &prefix.variables,
            _ => &[],
        }
    }

    pub fn fixity(&self, namespace: Namespace, name: Name) -> Fixity {
        self.fixities.get(&(namespace, name)).copied().unwrap_or_default()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Nodes {
    pub terms: Arena<Spanned<Term>>,
    pub patterns: Arena<Spanned<Pattern>>,
    pub variables: Arena<Variable>,
    pub blocks: Arena<Block>,
    pub type_terms: Arena<Spanned<TypeTerm>>,
    pub type_variables: Arena<TypeVariable>,
}

macro_rules! index_program {
    ($($id:ty => $arena:ident: $node:ty,)*) => {$(
        impl Index<$id> for Program {
            type Output = $node;

            fn index(&self, id: $id) -> &$node {
                &self.nodes.$arena[id]
            }
        }
    )*};
}

index_program! {
    TermId => terms: Spanned<Term>,
    PatternId => patterns: Spanned<Pattern>,
    VariableId => variables: Variable,
    BlockId => blocks: Block,
    TypeTermId => type_terms: Spanned<TypeTerm>,
    TypeVariableId => type_variables: TypeVariable,
}

/// One binding of a type or kind variable, written or implicit.
#[derive(Clone, Debug)]
pub struct TypeVariable {
    pub name: Name,
    pub span: Span,
    pub kind: Option<TypeTermId>,
    /// Written `{a}`.
    pub inferred: bool,
}

/// A type, kind or constraint as written.
#[derive(Clone, Debug)]
pub enum TypeTerm {
    Variable(TypeVariableId),
    /// `*` is `known::TYPE`, and `()` is `known::UNIT` even as a constraint.
    Constructor(Entity),
    /// A data constructor, with or without its tick.
    Promoted(Entity),
    Literal(TypeLiteral),
    Apply(TypeTermId, TypeTermId),
    /// `T @k`.
    KindApply(TypeTermId, TypeTermId),
    Function(TypeTermId, TypeTermId),
    List(TypeTermId),
    /// Two or more types, or constraints.
    Tuple(Box<[TypeTermId]>),
    /// `'[a]`, `'[]` or `[a, b]`.
    PromotedList(Box<[TypeTermId]>),
    /// `'(a, b)`.
    PromotedTuple(Box<[TypeTermId]>),
    /// `?name :: type`, with the name alone.
    ImplicitParameter(Name, TypeTermId),
    Forall(Box<Prefix>, TypeTermId),
    Kinded(TypeTermId, TypeTermId),
    /// `_`: in a type argument, a pattern's annotation, the left side of a family's equation or a
    /// partial signature. As the last constraint of such a signature it stands for any others.
    Wildcard,
    /// A part with an error that has already been reported.
    Error,
}

/// `forall variables. context =>`; either list may be empty.
#[derive(Clone, Debug)]
pub struct Prefix {
    /// Written `forall variables ->`, and so with no context.
    pub is_visible: bool,
    pub variables: Box<[TypeVariableId]>,
    pub context: Box<[TypeTermId]>,
}

/// A type that quantifies over the variables that are not in scope around it.
#[derive(Clone, Debug)]
pub struct Signature {
    /// Those variables, from left to right. Where `body` is a `Forall` whose variables are scoped,
    /// the types in the definition refer to the same ones.
    pub implicit: Box<[TypeVariableId]>,
    /// If it is partial, its named wildcards, which are in scope in the definition; perhaps none.
    pub wildcards: Option<Box<[TypeVariableId]>>,
    pub body: TypeTermId,
}

#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub span: Span,
    pub name: Spanned<Name>,
    /// The kind variables that its head mentions.
    pub implicit: Box<[TypeVariableId]>,
    pub parameters: Box<[TypeVariableId]>,
    /// Superclasses, or a datatype context.
    pub context: Box<[TypeTermId]>,
    /// From `type T :: kind`.
    pub kind_signature: Option<Box<Signature>>,
    /// From `type role T nominal _`.
    pub roles: Option<Spanned<Box<[Option<Role>]>>>,
    pub definition: TypeDefinition,
}

impl TypeDeclaration {
    /// The position of its class, if it is an associated family.
    pub fn class(&self) -> Option<usize> {
        match &self.definition {
            TypeDefinition::Family(family) => family.class,
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum TypeDefinition {
    Data(DataDefinition),
    Synonym(TypeTermId),
    Class(Box<ClassDefinition>),
    Family(Box<FamilyDefinition>),
}

#[derive(Clone, Debug)]
pub struct FamilyDefinition {
    pub is_data: bool,
    /// The kind of its result.
    pub kind: Option<TypeTermId>,
    /// The variables after the arrow of `= r | r -> a b`.
    pub injective: Box<[TypeVariableId]>,
    /// `None` if it is open.
    pub equations: Option<Box<[FamilyEquation]>>,
    /// The position of its class among the type declarations. The variables that it shares with the
    /// class are the class's own: the same numbers stand in both declarations.
    pub class: Option<usize>,
    /// The kinds that its head writes for variables of the class, as in `type F (a :: k)`.
    pub shared_kinds: Box<[(TypeVariableId, TypeTermId)]>,
    pub default: Option<FamilyEquation>,
}

/// `left = right`.
#[derive(Clone, Debug)]
pub struct FamilyEquation {
    pub head: FamilyHead,
    pub right: TypeTermId,
}

#[derive(Clone, Debug)]
pub struct FamilyHead {
    /// Written after `forall`, or implicit. Those of a class instance around it are not among them.
    pub variables: Box<[TypeVariableId]>,
    /// Anything at all: the checker says whether it is the right family applied to types.
    pub left: TypeTermId,
}

#[derive(Clone, Debug)]
pub struct FamilyInstance {
    pub span: Span,
    /// The position of the class instance that holds it.
    pub instance: Option<usize>,
    pub head: FamilyHead,
    pub body: FamilyBody,
}

#[derive(Clone, Debug)]
pub enum FamilyBody {
    Type(TypeTermId),
    /// `name` is made up for the type that represents it, and owns its constructors and fields.
    Data {
        name: Name,
        context: Box<[TypeTermId]>,
        definition: DataDefinition,
    },
}

/// `pattern Name parameters <- pattern`. Terms and patterns mention it as they do a constructor.
#[derive(Clone, Debug)]
pub struct PatternSynonym {
    pub span: Span,
    pub name: Spanned<Name>,
    /// Variables that `pattern` binds.
    pub parameters: Box<[VariableId]>,
    /// Empty unless it is a record; then one for each parameter.
    pub labels: Box<[Spanned<Name>]>,
    pub pattern: PatternId,
    /// The top-level variables that `pattern` mentions; may repeat.
    pub uses: Uses,
    /// What it means in a term: its `where` equations, or for `=` the pattern read as a term.
    pub builder: Option<MethodDefinition>,
    /// As written: `forall universal. required => forall existential. provided => type` is two
    /// `Forall`s, and `() =>` is one with an empty context.
    pub signature: Option<Signature>,
}

#[derive(Clone, Debug)]
pub struct DataDefinition {
    pub newtype: bool,
    /// `data T a :: kind`.
    pub kind: Option<TypeTermId>,
    pub constructors: Box<[ConstructorDeclaration]>,
    pub deriving: Box<[Deriving]>,
}

#[derive(Clone, Debug)]
pub struct ConstructorDeclaration {
    pub span: Span,
    pub name: Spanned<Name>,
    /// Its existential variables. In GADT syntax all its variables, written or implicit: the
    /// declaration's parameters are not in scope there.
    pub variables: Box<[TypeVariableId]>,
    pub context: Box<[TypeTermId]>,
    pub fields: Box<[FieldDeclaration]>,
    /// Written between its two fields.
    pub is_infix: bool,
    /// The result type, in GADT syntax.
    pub result: Option<TypeTermId>,
}

#[derive(Clone, Copy, Debug)]
pub struct FieldDeclaration {
    pub label: Option<Spanned<Name>>,
    pub strict: bool,
    /// Written with `~`.
    pub lazy: bool,
    /// True after `UNPACK`, and false after `NOUNPACK`.
    pub unpack: Option<bool>,
    pub annotation: TypeTermId,
}

#[derive(Clone, Debug)]
pub enum Strategy {
    Stock,
    Newtype,
    Anyclass,
    /// The type's implicit variables are in scope in the class or instance that goes with it.
    Via(Signature),
}

/// One class of a `deriving` clause, applied to all its arguments but the last.
#[derive(Clone, Debug)]
pub struct Deriving {
    pub strategy: Option<Strategy>,
    pub class: Signature,
}

#[derive(Clone, Debug)]
pub struct ClassDefinition {
    /// Functional dependencies, as positions of parameters.
    pub dependencies: Vec<(Vec<usize>, Vec<usize>)>,
    /// In source order.
    pub methods: Vec<(Spanned<Name>, Signature)>,
    /// `default name :: signature`, for methods of this class.
    pub default_signatures: Vec<(Spanned<Name>, Signature)>,
    pub defaults: Vec<MethodDefinition>,
    /// From a `MINIMAL` pragma: any one of these sets is enough.
    pub minimal: Option<Vec<Vec<Name>>>,
}

/// The equations of a method, in a class or an instance; or those of a pattern synonym's builder.
#[derive(Clone, Debug)]
pub struct MethodDefinition {
    pub span: Span,
    /// `None` if the class has no such method, which is already reported.
    pub method: Option<Entity>,
    /// Its signature in an instance.
    pub signature: Option<Signature>,
    pub rules: Box<[Rule]>,
    /// The top-level variables that it mentions; may repeat.
    pub uses: Uses,
}

#[derive(Clone, Debug)]
pub struct InstanceDeclaration {
    pub span: Span,
    pub overlap: Overlap,
    /// Written or implicit.
    pub variables: Vec<TypeVariableId>,
    /// In `deriving instance _ => ...`, a single `Wildcard`.
    pub context: Vec<TypeTermId>,
    /// This may be any type. The checker reports it if it is not a class applied to types.
    pub head: TypeTermId,
    pub body: InstanceBody,
}

#[derive(Clone, Debug)]
pub enum InstanceBody {
    Methods(Vec<MethodDefinition>),
    /// `deriving instance`.
    Derived {
        strategy: Option<Strategy>,
    },
}

#[derive(Clone, Debug)]
pub struct Foreign {
    pub name: Spanned<Name>,
    /// The string after the calling convention.
    pub entity: Option<Name>,
    pub signature: Signature,
    /// For an export, the mention of the value. An import defines `name` as a symbol.
    pub exported: Option<TermId>,
}

/// A pragma that has types to check, and no bearing on what the program means.
#[derive(Clone, Debug)]
pub enum TypedPragma {
    /// One rule of a `RULES` pragma. The `implicit` variables of a type are those that it binds.
    Rewrite { variables: Vec<(VariableId, Option<Signature>)>, left: TermId, right: TermId },
    /// `SPECIALISE instance`, within the instance at this position.
    SpecialInstance { instance: usize, special: InstanceDeclaration },
    /// `SPECIALISE`, within the instance at this position.
    SpecialMethod { instance: usize, method: Entity, special: Signature },
}
