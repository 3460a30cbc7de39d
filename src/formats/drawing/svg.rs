//! Curves, graphs and points as SVG.

use nalgebra::Vector2;

use super::projection::{Projection, text};
use super::sketch::{check_arcs, position};
use crate::{CurveEnclosure, Domain, Error, FatArc, Graph, Result};

const COLOURS: [&str; 4] = ["#1f5fa8", "#c2571a", "#2a8a4a", "#8a3fa0"];
const SINGULAR_COLOUR: &str = "#d02020";

/// In pixels: the height of text, where the heading stands, and the room kept around anything drawn.
const FONT_SIZE: f64 = 14.0;
const TITLE_HEIGHT: f64 = 27.0;
const CLEARANCE: f64 = 8.0;

/// The points of an arc from which its extent is judged. It bulges between them by a three-hundredth of its radius.
const ARC_SAMPLES: u32 = 16;

/// The layers of a picture, in the order in which they are drawn.
const FRAME: usize = 0;
const TUBES: usize = 1;
const CURVES: usize = 2;
const POINTS: usize = 3;

/// A picture of a box with curves, graphs and points in it. In space it is a projection, and beyond three coordinates
/// the rest are ignored. The picture grows to show whatever reaches beyond the box.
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
    projection: Projection,
    /// The corners of a rectangle around all but the heading.
    extent: [Vector2<f64>; 2],
    /// The colours used so far.
    colours: usize,
    title: String,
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

/// Half the length of a line of text, at most, in the usual fonts.
fn half_length(text: &str) -> f64 {
    let share = |c: char| if c.is_ascii() && !c.is_ascii_uppercase() && !"mw@%".contains(c) { 0.7 } else { 1.0 };
    0.5 * FONT_SIZE * text.chars().map(share).sum::<f64>()
}

impl Drawing {
    /// An empty picture of a bounded domain with at least two dimensions.
    pub fn new(domain: &Domain) -> Result<Self> {
        let projection = Projection::new(domain)?;
        let frame = format!("<path d=\"{}\" stroke=\"#b8b8b8\"/>\n", projection.outline(&projection.sides));
        let (extent, layers) =
            ([Vector2::zeros(), projection.size], [frame, String::new(), String::new(), String::new()]);
        Ok(Self { projection, extent, colours: 0, title: String::new(), layers })
    }

    fn check(&self, dimension: usize) -> Result<()> {
        match self.projection.sides.len() {
            own if own == dimension => Ok(()),
            own => Err(Error::invalid(format_args!("a drawing in {own} dimensions was given {dimension} coordinates"))),
        }
    }

    /// Makes room for a mark that reaches so far from its centre.
    fn show(&mut self, at: Vector2<f64>, reach: f64) {
        let [lo, hi] = self.extent;
        self.extent = [lo.inf(&at.add_scalar(-reach - CLEARANCE)), hi.sup(&at.add_scalar(reach + CLEARANCE))];
    }

    fn add_path(&mut self, layer: usize, path: &str, colour: &str, width: f64) {
        self.layers[layer] += &format!("<path d=\"{path}\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n");
    }

    /// Adds arcs that meet end to end.
    fn add_arcs(&mut self, arcs: &[FatArc], colour: &str, tubes: bool) {
        self.add_path(CURVES, &self.projection.path(arcs), colour, 1.6);
        for arc in arcs {
            let reach = if tubes { arc.width() * self.projection.scale } else { 0.0 };
            for k in 0..=ARC_SAMPLES {
                self.show(self.projection.place(&arc.at(f64::from(k) / f64::from(ARC_SAMPLES))), reach);
            }
            if tubes {
                self.add_path(TUBES, &self.projection.path(std::slice::from_ref(arc)), colour, 2.0 * reach);
                self.add_path(CURVES, &format!("M{}h0", text(self.projection.place(arc.start()))), colour, 4.5);
            }
        }
    }

    /// Adds the arcs of a curve in the next colour. With `tubes`, also their widths and their joints.
    pub fn add_curve(&mut self, curve: &CurveEnclosure, tubes: bool) -> Result<()> {
        self.check(curve.dimension())?;
        let colour = COLOURS[self.colours % COLOURS.len()];
        self.colours += 1;
        curve.branches().iter().for_each(|branch| self.add_arcs(&curve.arcs()[branch.arcs()], colour, tubes));
        for cell in curve.boxes() {
            // Without tubes the boxes still close the gaps at singular points, and show isolated ones.
            let sides: Vec<[f64; 2]> = cell.iter().map(|side| [side.lo(), side.hi()]).collect();
            let corners = self.projection.corners(&sides);
            let is_dot = corners.iter().all(|corner| (corner - corners[0]).norm() < 1.0);
            corners.into_iter().for_each(|corner| self.show(corner, 0.0));
            let (outline, ink) = (self.projection.outline(&sides), if tubes { SINGULAR_COLOUR } else { colour });
            self.add_path(CURVES, &outline, ink, if is_dot && tubes { 7.0 } else { 1.6 });
        }
        Ok(())
    }

