// The shapes of the CAD cases, and how well they were meshed.
#ifndef BENCH_CAD_HPP
#define BENCH_CAD_HPP

#include "bench.h"

#include <TopoDS_Shape.hxx>

#include <string>
#include <vector>

struct Part {
    std::string name, path; // a generated shape has no path
    TopoDS_Shape shape;
    double tolerance;
};

Part make_part(const std::string &name, const TopoDS_Shape &shape);
TopoDS_Shape drilled_plate(int holes);
// With Open CASCADE's own readers, and their default settings.
TopoDS_Shape read_shape(const std::string &path);

// Those of the folder that LOFT_CORPUS names, or else generated ones.
const std::vector<Part> &corpus_parts();
// Those of LOFT_WILD, or else none.
const std::vector<Part> &wild_parts();

struct Quality {
    double triangles, error; // a repeated part counts once; the error is in tolerances
};

Quality judge_brepmesh(const Part &part);
Quality judge_loft(const Part &part, const entrant &loft, const loft_model &model);
// The largest error that Loft may have, in tolerances: edges may lie off their faces. `error` is
// the one that it has, which only decides how closely the edges are looked at.
double allowed_error(const Part &part, double error);

#endif
