//! The part of a module that an edit can affect, so that a fix is checked without the rest.
//!
//! An excerpt has the edited declarations, the users of any whose type may change, and all that
//! these name. A definition that is only named, and has a signature, becomes `f = f`. Imports,
//! classes, families, instances, pattern synonyms and whatever else is not a [`Declaration`] always
//! stay, and so does all that they name.

use rustc_hash::FxHashMap;

use crate::source::{Edit, Extension, Name, Span};
use crate::trs::{Binding, Definition, TypeDeclaration, TypeDefinition};
use crate::wording::program_text::ProgramText;

/// A top-level definition with its signature, a data type or a synonym.
struct Declaration {
    body: Span,
    signature: Option<Span>,
    kind: DeclarationKind,
    /// Whether the text around it means the same without it.
    is_removable: bool,
    /// Whether it did not parse, so that `body` is only a part of it.
    is_broken: bool,
    users: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum DeclarationKind {
    Type,
    Signed(Name),
    Function,
    /// It has neither parameters nor a signature, so its users decide its type.
    Value,
}

/// How much of a declaration an excerpt needs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extent {
    Nothing,
    Signature,
    Whole,
    WithUsers,
}

pub struct Excerpts<'a> {
    text: &'a str,
    declarations: Vec<Declaration>,
    /// A type and a constructor may share a name.
    by_name: FxHashMap<&'a str, Vec<usize>>,
    /// What every excerpt needs.
    roots: Vec<(usize, Extent)>,
    /// `f = f` is an error if the type of `f` is ambiguous.
    keeps_bodies: bool,
}

impl<'a> Excerpts<'a> {
    pub fn new(source: &ProgramText<'a>) -> Self {
        let (program, text) = (source.program, source.text);
        let (declarations, by_name, roots) = Default::default();
        let keeps_bodies = program.extensions.has(Extension::AllowAmbiguousTypes);
        let mut all = Self { text, declarations, by_name, roots, keeps_bodies };
        if program.query.is_none() {
            all.add_definitions(source);
            program.type_declarations.iter().for_each(|declaration| all.add_type(declaration));
            all.roots = all.roots();
        }
        all
    }

    /// The number of declarations, which is what finding one excerpt costs.
    pub fn size(&self) -> usize {
        self.declarations.len()
    }

    /// The edits that cut out what `edits` cannot affect, in no particular order.
    pub fn omissions(&self, edits: &[Edit]) -> Vec<Edit> {
        let Some(mut wanted) = edits
            .iter()
            .map(|it| self.edited(it.span).or_else(|| self.edited_unparsed(it.span)))
            .collect::<Option<Vec<_>>>()
        else {
            return Vec::new();
        };
        wanted.extend(edits.iter().flat_map(|edit| self.named(&edit.text)));
        wanted.extend(&self.roots);
        let mut omissions = Vec::new();
        let removal = |span| Edit { span, text: String::new() };
        for (declaration, extent) in self.declarations.iter().zip(self.extents(wanted)) {
            let span = declaration.body;
            match (extent, declaration.kind) {
                (Extent::Nothing, _) => {
                    omissions.extend(declaration.signature.into_iter().chain([span]).map(removal))
                }
                (Extent::Signature, DeclarationKind::Signed(name)) => {
                    omissions.push(Edit { span, text: format!("{name} = {name}") })
                }
                _ => {}
            }
        }
        omissions
    }

    /// The definition that an edit is in, if it is in one.
    fn edited(&self, span: Span) -> Option<(usize, Extent)> {
        self.declarations.iter().enumerate().find_map(|(at, declaration)| {
            let is_in_body = declaration.body.contains(span) && declaration.body.start < span.start;
            match declaration.kind {
                DeclarationKind::Type => None,
                DeclarationKind::Signed(_) if is_in_body => Some((at, Extent::Whole)),
                _ if is_in_body => Some((at, Extent::WithUsers)),
                _ => declaration.signature?.contains(span).then_some((at, Extent::WithUsers)),
            }
        })
    }

    /// The definition that did not parse, if an edit is in its lines and after its name.
    fn edited_unparsed(&self, span: Span) -> Option<(usize, Extent)> {
        let mut lines = self.text.get(..span.range().start)?.rsplit('\n');
        let first = lines.find(|line| line.starts_with(|it: char| !it.is_whitespace()))?;
        let (name, rest) = first.split_once(' ')?;
        let is_prefix =
            rest.starts_with("= ") || rest.starts_with(|it| is_in_word(it) || it == '(');
        let at = *self.by_name.get(name)?.first()?;
        let is_inside = !self.text.get(span.range())?.contains('\n') && !self.starts_line(span);
        (self.declarations[at].is_broken && is_prefix && is_inside)
            .then_some((at, Extent::WithUsers))
    }

    fn starts_line(&self, span: Span) -> bool {
        self.text.get(..span.range().start).is_some_and(|it| it.is_empty() || it.ends_with('\n'))
    }

    /// What some text may refer to. A word in a comment or a string only makes the excerpt longer.
    fn named(&self, text: &str) -> impl Iterator<Item = (usize, Extent)> {
        text.split(|it| !is_in_word(it))
            .filter_map(|word| self.by_name.get(word.trim_start_matches('\'')))
            .flatten()
            .map(|&at| (at, Extent::Signature))
    }

