package cholesky

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tipfield/tipfield/fem/internal/dense"
	"github.com/tipfield/tipfield/internal/parallel"
)

// threadEntries is the size of factor from which a second thread pays in a
// substitution.
const threadEntries = 1 << 16

// Solve writes the whole solution into x. The factor must be up to date.
func (f *Factor) Solve(x []float64) error { return f.solve(x, true) }

// SolveWanted writes the unknowns of the wanted elements into x, and some others.
func (f *Factor) SolveWanted(x []float64) error { return f.solve(x, false) }

func (f *Factor) solve(x []float64, all bool) error {
	f.splitLoads()
	if f.forward(f.root); f.lost.Load() == nil {
		f.backward(f.root, x, all)
	}
	return f.takeLost()
}

func (f *Factor) takeLost() error {
	if err := f.lost.Swap(nil); err != nil {
		f.Spoil()
		return *err
	}
	return nil
}

// sharesWork reports whether two or more of the chosen children are large.
func (f *Factor) sharesWork(t *front, chosen func(*front) bool) bool {
	large := 0
	for _, child := range t.children {
		if child.subtreeEntries > threadEntries/2 && chosen(child) {
			large++
		}
	}
	return large >= 2 && t.subtreeEntries >= f.forking
}

func (f *Factor) forward(t *front) {
	if !t.staleLoad && !t.stalePattern {
		return
	}
	if f.headsFleeting(t) {
		if !f.recall(t) {
			return
		}
		defer f.forget(t)
	}
	if f.sharesWork(t, func(child *front) bool { return child.staleLoad }) {
		parallel.Mutual.For(len(t.children), func(i int) { f.forward(t.children[i]) })
	}
	for _, child := range t.children {
		f.forward(child)
	}
	if t.stalePattern {
		f.forwardPattern(t)
	}
	if !t.staleLoad {
		return
	}
	t.gatherLoads(t.forward, f.rest, func(child *front) []float64 { return child.forward })
	for i, unknown := range t.pivots {
		if f.held[unknown] {
			t.forward[i] = heldStiffness * f.rest[unknown]
		}
	}
	t.substituteForward(t.forward)
	t.staleLoad = false
	t.sleeper.unsettle()
}

// gatherLoads sets y to the pivots' loads, plus what the children pass on.
func (t *front) gatherLoads(y, loads []float64, of func(child *front) []float64) {
	clear(y)
	for _, child := range t.children {
		if passed := of(child); passed != nil {
			passed = passed[child.pivotRows():]
			for i, row := range child.parentRows {
				y[row] += passed[i]
			}
		}
	}
	for i, unknown := range t.pivots {
		y[i] += loads[unknown]
	}
}

// A large front is substituted a block of pivot panels at a time, so that all
// threads can work on the rectangle beside each block.
const sweepPanels = 32

func (t *front) large() bool { return len(t.factor) > 2*threadEntries }

// width is the number of real columns in the pivot panels [first, last),
// rounded up to what the kernels take.
func (t *front) width(first, last int) int {
	return min(last*dense.Rows, (len(t.pivots)+3)&^3) - first*dense.Rows
}

func (t *front) substituteForward(y []float64) {
	p, b := t.panels()
	for first := 0; first < p; first += sweepPanels {
		last := min(first+sweepPanels, p)
		if first > 0 {
			inPieces(last-first, 4, t.large(), func(lo, hi int) { t.subtractKnown(y, first+lo, first+hi, 0, first) })
		}
		for i := first; i < last; i++ {
			if i > first {
				t.subtractKnown(y, i, i+1, first, i)
			}
			own := (*[dense.Rows]float64)(y[i*dense.Rows:])
			negated := takeNegated(own)
			dense.SubtractApplied(own[:], t.tiles(i, i), negated[:])
		}
	}
	switch {
	case p == 0:
	case t.large():
		parallel.Mutual.Chunks(b, 8, func(lo, hi int) { t.subtractKnown(y, p+lo, p+hi, 0, p) })
	default:
		t.subtractKnown(y, p, p+b, 0, p)
	}
}

// takeNegated returns −v and clears v, so that a kernel that subtracts can
// replace v by a product.
func takeNegated(v *[dense.Rows]float64) (negated [dense.Rows]float64) {
	for i, value := range v {
		negated[i] = -value
	}
	*v = [dense.Rows]float64{}
	return negated
}

