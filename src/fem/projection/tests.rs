use super::{Integrator, Placement, Quality};
use crate::fem::{Lagrange, Rule};
use crate::formula::tests::{PLANE, Random};
use crate::formula::{Expr, LookupTable, NamedExpr, Scope, Site, Variable, parse};
use crate::mesh::{Circle, Drawing, Figure, Point, Simplex, box_mesh, outline_mesh};
use std::f64::consts::PI;

fn field(text: &str) -> NamedExpr {
    field_with(text, &[])
}

fn field_with(text: &str, tables: &[LookupTable]) -> NamedExpr {
    let scope = Scope { dimension: 3, tables, ..PLANE };
    NamedExpr::new("source", parse("source", text, &scope).unwrap())
}

#[test]
fn curved_cells_integrate_layers_jumps_and_normals() {
    let disc = Figure::Circle(Circle { centre: [0.0; 2], radius: 1.0 }, 1);
    let mesh =
        outline_mesh(&Drawing { boundaries: vec![disc], size: Some(0.6), ..Drawing::default() }).unwrap();
    let mean = |integrator: &Integrator, vertices: &[Point], cell: usize, normal: [f64; 3]| {
        let element = Lagrange::get(vertices.len() - 1, 1);
        let placement =
            Placement { site: Site { normal, ..Site::default() }, chart: mesh.chart(cell), as_density: true };
        let nodal = &mut [0.0; 3][..vertices.len()];
        integrator.project(vertices, placement, element, nodal, &mut [Quality::default()]).unwrap();
        nodal.iter().sum::<f64>() / nodal.len() as f64
    };
    let segment = 0.9f64.acos() - 0.9 * 0.19f64.sqrt();
    for (text, wanted) in
        [("1", PI), ("x^2", PI / 4.0), ("exp(1000*(x^2 + y^2 - 1))", PI / 1000.0), ("x > 0.9", segment)]
    {
        let integrator = Integrator::new(&[field(text)]);
        let of_cell = |cell| {
            let simplex = mesh.simplex(cell);
            simplex.volume * mean(&integrator, &simplex.vertices[..3], cell, [0.0; 3])
        };
        let found: f64 = (0..mesh.cell_count()).map(of_cell).sum();
        assert!((found / wanted - 1.0).abs() < 1e-6, "{text}: {found}, not {wanted}");
    }
    // By Gauss's theorem, ∮ x n_x is the area.
    let flux = field("x");
    let integrator = Integrator::new(&[flux.with(flux.expr.clone() * Expr::variable(Variable::Normal(0)))]);
    let of_facet = |(cell, facet, _)| {
        let simplex = mesh.simplex(cell);
        let [x, y, _] = simplex.facet_centroid(facet);
        simplex.facet_measure(facet)
            * mean(&integrator, &simplex.facet_vertices(facet)[..2], cell, [x, y, 0.0])
    };
    assert!((mesh.boundary_facets().map(of_facet).sum::<f64>() - PI).abs() < 1e-7);
}

fn unit_cells<const D: usize>(count: usize) -> Vec<Simplex> {
    let mesh = box_mesh([[0.0; D], [1.0; D]], [count; D]);
    (0..mesh.cell_count()).map(|cell| mesh.simplex(cell)).collect()
}

#[derive(Debug, Default)]
struct Integrals {
    /// Of the projection times the weight.
    value: f64,
    estimate: f64,
    /// Of f², as the projection and what it leaves.
    square: f64,
}

/// Projects onto cubics, which keeps the integral against any cubic weight.
fn integrate(field: NamedExpr, cells: &[Simplex], weight: fn(Point) -> f64) -> Integrals {
    let dimension = cells[0].dimension;
    let site = Site { dimension, ..0.25.into() };
    let (integrator, element, rule) =
        (Integrator::new(&[field]), Lagrange::get(dimension, 3), Rule::get(dimension, 6));
    let (mut nodal, mut quality) = (vec![0.0; element.node_count()], [Quality::default()]);
    let mut sums = Integrals::default();
    for cell in cells {
        integrator.project(cell.corners(), site, element, &mut nodal, &mut quality).unwrap();
        for (at, share) in rule.points.iter().zip(&rule.weights) {
            let value = element.evaluate(&nodal, at);
            sums.value += cell.volume * share * value * weight(cell.point(at));
            sums.square += cell.volume * share * value * value;
        }
        sums.estimate += cell.volume * quality[0].error;
        sums.square += cell.volume * quality[0].unresolved;
    }
    sums
}

