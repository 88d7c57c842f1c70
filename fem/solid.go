package fem

import (
	"math"
	"math/bits"
	"sync"

	"github.com/tipfield/tipfield/fem/internal/element"
	"github.com/tipfield/tipfield/internal/parallel"
	"github.com/tipfield/tipfield/materials"
	"github.com/tipfield/tipfield/mesh"
	"gonum.org/v1/gonum/floats"
)

// solid is an element with its material.
type solid struct {
	*part
	element.Geometry
	material *material
	history  *history // nil until the element first reaches its yield surface
	sketch   sketch   // or nil; an exact element keeps its domains in it, and is screened by its exact side

	// stabiliser, unless nil, is a constant part of its share of A that holds its hourglass modes.
	stabiliser []float64
	control    *element.Hourglass // what the stabiliser of a Uniform element stands for
	// exact, unless nil, takes over screen, evaluate, adopt, relax and stiffness. Even without
	// a yield surface such an element must be screened, since it is linear only within a bound.
	exact *exact
}

// history is the plastic side of an element. Sets of points are bit masks.
type history struct {
	committed, trial []float64 // the material's states, point after point
	domains          []domain  // of the committed states
	strains          []materials.Tensor
	tangents         []materials.Tangent // of the last evaluation, where flowing
	moduli           []element.Modulus   // in A, where soft
	operator         *element.Operator   // or nil

	// narrowest is the least radius that a domain has had, over the virgin one.
	narrowest float64

	flowing uint32 // in the last evaluation
	soft    uint32 // in A with a modulus other than the elastic one

	// statesOnly is set if the last evaluation has left out the tangents.
	statesOnly bool
	// unsettled is set while the pseudo-force is not that of the committed plastic
	// strain alone.
	unsettled bool
}

// workspace holds the values at one element's nodes and points.
type workspace struct {
	nodal       [mesh.MaxNodes][3]float64
	tensors     [element.MaxPoints]materials.Tensor
	forces      element.Forces
	points      materials.Points
	moduli      [element.MaxPoints]*element.Modulus
	deformation *element.Deformation // made when an exact element first needs it
}

func (e *solid) startHistory() {
	points := len(e.Volumes)
	states := make([]float64, 2*points*e.material.stateSize)
	e.history = &history{
		committed: states[:len(states)/2], trial: states[len(states)/2:],
		domains: make([]domain, points), strains: make([]materials.Tensor, points),
		tangents: make([]materials.Tangent, points), narrowest: 1,
	}
	for p := range points {
		e.history.domains[p] = e.material.virgin
	}
	e.allocatePseudoForce()
}

func (e *solid) state(states []float64, point int) []float64 {
	size := e.material.stateSize
	return states[point*size : (point+1)*size]
}

func (e *solid) displace(w *workspace, u []float64) [][3]float64 {
	nodal := w.nodal[:e.Rule.Nodes()]
	e.gather(nodal, u)
	return nodal
}

// screen sets the yield ratio that the displacements give, and returns the points
// that they take outside the yield surface.
func (e *solid) screen(w *workspace, u []float64) (outside uint32) {
	if e.exact != nil {
		e.screenExactly(w, u)
		return 0
	}
	m := e.material
	if e.history == nil {
		// Most elements are in this case, so it has a quicker way.
		if e.YieldRatio = math.Sqrt(e.LargestDistortion(e.displace(w, u), m.contraction) * m.virgin.scale); e.YieldRatio <= 1 {
			return 0
		}
	}
	e.Distortions(w.tensors[:], e.displace(w, u))
	return e.judge(w)
}

// judge sets the yield ratio of the strains in w, and returns the points outside the yield surface.
func (e *solid) judge(w *workspace) (outside uint32) {
	largest := 0.0
	for p := range e.Volumes {
		d := &e.material.virgin
		if e.history != nil {
			d = &e.history.domains[p]
		}
		ratio := d.squaredRatio(&w.tensors[p], e.material.contraction)
		if ratio > largest { // unlike max, this passes over the NaN of a point that is inside out
			largest = ratio
		}
		if ratio > 1 {
			outside |= 1 << p
		}
	}
	e.YieldRatio = math.Sqrt(largest)
	return outside
}

// evaluate finds the trial states and the pseudo-force at the displacements. Tangents that
// are seldom wanted are left for adopt to find.
func (e *solid) evaluate(w *workspace, u []float64, seldom bool) error {
	if e.exact != nil {
		return e.evaluateExactly(w, u)
	}
	settled := e.history == nil || !e.history.unsettled
	if settled && e.sketch != nil {
		if e.YieldRatio, _ = e.sketch.yieldRatio(u); e.YieldRatio < sketchy {
			return nil
		}
	}
	outside := e.screen(w, u)
	if outside == 0 && settled {
		return nil
	}
	if e.history == nil {
		e.startHistory()
	}
	h := e.history
	copy(h.strains, w.tensors[:])
	e.Complete(h.strains)
	h.statesOnly = seldom
	if err := e.flow(w, h.strains, outside); err != nil {
		return err
	}
	e.findPseudoForce(w)
	return nil
}

// flow finds the trial states and the tangents of the points that lie outside their yield surfaces.
func (e *solid) flow(w *workspace, strains []materials.Tensor, outside uint32) (err error) {
	h := e.history
	if h.flowing = 0; outside != 0 {
		w.points = materials.Points{Next: h.trial, Old: h.committed, Strains: strains, Tangents: h.tangents, PlaneStress: e.material.planeStress, StatesOnly: h.statesOnly}
		h.flowing, err = e.material.Flow(&w.points, outside)
	}
	return err
}

