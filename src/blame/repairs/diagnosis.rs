//! What a repair says about the mistake that it undoes.

use std::fmt;

#[derive(Clone)]
pub struct Diagnosis {
    /// Enough to name the mistake as one of the other possible causes.
    pub summary: String,
    /// What follows after a colon, where this is the likeliest cause.
    detail: Option<String>,
}

impl Diagnosis {
    pub(super) fn detailed(summary: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { summary: summary.into(), detail: Some(detail.into()) }
    }

    /// `effect` says how the `quoted` code is read as it stands.
    pub(super) fn needs_parentheses(quoted: &str, effect: &str) -> Self {
        Self::detailed(format!("{quoted} needs parentheses"), format!("without them {effect}"))
    }
}

impl From<String> for Diagnosis {
    fn from(summary: String) -> Self {
        Self { summary, detail: None }
    }
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.summary)?;
        self.detail.iter().try_for_each(|detail| write!(out, ": {detail}"))
    }
}
