export type { Element, ReferencePoint } from "./element/element";
export { type MeshArrays, meshFromArrays } from "./io/arrays";
export type { MeshFormat } from "./io/format";
export type { MeshFile, NamedFields } from "./io/mesh-file";
export { type Atoms, type PqrReadOptions, readPqr } from "./io/pqr";
export { type MeshReadOptions, readMesh } from "./io/read";
export type { FileContents } from "./io/text";
export { type WritableFormat, writeMesh } from "./io/write";
export { type Circulant, type CirculantBlock, type CirculantOptions, circulant } from "./linalg/circulant";
export { conditionNumber, type EigenOptions, type Eigenpairs, eigenpairs } from "./linalg/eigen";
export { ConvergenceError, SingularMatrixError } from "./linalg/errors";
export { MemoryLimitError, setMemoryLimit } from "./linalg/memory";
export type { Coordinates } from "./linalg/ordering/dissection";
export {
  type Analysis,
  analyze,
  type Factorization,
  factorize,
  type Inertia,
  inertia,
  isPositiveDefinite,
  type LinearSolverOptions,
  type SolveReport,
  solveLinear,
} from "./linalg/solve";
export { SparseMatrix } from "./linalg/sparse";
export { type BisectOptions, bisect, bisectLongestEdges, type CutOptions, redGreenBlue } from "./mesh/bisect";
export type { CurvedCells } from "./mesh/curved";
export {
  type DelaunayPolygonOptions,
  type DelaunaySquareOptions,
  delaunayMesh,
  delaunayPolygonMesh,
  delaunaySquareMesh,
} from "./mesh/delaunay";
export {
  boxMesh,
  type CubeOptions,
  cubeMesh,
  gridMesh,
  type IntervalOptions,
  intervalMesh,
  lShapeMesh,
  type Pattern,
  type SquareOptions,
  squareMesh,
} from "./mesh/grid";
export { type LevelSetMeshOptions, levelSetMesh } from "./mesh/level-set/level-set-mesh";
export { mappedSurface } from "./mesh/mapped-surface";
export { Mesh, type MeshData, type Rows } from "./mesh/mesh";
export type { NamedSets, Names } from "./mesh/names";
export { type AnnulusOptions, discMap, quarterAnnulusMap } from "./mesh/parameter-map";
export { type PerturbOptions, perturbMesh } from "./mesh/perturb";
export { PointCloud } from "./mesh/point-cloud";
export type { Polygon } from "./mesh/polygon";
export { type PolygonMeshOptions, polygonMesh } from "./mesh/polygon-mesh";
export { type RadialMapOptions, radialMap } from "./mesh/radial-map";
export type { ReferenceCell } from "./mesh/reference-cell";
export { refine } from "./mesh/refine";
export { box, type ConnectedOptions, cellsIn, connectedCells, type Region, type Selection } from "./mesh/region";
export type { Plane, Section } from "./mesh/section";
export { type LevelSet, levelSet, type Surface, sphere, torus } from "./mesh/surface";
export { fibonacciSphereMesh, icosphereMesh, type TorusOptions, torusMesh } from "./mesh/surface-meshes";
export { type TMesh, type TMeshOptions, tMesh } from "./mesh/t-mesh";
export type { Adjacency, Edges } from "./mesh/topology";
export { mapMesh, nameParts, onSurface, type PartNames, parametricMesh, submesh } from "./mesh/transform";
export type { Complex } from "./numeric/complex";
export type { Polynomial } from "./numeric/exact/polynomial";
export type { ExactNumber, Rational } from "./numeric/exact/rational";
export {
  type Formula,
  formula,
  type Matrix,
  type Scalar,
  type TimeScalar,
  type Vector,
} from "./numeric/formula/formula";
export { commonDenominator } from "./numeric/fractions";
export { type LagrangeWeightsOptions, lagrangeWeights } from "./numeric/interpolation";
export { gaussPoints, jacobiPoints, legendre, lobattoPoints, radauPoints } from "./numeric/legendre";
export { leastSquaresWeights } from "./numeric/polynomial-fit";
export type { Precision } from "./numeric/precision/arithmetic";
export { reportProgress } from "./numeric/progress";
export { type CellShape, type Quadrature, quadrature } from "./numeric/quadrature";
export { type RandomOptions, randomNumbers } from "./numeric/random";
export { gridPoints, linspace } from "./numeric/spacing";
export { type AnimationOptions, animate } from "./plot/animate";
export { type ConvergencePlotOptions, plotConvergence } from "./plot/convergence";
export { type DispersionPlotOptions, plotDispersion, plotDispersionErrors, type Schemes } from "./plot/dispersion";
export { plotEffectivity } from "./plot/effectivity";
export { type Choice, type Choices, type ExplorerOptions, explorer } from "./plot/explorer";
export { type CellData, type FieldPlotOptions, plotField } from "./plot/field";
export type { Figure } from "./plot/figure";
export { type FieldCurveOptions, fieldCurve } from "./plot/intervals";
export { type AxisLine, type LineCutOptions, lineCut } from "./plot/line-cut";
export { type Curve, type LinesOptions, plotLines } from "./plot/lines";
export { type MeshPlotOptions, plotMesh } from "./plot/mesh";
export { type MeshesPlotOptions, plotMeshes } from "./plot/meshes";
export { type NaturalPlotOptions, plotNaturalPoints } from "./plot/natural-points";
export { type PanelsOptions, panels } from "./plot/panels";
export { type ExactFunction, type ProfileOptions, plotError } from "./plot/profile";
export type { PointData, PointSet } from "./plot/scene/dots";
export { plotPoints, type SceneOptions } from "./plot/scene/plot";
export { type SliderOptions, slider } from "./plot/slider";
export { plotSpectrum, type Spectrum, type SpectrumPlotOptions } from "./plot/spectrum";
export { plotStencil, type StencilPlotOptions } from "./plot/stencil";
export { toSvg } from "./plot/svg/render";
export {
  type AverageOptions,
  continuousAverage,
  simpleAverage,
  vertexAverage,
  type Weighting,
  weightedAverage,
} from "./recovery/average";
export { type ByRegionOptions, recoverByRegion } from "./recovery/by-region";
export { edgeAverage } from "./recovery/edge-average";
export { type FluxRecoveryOptions, recoverFlux } from "./recovery/flux";
export { recoverHessian } from "./recovery/hessian";
export type { NormalOptions } from "./recovery/normals";
export {
  type RecoveryMethod,
  type RecoveryOperator,
  type RecoveryOptions,
  recoverGradient,
  recoveryOperator,
} from "./recovery/operator";
export type { BoundaryRule, FitOptions } from "./recovery/patch-fits";
export { type PatchPolynomials, patchInterpolation, patchPolynomials } from "./recovery/patch-interpolation";
export { type PprOptions, pppr, ppr } from "./recovery/ppr";
export { type SiacOptions, siac, siacKernel } from "./recovery/siac";
export { type SplineFitOptions, type SplinePatch, type SplineSampling, splinePatch } from "./recovery/spline-patch";
export type { Stencil, StencilEntry, StencilOptions } from "./recovery/stencil";
export { type ZzOptions, zz } from "./recovery/zz";
export type { AdvectionCellError, AdvectionErrors } from "./solver/advection/cell-errors";
export type { AdvectionMeasure } from "./solver/advection/measures";
export { type AdvectionOperatorOptions, advectionOperator } from "./solver/advection/operator";
export type { AdvectionProjection, PointMass } from "./solver/advection/projection";
export type { AdvectionSolution, AdvectionState } from "./solver/advection/solution";
export { type AdvectionOptions, type AdvectionProblem, solveAdvection } from "./solver/advection/solve";
export { type CollocationOptions, solveCollocation } from "./solver/collocation";
export { correctedFlux } from "./solver/corrected-flux";
export { type DriftDiffusionOptions, type DriftScheme, driftDiffusionMatrix } from "./solver/drift-diffusion";
export { type EigenmodeOptions, type Eigenmodes, eigenmodes } from "./solver/eigenmodes";
export { assembleElliptic, type EllipticOptions, solveElliptic } from "./solver/elliptic";
export {
  assembleInteriorPenalty,
  type InteriorPenaltyOptions,
  type PenaltyAssemblyOptions,
  solveInteriorPenalty,
} from "./solver/interior-penalty";
export { type MixedOptions, type MixedSolution, solveMixed } from "./solver/mixed";
export {
  GummelError,
  type GummelSweep,
  type NernstPlanckOptions,
  type NernstPlanckSolution,
  solveNernstPlanck,
} from "./solver/nernst-planck";
export type { NernstPlanckProblem, Species } from "./solver/nernst-planck-equations";
export type { AssemblyOptions } from "./solver/options";
export {
  type ManufacturedPlate,
  manufacturedPlate,
  type PlateMaterial,
  type PlateOptions,
  type PlateProblem,
  type PlateSolution,
  solvePlate,
} from "./solver/plate";
export { solvePoissonFft } from "./solver/poisson-fft";
export {
  type EllipticMaterial,
  type EllipticProblem,
  type ManufacturedOptions,
  type ManufacturedProblem,
  type MixedProblem,
  manufactured,
  type NeumannCondition,
  type RobinCondition,
} from "./solver/problem";
export { type DispersionModes, type DispersionOptions, dispersion } from "./solver/time/dispersion";
export { type Evolution, type EvolveOptions, evolve } from "./solver/time/evolve";
export { type ExactEvolutionOptions, evolveExactly } from "./solver/time/exact";
export type { EvolutionSnapshot } from "./solver/time/run";
export { largestStableStep, type StabilityOptions } from "./solver/time/stability";
export type { TimeMethod } from "./solver/time/steppers";
export type { Forcing, GeneralForcing, HarmonicForcing, TimeOperator, TimeSystem } from "./solver/time/system";
export type { HarmonicSource, WaveProblem } from "./solver/wave/problem";
export type { WavePenalties } from "./solver/wave/scheme";
export {
  periodicWaveOperator,
  solveWave,
  type WaveOptions,
  type WaveSolution,
  type WaveState,
  waveEnergy,
} from "./solver/wave/solve";
export {
  assembleLoad,
  assembleMatrix,
  assembleVector,
  cellMeasures,
  type FormOptions,
  integrate,
  type MatrixOptions,
} from "./space/assemble";
export { type C1ErrorOptions, type C1Errors, c1Errors } from "./space/c1/errors";
export { c1Splines, jacobiProjection } from "./space/c1/space";
export { curvedMesh, type FitPatchesOptions, fitPatches } from "./space/curve";
export type { DirichletCondition, DirichletData } from "./space/dirichlet";
export {
  brezziDouglasMarini,
  broken,
  hellanHerrmannJohnson,
  morley,
  rannacherTurek,
  raviartThomas,
} from "./space/dual-spaces";
export { type CellSamples, Field, interpolate } from "./space/field";
export { type BasisFunction, type BilinearForm, dot, jump, type LinearForm, matrixDot, mean } from "./space/form";
export type { FormPoint } from "./space/form-point";
export type { CellIntegralOptions, Domain, IntegralOptions } from "./space/integration";
export { type L2ProjectionOptions, l2Projection, type PointFunction } from "./space/l2-projection";
export { type Location, locate } from "./space/locate";
export { errorNorms, gradientError, gradientErrors, hessianError, type NormOptions, valueError } from "./space/norms";
export type { Exact } from "./space/operand";
export { type PhtSpace, phtSplines } from "./space/pht-splines";
export { pointLoad } from "./space/point-load";
export { type ProjectionInterpolantOptions, projectionInterpolant } from "./space/projection-interpolant";
export { section } from "./space/section";
export {
  crouzeixRaviart,
  discontinuous,
  type LagrangeOptions,
  lagrange,
  type NodeKind,
  nodesIn,
  Space,
  serendipity,
} from "./space/space";
export { type Subdomain, subdomain } from "./space/subdomain";
export { type LinearSystem, type SolveOptions, type SystemOptions, solveSystem } from "./space/system";
export type { InterpolationOptions } from "./space/unknowns";
export { type Adaptation, type AdaptiveStep, type AdaptOptions, adapt, type Estimate } from "./study/adapt";
export type { Comparison, Paper } from "./study/comparison";
export { bulkMarking, effectivityIndex, errorIndicators, type MarkingOptions, totalEstimate } from "./study/estimate";
export { type PeriodicCell, type PeriodicCellData, periodicCell, type TrianglePattern } from "./study/natural/cell";
export { type ErrorFunctions, errorFunctions } from "./study/natural/error-functions";
export { type NaturalPointsOptions, type NaturalProblem, naturalPoints } from "./study/natural/points";
export type { PublishedSeries, PublishedTable, Scale } from "./study/published";
export type { SizeName } from "./study/rates";
export { type ConvergenceOptions, convergence, type Measurements, Study, type StudyData } from "./study/study";
