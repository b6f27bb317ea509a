//! The commands, each from a [`Workbench`](super::Workbench) to a [`Reply`](super::Reply).

mod sharing;
mod subst;
mod term;
mod unify;

use serde_json::Value;

use super::term::{Terms, Unknown};
pub use unify::{Trace, UnifyOptions};

type Entries = Vec<(String, String)>;

fn object(entries: &[(String, String)]) -> Value {
    entries.iter().cloned().collect()
}

fn names(terms: &mut Terms, unknowns: &[Unknown]) -> Vec<&'static str> {
    unknowns.iter().map(|&unknown| terms.name(unknown).as_str()).collect()
}

fn set(names: &[&str]) -> String {
    format!("{{{}}}", names.join(", "))
}
