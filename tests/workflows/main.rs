//! The command line as its users meet it: each test builds a folder of projects and runs the binary in it.

mod baseline;
mod batch;
mod desk;
mod discovery;
mod docs;
mod evidence;
mod formats;
mod hook;
mod init;
mod output;
mod packs;
mod reading;
mod review;
#[path = "../scene/mod.rs"]
mod scene;
mod settings;
mod staged;
mod vocabulary;
mod watch;
