package fem

import (
	"context"
	"slices"

	"github.com/tipfield/tipfield/fem/internal/policy"
	"gonum.org/v1/gonum/floats"
)

// increment finds the equilibrium at the share to of the step, from that at from.
func (s *Solver) increment(ctx context.Context, from, to float64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	s.applyLoading(to)
	s.policy.Remaining = (1 - to) / (to - from)
	s.policy.RearrangeIfDue()
	const farthest = 4 // a short increment says little about a long one
	var err error
	ratio, straight := s.continuation(to - from)
	onLine := straight && ratio <= farthest && s.linearIncrements >= 2 && !s.policy.Rearranged
	switch {
	case onLine:
		err = s.startOnLine(ctx, ratio)
	case ratio > 0:
		err = s.startByExtrapolation(ctx, ratio, min(ratio, farthest))
	default:
		s.linearIncrements = 0
		err = s.startElastically(ctx)
	}
	for ; err == nil; onLine = false {
		missed, failure := s.sweep(onLine)
		if failure != nil {
			return failure
		}
		if !missed {
			s.commit()
			return nil
		}
		err = s.iterateAfterSweep(ctx)
	}
	return err
}

// iterateAfterSweep takes up the parts that the sweep may have added to the watch.
func (s *Solver) iterateAfterSweep(ctx context.Context) error {
	for _, unknown := range s.watch.Unknowns {
		s.product[unknown] = s.factor.Load(unknown)
	}
	if err := s.evaluate(); err != nil {
		return err
	}
	return s.iterate(ctx)
}

// startElastically begins an increment that may unload what has been flowing.
func (s *Solver) startElastically(ctx context.Context) error {
	s.relax()
	err := s.factorise(ctx)
	if err == nil && s.factor.Weakness() > max(suspectWeakness, s.restraint.trustedWeakness) {
		err = s.probe(ctx) // a release may have freed a hinge
	}
	return s.explainSingular(err)
}

// startOnLine begins an increment after two in which the body was linear. Their
// displacements give those of the elastic solution without a substitution.
func (s *Solver) startOnLine(ctx context.Context, ratio float64) error {
	floats.AddScaled(s.u, ratio, s.lastChange)
	for _, r := range s.loading.ramps {
		if r.held {
			s.u[r.unknown] = s.external[r.unknown]
		}
	}
	return s.startElastically(ctx)
}

// startByExtrapolation begins an increment with the tangents at the
// displacements that the last increment points to, and solves the watched parts.
func (s *Solver) startByExtrapolation(ctx context.Context, ratio, reach float64) error {
	s.policy.Predict(ratio)
	if len(s.watch.All()) == 0 {
		return s.explainSingular(s.factorise(ctx))
	}
	for _, unknowns := range [2][]int32{s.watch.Unknowns, s.watch.Held} {
		for _, unknown := range unknowns {
			s.u[unknown] += reach * s.lastChange[unknown]
		}
	}
	s.followedElements = s.followedElements[:0]
	for _, e := range s.watch.Elements {
		if s.policy.Followed(e) {
			s.followedElements = append(s.followedElements, e)
		}
	}
	if err := s.evaluateSolids(s.followedElements); err != nil {
		return err
	}
	for _, i := range s.watch.Contacts {
		// The penalty would turn the guess's error into a wild friction force.
		if l := s.contact(i); s.policy.Followed(i) && (l.Friction == 0 || l.touch == apart) {
			s.switchContact(i, l.next(s.u, s.slack()))
		}
	}
	s.collect(s.watch.Contacts, nil)
	if _, err := s.refresh(ctx, policy.UsualOutlook, false); err != nil {
		return err
	}
	if err := s.solveWatched(s.u); err != nil {
		return err
	}
	for _, unknown := range s.watch.Unknowns {
		s.product[unknown] = s.load(unknown)
	}
	return s.iterateFromSolution(ctx)
}

// iterateFromSolution follows an increment's first solution for the watched parts.
func (s *Solver) iterateFromSolution(ctx context.Context) error {
	if s.policy.MissLikely() {
		if _, err := s.sweep(false); err != nil {
			return err
		}
		return s.iterateAfterSweep(ctx)
	}
	if err := s.evaluate(); err != nil {
		return err
	}
	if s.misfit() > 1 {
		s.policy.Narrow(s.idle)
	}
	return s.iterate(ctx)
}

// idle reports whether an element has nothing to commit, and its unknowns are in balance.
func (s *Solver) idle(element int32) bool {
	e := &s.solids[element]
	return !e.inelastic() && (e.exact == nil || !e.exact.moved) &&
		!slices.ContainsFunc(e.unknowns, func(unknown int32) bool { return !s.factor.Held(unknown) && s.residual(unknown) != 0 })
}

