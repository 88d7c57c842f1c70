package fem

import (
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/tipfield/tipfield/fem/internal/dense"
	"github.com/tipfield/tipfield/fem/internal/element"
	"github.com/tipfield/tipfield/internal/fault"
	"github.com/tipfield/tipfield/materials"
)

// exact is the side of an element whose elastic forces are not simply its matrix times its
// displacements: one at finite strain, or with an initial stress.
//
// Its pseudo-force is exact at the displacements where it was last evaluated, its anchor, and
// at first that is the undeformed element. Away from there the solver takes it as linear. The
// error of that, as a strain, is about d·(m + d/2), where d is how far the displacement
// gradient has drifted and m the mismatch of its matrix. Screening reports an element whose
// error nears the bound as if it were about to yield, so that it is watched and anchored anew.
type exact struct {
	finite   bool
	bound    float64            // of the error, as a strain
	offsets  []materials.Tensor // the elastic strains of the initial stress, or nil
	follower *follower
	sketch   *finiteSketch // or nil

	// The rest is set once the element has been anchored.
	stiffness        []float64          // its share of A, without any stabiliser
	basis, gradients []element.Matrix   // at which that was computed, and at the anchor
	stresses         []materials.Tensor // at the anchor
	u, forces        []float64          // on its unknowns, at the anchor; padded to whole panels
	excess           []float64          // of those forces over its matrix times u
	before           []float64          // u at the last equilibrium's anchor, once this increment has moved that
	moved            bool
	hasty            bool    // whether it moved so far that it would be missed in the next increment
	turned, strained float64 // the parts of the mismatch: the distance from the basis, and the elastic strain
	size             float64 // of the gradients
	ratio            float64 // the yield ratio at the anchor
	drift            float64 // at the last screening
	soft             uint32  // as in a history, and never zero while A holds the stress's stiffness
	flowed           bool    // whether A holds moduli of flow
	steady           bool    // whether neither those nor a trial state went into the pseudo-force
}

var errInverted = errors.New("it has been turned inside out")

func (x *exact) anchored() bool { return x != nil && x.stiffness != nil }

// outdated reports whether a matrix computed at the anchor would let the element drift much further.
func (x *exact) outdated() bool { return x.turned*x.turned > 2*x.bound }

// prepareExact finds the elements that need it.
func (s *Solver) prepareExact() error {
	m := s.model
	if !(m.Linearity >= 0 && m.Linearity < 1) || m.InitialStresses != nil && len(m.InitialStresses) != len(s.solids) {
		return fault.New("the model has the linearity %g, and initial stresses for %d elements", m.Linearity, len(m.InitialStresses)).
			Fix("give a share from 0 to 1, and an entry for each element or none")
	}
	if !m.Finite && m.InitialStresses == nil {
		return nil
	}
	all := make([]exact, len(s.solids))
	for i := range s.solids {
		e, x := &s.solids[i], &all[i]
		if m.InitialStresses != nil && m.InitialStresses[i] != nil {
			if len(m.InitialStresses[i]) != len(e.Volumes) {
				return fault.New("element %d has initial stresses for %d points", m.Mesh.ElementLabel(i), len(m.InitialStresses[i])).Fix("give %d", len(e.Volumes))
			}
			for _, stress := range m.InitialStresses[i] {
				if m.Mesh.Dimension() == 2 && (stress[4] != 0 || stress[5] != 0) {
					return fault.New("plane element %d has an initial shear across its plane", m.Mesh.ElementLabel(i)).Fix("make its xz and yz zero")
				}
				x.offsets = append(x.offsets, e.material.elasticStrain(stress))
			}
		}
		if x.finite = m.Finite; x.finite || x.offsets != nil {
			e.exact = x
		}
		if e.material.yields() {
			x.bound = m.Linearity * e.material.InitialYield() / e.material.Young()
		} else {
			const typicalStrain = 1e-4 // stands in for that of yield where residuals are judged
			s.yieldStress = min(s.yieldStress, typicalStrain*e.material.Young())
		}
	}
	return nil
}

// elasticStrain is the strain that gives a stress. In plane stress, its zz is left to the material.
func (m *material) elasticStrain(stress materials.Tensor) (strain materials.Tensor) {
	if m.planeStress {
		stress[2] = 0
	}
	for i, value := range stress {
		if strain[i] = (1 + m.Poisson()) * value / m.Young(); i < 3 {
			strain[i] -= m.Poisson() * (stress[0] + stress[1] + stress[2]) / m.Young()
		}
	}
	if m.planeStress {
		strain[2] = 0
	}
	return strain
}

