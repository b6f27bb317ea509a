//! Terms and statements.

use super::{APPLICATION, ARGUMENT, FUNCTION, Levels, NEGATION, Position, Renderer, WHOLE};
use crate::source::deeper;
use crate::trs::{Construct, Form, Pattern, Rule, Statement, Term, TermId};
use crate::types::{Entity, Namespace, known};

impl Renderer<'_> {
    pub(super) fn put_term(&mut self, term: TermId, position: Position) {
        let term = &self.program[term].value;
        let needed = match term {
            Term::Apply { form: Form::Prefix, .. } => position.level > APPLICATION,
            Term::Apply { form: Form::Negation, .. } => position.level > NEGATION,
            Term::Apply { form: Form::Infix, function, .. } => {
                position.level > self.operator_levels(*function).own
            }
            Term::Annotated(..) => position.level > 0,
            Term::Let(..) | Term::Rules { .. } | Term::If { .. } | Term::Do { .. } => {
                !position.last
            }
            _ => false,
        };
        let last = needed || position.last;
        deeper(|| self.parenthesised(needed, |this| this.put_bare_term(term, last)));
    }

    fn put_bare_term(&mut self, term: &Term, last: bool) {
        match term {
            Term::Variable(variable) => self.put_name(self.program[*variable].name),
            Term::Symbol(entity) => self.put_entity(Namespace::Value, *entity),
            Term::Literal(literal) => self.put_literal(*literal),
            Term::ImplicitParameter(name) => self.put(&format!("?{name}")),
            Term::Hole { name, .. } => self.put(name.as_str()),
            Term::Error => self.put("..."),
            Term::Apply { form, function, arguments } => {
                self.put_application(*form, *function, arguments, last)
            }
            Term::TypeArgument(written) => {
                self.put("@");
                self.put_type(*written, ARGUMENT.level);
            }
            Term::RightSection { operator, operand } => self.enclosed("(", ")", |this| {
                this.enclosed("", " ", |this| this.put_infix(*operator));
                let level = this.operator_levels(*operator).right;
                this.put_right_operand(*operand, level, true);
            }),
            Term::Annotated(inner, signature) => {
                self.put_term(*inner, Position { level: 1, last: false });
                self.put(" :: ");
                self.put_type(signature.body, 0);
            }
            Term::Let(block, body) => {
                self.enclosed("let ", " in ", |this| this.put_block(*block, false));
                self.put_term(*body, WHOLE);
            }
            Term::Rules { construct, subject, rules } => {
                self.put_rules(*construct, *subject, rules)
            }
            Term::If { condition, then, otherwise } => {
                for (word, part) in [("if ", condition), (" then ", then), (" else ", otherwise)] {
                    self.put(word);
                    self.put_term(*part, WHOLE);
                }
            }
            Term::Tuple(parts) => self.enclosed("(", ")", |this| {
                this.put_all(parts, this.comma, |this, part| {
                    part.iter().for_each(|&part| this.put_term(part, WHOLE))
                });
            }),
            Term::List(elements) => self.enclosed("[", "]", |this| this.put_terms(elements)),
            Term::Do { statements, last } => self.enclosed("do { ", " }", |this| {
                let all = [statements, &[Statement::Term(*last)][..]].concat();
                this.put_statements(&all, "; ", WHOLE);
            }),
            Term::Comprehension { value, branches } => self.enclosed("[", "]", |this| {
                this.put_term(*value, WHOLE);
                for branch in branches {
                    this.put(" | ");
                    this.put_statements(branch, ", ", WHOLE);
                }
            }),
            Term::Construct { constructor: record, fields } | Term::Update { record, fields } => {
                self.put_term(*record, ARGUMENT);
                self.put_fields(fields, |this, value| this.put_term(value, WHOLE));
            }
        }
    }

    fn put_terms(&mut self, terms: &[TermId]) {
        self.put_all(terms, self.comma, |this, &term| this.put_term(term, WHOLE));
    }

    fn put_application(&mut self, form: Form, function: TermId, arguments: &[TermId], last: bool) {
        match form {
            Form::Prefix => {
                self.put_term(function, FUNCTION);
                for &argument in arguments {
                    self.put(" ");
                    self.put_term(argument, ARGUMENT);
                }
            }
            Form::Infix => {
                let levels = self.operator_levels(function);
                self.put_term(arguments[0], Position { level: levels.left, last: false });
                self.enclosed(" ", " ", |this| this.put_infix(function));
                self.put_right_operand(arguments[1], levels.right, last);
            }
            Form::LeftSection => self.enclosed("(", ")", |this| {
                let level = this.operator_levels(function).left;
                this.put_term(arguments[0], Position { level, last: false });
                this.put(" ");
                this.put_infix(function);
            }),
            Form::Negation => {
                self.put("-");
                self.put_term(arguments[0], Position { level: NEGATION + 1, last: false });
            }
            Form::Range => self.enclosed("[", "]", |this| {
                let is_bounded = matches!(
                    this.program[function].value,
                    Term::Symbol(known::ENUM_FROM_TO | known::ENUM_FROM_THEN_TO)
                );
                let (start, end) = arguments.split_at(arguments.len() - usize::from(is_bounded));
                this.put_terms(start);
                this.put(if is_bounded { " .. " } else { " .." });
                this.put_terms(end);
            }),
        }
    }

    /// A minus sign may follow only an operator that is weaker than subtraction.
    fn put_right_operand(&mut self, operand: TermId, level: u8, last: bool) {
        let is_negation =
            matches!(self.program[operand].value, Term::Apply { form: Form::Negation, .. });
        self.put_term(operand, Position { level: level + u8::from(is_negation), last });
    }

    fn operator_levels(&self, operator: TermId) -> Levels {
        let program = self.program;
        match program[operator].value {
            Term::Symbol(entity) => self.levels(entity),
            Term::Variable(variable) if self.top.contains(&variable) => {
                self.levels(Entity { origin: program.origin, name: program[variable].name })
            }
            _ => Levels::UNKNOWN,
        }
    }

    fn put_infix(&mut self, operator: TermId) {
        match self.program[operator].value {
            Term::Symbol(entity) => {
                self.put_operator(entity.name, &self.spelling(Namespace::Value, entity))
            }
            Term::Variable(variable) => {
                let name = self.program[variable].name;
                self.put_operator(name, name.as_str());
            }
            _ => self.enclosed("`", "`", |this| this.put_term(operator, ARGUMENT)),
        }
    }

    fn put_rules(&mut self, construct: Construct, subject: Option<TermId>, rules: &[Rule]) {
        match (construct, subject) {
            (Construct::Lambda, _) => {
                let patterns = &rules[0].patterns;
                let first = &self.program[patterns[0]].value;
                let is_marked = matches!(first, Pattern::Lazy(_) | Pattern::Bang(_));
                self.put(if is_marked { "\\ " } else { "\\" });
                self.put_all(patterns, " ", |this, &it| this.put_pattern(it, ARGUMENT.level));
                return self.put_right_side(&rules[0], "->");
            }
            (Construct::MultiWayIf, _) => {
                self.put("if");
                return self.put_right_side(&rules[0], "->");
            }
            (Construct::LambdaCases, _) => {
                return self.enclosed("\\cases {", " }", |this| {
                    this.put_all(rules, ";", |this, rule| {
                        this.put_arguments(&rule.patterns);
                        this.put_right_side(rule, "->");
                    });
                });
            }
            (_, Some(subject)) => self.enclosed("case ", " of", |it| it.put_term(subject, WHOLE)),
            (_, None) => self.put("\\case"),
        }
        self.enclosed(" { ", " }", |this| {
            this.put_all(rules, "; ", |this, rule| {
                this.put_pattern(rule.patterns[0], 0);
                this.put_right_side(rule, "->");
            });
        });
    }

    pub(super) fn put_statements(&mut self, all: &[Statement], separator: &str, at: Position) {
        self.put_all(all, separator, |this, statement| match *statement {
            Statement::Term(term) => this.put_term(term, at),
            Statement::Bind { pattern, value } => {
                this.put_pattern(pattern, 0);
                this.put(" <- ");
                this.put_term(value, at);
            }
            Statement::Let(block) => {
                this.put("let ");
                // Without braces, a semicolon that follows would be read as part of the block.
                this.put_block(block, separator.starts_with(';'));
            }
        });
    }
}
