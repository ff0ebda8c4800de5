//! Text → expression → derivatives → batched evaluation.
