//! A computed flow at the nodes of a space, for drawing and reporting.

use crate::fem::{Broken, CellValues, Space};
use crate::formula::Variable;
use crate::mesh::Mesh;
use crate::solve::Model;

#[derive(Default)]
pub struct NodalFlow {
    /// One component for each axis, node after node.
    pub velocity: Vec<f64>,
    pub pressure: Vec<f64>,
}

impl NodalFlow {
    /// Empty without a flow. A Darcy velocity jumps between cells, and is averaged over those at a node.
    pub fn new(model: &Model, mesh: &Mesh, stages: &[Vec<f64>], space: &Space) -> Self {
        let dimension = mesh.dimension;
        let Some(flow) = &model.law.flow else { return Self::default() };
        let of_field = |field: usize| {
            let own = Space::new(mesh, model.method.degree - model.law.fields[field].degree_reduction);
            Broken::from_continuous(&own, &stages[field][..own.count], own.element)
        };
        let fields: Vec<Broken> = (flow.first..=flow.pressure).map(of_field).collect();
        let mut nodal =
            Self { velocity: vec![0.0; dimension * space.count], pressure: vec![0.0; space.count] };
        let (mut cell, mut counts) = (CellValues::new(mesh, model.rules(1)), vec![0.0; space.count]);
        for number in 0..mesh.cell_count() {
            cell.move_to(mesh, number, None);
            for (local, &node) in space.cell(number).iter().enumerate() {
                let (node, at) = (node as usize, space.element.node(local));
                let point = cell.position(&at);
                let input = |variable| match variable {
                    Variable::Field(field, derivative) => {
                        let own = &fields[field - flow.first];
                        cell.derivative_at(own.element, own.cell(number), derivative, &at)
                    }
                    _ => cell.site.value(variable, &point, 0.0),
                };
                counts[node] += 1.0;
                for (mean, component) in nodal.velocity[dimension * node..].iter_mut().zip(&flow.velocity.0) {
                    // A conductivity need not be a number on the boundary itself.
                    let value = Some(component.value_with(&input)).filter(|value| value.is_finite());
                    *mean += (value.unwrap_or(*mean) - *mean) / counts[node];
                }
                let pressure = &fields[fields.len() - 1];
                nodal.pressure[node] = pressure.element.evaluate(pressure.cell(number), &at);
            }
        }
        nodal
    }

    pub fn speeds(&self, dimension: usize) -> Vec<f64> {
        let speed = |own: &[f64]| own.iter().map(|part| part * part).sum::<f64>().sqrt();
        self.velocity.chunks_exact(dimension).map(speed).collect()
    }
}
