//! The server. hyper speaks HTTP on one thread, and each request that the guard admits is answered on another.

mod assets;
mod guard;
mod reply;
mod routes;

use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt, Limited};
use hyper::body::{Body, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Request, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use wasteloc_solver::Options;

use self::guard::Guard;
use self::reply::Reply;
use crate::control::Control;
use crate::desk::Desk;
use crate::start::Start;
use crate::worker;

/// The page's server, bound to a port of the loopback address.
pub struct Server {
    listener: TcpListener,
    guard: Guard,
}

impl Server {
    /// Takes a `port`, or for 0 any free one, and draws a token.
    pub fn bind(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        listener.set_nonblocking(true)?;
        Ok(Self { guard: Guard::new(listener.local_addr()?.port())?, listener })
    }

    /// The address to open, token included.
    pub fn address(&self) -> String {
        self.guard.address()
    }

    /// Serves until the process ends. `controls` are the settings on offer, and `options` those of every search.
    pub fn run(self, start: Start, controls: Vec<Control>, options: Options) -> io::Result<Infallible> {
        let desk = Arc::new(Desk::new(start.0, controls, options));
        let own = Arc::clone(&desk);
        std::thread::Builder::new().stack_size(STACK).spawn(move || worker::keep_solving(&own))?;
        let runtime = tokio::runtime::Builder::new_current_thread().thread_stack_size(STACK).enable_all().build()?;
        runtime.block_on(self.accept(desk))
    }

    async fn accept(self, desk: Arc<Desk>) -> io::Result<Infallible> {
        let listener = tokio::net::TcpListener::from_std(self.listener)?;
        let guard = Arc::new(self.guard);
        loop {
            let Ok((stream, _)) = listener.accept().await else {
                // Too many connections are open, and some will close.
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            };
            let _ = stream.set_nodelay(true);
            let shared = (Arc::clone(&guard), Arc::clone(&desk));
            let service = service_fn(move |request| {
                let (guard, desk) = shared.clone();
                async move { Ok::<_, Infallible>(answer(request, &guard, desk).await.response()) }
            });
            tokio::spawn(
                http1::Builder::new().timer(TokioTimer::new()).serve_connection(TokioIo::new(stream), service),
            );
        }
    }
}

/// The bytes of a thread's stack: as many as the command has when it reads and solves.
const STACK: usize = 8 << 20;

async fn answer(request: Request<Incoming>, guard: &Guard, desk: Arc<Desk>) -> Reply {
    let (head, body) = request.into_parts();
    let path = match guard.admit(&head) {
        Ok(path) => path.to_owned(),
        Err(why) => return Reply::refusal(StatusCode::FORBIDDEN, why),
    };
    let most = routes::most_bytes(&path);
    let too_large = || {
        let why = format!("That is over the limit of {} MB at a time.", most / 1_000_000);
        Reply::refusal(StatusCode::PAYLOAD_TOO_LARGE, why)
    };
    if body.size_hint().lower() > most as u64 {
        return too_large();
    }
    // A body that states no length is cut off at the limit. Any other failure leaves nobody to hear the reply.
    let Ok(body) = Limited::new(body, most).collect().await else { return too_large() };
    let work =
        move || routes::answer(&desk, &head.method, &path, head.uri.query().unwrap_or_default(), &body.to_bytes());
    tokio::task::spawn_blocking(work).await.unwrap_or_else(|_| {
        Reply::refusal(StatusCode::INTERNAL_SERVER_ERROR, "That met a bug in wasteloc, and was not done.")
    })
}
