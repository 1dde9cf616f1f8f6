// A cluster of faces holds its own points, splines and measures. So with faces, those tables are one.

#ifndef FACE_RECORDS_GLSL
#define FACE_RECORDS_GLSL

#if FACES
TABLE(SLOT_FACE_RECORDS, face_records);
#define points face_records
#define splines face_records
#define measures face_records
#endif

#endif
