//! The name that was probably meant.

use rustc_hash::FxHashMap;

use crate::lower::fault::Nearest;
use crate::lower::{Scope, is_constructor, spelling};
use crate::source::{Name, spelling_distance};
use crate::syntax::tree::Path;
use crate::types::{Entity, Era, Namespace, World};

/// The work allowed for one file, in names looked at and letters compared. After that there are no
/// more suggestions, so that many mistakes among many names still take linear time.
const WORK: usize = 20_000_000;

/// The work of looking at one name.
const LOOK: usize = 20;

#[derive(Default)]
pub struct Suggester {
    work: usize,
    /// A cache of [`Scope::visible`].
    visible: FxHashMap<Namespace, Vec<(String, Entity)>>,
}

impl Suggester {
    pub fn invalidate(&mut self) {
        self.visible.clear();
    }

    pub fn among(&mut self, wrong: Name, names: impl Iterator<Item = Name>) -> Nearest {
        let candidates = names.filter(|&name| name != wrong).map(|name| (name.as_str(), name));
        nearest(&mut self.work, wrong.as_str(), wrong, candidates)
    }

    pub fn in_scope(
        &mut self,
        scope: &Scope,
        namespace: Namespace,
        wrong: Path,
        locals: impl Iterator<Item = Name>,
    ) -> Nearest {
        let visible = self.visible.entry(namespace).or_insert_with(|| scope.visible(namespace));
        let globals = visible.iter().map(|(text, entity)| (text.as_str(), entity.name));
        let candidates = locals.map(|name| (name.as_str(), name)).chain(globals);
        nearest(&mut self.work, &spelling(wrong), wrong.name, candidates)
    }
}

pub fn common_modules() -> impl Iterator<Item = &'static str> {
    const COMMON: &str = "Prelude Data.List Data.Char Data.Maybe Data.Either Data.Ord Data.Function \
        Data.Ratio Data.Tuple Data.Bits Control.Monad Control.Applicative Data.Foldable Data.Monoid \
        Data.IORef Text.Read Text.Printf System.IO System.Environment System.Exit Data.Map Data.Set \
        Control.Monad.Fix";
    COMMON.split(' ')
}

/// The first of the commonly imported modules that exports `name`.
pub fn common_exporter(
    world: &dyn World,
    namespace: Namespace,
    name: Name,
) -> Option<&'static str> {
    common_modules().find(|module| {
        world
            .exports(Name::new(module))
            .is_some_and(|it| it.find(namespace, name).is_some_and(|it| it.era != Era::Older))
    })
}

/// The candidate that is nearest to `written`, if any is near enough. The first one wins a tie. Each
/// candidate is a spelling and its name without the qualifier, as `name` is for `written`.
fn nearest<'a>(
    work: &mut usize,
    written: &str,
    name: Name,
    mut candidates: impl Iterator<Item = (&'a str, Name)>,
) -> Nearest {
    let allowed = ((name.as_str().chars().count() + 2) / 4).min(3);
    let mut best = None;
    while *work < WORK
        && let Some((text, bare)) = candidates.next()
    {
        *work += LOOK;
        let distance = if bare == name || text.eq_ignore_ascii_case(written) {
            // Only the qualifier or the case is wrong.
            0
        } else if text.len().abs_diff(written.len()) <= allowed
            && text.len() < 100
            && bare.is_operator() == name.is_operator()
            && is_constructor(bare) == is_constructor(name)
        {
            *work += text.len() * written.len();
            spelling_distance(text, written)
        } else {
            continue;
        };
        let rank = (distance, bare == name && text.len() > name.as_str().len());
        if distance <= allowed && best.is_none_or(|(least, _)| rank < least) {
            best = Some((rank, text));
        }
    }
    best.map(|(_, text)| text.to_owned())
}
