// Checks the edges of a part against its faces, and computes them again from the surfaces.
//
// usage: step_edges PART.step CURVES.step [TOLERANCE]
//
// It reports each edge that is proved to leave one of its faces by more than the tolerance, which is the file's own
// unless one is given. It then intersects the surfaces of every two neighbouring faces about their common edges, and
// writes the curves to CURVES.step. Lengths are in millimetres.
//
// The exit status is 0 if all is well, 1 if something was reported, and 2 if a file could not be read or written.
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <Interface_CheckIterator.hxx>
#include <Message.hxx>
#include <Message_Printer.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <StepData_StepModel.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepRepr_GlobalUncertaintyAssignedContext.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <XSControl_WorkSession.hxx>
#include <cstdio>
#include <filesystem>
#include <map>
#include <set>
#include <zeroset/occt.hpp>

namespace {

struct Part {
    TopTools_IndexedMapOfShape faces;
    TopTools_IndexedDataMapOfShapeListOfShape faces_by_edge;
    double tolerance;
};

/// The largest uncertainty of lengths that a file declares.
double declared_tolerance(const StepData_StepModel &model) {
    using Context = StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx;
    double largest = Precision::Confusion();
    for (int i = 1; i <= model.NbEntities(); ++i) {
        const auto context = Handle(Context)::DownCast(model.Value(i));
        if (!context) continue;
        STEPConstruct_UnitContext units;
        units.ComputeFactors(context->GlobalUnitAssignedContext());
        units.ComputeTolerance(context->GlobalUncertaintyAssignedContext());
        if (units.HasUncertainty()) largest = std::max(largest, units.Uncertainty() * units.LengthFactor());
    }
    return largest;
}

Part read_part(const std::string &path) {
    STEPControl_Reader reader;
    if (!std::filesystem::is_regular_file(path)) throw std::runtime_error(path + " is not a file");
    if (reader.ReadFile(path.c_str()) != IFSelect_RetDone) throw std::runtime_error(path + " is not a whole STEP file");
    // Open CASCADE would go on with what is left of a damaged file, and the report would then miss faces.
    Interface_CheckIterator faults = reader.WS()->ModelCheckList();
    for (faults.Start(); faults.More(); faults.Next())
        if (faults.Value()->HasFailed()) throw std::runtime_error(path + " is damaged: " + faults.Value()->CFail(1));
    reader.TransferRoots();
    Part part{{}, {}, declared_tolerance(*reader.StepModel())};
    const TopoDS_Shape shape = reader.OneShape();
    if (!shape.IsNull()) TopExp::MapShapes(shape, TopAbs_FACE, part.faces);
    if (part.faces.IsEmpty()) throw std::runtime_error(path + " holds no faces");
    TopExp::MapShapesAndUniqueAncestors(shape, TopAbs_EDGE, TopAbs_FACE, part.faces_by_edge);
    return part;
}

/// A face's whole surface. An extrusion or a revolution may have no end, so it is cut a little beyond the face.
Handle(Geom_Surface) surface_of(const TopoDS_Shape &face) {
    const Handle(Geom_Surface) surface = BRep_Tool::Surface(TopoDS::Face(face));
    double u0, u1, v0, v1, unused, low, high;
    surface->Bounds(u0, u1, v0, v1);
    if (!surface->IsKind(STANDARD_TYPE(Geom_SweptSurface)) || !Precision::IsInfinite(v1 - v0)) return surface;
    BRepTools::UVBounds(TopoDS::Face(face), unused, unused, low, high);
    return new Geom_RectangularTrimmedSurface(surface, low - (high - low) / 8, high + (high - low) / 8, false);
}

/// A point of an edge that is farther than the tolerance from a face, if one is found.
std::optional<gp_Pnt> stray_point(const TopoDS_Edge &edge, const TopoDS_Shape &face, double tolerance) {
    double first, last;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, first, last);
    const zeroset::occt::ConvertedCurve path = zeroset::occt::convert(curve, first, last);
    const zeroset::Interval range = path.curve.knots().range();
    // Every point within half the gap lies in a stretch, so any other is farther than the tolerance.
    const auto stretches = path.curve.within_gap(zeroset::occt::convert(surface_of(face)).surface, 2 * tolerance);
    zeroset::Interval off = range;
    if (!stretches.empty() && stretches[0].range.lo > range.lo)
        off.hi = stretches[0].range.lo;
    else if (!stretches.empty())
        off = {stretches[0].range.hi, stretches.size() > 1 ? stretches[1].range.lo : range.hi};
    if (off.lo >= off.hi) return std::nullopt;
    return curve->Value(path.parameter((off.lo + off.hi) / 2));
}

