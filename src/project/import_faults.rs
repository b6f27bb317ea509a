//! What is said about an import that cannot be used.

use super::outcome::is_unsupported;
use super::package::Component;
use super::world::Module;
use crate::library;
use crate::source::{Code, Diagnostic, Name, Related, Span, Spanned, spelling_distance};

pub fn mismatch(import: Spanned<Name>, module: &Module, declared: Spanned<Name>) -> Diagnostic {
    let (path, wanted, found) = (module.path.display(), import.value, declared.value);
    let message = format!("`{path}` should hold the module `{wanted}`, but it holds `{found}`");
    let note = if declared.span == Span::default() {
        "a file without a `module` line is the module `Main`".to_owned()
    } else {
        format!("it is named `{found}` here")
    };
    let mut diagnostic = Diagnostic::new(Code::ModuleNameMismatch, import.span, message)
        .with_help(format!("begin that file with `module {wanted} where`"));
    let origin = Some(module.origin);
    diagnostic.related.push(Related { origin, span: declared.span, message: note });
    diagnostic
}

pub fn failed_import(import: Spanned<Name>, module: &Module) -> Diagnostic {
    let mut causes = module.faults.iter().flat_map(|fault| &fault.diagnostics);
    let (code, trouble) = match causes.find(|cause| is_unsupported(cause)) {
        Some(cause) => (cause.code, "needs something that tyrs lacks"),
        None => (Code::FailedImport, "has errors"),
    };
    let message = format!("this file was not checked, because `{}` {trouble}", import.value);
    Diagnostic::new(code, import.span, message)
}

/// For a module that is neither the user's nor bundled, with the package that it comes from if we
/// can tell. `neighbours` are the user's modules to suggest; without them, nothing is suggested.
pub fn unknown_module(
    import: Spanned<Name>,
    component: Option<&Component>,
    neighbours: Option<Vec<String>>,
) -> (Diagnostic, Option<String>) {
    let name = import.value.as_str();
    let diagnostic = |message| Diagnostic::new(Code::UnknownModule, import.span, message);
    let suggesting = |message, meant: &str| {
        diagnostic(message).with_fix(format!("import `{meant}`"), import.span, meant)
    };
    let is_longer = |bundled: &&str| bundled.rsplit_once('.').is_some_and(|(_, last)| last == name);
    let package = library::package_of(name).or_else(|| component?.likely_provider(name));
    let unknown = || format!("there is no module `{name}` among your files or those that tyrs has");
    match (package, library::module_names().find(is_longer)) {
        (Some("haskell98"), Some(today)) => {
            (suggesting(format!("`{name}` is the old name of `{today}`"), today), None)
        }
        (Some(package), _) => {
            let message = format!("tyrs does not have `{name}`, from the package `{package}`");
            (diagnostic(message), Some(package.to_owned()))
        }
        (None, _) if name.starts_with("Paths_") || name.starts_with("PackageInfo_") => {
            let message = format!("tyrs does not have `{name}`, which cabal generates in a build");
            (diagnostic(message), None)
        }
        (None, longer) => {
            let near = neighbours.as_deref().and_then(|own| nearest(name, own));
            let help = "if it is yours, give its source folder with `-i`";
            match near.or(longer) {
                Some(meant) => (suggesting(unknown(), meant), None),
                None => (diagnostic(unknown()).with_help(help), None),
            }
        }
    }
}

/// The module with the closest spelling, if it is close.
fn nearest<'n>(wanted: &str, neighbours: &'n [String]) -> Option<&'n str> {
    let lowered = wanted.to_lowercase();
    let own = neighbours.iter().map(String::as_str).filter(|n| n.starts_with(char::is_uppercase));
    let known = own.chain(library::module_names().map(|name| -> &str { name }));
    let distances = known
        .filter(|name| name.len().abs_diff(wanted.len()) <= 2)
        .map(|name| (spelling_distance(&name.to_lowercase(), &lowered), name));
    let (distance, name) = distances.min_by_key(|&(distance, _)| distance)?;
    (distance <= (wanted.len() / 4).clamp(1, 2)).then_some(name)
}
