package fem

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// The bricks are ten thousand times as wide as they are thick, and have moved and turned far beside their strains.
func TestSketchesGiveTheYieldRatioOfAFullScreening(t *testing.T) {
	for _, name := range []string{"plane stress", "hex8 B-bar"} {
		b := newBlock(kinds[name], cyclic(t), [3]int{3, 3, 3}, func(at [3]float64) [3]float64 {
			return [3]float64{at[0] * (1 + 0.3*at[1]), at[1] + 0.1*at[0]*at[0], 1e-4 * at[2]}
		})
		field := func(strain float64) []Nodal {
			return b.boundary(func(x [3]float64) [3]float64 {
				return [3]float64{5 + strain*x[0]*x[1] - 0.1*x[2], strain * x[1], 0.1 * x[0] * float64(b.Mesh.Dimension()-2)}
			})
		}
		s := solved(t, b.Model, Step{Displacements: field(0.01)}, Step{Displacements: field(0.009)})
		var w workspace
		sketched := 0
		for i := range s.solids {
			if e := &s.solids[i]; e.sketch != nil && s.HasYielded(i) {
				got, _ := e.sketch.yieldRatio(s.u)
				if e.screen(&w, s.u); !(math.Abs(got-e.YieldRatio) < 1e-4) {
					t.Errorf("%s: element %d has the ratio %g, and its sketch %g", name, i, e.YieldRatio, got)
				}
				if got, want := e.sketch.squaredDemand(s.u), e.LargestDistortion(e.displace(&w, s.u), e.material.contraction)*e.material.virgin.scale; !(math.Abs(got-want) < 1e-4*want) {
					t.Errorf("%s: element %d demands %g, and its sketch %g", name, i, want, got)
				}
				sketched++
			}
		}
		if sketched == 0 {
			t.Errorf("%s: nothing that has yielded is sketched", name)
		}
	}
}

// The block has flowed, turned and unloaded, and is then screened a little away from its anchors.
func TestFiniteSketchesGiveTheRatioAndDriftOfAFullScreening(t *testing.T) {
	for _, name := range []string{"plane stress", "plane strain"} {
		b := newBlock(kinds[name], cyclic(t), [3]int{3, 3, 3}, func(at [3]float64) [3]float64 { return at })
		b.Finite, b.Linearity = true, 0.04
		field := func(strain float64) []Nodal {
			return b.boundary(func(x [3]float64) [3]float64 { return [3]float64{strain*x[0] - 0.2*x[1], (0.2 + strain*x[1]/4) * x[0]} })
		}
		s := solved(t, b.Model, Step{Displacements: field(0.03), Increments: 10}, Step{Displacements: field(0.029)})
		floats.Scale(0.999, s.u)
		var w workspace
		for i := range s.solids {
			e := &s.solids[i]
			ratio, drift, _ := e.exact.sketch.measure(s.u, true)
			e.exact.sketch, e.exact.bound = nil, math.Inf(1)
			if e.screen(&w, s.u); !e.Yielded || !(math.Abs(ratio-e.YieldRatio) < 1e-4) || !(math.Abs(drift-e.exact.drift) < 1e-3*drift) {
				t.Errorf("%s: element %d has the ratio %g and the drift %g, and its sketch %g and %g", name, i, e.YieldRatio, e.exact.drift, ratio, drift)
			}
		}
	}
}

// Each element is turned by a right angle, and strained to just outside its yield surface.
func TestNoSketchHidesYieldingInATurnedSliver(t *testing.T) {
	sketched := 0
	for _, aspect := range []float64{1, 10, 100, 1e4} {
		b := newBlock(kinds["plane strain"], cyclic(t), [3]int{1, 1, 1}, func(at [3]float64) [3]float64 {
			return [3]float64{0.8*at[0] - 0.6*at[1]/aspect, 0.6*at[0] + 0.8*at[1]/aspect}
		})
		b.Finite = true
		s := solved(t, b.Model)
		var w workspace
		e := &s.solids[0]
		if e.startExact(&w); e.exact.sketch != nil {
			sketched++
		}
		stretch := math.Exp(1.001 / math.Sqrt(2*e.material.virgin.scale))
		for trial := range 100 {
			turned := turnedStretch(math.Pi/2+1e-3*float64(trial), stretch, 1/stretch)
			for i, dof := range s.dofs {
				s.u[i] = dot(turned[dof.Axis], b.Mesh.Nodes[dof.Node]) - b.Mesh.Nodes[dof.Node][dof.Axis]
			}
			if ratio, _, trusted := e.exact.sketch.measure(s.u, true); trusted {
				t.Fatalf("an aspect ratio of %g gives the yield ratio %g", aspect, ratio)
			}
		}
	}
	if sketched == 0 {
		t.Error("not even a square is sketched")
	}
}
