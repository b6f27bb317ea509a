//! Checking a match can take exponential time, so each pattern earns steps and all work spends them.

const STEPS_PER_PATTERN: i64 = 300;
/// The steps that a module starts with, and the most that it can save for one large match.
const SAVINGS: i64 = 1_000_000;

pub(super) struct Budget {
    /// Negative after work that could not be interrupted.
    steps: i64,
    /// How often work was cut short. Nothing is said of a match during which this grows.
    pub refusals: u32,
}

impl Budget {
    pub fn new() -> Self {
        Self { steps: SAVINGS, refusals: 0 }
    }

    pub fn earn(&mut self) {
        self.steps = SAVINGS.min(self.steps + STEPS_PER_PATTERN);
    }

    /// Says whether work may go on.
    pub fn spend(&mut self, steps: usize) -> bool {
        let may_go_on = self.steps > 0;
        self.steps -= steps as i64;
        self.refusals += u32::from(!may_go_on);
        may_go_on
    }
}
