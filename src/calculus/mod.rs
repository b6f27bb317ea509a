//! The calculus of data and codata: substitution, conversion and unification.
