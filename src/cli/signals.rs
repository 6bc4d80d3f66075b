//! The signals that would otherwise end the process and lose its answer.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::signal::*;
use signal_hook::flag;

use super::exit_code::NO_ANSWER;
use crate::Options;

/// Until the input has been read a signal ends the process. Later it cancels the run, which still gives an answer.
pub(super) struct Signals {
    exits_at_once: Arc<AtomicBool>,
    has_hung_up: Arc<AtomicBool>,
}

impl Signals {
    pub fn install(options: &Options) -> Self {
        let signals = Self { exits_at_once: Arc::new(AtomicBool::new(true)), has_hung_up: Arc::default() };
        [SIGINT, SIGTERM].into_iter().for_each(|signal| signals.stop_on(signal, options));
        #[cfg(unix)]
        {
            // A closed terminal, `ulimit -t`, and the warnings that batch systems send before they kill a job.
            for signal in [SIGHUP, SIGXCPU, SIGUSR2, SIGALRM].into_iter().filter(|&signal| !is_ignored(signal)) {
                if signal == SIGHUP {
                    set_on(signal, signals.has_hung_up.clone());
                }
                signals.stop_on(signal, options);
            }
            // Launchers pass it on to every rank, so it does nothing where there is nothing to save.
            set_on(
                SIGUSR1,
                options.checkpoint.as_ref().map(|checkpoint| checkpoint.request.clone()).unwrap_or_default(),
            );
        }
        signals
    }

    fn stop_on(&self, signal: c_int, options: &Options) {
        if flag::register_conditional_shutdown(signal, NO_ANSWER.into(), self.exits_at_once.clone()).is_ok() {
            set_on(signal, options.cancel.0.clone());
        }
    }

    /// From now on a signal cancels the search, and does not end the process.
    pub fn only_cancel(&self) {
        self.exits_at_once.store(false, Ordering::SeqCst);
    }

    /// Whether SIGHUP has come, after which standard output and standard error may be gone.
    pub fn has_hung_up(&self) -> bool {
        self.has_hung_up.load(Ordering::SeqCst)
    }
}

/// Makes a write beyond `ulimit -f` fail as one on a full disk does. By default it ends the process.
pub(super) fn survive_file_size_limit() {
    #[cfg(unix)]
    set_on(SIGXFSZ, Arc::default());
}

fn set_on(signal: c_int, flag: Arc<AtomicBool>) {
    if let Err(cause) = flag::register(signal, flag) {
        log::warn!("signal {signal} will end the run without its answer: {cause}");
    }
}

/// Whether whoever started the process has asked it to ignore the signal, as `nohup` does.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`. Without a new action, the call only fills in the current one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}