// findPseudoForce integrates D·ε − σ, where D is the modulus in A and σ = C·(ε − εp).
func (e *solid) findPseudoForce(w *workspace) {
	h, components := e.history, e.Rule.Components()
	for p := range e.Volumes {
		states := h.committed
		if h.flowing&(1<<p) != 0 {
			states = h.trial
		}
		plastic, out := plasticStrain(e.state(states, p)), &w.tensors[p]
		if h.soft&(1<<p) == 0 {
			e.material.setStress(out, plastic, &noStrain)
			continue
		}
		var stress materials.Tensor
		e.material.setStress(&stress, &h.strains[p], plastic)
		h.moduli[p].Apply(out, &h.strains[p], components)
		for i := range out {
			out[i] -= stress[i]
		}
	}
	e.InternalForces(&w.forces, w.tensors[:])
	e.reduce(e.change, &w.forces)
	e.setPseudoForce()
	h.unsettled, e.Inelastic = h.flowing|h.soft != 0, int32(bits.OnesCount32(h.flowing|h.soft))
}

// inelastic reports whether the element flows, or is in A as if it did.
func (e *solid) inelastic() bool { return e.Inelastic > 0 }

// adopt puts the last tangents into the element's share of A, moved the given
// share of the way to the elastic one.
func (e *solid) adopt(w *workspace, stiffening float64) {
	if e.exact != nil {
		e.adoptExactly(w, stiffening)
		return
	}
	h := e.history
	if h.statesOnly {
		h.statesOnly = false
		_ = e.flow(w, h.strains, h.flowing) // it has just succeeded
	}
	if h.soft = h.flowing; h.soft != 0 && h.moduli == nil {
		h.moduli, h.operator = make([]element.Modulus, len(e.Volumes)), e.NewOperator(len(e.unknowns), e.terms)
	}
	for rest := h.soft; rest != 0; rest &= rest - 1 {
		p := bits.TrailingZeros32(rest)
		h.moduli[p].Set(&h.tangents[p], e.Rule.Components(), stiffening, &e.material.elastic)
	}
	e.findPseudoForce(w)
	e.keepMatrix(w)
}

// keepMatrix computes the element's share of A and holds on to it.
func (e *solid) keepMatrix(w *workspace) {
	if e.matrix == nil {
		e.matrix = make([]float64, e.matrixLength())
	}
	e.stiffness(e.matrix, &w.moduli)
}

func (e *solid) stiffness(dst []float64, moduli *[element.MaxPoints]*element.Modulus) {
	for p := range e.Volumes {
		moduli[p] = &e.material.elastic
		if e.exact == nil && e.history != nil && e.history.soft&(1<<p) != 0 {
			moduli[p] = &e.history.moduli[p]
		}
	}
	switch {
	case e.exact.anchored():
		copy(dst, e.exact.stiffness)
	case e.history != nil && e.history.operator != nil:
		e.history.operator.Stiffness(dst, moduli[:])
	default:
		e.Stiffness(dst, len(e.unknowns), e.terms, moduli[:])
	}
	if e.stabiliser != nil {
		floats.Add(dst, e.stabiliser)
	}
}

// commit accepts the trial states, and reports whether the element flowed.
func (e *solid) commit() bool {
	if x := e.exact; x != nil && x.moved {
		if x.moved = false; x.hasty {
			e.YieldRatio = max(e.YieldRatio, watchSoon)
		}
	}
	h := e.history
	if h == nil || h.flowing == 0 {
		return false
	}
	for rest := h.flowing; rest != 0; rest &= rest - 1 {
		p := bits.TrailingZeros32(rest)
		copy(e.state(h.committed, p), e.state(h.trial, p))
		e.findDomain(p)
	}
	h.flowing, h.unsettled = 0, h.soft != 0
	e.Yielded, e.YieldRatio, e.Inelastic = true, 1, int32(bits.OnesCount32(h.soft))
	return true
}

func (e *solid) findDomain(point int) {
	h := e.history
	d := &h.domains[point]
	d.set(e.material, e.state(h.committed, point))
	h.narrowest = min(h.narrowest, math.Sqrt(e.material.virgin.scale/d.scale))
	if e.sketch != nil {
		e.sketch.setDomain(point, d, h.narrowest)
	}
}

// relax drops the trial states and makes the element elastic in A. It reports
// whether that changed A.
func (e *solid) relax(w *workspace) bool {
	if e.exact != nil {
		return e.relaxExactly(w)
	}
	h := e.history
	if h == nil || !h.unsettled {
		return false
	}
	wasSoft := h.soft != 0
	h.flowing, h.soft = 0, 0
	e.findPseudoForce(w)
	if wasSoft {
		e.keepMatrix(w)
	}
	return wasSoft
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// inChunks calls body for each i in [0, n), on all threads if there are more
// than chunk of them.
func inChunks(n, chunk int, body func(w *workspace, i int)) {
	const enoughPieces = 32
	parallel.Chunks(n, max(chunk, n/enoughPieces), func(lo, hi int) {
		w, _ := workspaces.Get().(*workspace)
		for i := lo; i < hi; i++ {
			body(w, i)
		}
		workspaces.Put(w)
	})
}
