package fem

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tipfield/tipfield/fem/internal/dense"
	"github.com/tipfield/tipfield/materials"
	"github.com/tipfield/tipfield/mesh"
)

func steelWith(t *testing.T, back ...materials.BackStress) *materials.Model {
	t.Helper()
	m, err := materials.New(materials.Constants{Young: 200000, Poisson: 0.3, Kinematic: back,
		Isotropic: &materials.Isotropic{Law: materials.Voce, Yield: 300, Q: 400, B: 3}})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// eachFiniteElement runs a test on one element of every kind, with its nodes a little out of place.
func eachFiniteElement(t *testing.T, material Material, test func(t *testing.T, model *Model)) {
	for shape := mesh.Shape(1); int(shape) < mesh.Shapes; shape++ {
		for integration := range integrations {
			for _, planeStress := range []bool{false, true}[:4-shape.Dimension()] {
				if referenceCells()[shape].volume[integration] == nil {
					continue
				}
				random, grid := rand.New(rand.NewPCG(1, 2)), &mesh.Mesh{Elements: []mesh.Element{{Shape: shape}}}
				for a := range shape.NodeCount() {
					if places := shape.Places(); places != nil && places[a] < len(grid.Nodes) {
						grid.Elements[0].Nodes = append(grid.Elements[0].Nodes, places[a])
						continue
					}
					at := shape.Natural(a)
					for axis := range shape.Dimension() {
						at[axis] += 0.1 * random.Float64()
					}
					grid.Nodes, grid.Elements[0].Nodes = append(grid.Nodes, at), append(grid.Elements[0].Nodes, len(grid.Nodes))
				}
				t.Run(fmt.Sprint(shape, integration, planeStress), func(t *testing.T) {
					test(t, &Model{Mesh: grid, Finite: true, Thickness: 2, PlaneStress: planeStress,
						Sections: []Section{{Material: material, Integration: integration, Hourglass: 400}}})
				})
			}
		}
	}
}

func TestFiniteTangentsMatchFiniteDifferences(t *testing.T) {
	eachFiniteElement(t, steelWith(t, materials.BackStress{C: 2000}), func(t *testing.T, model *Model) {
		s, err := NewSolver(t.Context(), model, nil)
		if err != nil {
			t.Fatal(err)
		}
		e, w, random := &s.solids[0], new(workspace), rand.New(rand.NewPCG(3, 4))
		forces := func() []float64 {
			if err := e.evaluate(w, s.u, false); err != nil {
				t.Fatal(err)
			}
			return append([]float64{}, e.exact.forces...)
		}
		for range 2 { // the second state is not coaxial with the first
			e.commit()
			for i, dof := range s.dofs {
				if s.u[i] += 0.01 * random.NormFloat64(); dof.Node < s.nodeCount && dof.Axis < 2 {
					at := model.Mesh.Nodes[dof.Node]
					s.u[i] += [2]float64{0.3 * at[1], -0.1*at[0] + 0.02*at[1]}[dof.Axis]
				}
			}
			forces()
		}
		e.adopt(w, 0)
		const step = 1e-6
		for j, unknown := range e.unknowns {
			s.u[unknown] += step
			ahead := forces()
			s.u[unknown] -= 2 * step
			behind := forces()
			s.u[unknown] += step
			for i := j; i < len(ahead); i++ {
				got, want := e.exact.stiffness[dense.Packed(i/dense.Rows)+i%dense.Rows+j*dense.Rows], (ahead[i]-behind[i])/(2*step)
				if !(math.Abs(got-want) < 0.05) { // the stress alone gives hundreds
					t.Fatalf("entry %d, %d is %g, want %g", i, j, got, want)
				}
			}
		}
	})
}

// deformed solves a model whose nodes all follow a deformation gradient that changes with a share.
func deformed(t *testing.T, s *Solver, model *Model, steps int, gradient func(share float64) [3][3]float64) {
	t.Helper()
	for i := range steps {
		var step Step
		f := gradient(float64(i+1) / float64(steps))
		for node, at := range model.Mesh.Nodes {
			for axis := range model.Mesh.Dimension() {
				step.Displacements = append(step.Displacements, Nodal{DOF: DOF{Node: node, Axis: axis}, Value: dot(f[axis], at) - at[axis]})
			}
		}
		if err := s.Run(t.Context(), step); err != nil {
			t.Fatal(err)
		}
	}
}

func turnedStretch(angle, x, y float64) [3][3]float64 {
	sin, cos := math.Sincos(angle)
	return [3][3]float64{{cos * x, -sin * y}, {sin * x, cos * y}, {0, 0, 1}}
}

func TestARightAngleGivesNoStressAndTurnsWhatThereIs(t *testing.T) {
	eachFiniteElement(t, steelWith(t, materials.BackStress{C: 2000, Gamma: 20}), func(t *testing.T, model *Model) {
		for _, stretch := range []float64{1, 1.2} {
			s, err := NewSolver(t.Context(), model, nil)
			if err != nil {
				t.Fatal(err)
			}
			deformed(t, s, model, 4, func(share float64) [3][3]float64 {
				return turnedStretch(0, math.Pow(stretch, share), math.Pow(stretch, -share))
			})
			before := s.Points(nil, 0)
			deformed(t, s, model, 6, func(share float64) [3][3]float64 { return turnedStretch(share*math.Pi/2, stretch, 1/stretch) })
			for i, p := range s.Points(nil, 0) {
				was := before[i].Stress
				if off := math.Abs(p.Stress[0]-was[1]) + math.Abs(p.Stress[1]-was[0]) + math.Abs(p.Stress[3]); !(off < 1e-2) ||
					stretch == 1 && p.Stress.Mises() > 1e-2 || math.Abs(p.Strain[1]-math.Log(stretch)) > 1e-6 {
					t.Fatalf("stretched by %g, the stress %.4g turned into %.4g, at the strain %.4g", stretch, was, p.Stress, p.Strain)
				}
			}
		}
	})
}

// strip is a plane-strain bar of quadrilaterals, clamped at x = 0, whose last two nodes are its free end.
func strip(t *testing.T, count int, linearity float64) *Model {
	model := &Model{Mesh: &mesh.Mesh{}, Finite: true, Linearity: linearity, Thickness: 1,
		Sections: []Section{{Material: steelWith(t)}}, Supports: []DOF{dofAt(0), dofAt(1), dofAt(3), dofAt(4)}}
	for i := range count + 1 {
		if model.Mesh.Nodes = append(model.Mesh.Nodes, [3]float64{float64(i)}, [3]float64{float64(i), 1}); i > 0 {
			model.Mesh.Elements = append(model.Mesh.Elements, mesh.Element{Shape: mesh.Quad4, Nodes: []int{2*i - 2, 2 * i, 2*i + 1, 2*i - 1}})
		}
	}
	return model
}

func TestAFiniteSolverResumesWithTheSameBytes(t *testing.T) {
	var solvers [2]*Solver
	for i := range solvers {
		var err error
		if solvers[i], err = NewSolver(t.Context(), strip(t, 6, 0.04), nil); err != nil {
			t.Fatal(err)
		}
	}
	bend := func(s *Solver, by float64) {
		if err := s.Run(t.Context(), Step{Displacements: []Nodal{{DOF: DOF{Node: 13, Axis: 1}, Value: by}}, Increments: 10}); err != nil {
			t.Fatal(err)
		}
	}
	bend(solvers[0], 1)
	if err := solvers[1].Restore(solvers[0].Snapshot()); err != nil {
		t.Fatal(err)
	}
	bend(solvers[0], -0.5)
	bend(solvers[1], -0.5)
	if !bytes.Equal(solvers[0].Snapshot(), solvers[1].Snapshot()) {
		t.Error("the resumed solver differs")
	}
}

func TestFarElementsStayLinearAndSleepAtLittleCost(t *testing.T) {
	dozeEarly(t)
	b, steps := longHistory(kinds["plane stress"], t, 24)
	all, bounded := *b.Model, *b.Model
	all.Finite, bounded.Finite, bounded.Linearity = true, true, 0.04
	exact, awake, sleepy, deepest := solved(t, &all), solved(t, &bounded), solved(t, &bounded), 0.0
	awake.sleepless = true
	for _, step := range steps[:len(steps)-2] {
		run(t, exact, step)
		run(t, awake, step)
		step.Observe = func(float64) error {
			deepest = max(deepest, sleepingShare(sleepy))
			return nil
		}
		run(t, sleepy, step)
	}
	largest, worst, linear := 0.0, 0.0, 0
	for node, want := range exact.Displacements() {
		largest, worst = max(largest, math.Abs(want[1])), max(worst, math.Abs(sleepy.Displacement(node)[1]-want[1]))
	}
	for i := range sleepy.solids {
		if !sleepy.solids[i].exact.anchored() {
			linear++
		}
	}
	if worst > 1e-3*largest || 2*linear < len(sleepy.solids) {
		t.Errorf("with %d linear elements, the displacements are off by %.2g of the largest", linear, worst/largest)
	}
	if !bytes.Equal(awake.Snapshot(), sleepy.Snapshot()) || deepest < 0.25 {
		t.Errorf("with up to %.2f of the unknowns asleep, %+v became %+v", deepest, awake.Work(), sleepy.Work())
	}
}

// After a reversal nothing is watched, so it is the sweep that must notice an element whose logarithm is no number.
func TestAReversalCannotTurnAnElementInsideOut(t *testing.T) {
	for _, name := range []string{"plane stress", "plane strain", "hex8 B-bar"} {
		for _, move := range []float64{-1, -1.2} {
			b := newBlock(kinds[name], cyclic(t), [3]int{1, 1, 1}, unitCube).rollers()
			b.Finite, b.Linearity = true, 0.04
			top := b.on(1, 1, 1)
			s := solved(t, b.Model, Step{Displacements: valued(top, 0.01), Increments: 2})
			err := s.Run(t.Context(), Step{Displacements: valued(top, move)})
			if _, stopped := errors.AsType[*ConvergenceError](err); !stopped || !(s.Displacement(top[0].Node)[1] > -1) {
				t.Errorf("%s: a unit cube's top was moved by %g, with the error %v", name, s.Displacement(top[0].Node)[1], err)
			}
		}
	}
}
