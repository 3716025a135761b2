//! Lets the tests' own `malloc` and its like stand in for the system's in a plugin that they load.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg-tests=-rdynamic");
    }
}
