// The API and Breeze from Scala. From the repository's root:
//   spark-shell --jars spark-job/target/hps.jar --properties-file conf/spark-defaults.conf \
//     -I examples/shell.scala
import breeze.linalg.{DenseMatrix, DenseVector, diag, eigSym, max}
import breeze.numerics.{abs, sqrt}
import hps.api.Hps
import hps.problem.{Boundary, Field, Points, Problem, Side}

// A Scala function can be a field. This load makes the solution sin(pi x) sin(pi y).
val load: Field = (x, y) => 2 * math.Pi * math.Pi * math.sin(math.Pi * x) * math.sin(math.Pi * y)
val problem = {
  Problem.builder()
    .domain(-1, 1, -1, 1)
    .leaves(2, 2)
    .order(16)
    .laplace()
    .load(load)
    .boundary(Side.ALL, Boundary.dirichlet(0))
    .build()
}
val solver = Hps.on(spark).build(problem)

// Values come as arrays, or as a DataFrame.
val u = solver.solve()
println(f"u(0.5, 0.5) = ${u.valuesAt(Points.of(0.5, 0.5)).re(0)(0)}%.8f")
u.at(Points.along(0, 0.5, 1, 0.5, 5)).select("x", "y", "re").show()

// The Dirichlet-to-Neumann map is a Breeze matrix. It takes x y to its normal derivative.
val map = solver.dirichletToNeumann()
val t: DenseMatrix[Double] = map.realMatrix()
val (x, y) = (DenseVector(map.x()), DenseVector(map.y()))
val flux = y *:* DenseVector(map.normalX()) + x *:* DenseVector(map.normalY())
println(f"flux error = ${max(abs(t * (x *:* y) - flux))}%.1e")

// Its eigenvalues are the square's Steklov eigenvalues. That of x y is 1.
val root = sqrt(DenseVector(map.weights()))
val balanced = diag(root) * t * diag(root.map(1 / _))
val steklov = eigSym((balanced + balanced.t) * 0.5).eigenvalues
println("Steklov eigenvalues: " + steklov(1 to 3).toArray.map(value => f"$value%.5f").mkString(" "))

solver.close()
