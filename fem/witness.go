package fem

import (
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/tipfield/tipfield/fem/internal/dense"
)

// errInaccurate is the failure of the witness.
var errInaccurate = errors.New("the displacements that the factorisation gives do not balance the loads")

// witness checks the true residual f + q − A·u, of which the iteration knows only what
// the right-hand side implies. Forming it would cost more than an increment does, so it
// is weighed with a random virtual displacement w, as in Freivalds's test. A·w comes from
// the parts' own matrices, and owes nothing to the factor.
type witness struct {
	weights []float64 // w, which turns a force into a stress; zero where an unknown is held
	image   []float64 // A·w
}

func (v *witness) prepare(s *Solver) {
	v.weights, v.image = make([]float64, len(s.u)), make([]float64, len(s.u))
	for i := range v.weights {
		v.weights[i] = weightOf(s, int32(i))
	}
	words := 0
	for i := range s.parts {
		words += 2 * len(s.parts[i].unknowns)
	}
	storage := make([]float64, words)
	for i := range s.parts {
		p, n := &s.parts[i], len(s.parts[i].unknowns)
		p.image, p.counted, storage = storage[:n], storage[n:2*n], storage[2*n:]
		s.policy.Alter(int32(i))
	}
}

// weightOf is at least one over the area, so that no single residual can hide.
func weightOf(s *Solver, unknown int32) float64 {
	if s.factor.Held(unknown) || s.areas[unknown] == 0 {
		return 0
	}
	var random rand.PCG
	random.Seed(uint64(unknown), 1)
	x := float64(int64(random.Uint64())) / (1 << 63)
	return (x + math.Copysign(1, x)) / s.areas[unknown]
}

// hold prescribes an unknown, or frees it.
func (s *Solver) hold(unknown int32, held bool) {
	if held == s.factor.Held(unknown) {
		return
	}
	s.factor.Hold(unknown, held)
	s.witness.weights[unknown] = weightOf(s, unknown)
	s.eachPartOf(unknown, s.policy.Alter)
}

// eachPartOf visits the parts at the nodes that an unknown moves.
func (s *assembly) eachPartOf(unknown int32, visit func(part int32)) {
	own := s.dofs[unknown]
	for _, moved := range append([]Nodal{{DOF: own}}, s.dependents[own.Index()]...) {
		for _, i := range s.partsAt(moved.Node) {
			visit(i)
		}
	}
}

// weigh sets a part's share of A·w from its matrix.
func (v *witness) weigh(p *part, packed []float64) {
	var storage [2][8 * dense.Rows]float64
	rows := dense.Panels(len(p.unknowns)) * dense.Rows
	weights, image := resized(storage[0][:0], rows), resized(storage[1][:0], rows)
	for row, unknown := range p.unknowns {
		weights[row] = -v.weights[unknown]
	}
	dense.SubtractSymmetric(image, packed, weights)
	copy(p.image, image)
	p.Altered = false
}

// count brings A·w up to date with a part's share.
func (v *witness) count(p *part) {
	for row, unknown := range p.unknowns {
		v.image[unknown] += p.image[row] - p.counted[row]
	}
	copy(p.counted, p.image)
}

// updateWitness brings A·w up to date with the parts that have been altered.
func (s *Solver) updateWitness() {
	v := &s.witness
	altered := s.policy.TakeAltered()
	inChunks(len(altered), 2*s.chunk(), func(_ *workspace, i int) {
		if p := &s.parts[altered[i]]; p.Altered {
			matrices{s}.Matrix(int(altered[i]), func(packed []float64) { v.weigh(p, packed) })
		}
	})
	for _, i := range altered {
		v.count(&s.parts[i])
		s.factor.Disturb(int(i))
	}
}

// checkResidual fails if the true residual is not the one that the iteration accepted. It is given w·A·u.
func (s *Solver) checkResidual(work float64) error {
	v := &s.witness
	defect := floats.Dot(v.weights, s.pseudoForce) - work
	for _, r := range s.loading.ramps {
		defect += v.weights[r.unknown] * s.external[r.unknown]
	}
	for _, unknown := range s.watch.Unknowns {
		defect -= v.weights[unknown] * s.residual(unknown)
	}
	if !finite(defect) {
		return errDiverged
	}
	excess := math.Abs(defect) - s.tolerance*s.typicalStress()
	if excess <= 0 {
		return nil
	}
	const rounding = 1e-10
	size := 0.0
	for i, u := range s.u {
		size += v.image[i] * u * v.image[i] * u
	}
	if excess > rounding*math.Sqrt(size) {
		return &failure{errInaccurate}
	}
	return nil
}
