//! Builds the tree from preprocessed tokens. The top level is read like the root's body, so a
//! node that was pasted out of a board file can be read alone. Such a fragment may have prose or
//! dots between its lines, and braces that do not match.

use super::value::{self, Vocabulary};
use crate::syntax::cpp::{Files, Gap, Kind, Token, Unit};
use crate::syntax::devicetree::tree::{NodeId, Payload, Property, ROOT, Tree};
use crate::syntax::place::{Fault, Place, excerpt};

/// A text with more lines that make no sense is not a device tree.
const MAX_SKIPPED_LINES: usize = 100;

pub(super) fn tree(
    unit: &Unit,
    vocabulary: Vocabulary,
    warnings: &mut Vec<Fault>,
) -> Result<Tree, Fault> {
    let mut parser = Parser {
        unit,
        vocabulary,
        files: &unit.files,
        at: 0,
        tree: Tree::new(&unit.start),
        open: Vec::new(),
    };
    let mut skipped = 0;
    while parser.at < unit.tokens.len() {
        let start = parser.at;
        let Err(fault) = parser.statement() else {
            continue;
        };
        // Keeping every branch of a condition can break the syntax. Then blame the condition.
        let fault = unit.doubt(start..parser.at + 1).unwrap_or(fault);
        skipped += 1;
        match parser.skip_line(start) {
            Some(warning) if skipped <= MAX_SKIPPED_LINES => warnings.push(warning),
            _ => return Err(fault),
        }
    }
    if let Some((_, place)) = parser.open.pop() {
        if let Some(doubt) = unit.doubt(0..parser.at) {
            return Err(doubt);
        }
        let fault = place.fault("the file ends before this node's `};`");
        warnings.push(fault.hint("what the open nodes set further on is not counted"));
    }
    Ok(parser.tree)
}

