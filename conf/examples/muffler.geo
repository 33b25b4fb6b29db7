// An expansion-chamber muffler, in metres. Mesh it with: gmsh -2 muffler.geo
SetFactory("OpenCASCADE");

// A chamber with rounded corners, and two pipes that are offset from each other.
Rectangle(1) = {0.2, -0.18, 0, 0.6, 0.36, 0.08};
Rectangle(2) = {0, 0.01, 0, 0.3, 0.06};
Rectangle(3) = {0.7, -0.07, 0, 0.3, 0.06};
BooleanUnion(4) = {Surface{1}; Delete;}{Surface{2, 3}; Delete;};

// Round off the four corners where the pipes meet the chamber, at which the field would be singular.
r = 0.02;
x[] = {0.2 - r, 0.2 - r, 0.8 + r, 0.8 + r};
y[] = {0.07 + r, 0.01 - r, -0.01 + r, -0.07 - r};
left[] = {0.2 - r, 0.2 - r, 0.8, 0.8};
bottom[] = {0.07, 0.01 - r, -0.01, -0.07 - r};
For k In {0:3}
  Rectangle(10 + k) = {left[k], bottom[k], 0, r, r};
  Disk(20 + k) = {x[k], y[k], 0, r};
  BooleanDifference(30 + k) = {Surface{10 + k}; Delete;}{Surface{20 + k}; Delete;};
EndFor
BooleanUnion(5) = {Surface{4}; Delete;}{Surface{30:33}; Delete;};

// Two round baffles.
Disk(6) = {0.4, 0.04, 0, 0.05};
Disk(7) = {0.62, -0.02, 0, 0.04};
BooleanDifference(8) = {Surface{5}; Delete;}{Surface{6, 7}; Delete;};

// The porous lining fills the bottom of the chamber.
Rectangle(9) = {0, -0.3, 0, 1, 0.18};
BooleanIntersection(40) = {Surface{8};}{Surface{9}; Delete;};
BooleanFragments{Surface{8, 40}; Delete;}{}

e = 1e-4;
lining[] = Surface In BoundingBox{0, -0.3, -e, 1, -0.12 + e, e};
air[] = Surface{:};
air[] -= lining[];
inlet[] = Curve In BoundingBox{-e, -1, -e, e, 1, e};
outlet[] = Curve In BoundingBox{1 - e, -1, -e, 1 + e, 1, e};
wall[] = Abs(CombinedBoundary{Surface{:};});
wall[] -= {inlet[], outlet[]};

Physical Curve("inlet") = {inlet[]};
Physical Curve("outlet") = {outlet[]};
Physical Curve("wall") = {wall[]};
Physical Surface("air") = {air[]};
Physical Surface("lining") = {lining[]};

Mesh.MeshSizeMax = 0.065;
Mesh.MinimumCirclePoints = 8;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 3;
Mesh.MshFileVersion = 4.1;
