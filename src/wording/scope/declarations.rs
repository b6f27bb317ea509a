//! Faults in declarations and pragmas.

use super::did_you_mean;
use crate::lower::fault::{
    Attribute, Container, DeclarationFault, FamilyFault, NewtypeProblem, PragmaFault, SynonymFault,
};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::tree::{Declaration, Nodes};
use crate::wording::count;

pub fn declaration(tree: &Nodes, span: Span, fault: &DeclarationFault) -> Diagnostic {
    let error = |code, message: &str| Diagnostic::new(code, span, message);
    match *fault {
        DeclarationFault::LacksBinding { attribute, name, ref nearest } => {
            let noun = attribute_noun(attribute);
            let message = format!("the {noun} of `{name}` has no definition beside it");
            let mut error =
                did_you_mean(error(Code::MissingBinding, &message), name.as_str(), nearest);
            if let Some(help) = &mut error.help {
                help.push_str(" The signature and the equations must spell the name alike");
            }
            error
        }
        DeclarationFault::RepeatedAttribute { attribute, name, earlier } => {
            let message = format!("`{name}` has more than one {}", attribute_noun(attribute));
            error(Code::DuplicateSignature, &message).with_related(earlier, "another is here")
        }
        DeclarationFault::Misplaced { declaration, container } => {
            let what = declaration_phrase(&tree.declarations[declaration].value);
            let place = match container {
                Container::LocalBlock => "a `let` or `where` block",
                Container::Class => "a class",
                Container::Instance => "an instance",
            };
            error(Code::InvalidDeclaration, &format!("{what} can't stand in {place}"))
        }
        DeclarationFault::SecondDefault { first } => {
            error(Code::InvalidDefault, "a module can have only one `default` declaration")
                .with_related(first, "the first is here")
        }
        DeclarationFault::Newtype { name, problem } => {
            let message = format!("the newtype `{name}` {}", newtype_problem(problem));
            error(Code::InvalidDeclaration, &message).with_help("use `data` in place of `newtype`")
        }
        DeclarationFault::MethodByPattern => {
            let message = "a method must be defined by its name, not by a pattern";
            error(Code::InvalidDeclaration, message)
        }
        DeclarationFault::UnknownRole(name) => {
            error(Code::InvalidDeclaration, &format!("`{name}` is not a role"))
                .with_help("write `nominal`, `representational`, `phantom` or `_`")
        }
        DeclarationFault::MethodNotInScope { method, class } => {
            let message = format!("the method `{method}` of `{class}` is not in scope");
            error(Code::UnknownMethod, &message)
                .with_help(format!("import the class with its methods, as `{class}(..)`"))
        }
        DeclarationFault::MethodOfOtherClass { method, class, other } => {
            let message = format!("`{method}` is a method of `{other}`, not of `{class}`");
            error(Code::UnknownMethod, &message)
                .with_help(format!("define it in an instance of `{other}`"))
        }
        DeclarationFault::NoSuchMethod { method, class, ref nearest } => {
            let message = format!("`{method}` is not a method of the class `{class}`");
            let error = error(Code::UnknownMethod, &message)
                .with_help("a helper function belongs in a `where` block or at the top level");
            did_you_mean(error, method.as_str(), nearest)
        }
        DeclarationFault::EquationArity { name, here, there, other } => {
            let [here, there] = [here, there].map(|it| count(it, "parameter").in_words_below(1));
            let message = format!("this equation of `{name}` has {here}, but another has {there}");
            error(Code::EquationArity, &message)
                .with_related(other, format!("this one has {there}"))
                .with_help("all the equations of a function must have the same number")
        }
        DeclarationFault::CapitalisedFunction { written, .. } => {
            let message =
                format!("`{written}` starts with a capital letter, so it can't name a function");
            error(Code::UnboundName, &message)
        }
        DeclarationFault::MisspeltEquation { written, meant } => {
            let message = format!("`{written}` stands between two equations of `{meant}`");
            error(Code::DuplicateName, &message)
        }
    }
}

fn attribute_noun(attribute: Attribute) -> &'static str {
    match attribute {
        Attribute::Signature => "type signature",
        Attribute::KindSignature => "kind signature",
        Attribute::PatternSignature => "pattern signature",
        Attribute::DefaultSignature => "default signature",
        Attribute::Roles => "role annotation",
        Attribute::Fixity => "fixity declaration",
        Attribute::Inline => "inlining pragma",
        Attribute::CostCentre => "`SCC` pragma",
        Attribute::Specialise => "`SPECIALISE` pragma",
        Attribute::Warning => "warning pragma",
    }
}

