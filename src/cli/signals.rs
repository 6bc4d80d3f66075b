//! Ctrl-C, SIGTERM and SIGUSR1.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::exit_code::NO_ANSWER;
use crate::Options;

/// Until there is an answer a signal ends the process. Later it cancels the search.
pub(super) struct Signals {
    nothing_to_lose: Arc<AtomicBool>,
}

impl Signals {
    pub fn install(options: &Options) -> Self {
        let nothing_to_lose = Arc::new(AtomicBool::new(true));
        for signal in [SIGINT, SIGTERM] {
            let registered = flag::register_conditional_shutdown(signal, NO_ANSWER.into(), nothing_to_lose.clone())
                .and_then(|_| flag::register(signal, options.cancel.0.clone()));
            if let Err(cause) = registered {
                log::warn!("a signal will end the run without its answer: {cause}");
            }
        }
        // Launchers pass it on to every rank, so it does nothing where there is nothing to save.
        #[cfg(unix)]
        if let Err(cause) = flag::register(
            signal_hook::consts::SIGUSR1,
            options.checkpoint.as_ref().map(|checkpoint| checkpoint.request.clone()).unwrap_or_default(),
        ) {
            log::warn!("SIGUSR1 will end the run: {cause}");
        }
        Self { nothing_to_lose }
    }

    pub fn only_cancel(&self) {
        self.nothing_to_lose.store(false, Ordering::SeqCst);
    }
}
