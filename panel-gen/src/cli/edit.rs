//! `panel-gen edit`.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use panel_spec::{Diagnostic, Error};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::{Outcome, console};
use crate::edit::{Editor, Server};

const EXAMPLES: &str = "\
Examples:
  panel-gen edit module.pdf vendor-init.txt
  panel-gen edit my043.ron my043.pdf
  panel-gen edit board.ron --port 8043 --no-open";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// What `import` takes, or a panel or board file with the PDF to show beside it
    #[arg(required = true)]
    file: Vec<PathBuf>,
    /// The only folder that is written to [default: that of the panel or board file, or else the
    /// current one]
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Listen on this port of 127.0.0.1 [default: a free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and start no browser
    #[arg(long)]
    no_open: bool,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    console::tell_a_person(
        "Reading the files. Tables that are pictures take some seconds a page.\n",
    );
    let editor = Editor::open(&args.file, args.out_dir.as_deref()).map_err(|error| error.0)?;
    let server = Server::start(editor, args.port.unwrap_or(0)).map_err(|error| error.0)?;
    let is_stopped = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        // Without the handler the signal still ends the process, and a save is atomic.
        let _ = signal_hook::flag::register(signal, Arc::clone(&is_stopped));
    }
    console::print(&format!("{}\n", server.url()))?;
    if !args.no_open {
        open_browser(&server.url());
    }
    console::tell_a_person("Open that address if no browser shows it. Ctrl-C stops the page.\n");
    while !is_stopped.load(Ordering::Relaxed) {
        thread::sleep(Duration::from_millis(100));
    }
    let editor = server.editor();
    let unsaved = editor.unsaved().into_iter();
    let lost = unsaved
        .map(|it| Diagnostic::warning(format!("the changes to {} were not saved", it.display())));
    console::report(&lost.collect::<Vec<_>>());
    // The lock is kept until the process ends, so that no save starts now.
    std::mem::forget(editor);
    Ok(Outcome::Done)
}

/// The address has been printed, so it is no error if there is no browser.
fn open_browser(url: &str) {
    let has_desktop = ["DISPLAY", "WAYLAND_DISPLAY"]
        .iter()
        .any(|it| env::var_os(it).is_some());
    let program = match env::var_os("BROWSER") {
        Some(browser) => browser,
        None if cfg!(windows) => "explorer".into(),
        None if cfg!(target_os = "macos") => "open".into(),
        None if has_desktop => "xdg-open".into(),
        None => return,
    };
    let mut command = Command::new(program);
    command
        .arg(url)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    // Ctrl-C is not for the browser.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    thread::spawn(move || command.status());
}
