//! The command, run as its users run it.

#![cfg(unix)]

mod audit;
mod commands;
mod docs;
mod flags;
mod jobs;
mod limits;
mod reports;
mod shell;
mod solve;
mod streams;
