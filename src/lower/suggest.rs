//! The name that was probably meant.

use rustc_hash::FxHashMap;

use super::{Scope, is_constructor, spelling};
use crate::source::{Diagnostic, Name, Span, spelling_distance};
use crate::syntax::tree::Path;
use crate::types::{Entity, Namespace, World};

/// The work allowed for one file, in names looked at and letters compared. After that there are no
/// more suggestions, so that many mistakes among many names still take linear time.
const WORK: usize = 20_000_000;
/// The work of looking at one name.
const LOOK: usize = 20;

#[derive(Default)]
pub(super) struct Suggester {
    work: usize,
    visible: FxHashMap<Namespace, Vec<(String, Entity)>>,
}

impl Suggester {
    /// The top level has changed.
    pub fn forget(&mut self) {
        self.visible.clear();
    }

    /// Adds the nearest of `names` to a diagnostic whose span is `wrong`.
    pub fn among(
        &mut self,
        diagnostic: Diagnostic,
        wrong: Name,
        names: impl Iterator<Item = Name>,
    ) -> Diagnostic {
        let candidates = names.filter(|&name| name != wrong).map(|name| (name.as_str(), name));
        let nearest = nearest(&mut self.work, wrong.as_str(), wrong, candidates);
        suggest(diagnostic, wrong.as_str(), nearest)
    }

    /// The same, for `locals` and then everything at the top level.
    pub fn in_scope(
        &mut self,
        diagnostic: Diagnostic,
        scope: &Scope,
        namespace: Namespace,
        wrong: Path,
        locals: impl Iterator<Item = Name>,
    ) -> Diagnostic {
        let visible = self.visible.entry(namespace).or_insert_with(|| scope.visible(namespace));
        let globals = visible.iter().map(|(text, entity)| (text.as_str(), entity.name));
        let candidates = locals.map(|name| (name.as_str(), name)).chain(globals);
        let written = spelling(wrong);
        let nearest = nearest(&mut self.work, &written, wrong.name, candidates);
        suggest(diagnostic, &written, nearest)
    }
}

fn suggest(diagnostic: Diagnostic, wrong: &str, nearest: Option<&str>) -> Diagnostic {
    let Some(nearest) = nearest else { return diagnostic };
    let diagnostic = diagnostic.with_help(format!("did you mean `{nearest}`?"));
    let span = bare(diagnostic.span, wrong);
    if span.range().len() != wrong.len() {
        return diagnostic;
    }
    diagnostic.with_fix(format!("change it to `{nearest}`"), span, nearest)
}

/// The commonly imported module that has a name.
pub(super) fn home(world: &dyn World, namespace: Namespace, name: Name) -> Option<&'static str> {
    const COMMON: &str = "Prelude Data.List Data.Char Data.Maybe Data.Either Data.Ord Data.Function \
        Data.Ratio Data.Tuple Data.Bits Control.Monad Control.Applicative Data.Foldable Data.Monoid \
        Data.IORef Text.Read Text.Printf System.IO System.Environment System.Exit Data.Map Data.Set";
    COMMON.split(' ').find(|module| {
        world.exports(Name::new(module)).is_some_and(|it| it.find(namespace, name).is_some())
    })
}

/// The span of the name `written`, without the parentheses or backquotes that `span` may include.
pub(super) fn bare(span: Span, written: &str) -> Span {
    let enclosed = span.range().len() == written.len() + 2;
    if enclosed { Span { start: span.start + 1, end: span.end - 1 } } else { span }
}

/// The first of the nearest candidates, each a spelling with its bare name, if any is near enough.
fn nearest<'a>(
    work: &mut usize,
    written: &str,
    name: Name,
    mut candidates: impl Iterator<Item = (&'a str, Name)>,
) -> Option<&'a str> {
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
    best.map(|(_, text)| text)
}