    /// Adds a graph, whose edges must have arcs. In the plane each polynomial takes the next colour. In space,
    /// transversal edges, tangent edges and the edges of overlaps take the next three, and a ring marks a point of each
    /// overlap. Singular points are red dots, and other vertices are small black ones. With `tubes`, the arcs' widths
    /// and joints are drawn too.
    pub fn add_graph(&mut self, graph: &Graph, tubes: bool) -> Result<()> {
        self.check(graph.dimension())?;
        check_arcs(graph)?;
        let first = self.colours;
        for edge in graph.edges() {
            let own = edge.contact().map(|contact| contact as usize).or(edge.curves().first().copied());
            let colour = first + own.unwrap_or(0);
            self.colours = self.colours.max(colour + 1);
            self.add_arcs(edge.arcs(), COLOURS[colour % COLOURS.len()], tubes);
        }
        for (index, region) in graph.overlaps().iter().enumerate() {
            self.add_dot(&region.sample().position(), 4.5, "", &format!("overlap {index}"))?;
        }
        // Singular points come last, so that no vertex beside one hides it.
        let (marked, plain): (Vec<_>, Vec<_>) = graph.vertices().iter().zip(0..).partition(|(at, _)| at.is_singular());
        for (vertices, radius, fill, name) in
            [(plain, 2.2, "#111", "vertex"), (marked, 4.5, SINGULAR_COLOUR, "singular vertex")]
        {
            let style = format!(" fill=\"{fill}\" stroke=\"none\"");
            for (vertex, index) in vertices {
                self.add_dot(&position(vertex), radius, &style, &format!("{name} {index}"))?;
            }
        }
        Ok(())
    }

    /// Adds a dot, with a label that shows when it is pointed at.
    pub fn add_point(&mut self, point: &[f64], label: &str) -> Result<()> {
        self.check(point.len())?;
        self.add_dot(point, 4.5, "", label)
    }

    fn add_dot(&mut self, point: &[f64], radius: f64, style: &str, label: &str) -> Result<()> {
        let at = Some(self.projection.place(point))
            .filter(|at| at.sum().is_finite())
            .ok_or_else(|| Error::invalid("a point to draw is not finite"))?;
        self.show(at, radius);
        let (x, y, label) = (at.x, at.y, escaped(label));
        self.layers[POINTS] +=
            &format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"{style}><title>{label}</title></circle>\n");
        Ok(())
    }

    /// Writes a name and its range beside an axis.
    pub fn label_axis(&mut self, axis: usize, name: &str) -> Result<()> {
        let sides = &self.projection.sides;
        let Some(&[lo, hi]) = sides.get(axis) else {
            return Err(Error::invalid(format_args!("the drawing has no axis {axis}")));
        };
        // The middle of an edge on the outline, and the way out from there.
        let (fractions, shift, turn) = match (self.projection.axes.len(), axis) {
            (2, 0) => ([0.5, 0.0, 0.0], [0.0, 24.0], 0),
            (2, _) => ([0.0, 0.5, 0.0], [-14.0, 0.0], -90),
            (_, 0) => ([0.5, 1.0, 0.0], [12.0, 20.0], -31),
            (_, 1) => ([1.0, 0.5, 0.0], [-6.0, 22.0], 16),
            (_, 2) => ([1.0, 0.0, 0.5], [-14.0, 0.0], -90),
            _ => return Ok(()),
        };
        let middle: Vec<f64> = sides.iter().zip(fractions).map(|([lo, hi], t)| lo + t * (hi - lo)).collect();
        let at = self.projection.place(&middle) + Vector2::from(shift);
        let short = |x: f64| format!("{x:.4e}").parse::<f32>().map_or_else(|_| x.to_string(), |x| x.to_string());
        let label = format!("{name} from {} to {}", short(lo), short(hi));
        let (sine, cosine) = f64::from(turn).to_radians().sin_cos();
        for side in [-1.0, 1.0] {
            self.show(at + Vector2::new(cosine, sine) * (side * half_length(&label)), FONT_SIZE - CLEARANCE);
        }
        self.layers[FRAME] += &format!(
            "<text transform=\"translate({:.1} {:.1}) rotate({turn})\" fill=\"#555\">{}</text>\n",
            at.x,
            at.y,
            escaped(&label)
        );
        Ok(())
    }

    /// Sets the heading.
    pub fn set_title(&mut self, title: &str) {
        self.title = title.into();
    }

    /// The picture as an SVG file.
    pub fn to_svg(&self) -> String {
        let ([frame, tubes, curves, points], title) = (&self.layers, escaped(&self.title));
        let ([lo, hi], middle, half) = (self.extent, 0.5 * self.projection.size.x, half_length(&self.title));
        let (left, top) = (lo.x.min(middle - half).floor(), lo.y.floor());
        let (width, height) = (hi.x.max(middle + half).ceil() - left, hi.y.ceil() - top);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"{left} {top} {width} {height}\" fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\" \
             font-family=\"sans-serif\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\">\n<title>{title}</title>\n\
             <rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n\
             <text x=\"{middle}\" y=\"{}\" fill=\"#222\">{title}</text>\n\
             {frame}<g opacity=\"0.25\">\n{tubes}</g>\n{curves}<g fill=\"#fff\" stroke=\"#111\" stroke-width=\"2\">\n{points}</g>\n</svg>\n",
            top + TITLE_HEIGHT
        )
    }
}
