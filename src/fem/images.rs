//! The true places of points of a curved cell or facet, and formulas evaluated there.

use crate::Result;
use crate::formula::{Program, Site, Variable};
use crate::mesh::{MapJet, Point, dot, padded};

#[derive(Default)]
pub struct Images {
    pub points: Vec<Point>,
    /// The true area or length over the straight one.
    pub stretches: Vec<f64>,
    /// The outward unit normals, on a facet.
    normals: Vec<Point<2>>,
}

impl Images {
    pub fn clear(&mut self) {
        self.points.clear();
        self.stretches.clear();
        self.normals.clear();
    }

    /// Adds a point of a cell, or of a facet whose straight form is at right angles to `across`.
    pub fn push(&mut self, jet: &MapJet, across: Option<Point<2>>, site: &Site) {
        self.points.push(padded(&jet.point));
        let Some([x, y]) = across else { return self.stretches.push(jet.determinant()) };
        // Nanson's formula: n ds = det J · J⁻ᵀ n̂ dŝ.
        let [[a, b], [c, d]] = jet.jacobian;
        let normal = [d * x - c * y, a * y - b * x];
        let length = dot(&normal, &normal).sqrt();
        self.stretches.push(length / (x * x + y * y).sqrt());
        self.normals.push(normal.map(|part| part / length.copysign(x * site.normal[0] + y * site.normal[1])));
    }

    /// Multiplies rows of values at these points by the stretches.
    pub fn stretch(&self, rows: &mut [f64]) {
        rows.iter_mut().zip(self.stretches.iter().cycle()).for_each(|(value, stretch)| *value *= stretch);
    }

    /// As `Program::evaluate` at these points, each with its own normal.
    pub fn evaluate(&self, program: &Program, site: Site, inputs: &[f64], values: &mut [f64]) -> Result<()> {
        let uses =
            |axis: usize| program.formulas().iter().any(|own| own.expr.depends_on(Variable::Normal(axis)));
        if self.normals.is_empty() || !(uses(0) || uses(1)) {
            return program.evaluate(&self.points, site, inputs, values);
        }
        let count = self.points.len();
        let mut own = vec![0.0; values.len() / count];
        for (index, &[x, y]) in self.normals.iter().enumerate() {
            let inputs: Vec<f64> = inputs.iter().skip(index).step_by(count).copied().collect();
            program.evaluate(
                &self.points[index..=index],
                Site { normal: [x, y, 0.0], ..site },
                &inputs,
                &mut own,
            )?;
            values[index..].iter_mut().step_by(count).zip(&own).for_each(|(value, own)| *value = *own);
        }
        Ok(())
    }
}
