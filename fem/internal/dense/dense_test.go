package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const guard = 1e300

// fenced returns n random values between guards, at a shifting alignment.
func fenced(t *testing.T, random *rand.Rand, n int) []float64 {
	lead := 8 + random.IntN(8)
	all := make([]float64, lead+n+8)
	floats.AddConst(guard, all)
	values := all[lead : lead+n : lead+n]
	for i := range values {
		values[i] = random.NormFloat64()
	}
	t.Cleanup(func() {
		if floats.Min(all[:lead]) != guard || floats.Min(all[lead+n:]) != guard {
			t.Error("a kernel wrote outside its slice")
		}
	})
	return values
}

// matrix copies a panel into gonum's form.
func matrix(panel []float64) *mat.Dense {
	return mat.DenseCopyOf(mat.NewDense(len(panel)/Rows, Rows, panel).T())
}

func column(values []float64) *mat.Dense {
	return mat.DenseCopyOf(mat.NewVecDense(len(values), values))
}

func less(c, a, b mat.Matrix) *mat.Dense {
	var out mat.Dense
	out.Mul(a, b)
	out.Sub(c, &out)
	return &out
}

func same(t *testing.T, name string, got, want mat.Matrix) {
	t.Helper()
	if !mat.EqualApprox(got, want, 1e-12) {
		t.Errorf("%s differs from gonum's result", name)
	}
}

