//! What the libraries of GHC 9.0 allow, and those of GHC 9.10 do not.

use super::bare;
use crate::lower::fault::OlderFault;
use crate::lower::spelling;
use crate::source::{Code, Diagnostic, Span, Suggestion};

pub fn warning(span: Span, fault: &OlderFault) -> Diagnostic {
    let warning = |span, message: String| Diagnostic::new(Code::OlderGhcOnly, span, message);
    let with_home = |warning: Diagnostic, home: Option<&str>| match home {
        Some(home) => warning.with_help(format!("import it from `{home}`, which works in both")),
        None => warning,
    };
    match *fault {
        OlderFault::Module(module) => warning(
            span,
            format!("the module `{module}` comes with GHC 9.0, but not with GHC 9.10"),
        ),
        OlderFault::NotExported { module, name, home } => {
            let message = format!("`{module}` exports `{name}` in GHC 9.0, but not in GHC 9.10");
            with_home(warning(span, message), home)
        }
        OlderFault::Unbound { path, module, home } => {
            let written = spelling(path);
            let message = format!(
                "`{written}` is not in scope in GHC 9.10: `{module}` exports it only in GHC 9.0"
            );
            let warning = with_home(warning(bare(span, &written), message), home);
            Diagnostic { suggestion: Some(Suggestion::Import), ..warning }
        }
        OlderFault::Ambiguous { path, module } => {
            let (written, name) = (spelling(path), path.name.prefix_form());
            let message = format!(
                "`{written}` is ambiguous in GHC 9.10: `{module}` exports another, which it did not in GHC 9.0"
            );
            warning(span, message).with_help(format!(
                "hide that one with `import {module} hiding ({name})`, which works in both"
            ))
        }
        OlderFault::ExportConflict(name) => {
            let message = format!(
                "two different things are exported as `{name}` in GHC 9.10; one of them is not in GHC 9.0"
            );
            warning(span, message).with_help("hide that one where it is imported")
        }
    }
}
