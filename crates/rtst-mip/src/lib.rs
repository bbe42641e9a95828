extern crate cbc_src;