/// For each two faces that meet, a box about their common edges.
using Neighbours = std::map<std::pair<int, int>, Bnd_Box>;

/// Returns the number of reports.
int check_edges(const Part &part, Neighbours &neighbours) {
    int reports = 0;
    for (int index = 1; index <= part.faces_by_edge.Extent(); ++index) {
        const TopoDS_Edge &edge = TopoDS::Edge(part.faces_by_edge.FindKey(index));
        if (BRep_Tool::Degenerated(edge)) continue;
        std::set<int> earlier;
        for (const TopoDS_Shape &face : part.faces_by_edge(index)) {
            const int number = part.faces.FindIndex(face);
            for (const int other : earlier) BRepBndLib::AddOptimal(edge, neighbours[std::minmax(other, number)], false);
            earlier.insert(number);
            try {
                const std::optional<gp_Pnt> at = stray_point(edge, face, part.tolerance);
                if (!at) continue;
                std::printf("Edge %d leaves face %d at (%g, %g, %g).\n", index, number, at->X(), at->Y(), at->Z());
            } catch (const zeroset::Error &error) {
                std::printf("Edge %d could not be checked against face %d: %s.\n", index, number, error.what());
            }
            ++reports;
        }
    }
    return reports;
}

/// Returns the number of reports.
int intersect_neighbours(const Part &part, const Neighbours &neighbours, TopoDS_Compound &curves) {
    int reports = 0, tangent = 0;
    for (auto [pair, box] : neighbours) {
        box.Enlarge(std::sqrt(box.SquareExtent()) / 100 + 100 * part.tolerance);
        try {
            const zeroset::occt::Intersection found =
                zeroset::occt::intersect(surface_of(part.faces(pair.first)), surface_of(part.faces(pair.second)), box,
                                         part.tolerance, 2 * part.tolerance);
            bool is_tangent = false;
            for (const zeroset::occt::Edge &edge : found.edges) {
                BRep_Builder().Add(curves, BRepBuilderAPI_MakeEdge(edge.curve));
                is_tangent |= edge.contact == zeroset::Graph::EdgeContact::Tangent;
            }
            tangent += is_tangent;
            if (!found.edges.empty() || found.graph.overlap_count()) continue;
            std::printf("The surfaces of faces %d and %d share no curve.\n", pair.first, pair.second);
        } catch (const zeroset::Error &error) {
            std::printf("Faces %d and %d could not be intersected: %s.\n", pair.first, pair.second, error.what());
        }
        ++reports;
    }
    std::printf("%zu pairs of faces, of which %d are tangent, meet in %d curves.\n", neighbours.size(), tangent,
                curves.NbChildren());
    return reports;
}

int run(const std::vector<std::string> &arguments) {
    if (arguments.size() != 2 && arguments.size() != 3)
        throw std::runtime_error("usage: step_edges PART.step CURVES.step [TOLERANCE]");
    std::error_code ignored;
    if (std::filesystem::equivalent(arguments[0], arguments[1], ignored))
        throw std::runtime_error("the curves would overwrite the part");
    Part part = read_part(arguments[0]);
    if (arguments.size() == 3) {
        char *end = nullptr;
        part.tolerance = std::strtod(arguments[2].c_str(), &end);
        if (*end || !(part.tolerance > 0) || std::isinf(part.tolerance))
            throw std::runtime_error("the tolerance must be a positive number");
    }
    std::printf("%d faces and %d edges, at a tolerance of %g.\n", part.faces.Extent(), part.faces_by_edge.Extent(),
                part.tolerance);

    Neighbours neighbours;
    TopoDS_Compound curves;
    BRep_Builder().MakeCompound(curves);
    int reports = check_edges(part, neighbours);
    reports += intersect_neighbours(part, neighbours, curves);

    STEPControl_Writer writer;
    if (curves.NbChildren() && writer.Transfer(curves, STEPControl_GeometricCurveSet) != IFSelect_RetDone)
        throw std::runtime_error("the curves could not be put into STEP's form");
    if (writer.Write(arguments[1].c_str()) != IFSelect_RetDone)
        throw std::runtime_error("cannot write " + arguments[1]);
    return reports ? 1 : 0;
}

} // namespace

int main(int argc, char **argv) {
    Message::DefaultMessenger()->RemovePrinters(STANDARD_TYPE(Message_Printer));
    try {
        return run({argv + 1, argv + argc});
    } catch (const std::exception &error) {
        std::fprintf(stderr, "step_edges: %s\n", error.what());
    } catch (const Standard_Failure &error) {
        std::fprintf(stderr, "step_edges: Open CASCADE failed: %s\n", error.GetMessageString());
    }
    return 2;
}
