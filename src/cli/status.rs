//! Exit codes.

use std::process::ExitCode;

use crate::driver::Outcome;
use crate::driver::report::Verdict;
use crate::source::Code;

pub const HELP: &str = "Exit codes: 0 ok, 1 errors, 2 a bad call or an unreadable path, \
    3 unsupported, 101 a bug in tyrs";

/// How a run went. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Ok,
    Unsupported,
    Error,
    BadCall,
    Bug,
}

impl Status {
    pub fn of<T>(outcome: &Outcome<T>) -> Self {
        let mut own = outcome.own.iter().flat_map(|findings| &findings.diagnostics);
        match outcome.verdict() {
            Verdict::Ok => Self::Ok,
            _ if outcome.diagnostics().any(|(_, found)| found.code == Code::InternalError) => {
                Self::Bug
            }
            _ if own.any(|found| found.code == Code::UnreadableFile) => Self::BadCall,
            Verdict::Error => Self::Error,
            Verdict::Unsupported => Self::Unsupported,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(match status {
            Status::Ok => 0,
            Status::Error => 1,
            Status::BadCall => 2,
            Status::Unsupported => 3,
            Status::Bug => 101,
        })
    }
}
