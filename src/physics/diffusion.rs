//! The diffusion tensor ε: what is given of it, and what the flow adds by dispersion.

use crate::formula::{Expr, NamedExpr};
use crate::law::{Requirement, Vector};

/// The share by which rounding may make a tensor look unsymmetric or indefinite.
const ROUNDING: f64 = 1e-10;

#[derive(Debug, Clone)]
pub struct Diffusion {
    /// Where it stands in the file.
    pub path: String,
    /// One entry for a multiple of the identity, one for each axis for a diagonal, or all entries row by row.
    pub entries: Vec<NamedExpr>,
    /// α_L and α_T.
    pub dispersivity: Option<[NamedExpr; 2]>,
}

impl Diffusion {
    pub fn formulas(&self) -> impl Iterator<Item = &NamedExpr> {
        self.entries.iter().chain(self.dispersivity.iter().flatten())
    }

    pub fn is_zero(&self) -> bool {
        self.formulas().all(|formula| formula.expr.is_zero())
    }

    /// The formula of an ε that is a multiple of the identity.
    pub fn scalar(&self) -> Option<&Expr> {
        (self.formulas().count() == 1).then(|| &self.entries[0].expr)
    }

    fn given(&self, row: usize, column: usize, dimension: usize) -> Expr {
        match self.entries.len() {
            count if count > dimension => self.entries[row * dimension + column].expr.clone(),
            count if row == column => self.entries[row % count].expr.clone(),
            _ => Expr::zero(),
        }
    }

    /// (ε + α_T |b| I + (α_L − α_T) b bᵀ/|b|) ∇u
    pub fn times(&self, gradient: &Vector, velocity: &Vector) -> Vector {
        let (dimension, square) = (gradient.0.len(), velocity.dot(velocity));
        let entry = |row: usize, column: usize| {
            let given = self.given(row.min(column), row.max(column), dimension);
            let Some([along, across]) = &self.dispersivity else { return given };
            let share = &velocity.0[row.min(column)] * &velocity.0[row.max(column)] / &square;
            let identity = Expr::constant(f64::from(row == column));
            let length = &across.expr * identity + (&along.expr - &across.expr) * share;
            let moves = Expr::less(Expr::zero(), square.clone());
            given + Expr::select(moves, length * square.sqrt(), Expr::zero())
        };
        Vector::from_fn(dimension, |row| {
            Vector::from_fn(dimension, |column| entry(row, column)).dot(gradient)
        })
    }

    /// A symmetric tensor is positive semidefinite if none of its principal minors is negative.
    pub fn requirements(&self, dimension: usize) -> Vec<Requirement> {
        let is_full = self.entries.len() > dimension;
        let diagonal = self.entries.iter().step_by(if is_full { dimension + 1 } else { 1 });
        let not_negative =
            |own: &NamedExpr| Requirement { formula: own.clone(), complaint: "must not be negative, but is" };
        let mut all: Vec<_> = diagonal.chain(self.dispersivity.iter().flatten()).map(not_negative).collect();
        if !is_full {
            return all;
        }
        let mut require =
            |expr, complaint| all.push(Requirement { formula: NamedExpr::new(&self.path, expr), complaint });
        let (at, slack) = (|row, column| self.given(row, column, dimension), Expr::constant(ROUNDING));
        const INDEFINITE: &str = "must be positive semidefinite, so lessen the entries off the diagonal: \
                                  it has a negative eigenvalue, and a determinant of";
        for (i, j) in [(0, 1), (0, 2), (1, 2)].into_iter().filter(|pair| pair.1 < dimension) {
            if at(i, j) != at(j, i) {
                let gap = at(i, j) - at(j, i);
                require(
                    &slack * (at(i, i) + at(j, j)) - gap.max(&-&gap),
                    "must be symmetric, but an entry differs from its mirror image by",
                );
            }
            require(Expr::constant(1.0 + ROUNDING) * at(i, i) * at(j, j) - at(i, j) * at(i, j), INDEFINITE);
        }
        if dimension == 3 {
            let minor =
                |i: usize| at(1, (i + 1) % 3) * at(2, (i + 2) % 3) - at(1, (i + 2) % 3) * at(2, (i + 1) % 3);
            let determinant: Expr = (0..3).map(|i| at(0, i) * minor(i)).sum();
            require(determinant + slack * at(0, 0) * at(1, 1) * at(2, 2), INDEFINITE);
        }
        all
    }
}