// deform leaves the element's displacements in w, and returns their gradients.
func (e *solid) deform(w *workspace, u []float64) []element.Matrix {
	if w.deformation == nil {
		w.deformation = new(element.Deformation)
	}
	e.Gradients(w.deformation.Gradients[:], e.displace(w, u))
	return w.deformation.Gradients[:len(e.Volumes)]
}

// logarithmic reports whether the element has left the theory of small strain.
func (e *solid) logarithmic() bool { return e.exact.anchored() && e.exact.finite }

// strains leaves in w the strains that the material sees, and reports false if the element is inside out.
func (e *solid) strains(w *workspace, u []float64) (sound bool) {
	if e.logarithmic() {
		e.deform(w, u)
	}
	return e.strainsOfDeformed(w, u)
}

// strainsOfDeformed is strains for a caller that has called deform, if they are logarithmic.
func (e *solid) strainsOfDeformed(w *workspace, u []float64) (sound bool) {
	if sound = true; e.logarithmic() {
		sound = e.Logarithms(w.tensors[:], w.deformation)
	} else {
		e.Distortions(w.tensors[:], e.displace(w, u))
	}
	if e.Complete(w.tensors[:]); e.exact != nil {
		for p, offset := range e.exact.offsets {
			for i, value := range offset {
				w.tensors[p][i] += value
			}
		}
	}
	return sound
}

// balance follows strains, once they have been replaced by stresses, and leaves the nodal forces in w.
func (e *solid) balance(w *workspace) {
	if e.logarithmic() {
		e.FiniteForces(&w.forces, w.deformation, w.tensors[:])
	} else {
		e.InternalForces(&w.forces, w.tensors[:])
	}
}

// finishPoint turns what the material sees at a point into what a query gives.
func (e *solid) finishPoint(point *Point, p int, w *workspace) {
	point.Material, point.MaterialStrain, point.MaterialStress = e.material.Material, point.Strain, point.Stress
	if e.exact != nil && e.exact.offsets != nil {
		offset := e.exact.offsets[p]
		offset[2] += e.material.contraction * (offset[0] + offset[1])
		for i, value := range offset {
			point.Strain[i] -= value
		}
	}
	if e.logarithmic() {
		point.Nominal, point.Swelling = e.Rule.PushForward(&w.deformation.Gradients[p], &point.Stress, &point.Strain, &point.PlasticStrain)
	} else {
		point.Nominal, point.Swelling = element.Expand(&point.Stress), 1
	}
}

// The yield ratios that have an element watched from the next increment on, and at once.
const watchSoon, watchNow = 0.999, 1.01

// soon is the share of its bound from which an element is watched. Twice the drift would reach the bound.
const soon = 0.25

func (e *solid) screenExactly(w *workspace, u []float64) {
	x, sound := e.exact, true
	ratio, drift, trusted := x.sketch.measure(u, x.anchored())
	switch {
	case trusted:
		e.YieldRatio = ratio
	case e.logarithmic():
		sound = e.strains(w, u)
		e.judge(w)
		drift = e.Distance(w.deformation.Gradients[:], x.gradients)
	case x.offsets != nil:
		e.strains(w, u)
		e.judge(w)
		sound = x.anchored()
	default:
		drift = e.LargestGradient(e.displace(w, u))
		e.YieldRatio = math.Sqrt(e.LargestDistortion(w.nodal[:e.Rule.Nodes()], e.material.contraction) * e.material.virgin.scale)
	}
	x.drift = drift
	switch off := x.error(drift); {
	case !(off <= x.bound) || !sound || x.follower != nil:
		e.YieldRatio = max(e.YieldRatio, watchNow)
	case off > soon*x.bound:
		e.YieldRatio = max(e.YieldRatio, watchSoon)
	}
}

// reserveDrift lowers least to how much further a calm element may drift. It returns what is then left
// of its reserve of strain, since the logarithmic strain does not change quite as the small one does.
func (e *solid) reserveDrift(reserve float64, least *float64) (left float64) {
	x := e.exact
	mismatch := x.turned + x.strained
	further := math.Sqrt(mismatch*mismatch+2*soon*x.bound) - mismatch - x.drift
	size := x.size + x.drift + further
	if !(further > 0 && size < 1) {
		return 0
	}
	if x.anchored() {
		cost := (steepness(size) - 1) * e.material.ratioPerStrain()
		further = min(further, reserve/2/cost)
		reserve -= cost * further
	}
	*least = min(*least, further)
	return reserve
}

// steepness bounds the change of the logarithmic strain over that of a displacement gradient whose size stays below 1.
func steepness(size float64) float64 { return (1 + size) / ((1 - size) * (1 - size)) }

