package fem

import (
	"unsafe"

	"github.com/tipfield/tipfield/internal/fault"
	"github.com/tipfield/tipfield/internal/memory"
	"github.com/tipfield/tipfield/mesh"
)

// budgetMemory refuses a model that cannot fit, and lets the factor use a part
// of what is left to save work.
func (s *Solver) budgetMemory(limit int64) error {
	if limit == 0 {
		limit = memory.Limit()
	}
	const wordsPerUnknown, wordsPerTerm = 130, 3 // the mesh, vectors and index lists
	words := wordsPerUnknown * len(s.dofs)
	for i := range s.solids {
		e := &s.solids[i]
		if words += e.Rule.Words() + wordsPerTerm*len(e.terms); e.material.yields() && e.Rule.Shape == mesh.Hex8 {
			words += int(unsafe.Sizeof(brickSketch{})) / 8
		}
	}
	if s.work.Bytes = s.policy.Budget(limit, 8*int64(words), !finite(s.yieldStress) && len(s.model.Contacts) == 0); s.work.Bytes > limit {
		return fault.New("the model's %d unknowns need about %.3g GB of memory, and there is %.3g GB",
			len(s.dofs), float64(s.work.Bytes)/1e9, float64(limit)/1e9).Fix("use a coarser mesh or more symmetry, or a larger machine")
	}
	return nil
}
