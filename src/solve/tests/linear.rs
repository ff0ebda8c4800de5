//! The linear solver against a direct one, on the systems that are known to break iterative solvers.

use super::systems::{
    Assembled, CONVECTION, DIFFUSION, Equation, coupling, radau, stretched, unit_box, vortex,
};
use crate::Error;
use crate::fem::Collocation;
use crate::linalg::{Solver, dense};
use nalgebra_sparse::{CooMatrix, CscMatrix};

fn solve_directly(case: &Assembled) -> Vec<f64> {
    let (stages, size) = (case.system().stages(), case.system().size());
    let mut entries = CooMatrix::new(stages * size, stages * size);
    for j in 0..stages {
        for (row, column, &a) in case.stiffness[j % case.stiffness.len()].triplet_iter() {
            entries.push(j * size + row, j * size + column, a);
        }
        for (l, weight) in case.coupling.iter().skip(j * stages).take(stages).enumerate() {
            for (row, column, m) in case.mass[j % case.mass.len()].triplet_iter() {
                entries.push(j * size + row, l * size + column, weight * m);
            }
        }
    }
    let (starts, i, x) = CscMatrix::from(&entries).disassemble();
    let p = starts.into_iter().map(|start| start as isize).collect();
    let matrix = rsparse::data::Sprs { nzmax: x.len(), m: stages * size, n: stages * size, p, i, x };
    let mut solution = case.rhs.clone();
    // Minimum degree ordering of A + Aᵀ, and a pivot that is at least a tenth of its column's largest entry.
    rsparse::lusol(&matrix, &mut solution, 0, 0.1).unwrap();
    solution
}

fn solve(solver: &mut Solver, case: &Assembled, reduction: f64) -> crate::Result<(Vec<f64>, usize)> {
    let mut x = vec![f64::NAN; case.rhs.len()];
    solver.prepare(&case.system());
    let iterations = solver.solve(&case.system(), case, &case.rhs, &mut x, reduction)?;
    Ok((x, iterations))
}

fn distance(x: &[f64], exact: &[f64]) -> f64 {
    let squares: f64 = x.iter().zip(exact).map(|(x, exact)| (x - exact).powi(2)).sum();
    (squares / dense::dot(exact, exact)).sqrt()
}

/// Returns the iterations.
#[track_caller]
fn assert_agrees(case: &Assembled) -> usize {
    assert_agrees_after(case, 1e-11)
}

#[track_caller]
fn assert_agrees_after(case: &Assembled, reduction: f64) -> usize {
    let (x, iterations) = solve(&mut Solver::default(), case, reduction).unwrap();
    let error = distance(&x, &solve_directly(case));
    assert!(error < 1e-7, "error {error:e} on {} unknowns after {iterations} iterations", x.len());
    iterations
}

#[test]
fn steady_systems_of_every_degree_and_dimension() {
    for degree in 1..=6 {
        for equation in [DIFFUSION, CONVECTION] {
            assert_agrees(&Assembled::new(&unit_box::<1>(300 / degree), degree, equation, &[]));
        }
        for equation in [DIFFUSION, CONVECTION, vortex("1e-2"), vortex("1e-6")] {
            assert_agrees(&Assembled::new(&unit_box::<2>(24 / degree), degree, equation, &[]));
        }
        for equation in [DIFFUSION, CONVECTION, vortex("1e-4")] {
            assert_agrees(&Assembled::new(&unit_box::<3>(8 / degree), degree, equation, &[]));
        }
    }
}

#[test]
fn stretched_cells_and_jumps() {
    let islands = "if(max(abs(x - 0.5), abs(y - 0.5)) < 0.25, 1, 1e-6)";
    for degree in 1..=3 {
        let along = Equation { velocity: ["1", "0", "0"], ..CONVECTION };
        for equation in [DIFFUSION, CONVECTION, along, vortex("1e-4")] {
            assert_agrees(&Assembled::new(&stretched::<2>(24 / degree, 1000.0), degree, equation, &[]));
        }
        // The error on an island is up to the contrast times the scaled residual, so the reduction makes up for that.
        let jumping = Equation { diffusion: islands, ..DIFFUSION };
        assert_agrees_after(&Assembled::new(&unit_box::<2>(24 / degree), degree, jumping, &[]), 1e-13);
    }
}

#[test]
fn unstabilised_and_indefinite_systems() {
    for degree in 1..=3 {
        let galerkin = Equation { supg: false, ..CONVECTION };
        assert_agrees(&Assembled::new(&unit_box::<1>(100), degree, galerkin, &[]));
        let galerkin = Equation { supg: false, ..CONVECTION };
        assert_agrees(&Assembled::new(&unit_box::<2>(30 / degree), degree, galerkin, &[]));
        let inviscid = Equation { diffusion: "0", fixed: Some("x*y < 1e-9"), ..galerkin };
        assert_agrees(&Assembled::new(&unit_box::<2>(30 / degree), degree, inviscid, &[]));
        assert_agrees(&Assembled::new(
            &unit_box::<2>(30 / degree),
            degree,
            Equation { supg: true, ..inviscid },
            &[],
        ));
        assert_agrees(&Assembled::new(
            &unit_box::<2>(30 / degree),
            degree,
            Equation { decay: -700.0, ..DIFFUSION },
            &[],
        ));
        let galerkin = Equation { supg: false, ..CONVECTION };
        assert_agrees(&Assembled::new(&unit_box::<3>(9 / degree), degree, galerkin, &[]));
    }
}

