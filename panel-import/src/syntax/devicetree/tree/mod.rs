//! A device tree, as built from either source or a blob. Nodes merge as they do in `dtc`.

mod node;
mod overlay;

use std::collections::{BTreeMap, HashMap};

pub use self::node::{Node, Payload, Property};
use crate::syntax::place::{Fault, Place};

const MAX_DEPTH: usize = 64;
pub const MAX_NAME: usize = 256;
/// Bounds time and memory. No board in Linux comes near it.
const MAX_STEPS: usize = 100_000;

pub type NodeId = usize;
pub const ROOT: NodeId = 0;

/// A label that the input uses but does not define, as overlays do, is a child of the root that
/// is named `&label`.
#[derive(Debug)]
pub struct Tree {
    nodes: Vec<Node>,
    labels: HashMap<String, NodeId>,
    phandles: HashMap<u32, NodeId>,
    steps: usize,
}

impl std::ops::Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}

impl Tree {
    pub fn new(place: &Place) -> Self {
        let mut tree = Self {
            nodes: Vec::new(),
            labels: HashMap::new(),
            phandles: HashMap::new(),
            steps: 0,
        };
        tree.push("", None, place);
        tree
    }

    fn push(&mut self, name: &str, parent: Option<NodeId>, place: &Place) -> NodeId {
        self.nodes.push(Node {
            name: name.to_owned(),
            parent,
            place: place.clone(),
            labels: Vec::new(),
            properties: BTreeMap::new(),
            doubt: None,
            unexpanded: None,
            children: BTreeMap::new(),
            deleted: false,
        });
        self.nodes.len() - 1
    }

    fn step(&mut self, name: &str, place: &Place) -> Result<(), Fault> {
        self.steps += 1;
        if name.len() > MAX_NAME {
            return Err(place.fault(format!("a name is longer than {MAX_NAME} bytes")));
        }
        if self.steps > MAX_STEPS {
            return Err(place.fault(format!(
                "the tree has more than {MAX_STEPS} nodes and properties"
            )));
        }
        Ok(())
    }

    /// The node and its ancestors, ending with the root.
    pub fn lineage(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&id| self[id].parent)
    }

    /// In the order in which they were first written.
    pub fn children(&self, id: NodeId) -> Vec<NodeId> {
        let mut children: Vec<NodeId> = self[id]
            .children
            .values()
            .copied()
            .filter(|&id| !self[id].deleted)
            .collect();
        children.sort_unstable();
        children
    }

    pub fn child(&self, id: NodeId, name: &str) -> Option<NodeId> {
        self[id]
            .children
            .get(name)
            .copied()
            .filter(|&child| !self[child].deleted)
    }

    pub fn path(&self, id: NodeId) -> String {
        let mut names: Vec<&str> = self.lineage(id).map(|id| self[id].name.as_str()).collect();
        names.pop();
        names.reverse();
        let path = names.join("/");
        if path.starts_with('&') {
            path
        } else {
            format!("/{path}")
        }
    }

    /// The node that a label or a path names.
    pub fn find(&self, reference: &str) -> Option<NodeId> {
        let (label, path) = reference.split_once('/').unwrap_or((reference, ""));
        let start = if label.is_empty() {
            ROOT
        } else {
            *self.labels.get(label)?
        };
        path.split('/')
            .filter(|name| !name.is_empty())
            .try_fold(start, |id, name| self.child(id, name))
    }

    /// The node that a property points to.
    pub fn follow(&self, property: &Property) -> Option<NodeId> {
        match &property.value {
            Payload::Reference(reference) => self.find(reference),
            _ => self
                .phandles
                .get(&property.cell()?)
                .copied()
                .filter(|&id| !self[id].deleted),
        }
    }

    /// Like [`Self::find`], but adds a node that is defined outside the input.
    pub fn open(&mut self, reference: &str, place: &Place) -> Result<NodeId, Fault> {
        let (label, path) = reference.split_once('/').unwrap_or((reference, ""));
        let mut id = match self.find(label) {
            Some(id) => id,
            None => {
                let id = self.open_child(ROOT, &format!("&{label}"), place)?;
                self.label(id, label, place)?;
                id
            }
        };
        for name in path.split('/').filter(|name| !name.is_empty()) {
            id = self.open_child(id, name, place)?;
        }
        Ok(id)
    }

    /// The child of that name, which is added if there is none.
    pub fn open_child(
        &mut self,
        parent: NodeId,
        name: &str,
        place: &Place,
    ) -> Result<NodeId, Fault> {
        self.step(name, place)?;
        if let Some(&id) = self[parent].children.get(name) {
            if std::mem::take(&mut self.nodes[id].deleted) {
                self.nodes[id].place = place.clone();
            }
            return Ok(id);
        }
        if self.lineage(parent).count() > MAX_DEPTH {
            return Err(place.fault(format!("nodes are nested more than {MAX_DEPTH} deep")));
        }
        let id = self.push(name, Some(parent), place);
        self.nodes[parent].children.insert(name.to_owned(), id);
        Ok(id)
    }

    pub fn label(&mut self, id: NodeId, label: &str, place: &Place) -> Result<(), Fault> {
        self.step(label, place)?;
        if self.labels.insert(label.to_owned(), id) != Some(id) {
            self.nodes[id].labels.push(label.to_owned());
        }
        Ok(())
    }

    pub fn set(&mut self, id: NodeId, name: &str, property: Property) -> Result<(), Fault> {
        self.step(name, &property.place)?;
        if let ("phandle" | "linux,phandle", Some(phandle)) = (name, property.cell()) {
            self.phandles.insert(phandle, id);
        }
        self.nodes[id].properties.insert(name.to_owned(), property);
        Ok(())
    }

    pub fn unset(&mut self, id: NodeId, name: &str) {
        self.nodes[id].properties.remove(name);
    }

    pub fn doubt(&mut self, id: NodeId, fault: Fault) {
        self.nodes[id].doubt = Some(Box::new(fault));
    }

    pub fn note_macro(&mut self, id: NodeId, fault: Fault) {
        self.nodes[id].unexpanded.get_or_insert(Box::new(fault));
    }

    pub fn first_unexpanded(&self) -> Option<&Fault> {
        self.nodes
            .iter()
            .find_map(|node| node.unexpanded.as_deref())
    }

    /// Deletes a node. As in `dtc`, it keeps its rank among its siblings should it come back.
    pub fn delete(&mut self, id: NodeId, place: &Place) -> Result<(), Fault> {
        self.step("", place)?;
        let node = &mut self.nodes[id];
        if node.deleted {
            return Ok(());
        }
        node.deleted = id != ROOT;
        (node.doubt, node.unexpanded) = (None, None);
        node.properties = BTreeMap::new();
        for label in std::mem::take(&mut node.labels) {
            if self.labels.get(&label) == Some(&id) {
                self.labels.remove(&label);
            }
        }
        let children: Vec<NodeId> = self[id].children.values().copied().collect();
        children
            .into_iter()
            .try_for_each(|child| self.delete(child, place))
    }
}
