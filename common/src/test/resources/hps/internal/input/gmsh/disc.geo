// A unit disc of triangles round a square of quadrilaterals, 0.6 wide.
Point(1) = {0, 0, 0};
Point(2) = {0.6, 0.8, 0}; Point(3) = {-0.8, 0.6, 0}; Point(4) = {-0.6, -0.8, 0}; Point(5) = {0.8, -0.6, 0};
Point(6) = {0.3, 0.3, 0}; Point(7) = {-0.3, 0.3, 0}; Point(8) = {-0.3, -0.3, 0}; Point(9) = {0.3, -0.3, 0};
Circle(1) = {2, 1, 3}; Circle(2) = {3, 1, 4}; Circle(3) = {4, 1, 5}; Circle(4) = {5, 1, 2};
Line(5) = {6, 7}; Line(6) = {7, 8}; Line(7) = {8, 9}; Line(8) = {9, 6};
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};
Plane Surface(2) = {-2}; // Clockwise.
Transfinite Curve{1:4} = 3;
Transfinite Curve{5:8} = 2;
Transfinite Surface{2};
Recombine Surface{2};

Physical Point("pin", 1) = {2};
Physical Curve("whole rim", 1) = {1:4};
Physical Curve(2) = {-1};
Physical Curve("seam", 3) = {5:8};
Physical Surface("core", 1) = {2};
Physical Surface("all of it", 2) = {1, -2};
Physical Surface(7) = {1};
Mesh.ElementOrder = 4;
