//! Metrics at the vertices of a mesh: the one it already has, and a limit on how fast one may vary.

use super::Metric;
use crate::mesh::Mesh;

/// A cell counts as part of a thin layer if it has less than this share of the size of a neighbour in another region.
const THIN_SHARE: f64 = 0.25;

fn metric_of(mesh: &Mesh, cell: usize) -> Metric {
    Metric::of_triangle([0, 1, 2].map(|i| mesh.plane_vertex(mesh.cell(cell)[i] as usize)).each_ref())
}

/// For each corner of each cell, whether the cell has no say at that vertex; empty without regions. The cells of a
/// thin layer are thin because it is, and their shape is not to spread to the cells beside it.
fn silenced(mesh: &Mesh) -> Vec<bool> {
    let cells: Vec<(f64, u16)> =
        (0..mesh.patches.len()).map(|cell| (metric_of(mesh, cell).size, mesh.region(cell))).collect();
    let corners = || mesh.cells.iter().zip(cells.iter().flat_map(|cell| [cell; 3]));
    let mut largest = vec![(0.0, 0); if cells.is_empty() { 0 } else { mesh.vertices.len() }];
    for (&vertex, &cell) in corners() {
        if cell.0 > largest[vertex as usize].0 {
            largest[vertex as usize] = cell;
        }
    }
    let is_silenced = |(&vertex, &(size, region)): (&u32, &(f64, u16))| {
        region != largest[vertex as usize].1 && size < THIN_SHARE * largest[vertex as usize].0
    };
    corners().map(is_silenced).collect()
}

/// At each vertex, the metric that the cells around it fit best, and the number of those cells.
pub fn implied_metrics(mesh: &Mesh) -> (Vec<Metric>, Vec<f64>) {
    let mut sums = vec![(0.0, Metric { size: 0.0, shape: Default::default() }); mesh.vertices.len()];
    let (mut counts, silenced) = (vec![0.0; mesh.vertices.len()], silenced(mesh));
    for cell in 0..mesh.cell_count() {
        let own = metric_of(mesh, cell);
        for corner in 3 * cell..3 * cell + 3 {
            let vertex = mesh.cells[corner] as usize;
            counts[vertex] += 1.0;
            if silenced.get(corner) != Some(&true) {
                let (count, sum) = sums[vertex];
                sums[vertex] =
                    (count + 1.0, Metric { size: sum.size + own.size, shape: sum.shape + own.shape });
            }
        }
    }
    (sums.iter().map(|&(count, sum)| Metric::mean([(1.0 / count, sum)])).collect(), counts)
}

/// Refines the metrics until, in every direction, sizes grow by at most `slope` times their own value over
/// an edge of length 1 (Alauzet, "Size gradation control of anisotropic meshes").
pub fn grade(mesh: &Mesh, metrics: &mut [Metric], slope: f64) {
    const MOST_SWEEPS: u8 = 12;
    // The sweep up to which each vertex has news for its neighbours.
    let (mut active, silenced) = (vec![0; metrics.len()], silenced(mesh));
    for sweep in 0..MOST_SWEEPS {
        for step in 0..mesh.cell_count() {
            let cell = if sweep % 2 == 0 { step } else { mesh.cell_count() - 1 - step };
            let corners = mesh.cell(cell);
            for i in 0..3 {
                let from = corners[i] as usize;
                if active[from] < sweep {
                    continue;
                }
                let listens = |&corner: &usize| silenced.get(3 * cell + corner) != Some(&true);
                for to in [(i + 1) % 3, (i + 2) % 3]
                    .into_iter()
                    .filter(listens)
                    .map(|corner| corners[corner] as usize)
                {
                    let length =
                        metrics[from].length_squared(&mesh.plane_vertex(from), &mesh.plane_vertex(to)).sqrt();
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
