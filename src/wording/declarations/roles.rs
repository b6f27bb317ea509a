//! Faulty role annotations.

use super::Site;
use crate::infer::fault::RoleFault;
use crate::source::{Code, Diagnostic};
use crate::types::Role;

impl Site<'_> {
    pub(super) fn roles(&self, fault: &RoleFault) -> Diagnostic {
        let message = match fault {
            RoleFault::Misplaced(name) => {
                format!(
                    "`{name}` cannot have a role annotation: only data types, newtypes and classes do"
                )
            }
            RoleFault::Count { owner, expected, given } => format!(
                "a role annotation needs one role for each parameter: `{owner}` has {expected}, and this gives {given}"
            ),
            RoleFault::TooPermissive { owner, parameter, written, needed } => format!(
                "the parameter `{}` of `{owner}` cannot be {}: the way it is used makes it {}",
                self.show(parameter),
                word(*written),
                word(*needed)
            ),
        };
        self.error(Code::InvalidDeclaration, message)
    }
}

fn word(role: Role) -> &'static str {
    match role {
        Role::Nominal => "nominal",
        Role::Representational => "representational",
        Role::Phantom => "phantom",
    }
}
