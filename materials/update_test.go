package materials

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tipfield/tipfield/materials/internal/lanes"
)

type namedConstants struct {
	name string
	Constants
}

func steel(iso Isotropic, back ...BackStress) Constants {
	return Constants{Young: 200000, Poisson: 0.3, Isotropic: &iso, Kinematic: back}
}

// jaggedTable has 1,000 points whose slopes jump between hardening and softening.
func jaggedTable() []TablePoint {
	points := make([]TablePoint, 1000)
	for i := range points {
		points[i] = TablePoint{Stress: 300 + 0.2*float64(i) + 3*float64(i%2), PlasticStrain: 1e-4 * float64(i)}
	}
	return points
}

var chaboche = steel(Isotropic{Law: Voce, Yield: 250, Q: 90, B: 10}, BackStress{20000, 160}, BackStress{1800, 4})

var plasticMaterials = []namedConstants{
	{"perfect", steel(Isotropic{Law: Voce, Yield: 300})},
	{"linear-kinematic", steel(Isotropic{Law: Voce, Yield: 300}, BackStress{5000, 0})},
	{"voce-two-back", chaboche},
	{"softening", steel(Isotropic{Law: Voce, Yield: 400, Q: -200, B: 400}, BackStress{30000, 200})},
	{"stiff-back", steel(Isotropic{Law: Voce, Yield: 20}, BackStress{5e6, 2e4}, BackStress{2e5, 900}, BackStress{2e4, 90}, BackStress{900, 1e-7})},
	{"many-back", steel(Isotropic{Law: Voce, Yield: 200}, slices.Repeat([]BackStress{{4000, 300}, {500, 20}}, 5)...)},
	{"swift", steel(Isotropic{Law: Swift, Yield: 288.96, C: 389, N: 0.056}, BackStress{15523, 138.8})},
	{"ramberg-osgood", steel(Isotropic{Law: RambergOsgood, K: 1170, N: 4.2})},
	{"table", steel(Isotropic{Law: Table, Points: jaggedTable()})},
}

