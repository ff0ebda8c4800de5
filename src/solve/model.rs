//! A law with its discretisation: all that stays the same from mesh to mesh.

use super::data::{Accuracy, FieldData};
use super::group::WeakForms;
use super::{DofHandler, Formulation, Group, Method, Side, SlabProblem, Trace};
use crate::Result;
use crate::budget::Budget;
use crate::fem::{Broken, Collocation, Datum, FacetFlux, Integrator, Lagrange, MAX_DEGREE, Rules, transfer};
use crate::formula::{Expr, NamedExpr, Variable};
use crate::law::{Continued, Law, SpaceTime};
use crate::mesh::Mesh;
use std::rc::Rc;

pub struct Model {
    /// Continued beyond the range of its solution.
    pub law: Law,
    /// As in [`Continued`].
    pub ramp: f64,
    pub assumed_bounds: Vec<[f64; 2]>,
    pub method: Method,
    /// The end time; none for a steady problem.
    pub end: Option<f64>,
    /// The primal problem's scheme in time.
    pub scheme: Collocation,
    /// The scheme of a group that is the same at all times.
    pub steady_scheme: Collocation,
    /// The element of the dual solution. Data is projected onto it, since its moments are all that is ever needed.
    pub data: &'static Lagrange,
    pub bounds: [Vec<f64>; 2],
    pub budget: Rc<Budget>,
    pub groups: Vec<Group>,
    pub fields: Vec<FieldData>,
    /// Whether the law is not affine in all of its fields together.
    pub nonlinear: bool,
    /// Whether linearising at u_h would leave a remainder that matters to the estimate.
    pub has_remainder: bool,
    /// Whether a coefficient depends on t. The loads do not count.
    pub varies_in_time: bool,
    /// The coefficients of cells and facets, for their features in time.
    pub timing: Integrator,
    pub facet_flux: FacetFlux,
    /// For the form just inside the boundary.
    pub inside_rules: Rules,
    /// For the cells, by the degree of the solution.
    rules: [Rules; MAX_DEGREE],
    diffusion_varies: bool,
}

impl Model {
    pub fn new(law: Law, method: Method, end: Option<f64>, mesh: &Mesh, budget: Rc<Budget>) -> Self {
        let dimension = mesh.dimension;
        let bounds = mesh.true_bounds().map(|corner| corner[..mesh.dimension].to_vec());
        let Continued { law, ramp, assumed } =
            law.continued(SpaceTime { corners: [&bounds[0], &bounds[1]], end: end.unwrap_or(0.0) });
        let (data, forms, nonlinear) =
            (Lagrange::get(dimension, method.dual_degree), WeakForms::new(&law), !law.is_linear());
        let adjoint = forms.adjoint();
        let group = |(number, fields)| Group::new(number, fields, &law, [&forms, &adjoint]);
        let mut coefficients: Vec<NamedExpr> = forms.cell.formulas();
        let features = Rc::new(Integrator::new(&law.with_forces_alone().cell_form().formulas()));
        let varies = nonlinear || coefficients.iter().any(|own| own.expr.varies_in_space());
        coefficients.extend(forms.facets.iter().flatten().flatten().flat_map(|form| form.formulas()));
        // A rule is exact for a trial function times a polynomial of the data's degree. The primal solution gets two
        // degrees more for coefficients that vary, so that its quadrature error is negligible beside the estimate.
        let exactness =
            |degree: usize| degree + data.degree + if varies && degree < data.degree { 2 } else { 0 };
        let is_uneven = |flux: &Expr| {
            flux.varies_in_space() || flux.depends_on(Variable::Region) || !flux.is_affine_in_fields()
        };
        Self {
            method,
            end,
            scheme: end
                .map_or_else(Collocation::steady, |_| Collocation::discontinuous(method.time_degree, false)),
            steady_scheme: Collocation::steady(),
            data,
            bounds,
            budget,
            groups: law.groups().into_iter().enumerate().map(group).collect(),
            fields: (0..law.fields.len())
                .map(|field| FieldData::new(&law, field, &method, end, &forms, !mesh.charts.is_empty()))
                .collect(),
            nonlinear,
            has_remainder: nonlinear && !law.is_linear_but_for_convection(),
            varies_in_time: coefficients.iter().any(|own| own.expr.depends_on(Variable::Time)),
            timing: Integrator::new(&coefficients),
            facet_flux: FacetFlux::new(data),
            inside_rules: Rules::just_inside(dimension, 2 * data.degree + 1),
            rules: std::array::from_fn(|index| {
                Rules::new(dimension, exactness(index + 1), Some(features.clone()))
            }),
            diffusion_varies: law.fields.iter().flat_map(|field| &field.balance.flux.0).any(is_uneven),
            law,
            ramp,
            assumed_bounds: assumed,
        }
    }

