//! The commands that reach a panel.

use panel_core::InitBus;
use panel_spec::Diagnostic;
use panel_spec::init::InitCommand;

use crate::vendor::{ResetPulse, Sequence};

/// What a source says of the init sequence.
#[derive(Clone, Debug, Default)]
#[allow(
    clippy::large_enum_variant,
    reason = "a file has a few hundred at most"
)]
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

/// Commands that stand in another file, such as a library's header, or that cannot be read.
#[derive(Clone, Debug, Default)]
pub struct Unseen {
    /// How many of the visible commands are sent before them.
    pub position: usize,
    /// The wait that follows them.
    pub wait_ms: u16,
    /// The name of their table in C, by which they are found in another file.
    pub table: Option<String>,
    /// What they are and where to get them, as a clause.
    pub what: String,
    /// Why they cannot be read, if they are in the file.
    pub fault: Option<Diagnostic>,
}

impl FoundInit {
    pub fn sequence(&self) -> Option<&FoundSequence> {
        match self {
            Self::Sent(sequence) => Some(sequence),
            Self::NotStated | Self::NoCommands(_) => None,
        }
    }

    /// The whole sequence, or why `file` does not give one.
    pub fn whole(self, file: &str) -> Result<Sequence, Diagnostic> {
        let Self::Sent(sequence) = self else {
            return Err(Diagnostic::error(format!(
                "no init sequence was found in {file}"
            )));
        };
        match sequence.unseen {
            Some(Unseen { what, fault, .. }) => {
                Err(fault.unwrap_or_else(|| Diagnostic::error(what)))
            }
            None => Ok(sequence.visible),
        }
    }
}

/// A reader calls these in the order in which its consumer acts.
impl FoundSequence {
    pub fn new(source: impl Into<String>, bus: Option<InitBus>) -> Self {
        Self {
            visible: Sequence {
                bus,
                ..Sequence::default()
            },
            source: source.into(),
            unseen: None,
        }
    }

    pub fn pulse_reset(&mut self, low_ms: u16, wait_ms: u16) {
        self.visible.reset = Some(ResetPulse { low_ms, wait_ms });
    }

    pub fn send(&mut self, command: InitCommand) {
        self.visible.commands.push(command);
    }

    pub fn wait(&mut self, ms: u16) {
        let count = self.visible.commands.len();
        let wait = match (&mut self.unseen, self.visible.commands.last_mut()) {
            (Some(unseen), _) if unseen.position == count => &mut unseen.wait_ms,
            (_, Some(last)) => &mut last.delay_ms,
            (_, None) => &mut self.visible.wait_ms,
        };
        *wait = wait.saturating_add(ms);
    }

    pub fn send_all(&mut self, part: Sequence) {
        self.wait(part.wait_ms);
        let own = &mut self.visible;
        own.commands.extend(part.commands);
        own.exit.extend(part.exit);
        own.warnings.extend(part.warnings);
        own.bus = own.bus.or(part.bus);
        own.likely_bus = own.likely_bus.or(part.likely_bus);
        own.reset = own.reset.or(part.reset);
    }

    /// Of two parts that cannot be seen, the later one says from where on the commands count.
    pub fn send_unseen(&mut self, unseen: Unseen) {
        let position = self.visible.commands.len();
        self.unseen = Some(match self.unseen.take() {
            Some(first) => Unseen {
                position,
                table: None,
                ..first
            },
            None => Unseen { position, ..unseen },
        });
    }

    /// Puts commands in the place of those that could not be seen.
    pub fn fill(&mut self, part: Sequence) {
        let Some(unseen) = self.unseen.take() else {
            return;
        };
        let later = self.visible.commands.split_off(unseen.position);
        self.send_all(part);
        self.wait(unseen.wait_ms);
        self.visible.commands.extend(later);
    }

    /// The commands that nothing unseen can undo.
    pub fn last_word(&self) -> &[InitCommand] {
        let start = self.unseen.as_ref().map_or(0, |unseen| unseen.position);
        &self.visible.commands[start..]
    }
}
