//! Lists every `<folder>/<name>.ron`, so that adding a panel, controller or chip is adding one file.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=.");
    let mut panels: Vec<String> = Vec::new();
    let mut controllers: Vec<String> = Vec::new();
    let mut chips: Vec<String> = Vec::new();
    for folder in entries(Path::new("."))?.iter().filter(|path| path.is_dir()) {
        let vendor = folder.file_name().unwrap_or_default().to_string_lossy();
        for file in entries(folder)? {
            if file.extension().is_none_or(|extension| extension != "ron") {
                continue;
            }
            let name = file.file_stem().unwrap_or_default().to_string_lossy();
            let path = format!("{vendor}/{name}.ron");
            let list = match &*vendor {
                "controllers" => &mut controllers,
                "chips" => &mut chips,
                _ => &mut panels,
            };
            list.push(format!(
                "File {{ name: {name:?}, path: {path:?}, \
                 text: include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?})) }}"
            ));
        }
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for (file, mut list) in [
        ("panels.rs", panels),
        ("controllers.rs", controllers),
        ("chips.rs", chips),
    ] {
        list.sort();
        fs::write(out.join(file), format!("&[{}]", list.join(",\n")))?;
    }
    Ok(())
}
