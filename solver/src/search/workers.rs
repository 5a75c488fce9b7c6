//! Threads that run jobs in any order, and hand back their results in the order given.
//!
//! The caller's own thread works while it waits. Other threads are started only once there is enough to do, and a solve's
//! nested searches all draw on one allowance of them.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

/// Starting a thread costs more than a small search does. When it starts does not change the search's course.
const TIME_ALONE: Duration = Duration::from_millis(2);
/// Waking a thread takes about as long as a small job does, so one with nothing to do looks out for this long first.
const TIME_AWAKE: Duration = Duration::from_micros(300);

/// How many threads one solve may keep busy.
pub(crate) struct Threads {
    most: OnceLock<usize>,
    busy: AtomicIsize,
}

impl Threads {
    /// `None` asks for as many as rayon's current pool has.
    pub fn new(most: Option<usize>) -> Self {
        let most = most.filter(|&most| most > 0).map_or_else(OnceLock::new, OnceLock::from);
        Self { most, busy: AtomicIsize::new(1) }
    }

    fn most(&self) -> usize {
        *self.most.get_or_init(rayon::current_num_threads)
    }

    fn try_to_occupy(&self) -> bool {
        self.busy.fetch_update(Relaxed, Relaxed, |busy| (busy < self.most() as isize).then_some(busy + 1)).is_ok()
    }
}

struct Queue<J, R> {
    /// The jobs that no thread has taken, each with its ticket.
    waiting: VecDeque<(usize, J)>,
    /// A place for each result that has not been handed back, from the ticket `first` on.
    results: VecDeque<Option<thread::Result<R>>>,
    first: usize,
    idle: usize,
    is_closed: bool,
}

struct Shared<'a, J, R> {
    queue: Mutex<Queue<J, R>>,
    job_came: Signal,
    result_came: Signal,
    threads: &'a Threads,
    run: &'a (dyn Fn(J) -> R + Sync),
}

/// A condition variable that can also be watched without sleeping. It is only given under the queue's lock.
#[derive(Default)]
struct Signal {
    given: AtomicUsize,
    sleepers: Condvar,
}

impl Signal {
    fn give(&self) {
        self.given.fetch_add(1, Relaxed);
        self.sleepers.notify_one();
    }
}

type Guard<'a, J, R> = MutexGuard<'a, Queue<J, R>>;

impl<J, R> Shared<'_, J, R> {
    /// A job's panic is caught and handed back, so a poisoned lock has nothing to add.
    fn lock(&self) -> Guard<'_, J, R> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives up the lock until the `signal` is given.
    fn wait<'s>(&'s self, signal: &Signal, queue: Guard<'s, J, R>) -> Guard<'s, J, R> {
        let seen = signal.given.load(Relaxed);
        let since = Instant::now();
        drop(queue);
        while signal.given.load(Relaxed) == seen && since.elapsed() < TIME_AWAKE {
            thread::yield_now();
        }
        let is_silent = |_: &mut Queue<J, R>| signal.given.load(Relaxed) == seen;
        signal.sleepers.wait_while(self.lock(), is_silent).unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs the oldest waiting job, without the lock.
    fn run_one<'s>(&'s self, mut queue: Guard<'s, J, R>) -> Guard<'s, J, R> {
        let Some((ticket, job)) = queue.waiting.pop_front() else { return queue };
        drop(queue);
        let result = catch_unwind(AssertUnwindSafe(|| (self.run)(job)));
        let mut queue = self.lock();
        let place = ticket - queue.first;
        queue.results[place] = Some(result);
        queue
    }

    fn help(&self) {
        let mut queue = self.lock();
        while !queue.is_closed {
            if !queue.waiting.is_empty() && self.threads.try_to_occupy() {
                queue = self.run_one(queue);
                self.threads.busy.fetch_sub(1, Relaxed);
                self.result_came.give();
            } else {
                queue.idle += 1;
                queue = self.wait(&self.job_came, queue);
                queue.idle -= 1;
            }
        }
    }
}

pub(crate) struct Workers<'scope, 'env, J, R> {
    shared: &'env Shared<'env, J, R>,
    scope: &'scope Scope<'scope, 'env>,
    helpers: usize,
    alone_until: Instant,
}

/// Gives `body` workers that `run` its jobs. If jobs `are_large`, other threads help from the start.
pub(crate) fn with_workers<J: Send, R: Send>(
    threads: &Threads,
    are_large: bool,
    run: &(dyn Fn(J) -> R + Sync),
    body: impl FnOnce(&mut Workers<J, R>),
) {
    let queue = Queue { waiting: VecDeque::new(), results: VecDeque::new(), first: 0, idle: 0, is_closed: false };
    let shared =
        Shared { queue: Mutex::new(queue), job_came: Signal::default(), result_came: Signal::default(), threads, run };
    let alone_until = Instant::now() + if are_large { Duration::ZERO } else { TIME_ALONE };
    thread::scope(|scope| body(&mut Workers { shared: &shared, scope, helpers: 0, alone_until }));
}

impl<J: Send, R: Send> Workers<'_, '_, J, R> {
    pub fn push(&mut self, job: J) {
        let mut queue = self.shared.lock();
        let ticket = queue.first + queue.results.len();
        queue.waiting.push_back((ticket, job));
        queue.results.push_back(None);
    }

    /// The result of the oldest job, or `None` if every result has been handed back.
    pub fn pop(&mut self) -> Option<R> {
        let shared = self.shared;
        let mut queue = shared.lock();
        loop {
            if let Some(result) = queue.results.front_mut()?.take() {
                queue.results.pop_front();
                queue.first += 1;
                return Some(result.unwrap_or_else(|panic| resume_unwind(panic)));
            }
            if queue.waiting.is_empty() {
                // While this thread sleeps, a search within the awaited job may use its core.
                shared.threads.busy.fetch_sub(1, Relaxed);
                queue = shared.wait(&shared.result_came, queue);
                shared.threads.busy.fetch_add(1, Relaxed);
            } else {
                self.call_for_help(queue.waiting.len() - 1, queue.idle);
                queue = shared.run_one(queue);
            }
        }
    }

    /// Wakes or starts threads for so many `jobs`. If the system refuses a thread, the others do its share.
    fn call_for_help(&mut self, jobs: usize, idle: usize) {
        if jobs == 0 || (self.helpers == 0 && Instant::now() < self.alone_until) {
            return;
        }
        let shared = self.shared;
        let spare = (shared.threads.most() as isize - shared.threads.busy.load(Relaxed)).max(0) as usize;
        for wanted in 0..jobs.min(spare) {
            if wanted < idle {
                shared.job_came.give();
            } else if self.helpers + 1 < shared.threads.most() {
                self.helpers += usize::from(thread::Builder::new().spawn_scoped(self.scope, || shared.help()).is_ok());
            }
        }
    }
}

impl<J, R> Drop for Workers<'_, '_, J, R> {
    fn drop(&mut self) {
        if self.helpers > 0 {
            let mut queue = self.shared.lock();
            queue.is_closed = true;
            for _ in 0..self.helpers {
                self.shared.job_came.give();
            }
        }
    }
}