func (e *solid) evaluateExactly(w *workspace, u []float64) error {
	x := e.exact
	if !x.anchored() {
		if e.screenExactly(w, u); e.YieldRatio <= 1 {
			return nil
		}
		e.startExact(w)
	}
	if x.steady {
		if ratio, drift, trusted := x.sketch.measure(u, true); trusted && x.nearAnchor(drift) {
			e.YieldRatio, e.Drift = ratio, 0
			return nil
		}
	}
	drift := 0.0
	if x.finite {
		if gradients := e.deform(w, u); x.steady || !x.moved { // nothing else asks for it
			drift = e.Distance(gradients, x.gradients)
		}
	}
	near := x.nearAnchor(drift)
	if near && e.surelyElastic(drift) {
		e.YieldRatio, e.Drift = x.ratio, 0
		return nil
	}
	if !e.strainsOfDeformed(w, u) {
		return errInverted
	}
	outside := e.judge(w)
	if outside == 0 && near {
		e.Drift = 0
		return nil
	}
	x.ratio = e.YieldRatio
	if !x.moved {
		x.moved, x.hasty = true, x.error(drift) > soon*x.bound
		copy(x.before, x.u)
	}
	if outside != 0 && e.history == nil {
		e.startHistory()
	}
	if e.history != nil {
		if err := e.flow(w, w.tensors[:], outside); err != nil {
			return err
		}
	}
	e.anchor(w, u)
	return nil
}

// nearAnchor reports whether a new anchor would gain an element nothing, if it is
// elastic after a drift. That is usual after an increment's first iteration.
func (x *exact) nearAnchor(drift float64) bool {
	const negligible = 1.0 / 16
	return x.finite && x.steady && x.follower == nil && x.error(drift) < negligible*x.bound
}

// surelyElastic reports whether a drift has changed the anchor's yield ratio too little to matter.
func (e *solid) surelyElastic(drift float64) bool {
	const little = 0.01
	size, rise := e.exact.size+drift, drift*e.material.ratioPerStrain()
	if e.history != nil {
		rise /= e.history.narrowest
	}
	return size < 1 && steepness(size)*rise < min(little, 1-e.exact.ratio)
}

// error is that of taking the element as linear over a drift from its anchor, as a strain.
func (x *exact) error(drift float64) float64 { return drift * (x.turned + x.strained + drift/2) }

func (e *solid) startExact(w *workspace) {
	x, points, rows := e.exact, len(e.Volumes), dense.Panels(len(e.unknowns))*dense.Rows
	values, gradients := make([]float64, e.matrixLength()+4*rows), make([]element.Matrix, 2*points)
	x.u, x.forces, x.excess, x.before, x.stiffness = values[:rows], values[rows:2*rows], values[2*rows:3*rows], values[3*rows:4*rows], values[4*rows:]
	x.basis, x.gradients, x.stresses = gradients[:points], gradients[points:], make([]materials.Tensor, points)
	e.allocatePseudoForce()
	e.linearise(w, false)
}

// anchor makes the pseudo-force exact for the strains in w, with the trial states where they flow.
func (e *solid) anchor(w *workspace, u []float64) {
	x, h := e.exact, e.history
	largest := 0.0
	for p := range e.Volumes {
		stress, plastic := &w.tensors[p], &noStrain
		if h != nil {
			states := h.committed
			if h.flowing&(1<<p) != 0 {
				states = h.trial
			}
			plastic = plasticStrain(e.state(states, p))
		}
		e.material.setStress(stress, stress, plastic)
		largest = max(largest, stress[0]*stress[0]+stress[1]*stress[1]+stress[2]*stress[2]+stress[3]*stress[3]+stress[4]*stress[4]+stress[5]*stress[5])
	}
	if e.balance(w); x.follower != nil {
		e.subtractFollowers(w)
	}
	copy(x.stresses, w.tensors[:])
	e.reduce(x.forces, &w.forces)
	for row, unknown := range e.unknowns {
		x.u[row] = u[unknown]
	}
	if x.finite {
		if copy(x.gradients, w.deformation.Gradients[:]); x.sketch != nil {
			x.sketch.setAnchor(x.gradients)
		}
		x.size = e.Distance(x.gradients, nil)
		x.turned, x.strained = e.Distance(x.gradients, x.basis), math.Sqrt(largest)/e.material.Young()
	}
	e.findExactPseudoForce()
}

func (e *solid) findExactPseudoForce() {
	x := e.exact
	copy(x.excess, x.forces)
	dense.SubtractSymmetric(x.excess, x.stiffness, x.u)
	for row := range e.change {
		e.change[row] = -x.excess[row]
	}
	e.setPseudoForce()
	inelastic := x.soft
	x.steady = !x.flowed && (e.history == nil || e.history.flowing == 0)
	if h := e.history; h != nil {
		h.soft, inelastic = x.soft, inelastic|h.flowing
	}
	if x.outdated() || x.follower != nil {
		inelastic |= 1
	}
	e.Inelastic = int32(bits.OnesCount32(inelastic))
}

