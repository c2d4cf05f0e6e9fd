//! A table by variable whose changes can be undone.

use dashu_ratio::RBig;

use super::Var;

/// A value that can say how much memory it owns.
pub trait Weigh {
    fn heap_bytes(&self) -> usize;
}

impl Weigh for RBig {
    fn heap_bytes(&self) -> usize {
        // Up to two words are stored inline.
        let parts = [self.numerator().as_sign_words().1, self.denominator().as_words()];
        parts.into_iter().filter(|words| words.len() > 2).map(size_of_val).sum()
    }
}

impl<T: Weigh> Weigh for Option<T> {
    fn heap_bytes(&self) -> usize {
        self.as_ref().map_or(0, T::heap_bytes)
    }
}

#[derive(Debug, Default)]
struct Slot<T> {
    value: T,
    written: usize,
}

/// Every variable starts with the default value. Only the first write to a slot at each time is logged, so an
/// operation that pivots a thousand times keeps one copy of each row.
#[derive(Debug, Default)]
pub struct Journal<T> {
    slots: Vec<Slot<T>>,
    blank: T,
    log: Vec<(usize, Var, Slot<T>)>,
    heap_bytes: usize,
}

impl<T: Default + Weigh> Journal<T> {
    pub fn get(&self, var: Var) -> &T {
        self.slots.get(var.0).map_or(&self.blank, |slot| &slot.value)
    }

    pub fn set(&mut self, var: Var, value: T, now: usize) {
        if self.slots.len() <= var.0 {
            self.slots.resize_with(var.0 + 1, Slot::default);
        }
        self.heap_bytes += value.heap_bytes();
        let old = std::mem::replace(&mut self.slots[var.0], Slot { value, written: now });
        if old.written == now {
            self.heap_bytes -= old.value.heap_bytes();
        } else {
            self.log.push((now, var, old));
        }
    }

    /// Undoes the writes made after `mark`, showing each one's variable, discarded value and restored value.
    pub fn undo_to(&mut self, mark: usize, mut restored: impl FnMut(Var, &T, &T)) {
        while let Some((_, var, old)) = self.log.pop_if(|(time, ..)| *time > mark) {
            let discarded = std::mem::replace(&mut self.slots[var.0], old).value;
            self.heap_bytes -= discarded.heap_bytes();
            restored(var, &discarded, self.get(var));
        }
    }

    pub fn forget(&mut self) {
        self.heap_bytes -= self.log.drain(..).map(|(.., old)| old.value.heap_bytes()).sum::<usize>();
    }

    pub fn memory_bytes(&self) -> usize {
        size_of_val(self.slots.as_slice()) + size_of_val(self.log.as_slice()) + self.heap_bytes
    }
}
