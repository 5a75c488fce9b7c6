//! A response, with the headers that hold a browser to this server.

use http_body_util::Full;
use hyper::body::Bytes;
use hyper::{Response, StatusCode};

/// The page may load only from here, and may never turn a string into markup or code.
const PAGE_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

/// A report has its style and script within it. It runs with no origin, and may load nothing.
const REPORT_POLICY: &str = "sandbox allow-scripts allow-modals; default-src 'none'; style-src 'unsafe-inline'; \
    script-src 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub struct Reply {
    status: StatusCode,
    kind: &'static str,
    policy: &'static str,
    body: Bytes,
}

impl Reply {
    /// A part of the page, or its data. The `name` gives its type.
    pub fn file(name: &str, body: impl Into<Bytes>) -> Self {
        let kind = match name.rsplit('.').next().unwrap_or_default() {
            "html" => "text/html; charset=utf-8",
            "css" => "text/css; charset=utf-8",
            "js" => "text/javascript; charset=utf-8",
            "csv" => "text/csv; charset=utf-8",
            "txt" => "text/plain; charset=utf-8",
            "json" => "application/json",
            "geojson" => "application/geo+json",
            "svg" => "image/svg+xml",
            "zip" => "application/zip",
            _ => "application/octet-stream",
        };
        Self { status: StatusCode::OK, kind, policy: PAGE_POLICY, body: body.into() }
    }

    /// A file that holds the planner's text.
    pub fn download(name: &str, body: impl Into<Bytes>) -> Self {
        Self { policy: REPORT_POLICY, ..Self::file(name, body) }
    }

    pub fn refusal(status: StatusCode, why: impl Into<String>) -> Self {
        Self { status, ..Self::file("why.txt", why.into()) }
    }

    pub fn response(self) -> Response<Full<Bytes>> {
        let response = Response::builder()
            .status(self.status)
            .header("content-type", self.kind)
            .header("content-security-policy", self.policy)
            .header("x-content-type-options", "nosniff")
            .header("referrer-policy", "same-origin")
            .header("cross-origin-resource-policy", "same-origin")
            .header("cache-control", "no-store");
        response.body(Full::new(self.body)).expect("the headers are valid")
    }
}
