//! Metrics at the vertices of a mesh: the one it already has, and a limit on how fast one may vary.

use super::Metric;
use crate::mesh::Mesh;

/// At each vertex, the metric that the cells around it fit best, and the number of those cells.
pub fn implied_metrics(mesh: &Mesh<2>) -> (Vec<Metric>, Vec<f64>) {
    let mut sums = vec![Metric { size: 0.0, shape: Default::default() }; mesh.vertices.len()];
    let mut counts = vec![0.0; mesh.vertices.len()];
    for corners in mesh.cells.chunks_exact(3) {
        let own = Metric::of_triangle([0, 1, 2].map(|i| &mesh.vertices[corners[i] as usize]));
        for &vertex in corners {
            let sum = &mut sums[vertex as usize];
            *sum = Metric { size: sum.size + own.size, shape: sum.shape + own.shape };
            counts[vertex as usize] += 1.0;
        }
    }
    (sums.iter().zip(&counts).map(|(&sum, count)| Metric::mean([(1.0 / count, sum)])).collect(), counts)
}

/// Refines the metrics until, in every direction, sizes grow by at most `slope` times their own value over
/// an edge of length 1 (Alauzet, "Size gradation control of anisotropic meshes").
pub fn grade(mesh: &Mesh<2>, metrics: &mut [Metric], slope: f64) {
    const MOST_SWEEPS: u8 = 12;
    // The sweep up to which each vertex has news for its neighbours.
    let mut active = vec![0; metrics.len()];
    for sweep in 0..MOST_SWEEPS {
        for step in 0..mesh.cell_count() {
            let corners = mesh.cell(if sweep % 2 == 0 { step } else { mesh.cell_count() - 1 - step });
            for i in 0..3 {
                let from = corners[i] as usize;
                if active[from] < sweep {
                    continue;
                }
                for to in [1, 2].map(|offset| corners[(i + offset) % 3] as usize) {
                    let length =
                        metrics[from].length_squared(&mesh.vertices[from], &mesh.vertices[to]).sqrt();
                    let grown = Metric { size: metrics[from].size * (1.0 + slope * length), ..metrics[from] };
                    if let Some(limited) = metrics[to].limited_by(&grown) {
                        (metrics[to], active[to]) = (limited, sweep + 1);
                    }
                }
            }
        }
        if active.iter().all(|&until| until <= sweep) {
            break;
        }
    }
}
