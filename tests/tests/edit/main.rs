//! `panel-gen edit`: its files, its guards, and its page in a browser. Every sheet here is made up.

mod browser;
mod files;
mod full;
mod guards;
#[allow(dead_code)]
#[path = "../import/pdf/maker.rs"]
mod maker;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use panel_gen_tests::{Sandbox, binary};
use serde_json::{Value, json};

const PANEL: &str = r#"// Bought in März.
(
    format: 1,
    part: "MY043",
    resolution: (480, 272), // from the drawing
    interface: (bus: Rgb888),
    timing: [(
        rows: [
            (of: Clock,  symbol: "fclk", min: "8", typ: "9", max: "12", unit: "MHz"),
            // The sheet's second page.
            (of: HTotal, symbol: "Th", min: "490", typ: "531", max: "605", unit: "clock"),
            (of: VTotal, symbol: "Tv", min: "275", typ: "288", max: "335", unit: "line"),
        ],
    )],
)
"#;

struct Answer {
    status: u16,
    head: String,
    body: String,
}

/// Sends a request to a port of this computer, as it is.
fn exchange(port: u16, request: &[u8]) -> Answer {
    let mut stream = TcpStream::connect(("127.0.0.1", port)).unwrap();
    stream.write_all(request).unwrap();
    let (mut reader, mut head) = (BufReader::new(stream), String::new());
    while !head.ends_with("\r\n\r\n") {
        assert_ne!(
            reader.read_line(&mut head).unwrap(),
            0,
            "no whole answer: {head}"
        );
    }
    let lower = head.to_lowercase();
    let length = lower
        .lines()
        .find_map(|line| line.strip_prefix("content-length:"));
    let mut body = vec![0; length.unwrap().trim().parse().unwrap()];
    reader.read_exact(&mut body).unwrap();
    Answer {
        status: head[9..12].parse().unwrap(),
        head,
        body: String::from_utf8(body).unwrap(),
    }
}

fn request(port: u16, method: &str, path: &str, body: &str) -> Answer {
    let length = body.len();
    let head =
        format!("{method} {path} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nContent-Length: {length}");
    exchange(port, format!("{head}\r\n\r\n{body}").as_bytes())
}

/// The command, while it runs.
struct Served {
    process: Child,
    url: String,
    port: u16,
    /// The token between slashes.
    root: String,
}

impl Served {
    fn start(folder: &Sandbox, arguments: &[&str]) -> Self {
        Self::of(
            folder
                .command(binary())
                .args(["edit", "--no-open"])
                .args(arguments),
        )
    }

    fn of(command: &mut Command) -> Self {
        let mut process = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap())
            .read_line(&mut line)
            .unwrap();
        let Some(rest) = line.trim().strip_prefix("http://127.0.0.1:") else {
            panic!("no address: {line}{:?}", process.wait_with_output());
        };
        let (port, root) = rest.split_at(rest.find('/').unwrap());
        Self {
            process,
            url: line.trim().to_owned(),
            port: port.parse().unwrap(),
            root: root.to_owned(),
        }
    }

    fn post(&self, call: &Value) -> Answer {
        request(
            self.port,
            "POST",
            &format!("{}call", self.root),
            &call.to_string(),
        )
    }

    #[track_caller]
    fn call(&self, call: Value) -> Value {
        let answer = self.post(&call);
        assert_eq!(answer.status, 200, "{}", answer.body);
        serde_json::from_str(&answer.body).unwrap()
    }

    /// The messages with which a call is refused.
    #[track_caller]
    fn refuses(&self, call: Value) -> String {
        let answer = self.post(&call);
        assert_eq!(answer.status, 422, "{call}");
        answer.body
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// The call that sets one value of files whose lists have not changed.
fn set(at: &str, value: Value) -> Value {
    json!({ "apply": { "layout": 0, "changes": [{ "set": { "at": at, "value": value } }] } })
}

fn with_panel() -> Sandbox {
    let folder = Sandbox::new();
    folder.write("p.ron", PANEL);
    folder
}
