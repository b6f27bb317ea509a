//! The interfaces of the bundled modules.
