//! The thread that computes reports. A new request cancels the one before it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};

use std::time::Duration;

use super::Edit;
use super::report::{Report, Request};
use super::stages::Stages;
use crate::limits::Budget;
use crate::platform;

/// Readers recurse as deep as the nesting limit allows, which a small stack might not hold.
pub const STACK_BYTES: usize = 16 << 20;

const PAUSE: Duration = Duration::from_millis(500);

struct Job {
    serial: u64,
    /// What was typed since the job before. Unlike requests, these are never skipped.
    edits: Vec<Edit>,
    request: Request,
    budget: Budget,
}

#[derive(Debug)]
pub struct Worker {
    jobs: Sender<Job>,
    serial: u64,
    budget: Budget,
}

impl Worker {
    /// `post` is called on the worker's thread, with each new state of the report.
    pub fn start(post: impl Fn(Report) + Send + 'static) -> std::io::Result<Self> {
        let (jobs, inbox) = channel();
        std::thread::Builder::new()
            .name("worker".into())
            .stack_size(STACK_BYTES)
            .spawn(move || work(&inbox, &post))?;
        Ok(Self { jobs, serial: 0, budget: Budget::unlimited() })
    }

    /// The serial number of the last request.
    pub fn serial(&self) -> u64 {
        self.serial
    }

    pub fn request(&mut self, edits: Vec<Edit>, request: Request) {
        std::mem::take(&mut self.budget).cancel();
        self.serial += 1;
        _ = self.jobs.send(Job {
            serial: self.serial,
            edits,
            request,
            budget: self.budget.clone(),
        });
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.budget.cancel();
    }
}

fn work(inbox: &Receiver<Job>, post: &dyn Fn(Report)) {
    let (mut text, mut stages) = (String::new(), Stages::default());
    platform::lower_thread_priority();
    while let Some(first) = next_job(inbox) {
        let mut newest = None;
        for job in std::iter::once(first).chain(inbox.try_iter()) {
            job.edits.into_iter().for_each(|edit| edit.apply(&mut text));
            newest = Some((job.serial, job.request, job.budget));
        }
        let Some((serial, request, budget)) = newest else { continue };
        stages.begin(serial, request);
        let finish = || stages.finish(&text, &budget, &|report| post(report.clone()));
        if let Err(panic) = catch_unwind(AssertUnwindSafe(finish)) {
            stages = Stages::default();
            post(Report {
                serial,
                has_diff: true,
                is_complete: true,
                fault: Some(fault_message(&*panic)),
                ..Report::default()
            });
        }
    }
}

/// Waits for a job. A pause in the typing is the time to tidy up, once.
fn next_job(inbox: &Receiver<Job>) -> Option<Job> {
    inbox.recv_timeout(PAUSE).ok().or_else(|| {
        platform::release_free_memory();
        inbox.recv().ok()
    })
}

/// What to tell the user of a panic on a background thread.
pub fn fault_message(panic: &(dyn std::any::Any + Send)) -> String {
    let cause = panic
        .downcast_ref::<String>()
        .map(String::as_str)
        .or_else(|| panic.downcast_ref::<&str>().copied());
    format!(
        "gramlab met a fault of its own ({}). Your text is safe, and can be saved.",
        cause.unwrap_or("no message")
    )
}
