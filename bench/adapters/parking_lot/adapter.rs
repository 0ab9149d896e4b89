//! parking_lot's mutex, without the data and the guard that `Mutex<T>` puts around it.

use parking_lot::lock_api::RawMutex as _;
use parking_lot::RawMutex;

/// `struct lock_adapter` in ../lock.h.
#[repr(C)]
pub struct LockAdapter {
    init: unsafe extern "C" fn(*mut RawMutex),
    lock: unsafe extern "C" fn(*mut RawMutex),
    unlock: unsafe extern "C" fn(*mut RawMutex),
}

unsafe extern "C" fn init(mutex: *mut RawMutex) {
    mutex.write(RawMutex::INIT);
}

unsafe extern "C" fn lock(mutex: *mut RawMutex) {
    (*mutex).lock();
}

unsafe extern "C" fn unlock(mutex: *mut RawMutex) {
    (*mutex).unlock();
}

#[export_name = "parking_lot_adapter"]
pub static ADAPTER: LockAdapter = LockAdapter { init, lock, unlock };
