use super::{Scope, mathml, parameters_used, parse, parse_with_warnings};
use crate::Error;
use crate::formula::tests::PLANE;
use crate::formula::{Expr, NamedExpr, Program, Variable};
use std::f64::consts::{E, PI};

const X: f64 = 0.3;
const Y: f64 = 0.7;

fn parameters() -> Vec<(String, Expr)> {
    let numbers = [
        ("eps", 0.01),
        ("omega", 3.0),
        ("a", 2.0),
        ("R", 5.0),
        ("r", 7.0),
        ("x0", 0.1),
        ("Pe", 9.0),
        ("PE", 8.0),
    ];
    let mut list: Vec<_> = numbers.map(|(name, value)| (name.to_string(), Expr::constant(value))).into();
    list.extend([("ν".into(), Expr::constant(4.0)), ("k".into(), Expr::variable(Variable::Space(0)))]);
    list
}

fn read_as(path: &str, text: &str) -> crate::Result<Expr> {
    parse(path, text, &Scope { time: false, solution: false, parameters: &parameters(), ..PLANE })
}

fn refusal(text: &str) -> (String, Option<usize>) {
    match read_as("source", text) {
        Err(Error::Input { field, message, position }) if field == "source" => (message, position),
        other => (format!("accepted: {other:?}"), None),
    }
}

