//! Undoes what `dtc` does to an overlay, in a blob or in source that was decompiled from one.

use super::{NodeId, Payload, Property, ROOT, Tree};
use crate::syntax::place::Fault;

impl Tree {
    /// Moves the `__overlay__` of each fragment onto its target, so that an overlay reads the
    /// same in every notation and later fragments override earlier ones.
    pub fn apply_fragments(&mut self) -> Result<(), Fault> {
        self.restore_labels()?;
        for fragment in self.children(ROOT) {
            let Some(overlay) = self.child(fragment, "__overlay__") else {
                continue;
            };
            let place = self[fragment].place.clone();
            let properties = &self[fragment].properties;
            let path = properties
                .get("target-path")
                .and_then(|path| path.strings().next());
            let target = match (properties.get("target"), path) {
                (
                    Some(Property {
                        value: Payload::Reference(label),
                        ..
                    }),
                    _,
                ) => Some(self.open(&label.clone(), &place)?),
                (Some(phandle), _) => self.follow(phandle),
                (None, Some(path)) => Some(self.open(&String::from(path), &place)?),
                (None, None) => None,
            };
            if let Some(target) = target.filter(|&id| self.lineage(id).all(|id| id != fragment)) {
                self.merge(overlay, target)?;
                self.delete(fragment, &place)?;
            }
        }
        Ok(())
    }

    fn merge(&mut self, from: NodeId, into: NodeId) -> Result<(), Fault> {
        let place = self[from].place.clone();
        for label in std::mem::take(&mut self.nodes[from].labels) {
            self.label(into, &label, &place)?;
        }
        for (name, property) in std::mem::take(&mut self.nodes[from].properties) {
            self.set(into, &name, property)?;
        }
        if let Some(doubt) = self.nodes[from].doubt.take() {
            self.doubt(into, *doubt);
        }
        if let Some(fault) = self.nodes[from].unexpanded.take() {
            self.note_macro(into, *fault);
        }
        for child in self.children(from) {
            let (name, place) = (self[child].name.clone(), self[child].place.clone());
            let twin = self.open_child(into, &name, &place)?;
            self.merge(child, twin)?;
        }
        Ok(())
    }

    /// Puts back the labels that `dtc -@` recorded, and an overlay's references to its base tree.
    fn restore_labels(&mut self) -> Result<(), Fault> {
        let table = |tree: &Tree, name| {
            tree.child(ROOT, name)
                .map(|id| tree[id].properties.clone())
                .unwrap_or_default()
        };
        for (label, path) in table(self, "__symbols__") {
            if let Some(node) = path.strings().next().and_then(|path| self.find(path)) {
                self.label(node, &label, &path.place)?;
            }
        }
        for (label, uses) in table(self, "__fixups__") {
            // Each use is `path:property:offset`.
            for (path, name) in uses
                .strings()
                .filter_map(|text| text.strip_suffix(":0")?.split_once(':'))
            {
                if let Some(node) = self.find(path) {
                    self.set(
                        node,
                        name,
                        Property {
                            value: Payload::Reference(label.clone()),
                            place: uses.place.clone(),
                        },
                    )?;
                }
            }
        }
        Ok(())
    }
}
