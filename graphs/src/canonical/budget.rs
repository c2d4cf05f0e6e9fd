//! Asking the caller, at intervals of work, whether to go on.

/// Roughly how many vertices and links are visited between two questions.
const INTERVAL: usize = 1 << 16;

pub(super) struct Budget<'a> {
    stop: &'a mut dyn FnMut() -> bool,
    spent: usize,
}

impl<'a> Budget<'a> {
    pub fn new(stop: &'a mut dyn FnMut() -> bool) -> Self {
        Self { stop, spent: 0 }
    }

    /// Accounts for some work. `None` means that the caller has had enough.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Option<()> {
        self.spent += work;
        if self.spent < INTERVAL {
            return Some(());
        }
        self.spent = 0;
        (!(self.stop)()).then_some(())
    }
}
