//! One request and one response on each connection, both of a bounded size.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

const MAX_HEAD_BYTES: usize = 32 << 10;
const MAX_HEADERS: usize = 64;
const MAX_BODY_BYTES: usize = 256 << 10;
/// For the whole of a request to arrive, and for each part of a response to be taken.
const PATIENCE: Duration = Duration::from_secs(10);

/// No script or style but our own files, no picture but those that we draw, and no frame around it.
const HEADERS: &str = "Content-Security-Policy: default-src 'none'; script-src 'self'; \
    style-src 'self'; img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Referrer-Policy: same-origin\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    Cache-Control: no-store\r\n\
    Connection: close\r\n";

pub(super) struct Head {
    pub method: String,
    pub path: String,
    /// Names are in lower case.
    headers: Vec<(String, String)>,
}

impl Head {
    pub fn values<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        let own = self.headers.iter().filter(move |(own, _)| own == name);
        own.map(|(_, value)| value.as_str())
    }
}

pub(super) struct Response {
    pub status: &'static str,
    pub kind: &'static str,
    pub body: String,
}

impl Response {
    pub fn refusal(status: &'static str, why: &str) -> Self {
        Self {
            status,
            kind: "text/plain",
            body: format!("{why}\n"),
        }
    }

    pub fn malformed(why: &str) -> Self {
        Self::refusal("400 Bad Request", why)
    }
}

pub(super) struct Connection {
    stream: TcpStream,
    deadline: Instant,
    /// What has arrived and is not used yet.
    bytes: Vec<u8>,
}

impl Connection {
    pub fn new(stream: TcpStream) -> Self {
        Self {
            stream,
            deadline: Instant::now() + PATIENCE,
            bytes: Vec::new(),
        }
    }

    fn receive(&mut self) -> io::Result<()> {
        let left = self.deadline.saturating_duration_since(Instant::now());
        self.stream.set_read_timeout(Some(left))?;
        let mut piece = [0; 8192];
        match self.stream.read(&mut piece)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => self.bytes.extend(&piece[..count]),
        }
        Ok(())
    }

    fn more(&mut self) -> Result<(), Response> {
        let late =
            |_| Response::refusal("408 Request Timeout", "The request did not arrive whole.");
        self.receive().map_err(late)
    }

    pub fn head(&mut self) -> Result<Head, Response> {
        while self.bytes.len() < MAX_HEAD_BYTES {
            self.more()?;
            let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
            let mut request = httparse::Request::new(&mut headers);
            let parsed = request.parse(&self.bytes);
            let httparse::Status::Complete(length) =
                parsed.map_err(|error| Response::malformed(&error.to_string()))?
            else {
                continue;
            };
            let header = |it: &httparse::Header<'_>| {
                (
                    it.name.to_ascii_lowercase(),
                    String::from_utf8_lossy(it.value).into_owned(),
                )
            };
            let head = Head {
                method: request.method.unwrap_or_default().to_owned(),
                path: request.path.unwrap_or_default().to_owned(),
                headers: request.headers.iter().map(header).collect(),
            };
            self.bytes.drain(..length);
            return Ok(head);
        }
        Err(Response::refusal(
            "431 Request Header Fields Too Large",
            "The head is too large.",
        ))
    }

    pub fn body(&mut self, head: &Head) -> Result<&[u8], Response> {
        let lengths: Vec<_> = head.values("content-length").map(str::parse).collect();
        let length: usize = match (&lengths[..], head.values("transfer-encoding").next()) {
            ([], None) => 0,
            ([Ok(length)], None) => *length,
            _ => {
                return Err(Response::refusal(
                    "411 Length Required",
                    "Give one Content-Length.",
                ));
            }
        };
        if length > MAX_BODY_BYTES {
            return Err(Response::refusal(
                "413 Content Too Large",
                "A request has at most 256 KiB.",
            ));
        }
        while self.bytes.len() < length {
            self.more()?;
        }
        Ok(&self.bytes[..length])
    }

    pub fn answer(mut self, Response { status, kind, body }: Response) -> io::Result<()> {
        let length = body.len();
        let whole = format!(
            "HTTP/1.1 {status}\r\nContent-Type: {kind}; charset=utf-8\r\n\
             Content-Length: {length}\r\n{HEADERS}\r\n{body}"
        );
        self.stream.set_nodelay(true)?;
        self.stream.set_write_timeout(Some(PATIENCE))?;
        self.stream.write_all(whole.as_bytes())?;
        self.stream.shutdown(Shutdown::Write)?;
        // Closing on a request that is not read to its end would reset the answer away.
        while self.receive().is_ok() {
            self.bytes.clear();
        }
        Ok(())
    }
}
