//! The words for the checker's faults: those of kinds, declarations and patterns.

mod classes;
mod families;
mod features;
mod kinds;
mod older;
mod patterns;
mod roles;

use crate::infer::fault::{
    DeclarationFault, Fault, ForeignFault, Limit, TermFault, TypeFault, Unsupported, Warning,
};
use crate::source::{Code, Diagnostic, Extension, Name, Span, Spanned, limits};
use crate::trs::Program;
use crate::types::{Naming, Part, Printer, Synonyms, Type, print, print_whole};
use crate::wording::count;
use crate::wording::custom::custom_message;
use crate::wording::extensions::extension_off;

/// How many of the other declarations in a cycle are named.
const CYCLE_MEMBERS: usize = 5;

/// The diagnostic for a fault at `span`.
pub fn word(fault: &Fault, span: Span, program: &Program, naming: &dyn Naming) -> Diagnostic {
    let site = Site { span, program, naming };
    match fault {
        Fault::ExtensionOff { extension, feature } => {
            extension_off(program.pragma_place, *extension, span, &site.feature(feature))
        }
        Fault::Kind(fault) => site.kind(fault),
        Fault::Type(fault) => site.invalid_type(fault),
        Fault::Declaration(fault) => site.declaration(fault),
        Fault::Instance(fault) => site.instance(fault),
        Fault::Family(fault) => site.family(fault),
        Fault::Deriving(fault) => site.deriving(fault),
        Fault::Role(fault) => site.roles(fault),
        Fault::Foreign(fault) => site.foreign(fault),
        Fault::Term(fault) => site.term(fault),
        Fault::Warning(warning) => site.warning(warning),
        Fault::Unsupported(construct) => {
            site.error(Code::UnsupportedConstruct, unsupported(*construct))
        }
        Fault::Limit(reached) => site.error(Code::LimitExceeded, limit(*reached)),
    }
}

/// Where a fault is, and how things are named there.
struct Site<'a> {
    span: Span,
    program: &'a Program,
    naming: &'a dyn Naming,
}

