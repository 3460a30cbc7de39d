//! Pictures of curves, graphs and roots, and files for CAD programs and 3D viewers.

mod dxf;
mod obj;
mod projection;
mod sketch;
mod svg;

pub use self::svg::Drawing;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Domain, Edge, EdgeContact, Graph, Point, SharedRegion, SurfacePoint, Vertex};

    /// A lens of a tangent arc and the straight edge of an overlap, and a point of contact beside it.
    fn graph_in_space() -> Graph {
        let place = |position| SurfacePoint { position, parameters: [None; 2] };
        let vertex = |at: [i32; 3]| Vertex::in_space(Point::from_rationals(at), place(at.map(f64::from)), 0.0);
        let edge = |contact, via| {
            Edge::in_space([0, 1], contact, [[-1.0, 0.0, 0.0], via, [1.0, 0.0, 0.0]].map(place).to_vec(), &[1e-7])
        };
        Graph::in_space(
            [[-1, 0, 0], [1, 0, 0], [0, 0, 5]].map(vertex).to_vec(),
            vec![edge(EdgeContact::Tangent, [0.0, 0.3, 0.4]), edge(EdgeContact::Overlap, [0.0; 3])],
            vec![SharedRegion { sample: place([0.0, 0.15, 0.2]), edges: vec![0, 1] }],
        )
    }

    #[test]
    fn a_graph_in_space_is_written_with_its_contacts_and_overlaps() {
        let graph = graph_in_space();
        let mut drawing = Drawing::new(&Domain::from_bounds([(-1, 1); 3]).unwrap()).unwrap();
        drawing.add_graph(&graph, false).unwrap();
        let (svg, dxf, obj) = (drawing.to_svg(), graph.to_dxf().unwrap(), graph.to_obj(1e-3).unwrap());
        for part in ["#c2571a", "#2a8a4a", "overlap 0", "singular vertex 2"] {
            assert_eq!(svg.matches(part).count(), 1, "{part}");
        }
        for part in ["ARC\n  8\nEDGE_0", "LINE\n  8\nEDGE_1", "POINT\n  8\nSINGULAR", "POINT\n  8\nOVERLAPS"] {
            assert_eq!(dxf.matches(part).count(), 1, "{part}");
        }
        assert!(obj.contains("o SINGULAR\nv 0.0 0.0 5.0\n") && obj.contains("o OVERLAPS\nv 0.0 0.15 0.2\n"), "{obj}");
        // The arc has its centre at (0, -0.45, -0.6) and the radius 1.25.
        let on_arc = obj.lines().skip(1).map_while(|line| line.strip_prefix("v "));
        let radius = |line: &str| {
            let offsets =
                line.split(' ').zip([0.0, 0.45, 0.6]).map(|(word, shift)| word.parse::<f64>().unwrap() + shift);
            offsets.map(|x| x * x).sum::<f64>().sqrt()
        };
        assert!(on_arc.clone().count() > 20 && on_arc.map(radius).all(|radius| (radius - 1.25).abs() < 1e-12));
    }
}
