//! Kinds, classes, binding groups and constraint typing.
