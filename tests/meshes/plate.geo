// A 2 × 1 plate at z = 0.5: triangles on the left, clockwise quadrilaterals on the right.
// Curves 1 and 2 are in two groups, one group has no name, one lies inside, and surface 1 is in two groups.
//   gmsh -2 plate.geo -format msh22 -o plate-2.2.msh
//   gmsh -2 plate.geo -format msh22 -bin -o plate-2.2-binary.msh
//   gmsh -2 plate.geo -format msh41 -save_parametric -o plate-4.1.msh
//   gmsh -2 plate.geo -format msh41 -bin -order 2 -o plate-4.1-binary-order-2.msh
//   gmsh -2 plate.geo -format msh41 -part 2 -o plate-4.1-partitioned.msh
// Of the files that these write, the first is kept:
//   gmsh -2 plate.geo -format msh22 -part 2 -part_split -o plate-2.2-part.msh
//   gmsh -2 plate.geo -format msh41 -part 2 -part_split -o plate-4.1-part.msh
Point(1) = {0, 0, 0.5, 0.6}; Point(2) = {1, 0, 0.5, 0.6}; Point(3) = {2, 0, 0.5, 0.6};
Point(4) = {2, 1, 0.5, 0.6}; Point(5) = {1, 1, 0.5, 0.6}; Point(6) = {0, 1, 0.5, 0.6};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {7, -4, -3, -2}; Plane Surface(2) = {2};
Recombine Surface{2};
Physical Curve("Inlet pipe", 11) = {6};
Physical Curve("walls", 12) = {1, 2, -4, 5};
Physical Curve(13) = {1, 2};
Physical Curve("seam", 14) = {7};
Physical Curve("fin", 15) = {7, 3};
Physical Surface("plate", 21) = {1, 2};
Physical Surface("left half", 22) = {1};
