//! Which fields have to be solved for together.

use super::Law;
use crate::formula::{Expr, Variable};

impl Law {
    /// The fields in groups, each of which depends only on itself and on the groups before it. The Jacobian is
    /// block triangular in this order, so the groups are solved one by one, and their duals in reverse.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let count = self.fields.len();
        let mut needs: Vec<Vec<bool>> = (0..count).map(|i| (0..count).map(|j| i == j).collect()).collect();
        for (field, needs) in self.fields.iter().zip(&mut needs) {
            let used = field.expressions().flat_map(Expr::field_variables).filter_map(Variable::field);
            used.for_each(|other| needs[other] = true);
        }
        // The dual of a stored amount has a time derivative, which only the unknowns of one system can share.
        for (number, field) in self.fields.iter().enumerate() {
            field
                .balance
                .storage
                .field_variables()
                .filter_map(Variable::field)
                .for_each(|other| needs[other][number] = true);
        }
        // Warshall's transitive closure.
        for via in 0..count {
            for i in 0..count {
                for j in 0..count {
                    needs[i][j] |= needs[i][via] && needs[via][j];
                }
            }
        }
        // A group needs more fields than any group that it needs, so the rounds go by that number.
        let needed = |field: usize| needs[field].iter().filter(|&&needed| needed).count();
        let leaders = (1..=count).flat_map(|round| (0..count).filter(move |&field| needed(field) == round));
        let group_of =
            |field: usize| (0..count).filter(|&other| needs[field][other] && needs[other][field]).collect();
        leaders
            .map(|field| (field, group_of(field)))
            .filter(|(field, group): &(_, Vec<_>)| group[0] == *field)
            .map(|pair| pair.1)
            .collect()
    }
}