// commit accepts the present displacements as an equilibrium.
func (s *Solver) commit() {
	s.work.Increments++
	s.keepDisplacements()
	const longestRun = 10 // a longer extrapolation could magnify rounding errors
	if s.linearIncrements++; s.linearIncrements > longestRun || s.policy.Rearranged || !s.stayedLinear() {
		s.linearIncrements = 0
	}
	s.policy.Rearranged = false
	s.yielding = s.yielding[:0]
	flowed := make([]bool, len(s.watch.Elements))
	inChunks(len(flowed), 4*s.chunk(), func(_ *workspace, i int) { flowed[i] = s.solids[s.watch.Elements[i]].commit() })
	for i, e := range s.watch.Elements {
		if flowed[i] {
			s.yielding = append(s.yielding, int(e))
		}
	}
	var switched []int32
	for i := range s.contacts {
		if part := len(s.solids) + i; !s.policy.StaysCalm(part) && s.contacts[i].commit(s.u, s.policy.Calm[part]) {
			switched = append(switched, int32(part))
		}
	}
	s.policy.Converged(s.yielding, switched)
	// The next increment may leave these unwatched, and then their loads must
	// already be the true ones.
	for _, unknown := range s.watch.Unknowns {
		s.factor.SetLoad(unknown, s.load(unknown))
	}
}

// stayedLinear reports whether the increment was solved exactly, with nothing
// flowing, rubbing or changing its contact.
func (s *Solver) stayedLinear() bool {
	for i := range s.contacts {
		if l := &s.contacts[i]; l.touch != l.committedTouch || l.touch == sliding && l.Friction > 0 {
			return false
		}
	}
	return !slices.ContainsFunc(s.watch.Elements, func(e int32) bool { return s.solids[e].inelastic() || s.solids[e].logarithmic() }) &&
		!slices.ContainsFunc(s.watch.Unknowns, func(unknown int32) bool { return s.residual(unknown) != 0 })
}

// abandon returns to the last equilibrium, at the given share of the step.
func (s *Solver) abandon(share float64) {
	copy(s.u, s.converged)
	for i := range s.contacts {
		l := &s.contacts[i]
		l.touch, l.direction = l.committedTouch, l.committedDirection
	}
	s.policy.TouchSwitched()
	s.applyLoading(share)
	known := s.policy.Known()
	s.retreatExactly()
	s.resetCaches()
	s.recoverSleepers(known)
}

// relax makes every element elastic in A, and watches nothing but the contacts
// that slide with friction, which it makes stick.
func (s *Solver) relax() {
	soft := make([]bool, len(s.watch.Elements))
	inChunks(len(soft), s.chunk(), func(w *workspace, i int) { soft[i] = s.solids[s.watch.Elements[i]].relax(w) })
	for i, e := range s.watch.Elements {
		if soft[i] {
			s.policy.Touch(e)
		}
	}
	for _, i := range s.watch.Contacts {
		if l := s.contact(i); l.touch == sliding && l.Friction > 0 {
			l.touch = sticking
			s.rebuildContact(i)
		}
	}
	s.collect(s.watch.All(), nil)
	for _, unknowns := range [2][]int32{s.watch.Unknowns, s.watch.Held} { // those may have been released since
		for _, unknown := range unknowns {
			s.factor.SetLoad(unknown, s.load(unknown))
		}
	}
	s.policy.Unwatch()
}

func (s *Solver) rebuildContact(part int32) {
	l := s.contact(part)
	if modulus := l.tangent(s.u); modulus != l.modulus {
		l.setModulus(&modulus, s.u, s.product)
		s.policy.Touch(part)
	}
	l.findPseudoForce(s.u)
}

// resetCaches derives all that the iteration carries along from the committed
// state alone, with every element elastic in A.
func (s *Solver) resetCaches() {
	all := make([]int32, len(s.parts))
	soft := make([]bool, len(s.solids))
	inChunks(len(s.parts), 2*s.chunk(), func(w *workspace, i int) {
		all[i], s.parts[i].changed = int32(i), false
		clear(s.parts[i].pseudoForce)
		if i < len(s.solids) && s.solids[i].exact != nil {
			soft[i] = s.solids[i].resetExactly(w)
		} else if i < len(s.solids) && s.solids[i].history != nil {
			s.solids[i].history.unsettled = true
			soft[i] = s.solids[i].relax(w)
			if !s.HasYielded(i) {
				s.solids[i].history = nil // a snapshot holds none for it
			}
		}
	})
	s.policy.Reset()
	s.factor.Rouse()
	for e := range s.solids {
		if soft[e] {
			s.policy.Touch(int32(e))
		}
	}
	for _, part := range all[len(s.solids):] {
		l := s.contact(part)
		l.Watched = l.touch == sliding // so that the next increment makes it stick
		s.rebuildContact(part)
	}
	s.policy.List()
	clear(s.pseudoForce)
	s.collect(all, nil)
	s.loading.reset(s)
}
