// A dense transport problem for LEMON's network simplex, with its default pivot rule. lemon.py builds and calls this.
#include <lemon/config.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <cmath>
#include <cstdint>
#include <optional>

using Graph = lemon::SmartDigraph;
using Simplex = lemon::NetworkSimplex<Graph, std::int64_t, std::int64_t>;

struct Problem {
    Graph graph;
    std::optional<Simplex> simplex;
};

// A read-only map from nodes or arcs to an array in the order they were added.
template <typename Item>
struct ArrayMap {
    using Key = Item;
    using Value = std::int64_t;
    const Value* values;
    Value operator[](Item item) const { return values[Graph::id(item)]; }
};

extern "C" Problem* create(int n, int m, const std::int64_t* supplies, const std::int64_t* costs) {
    auto* problem = new Problem;
    problem->graph.reserveArc(n * m);
    for (int node = 0; node < n + m; node++) {
        problem->graph.addNode();
    }
    for (int cell = 0; cell < n * m; cell++) {
        problem->graph.addArc(Graph::nodeFromId(cell / m), Graph::nodeFromId(n + cell % m));
    }
    problem->simplex.emplace(problem->graph).supplyMap(ArrayMap<Graph::Node>{supplies}).costMap(ArrayMap<Graph::Arc>{costs});
    return problem;
}

// Every run starts afresh.
extern "C" double solve(Problem* problem) {
    return problem->simplex->run() == Simplex::OPTIMAL ? problem->simplex->totalCost<double>() : NAN;
}

extern "C" void destroy(Problem* problem) { delete problem; }

extern "C" const char* version() { return LEMON_VERSION; }
