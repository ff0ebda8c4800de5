use super::enclosure::Enclosure;
use super::operation::{Binary, Node, Unary};
use super::ranges::{enclose, region_at};
use super::{Expr, NamedExpr, Program, Scope, Variable, parse};
use num_dual::{Dual2_64, DualNum};

pub const PLANE: Scope =
    Scope { dimension: 2, time: true, solution: true, parameters: &[], tables: &[], regions: None };

const X: Variable = Variable::Space(0);
const Y: Variable = Variable::Space(1);

/// A linear congruential generator with Knuth's constants.
pub struct Random(pub u64);

impl Random {
    fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.unit() * count as f64) as usize
    }

    pub fn point(&mut self) -> [f64; 3] {
        [(); 3].map(|()| 4.0 * self.unit() - 2.0)
    }

    /// A formula in x, y and t, with its value and two derivatives by x at the point, from dual numbers.
    pub fn formula(&mut self, depth: usize, point: [f64; 3]) -> (String, Dual2_64) {
        type HyperDual = Dual2_64;
        if depth == 0 || self.below(8) == 0 {
            let number = [0.5, 1.0, 2.0, 3.0, -1.5][self.below(5)];
            return match self.below(6) {
                0..=2 => ("x".into(), HyperDual::from_re(point[0]).derivative()),
                3 => ("y".into(), point[1].into()),
                4 => ("t".into(), point[2].into()),
                _ => (format!("({number})"), number.into()),
            };
        }
        type Spelling = (&'static str, fn(HyperDual, HyperDual) -> HyperDual);
        let forms: [Spelling; 33] = [
            ("(A + B)", |a, b| a + b),
            ("(A - B)", |a, b| a - b),
            ("(-A + 2*B)", |a, b| -a + b * 2.0),
            ("(A*B)", |a, b| a * b),
            ("(3*A*B)", |a, b| a * b * 3.0),
            ("(A/(2 + sin(B)))", |a, b| a / (b.sin() + 2.0)),
            ("(A^2)", |a, _| a * a),
            ("(A^5)", |a, _| a * a * a * a * a),
            ("((1 + A^2)^-1.5)", |a, _| (a * a + 1.0).powf(-1.5)),
            ("((2 + cos(A))^0.3)", |a, _| (a.cos() + 2.0).powf(0.3)),
            ("((2 + cos(A))^B)", |a, b| (a.cos() + 2.0).powd(b)),
            ("(2^A)", |a, _| a.exp2()),
            ("exp(A)", |a, _| a.exp()),
            ("(exp(A)*exp(B))", |a, b| a.exp() * b.exp()),
            ("(A/(3 + 2*exp(B))^2)", |a, b| a / (b.exp() * 2.0 + 3.0).powi(2)),
            ("(exp(A)/(1 + exp(A)))", |a, _| a.exp() / (a.exp() + 1.0)),
            ("(A/cosh(B))", |a, b| a / b.cosh()),
            ("ln(1 + A^2)", |a, _| (a * a + 1.0).ln()),
            ("sin(A)", |a, _| a.sin()),
            ("cos(A)", |a, _| a.cos()),
            ("tan(sin(A))", |a, _| a.sin().tan()),
            ("(asin(sin(A)/2) + acos(cos(B)/2))", |a, b| (a.sin() / 2.0).asin() + (b.cos() / 2.0).acos()),
            ("atan(A)", |a, _| a.atan()),
            ("atan2(A, B + 0.1)", |a, b| a.atan2(b + 0.1)),
            ("(sinh(A) + cosh(B))", |a, b| a.sinh() + b.cosh()),
            ("tanh(A)", |a, _| a.tanh()),
            ("(asinh(A) + acosh(2 + B^2))", |a, b| a.asinh() + (b * b + 2.0).acosh()),
            ("atanh(cos(A)/2)", |a, _| (a.cos() / 2.0).atanh()),
            ("abs(A - 0.1)", |a, _| if a.re > 0.1 { a - 0.1 } else { -a + 0.1 }),
            ("max(A, B)", |a, b| if a.re < b.re { b } else { a }),
            ("min(A, B)", |a, b| if a.re < b.re { a } else { b }),
            ("mod(A, 0.77)", |a, _| a - 0.77 * (a.re / 0.77).floor()),
            ("if(A > 0.1, sqrt(A), B)", |a, b| if a.re > 0.1 { a.sqrt() } else { b }),
        ];
        let count = if self.below(2) == 0 { 5 } else { forms.len() };
        let (text, function) = forms[self.below(count)];
        let ((left, a), (right, b)) = (self.formula(depth - 1, point), self.formula(depth - 1, point));
        let value = function(a, b);
        // Very large values would make the comparison one of rounding errors.
        if value.re.abs() < 50.0 { (text.replace('A', &left).replace('B', &right), value) } else { (left, a) }
    }
}

