/* What a mesh's descriptor asks for after each evaluation: shared normals, and copies of the draw
 * commands in the host's buffer. */
#ifndef LF_FINISH_H
#define LF_FINISH_H

#include "tess/mesh/mesh.h"

/* Refuses contents for which that cannot be done, and gives the size of the mesh's `vertex_keys`.
 */
loft_status lf_check_finishing(const loft_mesh *mesh, const lf_contents *contents,
                               uint64_t *key_bytes);

/* Does it, and then lf_mesh_finish() and lf_mesh_report(). */
loft_status lf_finish_evaluation(loft_mesh *mesh, const lf_contents *contents);

/* Lists all the vertices, for a kernel that reads them. They must fit a storage block. */
lf_input_args lf_list_all_vertices(lf_slice *slice, const loft_mesh *mesh,
                                   const lf_contents *contents);

#endif
