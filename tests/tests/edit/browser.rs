//! Headless Chromium, driven through chromedriver as a user would: by what the page says.

use std::io::{BufRead, BufReader, Lines};
use std::process::{Child, ChildStdout, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use panel_gen_tests::Sandbox;
use serde_json::{Value, json};

use crate::request;

const TAB: &str = "\u{e004}";
pub const ENTER: &str = "\u{e007}";
const SELECT_ALL: &str = "\u{e009}a\u{e000}";
const PATIENCE: Duration = Duration::from_secs(40);

pub struct Browser {
    driver: Child,
    port: u16,
    session: String,
    _output: Lines<BufReader<ChildStdout>>,
    _profile: Sandbox,
}

impl Browser {
    pub fn open(url: &str) -> Self {
        let profile = Sandbox::new();
        // It takes a port that is free for IPv6, and ends if that is not free for IPv4.
        let (driver, port, output) = (0..5).find_map(|_| start_driver(&profile)).unwrap();
        let folder = format!("--user-data-dir={}", profile.path("profile").display());
        let mut arguments = vec![
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--window-size=1280,900",
            &folder,
        ];
        // Chromium does not start as root with its sandbox on.
        if profile.run("id", &["-u"]).ok().trim() == "0" {
            arguments.push("--no-sandbox");
        }
        let options = json!({ "goog:chromeOptions": { "args": arguments }, "goog:loggingPrefs": { "browser": "SEVERE" } });
        let mut browser = Self {
            driver,
            port,
            session: "/session".to_owned(),
            _output: output,
            _profile: profile,
        };
        let started = browser.post("", json!({ "capabilities": { "alwaysMatch": options } }));
        browser.session += &format!("/{}", started["sessionId"].as_str().unwrap());
        browser.post("/url", json!({ "url": url }));
        browser.settle();
        browser
    }

    #[track_caller]
    fn post(&self, path: &str, body: Value) -> Value {
        let answer = request(
            self.port,
            "POST",
            &format!("{}{path}", self.session),
            &body.to_string(),
        );
        assert_eq!(answer.status, 200, "{path} {body}: {}", answer.body);
        serde_json::from_str::<Value>(&answer.body).unwrap()["value"].take()
    }

    pub fn evaluate(&self, expression: &str) -> Value {
        self.post(
            "/execute/sync",
            json!({ "script": format!("return {expression}"), "args": [] }),
        )
    }

    #[track_caller]
    fn wait(&self, what: &str, is_there: impl Fn() -> bool) {
        let start = Instant::now();
        while !is_there() {
            assert!(
                start.elapsed() < PATIENCE,
                "waited for {what} in:\n{}",
                self.text()
            );
            sleep(Duration::from_millis(40));
        }
    }

    /// Waits until the page has its answers, and checks that it fits the window.
    #[track_caller]
    fn settle(&self) {
        let is_idle =
            "!!document.querySelector('main') && !document.querySelector('[aria-busy=true]')";
        self.wait("an answer", || self.evaluate(is_idle) == true);
        let fits = "[...document.querySelectorAll('html, main')].every(it => it.scrollWidth <= it.clientWidth)";
        assert_eq!(self.evaluate(fits), true, "the page scrolls sideways");
    }

    fn text(&self) -> String {
        self.evaluate("document.body.innerText")
            .as_str()
            .unwrap()
            .to_owned()
    }

    #[track_caller]
    pub fn shows(&self, text: &str) -> &Self {
        self.wait(text, || self.text().contains(text));
        self
    }

    /// The path of the first element that an XPath finds.
    #[track_caller]
    pub fn find(&self, xpath: &str) -> String {
        let all = || self.post("/elements", json!({ "using": "xpath", "value": xpath }));
        self.wait(xpath, || all()[0].is_object());
        format!(
            "/element/{}",
            all()[0]["element-6066-11e4-a52e-4f735466cecf"]
                .as_str()
                .unwrap()
        )
    }

    #[track_caller]
    fn click_at(&self, xpath: &str) -> &Self {
        self.post(&format!("{}/click", self.find(xpath)), json!({}));
        self.settle();
        self
    }

    /// Clicks the button or the label that has this text.
    #[track_caller]
    pub fn click(&self, text: &str) -> &Self {
        self.click_at(&format!("//*[self::button or self::label]{}", named(text)))
    }

    /// The same, in the group whose question has `topic` in it.
    #[track_caller]
    pub fn pick(&self, topic: &str, text: &str) -> &Self {
        self.click_at(&format!(
            "//*[contains(@aria-label, \"{topic}\")]//button{}",
            named(text)
        ))
    }

    #[track_caller]
    pub fn step(&self, title: &str) -> &Self {
        let link = format!("//nav/a[starts-with(., \"{title}\")]");
        self.click_at(&link).find(&format!("{link}[@aria-current]"));
        self.settle();
        self
    }

    /// Picks the option that starts with this text.
    #[track_caller]
    pub fn choose(&self, menu: &str, option: &str) -> &Self {
        self.click_at(&format!(
            "//select[@aria-label=\"{menu}\"]//option[starts-with(., \"{option}\")]"
        ))
    }

    /// Types over what a field holds, and stays in it.
    #[track_caller]
    pub fn fill(&self, label: &str, text: &str) -> &Self {
        let field = self.find(&format!("//input[@aria-label=\"{label}\"]"));
        self.post(
            &format!("{field}/value"),
            json!({ "text": format!("{SELECT_ALL}{text}") }),
        );
        self.settle();
        self
    }

    /// Presses Tab until the focus is on something with this text, and then Enter.
    #[track_caller]
    pub fn tab_to(&self, text: &str) -> &Self {
        let press = |key: &str| {
            let keys = ["keyDown", "keyUp"].map(|kind| json!({ "type": kind, "value": key }));
            self.post(
                "/actions",
                json!({ "actions": [{ "type": "key", "id": "keys", "actions": keys }] }),
            );
        };
        let is_there = format!(
            "document.activeElement.matches('a, button') && document.activeElement.innerText.includes({text:?})"
        );
        let reached = (0..60).any(|_| {
            press(TAB);
            self.evaluate(&is_there) == true
        });
        assert!(reached, "Tab does not reach {text}");
        press(ENTER);
        self.settle();
        self
    }

    pub fn reload(&self) -> &Self {
        self.post("/refresh", json!({}));
        self.settle();
        self
    }

    /// Script errors, and what the content security policy refused.
    pub fn faults(&self) -> Vec<String> {
        let log = self.post("/se/log", json!({ "type": "browser" }));
        let all = log
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["message"].to_string());
        all.filter(|it| !it.contains("status of 422")).collect()
    }
}

fn start_driver(folder: &Sandbox) -> Option<(Child, u16, Lines<BufReader<ChildStdout>>)> {
    let mut command = folder.command("chromedriver");
    let driver = command.arg("--port=0").stdout(Stdio::piped()).spawn();
    let mut driver = driver.expect("tests/run --full installs chromedriver");
    let mut output = BufReader::new(driver.stdout.take().unwrap()).lines();
    let started = output.find_map(|line| {
        let line = line.unwrap();
        let (_, port) = line.split_once("successfully on port ")?;
        port.trim_end_matches('.').parse().ok()
    });
    let Some(port) = started else {
        driver.wait().unwrap();
        return None;
    };
    Some((driver, port, output))
}

fn named(text: &str) -> String {
    format!("[.=\"{text}\" or *=\"{text}\" or @aria-label=\"{text}\"]")
}

impl Drop for Browser {
    fn drop(&mut self) {
        request(self.port, "DELETE", &self.session, "");
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
