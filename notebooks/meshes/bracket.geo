// An L-shaped steel bracket with a copper insert and a bolt hole. Make the mesh with: gmsh -2 -order 2 bracket.geo
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 2, 2};
Rectangle(2) = {1, 1, 0, 1, 1};
Disk(3) = {1.5, 0.5, 0, 0.2};
BooleanDifference(4) = { Surface{1}; Delete; }{ Surface{2, 3}; Delete; };
Disk(5) = {0.5, 1.1, 0, 0.3};
BooleanFragments{ Surface{4}; Delete; }{ Surface{5}; Delete; }

e = 1e-3;
copper() = Surface In BoundingBox{0.2 - e, 0.8 - e, -e, 0.8 + e, 1.4 + e, e};
steel() = Surface{:};
steel() -= copper();
Physical Surface("steel") = steel();
Physical Surface("copper") = copper();
Physical Curve("top") = Curve In BoundingBox{-e, 2 - e, -e, 1 + e, 2 + e, e};
Physical Curve("bolt hole") = Curve In BoundingBox{1.3 - e, 0.3 - e, -e, 1.7 + e, 0.7 + e, e};
Mesh.MeshSizeMax = 0.14;
