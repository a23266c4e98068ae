//! AMX.
pub(super) fn is_usable() -> bool {
    false
}
