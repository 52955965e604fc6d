//! Turns a datasheet or a configuration in a foreign format into panel files.
