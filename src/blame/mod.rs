//! From failed constraints to causes, wording and fixes.
