//! A crate outside the workspace that uses `panel!`.

use std::env;
use std::sync::atomic::{AtomicU32, Ordering};

use crate::{Run, Sandbox, root};

/// Its `src/main.rs` or `src/lib.rs` is the test's to write.
pub struct Consumer {
    pub folder: Sandbox,
}

impl Default for Consumer {
    fn default() -> Self {
        Self::new()
    }
}

impl Consumer {
    pub fn new() -> Self {
        // All share one target folder, so each needs a name of its own.
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let (folder, root) = (Sandbox::new(), root());
        let manifest = format!(
            "[package]\nname = \"consumer{}\"\nedition = \"2021\"\n[workspace]\n[profile.dev]\ndebug = false\nincremental = false\n\
             [dependencies]\npanel-core.path = {:?}\npanel-macros.path = {:?}\n",
            COUNT.fetch_add(1, Ordering::Relaxed),
            root.join("panel-core"),
            root.join("panel-macros"),
        );
        folder.write("Cargo.toml", manifest).write(
            "Cargo.lock",
            std::fs::read(root.join("Cargo.lock")).unwrap(),
        );
        Self { folder }
    }

    /// Runs `cargo ARGUMENTS` in it, quietly and offline.
    #[track_caller]
    pub fn cargo(&self, arguments: &[&str]) -> Run {
        let mut command = self
            .folder
            .command(env::var_os("CARGO").unwrap_or("cargo".into()));
        command
            .env("CARGO_TARGET_DIR", root().join("target/consumers"))
            .args(["--quiet", "--offline", "--color=never"]);
        Run::of(command.args(arguments))
    }
}
