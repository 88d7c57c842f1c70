package fem

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/tipfield/tipfield/fem/internal/dense"
	"github.com/tipfield/tipfield/materials"
	"github.com/tipfield/tipfield/mesh"
)

func TestPatchOfDistortedElementsHoldsAUniformStress(t *testing.T) {
	gradient := [3][3]float64{{4e-3, 1e-3, -2e-3}, {3e-3, -1e-3, 1e-3}, {0, 2e-3, 1e-3}}
	for name, k := range kinds {
		t.Run(name, func(t *testing.T) {
			g := gradient
			if k.shape == mesh.Quad4 {
				g[0][2], g[1][2], g[2] = 0, 0, [3]float64{}
			}
			strain := materials.Tensor{g[0][0], g[1][1], g[2][2], (g[0][1] + g[1][0]) / math.Sqrt2, (g[0][2] + g[2][0]) / math.Sqrt2, (g[1][2] + g[2][1]) / math.Sqrt2}
			for _, m := range []*materials.Model{newModel(t, nil), cyclic(t)} {
				b := newBlock(k, m, [3]int{3, 3, 3}, jitter(0.07))
				if k.shape == mesh.Hex20 {
					b = newBlock(k, m, [3]int{3, 3, 3}, unitCube)
					distortCorners(b, k.integration == Full)
				}
				s := solved(t, b.Model, Step{Displacements: b.boundary(func(x [3]float64) [3]float64 {
					return [3]float64{dot(g[0], x), dot(g[1], x), dot(g[2], x)}
				})})
				var want materials.Tensor
				state, wantStrain := make([]float64, m.StateSize()), strain
				update := m.Update
				if b.PlaneStress {
					update = m.UpdatePlaneStress
				}
				if _, err := update(state, state, &wantStrain, &want, nil); err != nil {
					t.Fatal(err)
				}
				eachPoint(s, func(p Point) {
					near(t, "the stress error", floats.Distance(p.Stress[:], want[:], 2), 0, 1e-8*yield)
					near(t, "the strain error", floats.Distance(p.Strain[:], wantStrain[:], 2), 0, 1e-10)
				})
			}
		})
	}
}

// distortCorners jitters a block of Hex20. Eight Gauss points integrate the
// forces of a uniform stress exactly only while the edges are straight.
func distortCorners(b *block, curved bool) {
	move, bend := jitter(0.07), jitter(0.01)
	for node, at := range b.unit {
		b.Mesh.Nodes[node] = move(at)
	}
	for _, cell := range b.Mesh.Elements {
		var values [mesh.MaxNodes]float64
		var slopes [mesh.MaxNodes][3]float64
		for a := 8; a < 20; a++ {
			mesh.Hex8.Functions(values[:], slopes[:], mesh.Hex20.Natural(a))
			var middle [3]float64
			for corner, node := range cell.Nodes[:8] {
				floats.AddScaled(middle[:], values[corner], b.Mesh.Nodes[node][:])
			}
			if curved {
				middle = bend(middle)
			}
			b.Mesh.Nodes[cell.Nodes[a]] = middle
		}
	}
}

// The matrix in A must be the symmetric part of the derivative of the forces.
func TestElementTangentMatchesFiniteDifferences(t *testing.T) {
	for name, k := range kinds {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 9))
			b := newBlock(k, cyclic(t), [3]int{2, 2, 2}, jitter(0.02))
			s, w := solved(t, b.Model), new(workspace)
			e := &s.solids[0]
			strain := func() {
				for i := range s.u {
					s.u[i] += 2e-3 * random.NormFloat64()
				}
				if err := e.evaluate(w, s.u, true); err != nil || !e.inelastic() {
					t.Fatalf("no plastic flow (%v)", err)
				}
			}
			strain()
			e.commit()
			strain()
			// While A is elastic, the forces are its matrix times u, less the pseudo-force.
			e.keepMatrix(w)
			elastic, n := slices.Clone(e.matrix), len(e.unknowns)
			entry := func(packed []float64, i, j int) float64 {
				return packed[dense.Packed(max(i, j)/8)+8*min(i, j)+max(i, j)%8]
			}
			const h = 1e-8
			slopes := make([][]float64, n)
			for j, unknown := range e.unknowns {
				for _, move := range []float64{h, -2 * h} {
					s.u[unknown] += move
					_ = e.evaluate(w, s.u, true)
				}
				s.u[unknown] += h
				for i, change := range e.change {
					slopes[j] = append(slopes[j], entry(elastic, i, j)+change/(2*h))
				}
			}
			_ = e.evaluate(w, s.u, true)
			e.adopt(w, 0)
			for i := range n {
				for j := range n {
					near(t, "a stiffness", entry(e.matrix, i, j), (slopes[i][j]+slopes[j][i])/2, 1e-6*young)
				}
			}
		})
	}
}

