package cholesky

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/tipfield/tipfield/fem/internal/dense"
	"github.com/tipfield/tipfield/internal/parallel"
)

// sleeper decides whether a sweep can leave out a subtree.
type sleeper struct {
	bound
	last       swept     // at the last visit
	lastInputs []float64 // of that visit
	// tallies is the change of the tally for a unit of each input.
	tallies []float64

	// credit is the work that may go into learning.
	credit  float64
	wanting bool // whether one more mode might have spared this visit
}

const (
	// sleepRatio is the least size of a sleeping subtree, in entries for each row of its boundary.
	sleepRatio = 100
	// Learning may take these shares of the work that was wasted for want of a mode, and saved by one.
	wastedShare, savedShare = 0.1, 0.15
	// The norm of a linear map is at most probeFactor times the largest of its responses to this many
	// Gaussian vectors, with a probability of 1 − 10⁻⁴ (Halko, Martinsson and Tropp 2011, lemma 4.1).
	probes      = 4
	probeFactor = 8
)

// maySleep leaves out subtrees that are hardly dearer to solve than to bound.
func (t *front) maySleep() bool {
	return t.tier == 0 && t.subtreeEntries > sleepRatio*(len(t.boundary)+dense.Rows)
}

// unsettle forgets what the visits have shown. The modes still hold.
func (z *sleeper) unsettle() {
	if z != nil {
		z.anchors = z.anchors[:0]
	}
}

func (z *sleeper) settle(found swept) {
	z.last = found
	copy(z.lastInputs, z.now.inputs)
	if found.reserves.positive() {
		z.anchor(found.reserves)
	}
	if z.wanting {
		z.credit += wastedShare * float64(found.work)
	}
}

// doze reports whether a subtree can be left alone in this sweep, and then what the sweep would find.
func (f *Factor) doze(t *front, s *Sweep) (found swept, asleep bool) {
	n := len(t.boundary) + 1
	if t.sleeper == nil {
		t.sleeper = &sleeper{bound: newBound(n), lastInputs: make([]float64, n)}
	}
	z := t.sleeper
	inputs := z.now.inputs
	for i, unknown := range t.boundary {
		inputs[i] = s.Scales[unknown] * s.X[unknown]
	}
	if inputs[n-1] = 0; t.pattern != nil {
		inputs[n-1] = f.pattern.scale
	}
	// An element that had no reserve at the last visit must be seen to have one again.
	if z.wanting = false; t.wanted || len(z.anchors) == 0 || !z.last.reserves.positive() {
		return found, false
	}
	withinModes, left := z.least()
	pass := float64(t.subtreeEntries)
	if !left.positive() {
		if z.wanting = withinModes.positive(); z.wanting {
			f.learn(t, s, pass)
		}
		return found, false
	}
	if z.tallies == nil {
		f.findTallies(t, s)
	}
	change := floats.SubTo(z.remainder[:n], inputs[:n], z.lastInputs) // there is nothing to learn from the remainder
	found = swept{reserves: left, tally: z.last.tally + floats.Dot(z.tallies, change), work: 2 * n * z.modes}
	const mostPasses = 8
	z.credit = min(z.credit+savedShare*float64(z.last.work), mostPasses*pass)
	return found, true
}

// learn makes the remainder a mode, if the credit pays for the passes through the subtree.
func (f *Factor) learn(t *front, s *Sweep, pass float64) {
	z, price := t.sleeper, pass
	if z.modes == 0 {
		price += probes * pass
	}
	if z.credit < price {
		return
	}
	z.credit -= price
	if z.modes == 0 {
		random, probe := rand.New(rand.NewPCG(uint64(t.subtreeEntries), 1)), make([]float64, len(z.lastInputs))
		for range probes {
			for i := range probe {
				probe[i] = probeFactor * random.NormFloat64()
			}
			z.worst = z.worst.most(f.demand(t, s, probe))
		}
	}
	z.addMode(func(shape []float64) Reserves { return f.demand(t, s, shape) })
}

// demand solves a subtree for a change of its inputs.
func (f *Factor) demand(t *front, s *Sweep, inputs []float64) Reserves {
	change, _ := f.changes.Get().(*[]float64)
	if change == nil {
		change = new(make([]float64, len(f.loads)))
	}
	defer f.changes.Put(change)
	for i, unknown := range t.boundary {
		(*change)[unknown] = inputs[i] / s.Scales[unknown]
	}
	return f.respond(t, s.Monitor, *change, inputs[len(t.boundary)])
}

func (f *Factor) respond(t *front, monitor Monitor, change []float64, scale float64) (demand Reserves) {
	clear(t.backward)
	t.substituteBackward(change, scale)
	for i, unknown := range t.pivots {
		if change[unknown] = t.backward[i]; f.held[unknown] {
			change[unknown] = 0
		}
	}
	if len(t.elements) > 0 {
		demand = monitor.Demand(t.elements, change)
	}
	if f.sharesWork(t, everyFront) {
		parallel.Mutual.For(len(t.children), func(i int) { t.children[i].swept.reserves = f.respond(t.children[i], monitor, change, scale) })
	} else {
		for _, child := range t.children {
			child.swept.reserves = f.respond(child, monitor, change, scale)
		}
	}
	for _, child := range t.children {
		demand = demand.most(child.swept.reserves)
	}
	return demand
}

// findTallies substitutes the tally forward as if it were a load. The matrix is symmetric,
// so what reaches the boundary is what a unit there adds to the tally.
func (f *Factor) findTallies(t *front, s *Sweep) {
	var forward func(t *front) (ofPattern float64)
	forward = func(t *front) (ofPattern float64) {
		for _, child := range t.children {
			ofPattern += forward(child)
		}
		t.gatherLoads(t.backward, s.Tally, func(child *front) []float64 { return child.backward })
		if t.substituteForward(t.backward); t.pattern != nil {
			ofPattern += floats.Dot(t.backward[:len(t.pivots)], t.pattern[:len(t.pivots)])
		}
		return ofPattern
	}
	tallies := make([]float64, len(t.boundary)+1)
	tallies[len(t.boundary)] = forward(t)
	for i, unknown := range t.boundary {
		tallies[i] = t.backward[t.pivotRows()+i] / s.Scales[unknown]
	}
	t.sleeper.tallies = tallies
}
