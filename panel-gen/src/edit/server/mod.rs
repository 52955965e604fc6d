//! Serves the page to one user on this computer.

mod http;
mod routes;

use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use self::http::{Connection, Head, Response};
use super::{Editor, refusal};
use crate::Error;

/// A browser opens six at a time.
const MAX_CONNECTIONS: usize = 64;
/// As much as a main thread has, for a PDF's deeply nested objects.
const STACK_BYTES: usize = 8 << 20;

/// The page of an [`Editor`], served on the loopback address until the process ends.
pub struct Server(Arc<Site>);

struct Site {
    editor: Mutex<Editor>,
    port: u16,
    token: String,
}

impl Server {
    /// Starts to serve, on threads of its own. The port 0 is any free one.
    pub fn start(editor: Editor, port: u16) -> Result<Self, Error> {
        let failed = |why: &dyn std::fmt::Display| {
            let hint = "without --port, a free port is chosen";
            Error(refusal(format!("cannot serve on port {port}: {why}"), hint))
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|it| failed(&it))?;
        let mut random = [0; 16];
        getrandom::fill(&mut random).map_err(|it| failed(&it))?;
        let site = Arc::new(Site {
            editor: Mutex::new(editor),
            port: listener.local_addr().map_err(|it| failed(&it))?.port(),
            token: format!("{:032x}", u128::from_le_bytes(random)),
        });
        let served = Arc::clone(&site);
        let accepting = thread::Builder::new().spawn(move || served.accept(&listener));
        accepting.map_err(|it| failed(&it))?;
        Ok(Self(site))
    }

    /// The page's address. Whoever has it can read the datasheet and change the files.
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.0.port, self.0.token)
    }

    /// The editor. The page can neither change nor save anything while this is held.
    pub fn editor(&self) -> MutexGuard<'_, Editor> {
        self.0.editor()
    }
}

impl Site {
    fn editor(&self) -> MutexGuard<'_, Editor> {
        self.editor.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn accept(self: Arc<Self>, listener: &TcpListener) {
        for stream in listener.incoming().flatten() {
            while Arc::strong_count(&self) > MAX_CONNECTIONS {
                thread::sleep(Duration::from_millis(10));
            }
            let site = Arc::clone(&self);
            let thread = thread::Builder::new().stack_size(STACK_BYTES);
            // Without a thread the connection is closed, and the page says so.
            let _ = thread.spawn(move || site.serve(stream));
        }
    }

    fn serve(&self, stream: TcpStream) {
        let mut connection = Connection::new(stream);
        let response = connection.head().and_then(|head| {
            let route = self.admit(&head)?;
            routes::respond(self, &head.method, route, connection.body(&head)?)
        });
        // A browser that has gone away needs no answer.
        let _ = connection.answer(response.unwrap_or_else(|refusal| refusal));
    }

    /// The path after the token, for a request that comes from our own page.
    fn admit<'a>(&self, head: &'a Head) -> Result<&'a str, Response> {
        let forbidden = |why| Response::refusal("403 Forbidden", why);
        let is_ours = |host: &str| {
            let (name, port) = host.split_once(':').unwrap_or((host, "80"));
            ["127.0.0.1", "localhost"].contains(&name) && port == self.port.to_string()
        };
        let hosts: Vec<&str> = head.values("host").collect();
        let host = match hosts[..] {
            [host] if is_ours(host) => host,
            _ => return Err(forbidden("This page is served only to this computer.")),
        };
        if head
            .values("origin")
            .any(|it| it.strip_prefix("http://") != Some(host))
        {
            return Err(forbidden("Another site may not use this page."));
        }
        let path = head.path.split('?').next().unwrap_or_default();
        let split = path.strip_prefix('/').and_then(|it| it.split_once('/'));
        match split.filter(|(token, _)| is_same(token, &self.token)) {
            Some((_, route)) => Ok(route),
            None => Err(forbidden(
                "Open the whole address that `panel-gen edit` printed.",
            )),
        }
    }
}

/// Takes as long wherever the two differ.
fn is_same(given: &str, token: &str) -> bool {
    let pairs = given.bytes().zip(token.bytes());
    given.len() == token.len() && pairs.fold(0, |all, (a, b)| all | (a ^ b)) == 0
}
