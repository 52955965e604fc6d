//! A board file's `device_tree` block: where the panel joins the board's own tree.
//! `docs/linux.md` describes every field.

use serde::Deserialize;

use super::Frequency;

/// A name in here is a label of the board's tree, without its `&`, unless its field says otherwise.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(default, deny_unknown_fields)]
pub struct DeviceTree {
    /// The display controller: a label or a `/node/path`.
    pub attach: Option<String>,
    /// The controller's output, where that is not plain `port`.
    pub port: Option<String>,
    /// Where the even pixels of a dual-link LVDS panel come from.
    pub even_link: Option<Link>,
    /// A panel that the tree already has, to be overridden in place: a label or a path.
    pub replace: Option<String>,
    /// The controller's pins.
    pub pinctrl: Pinctrl,
    /// The regulator that feeds the panel.
    pub supply: Option<String>,
    pub enable_gpio: Option<Gpio>,
    pub backlight: Option<PwmBacklight>,
    /// Other nodes to enable, by label or path.
    pub enable: Vec<String>,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct Link {
    /// Left out, it is the same controller as for the odd pixels.
    pub attach: Option<String>,
    pub port: Option<String>,
}

/// The pin groups of each state.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(default, deny_unknown_fields)]
pub struct Pinctrl {
    pub default: Vec<String>,
    pub sleep: Vec<String>,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct Gpio {
    pub controller: String,
    /// Only for a controller whose specifiers have three cells.
    pub bank: Option<u32>,
    pub line: u32,
    #[serde(default)]
    pub active_low: bool,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "generator", derive(serde::Serialize))]
#[serde(deny_unknown_fields)]
pub struct PwmBacklight {
    /// A label, or `label/child` for a PWM that has none of its own.
    pub pwm: String,
    #[serde(default)]
    pub channel: u32,
    #[serde(rename(serialize = "frequency_hz"), serialize_with = "hertz")]
    pub frequency: Frequency<0>,
    #[serde(default)]
    pub inverted: bool,
    /// The PWM's `#pwm-cells`, if that is not 3.
    pub pwm_cells: Option<u8>,
    /// The PWM's pins.
    #[serde(default)]
    pub pinctrl: Pinctrl,
    pub supply: Option<String>,
    pub enable_gpio: Option<Gpio>,
    /// A backlight that the tree already has, to be overridden in place.
    pub replace: Option<String>,
}

#[cfg(feature = "generator")]
fn hertz<S: serde::Serializer>(frequency: &Frequency<0>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_u32(frequency.0)
}

/// A port of a controller: `port`, `port@4` or `ports/port@1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Port {
    /// Whether it is inside a `ports` node.
    pub grouped: bool,
    pub number: Option<u32>,
}

impl Port {
    pub fn parse(text: &str) -> Option<Self> {
        let name = text.strip_prefix("ports/");
        let number = match name.unwrap_or(text).strip_prefix("port")? {
            "" => None,
            address => Some(
                u32::from_str_radix(address.strip_prefix('@')?, 16)
                    .ok()
                    .filter(|n| format!("@{n:x}") == address)?,
            ),
        };
        Some(Self {
            grouped: name.is_some(),
            number,
        })
    }
}

fn is_label(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

fn is_node_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || ",._+-".contains(c))
}

fn is_path(text: &str) -> bool {
    let is_step = |step: &str| step.splitn(2, '@').all(is_node_name);
    text.strip_prefix('/')
        .is_some_and(|path| path.split('/').all(is_step))
}

/// What a field may hold.
struct Form {
    fits: fn(&str) -> bool,
    name: &'static str,
    hint: &'static str,
}

const LABEL: Form = Form {
    fits: is_label,
    name: "a label",
    hint: "a label has letters, digits and `_`, and is written without its `&`",
};
const NODE: Form = Form {
    fits: |text| is_label(text) || is_path(text),
    name: "a label or a path",
    hint: "write a label without its `&`, such as ltdc, or a whole path, such as /soc/lcd@1000",
};
const PORT: Form = Form {
    fits: |text| Port::parse(text).is_some(),
    name: "a port",
    hint: "write port, port@4 or ports/port@1",
};
const PWM: Form = Form {
    fits: |text| {
        text.split_once('/')
            .map_or(is_label(text), |(label, child)| {
                is_label(label) && is_node_name(child)
            })
    },
    name: "a PWM",
    hint: "write a label without its `&`, such as pwm1, or a label and its child, such as \
           timers2/pwm",
};

/// Something that is wrong with the block.
pub struct Mistake {
    /// The fields that lead to it.
    pub path: Vec<&'static str>,
    pub message: String,
    pub hint: String,
}

