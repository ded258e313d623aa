//! Mapping the parts of a tree from within a recursive function. With `map` and `collect`, each
//! bracket of the user's text would put a dozen frames on the stack.

pub fn mapped<T, U>(parts: impl IntoIterator<Item = T>, mut map: impl FnMut(T) -> U) -> Vec<U> {
    let parts = parts.into_iter();
    let mut all = Vec::with_capacity(parts.size_hint().0);
    for part in parts {
        all.push(map(part));
    }
    all
}

pub fn try_mapped<T, U, E>(
    parts: impl IntoIterator<Item = T>,
    mut map: impl FnMut(T) -> Result<U, E>,
) -> Result<Vec<U>, E> {
    let parts = parts.into_iter();
    let mut all = Vec::with_capacity(parts.size_hint().0);
    for part in parts {
        all.push(map(part)?);
    }
    Ok(all)
}
