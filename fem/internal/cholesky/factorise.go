package cholesky

import (
	"context"
	"fmt"

	"github.com/tipfield/tipfield/fem/internal/dense"
	"github.com/tipfield/tipfield/internal/parallel"
)

// Source supplies the matrices of elements, from several threads at once.
type Source interface {
	// Matrix calls use with an element's packed matrix, which is zero in the
	// rows that pad its last panel.
	Matrix(element int, use func(packed []float64))
}

// SingularError says that the matrix is not positive definite.
type SingularError struct {
	Unknown int32 // the first whose pivot was too small
}

func (e *SingularError) Error() string {
	return fmt.Sprintf("the stiffness matrix is singular at unknown %d", e.Unknown)
}

const (
	// heldStiffness on the diagonal prescribes an unknown to within rounding,
	// and leaves the structure of the factor as it is.
	heldStiffness = 1e60
	// threadFlops is the work from which a second thread pays.
	threadFlops = 4e5
)

// Factorise brings the factor up to date. After an error it can be called
// again. The source must give the same matrices until the next call.
func (f *Factor) Factorise(ctx context.Context, source Source) error {
	if f.source = source; !f.root.stale {
		return nil
	}
	return f.factorise(ctx, f.root)
}

// Weakness is the largest ratio of an unknown's floor to its pivot. Rounding
// can lift a pivot that should vanish far above its floor, so a high ratio is
// reason to look closer. The factor must be up to date.
func (f *Factor) Weakness() float64 { return f.root.weakness }

func (t *front) needed() bool { return t.stale || t.update == nil }

func (t *front) dropUpdate() {
	if t.update != nil {
		t.home.release(&t.update)
	}
}

