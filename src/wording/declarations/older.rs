//! Instances that the libraries of GHC 9.0 allow, and those of GHC 9.10 do not.

use super::Site;
use crate::source::{Code, Diagnostic, Name};
use crate::types::Type;

impl Site<'_> {
    pub(super) fn older_instance(&self, constraint: &Type) -> Diagnostic {
        let constraint = self.show(constraint);
        let message = format!(
            "this needs an instance for `{constraint}`, which GHC 9.0 has and GHC 9.10 does not"
        );
        self.error(Code::OlderGhcOnly, message)
    }

    pub(super) fn newer_instance(&self, head: &Type) -> Diagnostic {
        let head = self.show(head);
        let message = format!("GHC 9.10 has the instance `{head}` already; GHC 9.0 does not");
        self.error(Code::OlderGhcOnly, message).with_help("for GHC 9.10, delete this instance")
    }

    pub(super) fn newer_superclass(&self, class: Name, superclass: &Type) -> Diagnostic {
        let superclass = self.show(superclass);
        let message = format!(
            "in GHC 9.10, this instance of `{class}` needs `{superclass}`; in GHC 9.0 it does not"
        );
        self.error(Code::OlderGhcOnly, message)
            .with_help("add an instance for that, which works in both")
    }

    pub(super) fn circular_superclass(&self, superclass: &Type) -> Diagnostic {
        let superclass = self.show(superclass);
        let message = format!(
            "this instance needs `{superclass}`, which GHC 9.10 does not take from a constraint as large as the instance's head; GHC 9.0 does"
        );
        self.error(Code::OlderGhcOnly, message)
            .with_help(format!("add `{superclass}` to its context, which works in both"))
    }
}
