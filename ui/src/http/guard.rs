//! Who may ask. The token keeps out other users of this computer, and Host and Origin keep out other sites in the browser.

use std::io;

use hyper::header::{HOST, HeaderValue, ORIGIN};
use hyper::http::request::Parts;

pub struct Guard {
    port: u16,
    /// It is the first step of every path, so the page's own addresses need not mention it.
    token: String,
}

impl Guard {
    pub fn new(port: u16) -> io::Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Self { port, token: bytes.iter().map(|byte| format!("{byte:02x}")).collect() })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// The path after the token, or else why the request is refused.
    pub fn admit<'r>(&self, request: &'r Parts) -> Result<&'r str, &'static str> {
        let hosts: Vec<&HeaderValue> = request.headers.get_all(HOST).iter().collect();
        let host = if let [only] = hosts[..] { only.to_str().unwrap_or_default() } else { "" };
        if !self.is_own(host) || request.uri.authority().is_some_and(|named| named != host) {
            return Err("This request is for another host.");
        }
        if request.headers.get_all(ORIGIN).iter().any(|origin| *origin != format!("http://{host}")) {
            return Err("This request comes from another site.");
        }
        match request.uri.path().strip_prefix('/').and_then(|path| path.split_once('/')) {
            Some((token, path)) if self.is_token(token) => Ok(path),
            _ => Err("Open the whole address that wasteloc printed when it started."),
        }
    }

    fn is_own(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        ["127.0.0.1", "localhost"].contains(&name) && port == self.port.to_string()
    }

    /// It takes as long wherever the first wrong letter is.
    fn is_token(&self, text: &str) -> bool {
        let differences = text.bytes().zip(self.token.bytes()).fold(0, |all, (one, other)| all | (one ^ other));
        text.len() == self.token.len() && differences == 0
    }
}