impl Site<'_> {
    fn error(&self, code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, self.span, message)
    }

    fn show(&self, shown: &Type) -> String {
        print(shown, self.naming, Synonyms::Keep).unwrap_or_else(|_| "...".to_owned())
    }

    fn invalid_type(&self, fault: &TypeFault) -> Diagnostic {
        match fault {
            TypeFault::PolymorphicArgument(argument) => {
                let shown = print_whole(argument, self.naming).unwrap_or_else(|_| "...".to_owned());
                self.error(Code::InvalidType, format!("`{shown}` has a `forall` or `=>`, so it cannot be the argument of another type"))
            }
            TypeFault::VisibleQuantifier => self.error(Code::InvalidType, "`forall a ->` belongs in a kind; the type of a value has `forall a.`"),
            TypeFault::ConstraintInKind => self.error(Code::InvalidType, "a kind cannot have constraints"),
            TypeFault::MisplacedImplicitParameter => {
                self.error(Code::InvalidType, "an implicit parameter cannot stand in the context of a class or an instance")
            }
            TypeFault::QuantifiedHead(head) => self.error(
                Code::InvalidType,
                format!("a constraint with `forall` or `=>` must end in a class applied to types without families, not in `{}`", self.show(head)),
            ),
            TypeFault::Custom(message) => self.error(Code::CustomTypeError, custom_message(message, self.naming)),
            TypeFault::Ambiguous { scheme, class } => {
                let class = class
                    .map_or("all its variables".to_owned(), |it| format!("its `{it}` constraint"));
                let message =
                    format!("no use of the type `{}` could decide {class}", self.show(scheme));
                let has_family = scheme.parts.iter().any(|(_, part)| matches!(part, Part::Family(_)));
                self.error(Code::AmbiguousType, message).with_help(match has_family {
                    true => "a variable that appears only under a type family cannot be found from the family's result",
                    false => "every constrained type variable must also appear after the `=>`",
                })
            }
        }
    }

    fn declaration(&self, fault: &DeclarationFault) -> Diagnostic {
        use DeclarationFault::*;
        let (code, message) = match fault {
            SynonymCycle { names, as_data } => {
                let error =
                    cycle(Code::CyclicSynonym, names, "type synonym", "is defined in terms of");
                let Some(start) = as_data.map(|declaration| declaration.range().start) else {
                    return error.with_help("use `data` or `newtype` for a recursive type");
                };
                return error
                    .with_help("`type` only gives a type another name; a constructor needs `data`")
                    .with_fix("write `data`", Span::new(start, start + "type".len()), "data");
            }
            SuperclassCycle(names) => {
                return cycle(Code::CyclicClass, names, "class", "is a superclass of");
            }
            FieldTypesDiffer { label, other } => {
                let message =
                    format!("the field `{label}` must have the same type in every constructor");
                return self
                    .error(Code::InvalidRecord, message)
                    .with_related(*other, "it has another type here");
            }
            VariableSuperclass(class) => (
                Code::CyclicClass,
                format!(
                    "a superclass of `{class}` is a variable or a type family, so the class could be its own superclass"
                ),
            ),
            DatatypeContextInGadtSyntax => (
                Code::InvalidDeclaration,
                "a data type with `where` has its contexts on its constructors".to_owned(),
            ),
            ExistentialNewtype => (
                Code::InvalidDeclaration,
                "a newtype's constructor cannot hide a type or have a context".to_owned(),
            ),
            ConstructorResult { owner, result } => (
                Code::InvalidDeclaration,
                format!(
                    "a constructor of `{owner}` must give that type, not `{}`",
                    self.show(result)
                ),
            ),
            DefaultWithoutEquations(name) => (Code::MissingBinding, format!("`{name}` has a default signature, but no default equations")),
            DefaultSignatureDiffers(name) => (
                Code::InvalidDeclaration,
                format!("the default signature of `{name}` may differ from the method's own only in its constraints"),
            ),
            RecursivePattern(name) => (Code::InvalidDeclaration, format!("the pattern synonym `{name}` is defined in terms of itself")),
            PatternArity(arity) => (
                Code::InvalidDeclaration,
                format!("this pattern synonym has {}, but its signature has fewer", count(*arity, "parameter")),
            ),
            PolymorphicPattern => (Code::InvalidType, "the result of a pattern synonym cannot have a `forall` or `=>`".to_owned()),
            ExistentialInResult => (Code::InvalidType, "the result of this pattern synonym mentions one of its hidden (existential) variables".to_owned()),
            DefaultNotNumeric(candidate) => (
                Code::InvalidDefault,
                format!(
                    "`{}` cannot be a default type, because it is not a number type",
                    self.show(candidate)
                ),
            ),
        };
        self.error(code, message)
    }

    fn foreign(&self, fault: &ForeignFault) -> Diagnostic {
        let form = |form| format!("it must have the form `{form}`");
        let reason = match fault {
            ForeignFault::NotCName(name) => {
                let message = format!("`{name}` is no C name, so one must be given in a string");
                return self.error(Code::InvalidForeign, message);
            }
            ForeignFault::Constrained => "it cannot have constraints".to_owned(),
            ForeignFault::WrapperForm => form("f -> IO (FunPtr f)"),
            ForeignFault::DynamicForm => form("FunPtr f -> f"),
            ForeignFault::AddressForm => form("Ptr a` or `FunPtr a"),
            ForeignFault::Unmarshallable(part) => format!(
                "`{}` is not a number, character, Boolean or pointer, or a newtype of one with its constructor in scope",
                self.show(part)
            ),
        };
        self.error(Code::InvalidForeign, format!("this type cannot cross to C: {reason}"))
    }

    fn term(&self, fault: &TermFault) -> Diagnostic {
        let (code, message) = match fault {
            TermFault::ExistentialSelector(field) => (
                Code::EscapingType,
                format!(
                    "the field `{field}` has a hidden (existential) type, so only a pattern can read it"
                ),
            ),
            TermFault::UnidirectionalSynonym(name) => (
                Code::InvalidPattern,
                format!(
                    "`{name}` is only a pattern, so it cannot build a value\nIt is defined with `<-` and has no `where` equations"
                ),
            ),
            TermFault::Wildcard(scheme) => {
                let what =
                    format!("a wildcard in a signature, here of the type `{}`,", self.show(scheme));
                return extension_off(
                    self.program.pragma_place,
                    Extension::PartialTypeSignatures,
                    self.span,
                    &what,
                );
            }
            TermFault::PartialVariable { name, scheme } => (
                Code::SignatureTooGeneral,
                format!(
                    "this signature says that `{name}` can be any type, but the definition has the type `{}`",
                    self.show(scheme)
                ),
            ),
            TermFault::PartialContext { graph, constraint } => {
                let mut printer = Printer::new(graph, self.naming, Synonyms::Keep);
                let [_, constraint] =
                    [graph.root, *constraint].map(|part| printer.print(part).unwrap_or_default());
                (
                    Code::MissingConstraint,
                    format!(
                        "the definition needs `{constraint}`, which this signature does not promise\n`_ =>` would allow any constraints"
                    ),
                )
            }
            TermFault::LazyExistential => (
                Code::InvalidPattern,
                "a lazy pattern cannot open a constructor with a hidden (existential) type"
                    .to_owned(),
            ),
            TermFault::SurplusTypeArgument(function) => (
                Code::TypeMismatch,
                format!(
                    "this type argument has no variable to fill in `{}`\nOnly the variables of a declared type can be given, in order",
                    self.show(function)
                ),
            ),
            TermFault::RestrictedSignature(name) => (
                Code::SignatureTooGeneral,
                format!(
                    "`{name}` is bound by a pattern, so it has one type and its signature cannot have constraints\nThis is the monomorphism restriction"
                ),
            ),
        };
        self.error(code, message)
    }

    fn warning(&self, warning: &Warning) -> Diagnostic {
        match warning {
            Warning::MissingMethods { class, sets } => self.missing_methods(*class, sets),
            Warning::OlderInstance(constraint) => self.older_instance(constraint),
            Warning::NewerInstance(head) => self.newer_instance(head),
            Warning::CircularSuperclass(superclass) => self.circular_superclass(superclass),
            Warning::NewerSuperclass { class, superclass } => {
                self.newer_superclass(*class, superclass)
            }
            Warning::Unreachable(matcher, reason) => self.unreachable(*matcher, *reason),
            Warning::Uncovered { matcher, patterns, examples } => {
                self.uncovered(*matcher, *patterns, examples)
            }
            Warning::Unsatisfiable { name, graph, scheme, constraint } => {
                let mut printer = Printer::new(graph, self.naming, Synonyms::Keep);
                let [scheme, constraint] = [*scheme, *constraint]
                    .map(|part| printer.print(part).unwrap_or_else(|_| "...".to_owned()));
                let message = format!(
                    "`{name}` cannot be used: it needs `{constraint}`, and there is no such instance\nIts type is `{scheme}`"
                );
                let help =
                    format!("a signature for `{name}` will show where its definition goes wrong");
                self.error(Code::UnsatisfiableConstraint, message).with_help(help)
            }
        }
    }
}

