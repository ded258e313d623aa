//! Analysis pages.
