//! What the grammar's actions and its driver refuse.

use super::{error, miswritten};
use crate::source::limits::LARGEST_TUPLE;
use crate::source::{Code, Diagnostic, Edit, Extension, Fix, Name, Span, Spanned};
use crate::syntax::fault::{
    BadDeclaration, BadExpression, BadModule, BadName, BlockForm, Defined, FieldMark,
};
use crate::wording::extensions::extension_off;

const IMPORT_FORM: &str = "an import is written `import qualified Data.Map as Map hiding (map)`, \
    where every part but the module is optional";

pub(super) fn module(written: &str, span: Span, problem: &BadModule) -> Diagnostic {
    let message = match problem {
        BadModule::UnclosedBrace => "this `{` has no closing `}`",
        BadModule::TextAfterClosingBrace => "nothing can follow the `}` that ends the module",
        BadModule::MisplacedHeader => "a `module` line must come first in its file, and only once",
        BadModule::ImportAfterDeclaration => "an import must come before all other declarations",
        BadModule::StrayWordInImport => {
            let message = format!("`{written}` does not belong at this place in an import");
            return error(span, message).with_help(IMPORT_FORM);
        }
        BadModule::OnlyInExports => "only an export list can have this",
        BadModule::HidingWithoutList => "`hiding` needs a list of names in parentheses",
        BadModule::ModuleInImportList => {
            "`module` can stand in an export list, but not in an import"
        }
        BadModule::MembersOfValue(name) => {
            &format!("`{name}` is not a type or class, so no list can follow it")
        }
        BadModule::NotATypeName(name) => &format!("`{name}` cannot name a type"),
    };
    error(span, message)
}

pub(super) fn name(written: &str, span: Span, problem: &BadName) -> Diagnostic {
    let noun = |defined| match defined {
        Defined::Family => "family",
        Defined::Constructor => "constructor",
        Defined::TypeOrClass => "type or class",
    };
    let lowercase =
        |name, what| format!("`{name}` cannot name a {what}: it must start with a capital letter");
    let message = match *problem {
        BadName::Qualified { qualifier, name } => {
            format!("`{name}` is named here without a module, not as `{qualifier}.{name}`")
        }
        BadName::NotAVariable(name) if name.is_operator() => {
            format!("`{name}` starts with `:`, which only a constructor may do")
        }
        BadName::NotAVariable(name) => {
            let message = format!(
                "`{name}` starts with a capital letter, which only constructors and types do"
            );
            return miswritten(span, message, &with_first(name, char::to_lowercase))
                .with_help("the name of a function, value or field starts with a small letter");
        }
        BadName::OperatorAsConstructor(name) => {
            let hint = match name.as_str() {
                "!" => "write it directly before the type that it marks",
                _ => "only operators that start with `:` can",
            };
            format!("`{name}` cannot name a constructor: {hint}")
        }
        BadName::Lowercase(name, defined) => {
            let upper = with_first(name, char::to_uppercase);
            return miswritten(span, lowercase(name, noun(defined)), &upper);
        }
        BadName::LowercaseGadtConstructor(name) => lowercase(name, "constructor"),
        BadName::LowercaseClass(name) => lowercase(name, "class"),
        BadName::Missing(defined) => {
            format!("the name of a {} must come first here, with a capital letter", noun(defined))
        }
        BadName::BuiltIn(name) => format!("`{name}` is built in, so it cannot be defined"),
        BadName::NotAConstructor(name) => {
            format!("`{name}` is not the name of a constructor, which starts with a capital or `:`")
        }
        BadName::Forall => {
            let message = "`forall` is a name in GHC 9.0, but a keyword in GHC 9.10";
            return Diagnostic::new(Code::OlderGhcOnly, span, message)
                .with_help("choose another name, such as `forAll`");
        }
        BadName::ReservedInTypes => {
            format!("`{written}` is reserved in types, so it cannot name a type variable")
        }
    };
    error(span, message)
}

fn with_first<Changed: Iterator<Item = char>>(name: Name, change: fn(char) -> Changed) -> String {
    let mut characters = name.as_str().chars();
    characters.next().into_iter().flat_map(change).chain(characters).collect()
}

