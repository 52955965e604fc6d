//! `panel-gen new`.

use std::path::PathBuf;

use panel_spec::{Error, library, load::controller, names};

use super::{Outcome, console};
use crate::text::shell_word;
use crate::write;

const EXAMPLES: &str = "\
Examples:
  panel-gen new panels/mine.ron
  panel-gen new panels/mine.ron --from AT070TN92
  panel-gen new my-h7a3.ron --from stm32h7-ltdc";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The file to write. One that exists is never overwritten
    file: PathBuf,
    /// Start from a copy of this built-in panel or controller
    #[arg(long, value_name = "NAME")]
    from: Option<String>,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let text = match &args.from {
        Some(name) => built_in(name)?,
        None => {
            let part = names::stem(&args.file.file_stem().unwrap_or_default().to_string_lossy())
                .to_ascii_uppercase();
            include_str!("new.ron").replace(
                "MYPANEL",
                if (1..=64).contains(&part.len()) {
                    &part
                } else {
                    "MYPANEL"
                },
            )
        }
    };
    write::new(&args.file, &text)?;
    let file = shell_word(&args.file.to_string_lossy());
    console::print(&format!(
        "Wrote {file}. Put your datasheet's values in it, then run: panel-gen lint {file}\n"
    ))?;
    Ok(Outcome::Done)
}

fn built_in(name: &str) -> Result<String, Error> {
    let source = library::find(name)
        .map(|sheet| sheet.source)
        .or_else(|no_panel| {
            controller::source(name).map_err(|no_controller| no_panel.and(no_controller))
        })?;
    Ok(source.text.to_string())
}
