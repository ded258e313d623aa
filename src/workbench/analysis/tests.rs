//! Pages, as a user reads them.
