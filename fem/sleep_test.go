package fem

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// dozeEarly lets a short history reach what a long one does.
func dozeEarly(t *testing.T) {
	usual := dozeAfter
	dozeAfter = 2
	t.Cleanup(func() { dozeAfter = usual })
}

// longHistory is that of cracked, with finer increments and then an overload, which
// takes the plastic zone and the contact into what has been asleep.
func longHistory(k kind, tb testing.TB, size int) (*block, []Step) {
	b, steps := cracked(k, cyclic(tb), size)
	for i := range steps {
		if steps[i].Increments *= 3; i%3 > 0 {
			steps[i].Forces = b.pressure(1, 1, -4)
		} else {
			steps[i].Forces = b.pressure(1, 1, -40)
		}
	}
	held := steps[len(steps)-1].Displacements
	for _, pressure := range []float64{-40, -4, -75, 30, -20} {
		steps = append(steps, Step{Forces: b.pressure(1, 1, pressure), Displacements: held, Increments: 12})
	}
	return b, steps
}

// sleepingShare wakes the body, and counts the unknowns that this changes.
func sleepingShare(s *Solver) (share float64) {
	before := slices.Clone(s.u)
	s.factor.WakeAll(s.u)
	for i, u := range s.u {
		if u != before[i] {
			share += 1 / float64(len(s.u))
		}
	}
	return share
}

// One solver visits every element in every increment, and the other lets them sleep, on more threads.
func TestSleepChangesNoByte(t *testing.T) {
	dozeEarly(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, size := range map[string]int{"plane stress": 24, "hex8 B-bar": 14} {
		b, steps := longHistory(kinds[name], t, size)
		if name == "plane stress" { // with a front of last unknowns
			for _, held := range steps[0].Displacements[:4] {
				b.Releasable = append(b.Releasable, held.DOF)
			}
		}
		awake, sleepy, deepest := solved(t, b.Model), solved(t, b.Model), 0.0
		awake.sleepless = true
		for i, step := range steps {
			runtime.GOMAXPROCS(1)
			run(t, awake, step)
			runtime.GOMAXPROCS(3)
			if run(t, sleepy, step); i%4 == 3 {
				deepest = max(deepest, sleepingShare(sleepy))
				checkEquilibrium(t, sleepy, step)
				m := cyclic(t)
				eachPoint(sleepy, func(p Point) { checkInsideYieldSurface(t, m, p) })
			}
			if i == 9 && !slices.Equal(awake.Snapshot(), sleepy.Snapshot()) {
				t.Fatalf("%s: the snapshots differ", name)
			}
		}
		if !slices.Equal(awake.Displacements(), sleepy.Displacements()) || awake.Work() != sleepy.Work() || deepest < 0.25 {
			t.Errorf("%s: with up to %.2f of the unknowns asleep, %+v became %+v", name, deepest, awake.Work(), sleepy.Work())
		}
	}
}

func TestRestoredSleeperEndsWithTheSameBytes(t *testing.T) {
	dozeEarly(t)
	b, steps := longHistory(kinds["plane strain"], t, 16)
	unbroken, restored := solved(t, b.Model, steps[:7]...), solved(t, b.Model)
	if err := restored.Restore(unbroken.Snapshot()); err != nil {
		t.Fatal(err)
	}
	run(t, unbroken, steps[7:]...)
	if run(t, restored, steps[7:]...); !slices.Equal(unbroken.Snapshot(), restored.Snapshot()) {
		t.Error("the restored solver ends elsewhere")
	}
}

func TestAbandonedIncrementRecoversWhatSlept(t *testing.T) {
	dozeEarly(t)
	b, steps := longHistory(kinds["plane stress"], t, 24)
	s, twin := solved(t, b.Model, steps[:9]...), solved(t, b.Model, steps[:9]...)
	if sleepingShare(twin) == 0 {
		t.Fatal("nothing sleeps")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := s.Run(ctx, steps[9]); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	for node, want := range twin.Displacements() {
		near(t, "a displacement", s.Displacement(node)[1], want[1], 1e-8)
	}
	run(t, s, steps[9])
	checkEquilibrium(t, s, steps[9])
}

// randomHistory has overloads and releases, at a ratio that the seed picks.
func randomHistory(tb testing.TB, seed uint64, k kind, size int) (*block, []Step) {
	random := rand.New(rand.NewPCG(seed, 3))
	b, base := cracked(k, cyclic(tb), size)
	peak, ratio := 30+35*random.Float64(), []float64{0.1, 0.5, -0.3}[random.IntN(3)]
	var steps []Step
	for i := range 24 {
		load, held := peak, base[3*min((i+1)/8, 2)].Displacements // a node is freed as the load falls, just after it has flowed
		if i%2 == 1 {
			load *= ratio
		} else if random.IntN(6) == 0 {
			load *= 1 + 0.4*random.Float64()
		}
		steps = append(steps, Step{Forces: b.pressure(1, 1, -load), Displacements: held, Increments: 2 + random.IntN(6)})
	}
	return b, steps
}

// Each history also has a load that is given up half-way, as one that failed would be.
func TestRandomHistoriesDependOnNeitherSleepNorResuming(t *testing.T) {
	dozeEarly(t)
	for seed := range uint64(6) {
		b, steps := randomHistory(t, seed, kinds["plane stress"], 20)
		b.Finite, b.Linearity = seed%3 == 2, 0.02
		awake, sleepy, planned := solved(t, b.Model), solved(t, b.Model), 0
		awake.sleepless = true
		for i, step := range steps {
			for _, s := range []*Solver{awake, sleepy} {
				if run(t, s, step); i == 18 {
					failIncrement(t, s, Step{Forces: b.pressure(1, 1, -90), Displacements: step.Displacements})
				}
			}
			if planned += max(step.Increments, 1); !slices.Equal(awake.policy.Calm, sleepy.policy.Calm) {
				t.Fatalf("seed %d, step %d: other parts are calm", seed, i)
			}
			if i == 12 {
				awake.Snapshot()
				stored := sleepy.Snapshot()
				if sleepy = solved(t, b.Model); sleepy.Restore(stored) != nil {
					t.Fatalf("seed %d: its own snapshot was refused", seed)
				}
			}
		}
		if !slices.Equal(awake.Displacements(), sleepy.Displacements()) || sleepy.Work().Increments != planned {
			t.Errorf("seed %d: %+v became %+v, for %d planned increments", seed, awake.Work(), sleepy.Work(), planned)
		}
	}
}

// failIncrement iterates towards a load, and then returns to the last equilibrium.
func failIncrement(t *testing.T, s *Solver, step Step) {
	t.Helper()
	if err := s.beginStep(t.Context(), &step); err != nil {
		t.Fatal(err)
	}
	s.applyLoading(1)
	if err := s.startElastically(t.Context()); err != nil {
		t.Fatal(err)
	}
	if missed, err := s.sweep(false); err != nil || !missed {
		t.Fatalf("the load changed nothing: %v", err)
	}
	_ = s.evaluate() // whether it fails does not matter
	s.abandon(0)
}
