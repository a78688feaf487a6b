//! Starts the site on a free loopback port, and talks HTTP to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

const FRAGMENT: &str = "HX-Request: true\r\n";

struct Site {
    server: Child,
    address: String,
}

struct Answer {
    head: String,
    body: String,
}

impl Site {
    fn start() -> Self {
        let server = Command::new(env!("CARGO_BIN_EXE_axum-site")).arg("0").stdout(Stdio::piped()).spawn().unwrap();
        let mut site = Self { server, address: String::new() };
        let mut line = String::new();
        BufReader::new(site.server.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        site.address = line.trim().strip_prefix("Open http://").unwrap().to_owned();
        site
    }

    fn send(&self, request: &str, headers: &str, form: &str) -> Answer {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
        let message = format!(
            "{request} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n{headers}\
             Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {}\r\n\r\n{form}",
            form.len()
        );
        stream.write_all(message.as_bytes()).unwrap();
        let mut answer = String::new();
        stream.read_to_string(&mut answer).unwrap();
        let (head, body) = answer.split_once("\r\n\r\n").unwrap();
        Answer { head: head.to_owned(), body: body.to_owned() }
    }
}

impl Drop for Site {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

impl Answer {
    #[track_caller]
    fn html(self, status: u16) -> String {
        assert!(self.head.starts_with(&format!("HTTP/1.1 {status} ")), "{}", self.head);
        assert!(self.head.contains("content-type: text/html; charset=utf-8\r\n"), "{}", self.head);
        self.body
    }
}

#[test]
fn the_page_lists_every_bird() {
    let page = Site::start().send("GET /", "", "").html(200);
    assert!(page.starts_with("<!doctype html>") && page.contains("<h1>Garden birds</h1>"), "{page}");
    assert_eq!(page.matches("<li id=").count(), 8);
}

#[test]
fn a_search_gives_the_same_results_as_a_fragment_and_in_the_page() {
    let site = Site::start();
    let results = site.send("GET /?query=finch", FRAGMENT, "").html(200);
    assert!(results.starts_with("<ul id=\"results\">") && results.ends_with("</ul>\n"), "{results}");
    assert_eq!(results.matches("<li id=").count(), 2);
    assert!(site.send("GET /?query=finch", "", "").html(200).contains(&results));
}

#[test]
fn marking_a_bird_gives_its_row_alone() {
    let site = Site::start();
    let row = site.send("POST /birds/6", FRAGMENT, "seen=true").html(200);
    assert!(row.starts_with("<li id=\"bird-6\" class=\"seen\">") && row.ends_with("</li>\n"), "{row}");
    assert!(site.send("GET /", "", "").html(200).contains(&row));
}

#[test]
fn marking_works_without_the_script() {
    let site = Site::start();
    assert!(site.send("POST /birds/0", "", "seen=true").head.starts_with("HTTP/1.1 303 "));
    assert!(site.send("GET /", "", "").html(200).contains("<li id=\"bird-0\" class=\"seen\">"));
}

#[test]
fn a_query_stays_text() {
    let page = Site::start().send("GET /?query=%22%3E%3Cb%3E", "", "").html(200);
    assert!(page.contains("value=\"&quot;&gt;&lt;b&gt;\""), "{page}");
    assert!(page.contains("No bird matches “&quot;&gt;&lt;b&gt;”."), "{page}");
    assert!(page.contains("?search=%22%3E%3Cb%3E\""), "{page}");
    assert!(page.contains(r"writeText(&quot;\u0022\u003E\u003Cb\u003E&quot;)"), "{page}");
    assert!(page.contains(r#""name": "\u0022\u003E\u003Cb\u003E"}"#), "{page}");
}

#[test]
fn the_date_and_the_price_follow_the_visitors_language() {
    let site = Site::start();
    for (languages, date, price) in [
        ("de-DE,de;q=0.9", "Sonntag, 2. Mai 2027 um 05:30", "12,50\u{a0}€"),
        ("en-US", "Sunday, May 2, 2027 at 5:30", "€12.50"),
        ("*", "2 May 2027 at 05:30", "€12.50"),
    ] {
        let page = site.send("GET /walk", &format!("Accept-Language: {languages}\r\n"), "").html(200);
        assert!(page.contains(date) && page.contains(price), "{page}");
    }
}

#[test]
fn what_does_not_exist_gets_a_page_with_404() {
    let site = Site::start();
    assert!(site.send("GET /nest", "", "").html(404).contains("<code>/nest</code>"));
    assert!(site.send("POST /birds/99", FRAGMENT, "seen=true").html(404).contains("<code>/birds/99</code>"));
}

#[test]
fn links_follow_the_prefix_of_each_request() {
    let site = Site::start();
    let page = |headers| site.send("GET /", headers, "").html(200);
    let behind_a_proxy = page("X-Forwarded-Prefix: /garden\r\n");
    assert!(behind_a_proxy.contains("href=\"/garden/site.css\""), "{behind_a_proxy}");
    assert!(behind_a_proxy.contains("action=\"/garden/birds/0\""), "{behind_a_proxy}");
    assert!(page("").contains("action=\"/birds/0\""));
    assert_eq!(page("X-Forwarded-Prefix: //elsewhere\r\n"), page(""));
}
