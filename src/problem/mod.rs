//! The problem file, its checks, and the compiled problem.
