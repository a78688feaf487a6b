//! Messages on standard input and output. lsp-server's own reader stops for good at the first that is malformed.

use std::io::{self, BufRead, Read};
use std::thread;

use lsp_server::{Connection, Message};

use crate::report;

/// Runs `serve` on a connection to the standard streams, and sends all that it has said before returning.
pub(super) fn over_standard_streams<T>(serve: impl FnOnce(Connection) -> T) -> io::Result<T> {
    let (server, Connection { sender, receiver }) = Connection::memory();
    // It is never joined: an editor may keep the input open after `exit`.
    thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(body) = next_body(&mut input) {
            match serde_json::from_slice::<Message>(&body) {
                Ok(message) => drop(sender.send(message)),
                Err(cause) => report::remark(format_args!("skipped a malformed message: {cause}\n")),
            }
        }
    })?;
    let writer = thread::Builder::new()
        .spawn(move || receiver.iter().try_for_each(|message| message.write(&mut io::stdout().lock())))?;
    let outcome = serve(server);
    writer.join().unwrap_or(Ok(())).map(|()| outcome)
}

/// The body after the next header, skipping anything else. `None` at the end of the input.
fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let (mut length, mut line) = (None, Vec::new());
    loop {
        line.clear();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = header.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| header.trim().is_empty()) {
            let mut body = Vec::new();
            return input.take(length).read_to_end(&mut body).ok().map(|_| body);
        }
    }
}
