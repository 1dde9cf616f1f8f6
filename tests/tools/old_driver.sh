# A ported program on a driver without OpenGL 4.3 draws as it did, through libGLU if that is there.
source "$(dirname "$0")/common.sh"
export MESA_GL_VERSION_OVERRIDE=3.3COMPAT

old-binary-gl linked plain.pgm
old-binary-loft linked ported.pgm >said
holds "$(covered plain.pgm) > 0.4"
cmp plain.pgm ported.pgm
[ ! -s said ]

touch libGLU.so.1 # which cannot be loaded
exits 0 "GLU error 100904" env LD_LIBRARY_PATH="$work" old-binary-loft linked half.pgm
holds "$(covered half.pgm) > 0.2 && $(covered half.pgm) < 0.3"
