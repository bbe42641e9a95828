//! Compiles the bridge to COIN-OR against the headers of the CBC that `cbc-src` built or found.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=src/bridge.cpp");
    let mut build = cc::Build::new();
    build.cpp(true).warnings(false).define("NDEBUG", None).file("src/bridge.cpp");
    build.flag_if_supported("-std=c++11").flag_if_supported("-EHsc");
    build.includes(env::split_paths(&env::var_os("DEP_CBC_INCLUDE").unwrap_or_default()));
    // The classes must have the layout that they have in the libraries.
    for part in env::var("DEP_CBC_COINFLAGS").unwrap_or_default().split_terminator(';') {
        build.define(&format!("COIN_HAS_{part}"), None);
    }
    build.compile("rtst_bridge");
}
