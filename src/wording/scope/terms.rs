//! Faults in expressions and patterns.

use crate::lower::fault::{ExpressionFault, NonPattern, PatternFault};
use crate::lower::spelling;
use crate::source::{Code, Diagnostic, Name, Span};
use crate::wording::count;

pub fn expression(span: Span, fault: &ExpressionFault) -> Diagnostic {
    let syntax_error = |message| Diagnostic::new(Code::SyntaxError, span, message);
    let pattern = |symbol| {
        let message = format!("`{symbol}` makes this a pattern, but an expression is needed here");
        Diagnostic::new(Code::InvalidPattern, span, message)
    };
    let prefix = |symbol| {
        let help = format!("for the operator `{symbol}`, put a space on both sides of it");
        pattern(symbol).with_help(help)
    };
    match fault {
        ExpressionFault::AsPattern => pattern("@"),
        ExpressionFault::ViewPattern => pattern("->"),
        ExpressionFault::LazyPattern => prefix("~"),
        ExpressionFault::BangPattern => prefix("!"),
        ExpressionFault::EmptyDo => syntax_error("this `do` block is empty")
            .with_help("its statements must be indented further"),
        &ExpressionFault::CasesArity { here, first } => {
            let [here, first] = [here, first].map(|it| count(it, "pattern").in_words_below(1));
            let message = format!("this alternative has {here}, but the first has {first}");
            Diagnostic::new(Code::EquationArity, span, message)
        }
        ExpressionFault::MixedImplicitBindings => syntax_error(
            "a block that binds an implicit parameter can only have lines like `?x = value`",
        ),
        ExpressionFault::LastStatement => {
            syntax_error("the last statement of a `do` block must be an expression")
                .with_help("end the block with its result, such as `return ()`")
        }
    }
}

pub fn pattern(span: Span, fault: &PatternFault) -> Diagnostic {
    let error = |message: &str| Diagnostic::new(Code::InvalidPattern, span, message);
    match *fault {
        PatternFault::NotAPattern(form) => {
            error(&format!("{} can't be used as a pattern", form_phrase(form)))
        }
        PatternFault::StrictAtTopLevel => error("a top-level definition can't be strict"),
        PatternFault::AppliedVariable(path) => error(&format!(
            "`{}` is not a constructor, so a pattern can't apply it",
            spelling(path)
        ))
        .with_help("a constructor's name starts with a capital letter"),
        PatternFault::AppliedNonConstructor => {
            error("only a constructor can have arguments in a pattern")
        }

        PatternFault::SpaceBeforeAt => error("a pattern can't have a space before `@`")
            .with_help("to name a whole pattern, write `name@pattern`"),
        PatternFault::ConstructorArity { name, arity, given } => {
            constructor_arity(span, name, arity, given)
        }
        PatternFault::NegatedNonNumber => error("a pattern can only negate a number"),
        PatternFault::VariableOperator(path) => {
            let name = spelling(path);
            error(&format!("`{name}` is not a constructor, so it can't be used in a pattern"))
                .with_help("a pattern takes a value apart by its constructors, such as `:`")
        }
        PatternFault::UnbracketedParameter { function, operator, .. } => error(&format!(
            "a pattern with `{operator}` needs parentheses to be a parameter of `{function}`"
        )),
        PatternFault::OperatorAmongParameters { function, operator } => {
            error(&format!("`{operator}` can't stand among the parameters of `{function}`"))
                .with_help("parameters are patterns; a condition goes in a guard, after `|`")
        }
    }
}

fn form_phrase(form: NonPattern) -> &'static str {
    match form {
        NonPattern::RecordUpdate => "a record update",
        NonPattern::TupleSection => "a tuple with a missing part",
        NonPattern::Section => "an operator with a missing side",
        NonPattern::Range => "a range",
        NonPattern::Comprehension => "a comprehension",
        NonPattern::ImplicitParameter => "an implicit parameter",
        NonPattern::Lambda => "a lambda",
        NonPattern::Let => "a `let`",
        NonPattern::If => "an `if`",
        NonPattern::Case => "a `case`",
        NonPattern::Do => "a `do` block",
    }
}

fn constructor_arity(span: Span, name: Name, arity: usize, given: usize) -> Diagnostic {
    let [takes, has] = [arity, given].map(|number| count(number, "argument").in_words_below(1));
    let message = format!("the constructor `{name}` takes {takes}, but here it has {has}");
    let error = Diagnostic::new(Code::ConstructorArity, span, message);
    if given > 0 || arity >= 10 || name.is_operator() {
        return error;
    }
    let example = format!("({name}{})", " _".repeat(arity));
    error.with_help(format!("put it in parentheses with its arguments, as in `{example}`"))
}
