package cholesky

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/tipfield/tipfield/internal/parallel"
)

// Reserves are amounts of the quantities that a [Monitor] keeps within limits.
type Reserves [3]float64

func unlimited() Reserves { return Reserves{math.Inf(1), math.Inf(1), math.Inf(1)} }

func (r Reserves) least(other Reserves) Reserves {
	return Reserves{min(r[0], other[0]), min(r[1], other[1]), min(r[2], other[2])}
}

func (r Reserves) most(other Reserves) Reserves {
	return Reserves{max(r[0], other[0]), max(r[1], other[1]), max(r[2], other[2])}
}

func (r Reserves) plus(times float64, other Reserves) Reserves {
	return Reserves{r[0] + times*other[0], r[1] + times*other[1], r[2] + times*other[2]}
}

func (r Reserves) positive() bool { return r[0] > 0 && r[1] > 0 && r[2] > 0 }

// Monitor looks at elements whose unknowns have been solved, from several threads at once.
type Monitor interface {
	// Check returns the least that the elements have left, or zero if one must be seen every time.
	Check(elements []int32, x []float64) Reserves
	// Demand returns the most that a change of the solution can take from the reserves of any of the
	// elements. It is a seminorm of the change, and depends on nothing else until an element is touched.
	Demand(elements []int32, change []float64) Reserves
}

// Sweep is a substitution that shows the elements to a monitor on its way.
type Sweep struct {
	Monitor Monitor
	X       []float64
	// Known is the lowest tier whose unknowns X already holds, or Tiers.
	Known uint8
	// Tally is multiplied with the whole solution, sleeping or not. Where it changes, call [Factor.Disturb].
	Tally []float64
	// Scales, unless nil, lets subtrees of tier 0 sleep. It makes changes of the unknowns
	// compare with one another, and with a change of the followed pattern's multiple.
	Scales []float64
	// Enough, unless nil, is asked once the tiers from First on have been shown. If it
	// returns true the sweep ends there, and has neither a tally nor a solution to wake.
	Enough func() bool
	First  uint8
}

// swept is what a sweep finds in a subtree.
type swept struct {
	reserves Reserves // a lower bound
	tally    float64
	work     int // in entries of the factor
}

// Sweep solves the unknowns, but for those of subtrees that cannot have used up their
// reserves: see [Factor.WakeElement]. It returns the tally. The factor must be up to date.
func (f *Factor) Sweep(s Sweep) (tally float64, err error) {
	if f.fleeting > 0 {
		s.Scales = nil // a subtree could not be woken without its factor
	}
	f.splitLoads()
	f.forwardBelow(f.root, s.Known)
	f.sweeps++
	f.dormant.Store(s.Scales != nil)
	if f.lost.Load() == nil {
		f.root.swept = f.sweep(f.root, &s)
		tally = f.root.swept.tally
	}
	return tally, f.takeLost()
}

func (f *Factor) forwardBelow(t *front, tier uint8) {
	if t.tier < tier {
		f.forward(t)
		return
	}
	for _, child := range t.children {
		if child.staleLoad || child.stalePattern {
			f.forwardBelow(child, tier)
		}
	}
}

