//! One run as a process: no shell starts it, its lines are read as they come, and it does not outlast its time.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};

use crate::Error;

const POLL: Duration = Duration::from_millis(20);
/// The time that it gets to end by itself once it has done enough, and again after SIGTERM.
const GRACE: Duration = Duration::from_secs(1);
/// The lines that may wait to be read.
const BACKLOG: usize = 1024;

pub(super) struct Line {
    pub text: String,
    pub is_error: bool,
    pub seconds: f64,
}

pub(super) struct Ending {
    /// None if it had to be stopped.
    pub status: Option<ExitStatus>,
    pub seconds: f64,
    /// The last line of its standard error that says `error`, or else the last of all.
    pub last_error: String,
}

/// `on_line` says whether the process has done enough. Returns none if `cancel` was set meanwhile.
pub(super) fn run(
    words: &[OsString],
    limit: Option<Duration>,
    cancel: &AtomicBool,
    mut on_line: impl FnMut(Line) -> bool,
) -> Result<Option<Ending>, Error> {
    let failure = |cause| Error::input(&words[0].to_string_lossy(), None, format!("cannot run it: {cause}"));
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    #[cfg(target_os = "linux")]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let (began, (sender, lines)) = (Instant::now(), mpsc::sync_channel(BACKLOG));
    let mut child = command.spawn().map_err(failure)?;
    let forwarded = forward_lines(child.stdout.take().expect("it is piped"), false, began, sender.clone())
        .and(forward_lines(child.stderr.take().expect("it is piped"), true, began, sender));
    if let Err(cause) = forwarded {
        stop(&mut child, true);
        return child.wait().and(Err(cause)).map_err(failure);
    }

    let (mut deadline, mut is_stopping, mut last_error) = (limit.unwrap_or(Duration::MAX), false, String::new());
    loop {
        match lines.recv_timeout(POLL) {
            Ok(line) => {
                if line.is_error && (line.text.starts_with("error") || !last_error.starts_with("error")) {
                    last_error = line.text.chars().filter(|letter| !letter.is_control()).take(500).collect();
                }
                if on_line(line) {
                    deadline = deadline.min(began.elapsed() + GRACE);
                }
            }
            Err(RecvTimeoutError::Disconnected) if !matches!(child.try_wait(), Ok(None)) => break,
            Err(RecvTimeoutError::Disconnected) => std::thread::sleep(Duration::from_millis(1)),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if began.elapsed() >= deadline || !is_stopping && cancel.load(Ordering::Relaxed) {
            stop(&mut child, is_stopping);
            if std::mem::replace(&mut is_stopping, true) {
                break;
            }
            deadline = began.elapsed() + GRACE;
        }
    }
    let status = Some(child.wait().map_err(failure)?).filter(|_| !is_stopping);
    Ok((!cancel.load(Ordering::Relaxed)).then(|| Ending { status, seconds: began.elapsed().as_secs_f64(), last_error }))
}

fn forward_lines(
    pipe: impl Read + Send + 'static,
    is_error: bool,
    began: Instant,
    sender: SyncSender<Line>,
) -> io::Result<()> {
    let thread = std::thread::Builder::new().spawn(move || {
        let mut lines = BufReader::new(pipe).split(b'\n').map_while(Result::ok);
        lines.try_for_each(|line| {
            let (line, seconds) = (String::from_utf8_lossy(&line), began.elapsed().as_secs_f64());
            let mut parts = line.split('\r').filter(|part| !part.is_empty());
            parts.try_for_each(|text| sender.send(Line { text: text.to_owned(), is_error, seconds }))
        })
    });
    thread.map(drop)
}

/// With all that it has started. It has not been waited for, so the group is still its own.
#[cfg(target_os = "linux")]
fn stop(child: &mut Child, by_force: bool) {
    use rustix::process::{Pid, Signal, kill_process_group};
    let _ = kill_process_group(Pid::from_child(child), if by_force { Signal::KILL } else { Signal::TERM });
    if by_force {
        let _ = child.kill();
    }
}

#[cfg(not(target_os = "linux"))]
fn stop(child: &mut Child, _: bool) {
    let _ = child.kill();
}