fn declaration_phrase(declaration: &Declaration) -> &'static str {
    match declaration {
        Declaration::Broken(_) => "this declaration",
        Declaration::Equation { .. } => "a pattern binding",
        Declaration::Signature { .. } => "a type signature",
        Declaration::Fixity { .. } => "a fixity declaration",
        Declaration::Pragma(_) => "this pragma",
        Declaration::Data(_) | Declaration::Synonym { .. } => "a type declaration",
        Declaration::KindSignature { .. } => "a kind signature",
        Declaration::Roles { .. } => "a role annotation",
        Declaration::Family(_) => "a family",
        Declaration::TypeInstance(_) | Declaration::DataInstance(_) => "an instance of a family",
        Declaration::PatternSynonym(_) | Declaration::PatternSignature { .. } => {
            "a pattern synonym"
        }
        Declaration::DefaultSignature { .. } => "a default signature",
        Declaration::Class(_) => "a class",
        Declaration::Instance { .. } | Declaration::StandaloneDeriving { .. } => "an instance",
        Declaration::Default(_) => "a `default` declaration",
        Declaration::Foreign(_) => "a `foreign` declaration",
    }
}

fn newtype_problem(problem: NewtypeProblem) -> String {
    let (number, noun) = match problem {
        NewtypeProblem::StrictField => return "can't have a strict field".to_owned(),
        NewtypeProblem::Fields(number) => (number, "field"),
        NewtypeProblem::Constructors(number) => (number, "constructor"),
    };
    format!("must have exactly one {noun}, but it has {}", count(number, noun).in_words_below(1))
}

pub fn family(span: Span, fault: &FamilyFault) -> Diagnostic {
    let invalid = |message: String| Diagnostic::new(Code::InvalidDeclaration, span, message);
    match *fault {
        FamilyFault::NotAssociated { family, class } => {
            let message = format!("the class `{class}` has no associated type `{family}` in scope");
            Diagnostic::new(Code::UnboundName, span, message)
        }
        FamilyFault::SecondDefault { family, first } => {
            invalid(format!("`{family}` has more than one default"))
                .with_related(first, "the first is here")
        }
        FamilyFault::OnlyOnTheRight(name) => {
            let message = format!("the type variable `{name}` must appear on the left side too");
            Diagnostic::new(Code::UnboundName, span, message)
        }
        FamilyFault::ResultShadows(name) => {
            let message = format!("`{name}` is already bound, so it can't name the result");
            Diagnostic::new(Code::DuplicateName, span, message)
        }
        FamilyFault::WrongResult { written, result } => {
            invalid(format!("the result `{result}` must stand before this arrow, not `{written}`"))
        }
        FamilyFault::ResultDetermined(name) => {
            invalid(format!("`{name}` is the result, and only parameters can follow this arrow"))
        }
    }
}

pub fn synonym(span: Span, fault: &SynonymFault) -> Diagnostic {
    let invalid = |message: &str| Diagnostic::new(Code::InvalidDeclaration, span, message);
    let one_way = |message: &str| {
        invalid(message).with_help(
            "with `=`, the pattern must also build a value; write `<-` if it only matches",
        )
    };
    match *fault {
        SynonymFault::UnboundParameter(name) => {
            let message = format!("the pattern does not bind the parameter `{name}`");
            Diagnostic::new(Code::UnboundName, span, message)
        }
        SynonymFault::NotInvertible => one_way("this pattern can't be read as an expression"),
        SynonymFault::NotAParameter(name) => {
            one_way(&format!("`{name}` is not a parameter of the pattern synonym"))
        }
        SynonymFault::EmptyBuilder => {
            invalid("the `where` block of a pattern synonym can't be empty")
        }
        SynonymFault::StrayInBuilder(name) => {
            invalid(&format!("only equations of `{name}` can stand in this `where` block"))
        }
    }
}

pub fn pragma(span: Span, fault: &PragmaFault) -> Diagnostic {
    let invalid = |message: &str| Diagnostic::new(Code::InvalidPragma, span, message);
    match *fault {
        PragmaFault::Misplaced => invalid("this pragma can't stand here"),
        PragmaFault::RuleLeftSide => {
            invalid("the left side of a rule must be a function's name with its arguments")
                .with_help(
                    "the name can't be in parentheses, or be one of the rule's own variables",
                )
        }
        PragmaFault::UnmatchedVariable(name) => {
            invalid(&format!("`{name}` must appear on the left side of its rule"))
        }
        PragmaFault::UndefinedSubject(name) => {
            let message = format!("this pragma is about `{name}`, which this file does not define");
            Diagnostic::new(Code::UnboundName, span, message)
        }
        PragmaFault::OrphanCompleteSet => {
            invalid("a `COMPLETE` pragma must name a constructor or pattern synonym of this file")
        }
        PragmaFault::AnnotationValue => {
            let message = "an `ANN` pragma with anything but a `String` is not supported";
            Diagnostic::new(Code::UnsupportedConstruct, span, message)
        }
    }
}
