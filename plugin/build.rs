//! Keeps the plugin's code in memory on Linux after a host has closed it. The clipboard and the
//! launcher of the file manager each start a thread that cannot be joined, and may still run then.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
}
