//! The commands that reach a panel.

use crate::vendor::Sequence;

/// What a source says of the init sequence.
#[derive(Clone, Debug, Default)]
pub enum FoundInit {
    /// Other code may send one.
    #[default]
    NotStated,
    /// The source shows that nothing is sent, in these words: `the sketch sends no commands`.
    NoCommands(String),
    Sent(FoundSequence),
}

#[derive(Clone, Debug)]
pub struct FoundSequence {
    /// What can be seen, with the commands that the consumer adds.
    pub visible: Sequence,
    /// Where it is from: `sketch.ino, wake`.
    pub source: String,
    /// The part that is sent and cannot be seen.
    pub unseen: Option<Unseen>,
}

/// Commands that stand in another file, such as a library's header.
#[derive(Clone, Debug, PartialEq)]
pub struct Unseen {
    /// How many of the visible commands are sent before them.
    pub position: usize,
    /// The name of their table, by which they are found in another file.
    pub table: String,
    /// What they are and where to get them.
    pub what: String,
}
