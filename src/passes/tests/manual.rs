//! The examples of `docs/passes.md` are true.
