//! From the syntax tree to rules: scopes, imports, exports and fixities.
