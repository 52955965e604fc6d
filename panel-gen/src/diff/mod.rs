//! Says whether one panel will work in place of another.