pub fn read(text: &str) -> Expr {
    parse("source", text, &PLANE).unwrap()
}

fn at(expr: &Expr, [x, y, t]: [f64; 3]) -> f64 {
    expr.value(&[x, y], t, 0.0)
}

fn batched(expr: &Expr, points: &[[f64; 2]], time: f64) -> crate::Result<Vec<f64>> {
    let points: Vec<_> = points.iter().map(|&[x, y]| [x, y, 0.0]).collect();
    let mut values = vec![0.0; points.len()];
    Program::new(&[NamedExpr::new("source", expr.clone())])
        .evaluate(&points, super::Site { dimension: 2, ..time.into() }, &[], &mut values)
        .map(|()| values)
}

#[track_caller]
fn assert_close(found: f64, wanted: f64, text: &str) {
    assert!((found - wanted).abs() <= 1e-8 * (1.0 + wanted.abs()), "{text}: {found}, not {wanted}");
}

fn random_formulas(seed: u64, check: impl Fn(&str, &Expr, [f64; 3], Dual2_64, &mut Random)) {
    let mut random = Random(seed);
    for _ in 0..1500 {
        let point = random.point();
        let (text, dual) = random.formula(4, point);
        check(&text, &read(&text), point, dual, &mut random);
    }
}

#[test]
fn values_and_derivatives_agree_with_dual_numbers() {
    random_formulas(1, |text, expr, point, dual, _| {
        let slope = expr.derivative(X);
        let fields = [expr.clone(), slope.derivative(X), slope].map(|expr| NamedExpr::new("source", expr));
        let mut values = [0.0; 3];
        Program::new(&fields).evaluate(&[[point[0], point[1], 0.0]], point[2], &[], &mut values).unwrap();
        for ((field, found), wanted) in fields.iter().zip(values).zip([dual.re, dual.v2, dual.v1]) {
            assert_close(at(&field.expr, point), wanted, text);
            assert_close(found, wanted, text);
        }
    });
}

#[test]
fn printed_formulas_read_back() {
    random_formulas(2, |_, expr, point, dual, _| {
        for (text, wanted) in [(expr.to_string(), dual.re), (expr.derivative(X).to_string(), dual.v1)] {
            assert_close(at(&read(&text), point), wanted, &text);
        }
    });
}

#[test]
fn separated_terms_add_up() {
    random_formulas(3, |text, expr, point, dual, _| {
        let separated = expr.separate_time();
        assert!(
            separated.terms.iter().all(|(a, g)| !a.varies_in_space() && !g.depends_on(Variable::Time)),
            "{text}"
        );
        let sum: f64 = separated.terms.iter().map(|(a, g)| at(a, point) * at(g, point)).sum();
        assert_close(sum + at(&separated.rest, point), dual.re, text);
    });
}

