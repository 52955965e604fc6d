//! Judges a timing that a user already has.

mod symptom;
pub(crate) mod violation;
