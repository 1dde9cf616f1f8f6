// Seeded solids from Open CASCADE's modelling calls. Fillets on booleans come out loose: their
// edges stray from their faces, and their loops may cross, as in real files.
#pragma once

#include <TopoDS_Shape.hxx>

#include <cstdint>

// A cone, cylinder, sphere or torus, a few units across and near the origin.
TopoDS_Shape random_primitive(uint64_t *seed);

// A union or difference of primitives and boxes; by its number, it is left so, converted to NURBS
// or filleted. It is null if the modeller fails, or makes no closed shape.
TopoDS_Shape generated_solid(uint32_t number);
