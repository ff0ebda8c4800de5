use super::*;
use nalgebra_sparse::{CooMatrix, CsrMatrix};

struct Line(usize);

impl Layout for Line {
    fn downwind_key(&self) -> Vec<f64> {
        (0..self.0).map(|i| (i * 7 % 5) as f64).collect()
    }
    fn linear_prolongation(&self) -> Option<CsrMatrix<f64>> {
        None
    }
}

fn tridiagonal(size: usize, stencil: [f64; 3]) -> CsrMatrix<f64> {
    let mut entries = CooMatrix::new(size, size);
    for i in 0..size {
        (i.max(1) - 1..size.min(i + 2)).for_each(|j| entries.push(i, j, stencil[j + 1 - i]));
    }
    CsrMatrix::from(&entries)
}

#[test]
fn coupled_stages_recover_a_known_solution() {
    let size = 200;
    let couplings: [&[f64]; 3] = [
        &[2.0],
        &[1.5, 0.5, -4.5, 2.5],
        &[3.2247, 1.1678, -0.2532, -3.5678, 0.7753, 1.0532, 5.532, -7.532, 5.0],
    ];
    for coupling in couplings {
        let stages = coupling.len().isqrt();
        for count in [1, stages] {
            let mass = [tridiagonal(size, [0.2, 0.6, 0.1])];
            let stiffness: Vec<_> =
                (0..count).map(|j| tridiagonal(size, [-3.0, 4.0 + j as f64, -1.0])).collect();
            let exact: Vec<f64> = (0..stages * size).map(|i| (i as f64).sin()).collect();
            let mut rhs = vec![0.0; exact.len()];
            for j in 0..stages {
                for ((row, column, m), a) in mass[0].triplet_iter().zip(stiffness[j % count].values()) {
                    let rate: f64 =
                        (0..stages).map(|l| coupling[j * stages + l] * exact[l * size + column]).sum();
                    rhs[j * size + row] += m * rate + a * exact[j * size + column];
                }
            }
            let system = StageSystem { mass: &mass, stiffness: &stiffness, coupling };
            let (mut solver, mut x) = (Solver::default(), vec![0.0; exact.len()]);
            solver.prepare(&system, &Line(size));
            solver.solve(&system, &Line(size), &rhs, &mut x, 1e-11).unwrap();
            assert!(x.iter().zip(&exact).all(|(x, exact)| (x - exact).abs() < 1e-8));
        }
    }
}
