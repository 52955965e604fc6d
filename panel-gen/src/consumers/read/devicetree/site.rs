//! A timing's surroundings in the tree, by which its driver is recognised.

use panel_import::syntax::devicetree::{Node, NodeId, ROOT, Tree};

pub(crate) struct Site<'a> {
    pub tree: &'a Tree,
    /// The node with the figures.
    pub timing: &'a Node,
    /// The panel or display controller that the timing belongs to.
    pub holder: &'a Node,
    pub holder_id: NodeId,
    /// The holder's ancestors, then the nodes that its ports lead to with theirs. Never the root.
    pub upstream: Vec<&'a Node>,
    /// What the user says the display controller is, for an overlay that does not.
    pub controller: Option<&'a str>,
}

/// No panel has more ports, nor a port more endpoints.
const MAX_PORTS: usize = 8;

impl<'a> Site<'a> {
    pub fn new(
        tree: &'a Tree,
        timing: NodeId,
        holder: NodeId,
        controller: Option<&'a str>,
    ) -> Self {
        let endpoints = ports(tree, holder)
            .into_iter()
            .flat_map(|port| tree.children(port).into_iter().take(MAX_PORTS));
        let remotes = endpoints
            .filter_map(|endpoint| tree.follow(tree[endpoint].properties.get("remote-endpoint")?));
        let upstream = tree
            .lineage(holder)
            .skip(1)
            .chain(remotes.flat_map(|remote| tree.lineage(remote)))
            .filter(|&id| id != ROOT);
        Self {
            tree,
            timing: &tree[timing],
            holder: &tree[holder],
            holder_id: holder,
            upstream: upstream.map(|id| &tree[id]).collect(),
            controller,
        }
    }

    pub fn child(&self, name: &str) -> Option<&'a Node> {
        Some(&self.tree[self.tree.child(self.holder_id, name)?])
    }

    pub fn ports(&self) -> impl Iterator<Item = &'a Node> {
        let ports = ports(self.tree, self.holder_id);
        ports.into_iter().map(|id| &self.tree[id])
    }

    /// The holder, then the nodes upstream of it.
    pub fn chain(&self) -> impl Iterator<Item = &'a Node> {
        std::iter::once(self.holder).chain(self.upstream.iter().copied())
    }

    pub fn holder_is(&self, compatibles: &[&str]) -> bool {
        self.holder
            .is_compatible(|name| compatibles.contains(&name))
    }

    pub fn holder_has(&self, properties: &[&str]) -> bool {
        properties.iter().any(|name| self.holder.has(name))
    }

    pub fn is_fed_by(&self, compatibles: &[&str]) -> bool {
        let is_one = |node: &&Node| node.is_compatible(|name| compatibles.contains(&name));
        self.upstream.iter().any(is_one)
    }

    pub fn is_zephyr(&self) -> bool {
        self.timing
            .is_compatible(|name| name == "zephyr,panel-timing")
    }

    /// Whether this is Zephyr's timing for a controller. An overlay seldom repeats the compatible;
    /// then a property that only that controller's binding has will do, or the user's word.
    pub fn is_zephyr_for(&self, compatible: &str, own_properties: &[&str]) -> bool {
        let is_implied = self.holder_has(own_properties) || self.controller == Some(compatible);
        self.is_zephyr()
            && (self.holder_is(&[compatible]) || (!self.holder.has("compatible") && is_implied))
    }
}

fn ports(tree: &Tree, holder: NodeId) -> Vec<NodeId> {
    let group = tree.child(holder, "ports").unwrap_or(holder);
    let children = tree.children(group).into_iter();
    let ports = children.filter(|&id| tree[id].base_name() == "port");
    ports.take(MAX_PORTS).collect()
}