#[test]
fn reads_the_spellings_of_many_languages() {
    // Each value, with its spellings between " ¦ ".
    let cases = [
        (
            -0.09,
            "-x^2 ¦ -x**2 ¦ −x² ¦ -x.^2 ¦ -pow(x, 2) ¦ -Power[x,2] ¦ -x^{2} ¦ -POWER(x;2) ¦ --(-x x) ¦ -𝑥²",
        ),
        (512.0, "2^3^2 ¦ 2**3**2 ¦ 2⁹"),
        (
            0.21,
            "x(1-x) ¦ xy ¦ x y ¦ x[0]*x[1] ¦ x_1 x_2 ¦ x_{1}x₂ ¦ x1*x2 ¦ x.*y ¦ x·y ¦ x \\cdot y ¦ X×Y ¦ ｘ＊ｙ ¦ [x]{y}",
        ),
        (
            0.21,
            "f(x, y) = x y ¦ =x*y ¦ @(x,y) x.*y; ¦ lambda x, y: x*y ¦ $xy$ ¦ u(x,y) := xy ¦ \\(x\\,y\\) ¦ x \times y",
        ),
        (0.063, "x^2y ¦ yx^2 ¦ x²y ¦ x^2 y ¦ x.^2 .* y"),
        (
            0.15,
            "1/2*x ¦ 0,5*x ¦ .5x ¦ ½x ¦ \\frac12 x ¦ \\frac{x}{2} ¦ \x0crac{x}{2} ¦ 0{,}5x ¦ x÷2 ¦ 50%*x ¦ 1./2.*x",
        ),
        (0.002, "2e-3 ¦ 2E-3 ¦ 2d-3 ¦ 2×10⁻³ ¦ 2*^-3 ¦ 2*10^-3 ¦ 0,002 ¦ 2\\times10^{-3} ¦ 2/1_000 ¦ 0,2e-2"),
        (
            5.0,
            "max(0,5) ¦ Max[1,2,5] ¦ MAX(0,5; 5) ¦ max(2(2,5), 1) ¦ np.maximum(5,1) ¦ hypot(3,4) ¦ clip(9,0,5) ¦ R",
        ),
        (
            (PI * X).sin(),
            "sin(πx) ¦ np.sin(np.pi*x) ¦ Sin[Pi x] ¦ \\sin(\\pi x) ¦ \\sin\\pi x ¦ SIN(PI()*X) ¦ sin πx",
        ),
        (
            (PI * X).sin(),
            "\\sin\\left(\\pi x\\right) ¦ std::sin(M_PI*x) ¦ Math.sin(Math.PI*x) ¦ sin(54°) ¦ Sin[\\[Pi] x]",
        ),
        (X.sin().powi(2), "sin^2(x) ¦ sin(x)^2 ¦ sin²(x) ¦ sin² x ¦ \\sin^{2} x ¦ sin x sin x ¦ 1/csc(x)^2"),
        ((-X).exp(), "e^-x ¦ e^(-x) ¦ E^-x ¦ \\mathrm{e}^{-x} ¦ e⁻ˣ ¦ Exp[-x] ¦ 1 + expm1(-x) ¦ 1/e^x"),
        ((-X * X).exp(), "e⁻ˣ² ¦ e⁻⁽ˣ⁾² ¦ e⁻ˣ ˣ ¦ e⁰ ⁻ ˣ²"),
        (1234.5678, "1_234.567_8e0 ¦ 1_234.5678"),
        (X * X.exp(), "xe^x ¦ e^x x"),
        (2.0 * E - X, "2e-x"),
        (
            X.sqrt(),
            "√(x) ¦ √x ¦ \\sqrt{x} ¦ Sqrt[x] ¦ x^0.5 ¦ x^(1/2) ¦ \\sqrt[4]{x^2} ¦ ∜(x²) ¦ -cbrt(-x^1.5)",
        ),
        (
            X.log10(),
            "log10(x) ¦ \\log_{10}(x) ¦ lg x ¦ log(x)/ln(10) ¦ log₁₀(x) ¦ log2(x)/log2(10) ¦ log1p(x - 1)/ln(10)",
        ),
        (Y.atan2(X), "atan2(y, x) ¦ np.arctan2(y,x) ¦ ArcTan[y/x] ¦ acot(x/y)"),
        (
            0.4,
            "|x - y| ¦ ||x| - |y|| ¦ \\left|x-y\\right| ¦ \\lvert x-y\\rvert ¦ 2|x - 0.5| ¦ |2*|x| - 1| ¦ Abs[x-y]",
        ),
        (
            0.1,
            "mod(x, 0.2) ¦ x % 0.2 ¦ x mod 0.2 ¦ Mod[-x, 0.2] ¦ x - 0.2(x//0.2) ¦ ⌊5x⌋/10 ¦ ⌈x⌉/10 ¦ round(y)/10",
        ),
        (
            1.0,
            "0 < x < 0.5 ¦ x < 0.5 and y >= 0.5 ¦ x<.5&&y≥.5 ¦ x > 1 || y < 1 ¦ (x > 1) | (y < 1) ¦ (x<1) & (y<1)",
        ),
        (
            1.0,
            "not x > 1 ¦ !(x > 1) ¦ x ~= y ¦ x <> y ¦ AND(x<1, y<1) ¦ x < 1 or sqrt(-x) > 0 ¦ x \\le y ¦ x + 0.6 == 0.9",
        ),
        (
            1.0,
            "Heaviside(x) ¦ np.heaviside(0, 1) ¦ Boole[x < y] ¦ x > 1 | y < 1 ¦ |x| < 1 || |y| > 1 ¦ x<1 and (y<1)",
        ),
        (0.0, "0.4 < x < 0.5 ¦ x > 1 and sqrt(x - 1) < 1 ¦ (x < y) < 0.5 ¦ not x < 1 or y > 1"),
        (
            3.0,
            "if(x > 0.5, 2, 3) ¦ x > 0.5 ? 2 : 3 ¦ 2 if x > 0.5 else 3 ¦ np.where(x<1,3,2) ¦ If[x<1,3,2] ¦ IF(x=0;2,5;3)",
        ),
        (
            3.0,
            "if(x > 1, sqrt(x - 1), 3) ¦ x>1 ? 1 : y>1 ? 2 : 3 ¦ if x < 1 then 3 else 2 ¦ 2 if (x > 1) else 3",
        ),
        (
            3.0,
            "Piecewise((2, x > 1), (3, True)) ¦ Piecewise[{{2, x > 1}, {3,0<x}}] ¦ Piecewise[{{2, x > 1}}, 3]",
        ),
        (0.003, "eps x ¦ εx ¦ \\varepsilon x ¦ ϵ*x ¦ EPS*x ¦ epsilon*x ¦ \\[Epsilon] x"),
        (3.6, "nu ωx ¦ \\nu\\omega x ¦ 6ax ¦ 12k ¦ 18(x - x_0) ¦ 18(x - x₀) ¦ 0.4Pe ¦ 0.3(R + r) ¦ 6a(x)"),
    ];
    let mut failures = Vec::new();
    for (wanted, text) in
        cases.iter().flat_map(|(wanted, texts)| texts.split(" ¦ ").map(move |text| (wanted, text)))
    {
        let found = read_as("source", text).map(|expr| expr.value(&[X, Y], 0.0, 0.0));
        if !found.as_ref().is_ok_and(|found| (found - wanted).abs() <= 1e-14 * (1.0 + wanted.abs())) {
            failures.push(format!("{text}: {found:?}, not {wanted}"));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
    assert_eq!(read_as("boundary[0].where", "x = 0.3").unwrap().value(&[X, Y], 0.0, 0.0), 1.0);
}

#[test]
fn refusals_point_at_the_character_and_give_the_remedy() {
    let mut failures = Vec::new();
    for (text, position, mention) in [
        ("1/2x", 0, "1/2*x or 1/(2*x)"),
        ("3 + a/xy", 4, "a/x*y or a/(x*y)"),
        ("e^2x", 0, "e^(2*x) or e^(2)*x"),
        ("sin x/2", 0, "sin(x/2) or sin(x)/2"),
        ("√2x", 0, "√(2*x) or √(2)*x"),
        ("1,000", 0, "1.000 or 1000"),
        ("1.000,5", 0, "one decimal point"),
        ("12 345", 3, "two numbers"),
        ("1e999", 0, "too large"),
        ("sin^-1(x)", 4, "asin or 1/sin"),
        ("tanh⁻¹(x)", 4, "atanh"),
        ("x(2)", 0, "x*2 or the coordinate x_2"),
        ("x2", 0, "x_2 or x^2"),
        ("k(x)", 0, "k*x or just k"),
        ("pe", 0, "Pe or PE"),
        ("!x < 1", 0, "add brackets"),
        ("5% - x", 0, "percentage"),
        ("π + sine(x)", 4, "sin?"),
        ("sqtr(x)", 0, "sqrt?"),
        ("cosx", 0, "cos(x)"),
        ("xexp(x)", 0, "x*exp"),
        ("omgea", 0, "omega?"),
        ("viscosity", 0, "under parameters"),
        ("(x + 1", 0, "never closed"),
        ("(x + 1]", 6, "write )"),
        ("x + 1)", 5, "closes no bracket"),
        ("|2|x| - 1|", 4, "open or close"),
        ("|x", 0, "never closed"),
        ("x +", 3, "missing after +"),
        ("* x", 0, "cannot begin"),
        (" ", 0, "empty"),
        ("y = x^2", 2, "right-hand side"),
        ("x, y", 1, "one formula"),
        ("3!", 1, "factorial"),
        ("log(x, 2)", 0, "ln(x)/ln(b)"),
        ("max(x)", 0, "two or more"),
        ("if(x < 1, 2)", 0, "three arguments"),
        ("x < 1 ? 2", 6, "no :"),
        ("u + 1", 0, "u has no meaning"),
        ("x t", 2, "steady"),
        ("x[2]", 0, "x[0] is the first"),
        ("x # y", 2, "# has no meaning"),
        ("2 x 10^-3", 2, "2*10^… or 2*x*10^…"),
        ("2.5 X 10⁻³", 4, "2.5*10^…"),
        ("2x10^-3", 1, "write *10^"),
        ("1.5 E-3", 0, "1.5e-3 or 1.5*E - 3"),
        ("1.5e -3", 0, "1.5e-3 or"),
        ("1.5 E + 3", 0, "1.5e+3 or"),
        ("1.5 e 3", 0, "1.5e3 or"),
        ("1.5e(-3)", 0, "1.5e-3 or 1.5*e*(-3)"),
        ("\\cos \\pi x \\, e^{-y}", 0, "cos(\\pi x*e^{-y}) or cos(\\pi x)*e^{-y}"),
        ("sin xe^y", 0, "sin(x)*e^y"),
        ("x²^3", 1, "(a^b)^c"),
        ("1.0d-3_8", 0, "1.0d-3 with Fortran's kind 8"),
        ("1.0_8", 0, "or 1.08"),
        ("2_16", 0, "kind 16"),
        ("1.0_dp", 3, "Fortran's kind"),
        ("step(0.5,x)", 0, "step(x - 0.5)"),
        ("UnitStep[x, y]", 0, "one argument"),
        ("heaviside(x - 0,5)", 0, "one argument"),
        ("=LOG(100)", 1, "log10"),
        ("IF(x<1; LOG(x); 0)", 8, "log10"),
        ("5[K]", 1, "[K] is a unit"),
        ("1e-9 [m^2/s]", 5, "is a unit"),
        ("(1 + x)[kg/m3]", 7, "is a unit"),
        ("3[furlong]", 2, "like a unit"),
        ("5 m/s", 2, "like a unit"),
        ("10 min", 3, "like a unit"),
        ("5\\,\\mathrm{m}", 3, "like a unit"),
        ("20°C", 2, "°C is a unit"),
        ("x /* rate */", 2, "no comments"),
        ("x (* rate *)", 2, "no comments"),
        ("x // a rate", 2, "no comments"),
        ("0.1 % inflow", 6, "no comments"),
        ("0.1 ! inflow", 6, "no comments"),
        ("sind(30)", 0, "sin(a*pi/180)"),
        ("ATAND(x)", 0, "*180/pi"),
    ] {
        let (message, found) = refusal(text);
        if found != Some(position) || !message.contains(mention) {
            failures.push(format!("{text}: {message} at {found:?}"));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

fn with_warnings(text: &str) -> (f64, Vec<String>) {
    let mut parameters = parameters();
    parameters.extend(["m", "g"].map(|name| (name.into(), Expr::constant(2.0))));
    let scope = Scope { time: false, solution: false, parameters: &parameters, ..PLANE };
    let (expr, warnings) = parse_with_warnings("source", text, &scope).unwrap();
    (expr.value(&[X, Y], 0.0, 0.0), warnings)
}

#[test]
fn a_defensible_reading_is_kept_with_a_warning_that_gives_the_other() {
    for (text, wanted, mention) in [
        ("2 x 3", 6.0 * X, "times sign"),
        ("2e - 3", 2.0 * E - 3.0, "2*e - 3, not as 2e-3"),
        ("2*e-3", 2.0 * E - 3.0, "not as 2e-3"),
        ("2e^-3", 2.0 * (-3f64).exp(), "2*exp(-3), not as 2e-3"),
        ("sin x y", (X * Y).sin(), "sin(x*y), not as sin(x)*y"),
        ("\\ln 2 \\, x", (2.0 * X).ln(), "not as ln(2)*x"),
        ("\\sin x\\sqrt{y}", (X * Y.sqrt()).sin(), "not as sin(x)*"),
        ("1.000_8", 1.0008, "Fortran"),
        ("step(x, 0.5)", 1.0, "heaviside(a - b)"),
        ("heaviside(x, a)", 1.0, "heaviside(a - b)"),
        ("clamp(0, 1, x)", X, "least, greatest, value"),
        ("LOG(x)", X.ln(), "log10"),
        ("=-x^2", -X * X, "(-a)^b"),
        ("=EXP(-(x-1)^2)", (-Y * Y).exp(), "(-a)^b"),
        ("=2^3^2", 512.0, "(a^b)^c"),
        ("=ATAN2(x, y)", X.atan2(Y), "ATAN2(x, y)"),
        ("5[m]", 10.0, "not as a unit"),
        ("5 K", 5.0 * X, "not as a unit"),
        ("5 mg", 20.0, "not as a unit"),
        ("(x + 1)2", 2.6, "*2 or ^2"),
        ("5 // a", 2.0, "comment"),
        ("x/X", 1.0, "x and X"),
    ] {
        let (value, warnings) = with_warnings(text);
        assert!((value - wanted).abs() < 1e-14, "{text}: {value}");
        assert!(matches!(&warnings[..], [one] if one.contains(mention)), "{text}: {warnings:?}");
    }
}

#[test]
fn plain_formulas_get_no_warning() {
    let texts = "2 x y ¦ 2x(1 - x) ¦ 2*x*10^-3 ¦ 2*e - 3 ¦ (e^x - 1)/(e-1) ¦ 2e^(-3x) ¦ 2e^-x ¦ sin 2 pi x ¦ sin xy ¦ \
        \\sin \\omega x \\cos y ¦ 3.141_592_8 ¦ 1_000e3 ¦ np.heaviside(x, 1) ¦ log(x) ¦ Log[x] ¦ =1-x^2 ¦ =LN(x) ¦ \
        2[x + 1] ¦ Sin[m] ¦ 2 m g ¦ 2 min(x, y) ¦ 2 sec(x) ¦ x % a ¦ SIN(X)*X ¦ R/r ¦ 5*K ¦ x²y³ ¦ 2[m - g]";
    for text in texts.split(" ¦ ") {
        assert_eq!(with_warnings(text).1, [""; 0], "{text}");
    }
}

#[test]
fn limits_hold_on_a_small_stack() {
    let run = || {
        for opening in [
            "(",
            "-",
            "sin(",
            "|",
            "2^",
            "√",
            "not ",
            "x?1:",
            "\\frac{",
            "sin^(",
            "sin ",
            "max(1,",
            "if x then 1 else ",
            "\\sqrt[",
        ] {
            let (message, _) = refusal(&(opening.repeat(5000) + "1"));
            assert!(message.contains("nested"), "{opening}: {message}");
        }
        assert!(refusal(&"1+".repeat(60_000)).0.contains("characters"));
        let deep = read_as("source", &format!("{}x{}", "sin(".repeat(150), ")".repeat(150))).unwrap();
        let x = Variable::Space(0);
        assert!(deep.derivative(x).derivative(x).size() < 20 * deep.size());

        let terms: Vec<String> = (1..=5000).map(|k| format!("sin({k}x)")).collect();
        let scope = Scope { dimension: 1, time: false, solution: false, ..PLANE };
        assert!(mathml("source", &terms.join("+"), &scope).unwrap().len() < 1_000_000);
        let slope = read_as("source", &terms.join("+")).unwrap().derivative(x);
        assert!(slope.to_string().starts_with("cos(x) + "));
        let mut value = [0.0];
        Program::new(&[NamedExpr::new("source", slope)]).evaluate(&[[0.0; 3]], 0.0, &[], &mut value).unwrap();
        assert_eq!(value, [5000.0 * 5001.0 / 2.0]);
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn any_sequence_of_fragments_is_read_or_refused_in_place() {
    let fragments: Vec<&str> =
        "x y 1 2,5 1e e - + * / ^ ( ) [ ] { } | , ; . _ = < ? : % ! ² ⁻ ⁾ ₀ √ ° ⌊ \\ \\frac \\sqrt \\text \
        \\[ sin max if else then mod and not piecewise lambda @ eps ω np. x[ \t \r \x08 é"
            .split(' ')
            .chain([" "])
            .collect();
    let (mut random, parameters) = (crate::formula::tests::Random(7), parameters());
    let scope = Scope { parameters: &parameters, ..PLANE };
    let mut accepted = 0;
    for _ in 0..60_000 {
        let text: String =
            (0..1 + random.below(7)).map(|_| fragments[random.below(fragments.len())]).collect();
        match parse("source", &text, &scope) {
            Ok(_) => accepted += usize::from(mathml("source", &text, &scope).is_ok()),
            Err(Error::Input { position: Some(position), .. }) => {
                assert!(position <= text.chars().count(), "{text}")
            }
            Err(error) => panic!("{text}: {error}"),
        }
    }
    assert!(accepted > 1000);
}

#[test]
fn lists_the_parameters_in_use() {
    let names = ["a", "b", "eps", "e", "ab2"].map(String::from);
    assert_eq!(parameters_used("2e-3 ax + \\epsilon + exp(1)", &names, &[]), [0, 2]);
    assert_eq!(parameters_used("ab2 + e + nonsense", &names, &[]), [3, 4]);
}

#[test]
fn mathml_shows_the_reading() {
    let parameters = parameters();
    let scope = Scope { time: false, solution: false, parameters: &parameters, ..PLANE };
    let markup =
        |text: &str| mathml("source", text, &scope).unwrap().replace("<mrow>", "").replace("</mrow>", "");
    assert_eq!(markup("((x))/eps"), "<math><mfrac><mi>x</mi><mi>ε</mi></mfrac></math>");
    assert_eq!(
        markup("x0<1e-6"),
        "<math><msub><mi>x</mi><mn>0</mn></msub><mo>&lt;</mo><msup><mn>10</mn><mn>−6</mn></msup></math>"
    );
    assert_eq!(
        markup("(-x)^2"),
        "<math><msup><mo>(</mo><mo>−</mo><mi>x</mi><mo>)</mo><mn>2</mn></msup></math>"
    );
    assert!(
        !markup("-x^2 + y").contains('(')
            && markup("x - (y - 1)").contains('(')
            && markup("2*3").contains('·')
    );
}