func (f *Factor) sweep(t *front, s *Sweep) swept {
	mayRest := s.Scales != nil && t.maySleep()
	if mayRest {
		if found, asleep := f.doze(t, s); asleep {
			return found
		}
	}
	if t.tier < s.Known {
		if f.headsFleeting(t) {
			if !f.recall(t) {
				return swept{}
			}
			defer f.forget(t)
		}
		f.solveFront(t, s.X)
	}
	t.solved = f.sweeps
	found := swept{reserves: unlimited(), work: t.factorLength() + elementEntries*len(t.elements)}
	if len(t.elements) > 0 {
		found.reserves = s.Monitor.Check(t.elements, s.X)
	}
	found.tally = t.tally(s.Tally, s.X)
	switch {
	case s.Enough != nil && t.tier >= s.First && len(t.children) > 0 && t.children[0].tier < t.tier:
		for _, child := range slices.Backward(t.children) { // the lower tiers are in the first
			if child.tier >= s.First || !s.Enough() {
				child.swept = f.sweep(child, s)
			}
		}
	case f.sharesSweep(t):
		parallel.Mutual.For(len(t.children), func(i int) {
			child := t.children[len(t.children)-1-i] // this thread keeps the upper tiers, which it has in its cache
			child.swept = f.sweep(child, s)
		})
	default:
		for _, child := range t.children {
			child.swept = f.sweep(child, s)
		}
	}
	for _, child := range t.children {
		found = swept{found.reserves.least(child.swept.reserves), found.tally + child.swept.tally, found.work + child.swept.work}
	}
	if mayRest {
		t.sleeper.settle(found)
	}
	return found
}

func (t *front) tally(weights, x []float64) (sum float64) {
	for _, unknown := range t.pivots {
		sum += weights[unknown] * x[unknown]
	}
	return sum
}

// elementEntries is the least that the monitor's look at an element costs, in entries of the factor.
const elementEntries = 64

// sharesSweep reports whether two or more children had work for a thread in the last sweep.
func (f *Factor) sharesSweep(t *front) bool {
	busy := 0
	if t.swept.work > threadEntries/2 && t.subtreeEntries >= f.forking {
		for _, child := range t.children {
			if child.swept.work > threadEntries/8 {
				busy++
			}
		}
	}
	return busy >= 2 || t.swept.work == 0 && f.sharesWork(t, everyFront)
}

func everyFront(*front) bool { return true }

// EachRestless visits the unknowns of the upper tiers, and of all elements that had no reserve in the last sweep. It visits few others.
func (f *Factor) EachRestless(visit func(unknowns []int32)) { f.root.eachRestless(visit) }

func (t *front) eachRestless(visit func(unknowns []int32)) {
	if t.tier > 0 || !t.swept.reserves.positive() {
		visit(t.pivots)
		for _, child := range t.children {
			child.eachRestless(visit)
		}
	}
}

// WakeElement completes the solution x of the last sweep at an element, to the bytes that
// the sweep would have given. It may be called from several goroutines at once, but only
// until the next change of a matrix, a support or the tiers, and the next substitution.
func (f *Factor) WakeElement(element int, x []float64) { f.wake(f.elementFronts[element], x) }

// WakeUnknown is WakeElement for one unknown.
func (f *Factor) WakeUnknown(unknown int, x []float64) { f.wake(f.pivotFronts[unknown], x) }

// WakeAll is WakeElement for every element.
func (f *Factor) WakeAll(x []float64) {
	f.root.walk(func(t *front) bool {
		f.wake(t, x)
		return f.dormant.Load()
	})
}

func (f *Factor) wake(t *front, x []float64) {
	if !f.dormant.Load() || atomic.LoadInt64(&t.solved) == f.sweeps {
		return
	}
	if t.parent != nil {
		f.wake(t.parent, x)
	}
	f.waking.Lock()
	defer f.waking.Unlock()
	if atomic.LoadInt64(&t.solved) != f.sweeps {
		f.solveFront(t, x)
		atomic.StoreInt64(&t.solved, f.sweeps)
	}
}

// Rouse says that the caller now answers for the whole solution, and makes the next sweep show every element.
func (f *Factor) Rouse() {
	f.dormant.Store(false)
	f.root.walk(func(t *front) bool {
		t.sleeper.unsettle()
		return true
	})
}

// Disturb makes the next sweep show an element, and read the tally at its unknowns anew.
func (f *Factor) Disturb(element int) {
	for t := f.elementFronts[element]; t != nil && t.tier == 0; t = t.parent {
		if t.sleeper != nil {
			t.sleeper.tallies = nil
			t.sleeper.unsettle()
		}
	}
}
