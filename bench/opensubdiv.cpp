// OpenSubdiv's GLComputeEvaluator on regular patches: the same surfaces, in the B-spline basis.
#include "bench.h"

#include <opensubdiv/osd/glComputeEvaluator.h>

#include <numeric>
#include <vector>

using namespace OpenSubdiv;

namespace
{

struct Peer {
    Osd::GLComputeEvaluator *evaluator;
    Osd::PatchArrayVector arrays;
    GLuint points, output, coords, indices, params;
    int count;
};

Osd::BufferDescriptor field(int k)
{
    return {3 * k, 3, 9};
}

template <class T> GLuint upload(const std::vector<T> &items)
{
    return new_buffer(items.size() * sizeof(T), items.data());
}

std::vector<float> as_b_splines(const workload &w)
{
    static const double change[4][4] = {{6, -7, 2, 0}, {0, 2, -1, 0}, {0, -1, 2, 0}, {0, 2, -7, 6}};
    std::vector<float> points(48 * size_t{w.patches});
    for (size_t k = 0; k < points.size(); k++) {
        double sum = 0;
        for (size_t n = 0; n < 16; n++)
            sum += change[k / 3 % 4][n % 4] * change[k / 12 % 4][n / 4] *
                   w.points[k / 48 * 48 + 3 * n + k % 3];
        points[k] = static_cast<float>(sum);
    }
    return points;
}

void run(void *data)
{
    const Peer &p = *static_cast<Peer *>(data);
    p.evaluator->EvalPatches(p.points, {0, 3, 3}, p.output, field(0), p.output, field(1), p.output,
                             field(2), p.count, p.coords, p.arrays, p.indices, p.params);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

} // namespace

contender opensubdiv_peer(const workload *w, const loft_sample *samples, GLuint output)
{
    static Peer p;
    const int patches = static_cast<int>(w->patches), side = static_cast<int>(w->side);
    std::vector<Osd::PatchCoord> coords;
    for (int k = 0; k < patches * side * side; k++) {
        loft_sample at = samples ? samples[k] : grid_sample(w, static_cast<size_t>(k));
        int patch = static_cast<int>(at.surface);
        coords.emplace_back(Far::PatchTable::PatchHandle{0, patch, 16 * patch}, at.u, at.v);
    }
    std::vector<int> indices(16 * size_t{w->patches});
    std::iota(indices.begin(), indices.end(), 0);
    Osd::PatchParam param{};
    param.Set(0, 0, 0, 0, false, 0, 0, true);

    const GLuint earlier[] = {p.points, p.coords, p.indices, p.params};
    glDeleteBuffers(4, earlier);
    delete p.evaluator;

    double start = seconds_now();
    p.evaluator = Osd::GLComputeEvaluator::Create({0, 3, 3}, field(0), field(1), field(2));
    if (!p.evaluator)
        give_up("OpenSubdiv cannot compile its kernel");
    contender c{"opensubdiv", run, &p, nullptr, seconds_now() - start, 0, 0};
    p.arrays = {
        Osd::PatchArray(Far::PatchDescriptor(Far::PatchDescriptor::REGULAR), patches, 0, 0)};
    p.points = upload(as_b_splines(*w));
    p.coords = upload(coords);
    p.indices = upload(indices);
    p.params = upload(std::vector<Osd::PatchParam>(w->patches, param));
    p.output = output;
    p.count = static_cast<int>(coords.size());
    return c;
}
