//! The VST3 entry, written from Steinberg's specification on the bare bindings of the `vst3` crate.
//!
//! One object, the [`Instance`](instance::Instance), is both the component and its controller.
//!
//! # Safety
//! Every interface method is `unsafe`, because a host calls it with raw pointers. All of them rest
//! on the same promise of the specification, which the notes in these files call *the host's
//! promise*: a pointer is null or leads to what its type says, for as long as the call lasts. Null
//! is always checked for. Whatever could panic runs inside [`ffi::guard`].
//!
//! # Threads
//! `process` runs on the audio thread, and shares only atomics and lock-free queues with the rest.
//! The host is called from its own UI thread alone; `host.rs` holds what must wait for that.
#![allow(unsafe_code, non_snake_case)]
// The bindings' enums are signed on Windows and unsigned elsewhere.
#![allow(clippy::unnecessary_cast)]

mod audio;
mod block;
mod buffers;
mod component;
mod controller;
mod embedding;
pub mod entry;
mod events;
mod expressions;
mod factory;
mod ffi;
mod host;
mod ids;
mod instance;
mod keys;
mod lines;
mod note_input;
mod programs;
mod schedule;
mod stream;
mod timer;
mod units;
mod values;
mod view;
