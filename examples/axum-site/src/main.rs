//! A checklist of garden birds. Searching and ticking each fetch one block of the page.
//!
//!     cargo run -p axum-site [PORT]

mod request;
mod routes;

use std::error::Error;
use std::net::Ipv4Addr;

use tokio::net::TcpListener;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    // A render error goes to the log, and never to the visitor.
    env_logger::init();

    let port = std::env::args().nth(1).map_or(Ok(3000), |port| port.parse())?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
    println!("Open http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, routes::router()).await?)
}
