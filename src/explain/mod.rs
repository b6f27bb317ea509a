//! Recorded inference as derivations.
