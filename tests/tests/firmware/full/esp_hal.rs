//! esp-hal's display driver builds only with Espressif's own compiler. Its configuration types are
//! plain Rust, so they are cut out of its source and compiled under their own paths.

use std::fs;
use std::path::Path;

/// The top-level items of a file that start with these words, with their attributes.
fn items(file: &Path, starts: &[&str]) -> String {
    let text = fs::read_to_string(file).unwrap();
    let needs_the_crate =
        |line: &str| line.contains("doc_replace]") || line.contains("derive(defmt::");
    let lines: Vec<&str> = text.lines().filter(|line| !needs_the_crate(line)).collect();
    let item = |start: &&str| {
        let at = lines.iter().position(|line| line.starts_with(start));
        let at = at.unwrap_or_else(|| panic!("{} has no `{start}`", file.display()));
        let attributes = lines[..at]
            .iter()
            .rev()
            .take_while(|line| line.starts_with(['#', '/']))
            .count();
        let length = lines[at..]
            .iter()
            .position(|line| *line == "}" || *line == lines[at] && line.ends_with(';'));
        lines[at - attributes..=at + length.unwrap()].join("\n") + "\n"
    };
    starts.iter().map(item).collect()
}

/// A module `esp_hal`, from the crate's `src` folder.
pub fn types(src: &Path) -> String {
    let from = |file, starts: &[&str]| items(&src.join(file), starts);
    let gpio = from("gpio/mod.rs", &["pub enum Level "]);
    let time = from(
        "time.rs",
        &[
            "type InnerRate ",
            "pub struct Rate(",
            "impl Debug for Rate ",
            "impl Rate ",
        ],
    );
    let lcd_cam = from(
        "lcd_cam/mod.rs",
        &["pub enum BitOrder ", "pub enum ByteOrder "],
    );
    let lcd = from(
        "lcd_cam/lcd/mod.rs",
        &[
            "pub struct ClockMode ",
            "pub enum Polarity ",
            "pub enum Phase ",
            "pub enum DelayMode ",
        ],
    );
    let dpi = from(
        "lcd_cam/lcd/dpi.rs",
        &[
            "pub struct Config ",
            "impl Default for Config ",
            "pub struct Format ",
            "pub struct FrameTiming ",
        ],
    );
    format!(
        "#[allow(dead_code)]
        mod esp_hal {{
            pub mod gpio {{ {gpio} }}
            pub mod time {{
                use core::{{fmt::{{Debug, Formatter, Result as FmtResult}}, time::Duration}};
                {time}
            }}
            pub mod lcd_cam {{
                {lcd_cam}
                pub mod lcd {{
                    {lcd}
                    pub mod dpi {{
                        use crate::esp_hal::{{gpio::*, lcd_cam::lcd::*, lcd_cam::*, time::*}};
                        {dpi}
                    }}
                }}
            }}
        }}"
    )
}
