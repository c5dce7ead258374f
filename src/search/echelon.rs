//! Exact Gauss–Jordan elimination on vectors of exponents.

use rug::Rational;

/// The span of some independent vectors, in reduced echelon form.
pub struct Echelon {
    width: usize,
    rows: Vec<PivotRow>,
}

struct PivotRow {
    pivot: usize,
    /// Its exponents, and then its multiple of each vector that was kept.
    entries: Vec<Rational>,
}

impl Echelon {
    pub fn new(width: usize) -> Self {
        Self { width, rows: Vec::new() }
    }

    /// Entry `column` of the combination of rows that agrees with `vector` at every pivot.
    fn projected(&self, vector: &[i32], column: usize) -> Rational {
        let present = self.rows.iter().filter(|row| vector[row.pivot] != 0);
        present.map(|row| row.entries[column].clone() * vector[row.pivot]).sum()
    }

    /// Keeps `vector` if it is independent of those kept. Returns whether it is.
    pub fn insert(&mut self, vector: &[i32]) -> bool {
        let reduced = |column: usize| {
            vector.get(column).copied().unwrap_or(0) - self.projected(vector, column)
        };
        let mut free =
            (0..self.width).filter(|&column| self.rows.iter().all(|row| row.pivot != column));
        let Some(pivot) = free.find(|&column| !reduced(column).is_zero()) else { return false };
        let mut entries: Vec<Rational> = (0..2 * self.width).map(reduced).collect();
        entries[self.width + self.rows.len()] += 1;
        let divisor = entries[pivot].clone();
        entries.iter_mut().for_each(|entry| *entry /= &divisor);
        for row in self.rows.iter_mut().filter(|row| !row.entries[pivot].is_zero()) {
            let factor = row.entries[pivot].clone();
            let pairs = row.entries.iter_mut().zip(&entries);
            pairs.for_each(|(entry, other)| *entry -= other.clone() * &factor);
        }
        self.rows.push(PivotRow { pivot, entries });
        true
    }

    /// The multiples of the vectors kept, in their order, that add up to `vector` in their span.
    pub fn multiples(&self, vector: &[i32]) -> Vec<Rational> {
        (0..self.rows.len()).map(|index| self.projected(vector, self.width + index)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dependent_vector_is_a_combination_of_those_kept() {
        let mut span = Echelon::new(3);
        assert_eq!(
            [[0, 2, 2], [0, 1, 1], [3, 1, 0]].map(|each| span.insert(&each)),
            [true, false, true]
        );
        assert_eq!(span.multiples(&[3, 2, 1]), [Rational::from((1, 2)), Rational::from(1)]);
    }
}
