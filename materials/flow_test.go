package materials

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/tipfield/tipfield/materials/internal/lanes"
)

// element gathers some steps of a path as an element's points, with what single updates made of the chosen ones.
type element struct {
	model       *Model
	given, want Points
	flowing     uint32
}

const elementPoints, chosenPoints = 7, 0b1111011

func onRandomElements(t *testing.T, check func(*element) error) {
	t.Helper()
	var e element
	onRandomPaths(t, func(s *pathStep) error {
		if e.model != s.model || len(e.given.Strains) == elementPoints {
			e = element{model: s.model, given: Points{PlaneStress: len(s.free) == 3}}
		}
		point, next, tangent := len(e.given.Strains), make([]float64, len(s.old)), Tangent{}
		e.given.Old, e.given.Strains = append(e.given.Old, s.old...), append(e.given.Strains, s.strain)
		e.given.Next, e.given.Tangents = append(e.given.Next, next...), append(e.given.Tangents, tangent)
		if s.yielded && chosenPoints&(1<<point) != 0 {
			e.flowing, next, tangent = e.flowing|1<<point, s.next, s.tangent
		}
		e.want.Next, e.want.Tangents = append(e.want.Next, next...), append(e.want.Tangents, tangent)
		if point+1 < elementPoints {
			return nil
		}
		return check(&e)
	})
}

func TestPlainFlowGivesTheBytesOfSingleUpdates(t *testing.T) {
	onRandomElements(t, func(e *element) error {
		plain := *e.model
		plain.kernels = nil
		yielded, err := plain.Flow(&e.given, chosenPoints)
		if yielded != e.flowing || !slices.Equal(e.given.Next, e.want.Next) || !slices.Equal(e.given.Tangents, e.want.Tangents) {
			return fmt.Errorf("points %b yielded, want %b; the states are %v, want %v", yielded, e.flowing, e.given.Next, e.want.Next)
		}
		return err
	})
}

// differs compares the states as stresses, to ten times the return's tolerance on the trial stress.
func (e *element) differs() error {
	m, size := e.model, e.model.StateSize()
	for point, strain := range e.given.Strains {
		got, want := e.given.Next[point*size:][:size], e.want.Next[point*size:][:size]
		floats.Sub(strain[:], e.given.Old[point*size:][:len(strain)])
		allowed := 10 * lanes.Tolerance * (m.yield + m.young*floats.Norm(strain[:], 2))
		for i := range got {
			if off := math.Abs(got[i] - want[i]); !(off <= allowed) || i < lanes.HardeningAt && off*m.young > allowed {
				return fmt.Errorf("point %d has the state %v, want %v", point, got, want)
			}
		}
		for i, row := range e.given.Tangents[point] {
			if want := e.want.Tangents[point][i]; !(floats.Distance(row[:], want[:], 2) <= 1e-8*m.young) {
				return fmt.Errorf("point %d has %v in row %d of its tangent, want %v", point, row, i, want)
			}
		}
	}
	return nil
}

// As in the solver, only points outside their yield surfaces are chosen, so the kernel takes them where there is one.
func TestFlowAgreesWithSingleUpdates(t *testing.T) {
	onRandomElements(t, func(e *element) error {
		for _, chosen := range []uint32{e.flowing, chosenPoints} {
			clear(e.given.Next)
			clear(e.given.Tangents)
			if yielded, err := e.model.Flow(&e.given, chosen); yielded != e.flowing || err != nil {
				return fmt.Errorf("points %b yielded, want %b (error %w)", yielded, e.flowing, err)
			}
			if err := e.differs(); err != nil {
				return err
			}
		}
		return nil
	})
}

func TestKernelTakesMostPointsAndLeavesTheRestUnwritten(t *testing.T) {
	if !lanes.Available() {
		t.Skip("this processor has no kernel")
	}
	taken, offered := map[*Model]int{}, map[*Model]int{}
	onRandomPaths(t, func(s *pathStep) error {
		if s.model.kernels == nil {
			return nil
		}
		p := Points{Next: make([]float64, len(s.old)), Old: s.old, Strains: []Tensor{s.strain}, PlaneStress: len(s.free) == 3, StatesOnly: true}
		took := s.model.flowInLanes(&p, 1)
		if took && !s.yielded || !took && floats.Norm(p.Next, 1) != 0 {
			return fmt.Errorf("yielded %t, taken %t, with the state %v", s.yielded, took, p.Next)
		}
		if table := s.model.kernels.table; s.yielded && (table == nil || table.pieceAt(s.old[lanes.AccumulatedAt]) == table.pieceAt(s.next[lanes.AccumulatedAt])) {
			if offered[s.model]++; took {
				taken[s.model]++
			}
		}
		return nil
	})
	for m, count := range offered {
		if 10*taken[m] < 9*count {
			t.Errorf("the kernel took %d of %d steps of %+v", taken[m], count, m.back)
		}
	}
}

func TestFlowFailsOnAStrainThatIsNoNumber(t *testing.T) {
	for _, material := range plasticMaterials {
		m := mustModel(t, material.Constants)
		for _, bad := range []float64{math.NaN(), math.Inf(1), 1e300} {
			p := Points{Next: make([]float64, 2*m.StateSize()), Old: make([]float64, 2*m.StateSize()), Strains: []Tensor{{0.01}, {3: bad}}, StatesOnly: true}
			if _, err := m.Flow(&p, 0b11); err == nil {
				t.Errorf("%s flowed at a shear of %g", material.name, bad)
			}
		}
	}
}

func BenchmarkFlow(b *testing.B) {
	for _, material := range plasticMaterials {
		b.Run(material.name, func(b *testing.B) {
			m := mustModel(b, material.Constants)
			states := lanes.Count * m.StateSize()
			p := Points{Next: make([]float64, states), Old: make([]float64, states), Tangents: make([]Tangent, lanes.Count)}
			for point := range lanes.Count {
				p.Strains = append(p.Strains, Tensor{0.004, -0.002, -0.002, 0.001 * float64(point)})
			}
			for b.Loop() {
				if yielded, err := m.Flow(&p, 0b1111); yielded != 0b1111 {
					b.Fatalf("points %b yielded (error %v)", yielded, err)
				}
			}
		})
	}
}
