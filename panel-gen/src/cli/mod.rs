//! The command line. Results go to stdout and diagnostics to stderr.

mod check;
mod choices;
mod console;
mod diff;
#[cfg(feature = "edit")]
mod edit;
mod generate;
mod import;
mod import_init;
mod lint;
mod list;
mod new;
mod show;
mod solve;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use panel_spec::Error;

const EXAMPLES: &str = "\
Examples:
  panel-gen list
  panel-gen generate TCG104VGLABANN --out-dir out
  panel-gen new mine.ron && panel-gen lint mine.ron
  panel-gen solve TCG104VGLABANN --controller ice40 --source-clock 12MHz
  panel-gen check TCG075VGLDA --modeline '25.175 640 656 752 800 480 490 492 525'

PANEL is a built-in part, a datasheet or board file (.ron), or a folder of them.

Exit status: 0 if all is well; 1 for stale output, a violated limit, no legal timing
or a failed lint; 2 for wrong usage, or input that cannot be read.";

const COMPLETIONS_EXAMPLE: &str = "\
Example:
  panel-gen completions bash > ~/.local/share/bash-completion/completions/panel-gen";

/// C headers, device-tree overlays and Verilog from one LCD datasheet
#[derive(Parser)]
#[command(name = "panel-gen", bin_name = "panel-gen", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

// Only the chosen command has its arguments set up, which shortens every start.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// List or search the built-in panels and controllers
    List(list::Args),
    /// Show a panel's timing and all that its file holds
    Show(show::Args),
    /// Write C headers, overlays, Verilog and other files
    Generate(generate::Args),
    /// Find mistakes in datasheet, board and controller files
    Lint(lint::Args),
    /// Write a short datasheet file to start from
    New(new::Args),
    /// Find the clock settings and porches that suit a panel and a controller
    Solve(solve::Args),
    /// Judge an existing timing against a panel's datasheet
    Check(check::Args),
    /// Turn a PDF, a pasted table or a display's configuration into datasheet files
    Import(import::Args),
    /// Finish a panel beside its datasheet, on a page in the browser
    #[cfg(feature = "edit")]
    Edit(edit::Args),
    /// Say whether one panel will work in place of another
    Diff(diff::Args),
    /// Print the completion script for a shell
    #[command(after_help = COMPLETIONS_EXAMPLE)]
    Completions { shell: clap_complete::Shell },
}

/// How a command that ran to its end turned out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Done,
    /// It has printed a report of what is wrong, and the exit status is 1.
    Finding,
}

/// Runs the command that the process was given.
pub fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::List(args) => list::run(&args),
        Command::Show(args) => show::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Lint(args) => lint::run(&args),
        Command::New(args) => new::run(&args),
        Command::Solve(args) => solve::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Import(args) => import::run(&args),
        #[cfg(feature = "edit")]
        Command::Edit(args) => edit::run(&args),
        Command::Diff(args) => diff::run(&args),
        Command::Completions { shell } => completions(shell),
    };
    ExitCode::from(match outcome {
        Ok(Outcome::Done) => 0,
        Ok(Outcome::Finding) => 1,
        Err(error) => {
            console::report(&error.diagnostics);
            if error.is_finding { 1 } else { 2 }
        }
    })
}

fn completions(shell: clap_complete::Shell) -> Result<Outcome, Error> {
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "panel-gen", &mut script);
    // clap_complete 4.6 spells the hyphen of `panel-gen` in two ways within one bash script, so
    // that no flag would be completed.
    console::print(&String::from_utf8_lossy(&script).replace("panel__subcmd__gen", "panel__gen"))?;
    Ok(Outcome::Done)
}
