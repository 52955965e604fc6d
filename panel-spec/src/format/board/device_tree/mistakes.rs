//! What can be wrong with a `device_tree` block, whatever the panel.

use super::{DeviceTree, Gpio, Line, Pinctrl, Port, PwmBacklight, Spi};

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

    fn line(&mut self, path: &[&'static str], line: &Option<Line>) {
        let controller = line.iter().map(|line| &line.controller);
        self.names(&[path, &["controller"]].concat(), controller, &LABEL);
    }

    fn spi(&mut self, spi: &Spi) {
        self.names(&["spi", "attach"], &spi.attach, &NODE);
        self.line(&["spi", "dc_gpio"], &spi.dc_gpio);
        let plain = [
            ("clock_gpio", &spi.clock_gpio),
            ("data_gpio", &spi.data_gpio),
            ("select_gpio", &spi.select_gpio),
        ];
        for (field, line) in plain {
            self.line(&["spi", field], line);
        }
        let has_one_source = match spi.attach {
            Some(_) => plain.iter().all(|(_, line)| line.is_none()),
            None => spi.plain_lines().is_some() && spi.select == 0,
        };
        if !has_one_source {
            self.add(
                &["spi"],
                "`spi` needs either a controller or three lines",
                "give `attach` and its `select`, or else `clock_gpio`, `data_gpio` and `select_gpio`",
            );
        }
        if spi
            .frequency
            .is_some_and(|it| !(1_000..=100_000_000).contains(&it.0))
        {
            let message = "an SPI clock is from 1 kHz to 100 MHz";
            self.add(&["spi", "frequency"], message, "check the unit");
        }
    }

    fn of_driver(&mut self, tree: &DeviceTree) {
        let regulators = tree.supplies.0.iter().map(|(_, label)| label);
        self.names(&["supplies"], regulators, &LABEL);
        let controllers = tree.gpios.0.iter().map(|(_, line)| &line.controller);
        self.names(&["gpios"], controllers, &LABEL);
        self.line(&["reset_gpio"], &tree.reset_gpio);
        self.names(&["i2c"], &tree.i2c, &NODE);
        if let Some(spi) = &tree.spi {
            self.spi(spi);
        }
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
    /// Everything that is wrong with the block itself.
    pub fn mistakes(&self) -> Vec<Mistake> {
        let mut found = Mistakes::default();
        found.names(&["attach"], &self.attach, &NODE);
        found.names(&["port"], &self.port, &PORT);
        found.names(&["replace"], &self.replace, &NODE);
        found.names(&["enable"], &self.enable, &NODE);
        found.wiring(&[], &self.pinctrl, &self.supply, &self.enable_gpio);
        found.of_driver(self);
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
            ("spi", self.spi.is_some()),
            ("i2c", self.i2c.is_some()),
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
