//! The Rust side of `bridge.cpp`, and all the unsafe code of the workspace.

#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};

use crate::program::{ByColumn, Program};
use crate::watch::Watch;

#[repr(C)]
struct Callbacks<'a> {
    watch: &'a Watch,
    should_stop: extern "C" fn(&Watch) -> bool,
    must_abort: extern "C" fn(&Watch) -> bool,
    found: unsafe extern "C" fn(&Watch, *const f64, c_int),
    proved: extern "C" fn(&Watch, f64),
}

impl<'a> Callbacks<'a> {
    fn new(watch: &'a Watch) -> Self {
        extern "C" fn should_stop(watch: &Watch) -> bool {
            watch.stop().is_some()
        }
        extern "C" fn must_abort(watch: &Watch) -> bool {
            watch.must_abort()
        }
        unsafe extern "C" fn found(watch: &Watch, values: *const f64, count: c_int) {
            // SAFETY: the handler passes CBC's incumbent, which is not null, with its length.
            watch.found(unsafe { std::slice::from_raw_parts(values, count as usize) });
        }
        extern "C" fn proved(watch: &Watch, bound: f64) {
            watch.proved(bound);
        }
        Self { watch, should_stop, must_abort, found, proved }
    }

    /// C++ only hands `watch` back, so it need not know its layout.
    fn as_ptr(&self) -> *const c_void {
        std::ptr::from_ref(self).cast()
    }
}

#[repr(C)]
struct Lp {
    columns: c_int,
    rows: c_int,
    starts: *const c_int,
    indices: *const c_int,
    entries: *const f64,
    lower: *const f64,
    upper: *const f64,
    costs: *const f64,
    row_lower: *const f64,
    row_upper: *const f64,
}

unsafe extern "C" {
    fn rtst_cbc_attach(cbc: *mut c_void, caller: *const c_void);
    fn rtst_clp_solve(lp: &Lp, caller: *const c_void, values: *mut f64, duals: *mut f64) -> c_int;
}

/// Solves `cbc` under `watch`, and returns what `read` makes of the solved model.
pub(crate) fn cbc_solve<T>(
    mut cbc: coin_cbc::raw::Model,
    watch: &Watch,
    read: impl FnOnce(&coin_cbc::raw::Model) -> T,
) -> T {
    const { assert!(size_of::<coin_cbc::raw::Model>() == size_of::<*mut c_void>()) };
    // SAFETY: the wrapper holds a `Cbc_Model` pointer and, as its size shows, nothing else. The
    // handlers copy the callbacks, and are destroyed with `cbc` while `watch` is still borrowed.
    unsafe { rtst_cbc_attach(std::mem::transmute_copy(&cbc), Callbacks::new(watch).as_ptr()) };
    cbc.solve();
    read(&cbc)
}

/// Solves `program` as an LP under `watch`. Returns Clp's status, the values and the rows' duals.
pub(crate) fn clp_solve(program: &Program, watch: &Watch) -> (c_int, Vec<f64>, Vec<f64>) {
    let ByColumn { starts, indices, entries, row_lower, row_upper } = program.by_column();
    let (mut values, mut duals) = (vec![0.0; program.costs.len()], vec![0.0; row_lower.len()]);
    assert!(program.lower.len() == values.len() && program.upper.len() == values.len());
    let lp = Lp {
        columns: values.len() as c_int,
        rows: duals.len() as c_int,
        starts: starts.as_ptr(),
        indices: indices.as_ptr(),
        entries: entries.as_ptr(),
        lower: program.lower.as_ptr(),
        upper: program.upper.as_ptr(),
        costs: program.costs.as_ptr(),
        row_lower: row_lower.as_ptr(),
        row_upper: row_upper.as_ptr(),
    };
    let caller = Callbacks::new(watch);
    // SAFETY: every array has the length that `columns`, `rows` and `starts` give it, and the
    // function keeps no pointer.
    let status =
        unsafe { rtst_clp_solve(&lp, caller.as_ptr(), values.as_mut_ptr(), duals.as_mut_ptr()) };
    (status, values, duals)
}
