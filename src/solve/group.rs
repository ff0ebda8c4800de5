//! A group of fields that are solved for together, with its linearised forms ready to evaluate.

use crate::formula::{Expr, Program, Variable};
use crate::law::{Law, Linearisation, Row, WeakForm};

/// A linearised form with the programs for its coefficients.
pub struct Kernel {
    pub rows: Vec<Row>,
    pub uniform: Program,
    pub varying: Program,
    /// Whether any coefficient can change from one stage to the next, and whether one in the matrices can.
    pub changes: bool,
    matrix_changes: bool,
}

impl Kernel {
    /// `stays` picks the fields that are the same whenever the kernel is used on one mesh.
    fn new(
        Linearisation { rows, uniform, varying, in_matrix }: Linearisation,
        stays: &dyn Fn(usize) -> bool,
    ) -> Self {
        let changes = |expr: &Expr| {
            expr.depends_on(Variable::Time) || !expr.field_variables().filter_map(Variable::field).all(stays)
        };
        Self {
            rows,
            changes: uniform.iter().chain(&varying).any(|coefficient| changes(&coefficient.expr)),
            matrix_changes: in_matrix.iter().any(changes),
            uniform: Program::new(&uniform),
            varying: Program::new(&varying),
        }
    }
}

/// The kernels of the primal or of the adjoint problem.
pub struct Kernels {
    pub cell: Kernel,
    /// By the field whose boundary law it comes from, and by that law's entry.
    pub facets: Vec<Vec<Option<Kernel>>>,
    pub matrix_changes: bool,
}

/// The weak forms of a law or of its adjoint. Those of the facets are ordered as in [`Kernels`].
pub struct WeakForms {
    pub cell: WeakForm,
    pub facets: Vec<Vec<Option<WeakForm>>>,
}

impl WeakForms {
    pub fn new(law: &Law) -> Self {
        let of_field = |field: usize| {
            (0..law.fields[field].boundary.len()).map(|entry| law.facet_form(field, entry)).collect()
        };
        Self { cell: law.cell_form(), facets: (0..law.fields.len()).map(of_field).collect() }
    }

    pub fn adjoint(&self) -> Self {
        let adjoint = |form: &WeakForm| form.adjoint(self.facets.len());
        let of_field =
            |forms: &Vec<Option<WeakForm>>| forms.iter().map(|form| form.as_ref().map(adjoint)).collect();
        Self { cell: adjoint(&self.cell), facets: self.facets.iter().map(of_field).collect() }
    }

    fn kernels(&self, fields: &[usize], stays: &dyn Fn(usize) -> bool) -> Kernels {
        let kernel = |form: &Option<WeakForm>| {
            Some(form.as_ref()?.linearise(fields))
                .filter(|linearised| !linearised.rows.is_empty())
                .map(|linearised| Kernel::new(linearised, stays))
        };
        let cell = Kernel::new(self.cell.linearise(fields), stays);
        let facets: Vec<Vec<_>> =
            self.facets.iter().map(|forms| forms.iter().map(kernel).collect()).collect();
        let matrix_changes =
            facets.iter().flatten().flatten().chain([&cell]).any(|kernel| kernel.matrix_changes);
        Kernels { cell, facets, matrix_changes }
    }
}

pub struct Group {
    /// Its place in the order of solving.
    pub number: usize,
    pub fields: Vec<usize>,
    /// Whether its equations are nonlinear in its own fields, and whether what they store is.
    pub nonlinear: bool,
    pub nonlinear_storage: bool,
    /// Whether it has only fields of the flow, which are the same at all times.
    pub is_steady: bool,
    /// Whether it has a viscous flow, and so a pressure that is a constraint.
    pub is_viscous: bool,
    pub primal: Kernels,
    pub adjoint: Kernels,
}

impl Group {
    pub fn new(number: usize, fields: Vec<usize>, law: &Law, [primal, adjoint]: [&WeakForms; 2]) -> Self {
        let own = || fields.iter().map(|&field| &law.fields[field]);
        let is_nonlinear = |expr: &Expr| !expr.summands(&|field| fields.contains(&field)).nonlinear.is_zero();
        Self {
            number,
            nonlinear: own().flat_map(|field| field.expressions()).any(is_nonlinear),
            nonlinear_storage: own().any(|field| is_nonlinear(&field.balance.storage)),
            is_steady: fields.iter().all(|&field| law.is_flow(field)),
            is_viscous: fields.iter().any(|&field| law.is_viscous(field)),
            primal: primal.kernels(&fields, &|field| law.is_flow(field) && !fields.contains(&field)),
            adjoint: adjoint.kernels(&fields, &|field| law.is_flow(field)),
            fields,
        }
    }
}