/// The error for declarations that need one another, such as "the class `A` is a superclass of itself".
fn cycle(code: Code, names: &[Spanned<Name>], what: &str, relation: &str) -> Diagnostic {
    let mut message = format!("the {what} `{}` {relation} itself", names[0].value);
    let others = || names[1..].iter().take(CYCLE_MEMBERS);
    if names.len() > 1 {
        let others: Vec<String> = others().map(|name| format!("`{}`", name.value)).collect();
        message += &format!(", through {}", others.join(", "));
    }
    let diagnostic = Diagnostic::new(code, names[0].span, message);
    others().fold(diagnostic, |diagnostic, name| {
        diagnostic.with_related(name.span, "part of the cycle")
    })
}

fn unsupported(construct: Unsupported) -> String {
    match construct {
        Unsupported::LibraryType(name) => {
            format!("the type of `{name}` needs features that tyrs lacks")
        }
    }
}

fn limit(reached: Limit) -> String {
    match reached {
        Limit::TypeSize => {
            format!("a type here has more than {} parts, the limit on type size", limits::TYPE_SIZE)
        }
        Limit::Steps => format!(
            "typing this takes more than {} steps, the limit on steps: its types or instances explode",
            limits::STEPS
        ),
        Limit::Reductions => format!(
            "a type here needs more than {} reductions inside one another, the limit on reduction depth: a type family or a recursive newtype may loop",
            limits::REDUCTION_DEPTH
        ),
        Limit::InstanceDepth(class) => format!(
            "a `{}` constraint here needs more than {} instances inside one another, the limit on instance depth",
            class.map_or("", Name::as_str),
            limits::INSTANCE_DEPTH
        ),
    }
}
