//! The time and the memory that a run may take. Every long loop asks it whether to go on.

use crate::error::Halt;
use crate::{Result, host};
use std::cell::Cell;

/// The clock is read after about this much work, counted in quadrature points or matrix entries.
const WORK_BETWEEN_CHECKS: usize = 20_000;

pub struct Budget {
    started: Cell<f64>,
    seconds: f64,
    bytes: usize,
    work: Cell<usize>,
}

impl Budget {
    /// Starts the clock.
    pub fn new(seconds: f64, bytes: usize) -> Self {
        Self { started: Cell::new(host::now()), seconds, bytes, work: Cell::new(0) }
    }

    #[cfg(test)]
    pub fn unlimited() -> Self {
        Self::new(f64::INFINITY, usize::MAX)
    }

    pub fn elapsed(&self) -> f64 {
        host::now() - self.started.get()
    }

    /// Leaves a pause out of the time.
    pub fn discount(&self, seconds: f64) {
        self.started.set(self.started.get() + seconds);
    }

    /// Fails if the time is up, or if the memory that is in use or about to be needed is too much.
    pub fn check(&self, needed_bytes: usize) -> Result<()> {
        if self.elapsed() > self.seconds {
            return Err(Halt::OutOfTime.into());
        }
        if host::memory_bytes().unwrap_or(0).max(needed_bytes) > self.bytes {
            return Err(Halt::OutOfMemory.into());
        }
        Ok(())
    }

    /// Fails if a block of this size could take the memory more than a tenth beyond its limit.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        let needed = host::memory_bytes().unwrap_or(0).saturating_add(bytes);
        if needed > self.bytes.saturating_add(self.bytes / 10) {
            Err(Halt::OutOfMemory.into())
        } else {
            Ok(())
        }
    }

    /// Counts work, and checks the limits now and then.
    #[inline]
    pub fn spend(&self, work: usize) -> Result<()> {
        self.work.set(self.work.get() + work);
        if self.work.get() < WORK_BETWEEN_CHECKS {
            return Ok(());
        }
        self.work.set(0);
        self.check(0)
    }
}