// subtractKnown takes from the panels [lo, hi) of the forward vector what its
// finished panels [first, last) give them.
func (t *front) subtractKnown(y []float64, lo, hi, first, last int) {
	known := y[first*dense.Rows:][:t.width(first, last)]
	for i := lo; i < hi; i++ {
		dense.SubtractApplied(y[i*dense.Rows:], t.tiles(i, first), known)
	}
}

func (f *Factor) backward(t *front, x []float64, all bool) {
	if f.headsFleeting(t) {
		if !f.recall(t) {
			return
		}
		defer f.forget(t)
	}
	f.solveFront(t, x)
	if f.sharesWork(t, func(child *front) bool { return all || child.wanted }) {
		parallel.Mutual.For(len(t.children), func(i int) {
			if child := t.children[i]; all || child.wanted {
				f.backward(child, x, all)
			}
		})
		return
	}
	for _, child := range t.children {
		if all || child.wanted {
			f.backward(child, x, all)
		}
	}
}

// shortFactor is too few entries for the kernels to get ahead of the memory themselves.
const shortFactor = 4096

// solveFront writes the pivots into x, which holds the boundary.
func (f *Factor) solveFront(t *front, x []float64) {
	copy(t.backward[:t.pivotRows()], t.forward)
	t.substituteBackward(x, f.pattern.scale)
	for i, unknown := range t.pivots {
		if x[unknown] = t.backward[i]; f.held[unknown] {
			x[unknown] = f.rest[unknown]
		}
	}
}

// substituteBackward adds a multiple of the pattern to the pivots' part of backward,
// and solves it with the boundary's values in x.
func (t *front) substituteBackward(x []float64, scale float64) {
	p, b := t.panels()
	if t.pattern != nil {
		floats.AddScaled(t.backward[:p*dense.Rows], scale, t.pattern[:p*dense.Rows])
	}
	known := t.backward[p*dense.Rows:]
	for i, unknown := range t.boundary {
		known[i] = x[unknown]
	}
	if !t.large() && dense.SubstituteBack(t.backward, t.factor, len(t.pivots)) {
		return
	}
	dense.Prefetch(t.factor[:min(len(t.factor), shortFactor)])
	t.subtractSolvedFromAll(p, p+b, p)
	for last := p; last > 0; last -= sweepPanels {
		first := max(last-sweepPanels, 0)
		for i := last - 1; i >= first; i-- {
			if i > first && len(t.factor) >= shortFactor { // the kernels look ahead, and this goes backwards
				dense.Prefetch(t.tiles(i-1, first)[:min(i-first, 4)*dense.Tile])
			}
			own := (*[dense.Rows]float64)(t.backward[i*dense.Rows:])
			negated := takeNegated(own)
			dense.SubtractTransposed(own[:], t.tiles(i, i), negated[:])
			t.subtractSolved(t.backward, i, i+1, first, i)
		}
		t.subtractSolvedFromAll(first, last, first)
	}
}

// subtractSolvedFromAll is subtractSolved for the pivot panels [0, last).
func (t *front) subtractSolvedFromAll(lo, hi, last int) {
	if !t.large() || last == 0 {
		t.subtractSolved(t.backward, lo, hi, 0, last)
		return
	}
	// Each half of the panels is one stream from memory, and has a sum of its own.
	t.spare = slices.Grow(t.spare[:0], last*dense.Rows)[:last*dense.Rows]
	sums, ends := [2][]float64{t.backward, t.spare}, [3]int{lo, (lo + hi) / 2, hi}
	parallel.Mutual.For(2, func(half int) {
		if half == 1 {
			clear(t.spare)
		}
		t.subtractSolved(sums[half], ends[half], ends[half+1], 0, last)
	})
	floats.Add(t.backward[:len(t.spare)], t.spare)
}

// subtractSolved takes from the pivot panels [first, last) of y
// what the finished panels [lo, hi) of the solution give them.
func (t *front) subtractSolved(y []float64, lo, hi, first, last int) {
	if first == last {
		return
	}
	open := y[first*dense.Rows:][:t.width(first, last)]
	for i := lo; i < hi; i++ {
		dense.SubtractTransposed(open, t.tiles(i, first), t.backward[i*dense.Rows:])
	}
}
