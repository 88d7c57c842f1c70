package cholesky

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tipfield/tipfield/fem/internal/dense"
)

// bound gives the least reserves that a subtree can have, from its inputs alone: the
// unknowns on its boundary, and the multiple of the pattern.
//
// While its matrices and loads stay, the subtree's solution is linear in those inputs, and so its
// reserves are concave in them. Between two anchors, which are inputs that have been visited, they are
// thus at least the weighted mean of the anchors' own. A cycle passes close to the anchors of the one
// before, and leaves them in few directions. These are learnt as orthonormal modes, each with what it
// demands. By the triangle inequality, the way from that mean demands at most the sum over its modes,
// plus the worst for the remainder.
type bound struct {
	now     point
	anchors []point

	modes   int
	shapes  [][]float64 // panels, with a row for each mode
	demands [mostModes]Reserves
	uses    [mostModes]float64 // fading sums of the squared amplitudes
	// worst bounds the demand of any change of unit length. It is known once there are modes.
	worst Reserves
	// remainder is the part of the last way that lay outside the modes.
	remainder []float64
}

// point is a set of inputs, as amplitudes of the modes and a rest.
type point struct {
	inputs, rest []float64
	amplitudes   [mostModes]float64
	reserves     Reserves
	use          float64 // a fading count
}

const (
	mostModes   = 2 * dense.Rows
	mostAnchors = 4
	// trial is the use that a new anchor or mode starts with, so that it is not the next to go.
	trial = 10
)

func newBound(inputs int) bound {
	padded := (inputs + 3) &^ 3 // as the kernels take them
	return bound{now: newPoint(padded), remainder: make([]float64, padded)}
}

func newPoint(n int) point {
	both := make([]float64, 2*n)
	return point{inputs: both[:n], rest: both[n:]}
}

func (b *bound) split(p *point) {
	copy(p.rest, p.inputs)
	for i, panel := range b.shapes {
		amplitudes := (*[dense.Rows]float64)(p.amplitudes[i*dense.Rows:])
		clear(amplitudes[:])
		dense.SubtractApplied(amplitudes[:], panel, p.rest)
		*amplitudes = takeNegated(amplitudes)
		dense.SubtractTransposed(p.rest, panel, amplitudes[:])
	}
}

// anchor keeps the present inputs, if need be in place of those that have served least.
func (b *bound) anchor(reserves Reserves) {
	at := len(b.anchors)
	if at < mostAnchors {
		if b.anchors = slices.Grow(b.anchors, 1)[:at+1]; b.anchors[at].inputs == nil {
			b.anchors[at] = newPoint(len(b.remainder))
		}
	} else {
		at = 0
		for i := range b.anchors {
			if b.anchors[i].use < b.anchors[at].use {
				at = i
			}
		}
	}
	b.split(&b.now)
	// An endless reserve would give no number at a weight of zero.
	const ample = 1e100
	b.now.reserves, b.now.use = reserves.least(Reserves{ample, ample, ample}), trial
	b.anchors[at], b.now = b.now, b.anchors[at]
}

// chord is a weighted mean of two anchors.
type chord struct {
	from, to *point
	share    float64
	left     Reserves // there, less what the modes demand on the way to the present inputs
}

// least returns the reserves at the present inputs as far as the modes go, and their lower bound.
func (b *bound) least() (withinModes, left Reserves) {
	b.split(&b.now)
	last := &b.anchors[len(b.anchors)-1]
	best, bestScore := chord{last, last, 0, last.reserves}, math.Inf(-1)
	for i := range b.anchors {
		for j := range max(i, 1) {
			c := b.nearest(&b.anchors[i], &b.anchors[j])
			if score := c.score(); score > bestScore {
				best, bestScore = c, score
			}
		}
	}
	floats.AddScaledTo(b.remainder, b.now.rest, best.share-1, best.from.rest)
	floats.AddScaled(b.remainder, -best.share, best.to.rest)
	if b.modes == 0 {
		return best.left, Reserves{}
	}
	if left = best.left.plus(-math.Sqrt(floats.Dot(b.remainder, b.remainder)), b.worst); left.positive() {
		b.served(best)
	}
	return best.left, left
}

// score prefers the most of the first reserve, among chords that leave some of each.
func (c *chord) score() float64 {
	if c.left.positive() {
		return c.left[0]
	}
	return min(c.left[0], 0) - 1
}

// nearest finds the place between two anchors from which the modes demand about the least.
func (b *bound) nearest(from, to *point) chord {
	along, length := 0.0, math.SmallestNonzeroFloat64
	for k := range b.modes {
		weight := b.demands[k][0] * b.demands[k][0]
		step := to.amplitudes[k] - from.amplitudes[k]
		along, length = along+weight*step*(b.now.amplitudes[k]-from.amplitudes[k]), length+weight*step*step
	}
	share := 0.0
	if along > 0 {
		share = min(along/length, 1)
	}
	left := Reserves{}.plus(1-share, from.reserves).plus(share, to.reserves)
	r0, r1, r2 := left[0], left[1], left[2]
	for k := range b.modes {
		off, d := math.Abs(b.now.amplitudes[k]-from.amplitudes[k]-share*(to.amplitudes[k]-from.amplitudes[k])), &b.demands[k]
		r0, r1, r2 = r0-off*d[0], r1-off*d[1], r2-off*d[2]
	}
	return chord{from, to, share, Reserves{r0, r1, r2}}
}

// served notes the anchors and modes that have served.
func (b *bound) served(c chord) {
	const memory = 0.98
	for i := range b.anchors {
		b.anchors[i].use *= memory
	}
	c.from.use, c.to.use = c.from.use+1-c.share, c.to.use+c.share
	for k := range b.modes {
		off := b.now.amplitudes[k] - c.from.amplitudes[k] - c.share*(c.to.amplitudes[k]-c.from.amplitudes[k])
		b.uses[k] = memory*b.uses[k] + off*off
	}
}

// addMode makes the remainder a mode, if need be in place of the one that has served least.
func (b *bound) addMode(demand func(shape []float64) Reserves) {
	shape := point{inputs: b.remainder, rest: make([]float64, len(b.remainder))}
	b.split(&shape) // rounding has left a little of the modes in it
	length := floats.Norm(shape.rest, 2)
	if !(length > 0 && length < math.Inf(1)) {
		return
	}
	floats.Scale(1/length, shape.rest)
	k := b.modes
	if k == mostModes {
		k = floats.MinIdx(b.uses[:])
	} else if b.modes++; k%dense.Rows == 0 {
		b.shapes = append(b.shapes, make([]float64, dense.Rows*len(shape.rest)))
	}
	for i, value := range shape.rest {
		b.shapes[k/dense.Rows][i*dense.Rows+k%dense.Rows] = value
	}
	b.demands[k], b.uses[k] = demand(shape.rest), trial*length*length
	for i := range b.anchors {
		b.split(&b.anchors[i])
	}
}
