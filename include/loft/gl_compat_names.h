/* A part of gl_compat.h: a macro for each original name. */
#ifndef LOFT_GL_COMPAT_NAMES_H
#define LOFT_GL_COMPAT_NAMES_H

#include <loft/gl_compat_forms.h>
#include <loft/gl_compat_shared.h>

#undef glMap1f
#define glMap1f loft_glMap1f
#undef glMap2f
#define glMap2f loft_glMap2f
#undef glMapGrid1f
#define glMapGrid1f loft_glMapGrid1f
#undef glMapGrid2f
#define glMapGrid2f loft_glMapGrid2f
#undef glEvalCoord1f
#define glEvalCoord1f loft_glEvalCoord1f
#undef glEvalCoord1fv
#define glEvalCoord1fv loft_glEvalCoord1fv
#undef glEvalCoord2f
#define glEvalCoord2f loft_glEvalCoord2f
#undef glEvalCoord2fv
#define glEvalCoord2fv loft_glEvalCoord2fv
#undef glMap1d
#define glMap1d loft_glMap1d
#undef glMap2d
#define glMap2d loft_glMap2d
#undef glMapGrid1d
#define glMapGrid1d loft_glMapGrid1d
#undef glMapGrid2d
#define glMapGrid2d loft_glMapGrid2d
#undef glEvalCoord1d
#define glEvalCoord1d loft_glEvalCoord1d
#undef glEvalCoord1dv
#define glEvalCoord1dv loft_glEvalCoord1dv
#undef glEvalCoord2d
#define glEvalCoord2d loft_glEvalCoord2d
#undef glEvalCoord2dv
#define glEvalCoord2dv loft_glEvalCoord2dv
#undef glGetMapfv
#define glGetMapfv loft_glGetMapfv
#undef glGetMapdv
#define glGetMapdv loft_glGetMapdv
#undef glGetMapiv
#define glGetMapiv loft_glGetMapiv
#undef glGetnMapfv
#define glGetnMapfv loft_glGetnMapfv
#undef glGetnMapdv
#define glGetnMapdv loft_glGetnMapdv
#undef glGetnMapiv
#define glGetnMapiv loft_glGetnMapiv
#undef glEvalMesh1
#define glEvalMesh1 loft_glEvalMesh1
#undef glEvalMesh2
#define glEvalMesh2 loft_glEvalMesh2
#undef glEvalPoint1
#define glEvalPoint1 loft_glEvalPoint1
#undef glEvalPoint2
#define glEvalPoint2 loft_glEvalPoint2
#undef glBegin
#define glBegin loft_glBegin
#undef glEnd
#define glEnd loft_glEnd
#undef glMaterialfv
#define glMaterialfv loft_glMaterialfv
#undef glMaterialiv
#define glMaterialiv loft_glMaterialiv
#undef glMaterialf
#define glMaterialf loft_glMaterialf
#undef glMateriali
#define glMateriali loft_glMateriali
#undef glEdgeFlag
#define glEdgeFlag loft_glEdgeFlag
#undef glEdgeFlagv
#define glEdgeFlagv loft_glEdgeFlagv
#undef glArrayElement
#define glArrayElement loft_glArrayElement
#undef glPushAttrib
#define glPushAttrib loft_glPushAttrib
#undef glPopAttrib
#define glPopAttrib loft_glPopAttrib
#undef glGetDoublev
#define glGetDoublev loft_glGetDoublev
#undef glGenLists
#define glGenLists loft_glGenLists
#undef glNewList
#define glNewList loft_glNewList
#undef glEndList
#define glEndList loft_glEndList
#undef glCallList
#define glCallList loft_glCallList
#undef glCallLists
#define glCallLists loft_glCallLists
#undef glDeleteLists
#define glDeleteLists loft_glDeleteLists
#undef glVertex2f
#define glVertex2f loft_glVertex2f
#undef glVertex2fv
#define glVertex2fv loft_glVertex2fv
#undef glVertex2d
#define glVertex2d loft_glVertex2d
#undef glVertex2dv
#define glVertex2dv loft_glVertex2dv
#undef glVertex2s
#define glVertex2s loft_glVertex2s
#undef glVertex2sv
#define glVertex2sv loft_glVertex2sv
#undef glVertex2i
#define glVertex2i loft_glVertex2i
#undef glVertex2iv
#define glVertex2iv loft_glVertex2iv
#undef glVertex3f
#define glVertex3f loft_glVertex3f
#undef glVertex3fv
#define glVertex3fv loft_glVertex3fv
#undef glVertex3d
#define glVertex3d loft_glVertex3d
#undef glVertex3dv
#define glVertex3dv loft_glVertex3dv
#undef glVertex3s
#define glVertex3s loft_glVertex3s
#undef glVertex3sv
#define glVertex3sv loft_glVertex3sv
#undef glVertex3i
#define glVertex3i loft_glVertex3i
#undef glVertex3iv
#define glVertex3iv loft_glVertex3iv
#undef glVertex4f
#define glVertex4f loft_glVertex4f
#undef glVertex4fv
#define glVertex4fv loft_glVertex4fv
#undef glVertex4d
#define glVertex4d loft_glVertex4d
#undef glVertex4dv
#define glVertex4dv loft_glVertex4dv
#undef glVertex4s
#define glVertex4s loft_glVertex4s
#undef glVertex4sv
#define glVertex4sv loft_glVertex4sv
#undef glVertex4i
#define glVertex4i loft_glVertex4i
#undef glVertex4iv
#define glVertex4iv loft_glVertex4iv
#undef glTexCoord1f
#define glTexCoord1f loft_glTexCoord1f
#undef glTexCoord1fv
#define glTexCoord1fv loft_glTexCoord1fv
#undef glTexCoord1d
#define glTexCoord1d loft_glTexCoord1d
#undef glTexCoord1dv
#define glTexCoord1dv loft_glTexCoord1dv
#undef glTexCoord1s
#define glTexCoord1s loft_glTexCoord1s
#undef glTexCoord1sv
#define glTexCoord1sv loft_glTexCoord1sv
#undef glTexCoord1i
#define glTexCoord1i loft_glTexCoord1i
#undef glTexCoord1iv
#define glTexCoord1iv loft_glTexCoord1iv
#undef glTexCoord2f
#define glTexCoord2f loft_glTexCoord2f
#undef glTexCoord2fv
#define glTexCoord2fv loft_glTexCoord2fv
#undef glTexCoord2d
#define glTexCoord2d loft_glTexCoord2d
#undef glTexCoord2dv
#define glTexCoord2dv loft_glTexCoord2dv
#undef glTexCoord2s
#define glTexCoord2s loft_glTexCoord2s
#undef glTexCoord2sv
#define glTexCoord2sv loft_glTexCoord2sv
#undef glTexCoord2i
#define glTexCoord2i loft_glTexCoord2i
#undef glTexCoord2iv
#define glTexCoord2iv loft_glTexCoord2iv
#undef glTexCoord3f
#define glTexCoord3f loft_glTexCoord3f
#undef glTexCoord3fv
#define glTexCoord3fv loft_glTexCoord3fv
#undef glTexCoord3d
#define glTexCoord3d loft_glTexCoord3d
#undef glTexCoord3dv
#define glTexCoord3dv loft_glTexCoord3dv
#undef glTexCoord3s
#define glTexCoord3s loft_glTexCoord3s
#undef glTexCoord3sv
#define glTexCoord3sv loft_glTexCoord3sv
#undef glTexCoord3i
#define glTexCoord3i loft_glTexCoord3i
#undef glTexCoord3iv
#define glTexCoord3iv loft_glTexCoord3iv
#undef glTexCoord4f
#define glTexCoord4f loft_glTexCoord4f
#undef glTexCoord4fv
#define glTexCoord4fv loft_glTexCoord4fv
#undef glTexCoord4d
#define glTexCoord4d loft_glTexCoord4d
#undef glTexCoord4dv
#define glTexCoord4dv loft_glTexCoord4dv
#undef glTexCoord4s
#define glTexCoord4s loft_glTexCoord4s
#undef glTexCoord4sv
#define glTexCoord4sv loft_glTexCoord4sv
#undef glTexCoord4i
#define glTexCoord4i loft_glTexCoord4i
#undef glTexCoord4iv
#define glTexCoord4iv loft_glTexCoord4iv
#undef glColor3f
#define glColor3f loft_glColor3f
#undef glColor3fv
#define glColor3fv loft_glColor3fv
#undef glColor3d
#define glColor3d loft_glColor3d
#undef glColor3dv
#define glColor3dv loft_glColor3dv
#undef glColor3b
#define glColor3b loft_glColor3b
#undef glColor3bv
#define glColor3bv loft_glColor3bv
#undef glColor3s
#define glColor3s loft_glColor3s
#undef glColor3sv
#define glColor3sv loft_glColor3sv
#undef glColor3i
#define glColor3i loft_glColor3i
#undef glColor3iv
#define glColor3iv loft_glColor3iv
#undef glColor3ub
#define glColor3ub loft_glColor3ub
#undef glColor3ubv
#define glColor3ubv loft_glColor3ubv
#undef glColor3us
#define glColor3us loft_glColor3us
#undef glColor3usv
#define glColor3usv loft_glColor3usv
#undef glColor3ui
#define glColor3ui loft_glColor3ui
#undef glColor3uiv
#define glColor3uiv loft_glColor3uiv
#undef glColor4f
#define glColor4f loft_glColor4f
#undef glColor4fv
#define glColor4fv loft_glColor4fv
#undef glColor4d
#define glColor4d loft_glColor4d
#undef glColor4dv
#define glColor4dv loft_glColor4dv
#undef glColor4b
#define glColor4b loft_glColor4b
#undef glColor4bv
#define glColor4bv loft_glColor4bv
#undef glColor4s
#define glColor4s loft_glColor4s
#undef glColor4sv
#define glColor4sv loft_glColor4sv
#undef glColor4i
#define glColor4i loft_glColor4i
#undef glColor4iv
#define glColor4iv loft_glColor4iv
#undef glColor4ub
#define glColor4ub loft_glColor4ub
#undef glColor4ubv
#define glColor4ubv loft_glColor4ubv
#undef glColor4us
#define glColor4us loft_glColor4us
#undef glColor4usv
#define glColor4usv loft_glColor4usv
#undef glColor4ui
#define glColor4ui loft_glColor4ui
#undef glColor4uiv
#define glColor4uiv loft_glColor4uiv
#undef glNormal3f
#define glNormal3f loft_glNormal3f
#undef glNormal3fv
#define glNormal3fv loft_glNormal3fv
#undef glNormal3d
#define glNormal3d loft_glNormal3d
#undef glNormal3dv
#define glNormal3dv loft_glNormal3dv
#undef glNormal3b
#define glNormal3b loft_glNormal3b
#undef glNormal3bv
#define glNormal3bv loft_glNormal3bv
#undef glNormal3s
#define glNormal3s loft_glNormal3s
#undef glNormal3sv
#define glNormal3sv loft_glNormal3sv
#undef glNormal3i
#define glNormal3i loft_glNormal3i
#undef glNormal3iv
#define glNormal3iv loft_glNormal3iv
#undef glIndexf
#define glIndexf loft_glIndexf
#undef glIndexfv
#define glIndexfv loft_glIndexfv
#undef glIndexd
#define glIndexd loft_glIndexd
#undef glIndexdv
#define glIndexdv loft_glIndexdv
#undef glIndexs
#define glIndexs loft_glIndexs
#undef glIndexsv
#define glIndexsv loft_glIndexsv
#undef glIndexi
#define glIndexi loft_glIndexi
#undef glIndexiv
#define glIndexiv loft_glIndexiv

#endif
