//! One copy of the sorting code for all types. The standard library compiles about 6 kB for each type and order.

use std::cmp::Ordering;

#[inline(never)]
fn sort_indices(indices: &mut [usize], compare: &dyn Fn(usize, usize) -> Ordering) {
    indices.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
}

/// Indices of equal value come in rising order.
pub fn sort_by_value(indices: &mut [usize], value: &dyn Fn(usize) -> f64) {
    sort_indices(indices, &|a, b| value(a).total_cmp(&value(b)));
}

/// Equal items keep their order.
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let mut sources: Vec<usize> = (0..items.len()).collect();
    sort_indices(&mut sources, &|a, b| compare(&items[a], &items[b]));
    // Each cycle of the permutation is followed once, and marked as done.
    for first in 0..sources.len() {
        let mut place = first;
        while sources[place] != first {
            let source = std::mem::replace(&mut sources[place], place);
            if source == place {
                break;
            }
            items.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_stable_sort_of_the_standard_library() {
        for count in 0..60 {
            let mut items: Vec<(usize, usize)> = (0..count).map(|i| (i * i * 37 % 11, i)).collect();
            let mut wanted = items.clone();
            wanted.sort_by_key(|item| item.0);
            super::sort_by(&mut items, |a, b| a.0.cmp(&b.0));
            assert_eq!(items, wanted);
        }
    }
}
