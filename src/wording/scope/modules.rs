//! Faults in import and export lists.

use super::did_you_mean;
use crate::lower::fault::{ExportFault, ImportFault};
use crate::lower::spelling;
use crate::source::{Code, Diagnostic, Span};

pub fn import(span: Span, fault: &ImportFault) -> Diagnostic {
    let error = |message: &str| Diagnostic::new(Code::InvalidImport, span, message);
    match *fault {
        ImportFault::ModuleItem => error("only an export list can name a module"),
        ImportFault::QualifiedItem(path) => {
            error(&format!("an import list can't have the qualified name `{}`", spelling(path)))
                .with_help(format!("write `{}`", path.name))
        }
        ImportFault::ConstructorAlone { name, parent } => {
            error(&format!("the constructor `{name}` can only be imported together with its type"))
                .with_help(format!("write `{}({})`", parent.prefix_form(), name.prefix_form()))
        }
        ImportFault::NoSuchMember { module, parent, member } => {
            let member = spelling(member);
            error(&format!("`{module}` does not export `{member}` as a part of `{parent}`"))
        }
        ImportFault::NotExported { module, name, exported_by, ref nearest } => {
            let error = error(&format!("`{module}` does not export `{name}`"));
            match exported_by {
                Some(other) => error.with_help(format!("`{name}` is in `{other}`")),
                None => did_you_mean(error, name.as_str(), nearest),
            }
        }
    }
}

pub fn export(span: Span, fault: &ExportFault) -> Diagnostic {
    let error = |message: &str| Diagnostic::new(Code::InvalidExport, span, message);
    let missing_main = |message| Diagnostic::new(Code::MissingMain, span, message);
    match *fault {
        ExportFault::ConstructorAlone { name, parent } => {
            error(&format!("the constructor `{name}` can only be exported together with its type"))
                .with_help(format!("write `{parent}({name})`"))
        }
        ExportFault::NoSuchMember { parent, member } => {
            let member = spelling(member);
            error(&format!("`{parent}` has no constructor, field or method `{member}` in scope"))
        }
        ExportFault::BundledWithNonData(parent) => {
            error(&format!("`{parent}` is not a data type, so no pattern synonym can go with it"))
        }
        ExportFault::ModuleNotImported(module) => {
            error(&format!("`module {module}` is exported, but nothing is imported by that name"))
        }
        ExportFault::Conflict { name, first } => {
            error(&format!("two different things called `{name}` are exported"))
                .with_related(first, "the other one is exported here")
        }
        ExportFault::MainNotExported => missing_main("the module `Main` must export `main`")
            .with_help("add `main` to its export list"),
        ExportFault::MainNotDefined => missing_main("the module `Main` must define `main`")
            .with_help("define `main :: IO ()`, or give the module another name"),
    }
}
