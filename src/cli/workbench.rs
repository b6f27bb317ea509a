//! The `unify`, `subst` and `term` commands.
