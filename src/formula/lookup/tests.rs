use super::LookupTable;
use crate::formula::enclosure::Enclosure;
use crate::formula::tests::Random;
use crate::formula::{Expr, NamedExpr, Program, Scope, Variable, mathml, parse};

const ROWS: [[f64; 2]; 4] = [[0.0, 1.0], [1.0, 3.0], [3.0, 2.0], [4.0, 2.0]];
const X: Variable = Variable::Space(0);

fn with_scope<T>(read: impl Fn(&Scope) -> T) -> T {
    let tables = [LookupTable::linear("feed", &ROWS), LookupTable::step("gate", &ROWS)];
    read(&Scope { tables: &tables, ..crate::formula::tests::PLANE })
}

fn read(text: &str) -> Expr {
    with_scope(|scope| parse("source", text, scope).unwrap())
}

#[test]
fn values_and_slopes_between_and_beyond_the_rows() {
    let points = [[-1.0], [0.0], [0.5], [1.0], [2.0], [3.0], [9.0]];
    let square = read("feed(x)^2");
    for (expr, wanted) in [
        (read("feed(x)"), [1.0, 1.0, 2.0, 3.0, 2.5, 2.0, 2.0]),
        (read("GATE[x]"), [1.0, 1.0, 1.0, 3.0, 3.0, 2.0, 2.0]),
        (read("gate(feed(x)) - 2 feed(t + 0,5)"), [-1.0, -1.0, -1.0, -2.0, -1.0, -1.0, -1.0]),
        (read("gate(x) + feed(2x)").derivative(X), [0.0, 4.0, -1.0, -1.0, 0.0, 0.0, 0.0]),
        (square.derivative(X).derivative(X), [0.0, 8.0, 8.0, 0.5, 0.5, 0.0, 0.0]),
        (
            read("gate(t) feed(u)").substitute(Variable::U, &read("x + 1")),
            [1.0, 3.0, 2.75, 2.5, 2.0, 2.0, 2.0],
        ),
    ] {
        let mut values = [0.0; 7];
        Program::new(&[NamedExpr::new("source", expr.clone())])
            .evaluate(&points.map(|[x]| [x, 0.0, 0.0]), 0.0, &[], &mut values)
            .unwrap();
        assert_eq!(values, wanted, "{expr}");
        assert_eq!(points.map(|point| expr.value(&point, 0.0, 0.0)), wanted, "{expr}");
    }
    assert_eq!(read("feed(2)").as_constant(), Some(2.5));
    assert!(read("gate(sqrt(x))").value(&[-1.0], 0.0, 0.0).is_nan());
    assert!(
        read("gate(x)").can_jump() && !read("feed(x)").can_jump() && read("feed(u)").is_rough_in_fields()
    );
}

#[test]
fn a_table_is_shown_by_name_and_needs_one_argument() {
    assert_eq!(read("feed(2t)").derivative(Variable::Time).to_string(), "2*feed′(2*t)");
    assert!(
        with_scope(|scope| mathml("source", "feed(t)", scope)).unwrap().contains("<mi>feed</mi><mrow><mo>(")
    );
    for (text, mention) in [("2 feed", "as in feed(t)"), ("feed(x, t)", "one argument"), ("fede(t)", "feed?")]
    {
        let message = with_scope(|scope| parse("source", text, scope)).unwrap_err().to_string();
        assert!(message.contains(mention), "{message}");
    }
}

#[test]
fn a_table_in_time_is_split_from_its_factor_in_space() {
    let separated = read("feed(t) sin(x) + gate(x) t").separate_time();
    let terms: Vec<String> = separated.terms.iter().map(|(a, g)| format!("{a} | {g}")).collect();
    assert_eq!(terms, ["feed(t) | sin(x)", "t | gate(x)"]);
    assert!(separated.rest.is_zero());
}

#[test]
fn knots_are_given_for_arguments_that_are_affine_in_the_variable() {
    assert_eq!(read("feed(t) x").table_knots(Variable::Time), [0.0, 1.0, 3.0]);
    assert_eq!(read("gate(t) + gate(5 - 2t)").table_knots(Variable::Time), [1.0, 2.0, 3.0]);
    assert_eq!(read("gate(t^2) + gate(t - x) + feed(x)").table_knots(Variable::Time), [0.0; 0]);
}

#[test]
fn enclosures_hold_every_value() {
    let mut random = Random(3);
    let mut share = || random.below(100_000) as f64 / 1e5;
    let rows: Vec<[f64; 2]> =
        (0..2000).map(|row| [f64::from(row) + 0.9 * share(), share().powi(9)]).collect();
    for table in [LookupTable::linear("a", &rows), LookupTable::step("a", &rows)] {
        for _ in 0..500 {
            let low = 2100.0 * share() - 50.0;
            let high = low + 2000.0 * share().powi(8) + 1e-3;
            let enclosure = Enclosure::affine([low, high, high, high], 0.0).looked_up(&table);
            let mut seen = (f64::INFINITY, f64::NEG_INFINITY);
            for &at in table.knots_between(low, high).iter().chain(&[low, 0.5 * (low + high), high]) {
                let [first, last, ..] = enclosure.affine;
                let (value, model) = (table.value(at), first + (at - low) / (high - low) * (last - first));
                assert!((value - model).abs() <= enclosure.slack + 1e-9, "{at}: {enclosure:?}");
                seen = (seen.0.min(value), seen.1.max(value));
            }
            assert!((enclosure.low - seen.0).abs() + (enclosure.high - seen.1).abs() < 1e-9, "{enclosure:?}");
            assert!(enclosure.is_affine() || !table.knots_between(low, high).is_empty());
        }
    }
}
