//! `twig lsp`: a language server. It has no checker of its own: `lint` and the derive's generator run on the unsaved
//! text, and `repair` makes a half-typed template fit for them.
//!
//! One thread does all the work. It answers the editor first, and checks documents in short steps in between.

mod complete;
mod contents;
mod diagnostics;
mod document;
mod explain;
mod reference;
mod setup;
mod subject;
mod transport;
mod typed;
mod typing;
mod workspace;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use self::diagnostics::Checks;
use self::workspace::Workspace;
use crate::failure::{Failure, Outcome};

/// How often the files on disk are looked at. Not every editor tells a server of the files that others save.
const POLL: Duration = Duration::from_millis(500);

/// The derive's limits assume a stack like the compiler's.
const STACK_SIZE: usize = 64 << 20;

/// The arguments of `twig lsp`.
#[derive(clap::Args)]
#[command(after_help = "An editor starts this command. It needs no build and no settings.")]
pub struct Arguments {
    /// Speak on standard input and output, which is the only way; some editors pass this
    #[arg(long)]
    stdio: bool,
}

/// Serves the editor on standard input and output.
pub fn run(_: Arguments) -> Outcome {
    if transport::over_standard_streams(serve)? { Ok(()) } else { Err(Failure::Reported) }
}

/// Serves an editor until it leaves, and says whether it asked for a shutdown first.
pub fn serve(connection: Connection) -> bool {
    let work = move || {
        Server { connection, workspace: Workspace::default(), checks: Checks::default(), is_shut_down: false }.run()
    };
    std::thread::Builder::new().stack_size(STACK_SIZE).spawn(work).is_ok_and(|thread| thread.join().unwrap_or(false))
}

struct Server {
    connection: Connection,
    workspace: Workspace,
    checks: Checks,
    is_shut_down: bool,
}

impl Server {
    fn run(mut self) -> bool {
        let mut next_poll = Instant::now() + POLL;
        loop {
            let deadline = if self.checks.is_idle() { next_poll } else { Instant::now() };
            match self.connection.receiver.recv_deadline(deadline) {
                Ok(Message::Request(request)) => {
                    let response = self.respond(request);
                    self.send(response);
                }
                Ok(Message::Notification(notice)) if notice.method == "exit" => return self.is_shut_down,
                Ok(Message::Notification(notice)) => drop(self.guarded(|server| server.take_note(&notice))),
                Ok(Message::Response(_)) => {}
                Err(reason) if reason.is_disconnected() => return self.is_shut_down,
                Err(_) if self.checks.is_idle() => {
                    self.guarded(Self::poll);
                    next_poll = Instant::now() + POLL;
                }
                Err(_) => drop(
                    self.guarded(|server| server.checks.step(&mut server.workspace).map(|found| server.publish(found))),
                ),
            }
        }
    }

    /// A bug costs one answer, and not the editor's session. The panic's message goes to standard error.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        catch_unwind(AssertUnwindSafe(|| work(self))).ok()
    }

    fn send(&self, message: impl Into<Message>) {
        // If the editor has left, the next read says so.
        let _ = self.connection.sender.send(message.into());
    }

    fn publish(&self, diagnostics: Value) {
        self.send(Notification::new("textDocument/publishDiagnostics".to_owned(), diagnostics));
    }

    fn poll(&mut self) {
        if self.workspace.notice_changes() {
            self.checks.restart(&self.workspace, None);
        }
    }

    fn take_note(&mut self, Notification { method, params }: &Notification) {
        let about = &params["textDocument"];
        let uri = about["uri"].as_str().unwrap_or_default();
        match method.as_str() {
            "textDocument/didOpen" => {
                self.workspace.open(uri, about["text"].as_str().unwrap_or_default(), &about["version"])
            }
            "textDocument/didChange" => self.workspace.change(uri, &params["contentChanges"], &about["version"]),
            "textDocument/didClose" => {
                self.workspace.close(uri);
                self.publish(json!({ "uri": uri, "diagnostics": [] }));
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => return self.poll(),
            _ => return,
        }
        self.checks.restart(&self.workspace, Some(uri));
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        let fail = |code: ErrorCode, message: String| Response::new_err(id.clone(), code as i32, message);
        if self.is_shut_down {
            return fail(ErrorCode::InvalidRequest, "the server is shut down".to_owned());
        }
        match self.guarded(|server| server.answer(&method, &params)) {
            Some(Some(answer)) => Response::new_ok(id, answer),
            Some(None) => fail(ErrorCode::MethodNotFound, format!("`{method}` is not supported")),
            None => fail(ErrorCode::InternalError, format!("`{method}` failed, which is a bug in twig-rs")),
        }
    }

    /// `None` for an unknown method. A question about a document that is not open gets null.
    fn answer(&mut self, method: &str, params: &Value) -> Option<Value> {
        let workspace = &mut self.workspace;
        let document = params["textDocument"]["uri"].as_str().and_then(|uri| workspace.document(uri));
        let at = document.as_ref().and_then(|document| Some((document, document.offset(&params["position"])?)));
        let answer = match method {
            "initialize" => Some(capabilities()),
            "shutdown" => {
                self.is_shut_down = true;
                None
            }
            "textDocument/completion" => at.and_then(|(document, offset)| complete::at(workspace, document, offset)),
            "textDocument/hover" => at.and_then(|(document, offset)| explain::hover(workspace, document, offset)),
            "textDocument/definition" => {
                at.and_then(|(document, offset)| explain::definition(workspace, document, offset))
            }
            "textDocument/documentSymbol" => document.and_then(|document| contents::symbols(&document)),
            "textDocument/formatting" => document.and_then(|document| document.formatting()),
            "textDocument/codeAction" => {
                document.map(|document| self.checks.fixes(workspace, &document, &params["range"]))
            }
            _ => return None,
        };
        Some(answer.unwrap_or_default())
    }
}

fn capabilities() -> Value {
    json!({
        "serverInfo": { "name": "twig", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "textDocumentSync": { "openClose": true, "change": 1, "save": true },
            "completionProvider": { "triggerCharacters": [".", "|", "'", "\"", "/"] },
            "hoverProvider": true,
            "definitionProvider": true,
            "documentSymbolProvider": true,
            "documentFormattingProvider": true,
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        },
    })
}
