//! Many panels in one boot, each on a display controller of `host.c`.

use std::fs;

use panel_gen_tests::{Sandbox, root};

use super::super::{run_guest, upstream};
use super::{build, write_driver};
use crate::tree::Tree;
use crate::{board_of, generate};

/// Rail `n` of a display is switched by its GPIO `n`.
const RAILS: usize = 4;

/// Each panel has a name, which its hardware's labels start with.
pub struct Bench<'a> {
    tree: Tree<'a>,
}

/// What one panel's hardware has logged: each event with its time in microseconds.
#[derive(Clone, Debug)]
pub struct Log(pub Vec<(u64, String)>);

/// The nodes for one panel. Each `@` in a panel's `device_tree` block stands for its name.
fn hardware(name: &str) -> String {
    let rail = |number| {
        format!(
            r#"{name}_rail{number}: {name}-rail{number} {{
                compatible = "regulator-fixed"; regulator-name = "{name}{number}";
                gpio = <&{name} {number} 0>; enable-active-high;
            }};"#
        )
    };
    format!(
        r#"/dts-v1/; /plugin/; &{{/}} {{
            {name}: {name} {{ compatible = "test,display"; gpio-controller; #gpio-cells = <2>; #pwm-cells = <3>; }};
            {name}_spi0: {name}-spi0 {{ compatible = "test,spi"; }};
            {name}_i2c0: {name}-i2c0 {{ compatible = "test,i2c"; }};
            {name}_light: {name}-light {{ }};
            {}
        }};"#,
        (0..RAILS).map(rail).collect::<String>()
    )
}

impl<'a> Bench<'a> {
    pub fn new(sandbox: &'a Sandbox) -> Self {
        let host = root().join("tests/tests/linux/full/driver/host.c");
        let bench = Self {
            tree: upstream(sandbox, "arm", "arm/vexpress-v2p-ca9"),
        };
        bench.build_source("host", &fs::read_to_string(host).unwrap());
        bench
    }

    fn build_source(&self, folder: &str, source: &str) {
        let makefile =
            format!("obj-m := {folder}.o\nall:\n\t$(MAKE) -C $(KDIR) M=$(CURDIR) W= modules\n");
        let sandbox = self.tree.sandbox;
        sandbox.write(format!("build/{folder}/{folder}.c"), source);
        sandbox.write(format!("build/{folder}/Makefile"), makefile);
        build(sandbox, "linux-armhf", &format!("build/{folder}"));
    }

