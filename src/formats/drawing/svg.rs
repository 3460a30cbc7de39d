//! Curves and points as SVG. An arc stays an arc: seen from the side it is one of an ellipse.

use nalgebra::{Matrix2, Vector2};

use crate::{CurveEnclosure, Domain, Error, FatArc, Result};

/// The longer side of the picture of the domain, and the space around it, in pixels.
const SIZE: f64 = 600.0;
const MARGIN: f64 = 44.0;

const COLOURS: [&str; 4] = ["#1f5fa8", "#c2571a", "#2a8a4a", "#8a3fa0"];

/// Where the first three axes point in a picture of space: an orthographic view from above, at 35 degrees.
const SPACE_AXES: [[f64; 2]; 3] = [[-0.5736, 0.3462], [0.8192, 0.2424], [0.0, -0.9063]];

/// A picture of a box with curves and points in it. In space it is a projection, and beyond three coordinates the rest
/// are ignored.
///
/// ```
/// # use zeroset::{Context, CurveOptions, Domain, Drawing, Polynomial, enclose_curve};
/// let domain = Domain::from_bounds([(-2, 2), (-2, 2)])?;
/// let cubic = [Polynomial::parse("y^2 - x^3 + x", &["x", "y"])?];
/// let mut drawing = Drawing::new(&domain)?;
/// drawing.add_curve(&enclose_curve(&cubic, &domain, &CurveOptions::new(1e-3), &Context::new())?, false)?;
/// assert!(drawing.to_svg().starts_with("<svg"));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Drawing {
    sides: Vec<[f64; 2]>,
    /// Pixels for one unit, and along each axis.
    scale: f64,
    axes: Vec<Vector2<f64>>,
    /// Where the domain's lowest corner goes, and the size of the picture.
    corner: Vector2<f64>,
    size: Vector2<f64>,
    curves: usize,
    title: String,
    /// The frame and labels, the tubes, the curves, and the points; drawn in that order.
    layers: [String; 4],
}

/// Text that stays text in XML.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(c)),
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => " ".into(),
        _ => c.into(),
    };
    text.chars().map(escape).collect()
}

impl Drawing {
    /// An empty picture of a bounded domain with at least two dimensions.
    pub fn new(domain: &Domain) -> Result<Self> {
        let sides: Vec<[f64; 2]> =
            domain.bounds("a drawing")?.iter().map(|(lo, hi)| [lo.to_f64(), hi.to_f64()]).collect();
        let axes: Vec<Vector2<f64>> = match sides.len() {
            0 | 1 => return Err(Error::invalid("a drawing needs at least two variables")),
            2 => vec![Vector2::x(), -Vector2::y()],
            _ => SPACE_AXES.map(Vector2::from).to_vec(),
        };
        let spans = axes.iter().zip(&sides).map(|(axis, [lo, hi])| axis * (hi - lo));
        let extent = spans.clone().map(|span| span.abs()).sum::<Vector2<f64>>();
        let scale = SIZE / extent.max();
        if !scale.is_normal() {
            return Err(Error::invalid("the domain is too small or too large to draw"));
        }
        let corner = (spans.map(|span| span.inf(&Vector2::zeros())).sum::<Vector2<f64>>() * -scale).add_scalar(MARGIN);
        let (axes, size) = (axes.iter().map(|axis| axis * scale).collect(), (extent * scale).add_scalar(2.0 * MARGIN));
        let mut drawing =
            Self { sides, scale, axes, corner, size, curves: 0, title: String::new(), layers: Default::default() };
        drawing.layers[0] = format!("<path d=\"{}\" stroke=\"#b8b8b8\"/>\n", drawing.outline(&drawing.sides));
        Ok(drawing)
    }

    fn direction(&self, v: &[f64]) -> Vector2<f64> {
        self.axes.iter().zip(v).map(|(axis, &x)| axis * x).sum()
    }

    fn place(&self, point: &[f64]) -> Vector2<f64> {
        self.corner + self.direction(&point.iter().zip(&self.sides).map(|(x, side)| x - side[0]).collect::<Vec<_>>())
    }

    fn pixel(&self, point: &[f64]) -> String {
        let at = self.place(point);
        format!("{:.3} {:.3}", at.x, at.y)
    }

    /// The edges of a box.
    fn outline(&self, sides: &[[f64; 2]]) -> String {
        let n = self.axes.len();
        let corner = |bits: usize| self.pixel(&(0..n).map(|axis| sides[axis][bits >> axis & 1]).collect::<Vec<_>>());
        let edges =
            (0..1 << n).flat_map(|bits| (0..n).filter(move |axis| bits >> axis & 1 == 0).map(move |axis| (bits, axis)));
        edges.map(|(bits, axis)| format!("M{}L{}", corner(bits), corner(bits | 1 << axis))).collect()
    }

    /// The path from an arc's start to its end.
    fn stroke(&self, arc: &FatArc) -> String {
        let Some(circle) = arc.circle() else { return format!("L{}", self.pixel(arc.end())) };
        let shape = Matrix2::from_columns(&circle.axes.each_ref().map(|axis| self.direction(axis) * circle.radius));
        let square = shape * shape.transpose();
        let major = (0.5 * square.trace() + (0.5 * (square.m11 - square.m22)).hypot(square.m12)).sqrt();
        let (minor, tilt) =
            (shape.determinant().abs() / major, 0.5 * (2.0 * square.m12).atan2(square.m11 - square.m22));
        if minor < 1.0 || minor < 0.02 * major {
            // Seen edge-on, an ellipse is lost in the rounding of its end points.
            return (1..=16).map(|k| format!("L{}", self.pixel(&arc.at(f64::from(k) / 16.0)))).collect();
        }
        format!(
            "A{major:.3} {minor:.3} {:.4} 0 {} {}",
            tilt.to_degrees(),
            u8::from(shape.determinant() > 0.0),
            self.pixel(arc.end())
        )
    }

