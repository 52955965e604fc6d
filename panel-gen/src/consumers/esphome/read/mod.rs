//! The RGB and DSI displays of an ESPHome configuration.
//!
//! ESPHome leaves ESP-IDF's flags at 0, except that `pclk_inverted` is `pclk_active_neg`.

mod board;
mod component;
mod configuration;
mod dsi;
mod expander;
mod models;
mod sequence;

use panel_core::hal::Flags;
use panel_import::display::notation::named_figures;
use panel_import::display::{Displays, FoundDisplay, MAX_DISPLAYS, Notation, Signal, too_many};
use panel_import::readers::{Format, Sign};
use panel_import::syntax::place::{Place, excerpt};
use panel_import::syntax::yaml;
use panel_import::vendor::{Selection, Sequence};
use panel_import::{Content, Options};
use panel_spec::Diagnostic;

use self::component::{Component, FIGURES, INVERTED};
use self::configuration::{Configuration, EXPAND_IT};

const PLATFORMS: [&str; 4] = ["mipi_rgb", "mipi_dsi", "rpi_dpi_rgb", "st7701s"];

pub(crate) const FORMAT: Format =
    Format::of_displays("ESPHome's YAML", Sign::Keywords, recognises, read);

fn recognises(content: &Content) -> bool {
    let mut values = content.text().split("platform:").skip(1);
    values.any(|value| {
        let value = value.trim_start_matches([' ', '\t', '"', '\'']);
        PLATFORMS.iter().any(|platform| value.starts_with(platform))
    })
}

fn read(content: &Content, options: &Options) -> Result<Displays, Diagnostic> {
    let source = content.decoded()?;
    let maps = yaml::maps(&source)?;
    let document = Configuration::new(&source, maps.last().map(AsRef::as_ref));
    let mut displays = Vec::new();
    for map in &maps {
        let platform = map.own("platform").and_then(|platform| platform.text());
        let Some(platform) = platform.filter(|platform| PLATFORMS.contains(platform)) else {
            continue;
        };
        let place = document.place(map);
        if displays.len() == MAX_DISPLAYS {
            return Err(too_many(&place).into());
        }
        let id = map.own("id").and_then(|id| document.text(id).ok());
        let display = Component {
            document: &document,
            map,
            platform,
        };
        let timing = display.timing(options);
        let name = id.map_or(platform.to_owned(), |id| excerpt(&id));
        displays.push(FoundDisplay {
            init: display.init(&content.file_name()),
            host: display.host(),
            ..FoundDisplay::new(name, place, notation(display.is_dsi()), timing)
        });
    }
    if displays.is_empty() {
        let message = format!(
            "no timing found: no display has the platform {}",
            PLATFORMS.join(", ")
        );
        return Err(Place::File(content.name().into())
            .fault(message)
            .hint(EXPAND_IT)
            .into());
    }
    Ok(Displays::new(displays, &[])?)
}

/// The commands that a configuration or a file of models lists, without those that ESPHome adds.
/// `None` for any other file.
pub(crate) fn listed_sequence(
    content: &Content,
    selection: &Selection,
) -> Option<Result<Sequence, Diagnostic>> {
    let starts_a_line = |start: &str| {
        let mut lines = content.text().lines();
        lines.any(|line| line.trim_start_matches([' ', '-']).starts_with(start))
    };
    let lists = if starts_a_line("initsequence=")
        || (content.has_extension(&["py"])
            && !content.text().contains("DotClock")
            && !content.text().contains("hsync_idle_low"))
    {
        models::lists
    } else if content.has_extension(&["yaml", "yml"]) || starts_a_line("init_sequence:") {
        sequence::lists
    } else {
        return None;
    };
    let read = || {
        sequence::chosen(
            lists(&content.decoded()?, selection)?,
            selection,
            &content.name(),
        )
    };
    Some(read())
}

fn notation(is_dsi: bool) -> Notation {
    let mut notation = Notation::new("ESPHome", |timing| {
        let mut settings = named_figures(FIGURES, timing, |key, value| match key {
            "pclk_frequency" => {
                let megahertz = panel_spec::cell::Decimal::from_scaled(value.into(), -6);
                format!("{key}: {megahertz}MHz")
            }
            _ => format!("{key}: {value}"),
        });
        let edge = timing
            .levels
            .as_flags(Flags::ESP_IDF)
            .find(|(signal, _)| *signal == Signal::ClockEdge);
        settings.extend(edge.map(|(_, is_set)| format!("{INVERTED}: {is_set}")));
        settings.extend(dsi::settings(timing));
        settings
    });
    notation.limits = notation.limits.filter(|_| !is_dsi);
    notation
}