    fn extents(&self, mut wanted: Vec<(usize, Extent)>) -> Vec<Extent> {
        let mut extents = vec![Extent::Nothing; self.declarations.len()];
        while let Some((at, extent)) = wanted.pop() {
            let (declaration, before) = (&self.declarations[at], extents[at]);
            let extent = extent.max(match declaration.kind {
                DeclarationKind::Signed(_) if !self.keeps_bodies => Extent::Signature,
                DeclarationKind::Signed(_) | DeclarationKind::Type | DeclarationKind::Function => {
                    Extent::Whole
                }
                DeclarationKind::Value => Extent::WithUsers,
            });
            if extent <= before {
                continue;
            }
            extents[at] = extent;
            let body = Some(declaration.body).filter(|_| extent >= Extent::Whole);
            for span in declaration.signature.into_iter().chain(body) {
                wanted.extend(self.named(self.text.get(span.range()).unwrap_or_default()));
            }
            if extent == Extent::WithUsers {
                wanted.extend(declaration.users.iter().map(|&user| {
                    match self.declarations[user].kind {
                        DeclarationKind::Signed(_) => (user, Extent::Whole),
                        _ => (user, Extent::WithUsers),
                    }
                }));
            }
        }
        extents
    }

    fn roots(&self) -> Vec<(usize, Extent)> {
        let (mut roots, mut spans) = (Vec::from_iter(self.named("main")), Vec::new());
        for (at, declaration) in self.declarations.iter().enumerate() {
            match declaration.is_removable {
                true => spans.extend(declaration.signature.into_iter().chain([declaration.body])),
                false => roots.push((at, Extent::Whole)),
            }
        }
        spans.sort_by_key(|span| span.start);
        let mut done = 0;
        for span in spans.into_iter().chain([Span::new(self.text.len(), self.text.len())]) {
            roots.extend(self.named(self.text.get(done..span.range().start).unwrap_or_default()));
            done = span.range().end;
        }
        roots.sort();
        roots.dedup();
        roots
    }

    fn add_definitions(&mut self, source: &ProgramText) {
        let (program, top) = (source.program, &source.program[source.program.top]);
        let signatures: FxHashMap<_, _> =
            top.signatures.iter().map(|it| (it.variable, it)).collect();
        let mut definers = FxHashMap::default();
        for (at, definition) in top.definitions.iter().enumerate() {
            definers.extend(definition.variables().iter().map(|&variable| (variable, at)));
            let declared = match definition.binding {
                Binding::Function { variable, .. } | Binding::Broken(variable) => {
                    signatures.get(&variable)
                }
                Binding::Pattern { .. } => None,
            };
            let kind = match declared {
                // The body completes a partial signature.
                Some(it) if it.signature.wildcards.is_some() => DeclarationKind::Value,
                Some(it) => DeclarationKind::Signed(program[it.variable].name),
                None => unsigned(definition),
            };
            let signature = declared
                .filter(|it| !source.is_shared(it))
                .map(|it| it.name.to(source.enclosed(program[it.signature.body].span)));
            let names = definition.variables().iter().map(|&variable| program[variable].name);
            self.add(kind, definition.span, signature, names.collect());
            self.declarations[at].is_broken = matches!(definition.binding, Binding::Broken(_));
            self.declarations[at].is_removable &=
                matches!(definition.binding, Binding::Function { .. });
        }
        for (at, definition) in top.definitions.iter().enumerate() {
            for &definer in definition.uses.iter().filter_map(|used| definers.get(used)) {
                self.declarations[definer].users.push(at);
            }
        }
    }

    fn add_type(&mut self, declaration: &TypeDeclaration) {
        let mut names = vec![declaration.name.value];
        match &declaration.definition {
            TypeDefinition::Class(_) | TypeDefinition::Family(_) => return,
            TypeDefinition::Synonym(_) => {}
            TypeDefinition::Data(data) => {
                for constructor in &data.constructors {
                    let labels = constructor.fields.iter().filter_map(|field| field.label);
                    names.extend(labels.chain([constructor.name]).map(|name| name.value));
                }
            }
        }
        self.add(DeclarationKind::Type, declaration.span, None, names);
    }

    fn add(
        &mut self,
        kind: DeclarationKind,
        body: Span,
        signature: Option<Span>,
        names: Vec<Name>,
    ) {
        let is_removable = signature.into_iter().chain([body]).all(|it| self.stands_alone(it))
            && names.iter().all(|name| name.as_str().chars().all(is_in_word));
        for name in names {
            self.by_name.entry(name.as_str()).or_default().push(self.declarations.len());
        }
        self.declarations.push(Declaration {
            body,
            signature,
            kind,
            is_removable,
            is_broken: false,
            users: Vec::new(),
        });
    }

    /// Whether a span starts a line, and the next code after it does too.
    fn stands_alone(&self, span: Span) -> bool {
        let Some(after) = self.text.get(span.range().end..) else { return false };
        let is_code = |line: &str| !line.trim().is_empty() && !line.trim_start().starts_with("-- ");
        self.starts_line(span)
            && (after.split('\n').enumerate().find(|(_, line)| is_code(line)))
                .is_none_or(|(below, line)| below > 0 && !line.starts_with(char::is_whitespace))
    }
}

fn unsigned(definition: &Definition) -> DeclarationKind {
    match &definition.binding {
        Binding::Function { rules, .. } if rules.iter().all(|it| !it.patterns.is_empty()) => {
            DeclarationKind::Function
        }
        _ => DeclarationKind::Value,
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}
