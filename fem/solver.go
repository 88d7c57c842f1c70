package fem

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tipfield/tipfield/fem/internal/cholesky"
	"github.com/tipfield/tipfield/fem/internal/dissect"
	"github.com/tipfield/tipfield/fem/internal/element"
	"github.com/tipfield/tipfield/fem/internal/policy"
	"github.com/tipfield/tipfield/internal/parallel"
)

// Solver holds a model and its present equilibrium. Its queries may be called
// from several goroutines at once, but not while it computes. They take indices
// into the model's lists, and like a slice panic at one that is out of range.
type Solver struct {
	assembly
	tolerance float64
	factor    *cholesky.Factor
	policy    *policy.Policy
	watch     *policy.Watch

	// These have an entry for each unknown.
	u, converged []float64
	scales       []float64 // MPa/mm; nil until it dozes
	lastChange   []float64 // of u, in the last increment
	external     []float64 // the force, or the displacement if it is held
	pseudoForce  []float64 // q
	product      []float64 // A·u, kept up to date for the watched unknowns

	loading   loading
	restraint restraint
	hourglass hourglass
	witness   witness
	followed  []int // the elements with a pressure that follows them

	sketchOf         []sketch // each element's unless it is exact, at hand without the element
	accelerator      accelerator
	missed           atomic.Bool // by the watch, as the present sweep has found
	sleepless        bool        // for tests
	yielding         []int
	followedElements []int32 // scratch
	// linearIncrements counts the latest in a row that stayed linear.
	linearIncrements int
	work             Work
}

// Work counts what a Solver has done.
type Work struct {
	Unknowns, Increments, Iterations int
	// Bytes is the estimate of the memory that the model needs at the least.
	Bytes int64
}

// NewSolver prepares an unloaded model, which must not be changed afterwards.
// Settings may be nil.
func NewSolver(ctx context.Context, model *Model, settings *Settings) (*Solver, error) {
	if settings == nil {
		settings = &Settings{}
	}
	if err := cmp.Or(model.check(), settings.check(), ctx.Err()); err != nil {
		return nil, err
	}
	s := &Solver{assembly: assembly{model: model, yieldStress: math.Inf(1)}, tolerance: cmp.Or(settings.Tolerance, 1e-4)}
	if err := s.assignSections(); err != nil {
		return nil, err
	}
	floors, err := s.analyse()
	if err != nil {
		return nil, err
	}
	if err := s.budgetMemory(settings.MemoryLimit); err != nil {
		return nil, err
	}
	if err := s.measure(); err != nil {
		return nil, err
	}
	s.findScales(floors)
	if err := cmp.Or(s.prepareExact(), s.prepareContacts(), ctx.Err()); err != nil {
		return nil, err
	}
	s.restraint.prepare(s)
	s.witness.prepare(s)
	s.drawSketches()
	return s, nil
}

// analyse numbers the unknowns and lays out the factor, whose floors for the
// pivots are still to be filled.
func (s *Solver) analyse() (floors []float64, err error) {
	cells := make([][]int, 0, len(s.parts))
	for _, cell := range s.model.Mesh.Elements {
		cells = append(cells, cell.Nodes)
	}
	for _, contact := range s.model.Contacts {
		cells = append(cells, contact.nodes())
	}
	if s.numbering, err = s.model.number(cells); err != nil {
		return nil, err
	}
	unknowns, nodes := make([][]int32, len(cells)), make([][]int32, len(cells))
	parallel.Chunks(len(cells), 256, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			if i < len(s.solids) {
				s.parts[i].coupling = s.couple(cells[i])
				s.parts[i].findSources(len(cells[i]))
			} else {
				s.parts[i].coupling = s.coupleContact(s.model.Contacts[i-len(s.solids)])
			}
			unknowns[i], nodes[i] = s.parts[i].unknowns, make([]int32, len(cells[i]))
			for a, node := range cells[i] {
				nodes[i][a] = int32(node)
			}
		}
	})
	s.nodeStarts, s.nodeParts = dissect.Holders(nodes, len(s.model.Mesh.Nodes))
	s.work.Unknowns = len(s.dofs)
	for _, vector := range []*[]float64{
		&s.u, &s.converged, &s.lastChange, &s.external, &s.pseudoForce, &s.product, &s.stiffnesses, &s.areas, &floors,
	} {
		*vector = make([]float64, len(s.dofs))
	}
	s.factor = cholesky.New(s.tree, unknowns, floors, s.releasable()...)
	s.policy = policy.New(policyView{&s.assembly}, s.factor, s.reports, len(s.solids), unknowns, len(s.dofs))
	s.watch = &s.policy.Watch
	return floors, nil
}

// releasable lists the unknowns to eliminate last. Many would make a dense front that every refactoring has to pass.
func (s *Solver) releasable() (last []int32) {
	if count := len(s.model.Releasable); 4*count*count > len(s.dofs) {
		return nil
	}
	for _, dof := range s.model.Releasable {
		if unknowns, _ := s.row(dof); len(unknowns) == 1 {
			last = append(last, int32(unknowns[0]))
		}
	}
	return last
}

// matrices hands the parts' shares of A to the factorisation.
type matrices struct{ *Solver }

// spareMatrix is room for the matrix of an element that does not keep its own.
type spareMatrix struct {
	packed []float64
	moduli [element.MaxPoints]*element.Modulus
}

var spareMatrices = sync.Pool{New: func() any { return new(spareMatrix) }}

// Matrix computes an elastic matrix as it is needed. The policy says which are kept.
func (s matrices) Matrix(i int, use func([]float64)) {
	p := &s.parts[i]
	if p.matrix != nil || len(p.unknowns) == 0 {
		use(p.matrix)
		return
	}
	spare, _ := spareMatrices.Get().(*spareMatrix)
	defer spareMatrices.Put(spare)
	spare.packed = slices.Grow(spare.packed[:0], p.matrixLength())[:p.matrixLength()]
	s.solids[i].stiffness(spare.packed, &spare.moduli)
	if s.policy.KeepsMatrix(i) {
		p.matrix = slices.Clone(spare.packed)
	}
	if p.Altered {
		s.witness.weigh(p, spare.packed) // spares computing it again
	}
	use(spare.packed)
}