func mustModel(tb testing.TB, c Constants) *Model {
	tb.Helper()
	m, err := New(c)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

type updater func(m *Model, next, old []float64, strain, stress *Tensor, tangent *Tangent) (bool, error)

var stressStates = []struct {
	name   string
	update updater
	free   []int // the strains that the caller sets
}{
	{"solid", (*Model).Update, []int{0, 1, 2, 3, 4, 5}},
	{"plane-stress", (*Model).UpdatePlaneStress, []int{0, 1, 3}},
}

// pathStep is one step of a random path, with what the update made of it.
type pathStep struct {
	model          *Model
	update         updater
	free           []int
	old, next      []float64
	strain, stress Tensor
	tangent        Tangent
	yielded        bool
}

// onRandomPaths checks every material on seeded paths that turn at each step,
// with steps from a hundredth of the yield strain to over a hundred times it.
func onRandomPaths(t *testing.T, check func(*pathStep) error) {
	t.Helper()
	for _, material := range plasticMaterials {
		for _, state := range stressStates {
			t.Run(material.name+"/"+state.name, func(t *testing.T) {
				m, plasticSteps := mustModel(t, material.Constants), 0
				for seed := range uint64(40) {
					random := rand.New(rand.NewPCG(seed, 1))
					s := pathStep{model: m, update: state.update, free: state.free, next: make([]float64, m.StateSize())}
					for i := range 30 {
						size := m.yield / m.young * math.Pow(10, 4*random.Float64()-2)
						for _, j := range s.free {
							s.strain[j] += size * random.NormFloat64()
						}
						s.old = slices.Clone(s.next)
						var err error
						if s.yielded, err = s.update(m, s.next, s.old, &s.strain, &s.stress, &s.tangent); err == nil {
							err = check(&s)
						}
						if err != nil {
							t.Fatalf("seed %d, step %d: %v", seed, i, err)
						}
						if s.yielded {
							plasticSteps++
						}
					}
				}
				if plasticSteps < 300 {
					t.Errorf("only %d steps yielded", plasticSteps)
				}
			})
		}
	}
}

func TestStressStaysOnOrInsideTheYieldSurface(t *testing.T) {
	onRandomPaths(t, func(s *pathStep) error {
		relative := s.stress
		var back Tensor
		axial, rest := s.model.totalBackStress(s.next)
		back.compose(0, axial, rest)
		for i := range back {
			relative[i] -= back[i]
		}
		yield, _, _ := s.model.curve.at(s.next[lanes.AccumulatedAt])
		if excess := relative.Mises()/yield - 1; excess > 1e-8 || s.yielded && excess < -1e-8 {
			return fmt.Errorf("the stress is off the surface by %g of its radius", excess)
		}
		return nil
	})
}

func TestPlasticStrainIsTracelessAndAccumulates(t *testing.T) {
	onRandomPaths(t, func(s *pathStep) error {
		if trace := s.next[0] + s.next[1] + s.next[2]; math.Abs(trace) > 1e-14 {
			return fmt.Errorf("the plastic strain has the trace %g", trace)
		}
		squared := 0.0
		for i := range 6 {
			squared += (s.next[i] - s.old[i]) * (s.next[i] - s.old[i])
		}
		if got, want := s.next[6]-s.old[6], math.Sqrt(squared*2/3); got < 0 || math.Abs(got-want) > 1e-10 {
			return fmt.Errorf("the accumulated plastic strain rose by %g, want %g", got, want)
		}
		return nil
	})
}

func TestStressObeysHookesLaw(t *testing.T) {
	onRandomPaths(t, func(s *pathStep) error {
		young, poisson := s.model.Young(), s.model.Poisson()
		for i, stress := range s.stress {
			elastic := (1 + poisson) * stress / young
			if i < 3 {
				elastic -= poisson * (s.stress[0] + s.stress[1] + s.stress[2]) / young
			}
			if got := s.strain[i] - s.next[i]; math.Abs(got-elastic) > 1e-13 {
				return fmt.Errorf("elastic strain %d is %g, want %g", i, got, elastic)
			}
		}
		return nil
	})
}

func TestTangentMatchesFiniteDifferences(t *testing.T) {
	const h = 2e-9
	onRandomPaths(t, func(s *pathStep) error {
		scratch := make([]float64, len(s.old))
		for _, j := range s.free {
			var stresses [2]Tensor
			for side := range stresses {
				strain := s.strain
				strain[j] += h * float64(2*side-1)
				if _, err := s.update(s.model, scratch, s.old, &strain, &stresses[side], nil); err != nil {
					return err
				}
			}
			for i := range 6 {
				if want := (stresses[1][i] - stresses[0][i]) / (2 * h); math.Abs(s.tangent[i][j]-want) > 1e-4*s.model.young {
					return fmt.Errorf("tangent[%d][%d] is %g, want %g", i, j, s.tangent[i][j], want)
				}
			}
		}
		return nil
	})
}

func TestReturnedPointIsElasticAtTheSameStrain(t *testing.T) {
	onRandomPaths(t, func(s *pathStep) error {
		// Update is used for both states: the thickness strain must give σ_zz = 0 in 3D.
		for _, update := range []updater{s.update, (*Model).Update} {
			var stress Tensor
			if yielded, err := update(s.model, nil, s.next, &s.strain, &stress, nil); yielded || err != nil {
				return fmt.Errorf("yielded again (error %w)", err)
			}
			for i := range stress {
				if math.Abs(stress[i]-s.stress[i]) > 1e-8 {
					return fmt.Errorf("the stress moved from %v to %v", s.stress, stress)
				}
			}
		}
		return nil
	})
}

func TestElasticDomainPredictsYielding(t *testing.T) {
	outside := func(s *pathStep, state []float64) bool {
		centre, radius := s.model.ElasticDomain(state)
		for i := range centre {
			centre[i] -= s.strain[i]
		}
		return centre.Mises()*math.Sqrt(2.0/3) > radius
	}
	onRandomPaths(t, func(s *pathStep) error {
		if outside(s, s.old) != s.yielded || outside(s, s.next) {
			return fmt.Errorf("yielded is %t, but outside is %t before and %t after", s.yielded, outside(s, s.old), outside(s, s.next))
		}
		return nil
	})
}

func TestStrainThatIsNoNumberFails(t *testing.T) {
	m := mustModel(t, chaboche)
	state := make([]float64, m.StateSize())
	for _, s := range stressStates {
		for _, bad := range []float64{math.NaN(), math.Inf(1), 1e200} {
			if _, err := s.update(m, state, state, &Tensor{bad}, new(Tensor), nil); err == nil {
				t.Errorf("%s: a strain of %g gave no error", s.name, bad)
			}
		}
	}
}

// plasticUpdate returns an update that turns the flow of a prestrained point.
func plasticUpdate(tb testing.TB, c Constants, update updater) func() {
	tb.Helper()
	m := mustModel(tb, c)
	old, next := make([]float64, m.StateSize()), make([]float64, m.StateSize())
	strain, stress, tangent := &Tensor{0.006, -0.002, -0.002, 0.001}, new(Tensor), new(Tangent)
	if _, err := update(m, old, old, strain, stress, nil); err != nil {
		tb.Fatal(err)
	}
	strain[0], strain[3] = 0.007, 0.002
	return func() {
		if yielded, err := update(m, next, old, strain, stress, tangent); !yielded {
			tb.Fatalf("the update did not yield (error %v)", err)
		}
	}
}

func TestUpdateAllocatesNothing(t *testing.T) {
	for _, material := range plasticMaterials {
		for _, state := range stressStates {
			if n := testing.AllocsPerRun(10, plasticUpdate(t, material.Constants, state.update)); n != 0 {
				t.Errorf("%s, %s: %g allocations", material.name, state.name, n)
			}
		}
	}
}

func BenchmarkPlasticUpdate(b *testing.B) {
	for _, material := range plasticMaterials {
		for _, state := range stressStates {
			b.Run(material.name+"/"+state.name, func(b *testing.B) {
				update := plasticUpdate(b, material.Constants, state.update)
				b.ReportAllocs()
				for b.Loop() {
					update()
				}
			})
		}
	}
}
