//! What lifting, export and rewriting refuse to do. A size counts variables, symbols and literals.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    SystemSize,
    Types,
    Overlaps,
    Disjoint,
    /// `--disjoint` met a pattern whose alternatives cannot be listed.
    Synonym,
    /// A rule has no way to pass one on.
    ImplicitParameter,
    /// An update of a pattern synonym's field.
    SynonymUpdate,
    /// The extension, which changes what every pattern means.
    Strict,
    IntegerSize,
    TermSize,
    TraceSize,
    Search,
    Steps(usize),
}

impl Limit {
    /// The size of all the rules together, and that of all their symbols' types.
    pub const SYSTEM_SIZE: usize = 2_000_000;
    /// Comparisons of a pattern's part with another's, or with a term's.
    pub const COMPARISONS: usize = 10_000_000;
    /// The size of all the patterns that `--disjoint` makes on its way.
    pub const SPLIT_SIZE: usize = 1_000_000;
    pub const INTEGER_DIGITS: usize = 10_000;
    /// The size of one term being rewritten.
    pub const TERM_SIZE: usize = 20_000;
    /// The size of all the terms, rules and types of one rewriting.
    pub const TRACE_SIZE: usize = 1_000_000;
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (what, number, unit) = match *self {
            Self::SystemSize => ("the rules are", Self::SYSTEM_SIZE, "symbols"),
            Self::Overlaps => ("finding the overlaps is", Self::COMPARISONS, "comparisons"),
            Self::Search => ("finding the redexes is", Self::COMPARISONS, "comparisons"),
            Self::Types => ("the types are", Self::SYSTEM_SIZE, "symbols"),
            Self::Disjoint => ("the split patterns are", Self::SPLIT_SIZE, "symbols"),
            Self::IntegerSize => ("an integer is", Self::INTEGER_DIGITS, "digits"),
            Self::TermSize => ("the term is", Self::TERM_SIZE, "symbols"),
            Self::TraceSize => ("the steps together are", Self::TRACE_SIZE, "symbols"),
            Self::Synonym => {
                return formatter.write_str("`--disjoint` cannot split around a pattern synonym");
            }
            Self::ImplicitParameter => {
                return formatter.write_str("an implicit parameter cannot be turned into rules");
            }
            Self::SynonymUpdate => {
                return formatter
                    .write_str("an update through a pattern synonym cannot be turned into rules");
            }
            Self::Strict => {
                return formatter
                    .write_str("a module with the extension Strict cannot be turned into rules");
            }
            Self::Steps(steps) => {
                return write!(
                    formatter,
                    "the step limit of {steps} is reached; `--steps` sets it"
                );
            }
        };
        write!(formatter, "{what} over the limit of {number} {unit}")
    }
}
