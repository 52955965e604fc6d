//! A node of device-tree source, and its layout.

#[derive(Clone)]
pub(crate) struct Node {
    /// What stands before the brace: `name`, `label: name` or `&label`.
    title: String,
    /// The lines of a comment above it.
    comment: Vec<String>,
    properties: Vec<String>,
    children: Vec<Node>,
}

impl Node {
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            comment: Vec::new(),
            properties: Vec::new(),
            children: Vec::new(),
        }
    }

    pub fn comment(self, comment: Vec<String>) -> Self {
        Self { comment, ..self }
    }

    /// Adds properties, each a whole line with its `;`.
    pub fn with(mut self, properties: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.properties
            .extend(properties.into_iter().map(Into::into));
        self
    }

    /// Takes in the properties and the children of a node with the same title, or gives it back.
    pub fn absorb(&mut self, other: Self) -> Option<Self> {
        if other.title != self.title {
            return Some(other);
        }
        for property in other.properties {
            if !self.properties.contains(&property) {
                self.properties.push(property);
            }
        }
        self.children.extend(other.children);
        None
    }

    pub fn enabled(self) -> Self {
        self.with(["status = \"okay\";"])
    }

    /// Lets its children have a `reg` that is a plain number.
    pub fn numbering_children(self) -> Self {
        self.with(["#address-cells = <1>;", "#size-cells = <0>;"])
    }

    pub fn holding(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// Its source, indented with tabs, and with an empty line before each child but a first item.
    pub fn lines(&self) -> Vec<String> {
        let mut body = self.properties.clone();
        for child in &self.children {
            if !body.is_empty() {
                body.push(String::new());
            }
            body.extend(child.lines());
        }
        let mut lines: Vec<String> = Vec::new();
        if !self.comment.is_empty() {
            lines.push("/*".to_owned());
            lines.extend(self.comment.iter().map(|line| format!(" * {line}")));
            lines.push(" */".to_owned());
        }
        lines.push(format!("{} {{", self.title));
        let indent = |line: String| {
            if line.is_empty() {
                line
            } else {
                format!("\t{line}")
            }
        };
        lines.extend(body.into_iter().map(indent));
        lines.push("};".to_owned());
        lines
    }
}