// A harmonic gradient field is in equilibrium without body forces, and free of
// dilatation, so it is exact in plane stress too.
func TestErrorsFallAtTheTheoreticalRates(t *testing.T) {
	exact := func(x [3]float64) [3]float64 {
		return [3]float64{math.Exp(x[0]) * math.Sin(x[1]), math.Exp(x[0]) * math.Cos(x[1]), 0}
	}
	warp := func(at [3]float64) [3]float64 {
		return [3]float64{at[0] + 0.1*at[1]*at[2], at[1] + 0.15*math.Sin(2*at[0]), at[2] + 0.1*at[0]*at[1]}
	}
	for name, k := range kinds {
		t.Run(name, func(t *testing.T) {
			errors := func(n int) (displacement, strain float64) {
				b := newBlock(k, newModel(t, nil), [3]int{n, n, n}, warp)
				s := solved(t, b.Model, Step{Displacements: b.boundary(exact)})
				// Gauss points of the element's own rule are superconvergent.
				rule := referenceCells()[mesh.Hex20].volume[Full]
				var values [mesh.MaxNodes]float64
				var slopes [mesh.MaxNodes][3]float64
				for _, cell := range b.Mesh.Elements {
					for p, natural := range rule.Natural {
						k.shape.Functions(values[:], slopes[:], natural)
						var x, u, dx, du [3]float64
						for a, node := range cell.Nodes {
							moved := s.Displacement(node)
							floats.AddScaled(x[:], values[a], b.Mesh.Nodes[node][:])
							floats.AddScaled(u[:], values[a], moved[:])
							floats.AddScaled(dx[:], slopes[a][0], b.Mesh.Nodes[node][:])
							floats.AddScaled(du[:], slopes[a][0], moved[:])
						}
						want := exact(x)
						wantSlope := [3]float64{want[0]*dx[0] + want[1]*dx[1], want[1]*dx[0] - want[0]*dx[1], 0}
						weight := rule.Weights[p] / float64(len(b.Mesh.Elements))
						displacement += weight * math.Pow(floats.Distance(u[:], want[:], 2), 2)
						strain += weight * math.Pow(floats.Distance(du[:], wantSlope[:], 2), 2) / dot(dx, dx)
					}
				}
				return math.Sqrt(displacement), math.Sqrt(strain)
			}
			order := 1.0
			if k.shape == mesh.Hex20 {
				order = 2
			}
			coarse, coarseStrain := errors(4)
			fine, fineStrain := errors(8)
			near(t, "the rate for displacements", math.Log2(coarse/fine), order+1, 0.1)
			near(t, "the rate for strains", math.Log2(coarseStrain/fineStrain), order, 0.1)
			near(t, "the last error", fine, 0, math.Pow(1.0/8, order+1)*2)
		})
	}
}

const bore, rim = 10.0, 20.0

// thickTube is a quarter of a tube in plane strain.
func thickTube(k kind, m *materials.Model, n int) *block {
	b := newBlock(k, m, [3]int{n, n, 1}, func(at [3]float64) [3]float64 {
		r, angle := bore*math.Pow(rim/bore, at[0]), math.Pi/2*at[1]
		return [3]float64{r * math.Cos(angle), r * math.Sin(angle), at[2]}
	})
	b.Supports = append(b.on(1, 0, 1), b.on(1, 1, 0)...)
	for node := range b.unit {
		b.Supports = append(b.Supports, DOF{Node: node, Axis: 2})
	}
	return b
}

