package fem

import (
	"github.com/tipfield/tipfield/fem/internal/dense"
	"github.com/tipfield/tipfield/fem/internal/policy"
)

// part is what an element and a contact have in common. The solver numbers
// them together, the contacts last.
type part struct {
	coupling
	*policy.Part
	// pseudoForce is the part's q: its share of A·u less its true internal forces.
	// change is what the last computation added to it.
	pseudoForce, change []float64
	// matrix is the part's share of A, or nil if it is elastic and not kept.
	matrix []float64
	// image is its share of the witness's A·w, and counted what that sum holds of it.
	image, counted []float64

	changed bool // change has yet to be added to the solver's sums
}

// setPseudoForce stores what has been written into change as the new pseudo-force, and
// leaves the difference from the old one there.
func (p *part) setPseudoForce() {
	for i, value := range p.change {
		p.change[i], p.pseudoForce[i] = value-p.pseudoForce[i], value
	}
	p.changed = true
}

// measureDrift follows a change of the pseudo-force.
func (p *part) measureDrift(areas []float64) {
	if !p.changed {
		return
	}
	drift := 0.0
	for row, unknown := range p.unknowns {
		stress := p.change[row] / areas[unknown]
		drift += stress * stress
	}
	p.Drift = drift
}

func (p *part) allocatePseudoForce() {
	if p.pseudoForce == nil {
		both := make([]float64, 2*len(p.unknowns))
		p.pseudoForce, p.change = both[:len(p.unknowns)], both[len(p.unknowns):]
	}
}

func (p *part) matrixLength() int { return dense.Packed(dense.Panels(len(p.unknowns))) }