#[test]
fn enclosures_hold_every_value() {
    random_formulas(4, |text, expr, [x, y, t], _, random| {
        let size = 10f64.powf(-3.0 * random.unit());
        let corners = [(); 3].map(|()| random.point().map(|offset| size * offset));
        let mut region = region_at(Enclosure::constant(t));
        for (axis, origin) in [x, y].into_iter().enumerate() {
            region[axis] = Enclosure::affine([0, 1, 2, 2].map(|corner| origin + corners[corner][axis]), 0.0);
        }
        let (ids, mut enclosures): (Vec<_>, _) =
            ((0..expr.size()).collect(), vec![Enclosure::ANYTHING; expr.size()]);
        let mut graph = super::graph::Graph::default();
        graph.import(expr);
        enclose(&graph, &ids, &mut enclosures, &region);
        let enclosure = enclosures[expr.size() - 1];
        for _ in 0..20 {
            let weights = [(); 3].map(|()| random.unit().powi(3));
            let mix = |values: [f64; 4]| {
                (0..3).map(|i| weights[i] * values[i]).sum::<f64>() / weights.iter().sum::<f64>()
            };
            let value = at(expr, [mix(region[0].affine), mix(region[1].affine), t]);
            let margin = 1e-9 * (1.0 + value.abs());
            let outside = value < enclosure.low - margin || value > enclosure.high + margin;
            let gap = (value - mix(enclosure.affine)).abs() - enclosure.slack;
            assert!(
                !value.is_finite() || !outside && gap <= margin + enclosure.noise,
                "{text}: {value} in {enclosure:?}"
            );
        }
    });
}

#[test]
fn batched_functions_are_accurate_to_a_few_units_in_the_last_place() {
    let mut random = Random(5);
    let magnitudes = (0..4000).map(|_| 10f64.powf(12.0 * random.unit() - 9.0) * (random.unit() - 0.5));
    let points: Vec<[f64; 2]> = magnitudes.chain([0.0, 709.5, -708.0]).map(|x| [x, 0.0]).collect();
    for text in [
        "exp(x)",
        "ln(|x| + 1e-300)",
        "sin(x)",
        "cos(x)",
        "atan(x)",
        "tanh(x)",
        "sech(x)",
        "logistic(x)",
        "floor(x)",
        "sign(x)",
    ] {
        let expr = read(text);
        for (point, found) in points.iter().zip(batched(&expr, &points, 0.0).unwrap()) {
            let wanted = expr.value(point, 0.0, 0.0);
            assert!(
                (found - wanted).abs() <= 5.0 * f64::EPSILON * wanted.abs() + 1e-307,
                "{text} at {point:?}: {found}, {wanted}"
            );
        }
    }
}

#[test]
fn programs_share_work_and_follow_the_time_and_the_solution() {
    let fields = ["x t + u", "sin(x t + u)", "t", "2", "y"].map(|text| NamedExpr::new("source", read(text)));
    let (program, count) = (Program::new(&fields), 131);
    let points: Vec<[f64; 3]> = (0..count).map(|i| [i as f64, -(i as f64), 0.0]).collect();
    let (solution, mut values): (Vec<f64>, _) =
        (points.iter().map(|point| point[0].sqrt()).collect(), vec![0.0; 5 * count]);
    for time in [0.0, 0.5, 0.0] {
        program.evaluate(&points, time, &solution, &mut values).unwrap();
        for (index, &found) in values.iter().enumerate() {
            let (field, point) = (&fields[index / count], index % count);
            assert_close(
                found,
                field.expr.value(&points[point], time, solution[point]),
                &field.expr.to_string(),
            );
        }
    }
}

