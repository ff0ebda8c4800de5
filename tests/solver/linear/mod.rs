//! The linear solver against a direct one, on the systems that are known to break iterative solvers.

mod model;

use faer::prelude::Solve;
use faer::sparse::{SparseColMat, Triplet};
use goalmesh::Error;
use goalmesh::fem::gauss_legendre;
use goalmesh::linalg::{Solver, dense};
use goalmesh::mesh::Point;
use model::{Equation, Model, RADAU, collocation, convection, diffusion, stretched, unit_box, vortex};

fn solve_directly(model: &Model) -> Vec<f64> {
    let (stages, size) = (model.system().stages(), model.system().size());
    let mut entries = Vec::new();
    for j in 0..stages {
        for (row, column, &a) in model.stiffness[j % model.stiffness.len()].triplet_iter() {
            entries.push(Triplet::new(j * size + row, j * size + column, a));
        }
        for (l, weight) in model.coupling.iter().skip(j * stages).take(stages).enumerate() {
            for (row, column, m) in model.mass[j % model.mass.len()].triplet_iter() {
                entries.push(Triplet::new(j * size + row, l * size + column, weight * m));
            }
        }
    }
    let matrix = SparseColMat::try_new_from_triplets(stages * size, stages * size, &entries).unwrap();
    let mut x = faer::Mat::from_fn(stages * size, 1, |row, _| model.rhs[row]);
    matrix.sp_lu().unwrap().solve_in_place(x.as_mut());
    x.col_as_slice(0).to_vec()
}

fn solve(solver: &mut Solver, model: &Model, reduction: f64) -> goalmesh::Result<(Vec<f64>, usize)> {
    let mut x = vec![f64::NAN; model.rhs.len()];
    solver.prepare(&model.system());
    let iterations = solver.solve(&model.system(), model, &model.rhs, &mut x, reduction)?;
    Ok((x, iterations))
}

fn distance(x: &[f64], exact: &[f64]) -> f64 {
    let squares: f64 = x.iter().zip(exact).map(|(x, exact)| (x - exact).powi(2)).sum();
    (squares / dense::dot(exact, exact)).sqrt()
}

/// Returns the iterations.
#[track_caller]
fn assert_agrees(model: &Model) -> usize {
    assert_agrees_after(model, 1e-11)
}

#[track_caller]
fn assert_agrees_after(model: &Model, reduction: f64) -> usize {
    let (x, iterations) = solve(&mut Solver::default(), model, reduction).unwrap();
    let error = distance(&x, &solve_directly(model));
    assert!(error < 1e-7, "error {error:e} on {} unknowns after {iterations} iterations", x.len());
    iterations
}

#[test]
fn steady_systems_of_every_degree_and_dimension() {
    for degree in 1..=6 {
        for equation in [diffusion(), convection()] {
            assert_agrees(&Model::new(&unit_box::<1>(300 / degree), degree, equation, &[]));
        }
        for equation in [diffusion(), convection(), vortex(|_| 1e-2), vortex(|_| 1e-6)] {
            assert_agrees(&Model::new(&unit_box::<2>(24 / degree), degree, equation, &[]));
        }
        for equation in [diffusion(), convection(), vortex(|_| 1e-4)] {
            assert_agrees(&Model::new(&unit_box::<3>(8 / degree), degree, equation, &[]));
        }
    }
}

#[test]
fn stretched_cells_and_jumps() {
    let islands =
        |[x, y]: Point<2>| if (x - 0.5).abs() < 0.25 && (y - 0.5).abs() < 0.25 { 1.0 } else { 1e-6 };
    for degree in 1..=3 {
        let along = Equation { velocity: |_| [1.0, 0.0], ..convection() };
        for equation in [diffusion(), convection(), along, vortex(|_| 1e-4)] {
            assert_agrees(&Model::new(&stretched(24 / degree, 1000.0), degree, equation, &[]));
        }
        // The error on an island is up to the contrast times the scaled residual, so the reduction makes up for that.
        let jumping = Equation { diffusion: islands, ..diffusion() };
        assert_agrees_after(&Model::new(&unit_box(24 / degree), degree, jumping, &[]), 1e-13);
    }
}

#[test]
fn unstabilised_and_indefinite_systems() {
    for degree in 1..=3 {
        let galerkin = Equation { supg: false, ..convection() };
        assert_agrees(&Model::new(&unit_box::<1>(100), degree, galerkin, &[]));
        let galerkin = Equation { supg: false, ..convection() };
        assert_agrees(&Model::new(&unit_box::<2>(30 / degree), degree, galerkin, &[]));
        let inviscid = Equation { diffusion: |_| 0.0, fixed: |[x, y]| x == 0.0 || y == 0.0, ..galerkin };
        assert_agrees(&Model::new(&unit_box(30 / degree), degree, inviscid, &[]));
        assert_agrees(&Model::new(&unit_box(30 / degree), degree, Equation { supg: true, ..inviscid }, &[]));
        assert_agrees(&Model::new(
            &unit_box::<2>(30 / degree),
            degree,
            Equation { decay: -700.0, ..diffusion() },
            &[],
        ));
        let galerkin = Equation { supg: false, ..convection() };
        assert_agrees(&Model::new(&unit_box::<3>(9 / degree), degree, galerkin, &[]));
    }
}

