//! Small primes.

/// The primes up to `bound`.
pub fn primes(bound: u64) -> Vec<u64> {
    (bound >= 2).then_some(2).into_iter().chain(odd_primes(bound)).collect()
}

/// The odd primes up to `bound`, by the sieve of Eratosthenes.
pub fn odd_primes(bound: u64) -> Vec<u64> {
    // Entry k stands for 2k + 1.
    let mut composite = vec![false; bound.div_ceil(2) as usize];
    let mut primes = Vec::new();
    for index in 1..composite.len() {
        if !composite[index] {
            let prime = 2 * index + 1;
            primes.push(prime as u64);
            composite
                .iter_mut()
                .skip(prime * prime / 2)
                .step_by(prime)
                .for_each(|entry| *entry = true);
        }
    }
    primes
}