func (f *Factor) factorise(ctx context.Context, t *front) error {
	if err := f.factoriseChildren(ctx, t); err != nil {
		return err
	}
	if t.subtreeFlops > threadFlops {
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	if t.factor == nil {
		if t.factorHome = &f.factors; f.isFleeting(t) {
			t.factorHome = &f.passingUpdates
		}
		t.factorHome.obtain(&t.factor, t.factorLength())
	}
	if t.update == nil {
		if t.home = &f.passingUpdates; t.keep {
			t.home = &f.keptUpdates
		}
		t.home.obtain(&t.update, t.updateLength())
	}
	f.assemble(t)
	t.weakness = 0
	for _, child := range t.children {
		t.weakness = max(t.weakness, child.weakness)
		if f.headsFleeting(child) {
			f.forget(child)
		}
		if !child.keep {
			child.dropUpdate()
		}
	}
	if err := f.eliminate(t); err != nil {
		return err
	}
	if t.stale {
		t.stale, t.stalePattern, t.sleeper = false, true, nil
	}
	return nil
}

func (f *Factor) factoriseChildren(ctx context.Context, t *front) error {
	large := 0
	for _, child := range t.children {
		if child.needed() && child.subtreeFlops > threadFlops {
			large++
		}
	}
	if large < 2 || t.subtreeEntries < f.forking {
		for _, child := range t.children {
			if child.needed() {
				if err := f.factorise(ctx, child); err != nil {
					return err
				}
			}
		}
		return nil
	}
	failures := make([]error, len(t.children))
	parallel.Mutual.For(len(t.children), func(i int) {
		if t.children[i].needed() {
			failures[i] = f.factorise(ctx, t.children[i])
		}
	})
	for _, err := range failures {
		if err != nil {
			return err
		}
	}
	return nil
}

// inPieces runs body on pieces of [0, n), the last piece first since that is
// the longest in a triangle, and on all threads if the job is large.
func inPieces(n, size int, large bool, body func(lo, hi int)) {
	if !large {
		body(0, n)
		return
	}
	parallel.Mutual.Chunks(n, size, func(lo, hi int) { body(n-hi, n-lo) })
}

// A block of pivot panels is eliminated at a time, so that one panel of it
// stays in the first-level cache and a strip of panels in the second.
const (
	blockPanels = 16
	stripPanels = 24
)

// eliminate factorises the assembled front, block by block.
func (f *Factor) eliminate(t *front) error {
	p, b := t.panels()
	large := t.flops() > 4*threadFlops
	for first := 0; first < p; first += blockPanels {
		last := min(first+blockPanels, p)
		for i := first; i < last; i++ {
			t.solvePanel(i, first, i)
			if err := f.invertDiagonal(t, i, first); err != nil {
				return err
			}
		}
		below := p + b - last
		inPieces(below, 6, large, func(lo, hi int) { t.solvePanels(last+lo, last+hi, first, last) })
		inPieces(below, min(3*max(below/24, 1), stripPanels), large, func(lo, hi int) {
			t.subtractBlock(last+lo, last+hi, first, last)
		})
	}
	return nil
}

// tiles returns a panel of the factor from the given tile on.
func (t *front) tiles(panel, first int) []float64 {
	return t.factor[panelStart(panel, dense.Panels(len(t.pivots)))+first*dense.Tile:]
}

// solvePanel finishes the tiles [first, last) of a panel of the factor.
func (t *front) solvePanel(panel, first, last int) {
	own := t.tiles(panel, first)
	for j := range last - first {
		tile, pivot := own[j*dense.Tile:], t.tiles(first+j, first)
		if j > 0 {
			dense.SubtractProduct(tile, own, pivot, j*dense.Rows)
		}
		dense.SetProduct(tile, tile, pivot[j*dense.Tile:], min(dense.Rows, len(t.pivots)-(first+j)*dense.Rows))
	}
}

// solvePanels is solvePanel for the panels [lo, hi), three at a time.
func (t *front) solvePanels(lo, hi, first, last int) {
	for ; lo+3 <= hi; lo += 3 {
		own := [3][]float64{t.tiles(lo, first), t.tiles(lo+1, first), t.tiles(lo+2, first)}
		for j := range last - first {
			pivot, columns := t.tiles(first+j, first), min(dense.Rows, len(t.pivots)-(first+j)*dense.Rows)
			if j > 0 {
				dense.SubtractThreeProducts(&own, j*dense.Tile, &own, pivot, j*dense.Rows)
			}
			for _, panel := range own {
				dense.SetProduct(panel[j*dense.Tile:], panel[j*dense.Tile:], pivot[j*dense.Tile:], columns)
			}
		}
	}
	for ; lo < hi; lo++ {
		t.solvePanel(lo, first, last)
	}
}

func (f *Factor) invertDiagonal(t *front, panel, first int) error {
	tile := t.tiles(panel, panel)
	if own := t.tiles(panel, first); panel > first {
		dense.SubtractProduct(tile, own, own, (panel-first)*dense.Rows)
	}
	unknowns := t.pivots[panel*dense.Rows : min((panel+1)*dense.Rows, len(t.pivots))]
	var floors [dense.Rows]float64
	for i, unknown := range unknowns {
		floors[i] = f.floors[unknown]
		if f.held[unknown] {
			tile[i*dense.Rows+i] = heldStiffness
		}
	}
	if row := dense.InvertCholesky((*[dense.Tile]float64)(tile), floors[:len(unknowns)]); row >= 0 {
		return &SingularError{Unknown: unknowns[row]}
	}
	for i := range unknowns {
		inverseRoot := tile[i*dense.Rows+i]
		if ratio := floors[i] * inverseRoot * inverseRoot; ratio > t.weakness {
			t.weakness = ratio
		}
	}
	return nil
}

// subtractBlock takes the product of the pivot tiles [first, last) from what
// lies to their right in the panels [lo, hi).
func (t *front) subtractBlock(lo, hi, first, last int) {
	p := dense.Panels(len(t.pivots))
	columns := min(last*dense.Rows, len(t.pivots)) - first*dense.Rows
	for strip := last; strip < hi; strip += stripPanels {
		var own, updates [3][]float64
		for i := max(lo, strip); i < hi; i += len(own) {
			count, end := min(len(own), hi-i), min(strip+stripPanels, hi)
			for n := range count {
				if own[n] = t.tiles(i+n, first); i+n >= p {
					updates[n] = t.update[dense.Packed(i+n-p):]
				}
			}
			for j := strip; j < min(end, i+count); j++ {
				targets, at, other := &own, (j-first)*dense.Tile, t.tiles(j, first)
				if j >= p {
					targets, at = &updates, (j-p)*dense.Tile
				}
				if j <= i && count == len(own) {
					dense.SubtractThreeProducts(targets, at, &own, other, columns)
					continue
				}
				for n := max(j-i, 0); n < count; n++ {
					dense.SubtractProduct(targets[n][at:], own[n], other, columns)
				}
			}
		}
	}
}
