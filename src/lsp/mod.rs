//! The language server. It only speaks the protocol: `driver` checks files, and `editor` answers
//! questions.

mod answers;
mod diagnostics;
mod documents;
mod protocol;
mod server;
mod transport;
mod uri;

use std::io;

use crate::project::{Buffers, Settings};

/// Serves on standard input and output, and says whether the client asked for a shutdown first.
pub fn serve(settings: Settings) -> io::Result<bool> {
    let inbox = transport::Inbox::open(io::BufReader::new(io::stdin()))?;
    let (buffers, mut output) = (Buffers::default(), io::BufWriter::new(io::stdout().lock()));
    server::Server::new(&buffers, settings, &mut output).run(inbox)
}
