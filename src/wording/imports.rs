//! What is said about an import whose module cannot be used.

use std::path::Path;

use crate::source::{Code, Diagnostic, Name, Related, Span, Spanned};

/// The most modules of one cycle that a message lists.
const LISTED: usize = 12;

#[derive(Clone, Copy, Debug)]
pub enum ImportFault<'a> {
    /// The file that was found holds another module. If it has no header, `declared` has no span.
    WrongModule {
        path: &'a Path,
        origin: Name,
        declared: Spanned<Name>,
    },
    HasErrors,
    /// The module is unsupported, for the reason that this code gives.
    Unsupported(Code),
    /// Each of these modules imports the next, and the last the first. The message begins with the
    /// one at `start`.
    Cycle {
        modules: &'a [&'a str],
        start: usize,
    },
    /// It is a module of Haskell 98 that has another name today.
    Renamed {
        today: &'a str,
    },
    NotBundled {
        package: &'a str,
    },
    GeneratedByCabal,
    Unknown {
        similar: Option<&'a str>,
    },
}

impl ImportFault<'_> {
    /// `import` is the module's name where it is imported.
    pub fn diagnostic(self, import: Spanned<Name>) -> Diagnostic {
        let Spanned { value: name, span } = import;
        let unknown = |message| Diagnostic::new(Code::UnknownModule, span, message);
        let suggesting = |diagnostic: Diagnostic, meant: &str| {
            diagnostic.with_fix(format!("import `{meant}`"), span, meant)
        };
        let unchecked = |code, trouble: &str| {
            let message = format!("this file was not checked, because `{name}` {trouble}");
            Diagnostic::new(code, span, message)
        };
        match self {
            Self::WrongModule { path, origin, declared } => {
                wrong_module(import, path, origin, declared)
            }
            Self::HasErrors => unchecked(Code::FailedImport, "has errors"),
            Self::Unsupported(code) => unchecked(code, "needs something that tyrs lacks"),
            Self::Cycle { modules, start } => cycle(span, modules, start),
            Self::Renamed { today } => {
                suggesting(unknown(format!("`{name}` is the old name of `{today}`")), today)
            }
            Self::NotBundled { package } => {
                unknown(format!("tyrs does not have `{name}`, from the package `{package}`"))
            }
            Self::GeneratedByCabal => {
                unknown(format!("tyrs does not have `{name}`, which cabal generates in a build"))
            }
            Self::Unknown { similar } => {
                let diagnostic = unknown(format!(
                    "there is no module `{name}` among your files or those that tyrs has"
                ));
                match similar {
                    Some(meant) => suggesting(diagnostic, meant),
                    None => {
                        diagnostic.with_help("if it is yours, give its source folder with `-i`")
                    }
                }
            }
        }
    }
}

fn wrong_module(
    import: Spanned<Name>,
    path: &Path,
    origin: Name,
    declared: Spanned<Name>,
) -> Diagnostic {
    let (path, wanted, found) = (path.display(), import.value, declared.value);
    let message = format!("`{path}` should hold the module `{wanted}`, but it holds `{found}`");
    let note = if declared.span == Span::default() {
        "a file without a `module` line is the module `Main`".to_owned()
    } else {
        format!("it is named `{found}` here")
    };
    let mut diagnostic = Diagnostic::new(Code::ModuleNameMismatch, import.span, message)
        .with_help(format!("begin that file with `module {wanted} where`"));
    diagnostic.related.push(Related { origin: Some(origin), span: declared.span, message: note });
    diagnostic
}

fn cycle(span: Span, modules: &[&str], start: usize) -> Diagnostic {
    if let [name] = modules {
        let message = format!("the module `{name}` imports itself");
        return Diagnostic::new(Code::ImportCycle, span, message);
    }
    let name = |step: usize| format!("`{}`", modules[(start + step) % modules.len()]);
    let mut steps: Vec<_> = (1..modules.len().min(LISTED)).map(name).collect();
    if modules.len() > LISTED {
        steps.push(format!("a chain of {} more", modules.len() - LISTED));
    }
    steps.push(name(0));
    let chain = steps.join(", which imports ");
    let message = format!("these imports form a cycle: {} imports {chain}", name(0));
    Diagnostic::new(Code::ImportCycle, span, message)
        .with_help("move what the modules share into a new one that imports none of them")
}