func TestLameTube(t *testing.T) {
	const pressure = 50
	for name, k := range kinds {
		t.Run(name, func(t *testing.T) {
			b := thickTube(k, newModel(t, nil), 24)
			s := solved(t, b.Model, Step{Forces: b.pressure(0, 0, pressure)})
			modulus, ratio := young/(1-poisson*poisson), poisson/(1-poisson)
			if k.planeStress {
				modulus, ratio = young, poisson
			}
			for node, x := range b.Mesh.Nodes {
				r, u := math.Hypot(x[0], x[1]), s.Displacement(node)
				want := pressure * bore * bore / (rim*rim - bore*bore) / modulus * ((1-ratio)*r + (1+ratio)*rim*rim/r)
				near(t, "the radial displacement", (u[0]*x[0]+u[1]*x[1])/r, want, 1e-3*want)
			}
		})
	}
}

func TestThickTubeCollapsesAtTheLimitPressure(t *testing.T) {
	limit := 2 / math.Sqrt(3) * yield * math.Log(rim/bore)
	for _, name := range []string{"plane strain", "hex8 B-bar", "hex20 reduced"} {
		t.Run(name, func(t *testing.T) {
			b := thickTube(kinds[name], perfect(t), 10)
			s := solved(t, b.Model)
			err := s.Run(t.Context(), Step{Forces: b.pressure(0, 0, 1.25*limit), Increments: 10})
			failure, ok := err.(*ConvergenceError) //nolint:errorlint // Run returns it bare
			if !ok {
				t.Fatalf("got %v past the limit load", err)
			}
			near(t, "the collapse pressure over the closed form", 1.25*failure.Share, 1, 0.003)
			var carried float64
			for _, dof := range b.on(1, 0, 1) {
				if b.unit[dof.Node][0] > 0 {
					carried -= s.InternalForce(dof.Node)[1]
				}
			}
			if carried < 0.85*limit*bore || carried > 1.01*limit*bore {
				t.Errorf("the last equilibrium was not kept: the wall carries %g of %g N", carried, limit*bore)
			}
		})
	}
	t.Run("full integration locks", func(t *testing.T) {
		b := thickTube(kinds["hex8 full"], perfect(t), 10)
		solved(t, b.Model, Step{Forces: b.pressure(0, 0, 1.05*limit), Increments: 10})
	})
}

func TestPlaneStrainEqualsAConstrainedLayerOfHexahedra(t *testing.T) {
	flat, flatSteps := cracked(kinds["plane strain"], cyclic(t), 8)
	layer, layerSteps := cracked(kinds["hex8 B-bar"], cyclic(t), 8)
	layer.Supports = append(layer.Supports, layer.on(2, 1, 2)...)
	var solvers []*Solver
	for i, model := range []*Model{flat.Model, layer.Model} {
		s, err := NewSolver(t.Context(), model, &Settings{Tolerance: 1e-10})
		if err != nil {
			t.Fatal(err)
		}
		run(t, s, [][]Step{flatSteps, layerSteps}[i][:7]...)
		solvers = append(solvers, s)
	}
	if len(solvers[0].Yielding()) == 0 {
		t.Fatal("nothing yields")
	}
	for node, at := range layer.unit {
		got, want := solvers[0].Displacement(slices.Index(flat.unit, [3]float64{at[0], at[1], 0.5})), solvers[1].Displacement(node)
		near(t, "the difference in mm", floats.Distance(got[:], want[:], 2), 0, 1e-9)
	}
}

func TestTractionStretchesABar(t *testing.T) {
	b := newBlock(kinds["hex20 full"], newModel(t, nil), [3]int{3, 1, 1}, unitCube)
	b.Supports = b.on(0, 0, 0)
	for node := range b.unit {
		b.Supports = append(b.Supports, DOF{Node: node, Axis: 1}, DOF{Node: node, Axis: 2})
	}
	forces := Traction(b.Mesh, b.faces(0, 1)[0], [3]float64{7, 0, 0})
	s := solved(t, b.Model, Step{Forces: forces})
	constrained := young * (1 - poisson) / (1 + poisson) / (1 - 2*poisson)
	for node, x := range b.Mesh.Nodes {
		near(t, "u", s.Displacement(node)[0], 7*x[0]/constrained, 1e-15)
	}
}