/// Each integral is met to its relative tolerance, with an estimate that is neither blind nor alarmist.
fn check<const D: usize>(counts: &[usize], cases: &[(&str, f64, f64)]) {
    let mut failures = Vec::new();
    for &count in counts {
        let cells = unit_cells::<D>(count);
        for &(text, exact, tolerance) in cases {
            let found = integrate(field(text), &cells, |_| 1.0);
            let (error, estimate) = ((found.value / exact - 1.0).abs(), found.estimate / exact.abs());
            if !(error <= tolerance && error <= 10.0 * estimate + 1e-7 && estimate <= 100.0 * tolerance) {
                failures.push(format!("{text} on {count}: error {error:.1e}, estimate {estimate:.1e}"));
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn finds_every_kind_of_feature_on_intervals() {
    let root = PI.sqrt();
    check::<1>(
        &[1, 7],
        &[
            ("x^7 - x^2", 1.0 / 8.0 - 1.0 / 3.0, 1e-8),
            ("x^6 exp(x)", 265.0 * 1f64.exp() - 720.0, 1e-6),
            ("exp(-((x - 0.313)/1e-8)^2)", 1e-8 * root, 1e-6),
            ("exp(-x/1e-9)", 1e-9, 1e-6),
            ("exp(40x)", 40f64.exp_m1() / 40.0, 1e-6),
            ("2^(-((x - 0.4)/1e-4)^2)", 1e-4 * root / 2f64.ln().sqrt(), 1e-6),
            ("1/(1 + (1e6 (x - 0.3))^2)", 1e-6 * (7e5f64.atan() + 3e5f64.atan()), 1e-6),
            ("1/cosh((x - 0.3)/1e-5)^2", 2e-5, 1e-6),
            ("sech((x - 0.3)/1e-5)", PI * 1e-5, 1e-6),
            ("1/(1 + exp((x - 0.3)/1e-5))", 0.3, 1e-7),
            ("erfc(x/1e-5)", 1e-5 / root, 1e-6),
            ("x^1000", 1.0 / 1001.0, 1e-6),
            ("sin(50 pi x)^8", 35.0 / 128.0, 1e-6),
            ("sqrt(x)", 2.0 / 3.0, 1e-7),
            ("1/sqrt(abs(x - 0.5))", 8f64.sqrt(), 1e-5),
            ("ln(x)", -1.0, 1e-6),
            ("abs(x - 0.3) < 1e-9", 2e-9, 1e-6),
            ("x(1 - x) > 0.21", 0.4, 1e-8),
            ("sin(20x) > 0", (20.0 - 3.0 * PI) / 20.0, 1e-8),
            ("floor(10x) + mod(x, 0.25)", 4.625, 1e-8),
            ("max(0, 1 - 1e4 |x - t|)", 1e-4, 1e-8),
            ("if(x > 0.6, sqrt(x - 0.6), 0)", 2.0 / 3.0 * 0.4f64.powf(1.5), 1e-6),
            ("if(|x - 0.3| < 1e-3, exp(-1/(1 - (1e3 (x - 0.3))^2)), 0)", 0.443993816168079e-3, 1e-6),
        ],
    );
}

#[test]
fn finds_ridges_rings_spots_and_jumps_on_triangles() {
    let root = PI.sqrt();
    check::<2>(
        &[1, 3, 16],
        &[
            ("sin(pi x) sin(3 pi y)", 4.0 / (3.0 * PI * PI), 1e-6),
            ("exp(-(2x - y - 0.25)^2/1e-5)", 0.5 * root * 1e-5f64.sqrt(), 1e-6),
            ("exp(-(2x - y - 0.25)^2/1e-12)", 0.5 * root * 1e-6, 1e-6),
            ("0.5(1 - tanh((2x - y - 0.25)/sqrt(5e-6)))", 0.375, 1e-7),
            ("exp(-((x - 0.31)^2 + (y - 0.67)^2)/1e-10)", PI * 1e-10, 1e-6),
            ("exp(-(x - 0.31)^2/1e-3) exp(-(y - 0.67)^2/1e-11)", PI * 1e-7, 1e-6),
            ("exp(-((x - 0.5)^2 + (y - 0.5)^2 - 1/16)^2/1e-6)", PI * root * 1e-3, 1e-6),
            ("exp(-((hypot(x - 0.47, y - 0.52) - 0.3)/1e-6)^2)", 0.6 * PI * root * 1e-6, 2e-6),
            ("exp(-((y - 0.5 - 0.2 sin(9x))/1e-5)^2)", root * 1e-5, 2e-6),
            ("exp(-(y - 0.4 - 0.1x)^2/(1e-10 (x + 0.1)))/sqrt(x + 0.1)", root * 1e-5, 1e-6),
            ("exp(-(y - 0.5)^2/(1e-4 x))/sqrt(x)", root * 1e-2, 1e-3),
            ("exp(-x/1e-4)/(1 + (1e4 y)^2)", 1e-8 * 1e4f64.atan(), 1e-6),
            ("x + 2y < 0.9", 0.2025, 1e-8),
            ("0.3 < x < 0.3001 and 0.6 < y < 0.6001", 1e-8, 1e-8),
            ("|x - 0.4| + |y - 0.45| < 0.3", 0.18, 1e-8),
            ("(x - 0.5)^2 + (y - 0.5)^2 < 1/16", PI / 16.0, 1e-6),
            ("(x - 0.31)^2 + (y - 0.67)^2 < 1e-10", PI * 1e-10, 1e-6),
            ("y < 0.5 + 0.2 sin(2 pi x)", 0.5, 1e-6),
            ("x^2 + y^2 < 1 and (x - 1)^2 + y^2 < 1", PI / 3.0 - 0.75f64.sqrt() / 2.0, 1e-5),
            ("max(0, 0.2 - hypot(x - 0.41, y - 0.5))", PI * 0.008 / 3.0, 1e-6),
            ("mod(x, 0.25)^2 + (y - 0.5)^2 < 0.04", 0.08 * PI, 1e-6),
            ("3 < atan2(y - 0.4, x - 0.5) and hypot(x - 0.5, y - 0.4) < 0.3", 0.045 * (PI - 3.0), 1e-6),
            ("mod(floor(5x) + floor(5y), 2)", 0.48, 1e-8),
            ("atan2(y - 0.4, x - 0.5)^2 (hypot(x - 0.5, y - 0.4) < 0.3)", 0.03 * PI.powi(3), 1e-6),
        ],
    );
}

#[test]
fn finds_sheets_spots_and_balls_in_tetrahedra() {
    let root = PI.sqrt();
    check::<3>(
        &[1, 4],
        &[
            ("exp(x + 2y - z)", 1f64.exp_m1() * 2f64.exp_m1() / 2.0 * -(-1f64).exp_m1(), 1e-6),
            ("exp(-((z - 0.2x - 0.3y - 0.25)/1e-6)^2)", root * 1e-6, 1e-6),
            ("exp(-((x - 0.5)^2 + (y - 0.45)^2 + (z - 0.52)^2)/1e-2)", PI * root * 1e-3, 1e-6),
            ("exp(-((x - 0.31)^2 + (y - 0.67)^2 + (z - 0.4)^2)/1e-8)", PI * root * 1e-12, 1e-6),
            ("exp(-((y - 0.3 - 0.2x)^2 + (z - 0.6)^2)/1e-3)", PI * 1e-3, 1e-5),
            ("x + y + z < 0.9", 0.1215, 1e-8),
            ("0.3 < x < 0.31 and 0.6 < y < 0.61 and 0.1 < z < 0.11", 1e-6, 1e-8),
            ("(x - 0.5)^2 + (y - 0.45)^2 + (z - 0.52)^2 < 0.09", 0.036 * PI, 1e-4),
            ("(x - 0.31)^2 + (y - 0.67)^2 + (z - 0.4)^2 < 1e-6", 4e-9 / 3.0 * PI, 1e-4),
            ("exp(-((hypot(x - 0.5, y - 0.45, z - 0.52) - 0.3)/1e-3)^2)", 0.36 * PI * root * 1e-3, 1e-3),
        ],
    );
}

const HUMP: &str = "x(1 - x) y(1 - y) (pi/2 + atan(2000 (1/16 - (x - 0.5)^2 - (y - 0.5)^2)))";

#[test]
fn moments_of_a_laplacian_satisfy_greens_identity() {
    // The hump and the weight both vanish on the boundary, so ∫ w Δu = ∫ u Δw; here only in x, to keep w cubic.
    let (hump, x) = (field(HUMP), Variable::Space(0));
    for count in [2, 16, 40] {
        let cells = unit_cells::<2>(count);
        let left = integrate(hump.with(hump.expr.derivative(x).derivative(x)), &cells, |[x, y, _]| {
            x * (1.0 - x) * y
        });
        let right = integrate(hump.clone(), &cells, |[_, y, _]| -2.0 * y);
        // The two sides of the ring cancel: ∫ w |Δu| is a thousand times larger.
        assert!((left.value / right.value - 1.0).abs() < 1e-5, "{left:?} {right:?}");
    }
}

#[test]
fn what_the_projection_leaves_completes_the_norm() {
    let cells = unit_cells::<2>(4);
    let ridge = integrate(field("exp(-(2x - y - 0.25)^2/1e-8)"), &cells, |_| 1.0);
    assert!((ridge.square / (0.5e-4 * (PI / 2.0).sqrt()) - 1.0).abs() < 1e-4, "{ridge:?}");
    let wave = integrate(field("sin(2 pi x)"), &cells, |_| 1.0);
    assert!((wave.square - 0.5).abs() < 1e-7, "{wave:?}");
}

#[test]
fn stretched_slanted_cells_and_other_units_change_nothing() {
    for scale in [1e-9, 1.0, 1e7] {
        // A parallelogram along (1, 1), 1000 times as long as wide, with a ridge along it and a spot in it.
        let corner = |along: f64, across: f64| [scale * (along + 1e-3 * across), scale * along, 0.0];
        let [a, b, c, d] = [corner(0.0, 0.0), corner(1.0, 0.0), corner(1.0, 1.0), corner(0.0, 1.0)];
        let cells = [Simplex::new(2, [a, b, c, c]), Simplex::new(2, [a, c, d, d])];
        let ridge = format!("exp(-((x - y - 4e-4*{scale})/(1e-6*{scale}))^2)");
        let spot = format!("(x/{scale} - 0.3005)^2 + (y/{scale} - 0.3)^2 < 1e-8");
        for (text, exact) in [(ridge, PI.sqrt() * 1e-6), (spot, PI * 1e-8)] {
            let found = integrate(field(&text), &cells, |_| 1.0).value / (scale * scale);
            assert!((found / exact - 1.0).abs() < 1e-6, "{text}: {found} for {exact}");
        }
    }
}

#[test]
fn a_cell_agrees_with_its_parts_on_random_formulas() {
    let (mut random, mut failures) = (Random(11), Vec::new());
    for _ in 0..400 {
        let [a, b, c] = [(); 3].map(|()| random.point()).map(|[x, y, _]| [x, y, 0.0]);
        let (text, _) = random.formula(3, [a[0], a[1], 0.25]);
        let inner = [0, 1, 2].map(|axis| 0.2 * a[axis] + 0.35 * b[axis] + 0.45 * c[axis]);
        let parts = [[a, b], [b, c], [c, a]].map(|[p, q]| Simplex::new(2, [p, q, inner, inner]));
        let whole = integrate(field(&text), &[Simplex::new(2, [a, b, c, c])], |[x, _, _]| 3.0 + x);
        let parts = integrate(field(&text), &parts, |[x, _, _]| 3.0 + x);
        let allowed = 50.0 * (whole.estimate + parts.estimate) + 1e-5 * parts.square.sqrt();
        if (whole.value - parts.value).abs() > allowed {
            failures.push(format!("{text}: {whole:?}, {parts:?}"));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn no_rule_samples_a_jump_on_the_boundary() {
    for (dimension, exactness) in
        (1..=3).flat_map(|dimension| (0..=24).map(move |exactness| (dimension, exactness)))
    {
        let mut coordinates = Rule::get(dimension, exactness).points.iter().flat_map(|at| &at[..=dimension]);
        assert!(coordinates.all(|&coordinate| coordinate > 1e-7), "degree {exactness} in {dimension}D");
    }
}

#[test]
fn data_too_rough_to_resolve_is_reported() {
    for text in ["sin(1e6 x) sin(1e6 y) + 1", "2 mod(floor(300x) + floor(300y), 2)"] {
        let found = integrate(field(text), &unit_cells::<2>(1), |_| 1.0);
        assert!(
            (found.value - 1.0).abs() <= 2.0 * found.estimate && found.estimate < 0.5,
            "{text}: {found:?}"
        );
    }
}

#[test]
fn projects_several_fields_on_facets_and_points() {
    let integrator = Integrator::new(&[field("y < 0.123"), field("x t")]);
    let (mut nodal, mut quality) = ([0.0; 4], [Quality::default(); 2]);
    integrator
        .project(&[[2.0, 0.0, 0.0], [2.0, 1.0, 0.0]], 3.0, Lagrange::get(1, 1), &mut nodal, &mut quality)
        .unwrap();
    assert!((nodal[0] + nodal[1] - 0.246).abs() < 1e-13 && nodal[2..] == [6.0; 2], "{nodal:?}");
    integrator.project(&[[2.0, 0.1, 0.0]], 4.0, Lagrange::get(0, 2), &mut nodal[..2], &mut quality).unwrap();
    assert_eq!(nodal[..2], [1.0, 8.0]);
}

#[test]
fn composite_rules_follow_jumps_and_stay_exact() {
    let triangle = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
    let rule = |text: &str| {
        Integrator::new(&[field(text)]).composite_rule(&triangle.map(|[x, y]| [x, y, 0.0]), 0.0, 4)
    };
    for smooth in ["1 + x y", "x < 2", "tanh(1000 u x)", "if(x > 1.5, sin(1000x), 0)", "exp(-1000 (x + 1))"] {
        assert!(rule(smooth).is_none(), "{smooth}");
    }
    let rule = rule("if(x^2 + y^2 < 0.25, 1, 100)").unwrap();
    let mean = |f: fn(f64, f64) -> f64| {
        rule.points.iter().zip(&rule.weights).map(|(at, w)| w * f(at[1], at[2])).sum::<f64>()
    };
    assert!(
        rule.weights.iter().all(|&weight| weight > 0.0) && rule.weights.len() < 3000,
        "{}",
        rule.weights.len()
    );
    assert!((mean(|_, _| 1.0) - 1.0).abs() < 1e-13);
    assert!((mean(|x, y| x * x * y * y) - 1.0 / 90.0).abs() < 1e-14);
    assert!((mean(|x, y| f64::from(x * x + y * y < 0.25)) - PI / 8.0).abs() < 1e-5);
}

/// The breaks in 0…1, and the integral over that time at a point by three Gauss points a panel.
fn in_time(text: &str, point: [f64; 2]) -> (Vec<f64>, f64) {
    let field = field(text);
    let breaks = Integrator::new(std::slice::from_ref(&field))
        .time_breaks(&[vec![0.0; 2], vec![1.0; 2]], 0.0, 1.0)
        .unwrap();
    let (ends, rule) = ([&[0.0], &breaks[..], &[1.0]].concat(), Rule::get(1, 5));
    assert!(ends.is_sorted_by(|a, b| a < b) && breaks.len() < 200, "{text}: {breaks:?}");
    let panel = |ends: &[f64]| -> f64 {
        let value = |at: &[f64; 4]| field.expr.value(&point, at[0] * ends[0] + at[1] * ends[1], 0.0);
        rule.points
            .iter()
            .zip(&rule.weights)
            .map(|(at, weight)| (ends[1] - ends[0]) * weight * value(at))
            .sum()
    };
    let integral = ends.windows(2).map(panel).sum();
    (breaks, integral)
}

#[test]
fn time_breaks_find_pulses_switches_and_oscillations() {
    for (text, exact) in [
        ("exp(-((t - 0.37)/1e-6)^2)", PI.sqrt() * 1e-6),
        ("exp(-((t - 0.37)/1e-4)^2 - ((x - 0.5)/1e-3)^2)", PI.sqrt() * 1e-4),
        ("0.3 < t < 0.30001 and x < 0.7", 1e-5),
        ("mod(t, 0.1) < 0.01", 0.1),
        ("sin(41 pi t + x - 0.5)", 2.0 / (41.0 * PI)),
        ("sqrt(t)", 2.0 / 3.0),
    ] {
        let (breaks, integral) = in_time(text, [0.5, 0.5]);
        assert!(
            (integral / exact - 1.0).abs() < 5e-4,
            "{text}: {integral} for {exact}, {} breaks",
            breaks.len()
        );
    }
    assert!(in_time("sin(t/2) exp(-x^2/1e-6) (y < 0.5)", [0.0; 2]).0.is_empty());
    let (moving, _) = in_time("tanh((x - 0.2 - t/2)/1e-4)", [0.0; 2]);
    assert!((4..20).contains(&moving.len()), "{moving:?}");
}

/// A saw between 0 and 1 with uneven teeth, on 0…1. Its integral is ½.
fn saw(teeth: u32) -> Vec<[f64; 2]> {
    (0..=2 * teeth)
        .map(|row| [(f64::from(row) / f64::from(2 * teeth)).powf(1.5), f64::from(row % 2)])
        .collect()
}

#[test]
fn the_knots_of_a_table_are_met_in_space() {
    let rows = saw(40);
    let steps: f64 = rows.windows(2).map(|pair| pair[0][1] * (pair[1][0] - pair[0][0])).sum();
    let tables = [LookupTable::linear("saw", &rows), LookupTable::step("steps", &rows)];
    for (text, exact) in
        [("saw(x)", 0.5), ("steps(1 - y)", steps), ("saw(x)^2", 1.0 / 3.0), ("y < saw(x)", 0.5)]
    {
        let value = integrate(field_with(text, &tables), &unit_cells::<2>(4), |_| 1.0).value;
        assert!((value - exact).abs() < 1e-9, "{text}: {value} for {exact}");
    }
}

#[test]
fn too_many_knots_in_a_cell_are_reported() {
    let tables = [LookupTable::linear("saw", &saw(50_000))];
    let sums = integrate(field_with("saw(x)", &tables), &unit_cells::<1>(4), |_| 1.0);
    assert!((sums.value - 0.5).abs() <= sums.estimate, "{sums:?}");
}

#[test]
fn time_breaks_are_the_knots_of_a_table() {
    let (long, short) = (saw(50_000), [[0.0, 0.0], [0.25, 1.0], [0.75, 0.0]]);
    let tables = [LookupTable::linear("long", &long), LookupTable::step("short", &short)];
    let breaks = |text| {
        Integrator::new(&[field_with(text, &tables)]).time_breaks(&[vec![0.0], vec![1.0]], 0.0, 1.0).unwrap()
    };
    assert!(breaks("x long(t)").into_iter().eq(long[1..long.len() - 1].iter().map(|row| row[0])));
    assert_eq!(breaks("short(t) + short(1 - 2t)"), [0.125, 0.25, 0.375, 0.75]);
    assert_eq!(breaks("if(t < 0.5, short(t), 0)")[..2], [0.25, 0.5]);
    let repeated = breaks("short(mod(300t, 1))");
    for knot in (0..600).map(|count| (0.25 + 0.5 * f64::from(count)) / 300.0) {
        assert!(repeated.iter().any(|time| (time - knot).abs() < 1e-14), "{knot}");
    }
    assert!(breaks("short(t^2)").iter().any(|time| (time - 0.75f64.sqrt()).abs() < 1e-9));
}