#[test]
fn derivatives_make_no_needless_nan() {
    for (text, x, wanted) in [
        ("sqrt(max(x, 0))", -1.0, 0.0),
        ("max(x, 0)^1.3", -1.0, 0.0),
        ("if(x > 0, x ln(x), x^2)", -1.0, 2.0),
        ("sqrt(x^2 + y^2)^3", 0.0, 0.0),
        ("|x|^2.5", 0.0, 0.0),
        ("x^2 + sqrt(y)", 1.0, 2.0),
        ("tanh(1e6 x) + 1/cosh(1e6 x)^2", 1.0, 0.0),
        ("1/(1 + exp(1e6 x)) + (2 + exp(1e6 x))^-2", 1.0, 0.0),
        ("exp(1e6 x)/(1 + exp(1e6 x))", 1.0, 0.0),
        ("erf(x)", 1.0, -4.0 / (1f64.exp() * std::f64::consts::PI.sqrt())),
    ] {
        let found = batched(&read(text).derivative(X).derivative(X), &[[x, 0.0]], 0.0);
        assert_close(found.unwrap_or_else(|error| panic!("{text}: {error}"))[0], wanted, text);
    }
}

#[test]
fn what_is_not_a_number_is_refused_with_the_point() {
    let hidden = [
        "sqrt(x - 1) < 2",
        "max(0, sqrt(x - 1))",
        "if(ln(x - 1), 1, 2)",
        "tanh(sqrt(x - 1))",
        "exp(sqrt(-x))",
        "sign(sqrt(-x))",
    ];
    for text in hidden.into_iter().chain(["1/(x - 0.25)", "exp(-1000) exp(1000/x)", "piecewise((1, x > 1))"])
    {
        let message = batched(&read(text), &[[2.0, 0.0], [0.25, 0.5]], 0.0).unwrap_err().to_string();
        assert!(
            message.starts_with("source: is ")
                && (message.contains("x = 0.25, y = 0.5") || text.contains("-x")),
            "{text}: {message}"
        );
    }
}

#[test]
fn separates_derived_sources_into_few_small_terms() {
    let source = |u: Expr| {
        let laplacian = u.derivative(X).derivative(X) + u.derivative(Y).derivative(Y);
        let transport =
            u.derivative(Variable::Time) + read("2") * u.derivative(X) + read("3") * u.derivative(Y);
        transport - read("1e-6") * laplacian + u
    };
    for (text, count) in [
        ("16/pi*sin(pi*t)*x*(1-x)*y*(1-y)*(pi/2 + atan(2000*(1/16 - (x-0.5)^2 - (y-0.5)^2)))", 2),
        ("exp(-3t - (x^2 + y^2)/0.01)", 1),
        ("exp(t + x)", 1),
        ("sin(2pi (x - t)) y", 2),
    ] {
        let source = source(read(text));
        let separated = source.separate_time();
        assert!(separated.rest.is_zero() && separated.terms.len() == count, "{text}: {separated:?}");
        assert!(separated.terms.iter().all(|(_, g)| g.size() <= source.size()), "{text}");
    }
    for text in ["exp(-((t - 0.5)^2 + x^2)/1e-6)", "t < 1 and x < 1", "if(t < 1, x, y) (x < 0.5)"] {
        assert!(read(text).separate_time().rest.is_zero(), "{text}");
    }
    // Their factors would overflow.
    for text in ["exp((t - 1 - x)/1e-3)", "exp((t - x)/1e-3)"] {
        assert!(read(text).separate_time().terms.is_empty(), "{text}");
    }
}

#[test]
fn simplifies_and_knows_its_dependences() {
    assert!(read("0 sin(x) + (y - y)").is_zero() && read("x^2").derivative(Y).is_zero());
    assert_eq!(
        read("u^2 + x").substitute(Variable::U, &read("3")).substitute(X, &read("1")).as_constant(),
        Some(10.0)
    );
    assert!(matches!(read("x x").nodes[1], Node::Unary(Unary::Square, _)));
    assert!(matches!(read("floor(x)/49").nodes.last(), Some(Node::Binary(Binary::Divide, ..))));
    for (text, can_jump) in
        [("x < 1", true), ("mod(t, 1)", true), ("max(x, |y|)", false), ("x (u > 0)", false)]
    {
        assert_eq!(read(text).can_jump(), can_jump, "{text}");
    }
}
