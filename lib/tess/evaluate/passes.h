/* What a set writes into a mesh: the vertex layout, and a kernel pass for each net that it needs.
 * Positions and all that derives from them are one pass, and each map is another. The attributes of
 * bending have one more, and so have the places. */
#ifndef LF_PASSES_H
#define LF_PASSES_H

#include "tess/mesh/mesh.h"
#include "tess/sets/set.h"

typedef struct lf_pass {
    const lf_nets *nets;
    lf_variant variant; /* without its shader */
    uint32_t offset;    /* for lf_list_vertices() */
} lf_pass;

enum { LF_MOST_PASSES = 3 + LF_MAPS };

/* What an evaluation can put into a vertex. The sets of attributes have a LOFT_BIT for each. */
typedef struct lf_offer {
    uint32_t sizes[LF_ATTRIBUTES]; /* in bytes, or 0 for what it cannot give */
    uint32_t by_default;           /* for a mesh that asks for none */
    uint32_t always;               /* these follow the others, whatever the mesh asks for */
    const char *why_not;           /* or NULL, for the reasons that a set has */
} lf_offer;

/* Gives the layout that a mesh asks for, or refuses it. */
loft_status lf_lay_out(const loft_mesh *mesh, const lf_offer *offer, lf_layout *layout);

/* Starts the contents of an evaluation: checks that the set has what the mesh asks for. */
loft_status lf_start_contents(const loft_patches *patches, const loft_mesh *mesh, lf_source source,
                              lf_contents *contents);

/* Gives the number of passes. */
int lf_list_passes(const loft_patches *patches, const loft_mesh *mesh, const lf_contents *contents,
                   lf_pass passes[LF_MOST_PASSES]);

/* Lists what a pass writes of some vertices. */
lf_output_args lf_list_output(lf_dispatch *dispatch, const loft_mesh *mesh,
                              const lf_contents *contents, const lf_pass *pass, uint32_t first,
                              uint32_t count);

/* A kernel that writes `wanted`, of the attributes from LOFT_POSITION to LOFT_SURFACE. */
lf_variant lf_position_variant(const loft_mesh *mesh, const lf_layout *layout, uint32_t wanted);
/* A kernel that writes one value of `bytes` bytes at the offset that it is given. */
lf_variant lf_value_variant(uint32_t bytes);

#endif
