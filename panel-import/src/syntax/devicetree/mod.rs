//! Device trees, from source or a blob.

pub mod blob;
pub mod source;
mod tree;

pub use self::tree::{MAX_NAME, Node, NodeId, Payload, Property, ROOT, Tree};