    #[inline]
    pub fn dimension(&self) -> usize {
        self.law.dimension
    }

    pub fn is_steady(&self) -> bool {
        self.end.is_none()
    }

    /// Of the domain's bounding box.
    pub fn least_width(&self) -> f64 {
        (0..self.dimension())
            .map(|axis| self.bounds[1][axis] - self.bounds[0][axis])
            .fold(f64::INFINITY, f64::min)
    }

    pub fn field_count(&self) -> usize {
        self.fields.len()
    }

    pub fn rules(&self, degree: usize) -> &Rules {
        &self.rules[degree - 1]
    }

    /// By how much to cut a residual where `wanted` would do for a well-conditioned system. Residuals are scaled by
    /// their rows, which hides an imbalance of fluxes in cells that conduct far better than the rest: cells with
    /// a large ε and, in one dimension, small cells.
    pub fn reduction(&self, wanted: f64) -> f64 {
        if self.dimension() == 1 {
            1e-14
        } else if self.diffusion_varies {
            (1e-4 * wanted).max(1e-12)
        } else {
            wanted
        }
    }

    /// The modes in time of the dual solution: one more than the primal has, unless the problem is steady.
    pub fn modes(&self) -> usize {
        self.scheme.stage_count() + usize::from(!self.is_steady())
    }

    pub fn primal_form(&self) -> Formulation {
        Formulation {
            side: Side::Primal,
            stabilization: self.method.stabilization,
            degree: self.method.degree,
            smoothing: 0.0,
        }
    }

    /// The data whose projections are kept from slab to slab.
    pub fn cached_data(&self) -> impl Iterator<Item = &Datum> {
        self.fields.iter().flat_map(FieldData::cached)
    }

    /// The modes of a field in the data's element, from its stages in a discretisation of this degree.
    pub fn broken(
        &self,
        handler: &DofHandler,
        field: usize,
        degree: usize,
        scheme: &Collocation,
        stages: &[f64],
    ) -> Broken {
        Broken::from_continuous(handler.space(field, degree), &scheme.modes(stages), self.data)
    }

    /// The modes of all primal fields in the data's element, from their stages.
    pub fn primal_modes(&self, handler: &DofHandler, stages: &[Vec<f64>]) -> Vec<Broken> {
        let modes = |(field, stages): (usize, &Vec<f64>)| {
            self.broken(handler, field, self.method.degree, &self.scheme, stages)
        };
        stages.iter().enumerate().map(modes).collect()
    }

    /// What the march brings into a slab: the amounts stored at the end of the slab before, or at t = 0.
    pub fn start(
        &self,
        handler: &DofHandler,
        before: Option<Trace>,
        accuracy: Accuracy,
    ) -> Result<Vec<Broken>> {
        let of_field = |field: usize| match before {
            Some(trace) => self.carry_stored(trace, field, handler),
            None => Ok(self.initial_storage(handler, field, accuracy)?.modes),
        };
        (0..if self.is_steady() { 0 } else { self.field_count() }).map(of_field).collect()
    }

    /// A field's projection onto the data's element on another mesh.
    pub fn carry(&self, from: Trace, field: usize, to: &DofHandler) -> Broken {
        let (space, values) = (from.handler.space(field, from.degree), from.field(field));
        if std::ptr::eq(from.handler, to) {
            return Broken::from_continuous(space, values, self.data);
        }
        transfer(
            &from.handler.grid,
            &Broken::from_continuous(space, values, space.element),
            &to.grid,
            self.data,
        )
    }

    /// Writes the boundary values into each stage of a group's unknowns.
    pub fn impose(&self, slab: &SlabProblem, stages: &mut [f64]) -> Result<()> {
        let numbering = slab.numbering();
        for (stage, &position) in stages.chunks_exact_mut(numbering.count()).zip(&slab.scheme.positions) {
            for (place, &field) in slab.group.fields.iter().enumerate() {
                let programs = self.fields[field].boundary.iter().map(|entry| entry.at_one_time.program());
                let dirichlet = slab.handler.dirichlet(field, slab.form.degree);
                dirichlet.impose(
                    programs,
                    slab.interval.time(position),
                    &mut stage[numbering.range(place)],
                )?;
            }
        }
        Ok(())
    }
}