#[test]
fn coupled_stages_from_short_steps_to_long_ones() {
    let discontinuous = (0..=3).map(|degree| Collocation::discontinuous(degree, false));
    for scheme in discontinuous.chain((1..=3).map(|degree| Collocation::continuous(degree, false))) {
        for step in [0.003, 10.0] {
            for equation in [DIFFUSION, CONVECTION, vortex("1e-4")] {
                let mut case = Assembled::new(&unit_box::<2>(5), 2, equation, &coupling(&scheme, step));
                assert!(assert_agrees(&case) <= 40);
                case.mass = scheme.positions.iter().map(|time| &case.mass[0] * (1.0 - 0.1 * time)).collect();
                case.stiffness =
                    scheme.positions.iter().map(|time| &case.stiffness[0] * (1.0 + time)).collect();
                assert!(assert_agrees(&case) <= 40);
            }
        }
    }
}

#[test]
fn two_stages_take_as_few_iterations_as_one() {
    let iterations =
        |degree| assert_agrees(&Assembled::new(&unit_box::<2>(12), 2, CONVECTION, &radau(degree, 0.1)));
    assert!(iterations(1) <= iterations(0) + 2);
}

#[test]
fn units_change_nothing() {
    for coupling in [Vec::new(), radau(1, 0.5)] {
        let case = Assembled::new(&unit_box::<2>(12), 2, vortex("1e-2"), &coupling);
        let (exact, expected) = solve(&mut Solver::default(), &case, 1e-9).unwrap();
        for (equations, values, time) in [(1e-120, 1e-100, 1e30), (1e120, 1e100, 1e-30)] {
            let mut scaled = case.clone();
            scaled.stiffness[0] *= equations;
            scaled.mass.iter_mut().for_each(|mass| *mass *= equations * time);
            scaled.coupling.iter_mut().for_each(|entry| *entry /= time);
            scaled.rhs.iter_mut().for_each(|entry| *entry *= equations * values);
            let (x, iterations) = solve(&mut Solver::default(), &scaled, 1e-9).unwrap();
            assert!(distance(&x.iter().map(|x| x / values).collect::<Vec<_>>(), &exact) < 1e-8);
            assert!(iterations.abs_diff(expected) <= 2, "{iterations} iterations against {expected}");
        }
    }
}

#[test]
fn a_residual_at_rounding_level_is_converged() {
    let case = Assembled::new(&stretched::<1>(20_000, 1e4), 1, DIFFUSION, &[]);
    let (x, _) = solve(&mut Solver::default(), &case, 1e-15).unwrap();
    assert!(distance(&x, &solve_directly(&case)) < 1e-4);
}

#[test]
fn zero_and_fully_constrained_systems_give_zero() {
    let mut case = Assembled::new(&unit_box::<2>(3), 2, CONVECTION, &radau(1, 1.0));
    case.rhs.fill(0.0);
    for case in [case, Assembled::new(&unit_box::<1>(1), 1, DIFFUSION, &[])] {
        assert_eq!(solve(&mut Solver::default(), &case, 1e-8), Ok((vec![0.0; case.rhs.len()], 0)));
    }
}

#[test]
fn what_has_no_solution_fails_with_advice_and_leaves_the_solver_usable() {
    let sound = Assembled::new(&unit_box::<2>(8), 2, DIFFUSION, &[]);
    let insulated = Assembled::new(&unit_box::<2>(8), 2, Equation { fixed: None, ..DIFFUSION }, &[]);
    let (mut empty, mut infinite, mut undefined) = (sound.clone(), sound.clone(), sound.clone());
    empty.stiffness[0] *= 0.0;
    infinite.rhs[200] = f64::INFINITY;
    undefined.stiffness[0].values_mut()[2000] = f64::NAN;
    let mut solver = Solver::default();
    for case in [insulated, empty, infinite, undefined] {
        let outcome = solve(&mut solver, &case, 1e-8).map(|(_, iterations)| iterations);
        assert!(
            matches!(&outcome, Err(error @ Error::Halted(_)) if error.to_string().contains("Check")),
            "{outcome:?}"
        );
    }
    assert!(distance(&solve(&mut solver, &sound, 1e-10).unwrap().0, &solve_directly(&sound)) < 1e-8);
}

#[test]
fn the_solver_remembers_what_a_system_needed() {
    let case = Assembled::new(&unit_box::<2>(24), 2, DIFFUSION, &[]);
    let mut solver = Solver::default();
    let [first, second] = [(); 2].map(|()| solve(&mut solver, &case, 1e-8).unwrap().1);
    assert!(second < first && second <= 10, "{first} iterations, then {second}");
}

#[test]
fn loose_solves_follow_a_matrix_that_changes_on_one_mesh() {
    for coupling in [Vec::new(), radau(1, 0.5)] {
        let mut solver = Solver::default();
        let reversed = Equation { velocity: ["-3e3", "1e3", "0"], ..CONVECTION };
        for equation in [CONVECTION, Equation { decay: 0.1, ..CONVECTION }, reversed] {
            let case = Assembled::new(&unit_box::<2>(10), 2, equation, &coupling);
            let (x, _) = solve(&mut solver, &case, 1e-3).unwrap();
            assert!(distance(&x, &solve_directly(&case)) < 5e-3);
        }
    }
}

#[test]
fn iterations_at_most_double_when_the_unknowns_grow_tenfold() {
    for equation in [DIFFUSION, CONVECTION, vortex("2.5e-3")] {
        let [small, large] = [16, 51].map(|cells| {
            let case = Assembled::new(&unit_box::<2>(cells), 2, equation, &[]);
            solve(&mut Solver::default(), &case, 1e-8).unwrap().1
        });
        assert!(large <= 2 * small, "{small} iterations, then {large}");
    }
}
