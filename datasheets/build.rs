//! Lists every `<folder>/<name>.ron`, so that adding a panel, board, controller or chip is adding
//! one file.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// The folders that have a list of their own. Every other holds one vendor's panels.
const LISTS: [(&str, &str); 4] = [
    ("boards", "boards.rs"),
    ("boards/panels", "board_panels.rs"),
    ("chips", "chips.rs"),
    ("controllers", "controllers.rs"),
];

fn entries(folder: &str) -> io::Result<Vec<String>> {
    fs::read_dir(folder)?
        .map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned()))
        .collect()
}

/// Writes the files of some folders as a slice of `File`s, sorted by name.
fn write_list(folders: &[&str], out: &Path) -> io::Result<()> {
    let mut list: Vec<String> = Vec::new();
    for folder in folders {
        for file in entries(folder)? {
            let Some(name) = file.strip_suffix(".ron") else {
                continue;
            };
            let path = format!("{folder}/{file}");
            list.push(format!(
                "File {{ name: {name:?}, path: {path:?}, \
                 text: include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?})) }}"
            ));
        }
    }
    list.sort();
    fs::write(out, format!("&[{}]", list.join(",\n")))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=.");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for (folder, list) in LISTS {
        write_list(&[folder], &out.join(list))?;
    }
    let all = entries(".")?;
    let is_vendor =
        |name: &&str| Path::new(name).is_dir() && LISTS.iter().all(|(folder, _)| folder != name);
    let vendors: Vec<&str> = all.iter().map(String::as_str).filter(is_vendor).collect();
    Ok(write_list(&vendors, &out.join("panels.rs"))?)
}
