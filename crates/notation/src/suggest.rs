//! The name that a mistyped one was meant to be.

/// The known name nearest to `typed`, ignoring case, if few enough edits separate them.
///
/// ```
/// assert_eq!(notation::suggest("mlc", ["M11", "McL"]), Some("McL"));
/// assert_eq!(notation::suggest("group.txt", ["M11", "McL"]), None);
/// ```
pub fn suggest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    let allowed = typed.chars().count().div_ceil(4).min(3);
    known
        .into_iter()
        .map(|name| (strsim::osa_distance(&typed, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}