// linearise computes the element's matrix at its anchor: the elastic one, or with the history's
// moduli where it flows and the stiffness of its stresses.
func (e *solid) linearise(w *workspace, tangent bool) {
	x := e.exact
	for p := range e.Volumes {
		if w.moduli[p] = &e.material.elastic; tangent && e.history != nil && e.history.flowing&(1<<p) != 0 {
			w.moduli[p] = &e.history.moduli[p]
		}
	}
	copy(x.basis, x.gradients)
	switch x.turned = 0; {
	case len(e.unknowns) == 0:
	case x.finite && tangent:
		e.FiniteStiffness(x.stiffness, len(e.unknowns), e.terms, w.moduli[:], x.basis, x.stresses)
	case slices.ContainsFunc(x.basis, func(m element.Matrix) bool { return m != element.Matrix{} }):
		e.FiniteStiffness(x.stiffness, len(e.unknowns), e.terms, w.moduli[:], x.basis, nil)
	default:
		e.Stiffness(x.stiffness, len(e.unknowns), e.terms, w.moduli[:])
	}
}

func (e *solid) adoptExactly(w *workspace, stiffening float64) {
	x, h := e.exact, e.history
	if x.soft = 0; x.finite {
		x.soft = 1
	}
	if x.flowed = h != nil && h.flowing != 0; x.flowed {
		if x.soft = h.flowing; h.moduli == nil {
			h.moduli = make([]element.Modulus, len(e.Volumes))
		}
		for rest := h.flowing; rest != 0; rest &= rest - 1 {
			p := bits.TrailingZeros32(rest)
			h.moduli[p].Set(&h.tangents[p], e.Rule.Components(), stiffening, &e.material.elastic)
		}
	}
	e.linearise(w, stiffening < 1)
	e.findExactPseudoForce()
	e.keepMatrix(w)
}

// relaxExactly is relax for an element that is anchored at an equilibrium.
func (e *solid) relaxExactly(w *workspace) bool {
	x := e.exact
	if x.soft == 0 && !x.outdated() {
		return false
	}
	x.soft, x.flowed = 0, false
	e.linearise(w, false)
	e.findExactPseudoForce()
	e.keepMatrix(w)
	return true
}

// anchorCommitted anchors an element with its committed state.
func (e *solid) anchorCommitted(w *workspace, u []float64) {
	if e.exact.moved = false; e.Yielded {
		e.history.flowing = 0
	} else {
		e.history = nil
	}
	e.strains(w, u)
	e.exact.ratio = 1 // unknown
	e.anchor(w, u)
}

// anchorAll moves every anchor to the present equilibrium, all of which must be known.
func (s *Solver) anchorAll() {
	inChunks(len(s.solids), s.chunk(), func(w *workspace, i int) {
		if e := &s.solids[i]; e.exact.anchored() {
			e.anchorCommitted(w, s.u)
		}
	})
}

// retreatExactly takes back the anchors that a failed increment has moved. The last
// equilibrium would not do for that, since it is not known where the body slept.
func (s *Solver) retreatExactly() {
	var w workspace
	u := make([]float64, len(s.u))
	for _, i := range s.watch.Elements {
		if e := &s.solids[i]; e.exact != nil && e.exact.moved {
			for row, unknown := range e.unknowns {
				u[unknown] = e.exact.before[row]
			}
			e.anchorCommitted(&w, u)
		}
	}
}

// resetExactly finds the pseudo-force again, after it has been cleared, with the element elastic in A. It reports whether that changed A.
func (e *solid) resetExactly(w *workspace) bool {
	if !e.exact.anchored() {
		return false
	}
	changed := e.relaxExactly(w)
	if !changed {
		e.findExactPseudoForce()
	}
	return changed
}

// storeExact adds to a snapshot the matrices, which cannot be derived from the displacements.
func (s *Solver) storeExact(encode func(sections ...any)) {
	for i := range s.solids {
		if x := s.solids[i].exact; x != nil {
			if encode(x.anchored()); x.anchored() {
				encode(x.stiffness, x.basis)
			}
		}
	}
}

func (s *Solver) restoreExact(rest snapshotReader) bool {
	var w workspace
	for i := range s.solids {
		e, anchored := &s.solids[i], false
		if e.exact != nil && (!rest.decode(&anchored) || e.Yielded && !anchored) {
			return false
		}
		if anchored {
			if e.startExact(&w); !rest.decode(e.exact.stiffness, e.exact.basis) {
				return false
			}
		}
	}
	return true
}