func eachKernelSet(t *testing.T, test func(*testing.T, *rand.Rand)) {
	defer Use(Best())
	for kernels := range Best() + 1 {
		Use(kernels)
		t.Run(kernels.String(), func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
	}
}

func TestProductsMatchGonum(t *testing.T) {
	eachKernelSet(t, func(t *testing.T, random *rand.Rand) {
		for k := 1; k < 40; k++ {
			a, b, c := fenced(t, random, k*Rows), fenced(t, random, k*Rows), fenced(t, random, Tile)
			want := less(matrix(c), matrix(a), matrix(b).T())
			SubtractProduct(c, a, b, k)
			same(t, "SubtractProduct", matrix(c), want)
			want.Mul(matrix(a), matrix(b).T())
			SetProduct(c, a, b, k)
			same(t, "SetProduct", matrix(c), want)
		}
	})
}

func TestVectorKernelsMatchGonum(t *testing.T) {
	eachKernelSet(t, func(t *testing.T, random *rand.Rand) {
		for k := 4; k < 40; k += 4 {
			panel, long, short := fenced(t, random, k*Rows), fenced(t, random, k), fenced(t, random, Rows)
			want := less(column(short), matrix(panel), column(long))
			SubtractApplied(short, panel, long)
			same(t, "SubtractApplied", column(short), want)
			want = less(column(long), matrix(panel).T(), column(short))
			SubtractTransposed(long, panel, short)
			same(t, "SubtractTransposed", column(long), want)

			vectors := make([][3]float64, k)
			for l, value := range long {
				vectors[l] = [3]float64{value, 2 * value, -value}
			}
			var got [3][Rows]float64
			ApplyToVectors(&got, panel, vectors)
			for axis, scale := range []float64{1, 2, -1} {
				var applied mat.Dense
				applied.Mul(matrix(panel), column(long))
				applied.Scale(scale, &applied)
				same(t, "ApplyToVectors", column(got[axis][:]), &applied)
			}
		}
	})
}

func TestBackSubstitutionMatchesGonum(t *testing.T) {
	eachKernelSet(t, func(t *testing.T, random *rand.Rand) {
		for pivots := 1; pivots < 30; pivots++ {
			p, b := Panels(pivots), pivots%4
			factor, y := fenced(t, random, Packed(p)+b*p*Tile), fenced(t, random, (p+b)*Rows)
			// The known rows and the padding stand in L as rows of the unit matrix.
			lower := mat.NewDense(len(y), len(y), nil)
			for i := range y {
				lower.Set(i, i, 1)
				panel := factor[Packed(min(i/Rows, p))+max(i/Rows-p, 0)*p*Tile:]
				for j := range min(i/Rows+1, p) * Rows {
					entry := &panel[j*Rows+i%Rows]
					switch *entry /= 8; {
					case j == i:
						*entry++
					case j > i || j >= pivots || i >= pivots && i < p*Rows:
						*entry = 0
					}
					lower.Set(i, j, *entry)
				}
			}
			for i := 0; i < p*Rows; i += Rows {
				tile, _ := lower.Slice(i, i+Rows, i, i+Rows).(*mat.Dense)
				if err := tile.Inverse(mat.DenseCopyOf(tile)); err != nil {
					t.Fatal(err)
				}
			}
			want := column(y)
			if SubstituteBack(y, factor, pivots) {
				if err := want.Solve(lower.T(), mat.DenseCopyOf(want)); err != nil {
					t.Fatal(err)
				}
			}
			same(t, "SubstituteBack", column(y), want)
		}
	})
}

func TestScatterAddsAtTheGivenPlaces(t *testing.T) {
	eachKernelSet(t, func(t *testing.T, random *rand.Rand) {
		dst, panel := fenced(t, random, 2*Tile), fenced(t, random, 3*Rows)
		rows, columns := [Rows]int{1, 2, 5, 7, 64, 66, 67, 71}, []Column{{16, 56}, {0, 0}, {8, 24}}
		want := append([]float64(nil), dst...)
		for at, entry := range panel {
			want[rows[at%Rows]+[]int{0, 24, 56}[at/Rows]] += entry
		}
		Scatter(dst, &rows, panel, columns)
		if !floats.Equal(dst, want) {
			t.Error("entries went astray")
		}
	})
}

func TestInvertedFactorSolvesInPlace(t *testing.T) {
	eachKernelSet(t, func(t *testing.T, random *rand.Rand) {
		root, tile := fenced(t, random, 3*Tile), fenced(t, random, Tile)
		SetProduct(tile, root, root, 3*Rows)
		var factor mat.Cholesky
		factor.Factorize(mat.NewSymDense(Rows, matrix(tile).RawMatrix().Data))
		if row := InvertCholesky((*[Tile]float64)(tile), make([]float64, Rows)); row != -1 {
			t.Fatalf("a positive definite tile failed at row %d", row)
		}
		c := fenced(t, random, Tile)
		want := matrix(c)
		SetProduct(c, c, tile, Rows)
		var back mat.Dense
		back.Mul(matrix(c), factor.RawU())
		same(t, "C·L⁻ᵀ·Lᵀ", &back, want)
	})
}

func TestInvertCholeskyNamesTheBadPivot(t *testing.T) {
	for _, pivot := range []float64{1e-9, -1, math.NaN()} {
		var tile [Tile]float64
		tile[0], tile[9], tile[18] = 1, 1, pivot
		if row := InvertCholesky(&tile, []float64{1e-6, 1e-6, 1e-6}); row != 2 {
			t.Errorf("pivot %g: failed at row %d, want 2", pivot, row)
		}
	}
}

func BenchmarkSubtractProduct(b *testing.B) {
	const k = 128
	left, right, tile := make([]float64, k*Rows), make([]float64, k*Rows), make([]float64, Tile)
	for b.Loop() {
		SubtractProduct(tile, left, right, k)
	}
	b.ReportMetric(2*k*Tile*float64(b.N)/float64(b.Elapsed()), "GFlop/s")
}

// Every kernel set is held against the plain Go one, on the same data.
func TestKernelsMatchTheirGoTwins(t *testing.T) {
	var twin []float64
	eachKernelSet(t, func(t *testing.T, random *rand.Rand) {
		var all []float64
		for k := 4; k <= 24; k += 4 {
			a, b, c, x := fenced(t, random, 3*k*Rows), fenced(t, random, k*Rows), fenced(t, random, 3*Tile), fenced(t, random, 3*Rows)
			SetProduct(c, a, b, k-1)
			SubtractThreeProducts(&[3][]float64{c, c[Tile:], c[2*Tile:]}, 0, &[3][]float64{a, a[k*Rows:], a[2*k*Rows:]}, b, k)
			SubtractApplied(x, a, b[:k])
			SubtractTransposed(b[:k], a, x)
			SubtractSymmetric(x[:2*Rows], c, b[:2*Rows])
			vectors := make([][3]float64, k)
			for l := range vectors {
				vectors[l] = [3]float64(b[3*l:])
			}
			var applied [3][3][Rows]float64
			ApplyThree(&applied, a, vectors)
			all = slices.Concat(all, b, c, x, applied[0][0][:], applied[1][2][:], applied[2][1][:])
		}
		if twin == nil {
			twin = all
		}
		if !floats.EqualApprox(all, twin, 1e-11) {
			t.Errorf("the results are %g apart", floats.Distance(all, twin, math.Inf(1)))
		}
	})
}

// A uniform strain of a unit square, on a rigid shift, has a known distance from any centre.
// square is a unit one in plane stress, with the displacements of a uniform gradient and a large shift.
func square(gradient mat.Matrix) (Quad, []float64) {
	corners := [4][2]float64{{0, 0}, {1, 0}, {1, 1}, {0, 1}}
	q, u := Quad{Firsts: [4]int32{6, 0, 4, 2}, Contraction: -0.5}, make([]float64, 8)
	for p, at := range corners {
		for axis := range at {
			u[int(q.Firsts[p])+axis] = 100 + gradient.At(axis, 0)*at[0] + gradient.At(axis, 1)*at[1]
		}
		for a, node := range corners[1:] {
			q.X[a][p] = float32((2*node[0] - 1) * (1 - math.Abs(node[1]-at[1])))
			q.Y[a][p] = float32((2*node[1] - 1) * (1 - math.Abs(node[0]-at[0])))
		}
	}
	return q, u
}

func TestQuadMeasuresAUniformStrain(t *testing.T) {
	eachKernelSet(t, func(t *testing.T, random *rand.Rand) {
		xx, yy, xy := random.NormFloat64(), random.NormFloat64(), random.NormFloat64()
		q, u := square(mat.NewDense(2, 2, []float64{xx, 2 * xy, 0, yy}))
		d, want := QuadDomains{}, 0.0
		for p := range d.Scales {
			offset := []float64{xx, yy, -0.5 * (xx + yy), math.Sqrt2 * xy}
			for i := range offset {
				d.Centres[i][p] = random.Float32()
				offset[i] -= float64(d.Centres[i][p])
			}
			floats.AddConst(-floats.Sum(offset[:3])/3, offset[:3])
			d.Scales[p] = 1 + random.Float32()
			want = max(want, floats.Dot(offset, offset)*float64(d.Scales[p]))
		}
		if got := float64(q.LargestDistortion(u, &d)); math.Abs(got-want) > 1e-5*want {
			t.Errorf("got %g, want %g", got, want)
		}
		if u[3] = math.NaN(); !math.IsNaN(float64(q.LargestDistortion(u, &d))) {
			t.Error("a NaN was lost")
		}
	})
}

// The square is stretched by the exponential of a strain, and then turned. One point's centre is off that strain by a known shear.
func TestQuadMeasuresALogarithmicStrain(t *testing.T) {
	eachKernelSet(t, func(t *testing.T, random *rand.Rand) {
		for trial := range 200 {
			const off = 1e-3
			xx, yy, xy, angle := 0.5*random.Float64()-0.25, 0.5*random.Float64()-0.25, 0.4*random.Float64()-0.2, random.NormFloat64()
			var h mat.Dense
			h.Exp(mat.NewDense(2, 2, []float64{xx, xy, xy, yy}))
			h.Mul(mat.NewDense(2, 2, []float64{math.Cos(angle), -math.Sin(angle), math.Sin(angle), math.Cos(angle)}), mat.DenseCopyOf(&h))
			h.Sub(&h, mat.NewDiagDense(2, []float64{1, 1}))
			q, u := square(&h)
			d, anchor := QuadDomains{Scales: [4]float32{1, 1, 1, 1}}, Gradients{}
			for i, value := range []float64{xx, yy, -0.5 * (xx + yy), math.Sqrt2 * xy} {
				for p := range d.Scales {
					d.Centres[i][p], anchor[i][p] = float32(value), float32(h.At(i/2, i%2))
				}
			}
			d.Centres[3][trial%4] += off
			anchor[trial/4%4][trial%4] += off
			distortion, drift := q.LargestDrift(u, &d, &anchor)
			beyond := max(math.Tanh(math.Hypot(xx-yy, 2*xy)), math.Abs(math.Tanh((xx+yy)/2))) > math.Sqrt(SeriesLimit)
			got := math.Sqrt(float64(distortion))
			if math.IsNaN(got) != beyond || math.Abs(got-off) > 1e-6 || !(math.Abs(math.Sqrt(float64(drift))-off) < 1e-6) {
				t.Errorf("at the strains %.3f, %.3f and %.3f the distortion is %g, and the squared drift %g", xx, yy, xy, got, drift)
			}
			distortion, drift = q.LargestDrift(u, &d, nil)
			if size := mat.Norm(&h, 2); distortion != q.LargestDistortion(u, &d) || !(math.Abs(math.Sqrt(float64(drift))-size) < 1e-6) {
				t.Errorf("with no anchor the distortion is %g, and a gradient of %g has the squared drift %g", distortion, size, drift)
			}
		}
	})
}

func TestBrickMeasuresAStrain(t *testing.T) {
	eachKernelSet(t, func(t *testing.T, random *rand.Rand) {
		var b Brick
		var d BrickDomains
		var moves Moves
		for a := range moves {
			moves[a] = [3]float32{random.Float32(), random.Float32(), random.Float32()}
		}
		for largest := range d.Scales { // each point in turn
			want := 0.0
			for p := range d.Scales {
				var g [3][3]float64
				for n := range 3 * len(moves) {
					a, j := n/3, n%3
					b.Slopes[a][j][p] = random.Float32() - 0.5
					for i := range g {
						g[i][j] += float64(moves[a][i]) * float64(b.Slopes[a][j][p])
					}
				}
				offset := []float64{g[0][0], g[1][1], g[2][2], (g[0][1] + g[1][0]) / math.Sqrt2, (g[0][2] + g[2][0]) / math.Sqrt2, (g[1][2] + g[2][1]) / math.Sqrt2}
				for i := range offset {
					d.Centres[i][p] = random.Float32()
					offset[i] -= float64(d.Centres[i][p])
				}
				floats.AddConst(-floats.Sum(offset[:3])/3, offset[:3])
				if d.Scales[p] = 1; p == largest {
					d.Scales[p] = 1000
				}
				want = max(want, floats.Dot(offset, offset)*float64(d.Scales[p]))
			}
			if got := float64(b.LargestDistortion(&moves, &d)); math.Abs(got-want) > 1e-5*want {
				t.Errorf("got %g, want %g", got, want)
			}
		}
		if moves[6][2] = float32(math.NaN()); !math.IsNaN(float64(b.LargestDistortion(&moves, &d))) {
			t.Error("a NaN was lost")
		}
	})
}