#[test]
fn coupled_stages_from_short_steps_to_long_ones() {
    let gauss = |count| gauss_legendre(count).iter().map(|node| node.0).collect::<Vec<_>>();
    for nodes in RADAU.map(<[f64]>::to_vec).into_iter().chain((1..=3).map(gauss)) {
        for step in [0.003, 10.0] {
            for equation in [diffusion(), convection(), vortex(|_| 1e-4)] {
                let mut model = Model::new(&unit_box::<2>(5), 2, equation, &collocation(&nodes, step));
                assert!(assert_agrees(&model) <= 40);
                model.mass = nodes.iter().map(|time| &model.mass[0] * (1.0 - 0.1 * time)).collect();
                model.stiffness = nodes.iter().map(|time| &model.stiffness[0] * (1.0 + time)).collect();
                assert!(assert_agrees(&model) <= 40);
            }
        }
    }
}

#[test]
fn two_stages_take_as_few_iterations_as_one() {
    let iterations =
        |nodes| assert_agrees(&Model::new(&unit_box::<2>(12), 2, convection(), &collocation(nodes, 0.1)));
    assert!(iterations(RADAU[1]) <= iterations(RADAU[0]) + 2);
}

#[test]
fn units_change_nothing() {
    for coupling in [Vec::new(), collocation(RADAU[1], 0.5)] {
        let model = Model::new(&unit_box(12), 2, vortex::<2>(|_| 1e-2), &coupling);
        let (exact, expected) = solve(&mut Solver::default(), &model, 1e-9).unwrap();
        for (equations, values, time) in [(1e-120, 1e-100, 1e30), (1e120, 1e100, 1e-30)] {
            let mut scaled = model.clone();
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
    let model = Model::new(&stretched::<1>(20_000, 1e4), 1, diffusion(), &[]);
    let (x, _) = solve(&mut Solver::default(), &model, 1e-15).unwrap();
    assert!(distance(&x, &solve_directly(&model)) < 1e-4);
}

#[test]
fn zero_and_fully_constrained_systems_give_zero() {
    let mut model = Model::new(&unit_box::<2>(3), 2, convection(), &collocation(RADAU[1], 1.0));
    model.rhs.fill(0.0);
    for model in [model, Model::new(&unit_box::<1>(1), 1, diffusion(), &[])] {
        assert_eq!(solve(&mut Solver::default(), &model, 1e-8), Ok((vec![0.0; model.rhs.len()], 0)));
    }
}

#[test]
fn what_has_no_solution_fails_with_advice_and_leaves_the_solver_usable() {
    let sound = Model::new(&unit_box::<2>(8), 2, diffusion(), &[]);
    let insulated = Model::new(&unit_box::<2>(8), 2, Equation { fixed: |_| false, ..diffusion() }, &[]);
    let (mut empty, mut infinite, mut undefined) = (sound.clone(), sound.clone(), sound.clone());
    empty.stiffness[0] *= 0.0;
    infinite.rhs[200] = f64::INFINITY;
    undefined.stiffness[0].values_mut()[2000] = f64::NAN;
    let mut solver = Solver::default();
    for model in [insulated, empty, infinite, undefined] {
        let outcome = solve(&mut solver, &model, 1e-8).map(|(_, iterations)| iterations);
        assert!(
            matches!(&outcome, Err(error @ Error::Halted(_)) if error.to_string().contains("Check")),
            "{outcome:?}"
        );
    }
    assert!(distance(&solve(&mut solver, &sound, 1e-10).unwrap().0, &solve_directly(&sound)) < 1e-8);
}

#[test]
fn the_solver_remembers_what_a_system_needed() {
    let model = Model::new(&unit_box::<2>(24), 2, diffusion(), &[]);
    let mut solver = Solver::default();
    let [first, second] = [(); 2].map(|()| solve(&mut solver, &model, 1e-8).unwrap().1);
    assert!(second < first && second <= 10, "{first} iterations, then {second}");
}

#[test]
fn loose_solves_follow_a_matrix_that_changes_on_one_mesh() {
    for coupling in [Vec::new(), collocation(RADAU[1], 0.5)] {
        let mut solver = Solver::default();
        let reversed = Equation { velocity: |_| [-3e3, 1e3], ..convection() };
        for equation in [convection(), Equation { decay: 0.1, ..convection() }, reversed] {
            let model = Model::new(&unit_box::<2>(10), 2, equation, &coupling);
            let (x, _) = solve(&mut solver, &model, 1e-3).unwrap();
            assert!(distance(&x, &solve_directly(&model)) < 5e-3);
        }
    }
}

#[test]
fn iterations_at_most_double_when_the_unknowns_grow_tenfold() {
    for equation in [diffusion(), convection(), vortex(|_| 2.5e-3)] {
        let [small, large] = [16, 51].map(|cells| {
            let model = Model::new(&unit_box::<2>(cells), 2, equation, &[]);
            solve(&mut Solver::default(), &model, 1e-8).unwrap().1
        });
        assert!(large <= 2 * small, "{small} iterations, then {large}");
    }
}