    /// Writes the panel's board file, and gives its overlay.
    fn overlay(&mut self, name: &str, fields: &str, wiring: &str) -> String {
        let light = r#"backlight: (pwm: "@", frequency: "1 kHz", replace: "@_light")"#;
        let block = format!(r#"attach: "@", {light}, {wiring}"#).replace('@', name);
        let (sandbox, file) = (self.tree.sandbox, format!("{name}.ron"));
        sandbox.write(
            &file,
            board_of(&format!("name: \"{name}\", {fields}"), &block),
        );
        self.tree = self.tree.with(&hardware(name));
        generate(sandbox, "dts", &[&file]).ok()
    }

    /// Adds a panel with its generated overlay and driver.
    pub fn add(&mut self, name: &str, fields: &str, wiring: &str) {
        let overlay = self.overlay(name, fields, wiring);
        self.tree = self.tree.with(&overlay);
        let folder = format!("build/{name}");
        write_driver(self.tree.sandbox, &format!("{name}.ron"), &folder);
        build(self.tree.sandbox, "linux-armhf", &folder);
    }

    /// Adds a panel that one of the kernel's own drivers takes, wired in the same way.
    pub fn add_original(&mut self, name: &str, fields: &str, wiring: &str, source: &str) {
        let compatible = regex::Regex::new(r#"compatible = "\w+,[^"]+""#).unwrap();
        let theirs = compatible.find(source).unwrap().as_str();
        let overlay = self.overlay(name, fields, wiring);
        self.tree = self.tree.with(&compatible.replace(&overlay, theirs));
        self.build_source(name, source);
    }

    /// All that the kernel has logged.
    pub fn run(&self) -> String {
        let script = "mkdir initramfs/panels && cp build/*/*.ko initramfs/panels
            mv initramfs/panels/host.ko initramfs/modules";
        let log = run_guest(&self.tree, "driver/init", script);
        for sign in ["WARNING:", "Oops", "insmod:", "has no spi_device_id"] {
            assert!(!log.contains(sign), "{log}");
        }
        log
    }
}

/// Words of 9 bits as `c11 d00`, without the NOP commands in front.
fn nine_bit_words(bits: &str) -> String {
    assert!(bits.len().is_multiple_of(9), "{bits}");
    let word = |start: usize| {
        let byte = u8::from_str_radix(&bits[start + 1..start + 9], 2).unwrap();
        format!(
            "{}{byte:02x}",
            if &bits[start..=start] == "0" {
                'c'
            } else {
                'd'
            }
        )
    };
    let words = (0..bits.len()).step_by(9).map(word);
    words
        .skip_while(|it| it == "c00")
        .collect::<Vec<_>>()
        .join(" ")
}

impl Log {
    #[track_caller]
    pub fn of(whole: &str, name: &str) -> Self {
        let pattern = format!(r"(?m)@ {name}(?:-\w+)? (\d+) (.*?)\r?$");
        let pattern = regex::Regex::new(&pattern).unwrap();
        let event = |found: regex::Captures<'_>| (found[1].parse().unwrap(), found[2].to_owned());
        let log = Self(pattern.captures_iter(whole).map(event).collect());
        assert_eq!(
            log.starting("end").len(),
            3,
            "{name} did not cycle:\n{whole}"
        );
        log
    }

    /// Reads what went over an SPI bus as words of 9 bits.
    pub fn on_three_wires(mut self) -> Self {
        let bits_of = |digit: char| format!("{:04b}", digit.to_digit(16).unwrap());
        for (_, event) in &mut self.0 {
            let bits = match event.split_once(' ') {
                Some(("bits", bits)) => bits.to_owned(),
                Some(("bytes", hex)) => hex.chars().map(bits_of).collect(),
                _ => continue,
            };
            *event = format!("words {}", nine_bit_words(&bits));
        }
        self
    }

    /// The events that start with this.
    pub fn starting(&self, start: &str) -> Vec<&str> {
        let events = self.0.iter().map(|(_, event)| event.as_str());
        events.filter(|event| event.starts_with(start)).collect()
    }

    /// One of the three cycles, from after `on` to `end`.
    pub fn cycle(&self, number: usize) -> Self {
        let from_on = self
            .0
            .split(|(_, event)| event == "on")
            .nth(number + 1)
            .unwrap();
        let end = from_on
            .iter()
            .position(|(_, event)| event == "end")
            .unwrap();
        Self(from_on[..=end].to_vec())
    }

    /// `expected` has the events in order, between `;`. One that starts with `+30` comes at least
    /// 30 ms after the one before. None may come much later than it says.
    #[track_caller]
    pub fn is(&self, expected: &str) {
        let step = |text: &str| match text
            .trim()
            .strip_prefix('+')
            .and_then(|it| it.split_once(' '))
        {
            Some((wait, event)) => (wait.parse::<f64>().unwrap(), event.to_owned()),
            None => (0.0, text.trim().to_owned()),
        };
        let (waits, events): (Vec<f64>, Vec<String>) = expected.split(';').map(step).unzip();
        assert_eq!(self.starting(""), events);
        for (pair, least) in self.0.windows(2).zip(&waits[1..]) {
            let waited = (pair[1].0 - pair[0].0) as f64 / 1000.0;
            // A timer may be late by an eighth and two ticks, and other panels share the processor.
            let most = least * 1.15 + 20.0;
            assert!((*least..=most).contains(&waited), "{pair:?} in {self:?}");
        }
    }
}
