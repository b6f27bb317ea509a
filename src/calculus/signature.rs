//! The declared data and codata types.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Error;
use super::syntax::tree::{Declaration, Expression, Form, Member, Polarity, Tree, Word};
use crate::source::Name;
use crate::wording::count;

/// `Function` is written `a -> b`, and `Int` has the numerals.
pub const BUILT_IN: &str = "
data Int {}
data Bool { True, False }
data Pair(a, b) { Tup(a, b) }
data List(a) { Nil, Cons(a, List(a)) }
codata Stream(a) { hd: a, tl: Stream(a) }
codata LPair(a, b) { fst: a, snd: b }
codata Function(a, b) { ap(a): b }
";

#[derive(Default)]
pub struct Signature {
    declarations: Vec<Rc<Declaration>>,
    /// The number of parameters of each type.
    types: FxHashMap<Name, usize>,
    /// The places of a constructor or destructor: its declaration's, and its own in that.
    members: FxHashMap<(Polarity, Name), (usize, usize)>,
}

impl Signature {
    /// A built-in type is dropped as a whole if a declaration reuses any of its names.
    pub fn new(
        built_in: Vec<Declaration>,
        own: Vec<Declaration>,
        tree: &Tree,
    ) -> Result<Self, Error> {
        distinct(own.iter().map(|declaration| declaration.head.name), "is declared twice")?;
        for polarity in [Polarity::Data, Polarity::Codata] {
            let same = own.iter().filter(|declaration| declaration.polarity == polarity);
            let members = same.flat_map(|declaration| &declaration.members);
            distinct(members.map(|member| member.name), "is declared twice")?;
        }
        let mut signature = Self::default();
        own.into_iter().for_each(|declaration| signature.add(declaration));
        for declaration in built_in {
            let taken = |member: &Member| {
                signature.member(declaration.polarity, member.name.value).is_some()
            };
            if !signature.types.contains_key(&declaration.head.name.value)
                && !declaration.members.iter().any(taken)
            {
                signature.add(declaration);
            }
        }
        signature
            .declarations
            .iter()
            .try_for_each(|declaration| signature.check(declaration, tree))?;
        Ok(signature)
    }

    fn add(&mut self, declaration: Declaration) {
        for (index, member) in declaration.members.iter().enumerate() {
            let place = (self.declarations.len(), index);
            self.members.insert((declaration.polarity, member.name.value), place);
        }
        self.types.insert(declaration.head.name.value, declaration.head.binders.len());
        self.declarations.push(Rc::new(declaration));
    }

    /// The declaration of a constructor or destructor, and its position among the members.
    pub fn place(&self, polarity: Polarity, name: Name) -> Option<(&Rc<Declaration>, usize)> {
        let &(declaration, member) = self.members.get(&(polarity, name))?;
        Some((&self.declarations[declaration], member))
    }

    pub fn member(&self, polarity: Polarity, name: Name) -> Option<(&Declaration, &Member)> {
        let (declaration, member) = self.place(polarity, name)?;
        Some((declaration, &declaration.members[member]))
    }

    /// The codata type that has this destructor with this many arguments.
    pub fn codata(&self, destructor: Name, arguments: usize) -> Option<&Declaration> {
        let (declaration, member) = self.member(Polarity::Codata, destructor)?;
        (member.arguments.len() == arguments).then_some(declaration)
    }

    /// Checks that its members mention only its parameters and known types, fully applied.
    fn check(&self, declaration: &Declaration, tree: &Tree) -> Result<(), Error> {
        let parameters =
            distinct(declaration.head.binders.iter().copied(), "is a parameter twice")?;
        let mentioned =
            |member: &Member| [&member.arguments[..], member.result.as_slice()].concat();
        let mut pending: Vec<Expression> = declaration.members.iter().flat_map(mentioned).collect();
        while let Some(expression) = pending.pop() {
            let fault = |message: String| Err(Error::input(tree[expression].span, message));
            let (name, arguments) = match &tree[expression].value {
                Form::Name(name) if parameters.contains(name) => continue,
                Form::Name(name) => (*name, &[][..]),
                Form::Apply(name, arguments) => (*name, &arguments[..]),
                _ => return fault("a type should stand here".into()),
            };
            match if name.as_str() == "->" { Some(&2) } else { self.types.get(&name) } {
                None => return fault(format!("there is no type or parameter `{name}`")),
                Some(&wanted) if wanted != arguments.len() => {
                    return fault(miscounted(name, wanted, arguments.len()));
                }
                Some(_) => pending.extend(arguments),
            }
        }
        Ok(())
    }
}

pub fn miscounted(name: Name, wanted: usize, found: usize) -> String {
    format!("`{name}` takes {}, but has {found} here", count(wanted, "argument"))
}

/// The set of `words`, or an error at the first that is repeated.
pub fn distinct(words: impl Iterator<Item = Word>, fault: &str) -> Result<FxHashSet<Name>, Error> {
    let mut seen = FxHashSet::default();
    for word in words {
        if !seen.insert(word.value) {
            return Err(Error::input(word.span, format!("`{}` {fault}", word.value)));
        }
    }
    Ok(seen)
}
