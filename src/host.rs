//! The clock and the size of the memory.

/// Seconds since some fixed moment.
#[cfg(not(target_arch = "wasm32"))]
pub fn now() -> f64 {
    static ORIGIN: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
    ORIGIN.get_or_init(std::time::Instant::now).elapsed().as_secs_f64()
}

/// Seconds since some fixed moment, by the `performance` of a window, a worker or Node.
#[cfg(target_arch = "wasm32")]
pub fn now() -> f64 {
    use wasm_bindgen::JsCast;
    let performance =
        js_sys::Reflect::get(&js_sys::global(), &"performance".into()).ok().filter(|value| value.is_object());
    performance.map_or_else(js_sys::Date::now, |value| value.unchecked_into::<web_sys::Performance>().now())
        / 1000.0
}

/// The size of the WebAssembly memory; a native build has no such thing.
pub fn memory_bytes() -> Option<usize> {
    #[cfg(target_arch = "wasm32")]
    return Some(core::arch::wasm32::memory_size(0).saturating_mul(1 << 16));
    #[cfg(not(target_arch = "wasm32"))]
    None
}
