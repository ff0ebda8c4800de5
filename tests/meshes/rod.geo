// A rod from x = 1 to x = 4, with no physical groups.
//   gmsh -1 rod.geo -format msh41 -o rod-4.1.msh
Point(1) = {4, 2, 0, 1}; Point(2) = {1, 2, 0, 0.5};
Line(1) = {1, 2};
