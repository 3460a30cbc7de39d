//! One benchmark for each engine, on warm caches: `cargo bench`.

use std::ffi::{c_int, c_void};
use std::ptr::{null, null_mut};
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use zeroset::{
    BezierCurve, Context, CurveOptions, Domain, Method, Polynomial, RurMethod, SolveOptions, enclose_curve, rur, solve,
};

const CONICS: [&str; 2] =
    ["0.731x^2 + 0.297x*y + 1.13y^2 - 0.41x + 0.07y - 0.583", "0.19x^2 - 1.21x*y - 0.3y^2 + 0.93x - 0.77y + 0.11"];

fn system(n: usize, texts: &[&str]) -> Vec<Polynomial> {
    texts.iter().map(|text| Polynomial::parse(text, &["x", "y", "z", "w"][..n]).expect("the text is valid")).collect()
}

fn solving(c: &mut Criterion) {
    let ctx = Context::new();
    let cases = [
        ("filter/conics", Method::Auto, system(2, &CONICS)),
        (
            "filter/quadrics",
            Method::Auto,
            system(3, &["x^2 + 2y^2 + 3z^2 - x*y - 1", "x*z - y^2 + 0.3x + 0.1", "z - x^2 + 0.7y*z"]),
        ),
        ("exact/conics", Method::Exact, system(2, &CONICS)),
        (
            "exact/F1",
            Method::Auto,
            system(2, &["1 + 2x - 2x^2*y - 5x*y + x^2 + 3x^3*y", "2 + 6x - 6x^2*y - 11x*y + 4x^2 + 5x^3*y"]),
        ),
        ("exact/F2", Method::Auto, system(2, &["(x - 1)^3 - (y - 1)^2", "x - y"])),
        ("exact/F3", Method::Auto, system(2, &["x^3 - 3x*y + y^3", "x - y"])),
        ("exact/F4", Method::Auto, system(3, &["x^2 + y^2 + z^2 - 1", "(x - 2)^2 + y^2 + z^2 - 1"])),
    ];
    for (name, method, polys) in cases {
        let domain = Domain::from_bounds(vec![(-3, 3); polys[0].variables()]).expect("the box is valid");
        c.bench_function(name, |b| b.iter(|| solve(&polys, &domain, &SolveOptions::new().with_method(method), &ctx)));
    }
    let katsura = system(
        4,
        &["x + 2y + 2z + 2w - 1", "x^2 + 2y^2 + 2z^2 + 2w^2 - x", "2x*y + 2y*z + 2z*w - y", "y^2 + 2x*z + 2y*w - z"],
    );
    for method in [RurMethod::Groebner, RurMethod::Toric] {
        c.bench_function(&format!("rur/katsura-3/{method}"), |b| b.iter(|| rur(&katsura, 4, method, &ctx)));
    }
}

fn geometry(c: &mut Criterion) {
    let (ctx, square) = (Context::new(), Domain::unit_box(2));
    let coefficients = [3, -5, 2, -7, -4, 9, -8, 3, 6, -7, 9, -2, -5, 4, -3, 8].map(Into::into);
    let bicubic = [Polynomial::from_bernstein(&[3, 3], &coefficients, &square, &ctx).expect("there are 16")];
    for tolerance in [1e-3, 1e-6, 1e-9] {
        c.bench_function(&format!("curve/bicubic/{tolerance:e}"), |b| {
            b.iter(|| enclose_curve(&bicubic, &square, &CurveOptions::new(tolerance), &ctx))
        });
    }
    let points = [[[0.1, 0.2], [0.9, 1.7], [1.3, -0.8], [2.2, 0.9]], [[0.3, 1.1], [0.6, -0.9], [1.9, 1.4], [2.0, 0.1]]];
    let [a, b] = points.map(|points| BezierCurve::from_f64(points).expect("the points are finite"));
    c.bench_function("bezier/cubics", |bench| bench.iter(|| a.intersect(&b, &SolveOptions::new(), &ctx)));
}

type Handle = *mut c_void;

unsafe extern "C" {
    fn zs_context_new() -> Handle;
    fn zs_poly_parse(
        ctx: Handle,
        text: *const u8,
        names: *const *const u8,
        variables: usize,
        out: *mut Handle,
    ) -> c_int;
    fn zs_domain_box_f64(ctx: Handle, bounds: *const f64, dimension: usize, out: *mut Handle) -> c_int;
    fn zs_solve(
        ctx: Handle,
        polys: *const Handle,
        count: usize,
        domain: Handle,
        options: *const c_void,
        out: *mut Handle,
    ) -> c_int;
    fn zs_solution_free(solution: Handle);
}

fn c_abi(c: &mut Criterion) {
    let (names, mut polys, mut domain) = ([c"x", c"y"].map(|name| name.as_ptr().cast()), [null_mut(); 2], null_mut());
    // SAFETY: each pointer is to a live value of the type and the length that the header asks for.
    unsafe {
        let ctx = zs_context_new();
        for (text, poly) in CONICS.iter().zip(&mut polys) {
            assert_eq!(zs_poly_parse(ctx, format!("{text}\0").as_ptr(), names.as_ptr(), 2, poly), 0);
        }
        assert_eq!(zs_domain_box_f64(ctx, [-3.0, 3.0, -3.0, 3.0].as_ptr(), 2, &mut domain), 0);
        c.bench_function("c-abi/conics", |b| {
            b.iter(|| {
                let mut solution = null_mut();
                assert_eq!(zs_solve(ctx, polys.as_ptr(), 2, domain, null(), &mut solution), 0);
                zs_solution_free(solution);
            })
        });
    }
}

criterion_group! {
    name = engines;
    config = Criterion::default().warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_millis(700)).sample_size(20).nresamples(2000);
    targets = solving, geometry, c_abi
}
criterion_main!(engines);