#[derive(Default)]
struct Mistakes(Vec<Mistake>);

impl Mistakes {
    fn add(&mut self, path: &[&'static str], message: impl Into<String>, hint: &str) {
        self.0.push(Mistake {
            path: path.to_vec(),
            message: message.into(),
            hint: hint.to_owned(),
        });
    }

    fn names<'a>(
        &mut self,
        path: &[&'static str],
        names: impl IntoIterator<Item = &'a String>,
        form: &Form,
    ) {
        for name in names.into_iter().filter(|name| !(form.fits)(name)).take(8) {
            self.add(path, format!("`{name}` is not {}", form.name), form.hint);
        }
    }

    /// The fields that the panel and its backlight both have.
    fn wiring(
        &mut self,
        block: &[&'static str],
        pins: &Pinctrl,
        supply: &Option<String>,
        gpio: &Option<Gpio>,
    ) {
        let at = |fields: &[&'static str]| [block, fields].concat();
        self.names(&at(&["pinctrl", "default"]), &pins.default, &LABEL);
        self.names(&at(&["pinctrl", "sleep"]), &pins.sleep, &LABEL);
        if pins.default.is_empty() && !pins.sleep.is_empty() {
            self.add(
                &at(&["pinctrl", "sleep"]),
                "there is a sleep state but no default one",
                "add `default`",
            );
        }
        self.names(&at(&["supply"]), supply, &LABEL);
        self.names(
            &at(&["enable_gpio", "controller"]),
            gpio.iter().map(|gpio| &gpio.controller),
            &LABEL,
        );
    }

    fn backlight(&mut self, backlight: &PwmBacklight) {
        self.names(&["backlight", "pwm"], [&backlight.pwm], &PWM);
        self.names(&["backlight", "replace"], &backlight.replace, &LABEL);
        self.wiring(
            &["backlight"],
            &backlight.pinctrl,
            &backlight.supply,
            &backlight.enable_gpio,
        );
        if !(1..=10_000_000).contains(&backlight.frequency.0) {
            self.add(
                &["backlight", "frequency"],
                "a dimming frequency is from 1 Hz to 10 MHz",
                "check the unit",
            );
        }
        match backlight.pwm_cells {
            Some(2) if backlight.inverted => self.add(
                &["backlight", "inverted"],
                "a PWM with two cells cannot be inverted",
                "the polarity is the third cell",
            ),
            None | Some(2 | 3) => {}
            Some(_) => self.add(
                &["backlight", "pwm_cells"],
                "`pwm_cells` is 2 or 3",
                "copy the PWM's `#pwm-cells`",
            ),
        }
    }
}

impl DeviceTree {
    /// Whether the board ties the panel to any node of its tree.
    pub fn is_given(&self) -> bool {
        let nodes = [&self.attach, &self.replace, &self.supply];
        nodes.iter().any(|node| node.is_some())
            || self.backlight.is_some()
            || self.enable_gpio.is_some()
    }

    /// Whether the odd and the even pixels would come from one port.
    pub fn links_clash(&self) -> bool {
        let port = |port: &Option<String>| Port::parse(port.as_deref().unwrap_or("port"));
        self.even_link.as_ref().is_some_and(|link| {
            (link.attach.is_none() || link.attach == self.attach)
                && port(&link.port) == port(&self.port)
        })
    }

    /// Everything that is wrong with the block itself.
    pub fn mistakes(&self) -> Vec<Mistake> {
        let mut found = Mistakes::default();
        found.names(&["attach"], &self.attach, &NODE);
        found.names(&["port"], &self.port, &PORT);
        found.names(&["replace"], &self.replace, &NODE);
        found.names(&["enable"], &self.enable, &NODE);
        found.wiring(&[], &self.pinctrl, &self.supply, &self.enable_gpio);
        self.backlight
            .iter()
            .for_each(|backlight| found.backlight(backlight));
        if let Some(link) = &self.even_link {
            found.names(&["even_link", "attach"], &link.attach, &NODE);
            found.names(&["even_link", "port"], &link.port, &PORT);
            if self.links_clash() {
                found.add(
                    &["even_link"],
                    "both links come from one port",
                    "give it another `attach` or `port`",
                );
            }
        }
        for (field, given) in [
            ("port", self.port.is_some()),
            ("even_link", self.even_link.is_some()),
        ] {
            if given && self.replace.is_some() {
                found.add(
                    &[field],
                    format!("`{field}` has no use beside `replace`"),
                    "a replaced panel keeps its link to the controller; remove one of the two",
                );
            }
        }
        found.0
    }
}
