//! As much HTTP/1.1 as one page needs. A server crate would add more to every game than the page does.

use std::io::{self, BufRead, Read, Write};
use std::ops::Range;

const MAX_HEAD_BYTES: u64 = 64 << 10;
const MAX_HEADERS: usize = 100;

pub(super) struct Request {
    pub method: String,
    pub target: String,
    headers: Vec<(String, String)>,
}

impl Request {
    /// Reads up to the body. `None` if the connection has ended, or does not speak HTTP.
    pub fn read(stream: &mut impl BufRead) -> Option<Request> {
        let (mut head, mut stream) = (Vec::new(), stream.take(MAX_HEAD_BYTES));
        while !head.ends_with(b"\r\n\r\n") && !head.ends_with(b"\n\n") {
            stream.read_until(b'\n', &mut head).ok().filter(|&count| count > 0)?;
        }
        let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
        let mut parsed = httparse::Request::new(&mut headers);
        parsed.parse(&head).ok().filter(httparse::Status::is_complete)?;
        let header = |header: &httparse::Header<'_>| {
            (header.name.to_owned(), String::from_utf8_lossy(header.value).into_owned())
        };
        Some(Request {
            method: parsed.method?.to_owned(),
            target: parsed.path?.to_owned(),
            headers: parsed.headers.iter().map(header).collect(),
        })
    }

    pub fn header(&self, wanted: &str) -> Option<&str> {
        self.headers.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted)).map(|(_, value)| value.trim())
    }

    pub fn read_body(&self, stream: &mut impl Read, limit: u64) -> Result<String, Response> {
        if self.header("Transfer-Encoding").is_some() {
            return Err(Response::text(411, "A body needs a Content-Length."));
        }
        let length = self.header("Content-Length").map_or(Ok(0), str::parse::<u64>);
        let length = length.map_err(|_| Response::text(400, "The Content-Length is not a number."))?;
        if length > limit {
            return Err(Response::text(
                413,
                &format!("That is too large: the limit is {} MiB.", limit >> 20),
            ));
        }
        let mut body = String::new();
        match stream.take(length).read_to_string(&mut body) {
            Ok(count) if count as u64 == length => Ok(body),
            _ => Err(Response::text(400, "The body is cut short, or is not UTF-8.")),
        }
    }

    /// The part of a file that is asked for, if only one is. It is empty if it lies past the end.
    pub fn range(&self, length: u64) -> Option<Range<u64>> {
        let (first, last) = self.header("Range")?.strip_prefix("bytes=")?.split_once('-')?;
        Some(match (first, last) {
            ("", count) => length.saturating_sub(count.parse().ok()?)..length,
            (first, "") => first.parse().ok()?..length,
            (first, last) => first.parse().ok()?..last.parse::<u64>().ok()?.saturating_add(1).min(length),
        })
    }
}

pub(super) struct Response {
    status: u16,
    headers: String,
    length: u64,
    body: Box<dyn Read>,
}

impl Response {
    pub fn new(status: u16, media_type: &str, length: u64, body: impl Read + 'static) -> Response {
        Response { status, headers: String::new(), length, body: Box::new(body.take(length)) }
            .with("Content-Type", media_type)
    }

    pub fn bytes(status: u16, media_type: &str, body: Vec<u8>) -> Response {
        Response::new(status, media_type, body.len() as u64, io::Cursor::new(body))
            .with("Cache-Control", "no-store")
    }

    pub fn text(status: u16, text: &str) -> Response {
        Response::bytes(status, "text/plain; charset=utf-8", text.into())
    }

    pub fn json(json: String) -> Response {
        Response::bytes(200, "application/json", json.into())
    }

    pub fn with(mut self, name: &str, value: &str) -> Response {
        self.headers += &format!("{name}: {value}\r\n");
        self
    }

    /// Fails if the body turns out shorter than was promised, since the connection is then of no more use.
    pub fn write(mut self, stream: &mut impl Write, with_body: bool) -> io::Result<()> {
        let Response { status, headers, length, .. } = &self;
        let mut out = io::BufWriter::with_capacity(64 << 10, stream);
        // The address is the secret, so it must not leak, and no other site may use a reply.
        write!(
            out,
            "HTTP/1.1 {status} \r\n{headers}Content-Length: {length}\r\nX-Content-Type-Options: nosniff\r\n\
             Referrer-Policy: same-origin\r\nCross-Origin-Resource-Policy: same-origin\r\n\r\n"
        )?;
        if with_body && io::copy(&mut self.body, &mut out)? < self.length {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        out.flush()
    }
}
