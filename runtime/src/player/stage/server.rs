//! Serves the stage on a loopback port, to whoever knows its secret address.

use std::io::{self, BufReader};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use super::http::{Request, Response};
use super::routes::{Message, Routes};
use crate::player::journal::system_seed;
use crate::player::save_file::MAX_SAVE_BYTES;

/// Each has a thread. A browser opens six.
const MAX_CONNECTIONS: usize = 200;
/// Closes the connections that say nothing, so that they cannot use up the others.
const IDLE_TIME: Duration = Duration::from_secs(60);
/// A save inside a command is longer than the save, by its escapes.
const MAX_BODY_BYTES: u64 = 2 * MAX_SAVE_BYTES;

pub(super) struct Server {
    pub address: String,
    pub routes: Arc<Routes>,
    pub messages: Receiver<Message>,
}

struct Gate {
    port: u16,
    secret: String,
    routes: Arc<Routes>,
}

impl Server {
    pub fn start() -> io::Result<Server> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let (sender, messages) = mpsc::channel();
        let routes = Arc::new(Routes::new(sender));
        let secret = format!("{:016x}{:016x}", system_seed(), system_seed());
        let gate = Arc::new(Gate { port: listener.local_addr()?.port(), secret, routes: routes.clone() });
        let address = format!("http://127.0.0.1:{}/{}/", gate.port, gate.secret);
        thread::Builder::new().spawn(move || accept(&listener, &gate))?;
        Ok(Server { address, routes, messages })
    }
}

fn accept(listener: &TcpListener, gate: &Arc<Gate>) {
    for stream in listener.incoming() {
        match stream {
            Ok(stream) if Arc::strong_count(gate) <= MAX_CONNECTIONS => {
                let gate = gate.clone();
                // If no thread can be had, dropping the connection makes the page try again.
                _ = thread::Builder::new().spawn(move || gate.serve(&stream));
            }
            Ok(_) => {}
            Err(_) => thread::sleep(Duration::from_millis(50)),
        }
    }
}

impl Gate {
    fn serve(&self, mut stream: &TcpStream) -> io::Result<()> {
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(IDLE_TIME))?;
        let mut reader = BufReader::new(stream);
        while let Some(request) = Request::read(&mut reader) {
            let admitted = self
                .admit(&request)
                .and_then(|path| Ok((path, request.read_body(&mut reader, MAX_BODY_BYTES)?)));
            let with_body = request.method != "HEAD";
            match admitted {
                Ok((path, body)) => self
                    .routes
                    .respond(&request, path, body, &mut |response| response.write(&mut stream, with_body))?,
                Err(refusal) => return refusal.with("Connection", "close").write(&mut stream, with_body),
            }
            if request.header("Connection").is_some_and(|value| value.eq_ignore_ascii_case("close")) {
                break;
            }
        }
        Ok(())
    }

    /// Gives the path under the secret. Checking the host stops a site whose name was pointed at loopback.
    fn admit<'r>(&self, request: &'r Request) -> Result<&'r str, Response> {
        let is_ours = |host: &str| {
            ["127.0.0.1", "localhost"].iter().any(|name| host == format!("{name}:{}", self.port))
        };
        let is_own_origin =
            request.header("Origin").is_none_or(|origin| origin.strip_prefix("http://").is_some_and(is_ours));
        if !request.header("Host").is_some_and(is_ours) || !is_own_origin {
            return Err(Response::text(403, "This game answers only its own page."));
        }
        let target = request.target.strip_prefix('/').unwrap_or_default();
        let (secret, path) =
            target.split_once('/').map_or((target, None), |(secret, path)| (secret, Some(path)));
        // Takes as long however much of a guess is right.
        let difference = secret.bytes().zip(self.secret.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
        if difference != 0 || secret.len() != self.secret.len() {
            return Err(Response::text(404, "Open the address that the game printed when it started."));
        }
        path.ok_or_else(|| Response::text(308, "").with("Location", &format!("/{secret}/")))
    }
}
