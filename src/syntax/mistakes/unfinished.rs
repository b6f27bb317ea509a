//! Something ended too early: at a line that is not indented, or at the end of the file.

use super::{NEARBY, Scene, error, moving};
use crate::source::{Diagnostic, Span};
use crate::syntax::layout::{Context, Holds, Open};
use crate::syntax::token::{Kind, Token};

fn closer(opener: Kind) -> (Kind, &'static str) {
    match opener {
        Kind::OpenParenthesis => (Kind::CloseParenthesis, ")"),
        Kind::OpenBracket => (Kind::CloseBracket, "]"),
        _ => (Kind::CloseBrace, "}"),
    }
}

impl Scene<'_> {
    pub(super) fn unfinished(&self) -> Diagnostic {
        let Some(previous) = self.previous() else {
            return error(self.token().span, "an expression is missing here");
        };
        self.not_indented()
            .or_else(|| self.missing_operand())
            .or_else(|| self.missing_in())
            .or_else(|| self.unclosed())
            .unwrap_or_else(|| self.incomplete(previous))
    }

    /// The next line belongs to this item, but starts too far left.
    fn not_indented(&self) -> Option<Diagnostic> {
        let token = self.token();
        let continues = token.kind.only_continues() || token.kind == Kind::OpenBrace;
        if !token.starts_line
            || !(continues && !self.needs_operand() || self.bracket_closes_later())
        {
            return None;
        }
        let block = self.stack.iter().rfind(|context| matches!(context.open, Open::Block(_)));
        let owner = self.tokens[block.map_or(self.start, |block| block.item)];
        let column = block.map_or(owner.column, |block| block.indent);
        let message = format!(
            "this line must be indented past column {column}, to go on from the line above"
        );
        let error =
            error(token.span, message).with_related(owner.span, "it belongs to what starts here");
        Some(moving(error, self.text, token, column + 2))
    }

    fn bracket_closes_later(&self) -> bool {
        let mut depth = 0;
        let later = self.tokens[self.at..].iter().take(NEARBY);
        self.open() == Some(Open::Bracket)
            && later
                .take_while(|token| !matches!(token.kind, Kind::Equals | Kind::DoubleColon))
                .any(|token| {
                    depth += i32::from(token.kind.is_opener()) - i32::from(token.kind.is_closer());
                    depth < 0
                })
    }

    /// The last token needs something after it.
    pub(super) fn missing_operand(&self) -> Option<Diagnostic> {
        let previous = self.previous().filter(|_| self.needs_operand() && self.item() < self.at)?;
        let what = match previous.kind {
            _ if self.tokens[self.start].kind == Kind::Data
                && matches!(previous.kind, Kind::Equals | Kind::Bar) =>
            {
                "a constructor"
            }
            _ if self.in_type() => "a type",
            Kind::Backslash => "a parameter",
            Kind::Bar => "a condition",
            _ => "an expression",
        };
        let error =
            error(previous.span, format!("{what} is missing after this {}", self.quoted(previous)));
        let next = self.token();
        Some(if next.starts_line && next.kind != Kind::End && next.column > 1 {
            error.with_related(next.span, "if it is this, indent it further")
        } else {
            error
        })
    }

    pub(super) fn missing_in(&self) -> Option<Diagnostic> {
        let block = self.closed.filter(|_| self.expects("in"))?;
        let keyword = self.tokens[block.opener];
        let token = self.token();
        if self.written
            && token.starts_line
            && block.open == Open::Block(Holds::Let)
            && self.line_defines()
        {
            return Some(self.out_of_line(token, &block));
        }
        let span = if self.written { token.span } else { self.previous()?.span };
        let error = error(span, "the `let` needs `in` and a result after its definitions")
            .with_related(keyword.span, "the `let` is here");
        Some(if self.written && !token.kind.only_continues() {
            error.with_fix("add `in`", Span { end: token.span.start, ..token.span }, "in ")
        } else {
            error
        })
    }

    /// Whether the line of the rejected token has `=` or `::` from there on.
    fn line_defines(&self) -> bool {
        let mut rest =
            self.tokens[self.at + 1..].iter().take(NEARBY).take_while(|token| !token.starts_line);
        rest.any(|token| matches!(token.kind, Kind::Equals | Kind::DoubleColon))
    }

    /// `token` starts a line that was meant as an item of `block`.
    pub(super) fn out_of_line(&self, token: Token, block: &Context) -> Diagnostic {
        super::out_of_line(
            self.text,
            token,
            self.tokens[block.opener],
            self.tokens[block.opener + 1],
        )
    }

    /// The innermost bracket, `if` or `case` is not finished.
    pub(super) fn unclosed(&self) -> Option<Diagnostic> {
        let context = self.stack.last()?;
        let opener = self.tokens[context.opener];
        let span = if self.written { self.token().span } else { self.previous()?.span };
        let (keyword, help) = match context.open {
            Open::If => ("then", "it is written `if condition then a else b`"),
            Open::Then => (
                "else",
                "every `if` has both branches; in a `do` block, `else return ()` does nothing",
            ),
            Open::Case => ("of", "it is written `case value of`, with the alternatives after that"),
            Open::Pragma => ("#-}", "a pragma ends with `#-}`"),
            Open::Bracket | Open::Braces(_) => {
                let (open, (_, close)) = (self.source(opener), closer(opener.kind));
                let error = error(
                    span,
                    format!("a `{close}` is missing: the `{open}` before this is never closed"),
                );
                return Some(error.with_related(opener.span, "it is opened here").with_fix(
                    format!("add `{close}`"),
                    self.gap(),
                    close,
                ));
            }
            Open::Block(_) => return None,
        };
        let word = self.source(opener);
        let error = error(span, format!("`{keyword}` is missing from this `{word}`"));
        Some(error.with_related(opener.span, format!("the `{word}` is here")).with_help(help))
    }

    /// A closing bracket that does not fit what is open.
    pub(super) fn wrong_closer(&self) -> Option<Diagnostic> {
        let token = self.token();
        let is_bracket =
            |context: &&Context| matches!(context.open, Open::Bracket | Open::Braces(_));
        let Some(context) = self.stack.iter().rfind(is_bracket) else {
            let error = error(token.span, format!("this {} closes nothing", self.quoted(token)));
            return Some(error.with_fix("remove it", token.span, ""));
        };
        let opener = self.tokens[context.opener];
        let (kind, close) = closer(opener.kind);
        (kind != token.kind).then(|| {
            error(
                token.span,
                format!(
                    "this {} does not match the {} that is still open",
                    self.quoted(token),
                    self.quoted(opener)
                ),
            )
            .with_related(opener.span, "it is opened here")
            .with_fix(format!("write `{close}`"), token.span, close)
            .with_fix(format!("add `{close}`"), self.gap(), close)
        })
    }

    /// An item that stops before its `=`, `->` or other necessary part.
    pub(super) fn incomplete(&self, previous: Token) -> Diagnostic {
        let first = self.tokens[self.item()];
        let span = if self.item() < self.at { first.span.to(previous.span) } else { previous.span };
        if let Some(error) = self.mistaken_sign() {
            return error;
        }
        let message = match first.kind {
            Kind::Module => {
                let error = error(previous.span, "the `module` line must end with `where`");
                return error.with_fix("add `where`", self.gap(), " where");
            }
            Kind::Import => {
                "an import needs the name of a module, which starts with a capital letter"
            }
            Kind::Type => "a type synonym needs `=` and a type",
            Kind::Infix => "a fixity declaration needs an operator",
            Kind::Deriving if self.at == self.item() + 1 => "`deriving` needs the names of classes",
            _ if self.expects("#-}") => "this pragma must end with `#-}`",
            _ if self.expects("`") && !self.expects("operator") => {
                "the closing backquote is missing"
            }
            _ if self.in_parameters() => "the lambda needs `->` and a result after its parameters",
            _ if self.holds() == Some(Holds::Alternatives) && self.expects("->") => {
                "this alternative needs `->` and a result"
            }
            _ if self.expects("=") && self.item_has(Kind::Bar) => {
                "the guard needs `=` and a result after its condition"
            }
            _ if self.expects("=") && !self.in_type() => {
                let help = "if it goes on from the line above, indent it further; to run it, put it in `main`";
                return error(span, "this is not a definition: it has no `=`").with_help(help);
            }
            _ => {
                return error(
                    previous.span,
                    format!("something is missing after this {}", self.quoted(previous)),
                );
            }
        };
        error(span, message)
    }
}