pub(super) fn declaration(span: Span, problem: &BadDeclaration) -> Diagnostic {
    let message = match *problem {
        BadDeclaration::SignatureOfPattern => {
            return error(span, "only names can stand before the `::` of a type signature")
                .with_help("leave out the arguments, and put commas between several names");
        }
        BadDeclaration::PrecedenceOutOfRange => "a precedence must be between 0 and 9",
        BadDeclaration::SynonymWithDoubleColon => {
            "a type synonym is defined with `=`, not with `::`"
        }
        BadDeclaration::ParameterNotAVariable => {
            let message = "a parameter of a type or class must be a type variable, such as `a`";
            let help = "type variables start with a small letter, and constructors come after `=`";
            return error(span, message).with_help(help);
        }
        BadDeclaration::MixedFields => {
            "a constructor has either plain fields or named ones in braces, not both"
        }
        BadDeclaration::MisplacedTick => "a tick can only promote a constructor, a list or a tuple",
        BadDeclaration::InferredVariable => "a variable of this `forall` cannot stand in braces",
        BadDeclaration::WarningCategory => {
            let message = "the name of a category of warnings must start with `x-`, and have only letters, digits, `'` and `-`";
            return Diagnostic::new(Code::InvalidPragma, span, message);
        }
        BadDeclaration::MisplacedFieldMark(mark) => {
            let mark = match mark {
                FieldMark::Strict => "`!`",
                FieldMark::Lazy => "`~`",
                FieldMark::Unpack => "`UNPACK`",
            };
            &format!("{mark} can only mark a whole field of a constructor, as in `Box !(Maybe a)`")
        }
        BadDeclaration::SecondForallInConstructor => {
            "a constructor's type can have only one `forall`, at its start"
        }
        BadDeclaration::SecondContextInConstructor => {
            "a constructor's type can have only one context, after any `forall`"
        }
        BadDeclaration::NestedQuantifierInConstructor => {
            "in a constructor's type, `forall` and a context must come first, without parentheses"
        }
        BadDeclaration::ForeignForm => "`foreign` goes on with `import ccall` or `export ccall`",
        BadDeclaration::ForeignEntity => {
            let message = "this must name a C function, as in `\"sin\"`";
            return Diagnostic::new(Code::InvalidForeign, span, message);
        }
    };
    error(span, message)
}

/// `place` is where a new pragma goes.
pub(super) fn expression(place: Spanned<&str>, span: Span, problem: &BadExpression) -> Diagnostic {
    let message = match *problem {
        BadExpression::EmptyDo => {
            return error(span, "this `do` has no statements")
                .with_help("indent them further than the line that holds the `do`");
        }
        BadExpression::EmptyCases => "`\\cases` needs at least one alternative",
        BadExpression::SemicolonInEmptyCase => "a `case` without alternatives cannot have a `;`",
        BadExpression::DoubleNegation => {
            "a `-` directly after another needs parentheses, as in `-(-x)`"
        }
        BadExpression::NothingNegated => "a value is missing between the `-` and this `)`",
        BadExpression::AnnotationInSection => {
            "inside a section, a value with its type needs parentheses of its own"
        }
        BadExpression::UnparenthesisedCostCentre => {
            "an `SCC` pragma in this place needs parentheses around what it measures"
        }
        BadExpression::UnparenthesisedBlock { form, is_function } => {
            return unparenthesised_block(place, span, form, is_function);
        }
        BadExpression::TupleTooLarge { size } => {
            &format!("this tuple has {size} parts, and the most is {LARGEST_TUPLE}")
        }
        BadExpression::LongRangeStart => {
            "a range gives at most two elements before `..`, as in `[1, 3 .. 9]`"
        }
    };
    error(span, message)
}

fn unparenthesised_block(
    place: Spanned<&str>,
    span: Span,
    form: BlockForm,
    is_function: bool,
) -> Diagnostic {
    let what = match form {
        BlockForm::Do => "a `do` block",
        BlockForm::Case => "a `case`",
        BlockForm::Lambda => "a lambda",
        BlockForm::Let => "a `let`",
        BlockForm::If => "an `if`",
    };
    let role = if is_function { "used as a function" } else { "as an argument" };
    let mut error = extension_off(place, Extension::BlockArguments, span, what);
    error.message = format!("{what} {role} needs parentheses, or the extension BlockArguments");
    let edits = vec![Edit::insert(span.start, "("), Edit::insert(span.end, ")")];
    error.fixes.insert(0, Fix { message: "add parentheses".to_owned(), edits });
    error
}
