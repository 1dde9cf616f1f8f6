/* A small file of each text format. */
#ifndef SAMPLES_H
#define SAMPLES_H

static const char bpt_sample[] =
    "2\n1 2\n0 0 0\n1 0 0.5\n2 0 0\n0 1 0\n1 1 -2.5e-1\n2 1 0\n1 1\n0 0 1\n1 0 1\n0 1 1\n1 1 1\n";
static const char newell_sample[] =
    "1\n1,2,2,1,1,2,2,1,3,4,4,3,3,4,4,3\n4\n0,0,0\n1.5,0,0\n0,1,0\n1.5,1,2\n";
static const char obj_sample[] =
    "v 0 0 0\nv 4 0 0\nv 0 4 0\nv 4 4 0 2\nvp 0.25 0.25\nvp 0.75 0.25\nvp 0.5 0.75\n"
    "g outline\ncstype bspline\ndeg 1\ncurv2 1 2 3 1\nparm u 0 0 1 2 3 3\nend\n"
    "curv 0 1 1 2\nparm u 0 0 \\\n 1 1\n"
    "g plate\ncstype bezier\ndeg 1 1\nsurf 0 1 0 1 -4 -3 -2 -1\nparm u 0 1\nparm v 0 1\nhole 0 3 "
    "1\nend\n"
    "surf 0 1 0 1 1/1 2 3 4\ntrim 3 0 -1\n"
    "g sail\ncstype rat bezier\nsurf 0 1 0 1 1 2 3 4\n";

#endif
