// Makes a part with fillets and crossing holes, and runs the example step_edges on it and on spoilt copies.
// usage: occt_step EXAMPLE, in a folder that takes the files
#include <BRepAdaptor_Curve.hxx>
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRep_Builder.hxx>
#include <Geom_Circle.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Printer.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <fstream>
#include <regex>
#include <sstream>
#include <sys/wait.h>

#include "check.h"

namespace {

std::string example;

// Two equal holes cross in the middle, a small one crosses the first, and every edge of the block is rounded.
TopoDS_Shape block() {
    TopoDS_Shape shape = BRepPrimAPI_MakeBox(gp_Pnt(-20, -15, -10), gp_Pnt(20, 15, 10));
    BRepFilletAPI_MakeFillet fillet(shape);
    for (TopExp_Explorer edges(shape, TopAbs_EDGE); edges.More(); edges.Next())
        fillet.Add(2, TopoDS::Edge(edges.Current()));
    shape = fillet.Shape();
    for (const auto &[axis, radius] : {std::pair(gp_Ax2({-30, 0, 0}, gp::DX()), 4.0),
                                       {gp_Ax2({0, -30, 0}, gp::DY()), 4.0},
                                       {gp_Ax2({12, 1, -30}, gp::DZ()), 2.0}})
        shape = BRepAlgoAPI_Cut(shape, BRepPrimAPI_MakeCylinder(axis, radius, 60).Shape());
    gp_Trsf move;
    move.SetRotation(gp_Ax1({1, 2, 3}, {3, 1, 2}), 0.7);
    return shape.Moved(move);
}

void write(const TopoDS_Shape &shape, const char *path, const char *unit = "MM") {
    STEPControl_Writer writer;
    Interface_Static::SetIVal("write.precision.mode", 2);
    Interface_Static::SetRVal("write.precision.val", 1e-4);
    Interface_Static::SetCVal("write.step.unit", unit);
    writer.Model(true);
    CHECK(writer.Transfer(shape, STEPControl_AsIs) == IFSelect_RetDone && writer.Write(path) == IFSelect_RetDone);
}

std::string text_of(const char *path) {
    std::stringstream text;
    text << std::ifstream(path).rdbuf();
    return text.str();
}

// Whether the example ends with a status, and prints a match of a pattern.
bool gives(const std::string &arguments, int status, const char *pattern) {
    const int ending = std::system(("'" + example + "' " + arguments + " >printed.txt 2>&1").c_str());
    printf("%s:\n%s", arguments.c_str(), text_of("printed.txt").c_str());
    return WIFEXITED(ending) && WEXITSTATUS(ending) == status &&
           std::regex_search(text_of("printed.txt"), std::regex(pattern));
}

void check_that_curves_hold_edges(const TopoDS_Shape &part) {
    STEPControl_Reader reader;
    CHECK(reader.ReadFile("curves.step") == IFSelect_RetDone && reader.TransferRoots() > 0);
    BRepExtrema_DistShapeShape distance;
    distance.LoadS1(reader.OneShape());
    TopTools_IndexedDataMapOfShapeListOfShape faces_by_edge;
    TopExp::MapShapesAndUniqueAncestors(part, TopAbs_EDGE, TopAbs_FACE, faces_by_edge);
    int count = 0;
    for (int i = 1; i <= faces_by_edge.Extent(); ++i) {
        if (faces_by_edge(i).Extent() < 2) continue;
        // Two faces of one hole have the same surface, which is an overlap and no curve.
        const auto surface = [](const TopoDS_Shape &face) {
            TopLoc_Location ignored;
            return BRep_Tool::Surface(TopoDS::Face(face), ignored);
        };
        if (surface(faces_by_edge(i).First()) == surface(faces_by_edge(i).Last())) continue;
        const BRepAdaptor_Curve edge(TopoDS::Edge(faces_by_edge.FindKey(i)));
        distance.LoadS2(
            BRepBuilderAPI_MakeVertex(edge.Value(0.7 * edge.FirstParameter() + 0.3 * edge.LastParameter())));
        CHECK(distance.Perform() && distance.Value() < 1e-3);
        ++count;
    }
    CHECK(count > 50);
}

void a_sound_part_is_computed_again(const TopoDS_Shape &part) {
    write(part, "part.step");
    CHECK(gives("part.step curves.step", 0, "tolerance of 0.0001\\.\n.* of which 48 are tangent"));
    check_that_curves_hold_edges(part);
    write(part, "metres.step", "M");
    CHECK(gives("metres.step curves.step", 0, "tolerance of 0.0001\\.\n.* of which 48 are tangent"));
    write(BRepBuilderAPI_NurbsConvert(part, true), "splines.step");
    CHECK(gives("splines.step curves.step", 0, "of which 48 are tangent"));
    check_that_curves_hold_edges(part);
}

void an_edge_off_its_face_is_reported() {
    const TopoDS_Shape peg = BRepPrimAPI_MakeCylinder(3, 5);
    const TopoDS_Edge rim = TopoDS::Edge(TopExp_Explorer(peg, TopAbs_EDGE).Current());
    double first, last;
    const auto circle = Handle(Geom_Circle)::DownCast(BRep_Tool::Curve(rim, first, last));
    circle->SetRadius(3.001);
    write(peg, "stray.step");
    CHECK(gives("stray.step curves.step", 1, "0001\\.\nEdge \\d+ leaves face \\d+ at .*\n2 pairs"));
    CHECK(gives("stray.step curves.step 0.01", 0, "2 pairs of faces, of which 0 are tangent, meet in 2 curves"));
}

void bad_input_gets_a_clear_error() {
    const std::string whole = text_of("part.step");
    std::ofstream("cut.step") << whole.substr(0, whole.size() / 2);
    std::ofstream("empty.step");
    std::ofstream("spoilt.step") << std::regex_replace(whole, std::regex("#\\d+ = CYLINDRICAL_SURFACE.*\n"), "",
                                                       std::regex_constants::format_first_only);
    CHECK(gives("cut.step curves.step", 2, "^step_edges: cut.step is (not a whole STEP file|damaged)"));
    CHECK(gives("empty.step curves.step", 2, "^step_edges: empty.step is not a whole STEP file"));
    CHECK(gives("spoilt.step curves.step", 2, "^step_edges: spoilt.step is damaged"));
    CHECK(gives("missing.step curves.step", 2, "missing.step is not a file"));
    CHECK(gives("curves.step other.step", 2, "holds no faces"));
    CHECK(gives("stray.step no/such/folder.step", 2, "cannot write"));
    CHECK(gives("part.step ./part.step", 2, "overwrite") && text_of("part.step") == whole);
    CHECK(gives("stray.step curves.step 1mm", 2, "positive number"));
}

} // namespace

int main(int argc, char **argv) {
    CHECK(argc == 2);
    example = argv[1];
    Message::DefaultMessenger()->RemovePrinters(STANDARD_TYPE(Message_Printer));
    a_sound_part_is_computed_again(block());
    an_edge_off_its_face_is_reported();
    bad_input_gets_a_clear_error();
}