    fn check(&self, dimension: usize) -> Result<()> {
        match self.sides.len() {
            own if own == dimension => Ok(()),
            own => Err(Error::invalid(format_args!("a drawing in {own} dimensions was given {dimension} coordinates"))),
        }
    }

    /// Adds the arcs of a curve in the next colour. With `tubes`, also their widths, their joints and the boxes.
    pub fn add_curve(&mut self, curve: &CurveEnclosure, tubes: bool) -> Result<()> {
        self.check(curve.dimension())?;
        let colour = COLOURS[self.curves % COLOURS.len()];
        self.curves += 1;
        for branch in curve.branches() {
            let arcs = &curve.arcs()[branch.arcs()];
            let path: String = arcs.iter().map(|arc| self.stroke(arc)).collect();
            self.layers[2] += &format!(
                "<path d=\"M{}{path}\" stroke=\"{colour}\" stroke-width=\"1.6\"/>\n",
                self.pixel(arcs[0].start())
            );
        }
        for arc in curve.arcs().iter().filter(|_| tubes) {
            let (start, width) = (self.pixel(arc.start()), 2.0 * arc.width() * self.scale);
            self.layers[1] += &format!(
                "<path d=\"M{start}{}\" stroke=\"{colour}\" stroke-width=\"{width:.4}\"/>\n",
                self.stroke(arc)
            );
            self.layers[2] += &format!("<path d=\"M{start}h0\" stroke=\"{colour}\" stroke-width=\"4.5\"/>\n");
        }
        for cell in curve.boxes() {
            // Without tubes the boxes still close the gaps at singular points, and show isolated ones.
            let (outline, ink) = (
                self.outline(&cell.iter().map(|side| [side.lo(), side.hi()]).collect::<Vec<_>>()),
                if tubes { "#d02020" } else { colour },
            );
            self.layers[2] += &format!("<path d=\"{outline}\" stroke=\"{ink}\" stroke-width=\"1.6\"/>\n");
        }
        Ok(())
    }

    /// Adds a dot, with a label that shows when it is pointed at.
    pub fn add_point(&mut self, point: &[f64], label: &str) -> Result<()> {
        self.check(point.len())?;
        let at = Some(self.place(point))
            .filter(|at| at.sum().is_finite())
            .ok_or_else(|| Error::invalid("a point to draw is not finite"))?;
        self.layers[3] += &format!(
            "<circle cx=\"{:.3}\" cy=\"{:.3}\" r=\"4.5\"><title>{}</title></circle>\n",
            at.x,
            at.y,
            escaped(label)
        );
        Ok(())
    }

    /// Writes a name and its range beside an axis.
    pub fn label_axis(&mut self, axis: usize, name: &str) -> Result<()> {
        let Some(&[lo, hi]) = self.sides.get(axis) else {
            return Err(Error::invalid(format_args!("the drawing has no axis {axis}")));
        };
        // The middle of an edge on the outline, and the way out from there.
        let (fractions, shift, turn) = match (self.axes.len(), axis) {
            (2, 0) => ([0.5, 0.0, 0.0], [0.0, 24.0], 0),
            (2, _) => ([0.0, 0.5, 0.0], [-14.0, 0.0], -90),
            (_, 0) => ([0.5, 1.0, 0.0], [12.0, 20.0], -31),
            (_, 1) => ([1.0, 0.5, 0.0], [-6.0, 22.0], 16),
            (_, 2) => ([1.0, 0.0, 0.5], [-14.0, 0.0], -90),
            _ => return Ok(()),
        };
        let at = self
            .place(&self.sides.iter().zip(fractions).map(|([lo, hi], t)| lo + t * (hi - lo)).collect::<Vec<_>>())
            + Vector2::from(shift);
        let short = |x: f64| format!("{x:.4e}").parse::<f32>().map_or_else(|_| x.to_string(), |x| x.to_string());
        let text = format!("{} from {} to {}", escaped(name), short(lo), short(hi));
        self.layers[0] += &format!(
            "<text transform=\"translate({:.1} {:.1}) rotate({turn})\" fill=\"#555\">{text}</text>\n",
            at.x, at.y
        );
        Ok(())
    }

    /// Sets the heading.
    pub fn set_title(&mut self, title: &str) {
        self.title = escaped(title);
    }

    /// The picture as an SVG file.
    pub fn to_svg(&self) -> String {
        let ([frame, tubes, curves, points], title, (width, height)) =
            (&self.layers, &self.title, (self.size.x.ceil(), self.size.y.ceil()));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" fill=\"none\" \
             stroke-linecap=\"round\" font-family=\"sans-serif\" font-size=\"14\" text-anchor=\"middle\">\n<title>{title}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n<text x=\"{}\" y=\"27\" fill=\"#222\">{title}</text>\n\
             {frame}<g opacity=\"0.25\">\n{tubes}</g>\n{curves}<g fill=\"#fff\" stroke=\"#111\" stroke-width=\"2\">\n{points}</g>\n</svg>\n",
            0.5 * width
        )
    }
}
