package dissect

import (
	"math"
	"slices"
)

// refiner improves a cut by the method of Fiduccia and Mattheyses: move the
// most promising vertex even at a loss, then go back to the best cut seen.
// It keeps its buffers from one graph to the next.
type refiner struct {
	g       *graph
	side    []uint8
	gain    []int32 // by how much the cut falls if the vertex changes sides
	locked  []bool
	queues  [2]queue
	moves   []int32
	weights [2]int64
	cut     int64
}

// cost prefers a short cut to a balanced one, but not at any price.
func (r *refiner) cost() float64 {
	if r.weights[0] == 0 || r.weights[1] == 0 {
		return math.Inf(1)
	}
	total := float64(r.weights[0] + r.weights[1])
	balance := 4 * float64(r.weights[0]) * float64(r.weights[1]) / (total * total)
	return (float64(r.cut) + wholeNode/2) / balance
}

// improve changes side in place and returns the cost of the final cut.
func (r *refiner) improve(g *graph, side []uint8) float64 {
	r.g, r.side = g, side
	r.gain = slices.Grow(r.gain[:0], len(side))[:len(side)]
	r.locked = slices.Grow(r.locked[:0], len(side))[:len(side)]
	const passes = 6
	for range passes {
		if !r.pass() {
			break
		}
	}
	return r.cost()
}

// measure finds the cut and the gains, and queues the vertices along the cut.
func (r *refiner) measure() {
	r.weights, r.cut = [2]int64{}, 0
	r.queues[0].reset()
	r.queues[1].reset()
	clear(r.locked)
	for v, s := range r.side {
		var across, within int32
		for _, e := range r.g.around(int32(v)) {
			if r.side[e.to] == s {
				within += e.weight
			} else {
				across += e.weight
			}
		}
		r.gain[v] = across - within
		r.weights[s] += int64(r.g.weights[v])
		r.cut += int64(across) * int64(s)
		if across > 0 {
			r.queues[s].push(int32(v), r.gain[v])
		}
	}
}

// pass reports whether it found a better cut.
func (r *refiner) pass() bool {
	r.measure()
	// Straightening a cut takes a whole row of moves that gain nothing.
	patience := 2 + min(len(r.side)/4, len(r.queues[0].entries))
	r.moves = r.moves[:0]
	bestCost, bestMoves, bestCut, bestWeights := r.cost(), 0, r.cut, r.weights
	for len(r.moves) < bestMoves+patience {
		v, ok := r.next()
		if !ok {
			break
		}
		r.move(v)
		if cost := r.cost(); cost < bestCost {
			bestCost, bestMoves, bestCut, bestWeights = cost, len(r.moves), r.cut, r.weights
		}
	}
	for _, v := range r.moves[bestMoves:] {
		r.side[v] ^= 1
	}
	r.cut, r.weights = bestCut, bestWeights
	return bestMoves > 0
}

// next picks the vertex of greatest gain, from the heavier side if that is a
// tie, and never from a side that is down to a quarter of the whole.
func (r *refiner) next() (v int32, ok bool) {
	heavier := 0
	if r.weights[1] > r.weights[0] {
		heavier = 1
	}
	for _, s := range [2]int{heavier, 1 - heavier} {
		q := &r.queues[s]
		for len(q.entries) > 0 && (r.locked[q.top().vertex] || r.gain[q.top().vertex] != q.top().gain) {
			q.pop()
		}
		if len(q.entries) > 0 && 3*r.weights[s] > r.weights[1-s] && (!ok || q.top().gain > r.gain[v]) {
			v, ok = q.top().vertex, true
		}
	}
	return v, ok
}

func (r *refiner) move(v int32) {
	from := r.side[v]
	r.side[v], r.locked[v] = 1-from, true
	r.weights[from] -= int64(r.g.weights[v])
	r.weights[1-from] += int64(r.g.weights[v])
	r.cut -= int64(r.gain[v])
	r.moves = append(r.moves, v)
	for _, e := range r.g.around(v) {
		if r.locked[e.to] {
			continue
		}
		if r.side[e.to] == from {
			r.gain[e.to] += 2 * e.weight
		} else {
			r.gain[e.to] -= 2 * e.weight
		}
		r.queues[r.side[e.to]].push(e.to, r.gain[e.to])
	}
}