struct Parser<'a> {
    unit: &'a Unit,
    files: &'a Files,
    vocabulary: Vocabulary,
    at: usize,
    tree: Tree,
    /// The nodes whose `{` has been read, innermost last.
    open: Vec<(NodeId, Place)>,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a [Token] {
        &self.unit.tokens[self.at..]
    }

    fn peek(&self, ahead: usize) -> &'a str {
        self.rest()
            .get(ahead)
            .map_or("", |&token| self.files.text(token))
    }

    fn eat(&mut self, text: &str) -> bool {
        let seen = self.peek(0) == text;
        self.at += usize::from(seen);
        seen
    }

    fn expected(&self, what: &str) -> Fault {
        let token = self.unit.tokens[self.at.min(self.unit.tokens.len() - 1)];
        let found = match self.peek(0) {
            "" => "the end of the file".to_owned(),
            text => format!("`{}`", excerpt(text)),
        };
        self.files.fault(
            token,
            format!("expected {what} in device-tree source, found {found}"),
        )
    }

    fn expect(&mut self, text: &str) -> Result<(), Fault> {
        if self.eat(text) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{text}`")))
        }
    }

    fn node(&self) -> NodeId {
        self.open.last().map_or(ROOT, |&(id, _)| id)
    }

    /// The place of the tokens read since `start`.
    fn since(&self, start: usize) -> Place {
        self.files
            .place(self.unit.tokens[start], self.unit.tokens[self.at - 1])
    }

    /// Passes over the line at `start`, unless it may open or close a node or set what a driver
    /// reads.
    fn skip_line(&mut self, start: usize) -> Option<Fault> {
        let rest = &self.unit.tokens[start..];
        let on_line = |token: &&Token| token.gap != Gap::Line;
        let line = &rest[..1 + rest[1..].iter().take_while(on_line).count()];
        let text = self.files.join(line);
        let is_surplus = self.open.is_empty() && text.chars().all(|c| "}; ".contains(c));
        let mut words = text.split(|c: char| !c.is_alphanumeric() && !"-_,".contains(c));
        if !is_surplus && (text.contains(['{', '}']) || words.any(self.vocabulary.is_needed)) {
            return None;
        }
        self.at = start + line.len();
        let message = format!("`{}` is not understood, and is passed over", excerpt(&text));
        Some(self.since(start).fault(message))
    }

    fn statement(&mut self) -> Result<(), Fault> {
        let mut labels = Vec::new();
        while self.peek(1) == ":" || self.peek(0) == "/omit-if-no-ref/" {
            if !self.eat("/omit-if-no-ref/") {
                labels.push(self.peek(0));
                self.at += 2;
            }
        }
        let start = self.at;
        match self.peek(0) {
            "/dts-v1/" | "/plugin/" | "/memreserve/" | ";" => self.until_semicolon().map(drop),
            "/delete-node/" => self.delete_node(),
            "/delete-property/" => self.delete_property(),
            "}" if !self.open.is_empty() => {
                self.at += 1;
                self.open.pop();
                Ok(())
            }
            "/" if self.open.is_empty() => {
                self.at += 1;
                self.enter(ROOT, &labels, start)
            }
            "&" => {
                let target = self.reference()?;
                if self.eat(";") {
                    return Ok(());
                }
                if self.peek(0) == "(" {
                    return Err(self.files.unknown_macro(self.unit.tokens[self.at - 1]));
                }
                let id = self.tree.open(&target, &self.since(start))?;
                self.enter(id, &labels, start)
            }
            _ => self.named(&labels),
        }
    }

    /// A child node, a property, or a macro that stands for some.
    fn named(&mut self, labels: &[&str]) -> Result<(), Fault> {
        let start = self.at;
        let name = self.name()?;
        let place = self.since(start);
        let first = self.unit.tokens[start];
        let is_word = self.at == start + 1 && first.kind == Kind::Name;
        let is_macro =
            is_word && (self.peek(0) == "(" || !name.contains(|c: char| c.is_ascii_lowercase()));
        let value = match self.peek(0) {
            "{" => {
                let id = self.tree.open_child(self.node(), &name, &place)?;
                return self.enter(id, labels, start);
            }
            "=" => {
                self.at += 1;
                match self.until_semicolon()? {
                    [] => return Err(place.fault("this property has `=` but no value")),
                    tokens => value::evaluate(self.files, tokens, self.vocabulary),
                }
            }
            next if is_macro => {
                if next == "(" {
                    self.at += self.files.closing(self.rest())? + 1;
                }
                let fault = self.files.unknown_macro(first);
                if matches!(self.peek(0), ":" | "{" | "=") {
                    return Err(fault);
                }
                self.tree.note_macro(self.node(), fault);
                return Ok(());
            }
            ";" => {
                self.at += 1;
                Payload::Bytes(Vec::new())
            }
            _ => return Err(self.expected("`=`, `;` or `{`")),
        };
        let value = self
            .unit
            .doubt(start..self.at)
            .map_or(value, |fault| Payload::Unknown(Box::new(fault)));
        self.tree.set(self.node(), &name, Property { value, place })
    }

    fn name(&mut self) -> Result<String, Fault> {
        self.eat("\\");
        let is_part = |&(index, &token): &(usize, &Token)| {
            let symbol = matches!(
                self.files.text(token),
                "," | "." | "+" | "*" | "#" | "?" | "@" | "-"
            );
            (index == 0 || token.gap == Gap::None)
                && (symbol || matches!(token.kind, Kind::Name | Kind::Number))
        };
        let tokens = &self.rest()[..self.rest().iter().enumerate().take_while(is_part).count()];
        if tokens.is_empty() {
            return Err(self.expected("a node or a property"));
        }
        self.at += tokens.len();
        Ok(self.files.join(tokens))
    }

    fn reference(&mut self) -> Result<String, Fault> {
        let (target, length) = value::reference(self.files, self.rest())
            .ok_or_else(|| self.expected("`&label` or `&{/path}`"))?;
        self.at += length;
        Ok(target)
    }

    fn enter(&mut self, id: NodeId, labels: &[&str], start: usize) -> Result<(), Fault> {
        let place = self.since(start);
        self.expect("{")?;
        labels
            .iter()
            .try_for_each(|label| self.tree.label(id, label, &place))?;
        self.open.push((id, place));
        Ok(())
    }

    /// Reads past the next `;`. A second statement on the way means that one is missing.
    fn until_semicolon(&mut self) -> Result<&'a [Token], Fault> {
        let start = self.at;
        while !self.eat(";") {
            self.at += match self.peek(0) {
                "(" => self.files.closing(self.rest())? + 1,
                "&" if self.peek(1) == "{" => self.reference().map(|_| 0)?,
                "" | "=" | "{" | "}" => return Err(self.expected("`;`")),
                _ => 1,
            };
        }
        Ok(&self.unit.tokens[start..self.at - 1])
    }

    fn delete_node(&mut self) -> Result<(), Fault> {
        let start = self.at;
        self.at += 1;
        let id = if self.peek(0) == "&" {
            self.reference().map(|target| self.tree.find(&target))?
        } else {
            self.name()
                .map(|name| self.tree.child(self.node(), &name))?
        };
        match (id, self.unit.doubt(start..self.at)) {
            (Some(id), Some(fault)) => self.tree.doubt(id, fault),
            (Some(id), None) => self.tree.delete(id, &self.since(start))?,
            (None, _) => {}
        }
        self.expect(";")
    }

    fn delete_property(&mut self) -> Result<(), Fault> {
        let start = self.at;
        self.at += 1;
        let (name, id) = (self.name()?, self.node());
        match self.unit.doubt(start..self.at) {
            Some(fault) => {
                self.tree.set(
                    id,
                    &name,
                    Property {
                        value: Payload::Unknown(Box::new(fault)),
                        place: self.since(start),
                    },
                )?;
            }
            None => self.tree.unset(id, &name),
        }
        self.expect(";")
    }
}
