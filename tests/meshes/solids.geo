// A 3 × 1 × 1 bar: one cube each of prisms, of hexahedra, and of tetrahedra with pyramids.
//   gmsh -3 solids.geo -format msh41 -bin -o solids-4.1-binary.msh
//   gmsh -3 solids.geo -format msh22 -o solids-2.2.msh
Point(1) = {0, 0, 0, 1};
edge[] = Extrude {0, 1, 0} { Point{1}; Layers{2}; };
first[] = Extrude {1, 0, 0} { Curve{edge[1]}; Layers{2}; };
second[] = Extrude {1, 0, 0} { Curve{first[0]}; Layers{2}; Recombine; };
blocks[] = Extrude {0, 0, 1} { Surface{first[1], second[1]}; Layers{2}; Recombine; };
e = 1e-6;
joint[] = Surface In BoundingBox{2 - e, -e, -e, 2 + e, 1 + e, 1 + e};
free[] = Extrude {1, 0, 0} { Surface{joint[0]}; };
Physical Surface("near end", 1) = Surface In BoundingBox{-e, -e, -e, e, 1 + e, 1 + e};
Physical Surface("floor", 2) = Surface In BoundingBox{-e, -e, -e, 3 + e, 1 + e, e};
Physical Volume("bar", 3) = Volume{:};
