//! Reads a flattened device tree: a `.dtb` or `.dtbo`.

use super::tree::{MAX_NAME, NodeId, Payload, Property, ROOT, Tree};
use crate::syntax::place::{Fault, Place};

pub const MAGIC: [u8; 4] = [0xd0, 0x0d, 0xfe, 0xed];

const HEADER_SIZE: usize = 40;
const BEGIN_NODE: usize = 1;
const END_NODE: usize = 2;
const PROPERTY: usize = 3;
const NOP: usize = 4;
const END: usize = 9;

pub fn read(bytes: &[u8], place: &Place) -> Result<Tree, Fault> {
    let mut blob = Blob {
        bytes,
        at: 0,
        place,
    };
    let strings = blob.header()?;
    blob.structure(strings)
}

struct Blob<'a> {
    bytes: &'a [u8],
    at: usize,
    place: &'a Place,
}

impl<'a> Blob<'a> {
    fn damaged(&self, cause: String) -> Fault {
        let fault = self.place.fault(format!("the blob is damaged: {cause}"));
        fault.hint("copy it again in binary mode, or check its source instead")
    }

    /// The next bytes. What follows them is aligned to 4.
    fn take(&mut self, length: usize) -> Result<&'a [u8], Fault> {
        let taken = self
            .bytes
            .get(self.at..)
            .and_then(|rest| rest.get(..length));
        let taken = taken.ok_or_else(|| {
            self.damaged(format!("the item at byte {} runs past the end", self.at))
        })?;
        self.at += length.next_multiple_of(4);
        Ok(taken)
    }

    fn word(&mut self) -> Result<usize, Fault> {
        Ok(self
            .take(4)?
            .iter()
            .fold(0, |word, &byte| word << 8 | usize::from(byte)))
    }

    fn name(&self, bytes: &'a [u8], start: usize) -> Result<&'a str, Fault> {
        let rest = bytes.get(start..).unwrap_or_default();
        let length = rest.iter().take(MAX_NAME + 1).position(|&byte| byte == 0);
        let name = length
            .map(|length| &rest[..length])
            .filter(|name| name.iter().all(u8::is_ascii_graphic));
        name.and_then(|name| std::str::from_utf8(name).ok())
            .ok_or_else(|| self.damaged(format!("the item at byte {} has no valid name", self.at)))
    }

    /// Narrows `self` to the structure block, and returns the strings block.
    fn header(&mut self) -> Result<&'a [u8], Fault> {
        let length = self.bytes.len();
        if length < HEADER_SIZE {
            return Err(self.damaged(format!(
                "it is cut off within its header, after {length} bytes"
            )));
        }
        let mut fields = [0; HEADER_SIZE / 4];
        for field in &mut fields {
            *field = self.word()?;
        }
        let [
            _,
            size,
            structure,
            strings,
            _,
            version,
            compatible_version,
            _,
            strings_size,
            structure_size,
        ] = fields;
        if size > length {
            return Err(self.damaged(format!("it is cut off after {length} of its {size} bytes")));
        }
        if version < 16 || compatible_version > 17 {
            return Err(self.place.fault(format!(
                "the blob has format version {version}, where 16 and 17 can be read"
            )));
        }
        let block = |name: &str, start: usize, length: usize| {
            let block = self.bytes[..size]
                .get(start..)
                .and_then(|rest| rest.get(..length));
            block.ok_or_else(|| self.damaged(format!("its {name} block lies outside the file")))
        };
        // Version 16 does not give the structure's size.
        let structure_size = if version == 16 {
            size.saturating_sub(structure)
        } else {
            structure_size
        };
        let end = block("structure", structure, structure_size)?.len() + structure;
        let strings = block("strings", strings, strings_size)?;
        (self.bytes, self.at) = (&self.bytes[..end], structure);
        Ok(strings)
    }

    fn structure(&mut self, strings: &'a [u8]) -> Result<Tree, Fault> {
        let mut tree = Tree::new(self.place);
        let mut open: Option<NodeId> = None;
        let mut finished = false;
        loop {
            let at = self.at;
            match (self.word()?, open) {
                (NOP, _) => {}
                (END, None) if finished => return Ok(tree),
                (BEGIN_NODE, _) if !finished => {
                    let name = self.name(self.bytes, self.at)?;
                    self.take(name.len() + 1)?;
                    open =
                        Some(open.map_or(Ok(ROOT), |parent| {
                            tree.open_child(parent, name, self.place)
                        })?);
                }
                (END_NODE, Some(node)) => {
                    open = tree[node].parent;
                    finished = open.is_none();
                }
                (PROPERTY, Some(node)) => {
                    let (length, name) = (self.word()?, self.word()?);
                    let name = self.name(strings, name)?;
                    let value = Payload::Bytes(self.take(length)?.to_vec());
                    tree.set(
                        node,
                        name,
                        Property {
                            value,
                            place: self.place.clone(),
                        },
                    )?;
                }
                (tag, _) => {
                    return Err(
                        self.damaged(format!("the tag {tag:#x} at byte {at} is out of place"))
                    );
                }
            }
        }
    }
}
